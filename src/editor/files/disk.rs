//! Reading and writing. These run off the UI thread, and their errors are lines for the user.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::Control;
use crate::document::Document;
use crate::editor::number::grouped;
use crate::editor::state::State;
use crate::formats::{self, Format, WriteOptions};
use crate::job::{self, Request, Task};

/// Where the open document came from.
#[derive(Clone, Debug, Default)]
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
        Self { name: name.to_owned(), ..Self::default() }
    }
}

/// A document that is ready to take the window.
pub struct Opened {
    pub state: State,
    pub source: Source,
    pub warnings: Vec<String>,
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// Whether both paths lead to one existing file, through links or not.
pub fn same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

pub fn open(path: &Path) -> Result<Opened, String> {
    let import = formats::read_file(path, &formats::ReadOptions::default()).map_err(|error| error.to_string())?;
    let mut source = Source::named(&file_name(path));
    let place = if import.native { &mut source.saved_at } else { &mut source.imported_from };
    *place = Some(std::path::absolute(path).unwrap_or_else(|_| path.to_owned()));
    let mut state = State::new(import.document);
    state.notify(format!("Opened {}: {}", source.name, curves(state.document().curves.len())));
    Ok(Opened { state, source, warnings: import.warnings })
}

pub fn save(path: &Path, document: &Document) -> Result<(), String> {
    save_text(path, &document.to_json())
}

pub fn save_text(path: &Path, text: &str) -> Result<(), String> {
    formats::write_atomically(path, |out| Ok(out.write_all(text.as_bytes())?))
        .map_err(|error| format!("Not saved to {}: {error}", file_name(path)))
}

/// Solves `document` afresh, as the command line would, so nothing stale on screen can reach the file.
/// Curves with no result are left out of it, and that is an error too.
pub fn export(path: &Path, document: &Document, task: Task, control: &Control) -> Result<String, String> {
    let name = file_name(path);
    let refuse = |cause: &str| format!("Not exported to {name}: {cause}");
    let format = Format::from_path(path).ok_or_else(|| refuse("its ending names no format"))?;
    let outcome = job::run(document, &Request { deviations: format.has_deviations(), ..Request::new(task) }, control);
    let mut failures =
        outcome.curves.iter().filter_map(|curve| Some(format!("{}: {}", curve.name, curve.answer.as_ref().err()?)));
    let failure = failures.next();
    let written = outcome.curves.iter().filter(|curve| curve.answer.is_ok()).count();
    if written == 0 {
        return Err(refuse(failure.as_deref().unwrap_or("there are no curves")));
    }
    let fill = |out: &mut dyn Write| {
        formats::write(&outcome, format, &WriteOptions::default(), out)?;
        // An error here leaves the old file in place.
        if control.is_cancelled() { Err(io::Error::other("cancelled").into()) } else { Ok(()) }
    };
    formats::write_atomically(path, fill).map_err(|error| refuse(&error.to_string()))?;
    match failure {
        None => Ok(format!("Exported {} to {name}", curves(written))),
        Some(first) => {
            Err(format!("Exported only {} of {} to {name}. {first}", grouped(written), curves(outcome.curves.len())))
        }
    }
}

fn curves(count: usize) -> String {
    format!("{} {}", grouped(count), if count == 1 { "curve" } else { "curves" })
}
