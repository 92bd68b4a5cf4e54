//! What every reader gives when a file is wrong.

use crate::message::{Remedy, Wording};

/// Why a text cannot be read, and where.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}{}", line.map(|line| format!("line {line}: ")).unwrap_or_default(), Wording::PLAIN.with_remedy(message, *remedy))]
pub(crate) struct Fault {
    /// Counted from 1.
    pub line: Option<usize>,
    /// The sentence up to its remedy.
    pub message: String,
    pub remedy: Option<Remedy>,
}

impl Fault {
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            line: None,
            message: message.into(),
            remedy: None,
        }
    }

    pub fn with_remedy(self, remedy: Remedy) -> Self {
        Self {
            remedy: Some(remedy),
            ..self
        }
    }

    /// Line 0 stands for none, as in a binary file.
    pub fn at(line: usize, message: impl Into<String>) -> Self {
        Self {
            line: (line > 0).then_some(line),
            message: message.into(),
            remedy: None,
        }
    }
}
