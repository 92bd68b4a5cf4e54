//! Arc length by adaptive Gauss quadrature, and its inverse.

use std::cell::Cell;

use super::{Shape, Span, cubic_length};
use crate::numeric::vector::{Arch, vectorised};
use crate::numeric::{gauss, roots};

/// The relative error asked of the rule for a full length. Near a cusp the estimate can be ten times too low.
pub(crate) const FULL_ACCURACY: f64 = 2e-14;

/// The relative error that [`Curve::length`](super::Curve::length) promises.
const PROMISED_ACCURACY: f64 = 1e-12;

/// A span whose tangents all stay within 60° of its chord cannot turn back.
const NO_CUSP: f64 = 0.5;

fn speed<const D: usize>(span: &Span<D>) -> impl Fn(f64) -> f64 {
    |u| span.point_and_derivative(u)[1].length()
}

/// Gives `visit` each interval of any span and its length, in order. Returns the number of evaluations.
#[inline(never)]
fn integrate_adaptively<const D: usize>(
    span: &Span<D>,
    relative: f64,
    visit: &mut impl FnMut([f64; 2], f64),
) -> usize {
    // A curve of high degree can be several times shorter than its control polygon.
    let tolerance = relative * span.polygon_length() / span.degree() as f64;
    let evaluations = Cell::new(0);
    let counted = |u| {
        evaluations.set(evaluations.get() + 1);
        speed(span)(u)
    };
    let mut from = 0.0;
    let mut advance = |to: f64| {
        if to > from {
            gauss::adaptive(&counted, [from, to], tolerance, visit);
            from = to;
        }
    };
    // The speed has a kink at a cusp, which the rule would miss between its last node and the interval's end.
    if span.straightness() < NO_CUSP {
        span.slow_points(&mut advance);
    }
    advance(1.0);
    evaluations.get()
}

impl<const D: usize> Shape<D> {
    /// Gives `visit` the span, the range on it and the length of each interval of the quadrature, in order.
    /// Returns the number of evaluations.
    fn integrate(&self, relative: f64, visit: &mut impl FnMut(usize, [f64; 2], f64)) -> usize {
        vectorised(
            Arch::new(),
            #[inline(always)]
            || {
                let mut evaluations = 0;
                for (index, span) in self.spans().iter().enumerate() {
                    if let ([from, to], false) = (&span.points[..], span.is_rational()) {
                        visit(index, [0.0, 1.0], from.distance(*to));
                    } else if let Some(powers) = span.powers() {
                        cubic_length::integrate(powers, &mut |range, length| {
                            evaluations += gauss::ORDER;
                            visit(index, range, length);
                        });
                    } else {
                        evaluations +=
                            integrate_adaptively(span, relative, &mut |range, length| {
                                visit(index, range, length)
                            });
                    }
                }
                evaluations
            },
        )
    }

    /// The length, to the given relative error.
    pub(crate) fn gauss_length(&self, relative: f64) -> f64 {
        self.counted_length(relative).0
    }

    /// The length, and how many times the rule evaluated the curve for it.
    pub(crate) fn counted_length(&self, relative: f64) -> (f64, usize) {
        let mut total = 0.0;
        let evaluations = self.integrate(relative, &mut |_, _, length| total += length);
        (total, evaluations)
    }
}

/// A table that turns arc length into the parameter.
pub(crate) struct ArcLengths<'a, const D: usize> {
    shape: &'a Shape<D>,
    /// A span, a range on it, and the arc length at both ends of the range.
    intervals: Vec<(usize, [f64; 2], [f64; 2])>,
    pub total: f64,
}

impl<'a, const D: usize> ArcLengths<'a, D> {
    pub fn new(shape: &'a Shape<D>) -> Self {
        let (mut intervals, mut total) = (Vec::new(), 0.0);
        shape.integrate(FULL_ACCURACY, &mut |span, range, length| {
            intervals.push((span, range, [total, total + length]));
            total += length;
        });
        Self {
            shape,
            intervals,
            total,
        }
    }

    /// Like [`Self::parameter`], with exact ends, and `None` for an `s` that is not on the curve.
    pub fn checked_parameter(&self, s: f64) -> Option<f64> {
        let [start, end] = self.shape.range();
        match s {
            _ if !(0.0..=self.total * (1.0 + PROMISED_ACCURACY)).contains(&s) => None,
            0.0 => Some(start),
            _ if s >= self.total => Some(end),
            _ => Some(self.parameter(s)),
        }
    }

    /// The parameter at arc length `s` from the start.
    pub fn parameter(&self, s: f64) -> f64 {
        let i = self
            .intervals
            .partition_point(|interval| interval.2[1] < s)
            .min(self.intervals.len() - 1);
        let (span, [a, b], [from, to]) = self.intervals[i];
        let speed = speed(&self.shape.spans()[span]);
        let missing = |u| (from + gauss::once(&speed, a, u) - s, speed(u));
        self.shape.parameter(
            span,
            roots::bracketed(missing, (a, from - s), (b, to - s), 2.0 * f64::EPSILON * s),
        )
    }
}
