//! The errors and warnings of a job on one curve.

use std::fmt;

use crate::curve::CurveError;
use crate::divide::DivideError;
use crate::flatten::FlattenError;
use crate::interpolate::{InterpolateError, InterpolateWarning};
use crate::length::LengthError;
use crate::message::{Remedy, Worded, Wording};
use crate::number::{counted, counted_as, place, short};

/// Why a curve has no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum JobError {
    #[error(transparent)]
    Curve(#[from] CurveError),
    #[error(transparent)]
    Divide(#[from] DivideError),
    #[error(transparent)]
    Flatten(#[from] FlattenError),
    #[error(transparent)]
    Length(#[from] LengthError),
    #[error(transparent)]
    Interpolate(#[from] InterpolateError),
    #[error(transparent)]
    Tune(#[from] crate::tune::TuneError),
    #[error("the start {t} is outside the curve's parameters, {low} to {high}")]
    StartOutsideCurve { t: f64, low: f64, high: f64 },
    #[error(
        "only a series of points can be interpolated, and this curve is of the type {kind}: \
         give a table of x and y, such as divide writes"
    )]
    NotASeries { kind: String },
    #[error("only points in the plane can be interpolated, and these have a z: give x and y alone")]
    SeriesInSpace,
    #[error(
        "arcs need a curve in the plane, and this one's z runs from {} to {}: flatten it into lines",
        short(*low),
        short(*high)
    )]
    ArcsInSpace { low: f64, high: f64 },
    #[error("the corner angle must be from 0 to 180 degrees, not {}", short(*angle))]
    CornerAngle { angle: f64 },
    #[error("the curves together are past the limit of {limit} points: take one at a time")]
    TooManyPoints { limit: usize },
    #[error(
        "the tolerance must be at least {least:.1e} for the digits of this curve's coordinates"
    )]
    ToleranceTooFine { least: f64 },
    #[error(
        "the limit of {limit} cubics does not bring this curve within the tolerance: give a larger one"
    )]
    NoCubics { limit: usize },
    #[error("the {what} must be above 0 and at most 1e100, not {}", short(*size))]
    PartSize { what: &'static str, size: f64 },
    #[error("cancelled")]
    Cancelled,
    #[error("an internal fault stopped the work on this curve")]
    Panicked,
}

impl Worded for JobError {
    /// None of them refers to a flag or a control, so they read the same in every front end.
    fn worded(&self, _: &Wording) -> String {
        self.to_string()
    }
}

/// What the user should know about a curve's answer.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum JobWarning {
    StartOnOpenCurve,
    InfinitelyManyPartitions,
    /// The curve strays from some chords by more than their length. `percent` is the share of its length that they span.
    /// The first begins `at` these coordinates.
    SkipsPartOfCurve {
        places: usize,
        percent: f64,
        at: Vec<f64>,
    },
    /// Some pins fell on an end of the curve or on another pin, the first `at` these coordinates.
    IdlePins {
        at: Vec<f64>,
        count: usize,
    },
    /// Some stretches have parts under a quarter of the usual length. The shortest begins `at` these coordinates.
    ShortStretches {
        at: Vec<f64>,
        count: usize,
    },
    /// `worst` is the greatest error as a multiple of the tolerance.
    OverTolerance {
        over: usize,
        segments: usize,
        worst: f64,
    },
    /// The shortfall is a share of the length, which holds in any unit that the result is converted to.
    MissedByProbes {
        percent: f64,
    },
    /// The mitres of `part`, whose middle is `at`, cross within its width, as do those of `others` more.
    TooWide {
        part: usize,
        at: Vec<f64>,
        others: usize,
        widest: f64,
    },
    /// The parts have a width, and lie in no one plane.
    PartsTwist,
    Interpolate(InterpolateWarning),
    /// A remark from building the curve or from a front end, which is already in words.
    Note(String),
}

impl Worded for JobWarning {
    fn worded(&self, wording: &Wording) -> String {
        let remedy = wording.remedy;
        match self {
            Self::StartOnOpenCurve => {
                "the curve is open, so its start stays at its end point".to_owned()
            }
            Self::InfinitelyManyPartitions => {
                "there are infinitely many partitions, and this is one of them".to_owned()
            }
            Self::SkipsPartOfCurve { places, percent, at } => format!(
                "the partition skips part of the curve, {:.0}% of its length, {}from {}: \
                 use shorter chords, keep the corners or pin a point there",
                percent.max(1.0),
                if *places > 1 { format!("in {places} places, the first ") } else { String::new() },
                place(at)
            ),
            Self::IdlePins { at, count } => format!(
                "the pin at {} is on an end of the curve or on another pin, so it has no effect{}",
                place(at),
                if *count > 1 { format!(", like {}", counted(count - 1, "other")) } else { String::new() }
            ),
            Self::ShortStretches { at, count } => format!(
                "{} parts under a quarter of the usual length, {}from {}: keep fewer points, or use shorter parts",
                counted_as(*count, ["stretch has", "stretches have"]),
                if *count > 1 { "the shortest " } else { "" },
                place(at)
            ),
            Self::OverTolerance {
                over,
                segments,
                worst,
            } => {
                let verb = if *over == 1 { "is" } else { "are" };
                // Rounded up, so that a near miss does not read as 1.
                let worst = (worst * 1e3).ceil() / 1e3;
                format!(
                    "{over} of {segments} segments {verb} over the tolerance, \
                     the worst at {worst} times it: {}",
                    remedy(Remedy::UseBoundedMethod)
                )
            }
            Self::MissedByProbes { percent } => {
                let decimals = (1.0 - percent.log10().floor()).max(0.0) as usize;
                format!(
                    "the probes missed part of the curve, \
                     and the length is {percent:.decimals$}% short: {}",
                    remedy(Remedy::ProbeMore)
                )
            }
            Self::TooWide { part, at, others, widest } => {
                let at: Vec<_> = at.iter().map(|value| short(*value)).collect();
                let others = match others {
                    0 => String::new(),
                    _ => format!(", and at {}", counted(*others, "other part")),
                };
                let cure = if *widest > 0.0 {
                    format!("keep the width under {}, or make the parts longer", short(*widest))
                } else {
                    "the parts double back there".to_owned()
                };
                format!("the width is too great for the bend at part {part}, near ({}){others}: {cure}", at.join(", "))
            }
            Self::PartsTwist => {
                "the parts lie in no one plane, so they have no left and right edge to give a width to".to_owned()
            }
            Self::Interpolate(warning) => warning.to_string(),
            Self::Note(text) => text.clone(),
        }
    }
}

impl fmt::Display for JobWarning {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.worded(&Wording::PLAIN))
    }
}
