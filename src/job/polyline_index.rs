//! What a view of a long polyline needs, made once.

// Only the editor's views ask for it.
#![cfg_attr(not(feature = "gui"), allow(dead_code))]

use crate::Point;
use crate::numeric::range_extrema::Extremes;

/// What the views need to know of a polyline.
#[derive(Clone, Debug)]
pub(crate) struct PolylineIndex {
    pub errors: Extremes,
    /// The polyline's length up to each node.
    pub along: Vec<f64>,
}

impl PolylineIndex {
    pub fn of(points: &[Point<3>], errors: &[f64], tolerance: f64) -> Self {
        let sums = points.windows(2).scan(0.0, |sum, ends| {
            *sum += ends[0].distance(ends[1]);
            Some(*sum)
        });
        Self {
            errors: Extremes::of(errors, tolerance),
            along: std::iter::once(0.0).chain(sums).collect(),
        }
    }
}
