//! The given points: cleaned, measured, and cut into sections at their corners.

use std::f64::consts::PI;

use super::spiral::{direction, wrapped};
use super::{InterpolateError, InterpolateOptions, Interpolation, MAX_POINTS};
use crate::Point;

/// The largest coordinate and the smallest size, so that powers of lengths stay finite.
const RANGE: [f64; 2] = [1e-30, 1e30];

/// Points closer than this share of the series' size are one point.
const SAME_POINT: f64 = 1e-12;

/// The least turn that is a corner unasked, the least that always is, and the least that cannot be overruled.
const SHARP: [f64; 3] = [75.0 * PI / 180.0, 120.0 * PI / 180.0, 179.0 * PI / 180.0];

/// A sharp turn belongs to a bend if both neighbours turn the same way by at least this share of it, and not sharply.
const BEND: f64 = 0.25;

/// No end of a span may point further from its chord than this.
pub(super) const WIDEST_ANGLE: f64 = 2.6;

/// The finest tolerance: a share of the size, and roundings of the coordinates.
const FINEST: [f64; 2] = [1e-13, 64.0];

#[derive(Clone, Copy)]
pub(crate) struct Given {
    /// Its index among the caller's points.
    pub index: usize,
    /// Measured from the first point, so that map coordinates keep their digits.
    pub local: Point<2>,
    pub corner: bool,
    pub pin: Option<f64>,
}

pub(crate) struct Series<'a> {
    source: &'a [Point<2>],
    /// The distinct points. On a closed series the first is not repeated.
    pub points: Vec<Given>,
    pub closed: bool,
    size: f64,
    /// One rounding of the largest coordinate.
    pub rounding: f64,
}

/// The points from one corner or end to the next, or all those of a closed series with no corner.
pub(crate) struct Section {
    pub points: Vec<Given>,
    pub ring: bool,
}

impl<'a> Series<'a> {
    pub fn new(source: &'a [Point<2>], options: &InterpolateOptions) -> Result<Self, InterpolateError> {
        if source.len() > MAX_POINTS {
            return Err(InterpolateError::TooManyPoints);
        }
        if let Some(index) = source.iter().position(|point| !point.is_finite() || point.magnitude() > RANGE[1]) {
            return Err(InterpolateError::Coordinate(index));
        }
        if !(options.fair >= 0.0 && options.fair.is_finite()) {
            return Err(InterpolateError::Fairing(options.fair));
        }
        let origin = *source.first().ok_or(InterpolateError::TooFewPoints)?;
        let size = source.iter().map(|point| point.distance(origin)).fold(0.0, f64::max);
        let rounding = f64::EPSILON * source.iter().map(|point| point.magnitude()).fold(0.0, f64::max);
        let same = |a: Point<2>, b: Point<2>| a.distance(b) <= SAME_POINT * size + 4.0 * rounding + RANGE[0];

        let (mut points, mut places) = (Vec::<Given>::new(), Vec::with_capacity(source.len()));
        for (index, local) in source.iter().map(|point| *point - origin).enumerate() {
            if points.last().is_none_or(|last| !same(last.local, local)) {
                points.push(Given { index, local, corner: false, pin: None });
            }
            places.push(points.len() - 1);
        }
        let mut closed = options.closed;
        while points.len() > 1 && same(points[points.len() - 1].local, Point::ZERO) {
            (closed, _) = (true, points.pop());
        }
        if points.len() < 2 {
            return Err(InterpolateError::TooFewPoints);
        }
        let count = points.len();
        let place = |index: usize| {
            places.get(index).map(|i| if *i < count { *i } else { 0 }).ok_or(InterpolateError::NoSuchPoint(index))
        };
        let mut series = Self { source, points, closed, size, rounding };
        let turns: Vec<f64> = (0..count).map(|i| series.turn(i)).collect();
        for (i, point) in series.points.iter_mut().enumerate() {
            let in_bend = [i + count - 1, i + 1]
                .iter()
                .map(|j| turns[j % count])
                .all(|turn| turn / turns[i] >= BEND && turn.abs() < SHARP[0]);
            point.corner = turns[i].abs() >= SHARP[usize::from(in_bend)];
        }
        for index in options.smooth.iter().chain(options.tangents.iter().map(|(index, _)| index)) {
            series.points[place(*index)?].corner = turns[place(*index)?].abs() >= SHARP[2];
        }
        for index in &options.corners {
            series.points[place(*index)?].corner = series.is_inner(place(*index)?);
        }
        for (index, angle) in &options.tangents {
            let i = place(*index)?;
            if !series.points[i].corner {
                if !series.chords_at(i).all(|heading| wrapped(angle - heading).abs() < WIDEST_ANGLE) {
                    return Err(InterpolateError::Tangent(*index));
                }
                series.points[i].pin = Some(wrapped(*angle));
            }
        }
        Ok(series)
    }

    fn is_inner(&self, i: usize) -> bool {
        self.closed || (i > 0 && i + 1 < self.points.len())
    }

    /// The directions of the chords into and out of a point, of those that exist.
    fn chords_at(&self, i: usize) -> impl Iterator<Item = f64> {
        let count = self.points.len();
        let starts = [(i + count - 1) % count, i].into_iter().filter(move |start| self.closed || start + 1 < count);
        starts.map(move |start| direction(self.points[(start + 1) % count].local - self.points[start].local))
    }

    fn turn(&self, i: usize) -> f64 {
        let mut chords = self.chords_at(i);
        chords.next().zip(chords.next()).map_or(0.0, |(before, after)| wrapped(after - before))
    }

    pub(super) fn least_tolerance(&self) -> f64 {
        FINEST[0] * self.size + FINEST[1] * self.rounding
    }

    /// The sections in order. On a closed series they begin at its first corner.
    pub fn sections(&self) -> Vec<Section> {
        let count = self.points.len();
        let start = match self.points.iter().position(|point| point.corner) {
            None if self.closed => return vec![Section { points: self.points.clone(), ring: true }],
            Some(corner) if self.closed => corner,
            _ => 0,
        };
        let (mut sections, mut points) = (Vec::new(), vec![self.points[start]]);
        let steps = count - usize::from(!self.closed);
        for step in 1..=steps {
            let point = self.points[(start + step) % count];
            points.push(point);
            if point.corner || step == steps {
                sections.push(Section { points: std::mem::replace(&mut points, vec![point]), ring: false });
            }
        }
        sections
    }

    /// Moves the nodes back to the caller's coordinates, and makes a closed curve begin at the first point.
    pub(super) fn restore(&self, result: &mut Interpolation) {
        let origin = self.source[0];
        for node in &mut result.nodes {
            node.point = match node.given.map(|index| self.source[index]) {
                Some(given) => {
                    let moved = given + (node.point - (given - origin));
                    result.moved = result.moved.max(moved.distance(given));
                    moved
                }
                None => node.point + origin,
            };
        }
        if let Some(first @ 1..) = result.nodes.iter().position(|node| node.given == Some(0)) {
            result.nodes.rotate_left(first);
            result.nodes.push(result.nodes[0]);
        }
    }
}
