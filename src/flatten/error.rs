//! Why a curve cannot be flattened.

use super::{MAX_SAMPLES, MAX_SEGMENTS};

/// Why a curve cannot be flattened.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FlattenError {
    /// The tolerance is not positive, or is too fine for the coordinates or for [`MAX_SEGMENTS`].
    #[error(
        "the tolerance must be at least {least:.1e}: a finer one is lost in rounding, or passes the limit of {MAX_SEGMENTS} segments"
    )]
    #[non_exhaustive]
    Tolerance {
        /// The least tolerance that would do.
        least: f64,
    },
    /// There are too few segments to keep every corner, or more than [`MAX_SEGMENTS`].
    #[error(
        "the number of segments must be at least {least}, to keep its corners, and within the limit of {MAX_SEGMENTS}"
    )]
    #[non_exhaustive]
    Segments {
        /// The fewest that would do.
        least: usize,
    },
    /// The [`Sampling`](super::Sampling) gives no intervals, or more than [`MAX_SAMPLES`].
    #[error("the number of samples must be from 1 to the limit of {MAX_SAMPLES}, not {count}")]
    #[non_exhaustive]
    Samples {
        /// The number that it gives.
        count: usize,
    },
    /// The `delta` of a [`Sampling`](super::Sampling) is not positive.
    #[error("delta must be a number above 0")]
    Delta,
    /// The [`corner_angle`](super::FlattenOptions::corner_angle) is not from 0 to 180.
    #[error("the corner angle must be from 0 to 180 degrees, not {degrees}")]
    #[non_exhaustive]
    CornerAngle {
        /// The angle that was given.
        degrees: f64,
    },
    /// The job was cancelled through its [`Control`](crate::Control).
    #[error("cancelled")]
    Cancelled,
}
