//! A bound on the distance of a Bézier curve from the middle curve. It holds for every point, not only for probes.
//!
//! The curve is cut where it crosses the normal at each joint of the arcs. Beside one arc, a point's power with respect
//! to the arc's circle is a rational function of the parameter, and so lies between its Bernstein coefficients (Farin,
//! *Curves and Surfaces for CAGD*: the convex hull property). Halving brings those coefficients to the function.

use super::middle::{Middle, Round};
use crate::Point;
use crate::numeric::bernstein::binomials;
use crate::numeric::roots;

/// The bound is at most this many times a distance that the curve reaches, unless [`MAX_DEPTH`] stops it.
const TIGHT: f64 = 1.01;

/// Each halving cuts the bound's excess fourfold.
const MAX_DEPTH: u32 = 6;

/// A Bézier curve of degree up to 5. Each control point is multiplied by its weight, which is its third coordinate.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bezier {
    points: [Point<3>; 6],
    degree: usize,
}

impl Bezier {
    /// From points and their positive weights.
    pub fn new(weighted: impl IntoIterator<Item = (Point<2>, f64)>) -> Self {
        let mut points = [Point::ZERO; 6];
        let slots = points.iter_mut().zip(weighted);
        let count = slots
            .map(|(slot, (Point([x, y]), weight))| *slot = Point([x, y, 1.0]) * weight)
            .count();
        Self {
            points,
            degree: count - 1,
        }
    }

    fn control(&self, i: usize) -> Point<2> {
        self.points[i].resized() / self.points[i][2]
    }

    /// De Casteljau's scheme.
    fn split(&self, u: f64) -> [Self; 2] {
        let (mut left, mut right) = (*self, *self);
        for level in 1..=self.degree {
            for i in 0..=self.degree - level {
                right.points[i] = right.points[i] + (right.points[i + 1] - right.points[i]) * u;
            }
            left.points[level] = right.points[0];
        }
        [left, right]
    }

    /// Whether every leg of its polygon goes forward along its chord, so that it cannot loop or turn back.
    fn runs_forward(&self, rounding: f64) -> bool {
        let chord = self.control(self.degree) - self.control(0);
        let noise = rounding * chord.length();
        (0..self.degree).all(|i| (self.control(i + 1) - self.control(i)).dot(chord) >= -noise)
    }

    /// Where it crosses the line through `point` square to `tangent`, if it ends beyond that line.
    fn crossing(&self, point: Point<2>, tangent: Point<2>) -> Option<f64> {
        let ahead = self
            .points
            .map(|weighted| (weighted.resized() - point * weighted[2]).dot(tangent));
        let (degree, first, last) = (self.degree, ahead[0], ahead[self.degree]);
        let at = |u: f64| {
            let mut row = ahead;
            for level in 1..degree {
                (0..=degree - level).for_each(|i| row[i] += (row[i + 1] - row[i]) * u);
            }
            (
                row[0] + (row[1] - row[0]) * u,
                (row[1] - row[0]) * degree as f64,
            )
        };
        let root =
            || roots::bracketed(at, (0.0, first), (1.0, last), f64::EPSILON * (last - first));
        (last > 0.0).then(|| if first < 0.0 { root() } else { 0.0 })
    }
}

/// What is known of the greatest distance so far.
struct Gap {
    /// The zero of the curves' coordinates.
    origin: Point<2>,
    rounding: f64,
    reached: f64,
    bound: f64,
}

impl Gap {
    /// Takes in a curve that lies beside an arc. What it sticks out past the arc's ends is added to its distance.
    fn add(&mut self, curve: &Bezier, arc: &Round, depth: u32) {
        let (start, end, degree) = (
            arc.from.point - self.origin,
            arc.to - self.origin,
            curve.degree,
        );
        let (curvature, arriving, mut beyond) =
            (arc.sweep / arc.length, arc.heading(arc.to), 0.0_f64);
        let mut terms = [(Point::ZERO, 0.0); 6];
        for (i, binomial) in binomials(degree).iter().enumerate() {
            let (point, weight) = (curve.control(i), curve.points[i][2] * binomial);
            beyond = beyond
                .max((start - point).dot(arc.tangent))
                .max((point - end).dot(arriving));
            terms[i] = ((point - start) * weight, weight);
        }
        let (mut sums, terms) = ([[0.0; 2]; 11], &terms[..=degree]);
        for (i, (a, a_weight)) in terms.iter().enumerate() {
            let across = 2.0 * arc.tangent.cross(*a);
            for ([power, weight], (b, b_weight)) in sums[i..].iter_mut().zip(terms) {
                *power += curvature * a.dot(*b) - across * b_weight;
                *weight += a_weight * b_weight;
            }
        }
        let power = |k: usize| sums[k][0] / sums[k][1];
        let (low, high) = (0..=2 * degree)
            .map(power)
            .fold((0.0, 0.0), |(low, high), p| (p.min(low), p.max(high)));
        self.reached = self
            .reached
            .max(arc.gap(power(0)))
            .max(arc.gap(power(2 * degree)));
        let bound = arc.gap(low).max(arc.gap(high)) + 2.0 * beyond;
        if depth == MAX_DEPTH || bound <= (TIGHT * self.reached + self.rounding).max(self.bound) {
            self.bound = self.bound.max(bound);
        } else {
            curve
                .split(0.5)
                .iter()
                .for_each(|half| self.add(half, arc, depth + 1));
        }
    }
}

/// A bound on the distance from some spans of curves that lie end to end, with `origin` as their zero.
///
/// The curves must pass the arcs in order. It is infinite if one of them is not finite, loops or turns back.
pub(super) fn distance(
    spans: &[Middle],
    origin: Point<2>,
    curves: impl IntoIterator<Item = Bezier>,
) -> f64 {
    let rounding = spans[0].rounding;
    let mut gap = Gap {
        origin,
        rounding,
        reached: 0.0,
        bound: 0.0,
    };
    // The curves may start anywhere on the first span.
    let away = spans[0]
        .arcs()
        .flat_map(Round::quarters)
        .map(|arc| arc.distance(origin));
    let first = away
        .enumerate()
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(0, |nearest| nearest.0);
    let mut arcs = spans
        .iter()
        .flat_map(Middle::arcs)
        .flat_map(Round::quarters)
        .skip(first)
        .peekable();
    let mut arc = arcs.next().unwrap_or(spans[0].first);
    for mut curve in curves {
        if !(curve
            .points
            .iter()
            .all(|point| point.0.iter().all(|x| x.is_finite()))
            && curve.runs_forward(rounding))
        {
            return f64::INFINITY;
        }
        while let Some(next) = arcs.peek().copied()
            && let Some(u) = curve.crossing(next.from.point - origin, next.tangent)
        {
            let [beside, rest] = curve.split(u);
            gap.add(&beside, &arc, 0);
            (curve, arc) = (rest, next);
            arcs.next();
        }
        gap.add(&curve, &arc, 0);
    }
    gap.bound
}
