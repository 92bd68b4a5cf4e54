//! Changes to a series of points, which keep its marks on the points that they belong to.

use super::EditError;
use crate::Point;
use crate::curve::AnyCurve;
use crate::document::{Definition, Entry, Marks};
use crate::editor::model::built::control_curve;
use crate::interpolate::spiral::Spiral;
use crate::interpolate::{InterpolateOptions, interpolate};

/// A new point is placed by this many of the points on either side of it.
const NEIGHBOURS: usize = 3;

/// The curve on which points are placed. For a series it is the polyline, which costs far less than the smooth curve.
pub(crate) fn sketch(entry: &Entry) -> Result<AnyCurve, EditError> {
    Ok(control_curve(entry).ok_or(EditError::NoPoints)??)
}

/// Checks that the entry's points make a curve. A formula passes, since only the builder can judge it.
pub(crate) fn check_points(entry: &Entry) -> Result<(), EditError> {
    control_curve(entry).transpose()?;
    Ok(())
}

/// Makes `place` point number `index` of a series.
pub(crate) fn insert(entry: &mut Entry, index: usize, place: Point<3>) -> Result<usize, EditError> {
    let Definition::Series { points, marks, .. } = &mut entry.definition else {
        return Err(EditError::NoPoints);
    };
    points.insert(index, place);
    renumber(marks, |old| Some(old + usize::from(old >= index)));
    Ok(index)
}

/// Moves point `index` of a series to `place`, with the copies of it that count as the same point.
pub(crate) fn move_with_repeats(entry: &mut Entry, index: usize, place: Point<3>) {
    let Definition::Series { points, .. } = &mut entry.definition else {
        return;
    };
    let Some(old) = points.get(index).copied() else {
        return;
    };
    points[index..]
        .iter_mut()
        .take_while(|point| **point == old)
        .for_each(|point| *point = place);
    if index == 0 {
        points
            .iter_mut()
            .rev()
            .take_while(|point| **point == old)
            .for_each(|point| *point = place);
    }
}

/// Gives each mark its point's new number, and drops those of points that have none.
pub(super) fn renumber(marks: &mut Marks, number: impl Fn(usize) -> Option<usize>) {
    let keep = |index: &mut usize| number(*index).map(|new| *index = new).is_some();
    marks.corners.retain_mut(keep);
    marks.smooth.retain_mut(keep);
    marks.tangents.retain_mut(|(index, _)| keep(index));
}

/// About where the smooth curve is, a `share` of the way from point `side` to the next.
pub(super) fn between(points: &[Point<3>], side: usize, share: f64) -> Option<Point<3>> {
    let first = side.saturating_sub(NEIGHBOURS - 1);
    let near = points
        .iter()
        .take(side + NEIGHBOURS + 1)
        .skip(first)
        .map(|point| point.resized::<2>());
    let chord = points[side].distance(*points.get(side + 1)?);
    let nodes = interpolate(near, chord, &InterpolateOptions::default())
        .ok()?
        .nodes;
    let from = nodes
        .iter()
        .rfind(|node| node.given == Some(side - first))?;
    let to = nodes
        .iter()
        .find(|node| node.given == Some(side + 1 - first))?;
    Some(
        Spiral::between(from, to)
            .estimate(share)
            .point
            .resized::<3>(),
    )
    .filter(|point| point.is_finite())
}
