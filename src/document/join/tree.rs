//! A tree of boxes, to find what is near a point. A grid would be slow where things crowd into one cell.

use std::ops::ControlFlow;

use crate::Point;

/// A node with at most this many things is not split.
const LEAF: usize = 4;

/// The box round a thing or round all things under a node, and the least of their numbers.
#[derive(Clone, Copy, Default)]
pub(super) struct Bounds {
    corners: [Point<3>; 2],
    pub first: usize,
}

impl Bounds {
    /// How far `point` is outside the box.
    pub fn distance(&self, point: Point<3>) -> f64 {
        let [low, high] = self.corners;
        point.distance(point.zip(low, f64::max).zip(high, f64::min))
    }
}

/// Node `i` has the children `2i + 1` and `2i + 2`, which take the two halves of its things.
pub(super) struct Tree {
    things: Vec<Bounds>,
    nodes: Vec<Bounds>,
}

impl Tree {
    /// The things are numbered in the order of their boxes.
    pub fn new(boxes: impl Iterator<Item = [Point<3>; 2]>) -> Self {
        let mut things: Vec<_> = boxes
            .enumerate()
            .map(|(first, corners)| Bounds { corners, first })
            .collect();
        let mut nodes =
            vec![Bounds::default(); 2 * things.len().div_ceil(LEAF).next_power_of_two()];
        arrange(&mut things, &mut nodes, 0);
        Self { things, nodes }
    }

    /// Visits the things by their numbers, until `visit` breaks. It passes over each box to which `order` gives
    /// nothing, and of two boxes enters first the one to which it gives less.
    pub fn search(
        &self,
        order: &impl Fn(&Bounds) -> Option<f64>,
        visit: &mut impl FnMut(usize) -> ControlFlow<()>,
    ) {
        let _ = self.descend(&self.things, 0, order, visit);
    }

    fn descend(
        &self,
        things: &[Bounds],
        node: usize,
        order: &impl Fn(&Bounds) -> Option<f64>,
        visit: &mut impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if things.len() <= LEAF {
            return things
                .iter()
                .filter(|thing| order(thing).is_some())
                .try_for_each(|thing| visit(thing.first));
        }
        let (low, high) = things.split_at(things.len() / 2);
        let mut children = [(low, 2 * node + 1), (high, 2 * node + 2)];
        let orders = children.map(|(_, child)| order(&self.nodes[child]));
        if orders[1] < orders[0] {
            children.reverse();
        }
        // What is found in one child may rule out the other, so each is asked about again.
        for (things, child) in children {
            if order(&self.nodes[child]).is_some() {
                self.descend(things, child, order, visit)?;
            }
        }
        ControlFlow::Continue(())
    }
}

/// Splits the things at the median of their centres, along the axis on which those spread most.
fn arrange(things: &mut [Bounds], nodes: &mut [Bounds], node: usize) {
    let centre = |thing: &Bounds| thing.corners[0] + thing.corners[1];
    let Some([low, high]) = Point::bounds(things.iter().map(centre)) else {
        return;
    };
    let union = |a: Bounds, b: Bounds| Bounds {
        corners: [
            a.corners[0].zip(b.corners[0], f64::min),
            a.corners[1].zip(b.corners[1], f64::max),
        ],
        first: a.first.min(b.first),
    };
    if things.len() <= LEAF {
        nodes[node] = things.iter().copied().fold(things[0], union);
        return;
    }
    let spread = high - low;
    let axis = (0..3)
        .max_by(|&a, &b| spread[a].total_cmp(&spread[b]))
        .unwrap_or(0);
    let half = things.len() / 2;
    things.select_nth_unstable_by(half, |a, b| centre(a)[axis].total_cmp(&centre(b)[axis]));
    let (low, high) = things.split_at_mut(half);
    arrange(low, nodes, 2 * node + 1);
    arrange(high, nodes, 2 * node + 2);
    nodes[node] = union(nodes[2 * node + 1], nodes[2 * node + 2]);
}
