//! Why points cannot be interpolated.

use super::{MAX_NODES, MAX_POINTS};

/// Why points cannot be interpolated. A point's index counts from 0, and from 1 in the message.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum InterpolateError {
    /// There are not two distinct points.
    #[error("a curve needs at least two distinct points, or it has no length")]
    TooFewPoints,
    /// There are more than [`MAX_POINTS`].
    #[error("the number of points is past the limit of {MAX_POINTS}")]
    TooManyPoints,
    /// A coordinate of this point is infinite, NaN or beyond 10³⁰.
    #[error("point {} is not finite, or is past the limit of 1e30", .0 + 1)]
    Coordinate(usize),
    /// An option names this point, which does not exist.
    #[error("a corner or a tangent is set on point {}, and there are not that many", .0.saturating_add(1))]
    NoSuchPoint(usize),
    /// The tangent pinned at this point is not finite, or points back along the series.
    #[error("the tangent pinned at point {} points back along the curve: turn it round", .0 + 1)]
    Tangent(usize),
    /// The fairing distance is negative or not finite.
    #[error("the fairing distance must be 0 or more, and is {0}")]
    Fairing(f64),
    /// The tolerance is not positive, or is below the rounding of the coordinates.
    #[error("the tolerance must be at least {least:.1e}: a finer one is lost in rounding")]
    #[non_exhaustive]
    Tolerance {
        /// The least tolerance that would do.
        least: f64,
    },
    /// The tolerance would take too many nodes.
    #[error("the curve would be past the limit of {MAX_NODES} nodes: use a larger tolerance")]
    TooManyNodes,
    /// The job was cancelled through its [`Control`](crate::Control).
    #[error("cancelled")]
    Cancelled,
    /// A contour's tolerance is under the error bound of the nodes, which do not say that closely where the curve lies.
    #[error(
        "the contour's tolerance is finer than the nodes are: interpolate to that tolerance first"
    )]
    TooFewNodes,
}
