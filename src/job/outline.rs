//! A curve itself, in the pieces that a drawing can hold.

use smallvec::smallvec;

use super::scale::Scale;
use crate::Point;
use crate::curve::{AnyCurve, CurveError, Span, arc_spans};
use crate::document::{Definition, Entry, Segment};
use crate::interpolate::contour::Piece;

/// An arc whose middle is within this share of its chord from a circle's is circular, but for rounding.
const CIRCULAR: f64 = 1e-11;
/// An ellipse's axes lose their digits if it is thinner than this, or if its arc spans fewer radians.
const THINNEST: f64 = 1e-3;

#[derive(Clone, Debug)]
pub(crate) struct Outline {
    pub start: Point<3>,
    /// A closed curve's last one ends at `start`.
    pub segments: Vec<Segment>,
    /// The same curve as the B-spline that it was given as, for a format that can hold that.
    pub spline: Option<BSpline>,
    pub bounds: [Point<3>; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct BSpline {
    pub degree: usize,
    pub knots: Vec<f64>,
    pub points: Vec<Point<3>>,
    /// Empty if it is polynomial.
    pub weights: Vec<f64>,
}

impl Outline {
    /// Each segment, with the point that it starts at.
    pub fn legs(&self) -> impl Iterator<Item = (Point<3>, &Segment)> {
        let ends = self.segments.iter().map(Segment::end);
        std::iter::once(self.start).chain(ends).zip(&self.segments)
    }

    pub fn scale(&mut self, scale: &Scale) {
        scale.points(self.bounds.iter_mut().chain([&mut self.start]));
        scale.points(self.segments.iter_mut().flat_map(Segment::points_mut));
        scale.points(self.spline.iter_mut().flat_map(|spline| &mut spline.points));
    }

    /// The curve that it draws, which is in the plane if every z is 0.
    pub fn to_curve(&self) -> Result<AnyCurve, CurveError> {
        let path = Definition::Path {
            start: self.start,
            segments: self.segments.clone(),
            closed: false,
        };
        let mut entry = Entry::new("", path);
        entry.spatial = self.bounds.iter().any(|corner| corner[2] != 0.0);
        entry.build()
    }

    /// The highest degree of its segments.
    pub fn degree(&self) -> usize {
        self.segments.iter().map(Segment::degree).max().unwrap_or(1)
    }

    /// The curve as one clamped B-spline, exactly: its spans are raised to one degree, and each joint is a knot of
    /// that multiplicity.
    pub fn to_spline(&self) -> BSpline {
        let degree = self.degree();
        let (mut points, mut weights) = (vec![self.start], vec![1.0]);
        let mut knots = vec![0.0; degree + 1];
        let spans = self
            .legs()
            .flat_map(|(from, segment)| spans_of(from, segment));
        for (index, span) in spans.enumerate() {
            let span = raised(span, degree);
            points.extend(&span.points[1..]);
            weights.extend(&span.weights[1..]);
            knots.extend(std::iter::repeat_n((index + 1) as f64, degree));
        }
        knots.extend(knots.last().copied());
        if weights.iter().all(|weight| *weight == 1.0) {
            weights.clear();
        }
        BSpline {
            degree,
            knots,
            points,
            weights,
        }
    }
}

/// The same span in a higher degree, with a weight for each point and weights of 1 at its ends.
///
/// Multiplying weight i by ρⁱ only changes the parameter. Raising the degree mixes neighbouring weighted points
/// (Farin, *Curves and Surfaces for CAGD*, the chapter on rational Bézier curves).
fn raised(span: Span<3>, degree: usize) -> Span<3> {
    let own = span.degree();
    let ratio = span.weight(0) / span.weight(own);
    let weight = |i: usize| span.weight(i) / span.weight(0) * ratio.powf(i as f64 / own as f64);
    let mut weights: Vec<f64> = (0..own).map(weight).chain([1.0]).collect();
    let mut points = span.points;
    for count in own + 1..=degree {
        points.push(points[count - 1]);
        weights.push(1.0);
        for i in (1..count).rev() {
            let share = i as f64 / count as f64;
            weights[i] += share * (weights[i - 1] - weights[i]);
            points[i] = points[i].lerp(points[i - 1], share * weights[i - 1] / weights[i]);
        }
    }
    Span { points, weights }
}

/// The Bézier spans of a segment of a curve that is known to be sound.
pub(crate) fn spans_of(from: Point<3>, segment: &Segment) -> Vec<Span<3>> {
    match segment {
        Segment::Line { to } => vec![Span {
            points: smallvec![from, *to],
            weights: Vec::new(),
        }],
        Segment::Bezier {
            controls,
            to,
            weights,
        } => vec![Span {
            points: [&[from][..], controls, &[*to]].concat().into(),
            weights: weights.clone().unwrap_or_default(),
        }],
        Segment::Arc { via, to, sweep } => arc_spans([from, *via, *to], *sweep).unwrap_or_default(),
    }
}

/// A line or an arc as seen from above. There is none for a Bézier piece, or for an ellipse that is too thin.
pub(crate) fn plane_piece(from: Point<3>, segment: &Segment) -> Option<Piece> {
    let (via, to, sweep) = match *segment {
        Segment::Line { to } => return Some(Piece::Line { to: to.resized() }),
        Segment::Arc { via, to, sweep } => (via.resized::<2>(), to.resized::<2>(), sweep),
        Segment::Bezier { .. } => return None,
    };
    let from = from.resized::<2>();
    let (rise, reach) = (via - from.lerp(to, 0.5), (to - from) / 2.0);
    let sweep = sweep.copysign(rise.cross(reach));
    let of_circle = reach.left() * -(sweep / 4.0).tan();
    let allowed =
        CIRCULAR * (reach.length() + rise.length()) + 8.0 * f64::EPSILON * via.magnitude();
    if rise.distance(of_circle) <= allowed && from != to {
        return Some(Piece::Arc { via, to, sweep });
    }
    // Conjugate radii span the same area as the axes, and have the same sum of squares.
    let (u, v) = (
        rise / (2.0 * (sweep / 4.0).sin().powi(2)),
        reach / (sweep / 2.0).sin(),
    );
    let sound = sweep.abs() > THINNEST && u.cross(v).abs() > THINNEST * (u.dot(u) + v.dot(v));
    sound.then_some(Piece::Ellipse { via, to, sweep })
}
