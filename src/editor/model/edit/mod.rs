//! Changes to a document's curves, free of any widget. Points are numbered as in `Entry::points`.

mod actions;
mod add;
mod apply;
mod cut;
mod formula;
mod grip;
mod list;
mod nodes;
mod piece;
mod remove;
mod reshape;
#[cfg(test)]
mod reshape_tests;
mod series;
mod skeleton;
mod starter;
#[cfg(test)]
mod tests;
mod transform;
mod weights;

pub(crate) use actions::{CurveAction, split};
pub(crate) use add::{add_after, add_at, add_on_curve};
pub(crate) use apply::{
    add_after_selected, add_curve, add_point, choose_curve, current, free_name, put_back,
    remove_selected, select, smooth_selected,
};
pub(crate) use cut::Cut;
pub(crate) use formula::{set_formula, used_parameters};
pub(crate) use grip::Grip;
pub(crate) use list::{
    curves_in_words, keep_names, move_in_list, name_apart, remove_curves, step_label, toggle_hidden,
};
pub(crate) use nodes::{HANDLE_SHARE, keep_smooth, node_of};
pub(crate) use piece::end_of;
pub(crate) use series::{check_points, insert, move_with_repeats, sketch};
pub(crate) use skeleton::{Role, Skeleton};
pub(crate) use starter::Starter;
pub(crate) use transform::{AffineMap, FARTHEST, SelectionSource, TransformSource, sin_cos};
pub(crate) use weights::{weights, with_knots, with_weight};

use crate::curve::{CurveError, MAX_DEGREE};

/// Why a curve was left as it was.
#[derive(Debug, thiserror::Error)]
pub(crate) enum EditError {
    #[error("A formula has no points to edit. Change its text or its parameters.")]
    NoPoints,
    #[error(
        "A Bézier curve has a limit of degree {MAX_DEGREE}. A NURBS or a path can take more points."
    )]
    DegreeLimit,
    #[error(
        "A curve needs at least two points. To remove the whole curve, click it and press Delete."
    )]
    TooFewPoints,
    #[error("The degree is at its limit of {MAX_DEGREE}.")]
    HighestDegree,
    #[error("{0}")]
    Refused(&'static str),
    #[error("That would not be a curve: {0}")]
    Invalid(#[from] CurveError),
}
