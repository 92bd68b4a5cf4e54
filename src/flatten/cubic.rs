//! A section that is one plane polynomial of degree three or less, where every answer is a closed form.
//!
//! The loops over many segments have no branches, so they compile to vector instructions.

use super::arcs::{AnyArcs, Arcs, Nodes};
use crate::Point;
use crate::numeric::vector::{Arch, vectorised};

/// Cells in the regulator's table. A cubic's regulator has at most a few humps, which this many follow closely enough
/// that few segments fail, and it is a whole number of vectors on every CPU.
const CELLS: usize = 32;

/// Across an inflection a segment's error is this times |p′ × p‴| / |p′| · h³. The cubic y = x³ gives 1/(72√3),
/// and a segment with the inflection a third of the way along has a third more.
const INFLECTION: f64 = 0.0105;

/// p(t) = a + b·τ + c·τ² + d·τ³, with τ the parameter measured from `start`.
#[derive(Clone, Copy)]
struct Powers {
    start: f64,
    a: Point<2>,
    b: Point<2>,
    c: Point<2>,
    d: Point<2>,
}

impl Powers {
    #[inline(always)]
    fn point(&self, t: f64) -> Point<2> {
        let t = t - self.start;
        self.a + (self.b + (self.c + self.d * t) * t) * t
    }

    /// The first derivative, and half the second.
    #[inline(always)]
    fn derivatives(&self, t: f64) -> [Point<2>; 2] {
        let t = t - self.start;
        let half_second = self.c + self.d * (3.0 * t);
        [self.b + (self.c + half_second) * t, half_second]
    }

    /// The greatest distance of an arc from its segment, or −1 if the arc may turn back along it.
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
    /// forward along the chord. Its speed that way is |chord|² + chord·(2w·bend + (3w² − ¼)·twist), and the factors
    /// 2w and 3w² − ¼ are at most 1 and ½ in size.
    #[inline(always)]
    fn error(&self, from: f64, to: f64) -> f64 {
        let h = to - from;
        let [first, half_second] = self.derivatives(from + 0.5 * h);
        let (bend, twist) = (half_second * h, self.d * (h * h));
        let chord = first + twist * 0.25;
        let (s, g, squared) = (
            chord.cross(bend).abs(),
            chord.cross(twist).abs(),
            chord.dot(chord),
        );
        let r = (s * s + 0.75 * g * g).sqrt();
        let sum = 2.0 * s + r;
        let error = sum / (s + f64::MIN_POSITIVE + r) * (sum * (h / (18.0 * squared.sqrt())));
        let onward = squared > chord.dot(bend).abs() + 0.5 * chord.dot(twist).abs();
        if onward & (h > 0.0) { error } else { -1.0 }
    }
}

pub(super) struct Cubic<'a, 'b, const D: usize> {
    powers: Powers,
    /// For the few arcs that turn back.
    general: &'a mut AnyArcs<'b, D>,
    arch: Arch,
}

impl<'a, 'b, const D: usize> Cubic<'a, 'b, D> {
    /// The closed forms for this section, if it has them.
    pub fn of(general: &'a mut AnyArcs<'b, D>, range: [f64; 2], arch: Arch) -> Option<Self> {
        let shape = general.shape;
        let index = shape.span_at(range[0]);
        let span = &shape.spans()[index];
        let [b, c, d] = span
            .powers()
            .filter(|_| shape.breaks()[index..index + 2] == range)?;
        let (a, rate) = (span.points[0].resized(), 1.0 / (range[1] - range[0]));
        let powers = Powers {
            start: range[0],
            a,
            b: b * rate,
            c: c * (rate * rate),
            d: d * (rate * rate * rate),
        };
        Some(Self {
            powers,
            general,
            arch,
        })
    }
}

impl<const D: usize> Arcs<D> for Cubic<'_, '_, D> {
    const REGULATED: f64 = 0.5;

    #[inline(always)]
    fn error(&mut self, from: f64, to: f64) -> f64 {
        let error = self.powers.error(from, to);
        if error >= 0.0 {
            error
        } else {
            self.general.error(from, to)
        }
    }

    fn measure(&mut self, nodes: &mut Nodes) {
        let (powers, Nodes { t, values }) = (self.powers, nodes);
        let turns_back = vectorised(
            self.arch,
            #[inline(always)]
            || {
                let mut turns_back = false;
                for ((error, from), to) in values.iter_mut().zip(&*t).zip(&t[1..]) {
                    *error = powers.error(*from, *to);
                    turns_back |= *error < 0.0;
                }
                turns_back
            },
        );
        if turns_back {
            for (error, pair) in values
                .iter_mut()
                .zip(t.windows(2))
                .filter(|(error, _)| **error < 0.0)
            {
                *error = if pair[0] < pair[1] {
                    self.general.error(pair[0], pair[1])
                } else {
                    f64::INFINITY
                };
            }
        }
    }

    fn tabulate(&self, [from, to]: [f64; 2], tolerance: f64, table: &mut Nodes) {
        let (powers, h) = (self.powers, (to - from) / CELLS as f64);
        table.t.resize(CELLS + 1, 0.0);
        table.values.resize(CELLS, 0.0);
        vectorised(
            self.arch,
            #[inline(always)]
            || {
                for (i, (t, weight)) in table.t[..CELLS]
                    .iter_mut()
                    .zip(&mut table.values[..CELLS])
                    .enumerate()
                {
                    *t = from + h * f64::from(i as i32);
                    let [first, half_second] = powers.derivatives(*t + 0.5 * h);
                    let slowness = 1.0 / (first.dot(first).sqrt() + f64::MIN_POSITIVE);
                    // A segment of width h has the error bend·h², which is the sagitta κ·l²/8 of an arc of length l.
                    // At an inflection it has twist·h³ instead.
                    let bend = 0.25 * first.cross(half_second).abs() * slowness;
                    let twist = 6.0 * INFLECTION * first.cross(powers.d).abs() * slowness;
                    // The curvature alone promises too much near an inflection, where it is zero. The width that meets
                    // the tolerance ε there is ∛(ε/twist), and the bend that gives the same width is ∛(twist²·ε).
                    let floor = rough_cube_root(twist * twist * tolerance);
                    *weight = h * (if bend > floor { bend } else { floor }).sqrt();
                }
            },
        );
        table.t[CELLS] = to;
    }

    fn points(&self, t: &[f64], points: &mut Vec<Point<D>>) {
        let (powers, shape, first) = (self.powers, self.general.shape, points.len());
        let origin = shape.to_world(Point::ZERO).resized::<2>();
        points.resize(first + t.len(), Point::ZERO);
        vectorised(
            self.arch,
            #[inline(always)]
            || {
                points[first..]
                    .iter_mut()
                    .zip(t)
                    .for_each(|(point, t)| *point = (powers.point(*t) + origin).resized())
            },
        );
    }
}

/// The cube root to about 3%. A float's bits are nearly its logarithm, so a third of them is nearly the root's.
///
/// This is Kahan's first guess, as in fdlibm's `cbrt`. The third is taken in floating point, which has a vector
/// instruction, and adding 2⁵² leaves it as a whole number in the low bits.
#[inline(always)]
fn rough_cube_root(value: f64) -> f64 {
    /// Two thirds of the exponent's bias, in the upper word, lowered to centre the error: (682 − 0.03306)·2²⁰.
    const BIAS: i32 = 715_094_163;
    let third = (f64::from((value.to_bits() >> 32) as i32) * (1.0 / 3.0) + 4_503_599_627_370_496.0)
        .to_bits() as i32;
    f64::from_bits(((third + BIAS) as u64) << 32)
}
