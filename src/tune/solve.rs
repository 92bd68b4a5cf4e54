//! From a goal to a checked fit.

use super::{Fit, Goal, Model, TuneError};
use crate::divide::LayoutOptions;

/// Moves the unknowns of `model` least so that it meets `goal`. `options` holds the kept points, the gap, the start
/// and the handle for cancellation. With `warm` it follows that fit's partition, and never searches.
pub(crate) fn solve<const D: usize>(
    _model: &dyn Model<D>,
    _goal: Goal,
    _options: &LayoutOptions<D>,
    _warm: Option<&Fit>,
) -> Result<Fit, TuneError> {
    Err(TuneError::Lost)
}
