//! Reading and writing. These run off the UI thread, and their errors are lines for the user.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::export::{Export, Order, failures};
use crate::Control;
use crate::document::Document;
use crate::editor::chooser::file_name;
use crate::editor::model::state::State;
use crate::editor::widgets::form::sentence;
use crate::editor::widgets::number::{counted, grouped};
use crate::editor::widgets::picture::Picture;
use crate::editor::widgets::wording::worded;
use crate::formats::{self, Import, Separator};

/// Where the open document came from.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct Source {
    /// For the title, and to suggest names.
    pub name: String,
    /// The document's own file, which Save writes with no question.
    pub saved_at: Option<PathBuf>,
    /// The file of another program that it was read from, which nothing may overwrite.
    pub imported_from: Option<PathBuf>,
}

impl Source {
    pub fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            ..Self::default()
        }
    }
}

/// A document that is ready to take the window.
pub struct Opened {
    pub state: State,
    pub source: Source,
    pub warnings: Vec<String>,
}

/// Whether both paths lead to one existing file, through links or not.
pub fn same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// Builds the curves that were read from `path`.
pub fn open(path: &Path, mut import: Import) -> Opened {
    import.settle();
    let mut source = Source::named(&file_name(path));
    let place = if import.native {
        &mut source.saved_at
    } else {
        &mut source.imported_from
    };
    *place = Some(path.to_owned());
    let mut state = State::new(import.document);
    state.notify(format!(
        "Opened {}: {}",
        source.name,
        counted(state.document().curves.len(), "curve")
    ));
    Opened {
        state,
        source,
        warnings: import
            .warnings
            .iter()
            .map(|warning| sentence(&worded(warning)))
            .collect(),
    }
}

pub fn save(path: &Path, document: &Document) -> Result<(), String> {
    save_text(path, &document.to_json())
}

pub fn save_text(path: &Path, text: &str) -> Result<(), String> {
    formats::write_atomically(path, |out| Ok(out.write_all(text.as_bytes())?))
        .map_err(|error| format!("Not saved to {}: {error}", file_name(path)))
}

pub fn save_picture(path: &Path, picture: &Picture) -> Result<String, String> {
    let name = file_name(path);
    let written = formats::write_atomically(path, |out| Ok(picture.write(out)?));
    written
        .map(|()| format!("Exported {name}"))
        .map_err(|error| format!("Not exported to {name}: {error}"))
}

/// Curves with no result are left out of the file, and that is an error too.
pub fn export(path: &Path, export: &Export, control: &Control) -> Result<String, String> {
    let name = file_name(path);
    let refuse = |cause: &str| format!("Not exported to {name}: {cause}");
    let outcome = export.outcome(control);
    let failure = failures(&outcome).next();
    let written = outcome
        .curves
        .iter()
        .filter(|curve| curve.answer.is_ok())
        .count();
    if written == 0 {
        return Err(refuse(failure.as_deref().unwrap_or("there are no curves")));
    }
    let fill = |out: &mut dyn Write| {
        let Order {
            format,
            mut options,
            ..
        } = export.order.clone();
        options.separator = options.separator.or(Separator::from_path(path));
        formats::write(&outcome, format, &options, out)?;
        // An error here leaves the old file in place.
        if control.is_cancelled() {
            Err(io::Error::other("cancelled").into())
        } else {
            Ok(())
        }
    };
    formats::write_atomically(path, fill).map_err(|error| refuse(&worded(&error)))?;
    match failure {
        None => Ok(format!("Exported {} to {name}", counted(written, "curve"))),
        Some(first) => Err(format!(
            "Exported only {} of {} to {name}. {first}",
            grouped(written),
            counted(outcome.curves.len(), "curve")
        )),
    }
}
