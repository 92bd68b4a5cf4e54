//! A rational quadratic, such as an arc of a circle or an ellipse.

use super::regulator::{Regulator, Single};
use super::{Chord, Form};
use crate::Point;
use crate::curve::Span;

/// Conics whose weights differ by more than this lose digits in this form. An arc's are within a factor of two.
const WEIGHT_RATIO: f64 = 4.0;

/// p(u) = a + (b·u + c·u²) / (1 + w₁·u + w₂·u²).
///
/// By the quotient rule its derivative is b + 2c·u + e·u² over the square of the denominator, with e = w₁·c − w₂·b.
#[derive(Clone, Copy)]
pub(in crate::flatten) struct Conic {
    a: Point<2>,
    b: Point<2>,
    c: Point<2>,
    e: Point<2>,
    w: [f64; 2],
}

impl Conic {
    pub(super) fn of<const D: usize>(span: &Span<D>) -> Option<Self> {
        let ([first, middle, last], [w0, w1, w2]) = (&span.points[..], &span.weights[..]) else {
            return None;
        };
        let (w1, w2) = (w1 / w0, w2 / w0);
        let leg = |point: &Point<D>, weight: f64| (*point - *first).resized::<2>() * weight;
        let b = leg(middle, 2.0 * w1);
        let (c, w) = (leg(last, w2) - b, [2.0 * (w1 - 1.0), 1.0 - 2.0 * w1 + w2]);
        let is_even = |weight| (1.0 / WEIGHT_RATIO..=WEIGHT_RATIO).contains(&weight);
        (is_even(w1) && is_even(w2)).then(|| Self {
            a: first.resized(),
            b,
            c,
            e: c * w[0] - b * w[1],
            w,
        })
    }

    #[inline(always)]
    fn denominator(&self, u: f64) -> f64 {
        1.0 + (self.w[0] + self.w[1] * u) * u
    }
}

impl Form for Conic {
    #[inline(always)]
    fn point(&self, u: f64) -> Point<2> {
        self.a + (self.b + self.c * u) * (u / self.denominator(u))
    }

    #[inline(always)]
    fn offset(&self, range: [f64; 2], chord: &Chord, rounding: f64) -> f64 {
        let along = chord.along;
        let (a, b, c) = (
            along.cross(self.a - chord.from),
            along.cross(self.b),
            along.cross(self.c),
        );
        chord.greatest_offset(
            [self.b, self.c, self.e],
            range,
            rounding,
            #[inline(always)]
            |u| (a + (b + c * u) * u / self.denominator(u)).abs(),
        )
    }

    #[inline(always)]
    fn squared_bend(&self) -> f64 {
        2.0 * (self.c.dot(self.c) + self.e.dot(self.e))
    }

    #[inline(always)]
    fn regulator(&self, scale: f64) -> impl Regulator {
        let (b, c, e) = (
            Single::of(self.b * scale),
            Single::of(self.c * scale),
            Single::of(self.e * scale),
        );
        let (w1, w2) = (self.w[0] as f32, self.w[1] as f32);
        #[inline(always)]
        move |u: f32| {
            let half_second = c.plus(e, u);
            let first = b.plus(c.plus(half_second, 1.0), u);
            (0.25 * first.cross(half_second).abs() * first.slowness()).sqrt()
                / (1.0 + (w1 + w2 * u) * u)
        }
    }
}
