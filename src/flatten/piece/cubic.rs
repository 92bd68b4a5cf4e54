//! A polynomial of degree three or less.

use super::regulator::{Regulator, Single, rough_cube_root};
use super::{Chord, Form, UNMEASURED, greater};
use crate::Point;

/// Across an inflection a segment's error is this times |p′ × p‴| / |p′| · h³. The cubic y = x³ gives 1/(72√3),
/// and a segment with the inflection a third of the way along has a third more.
const INFLECTION: f32 = 0.0105;

/// p(u) = a + b·u + c·u² + d·u³.
#[derive(Clone, Copy)]
pub(in crate::flatten) struct Cubic {
    a: Point<2>,
    b: Point<2>,
    c: Point<2>,
    d: Point<2>,
}

impl Cubic {
    #[inline(always)]
    pub(super) fn new(a: Point<2>, [b, c, d]: [Point<2>; 3]) -> Self {
        Self { a, b, c, d }
    }
}

impl Form for Cubic {
    #[inline(always)]
    fn point(&self, u: f64) -> Point<2> {
        self.a + (self.b + (self.c + self.d * u) * u) * u
    }

    #[inline(always)]
    fn offset(&self, range: [f64; 2], chord: &Chord, rounding: f64) -> f64 {
        let along = chord.along;
        let (a, b) = (along.cross(self.a - chord.from), along.cross(self.b));
        let (c, d) = (along.cross(self.c), along.cross(self.d));
        chord.greatest_offset(
            [self.b, self.c, self.d * 3.0],
            range,
            rounding,
            #[inline(always)]
            |u| (a + (b + (c + d * u) * u) * u).abs(),
        )
    }

    /// Here there are no roots to find.
    ///
    /// About the middle of a range of width h, with w from −½ to ½, the arc is h·(p′·w + bend·w² + twist·w³), where
    /// bend = p″·h/2 and twist = p‴·h²/6. Its chord is h·(p′ + twist/4). Taking the chord away leaves
    /// h·(w² − ¼)(bend + twist·w), and across the chord that is (w² − ¼)(s + g·w), up to a factor.
    ///
    /// The derivative of that vanishes where 3g·w² + 2s·w − g/4 = 0. With s and g not negative and r² = s² + ¾g², the
    /// larger extremum is at w = (r − s)/3g, and its size is (2s + r)² / 18(s + r). This form subtracts nothing, so it
    /// keeps its digits, and for a parabola (g = 0) it gives the familiar s/4.
    ///
    /// That is the distance from the chord's line. It is also the distance from the segment if the arc always moves
    /// forward along the chord. Its speed that way is |chord|² + chord·(2w·bend + (3w² − ¼)·twist), which is positive if
    /// its three Bernstein coefficients are.
    #[inline(always)]
    fn error(&self, from: f64, to: f64, rounding: f64) -> f64 {
        let h = to - from;
        let middle = from + 0.5 * h;
        let half_second = self.c + self.d * (3.0 * middle);
        let first = self.b + (self.c + half_second) * middle;
        let (bend, twist) = (half_second * h, self.d * (h * h));
        let chord = first + twist * 0.25;
        let (s, g) = (chord.cross(bend).abs(), chord.cross(twist).abs());
        let squared = chord.dot(chord);
        let (r, length) = ((s * s + 0.75 * g * g).sqrt(), squared.sqrt());
        let sum = 2.0 * s + r;
        let error = sum * sum * h / ((s + r) * (18.0 * length) + f64::MIN_POSITIVE);
        let backwards = greater(
            chord.dot(bend).abs() - 0.5 * chord.dot(twist),
            chord.dot(twist),
        ) - squared;
        if (backwards * h < rounding * length) & (h > 0.0) {
            error
        } else {
            UNMEASURED
        }
    }

    #[inline(always)]
    fn squared_bend(&self) -> f64 {
        let last = self.c + self.d * 3.0;
        greater(self.c.dot(self.c), last.dot(last))
    }

    #[inline(always)]
    fn regulator(&self, scale: f64) -> impl Regulator {
        let (b, c, d) = (
            Single::of(self.b * scale),
            Single::of(self.c * scale),
            Single::of(self.d * scale),
        );
        #[inline(always)]
        move |u: f32| {
            let half_second = c.plus(d, 3.0 * u);
            let first = b.plus(c.plus(half_second, 1.0), u);
            let slowness = first.slowness();
            let bend = 0.25 * first.cross(half_second).abs() * slowness;
            // At an inflection, where the curvature is zero, the error is twist·h³ instead. The width that makes that 1
            // is ∛(1/twist), and the bend that gives the same width is ∛(twist²).
            let twist = 6.0 * INFLECTION * first.cross(d).abs() * slowness;
            greater(bend, rough_cube_root(twist * twist)).sqrt()
        }
    }
}
