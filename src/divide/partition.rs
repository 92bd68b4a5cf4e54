//! The result of dividing, and the check that every result passes.

use crate::Point;
use crate::curve::{Curve, Gauge, Shape};

/// By default, chords agree to this share of their length, with a margin under the promised 10⁻⁹.
pub(super) const AGREEMENT: f64 = 0.9e-9;

/// A chord's length is off by at most this many roundings: those of two points and of their parameters.
pub(super) const ROUNDINGS: f64 = 16.0;

/// Points on a curve, in order from its start.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Partition<const D: usize> {
    /// The mean length of the chords.
    pub chord: f64,
    /// The parameter of each point, rising.
    pub t: Vec<f64>,
    /// The points: one more than the chords. On a closed curve divided from end to end, the last repeats the first.
    pub points: Vec<Point<D>>,
    /// After [`step_by_chord`](super::step_by_chord), the distance from the last point to the end of the curve.
    /// After [`step_by_arc`](super::step_by_arc), the length of the curve between them.
    pub remainder: Option<f64>,
}

/// The equal chords from one kept point to the next.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Stretch {
    /// The index of its first point.
    pub from: usize,
    /// The index of its last point.
    pub to: usize,
    /// The length of its parts.
    pub chord: f64,
}

impl Stretch {
    /// The index of the first point of each of its parts, where these are `gap` apart.
    pub(crate) fn part_starts(&self, gap: f64) -> impl ExactSizeIterator<Item = usize> + use<> {
        (self.from..self.to).step_by(if gap > 0.0 { 2 } else { 1 })
    }
}

impl<const D: usize> Partition<D> {
    /// All of it as one stretch.
    pub(crate) fn as_stretch(&self) -> Stretch {
        Stretch {
            from: 0,
            to: self.t.len().saturating_sub(1),
            chord: self.chord,
        }
    }
}

/// The partitions that a search found.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Partitions<const D: usize> {
    /// At least one partition, longest chord first.
    pub list: Vec<Partition<D>>,
    /// Whether the search ran to its end, and did not stop at its limit of work or of about 1,000 partitions.
    ///
    /// Even then it has not looked for chords under a thousandth of the curve's length over their number, and two
    /// partitions closer than a thousandth of a chord can count as one.
    pub complete: bool,
    /// Whether there are infinitely many partitions, of which the list holds one.
    pub infinite: bool,
    /// Newton steps, or evaluations of the residual in Frolov's two methods.
    pub iterations: usize,
    /// What found them, in words.
    #[serde(skip)]
    pub(crate) solver: &'static str,
}

impl<const D: usize> Partitions<D> {
    /// One partition, with no claim about others.
    pub(super) fn single(partition: Partition<D>, iterations: usize, solver: &'static str) -> Self {
        Self {
            list: vec![partition],
            complete: false,
            infinite: false,
            iterations,
            solver,
        }
    }
}

impl<const D: usize> Partition<D> {
    /// The greatest distance of `curve`, which must be the one that was divided, from the chord that spans it.
    pub fn deviation(&self, curve: &impl Curve<D>) -> f64 {
        let mut gauge = Gauge::new(curve.shape());
        self.t.windows(2).fold(0.0, |worst, pair| {
            gauge.deviation([pair[0], pair[1]], worst)
        })
    }

    /// The points at `t`, whatever their chords.
    pub(super) fn at(shape: &Shape<D>, t: Vec<f64>) -> Self {
        Self::measured(shape, t).0
    }

    /// The points at `t`, if they are in order and their chords agree.
    pub(super) fn checked(shape: &Shape<D>, t: Vec<f64>, tolerance: Option<f64>) -> Option<Self> {
        let (partition, [shortest, longest], grain) = Self::measured(shape, t);
        let allowed = tolerance
            .unwrap_or(AGREEMENT * shortest + ROUNDINGS * (shape.coordinate_epsilon() + grain));
        let in_order = partition.t.windows(2).all(|pair| pair[0] < pair[1]);
        (in_order
            && shortest > ROUNDINGS * shape.coordinate_epsilon()
            && longest - shortest <= allowed)
            .then_some(partition)
    }

    /// Also gives the shortest and longest chord, and the most that a rounding of `t` moves a point.
    fn measured(shape: &Shape<D>, t: Vec<f64>) -> (Self, [f64; 2], f64) {
        let mut squared_speed = 0.0;
        let place = |t: &f64| {
            let [point, velocity] = shape.point_and_derivative(*t);
            squared_speed = velocity.dot(velocity).max(squared_speed);
            shape.to_world(point)
        };
        let points: Vec<Point<D>> = t.iter().map(place).collect();
        let (mut shortest, mut longest, mut excess) = (f64::MAX, 0.0, 0.0);
        let first = points[0].distance(points[1]);
        for chord in points.windows(2).map(|pair| pair[0].distance(pair[1])) {
            (shortest, longest, excess) = (
                chord.min(shortest),
                chord.max(longest),
                excess + (chord - first),
            );
        }
        let chord = first + excess / (points.len() - 1) as f64;
        (
            Self {
                chord,
                t,
                points,
                remainder: None,
            },
            [shortest, longest],
            grain(shape, squared_speed.sqrt()),
        )
    }
}

/// How far one rounding of the parameter moves a point that travels at `speed`.
pub(super) fn grain<const D: usize>(shape: &Shape<D>, speed: f64) -> f64 {
    let [start, end] = shape.domain();
    // The cap keeps a vertical tangent of a formula, where the speed has no bound, from excusing anything.
    (f64::EPSILON * start.abs().max(end.abs()) * speed).min(1e-7 * shape.size())
}
