//! Starting places for Newton's method, from walks of a circle that take the nearest crossing each time.

use super::Partition;
use super::chain::Chain;
use super::crossings::{Way, walk};
use crate::curve::Curve;

/// The most walks in the search for the radius that just reaches the end.
const MAX_WALKS: usize = 40;

/// The changes of sign between two radii that are polished.
const TRIES: usize = 3;

/// Changes of the residual that agree to this share are one root, seen from neighbouring places of the closing chord.
const SAME_ROOT: f64 = 0.02;

/// The walk from the start that has all its chords and ends nearest the end of the curve, and its radius.
pub(super) fn longest_walk<const D: usize>(chain: &Chain<D>) -> Option<(f64, Vec<f64>)> {
    let (shape, trace, count) = (chain.shape, chain.trace, chain.count());
    let n = count as f64;
    let (mut low, mut high, mut best) = (0.0, 1.01 * trace.length() / n, None);
    let mut radius = trace.length() / (n + 0.1);
    for round in 0..MAX_WALKS {
        let t = walk(shape, shape.domain()[0], radius, Way::Forward, count);
        let left = (trace.length() - trace.length_at(t[t.len() - 1])) / radius;
        let full = t.len() > count;
        let fitting = (t.len() - 1) as f64 + if full { left } else { left.min(1.0) };
        if full {
            (low, best) = (radius, Some((radius, t)));
        } else {
            high = radius;
        }
        if (full && left < 0.3)
            || (high - low) * n < 0.02 * low
            || chain.options.control.is_cancelled()
        {
            break;
        }
        // Scaling by the chords that fit is quick on a smooth curve, and halving is sure where the walk jumps.
        let scaled = radius * fitting / (n + 0.1);
        radius = if low < scaled && scaled < high && round % 3 != 2 {
            scaled
        } else {
            low.midpoint(high)
        };
    }
    best
}

/// Tries `radii` radii round `middle`, spaced so that the meeting ends move by `pace` chords from each to the next.
/// At each it walks from both ends and closes the gap with one chord, for every place of that chord,
/// and polishes the chains where that chord passes from too long to too short.
pub(super) fn sweep<const D: usize>(
    chain: &mut Chain<D>,
    middle: f64,
    radii: usize,
    pace: f64,
) -> Option<Partition<D>> {
    let (shape, count) = (chain.shape, chain.count());
    let ([start, end], highest) = (shape.domain(), 1.01 * chain.trace.length() / count as f64);
    let ratio = 1.0 + pace / count as f64;
    // The residuals at the last radius on the way up, and on the way down.
    let mut earlier: [Vec<f64>; 2] = Default::default();
    for i in 0..radii {
        let radius = middle
            * ratio.powi(if i % 2 == 0 {
                (i / 2) as i32
            } else {
                -((i / 2) as i32)
            });
        if chain.options.control.is_cancelled() {
            return None;
        }
        if radius > highest * ratio {
            continue;
        }
        let forward = walk(shape, start, radius, Way::Forward, count - 1);
        let backward = walk(shape, end, radius, Way::Backward, count - 1);
        let residual = |steps: usize| match (forward.get(steps), backward.get(count - 1 - steps)) {
            (Some(a), Some(b)) => {
                shape.local(*a).distance(shape.local(*b)).copysign(b - a) / radius - 1.0
            }
            _ => f64::NAN,
        };
        let residuals: Vec<f64> = (0..count).map(residual).collect();
        let changes = residuals
            .iter()
            .zip(&earlier[i % 2])
            .enumerate()
            .filter(|(_, (a, b))| *a * *b <= 0.0);
        // A small change is likelier a root than a jump.
        let mut changes: Vec<(f64, usize)> = changes
            .map(|(steps, (now, before))| ((now - before).abs(), steps))
            .collect();
        changes.sort_by(|a, b| a.0.total_cmp(&b.0));
        changes.dedup_by(|a, b| a.0 - b.0 < SAME_ROOT * b.0);
        for (_, steps) in changes
            .into_iter()
            .filter(|(_, steps)| residuals[*steps].abs() < 1.0)
            .take(TRIES)
        {
            chain.place(
                forward[..=steps]
                    .iter()
                    .chain(backward[..count - steps].iter().rev())
                    .copied(),
            );
            if let Some(partition) = chain.finish() {
                return Some(partition);
            }
        }
        earlier[i % 2] = residuals;
    }
    None
}
