//! A B-spline as plain data, and the ordinary cubic spline through given points.

use std::iter::{once, repeat_n};

use super::shape::check_point;
use super::{CurveError, Nurbs, Shape};
use crate::Point;
use crate::numeric::tridiagonal;

/// A chord under this share of the whole polyline would be lost in the rounding of the knots.
const SAME_POINT: f64 = 1e-14;

/// A clamped B-spline without weights, as plain data. A [contour](crate::interpolate::Contour) can take this form.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Spline<const D: usize> {
    /// The degree.
    pub degree: usize,
    /// The knots: as many as the points and the degree together, and one more.
    pub knots: Vec<f64>,
    /// The control points.
    pub points: Vec<Point<D>>,
}

/// What settles a cubic spline at its ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ends<const D: usize> {
    /// The first derivative by chord length at each end. An end without one is natural: it has no second derivative.
    Open([Option<Point<D>>; 2]),
    /// The curve returns to its first point, which the last may repeat, and is as smooth there as elsewhere.
    Periodic,
}

impl<const D: usize> Ends<D> {
    pub const NATURAL: Self = Self::Open([None; 2]);
}

impl<const D: usize> Spline<D> {
    /// The C² cubic through `points`, whose parameter grows by the length of each chord, from 0.
    /// A point repeated at once counts once, and `knots[3 + i]` is the parameter of the i-th that is left.
    pub(crate) fn through(points: &[Point<D>], ends: Ends<D>) -> Result<Self, CurveError> {
        points.iter().try_for_each(|point| check_point(*point))?;
        let mut points = points.to_vec();
        if ends == Ends::Periodic {
            points.extend(points.first().copied());
        }
        let length: f64 = points
            .windows(2)
            .map(|pair| pair[0].distance(pair[1]))
            .sum();
        points.dedup_by(|next, kept| next.distance(*kept) <= SAME_POINT * length);
        if points.len() < 2 {
            return Err(CurveError::NoLength);
        }
        let steps: Vec<f64> = points
            .windows(2)
            .map(|pair| pair[0].distance(pair[1]))
            .collect();
        let slopes: Vec<_> = points
            .windows(2)
            .zip(&steps)
            .map(|(pair, step)| (pair[1] - pair[0]) / *step)
            .collect();
        let (count, bends) = (steps.len(), second_derivatives(&steps, &slopes, ends));

        // A control point is the blossom of the cubic at three neighbouring knots.
        let controls = (0..=count).map(|i| {
            let (before, after) = (
                if i > 0 { steps[i - 1] } else { 0.0 },
                if i < count { steps[i] } else { 0.0 },
            );
            let slope = if i < count {
                slopes[i] - (bends[i] * 2.0 + bends[i + 1]) * (after / 6.0)
            } else {
                slopes[i - 1] + (bends[i] * 2.0 + bends[i - 1]) * (before / 6.0)
            };
            points[i] + (slope * ((after - before) / 3.0) - bends[i] * (before * after / 6.0))
        });
        let mut knots = vec![0.0; 4];
        steps
            .iter()
            .for_each(|step| knots.push(knots[knots.len() - 1] + step));
        knots.extend(repeat_n(knots[knots.len() - 1], 3));
        Ok(Self {
            degree: 3,
            knots,
            points: once(points[0])
                .chain(controls)
                .chain(once(points[count]))
                .collect(),
        })
    }

    pub(crate) fn to_curve(&self) -> Result<Shape<D>, CurveError> {
        Nurbs::new(self.degree, self.points.iter().copied(), &self.knots, None).map(Shape::from)
    }
}

/// The second derivative at each point, from the length and the direction of each chord.
///
/// A cubic over a step h with the mean slope d and the second derivatives M₀ and M₁ starts with the slope
/// d − h(2M₀ + M₁)/6 and ends with d + h(M₀ + 2M₁)/6. Equal slopes on both sides of point i give the row
/// hᵢ₋₁Mᵢ₋₁ + 2(hᵢ₋₁ + hᵢ)Mᵢ + hᵢMᵢ₊₁ = 6(dᵢ − dᵢ₋₁), and a given slope gives the row at an end (de Boor,
/// *A Practical Guide to Splines*, chapter IV).
fn second_derivatives<const D: usize>(
    steps: &[f64],
    slopes: &[Point<D>],
    ends: Ends<D>,
) -> Vec<Point<D>> {
    let count = steps.len();
    let joint = |before: usize, after: usize| {
        (
            [
                steps[before],
                2.0 * (steps[before] + steps[after]),
                steps[after],
            ],
            (slopes[after] - slopes[before]) * 6.0,
        )
    };
    let inner = (1..count).map(|i| joint(i - 1, i));
    let Ends::Open([first, last]) = ends else {
        let (rows, mut bends): (Vec<_>, Vec<_>) = once(joint(count - 1, 0)).chain(inner).unzip();
        tridiagonal::solve_cyclic(&rows, &mut bends);
        bends.push(bends[0]);
        return bends;
    };
    let natural = ([0.0, 1.0, 0.0], Point::ZERO);
    let first = first.map_or(natural, |slope| {
        ([0.0, 2.0, 1.0], (slopes[0] - slope) * (6.0 / steps[0]))
    });
    let last = last.map_or(natural, |slope| {
        (
            [1.0, 2.0, 0.0],
            (slope - slopes[count - 1]) * (6.0 / steps[count - 1]),
        )
    });
    let (rows, mut bends): (Vec<_>, Vec<_>) = once(first).chain(inner).chain(once(last)).unzip();
    tridiagonal::solve(&rows, &mut bends);
    bends
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::Curve;

    /// A cubic with simple knots is C², so the points and the end conditions leave only one.
    #[test]
    fn the_spline_meets_its_points_and_its_end_conditions() {
        let mut random = fastrand::Rng::with_seed(4);
        for count in 2..12 {
            let points: Vec<Point<3>> = (0..count)
                .map(|_| Point([(); 3].map(|()| random.f64())))
                .collect();
            let (up, along) = (Point([0.0, 0.0, 1.0]), Point([1.0, 0.0, 0.0]));
            let [natural, clamped, periodic] = [
                Ends::NATURAL,
                Ends::Open([Some(up), Some(along)]),
                Ends::Periodic,
            ]
            .map(|ends| {
                let spline = Spline::through(&points, ends).unwrap();
                let curve = spline.to_curve().unwrap();
                assert!(
                    points
                        .iter()
                        .zip(&spline.knots[3..])
                        .all(|(p, t)| curve.point(*t).distance(*p) < 1e-12)
                );
                curve.domain().map(|t| curve.jet(t))
            });
            assert!(natural.iter().all(|jet| jet[2].length() < 1e-9));
            assert!(clamped[0][1].distance(up) + clamped[1][1].distance(along) < 1e-9);
            assert!((0..3).all(|order| periodic[0][order].distance(periodic[1][order]) < 1e-9));
        }
    }

    #[test]
    fn one_point_however_often_repeated_has_no_spline() {
        for ends in [Ends::NATURAL, Ends::Periodic] {
            assert_eq!(
                Spline::through(&[Point([1.0, 2.0]); 3], ends),
                Err(CurveError::NoLength)
            );
        }
    }
}
