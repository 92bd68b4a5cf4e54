//! Adding nodes until the region of location is narrower than the tolerance.

use super::barrier::Newton;
use super::chain::{CURVATURE, Chain, Knot};
use super::conform::{IfHopeless, anchor, fails, solve};
use super::polygon::angle_noise;
use super::spiral::Spiral;
use super::triangle::Triangle;
use super::{InterpolateError, Interpolation, MAX_NODES, Node};
use crate::Control;

/// The basis triangle is used while the radii at a span's ends are within this ratio. Beyond it the centres
/// run off to infinity, and the construction would hardly shorten the span.
const RADII: f64 = 6.0;

/// A new node is at least this share of the chord from both ends.
const CENTRAL: f64 = 0.1;

/// A joint closer than this share of the chord to an end is no use as a node.
const APART: f64 = 1e-4;

/// Each level narrows the region about eightfold, so this is far more than any tolerance needs.
const MAX_LEVEL: u8 = 48;

/// Adds a section's fitted nodes to the result, with as many between them as the tolerance needs.
pub(super) fn densify(
    fitted: &[Node],
    tolerance: f64,
    splitter: &mut Splitter,
    control: &Control,
    result: &mut Interpolation,
) -> Result<(), InterpolateError> {
    let (mut from, mut waiting) = (fitted[0], Vec::new());
    result.nodes.push(from);
    for next in &fitted[1..] {
        if control.is_cancelled() {
            return Err(InterpolateError::Cancelled);
        }
        waiting.push(*next);
        while let Some(to) = waiting.last().copied() {
            let (spiral, level) = (Spiral::between(&from, &to), from.level.max(to.level));
            let width = spiral.width();
            let node = match splitter.inflection(&from, &to) {
                None if width > tolerance && level < MAX_LEVEL => {
                    splitter.split(&from, &to).map(|node| Node {
                        level: level + 1,
                        ..node
                    })
                }
                found => found.map(|node| Node { level, ..node }),
            };
            if let Some(node) = node {
                waiting.push(node);
                continue;
            }
            if width > tolerance {
                return Err(InterpolateError::Tolerance { least: 1.1 * width });
            }
            if result.nodes.len() >= MAX_NODES {
                return Err(InterpolateError::TooManyNodes);
            }
            result.error_bound = result.error_bound.max(width);
            result.nodes.extend(waiting.pop());
            from = to;
        }
    }
    Ok(())
}

/// Finds new nodes that leave both parts of a span feasible.
pub(crate) struct Splitter {
    pair: Chain,
    newton: Newton,
}

impl Splitter {
    /// `rounding` is one rounding of the nodes' coordinates.
    pub fn new(rounding: f64) -> Self {
        Self {
            pair: Chain {
                knots: Vec::new(),
                ring: false,
                rounding,
            },
            newton: Newton::new(&Control::default()),
        }
    }

    /// The next node of a span: by the papers' construction, or from the span's condition where there is no
    /// usable triangle, or else on the region's edge, which leaves no region at all.
    pub fn split(&mut self, from: &Node, to: &Node) -> Option<Node> {
        let spiral = Spiral::between(from, to);
        let by_triangle = Self::triangle(from, to)
            .and_then(|triangle| triangle.construct())
            .map(|step| step.node);
        by_triangle
            .filter(|node| self.fits(from, node, to, CENTRAL))
            .or_else(|| self.solved(from, spiral.estimate(0.5), to, true))
            .or_else(|| {
                let biarc = spiral.middle_biarc();
                let joint = Node::new(
                    biarc.joint,
                    biarc.angle,
                    biarc.curvatures[0].midpoint(biarc.curvatures[1]),
                );
                Some(joint).filter(|node| self.fits(from, node, to, 0.0))
            })
    }

    /// The span's basis triangle, if densification uses it.
    pub fn triangle(from: &Node, to: &Node) -> Option<Triangle> {
        Triangle::of(from, to).filter(|triangle| triangle.radii[1] <= RADII * triangle.radii[0])
    }

    /// A node of zero curvature, if the span's curvature changes sign other than by a step at one end.
    fn inflection(&mut self, from: &Node, to: &Node) -> Option<Node> {
        if from.curvature * to.curvature >= 0.0 {
            return None;
        }
        let (spiral, mut range) = (Spiral::between(from, to), [0.0, 1.0]);
        for _ in 0..16 {
            let x = f64::midpoint(range[0], range[1]);
            range[usize::from(spiral.estimate(x).curvature * from.curvature <= 0.0)] = x;
        }
        let guess = Node {
            curvature: 0.0,
            ..spiral.estimate(range[0].midpoint(range[1]))
        };
        self.solved(from, guess, to, false).or_else(|| {
            let joints = spiral.bounding_ratios().map(|ratio| spiral.biarc(ratio));
            joints
                .into_iter()
                .map(|biarc| Node::new(biarc.joint, biarc.angle, 0.0))
                .find(|node| self.fits(from, node, to, APART))
        })
    }

    fn solved(
        &mut self,
        from: &Node,
        guess: Node,
        to: &Node,
        curvature_is_free: bool,
    ) -> Option<Node> {
        let trend = (to.curvature - from.curvature).signum();
        let held = |node: &Node| Knot {
            trend,
            ..Knot::held(node)
        };
        let mut middle = Knot {
            trend,
            ..Knot::new(&guess, f64::INFINITY)
        };
        middle.free[CURVATURE] = curvature_is_free;
        self.pair.knots.clear();
        self.pair.knots.extend([held(from), middle, held(to)]);
        let solved = (0..2).all(|span| !fails(&self.pair, span)) || {
            anchor(&mut self.pair);
            solve(&mut self.pair, &mut self.newton, IfHopeless::GiveUp)
        };
        Some(self.pair.knots[1].node()).filter(|node| solved && self.fits(from, node, to, APART))
    }

    /// Whether `node` is between the others in curvature, at least `apart` of the chord from both, and feasible.
    fn fits(&self, from: &Node, node: &Node, to: &Node, apart: f64) -> bool {
        let least = (apart * from.point.distance(to.point)).max(64.0 * self.pair.rounding);
        let in_order = (node.curvature - from.curvature) * (to.curvature - node.curvature) >= 0.0;
        let feasible = |part: Spiral| {
            part.length > least
                && part.is_feasible(angle_noise(self.pair.rounding, part.length, part.length))
        };
        in_order && feasible(Spiral::between(from, node)) && feasible(Spiral::between(node, to))
    }
}
