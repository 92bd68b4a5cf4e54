//! The points of a stretch at which arcs are tried, and at which they may end.

use super::anchors::bulge;
use super::course::Course;
use super::geometry::Pose;
use super::legs::Leg;
use crate::Point;
use crate::curve::Span;

/// Stations along an arc of the length that the tolerance allows. The error between two of them can then exceed
/// theirs by about 2%, and an arc loses about 3% of its length by having to end on one.
const PER_ARC: f64 = 16.0;

/// The share of the tolerance that an arc may use at a station, which leaves room for what lies between.
const ROOM: f64 = 0.965;

/// The most that a curve turns from one station to the next, in radians.
const STEP_TURN: f64 = 0.15;

/// A part that turns by more, or holds more arcs, is halved before its stations are spread evenly.
const PART_TURN: f64 = 0.9;
const PART_ARCS: f64 = 2.0;

/// Halvings of a span, which only a near cusp or a very fine tolerance uses up.
const MAX_DEPTH: u32 = 24;

/// The fewest steps in a stretch, and the most along a line.
const STEPS: f64 = 8.0;

/// Towards a kink, each station is this share of the last one's distance from it.
const GRADING: f64 = 0.6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Station {
    pub point: Point<2>,
    pub t: f64,
    /// How far an arc may pass from it.
    pub room: f64,
}

struct Spread<'a> {
    span: &'a Span<2>,
    tolerance: f64,
    /// Parameters of the span, each at the end of a step.
    shares: &'a mut Vec<f64>,
}

impl Spread<'_> {
    fn evenly(&mut self, [from, to]: [f64; 2], steps: f64) {
        let steps = steps.ceil().max(1.0);
        let share = |i: usize| from + (to - from) * i as f64 / steps;
        self.shares.extend((1..=steps as usize).map(share));
    }

    /// The arc through the ends and the middle of a part misses it most near the quarters, and by the cube of its
    /// length, which tells how many arcs the part needs.
    fn curved(&mut self, [from, to]: [f64; 2], least: f64, depth: u32) {
        let points = [0.0, 0.25, 0.5, 0.75, 1.0].map(|u| self.span.point(from + (to - from) * u));
        let chords = [0, 1, 2, 3].map(|i| points[i + 1] - points[i]);
        let length: f64 = chords.iter().map(|chord| chord.length()).sum();
        if length < 0.5 * self.tolerance {
            return self.evenly([from, to], least);
        }
        let units = chords.map(Point::unit);
        let turning = (0..3).map(|i| units[i].distance(units[i + 1])).sum::<f64>() * 4.0 / 3.0;
        let pose = Pose::through([points[0], points[2], points[4]]);
        let curvature = pose.curvature_to(points[4]);
        let miss = |point: Point<2>| {
            let point = pose.frame(point);
            (0.5 * curvature * point.dot(point) - point[1]).abs()
        };
        let arcs = (miss(points[1]).max(miss(points[3])).min(length) / self.tolerance).cbrt();
        if depth < MAX_DEPTH && (turning > PART_TURN || arcs > PART_ARCS) {
            let middle = from.midpoint(to);
            self.curved([from, middle], least / 2.0, depth + 1);
            return self.curved([middle, to], least / 2.0, depth + 1);
        }
        let steps = (PER_ARC * arcs).max(turning / STEP_TURN).max(2.0);
        self.evenly(
            [from, to],
            steps.min(2.0 * length / self.tolerance).max(least),
        );
    }

    /// Adds stations ever closer to the kink at the parameter `end`, from `other`, until they are fine enough to round it.
    fn graded(&mut self, end: f64, other: f64, kink: f64) {
        let (mut step, point) = (other - end, self.span.point(end));
        while self.span.point(end + step).distance(point) * kink > self.tolerance {
            step *= GRADING;
            self.shares.push(end + step);
        }
    }
}

/// Replaces `stations` by those from `first` to `last`, which lie on these legs.
pub(super) fn place(
    course: Course,
    legs: &[Leg],
    [first, last]: [Station; 2],
    stations: &mut Vec<Station>,
) {
    let (shape, tolerance, mut shares) = (course.shape, first.room, Vec::new());
    let room = ROOM * tolerance;
    let from = legs.partition_point(|leg| leg.t[1] <= first.t);
    let to = legs.partition_point(|leg| leg.t[0] < last.t);
    let least = STEPS / (to - from) as f64;
    stations.clear();
    stations.push(Station { room, ..first });
    for (i, leg) in legs.iter().enumerate().take(to).skip(from) {
        let (span, breaks) = (&shape.spans()[leg.span], &shape.breaks()[leg.span..]);
        let range = [leg.t[0].max(first.t), leg.t[1].min(last.t)]
            .map(|t| ((t - breaks[0]) / (breaks[1] - breaks[0])).clamp(0.0, 1.0));
        shares.clear();
        let mut spread = Spread {
            span,
            tolerance,
            shares: &mut shares,
        };
        if leg.is_line() {
            // Over m steps an arc strays from the stations' polyline by 1/m² of its bulge. Short neighbours do not
            // show which way an arc passes them, so it could bulge by any amount.
            let neighbours = &legs[i.saturating_sub(1)..legs.len().min(i + 2)];
            let stands_out = neighbours
                .iter()
                .any(|other| 3.0 * other.length < leg.length || !other.is_line());
            let bulge = bulge(leg.length, leg.kinks[0].max(leg.kinks[1]));
            let steps = if stands_out {
                STEPS
            } else {
                (bulge / (tolerance - room)).sqrt()
            };
            spread.evenly(
                range,
                steps.min(STEPS).min(leg.length / tolerance).max(least),
            );
        } else {
            // Five points can miss a wave of a span of high degree.
            let parts = span.degree().div_ceil(3) as f64;
            for part in 0..parts as usize {
                let ends =
                    [part, part + 1].map(|k| range[0] + (range[1] - range[0]) * k as f64 / parts);
                spread.curved(ends, least / parts, 0);
            }
        }
        let inner = [
            spread.shares[0],
            *spread.shares.iter().nth_back(1).unwrap_or(&range[0]),
        ];
        for end in 0..2 {
            if (first.t..=last.t).contains(&leg.t[end]) && leg.kinks[end] * leg.length > tolerance {
                spread.graded(range[end], inner[end], leg.kinks[end]);
            }
        }
        shares.sort_unstable_by(f64::total_cmp);
        for u in &shares {
            let (point, t) = (span.point(*u), shape.parameter(leg.span, *u));
            if t > stations[stations.len() - 1].t {
                stations.push(Station { point, t, room });
            }
        }
    }
    if stations.len() > 1 {
        stations.pop();
    }
    stations.push(Station { room, ..last });
}
