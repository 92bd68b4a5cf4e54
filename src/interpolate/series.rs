//! The given points: cleaned, measured, and cut into sections at their corners.

use std::f64::consts::PI;

use super::given::Given;
use super::polygon::{Polygon, index_after};
use super::primitives::Primitives;
use super::spiral::{WIDEST_ANGLE, direction, wrapped};
use super::{
    InterpolateError, InterpolateOptions, InterpolateWarning, Interpolation, MAX_POINTS, fair,
    turns,
};
use crate::Point;

/// The largest coordinate and the smallest size, so that powers of lengths stay finite.
const LARGEST: f64 = 1e30;
const SMALLEST: f64 = 1e-30;

/// Points closer than this share of the series' size are one point.
const SAME_POINT: f64 = 1e-12;

/// The least turn that is detected as a corner, unless it belongs to a bend.
const SHARP: f64 = 75.0 * PI / 180.0;

/// The least turn that is detected as a corner even in a bend.
const VERY_SHARP: f64 = 120.0 * PI / 180.0;

/// The least turn that is a corner even if it is marked as smooth.
const REVERSAL: f64 = 179.0 * PI / 180.0;

/// A sharp turn belongs to a bend if both neighbours turn the same way by at least this share of it, and not sharply.
const BEND: f64 = 0.25;

/// Under fairing, lines and arcs meet at a corner only if rounding it off would take this many fairing distances.
const UNFAIRABLE: f64 = 8.0;

/// The finest tolerance: a share of the size, and roundings of the coordinates.
const FINEST_SHARE: f64 = 1e-13;
const FINEST_ROUNDINGS: f64 = 64.0;

/// A point almost repeats the last if their chord is under this share of the chords beside it, or of the median chord.
const NEAR_REPEAT: f64 = 0.02;

/// It is out of line if the series turns by this much into that chord, and back by as much out of it.
const JOG: f64 = 10.0 * PI / 180.0;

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
    /// The place of its first point in the series.
    first: usize,
}

impl Section {
    fn polygon(&self, rounding: f64) -> Polygon {
        let (points, count) = (&self.points, self.points.len());
        let chords = (0..count - usize::from(!self.ring))
            .map(|i| points[(i + 1) % count].local - points[i].local);
        Polygon::new(
            chords,
            points.iter().map(|point| point.pin).collect(),
            self.ring,
            rounding,
        )
    }
}

impl<'a> Series<'a> {
    pub fn new(
        source: &'a [Point<2>],
        options: &InterpolateOptions,
    ) -> Result<Self, InterpolateError> {
        if source.len() > MAX_POINTS {
            return Err(InterpolateError::TooManyPoints);
        }
        if let Some(index) = source
            .iter()
            .position(|point| !point.is_finite() || point.magnitude() > LARGEST)
        {
            return Err(InterpolateError::Coordinate(index));
        }
        if !(options.fair >= 0.0 && options.fair.is_finite()) {
            return Err(InterpolateError::Fairing(options.fair));
        }
        let origin = *source.first().ok_or(InterpolateError::TooFewPoints)?;
        let size = source
            .iter()
            .map(|point| point.distance(origin))
            .fold(0.0, f64::max);
        let rounding = f64::EPSILON
            * source
                .iter()
                .map(|point| point.magnitude())
                .fold(0.0, f64::max);
        let same = |a: Point<2>, b: Point<2>| {
            a.distance(b) <= SAME_POINT * size + 4.0 * rounding + SMALLEST
        };

        let (mut points, mut places) = (Vec::<Given>::new(), Vec::with_capacity(source.len()));
        for (index, local) in source.iter().map(|point| *point - origin).enumerate() {
            if points.last().is_none_or(|last| !same(last.local, local)) {
                points.push(Given {
                    index,
                    local,
                    corner: false,
                    pin: None,
                    is_smooth: false,
                    heading: 0.0,
                    reach: 0.0,
                });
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
            places
                .get(index)
                .map(|i| if *i < count { *i } else { 0 })
                .ok_or(InterpolateError::NoSuchPoint(index))
        };
        let mut series = Self {
            source,
            points,
            closed,
            size,
            rounding,
        };
        for index in options
            .smooth
            .iter()
            .chain(options.tangents.iter().map(|(index, _)| index))
        {
            series.points[place(*index)?].is_smooth = true;
        }
        // The margin keeps a moved point within its distance after its coordinates are rounded.
        let fair = (options.fair - 4.0 * rounding).clamp(0.0, size);
        series.detect_corners(|series, i| {
            fair == 0.0 || fair::wide_turn(&series.points, closed, i, fair).abs() >= SHARP
        });
        for index in &options.corners {
            series.points[place(*index)?].corner = series.is_inner(place(*index)?);
        }
        for (index, angle) in &options.tangents {
            let i = place(*index)?;
            if !series.points[i].corner {
                if !series
                    .chords_at(i)
                    .all(|heading| wrapped(angle - heading).abs() < WIDEST_ANGLE)
                {
                    return Err(InterpolateError::Tangent(*index));
                }
                series.points[i].pin = Some(wrapped(*angle));
            }
        }
        series.detect_kinks(fair);
        if fair > 0.0 {
            series.prepare_fairing(fair);
        }
        Ok(series)
    }

    /// Makes a corner of each sharp turn for which `is_real` holds.
    fn detect_corners(&mut self, is_real: impl Fn(&Self, usize) -> bool) {
        let count = self.points.len();
        let turns: Vec<f64> = (0..count).map(|i| self.turn(i)).collect();
        for (i, turn) in turns.iter().enumerate() {
            let neighbours = [i + count - 1, i + 1].map(|j| turns[j % count]);
            let in_bend = neighbours
                .iter()
                .all(|other| other / turn >= BEND && other.abs() < SHARP);
            let least = if self.points[i].is_smooth {
                REVERSAL
            } else if in_bend {
                VERY_SHARP
            } else {
                SHARP
            };
            self.points[i].corner |= turn.abs() >= least && is_real(self, i);
        }
    }

    /// Makes a corner of each point at which two lines or arcs meet without touching, however gently.
    fn detect_kinks(&mut self, fair: f64) {
        for section in self
            .sections()
            .into_iter()
            .filter(|section| section.points.len() > 4)
        {
            let (points, polygon) = (&section.points, section.polygon(self.rounding));
            let primitives = Primitives::find(&polygon);
            for (i, point) in points
                .iter()
                .enumerate()
                .filter(|(_, point)| !point.is_smooth)
            {
                let lengths = polygon
                    .spans_at(i)
                    .into_iter()
                    .flatten()
                    .map(|span| polygon.lengths[span]);
                let is_deep = |kink: f64| {
                    lengths
                        .into_iter()
                        .all(|length| kink * length > UNFAIRABLE * fair)
                };
                if primitives.kink(&polygon, i).is_some_and(is_deep) {
                    let place = (section.first + i) % self.points.len();
                    debug_assert_eq!(self.points[place].index, point.index);
                    self.points[place].corner = true;
                }
            }
        }
    }

    /// Gives the points their reach. Those that are still out of order after that get corners, as they would unfaired.
    fn prepare_fairing(&mut self, fair: f64) {
        let count = self.points.len();
        let unmoved = self.points.clone();
        // Three points have no extremum to be rid of.
        for mut section in self
            .sections()
            .into_iter()
            .filter(|section| section.points.len() > 3)
        {
            fair::prepare(&mut section.points, section.ring, fair);
            section
                .points
                .iter()
                .enumerate()
                .for_each(|(i, point)| self.points[(section.first + i) % count] = *point);
        }
        let runs_back = |series: &Self, i: usize| {
            let point = &series.points[i];
            point.reach == 0.0
                || series
                    .chords_at(i)
                    .any(|heading| wrapped(heading - point.heading).abs() >= 0.5 * PI)
        };
        self.detect_corners(runs_back);
        for (point, unmoved) in self
            .points
            .iter_mut()
            .zip(unmoved)
            .filter(|(point, _)| point.corner)
        {
            *point = Given {
                corner: true,
                ..unmoved
            };
        }
    }

    /// The points that almost repeat the one before them, out of line, and that fairing cannot mend.
    pub(super) fn near_repeats(&self) -> impl Iterator<Item = InterpolateWarning> {
        let count = self.points.len();
        let spans = count - usize::from(!self.closed);
        let length = move |span: usize| {
            self.points[span]
                .local
                .distance(self.points[(span + 1) % count].local)
        };
        let mut lengths: Vec<f64> = (0..spans).map(length).collect();
        let median = *lengths.select_nth_unstable_by(spans / 2, f64::total_cmp).1;
        (0..spans).filter_map(move |span| {
            let ends = [span, (span + 1) % count];
            let beside = [-1, 1]
                .into_iter()
                .filter_map(|steps| index_after(span, steps, spans, self.closed));
            let usual = beside.map(length).reduce(f64::min)?.max(median);
            let is_out_of_line = || {
                let turns = ends
                    .into_iter()
                    .filter(|i| self.is_inner(*i))
                    .map(|i| self.turn(i));
                let [left, right] =
                    [1.0, -1.0].map(|side| turns.clone().filter(|turn| side * turn > JOG).count());
                left.max(right) == 1 && left + right == turns.clone().count()
                    || turns.clone().any(|turn| turn.abs() >= VERY_SHARP)
            };
            let [previous, point] = ends.map(|i| self.points[i]);
            (length(span) < NEAR_REPEAT * usual
                && previous.reach + point.reach < length(span)
                && is_out_of_line())
            .then_some(InterpolateWarning::NearRepeat {
                point: point.index,
                previous: previous.index,
            })
        })
    }

    fn is_inner(&self, i: usize) -> bool {
        self.closed || (i > 0 && i + 1 < self.points.len())
    }

    /// The directions of the chords into and out of a point, of those that exist.
    fn chords_at(&self, i: usize) -> impl Iterator<Item = f64> {
        let count = self.points.len();
        let starts = [(i + count - 1) % count, i]
            .into_iter()
            .filter(move |start| self.closed || start + 1 < count);
        starts.map(move |start| {
            direction(self.points[(start + 1) % count].local - self.points[start].local)
        })
    }

    fn turn(&self, i: usize) -> f64 {
        let mut chords = self.chords_at(i);
        chords
            .next()
            .zip(chords.next())
            .map_or(0.0, |(before, after)| wrapped(after - before))
    }

    /// The extrema of the adjacent circles. A curve through the points as they are has at least as many.
    pub(super) fn least_extrema(&self) -> usize {
        let of_section = |section: &Section| {
            let polygon = section.polygon(self.rounding);
            let inner = (0..=polygon.spans()).filter_map(|point| polygon.inner_after(point, 0));
            let curvatures: Vec<f64> = inner.map(|point| polygon.mean_curvature(point)).collect();
            turns(&curvatures, polygon.lengths.iter().sum(), section.ring)
                .extrema
                .len()
        };
        self.sections().iter().map(of_section).sum()
    }

    pub(super) fn least_tolerance(&self) -> f64 {
        least_tolerance(self.size, self.rounding)
    }

    /// The sections in order. On a closed series they begin at its first corner.
    pub fn sections(&self) -> Vec<Section> {
        let count = self.points.len();
        let start = match self.points.iter().position(|point| point.corner) {
            None if self.closed => {
                return vec![Section {
                    points: self.points.clone(),
                    ring: true,
                    first: 0,
                }];
            }
            Some(corner) if self.closed => corner,
            _ => 0,
        };
        let (mut sections, mut points) = (Vec::new(), vec![self.points[start]]);
        let steps = count - usize::from(!self.closed);
        for step in 1..=steps {
            let point = self.points[(start + step) % count];
            points.push(point);
            if point.corner || step == steps {
                let first = (start + step + 1 - points.len()) % count;
                sections.push(Section {
                    points: std::mem::replace(&mut points, vec![point]),
                    ring: false,
                    first,
                });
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

/// The finest tolerance for a curve of this size, whose largest coordinate has this rounding.
pub(super) fn least_tolerance(size: f64, rounding: f64) -> f64 {
    FINEST_SHARE * size + FINEST_ROUNDINGS * rounding
}
