//! Bringing every span into its cone of monotone curvature, and excusing those that cannot get there.
//!
//! The smoothest curve already suits most spans, so only windows round the others are solved. Nothing here goes from one
//! end to the other: each stage treats all spans at once, so reversed or symmetric points get the same curve.

use super::barrier::{Newton, strain, violation};
use super::chain::{ANGLE, Chain, Pull, Stretch};
use super::interval::Bounds;
use super::spiral::energy;

/// How strongly a span is held to its first shape, relative to its own change of curvature, against barriers of 1.
const HOLD: f64 = 3.0;

/// A span's change of curvature counts for its neighbour by this share, and for the next by the square of it.
const SHARED: f64 = 0.1;

/// A span with no change of curvature may still change by this many times its noise, or the objective would be noise.
const LEAST_CHANGE: f64 = 30.0;

/// An angle that starts on a bound is moved off it by this share of its room, since the barrier is infinite there.
const OFF_BOUND: f64 = 0.02;

/// The price of slack starts at this over a span's change of curvature. It rises tenfold from stage to stage, and the
/// stages cover every digit there is.
const FIRST_PRICE: f64 = 30.0;
const RISE: f64 = 10.0;
const STAGES: usize = 14;

/// Newton steps in one stage, and the gain for each span that is not worth another.
const STEPS: usize = 25;
const ENOUGH: f64 = 0.03;

/// The spans on either side of a failing one that may change in the first stage, and how many more in each that follows.
const MARGIN: usize = 4;

/// A span's neighbourhood reaches this far.
const NEARBY: isize = 3;

/// If a neighbourhood can be brought inside, its slack costs at most about 5 for each span (one for each barrier) and
/// twice its strain. A cost above this, and three times the strain, will not come down.
const HOPELESS_COST: f64 = 100.0;

/// This much strain in a neighbourhood is a spike of curvature, which is worse than one more extremum.
const SPIKE: f64 = 1500.0;

/// A loose span may change by this much for the sake of another, which is as much as its own change of curvature.
const LOOSE_STRAIN: f64 = HOLD;

/// Figures that differ by under this share are a tie, as those of mirror images are.
pub(super) const TIE: f64 = 1e-4;

/// What to do about a span that cannot be brought inside.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum IfHopeless {
    Loosen,
    GiveUp,
}

pub(super) fn fails(chain: &Chain, span: usize) -> bool {
    !chain.knots[span].loose && violation(chain, span) > chain.knots[span].noise
}

/// Ties each span to the shape that it has, so that solving changes the chain as little as it can.
pub(super) fn anchor(chain: &mut Chain) {
    let spirals: Vec<_> = (0..chain.spans()).map(|span| chain.spiral(span)).collect();
    let energies: Vec<f64> = spirals
        .iter()
        .map(|spiral| energy(spiral.moments))
        .collect();
    for (span, spiral) in spirals.iter().enumerate() {
        let nearby =
            (-2..=2isize).filter_map(|steps| Some((steps, chain.span_after(span, steps)?)));
        // What a short span lends to a long one is a distance, not an angle.
        let lent = |other: usize| {
            energies[other] * (spirals[other].length / spiral.length).min(1.0).powi(2)
        };
        let change: f64 = nearby
            .map(|(steps, other)| lent(other) * SHARED.powi(steps.abs() as i32))
            .sum();
        let knot = &mut chain.knots[span];
        let scale = knot
            .primitive
            .map_or(change, |doubt| change.min(doubt * doubt))
            + (LEAST_CHANGE * knot.noise).powi(2);
        knot.pull = Pull {
            towards: spiral.moments,
            weight: HOLD / scale,
            price: FIRST_PRICE / scale.sqrt(),
        };
    }
}

/// Moves the free angles strictly inside their bounds.
fn leave_bounds(chain: &mut Chain) {
    for i in 0..chain.knots.len() {
        let spans = [-1, 0]
            .into_iter()
            .filter_map(|steps| chain.span_after(i, steps));
        let room = spans
            .map(|span| chain.knots[span].pull.weight.sqrt().recip())
            .fold(f64::MAX, f64::min);
        let knot = &mut chain.knots[i];
        let (Bounds { low, high }, angle) = (knot.bounds, knot.values[ANGLE]);
        if knot.free[ANGLE] && (angle - low).min(high - angle) < 0.1 * knot.noise {
            let gap = (OFF_BOUND * room.min(high - low)).max(0.2 * knot.noise);
            knot.values[ANGLE] = Bounds::spanning(low, high, -gap).clamp(angle);
        }
    }
}

/// A span, and those that may change for its sake. An extremum frees the curvature, so there is little to gain beyond two.
fn surroundings(chain: &Chain, span: usize, stage: usize) -> Stretch {
    let margin = |way: isize| {
        let (mut trend, mut extrema) = (chain.knots[span].trend, 0);
        let others = (1..=(MARGIN * (stage + 1)) as isize)
            .map_while(|steps| chain.span_after(span, way * steps));
        let useful = others.take_while(|other| {
            extrema +=
                usize::from(std::mem::replace(&mut trend, chain.knots[*other].trend) != trend);
            extrema <= 2
        });
        useful.count().max(MARGIN)
    };
    chain.widened(
        Stretch {
            first: span,
            count: 1,
        },
        [margin(-1), margin(1)],
    )
}

/// The failing spans that more stages will not bring inside: those that pay most in their neighbourhood.
fn hopeless(chain: &Chain, misses: &[f64], markup: f64) -> Vec<usize> {
    let cost = |span: usize| markup * chain.knots[span].pull.price * misses[span].max(0.0);
    let is_hopeless = |span: &usize| {
        let nearby = chain.around(*span, NEARBY);
        let strain = || {
            nearby
                .clone()
                .map(|other| strain(chain, other))
                .sum::<f64>()
        };
        misses[*span] > chain.knots[*span].noise
            && chain
                .around(*span, 2)
                .all(|other| cost(other) <= (1.0 + TIE) * cost(*span))
            && (strain() > SPIKE
                || nearby.clone().map(cost).sum::<f64>() > HOPELESS_COST + 3.0 * strain())
    };
    (0..chain.spans()).filter(is_hopeless).collect()
}

/// Brings the spans of an [anchored](anchor) chain into their cones, and says whether all that are not loose are there.
pub(super) fn solve(chain: &mut Chain, newton: &mut Newton, if_hopeless: IfHopeless) -> bool {
    let spans = chain.spans();
    let mut failing: Vec<bool> = (0..spans).map(|span| fails(chain, span)).collect();
    let mut active: Vec<usize> = (0..spans).filter(|span| failing[*span]).collect();
    for stage in 0..STAGES {
        if active.is_empty() || newton.control.is_cancelled() {
            break;
        }
        let markup = RISE.powi(stage as i32);
        let stretches = chain.merged(
            active
                .drain(..)
                .map(|span| surroundings(chain, span, stage))
                .collect(),
        );
        for stretch in stretches {
            let mut window = chain.window(stretch);
            let local = &mut window.chain;
            leave_bounds(local);
            newton.minimise(local, markup, STEPS, ENOUGH * (stretch.count + 8) as f64);
            let miss = |span: usize| {
                if local.knots[span].loose {
                    f64::MIN
                } else {
                    violation(local, span)
                }
            };
            let misses: Vec<f64> = (0..stretch.count).map(miss).collect();
            for span in hopeless(local, &misses, markup) {
                if if_hopeless == IfHopeless::GiveUp {
                    return false;
                }
                local.knots[span].loose = true;
            }
            for (i, (knot, miss)) in local.knots.iter().zip(misses).enumerate() {
                let span = (window.first + i) % spans;
                // A span that has only just come inside takes one more stage, which moves it away from its wall.
                let is_close = failing[span] && miss * markup * knot.pull.price > -1.0;
                failing[span] = miss > knot.noise;
                if failing[span] || is_close {
                    active.push(span);
                }
            }
            chain.adopt(&window);
        }
    }
    // Loosening a span gives its neighbours a sign to keep, so every span is looked at again.
    let left: Vec<usize> = (0..spans).filter(|span| fails(chain, *span)).collect();
    if if_hopeless == IfHopeless::Loosen {
        left.iter().for_each(|span| chain.knots[*span].loose = true);
    }
    left.is_empty()
}

/// Anchors a chain and solves it, unless that fails or only shifts the trouble into a span that is loose.
pub(super) fn try_solve(chain: &mut Chain, newton: &mut Newton) -> bool {
    anchor(chain);
    solve(chain, newton, IfHopeless::GiveUp)
        && (0..chain.spans())
            .all(|span| !chain.knots[span].loose || strain(chain, span) <= LOOSE_STRAIN)
}

/// Makes a change within `extents`, and keeps it in each of their windows that can then be solved.
pub(super) fn attempt(
    chain: &mut Chain,
    extents: Vec<Stretch>,
    newton: &mut Newton,
    change: impl FnOnce(&mut Chain),
) {
    let before: Vec<_> = chain
        .merged(extents)
        .into_iter()
        .map(|stretch| (stretch, chain.window(stretch)))
        .collect();
    change(chain);
    for (stretch, before) in before {
        let mut window = chain.window(stretch);
        let is_solved = try_solve(&mut window.chain, newton);
        chain.adopt(if is_solved { &window } else { &before });
    }
}

/// Sorts items by a figure that does not depend on the way that the points run, and groups the ties. Changes that are
/// made a group at a time treat mirror images alike.
pub(super) fn in_groups<T>(mut items: Vec<(f64, T)>) -> Vec<Vec<T>> {
    items.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut groups, mut first) = (Vec::<Vec<T>>::new(), f64::NAN);
    for (figure, item) in items {
        match groups
            .last_mut()
            .filter(|_| (figure - first).abs() <= TIE * first.abs())
        {
            Some(group) => group.push(item),
            None => {
                groups.push(vec![item]);
                first = figure;
            }
        }
    }
    groups
}
