//! The ends of the open curves, and which of them meet.

use std::ops::ControlFlow;

use super::takes_part;
use super::tree::Tree;
use crate::Point;
use crate::document::convert::as_path;
use crate::document::{Definition, Entry, extent};

/// A gap may not pass this share of either piece, or the two ends of a tiny piece would count as a branch.
const SHARE_OF_PIECE: f64 = 0.25;

/// End `2 * i` is the start of curve `i`, and the next is its end. A list holds both ends of a curve, side by side.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub id: usize,
    pub point: Point<3>,
    /// The direction from the control point before it.
    pub outward: Point<3>,
    /// The length of the curve's control polygon.
    pub length: f64,
    /// The widest gap at which it can be said to meet another.
    reach: f64,
}

/// The ends of the curves that may be joined.
pub(super) fn of(curves: &[Entry], is_open: impl Fn(usize, &Entry) -> bool) -> Vec<End> {
    let mut ends = Vec::new();
    for (index, entry) in curves.iter().enumerate() {
        if !takes_part(entry) || !is_open(index, entry) {
            continue;
        }
        // A NURBS need not end on a control point.
        let mut points = match entry.definition {
            Definition::Nurbs { .. } => {
                as_path(entry).map(|path| path.points()).unwrap_or_default()
            }
            _ => entry.points(),
        };
        if !entry.spatial {
            points.iter_mut().for_each(|point| point[2] = 0.0);
        }
        points.dedup();
        let ([start, second, ..], [.., last_but_one, end]) = (&points[..], &points[..]) else {
            continue;
        };
        let length = points
            .windows(2)
            .map(|pair| pair[0].distance(pair[1]))
            .sum();
        let reach = SHARE_OF_PIECE * extent(points.iter().copied());
        ends.extend([(0, *start, *second), (1, *end, *last_but_one)].map(
            |(side, point, before)| End {
                id: 2 * index + side,
                point,
                outward: (point - before).unit(),
                length,
                reach,
            },
        ));
    }
    ends
}

pub(super) fn tree<'a>(ends: impl Iterator<Item = &'a End>) -> Tree {
    Tree::new(ends.map(|end| [end.point; 2]))
}

/// For each end of `count` curves, the other end if just those two meet.
pub(super) fn partners(ends: &[End], gap: f64, count: usize) -> Vec<Option<usize>> {
    let (tree, mut only) = (tree(ends.iter()), vec![None; 2 * count]);
    for end in ends {
        let mut found = meeting(ends, &tree, end, gap);
        // A tiny piece leaves the ends on either side of it close together, so look again at its scale.
        if let [Some(a), Some(b)] = found {
            found = meeting(ends, &tree, end, gap.min(a.reach).min(b.reach));
        }
        if let [Some(other), None] = found {
            only[end.id] = Some(other.id);
        }
    }
    (0..only.len())
        .map(|id| only[id].filter(|other| only[*other] == Some(id)))
        .collect()
}

/// The ends that meet `end`, up to two, which make a branch.
pub(super) fn meeting<'a>(
    ends: &'a [End],
    tree: &Tree,
    end: &End,
    gap: f64,
) -> [Option<&'a End>; 2] {
    let (reach, mut found) = (gap.min(end.reach), [None; 2]);
    tree.search(
        &|bounds| Some(bounds.distance(end.point)).filter(|distance| *distance <= reach),
        &mut |index| {
            let other = &ends[index];
            if other.id != end.id && other.point.distance(end.point) <= other.reach {
                found = [Some(other), found[0]];
            }
            if found[1].is_some() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        },
    );
    found
}
