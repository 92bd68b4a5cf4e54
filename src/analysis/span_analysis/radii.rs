//! The table of radii and ranges of Havrylenko and others, with the width of the region of location beside it.

use super::widest;
use crate::interpolate::densify::Splitter;
use crate::interpolate::{Interpolation, Node};

/// A given point and the span that leaves it. What does not exist, or is infinite, is `None`.
pub(crate) struct Row {
    /// The point, with the tangent and the curvature with which the curve leaves it.
    pub node: Node,
    pub chord: Option<f64>,
    /// The radius of the circle through the point and its neighbours.
    pub adjacent: Option<f64>,
    /// The radii of the circles that touch the curve here and pass through the point before, and the point after.
    pub tangent: [Option<f64>; 2],
    pub radius: Option<f64>,
    /// The ranges of the first new node's normal, centre and point.
    pub ranges: Option<[f64; 3]>,
    /// The width of the region of location before densification.
    pub width: Option<f64>,
}

impl Row {
    /// The lengths, in the order of the fields.
    pub fn lengths(&self) -> [Option<f64>; 9] {
        let [normal, centre, point] = [0, 1, 2].map(|i| self.ranges.map(|ranges| ranges[i]));
        [
            self.chord,
            self.adjacent,
            self.tangent[0],
            self.tangent[1],
            self.radius,
            normal,
            centre,
            point,
            self.width,
        ]
    }
}

/// A circle that is this many chords in radius is a line, to rounding.
const STRAIGHT: f64 = 1e12;

/// A row for each span's first point, and one for the end of an open curve.
pub(super) fn rows(fit: &Interpolation, spans: &[[usize; 2]]) -> Vec<Row> {
    let nodes = |[from, to]: &[usize; 2]| &fit.nodes[*from..=*to];
    let before = |i: usize| {
        i.checked_sub(1)
            .or(spans.len().checked_sub(1).filter(|_| fit.closed))
    };
    let count = spans.len() + usize::from(!fit.closed);
    (0..count)
        .filter_map(|i| row(before(i).map(|i| nodes(&spans[i])), spans.get(i).map(nodes)))
        .collect()
}

fn row(arriving: Option<&[Node]>, leaving: Option<&[Node]>) -> Option<Row> {
    let ends = |nodes: &[Node]| [nodes[0], nodes[nodes.len() - 1]];
    let (before, after) = (arriving.map(ends), leaving.map(ends));
    let node = after.map(|[from, _]| from).or(before.map(|[_, to]| to))?;
    let bent = |radius: f64, chord: f64| (radius < STRAIGHT * chord).then_some(radius);
    let touching = |at: Node, through: Node| {
        let chord = through.point - at.point;
        bent(
            0.5 * chord.dot(chord) / chord.dot(at.normal()).abs(),
            chord.length(),
        )
    };
    let adjacent = before.zip(after).and_then(|([previous, _], [_, next])| {
        let (a, b) = (node.point - previous.point, next.point - node.point);
        bent(
            0.5 * a.length() * b.length() * (a + b).length() / a.area(b).abs(),
            a.length(),
        )
    });
    // An extremum or an inflection inside a span cuts it into parts with a triangle each.
    let whole = after.filter(|_| leaving.is_some_and(|nodes| super::parts(nodes, 0).count() == 1));
    let step = whole.and_then(|[from, to]| Splitter::triangle(&from, &to)?.construct());
    Some(Row {
        node,
        chord: after.map(|[from, to]| from.point.distance(to.point)),
        adjacent,
        tangent: [
            before.and_then(|[from, to]| touching(to, from)),
            after.and_then(|[from, to]| touching(from, to)),
        ],
        radius: Some(1.0 / node.curvature.abs()).filter(|radius| radius.is_finite()),
        ranges: step.map(|step| {
            let stretch = step.stretch[0].distance(step.stretch[1]);
            [
                step.heights[1] - step.heights[0],
                stretch,
                step.radii[1] - step.radii[0],
            ]
        }),
        width: leaving.map(|nodes| widest(nodes, 0)),
    })
}
