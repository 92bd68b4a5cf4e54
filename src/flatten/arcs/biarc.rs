//! Greedy biarcs with their nodes on the curve: the repair of last resort.

use super::chain::{Chain, Piece};
use super::geometry::{Pose, point_on_arc, turn};
use crate::flatten::FlattenError;

/// Halvings that find the longest biarc, once one fits: to within 2% of its length.
const REFINEMENTS: usize = 6;

/// Halvings after which nothing fits: a step is then lost in the rounding of the parameter.
const HALVINGS: usize = 52;

/// How often pieces are taken back to get past one place.
const RETREATS: usize = 3;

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
    let (mut stuck_at, mut retreats) = (f64::MIN, 0);
    while chain.t() < end {
        chain.check()?;
        let start = chain.t();
        let node = |t: f64| if t < end { course.pose(t, start) } else { to };
        let reach = Reach { step, last, end };
        let mut reached = reach.longest(chain, |chain, t| add(chain, from, node(t), t));
        if reached.is_none() {
            if start > stuck_at {
                (stuck_at, retreats) = (start, 0);
            }
            // A pose at the tube's wall that points out of it leads nowhere.
            if retreats < RETREATS
                && let Some(earlier) = (0..=retreats).filter_map(|_| chain.retreat()).last()
            {
                (from, retreats, step) = (earlier, retreats + 1, 2.0 * (stuck_at - chain.t()));
                continue;
            }
            // No smooth way leads on, so the curve has a cusp here.
            let line = |chain: &mut Chain, t| {
                chain.add(&[Piece {
                    to: node(t).point,
                    sweep: 0.0,
                    t,
                }])
            };
            reached = reach.longest(chain, line);
        }
        let t = reached.ok_or_else(|| chain.too_fine())?;
        (from, step) = (node(t), t - start);
    }
    Ok(())
}

/// How far a step may go.
#[derive(Clone, Copy)]
struct Reach {
    /// A guess, in the curve's parameter.
    step: f64,
    /// From here to `end` there are only specks.
    last: f64,
    end: f64,
}

impl Reach {
    /// Leaves in the chain what `add` gives for the furthest parameter at which it succeeds, and returns that.
    fn longest(self, chain: &mut Chain, add: impl Fn(&mut Chain, f64) -> bool) -> Option<f64> {
        let (Self { step, last, end }, start, before) = (self, chain.t(), chain.len());
        let capped = |t: f64| if t < last { t } else { end };
        let mut fits = |t: f64| {
            chain.truncate(before);
            add(chain, t)
        };
        let (mut good, mut bad) = (start, capped(start + step));
        while fits(bad) {
            if bad == end {
                return Some(end);
            }
            (good, bad) = (bad, capped(start + 2.0 * (bad - start)));
        }
        let mut refinements = 0;
        for _ in 0..HALVINGS {
            let middle = good.midpoint(bad.min(last));
            *(if fits(middle) { &mut good } else { &mut bad }) = middle;
            refinements += usize::from(good > start);
            if refinements == REFINEMENTS {
                break;
            }
        }
        // Stopping just short of the end would leave a stub.
        let halfway = start.midpoint(last);
        if good > halfway && last - good < 0.25 * (good - start) && fits(halfway) {
            return Some(halfway);
        }
        fits(good).then_some(good)
    }
}
