//! Why a curve cannot be tuned.

use crate::curve::CurveError;
use crate::divide::DivideError;
use crate::number::{counted, grouped, place, short};

/// Why a curve cannot be tuned.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TuneError {
    /// The chord or the length is not a positive number, or is beyond 10³⁰.
    #[error("the chord or length must be a positive number up to 1e30, and is {}", short(*.0))]
    Target(f64),
    /// The partition that was followed ends here, or no nearby curve has the parts.
    #[error("the parts cannot follow that far: move less, or free more points")]
    Lost,
    /// The curve cannot be made this long or this short.
    #[error("the curve cannot be made {} long: the nearest length that it can reach is {}", short(*length), short(*nearest))]
    #[non_exhaustive]
    Length {
        /// The length that was asked for.
        length: f64,
        /// The nearest that was reached.
        nearest: f64,
    },
    /// The parts cannot be made to fit: the free points cannot go far enough, or the partition ends on the way.
    #[error(
        "{} of {} cannot be made to fit {}: {}",
        counted(*count, "part"), short(*chord), named(stretch.as_ref()), offer(*nearest_chord, *nearest_count)
    )]
    #[non_exhaustive]
    Chords {
        /// The chord that was asked for.
        chord: f64,
        /// The number of parts in the stretch that is in the way.
        count: usize,
        /// The coordinates of the ends of that stretch, if there are several.
        stretch: Option<[Vec<f64>; 2]>,
        /// The nearest chord that was reached with the same numbers of parts.
        nearest_chord: Option<f64>,
        /// A number of parts in all with which the chord was reached.
        nearest_count: Option<usize>,
    },
    /// The problem is past a limit.
    #[error("tuning is limited to {} {what}, and this needs {}", grouped(*limit), grouped(*found))]
    #[non_exhaustive]
    TooLarge {
        /// What there is too much of, in words.
        what: &'static str,
        /// How many there are.
        found: usize,
        /// The limit.
        limit: usize,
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

fn named(stretch: Option<&[Vec<f64>; 2]>) -> String {
    stretch.map_or("the curve".to_owned(), |[from, to]| {
        format!("the stretch from {} to {}", place(from), place(to))
    })
}

fn offer(chord: Option<f64>, count: Option<usize>) -> String {
    let chord = chord.map(|chord| format!("the nearest chord that fits is {}", short(chord)));
    let count =
        count.map(|count| format!("this chord fits with {} in all", counted(count, "part")));
    match (chord, count) {
        (Some(chord), Some(count)) => format!("{chord}, and {count}"),
        (Some(one), None) | (None, Some(one)) => one,
        (None, None) => "free more points, or keep fewer corners and pins".to_owned(),
    }
}
