//! What a builder needs to know at each point of a polyline: the curve's direction and bend, and the turn there.

use crate::Point;
use crate::curve::{AnyCurve, Curve, Shape, with_shape};

/// Ends nearer than this share of the polyline's size are one point, set apart by rounding.
const SEAM: f64 = 1e-9;
/// A point within this share of a span from its end is at the joint, as far as a solver can tell.
const AT_JOINT: f64 = 1e-9;
/// A speed under this share of the span's mean is the rounding of a standstill.
const STANDSTILL: f64 = 1e-12;
/// At a standstill the direction is taken this share of a span away, where it is clear of rounding.
const NUDGE: f64 = 1e-7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Detail {
    /// The curve's unit tangent as it leaves the point, or as it arrives at the end of an open curve.
    pub tangent: Point<3>,
    /// On the same side as the tangent. It has no sign in space, and no value at a cusp.
    pub curvature: Option<f64>,
    /// The angle from the chord before to the chord after, in radians: to the left in the plane, and with no sign in
    /// space. The ends of an open polyline have none.
    pub turn: Option<f64>,
}

/// The detail at each point of a polyline on `curve`, whose parameters are `t`.
pub(super) fn along(curve: &AnyCurve, t: &[f64], points: &[Point<3>]) -> Vec<Detail> {
    with_shape!(curve, shape => details(shape, t, points))
}

/// Whether a polyline on a closed curve goes all the way round it.
pub(crate) fn comes_round(points: &[Point<3>]) -> bool {
    let [first, _, .., last] = points else {
        return false;
    };
    let size = points
        .iter()
        .map(|point| point.distance(*first))
        .fold(0.0, f64::max);
    first.distance(*last) <= SEAM * size
}

fn details<const D: usize>(shape: &Shape<D>, t: &[f64], points: &[Point<3>]) -> Vec<Detail> {
    let ring = shape.is_closed() && comes_round(points);
    let detail = |(i, &t): (usize, &f64)| {
        let before = i.checked_sub(1).or_else(|| ring.then(|| points.len() - 2));
        let after = points.get(i + 1).or_else(|| ring.then(|| &points[1]));
        let chords = before
            .zip(after)
            .map(|(before, after)| [points[i] - points[before], *after - points[i]]);
        let (tangent, curvature) = bend(shape, t);
        Detail {
            tangent: tangent.resized(),
            curvature,
            turn: chords.and_then(turn::<D>),
        }
    };
    t.iter().enumerate().map(detail).collect()
}

/// The angle from one direction to the next, which has a sign only in the plane.
pub(crate) fn turn<const D: usize>(chords: [Point<3>; 2]) -> Option<f64> {
    let [a, b] = chords.map(Point::unit);
    let sine = if D == 2 { a.cross(b) } else { a.area(b) };
    (a != Point::ZERO && b != Point::ZERO).then(|| sine.atan2(a.dot(b)))
}

fn bend<const D: usize>(shape: &Shape<D>, mut t: f64) -> (Point<D>, Option<f64>) {
    let [start, end] = shape.domain();
    let range_at = |t| [0, 1].map(|side| shape.breaks()[shape.span_at(t) + side]);
    let [low, high] = range_at(t);
    if high - t <= AT_JOINT * (high - low) {
        t = if high >= end && shape.is_closed() {
            start
        } else {
            high
        };
    }
    let [low, high] = range_at(t);
    let (velocity, span) = (shape.derivative(t), &shape.spans()[shape.span_at(t)]);
    if velocity.length() * (high - low) > STANDSTILL * span.polygon_length() {
        return (
            velocity.unit(),
            Some(shape.curvature(t)).filter(|curvature| curvature.is_finite()),
        );
    }
    let step = NUDGE * (high - low);
    let [from, to] = span.ends();
    let straight = span.hull_distance(from, to) <= shape.local_rounding();
    (
        shape
            .derivative(if t + step < high { t + step } else { t - step })
            .unit(),
        straight.then_some(0.0),
    )
}
