//! Measuring a result afresh: whether it meets its goal, how far it moved, and whether it is absurd.

use super::chain::own;
use super::problem::{PROMISED, Problem, ROUNDINGS, State, samples};
use super::{Goal, TuneWarning};
use crate::Point;
use crate::curve::{Curve, Shape, Trace};

/// A move is large if it is above this share of the curve's size.
const LARGE_OF_SIZE: f64 = 0.1;

/// It is also large if it is this many times the need. A length L can gain d by a move of d at its ends, or by a bow of
/// under √(d·L) if it is straight, so the need is their sum.
const LARGE_OF_NEED: f64 = 3.0;

/// The steps of the polyline in which crossings are counted, and the most that are compared each with each.
const CROSSING_STEPS: [usize; 2] = [512, 8192];

impl<const D: usize> Problem<'_, D> {
    /// Whether the goal is met, by measurements that share nothing with the iteration but the curve.
    pub fn is_met(&self, state: &State<D>) -> bool {
        let (shape, target) = (&state.shape, self.goal.target());
        let range = shape.domain();
        let rounding = ROUNDINGS * shape.coordinate_epsilon();
        let fits = match self.goal {
            Goal::Length(_) => {
                // Cut in two, the curve is measured at other points.
                let cut = range[0] + 0.37 * (range[1] - range[0]);
                let length = |from, to| shape.part(from, to).map_or(0.0, |part| part.length());
                let total = length(range[0], cut) + length(cut, range[1]);
                (total - target).abs() <= PROMISED * target + rounding * shape.spans().len() as f64
            }
            Goal::Chords { .. } => state.stretches.iter().all(|stretch| {
                let jet = |t: f64| shape.point_and_derivative(own(range, t));
                let mut from = jet(stretch.t[0])[0];
                stretch.t.windows(2).enumerate().all(|(link, t)| {
                    let is_gap = self.gap > 0.0 && link % 2 == 1;
                    let [to, velocity] = jet(t[1]);
                    let length = std::mem::replace(&mut from, to).distance(to);
                    let error = length - if is_gap { self.gap } else { target };
                    let grain = ROUNDINGS * f64::EPSILON * t[1].abs() * velocity.magnitude();
                    let allowed = PROMISED * target + rounding + grain.min(1e-9 * shape.size());
                    t[0] < t[1] && error.abs() <= allowed
                })
            }),
        };
        fits && (shape.is_closed() || !self.original.is_closed())
    }

    /// What is odd about a curve that moved by `moved`, where its stretches had to change by `change` in all.
    pub fn oddities(&self, shape: &Shape<D>, moved: f64, change: f64) -> Vec<TuneWarning> {
        let [low, high] = self.original.bounds();
        let need = change + (change * self.original.length()).sqrt();
        let most = (LARGE_OF_SIZE * low.distance(high)).min(LARGE_OF_NEED * need);
        let mut warnings = Vec::new();
        if moved > most + PROMISED * shape.size() {
            warnings.push(TuneWarning::LargeMove { moved });
        }
        if D == 2 && moved > 0.0 && crossings(shape) > crossings(&self.original) {
            warnings.push(TuneWarning::Crosses);
        }
        warnings
    }
}

/// The greatest distance from about `steps` points of `from` to `to`, each of which slides along `to` from its own
/// parameter for as long as that brings it nearer, up to `slides` times.
pub(super) fn distance<const D: usize>(
    from: &Shape<D>,
    to: &Shape<D>,
    steps: usize,
    slides: usize,
) -> f64 {
    let [low, high] = to.domain();
    samples(from, steps).into_iter().fold(0.0, |most, mut t| {
        let (point, mut least) = (from.point(t), f64::INFINITY);
        for _ in 0..=slides {
            let [local, velocity] = to.point_and_derivative(t);
            let offset = point - to.to_world(local);
            let is_nearer = offset.length() < least;
            least = least.min(offset.length());
            if !is_nearer || least <= most {
                break;
            }
            t += offset.dot(velocity) / (velocity.dot(velocity) + f64::MIN_POSITIVE);
            t = if to.is_closed() && t.is_finite() {
                low + (t - low).rem_euclid(high - low)
            } else {
                t.clamp(low, high)
            };
        }
        least.max(most)
    })
}

/// How often a plane curve crosses itself.
fn crossings<const D: usize>(shape: &Shape<D>) -> usize {
    let all = Trace::rough(shape, CROSSING_STEPS[0]).points;
    let stride = all.len().div_ceil(CROSSING_STEPS[1]);
    let points: Vec<Point<D>> = all.into_iter().step_by(stride).collect();
    // Steps along one line are on either side of each other by rounding alone.
    let noise = 1e-13 * shape.size().powi(2);
    let parts = |a: &[Point<D>], b: &[Point<D>]| {
        let [first, second] = [b[0], b[1]].map(|end| (a[1] - a[0]).cross(end - a[0]));
        (first > noise) != (second > noise)
    };
    let steps: Vec<&[Point<D>]> = points.windows(2).collect();
    let later = |(i, a): (usize, &&[Point<D>])| {
        let end = steps.len() - usize::from(i == 0 && shape.is_closed());
        let others = steps[..end].iter().skip(i + 2);
        others.filter(|b| parts(a, b) && parts(b, a)).count()
    };
    steps.iter().enumerate().map(later).sum()
}
