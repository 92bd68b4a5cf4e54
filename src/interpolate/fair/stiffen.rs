//! Stiffening the curve, everywhere as far as the points nearby can follow within their reach.
//!
//! This is a smoothing spline with the integral of the squared change of curvature as its roughness. The barrier on each
//! offset takes the place of the squared residual, and each span has a stiffness of its own, which is raised in stages.

use crate::interpolate::barrier::Newton;
use crate::interpolate::chain::{ANGLE, Chain, OFFSET, Pull};
use crate::interpolate::spiral::{direction, energy, wrapped};

/// The stiffness starts where it moves a point by about this share of its reach.
const FIRST_STIFFNESS: f64 = 1e-2;

/// It rises by this factor in each stage, for at most this many stages. The length over which the curve is smoothed goes
/// by the sixth root, so it grows by a quarter in a stage, and a thousandfold in all.
const RISE: f64 = 4.0;
const STAGES: usize = 30;

/// Newton steps in a stage, and the gain for each span that is not worth another.
const STEPS: usize = 12;
const ENOUGH: f64 = 0.05;

/// The stiffness stops rising where the points of a neighbourhood have used this share of their reach, as a mean square.
/// Noise that is spread evenly over the whole reach has a third.
const MEAN_SQUARE_USED: f64 = 0.4;

/// It also stops where one point has used this share, as far off as the curve is smoothed.
const MOST_USED: f64 = 0.9;

/// The spans on either side of a span that make its neighbourhood.
const NEIGHBOURS: isize = 3;

/// A point moves by at most this many times the chord to its farther neighbour, or its normal would mean nothing.
const CROWDING: f64 = 4.0;

/// Sweeps that bring crowded points roughly into line, and the share of their reach that they may use for it.
const SWEEPS: usize = 12;
const SWEPT: f64 = 0.8;

pub(in crate::interpolate) fn stiffen(
    chain: &mut Chain,
    pins: &[Option<f64>],
    newton: &mut Newton,
) {
    start(chain, pins);
    let spans = chain.spans();
    let spirals: Vec<_> = (0..spans).map(|span| chain.spiral(span)).collect();
    let reach = chain
        .knots
        .iter()
        .map(|knot| knot.reach)
        .fold(0.0, f64::max);
    let mut freedoms = Vec::with_capacity(spans);
    for (span, spiral) in spirals.iter().enumerate() {
        let nearby = chain.around(span, NEIGHBOURS);
        let mean = |value: &dyn Fn(usize) -> f64| {
            nearby.clone().map(value).sum::<f64>() / nearby.clone().count() as f64
        };
        let length = mean(&|i| spirals[i].length);
        let (freedom, change) = (reach / length, mean(&|i| energy(spirals[i].moments)).sqrt());
        let weight =
            FIRST_STIFFNESS / (freedom * (freedom + change)) * (length / spiral.length).powi(3);
        chain.knots[span].pull = Pull {
            weight,
            ..Pull::default()
        };
        freedoms.push(freedom * (spiral.length / length).powf(1.5));
    }
    let mut levels = vec![0; spans];
    for stage in 0..STAGES {
        newton.control.report(stage as f64 / STAGES as f64);
        newton.minimise(chain, 0.0, STEPS, ENOUGH * spans as f64);
        let shares = chain.knots.iter().map(|knot| {
            if knot.reach > 0.0 {
                knot.values[OFFSET] / knot.reach
            } else {
                0.0
            }
        });
        let used: Vec<f64> = shares.map(|share| share * share).collect();
        let clear = spans_to_nearest(chain, |knot| used[knot] >= MOST_USED * MOST_USED);
        let can_rise = |span: &usize| {
            // The roughness has a third derivative, so the curve is smoothed over about the sixth root of the stiffness.
            let stiffness = chain.knots[*span].pull.weight * freedoms[*span].powi(2);
            let ends = chain
                .around(*span, NEIGHBOURS)
                .flat_map(|i| [used[i], used[chain.far(i)]]);
            // A sudden change of stiffness would show as a kink in the curvature.
            chain.around(*span, 1).all(|i| levels[i] >= levels[*span])
                && clear[*span] > NEIGHBOURS as f64
                && clear[*span].powi(6) > stiffness
                && ends.clone().sum::<f64>() < MEAN_SQUARE_USED * ends.count() as f64
        };
        let rising: Vec<usize> = (0..spans).filter(can_rise).collect();
        if rising.is_empty() || newton.control.is_cancelled() {
            break;
        }
        for span in rising {
            levels[span] += 1;
            chain.knots[span].pull.weight *= RISE;
        }
    }
}

/// For each span, the number of spans between it and the nearest knot that is marked.
fn spans_to_nearest(chain: &Chain, is_marked: impl Fn(usize) -> bool) -> Vec<f64> {
    let spans = chain.spans();
    let own = |span: usize| {
        if is_marked(span) || is_marked(chain.far(span)) {
            0.0
        } else {
            f64::INFINITY
        }
    };
    let mut distances: Vec<f64> = (0..spans).map(own).collect();
    for step in 1..if chain.ring { 2 * spans } else { spans } {
        let (on, back) = (step % spans, spans - 1 - step % spans);
        distances[on] = distances[on].min(distances[(on + spans - 1) % spans] + 1.0);
        distances[back] = distances[back].min(distances[(back + 1) % spans] + 1.0);
    }
    distances
}

/// Gives Newton's method a start from which no chord points far from the tangents at its ends.
fn start(chain: &mut Chain, pins: &[Option<f64>]) {
    let spans_at = |chain: &Chain, i: usize| [-1, 0].map(|steps| chain.span_after(i, steps));
    let mut crowded = Vec::new();
    for (i, pin) in pins.iter().enumerate() {
        let chords = spans_at(chain, i)
            .into_iter()
            .flatten()
            .map(|span| chain.chord(span));
        let (sum, lengths) = (
            chords
                .clone()
                .fold(crate::Point::ZERO, |sum, chord| sum + chord.unit()),
            chords.map(|chord| chord.length()),
        );
        let (nearest, farthest) = lengths.fold((f64::MAX, 0.0), |(least, most), length| {
            (length.min(least), length.max(most))
        });
        let knot = &mut chain.knots[i];
        if knot.reach == 0.0 {
            knot.values[ANGLE] = direction(sum);
        } else if nearest < 2.0 * knot.reach {
            crowded.push(i);
        }
        knot.reach = knot.reach.min(CROWDING * farthest);
        if let Some(pin) = *pin {
            (knot.values[ANGLE], knot.free[ANGLE]) = (wrapped(pin), false);
        }
    }
    for _ in 0..SWEEPS {
        // Each crowded point moves halfway to the line between its neighbours.
        let moved = |i: &usize| {
            let knot = &chain.knots[*i];
            let (mut slopes, mut weights) = (0.0, 0.0);
            for (span, way) in spans_at(chain, *i)
                .into_iter()
                .zip([-1.0, 1.0])
                .filter_map(|(span, way)| Some((span?, way)))
            {
                let chord = chain.chord(span);
                let weight = 1.0 / chord.cross(knot.normal).abs().max(1e-3 * chord.length());
                (slopes, weights) = (
                    slopes + weight * way * chord.dot(knot.normal),
                    weights + weight,
                );
            }
            (knot.values[OFFSET] + 0.5 * slopes / weights)
                .clamp(-SWEPT * knot.reach, SWEPT * knot.reach)
        };
        let offsets: Vec<f64> = crowded.iter().map(moved).collect();
        crowded
            .iter()
            .zip(offsets)
            .for_each(|(i, offset)| chain.knots[*i].values[OFFSET] = offset);
    }
}
