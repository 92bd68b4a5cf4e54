//! How to write a result, and the checks that can be made before a job runs.

use std::path::Path;

use super::error::WriteError;
use super::format::Format;
use super::gcode_options::GcodeOptions;
use super::paper::Paper;
use crate::formats::units::Unit;
use crate::job::Task;
use crate::job::report::Contents;

/// The CSV separator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    Comma,
    Semicolon,
    Tab,
}

impl Separator {
    pub fn character(self) -> u8 {
        match self {
            Self::Comma => b',',
            Self::Semicolon => b';',
            Self::Tab => b'\t',
        }
    }

    /// The separator that a file's extension asks for.
    pub fn from_path(path: &Path) -> Option<Self> {
        path.extension()?
            .eq_ignore_ascii_case("tsv")
            .then_some(Self::Tab)
    }
}

/// What a format needs to know beyond the outcome.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub(crate) struct WriteOptions {
    /// `None` is a comma, or a semicolon where the comma is the decimal mark.
    pub separator: Option<Separator>,
    pub decimal_comma: bool,
    /// Whether CSV begins with a byte-order mark, without which Excel on Windows does not take it for UTF-8.
    pub byte_order_mark: bool,
    /// Whether CSV and JSON hold each point's tangent, curvature and turning angle. The request has to ask for them.
    pub details: bool,
    /// The decimals of the lengths in a cut list. `None` is 0.01 mm, or its like in another unit.
    pub decimals: Option<usize>,
    /// Names the unit of a file that has none, or overrules the one that it has.
    pub source_units: Option<Unit>,
    /// The unit to convert to.
    pub units: Option<Unit>,
    /// G-code's speed of cutting, in the program's units a minute.
    pub feed: Option<f64>,
    /// Whether contours are written as straight lines, within their tolerance.
    pub lines_only: bool,
    pub gcode: GcodeOptions,
    pub paper: Paper,
}

impl WriteOptions {
    pub fn separator(&self) -> Separator {
        self.separator.unwrap_or(if self.decimal_comma {
            Separator::Semicolon
        } else {
            Separator::Comma
        })
    }

    /// Refuses options that are missing or that contradict each other, which is known before any job runs.
    pub fn check(&self, format: Format) -> Result<(), WriteError> {
        match format {
            Format::Csv if self.decimal_comma && self.separator() == Separator::Comma => {
                Err(WriteError::TwoCommas)
            }
            Format::Gcode => self.gcode.check(self.feed).map(drop),
            _ => Ok(()),
        }
    }
}

impl Format {
    /// Whether the format can hold what `task` gives.
    pub(crate) fn suits(self, task: &Task) -> Result<(), WriteError> {
        self.holds(task.contents())
    }

    pub(super) fn holds(self, contents: Contents) -> Result<(), WriteError> {
        match self {
            Self::Csv | Self::Gcode if contents.curves => Err(WriteError::NotForCurves(self)),
            _ if self.is_drawing() && !contents.drawing => Err(WriteError::Unsuited(self)),
            _ => Ok(()),
        }
    }
}
