//! Turning each step of curvature at a node into a short ramp.
//!
//! A ramp from ε before a node to ε after it, in place of a step of Δ, turns the node's tangent by Δε/4 and leaves the
//! curve on both sides parallel to what it was, Δε²/12 away. A span of length L takes that up with a change of
//! curvature of Δε²/2L². A ramp on one side only would cost a change of the order of Δε/L.

use super::guide::advance;
use super::wiggle::RIPPLE;
use crate::interpolate::Node;
use crate::interpolate::spiral::Spiral;

/// To give a step a width, the curvature beside it may drift by this share of itself. A ramp is then about a
/// thousandth of a span on each side.
const DRIFT: f64 = 1e-6;

/// A ramp takes no more than this share of a span.
const WIDEST: f64 = 0.1;

/// How precisely a contour can, and must, be drawn.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    pub tolerance: f64,
    /// One rounding of the largest coordinate.
    pub rounding: f64,
}

impl Precision {
    /// The drift of curvature that is allowed over a length, where curvatures are up to `scale`.
    ///
    /// Far from the origin it is more than [`DRIFT`], since rounding the control points of so short a ramp would
    /// cause more than it saves. It stays under half the [`RIPPLE`], and moves the curve by a small part of the
    /// tolerance, unless rounding alone does more.
    pub fn slack(&self, scale: f64, length: f64) -> f64 {
        // A ramp's rounding is about 54 r·scale / (slack·length²), for a rounding r. This makes it half the drift.
        let balanced = (108.0 * self.rounding * scale).sqrt() / length;
        let wanted = balanced.min(0.4 * RIPPLE * scale).max(DRIFT * scale);
        wanted
            .min(self.tolerance / (length * length))
            .max(2.0 * self.rounding / (length * length))
    }
}

/// One end of a span.
#[derive(Clone, Copy)]
pub(super) struct Side {
    /// The span's curvature there, once any step is taken.
    pub curvature: f64,
    chord: f64,
    /// How far the span can keep that curvature and still be monotone, with room to spare.
    room: f64,
}

/// Both ends of the span between two nodes.
pub(super) fn sides(from: &Node, to: &Node, precision: Precision) -> [Side; 2] {
    let spiral = Spiral::between(from, to);
    let (chord, sign) = (spiral.length, (to.curvature - from.curvature).signum());
    let slack = chord * precision.slack(from.curvature.abs().max(to.curvature.abs()), chord);
    let [a, c, b] = spiral.moments.map(|moment| (sign * moment).max(0.0));
    // The change by an end lies about c/a of the span from it. It is a step if that is far less than a ramp's width.
    let is_step = |near: f64| near > 10.0 * slack && c < 0.1 * (slack * near).sqrt();
    let side = |node: &Node, near: f64, far: f64, inward: f64| {
        // What is left must be inside the cone, and an even change has a = b = 2c.
        let far = if is_step(far) { 2.0 * c } else { far };
        let left = if is_step(near) {
            (2.0 * c).max(1.5 * c * c / (far + slack)).min(near)
        } else {
            near
        };
        let room = chord * WIDEST.min(0.5 * (c + slack) / (left + slack));
        Side {
            curvature: node.curvature + inward * sign * (near - left) / chord,
            chord,
            room,
        }
    };
    [side(from, a, b, 1.0), side(to, b, a, -1.0)]
}

/// A node as the spline passes it.
#[derive(Clone, Copy)]
pub(super) struct Passage {
    pub node: Node,
    /// Where its ramp starts and ends.
    pub ramp: Option<[Node; 2]>,
}

impl Passage {
    /// An end or a corner has one side only, and a step there is dropped.
    pub fn new(
        node: &Node,
        before: Option<Side>,
        after: Option<Side>,
        precision: Precision,
    ) -> Self {
        let (Some(before), Some(after)) = (before, after) else {
            let curvature = before
                .or(after)
                .map_or(node.curvature, |side| side.curvature);
            return Self {
                node: Node { curvature, ..*node },
                ramp: None,
            };
        };
        let (step, chord) = (
            after.curvature - before.curvature,
            before.chord.min(after.chord),
        );
        let node = Node {
            curvature: before.curvature.midpoint(after.curvature),
            ..*node
        };
        let slack = precision.slack(before.curvature.abs().max(after.curvature.abs()), chord);
        if step.abs() <= slack {
            return Self { node, ramp: None };
        }
        let reach = (chord * (slack / step.abs()).sqrt())
            .min(before.room)
            .min(after.room);
        let node = Node {
            angle: node.angle + 0.25 * step * reach,
            ..node
        };
        let ramp = [
            advance(&node, -reach, before.curvature),
            advance(&node, reach, after.curvature),
        ];
        Self {
            node,
            ramp: Some(ramp.map(|end| Node {
                level: u8::MAX,
                ..end
            })),
        }
    }
}
