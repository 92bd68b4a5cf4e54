//! The point of a curve that is nearest to a given one.

use super::shape::check_point;
use super::{Curve, CurveError, Shape};
use crate::Point;

/// The point of a curve that is nearest to another. See [`Curve::nearest`].
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Nearest<const D: usize> {
    /// Its parameter.
    pub t: f64,
    /// The point of the curve.
    pub point: Point<D>,
    /// How far it is from the other point.
    pub distance: f64,
}

/// The distance is least at the end of a span or where it is stationary, which is at a root of a polynomial, and all
/// of those are tried. A span lies within the box round its control points, so one whose box is too far is skipped.
pub(super) fn find<const D: usize>(
    shape: &Shape<D>,
    target: Point<D>,
) -> Result<Nearest<D>, CurveError> {
    check_point(target)?;
    let target = shape.to_local(target);
    let (mut t, mut least) = (
        shape.breaks()[0],
        shape.spans()[0].points[0].distance(target),
    );
    for (span, end) in shape.spans().iter().zip(&shape.breaks()[1..]) {
        let distance = span.ends()[1].distance(target);
        if distance < least {
            (t, least) = (*end, distance);
        }
    }
    for (index, span) in shape.spans().iter().enumerate() {
        let [low, high] = Point::bounds(span.points.iter().copied()).unwrap_or_default();
        if target
            .zip(low, f64::max)
            .zip(high, f64::min)
            .distance(target)
            >= least
        {
            continue;
        }
        span.length_extrema(|point| point - target, &mut |u| {
            let distance = span.point(u).distance(target);
            if distance < least {
                (t, least) = (shape.parameter(index, u), distance);
            }
        });
    }
    Ok(Nearest {
        t,
        point: shape.point(t),
        distance: shape.local(t).distance(target),
    })
}
