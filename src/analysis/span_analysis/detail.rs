//! One part of a span, laid flat so that a picture can stretch it across. Every step is a closed formula.

use super::arc_length;
use crate::Point;
use crate::interpolate::Node;
use crate::interpolate::densify::Splitter;
use crate::interpolate::spiral::{Biarc, Spiral};
use crate::interpolate::triangle::{Construction, Triangle};

/// Steps along each edge of a region, enough for it to look smooth across a chart.
const STEPS: usize = 64;

/// Radii that differ by less than this share are those of one circle.
const SAME_RADIUS: f64 = 1e-9;

/// A node within this share of the chord from the constructed one is that node, moved by rounding.
const SAME_NODE: f64 = 1e-5;

/// Why densification has no use for a basis triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NoTriangle {
    Line,
    Circle,
    /// The curvature is zero at an end, or changes sign.
    Inflection,
    /// The greater radius is this many times the smaller.
    Lopsided(f64),
}

/// Where the next node comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Next {
    /// There is none, as the region is narrow enough.
    Done,
    Constructed,
    /// From the condition for monotone curvature.
    Solved,
}

/// A region of location as its two edges. x runs along a curve through the middle of the part, and y across it.
pub(crate) type Lens = [Vec<Point<2>>; 2];

pub(crate) struct Detail {
    pub triangle: Result<Triangle, NoTriangle>,
    pub step: Option<Construction>,
    /// Whether the radius grows from the part's first node to its last.
    pub growing: bool,
    pub next: Next,
    pub width: f64,
    pub lens: Lens,
    /// The regions that the next level leaves, and the greatest of their widths.
    pub inner: Vec<Lens>,
    pub inner_width: f64,
    /// The next level's nodes, in the frame of the regions.
    pub added: Vec<Point<2>>,
}

impl Detail {
    /// `part` is one of [`super::parts`] at `level`.
    pub fn of(part: &[Node], level: u8) -> Self {
        let (from, to, next_level) = (&part[0], &part[part.len() - 1], level.saturating_add(1));
        // Measured from the first node, map coordinates keep their digits.
        let local = |node: &Node| {
            let mut node = *node;
            node.point -= from.point;
            node
        };
        let ends = [local(from), local(to)];
        let spiral = Spiral::between(&ends[0], &ends[1]);
        let axis = spiral.middle_biarc();
        let later: Vec<Node> = part
            .iter()
            .filter(|node| node.level <= next_level)
            .map(local)
            .collect();
        let added = &later[1..later.len() - 1];
        let triangle = triangle(&ends[0], &ends[1]);
        let step = triangle.ok().and_then(|triangle| triangle.construct());
        let is_step = |node: &Node| {
            step.is_some_and(|s| s.node.point.distance(node.point) < SAME_NODE * spiral.length)
        };
        let pairs = || later.windows(2).filter(|_| !added.is_empty());
        Self {
            triangle,
            step,
            growing: from.curvature.abs() >= to.curvature.abs(),
            next: match added {
                [] => Next::Done,
                _ if added.iter().any(is_step) => Next::Constructed,
                _ => Next::Solved,
            },
            width: spiral.width(),
            lens: lens(&ends[0], &ends[1], &axis),
            inner: pairs()
                .map(|pair| lens(&pair[0], &pair[1], &axis))
                .collect(),
            inner_width: pairs()
                .map(|pair| Spiral::between(&pair[0], &pair[1]).width())
                .fold(0.0, f64::max),
            added: added
                .iter()
                .map(|node| straightened(node.point, &axis))
                .collect(),
        }
    }
}

pub(crate) fn triangle(from: &Node, to: &Node) -> Result<Triangle, NoTriangle> {
    let (a, b) = (from.curvature, to.curvature);
    if a == 0.0 && b == 0.0 {
        Err(NoTriangle::Line)
    } else if (a - b).abs() <= SAME_RADIUS * a.abs() {
        Err(NoTriangle::Circle)
    } else if a * b <= 0.0 {
        Err(NoTriangle::Inflection)
    } else {
        Splitter::triangle(from, to).ok_or(NoTriangle::Lopsided((a / b).max(b / a)))
    }
}

/// A point's distance along a triangle's base from the first centre, and its height over the base.
pub(crate) fn over_base(triangle: &Triangle, point: Point<2>) -> Point<2> {
    let [first, second] = triangle.centres;
    let along = (second - first).unit();
    let up = along.left();
    Point([
        (point - first).dot(along),
        (point - first).dot(up) * (triangle.apex - first).dot(up).signum(),
    ])
}

fn lens(from: &Node, to: &Node, axis: &Biarc) -> Lens {
    let spiral = Spiral::between(from, to);
    spiral.bounding_ratios().map(|ratio| {
        let edge = spiral.biarc(ratio);
        let joint = Node::new(edge.joint, edge.angle, 0.0);
        let (back, ahead) = (arc_length(from, edge.joint), arc_length(&joint, to.point));
        let point = |step: usize| {
            let s = (back + ahead) * step as f64 / STEPS as f64 - back;
            let half = 0.5 * s * edge.curvatures[usize::from(s > 0.0)];
            let chord = if half == 0.0 {
                s
            } else {
                s * half.sin() / half
            };
            edge.joint + (joint.tangent() * half.cos() + joint.normal() * half.sin()) * chord
        };
        (0..=STEPS)
            .map(|step| straightened(point(step), axis))
            .collect()
    })
}

/// The arc length along `axis` from its joint to the foot of `point`, and the distance to the left of it.
fn straightened(point: Point<2>, axis: &Biarc) -> Point<2> {
    let (joint, offset) = (Node::new(axis.joint, axis.angle, 0.0), point - axis.joint);
    let (x, y) = (offset.dot(joint.tangent()), offset.dot(joint.normal()));
    let k = axis.curvatures[usize::from(x > 0.0)];
    let along = if k == 0.0 {
        x
    } else {
        (k * x).atan2(1.0 - k * y) / k
    };
    Point([
        along,
        (2.0 * y - k * offset.dot(offset)) / (1.0 + (k * x).hypot(1.0 - k * y)),
    ])
}
