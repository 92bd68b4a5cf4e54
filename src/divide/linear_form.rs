//! What the mean value theorem says of the partitions in one interval for each point.
//!
//! Let point k be xₖ past the middle of its interval, and the chord be ρ longer than the middle of its range. Let eₖ be
//! that middle chord less chord k between the middles. With nearₖ and farₖ some means of the cosines between chord k and
//! the tangents at its ends, a partition has −nearₖ·xₖ + farₖ·xₖ₊₁ = ρ + eₖ and x₀ = 0. Substituting forward gives
//! xₙ·Pₙ = ρ·Dₙ + Eₙ, with
//!
//! ```text
//! Dₖ₊₁ = Pₖ + nearₖ·Dₖ,   Eₖ₊₁ = eₖ·Pₖ + nearₖ·Eₖ,   Pₖ₊₁ = farₖ·Pₖ,   D₀ = E₀ = 0,   P₀ = 1.
//! ```
//!
//! The last point is held, so ρ·Dₙ + Eₙ = 0. Worked out with intervals, this is a step of the interval Newton method
//! (Moore, Kearfott and Cloud, *Introduction to Interval Analysis*, chapter 8). A march overestimates in proportion to
//! the intervals' width, and this in proportion to its square, so it rules out a near miss far sooner.

use super::track::{Interval, Track};

/// With its ends uncertain by this share of its length, a chord's direction is unknown to 45° either way. The cosines
/// could then have any sign, so the test of the determinant is not worth finishing.
const MOST_UNCERTAINTY: f64 = 0.7;

pub(super) struct LinearForm {
    /// Dₙ and Eₙ, both times one positive number.
    determinant: Interval,
    residual: Interval,
    chord: Interval,
}

impl LinearForm {
    /// The form for these places and chords, unless they are too wide to tell anything.
    pub fn new<const D: usize>(
        track: &Track<D>,
        intervals: &[Interval],
        chord: Interval,
    ) -> Option<Self> {
        let (mut determinant, mut residual, mut carried) = ([0.0; 2], [0.0; 2], [1.0; 2]);
        let (middle, slack) = (chord[0].midpoint(chord[1]), 2.0 * track.trace.error);
        let mut from = track.point(intervals[0][0].midpoint(intervals[0][1]));
        for pair in intervals.windows(2) {
            let to = track.point(pair[1][0].midpoint(pair[1][1]));
            let uncertainty = 0.5 * (pair[0][1] - pair[0][0] + pair[1][1] - pair[1][0]) + slack;
            let length = from.distance(to);
            let reach = length.min(chord[0]);
            if uncertainty >= MOST_UNCERTAINTY * reach {
                return None;
            }
            let towards = (to - from) * (1.0 / length);
            let near = track.cosines(pair[0], towards, uncertainty / reach);
            let far = track.cosines(pair[1], towards, uncertainty / reach);
            let error = [middle - length - slack, middle - length + slack];
            determinant = sum(carried, product(near, determinant));
            residual = sum(product(error, carried), product(near, residual));
            carried = product(carried, far);
            // Only ratios and signs matter, so all are scaled together to keep them in range.
            let largest = greater(size(determinant), size(carried));
            if !(1e-20..1e20).contains(&largest) {
                for value in [&mut determinant, &mut residual, &mut carried]
                    .into_iter()
                    .flatten()
                {
                    *value /= largest.max(f64::MIN_POSITIVE);
                }
            }
            from = to;
        }
        Some(Self {
            determinant,
            residual,
            chord,
        })
    }

    /// Whether there is at most one partition. Between two, the system would hold with every eₖ zero, so Dₙ would vanish.
    pub fn holds_at_most_one(&self) -> bool {
        self.determinant[0] > 0.0 || self.determinant[1] < 0.0
    }

    /// Whether no chord in the range can give a partition.
    pub fn holds_none(&self) -> bool {
        let most = 0.5 * (self.chord[1] - self.chord[0]) * size(self.determinant);
        self.residual[0] > most || self.residual[1] < -most
    }
}

#[inline]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
fn size(a: Interval) -> f64 {
    greater(-a[0], a[1])
}

#[inline]
fn sum(a: Interval, b: Interval) -> Interval {
    [a[0] + b[0], a[1] + b[1]]
}

#[inline]
fn product(a: Interval, b: Interval) -> Interval {
    let [p, q, r, s] = [a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]];
    [
        -greater(greater(-p, -q), greater(-r, -s)),
        greater(greater(p, q), greater(r, s)),
    ]
}
