//! What a view of a long polyline needs, made once.

// Only the editor's views ask for it.
#![cfg_attr(not(feature = "gui"), allow(dead_code))]

use crate::numeric::range_extrema::Extremes;

/// What the views need to know of a polyline.
#[derive(Clone, Debug)]
pub(crate) struct PolylineIndex {
    pub errors: Extremes,
    /// The polyline's length up to each node.
    pub along: Vec<f64>,
}

impl PolylineIndex {
    pub fn of(lengths: impl Iterator<Item = f64>, errors: &[f64], tolerance: f64) -> Self {
        let sums = lengths.scan(0.0, |sum, length| {
            *sum += length;
            Some(*sum)
        });
        Self {
            errors: Extremes::of(errors, tolerance),
            along: std::iter::once(0.0).chain(sums).collect(),
        }
    }
}
