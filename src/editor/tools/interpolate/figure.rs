//! An interpolation, sorted out for drawing and picking.

use std::sync::Arc;

use eframe::egui::Pos2;

use super::bends::Bends;
use crate::Point;
use crate::analysis::span_analysis::held_curvature;
use crate::editor::canvas::{Comb, Scene};
use crate::interpolate::spiral::Spiral;
use crate::interpolate::{Interpolation, Node};

/// How near the pointer must come to a span, in screen points.
const REACH: f64 = 8.0;
/// A stretch between two nodes is drawn in at most this many steps, however far the view is zoomed in.
const MOST_STEPS: f64 = 400.0;
/// A change of curvature under this share of the greatest is rounding.
const STEADY: f64 = 1e-9;
/// A curve that turns by fewer radians than this gets a short comb, not its rounding magnified.
const LEAST_TURN: f64 = 1e-3;
/// Centres farther from their points than this many times the curve's length are left out of the evolute's view.
const FAR_CENTRE: f64 = 5.0;

/// How the curvature changes along a part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trend {
    Rising,
    Falling,
    Steady,
}

pub struct Figure {
    pub fit: Arc<Interpolation>,
    pub level: u8,
    /// The nodes up to that level of densification.
    pub coarse: Vec<Node>,
    /// The first and the last node of each span between given points.
    pub spans: Vec<[usize; 2]>,
    /// The first and the last node of each monotone part.
    pub parts: Vec<([usize; 2], Trend)>,
    /// The first node of each corner.
    pub corners: Vec<usize>,
    pub comb: Comb,
    pub bends: Bends,
    length: f64,
}

pub fn lifted(point: Point<2>) -> Point<3> {
    point.resized::<3>()
}

/// The centre of curvature, which is not finite where the curve is straight.
pub fn centre(node: &Node) -> Point<3> {
    lifted(node.point + node.normal() / node.curvature)
}

impl Figure {
    pub fn new(fit: &Arc<Interpolation>, level: u8) -> Self {
        let nodes = &fit.nodes;
        let greatest = nodes
            .iter()
            .fold(0.0, |most, node| node.curvature.abs().max(most));
        let (mut length, mut roots) = (0.0, 0.0);
        let (mut spans, mut parts, mut corners) = (Vec::new(), Vec::new(), Vec::new());
        let (mut span_start, mut part_start) = (0, 0);
        for (i, node) in nodes.iter().enumerate().skip(1) {
            let step = node.point.distance(nodes[i - 1].point);
            length += step;
            roots += step
                * node
                    .curvature
                    .abs()
                    .midpoint(nodes[i - 1].curvature.abs())
                    .sqrt();
            if step == 0.0 {
                corners.push(i - 1);
                (span_start, part_start) = (i, i);
                continue;
            }
            if node.given.is_some() {
                spans.push([std::mem::replace(&mut span_start, i), i]);
            }
            if node.extremum || nodes.get(i + 1).is_none_or(|next| next.point == node.point) {
                let trend = match node.curvature - nodes[part_start].curvature {
                    change if change.abs() <= STEADY * greatest => Trend::Steady,
                    change if change > 0.0 => Trend::Rising,
                    _ => Trend::Falling,
                };
                parts.push(([std::mem::replace(&mut part_start, i), i], trend));
            }
        }
        if let (true, [first, .., last]) = (fit.closed, &nodes[..])
            && (first.tangent().distance(last.tangent()) > STEADY
                && corners.last() != Some(&(nodes.len() - 2)))
        {
            corners.push(0);
        }
        // A mean of square roots is that of the gentle stretches, which a plain mean would lose to one tight nose.
        let typical = (0.5 * (roots / length).powi(2)).max(LEAST_TURN / length);
        let coarse = nodes
            .iter()
            .filter(|node| node.level <= level)
            .copied()
            .collect();
        let comb = Comb {
            typical,
            greatest: greatest.max(typical),
        };
        Self {
            fit: Arc::clone(fit),
            level,
            coarse,
            spans,
            parts,
            corners,
            comb,
            bends: Bends::new(nodes, typical),
            length,
        }
    }

    pub fn nodes(&self, [first, last]: [usize; 2]) -> &[Node] {
        &self.fit.nodes[first..=last]
    }

    /// The node of the given point `index`.
    pub fn given(&self, index: usize) -> Option<&Node> {
        self.fit.nodes.iter().find(|node| node.given == Some(index))
    }

    pub fn is_corner(&self, index: usize) -> bool {
        self.corners
            .iter()
            .any(|node| self.fit.nodes[*node].given == Some(index))
    }

    /// The curve and those of its centres of curvature that are not out near infinity.
    pub fn with_evolute(&self) -> impl Iterator<Item = Point<3>> {
        let near = self
            .fit
            .nodes
            .iter()
            .filter(|node| node.curvature.abs() * FAR_CENTRE * self.length > 1.0);
        near.map(centre)
            .chain(self.fit.nodes.iter().map(|node| lifted(node.point)))
    }

    /// The span under the pointer.
    pub fn pick(&self, scene: &Scene, pointer: Pos2) -> Option<usize> {
        let (place, reach) = (
            scene.to_model(pointer).resized::<2>(),
            REACH / scene.scale(),
        );
        let near = self
            .fit
            .nodes
            .windows(2)
            .enumerate()
            .filter_map(|(i, pair)| {
                let (chord, offset) = (pair[1].point - pair[0].point, place - pair[0].point);
                if chord == Point::ZERO || offset.length() > chord.length() + reach {
                    return None;
                }
                let share = (offset.dot(chord) / chord.dot(chord)).clamp(0.0, 1.0);
                Some((
                    Spiral::between(&pair[0], &pair[1])
                        .estimate(share)
                        .point
                        .distance(place),
                    i,
                ))
            });
        let (_, node) = near
            .filter(|(distance, _)| *distance <= reach)
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(self.spans.partition_point(|span| span[1] <= node))
            .filter(|span| *span < self.spans.len())
    }
}

/// Whether anything within `radius` of `point` may be on the canvas.
pub fn shows(scene: &Scene, point: Point<2>, radius: f64) -> bool {
    scene.distance_outside(lifted(point)) <= radius * scene.scale()
}

/// The stretches of a curve that may show, each as places about `spacing` screen points apart. A corner ends one.
/// `bend` gives the curvature at a distance past a node.
pub fn stretches(
    scene: &Scene,
    nodes: &[Node],
    spacing: f64,
    bend: impl Fn(usize, f64) -> f64,
) -> Vec<Vec<Node>> {
    /// What is drawn from the curve reaches less far than this many steps from it.
    const MARGIN: f64 = 16.0;
    /// In a tight bend the steps shrink, to no less than this share, so that each turns by about this many radians.
    const FINE: f64 = 0.1;
    let step = spacing / scene.scale();
    let step_at = |curvature: f64| (FINE / curvature.abs()).max(FINE * step).min(step);
    let (mut all, mut run, mut ahead) = (Vec::new(), Vec::new(), step);
    for (i, pair) in nodes.windows(2).enumerate() {
        let length = pair[0].point.distance(pair[1].point);
        if length == 0.0 || !shows(scene, pair[0].point, length + MARGIN * step) {
            if !run.is_empty() {
                run.push(pair[0]);
                all.push(std::mem::take(&mut run));
            }
            continue;
        }
        if run.is_empty() {
            run.push(pair[0]);
            ahead = step_at(pair[0].curvature);
        }
        if ahead < length {
            let held = held_curvature(&pair[0], &pair[1]);
            let [from, to] = [pair[0], pair[1]]
                .map(|end| Node::new(end.point, end.angle, held.unwrap_or(end.curvature)));
            let spiral = Spiral::between(&from, &to);
            while ahead < length {
                let curvature = held.unwrap_or_else(|| bend(i, ahead));
                let place = spiral.estimate(ahead / length);
                run.push(Node::new(place.point, place.angle, curvature));
                ahead += step_at(curvature).max(length / MOST_STEPS);
            }
        }
        ahead -= length;
        if i + 2 == nodes.len() {
            run.push(pair[1]);
            all.push(std::mem::take(&mut run));
        }
    }
    all
}

/// Those of `items` whose places are at least `spacing` screen points from that of the one kept before.
pub fn spaced<T>(
    scene: &Scene,
    items: impl Iterator<Item = T>,
    spacing: f64,
    place: impl Fn(&T) -> Point<2>,
) -> impl Iterator<Item = T> {
    let (gap, mut last) = (spacing / scene.scale(), None::<Point<2>>);
    items.filter(move |item| {
        let apart = last.is_none_or(|last| last.distance(place(item)) >= gap);
        last = if apart { Some(place(item)) } else { last };
        apart
    })
}
