//! The greatest distance of an arc from the segment between its ends.

use super::{Shape, Span};
use crate::Point;

/// Measures arcs against their chords, reusing its memory from one to the next.
pub(crate) struct Gauge<'a, const D: usize> {
    shape: &'a Shape<D>,
    part: Span<D>,
}

impl<'a, const D: usize> Gauge<'a, D> {
    pub fn new(shape: &'a Shape<D>) -> Self {
        Self {
            shape,
            part: Span::default(),
        }
    }

    /// The greater of `floor` and the distance of the arc over `range` from its segment.
    ///
    /// The distance from a segment is that from its line or from one of its ends, so it is greatest where one
    /// of those three is stationary, or at a joint. All such places are roots of polynomials, and all are tried.
    pub fn deviation(&mut self, range: [f64; 2], floor: f64) -> f64 {
        let [from, to] = range.map(|t| self.shape.local(t));
        let (length, along) = (from.distance(to), (to - from).unit());
        let mut worst = floor;
        for (index, range) in self.shape.spans_within(range) {
            let span = &self.shape.spans()[index];
            // The distance from a segment is convex along a line, so it is greatest at an end.
            if span.degree() == 1 {
                let end = if range[1] < 1.0 {
                    span.point(range[1])
                } else {
                    span.points[1]
                };
                worst = worst.max(end.distance_to_segment(from, to));
                continue;
            }
            self.part.become_part(span, range);
            let part = &self.part;
            if part.hull_distance(from, to) <= worst {
                continue;
            }
            let mut try_at =
                |u: f64| worst = worst.max(part.point(u).distance_to_segment(from, to));
            try_at(1.0);
            if D == 2 {
                part.extrema(
                    |point| along[0] * (point[1] - from[1]) - along[1] * (point[0] - from[0]),
                    &mut try_at,
                );
            } else {
                part.length_extrema(
                    |point| point - from - along * (point - from).dot(along),
                    &mut try_at,
                );
            }
            let passes = |end: Point<D>, outward: Point<D>| {
                length == 0.0
                    || part
                        .points
                        .iter()
                        .any(|point| (*point - end).dot(outward) > self.shape.local_rounding())
            };
            for (end, outward) in [(from, -along), (to, along)] {
                if passes(end, outward) {
                    part.length_extrema(|point| point - end, &mut try_at);
                }
            }
        }
        worst
    }
}
