//! Why a curve cannot be measured.

use super::{MAX_EVALUATIONS, MAX_LEVELS};

/// Why a curve cannot be measured.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LengthError {
    /// The tolerance is not a positive number, or is too fine for the coordinates or for the limit of work.
    #[error("the tolerance must be at least {least:.1e}, the limit for this curve and method")]
    #[non_exhaustive]
    Tolerance {
        /// The least tolerance that would do.
        least: f64,
    },
    /// The number of levels of probes is out of range.
    #[error("s, the levels of probes, must be from 1 to the limit of {MAX_LEVELS}, and is {0}")]
    Levels(u32),
    /// The shift of the probes is out of range.
    #[error("q, the shift of the probes, must be from 0 to 0.5, and is {0}")]
    Shift(f64),
    /// The safety factor is out of range.
    #[error("alpha, the safety factor, must be from 0.001 to 1000, and is {0}")]
    Alpha(f64),
    /// The recursion grew past a limit that could not be foreseen.
    #[error(
        "the recursion is past the limit of {MAX_EVALUATIONS} evaluations: use a larger tolerance, or gauss"
    )]
    TooMuchWork,
    /// The job was cancelled through its [`Control`](crate::Control).
    #[error("cancelled")]
    Cancelled,
}
