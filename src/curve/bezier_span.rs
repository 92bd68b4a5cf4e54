//! The control points of a curve's spans, as a caller sees them.

use super::Shape;
use crate::Point;

/// One polynomial or rational Bézier span of a curve. See [`Curve::bezier_spans`](super::Curve::bezier_spans).
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct BezierSpan<const D: usize> {
    /// The curve's parameter at both ends. The span's own runs evenly from 0 to 1 between them.
    pub range: [f64; 2],
    /// The control points, ends included: one more than the degree.
    pub points: Vec<Point<D>>,
    /// A positive weight for each point, if the span is rational.
    pub weights: Option<Vec<f64>>,
}

impl<const D: usize> BezierSpan<D> {
    pub(super) fn all_of(shape: &Shape<D>) -> impl Iterator<Item = Self> {
        shape
            .spans()
            .iter()
            .zip(shape.breaks().windows(2))
            .map(|(span, ends)| Self {
                range: [ends[0], ends[1]],
                points: span
                    .points
                    .iter()
                    .map(|point| shape.to_world(*point))
                    .collect(),
                weights: span.is_rational().then(|| span.weights.clone()),
            })
    }
}
