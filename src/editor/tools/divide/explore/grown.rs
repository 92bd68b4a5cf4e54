//! The two trees at one radius, made ready for drawing on the worker's thread.

use eframe::egui::Color32;

use crate::Point;
use crate::divide::trees::{Tree, Trees};
use crate::editor::widgets::charts::tree::TreeDiagram;
use crate::editor::widgets::form::quantity;
use crate::editor::widgets::number::{self, counted, counted_as, grouped};
use crate::editor::widgets::theme::Palette;

/// A residual under this share of the radius is what rounding leaves of zero.
const SOLVED: f64 = 1e-7;
/// The digits of a length that fit a label.
pub const LABEL_DIGITS: usize = 4;

/// The forward tree is side 0, and the backward tree side 1.
pub const SIDES: [usize; 2] = [0, 1];
pub const SIDE_NAMES: [&str; 2] = ["Forward", "Backward"];

pub fn side_colour(palette: &Palette, side: usize) -> Color32 {
    [palette.forward, palette.backward][side]
}

/// A node of one of the trees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub side: usize,
    pub node: usize,
}

pub struct Grown {
    pub trees: Trees,
    /// Dead branches are the faint ones.
    pub diagrams: [TreeDiagram; 2],
    /// How many branches of each tree end short of its full depth.
    pub dead: [usize; 2],
}

impl Grown {
    pub fn new(trees: Trees) -> Self {
        let diagrams = [&trees.forward, &trees.backward].map(diagram);
        let dead = SIDES.map(|side| {
            diagrams[side]
                .nodes()
                .iter()
                .filter(|node| node.faint && node.children == 0)
                .count()
        });
        Self {
            trees,
            diagrams,
            dead,
        }
    }

    pub fn tree(&self, side: usize) -> &Tree {
        [&self.trees.forward, &self.trees.backward][side]
    }

    pub fn point(&self, side: usize, node: usize) -> Point<3> {
        self.tree(side).nodes[node].point
    }

    pub fn depth(&self, side: usize, node: usize) -> usize {
        self.diagrams[side].nodes()[node].depth
    }

    /// The steps of the whole walk: the forward tree's levels, the backward tree's, and the closing chord.
    pub fn steps(&self) -> usize {
        self.trees.forward.depth + self.trees.backward.depth + 1
    }

    /// How deep each tree has grown after `step` steps, or in the end.
    pub fn reached(&self, step: Option<usize>) -> [usize; 2] {
        let (step, forward) = (step.unwrap_or(usize::MAX), self.trees.forward.depth);
        [
            step.min(forward),
            step.saturating_sub(forward).min(self.trees.backward.depth),
        ]
    }

    /// The side that `step` adds to, and the depth of the nodes that its circles stand on.
    pub fn front(&self, step: usize) -> Option<(usize, usize)> {
        let (before, forward) = (step.checked_sub(1)?, self.trees.forward.depth);
        (step < self.steps()).then(|| {
            if before < forward {
                (0, before)
            } else {
                (1, before - forward)
            }
        })
    }

    /// The nodes of one depth.
    pub fn level(&self, side: usize, depth: usize) -> std::ops::Range<usize> {
        let nodes = self.diagrams[side].nodes();
        nodes.partition_point(|node| node.depth < depth)
            ..nodes.partition_point(|node| node.depth <= depth)
    }

    /// The best pair of leaves, once the walk has come to it.
    pub fn best(&self, step: Option<usize>) -> Option<[usize; 2]> {
        self.trees
            .best
            .filter(|_| step.is_none_or(|step| step >= self.steps()))
    }

    fn is_solved(&self) -> bool {
        self.trees
            .residual
            .is_some_and(|residual| residual.abs() <= SOLVED * self.trees.radius)
    }

    pub fn residual_colour(&self, palette: &Palette) -> Color32 {
        if self.is_solved() {
            palette.result
        } else {
            palette.over
        }
    }

    pub fn residual_text(&self, unit: &str) -> String {
        match self.trees.residual {
            None => "A walk runs off the curve".to_owned(),
            Some(_) if self.is_solved() => "misfit Δ ≈ 0".to_owned(),
            Some(residual) => format!("misfit Δ = {}", quantity(residual, LABEL_DIGITS, unit)),
        }
    }

    pub fn branches_text(&self, side: usize) -> String {
        match (self.tree(side).leaves.len(), self.dead[side]) {
            (live, 0) => counted_as(live, ["branch", "branches"]),
            (live, dead) => format!("{} live, {} dead", grouped(live), grouped(dead)),
        }
    }

    pub fn step_text(&self, step: usize) -> String {
        let what = match self.front(step) {
            Some((side, depth)) => {
                let found = counted(self.level(side, depth + 1).len(), "crossing");
                format!("{}, {found}", SIDE_NAMES[side].to_lowercase())
            }
            None if step == 0 => "the two ends".to_owned(),
            None => "the closing chord".to_owned(),
        };
        format!(
            "Chord {} of {}: {what}",
            grouped(step.min(self.steps())),
            grouped(self.steps())
        )
    }

    pub fn describe(&self, Spot { side, node }: Spot) -> String {
        let shape = &self.diagrams[side].nodes()[node];
        let fate = match shape.children {
            0 if shape.faint => "dead: its circle meets no more of the curve".to_owned(),
            0 if self.trees.best.is_some_and(|best| best[side] == node) => {
                "one of the best pair".to_owned()
            }
            0 => "a leaf".to_owned(),
            children => format!("{} further on", counted(children, "crossing")),
        };
        let t = number::short(self.tree(side).nodes[node].t);
        format!(
            "{} tree, depth {}, t = {t}, {fate}",
            SIDE_NAMES[side],
            grouped(shape.depth)
        )
    }
}

fn diagram(tree: &Tree) -> TreeDiagram {
    let mut dead: Vec<bool> = (0..tree.nodes.len())
        .map(|node| !tree.leaves.contains(&node))
        .collect();
    for (index, node) in tree.nodes.iter().enumerate().rev() {
        if let Some(parent) = node.parent {
            dead[parent] &= dead[index];
        }
    }
    TreeDiagram::new(tree.nodes.iter().map(|node| node.parent).zip(dead))
}
