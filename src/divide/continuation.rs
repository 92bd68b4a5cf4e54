//! Following the chains of equal chords, with the last point free, until that point reaches the end.
//!
//! Those chains form a one-dimensional path that begins at a chord of zero. It folds where a circle touches
//! the curve, and has a kink where a point passes a corner. Each step predicts along the tangent,
//! holds one point, and corrects the others by Newton's method.

use super::Partition;
use super::chain::{Chain, Patience, largest_difference};

/// A correction longer than this share of the chord may have landed on another path.
const MAX_CORRECTION: f64 = 0.3;

/// On the way, chords need agree only to this share.
const ON_THE_PATH: f64 = 1e-7;

/// A corrector that needs more steps than this started too far away.
const CORRECTIONS: usize = 7;

/// A step that must be shorter than this share of the chord is at a point where paths cross.
const STUCK: f64 = 1e-7;

/// A point whose direction changes by more than this in one step, as a cosine, has passed a corner.
const CORNER: f64 = 0.95;

/// Follows the path from the chain of equal chords that `chain` holds, for at most `steps` steps.
pub(super) fn follow<const D: usize>(chain: &mut Chain<D>, steps: usize) -> Option<Partition<D>> {
    let (count, total) = (chain.count(), chain.trace.length());
    chain.measure();
    let (mut here, mut tangent, mut chord) = (chain.s.clone(), chain.tangent(), chain.chord);
    let mut stride = 0.25 * chord;
    for _ in 0..steps {
        if stride < STUCK * chord || chain.options.control.is_cancelled() {
            return None;
        }
        let lands = here[count] + stride * tangent[count] >= total;
        if lands {
            stride = (total - here[count]) / tangent[count];
        }
        let guess: Vec<f64> = here
            .iter()
            .zip(&tangent)
            .map(|(s, along)| s + stride * along)
            .collect();
        if !guess.is_sorted() {
            stride /= 2.0;
            continue;
        }
        if lands {
            chain.s.clone_from(&guess);
            if let Some(partition) = chain.finish() {
                return Some(partition);
            }
            stride /= 2.0;
            continue;
        }
        let fastest = tangent.iter().position(|along| along.abs() > 0.999)?;
        let mut correct = |chain: &mut Chain<D>, held: usize| {
            chain.s.clone_from(&guess);
            if !chain.solve(held, ON_THE_PATH, CORRECTIONS, Patience::Much) {
                return false;
            }
            let next = chain.tangent();
            let stayed = largest_difference(&chain.s, &guess) <= MAX_CORRECTION * chord;
            let onward = stayed && next[held] * tangent[held] > 0.0;
            if onward {
                tangent = next;
            }
            onward
        };
        // At a kink any other point may turn back, but the one that passes the corner goes on.
        if correct(chain, fastest)
            || sharpest_turn(chain, &here, &guess).is_some_and(|held| correct(chain, held))
        {
            here.clone_from(&chain.s);
            chord = chain.chord;
            stride *= 1.6;
        } else {
            stride /= 2.0;
        }
    }
    None
}

/// The point that passes the sharpest corner between two chains, if any passes one.
fn sharpest_turn<const D: usize>(chain: &Chain<D>, from: &[f64], to: &[f64]) -> Option<usize> {
    let trace = chain.trace;
    let direction = |step: usize| (trace.points[step + 1] - trace.points[step]).unit();
    let (mut step, mut sharpest) = (0, (CORNER, None));
    for k in 1..from.len() {
        step = trace.step_at(from[k], step);
        let cosine = direction(step).dot(direction(trace.step_at(to[k], step)));
        if cosine < sharpest.0 {
            sharpest = (cosine, Some(k));
        }
    }
    sharpest.1
}
