//! Which points may move, and which move as one.

use smallvec::{SmallVec, smallvec};

use crate::Point;

/// Neighbours count as one point if they are closer than both this share of the curve's size and that of the mean
/// distance between neighbours. Drawing programs round to about three decimals, and so leave specks of that size.
const SPECK_OF_SIZE: f64 = 1e-4;
const SPECK_OF_LEG: f64 = 1e-2;

/// Ends closer than this share of the size meet, as they do for a [`Shape`](crate::curve::Shape).
const CLOSED: f64 = 1e-11;

/// Sets of points that move as one, such as a node and a handle that lies on it. Each is known by its first point.
pub(super) struct Ties {
    first: Vec<usize>,
    /// Points as close as this are the same but for rounding.
    pub rounding: f64,
}

impl Ties {
    /// Ties the neighbours that count as one point.
    pub fn new<const D: usize>(points: &[Point<D>]) -> Self {
        let [low, high] = Point::bounds(points.iter().copied()).unwrap_or_default();
        let (size, magnitude) = (low.distance(high), low.magnitude().max(high.magnitude()));
        let legs = || points.windows(2).map(|pair| pair[0].distance(pair[1]));
        let mean = legs().sum::<f64>() / points.len() as f64;
        let speck = (SPECK_OF_SIZE * size).min(SPECK_OF_LEG * mean);
        let mut first = vec![0];
        for (index, leg) in legs().enumerate() {
            first.push(if leg <= speck {
                first[index]
            } else {
                index + 1
            });
        }
        let rounding = CLOSED * size + 2.0 * f64::EPSILON * magnitude;
        let mut ties = Self { first, rounding };
        if let [start, .., end] = points
            && start.distance(*end) <= speck
        {
            ties.tie(0, points.len() - 1);
        }
        ties
    }

    pub fn tie(&mut self, a: usize, b: usize) {
        let (a, b) = (self.first[a], self.first[b]);
        for first in self.first.iter_mut().filter(|first| **first == a.max(b)) {
            *first = a.min(b);
        }
    }

    pub fn first(&self, index: usize) -> usize {
        self.first[index]
    }

    pub fn are_tied(&self, a: usize, b: usize) -> bool {
        self.first[a] == self.first[b]
    }
}

/// How a curve's points follow the unknowns, which are the moves of some leading points, axis by axis.
#[derive(Clone)]
pub(super) struct Freedom<const D: usize> {
    /// The points before any move.
    pub base: Vec<Point<D>>,
    /// The index of each leading point.
    pub leaders: Vec<usize>,
    /// For each point, the leaders that it follows and by what share. A held point has none.
    pub shares: Vec<SmallVec<[(usize, f64); 1]>>,
    /// How many of the axes are free.
    pub axes: usize,
}

impl<const D: usize> Freedom<D> {
    /// Each set of tied points moves on its own, unless one of them is `held` or `dragged`. A set that a drag has torn
    /// apart is put together as it is in `pattern`, round the dragged point.
    pub fn new(
        mut base: Vec<Point<D>>,
        pattern: &[Point<D>],
        ties: &Ties,
        held: impl Iterator<Item = usize>,
        dragged: &[usize],
    ) -> Self {
        let mut anchors = vec![None; base.len()];
        for index in held.chain(dragged.iter().copied()) {
            anchors[ties.first(index)] = Some(index);
        }
        let (mut leaders, mut shares) = (Vec::new(), Vec::<SmallVec<_>>::new());
        for index in 0..base.len() {
            let first = ties.first(index);
            let anchor = anchors[first].unwrap_or(first);
            let apart = pattern[index] - pattern[anchor];
            if base[index] - base[anchor] != apart {
                base[index] = base[anchor] + apart;
            }
            shares.push(match anchors[first] {
                Some(_) => SmallVec::new(),
                None if first < index => shares[first].clone(),
                None => {
                    leaders.push(index);
                    smallvec![(leaders.len() - 1, 1.0)]
                }
            });
        }
        Self {
            base,
            leaders,
            shares,
            axes: D,
        }
    }

    pub fn count(&self) -> usize {
        self.leaders.len() * self.axes
    }

    pub fn points(&self, x: &[f64]) -> Vec<Point<D>> {
        let mut points = self.base.clone();
        for (point, shares) in points.iter_mut().zip(&self.shares) {
            for (leader, share) in shares {
                (0..self.axes).for_each(|axis| point[axis] += share * x[leader * self.axes + axis]);
            }
        }
        points
    }

    /// The unknowns that put the leaders at their places among `points`.
    pub fn unknowns_of(&self, points: &[Point<D>]) -> Vec<f64> {
        let moves = (self.leaders.iter()).map(|index| points[*index] - self.base[*index]);
        moves
            .flat_map(|moved| moved.0.into_iter().take(self.axes))
            .collect()
    }

    /// Turns a derivative by one point into derivatives by the unknowns.
    pub fn spread(&self, index: usize, force: Point<D>, mut add: impl FnMut(usize, f64)) {
        for (leader, share) in &self.shares[index] {
            (0..self.axes).for_each(|axis| add(leader * self.axes + axis, share * force[axis]));
        }
    }
}
