//! Pairs the ends that do not meet, the nearest first.

use std::cell::Cell;
use std::ops::ControlFlow;

use super::ends::{self, End};
use super::tree::Tree;
use crate::Point;

/// Each end is offered this many of its nearest in a round.
const NEIGHBOURS: usize = 4;
/// An end whose nearest were all taken gets another round. Only a crowd of ends within one gap needs a second.
const ROUNDS: usize = 8;
/// A chain is closed only by a gap under this share of its length, or a piece shorter than the gap would close on itself.
const SHARE_OF_LOOP: f64 = 0.25;
/// A gap looks like a slip if it is under this share of the drawing's diagonal,
const SLIP_OF_DRAWING: f64 = 0.01;
/// and under this share of the longer curve, which passes over dashed lines and the slits of a hinge.
const SLIP_OF_CURVE: f64 = 0.02;
/// Two curves whose ends point the same way, with this cosine (11°), run side by side as the lines of a shading do.
const SIDE_BY_SIDE: f64 = 0.98;

/// Two ends that nearly meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OpenEnds {
    pub points: [Point<3>; 2],
    /// The distance between them.
    pub gap: f64,
}

/// The gaps that look unintended in a drawing of this `size`, the narrowest first.
pub(super) fn near_misses(ends: Vec<End>, usual: f64, size: f64) -> Vec<OpenEnds> {
    let slip = |[a, b]: [End; 2]| {
        let gap = a.point.distance(b.point);
        let side_by_side = a.id / 2 != b.id / 2 && a.outward.dot(b.outward) > SIDE_BY_SIDE;
        (gap > 0.0 && gap <= SLIP_OF_CURVE * a.length.max(b.length) && !side_by_side).then_some(
            OpenEnds {
                points: [a.point, b.point],
                gap,
            },
        )
    };
    let longest = ends.iter().map(|end| end.length).fold(0.0, f64::max);
    let widest = (SLIP_OF_DRAWING * size).min(SLIP_OF_CURVE * longest);
    let mut open: Vec<_> = nearest_first(ends, usual, widest)
        .into_iter()
        .filter_map(slip)
        .collect();
    open.sort_by(|a, b| a.gap.total_cmp(&b.gap));
    open
}

/// Pairs ends that are at most `gap` apart. Those that meet another within the `usual` gap are left alone.
pub(super) fn nearest_first(ends: Vec<End>, usual: f64, gap: f64) -> Vec<[End; 2]> {
    let tree = ends::tree(ends.iter());
    let mut free: Vec<_> = ends
        .iter()
        .map(|end| ends::meeting(&ends, &tree, end, usual)[0].is_none())
        .collect();
    // For each end of a chain so far, its other end and its length.
    let mut far: Vec<_> = (0..ends.len()).map(|index| index ^ 1).collect();
    let mut lengths: Vec<_> = ends.iter().map(|end| end.length).collect();
    let mut pairs = Vec::new();
    for _ in 0..ROUNDS {
        let before = pairs.len();
        for Offer {
            distance,
            between: [a, b],
        } in offers(&ends, &free, gap)
        {
            if !free[a] || !free[b] || (far[a] == b && distance > SHARE_OF_LOOP * lengths[a]) {
                continue;
            }
            let (first, last, length) = (far[a], far[b], lengths[a] + lengths[b]);
            (far[first], far[last], lengths[first], lengths[last]) = (last, first, length, length);
            (free[a], free[b]) = (false, false);
            pairs.push([ends[a], ends[b]]);
        }
        if pairs.len() == before {
            break;
        }
    }
    pairs
}

struct Offer {
    distance: f64,
    between: [usize; 2],
}

/// Each free end with its nearest free ones, the shortest distance first.
fn offers(ends: &[End], free: &[bool], gap: f64) -> Vec<Offer> {
    let free: Vec<_> = (0..ends.len()).filter(|&index| free[index]).collect();
    let tree = ends::tree(free.iter().map(|&index| &ends[index]));
    let (mut offers, mut nearest) = (Vec::new(), Vec::new());
    for &index in &free {
        find_nearest(ends, &free, &tree, index, gap, &mut nearest);
        offers.append(&mut nearest);
    }
    offers.sort_unstable_by(|a, b| {
        a.distance
            .total_cmp(&b.distance)
            .then(a.between.cmp(&b.between))
    });
    offers
}

fn find_nearest(
    ends: &[End],
    free: &[usize],
    tree: &Tree,
    index: usize,
    gap: f64,
    nearest: &mut Vec<Offer>,
) {
    let (point, under) = (ends[index].point, Cell::new(gap.next_up()));
    tree.search(
        &|bounds| Some(bounds.distance(point)).filter(|distance| *distance < under.get()),
        &mut |found| {
            let other = free[found];
            if other != index {
                let distance = point.distance(ends[other].point);
                let place = nearest.partition_point(|offer| offer.distance <= distance);
                nearest.insert(
                    place,
                    Offer {
                        distance,
                        between: [index.min(other), index.max(other)],
                    },
                );
                nearest.truncate(NEIGHBOURS);
                if let Some(farthest) = nearest.get(NEIGHBOURS - 1) {
                    under.set(farthest.distance);
                }
            }
            ControlFlow::Continue(())
        },
    );
}
