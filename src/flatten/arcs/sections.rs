//! The stretches of a curve between its corners and cusps.

use super::course::Course;
use super::geometry::turn;
use crate::curve::{Shape, Span};
use crate::flatten::{FlattenError, corners};

/// A curve that turns back on a radius under this share of the tolerance has a cusp. No machine could follow the bend.
const CUSP: f64 = 0.005;

/// A cusp within this share of the tolerance of a corner or an end is a hook that needs no piece of its own.
const HOOK: f64 = 0.25;

/// The ranges of the parameter between corners that turn by `angle` degrees or more, and cusps.
pub(super) fn find(
    shape: &Shape<2>,
    angle: f64,
    tolerance: f64,
) -> Result<Vec<[f64; 2]>, FlattenError> {
    let mut sections = Vec::new();
    corners::for_each(shape, Some(angle), |spans| {
        let [mut start, end] = corners::range(shape, &spans);
        let corners = [spans.start, spans.end - 1].map(|index| shape.spans()[index].ends());
        for index in spans {
            let ends = shape.spans()[index].ends();
            let hooks = [0, 1].map(|i| ends[i].distance(corners[i][i]) <= HOOK * tolerance);
            cusps(&shape.spans()[index], hooks, tolerance, |u| {
                let t = shape.parameter(index, u);
                if start < t && t < end {
                    sections.push([std::mem::replace(&mut start, t), t]);
                }
            });
        }
        sections.push([start, end]);
        Ok::<(), FlattenError>(())
    })?;
    Ok(sections)
}

/// Whether the curve is closed, and has no corner where its ends meet.
pub(super) fn has_smooth_seam(course: Course, angle: f64) -> bool {
    let shape = course.shape;
    let (breaks, last) = (shape.breaks(), shape.spans().len());
    if shape.local(breaks[0]) != shape.local(breaks[last]) {
        return false;
    }
    let leaves = course.pose(breaks[0], breaks[last]).tangent;
    let arrives = course.pose(breaks[last], breaks[0]).tangent;
    turn(arrives, leaves).abs() < (angle.to_radians() * (1.0 - 1e-6)).max(1e-3)
}

/// Visits a span's cusps. `hooks` says which of its ends are at those of its section.
fn cusps(span: &Span<2>, hooks: [bool; 2], tolerance: f64, mut visit: impl FnMut(f64)) {
    let [from, to] = span.ends();
    let advances = |leg: &[crate::Point<2>]| (leg[1] - leg[0]).dot(to - from) >= 0.0;
    if from != to && span.points.windows(2).all(advances)
        || span.polygon_length() <= HOOK * tolerance
    {
        return;
    }
    let mut last = hooks[0].then_some(0.0);
    span.slow_points(&mut |u| {
        // Where the speed is least, the acceleration is all normal, so the radius is the speed squared over it.
        let [point, first, second] = span.jet(u);
        let [before, after] = [u - 1e-3, u + 1e-3].map(|u| span.point(u.clamp(0.0, 1.0)) - point);
        let turns_back = before.dot(after) > 0.0 || first.length() > 1e-4 * second.length();
        if turns_back
            && first.dot(first) <= CUSP * tolerance * second.length()
            && [last.map(|last| [last, u]), hooks[1].then_some([u, 1.0])]
                .iter()
                .flatten()
                .all(|range| span.part(*range).polygon_length() > HOOK * tolerance)
        {
            last = Some(u);
            visit(u);
        }
    });
}
