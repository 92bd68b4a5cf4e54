//! A curve's directions, as they look at the scale of a tolerance.

use super::geometry::Pose;
use crate::Point;
use crate::curve::{Shape, Span};

#[derive(Clone, Copy)]
pub(super) struct Course<'a> {
    pub shape: &'a Shape<2>,
    /// A span no longer than this, such as the line that closes an outline over a rounding error, has no direction.
    speck: f64,
}

impl<'a> Course<'a> {
    pub fn new(shape: &'a Shape<2>, tolerance: f64) -> Self {
        let speck = (1e-6 * shape.size()).min(tolerance / 8.0);
        Self { shape, speck }
    }

    pub fn is_speck(self, span: &Span<2>) -> bool {
        let near = |point: &Point<2>| (*point - span.points[0]).magnitude() <= self.speck;
        span.points.iter().all(near)
    }

    /// The first parameter from `t` towards `other` that is on no speck, or `t` if there is none.
    pub fn past_specks(self, t: f64, other: f64) -> f64 {
        let (shape, mut at) = (self.shape, t);
        while (other - at) * (other - t) > 0.0 {
            let index = shape.span_at(if other < t { at.next_down() } else { at });
            if !self.is_speck(&shape.spans()[index]) {
                return at;
            }
            at = shape.breaks()[index + usize::from(other > t)];
        }
        t
    }

    /// The point at `t`, and the curve's direction on the side of `other`.
    pub fn pose(self, t: f64, other: f64) -> Pose {
        let (shape, at) = (self.shape, self.past_specks(t, other));
        let index = shape.span_at(if other < t { at.next_down() } else { at });
        let (span, [from, to]) = (
            &shape.spans()[index],
            [0, 1].map(|i| shape.breaks()[index + i]),
        );
        let tangent = Self::direction(span, (at - from) / (to - from), other > t);
        Pose::new(shape.local(t), tangent)
    }

    /// The direction of a span just after `u`, or just before it.
    pub fn direction(span: &Span<2>, u: f64, after: bool) -> Point<2> {
        let step = if after { 1e-3 } else { -1e-3 };
        let [point, derivative] = span.point_and_derivative(u);
        let secant = (span.point((u + step).clamp(0.0, 1.0)) - point) / step;
        // Where the curve stands still, its derivative is mostly rounding.
        let moves = derivative.length() > 0.5 * secant.length();
        if moves { derivative } else { secant }.unit()
    }
}
