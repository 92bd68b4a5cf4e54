//! The pieces of a path, and the weighted control points of any Bézier piece.

use std::iter::once;

use crate::Point;
use crate::document::Segment;

pub(super) type Weighted = (Point<3>, f64);

/// How many points `segment` adds to its path.
pub(super) fn point_count(segment: &Segment) -> usize {
    match segment {
        Segment::Line { .. } => 1,
        Segment::Arc { .. } => 2,
        Segment::Bezier { controls, .. } => controls.len() + 1,
    }
}

/// Where `segment` ends.
pub(crate) fn end_of(segment: &Segment) -> Point<3> {
    let (Segment::Line { to } | Segment::Arc { to, .. } | Segment::Bezier { to, .. }) = segment;
    *to
}

/// The point number of each node.
pub(super) fn node_numbers(segments: &[Segment]) -> Vec<usize> {
    let mut numbers = vec![0];
    for segment in segments {
        numbers.push(numbers[numbers.len() - 1] + point_count(segment));
    }
    numbers
}

/// A distance from its start, `from`, that `segment` stays within.
pub(super) fn reach(from: Point<3>, segment: &Segment) -> f64 {
    match segment {
        Segment::Line { to } => from.distance(*to),
        Segment::Bezier { controls, to, .. } => controls
            .iter()
            .map(|control| from.distance(*control))
            .fold(from.distance(*to), f64::max),
        Segment::Arc { .. } => f64::INFINITY,
    }
}

/// Writes out the line that a closed path implies, if it ends short of its start. Returns whether there was one.
pub(super) fn add_closing_line(start: Point<3>, segments: &mut Vec<Segment>) -> bool {
    let implied = segments.last().is_some_and(|last| end_of(last) != start);
    segments.extend(implied.then_some(Segment::Line { to: start }));
    implied
}

/// The parts of `segment`, which starts at `from`, before and after a `share` of it.
pub(super) fn split_segment(from: Point<3>, segment: &Segment, share: f64) -> [Segment; 2] {
    match segment {
        Segment::Line { to } => [
            Segment::Line {
                to: from.lerp(*to, share),
            },
            segment.clone(),
        ],
        Segment::Arc { via, to, sweep } => {
            // 1 − cos φ is written as 2 sin²(φ/2), which keeps its digits on a flat arc.
            let at = |share: f64| {
                let angle = (share - 0.5) * sweep;
                *via - (*via - from.lerp(*to, 0.5))
                    * ((angle / 2.0).sin() / (sweep / 4.0).sin()).powi(2)
                    + (*to - from) * (angle.sin() / (2.0 * (sweep / 2.0).sin()))
            };
            [
                Segment::Arc {
                    via: at(share / 2.0),
                    to: at(share),
                    sweep: sweep * share,
                },
                Segment::Arc {
                    via: at((1.0 + share) / 2.0),
                    to: *to,
                    sweep: sweep * (1.0 - share),
                },
            ]
        }
        Segment::Bezier {
            controls,
            to,
            weights,
        } => {
            // De Casteljau's scheme: its two edges are the halves.
            let mut second = weighted(
                once(from).chain(controls.iter().copied()).chain([*to]),
                weights.as_ref(),
            );
            let mut first = vec![second[0]];
            for length in (1..second.len()).rev() {
                for i in 0..length {
                    second[i] = blend(second[i], second[i + 1], share);
                }
                first.push(second[0]);
            }
            [first, second].map(|half| Segment::Bezier {
                controls: half[1..half.len() - 1]
                    .iter()
                    .map(|(point, _)| *point)
                    .collect(),
                to: half[half.len() - 1].0,
                weights: weights
                    .as_ref()
                    .map(|_| half.iter().map(|(_, weight)| *weight).collect()),
            })
        }
    }
}

pub(super) fn weighted(
    points: impl IntoIterator<Item = Point<3>>,
    weights: Option<&Vec<f64>>,
) -> Vec<Weighted> {
    points
        .into_iter()
        .zip(
            weights
                .into_iter()
                .flatten()
                .copied()
                .chain(std::iter::repeat(1.0)),
        )
        .collect()
}

/// The control points of the same Bézier piece with one degree more.
pub(super) fn elevated(piece: &[Weighted]) -> Vec<Weighted> {
    let degree = piece.len();
    let inner = (1..degree).map(|i| blend(piece[i], piece[i - 1], i as f64 / degree as f64));
    once(piece[0])
        .chain(inner)
        .chain([piece[degree - 1]])
        .collect()
}

/// Interpolates two weighted points in homogeneous coordinates.
pub(super) fn blend((a, weight_a): Weighted, (b, weight_b): Weighted, share: f64) -> Weighted {
    let weight = weight_a + share * (weight_b - weight_a);
    (a.lerp(b, share * weight_b / weight), weight)
}
