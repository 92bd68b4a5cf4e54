//! What the charts say about an interpolation, span by span. A span runs from one given point to the next.

pub(crate) mod curvature;
pub(crate) mod detail;
pub(crate) mod radii;
pub(crate) mod sketch;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::Point;
use crate::interpolate::spiral::Spiral;
use crate::interpolate::{Interpolation, Node};
use curvature::Profile;

pub(crate) struct SpanAnalysis {
    pub fit: Arc<Interpolation>,
    /// The indices of each span's first and last node.
    pub spans: Vec<[usize; 2]>,
    /// Each span's greatest width of the region of location, after densification.
    pub bounds: Vec<f64>,
    pub rows: Vec<radii::Row>,
    pub profile: Profile,
}

impl SpanAnalysis {
    /// `points` are those that were given, before any fairing.
    pub fn of(fit: Arc<Interpolation>, points: &[Point<2>]) -> Self {
        let nodes = &fit.nodes;
        let given: Vec<usize> = (0..nodes.len())
            .filter(|i| nodes[*i].given.is_some())
            .collect();
        let pairs = given.windows(2).map(|pair| [pair[0], pair[1]]);
        let spans: Vec<_> = pairs
            .filter(|[from, to]| nodes[*from].given != nodes[*to].given)
            .collect();
        let bounds = spans
            .iter()
            .map(|[from, to]| widest(&nodes[*from..=*to], u8::MAX))
            .collect();
        Self {
            rows: radii::rows(&fit, &spans),
            profile: Profile::of(&fit, points, &spans),
            bounds,
            spans,
            fit,
        }
    }

    /// A span's nodes, with both ends.
    pub fn nodes(&self, span: usize) -> Option<&[Node]> {
        self.spans
            .get(span)
            .map(|[from, to]| &self.fit.nodes[*from..=*to])
    }
}

/// The parts into which `level` rounds of densification cut a span, each with the nodes that are added later.
pub(crate) fn parts(nodes: &[Node], level: u8) -> impl Iterator<Item = &[Node]> {
    let ends = move || (0..nodes.len()).filter(move |i| nodes[*i].level <= level);
    ends()
        .zip(ends().skip(1))
        .map(|(from, to)| &nodes[from..=to])
}

/// The greatest width of a span's region of location after `level` rounds.
fn widest(nodes: &[Node], level: u8) -> f64 {
    parts(nodes, level)
        .map(|part| Spiral::between(&part[0], &part[part.len() - 1]).width())
        .fold(0.0, f64::max)
}

/// The curvature between two nodes, if the only curve there is the circle or line of one of them. The curvature
/// then steps at the other, as where a line meets an arc.
pub(crate) fn held_curvature(from: &Node, to: &Node) -> Option<f64> {
    /// A circle is a node's own if their curvatures differ by less than this share of the step.
    const SAME: f64 = 1e-6;
    let held = |node: &Node, other: &Node| {
        let chord = other.point - node.point;
        let touching = 2.0 * chord.dot(node.normal()) / chord.dot(chord);
        ((touching - node.curvature).abs() < SAME * (other.curvature - node.curvature).abs())
            .then_some(node.curvature)
    };
    held(from, to).or_else(|| held(to, from))
}

/// The length of the circular arc that leaves `from` along its tangent and ends at `to`.
fn arc_length(from: &Node, to: Point<2>) -> f64 {
    let chord = to - from.point;
    let half = chord.dot(from.normal()).atan2(chord.dot(from.tangent()));
    if half == 0.0 {
        chord.length()
    } else {
        chord.length() * half / half.sin()
    }
}
