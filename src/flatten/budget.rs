//! The other way round: the least error for a given number of segments.

use super::flattener::least_tolerance;
use super::pass::Placing;
use super::{FlattenError, FlattenOptions, Flattener, MAX_SEGMENTS, Polyline, corners};
use crate::curve::Curve;

/// The least error is found to this share. Evening out then takes up most of what is left.
const PRECISION: f64 = 1e-4;

/// Finds the polyline of at most `segments` segments with the least error, by a search for the least tolerance
/// that [`FlattenMethod::Minimal`](super::FlattenMethod::Minimal) meets with that many. It keeps every corner,
/// and does not use [`FlattenOptions::method`].
///
/// ```
/// use chordline::curve::Formula;
/// use chordline::flatten::{FlattenOptions, flatten_to_count};
///
/// let half_circle = Formula::new(["cos(t)", "sin(t)"], [0.0, std::f64::consts::PI], &[])?;
/// let best = flatten_to_count(&half_circle, 3, &FlattenOptions::default())?;
/// assert!((best.max_error() - (1.0 - 0.75f64.sqrt())).abs() < 1e-4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`FlattenError::Segments`] if there are too few for the corners, or more than [`MAX_SEGMENTS`].
pub fn flatten_to_count<const D: usize>(
    curve: &impl Curve<D>,
    segments: usize,
    options: &FlattenOptions,
) -> Result<Polyline<D>, FlattenError> {
    let (shape, mut least) = (curve.shape(), 0);
    corners::for_each(shape, options.corner_angle, |_| {
        least += 1;
        Ok(())
    })?;
    if !(least..=MAX_SEGMENTS).contains(&segments) {
        return Err(FlattenError::Segments { least });
    }
    let mut flattener = Flattener::new(&FlattenOptions {
        control: options.control.part(),
        ..options.clone()
    });
    let (mut low, mut high) = (least_tolerance(shape), 2.0 * shape.size());
    let width = (high / low).ln();
    while high > low * (1.0 + PRECISION) {
        if options.control.is_cancelled() {
            return Err(FlattenError::Cancelled);
        }
        options
            .control
            .report((width / (high / low).ln()).ln() / (width / PRECISION).ln());
        let middle = (low * high).sqrt();
        match flattener.run(shape, middle, Placing::Greedy, segments) {
            Ok(()) if flattener.polyline().max_error() < low => high = low,
            Ok(()) => high = middle,
            Err(FlattenError::Tolerance { .. }) => low = middle,
            Err(other) => return Err(other),
        }
    }
    flattener.run(shape, high, Placing::Even, MAX_SEGMENTS)?;
    Ok(flattener.into_polyline())
}
