//! The middle curve, span by span, and the measuring of other curves against it.

use crate::Point;
use crate::interpolate::spiral::{Spiral, arc_middle, direction, wrapped};
use crate::interpolate::{Interpolation, Node, turns};

/// Directions that differ by less than this, and this many roundings over the length, are one direction.
const SAME_DIRECTION: [f64; 2] = [1e-10, 16.0];

/// Probes to a span. The gap between two curves there has at most four humps, so each gets several.
pub(super) const PROBES: usize = 16;

/// Up to this turn, the normals at the nodes tell which span a point lies beside.
pub(super) const QUARTER_TURN: f64 = 1.571;

/// A circular arc, or a line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Round {
    /// Its start, with the arc's own curvature.
    pub from: Node,
    pub to: Point<2>,
    pub sweep: f64,
    pub length: f64,
    /// The angle that rounding can turn its chord by.
    pub noise: f64,
}

impl Round {
    pub fn new(from: Point<2>, angle: f64, to: Point<2>, rounding: f64) -> Self {
        let (chord, half) = (from.distance(to), wrapped(direction(to - from) - angle));
        let length = if half == 0.0 { chord } else { chord * half / half.sin() };
        let noise = SAME_DIRECTION[0] + SAME_DIRECTION[1] * rounding / chord;
        Self { from: Node::new(from, angle, 2.0 * half / length), to, sweep: 2.0 * half, length, noise }
    }

    pub fn is_straight(&self) -> bool {
        self.sweep.abs() <= self.noise
    }

    /// Whether it arrives in the direction `angle`.
    pub fn arrives(&self, angle: f64, noise: f64) -> bool {
        wrapped(self.from.angle + self.sweep - angle).abs() <= noise
    }

    pub fn middle(&self) -> Point<2> {
        arc_middle(self.from.point, self.from.angle, self.to).point
    }

    fn at(&self, along: f64) -> Node {
        let half = 0.5 * self.sweep * along / self.length;
        let (chord, (sin, cos)) =
            (if half == 0.0 { along } else { along * half.sin() / half }, (self.from.angle + half).sin_cos());
        Node::new(self.from.point + Point([cos, sin]) * chord, self.from.angle + 2.0 * half, self.from.curvature)
    }

    /// The distance from its circle, in a form that holds as the curvature goes to zero.
    pub fn distance(&self, point: Point<2>) -> f64 {
        let (offset, curvature) = (point - self.from.point, self.from.curvature);
        let power = curvature * offset.dot(offset) - 2.0 * self.from.normal().dot(offset);
        power.abs() / (1.0 + (1.0 + curvature * power).max(0.0).sqrt())
    }
}

/// The middle curve between two nodes: one arc if that meets both tangents, and otherwise two.
#[derive(Clone, Copy, Debug)]
pub(super) struct Middle {
    pub ends: [Node; 2],
    pub first: Round,
    pub second: Option<Round>,
}

impl Middle {
    pub fn between(from: &Node, to: &Node, rounding: f64) -> Self {
        let (ends, mut whole) = ([*from, *to], Round::new(from.point, from.angle, to.point, rounding));
        let biarc = Spiral::between(from, to).middle_biarc();
        if whole.arrives(to.angle, whole.noise) || biarc.joint == from.point || biarc.joint == to.point {
            // Only rounding can put a single arc's curvature outside its nodes'.
            whole.from.curvature = in_order(whole.from.curvature, &ends);
            return Self { ends, first: whole, second: None };
        }
        let mut first = Round::new(from.point, from.angle, biarc.joint, rounding);
        let mut second = Round::new(biarc.joint, biarc.angle, to.point, rounding);
        // A short arc's curvature is known better from the span than from its own rounded ends.
        [first.from.curvature, second.from.curvature] = biarc.curvatures;
        Self { ends, first, second: Some(second) }
    }

    pub fn arcs(&self) -> impl Iterator<Item = Round> + use<> {
        std::iter::once(self.first).chain(self.second)
    }

    pub fn length(&self) -> f64 {
        self.arcs().map(|arc| arc.length).sum()
    }

    /// The node at a length along it.
    pub fn at(&self, along: f64) -> Node {
        match self.second {
            Some(second) if along > self.first.length => second.at(along - self.first.length),
            _ => self.first.at(along),
        }
    }

    /// The distance of a point that lies beside it.
    pub fn distance(&self, point: Point<2>) -> f64 {
        self.second.filter(|second| is_past(point, &second.from)).unwrap_or(self.first).distance(point)
    }
}

/// The nearest curvature between those of two nodes.
pub(super) fn in_order(curvature: f64, [from, to]: &[Node; 2]) -> f64 {
    curvature.max(from.curvature.min(to.curvature)).min(from.curvature.max(to.curvature))
}

/// The distance of a point from spans that together turn by no more than [`QUARTER_TURN`].
pub(super) fn distance_from(spans: &[Middle], point: Point<2>) -> f64 {
    spans[spans[1..].partition_point(|span| is_past(point, &span.ends[0]))].distance(point)
}

/// The stretches of a smooth run that one piece may cover.
/// They stop at the fitted nodes, so that a contour passes through those.
pub(super) fn stretches(run: &[Node], rounding: f64) -> impl Iterator<Item = Vec<Middle>> {
    let is_stop = move |i: &usize| [0, run.len() - 1].contains(i) || run[*i].level == 0 || run[*i].inflection;
    let stops = (0..run.len()).filter(is_stop);
    let span = move |i: usize| Middle::between(&run[i], &run[i + 1], rounding);
    stops.clone().zip(stops.skip(1)).map(move |(from, to)| (from..to).map(span).collect())
}

fn is_past(point: Point<2>, node: &Node) -> bool {
    (point - node.point).dot(node.tangent()) > 0.0
}

/// The greatest value on (0, 1) of a smooth gap: the best of even probes, and then the top of the parabola there.
pub(super) fn greatest(probes: usize, gap: impl Fn(f64) -> f64) -> f64 {
    let step = 1.0 / probes as f64;
    let (place, most) = (1..probes)
        .map(|i| (i as f64 * step, gap(i as f64 * step)))
        .fold((0.5, 0.0), |a, b| if b.1 > a.1 { b } else { a });
    let (before, after) = (gap(place - step), gap(place + step));
    let bend = 2.0 * most - before - after;
    if bend > 0.0 { most.max(gap(place + step * (0.5 * (after - before) / bend).clamp(-1.0, 1.0))) } else { most }
}

impl Interpolation {
    /// One rounding of the largest coordinate.
    pub(super) fn rounding(&self) -> f64 {
        f64::EPSILON * self.nodes.iter().map(|node| node.point.magnitude()).fold(0.0, f64::max)
    }

    /// The runs of nodes between corners and ends.
    pub(super) fn smooth_runs(&self) -> impl Iterator<Item = &[Node]> {
        self.nodes.chunk_by(|a, b| a.point != b.point).filter(|run| run.len() > 1)
    }

    /// Counts the extrema of a contour, given its curvatures along each smooth run.
    pub(super) fn extrema_among(&self, mut runs: Vec<Vec<f64>>) -> usize {
        let length = self.nodes.windows(2).map(|pair| pair[0].point.distance(pair[1].point)).sum();
        let ends = self.nodes.first().zip(self.nodes.last());
        let seamless = self.closed && ends.is_some_and(|(a, b)| (a.angle, a.curvature) == (b.angle, b.curvature));
        let ring = seamless && runs.len() == 1;
        if ring {
            runs[0].extend_from_within(..1);
        } else if seamless && let Some(last) = runs.pop() {
            runs[0].splice(..0, last);
        }
        runs.iter().map(|run| turns(run, length, ring).extrema.len()).sum()
    }
}
