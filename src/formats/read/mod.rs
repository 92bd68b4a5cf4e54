//! Finds out what a file holds, and hands it to its reader.

pub(crate) mod dxf;
pub(crate) mod size_limits;
pub(crate) mod svg;
pub(crate) mod table;
pub(crate) mod tally;
pub(crate) mod text;
pub(crate) mod unique_names;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::Encoding;

use super::io_cause;
use crate::document::{Document, Fault, join};
use table::{Decimal, Separator};

/// A file is held in memory several times over while it is read, so this keeps the whole within a few gigabytes.
const SIZE_LIMIT: u64 = 256 << 20;

/// The user's word on what a file leaves open. Whatever is `None` is found from the content.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ReadOptions {
    /// A table's columns for x, y and perhaps z: headings, or numbers from 1.
    pub columns: Option<Vec<String>>,
    pub separator: Option<Separator>,
    pub decimal: Option<Decimal>,
    /// A byte-order mark overrules this.
    pub encoding: Option<&'static Encoding>,
    /// Whether pieces that meet end to end become one curve.
    pub join: bool,
}

/// What a file held.
#[derive(Debug)]
pub(crate) struct Import {
    pub document: Document,
    /// What was left out or guessed.
    pub warnings: Vec<String>,
    /// Whether it was a Chordline document, which saving may overwrite.
    pub native: bool,
}

impl Import {
    fn foreign((document, warnings): (Document, Vec<String>)) -> Self {
        Self {
            document,
            warnings,
            native: false,
        }
    }
}

/// Why a file could not be read, such as `rib.json, line 14: …`.
#[derive(Debug, thiserror::Error)]
#[error("{name}{}: {message}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
pub(crate) struct ReadError {
    name: String,
    line: Option<usize>,
    message: String,
}

impl ReadError {
    fn new(name: &str, message: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            line: None,
            message: message.into(),
        }
    }
}

#[derive(Clone, Copy)]
enum Source {
    Document,
    Svg,
    Dxf,
    Table,
}

impl Source {
    /// Content comes before the extension: a pipe has none, and a renamed file has the wrong one.
    fn detect(text: &str, name: &str, options: &ReadOptions) -> Option<Self> {
        let extension = Path::new(name)
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_ascii_lowercase();
        let tabular = table::EXTENSIONS.contains(&extension.as_str());
        match (text.trim_start().chars().next(), extension.as_str()) {
            _ if dxf::is_drawing(text.as_bytes()) => Some(Self::Dxf),
            // A table's title may start with a bracket too.
            (Some('{' | '<'), _)
                if tabular && !text.contains("\"version\"") && !text.contains("svg") =>
            {
                Some(Self::Table)
            }
            (Some('{'), _) => Some(Self::Document),
            (Some('<'), _) | (_, "svg") => Some(Self::Svg),
            (_, "dxf") => Some(Self::Dxf),
            (_, "json") => Some(Self::Document),
            _ => (tabular || table::is_table(text, options)).then_some(Self::Table),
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
    drain(file, &name)
}

/// Reads to the end of a stream, which errors call `name`.
pub(crate) fn read_stream(
    stream: impl Read,
    name: &str,
    options: &ReadOptions,
) -> Result<Import, ReadError> {
    read(&drain(stream, name)?, name, options)
}

fn drain(stream: impl Read, name: &str) -> Result<Vec<u8>, ReadError> {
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
    let mut import = import.map_err(|Fault { line, message }| ReadError {
        name: name.into(),
        line,
        message,
    })?;
    if options.join {
        join(&mut import.document);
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
        Source::Svg => Import::foreign(svg::read(&text)?),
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
