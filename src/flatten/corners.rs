//! The smooth stretches of a curve between its corners.

use std::ops::Range;

use super::FlattenError;
use crate::Point;
use crate::curve::{Shape, tangents};

/// Tangents that differ by more than this, in radians, make a corner. Smooth joints that a
/// drawing program has rounded to three decimals stay under it.
pub(super) const CORNER: f64 = 1e-3;

/// A span under this share of the curve's size has no direction worth the name. A formula's fit has such at a corner.
const SPECK: f64 = 1e-6;

/// Refuses a corner angle that is not from 0 to 180 degrees.
#[inline]
pub(super) fn check_angle(angle: Option<f64>) -> Result<(), FlattenError> {
    match angle {
        Some(degrees) if !(0.0..=180.0).contains(&degrees) => {
            Err(FlattenError::CornerAngle { degrees })
        }
        _ => Ok(()),
    }
}

/// Gives `visit` the spans between each two corners, in order. A joint that turns by less than `angle` degrees is none.
#[inline]
pub(super) fn for_each<const D: usize, E>(
    shape: &Shape<D>,
    angle: Option<f64>,
    mut visit: impl FnMut(Range<usize>) -> Result<(), E>,
) -> Result<(), E> {
    let mut corners = Vec::new();
    find(shape, angle, &mut corners);
    corners
        .windows(2)
        .try_for_each(|pair| visit(pair[0]..pair[1]))
}

/// Fills `corners` with the span at which each section starts, and the number of spans.
#[inline]
pub(super) fn find<const D: usize>(shape: &Shape<D>, angle: Option<f64>, corners: &mut Vec<usize>) {
    let (spans, speck) = (shape.spans(), SPECK * shape.size());
    // A joint that turns by just the angle is a corner, whichever way it was rounded.
    let cosine = match angle.map(|degrees| degrees.to_radians() * (1.0 - 1e-9)) {
        Some(angle) if angle > CORNER => angle.min(std::f64::consts::PI).cos(),
        _ => 1.0 - 0.5 * CORNER * CORNER,
    };
    // The cosines are compared as signed squares, which needs no root.
    let is_corner = |a: Point<D>, b: Point<D>| {
        a.dot(b) * a.dot(b).abs() < cosine * cosine.abs() * a.dot(a) * b.dot(b)
    };
    corners.clear();
    corners.resize(spans.len() + 1, 0);
    let mut count = 1;
    // The last tangent, and the end and length of the shortest speck since then, where a corner would be.
    let (mut arriving, mut corner, mut shortest) = (None::<Point<D>>, 0, f64::MAX);
    for (index, span) in spans.iter().enumerate().filter(|_| spans.len() > 1) {
        let Some([leaves, arrives]) = tangents(span, speck) else {
            if span.polygon_length() < shortest {
                (corner, shortest) = (index + 1, span.polygon_length());
            }
            continue;
        };
        // Each joint is written, and kept only if it is a corner. No CPU could predict a branch here.
        corners[count] = corner;
        count += usize::from(arriving.is_some_and(|before| is_corner(before, leaves)));
        (arriving, corner, shortest) = (Some(arrives), index + 1, f64::MAX);
    }
    corners[count] = spans.len();
    corners.truncate(count + 1);
}

/// The range of the parameter over some spans.
#[inline]
pub(super) fn range<const D: usize>(shape: &Shape<D>, spans: &Range<usize>) -> [f64; 2] {
    [shape.breaks()[spans.start], shape.breaks()[spans.end]]
}
