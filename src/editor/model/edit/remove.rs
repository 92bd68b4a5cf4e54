//! Removing points, with the knots and weights that go with them.

use std::collections::BTreeSet;

use super::piece::{end_of, point_count};
use super::{EditError, Skeleton, series, sketch};
use crate::Point;
use crate::document::{Definition, Entry, Segment};

/// Removes the points `indices`. A closed curve stays closed, and `entry` is left alone if no curve would remain.
pub(crate) fn remove_points(entry: &mut Entry, indices: &BTreeSet<usize>) -> Result<(), EditError> {
    let skeleton = Skeleton::of(entry);
    let count = skeleton.points.len();
    let mut gone: BTreeSet<usize> = indices.range(..count).copied().collect();
    gone.extend(indices.iter().filter_map(|&index| skeleton.twin(index)));
    let mut changed = entry.clone();
    match &mut changed.definition {
        Definition::Formula { .. } => return Err(EditError::NoPoints),
        Definition::Path {
            start, segments, ..
        } => {
            (*start, *segments) = remove_from_path(*start, segments, &gone, skeleton.overlap > 0)?;
        }
        Definition::Bezier { points } => *points = remaining(points, &gone, skeleton.overlap)?,
        Definition::Series { points, marks, .. } => {
            series::renumber(marks, |old| {
                (!gone.contains(&old)).then(|| old - gone.range(..old).count())
            });
            *points = remaining(points, &gone, skeleton.overlap)?;
        }
        Definition::Nurbs {
            degree,
            points,
            knots,
            weights,
        } => {
            *points = remaining(points, &gone, skeleton.overlap)?;
            if let Some(weights) = weights {
                *weights = remaining(weights, &gone, skeleton.overlap)?;
            }
            if knots.len().checked_sub(count + 1) == Some(*degree) {
                for &index in gone.range(..count - skeleton.overlap).rev() {
                    remove_knot(degree, knots, index);
                }
                if skeleton.overlap > 1 {
                    make_periodic(*degree, knots);
                }
            }
        }
    }
    sketch(&changed)?;
    *entry = changed;
    Ok(())
}

/// The items that stay, with the first `overlap` of them repeated at the end as before.
fn remaining<T: Copy>(
    items: &[T],
    gone: &BTreeSet<usize>,
    overlap: usize,
) -> Result<Vec<T>, EditError> {
    let distinct = 0..items.len().saturating_sub(overlap);
    let mut kept: Vec<T> = distinct
        .filter(|index| !gone.contains(index))
        .map(|index| items[index])
        .collect();
    if kept.len() < overlap.max(2) {
        return Err(EditError::TooFewPoints);
    }
    kept.extend_from_within(..overlap);
    Ok(kept)
}

/// Takes out the inner knot nearest to point `index`, or lowers the degree where there is no inner knot.
fn remove_knot(degree: &mut usize, knots: &mut Vec<f64>, index: usize) {
    let points = knots.len() - *degree - 1;
    if points > *degree + 1 {
        knots.remove((index + degree.div_ceil(2)).clamp(*degree + 1, points - 1));
    } else if *degree > 1 {
        *degree -= 1;
        knots.pop();
        knots.remove(0);
    }
}

/// Spaces the knots outside the domain like those at its other end, which a periodic spline needs in order to close.
fn make_periodic(degree: usize, knots: &mut [f64]) {
    let end = knots.len() - degree - 1;
    let period = knots[end] - knots[degree];
    for step in 1..=degree {
        knots[degree - step] = (knots[end - step] - period).min(knots[degree - step + 1]);
        knots[end + step] = (knots[degree + step] + period).max(knots[end + step - 1]);
    }
}

fn remove_from_path(
    start: Point<3>,
    segments: &[Segment],
    gone: &BTreeSet<usize>,
    ends_meet: bool,
) -> Result<(Point<3>, Vec<Segment>), EditError> {
    let mut start = (!gone.contains(&0)).then_some(start);
    let mut kept = Vec::new();
    // What leads up to the first node that stays, and what follows the latest one.
    let (mut head, mut tail) = (None, None);
    let mut node = 0;
    for segment in segments {
        let mut piece = without_controls(segment, |control| gone.contains(&(node + 1 + control)));
        node += point_count(segment);
        if let Some(earlier) = tail.take() {
            piece = merge(&earlier, &piece);
        }
        if gone.contains(&node) {
            tail = Some(piece);
        } else if start.is_none() {
            start = Some(end_of(&piece));
            head = Some(piece);
        } else {
            kept.push(piece);
        }
    }
    if let (true, Some(tail), Some(head)) = (ends_meet, tail, head) {
        kept.push(merge(&tail, &head));
    }
    start
        .filter(|_| !kept.is_empty())
        .map(|start| (start, kept))
        .ok_or(EditError::TooFewPoints)
}

fn without_controls(segment: &Segment, is_gone: impl Fn(usize) -> bool) -> Segment {
    match segment {
        Segment::Arc { to, .. } if is_gone(0) => Segment::Line { to: *to },
        Segment::Bezier {
            controls,
            to,
            weights,
        } => {
            let stays =
                |place: &usize| *place == 0 || *place > controls.len() || !is_gone(place - 1);
            let weights = weights.as_ref().map(|all| {
                (0..all.len())
                    .filter(stays)
                    .map(|place| all[place])
                    .collect()
            });
            bezier_or_line(
                (1..=controls.len())
                    .filter(stays)
                    .map(|place| controls[place - 1])
                    .collect(),
                *to,
                weights,
            )
        }
        _ => segment.clone(),
    }
}

/// One segment in place of two, keeping the handles at the outer ends.
fn merge(first: &Segment, second: &Segment) -> Segment {
    fn controls(segment: &Segment) -> &[Point<3>] {
        if let Segment::Bezier { controls, .. } = segment {
            controls
        } else {
            &[]
        }
    }
    let outer = controls(first)
        .first()
        .into_iter()
        .chain(controls(second).last());
    bezier_or_line(outer.copied().collect(), end_of(second), None)
}

fn bezier_or_line(controls: Vec<Point<3>>, to: Point<3>, weights: Option<Vec<f64>>) -> Segment {
    if controls.is_empty() {
        Segment::Line { to }
    } else {
        Segment::Bezier {
            controls,
            to,
            weights,
        }
    }
}
