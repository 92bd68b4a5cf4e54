//! Why a curve cannot be tuned.

use crate::curve::CurveError;
use crate::divide::DivideError;
use crate::number::short;

/// Why a curve cannot be tuned.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TuneError {
    /// The chord or the length is not a positive number.
    #[error("the chord or length must be a positive number, and is {0}")]
    Target(f64),
    /// The partition that was followed ends here, or no nearby curve has the parts.
    #[error("the parts cannot follow that far: move less, or free more points")]
    Lost,
    /// The curve cannot be made this long or this short.
    #[error("the curve cannot be made {} long: the nearest length that was reached is {}", short(*length), short(*nearest))]
    #[non_exhaustive]
    Length {
        /// The length that was asked for.
        length: f64,
        /// The nearest that was reached.
        nearest: f64,
    },
    /// The curve as it is cannot be divided, or an option is out of range.
    #[error(transparent)]
    Divide(DivideError),
    /// A point that is to be held does not exist.
    #[error("point {number} cannot be held: the curve has {}", crate::number::counted(*count, "point"))]
    #[non_exhaustive]
    NoSuchPoint {
        /// The point, counted from 1.
        number: usize,
        /// How many the curve has.
        count: usize,
    },
    /// A formula has no parameter that changes its curve.
    #[error(
        "a formula is tuned through its parameters, and this one uses none: give one of its numbers a name"
    )]
    NoParameters,
    /// No parameter of a formula leaves its ends in place.
    #[error(
        "each of the formula's parameters moves an end of the curve or opens it: add one that does not, or convert it to a path"
    )]
    ParametersMoveEnds,
    /// The curve cannot be made.
    #[error(transparent)]
    Curve(#[from] CurveError),
    /// The job was cancelled through its [`Control`](crate::Control).
    #[error("cancelled")]
    Cancelled,
}

impl From<DivideError> for TuneError {
    fn from(error: DivideError) -> Self {
        match error {
            DivideError::Cancelled => Self::Cancelled,
            error => Self::Divide(error),
        }
    }
}
