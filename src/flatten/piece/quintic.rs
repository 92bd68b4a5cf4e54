//! A short polynomial of degree five, of which the curve through a series consists.

use super::regulator::{Regulator, Single};
use super::{Chord, Form, UNMEASURED, greater, within};
use crate::Point;
use crate::curve::Span;

/// Newton's steps towards the farthest point. Each squares the error of the one before, and the distance has the square
/// of the last. Where they leave more than a rounding, the arc is measured in the general way.
const STEPS: usize = 3;

/// p(u) = Σ powers\[k\]·uᵏ.
#[derive(Clone, Copy)]
pub(in crate::flatten) struct Quintic {
    powers: [Point<2>; 6],
    /// Whether it turns one way, by less than a right angle. Only then can it be measured.
    is_convex: bool,
}

impl Quintic {
    /// A piece that turns further than a right angle is better served by the general method.
    pub(super) fn of<const D: usize>(span: &Span<D>) -> Option<Self> {
        let points: [Point<D>; 6] = span.points[..].try_into().ok()?;
        let mut powers = points.map(Point::resized::<2>);
        let legs: [_; 5] = std::array::from_fn(|i| powers[i + 1] - powers[i]);
        let turns: [_; 4] = std::array::from_fn(|i| legs[i].cross(legs[i + 1]));
        // The coefficient of uᵏ is the k-th forward difference of the control points, times a binomial.
        for order in 1..6 {
            for i in (order..6).rev() {
                powers[i] -= powers[i - 1];
            }
        }
        for (power, binomial) in powers.iter_mut().zip([1.0, 5.0, 10.0, 10.0, 5.0, 1.0]) {
            *power *= binomial;
        }
        // A curve is convex if its control polygon is.
        let is_convex =
            turns.iter().all(|turn| *turn >= 0.0) || turns.iter().all(|turn| *turn <= 0.0);
        legs.iter()
            .all(|leg| leg.dot(legs[0]) > 0.0)
            .then_some(Self { powers, is_convex })
    }

    #[inline(always)]
    fn derivative(&self, u: f64) -> Point<2> {
        let [_, b, c, d, e, f] = self.powers;
        b + (c * 2.0 + (d * 3.0 + (e * 4.0 + f * (5.0 * u)) * u) * u) * u
    }
}

impl Form for Quintic {
    #[inline(always)]
    fn point(&self, u: f64) -> Point<2> {
        let [a, b, c, d, e, f] = self.powers;
        a + (b + (c + (d + (e + f * u) * u) * u) * u) * u
    }

    /// On a convex piece every tangent lies between those at the ends. If both of those point forward along the chord,
    /// all do, and the distance from the chord is a convex or a concave function of the way along it. So it has at most
    /// one extremum, and lies on one side of its tangent at any point. That bounds what Newton's method has left.
    #[inline(always)]
    fn offset(&self, [low, high]: [f64; 2], chord: &Chord, rounding: f64) -> f64 {
        let (along, powers) = (chord.along, &self.powers);
        let (a, b, c) = (
            along.cross(powers[0] - chord.from),
            along.cross(powers[1]),
            along.cross(powers[2]),
        );
        let (d, e, f) = (
            along.cross(powers[3]),
            along.cross(powers[4]),
            along.cross(powers[5]),
        );
        let offset = |u: f64| (a + (b + (c + (d + (e + f * u) * u) * u) * u) * u).abs();
        let slope = |u: f64| b + (2.0 * c + (3.0 * d + (4.0 * e + 5.0 * f * u) * u) * u) * u;
        let (leaves, arrives) = (slope(low), slope(high));
        let mut u = within(
            low + (high - low) * leaves / (leaves - arrives),
            [low, high],
        );
        for _ in 0..STEPS {
            let bend = 2.0 * c + (6.0 * d + (12.0 * e + 20.0 * f * u) * u) * u;
            u = within(u - slope(u) / bend, [low, high]);
        }
        let is_found =
            (leaves * arrives >= 0.0) | (slope(u).abs() * (high - low) <= rounding * chord.length);
        let is_onward =
            (along.dot(self.derivative(low)) > 0.0) & (along.dot(self.derivative(high)) > 0.0);
        if self.is_convex & is_found & is_onward & (high >= low) {
            greater(offset(u), offset(high))
        } else {
            UNMEASURED
        }
    }

    #[inline(always)]
    fn squared_bend(&self) -> f64 {
        let change = self.derivative(1.0) - self.powers[1];
        0.25 * change.dot(change)
    }

    #[inline(always)]
    fn regulator(&self, scale: f64) -> impl Regulator {
        let term = |k: usize| Single::of(self.powers[k] * (k as f64 * scale));
        let (b, c, d, e, f) = (term(1), term(2), term(3), term(4), term(5));
        #[inline(always)]
        move |u: f32| {
            let first = b.plus(c.plus(d.plus(e.plus(f, u), u), u), u);
            let second = c.plus(d.plus(e.plus(f, u * (4.0 / 3.0)), u * 1.5), u * 2.0);
            (0.125 * first.cross(second).abs() * first.slowness()).sqrt()
        }
    }
}
