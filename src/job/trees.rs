//! The partition trees of one curve at one radius.

use super::{Work, divide_options};
use crate::curve::with_shape;
use crate::divide::trees::Trees;
use crate::document::DivideSettings;

pub(super) fn run(work: &Work, settings: &DivideSettings, radius: f64) -> Result<Trees, String> {
    let options = divide_options(settings, &work.control);
    with_shape!(work.curve, shape => Trees::grow(shape, settings.count, radius, &options))
        .map_err(|error| error.to_string())
}
