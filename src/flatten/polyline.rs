//! The result of flattening.

use crate::Point;

/// A polyline with its nodes on a curve, from end to end.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Polyline<const D: usize> {
    /// The parameter of each node, rising.
    pub t: Vec<f64>,
    /// The nodes.
    pub points: Vec<Point<D>>,
    /// For each segment, the greatest distance of its arc from it.
    pub errors: Vec<f64>,
}

impl<const D: usize> Polyline<D> {
    /// The greatest distance of the curve from the polyline's matching segment.
    pub fn max_error(&self) -> f64 {
        self.errors.iter().copied().fold(0.0, f64::max)
    }
}
