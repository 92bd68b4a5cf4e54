//! The smooth stretches of a curve between its corners.

use crate::Point;
use crate::curve::{Shape, Span};

/// Tangents that differ by more than this, in radians, make a corner. Smooth joints that a
/// drawing program has rounded to three decimals stay under it.
const CORNER: f64 = 1e-3;

/// A span under this share of the curve's size has no direction worth the name. A formula's fit has such at a corner.
const SPECK: f64 = 1e-6;

/// A control point closer to the end than this share of its span does not set the tangent that one sees.
const STUB: f64 = 1e-4;

/// Gives `visit` the range of the parameter between each two corners, in order.
pub(super) fn for_each<const D: usize, E>(
    shape: &Shape<D>,
    mut visit: impl FnMut([f64; 2]) -> Result<(), E>,
) -> Result<(), E> {
    let (spans, breaks) = (shape.spans(), shape.breaks());
    let mut start = breaks[0];
    if spans.len() > 1 {
        // The last tangent, and the place and length of the shortest speck since then, where a corner would be.
        let (mut arriving, mut corner) = (None::<Point<D>>, (start, f64::MAX));
        for (span, end) in spans.iter().zip(&breaks[1..]) {
            let Some([leaves, arrives]) = tangents(span, SPECK * shape.size()) else {
                if span.polygon_length() < corner.1 {
                    corner = (*end, span.polygon_length());
                }
                continue;
            };
            if arriving.is_some_and(|before| before.distance(leaves) > CORNER) {
                visit([std::mem::replace(&mut start, corner.0), corner.0])?;
            }
            (arriving, corner) = (Some(arrives), (*end, f64::MAX));
        }
    }
    visit([start, breaks[spans.len()]])
}

fn tangents<const D: usize>(span: &Span<D>, speck: f64) -> Option<[Point<D>; 2]> {
    let ([first, last], length) = (span.ends(), span.polygon_length());
    let far_from = |end: Point<D>| move |point: &&Point<D>| point.distance(end) > STUB * length;
    let (after, before) = (
        span.points.iter().find(far_from(first))?,
        span.points.iter().rfind(far_from(last))?,
    );
    (length > speck).then(|| [(*after - first).unit(), (last - *before).unit()])
}
