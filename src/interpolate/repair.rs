//! The last word on each span between two given points: it is measured, and made anew if it strays or has no trend.

use super::barrier::Newton;
use super::chain::{CURVATURE, Chain, Knot};
use super::conform::{IfHopeless, anchor, solve};
use super::polygon::WIDEST_HALF_ANGLE;
use super::spiral::{Spiral, arc_middle, wrapped};
use super::{InterpolateWarning, Node};
use crate::Point;

/// No curve of monotone curvature between the nodes strays further from a span's chord than this share of it.
/// With the error of the measurement it is under 0.29.
const MOST_STRAY: f64 = 0.2895;

/// An arc is measured at 2⁵ points, which finds how far it strays to 0.0004 of its chord.
const HALVINGS: u32 = 5;

/// A span counts as feasible if it misses by no more than this many times its noise.
const ROOM: f64 = 6.0;

/// An extremum that is added keeps this share of the span from its ends, and from another.
const APART: f64 = 0.12;

/// A tight turn first tries to stay within this share of the chord, and then half as much, this many times.
const TURN_HEIGHT: f64 = 0.2;
const TURN_TRIES: i32 = 8;

/// The nodes of a chain, each two neighbours of which can be joined by an arc of monotone curvature near their chord.
/// On a ring the last repeats the first.
pub(super) fn nodes(
    chain: &mut Chain,
    newton: &mut Newton,
    warnings: &mut Vec<InterpolateWarning>,
) -> Vec<Node> {
    for span in 0..chain.spans() {
        for end in [span, chain.far(span)].into_iter().filter({
            let is_loose = chain.knots[span].loose;
            move |_| is_loose
        }) {
            let knot = &mut chain.knots[end];
            if knot.values[CURVATURE] * knot.side < 0.0 {
                knot.values[CURVATURE] = 0.0;
            }
        }
    }
    let (mut nodes, mut first) = (vec![chain.knots[0].node()], 0);
    for span in 0..chain.spans() {
        let (from, to) = (
            chain.knots[span].node(),
            chain.knots[chain.far(span)].node(),
        );
        if !chain
            .spiral(span)
            .is_feasible(ROOM * chain.knots[span].noise)
        {
            nodes.extend(
                wiggle(&from, &to, chain.rounding, newton)
                    .unwrap_or_else(|| biarc(&from, &to).to_vec()),
            );
        }
        nodes.push(to);
        let (Some(point), Some(next)) = (nodes[first].given, to.given) else {
            continue;
        };
        if !stays(&nodes[first..]) {
            let start = nodes[first];
            let angles = Spiral::between(&start, &to).angles;
            let is_wide = angles.map(|angle| angle.abs() > WIDEST_HALF_ANGLE);
            if chain.knots[span].is_circular && is_wide == [true; 2] && angles[0] * angles[1] < 0.0
            {
                warnings.push(InterpolateWarning::WideArc { point, next });
            } else {
                nodes.truncate(first);
                nodes.extend(rebuilt(&start, &to));
                let forced = [point, next]
                    .into_iter()
                    .zip(angles)
                    .filter(|(_, angle)| angle.abs() > WIDEST_HALF_ANGLE);
                warnings.extend(forced.map(|(point, _)| InterpolateWarning::TightTurn { point }));
            }
        }
        first = nodes.len() - 1;
    }
    nodes
}

/// Whether the region of location of some nodes stays near the chord from the first to the last.
fn stays(nodes: &[Node]) -> bool {
    let ends = [nodes[0].point, nodes[nodes.len() - 1].point];
    let limit = MOST_STRAY * ends[0].distance(ends[1]);
    let away = |point: Point<2>| point.distance_to_segment(ends[0], ends[1]);
    nodes.windows(2).all(|pair| {
        let spiral = Spiral::between(&pair[0], &pair[1]);
        let widest = spiral.angles[0].abs().max(spiral.angles[1].abs());
        // Most spans are settled by the lens of two arcs that holds any arc of monotone curvature.
        let lens = away(pair[0].point).max(away(pair[1].point))
            + 0.5 * spiral.length * (0.5 * widest).tan();
        lens <= limit
            || spiral
                .bounding_ratios()
                .into_iter()
                .map(|ratio| spiral.biarc(ratio))
                .all(|edge| {
                    let is_near = |point| away(point) <= limit;
                    is_near(edge.joint)
                        && all_on_arc(pair[0].point, pair[0].angle, edge.joint, HALVINGS, &is_near)
                        && all_on_arc(edge.joint, edge.angle, pair[1].point, HALVINGS, &is_near)
                })
    })
}

/// Whether a test holds at evenly spaced points inside a circular arc.
fn all_on_arc(
    from: Point<2>,
    angle: f64,
    to: Point<2>,
    halvings: u32,
    test: &impl Fn(Point<2>) -> bool,
) -> bool {
    halvings == 0 || from == to || {
        let middle = arc_middle(from, angle, to);
        test(middle.point)
            && all_on_arc(from, angle, middle.point, halvings - 1, test)
            && all_on_arc(middle.point, middle.angle, to, halvings - 1, test)
    }
}

/// Nodes at the extrema of the smoothest curve between two nodes, if they can be made to hold.
fn wiggle(from: &Node, to: &Node, rounding: f64, newton: &mut Newton) -> Option<Vec<Node>> {
    let spiral = Spiral::between(from, to);
    let mut places: Vec<f64> = spiral
        .smoothest_extrema()
        .map(|x| x.clamp(APART, 1.0 - APART))
        .collect();
    if places.is_empty() || places.windows(2).any(|pair| pair[1] - pair[0] < APART) {
        return None;
    }
    let bends = [
        from.curvature,
        -spiral.angles[0],
        spiral.angles[1],
        to.curvature,
    ];
    let keeps_sign = [
        bends.iter().all(|bend| *bend >= 0.0),
        bends.iter().all(|bend| *bend <= 0.0),
    ];
    let inner = places.iter().map(|x| Knot {
        keeps_sign,
        ..Knot::new(&spiral.estimate(*x), f64::INFINITY)
    });
    let knots = [Knot::held(from)]
        .into_iter()
        .chain(inner)
        .chain([Knot::held(to)])
        .collect();
    let mut chain = Chain {
        knots,
        ring: false,
        rounding,
    };
    // The trend alternates, and is plainest between the first extremum and whatever follows it.
    places.push(1.0);
    let second =
        (spiral.smoothest_curvature(places[1]) - spiral.smoothest_curvature(places[0])).signum();
    chain
        .knots
        .iter_mut()
        .zip([-second, second, -second])
        .for_each(|(knot, trend)| knot.trend = trend);
    anchor(&mut chain);
    let is_solved = solve(&mut chain, newton, IfHopeless::GiveUp);
    let nodes: Vec<Node> = chain.knots.iter().map(Knot::node).collect();
    (is_solved && stays(&nodes)).then(|| nodes[1..nodes.len() - 1].to_vec())
}

/// The curvature for a node at which two circular arcs meet.
fn between(before: f64, after: f64) -> f64 {
    if before * after < 0.0 {
        0.0
    } else {
        before.midpoint(after)
    }
}

/// The inner nodes of a biarc, which can join any two nodes, at the cost of steps in the curvature.
///
/// If the tangents lie on opposite sides of the chord, the ratio of their sines keeps both arcs turning the same way.
fn biarc(from: &Node, to: &Node) -> [Node; 3] {
    let spiral = Spiral::between(from, to);
    let [alpha, beta] = spiral.angles;
    let is_convex = from.curvature * alpha <= 0.0 && to.curvature * alpha <= 0.0;
    let most = if is_convex { 1e4 } else { 5.0 };
    let biarc = spiral.biarc(if alpha * beta < 0.0 {
        (-alpha.sin() / beta.sin()).clamp(1.0 / most, most)
    } else {
        1.0
    });
    let joint = Node::new(
        biarc.joint,
        biarc.angle,
        between(biarc.curvatures[0], biarc.curvatures[1]),
    );
    [
        arc_middle(from.point, from.angle, joint.point),
        joint,
        arc_middle(joint.point, joint.angle, to.point),
    ]
}

/// All the nodes of a span that stays by its chord: a biarc, after a tight turn at each end that points far from it.
fn rebuilt(from: &Node, to: &Node) -> Vec<Node> {
    let spiral = Spiral::between(from, to);
    let with_turns = |height: f64| {
        // The arc that turns an end's tangent parallel to the chord, at this share of the chord from it.
        let [leaving, arriving] = [0, 1].map(|end| {
            let (angle, way) = (spiral.angles[end], [1.0, -1.0][end]);
            let (sin, cos) = (0.5 * angle).sin_cos();
            let point = [from, to][end].point
                + (spiral.chord * cos + spiral.chord.left() * sin) * (way * height / sin.abs());
            let node = Node::new(point, wrapped(spiral.heading), 0.0);
            (height > 0.0 && angle.abs() > WIDEST_HALF_ANGLE).then_some(node)
        });
        let mut nodes = vec![*from];
        nodes.extend(
            leaving
                .iter()
                .flat_map(|node| [arc_middle(from.point, from.angle, node.point), *node]),
        );
        nodes.extend(biarc(&leaving.unwrap_or(*from), &arriving.unwrap_or(*to)));
        nodes.extend(
            arriving
                .iter()
                .flat_map(|node| [*node, arc_middle(node.point, node.angle, to.point)]),
        );
        nodes.push(*to);
        // Every second node is a joint of two arcs.
        for i in (2..nodes.len() - 2).step_by(2) {
            nodes[i].curvature = between(nodes[i - 1].curvature, nodes[i + 1].curvature);
        }
        nodes
    };
    let heights = [0.0]
        .into_iter()
        .chain((0..TURN_TRIES).map(|halvings| TURN_HEIGHT * 0.5f64.powi(halvings)));
    let mut nodes = Vec::new();
    for height in heights {
        nodes = with_turns(height);
        if stays(&nodes) {
            break;
        }
    }
    nodes
}
