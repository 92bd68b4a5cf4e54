//! Why a curve cannot be divided.

use super::MAX_CHORDS;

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
    /// The job was cancelled through its [`Control`](crate::Control).
    #[error("cancelled")]
    Cancelled,
}
