//! Smooth and corner nodes. A node of a path is smooth when its two sides line up, so a file needs no mark for it.

use std::collections::BTreeSet;

use super::piece::{add_closing_line, end_of, node_numbers};
use super::{EditError, Role, Skeleton};
use crate::Point;
use crate::document::{Definition, Entry, Segment};

/// Sides that are within this many radians of one line are smooth: drawings from files have few decimals.
const IN_LINE: f64 = 2e-3;
/// A new handle reaches this share of the way to the next node, at which a straight cubic has even speed.
pub(crate) const HANDLE_SHARE: f64 = 1.0 / 3.0;

/// The node that carries `handle`, if it is one.
pub(crate) fn node_of(skeleton: &Skeleton, handle: usize) -> Option<usize> {
    skeleton
        .handles
        .iter()
        .find(|pair| pair[1] == handle)
        .map(|pair| pair[0])
}

/// After the points `moved` of `before` have moved in `entry`, lines up again the nodes that were smooth.
pub(crate) fn keep_smooth(before: &Skeleton, moved: &BTreeSet<usize>, entry: &mut Entry) {
    let mut points = entry.points_mut();
    if points.len() != before.points.len() {
        return;
    }
    for &[node, handle] in before
        .handles
        .iter()
        .filter(|[node, handle]| moved.contains(handle) && !moved.contains(node))
    {
        let far_side = before.twin(node).unwrap_or(node);
        let opposite = if handle > node {
            far_side.checked_sub(1)
        } else {
            Some(far_side + 1)
        };
        let Some(opposite) =
            opposite.filter(|index| *index < points.len() && !moved.contains(index))
        else {
            continue;
        };
        let centre = before.points[node];
        let [own, other] = [handle, opposite].map(|index| before.points[index] - centre);
        let now = *points[handle] - centre;
        if moved.contains(&far_side)
            || own.dot(other) >= 0.0
            || own.unit().area(other.unit()) > IN_LINE
            || now == own
        {
            continue;
        }
        match before.roles[opposite] {
            Role::Control if now != Point::ZERO => {
                *points[opposite] = centre - now.unit() * other.length()
            }
            // A straight side cannot turn, so the handle slides along its line.
            Role::Node if now.dot(other) < 0.0 => {
                *points[handle] = centre + other.unit() * now.dot(other.unit())
            }
            Role::Node => *points[handle] = before.points[handle],
            _ => {}
        }
    }
}

/// Makes the `selected` nodes smooth or corners. Returns their new numbers, or why nothing can be done.
pub(super) fn set_smooth(
    entry: &mut Entry,
    selected: &BTreeSet<usize>,
    smooth: bool,
) -> Result<BTreeSet<usize>, EditError> {
    match &mut entry.definition {
        Definition::Series { marks, .. } if !marks.polyline => {
            marks.corners.retain(|index| !selected.contains(index));
            marks.smooth.retain(|index| !selected.contains(index));
            marks
                .tangents
                .retain(|(index, _)| smooth || !selected.contains(index));
            let list = if smooth {
                &mut marks.smooth
            } else {
                &mut marks.corners
            };
            list.extend(selected);
            list.sort_unstable();
            Ok(selected.clone())
        }
        Definition::Path {
            start,
            segments,
            closed,
        } => {
            if *closed {
                add_closing_line(*start, segments);
            }
            let numbers = node_numbers(segments);
            let nodes: Vec<usize> = (0..numbers.len())
                .filter(|&node| selected.contains(&numbers[node]))
                .collect();
            let places: Vec<_> = std::iter::once(*start)
                .chain(segments.iter().map(end_of))
                .collect();
            let done = nodes
                .iter()
                .filter(|&&node| shape_node(segments, &places, node, smooth).is_some())
                .count();
            if done == 0 {
                return Err(EditError::Refused(
                    "Select a square node that has a line or a Bézier piece on both sides.",
                ));
            }
            let numbers = node_numbers(segments);
            Ok(nodes.into_iter().map(|node| numbers[node]).collect())
        }
        _ => Err(EditError::Refused(
            "Only a path or a smooth series has nodes to make smooth or corners.",
        )),
    }
}

/// Aims the handles of `node` along one line, or at the neighbouring nodes.
fn shape_node(
    segments: &mut [Segment],
    places: &[Point<3>],
    node: usize,
    smooth: bool,
) -> Option<()> {
    let count = segments.len();
    let is_inner = node > 0 && node < count;
    if count < 2 || !(is_inner || places[0] == places[count]) {
        return None;
    }
    let sides = [(node + count - 1) % count, node % count];
    if sides
        .iter()
        .any(|&side| matches!(segments[side], Segment::Arc { .. }))
    {
        return None;
    }
    let centre = places[node];
    let chords = [places[sides[0]] - centre, places[sides[1] + 1] - centre];
    let along = (chords[1].unit() - chords[0].unit()).unit();
    let along = if along == Point::ZERO {
        Point([-chords[0][1], chords[0][0], 0.0]).unit()
    } else {
        along
    };
    for (end, side) in sides.into_iter().enumerate() {
        let (from, to) = (places[side], places[side + 1]);
        let straight = vec![
            from + (to - from) * HANDLE_SHARE,
            to + (from - to) * HANDLE_SHARE,
        ];
        let segment = &mut segments[side];
        match segment {
            Segment::Line { .. } => {
                *segment = Segment::Bezier {
                    controls: straight.clone(),
                    to,
                    weights: None,
                }
            }
            Segment::Bezier {
                controls,
                weights: None,
                ..
            } if controls.len() == 1 => {
                *controls = [from, to]
                    .map(|end| controls[0].lerp(end, HANDLE_SHARE))
                    .to_vec();
            }
            _ => {}
        }
        let Segment::Bezier { controls, .. } = segment else {
            continue;
        };
        let reach = if smooth {
            along * (chords[end].length() * [-1.0, 1.0][end])
        } else {
            chords[end]
        };
        *(if end == 0 {
            controls.last_mut()
        } else {
            controls.first_mut()
        })? = centre + reach * HANDLE_SHARE;
        if !smooth && *controls == straight {
            *segment = Segment::Line { to };
        }
    }
    Some(())
}
