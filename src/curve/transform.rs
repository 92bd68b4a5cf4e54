//! A part of a curve, and its image under an affine map.
//!
//! Both are exact on Bézier spans: de Casteljau's scheme gives the control points of a part, and a point of a span is
//! a weighted mean of its control points, which an affine map preserves.

use nalgebra::{Matrix2, SMatrix, SVector};

use super::{CurveError, Shape, Span};
use crate::Point;
use crate::numeric::degrees::sin_cos;

pub(super) fn part<const D: usize>(
    shape: &Shape<D>,
    [from, to]: [f64; 2],
) -> Result<Shape<D>, CurveError> {
    if from.is_nan() || to.is_nan() || from >= to {
        return Err(CurveError::Range(from, to));
    }
    let [start, end] = shape.range();
    let [from, to] = [from, to].map(|t| t.clamp(start, end));
    let (mut spans, mut breaks) = (Vec::new(), Vec::new());
    for (index, range) in shape.spans_within([from, to]) {
        let mut span = shape.spans()[index].part(range);
        span.points
            .iter_mut()
            .for_each(|point| *point = shape.to_world(*point));
        breaks.push(if spans.is_empty() {
            from
        } else {
            shape.breaks()[index]
        });
        spans.push(span);
    }
    breaks.push(to);
    let exact = shape.exact().map(|exact| exact.part(shape.magnitude()));
    Shape::with_formula(spans, breaks, exact)
}

/// The curve whose points are `linear` · point + `shift`.
pub(crate) fn image<const D: usize>(
    shape: &Shape<D>,
    linear: SMatrix<f64, D, D>,
    shift: Point<D>,
) -> Result<Shape<D>, CurveError> {
    let turned = |vector: Point<D>| Point::from(linear * SVector::from(vector));
    // The origin is mapped by itself, so that a small curve that is brought in from far away keeps its digits.
    let origin = turned(shape.to_world(Point::ZERO)) + shift;
    let image = |span: &Span<D>| Span {
        points: span
            .points
            .iter()
            .map(|point| turned(*point) + origin)
            .collect(),
        weights: span.weights.clone(),
    };
    let exact = shape
        .exact()
        .map(|exact| exact.image(linear, shift, shape.magnitude()));
    Shape::with_formula(
        shape.spans().iter().map(image).collect(),
        shape.breaks().to_vec(),
        exact,
    )
}

/// The turn by `angle` radians in the plane of x and y.
pub(super) fn rotation<const D: usize>(angle: f64) -> SMatrix<f64, D, D> {
    let (sin, cos) = sin_cos(angle.to_degrees());
    let mut matrix = SMatrix::<f64, D, D>::identity();
    matrix
        .fixed_view_mut::<2, 2>(0, 0)
        .copy_from(&Matrix2::new(cos, -sin, sin, cos));
    matrix
}
