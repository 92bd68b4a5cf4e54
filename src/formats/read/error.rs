//! Why a file could not be read.

use crate::document::{Fault, excerpt};
use crate::message::{Worded, Wording};

/// A message quotes this many characters of a sheet's name.
const NAME_LIMIT: usize = 80;

/// A fault and the file that has it, such as `rib.json, line 14: …`.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.worded(&Wording::PLAIN))]
pub(crate) struct ReadError {
    pub name: String,
    /// The workbook's sheet, in which the fault's line is a row.
    pub sheet: Option<String>,
    pub fault: Fault,
}

impl ReadError {
    pub fn new(name: &str, message: impl Into<String>) -> Self {
        Self::of(name, Fault::new(message))
    }

    pub(super) fn of(name: &str, fault: Fault) -> Self {
        Self {
            name: name.into(),
            sheet: None,
            fault,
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
        let (mut place, noun) = match &self.sheet {
            Some(sheet) => (format!(", sheet \"{}\"", excerpt(sheet, NAME_LIMIT)), "row"),
            None => (String::new(), "line"),
        };
        place.extend(line.map(|line| format!(", {noun} {line}")));
        format!(
            "{}{place}: {}",
            self.name,
            wording.with_remedy(message, *remedy)
        )
    }
}
