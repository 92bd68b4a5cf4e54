//! The pieces found so far. Nothing joins them that has not been measured.

use super::ArcSpline;
use super::course::Course;
use super::gauge::ArcGauge;
use super::geometry::{Pose, SMOOTH, rotated};
use crate::curve::Shape;
use crate::flatten::{FlattenError, MAX_SEGMENTS};
use crate::{Control, Point};

/// A piece that starts where the one before it ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub to: Point<2>,
    pub sweep: f64,
    /// The curve's parameter beside its end.
    pub t: f64,
}

impl Piece {
    /// The piece that leaves `pose` with no kink.
    pub fn leaving(pose: Pose, to: Point<2>, t: f64) -> Self {
        let sweep = pose.sweep_to(to);
        Self { to, sweep, t }
    }
}

pub(super) struct Chain<'a> {
    pub shape: &'a Shape<2>,
    pub course: Course<'a>,
    pub tolerance: f64,
    pub gauge: ArcGauge<'a>,
    control: &'a Control,
    /// A length that is lost in the rounding of the coordinates.
    rounding: f64,
    /// In the shape's local coordinates.
    pub spline: ArcSpline,
    /// The direction in which the next piece must leave, or `None` at a corner.
    pub tangent: Option<Point<2>>,
    /// The first piece of the section that is being fitted.
    first: usize,
}

impl<'a> Chain<'a> {
    pub fn new(shape: &'a Shape<2>, tolerance: f64, control: &'a Control) -> Self {
        let start = shape.breaks()[0];
        Self {
            shape,
            tolerance,
            course: Course::new(shape, tolerance),
            gauge: ArcGauge::new(shape, tolerance),
            control,
            rounding: 4.0 * shape.coordinate_epsilon(),
            tangent: None,
            first: 0,
            spline: ArcSpline {
                points: vec![shape.local(start)],
                t: vec![start],
                ..ArcSpline::default()
            },
        }
    }

    /// Begins a section, in the direction `tangent` if it has one.
    pub fn begin(&mut self, tangent: Option<Point<2>>) {
        (self.first, self.tangent) = (self.len(), tangent);
    }

    /// Takes back the section's last piece, if it has one, and gives the pose at which that began.
    pub fn retreat(&mut self) -> Option<Pose> {
        let last = self
            .len()
            .checked_sub(1)
            .filter(|last| *last >= self.first)?;
        let (to, sweep) = (self.point(), self.spline.sweeps[last]);
        self.truncate(last);
        Some(Pose::new(
            self.point(),
            rotated((to - self.point()).unit(), -sweep / 2.0),
        ))
    }

    pub fn len(&self) -> usize {
        self.spline.sweeps.len()
    }

    /// The last joint.
    pub fn point(&self) -> Point<2> {
        self.spline.points[self.len()]
    }

    /// The curve's parameter beside the last joint.
    pub fn t(&self) -> f64 {
        self.spline.t[self.len()]
    }

    pub fn truncate(&mut self, pieces: usize) {
        self.spline.points.truncate(pieces + 1);
        self.spline.t.truncate(pieces + 1);
        self.spline.sweeps.truncate(pieces);
        self.spline.errors.truncate(pieces);
    }

    /// Adds a piece whose error is known.
    pub fn push(&mut self, piece: Piece, error: f64) {
        self.spline.points.push(piece.to);
        self.spline.sweeps.push(piece.sweep);
        self.spline.t.push(piece.t);
        self.spline.errors.push(error);
    }

    /// Adds all the pieces if each is within the tolerance, and otherwise none.
    pub fn add(&mut self, pieces: &[Piece]) -> bool {
        let before = self.len();
        for mut piece in pieces.iter().copied() {
            if piece.sweep.abs() < 2.0 * SMOOTH {
                piece.sweep = 0.0;
            }
            let (ends, range) = ([self.point(), piece.to], [self.t(), piece.t]);
            let error = self.gauge.distance(ends, piece.sweep, range);
            // An arc whose ends are one point, but for rounding, has no centre.
            let is_point = piece.sweep != 0.0 && ends[0].distance(ends[1]) <= self.rounding;
            if is_point || !(error <= self.tolerance && range[0] < range[1]) {
                self.truncate(before);
                return false;
            }
            self.push(piece, error);
        }
        let last = self.len() - 1;
        let chord = self.point() - self.spline.points[last];
        self.tangent = Some(rotated(chord.unit(), self.spline.sweeps[last] / 2.0));
        true
    }

    /// Reports progress, and fails if the job is cancelled or has too many pieces.
    pub fn check(&self) -> Result<(), FlattenError> {
        let breaks = self.shape.breaks();
        let share = (self.t() - breaks[0]) / (breaks[breaks.len() - 1] - breaks[0]);
        self.control.report(share);
        if self.control.is_cancelled() {
            Err(FlattenError::Cancelled)
        } else if self.len() > MAX_SEGMENTS {
            Err(self.too_fine())
        } else {
            Ok(())
        }
    }

    /// The error for a tolerance that cannot be met. Ten times as much takes under half the arcs.
    pub fn too_fine(&self) -> FlattenError {
        FlattenError::Tolerance {
            least: 10.0 * self.tolerance,
        }
    }
}
