//! Why a curve cannot be divided.

use super::MAX_CHORDS;
use crate::number::{counted, place, short};

/// Why a curve cannot be divided.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum DivideError {
    /// The number of chords is zero.
    #[error("the number of chords must be at least 1, and is 0")]
    NoChords,
    /// The number of chords is, or would be, above [`MAX_CHORDS`].
    #[error("the number of chords is past the limit of {MAX_CHORDS}")]
    TooManyChords,
    /// A chord or a radius is not a positive number.
    #[error("the chord or radius must be a positive number, and is {0}")]
    Radius(f64),
    /// The chords would be too short to tell apart in floating point.
    #[error("the chords would be too short for the digits of the curve's coordinates: use fewer")]
    TooFine,
    /// The tolerance is not positive, or is below the rounding of the coordinates.
    #[error("the tolerance must be at least {least:.1e}, the rounding of this curve's coordinates")]
    #[non_exhaustive]
    Tolerance {
        /// The least tolerance that would do.
        least: f64,
    },
    /// The forward tree is deeper than the number of chords allows.
    #[error("n1 must be less than the number of chords, {count}, and is {steps}")]
    #[non_exhaustive]
    ForwardSteps {
        /// The depth that was asked for.
        steps: usize,
        /// The number of chords.
        count: usize,
    },
    /// A full search showed that this closed curve has no partition.
    #[error("this closed curve has no partition into {count} equal {}: try another number or start", if *count == 1 { "chord" } else { "chords" })]
    #[non_exhaustive]
    NoPartition {
        /// The number of chords.
        count: usize,
    },
    /// No partition was found within the limit of work, though one may exist.
    #[error(
        "no partition into {count} equal chords was found within the limit of work: try another number"
    )]
    #[non_exhaustive]
    NotFound {
        /// The number of chords.
        count: usize,
    },
    /// No point of the curve is as far from its start as the given chord.
    #[error("no point of the curve is {0} from its start: use a shorter chord")]
    ChordTooLong(f64),
    /// The curve is shorter than one step along it.
    #[error("the curve is shorter than one step of {0}: use a shorter step")]
    StepTooLong(f64),
    /// A partition tree grew past the limit of work.
    #[error("at radius {radius} the trees grow past the limit of {limit}")]
    #[non_exhaustive]
    TreeTooLarge {
        /// The radius of the circle.
        radius: f64,
        /// The limit that was passed, in words.
        limit: String,
    },
    /// The radius strategy that was asked for did not converge. No other method was tried.
    #[error("{0}")]
    Strategy(String),
    /// This closed curve has no partition from its start, but has one from another.
    #[error(
        "this closed curve has no partition into {count} equal chords from its start: start at {start}, which has one"
    )]
    #[non_exhaustive]
    NoPartitionFromStart {
        /// The number of chords.
        count: usize,
        /// A parameter from which there is a partition.
        start: f64,
    },
    /// The gap is negative or not finite.
    #[error("the gap must be a number, 0 or more, and is {0}")]
    Gap(f64),
    /// The corner angle is out of range.
    #[error("the corner angle must be from 0 to 180 degrees, not {0}")]
    CornerAngle(f64),
    /// The number of parts is to be a multiple of zero.
    #[error("the number of parts must be a multiple of 1 or more, not of 0")]
    NoMultiple,
    /// A pin is not finite, or is too far out.
    #[error("pin {number} is too far out")]
    #[non_exhaustive]
    Pin {
        /// Which pin, counted from 1.
        number: usize,
    },
    /// There are more than [`MAX_PINS`](super::MAX_PINS) pins.
    #[error("the number of pins is past the limit of {limit}")]
    #[non_exhaustive]
    TooManyPins {
        /// The limit.
        limit: usize,
    },
    /// There are not enough chords for every stretch.
    #[error(
        "the kept points, from the one at {}, make {stretches} stretches, which need at least {needed} chords and have {count}: use more, or keep fewer points",
        place(first)
    )]
    #[non_exhaustive]
    TooFewChords {
        /// The number of chords.
        count: usize,
        /// The least number that would do.
        needed: usize,
        /// The number of stretches.
        stretches: usize,
        /// The coordinates of the end of the first stretch.
        first: Vec<f64>,
    },
    /// The gaps alone are as long as their stretch.
    #[error(
        "{} is {} long, which leaves no room for parts beside {} of {}: use a shorter gap or fewer parts",
        stretch(from, to), short(*length), counted(*gaps, "gap"), short(*gap)
    )]
    #[non_exhaustive]
    GapsTooLong {
        /// The number of gaps.
        gaps: usize,
        /// The length of each.
        gap: f64,
        /// The length of the stretch.
        length: f64,
        /// The coordinates of its start.
        from: Vec<f64>,
        /// The coordinates of its end.
        to: Vec<f64>,
    },
    /// No partition of a stretch was found.
    #[error(
        "no way was found to fit {}{} on {}: try another number or length",
        counted(*count, "equal part"),
        if *gap > 0.0 { format!(" with gaps of {}", short(*gap)) } else { String::new() },
        stretch(from, to)
    )]
    #[non_exhaustive]
    PartsDoNotFit {
        /// The number of parts.
        count: usize,
        /// The gap between them.
        gap: f64,
        /// The coordinates of the stretch's start.
        from: Vec<f64>,
        /// The coordinates of its end.
        to: Vec<f64>,
    },
    /// The job was cancelled through its [`Control`](crate::Control).
    #[error("cancelled")]
    Cancelled,
}

impl DivideError {
    /// Whether another number of chords may do.
    pub(super) fn is_of_this_count(&self) -> bool {
        matches!(
            self,
            Self::NoPartition { .. }
                | Self::NotFound { .. }
                | Self::GapsTooLong { .. }
                | Self::Strategy(_)
        )
    }
}

fn stretch(from: &[f64], to: &[f64]) -> String {
    if from == to {
        format!("the loop from {}", place(from))
    } else {
        format!("the stretch from {} to {}", place(from), place(to))
    }
}
