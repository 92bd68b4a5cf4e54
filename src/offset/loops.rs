//! Putting trimmed pieces together, and choosing where a loop starts.

use cavalier_contours::polyline::{PlineSource, PlineSourceMut};

use super::contour::{Contour, SAME, SLACK, point, stations, tangent, vector};
use crate::Point;

/// A start this near to a joint moves there, so that it leaves no sliver of a piece.
const SNAP: f64 = 5.0 * SLACK;

fn ends(contour: &Contour) -> [Point<2>; 2] {
    [0, contour.vertex_count() - 1].map(|index| point(contour.at(index).pos()))
}

/// Joins open pieces that meet end to start, and closes those that come round. One that does not stays open.
pub(super) fn stitched(pieces: Vec<Contour>) -> Vec<Contour> {
    let (mut done, mut open): (Vec<_>, Vec<_>) = pieces.into_iter().partition(Contour::is_closed);
    while let Some(mut chain) = open.pop() {
        loop {
            let [start, end] = ends(&chain);
            if chain.vertex_count() > 2 && start.distance(end) <= SLACK {
                chain.remove_last();
                chain.set_is_closed(true);
                break;
            }
            let meets = |next: &Contour| ends(next)[0].distance(end) <= SLACK;
            let Some(next) = open.iter().position(meets) else {
                break;
            };
            chain.remove_last();
            chain.extend_vertexes(open.swap_remove(next).iter_vertexes());
        }
        done.push(chain);
    }
    done
}

/// Whether it is a speck, or a loop with no width, as is left of a slot that is twice as wide as the distance.
pub(super) fn is_vanishing(contour: &Contour) -> bool {
    let length = contour.path_length();
    length <= SNAP || (contour.is_closed() && contour.area().abs() <= 0.25 * SLACK * length)
}

/// The loop from its point that answers to the start of `source`, which lies `reach` away.
///
/// That is the point nearest to the source's start. Round an outer corner a whole arc is equally near, and its
/// middle is taken, so that a start on an axis of symmetry stays on it.
pub(super) fn started(mut found: Contour, source: &Contour, reach: f64) -> Contour {
    let (Some(first), Some(last)) = (source.iter_segments().next(), source.iter_segments().last())
    else {
        return found;
    };
    let start = stations(first)[0];
    let (leaves, arrives) = (tangent(first, start), tangent(last, start));
    let across = if leaves.dot(arrives) > 0.0 {
        (leaves + arrives).left().unit()
    } else {
        (arrives - leaves).unit()
    };
    let nearest = |target| found.closest_point(vector(target), SAME);
    let beside = [reach, -reach].map(|reach| nearest(start + across * reach));
    let beside = beside.into_iter().flatten().find(|at| at.distance <= SLACK);
    let Some(at) = beside.or_else(|| nearest(start)) else {
        return found;
    };
    let joints = [
        at.seg_start_index,
        found.next_wrapping_index(at.seg_start_index),
    ];
    let is_near =
        |joint: &usize| point(found.at(*joint).pos()).distance(point(at.seg_point)) <= SNAP;
    if let Some(joint) = joints.into_iter().find(is_near) {
        found.vertex_data.rotate_left(joint);
        return found;
    }
    (found.rotate_start(at.seg_start_index, at.seg_point, SAME)).unwrap_or(found)
}
