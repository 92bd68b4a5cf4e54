//! Chooses the writer for a job's outcome.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::{csv, io_cause, json};
use crate::job::Outcome;

/// Large enough that system calls cost little beside turning numbers into text.
const BUFFER_SIZE: usize = 1 << 16;

/// A format that results can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Csv,
    Json,
}

impl Format {
    pub const ALL: [Self; 2] = [Self::Csv, Self::Json];

    /// The format that a file's extension names.
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    /// The extension without its dot, which is also the format's name on the command line.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Json => "json",
        }
    }

    /// Whether the format holds each solution's distance from its curve, which a request has to ask for.
    pub fn has_deviations(self) -> bool {
        self == Self::Json
    }
}

/// What a format needs to know beyond the outcome.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub(crate) struct WriteOptions {}

#[derive(Debug, thiserror::Error)]
pub(crate) enum WriteError {
    #[error("{}", io_cause(.0))]
    Io(#[from] io::Error),
    #[error("no curve has a result")]
    NoResult,
}

/// Writes `outcome` as it goes, with no copy of it in memory. `out` needs no buffer of its own.
pub(crate) fn write(
    outcome: &Outcome,
    format: Format,
    _options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    if outcome.curves.iter().all(|curve| curve.answer.is_err()) {
        return Err(WriteError::NoResult);
    }
    let mut out = BufWriter::with_capacity(BUFFER_SIZE, out);
    match format {
        Format::Csv => csv::write(outcome, &mut out)?,
        Format::Json => json::write(outcome, &mut out)?,
    }
    Ok(out.flush()?)
}
