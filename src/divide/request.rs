//! Refusing a request that is out of range, before any work is done.

use super::partition::ROUNDINGS;
use super::{DivideError, DivideOptions, MAX_CHORDS};
use crate::curve::Shape;

/// Refuses a number of chords that is out of range.
pub(super) fn check_count<const D: usize>(
    shape: &Shape<D>,
    count: usize,
) -> Result<(), DivideError> {
    match count {
        0 => Err(DivideError::NoChords),
        _ if count > MAX_CHORDS => Err(DivideError::TooManyChords),
        _ if shape.size() < count as f64 * 4.0 * ROUNDINGS * shape.coordinate_epsilon() => {
            Err(DivideError::TooFine)
        }
        _ => Ok(()),
    }
}

/// Refuses a number of chords, a tolerance or a depth of the forward tree that is out of range.
pub(super) fn check_request<const D: usize>(
    shape: &Shape<D>,
    count: usize,
    options: &DivideOptions,
) -> Result<(), DivideError> {
    check_count(shape, count)?;
    let least = 2.0 * ROUNDINGS * shape.coordinate_epsilon();
    match (options.tolerance, options.forward_steps) {
        // The message rounds its figure, so it names one with room to spare.
        (Some(tolerance), _) if tolerance.is_nan() || tolerance < least => {
            Err(DivideError::Tolerance { least: 1.1 * least })
        }
        (_, Some(steps)) if steps >= count => Err(DivideError::ForwardSteps { steps, count }),
        _ => options.proceed(),
    }
}
