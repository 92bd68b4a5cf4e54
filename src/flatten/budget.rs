//! The other way round: the least error for a given number of segments.

use super::flattener::{coarsest, least_tolerance};
use super::pass::Placing;
use super::{FlattenError, FlattenOptions, Flattener, MAX_SEGMENTS, Polyline, corners};
use crate::curve::Curve;

/// The least error is found to this share. Evening out then takes up most of what is left.
const PRECISION: f64 = 1e-4;

/// The search starts from a greedy walk, which can have many times the segments that are left in the end. A walk is
/// given up at twice the number asked for, and this many more.
const HEADROOM: usize = 4096;

/// Until a tolerance has failed, each is at most this share of the one before, and at least [`LONGEST_STEP`] of it.
const SHORTEST_STEP: f64 = 0.98;
const LONGEST_STEP: f64 = 1e-3;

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
/// [`FlattenError::Segments`] if there are too few for the corners, or more than [`MAX_SEGMENTS`], and
/// [`FlattenError::CornerAngle`] if that option is not from 0 to 180.
pub fn flatten_to_count<const D: usize>(
    curve: &impl Curve<D>,
    segments: usize,
    options: &FlattenOptions,
) -> Result<Polyline<D>, FlattenError> {
    corners::check_angle(options.corner_angle)?;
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
    // At the coarsest tolerance each section is one segment. From there on, `best` always has few enough.
    let (mut low, mut high) = (least_tolerance(shape), coarsest(shape));
    flattener.run(shape, high, Placing::Greedy, MAX_SEGMENTS)?;
    let (mut best, mut met) = (flattener.polyline().clone(), high);
    let (width, most) = (
        (high / low).ln(),
        (2 * segments + HEADROOM).min(MAX_SEGMENTS),
    );
    let (mut tried, mut count, mut has_failed, mut shrink) =
        (high, best.errors.len(), false, SHORTEST_STEP);
    for round in 0.. {
        // What was reached bounds the answer better than what was allowed.
        high = high.min((best.max_error() * (1.0 + 0.5 * PRECISION)).max(low));
        if high <= low * (1.0 + PRECISION) {
            break;
        }
        if options.control.is_cancelled() {
            return Err(FlattenError::Cancelled);
        }
        options
            .control
            .report((width / (high / low).ln()).ln() / (width / PRECISION).ln());
        // The count goes as one over the root of the tolerance. Halving takes over where that says no more.
        let aimed = tried.min(if count > segments { f64::MAX } else { high })
            * (count as f64 / (segments as f64 + 0.5)).powi(2);
        tried = if !has_failed {
            let next = aimed.clamp(LONGEST_STEP * high, shrink * high).max(low);
            shrink = (shrink * shrink).max(0.25);
            next
        } else if round % 2 == 0 && count.abs_diff(segments) > 1 && low < aimed && aimed < high {
            aimed
        } else {
            (low * high).sqrt()
        };
        count = match flattener.run(shape, tried, Placing::Greedy, most) {
            Ok(()) => flattener.polyline().errors.len(),
            Err(FlattenError::Tolerance { .. }) => most + 1,
            Err(other) => return Err(other),
        };
        if count <= segments {
            best.clone_from(flattener.polyline());
            (high, met) = (tried, tried);
        } else {
            (low, has_failed) = (tried, true);
        }
    }
    flattener.run(shape, met, Placing::Even, most)?;
    let even = flattener.into_polyline();
    let is_as_good =
        even.errors.len() <= segments && even.max_error() <= best.max_error() * (1.0 + PRECISION);
    Ok(if is_as_good { even } else { best })
}
