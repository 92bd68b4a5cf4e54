//! The trimmed offset of lines and arcs, and the check of it.
//!
//! The offset is the set of points whose distance from the source is the given one, on one side. `cavalier_contours`
//! moves each piece, cuts the result where it crosses itself, and drops the slices that are too near. Its answer is
//! believed only if it passes two tests: it keeps its distance, and it lacks no point that plainly belongs to it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use cavalier_contours::polyline::{PlineOffsetOptions, PlineSource, PlineSourceMut};
use cavalier_contours::static_aabb2d_index::StaticAABB2DIndexBuilder;

use super::contour::{Contour, Indexed, SAME, SIZE, SLACK, stations, tangent, vector};
use super::fit::Frame;
use super::{OffsetError, loops};
use crate::{Control, Point};

/// What is added to the distance in each try. Pieces that just touch at one distance cross or miss at the next.
const NUDGES: [f64; 5] = [0.0, 0.2 * SLACK, -0.2 * SLACK, 0.9 * SLACK, -0.9 * SLACK];

/// The most pairs of untrimmed pieces whose boxes overlap. The trimming cannot be interrupted, and this bounds its time.
const MAX_OVERLAPS: usize = 4_000_000;

/// The largest distance that leaves something is bracketed to this share of itself.
const BRACKET: f64 = 2e-3;

/// Fitted lines and arcs, ready to be offset by any distance.
pub(super) struct Source<'a> {
    arcs: Indexed,
    frame: Frame,
    /// What a distance is multiplied by to give that to the left.
    leftward: f64,
    /// Whether it is closed and crosses itself, so that its outside is on its left in places and on its right in others.
    crossed: bool,
    control: &'a Control,
}

impl<'a> Source<'a> {
    pub fn new(contour: Contour, frame: Frame, control: &'a Control) -> Self {
        let anticlockwise = contour.is_closed() && contour.area() > 0.0;
        Self {
            leftward: if anticlockwise { -1.0 } else { 1.0 },
            crossed: contour.is_closed() && contour.scan_for_self_intersect(),
            arcs: Indexed::new(contour),
            frame,
            control,
        }
    }

    /// The checked curves at the distance `reach`, of which there may be none.
    pub fn offset(&self, reach: f64) -> Result<Vec<Contour>, OffsetError> {
        let source = &self.arcs.contour;
        // Nothing inside is further from the source than half the shorter side of its box.
        if source.is_closed() && reach < -SIZE / 2.0 {
            return Ok(Vec::new());
        }
        self.check_work(reach)?;
        let mut near = Point::ZERO;
        for nudge in NUDGES {
            let reach = reach + nudge * reach.signum();
            let Ok(found) = catch_unwind(AssertUnwindSafe(|| self.trimmed(reach))) else {
                continue;
            };
            let found: Vec<_> = found.into_iter().map(Indexed::new).collect();
            let fault = self
                .stray(&found, reach)
                .or_else(|| self.missing(&found, reach));
            if self.control.is_cancelled() {
                return Err(OffsetError::Cancelled);
            }
            if let Some(fault) = fault {
                near = fault;
                continue;
            }
            let mut found: Vec<_> = found.into_iter().map(|found| found.contour).collect();
            if source.is_closed() {
                // Lengths are compared coarsely, so that twins keep their order.
                found
                    .sort_by_cached_key(|found| -(found.path_length() / SIZE * 1e3).round() as i64);
                let start = |found| loops::started(found, source, reach.abs());
                found = found.into_iter().map(start).collect();
            }
            return Ok(found);
        }
        let near = self.frame.to_world(near);
        Err(OffsetError::Untrimmed { near })
    }

    /// About the largest distance under `reach`, on its side, that leaves something. It is found by halving.
    pub fn furthest(&self, reach: f64) -> Result<Option<f64>, OffsetError> {
        let (mut low, mut high) = (0.0, reach.abs());
        while high - low > BRACKET * high && high > 4.0 * SLACK {
            let middle = (low + high) / 2.0;
            match self.offset(middle.copysign(reach)) {
                Ok(found) if found.is_empty() => high = middle,
                Ok(_) => low = middle,
                Err(OffsetError::Cancelled) => return Err(OffsetError::Cancelled),
                Err(_) => return Ok(None),
            }
        }
        Ok((low > 0.0).then_some(low))
    }

    /// The distances to the left at which parts of the offset may lie.
    fn sides(&self, reach: f64) -> impl Iterator<Item = f64> {
        let left = reach * self.leftward;
        [left, -left]
            .into_iter()
            .take(1 + usize::from(self.crossed))
    }

    /// Whether a point off a crossed source is on the side asked for. Inside is what the source winds round.
    fn is_on_side(&self, point: Point<2>, reach: f64) -> bool {
        !self.crossed || (self.arcs.contour.winding_number(vector(point)) == 0) == (reach > 0.0)
    }

    /// Refuses an offset whose untrimmed pieces, each with the join that leads to it, overlap too often.
    fn check_work(&self, reach: f64) -> Result<(), OffsetError> {
        let mut boxes = Vec::new();
        for left in self.sides(reach) {
            let mut last = None;
            for piece in self.arcs.contour.iter_segments() {
                let moved = stations(piece).map(|at| at + tangent(piece, at).left() * left);
                let points = moved.into_iter().chain(last.replace(moved[2]));
                boxes.extend(Point::bounds(points));
            }
        }
        let mut builder = StaticAABB2DIndexBuilder::new(boxes.len());
        for [low, high] in &boxes {
            builder.add(low[0], low[1], high[0], high[1]);
        }
        let index = builder.build().map_err(|_| OffsetError::TooTangled)?;
        let mut overlaps = 0;
        for [low, high] in &boxes {
            overlaps += index.query_iter(low[0], low[1], high[0], high[1]).count();
            if overlaps > 2 * MAX_OVERLAPS {
                return Err(OffsetError::TooTangled);
            }
        }
        Ok(())
    }

    fn trimmed(&self, reach: f64) -> Vec<Contour> {
        let source = &self.arcs.contour;
        let options = PlineOffsetOptions {
            aabb_index: Some(&self.arcs.boxes),
            handle_self_intersects: self.crossed,
            ..PlineOffsetOptions::default()
        };
        let mut found: Vec<Contour> = Vec::new();
        for (side, left) in self.sides(reach).enumerate() {
            for mut piece in source.parallel_offset_opt(left, &options) {
                let Some(middle) = piece.iter_segments().next().map(|first| stations(first)[1])
                else {
                    continue;
                };
                // A curve that runs back over itself gives the same offset from both sides.
                let has_it = |other: &Contour| {
                    (other.closest_point(vector(middle), SAME))
                        .is_some_and(|at| at.distance <= SAME)
                };
                if !self.is_on_side(middle, reach) || (side == 1 && found.iter().any(has_it)) {
                    continue;
                }
                if side == 1 {
                    piece.invert_direction_mut();
                }
                found.push(piece);
            }
        }
        if source.is_closed() {
            found = loops::stitched(found);
        }
        found.retain(|found| !loops::is_vanishing(found));
        found
    }

    /// A point of `found` that is at the wrong distance, or the loose end of what should be a loop.
    fn stray(&self, found: &[Indexed], reach: f64) -> Option<Point<2>> {
        let is_right = |at: Point<2>| {
            self.control.is_cancelled()
                || (self.arcs.is_within(at, reach.abs() + SLACK)
                    && !self.arcs.is_within(at, reach.abs() - SLACK))
        };
        found.iter().find_map(|Indexed { contour, .. }| {
            let is_loose = self.arcs.contour.is_closed() && !contour.is_closed();
            let mut points = contour.iter_segments().flat_map(stations);
            points.find(|at| is_loose || !is_right(*at))
        })
    }

    /// A point that `found` lacks.
    ///
    /// If a disc that touches the source at the middle of a piece holds none of it, nor does any smaller disc that
    /// touches there. So where a disc a little larger than the distance is clear, the offset must pass.
    fn missing(&self, found: &[Indexed], reach: f64) -> Option<Point<2>> {
        let wider = reach.abs() + 4.0 * SLACK;
        self.sides(reach).find_map(|left| {
            self.arcs.contour.iter_segments().find_map(|piece| {
                let middle = stations(piece)[1];
                let normal = tangent(piece, middle).left() * left.signum();
                let due = middle + normal * reach.abs();
                let is_lacking = !self.control.is_cancelled()
                    && !found.iter().any(|found| found.is_within(due, SLACK))
                    && !self
                        .arcs
                        .is_within(middle + normal * wider, wider - SAME / 10.0)
                    && self.is_on_side(due, reach);
                is_lacking.then_some(due)
            })
        })
    }
}
