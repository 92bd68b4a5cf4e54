//! The command line's words for remedies and settings, which name its flags.

use crate::message::{Remedy, Setting, Worded, Wording};

/// An error or a warning as the command line tells it.
pub(crate) fn worded(problem: &impl Worded) -> String {
    problem.worded(&Wording { remedy, setting })
}

fn remedy(remedy: Remedy) -> String {
    match remedy {
        Remedy::ChooseEncoding => "give --in-encoding",
        Remedy::ChooseSeparator => "give --in-separator",
        Remedy::ChooseDecimalMark => "give --in-decimal",
        Remedy::ChoosePointOrComma => "give --in-decimal point or --in-decimal comma",
        Remedy::ChooseColumns => "choose with --columns, by name or number",
        Remedy::NumberColumns => "give --columns their numbers",
        Remedy::ConfirmColumns => "give --columns to read it as it is",
        Remedy::OtherColumns => ", and --columns chooses others",
        Remedy::UseColumns { x, y } => return format!("give --columns {x},{y}"),
        Remedy::SplitAtBlankRows => "give --blank-rows split if they are separate curves",
        Remedy::SkipBlankRows => "give --blank-rows skip if they are one curve",
        Remedy::ChooseSheet => "choose with --sheet, by name or number",
        Remedy::OmitInvisible => "--visible-only leaves that out",
        Remedy::ChoosePixelsPerInch => "give --dpi if that is wrong",
        Remedy::WidenJoinGap(gap) => return format!("--join-gap {gap} would close it"),
        Remedy::CutInsideFirst => "give --order inside-first to keep the part in place",
        Remedy::UseCubicSpline => "give --degree 3 if the file is for it",
        Remedy::NameUnit => "name one with --units",
        Remedy::NameSourceUnit => "name theirs with --units",
        Remedy::UseFewerSheets { larger } => {
            let paper = if larger { "give --paper a3, " } else { "" };
            return format!("correct its size with --units or --scale, {paper}or choose fewer curves with --curve");
        }
        Remedy::GiveFeed => "give --feed, in millimetres or inches a minute",
        _ => return remedy.plain(),
    }
    .to_owned()
}

fn setting(setting: Setting) -> &'static str {
    match setting {
        Setting::Feed => "--feed",
        Setting::Depth => "--depth",
        Setting::SafeHeight => "--safe-height",
        Setting::PlungeFeed => "--plunge-feed",
        Setting::Spindle => "--spindle",
        Setting::Blend => "--blend",
        Setting::Laser => "--laser",
    }
}
