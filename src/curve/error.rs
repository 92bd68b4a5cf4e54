//! Why a curve cannot be made.

use super::MAX_DEGREE;

/// The largest coordinate. Sixth powers of lengths must stay finite.
pub(super) const MAX_COORDINATE: f64 = 1e30;

/// The smallest size of a curve, for the same reason.
pub(super) const MIN_SIZE: f64 = 1e-30;

/// The most control points in the Bézier pieces of a path or a NURBS, which then take about a gigabyte.
pub(super) const MAX_CONTROL_POINTS: usize = 20_000_000;

/// Why a curve cannot be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CurveError {
    /// All of the curve lies in one place.
    #[error("the curve has no length: all its points lie in one place")]
    NoLength,
    /// There are too few points.
    #[error("the curve needs at least {needed} points, and has {found}")]
    #[non_exhaustive]
    TooFewPoints {
        /// The fewest that would do.
        needed: usize,
        /// How many there are.
        found: usize,
    },
    /// The degree is zero, or above [`MAX_DEGREE`].
    #[error("degree {0} is outside the limits, 1 to {MAX_DEGREE}")]
    Degree(usize),
    /// The curve has too many pieces for its degree.
    #[error("its Bézier pieces are past the limit of {MAX_CONTROL_POINTS} control points")]
    TooLarge,
    /// A coordinate is infinite, NaN or beyond 10³⁰.
    #[error("a coordinate, {0:e}, is not finite or is past the limit of {MAX_COORDINATE:e}")]
    Coordinate(f64),
    /// The knots do not suit the points and the degree.
    #[error("{0}")]
    Knots(String),
    /// The weights do not suit the points.
    #[error("{0}")]
    Weights(String),
    /// A series of points cannot be interpolated.
    #[error("{0}")]
    Series(String),
    /// An arc's sweep is not between zero and a full turn.
    #[error("an arc's sweep must be more than 0 and less than a full turn, and is {0} radians")]
    Sweep(f64),
    /// A formula's range does not rise, or is not finite.
    #[error(
        "the range of t must run from a smaller number to a larger one, and runs from {0} to {1}"
    )]
    Range(f64, f64),
    /// A formula cannot be read, or does not describe a continuous curve.
    #[error("formula for {axis}: {message}")]
    #[non_exhaustive]
    Formula {
        /// `x`, `y` or `z`.
        axis: char,
        /// What is wrong, and where.
        message: String,
    },
}
