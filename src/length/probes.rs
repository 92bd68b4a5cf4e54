//! Where an arc is probed, and the two tests that a probe must pass. `docs/length.md` derives the formulas.

use crate::Point;

/// The rounding in a sum of a few lengths, as a share of it.
pub(super) const SUM_NOISE: f64 = 8.0 * f64::EPSILON;

/// The probes as shares of an arc's range of the parameter, from the middle outward.
///
/// The shift tapers towards the ends, so that the probes do not all meet a periodic curve in the same phase.
pub(crate) fn probe_places(levels: u32, shift: f64) -> Vec<f64> {
    let steps = 1_i32 << levels;
    let mut order: Vec<i32> = (1..steps).collect();
    order.sort_by_key(|step| (2 * step - steps).abs());
    let even = order
        .into_iter()
        .map(|step| f64::from(step) / f64::from(steps));
    even.map(|x| x + 4.0 * x * (1.0 - x) * shift / f64::from(steps))
        .collect()
}

/// Whether the way through the probe exceeds the chord by at most `allowed`. Both vectors start at the arc's start.
pub(super) fn two_chord<const D: usize>(chord: Point<D>, probe: Point<D>, allowed: f64) -> bool {
    (probe.length() + probe.distance(chord)) * (1.0 - SUM_NOISE) - chord.length() <= allowed
}

/// Whether the probe is so near the chord that [`two_chord`] holds. It takes no square root.
pub(super) fn perpendicular<const D: usize>(
    chord: Point<D>,
    probe: Point<D>,
    allowed: f64,
    noise: f64,
) -> bool {
    let l2 = chord.dot(chord);
    let k = probe.dot(chord) / l2;
    let height = probe - chord * k;
    let h2 = height.dot(height);
    // With no chord k is not a number, and the probe fails.
    (0.0..=1.0).contains(&k)
        && (h2 <= noise * noise || h2 * (h2 / l2) <= (2.0 * allowed * k * (1.0 - k)).powi(2))
}
