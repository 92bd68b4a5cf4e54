//! The polygon of a section's points: its chords, its turns and its adjacent circles.
//!
//! An *adjacent circle* passes through a point and both its neighbours. A circle is described here by its *half-angle*
//! on a chord: the angle between the chord and the circle at either end, which is positive if the circle turns left.

use std::f64::consts::FRAC_PI_3;

use super::spiral::{direction, wrapped};
use crate::Point;

/// The widest angle between a tangent and its chord. It lets three points go right round a circle, and strays 0.289.
pub(super) const WIDEST_HALF_ANGLE: f64 = FRAC_PI_3 + 1e-3;

/// Four points lie on one circle if their two adjacent circles differ by under this, in radians. It admits points that
/// are rounded to a thousandth of their spacing.
const SAME_CIRCLE: f64 = 2e-3;

/// A span may miss its condition by this, in radians, besides what the rounding of the coordinates explains.
pub(super) const LEAST_NOISE: f64 = 2e-11;

/// A span's moments depend on four points, so about this many roundings, over the shortest nearby chord, reach them.
const NEARBY_ROUNDINGS: f64 = 24.0;

/// The most roundings that a span is allowed over its own chord, however short its neighbours are.
const OWN_ROUNDINGS: f64 = 50.0;

/// The angle that rounding can explain on a span of this length, whose neighbours are no shorter than `shortest`.
pub(super) fn angle_noise(rounding: f64, length: f64, shortest: f64) -> f64 {
    LEAST_NOISE + rounding * (NEARBY_ROUNDINGS / shortest).min(OWN_ROUNDINGS / length)
}

/// The index `steps` after `index` among `count` items, if there is one. A ring has no ends.
#[inline]
pub(super) fn index_after(index: usize, steps: isize, count: usize, ring: bool) -> Option<usize> {
    let (index, count) = (index as isize + steps, count as isize);
    if (0..count).contains(&index) {
        Some(index as usize)
    } else {
        ring.then(|| index.rem_euclid(count) as usize)
    }
}

/// The half-angles of the circle through a point and its neighbours, on the chord that arrives and the one that leaves.
/// They add up to the turn, and by the law of sines their sines are in the ratio of the chords.
pub(super) fn adjacent_circle(lengths: [f64; 2], turn: f64) -> [f64; 2] {
    let (sin, cos) = turn.sin_cos();
    let [before, after] = lengths;
    [
        (before * sin).atan2(after + before * cos),
        (after * sin).atan2(before + after * cos),
    ]
}

/// Span `i` leads from point `i` to the next one.
pub(super) struct Polygon {
    pub ring: bool,
    /// Whether it ends where it starts, as a ring does, or a loop from a corner.
    closes: bool,
    pub lengths: Vec<f64>,
    pub headings: Vec<f64>,
    /// The angle that rounding can explain on each span.
    pub noise: Vec<f64>,
    /// The turn at each point, which is zero at an open end.
    pub turns: Vec<f64>,
    /// The half-angles of each point's adjacent circle, which are zero at an open end.
    pub circles: Vec<[f64; 2]>,
    pub pins: Vec<Option<f64>>,
}

impl Polygon {
    pub fn new(
        chords: impl Iterator<Item = Point<2>>,
        pins: Vec<Option<f64>>,
        ring: bool,
        rounding: f64,
    ) -> Self {
        let mut sum = Point::ZERO;
        let (lengths, headings): (Vec<f64>, _) = chords
            .inspect(|chord| sum += *chord)
            .map(|chord| (chord.length(), direction(chord)))
            .unzip();
        let closes = ring || sum.length() <= 4.0 * rounding * lengths.len() as f64;
        let (turns, circles) = (vec![0.0; pins.len()], vec![[0.0; 2]; pins.len()]);
        let mut polygon = Self {
            ring,
            closes,
            lengths,
            headings,
            noise: Vec::new(),
            turns,
            circles,
            pins,
        };
        for span in 0..polygon.spans() {
            let nearby = (-1..=1).filter_map(|steps| polygon.span_after(span, steps));
            let shortest = nearby
                .map(|other| polygon.lengths[other])
                .fold(f64::MAX, f64::min);
            polygon
                .noise
                .push(angle_noise(rounding, polygon.lengths[span], shortest));
            if let Some(before) = polygon.span_after(span, -1) {
                polygon.turns[span] = wrapped(polygon.headings[span] - polygon.headings[before]);
                let lengths = [polygon.lengths[before], polygon.lengths[span]];
                polygon.circles[span] = adjacent_circle(lengths, polygon.turns[span]);
            }
        }
        polygon
    }

    pub fn points(&self) -> usize {
        self.turns.len()
    }

    pub fn spans(&self) -> usize {
        self.lengths.len()
    }

    pub fn span_after(&self, span: usize, steps: isize) -> Option<usize> {
        index_after(span, steps, self.spans(), self.ring)
    }

    /// The point `steps` after `point`, if it has a neighbour on both sides.
    pub fn inner_after(&self, point: usize, steps: isize) -> Option<usize> {
        let found = index_after(point, steps, self.points(), self.ring)?;
        (self.ring || (found > 0 && found < self.spans())).then_some(found)
    }

    /// The spans that arrive at a point and that leave it.
    pub fn spans_at(&self, point: usize) -> [Option<usize>; 2] {
        [self.span_after(point, -1), self.span_after(point, 0)]
    }

    /// The points at the start and the end of a span.
    pub fn ends(&self, span: usize) -> [usize; 2] {
        [
            span,
            if span + 1 == self.points() {
                0
            } else {
                span + 1
            },
        ]
    }

    /// The tangent at one end of a span (0 or 1) of the circle with this half-angle.
    pub fn tangent(&self, span: usize, end: usize, half_angle: f64) -> f64 {
        self.headings[span] + if end == 0 { -half_angle } else { half_angle }
    }

    /// The half-angle of the circle over a span that has this tangent at one end.
    pub fn half_angle(&self, span: usize, end: usize, tangent: f64) -> f64 {
        wrapped(if end == 0 {
            self.headings[span] - tangent
        } else {
            tangent - self.headings[span]
        })
    }

    pub fn curvature(&self, span: usize, half_angle: f64) -> f64 {
        2.0 * half_angle.sin() / self.lengths[span]
    }

    /// The curvature of an inner point's adjacent circle.
    pub fn mean_curvature(&self, point: usize) -> f64 {
        self.curvature(point, self.circles[point][1])
    }

    /// The half-angle that is suggested for a span from beyond one of its ends: by a pin there, or by the next point.
    pub fn suggested(&self, span: usize, end: usize) -> Option<f64> {
        let point = self.ends(span)[end];
        let pinned = self.pins[point].map(|pin| self.half_angle(span, end, pin));
        pinned.or_else(|| {
            self.inner_after(point, 0)
                .map(|point| self.circles[point][1 - end])
        })
    }

    /// Whether four points, or as many points and pins, put a span on one circle.
    pub fn is_on_circle(&self, span: usize) -> bool {
        let from_beyond = |end: usize, half: f64| {
            let next = self
                .span_after(span, [-1, 1][end])
                .filter(|_| self.pins[self.ends(span)[end]].is_none())?;
            let curvature = self.curvature(next, self.suggested(next, end)?);
            Some(0.5 * (curvature - self.curvature(span, half)) * self.lengths[span])
        };
        let gap = match [0, 1].map(|end| self.suggested(span, end)) {
            // Round a loop of three, both circles are those of the same three points.
            _ if self.closes && self.spans() == 3 && self.pins.iter().all(Option::is_none) => None,
            [Some(near), Some(far)] => Some(far - near),
            [Some(half), None] => from_beyond(0, half),
            [None, Some(half)] => from_beyond(1, half),
            [None, None] => None,
        };
        // The nearer an arc is to a whole circle, the more its size depends on its half-angle.
        let half = self
            .suggested(span, 0)
            .or(self.suggested(span, 1))
            .unwrap_or(0.0);
        gap.is_some_and(|gap| gap.abs() <= SAME_CIRCLE * (0.5 * half).cos())
    }
}
