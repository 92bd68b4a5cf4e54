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
