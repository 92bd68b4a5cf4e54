//! Changes to a document's curves, free of any widget. Points are numbered as in `Entry::points`.

mod add;
mod apply;
mod formula;
mod grip;
mod remove;
mod series;
mod skeleton;
mod starter;
#[cfg(test)]
mod tests;

pub(crate) use add::{add_after, add_at, add_on_curve};
pub(crate) use apply::{add_point, choose_curve, current, remove_selected, select};
pub(crate) use formula::{set_formula, used_parameters};
pub(crate) use grip::Grip;
pub(crate) use series::{insert, sketch};
pub(crate) use skeleton::{Role, Skeleton};
pub(crate) use starter::Starter;

use crate::curve::{CurveError, MAX_DEGREE};

/// Why a curve was left as it was.
#[derive(Debug, thiserror::Error)]
pub(crate) enum EditError {
    #[error("A formula has no points to edit. Change its text or its parameters.")]
    NoPoints,
    #[error("A Bézier curve has a limit of degree {MAX_DEGREE}. A NURBS or a path can take more points.")]
    DegreeLimit,
    #[error("A curve needs at least two points. To remove the whole curve, delete it in the list.")]
    TooFewPoints,
    #[error("That would not be a curve: {0}")]
    Invalid(#[from] CurveError),
}
