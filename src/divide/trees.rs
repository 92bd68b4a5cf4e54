//! Frolov's partition trees, and their residual Δ(r).
//!
//! A circle walks n₁ steps from the start and n − n₁ − 1 from the end. Every crossing further along is a child.

use std::ops::{ControlFlow, Range};

use super::crossings::{Way, crossings};
use super::request::check_request;
use super::{DivideError, DivideOptions};
use crate::Point;
use crate::curve::{Curve, Shape};

/// The most nodes in a tree, besides those of one branch.
const MAX_NODES: usize = 200_000;

/// The most pairs of leaves to compare.
const MAX_PAIRS: usize = 100_000_000;

/// Nodes between looks at the cancel flag.
const BATCH: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Node {
    pub t: f64,
    /// With z = 0 on a plane curve.
    pub point: Point<3>,
    /// An index into the same tree's nodes. The root has none.
    pub parent: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tree {
    /// Level by level from the root, with each node's children together and nearest first.
    pub nodes: Vec<Node>,
    /// The nodes at full depth: none if the tree died out.
    pub leaves: Range<usize>,
    /// The full depth.
    pub depth: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Trees {
    pub radius: f64,
    pub forward: Tree,
    pub backward: Tree,
    /// The forward and the backward leaf that give the residual.
    pub best: Option<[usize; 2]>,
    /// Δ: the gap between those leaves, negative if they have passed each other, less the radius.
    pub residual: Option<f64>,
}

impl Tree {
    fn grow<const D: usize>(
        shape: &Shape<D>,
        radius: f64,
        way: Way,
        depth: usize,
        options: &DivideOptions,
    ) -> Result<Self, DivideError> {
        let node = |t: f64, parent| Node {
            t,
            point: shape.point(t).resized(),
            parent,
        };
        let root = shape.domain()[usize::from(way == Way::Backward)];
        let (mut nodes, mut leaves) = (vec![node(root, None)], 0..1);
        for _ in 0..depth {
            for parent in leaves.clone() {
                if parent % BATCH == 0 {
                    options.proceed()?;
                }
                let _ = crossings(shape, nodes[parent].t, radius, way, &mut |t| {
                    nodes.push(node(t, Some(parent)));
                    ControlFlow::Continue(())
                });
                if nodes.len() > MAX_NODES + depth {
                    return Err(DivideError::TreeTooLarge {
                        radius,
                        limit: format!("{MAX_NODES} nodes"),
                    });
                }
            }
            leaves = leaves.end..nodes.len();
        }
        Ok(Self {
            nodes,
            leaves,
            depth,
        })
    }

    /// A node and its ancestors, back to the root.
    pub fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |node| self.nodes[*node].parent)
    }
}

impl Trees {
    /// Grows both trees for `count` chords. n₁ is [`DivideOptions::forward_steps`].
    pub fn grow<const D: usize>(
        shape: &Shape<D>,
        count: usize,
        radius: f64,
        options: &DivideOptions,
    ) -> Result<Self, DivideError> {
        check_request(shape, count, options)?;
        if !(radius > 0.0 && radius.is_finite()) {
            return Err(DivideError::Radius(radius));
        }
        let steps = options.forward_steps.unwrap_or(count / 2);
        let forward = Tree::grow(shape, radius, Way::Forward, steps, options)?;
        let backward = Tree::grow(shape, radius, Way::Backward, count - steps - 1, options)?;
        if forward.leaves.len().saturating_mul(backward.leaves.len()) > MAX_PAIRS {
            return Err(DivideError::TreeTooLarge {
                radius,
                limit: format!("{MAX_PAIRS} pairs of leaves"),
            });
        }
        let (mut best, mut residual) = (None, None::<f64>);
        for i in forward.leaves.clone() {
            options.proceed()?;
            for j in backward.leaves.clone() {
                let (left, right) = (forward.nodes[i], backward.nodes[j]);
                let value = left.point.distance(right.point).copysign(right.t - left.t) - radius;
                if residual.is_none_or(|least| value.abs() < least.abs()) {
                    (best, residual) = (Some([i, j]), Some(value));
                }
            }
        }
        Ok(Self {
            radius,
            forward,
            backward,
            best,
            residual,
        })
    }

    /// The parameters along the best pair of branches, from the start of the curve to its end.
    pub fn best_chain(&self) -> Option<Vec<f64>> {
        let [left, right] = self.best?;
        let mut t: Vec<f64> = self
            .forward
            .lineage(left)
            .map(|node| self.forward.nodes[node].t)
            .collect();
        t.reverse();
        t.extend(
            self.backward
                .lineage(right)
                .map(|node| self.backward.nodes[node].t),
        );
        Some(t)
    }
}
