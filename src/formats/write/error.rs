//! Why a result could not be written.

use std::io;

use super::format::Format;
use super::paper::Paper;
use crate::formats::io_error::io_cause;
use crate::formats::units::Unit;
use crate::message::{Remedy, Setting, Worded, Wording};
use crate::number::exact;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.worded(&Wording::PLAIN))]
pub(crate) enum WriteError {
    /// The output failed. `cause` is in the system's words.
    Io {
        kind: io::ErrorKind,
        cause: String,
    },
    NoResult,
    /// The format is a drawing, and the job draws nothing.
    Unsuited(Format),
    /// The format holds points or moves, and the job gives the curves themselves.
    NotForCurves(Format),
    /// The page is stretched more one way than the other, so no one factor converts to this unit.
    Stretched(Unit),
    /// Curves with no unit cannot be converted to this one.
    NoUnit(Unit),
    UnknownUnit(String),
    /// A number is past the range of floating point once it is converted to this unit.
    Overflow(Unit),
    /// A comma is both the decimal mark and the separator.
    TwoCommas,
    /// G-code cannot be written in pixels, or with no unit.
    NoPhysicalUnit,
    /// Nor can a template.
    NoTrueSize,
    /// A template of a drawing of this size, given with its unit, takes more than the most sheets.
    TooManySheets {
        size: String,
        most: usize,
        paper: Paper,
    },
    NoFeed,
    /// A cutter's setting was given together with a laser's power.
    CutterOnly(Setting),
    OutOfRange {
        setting: Setting,
        value: f64,
        least: f64,
        most: f64,
    },
    /// What one format cannot hold, in its writer's own words.
    Refused(String),
}

impl From<io::Error> for WriteError {
    fn from(error: io::Error) -> Self {
        Self::Io {
            kind: error.kind(),
            cause: io_cause(&error),
        }
    }
}

impl Worded for WriteError {
    fn worded(&self, wording: &Wording) -> String {
        let Wording {
            remedy,
            setting: name,
        } = wording;
        match self {
            Self::Io { cause, .. } | Self::Refused(cause) => cause.clone(),
            Self::NoResult => "no curve has a result".to_owned(),
            Self::NotForCurves(format) => format!(
                "the curves themselves are written as a document, SVG, DXF or PDF: for {}, divide or flatten them",
                format.name()
            ),
            Self::Unsuited(format) => format!(
                "{} holds only what divide, flatten and interpolate draw: \
                 write this result as CSV or JSON",
                format.name()
            ),
            Self::Stretched(unit) => format!(
                "the page is stretched more one way than the other, so its curves have no one \
                 size in {unit}: read the SVG file again, and give its pixels to the inch"
            ),
            Self::NoUnit(unit) => format!(
                "the curves have no unit to convert to {unit} from: {}",
                remedy(Remedy::NameSourceUnit)
            ),
            Self::UnknownUnit(unit) => {
                format!("the curves are in \"{unit}\", which is no unit that can be converted")
            }
            Self::Overflow(unit) => format!("the numbers are too large to be written in {unit}"),
            Self::TwoCommas => "a comma cannot be both the decimal mark and the separator: \
                 choose semicolons or tabs"
                .to_owned(),
            Self::NoPhysicalUnit => format!(
                "G-code needs a physical unit, and the curves have none: {}",
                remedy(Remedy::NameUnit)
            ),
            Self::NoTrueSize => format!(
                "a template at true size needs a physical unit, and the curves have none: {}",
                remedy(Remedy::NameUnit)
            ),
            Self::TooManySheets { size, most, paper } => format!(
                "the drawing is {size}, and its template would take more than {most} sheets of {}: {}",
                paper.title(),
                remedy(Remedy::UseFewerSheets {
                    larger: *paper != Paper::A3
                })
            ),
            Self::NoFeed => format!(
                "G-code needs a speed of cutting: {}",
                remedy(Remedy::GiveFeed)
            ),
            Self::CutterOnly(setting) => format!(
                "{} is for a cutter, and does not go with {}",
                name(*setting),
                name(Setting::Laser)
            ),
            Self::OutOfRange {
                setting,
                value,
                least,
                most,
            } => format!(
                "{} {} is outside the limits of {least} and {most}",
                name(*setting),
                exact(*value)
            ),
        }
    }
}
