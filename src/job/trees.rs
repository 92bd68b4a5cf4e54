//! The partition trees of one curve at one radius.

use super::divide::divide_options;
use super::problem::JobError;
use super::work::Work;
use crate::curve::with_shape;
use crate::divide::trees::Trees;
use crate::document::DivideSettings;

pub(super) fn run(work: &Work, settings: &DivideSettings, radius: f64) -> Result<Trees, JobError> {
    let options = divide_options(settings, work.control);
    with_shape!(work.curve, shape => Trees::grow(shape, settings.count, radius, &options))
        .map_err(JobError::from)
}
