//! A bound on the distance, both ways, between an arc and a part of a curve.
//!
//! Put the arc's middle at the origin, heading along x and bending towards y with the curvature κ. The power
//! f = κ(x² + y²)/2 − y rises with the signed distance 2f/(1 + √(1 + 2κf)) from the circle, and on a Bézier span it is
//! a ratio of polynomials, which lies between the ratios of their Bernstein coefficients. Between the normals at the
//! arc's ends that is the distance from the arc; beyond them the nearer end counts. Halving the span closes the gap
//! between this bound and the distances met at points.
//!
//! The other direction follows. A curve that runs from one end of the arc to the other, and stays near it, crosses
//! each of its normals, and is there as far from the arc as the arc is from it.

use super::geometry::{Pose, point_on_arc};
use crate::Point;
use crate::curve::{Shape, Span};
use crate::numeric::bernstein::binomials;
use crate::numeric::roots;

/// The bound exceeds the true distance by at most this share of the tolerance.
const SLACK: f64 = 0.005;

/// A wider arc is measured in halves, so that its sector stays in front of its centre.
const WIDEST: f64 = 2.5;

/// A span is not halved below this share of itself.
const NARROWEST: f64 = 1e-12;

/// An arc in the frame of its middle.
struct Sector {
    middle: Pose,
    /// −1 mirrors an arc that turns right.
    side: f64,
    curvature: f64,
    /// The end at positive x.
    end: Pose,
}

impl Sector {
    fn new([from, to]: [Point<2>; 2], sweep: f64) -> Self {
        let (reach, (sine, cosine)) = (from.distance(to) / 2.0, (sweep.abs() / 2.0).sin_cos());
        let (along, side) = ((to - from) / (2.0 * reach), sweep.signum());
        let rise = reach * sine / (1.0 + cosine);
        Self {
            middle: Pose::new(from.lerp(to, 0.5) - along.left() * (side * rise), along),
            side,
            curvature: sine / reach,
            end: Pose::new(Point([reach, rise]), Point([cosine, sine])),
        }
    }

    #[inline]
    fn frame(&self, point: Point<2>) -> Point<2> {
        let Point([x, y]) = self.middle.frame(point);
        Point([x, self.side * y])
    }

    /// How far a point lies beyond the normal at the nearer end.
    #[inline]
    fn beyond(&self, Point([x, y]): Point<2>) -> f64 {
        (Point([x.abs(), y]) - self.end.point).dot(self.end.tangent)
    }

    #[inline]
    fn radial(&self, power: f64) -> f64 {
        2.0 * power.abs() / (1.0 + (1.0 + 2.0 * self.curvature * power).max(0.0).sqrt())
    }

    fn distance(&self, point: Point<2>) -> f64 {
        if self.beyond(point) > 0.0 {
            Point([point[0].abs(), point[1]]).distance(self.end.point)
        } else {
            self.radial(0.5 * self.curvature * point.dot(point) - point[1])
        }
    }

    /// No point of the span, which is in this frame, is further from the circle.
    fn radial_bound(&self, span: &Span<2>) -> f64 {
        let (degree, points) = (span.degree(), &span.points);
        let (row, mut low, mut high) = (binomials(degree), 0.0f64, 0.0f64);
        for k in 0..=2 * degree {
            let (mut sum, mut total) = (0.0, 0.0);
            for i in k.saturating_sub(degree)..=k / 2 {
                let (j, twice) = (k - i, if 2 * i == k { 1.0 } else { 2.0 });
                let weight = twice * row[i] * row[j] * span.weight(i) * span.weight(j);
                let (a, b) = (points[i], points[j]);
                sum += weight * (self.curvature * a.dot(b) - a[1] - b[1]);
                total += weight;
            }
            let power = 0.5 * sum / total;
            (low, high) = (low.min(power), high.max(power));
        }
        self.radial(low).max(self.radial(high))
    }

    /// No point of the span is further from the arc.
    fn bound(&self, span: &Span<2>) -> f64 {
        let (mut beyond, mut highest) = (0.0f64, 0.0f64);
        for point in &span.points {
            (beyond, highest) = (beyond.max(self.beyond(*point)), highest.max(point[1]));
        }
        if beyond == 0.0 {
            return self.radial_bound(span);
        }
        let Point([x, y]) = self.end.point;
        let furthest = |end: Point<2>| {
            let squares = span.points.iter().map(|p| (*p - end).dot(*p - end));
            squares.fold(0.0, f64::max)
        };
        let by_ends = furthest(Point([x, y])).min(furthest(Point([-x, y]))).sqrt();
        if highest * self.curvature >= 1.0 {
            return by_ends;
        }
        // A step of `beyond` leads into the sector, and changes either distance by no more than itself.
        by_ends.min(self.radial_bound(span) + 2.0 * beyond)
    }
}

/// Measures arcs against a curve, reusing its memory from one to the next.
pub(super) struct ArcGauge<'a> {
    shape: &'a Shape<2>,
    tolerance: f64,
    whole: Span<2>,
    part: Span<2>,
    waiting: Vec<[f64; 2]>,
}

impl<'a> ArcGauge<'a> {
    pub fn new(shape: &'a Shape<2>, tolerance: f64) -> Self {
        Self {
            shape,
            tolerance,
            whole: Span::default(),
            part: Span::default(),
            waiting: Vec::new(),
        }
    }

    /// A parameter within `range` at which the curve crosses the normal of `pose`, or else the nearer end.
    pub fn beside(&self, pose: Pose, range: [f64; 2]) -> f64 {
        let ahead = |t: f64| {
            let [point, derivative] = self.shape.point_and_derivative(t);
            (pose.frame(point)[0], pose.tangent.dot(derivative))
        };
        let [first, last] = range.map(|t| (t, ahead(t).0));
        if first.1 >= 0.0 {
            first.0
        } else if last.1 <= 0.0 {
            last.0
        } else {
            roots::bracketed(ahead, first, last, 1e-4 * self.tolerance)
        }
    }

    /// The bound for the arc between `ends` and the curve over `range`. Once it is known to be well over the
    /// tolerance, the result says only that.
    pub fn distance(&mut self, ends: [Point<2>; 2], sweep: f64, range: [f64; 2]) -> f64 {
        let chord = ends[0].distance(ends[1]);
        if !(chord > 0.0 && chord.is_finite() && sweep.abs() < std::f64::consts::TAU) {
            return f64::INFINITY;
        }
        if sweep.abs() > WIDEST {
            let middle = point_on_arc(ends, sweep, 0.5);
            let t = self.beside(Pose::new(middle, (ends[1] - ends[0]) / chord), range);
            let first = self.distance([ends[0], middle], sweep / 2.0, [range[0], t]);
            return first.max(self.distance([middle, ends[1]], sweep / 2.0, [t, range[1]]));
        }
        let sector = Sector::new(ends, sweep);
        let [first, last] = [0, 1].map(|i| ends[i].distance(self.shape.local(range[i])));
        let mut met = first.max(last);
        let (mut bound, mut is_behind) = (met, false);
        for (index, range) in self.shape.spans_within(range) {
            let span = &self.shape.spans()[index];
            self.whole.points.clear();
            (self.whole.points).extend(span.points.iter().map(|point| sector.frame(*point)));
            self.whole.weights.clone_from(&span.weights);
            self.waiting.clear();
            self.waiting.push(range);
            while let Some([from, to]) = self.waiting.pop() {
                self.part.become_part(&self.whole, [from, to]);
                met = met.max(sector.distance(self.part.ends()[1]));
                if met > 1.5 * self.tolerance {
                    return met;
                }
                let (most, middle) = (sector.bound(&self.part), from.midpoint(to));
                if most <= met + SLACK * self.tolerance || to - from < NARROWEST {
                    bound = bound.max(most);
                    is_behind |= self
                        .part
                        .points
                        .iter()
                        .any(|point| point[1] * sector.curvature >= 1.0);
                } else {
                    self.waiting.extend([[middle, to], [from, middle]]);
                }
            }
        }
        // Between ends this close, the curve could pass round the back of the circle.
        if chord <= 2.0 * bound && is_behind {
            let to_middle = sector.end.point.length();
            let half = |end: usize, gap: f64| {
                let point = sector.frame(self.shape.local(range[end]));
                point.length().max(gap).min(gap + to_middle)
            };
            bound = bound.max(half(0, first)).max(half(1, last));
        }
        bound
    }
}
