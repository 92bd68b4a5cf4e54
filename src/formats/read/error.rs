//! Why a file could not be read.

use crate::document::Fault;
use crate::message::{Worded, Wording};

/// A fault and the file that has it, such as `rib.json, line 14: …`.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.worded(&Wording::PLAIN))]
pub(crate) struct ReadError {
    pub name: String,
    pub fault: Fault,
}

impl ReadError {
    pub(super) fn new(name: &str, message: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            fault: Fault::new(message),
        }
    }
}

impl Worded for ReadError {
    fn worded(&self, wording: &Wording) -> String {
        let Fault {
            line,
            message,
            remedy,
        } = &self.fault;
        let place = line
            .map(|line| format!(", line {line}"))
            .unwrap_or_default();
        format!(
            "{}{place}: {}",
            self.name,
            wording.with_remedy(message, *remedy)
        )
    }
}
