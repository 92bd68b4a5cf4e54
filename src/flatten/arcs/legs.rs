//! The spans of a section, and which of them are lines or circular arcs.

use super::course::Course;
use super::geometry::{Pose, turn};
use crate::Point;
use crate::curve::Span;

/// A span is a line if its control points are within this share of the tolerance of its chord...
const FLAT: f64 = 0.05;

/// ...and within this share of the chord's length. Coordinates of five digits leave that much.
const STRAIGHT: f64 = 1e-4;

/// A conic is a circular arc if its legs and weight are right to this share.
const ROUND: f64 = 1e-8;

/// A span, or the part of it that lies in a section. It takes in the specks beside it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Leg {
    pub span: usize,
    /// The curve's parameter at both ends.
    pub t: [f64; 2],
    pub ends: [Pose; 2],
    /// The curvature of a line or a circular arc.
    pub curvature: Option<f64>,
    /// Exact on a line or a circular arc, and otherwise that of the control polygon.
    pub length: f64,
    /// The angle, without its sign, by which the curve turns at each end. It is 0 at a corner.
    pub kinks: [f64; 2],
}

impl Leg {
    pub fn is_line(&self) -> bool {
        self.curvature == Some(0.0)
    }

    pub fn sweep(&self) -> f64 {
        self.curvature.unwrap_or(0.0) * self.length
    }
}

/// Replaces `legs` by those over `range`.
pub(super) fn find(course: Course, range: [f64; 2], tolerance: f64, legs: &mut Vec<Leg>) {
    let (shape, [mut start, end]) = (course.shape, range);
    let last = course.past_specks(end, start);
    legs.clear();
    for (index, part) in shape.spans_within([start, last]) {
        let (span, own) = (
            &shape.spans()[index],
            part.map(|u| shape.parameter(index, u)),
        );
        let is_last = shape.breaks()[index + 1] >= last;
        if course.is_speck(span) && !is_last {
            continue;
        }
        let t = [start, if is_last { end } else { own[1] }];
        let from = legs
            .last()
            .map_or_else(|| shape.local(start), |leg| leg.ends[1].point);
        let to = if is_last || shape.is_formula() {
            shape.local(t[1])
        } else {
            span.ends()[1]
        };
        let curvature = curvature(span, tolerance).filter(|_| part == [0.0, 1.0] && from != to);
        let tangents = match curvature {
            Some(0.0) => [(to - from).unit(); 2],
            _ => [0, 1].map(|i| Course::direction(span, part[i], i == 0)),
        };
        let length = match curvature {
            Some(0.0) => from.distance(to),
            Some(curvature) => turn(tangents[0], tangents[1]) / curvature,
            None => span.polygon_length() * (part[1] - part[0]),
        };
        let mut kinks = [0.0; 2];
        if let Some(before) = legs.last_mut() {
            kinks[0] = turn(before.ends[1].tangent, tangents[0]).abs();
            before.kinks[1] = kinks[0];
        }
        legs.push(Leg {
            span: index,
            t,
            ends: [Pose::new(from, tangents[0]), Pose::new(to, tangents[1])],
            curvature,
            length,
            kinks,
        });
        start = t[1];
    }
}

/// The curvature of a span that is a line or a circular arc. The latter has equal legs, and in standard form its
/// middle weight is the cosine of the angle between a leg and the chord (Piegl and Tiller, *The NURBS Book*, 7.5).
fn curvature(span: &Span<2>, tolerance: f64) -> Option<f64> {
    if span.degree() == 1 {
        return Some(0.0);
    }
    let [from, to] = span.ends();
    let (chord, length) = (to - from, from.distance(to));
    if let ([_, control, _], [a, b, c]) = (&span.points[..], &span.weights[..]) {
        let (first, second) = (*control - from, to - *control);
        let [cosine, sine] =
            [first.dot(chord), first.cross(chord)].map(|x| x / (length * first.length()));
        if (first.length() - second.length()).abs() <= ROUND * length
            && (b / (a * c).sqrt() - cosine).abs() <= ROUND
            && sine.abs() > STRAIGHT
        {
            return Some(2.0 * sine / length);
        }
    }
    let width = (FLAT * tolerance).min(STRAIGHT * length);
    let near = |point: &Point<2>| {
        (*point - from).cross(chord).abs() <= width * length
            && point.distance_to_segment(from, to) <= width
    };
    span.points.iter().all(near).then_some(0.0)
}
