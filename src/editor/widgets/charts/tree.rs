//! A tree as nodes and edges: its layout, its drawing and what the pointer is on.

use std::collections::{HashMap, HashSet};

use eframe::egui::{Color32, Painter, Pos2, Rect, Stroke, Vec2};

use crate::editor::widgets::theme;

/// How near the pointer must come to a node, in screen points.
const REACH: f32 = 9.0;
/// Up to this many nodes, all are drawn, however close.
const FEW: usize = 400;
/// More edges than this make a solid patch of colour, and a slow frame.
const MOST_EDGES: usize = 5000;
/// In a crowd, nodes within a square of this many screen points are drawn as one.
const GRAIN: f32 = 2.0;
/// A dot's radius as a share of the room between neighbours.
const DOT_SHARE: f32 = 0.3;
/// What the colour of a faint branch is multiplied by.
pub(crate) const FAINT: f32 = 0.38;

/// Where a tree goes on the screen. It can grow in any direction.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Placement {
    /// One end of the root's level.
    pub origin: Pos2,
    /// From one level to the next.
    pub level: Vec2,
    /// From one end of a level to the other.
    pub breadth: Vec2,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TreeNode {
    pub parent: Option<usize>,
    pub depth: usize,
    /// Whether it is drawn faintly, with the edge from its parent.
    pub faint: bool,
    pub children: usize,
    /// Its place along its level, from 0 to 1.
    across: f32,
}

/// What is worth drawing of a tree at one size.
#[derive(Clone, Debug, Default)]
pub(crate) struct Thinned {
    pub nodes: Vec<usize>,
    /// Each from the parent's end to the child's, which says whether it is faint.
    pub edges: Vec<[usize; 2]>,
}

/// A tree with a row for each childless node, and each parent midway between its children. No edges cross.
#[derive(Clone, Debug)]
pub(crate) struct TreeDiagram {
    nodes: Vec<TreeNode>,
    rows: usize,
    placement: Option<Placement>,
    thinned: Thinned,
}

impl TreeDiagram {
    /// Lays out nodes given as their parent and whether they are faint. A parent must come before its children.
    pub fn new(given: impl IntoIterator<Item = (Option<usize>, bool)>) -> Self {
        let mut nodes: Vec<TreeNode> = Vec::new();
        for (parent, faint) in given {
            let parent = parent.filter(|&parent| parent < nodes.len());
            let depth = parent.map_or(0, |parent| {
                nodes[parent].children += 1;
                nodes[parent].depth + 1
            });
            nodes.push(TreeNode {
                parent,
                depth,
                faint,
                children: 0,
                across: 0.0,
            });
        }
        let mut widths: Vec<usize> = nodes
            .iter()
            .map(|node| usize::from(node.children == 0))
            .collect();
        for (index, node) in nodes.iter().enumerate().rev() {
            if let Some(parent) = node.parent {
                widths[parent] += widths[index];
            }
        }
        // Each node hands out its rows to its children in turn.
        let (mut rows, mut next_row) = (0, vec![0; nodes.len()]);
        for (index, node) in nodes.iter().enumerate() {
            let next = node
                .parent
                .map_or(&mut rows, |parent| &mut next_row[parent]);
            next_row[index] = std::mem::replace(next, *next + widths[index]);
        }
        let mut spans: Vec<Option<[f32; 2]>> = vec![None; nodes.len()];
        for (index, node) in nodes.iter_mut().enumerate().rev() {
            let own_row = (next_row[index] as f32 + 0.5) / rows as f32;
            node.across = spans[index].map_or(own_row, |[first, last]| first.midpoint(last));
            if let Some(parent) = node.parent {
                spans[parent] = Some([
                    node.across,
                    spans[parent].map_or(node.across, |[_, last]| last),
                ]);
            }
        }
        Self {
            nodes,
            rows,
            placement: None,
            thinned: Thinned::default(),
        }
    }

    pub fn nodes(&self) -> &[TreeNode] {
        &self.nodes
    }

    /// A node and its ancestors, back to the root.
    pub fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |node| self.nodes[*node].parent)
    }

    /// Puts the tree on the screen. This costs nothing while `placement` stays the same.
    pub fn place(&mut self, placement: Placement) {
        if self.placement.replace(placement) != Some(placement) {
            self.thinned = self.thin(Rect::EVERYTHING, |node| self.position(node));
        }
    }

    pub fn position(&self, node: usize) -> Pos2 {
        let (
            Placement {
                origin,
                level,
                breadth,
            },
            node,
        ) = (self.placement.unwrap_or_default(), &self.nodes[node]);
        origin + level * node.depth as f32 + breadth * node.across
    }

    /// The node that the pointer is on.
    pub fn node_at(&self, pointer: Pos2) -> Option<usize> {
        let distances = self
            .thinned
            .nodes
            .iter()
            .map(|&node| (node, self.position(node).distance(pointer)));
        distances
            .filter(|near| near.1 <= REACH)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|near| near.0)
    }

    /// Whether some nodes are too close to be drawn apart.
    pub fn is_thinned(&self) -> bool {
        self.thinned.nodes.len() < self.nodes.len()
    }

    /// The radius of a node's dot, or `None` where dots would run together.
    pub fn dot_radius(&self) -> Option<f32> {
        let placement = self.placement?;
        let room = placement
            .level
            .length()
            .min(placement.breadth.length() / self.rows as f32);
        Some((DOT_SHARE * room).min(theme::HANDLE)).filter(|radius| *radius >= theme::LINE)
    }

    /// Merges the nodes that `position` puts too close to tell apart, and drops what lies outside `visible`.
    pub fn thin(&self, visible: Rect, position: impl Fn(usize) -> Pos2) -> Thinned {
        let positions: Vec<Pos2> = (0..self.nodes.len()).map(position).collect();
        let mut grain = GRAIN;
        loop {
            let (mut cells, mut seen, mut kept) =
                (HashMap::new(), HashSet::new(), Thinned::default());
            let mut stand_ins = Vec::with_capacity(self.nodes.len());
            for (index, (node, at)) in self.nodes.iter().zip(&positions).enumerate() {
                let cell = (
                    (at.x / grain).floor() as i32,
                    (at.y / grain).floor() as i32,
                    node.faint,
                );
                let stand_in = if self.nodes.len() <= FEW {
                    index
                } else {
                    *cells.entry(cell).or_insert(index)
                };
                stand_ins.push(stand_in);
                if stand_in == index && visible.contains(*at) {
                    kept.nodes.push(index);
                }
                let Some(from) = node.parent.map(|parent| stand_ins[parent]) else {
                    continue;
                };
                let shows = from != stand_in
                    && visible.intersects(Rect::from_two_pos(positions[from], *at));
                if shows && seen.insert([from, stand_in]) {
                    kept.edges.push([from, stand_in]);
                }
                if kept.edges.len() > MOST_EDGES {
                    break;
                }
            }
            if kept.edges.len() <= MOST_EDGES {
                // Faint edges go underneath.
                kept.edges
                    .sort_by_key(|[_, child]| !self.nodes[*child].faint);
                return kept;
            }
            grain *= 2.0;
        }
    }

    /// Draws each node, and the edge to it, in its `colour`. A faint branch ends in a cross.
    pub fn paint(&self, painter: &Painter, colour: impl Fn(usize) -> Color32) {
        let shade = |node: usize| {
            colour(node).gamma_multiply(if self.nodes[node].faint { FAINT } else { 1.0 })
        };
        let dot = self.dot_radius();
        let width = if dot.is_some() {
            theme::LINE
        } else {
            theme::THIN_LINE
        };
        for &[from, to] in &self.thinned.edges {
            painter.line_segment(
                [self.position(from), self.position(to)],
                Stroke::new(width, shade(to)),
            );
        }
        let row = self.placement.map_or(0.0, |placement| {
            placement.breadth.length() / self.rows as f32
        });
        let arm = (row / 2.0).min(theme::HANDLE - theme::THIN_LINE);
        for &index in &self.thinned.nodes {
            let (node, at) = (&self.nodes[index], self.position(index));
            if node.faint && node.children == 0 && arm >= theme::THICK_LINE {
                cross(painter, at, arm, colour(index));
            } else if let Some(radius) = dot {
                painter.circle_filled(at, radius, shade(index));
            }
        }
    }

    /// Draws the way from the root to `node` over the tree.
    pub fn paint_lineage(&self, painter: &Painter, node: usize, stroke: Stroke) {
        let mut last = self.position(node);
        for at in self.lineage(node).map(|node| self.position(node)) {
            if at.distance(last) >= GRAIN {
                painter.line_segment([std::mem::replace(&mut last, at), at], stroke);
            }
        }
    }
}

/// The mark of a branch that ends early.
pub(crate) fn cross(painter: &Painter, at: Pos2, arm: f32, colour: Color32) {
    for arm in [Vec2::new(arm, arm), Vec2::new(arm, -arm)] {
        painter.line_segment([at - arm, at + arm], Stroke::new(theme::LINE, colour));
    }
}

/// The mark round a node that is singled out.
pub(crate) fn ring(painter: &Painter, at: Pos2, colour: Color32) {
    painter.circle_stroke(
        at,
        theme::HANDLE + 1.5 * theme::THICK_LINE,
        Stroke::new(theme::THICK_LINE, colour),
    );
}

#[cfg(test)]
mod tests {
    use eframe::egui::{pos2, vec2};

    use super::*;

    fn placed(parents: impl IntoIterator<Item = Option<usize>>, level: f32) -> TreeDiagram {
        let mut diagram = TreeDiagram::new(parents.into_iter().map(|parent| (parent, false)));
        diagram.place(Placement {
            origin: Pos2::ZERO,
            level: vec2(level, 0.0),
            breadth: vec2(0.0, 120.0),
        });
        diagram
    }

    #[test]
    fn leaves_share_the_breadth_and_parents_sit_between_their_children() {
        let diagram = placed([None, Some(0), Some(0), Some(1), Some(1)], 50.0);
        let expected = [
            pos2(0.0, 70.0),
            pos2(50.0, 40.0),
            pos2(50.0, 100.0),
            pos2(100.0, 20.0),
            pos2(100.0, 60.0),
        ];
        for (node, at) in expected.into_iter().enumerate() {
            assert!(diagram.position(node).distance(at) < 1e-3);
            assert_eq!(diagram.node_at(at + vec2(3.0, 3.0)), Some(node));
        }
        assert_eq!(diagram.node_at(pos2(25.0, 0.0)), None);
    }

    #[test]
    fn a_huge_tree_is_thinned_and_stays_in_one_piece() {
        let binary = placed(
            (0..65_535_usize).map(|node| node.checked_sub(1).map(|node| node / 2)),
            20.0,
        );
        let chain = placed((0..50_000_usize).map(|node| node.checked_sub(1)), 0.006);
        for diagram in [binary, chain] {
            assert!(diagram.is_thinned() && diagram.thinned.edges.len() <= MOST_EDGES);
            let mut reached = HashSet::from([0]);
            for [from, to] in &diagram.thinned.edges {
                assert!(reached.contains(from));
                reached.insert(*to);
            }
            assert!(reached.iter().any(|&node| diagram.position(node).x > 297.0));
        }
    }
}
