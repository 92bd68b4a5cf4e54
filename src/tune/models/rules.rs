//! The equations that keep nodes smooth, pieces straight and arcs circular.

use smallvec::{SmallVec, smallvec};

use super::arc::Arc;
use super::freedom::Freedom;
use crate::Point;
use crate::tune::Condition;

/// A sum of points, each times a factor.
#[derive(Clone)]
pub(super) struct Blend(pub SmallVec<[(usize, f64); 4]>);

impl Blend {
    pub fn leg(from: usize, to: usize) -> Self {
        Self(smallvec![(from, -1.0), (to, 1.0)])
    }

    pub fn at<const D: usize>(&self, points: &[Point<D>]) -> Point<D> {
        // Measured from one of its points, a difference keeps its digits far from zero.
        let origin = points[self.0[0].0];
        let total: f64 = self.0.iter().map(|(_, factor)| factor).sum();
        (self.0.iter()).fold(origin * total.round(), |sum, (index, factor)| {
            sum + (points[*index] - origin) * *factor
        })
    }

    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        let scaled = other.0.iter().map(|(index, own)| (*index, own * factor));
        Self(self.0.iter().copied().chain(scaled).collect())
    }

    pub fn pull<const D: usize>(&self, force: Point<D>, add: &mut impl FnMut(usize, Point<D>)) {
        (self.0.iter()).for_each(|(index, factor)| add(*index, force * *factor));
    }
}

/// The direction of a piece at one of its ends.
#[derive(Clone)]
pub(super) enum Tangent {
    Leg(Blend),
    /// With 1 for its start, or −1 for its end.
    Arc(Arc, f64),
}

impl Tangent {
    pub fn at<const D: usize>(&self, points: &[Point<D>]) -> Point<D> {
        match self {
            Self::Leg(leg) => leg.at(points),
            Self::Arc(arc, side) => arc.tangent(*side, points),
        }
    }
}

/// One equation, in the form of a length that has to stay as it was.
#[derive(Clone)]
pub(super) enum Measure<const D: usize> {
    /// One coordinate of a blend.
    Coordinate(Blend, usize),
    /// The difference of two unit tangents, times a vector that was square to them.
    Turn([Tangent; 2], Point<D>),
    /// How far an arc's middle is from the perpendicular bisector of its chord.
    Lean(Arc),
    /// The length of one blend, less a multiple of the length of another.
    Ratio([Blend; 2], f64),
    /// The difference of the radii of two circular arcs, times a factor.
    Radii([Arc; 2], f64),
}

impl<const D: usize> Measure<D> {
    /// The value, after handing its derivative by each point to `add`.
    fn at(&self, points: &[Point<D>], add: &mut impl FnMut(usize, Point<D>)) -> f64 {
        match self {
            Self::Coordinate(blend, axis) => {
                let mut along = Point::ZERO;
                along[*axis] = 1.0;
                blend.pull(along, add);
                blend.at(points)[*axis]
            }
            Self::Turn(tangents, across) => {
                let part = |(tangent, sign): (&Tangent, f64)| {
                    let (value, slope) = projection(*across * sign, tangent.at(points));
                    match tangent {
                        Tangent::Leg(leg) => leg.pull(slope, add),
                        Tangent::Arc(arc, side) => arc.pull_tangent(*side, points, slope, add),
                    }
                    value
                };
                tangents.iter().zip([-1.0, 1.0]).map(part).sum()
            }
            Self::Lean(arc) => {
                let [rise, reach] = arc.sides(points);
                let (value, slope) = projection(rise, reach);
                arc.push([reach.unit(), slope], add);
                value
            }
            Self::Ratio(blends, ratio) => {
                let part = |(blend, factor): (&Blend, f64)| {
                    let vector = blend.at(points);
                    blend.pull(vector.unit() * factor, add);
                    vector.length() * factor
                };
                blends.iter().zip([1.0, -ratio]).map(part).sum()
            }
            Self::Radii(arcs, factor) => {
                let part = |(arc, factor): (&Arc, f64)| {
                    let (radius, slopes) = arc.radius(points)?;
                    arc.push(slopes.map(|slope| slope * factor), add);
                    Some(radius * factor)
                };
                arcs.iter().zip([*factor, -factor]).filter_map(part).sum()
            }
        }
    }
}

/// The length of `vector` along `direction`, and its derivative by `direction`.
fn projection<const D: usize>(vector: Point<D>, direction: Point<D>) -> (f64, Point<D>) {
    let (unit, length) = (direction.unit(), direction.length().max(f64::MIN_POSITIVE));
    let value = vector.dot(unit);
    (value, (vector - unit * value) / length)
}

/// Measures, each with the value that it must keep.
#[derive(Clone, Default)]
pub(super) struct Rules<const D: usize>(Vec<(Measure<D>, f64)>);

impl<const D: usize> Rules<D> {
    /// The measure stays as it is on `pattern`.
    pub fn keep(&mut self, measure: Measure<D>, pattern: &[Point<D>]) {
        let value = measure.at(pattern, &mut |_, _| {});
        self.0.push((measure, value));
    }

    /// The measure is zero, so that the roundings of one step of a drag are not handed on to the next.
    pub fn zero(&mut self, measure: Measure<D>) {
        self.0.push((measure, 0.0));
    }

    /// Every coordinate of the blend stays as it is on `pattern`.
    pub fn fix(&mut self, blend: &Blend, pattern: &[Point<D>]) {
        (0..D).for_each(|axis| self.keep(Measure::Coordinate(blend.clone(), axis), pattern));
    }

    pub fn conditions(&self, freedom: &Freedom<D>, x: &[f64]) -> Vec<Condition> {
        if self.0.is_empty() {
            return Vec::new();
        }
        let points = freedom.points(x);
        let condition = |(measure, kept): &(Measure<D>, f64)| {
            let mut gradient = Vec::with_capacity(4 * D);
            let value = measure.at(&points, &mut |index, force| {
                freedom.spread(index, force, |unknown, slope| {
                    gradient.push((unknown, slope))
                });
            });
            Condition {
                value: value - kept,
                gradient,
            }
        };
        self.0.iter().map(condition).collect()
    }
}
