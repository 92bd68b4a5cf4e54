//! Hands a file to the reader for its format.

mod detect;
mod dxf;
mod error;
mod foreign;
mod options;
mod size_limits;
mod svg;
pub(crate) mod table;
mod tally;
pub(crate) mod text;
mod unique_names;
mod unpack;
mod workbook;

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

pub(crate) use error::ReadError;
pub use options::BlankRows;
pub(crate) use options::{Invisible, ReadOptions};
pub(crate) use unpack::{Unpacked, unpack};

use super::io_error::io_cause;
use crate::document::{Document, Fault, join_within};
use crate::message::{Message, Remedy};
use detect::Source;
use size_limits::MAX_BYTES;

/// The extensions of the files that can be read, in lower case.
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub(crate) const EXTENSIONS: [&str; 14] = [
    "json", "svg", "svgz", "dxf", "csv", "tsv", "txt", "dat", "xyz", "xlsx", "xlsm", "ods", "fods",
    "gz",
];

/// What a file held.
#[derive(Debug)]
pub(crate) struct Import {
    pub document: Document,
    /// What was left out or guessed.
    pub warnings: Vec<Message>,
    /// Whether it was a Chordline document, which saving may overwrite.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub native: bool,
    /// Whether it brought settings of its own.
    pub has_settings: bool,
}

impl Import {
    fn foreign((document, warnings): (Document, Vec<impl Into<Message>>)) -> Self {
        Self {
            document,
            warnings: warnings.into_iter().map(Into::into).collect(),
            native: false,
            has_settings: false,
        }
    }

    /// Gives the document the settings that the editor opens it with.
    pub fn settle(&mut self) {
        if !self.has_settings {
            self.document.suit_settings();
        }
        self.document.adopt_fairing_setting();
    }
}

pub(crate) fn read_file(path: &Path, options: &ReadOptions) -> Result<Import, ReadError> {
    read(&read_bytes(path)?, &path.display().to_string(), options)
}

/// A file's content, for reading it in more than one way.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| ReadError::new(&name, io_cause(&error)))?;
    if file.metadata().is_ok_and(|about| about.len() > MAX_BYTES) {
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
        .take(MAX_BYTES + 1)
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
    if bytes.len() as u64 > MAX_BYTES {
        return Err(too_large(name));
    }
    let Unpacked {
        bytes,
        sheets,
        sheet,
        options,
        warnings,
    } = unpack(bytes, name, options)?;
    let options = &options;
    let import = if sheet.is_some() {
        table::read(&String::from_utf8_lossy(&bytes), options).map(Import::foreign)
    } else if dxf::is_drawing(&bytes) {
        // A DXF file may be binary, and names its own code page.
        dxf::read(&bytes, options.encoding).map(Import::foreign)
    } else {
        read_text(&bytes, name, options)
    };
    let mut import = import.map_err(|mut fault| {
        if sheets.len() > 1 && options.sheet.is_none() && fault.remedy.is_none() {
            fault.message += "; if the points are on another sheet, ";
            fault.remedy = Some(Remedy::ChooseSheet);
        }
        ReadError {
            sheet: sheet.map(|index| sheets[index].clone()),
            ..ReadError::of(name, fault)
        }
    })?;
    // Saving would put plain text under a compressed file's name.
    import.native &= matches!(bytes, Cow::Borrowed(_));
    import.warnings.splice(..0, warnings);
    if options.join {
        let warnings = join_within(&mut import.document, options.join_gap);
        import.warnings.extend(warnings);
    }
    Ok(import)
}

fn read_text(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Import, Fault> {
    foreign::check_bytes(bytes)?;
    let (text, guess) = text::decode(bytes, options.encoding).map_err(Fault::new)?;
    if text.trim().is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    foreign::check_text(&text)?;
    let unknown = || {
        Fault::new(
            "unknown format: Chordline reads its own documents (JSON), SVG, DXF, and tables of points as text, .xlsx or .ods",
        )
    };
    let mut import = match Source::detect(&text, name, options).ok_or_else(unknown)? {
        Source::Document => {
            size_limits::check_document(&text)?;
            let (document, has_settings) = Document::read(&text)?;
            Import {
                document,
                has_settings,
                warnings: Vec::new(),
                native: true,
            }
        }
        Source::Svg => Import::foreign(svg::read(&text, options)?),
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
            MAX_BYTES >> 20
        ),
    )
}
