//! Parameters on a closed curve that begins at a chosen point, and comparing partitions by them.

use crate::curve::{AnyCurve, CurveError};
use crate::document::Entry;

/// Partitions whose parameters differ by less than this share of the range are one and the same.
/// Where two partitions merge, each is known only to about the square root of the chords' agreement.
const SAME_PARTITION: f64 = 1e-6;

/// The entry's curve, begun at its start point if it is closed and has one.
pub(crate) fn started(entry: &Entry) -> Result<AnyCurve, CurveError> {
    entry.build().map(|curve| begun_at(&curve, entry.start))
}

/// A start outside the range, as after removing a segment, goes on round the curve.
pub(super) fn begun_at(curve: &AnyCurve, start: Option<f64>) -> AnyCurve {
    let [low, high] = curve.domain();
    let start = start.map(|t| {
        if (low..high).contains(&t) {
            t
        } else {
            low + (t - low).rem_euclid(high - low)
        }
    });
    let turned = start
        .filter(|t| *t > low && *t < high)
        .and_then(|t| match curve {
            AnyCurve::Plane(shape) => shape.starting_at(t).map(AnyCurve::Plane),
            AnyCurve::Space(shape) => shape.starting_at(t).map(AnyCurve::Space),
        });
    turned.unwrap_or_else(|| curve.clone())
}

/// Takes a parameter of a curve begun elsewhere, whose range is `begun`, back into the curve's `own` range.
pub(crate) fn wrapped(t: f64, begun: [f64; 2], own: [f64; 2]) -> f64 {
    match t {
        _ if t <= own[1] => t,
        _ if t >= begun[1] => begun[0],
        _ => t - (own[1] - own[0]),
    }
}

/// Wrapped parameters made to rise again, and shifted to begin where `range` does.
pub(super) fn unwrapped(t: &[f64], range: [f64; 2]) -> Vec<f64> {
    let lap = |k: usize| {
        if k > 0 && t[k] <= t[0] {
            range[1] - range[0]
        } else {
            0.0
        }
    };
    (0..t.len())
        .map(|k| (t[k] + (range[0] - t[0]) + lap(k)).clamp(range[0], range[1]))
        .collect()
}

/// The most by which two lists of parameters differ, as a share of `range`.
pub(super) fn gap(a: &[f64], b: &[f64], range: [f64; 2]) -> f64 {
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - b).abs())
        .fold(0.0, f64::max)
        / (range[1] - range[0])
}

/// Whether two lists of parameters within `range` stand for the same partition.
pub(crate) fn same_partition(a: &[f64], b: &[f64], range: [f64; 2]) -> bool {
    a.len() == b.len() && gap(a, b, range) < SAME_PARTITION
}
