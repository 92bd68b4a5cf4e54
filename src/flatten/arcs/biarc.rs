//! Greedy biarcs with their nodes on the curve: the repair of last resort.

use super::chain::{Chain, Piece};
use super::geometry::{Pose, point_on_arc, turn};
use crate::flatten::FlattenError;

/// Halvings that find the longest biarc, once one fits: to within 2% of its length.
const REFINEMENTS: usize = 6;

/// The sweep of the arc from one pose's point to the other's that holds the joints of all their biarcs. It turns as
/// far as they do (Šír, Feichtinger and Jüttler, "Approximating curves and their offsets using biarcs and Pythagorean
/// hodograph quintics", 2006).
pub(super) fn joint_sweep(from: Pose, to: Pose) -> f64 {
    let chord = to.point - from.point;
    turn(from.tangent, chord) + turn(chord, to.tangent)
}

/// Adds one arc or the biarc of equal chords, if it fits.
pub(super) fn add(chain: &mut Chain, from: Pose, to: Pose, t: f64) -> bool {
    if from.arrival(to.point).is_along(to) {
        return chain.add(&[Piece::leaving(from, to.point, t)]);
    }
    let middle = point_on_arc([from.point, to.point], joint_sweep(from, to), 0.5);
    let joint = from.arrival(middle);
    let beside = chain.gauge.beside(joint, [chain.t(), t]);
    joint.arrival(to.point).is_along(to)
        && chain.add(&[
            Piece::leaving(from, middle, beside),
            Piece::leaving(joint, to.point, t),
        ])
}

/// Goes on from `from` to `to`, which is beside the parameter `end`, by biarcs that are each as long as they can be.
pub(super) fn bridge(
    chain: &mut Chain,
    mut from: Pose,
    to: Pose,
    end: f64,
) -> Result<(), FlattenError> {
    let (course, mut step) = (chain.course, end - chain.t());
    let last = course.past_specks(end, chain.t());
    while chain.t() < end {
        chain.check()?;
        let (start, before) = (chain.t(), chain.len());
        let node = |t: f64| if t < end { course.pose(t, start) } else { to };
        let capped = |t: f64| if t < last { t } else { end };
        let mut fits = |t: f64| {
            chain.truncate(before);
            add(chain, from, node(t), t)
        };
        let (mut good, mut bad) = (start, capped(start + step));
        while good < end && fits(bad) {
            (good, bad) = (bad, capped(start + 2.0 * (bad - start)));
        }
        if good == end {
            return Ok(());
        }
        let mut refinements = 0;
        while refinements < REFINEMENTS {
            let middle = good.midpoint(bad.min(last));
            if middle <= good || middle >= bad {
                break;
            }
            *(if fits(middle) { &mut good } else { &mut bad }) = middle;
            refinements += usize::from(good > start);
        }
        // Stopping just short of the end would leave a speck.
        let halfway = start.midpoint(last);
        if good > halfway && last - good < 0.25 * (good - start) && fits(halfway) {
            good = halfway;
        } else if good == start || !fits(good) {
            return Err(chain.too_fine());
        }
        (from, step) = (node(good), good - start);
    }
    Ok(())
}
