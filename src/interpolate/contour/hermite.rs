//! Polynomial pieces that match a node's point, tangent and curvature at each end.
//!
//! The parameter is close to arc length: at a node the first derivative is the unit tangent and the second is the
//! curvature times the normal, from both sides. Pieces therefore join with C² continuity. A quintic has just the six
//! coefficients for that, and so has a cubic spline with two simple knots between the nodes.

use super::gap::{self, Bezier};
use super::middle::Middle;
use super::wiggle::turning_values;
use crate::Point;
use crate::curve::Span;
use crate::interpolate::Node;
use crate::numeric::bernstein::binomials;

#[derive(Clone, Copy, Debug)]
pub(super) struct Hermite {
    pub ends: [Node; 2],
    pub length: f64,
    /// The two knots of a cubic, as shares of the length. A quintic has none.
    pub knots: Option<[f64; 2]>,
}

/// The blossom at a node's own parameter and two others, `a` and `b` from it, as an offset from the node.
/// Any other arguments are the node's too. It is the control point that belongs to those knots.
pub(super) fn blossom(node: &Node, degree: usize, a: f64, b: f64) -> Point<2> {
    let (tangent, degree) = (node.tangent(), degree as f64);
    tangent * ((a + b) / degree)
        + tangent.left() * (node.curvature * a * b / (degree * (degree - 1.0)))
}

impl Hermite {
    /// The Bézier pieces, with `origin` as their zero.
    pub fn spans(&self, origin: Point<2>) -> Vec<Span<2>> {
        let ([from, to], h) = (&self.ends, self.length);
        let (start, end) = (from.point - origin, to.point - origin);
        let span = |points: &[Point<2>]| Span {
            points: points.into(),
            weights: Vec::new(),
        };
        let Some([x, y]) = self.knots else {
            let [a, b] = [0.0, h].map(|other| start + blossom(from, 5, h, other));
            let [c, d] = [-h, 0.0].map(|other| end + blossom(to, 5, -h, other));
            return vec![span(&[start, a, b, c, d, end])];
        };
        let [a, b] = [0.0, y * h].map(|other| start + blossom(from, 3, x * h, other));
        let [c, d] = [(x - 1.0) * h, 0.0].map(|other| end + blossom(to, 3, (y - 1.0) * h, other));
        // Böhm's construction of the Bézier points from the B-spline's.
        let (before, inner, after) = (
            a.lerp(b, x / y),
            [b.lerp(c, x), b.lerp(c, y)],
            c.lerp(d, (y - x) / (1.0 - x)),
        );
        let joints = [
            before.lerp(inner[0], x / y),
            inner[1].lerp(after, (y - x) / (1.0 - x)),
        ];
        vec![
            span(&[start, a, before, joints[0]]),
            span(&[joints[0], inner[0], inner[1], joints[1]]),
            span(&[joints[1], after, d, end]),
        ]
    }

    /// A bound on its distance from the middle curve, or infinity if it does not run along it.
    pub fn distance(&self, middles: &[Middle]) -> f64 {
        let origin = self.ends[0].point;
        let bezier = |span: &Span<2>| Bezier::new(span.points.iter().map(|point| (*point, 1.0)));
        gap::distance(middles, origin, self.spans(origin).iter().map(bezier))
    }

    /// Its curvature at its ends, its knots and its extrema.
    pub fn curvatures(&self) -> Vec<f64> {
        let mut found = Vec::new();
        for span in self.spans(self.ends[0].point) {
            let legs = span
                .points
                .windows(2)
                .map(|pair| (pair[1] - pair[0]) * span.degree() as f64);
            turning_values(&legs.collect::<Vec<_>>(), &mut found);
        }
        found.pop();
        found[0] = self.ends[0].curvature;
        found.push(self.ends[1].curvature);
        found
    }
}

/// Whether a polynomial piece is sure to turn only to the side of `sign`: the Bernstein coefficients of the cross
/// product of its first two derivatives all have that sign, or are under `noise`.
pub(super) fn turns_one_way(span: &Span<2>, sign: f64, noise: f64) -> bool {
    let (degree, leg) = (span.degree(), |i: usize| {
        span.points[i + 1] - span.points[i]
    });
    (0..2 * degree - 2).all(|k| {
        let terms = (k.saturating_sub(degree - 2)..=k.min(degree - 1)).map(|i| {
            binomials(degree - 1)[i]
                * binomials(degree - 2)[k - i]
                * leg(i).cross(leg(k - i + 1) - leg(k - i))
        });
        sign * terms.sum::<f64>() >= -noise
    })
}
