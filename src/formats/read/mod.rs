//! Hands a file to the reader for its format.

mod detect;
mod dxf;
mod error;
mod options;
mod size_limits;
mod svg;
pub(crate) mod table;
mod tally;
pub(crate) mod text;
mod unique_names;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub(crate) use error::ReadError;
pub use options::BlankRows;
pub(crate) use options::{Invisible, ReadOptions};

use super::io_error::io_cause;
use crate::document::{Document, Fault, join_within};
use crate::message::Message;
use detect::Source;

/// A file is held in memory several times over while it is read, so this keeps the whole within a few gigabytes.
const SIZE_LIMIT: u64 = 256 << 20;

/// What a file held.
#[derive(Debug)]
pub(crate) struct Import {
    pub document: Document,
    /// What was left out or guessed.
    pub warnings: Vec<Message>,
    /// Whether it was a Chordline document, which saving may overwrite.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub native: bool,
}

impl Import {
    fn foreign((document, warnings): (Document, Vec<impl Into<Message>>)) -> Self {
        Self {
            document,
            warnings: warnings.into_iter().map(Into::into).collect(),
            native: false,
        }
    }
}

pub(crate) fn read_file(path: &Path, options: &ReadOptions) -> Result<Import, ReadError> {
    read(&read_bytes(path)?, &path.display().to_string(), options)
}

/// A file's content, for reading it in more than one way.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| ReadError::new(&name, io_cause(&error)))?;
    if file.metadata().is_ok_and(|about| about.len() > SIZE_LIMIT) {
        return Err(too_large(&name));
    }
    read_to_limit(file, &name)
}

/// Reads to the end of a stream, which errors call `name`.
pub(crate) fn read_stream(
    stream: impl Read,
    name: &str,
    options: &ReadOptions,
) -> Result<Import, ReadError> {
    read(&read_to_limit(stream, name)?, name, options)
}

fn read_to_limit(stream: impl Read, name: &str) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    stream
        .take(SIZE_LIMIT + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| ReadError::new(name, io_cause(&error)))?;
    Ok(bytes)
}

/// Whether [`read`] would take the text for a table.
#[cfg(feature = "gui")]
pub(crate) fn holds_table(text: &str, name: &str, options: &ReadOptions) -> bool {
    matches!(Source::detect(text, name, options), Some(Source::Table))
}

/// Reads the content of the file called `name`.
pub(crate) fn read(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Import, ReadError> {
    if bytes.len() as u64 > SIZE_LIMIT {
        return Err(too_large(name));
    }
    // A DXF file may be binary, and names its own code page.
    let import = if dxf::is_drawing(bytes) {
        dxf::read(bytes, options.encoding).map(Import::foreign)
    } else {
        read_text(bytes, name, options)
    };
    let mut import = import.map_err(|fault| ReadError {
        name: name.into(),
        fault,
    })?;
    if options.join {
        let warnings = join_within(&mut import.document, options.join_gap);
        import.warnings.extend(warnings);
    }
    Ok(import)
}

fn read_text(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Import, Fault> {
    let (text, guess) = text::decode(bytes, options.encoding).map_err(Fault::new)?;
    if text.trim().is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    let unknown = || {
        Fault::new(
            "unknown format: Chordline reads its own documents (JSON), SVG, DXF and tables of points",
        )
    };
    let mut import = match Source::detect(&text, name, options).ok_or_else(unknown)? {
        Source::Document => {
            size_limits::check_document(&text)?;
            Import {
                document: Document::from_json(&text)?,
                warnings: Vec::new(),
                native: true,
            }
        }
        Source::Svg => Import::foreign(svg::read_with(&text, options)?),
        Source::Dxf => Import::foreign(dxf::read(text.as_bytes(), options.encoding)?),
        Source::Table => Import::foreign(table::read(&text, options)?),
    };
    import.warnings.extend(guess);
    Ok(import)
}

fn too_large(name: &str) -> ReadError {
    ReadError::new(
        name,
        format!(
            "the file is larger than the limit of {} MiB",
            SIZE_LIMIT >> 20
        ),
    )
}
