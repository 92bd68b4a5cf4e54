//! The directions at the ends of a span.

use super::Span;
use crate::Point;

/// A control point closer to the end than this share of its span does not set the tangent that one sees.
const STUB: f64 = 1e-4;

/// The directions in which a span leaves and arrives, not as unit vectors.
#[inline(always)]
pub(crate) fn tangents<const D: usize>(span: &Span<D>, speck: f64) -> Option<[Point<D>; 2]> {
    let squared = |leg: Point<D>| leg.dot(leg);
    // Up to degree three, nearly every span is settled with no root. Three legs are at most √3 times their root sum of squares.
    if let (2..=4, [a, b, ..], [.., c, d]) = (span.points.len(), &span.points[..], &span.points[..])
    {
        let (first, last) = (squared(*b - *a), squared(*d - *c));
        let least = 3.0 * STUB * STUB * (first + squared(*c - *b) + last) + speck * speck;
        if (first > least) & (last > least) {
            return Some([*b - *a, *d - *c]);
        }
    }
    let ([first, last], length) = (span.ends(), span.polygon_length());
    let far_from =
        |end: Point<D>| move |point: &&Point<D>| squared(**point - end) > (STUB * length).powi(2);
    let (after, before) = (
        span.points.iter().find(far_from(first))?,
        span.points.iter().rfind(far_from(last))?,
    );
    (length > speck).then(|| [*after - first, last - *before])
}
