//! Lines and circular arcs end to end.

use super::geometry::point_on_arc;
use crate::Point;
use crate::curve::{CurveError, Path};

/// The lines and circular arcs that stand for a curve. See [`flatten_to_arcs`](super::flatten_to_arcs).
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct ArcSpline {
    /// The joints, ends included.
    pub points: Vec<Point<2>>,
    /// How far each piece turns, in radians: positive to the left, under a full turn, and exactly 0 for a line.
    pub sweeps: Vec<f64>,
    /// The curve's parameter beside each joint.
    pub t: Vec<f64>,
    /// For each piece, a bound on the distance both ways between it and its part of the curve.
    pub errors: Vec<f64>,
}

impl ArcSpline {
    /// The greatest of the errors.
    pub fn max_error(&self) -> f64 {
        self.errors.iter().copied().fold(0.0, f64::max)
    }

    /// The point at `share` of the length of a piece, from 0 at its start to 1 at its end.
    ///
    /// # Panics
    /// If there is no such piece.
    pub fn point(&self, piece: usize, share: f64) -> Point<2> {
        let ends = [self.points[piece], self.points[piece + 1]];
        point_on_arc(ends, self.sweeps[piece], share)
    }

    /// The same lines and arcs as a curve, whose parameter grows by 1 over each piece.
    ///
    /// # Errors
    /// If there are no pieces, or more than a [`Path`] can hold.
    pub fn to_curve(&self) -> Result<Path<2>, CurveError> {
        let mut path = Path::builder(*self.points.first().ok_or(CurveError::NoLength)?);
        for (piece, (to, sweep)) in self.points[1..].iter().zip(&self.sweeps).enumerate() {
            if *sweep == 0.0 {
                path.line_to(*to);
            } else {
                path.arc_to(self.point(piece, 0.5), *to, sweep.abs());
            }
        }
        path.build()
    }
}
