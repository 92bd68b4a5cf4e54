//! Starting places for Newton's method, from walks of a circle that take the nearest crossing each time.

use super::Partition;
use super::chain::Chain;
use super::crossings::{Way, walk};
use crate::curve::Curve;

/// The most walks in the search for the radius that just reaches the end.
const MAX_WALKS: usize = 40;

/// The limit of work for a sweep: radii times chords.
const MAX_WORK: usize = 1_000_000;

/// The fewest and the most radii in a sweep, whatever the number of chords.
const RADII: [usize; 2] = [32, 4000];

/// The changes of sign between two radii that are polished. With many chords, most are the same root.
const TRIES: usize = 3;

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
        if (full && left < 0.3) || (high - low) * n < 0.02 * low || chain.options.control.is_cancelled() {
            break;
        }
        // Scaling by the chords that fit is quick on a smooth curve, and halving is sure where the walk jumps.
        let scaled = radius * fitting / (n + 0.1);
        radius = if low < scaled && scaled < high && round % 3 != 2 { scaled } else { low.midpoint(high) };
    }
    best
}

/// Sweeps the radius outward from `middle`. At each, it walks from both ends and closes the gap with one chord,
/// for every place of that chord, and polishes the chains where that chord passes from too long to too short.
pub(super) fn sweep<const D: usize>(chain: &mut Chain<D>, middle: f64) -> Option<Partition<D>> {
    let (shape, count) = (chain.shape, chain.count());
    let ([start, end], highest) = (shape.domain(), 1.01 * chain.trace.length() / count as f64);
    let radii = (MAX_WORK / count).clamp(RADII[0], RADII[1]);
    // The first pass moves the meeting ends by a quarter of a chord each time, and the second far less.
    for ratio in [1.0 + 0.25 / count as f64, 1.0 + 0.02 / count as f64] {
        let mut earlier: [Vec<f64>; 2] = Default::default();
        for i in 0..radii / 2 {
            let radius = middle * ratio.powi(if i % 2 == 0 { (i / 2) as i32 } else { -((i / 2) as i32) });
            if chain.options.control.is_cancelled() {
                return None;
            }
            if radius > highest * ratio {
                continue;
            }
            let forward = walk(shape, start, radius, Way::Forward, count - 1);
            let backward = walk(shape, end, radius, Way::Backward, count - 1);
            let residual = |steps: usize| match (forward.get(steps), backward.get(count - 1 - steps)) {
                (Some(a), Some(b)) => shape.local(*a).distance(shape.local(*b)).copysign(b - a) / radius - 1.0,
                _ => f64::NAN,
            };
            let residuals: Vec<f64> = (0..count).map(residual).collect();
            let changes = residuals.iter().zip(&earlier[i % 2]).enumerate().filter(|(_, (a, b))| *a * *b <= 0.0);
            let mut changes: Vec<(f64, usize)> = changes.map(|(steps, (now, _))| (now.abs(), steps)).collect();
            changes.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (_, steps) in changes.into_iter().filter(|(size, _)| *size < 1.0).take(TRIES) {
                chain.place(forward[..=steps].iter().chain(backward[..count - steps].iter().rev()).copied());
                if let Some(partition) = chain.finish() {
                    return Some(partition);
                }
            }
            earlier[i % 2] = residuals;
        }
    }
    None
}
