//! A series as a function of its given points.
//!
//! Its curve is costly, and not quite smooth in the points, so the gradient is that of a simpler one: the curve is
//! taken to move as the cubic through the moves of the four nearest points. The solver measures the true curve, so the
//! error of that only slows it.

use std::ops::RangeInclusive;

use smallvec::SmallVec;

use super::freedom::{Freedom, Ties};
use crate::Point;
use crate::curve::{Curve, Shape};

/// The curve has a corner at a given point if its unit tangents this far to either side, in the parameter, differ by
/// more than [`CORNER`].
const BESIDE: f64 = 1e-6;
const CORNER: f64 = 1e-2;

/// Points are in line if they are within this share of their chord from it.
pub(super) const IN_LINE: f64 = 1e-9;

/// The width of the bell over which a dense series' points move together, in parts. The pull of the chords has the
/// period of one part, of which a bell of the width σ lets exp(−2π²σ²) through: under a thousandth.
pub(super) const BELL: f64 = 0.6;

/// Wider bells, as shares of the series' length, for when narrower ones fail. The last moves it in one bow.
pub(super) const WIDE_BELLS: [f64; 3] = [0.0625, 0.125, 0.25];

/// A bell is cut off at this many widths, where it is under 10⁻⁷.
const BELL_REACH: f64 = 6.0;

/// The indices of a series' points without their repeats. Each is also the curve's parameter there.
#[derive(Clone)]
pub(super) struct Stations {
    indices: Vec<usize>,
    closed: bool,
}

impl Stations {
    pub fn new(count: usize, ties: &Ties, closed: bool) -> Self {
        let indices = (0..count)
            .filter(|index| ties.first(*index) == *index)
            .collect();
        Self { indices, closed }
    }

    /// The index of the point that is some `steps` along from station number `from`.
    fn step(&self, from: usize, steps: isize) -> Option<usize> {
        let (place, count) = (from as isize + steps, self.indices.len() as isize);
        (self.closed || (0..count).contains(&place))
            .then(|| self.indices[place.rem_euclid(count) as usize])
    }

    /// Adds the derivatives of force · point(t), nearly.
    pub fn pull<const D: usize>(
        &self,
        t: f64,
        shape: &Shape<D>,
        points: &[Point<D>],
        force: Point<D>,
        add: &mut impl FnMut(usize, Point<D>),
    ) {
        let station = self
            .indices
            .partition_point(|index| *index as f64 <= t)
            .max(1)
            - 1;
        let (from, Some(to)) = (self.indices[station], self.step(station, 1)) else {
            return add(self.indices[station], force);
        };
        let [low, high] = shape.domain();
        let is_smooth = |index: usize| {
            let t = index as f64;
            let before = if t > low { t } else { high };
            let [a, b] = [before - BESIDE, t + BESIDE].map(|t| shape.derivative(t).unit());
            a.distance(b) < CORNER
        };
        // Each node is a point and its place along the polyline.
        let side = points[from].distance(points[to]);
        let mut nodes = SmallVec::<[_; 4]>::from_slice(&[(from, 0.0), (to, side)]);
        for (steps, end, place, sign) in [(-1, from, 0.0, -1.0), (2, to, side, 1.0)] {
            if let Some(next) = self.step(station, steps).filter(|_| is_smooth(end)) {
                nodes.push((next, place + sign * points[next].distance(points[end])));
            }
        }
        let [back, ahead] = [from, to].map(|index| shape.point(t).distance(points[index]));
        let here = side * back / (back + ahead);
        for (k, (index, place)) in nodes.iter().enumerate() {
            let others = nodes.iter().enumerate().filter(|(other, _)| *other != k);
            let share: f64 = others
                .map(|(_, (_, at))| (here - at) / (place - at))
                .product();
            if share.is_finite() {
                add(*index, force * share);
            }
        }
    }

    /// The distance of each station from the first along the polyline, and the polyline's length.
    pub fn places<const D: usize>(&self, points: &[Point<D>]) -> (Vec<f64>, f64) {
        let mut length = 0.0;
        let places = self.indices.iter().enumerate().map(|(station, index)| {
            let place = length;
            length += self
                .step(station, 1)
                .map_or(0.0, |next| points[next].distance(points[*index]));
            place
        });
        (places.collect(), length)
    }

    /// The change of the polyline's unit direction at each station between two others.
    pub fn turns<const D: usize>(&self, points: &[Point<D>]) -> impl Iterator<Item = Point<D>> {
        (self.indices.iter().enumerate()).filter_map(|(station, index)| {
            let (before, after) = (self.step(station, -1)?, self.step(station, 1)?);
            let here = points[*index];
            Some((points[after] - here).unit() - (here - points[before]).unit())
        })
    }

    /// The same points, moving together in bells of this width, and fading to rest towards those that are `still`.
    ///
    /// Moving each point least would pull out only those next to the ends of the chords, as a row of bumps.
    pub fn bells<const D: usize>(
        &self,
        own: &Freedom<D>,
        width: f64,
        still: impl Fn(usize) -> bool,
    ) -> Freedom<D> {
        let (places, length) = self.places(&own.base);
        let stations = || self.indices.iter().copied().zip(places.iter().copied());
        let is_still = |index: usize| own.shares[index].is_empty() || still(index);
        let rests: Vec<f64> = stations()
            .filter(|(index, _)| is_still(*index))
            .map(|(_, place)| place)
            .collect();
        let (mut leaders, mut centres) = (Vec::new(), Vec::<f64>::new());
        for (index, place) in stations().filter(|(index, _)| !is_still(*index)) {
            if centres
                .last()
                .is_none_or(|last| place - last >= width / 2.0)
            {
                leaders.push(index);
                centres.push(place);
            }
        }
        let laps: &[f64] = if self.closed {
            &[-length, 0.0, length]
        } else {
            &[0.0]
        };
        // The members of a rising list that are within a bell's reach, with their distances in widths.
        let near = |list: &[f64], place: f64| -> Vec<(usize, f64)> {
            let within = |lap: &f64| {
                let [from, to] = [-BELL_REACH, BELL_REACH]
                    .map(|reach| list.partition_point(|at| *at < place + lap + reach * width));
                let place = place + lap;
                (from..to).map(move |k| (k, (list[k] - place).abs() / width))
            };
            laps.iter().flat_map(within).collect()
        };
        let bell = |apart: f64| (-apart * apart / 2.0).exp();
        let mut shares = vec![SmallVec::new(); own.base.len()];
        for (index, place) in stations().filter(|(index, _)| !is_still(*index)) {
            let rest = near(&rests, place)
                .iter()
                .map(|(_, apart)| *apart)
                .fold(f64::INFINITY, f64::min);
            let (fade, leading) = (1.0 - bell(rest), near(&centres, place));
            let total: f64 = leading.iter().map(|(_, apart)| bell(*apart)).sum();
            shares[index] = leading
                .iter()
                .map(|(k, apart)| (*k, fade * bell(*apart) / total))
                .collect();
        }
        // Tied points stay together.
        for (index, followed) in own.shares.iter().enumerate() {
            if let Some((leader, _)) = followed.first() {
                shares[index] = shares[own.leaders[*leader]].clone();
            }
        }
        Freedom {
            leaders,
            shares,
            ..own.clone()
        }
    }
}

/// The longest runs of three or more points in line.
pub(super) fn straight_runs<const D: usize>(points: &[Point<D>]) -> Vec<RangeInclusive<usize>> {
    let mut runs: Vec<RangeInclusive<usize>> = Vec::new();
    for (first, three) in points.windows(3).enumerate() {
        let is_repeat = three[1] == three[0] || three[1] == three[2];
        if !is_repeat
            && three[1].distance_to_segment(three[0], three[2])
                <= IN_LINE * three[0].distance(three[2])
        {
            let start = runs
                .pop_if(|run| *run.end() == first + 1)
                .map_or(first, |run| *run.start());
            runs.push(start..=first + 2);
        }
    }
    runs
}
