//! What may move in each kind of curve, and what must stay as it is.

use super::{Fit, Goal, TuneError};
use crate::curve::Shape;
use crate::divide::LayoutOptions;
use crate::document::Entry;

/// A tuned entry, its curve, and the fit in that curve's parameters.
pub(crate) struct Reshaped<const D: usize> {
    pub entry: Entry,
    pub shape: Shape<D>,
    pub fit: Fit,
}

pub(crate) fn tune<const D: usize>(
    _entry: &Entry,
    _goal: Goal,
    _options: &LayoutOptions<D>,
    _follow: Option<(&Entry, &Fit)>,
    _also_held: &[usize],
) -> Result<Reshaped<D>, TuneError> {
    Err(TuneError::Lost)
}
