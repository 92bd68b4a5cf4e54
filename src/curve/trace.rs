//! A polyline along a curve, which stands in for it and for its arc length.

use super::Shape;
use crate::Point;

/// The most points that a tolerance may add to the cells' own ends.
const MAX_POINTS: f64 = 200_000.0;

/// Even the shortest curved span gets this many steps, so that a loop in it is not lost.
const MIN_STEPS: usize = 4;

pub(crate) struct Trace<const D: usize> {
    pub t: Vec<f64>,
    /// In the shape's local coordinates.
    pub points: Vec<Point<D>>,
    /// The length of the polyline up to each point.
    pub s: Vec<f64>,
    /// How far the curve may be from the polyline: infinite if that is not known.
    pub error: f64,
}

impl<const D: usize> Trace<D> {
    /// A polyline within `tolerance` of the curve, or as close as the limit on points allows.
    pub fn within(shape: &Shape<D>, tolerance: f64) -> Self {
        let cells = shape.cells();
        let roots: Vec<f64> = cells
            .iter()
            .map(|cell| cell.chord_error_bound().sqrt())
            .collect();
        let error = tolerance
            .max((roots.iter().sum::<f64>() / MAX_POINTS).powi(2))
            .max(shape.local_rounding());
        let mut trace = Self::starting(shape, error);
        for (cell, root) in cells.iter().zip(roots) {
            let steps = (root / error.sqrt()).ceil().max(1.0) as usize;
            for u in (1..steps).map(|i| i as f64 / steps as f64) {
                trace.push(cell.t[0] + (cell.t[1] - cell.t[0]) * u, cell.span.point(u));
            }
            trace.push(cell.t[1], cell.ends()[1]);
        }
        trace
    }

    /// A quick polyline of about `steps` steps, with no promise of how close it is.
    pub fn rough(shape: &Shape<D>, steps: usize) -> Self {
        let total: f64 = shape.spans().iter().map(|span| span.polygon_length()).sum();
        let mut trace = Self::starting(shape, f64::INFINITY);
        trace.t.reserve(steps + MIN_STEPS);
        trace.points.reserve(steps + MIN_STEPS);
        trace.s.reserve(steps + MIN_STEPS);
        for (index, span) in shape.spans().iter().enumerate() {
            let share = (steps as f64 * span.polygon_length() / total) as usize;
            let count = if span.degree() == 1 && !span.is_rational() {
                1
            } else {
                share.max(MIN_STEPS)
            };
            for u in (1..=count).map(|i| i as f64 / count as f64) {
                trace.push(shape.parameter(index, u), span.point(u));
            }
        }
        trace
    }

    fn starting(shape: &Shape<D>, error: f64) -> Self {
        Self {
            t: vec![shape.breaks()[0]],
            points: vec![shape.spans()[0].points[0]],
            s: vec![0.0],
            error,
        }
    }

    #[inline]
    fn push(&mut self, t: f64, point: Point<D>) {
        self.s
            .push(self.length() + point.distance(self.points[self.points.len() - 1]));
        self.t.push(t);
        self.points.push(point);
    }

    #[inline]
    pub fn length(&self) -> f64 {
        self.s[self.s.len() - 1]
    }

    /// The step that holds length `s`. The search is quickest when that is step `near`, or soon after it.
    #[inline]
    pub fn step_at(&self, s: f64, near: usize) -> usize {
        let last = self.s.len() - 2;
        if self.s[near] <= s {
            if s < self.s[near + 1] {
                return near;
            }
            for i in near + 1..(near + 4).min(last + 1) {
                if s < self.s[i + 1] {
                    return i;
                }
            }
        }
        self.s[1..=last].partition_point(|start| *start <= s)
    }

    /// The parameter at length `s` on the given step, and its rate of change with length.
    #[inline]
    pub fn parameter(&self, step: usize, s: f64) -> (f64, f64) {
        let width = self.s[step + 1] - self.s[step];
        let rate = if width > 0.0 {
            (self.t[step + 1] - self.t[step]) / width
        } else {
            0.0
        };
        (self.t[step] + (s - self.s[step]) * rate, rate)
    }

    /// The length at parameter `t`.
    pub fn length_at(&self, t: f64) -> f64 {
        let i = self.t[1..self.t.len() - 1].partition_point(|start| *start <= t);
        let width = self.t[i + 1] - self.t[i];
        let share = if width > 0.0 {
            ((t - self.t[i]) / width).clamp(0.0, 1.0)
        } else {
            1.0
        };
        self.s[i] + (self.s[i + 1] - self.s[i]) * share
    }
}
