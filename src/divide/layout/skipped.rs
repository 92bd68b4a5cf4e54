//! Where a partition skips part of its curve.

use crate::curve::{Gauge, Shape};

/// The shortest way from one end of a chord c to the other, by a point that is c from it, is √5·c long. So a skip
/// makes the curve longer than its chords by at least this many chords, and by more if it is across a shorter gap.
const LEAST_DETOUR: f64 = 1.236;

/// The ranges of the parameter whose arc strays from its chord by more than `chord`, which none is longer than.
///
/// `excess` is how much longer the curve is than all the chords. It settles the matter for most curves, whatever the
/// number of chords.
pub(crate) fn skipped<const D: usize>(
    shape: &Shape<D>,
    t: &[f64],
    chord: f64,
    excess: f64,
) -> Vec<[f64; 2]> {
    let mut ranges: Vec<[f64; 2]> = Vec::new();
    if excess < LEAST_DETOUR * chord {
        return ranges;
    }
    // A deviation that equals the chord, as round three sides of a square, is no skip however it is rounded.
    let (mut gauge, most) = (Gauge::new(shape), chord * (1.0 + 1e-9));
    for pair in t.windows(2) {
        if gauge.deviation([pair[0], pair[1]], most) > most {
            match ranges.last_mut() {
                Some(last) if last[1] == pair[0] => last[1] = pair[1],
                _ => ranges.push([pair[0], pair[1]]),
            }
        }
    }
    ranges
}
