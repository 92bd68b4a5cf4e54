//! Moving points, together with those that must follow them.

use std::collections::BTreeSet;

use super::{Role, Skeleton};
use crate::Point;
use crate::document::Entry;

/// A hold on some points of a curve. Each move starts from where they were, so a long drag gathers no rounding.
#[derive(Clone, Debug)]
pub(crate) struct Grip {
    before: Vec<Point<3>>,
    anchor: Point<3>,
    moved: BTreeSet<usize>,
    /// The middles of arcs that have an end among `moved`.
    arcs: Vec<usize>,
}

impl Grip {
    /// Takes the point `anchor` and the `others`, the handles of their nodes, and their twins on a closed curve.
    pub(crate) fn new(
        skeleton: &Skeleton,
        anchor: usize,
        others: &BTreeSet<usize>,
    ) -> Option<Self> {
        let mut grip = Self::alone(skeleton, anchor)?;
        let moved = &mut grip.moved;
        moved.extend(others.range(..skeleton.points.len()));
        moved.extend(
            moved
                .iter()
                .filter_map(|&index| skeleton.twin(index))
                .collect::<Vec<_>>(),
        );
        for [node, handle] in &skeleton.handles {
            if moved.contains(node) {
                moved.insert(*handle);
            }
        }
        grip.arcs = (0..skeleton.points.len())
            .filter(|&index| skeleton.roles[index] == Role::ArcMiddle && !moved.contains(&index))
            .filter(|&index| moved.contains(&(index - 1)) || moved.contains(&(index + 1)))
            .collect();
        Some(grip)
    }

    /// Takes the point `anchor` and nothing else.
    pub(crate) fn alone(skeleton: &Skeleton, anchor: usize) -> Option<Self> {
        Some(Self {
            anchor: *skeleton.points.get(anchor)?,
            before: skeleton.points.clone(),
            moved: BTreeSet::from([anchor]),
            arcs: Vec::new(),
        })
    }

    /// Where the anchor was when it was taken.
    pub(crate) fn origin(&self) -> Point<3> {
        self.anchor
    }

    /// Puts the anchor exactly at `target`, and shifts the rest as far.
    pub(crate) fn move_to(&self, entry: &mut Entry, target: Point<3>) {
        if target.is_finite() {
            self.map(entry, |before| {
                if before == self.anchor {
                    target
                } else {
                    before + (target - self.anchor)
                }
            });
        }
    }

    /// Whether point `index` moves with the rest.
    pub(crate) fn holds(&self, index: usize) -> bool {
        self.moved.contains(&index) || self.arcs.binary_search(&index).is_ok()
    }

    /// Puts each held point where `map` takes its first place.
    pub(crate) fn map(&self, entry: &mut Entry, map: impl Fn(Point<3>) -> Point<3>) {
        let mut points = entry.points_mut();
        if points.len() != self.before.len() {
            return;
        }
        for &index in &self.moved {
            *points[index] = map(self.before[index]);
        }
        for &middle in &self.arcs {
            let ends = [*points[middle - 1], *points[middle + 1]];
            *points[middle] = follow_chord(
                self.before[middle],
                [self.before[middle - 1], self.before[middle + 1]],
                ends,
            );
        }
    }
}

/// Turns and scales `point` with a chord, so that a circular arc stays circular. Off the plane it only shifts.
fn follow_chord(point: Point<3>, before: [Point<3>; 2], after: [Point<3>; 2]) -> Point<3> {
    let offset = point - before[0].lerp(before[1], 0.5);
    let middle = after[0].lerp(after[1], 0.5);
    let (old, new) = (before[1] - before[0], after[1] - after[0]);
    let square = old.dot(old);
    if square == 0.0 || old[2] != 0.0 || new[2] != 0.0 || offset[2] != 0.0 {
        return middle + offset;
    }
    let along = offset.dot(old) / square;
    let across = old.cross(offset) / square;
    middle + new * along + Point([-new[1], new[0], 0.0]) * across
}
