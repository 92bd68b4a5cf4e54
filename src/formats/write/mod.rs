//! Chooses the writer for a job's outcome.

pub(crate) mod atomic;
pub(crate) mod conic;
pub(crate) mod convert;
pub(crate) mod csv;
pub(crate) mod drawing;
pub(crate) mod dxf;
pub(crate) mod figure;
pub(crate) mod gcode;
pub(crate) mod json;
pub(crate) mod svg;
pub(crate) mod tables;
#[cfg(test)]
mod tests;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::{Unit, io_cause};
use crate::interpolate::contour::Form;
use crate::job::{Answer, CurveOutcome, Interpolated, Outcome, Task};
use drawing::Drawing;

/// Large enough that system calls cost little beside turning numbers into text.
const BUFFER_SIZE: usize = 1 << 16;

/// A format that results can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Csv,
    Json,
    Svg,
    Dxf,
    Gcode,
}

impl Format {
    pub const ALL: [Self; 5] = [Self::Csv, Self::Json, Self::Svg, Self::Dxf, Self::Gcode];

    /// The format that a file's extension names.
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| {
            format
                .extensions()
                .iter()
                .any(|own| extension.eq_ignore_ascii_case(own))
        })
    }

    /// The usual extension without its dot, which is also the format's name on the command line.
    pub fn extension(self) -> &'static str {
        self.extensions()[0]
    }

    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Csv => &["csv", "tsv"],
            Self::Json => &["json"],
            Self::Svg => &["svg"],
            Self::Dxf => &["dxf"],
            Self::Gcode => &["gcode", "nc", "ngc", "tap"],
        }
    }

    /// The name that people know it by.
    pub fn name(self) -> &'static str {
        match self {
            Self::Csv => "CSV",
            Self::Json => "JSON",
            Self::Svg => "SVG",
            Self::Dxf => "DXF",
            Self::Gcode => "G-code",
        }
    }

    /// Whether the format holds each solution's distance from its curve, which a request has to ask for.
    pub fn has_deviations(self) -> bool {
        self == Self::Json
    }

    /// Whether the format holds lines and arcs, rather than numbers.
    pub fn is_drawing(self) -> bool {
        !matches!(self, Self::Csv | Self::Json)
    }

    /// Whether the format can hold what `task` gives.
    pub fn suits(self, task: &Task) -> Result<(), WriteError> {
        let drawn = matches!(
            task,
            Task::Divide(_) | Task::Flatten(_) | Task::Interpolate(_)
        );
        if drawn || !self.is_drawing() {
            Ok(())
        } else {
            Err(WriteError::Unsuited(self))
        }
    }
}

/// What stands between the cells of a CSV row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    Comma,
    Semicolon,
    Tab,
}

impl Separator {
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
    /// Whether CSV and JSON hold each point's tangent, curvature and turning angle. The request has to ask for them.
    pub details: bool,
    /// Names the unit of a file that has none.
    pub source_units: Option<Unit>,
    /// The unit to convert to.
    pub units: Option<Unit>,
    /// G-code's speed of cutting, in the program's units a minute.
    pub feed: Option<f64>,
    /// Whether contours are written as straight lines, within their tolerance.
    pub lines_only: bool,
    pub gcode: super::GcodeOptions,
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

#[derive(Debug, thiserror::Error)]
pub(crate) enum WriteError {
    #[error("{}", io_cause(.0))]
    Io(#[from] io::Error),
    #[error("no curve has a result")]
    NoResult,
    #[error("{} holds only what divide, flatten and interpolate draw: write this result as CSV or JSON", .0.name())]
    Unsuited(Format),
    #[error(
        "the curves are in {own}, not in {named}: --units names a missing unit, and --to-units converts"
    )]
    OtherUnit { own: String, named: Unit },
    #[error("the curves have no unit to convert to {0} from: name theirs with --units")]
    NoUnit(Unit),
    #[error("the curves are in \"{0}\", which is no unit that can be converted")]
    UnknownUnit(String),
    #[error("the numbers are too large to be written in {0}")]
    Overflow(Unit),
    #[error("a comma cannot be both the decimal mark and the separator: choose semicolons or tabs")]
    TwoCommas,
    /// What one format cannot hold, in its writer's own words.
    #[error("{0}")]
    Refused(String),
}

/// What `format` loses of `outcome`, for the user to be told.
pub(crate) fn write_warnings(
    outcome: &Outcome,
    format: Format,
    options: &WriteOptions,
) -> Vec<String> {
    let has_high_spline = |curve: &CurveOutcome| {
        let Ok(Answer::Interpolate(Interpolated {
            contour: Some(contour),
            ..
        })) = &curve.answer
        else {
            return false;
        };
        matches!(&contour.form, Form::Spline(spline) if spline.degree > 3)
    };
    let in_space = outcome
        .curves
        .iter()
        .filter(|curve| curve.dimension == 3 && curve.answer.is_ok())
        .count();
    match (format, in_space) {
        (Format::Svg, 1) => {
            vec!["SVG has no z, so a curve in space is drawn as seen from above".to_owned()]
        }
        (Format::Svg, 2..) => vec![format!(
            "SVG has no z, so {in_space} curves in space are drawn as seen from above"
        )],
        (Format::Dxf, _) if !options.lines_only && outcome.curves.iter().any(has_high_spline) => {
            vec![
                "LibreCAD drops splines above degree 3 without a word: choose degree 3 if the file is for it"
                    .to_owned(),
            ]
        }
        _ => Vec::new(),
    }
}

/// Writes `outcome` as it goes, and copies it only to change its unit. `out` needs no buffer of its own.
///
/// Any error but that of `out` itself comes before the first byte.
pub(crate) fn write(
    outcome: &Outcome,
    format: Format,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let answer = outcome
        .curves
        .iter()
        .find_map(|curve| curve.answer.as_ref().ok())
        .ok_or(WriteError::NoResult)?;
    if format.is_drawing()
        && matches!(
            answer,
            Answer::Info(_) | Answer::Length(_) | Answer::Trees(_)
        )
    {
        return Err(WriteError::Unsuited(format));
    }
    options.check(format)?;
    let outcome = &*convert::in_units(outcome, options)?;
    let drawing = || Drawing::of(outcome);
    let mut out = BufWriter::with_capacity(BUFFER_SIZE, out);
    match format {
        Format::Csv => csv::write(outcome, options, &mut out)?,
        Format::Json => json::write(outcome, options, &mut out)?,
        Format::Svg => svg::write(&drawing(), options, &mut out)?,
        Format::Dxf => dxf::write(&drawing(), options, &mut out)?,
        Format::Gcode => gcode::write(&drawing(), options, &mut out)?,
    }
    Ok(out.flush()?)
}
