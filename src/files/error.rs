//! Why a file could not be read or written.

use std::io;

use crate::curve::CurveError;
use crate::formats::WriteError;
use crate::formats::read::ReadError;

/// Why a file could not be read or written.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// The file could not be opened, or its content is faulty.
    #[error("{message}")]
    #[non_exhaustive]
    Read {
        /// The line of the fault, from 1, if it has one.
        line: Option<usize>,
        /// The file's name, the place and the cause.
        message: String,
    },
    /// The file was read, but this curve's definition makes no curve.
    #[error("{name}: {error}")]
    #[non_exhaustive]
    Curve {
        /// The curve's name.
        name: String,
        /// What is wrong with it.
        error: CurveError,
    },
    /// A plane curve was asked for in space, or the other way round.
    #[error("{name} has {dimension} dimensions")]
    #[non_exhaustive]
    Dimension {
        /// The curve's name.
        name: String,
        /// The number of dimensions that it has.
        dimension: usize,
    },
    /// An option names no unit that is known.
    #[error("\"{0}\" is no known unit")]
    Unit(String),
    /// A path's extension names no format.
    #[error("the extension of {0} names no format that can be written")]
    Extension(String),
    /// Results of different jobs were to go into one file.
    #[error("one file holds the results of one job: write the others to a file of their own")]
    MixedResults,
    /// The format cannot hold the results with these options.
    #[error("{0}")]
    Write(String),
    /// The output failed.
    #[error("{cause}")]
    #[non_exhaustive]
    Io {
        /// The system's kind of error.
        kind: io::ErrorKind,
        /// The system's words for it.
        cause: String,
    },
}

impl FileError {
    pub(super) fn reading(error: ReadError) -> Self {
        Self::Read {
            line: error.fault.line,
            message: error.to_string(),
        }
    }

    pub(super) fn writing(error: WriteError) -> Self {
        match error {
            WriteError::Io { kind, cause } => Self::Io { kind, cause },
            refusal => Self::Write(refusal.to_string()),
        }
    }
}
