//! The length of a plane quadratic or cubic, with its intervals chosen in advance.
//!
//! As a complex number the derivative is a quadratic in t, and the speed is smooth except at its two roots. The
//! error of Gauss's rule is set by the largest ellipse round an interval that leaves both out (Bernstein's
//! ellipse), so no estimate of the error is needed.

use super::Span;
use crate::Point;
use crate::numeric::gauss::{ORDER, RULE};

/// The long axis of that ellipse over the interval's width. Its ρ is 2.62, and the error falls as ρ⁻³², which is
/// 4·10⁻¹⁴. (ρ = E + √(E² − 1) for this ratio E, and a rule of n nodes converges as ρ⁻²ⁿ: Trefethen, *Approximation
/// Theory and Approximation Practice*, theorem 19.3.)
const ELLIPSE: f64 = 1.5;

/// A real root x, as at a cusp or a doubled control point, gives the speed the factor |u − x|, which is smooth on either
/// side. So an interval only has to end there. A root that is y off the axis differs from that by about y²·ln(1/y).
const REAL: f64 = 1e-8;

#[inline(always)]
fn complex_product(a: Point<2>, b: Point<2>) -> Point<2> {
    Point([a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]])
}

#[inline(always)]
fn complex_quotient(a: Point<2>, b: Point<2>) -> Point<2> {
    complex_product(a, Point([b[0], -b[1]])) / b.dot(b)
}

/// One of the two square roots. The larger part is found first, so that nothing cancels.
#[inline(always)]
fn complex_sqrt(z: Point<2>) -> Point<2> {
    let large = (0.5 * (z.length() + z[0].abs())).sqrt();
    let small = 0.5 * z[1] / (large + f64::MIN_POSITIVE);
    Point(if z[0] >= 0.0 {
        [large, small]
    } else {
        [small, large]
    })
}

impl<const D: usize> Span<D> {
    /// The coefficients of u, u² and u³, if this is a plane polynomial of degree three or less.
    #[inline(always)]
    pub fn powers(&self) -> Option<[Point<2>; 3]> {
        let leg = |from: Point<D>, to: Point<D>| (to - from).resized::<2>();
        match self.points[..] {
            _ if D != 2 || self.is_rational() => None,
            [a, b, c, d] => {
                let (first, middle, last) = (leg(a, b), leg(b, c), leg(c, d));
                Some([
                    first * 3.0,
                    (middle - first) * 3.0,
                    last - middle * 2.0 + first,
                ])
            }
            [a, b] => Some([leg(a, b), Point::ZERO, Point::ZERO]),
            [a, b, c] => Some([leg(a, b) * 2.0, leg(b, c) - leg(a, b), Point::ZERO]),
            _ => None,
        }
    }
}

/// How far an interval from `from` can reach for all that this root of the derivative cares.
#[inline(always)]
fn reach(root: Point<2>, from: f64) -> f64 {
    if root[1].abs() < REAL {
        return if root[0] > from { root[0] } else { 1.0 };
    }
    // The ellipse has its foci at both ends of the interval. It passes through a root z, measured from the start, when
    // |z| + |z − width| = E·width, that is at width = 2(E|z| − Re z)/(E² − 1).
    let z = root - Point([from, 0.0]);
    from + (ELLIPSE * z.length() - z[0]) * (2.0 / (ELLIPSE * ELLIPSE - 1.0))
}

/// Whether the derivative has no root in the circle round the ellipse of [0, 1], so that one interval will do. Most
/// pieces of a drawing are such, and this shows it with no root or quotient.
///
/// With that circle as the unit disc, the derivative is A + Bz + Cz². By Schur and Cohn's test it has no root there if
/// |A|² − |C|² is greater than |ĀB − CB̄|.
#[inline(always)]
fn is_far_from_roots([b, c, d]: [Point<2>; 3]) -> bool {
    const RADIUS: f64 = 0.5 * ELLIPSE;
    let (first, second, third) = (
        b + c + d * 0.75,
        (c * 2.0 + d * 3.0) * RADIUS,
        d * (3.0 * RADIUS * RADIUS),
    );
    let (margin, difference) = (first.dot(first) - third.dot(third), first - third);
    let mixed = Point([difference.dot(second), (first + third).cross(second)]);
    margin * margin.abs() > mixed.dot(mixed)
}

/// Gives `visit` each interval of [0, 1] and its length, in order, for the polynomial with these [`Span::powers`].
/// Call it inside [`vectorised`](crate::numeric::vector::vectorised).
#[inline(always)]
pub(super) fn integrate([b, c, d]: [Point<2>; 3], visit: &mut impl FnMut([f64; 2], f64)) {
    if is_far_from_roots([b, c, d]) {
        return visit([0.0, 1.0], gauss([b, c, d], 0.0, 1.0));
    }
    // The roots of b + 2cu + 3du², by the form of the quadratic formula that does not cancel.
    let root = complex_sqrt(complex_product(c, c) - complex_product(b, d) * 3.0);
    let sum = -(c + root * 1.0_f64.copysign(c.dot(root)));
    // A root that does not exist comes out as NaN, and `min` passes over it.
    let roots = [complex_quotient(sum, d * 3.0), complex_quotient(b, sum)];
    let mut from = 0.0;
    while from < 1.0 {
        let to = reach(roots[0], from).min(reach(roots[1], from)).min(1.0);
        visit([from, to], gauss([b, c, d], from, to));
        from = to;
    }
}

#[inline(always)]
fn gauss([b, c, d]: [Point<2>; 3], from: f64, to: f64) -> f64 {
    let ((nodes, weights), mut terms) = (&*RULE, [0.0; ORDER]);
    for i in 0..ORDER {
        let u = from + (to - from) * nodes[i];
        terms[i] = weights[i] * (b + (c * 2.0 + d * 3.0 * u) * u).length();
    }
    let mut quarters = [0.0; 4];
    for i in 0..4 {
        quarters[i] = (terms[i] + terms[i + 4]) + (terms[i + 8] + terms[i + 12]);
    }
    (to - from) * ((quarters[0] + quarters[1]) + (quarters[2] + quarters[3]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::Curve;
    use crate::curve::testing::{assert_close, bezier, random_points};

    #[test]
    fn it_agrees_with_adaptive_quadrature_in_space_and_with_scalar_instructions() {
        let mut rng = fastrand::Rng::with_seed(6);
        for case in 0..600 {
            let flatness = 10f64.powi(-(case % 12));
            let mut points: Vec<_> = random_points::<2>(&mut rng, 3 + usize::from(case % 5 > 0))
                .iter()
                .map(|p| [p[0], p[1] * flatness])
                .collect();
            if case % 7 == 0 {
                points[1] = points[0];
            }
            let (plane, space) = (
                bezier(&points),
                bezier(&points.iter().map(|p| [p[0], 0.0, p[1]]).collect::<Vec<_>>()),
            );
            assert_close(plane.length(), space.length(), 2e-13 * space.length());
            let mut scalar = 0.0;
            integrate(plane.spans()[0].powers().unwrap(), &mut |_, length| {
                scalar += length
            });
            assert_eq!(scalar, plane.length());
        }
    }
}
