//! A NURBS as a function of its control points. Its knots and weights stay.

use smallvec::{SmallVec, smallvec};

use super::freedom::Ties;
use super::joints::{Conic, Joints};
use super::rules::{Blend, Rules};
use crate::Point;
use crate::curve::{CurveError, Nurbs, Shape};

#[derive(Clone)]
pub(super) struct Basis {
    pub degree: usize,
    pub knots: Vec<f64>,
    pub weights: Option<Vec<f64>>,
}

impl Basis {
    fn count(&self) -> usize {
        self.knots.len() - self.degree - 1
    }

    pub fn shape<const D: usize>(&self, points: Vec<Point<D>>) -> Result<Shape<D>, CurveError> {
        Nurbs::new(self.degree, points, &self.knots, self.weights.as_deref()).map(Shape::from)
    }

    /// The point at `t` as a blend of control points.
    pub fn at(&self, t: f64) -> Blend {
        let (degree, knots) = (self.degree, &self.knots);
        let end = knots[self.count()];
        let inner = &knots[degree + 1..self.count()];
        self.within(
            degree + inner.partition_point(|knot| *knot <= t && *knot < end),
            t,
        )
        .0
    }

    /// The point and the weight at `t` in the interval from knot number `last`, by the recurrence of Cox and de Boor:
    /// each function of one degree is shared between two of the next, in the ratio in which `t` divides its support.
    fn within(&self, last: usize, t: f64) -> (Blend, f64) {
        let mut shares: SmallVec<[f64; 8]> = smallvec![1.0];
        for level in 1..=self.degree {
            let mut carried = 0.0;
            for (k, share) in shares.iter_mut().enumerate() {
                let (low, high) = (self.knots[last + k + 1 - level], self.knots[last + k + 1]);
                let rising = *share * (t - low) / (high - low);
                (*share, carried) = (carried + *share - rising, rising);
            }
            shares.push(carried);
        }
        let weighted = (last - self.degree..)
            .zip(shares)
            .map(|(index, share)| (index, share * self.weight(index)));
        let mut blend = Blend(weighted.collect());
        let weight: f64 = blend.0.iter().map(|(_, share)| share).sum();
        blend.0.iter_mut().for_each(|(_, share)| *share /= weight);
        (blend, weight)
    }

    fn weight(&self, index: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[index])
    }

    /// The rules, and the points that are the ends of an open curve. The points that a periodic one repeats are tied.
    pub fn rules<const D: usize>(
        &self,
        points: &[Point<D>],
        ties: &mut Ties,
    ) -> (Rules<D>, Vec<usize>) {
        let (degree, count, knots) = (self.degree, self.count(), &self.knots);
        let ends = [knots[degree], knots[count]].map(|t| self.at(t));
        let gap = ends[0].plus(-1.0, &ends[1]);
        let closed = gap.at(points).length() <= ties.rounding;
        let repeats = |overlap: &usize| {
            (0..*overlap).all(|k| points[k].distance(points[count - overlap + k]) <= ties.rounding)
        };
        let overlap = (1..=degree).rfind(repeats).filter(|_| closed).unwrap_or(0);
        (0..overlap).for_each(|k| ties.tie(k, count - overlap + k));

        let mut joints = Joints::new(points, ties);
        for last in (degree..count).filter(|last| knots[last + 1] > knots[*last]) {
            let conic = (degree == 2 && self.weights.is_some()).then(|| self.conic(last));
            joints.curve(
                last - degree..=last,
                conic,
                knots[last + 1 - degree] < knots[last],
            );
        }
        // An end is a control point if the curve is clamped there.
        let clamped = ends.each_ref().map(|end| {
            let mut shares = end.0.iter();
            shares
                .find(|(_, share)| *share > 1.0 - 4.0 * f64::EPSILON)
                .map(|(index, _)| *index)
        });
        let mut held = Vec::new();
        if !closed {
            for (end, point) in ends.iter().zip(clamped) {
                match point {
                    Some(index) => held.push(index),
                    None => joints.rules.fix(end, points),
                }
            }
        } else if overlap == 0 {
            joints.rules.fix(&gap, points);
        }
        (
            joints.finish(closed && clamped.iter().all(Option::is_some)),
            held,
        )
    }

    /// The Bézier form of one interval of a quadratic, whose middle control point is the spline's own.
    fn conic(&self, last: usize) -> Conic {
        let [(from, first), (to, second)] =
            [last, last + 1].map(|knot| self.within(last, self.knots[knot]));
        let middle = Blend(smallvec![(last - 1, 1.0)]);
        Conic {
            legs: [middle.plus(-1.0, &from), to.plus(-1.0, &middle)],
            weight: self.weight(last - 1) / (first * second).sqrt(),
        }
    }
}
