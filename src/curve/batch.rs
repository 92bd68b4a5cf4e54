//! Points and derivatives at many parameters at once.

use super::{Shape, Span};
use crate::numeric::bernstein::binomials;

/// Parameters in one batch: a few vectors' worth, which stay in registers.
pub(crate) const LANES: usize = 16;

/// One number for each parameter of a batch.
pub(crate) type Lanes = [f64; LANES];

impl<const D: usize> Span<D> {
    /// Horner's scheme as in [`Span::point_and_derivative`], on a polynomial span.
    #[inline(always)]
    fn points_and_derivatives(&self, u: &Lanes, rate: f64) -> [[Lanes; D]; 2] {
        let (mut base, mut step, mut power) = ([[0.0; LANES]; D], [[0.0; LANES]; D], [1.0; LANES]);
        for (pair, binomial) in self.points.windows(2).zip(binomials(self.degree() - 1)) {
            for axis in 0..D {
                let (start, leg) = (
                    binomial * pair[0][axis],
                    binomial * (pair[1][axis] - pair[0][axis]),
                );
                for i in 0..LANES {
                    base[axis][i] = base[axis][i] * (1.0 - u[i]) + start * power[i];
                    step[axis][i] = step[axis][i] * (1.0 - u[i]) + leg * power[i];
                }
            }
            for i in 0..LANES {
                power[i] *= u[i];
            }
        }
        for axis in 0..D {
            for i in 0..LANES {
                base[axis][i] += step[axis][i] * u[i];
                step[axis][i] *= self.degree() as f64 * rate;
            }
        }
        [base, step]
    }
}

impl<const D: usize> Shape<D> {
    /// The local points and the first derivatives at parameters that do not fall, coordinate by coordinate.
    /// Call it inside [`vectorised`](crate::numeric::vector::vectorised). The curve's ends may be off by a rounding.
    #[inline(always)]
    pub(crate) fn points_and_derivatives(&self, t: &Lanes) -> [[Lanes; D]; 2] {
        let index = self.span_at(t[0]);
        let (span, from, to) = (
            &self.spans()[index],
            self.breaks()[index],
            self.breaks()[index + 1],
        );
        let on_one_span = t[LANES - 1] < to || index + 1 == self.spans().len();
        if on_one_span && !span.is_rational() && !self.is_formula() {
            let (rate, mut u) = (1.0 / (to - from), *t);
            for u in &mut u {
                *u = (*u - from) * rate;
            }
            return span.points_and_derivatives(&u, rate);
        }
        let mut result = [[[0.0; LANES]; D]; 2];
        let (spans, breaks, mut index) = (self.spans(), self.breaks(), index);
        let mut rate = 1.0 / (to - from);
        for i in 0..LANES {
            let [point, first] = if self.is_formula() {
                self.point_and_derivative(t[i])
            } else {
                if !(breaks[index]..breaks[index + 1]).contains(&t[i]) {
                    index = self.span_at(t[i]);
                    rate = 1.0 / (breaks[index + 1] - breaks[index]);
                }
                let u = ((t[i] - breaks[index]) * rate).clamp(0.0, 1.0);
                let [point, first] = match (&spans[index].points[..], spans[index].is_rational()) {
                    (&[a, b], false) => [a + (b - a) * u, b - a],
                    (&[a, b, c], false) => {
                        let step = (b - a) * (1.0 - u) + (c - b) * u;
                        [a + (b - a + step) * u, step * 2.0]
                    }
                    _ => spans[index].point_and_derivative(u),
                };
                [point, first * rate]
            };
            for axis in 0..D {
                (result[0][axis][i], result[1][axis][i]) = (point[axis], first[axis]);
            }
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::Curve;
    use crate::curve::testing::{assert_close, awkward, random_bezier, random_nurbs};
    use crate::numeric::vector::{Arch, vectorised};

    #[test]
    fn a_batch_agrees_with_single_evaluations_and_with_scalar_instructions() {
        let mut rng = fastrand::Rng::with_seed(8);
        let mut curves: Vec<Shape<2>> = (1..=32)
            .map(|degree| random_bezier(&mut rng, degree))
            .collect();
        curves.extend(
            awkward()
                .into_iter()
                .map(|(_, curve)| curve)
                .chain([random_nurbs(&mut rng)]),
        );
        for curve in curves {
            let [start, end] = curve.domain();
            let t = std::array::from_fn(|i| start + (end - start) * (0.55 + 0.012 * i as f64));
            let [vector, scalar] = [Arch::new(), Arch::Scalar].map(|arch| {
                vectorised(
                    arch,
                    #[inline(always)]
                    || curve.points_and_derivatives(&t),
                )
            });
            assert_eq!(vector, scalar);
            for (i, t) in t.into_iter().enumerate() {
                for (lanes, value) in vector.iter().zip(curve.point_and_derivative(t)) {
                    (0..2).for_each(|axis| assert_close(lanes[axis][i], value[axis], 1e-11));
                }
            }
        }
    }
}
