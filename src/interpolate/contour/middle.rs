//! The middle curve, span by span, and the measuring of other curves against it.

use super::wiggle::without_ripple;
use crate::Point;
use crate::interpolate::spiral::{Spiral, arc_middle, direction, wrapped};
use crate::interpolate::{Interpolation, Node, turns};

/// Directions that differ by less than this, and this many roundings over the length, are one direction.
const SAME_DIRECTION: [f64; 2] = [1e-10, 16.0];

/// However coarse the tolerance, a contour keeps this share of the chord between two given points from the middle curve.
const LEEWAY: f64 = 0.01;

/// No contour is asked to be nearer than this many roundings.
const NEAREST: f64 = 8.0;

/// The most that one piece turns by, if it covers several spans.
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
    /// The unit tangent at its start.
    pub tangent: Point<2>,
}

impl Round {
    pub fn new(from: Point<2>, angle: f64, to: Point<2>, rounding: f64) -> Self {
        let (chord, half) = (from.distance(to), wrapped(direction(to - from) - angle));
        let length = if half == 0.0 {
            chord
        } else {
            chord * half / half.sin()
        };
        let noise = SAME_DIRECTION[0] + SAME_DIRECTION[1] * rounding / chord;
        let from = Node::new(from, angle, 2.0 * half / length);
        Self {
            from,
            to,
            sweep: 2.0 * half,
            length,
            noise,
            tangent: from.tangent(),
        }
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
        let (chord, (sin, cos)) = (
            if half == 0.0 {
                along
            } else {
                along * half.sin() / half
            },
            (self.from.angle + half).sin_cos(),
        );
        Node::new(
            self.from.point + Point([cos, sin]) * chord,
            self.from.angle + 2.0 * half,
            self.from.curvature,
        )
    }

    /// Itself, in equal parts that turn by up to [`QUARTER_TURN`].
    pub fn quarters(self) -> impl Iterator<Item = Self> {
        let count = (self.sweep.abs() / QUARTER_TURN).ceil().max(1.0);
        let (sweep, length) = (self.sweep / count, self.length / count);
        (0..count as u8).map(f64::from).map(move |i| {
            if count == 1.0 {
                return self;
            }
            let (from, to) = (self.at(i * length), self.at((i + 1.0) * length).point);
            Self {
                from,
                to,
                sweep,
                length,
                tangent: from.tangent(),
                ..self
            }
        })
    }

    /// The direction of its circle beside a point. On the circle it has length 1.
    pub fn heading(&self, point: Point<2>) -> Point<2> {
        self.tangent + (point - self.from.point).left() * (self.sweep / self.length)
    }

    /// The distance from the arc itself, and so from an end for a point beyond it.
    pub fn distance(&self, point: Point<2>) -> f64 {
        let (offset, curvature) = (point - self.from.point, self.sweep / self.length);
        let (started, unfinished) = (
            offset.dot(self.tangent) >= 0.0,
            (point - self.to).dot(self.heading(self.to)) <= 0.0,
        );
        if !(if self.sweep.abs() <= std::f64::consts::PI {
            started && unfinished
        } else {
            started || unfinished
        }) {
            return offset.length().min(point.distance(self.to));
        }
        self.gap(curvature * offset.dot(offset) - 2.0 * self.tangent.cross(offset))
    }

    /// A point's distance from its circle, given the point's power times the curvature. This form holds for a line too.
    pub fn gap(&self, power: f64) -> f64 {
        power.abs() / (1.0 + (1.0 + power * self.sweep / self.length).max(0.0).sqrt())
    }
}

/// The middle curve between two nodes: one arc if that meets both tangents, and otherwise two.
#[derive(Clone, Copy, Debug)]
pub(super) struct Middle {
    pub ends: [Node; 2],
    pub first: Round,
    pub second: Option<Round>,
    /// The chord between the given points that it lies between.
    given_chord: f64,
    /// One rounding of the largest coordinate.
    pub rounding: f64,
}

impl Middle {
    fn between(from: &Node, to: &Node, given_chord: f64, rounding: f64) -> Self {
        let (ends, mut whole) = (
            [*from, *to],
            Round::new(from.point, from.angle, to.point, rounding),
        );
        let biarc = Spiral::between(from, to).middle_biarc();
        if whole.arrives(to.angle, whole.noise)
            || biarc.joint == from.point
            || biarc.joint == to.point
        {
            // Only rounding can put a single arc's curvature outside its nodes'.
            whole.from.curvature = in_order(whole.from.curvature, &ends);
            return Self {
                ends,
                first: whole,
                second: None,
                given_chord,
                rounding,
            };
        }
        let mut first = Round::new(from.point, from.angle, biarc.joint, rounding);
        let mut second = Round::new(biarc.joint, biarc.angle, to.point, rounding);
        // A short arc's curvature is known better from the span than from its own rounded ends.
        first.from.curvature = in_order(biarc.curvatures[0], &ends);
        second.from.curvature = in_order(biarc.curvatures[1], &[first.from, *to]);
        Self {
            ends,
            first,
            second: Some(second),
            given_chord,
            rounding,
        }
    }

    /// How far a contour may be from it.
    pub fn allowed(&self, tolerance: f64) -> f64 {
        tolerance.min((LEEWAY * self.given_chord).max(NEAREST * self.rounding))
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

    pub fn distance(&self, point: Point<2>) -> f64 {
        self.arcs()
            .map(|arc| arc.distance(point))
            .fold(f64::INFINITY, f64::min)
    }
}

/// The nearest curvature between those of two nodes.
fn in_order(curvature: f64, [from, to]: &[Node; 2]) -> f64 {
    curvature
        .max(from.curvature.min(to.curvature))
        .min(from.curvature.max(to.curvature))
}

/// The stretches of a smooth run that one piece may cover.
/// They stop at the fitted nodes, so that a contour passes through those.
pub(super) fn stretches(run: &[Node], rounding: f64) -> impl Iterator<Item = Vec<Middle>> {
    cut(run, |node| node.given.is_some()).flat_map(move |given| {
        let chord = given[0].point.distance(given[given.len() - 1].point);
        cut(given, |node| node.level == 0 || node.inflection).map(move |nodes| {
            nodes
                .windows(2)
                .map(|pair| Middle::between(&pair[0], &pair[1], chord, rounding))
                .collect()
        })
    })
}

/// The parts of some nodes between their ends and their stops. Each starts with the node that ends the one before.
fn cut(nodes: &[Node], is_stop: fn(&Node) -> bool) -> impl Iterator<Item = &[Node]> {
    let stops =
        (0..nodes.len()).filter(move |i| [0, nodes.len() - 1].contains(i) || is_stop(&nodes[*i]));
    stops
        .clone()
        .zip(stops.skip(1))
        .map(|(from, to)| &nodes[from..=to])
}

impl Interpolation {
    /// One rounding of the largest coordinate.
    pub(super) fn coordinate_epsilon(&self) -> f64 {
        f64::EPSILON
            * self
                .nodes
                .iter()
                .map(|node| node.point.magnitude())
                .fold(0.0, f64::max)
    }

    /// The runs of nodes between corners and ends.
    pub(super) fn smooth_runs(&self) -> impl Iterator<Item = &[Node]> {
        self.nodes
            .chunk_by(|a, b| a.point != b.point)
            .filter(|run| run.len() > 1)
    }

    /// Whether the curve is closed with no corner at its first point.
    pub(super) fn is_seamless(&self) -> bool {
        let ends = self.nodes.first().zip(self.nodes.last());
        self.closed && ends.is_some_and(|(a, b)| (a.angle, a.curvature) == (b.angle, b.curvature))
    }

    /// Counts a contour's extrema that are deeper than `depth`, given its curvatures along each smooth run.
    pub(super) fn extrema_among(&self, mut runs: Vec<Vec<f64>>, depth: f64) -> usize {
        let length = self
            .nodes
            .windows(2)
            .map(|pair| pair[0].point.distance(pair[1].point))
            .sum();
        let ring = self.is_seamless() && runs.len() == 1;
        if ring {
            // A ring has no ends, so it is cut where it is sure to have an extremum.
            let top = (0..runs[0].len())
                .max_by(|a, b| runs[0][*a].total_cmp(&runs[0][*b]))
                .unwrap_or(0);
            runs[0].rotate_left(top);
            runs[0].extend_from_within(..1);
        } else if self.is_seamless()
            && let Some(last) = runs.pop()
        {
            runs[0].splice(..0, last);
        }
        runs.into_iter()
            .map(|run| {
                turns(&without_ripple(run, depth), length, ring)
                    .extrema
                    .len()
            })
            .sum()
    }
}
