//! The editor's words for remedies and settings, which name its controls.

use crate::message::{Remedy, Setting, Worded, Wording};

/// An error or a warning as the editor tells it.
pub fn worded(problem: &impl Worded) -> String {
    problem.worded(&Wording { remedy, setting })
}

fn remedy(remedy: Remedy) -> String {
    match remedy {
        Remedy::GiveFeed => "type the feed".to_owned(),
        _ => remedy.plain(),
    }
}

fn setting(setting: Setting) -> &'static str {
    match setting {
        Setting::SafeHeight => "the tool lift",
        Setting::Laser => "the power",
        _ => setting.plain(),
    }
}

#[cfg(test)]
mod tests {
    use super::worded;
    use crate::formats::{self, ReadOptions};

    #[test]
    fn a_remedy_names_the_control_and_the_users_own_text_is_left_alone() {
        let error =
            formats::read(b"1:2\n3:4\n", "--feed.csv", &ReadOptions::default()).unwrap_err();
        let text = worded(&error);
        assert!(text.starts_with("--feed.csv, line 1"), "{text}");
        assert!(text.ends_with("does, choose the separator"), "{text}");
    }
}
