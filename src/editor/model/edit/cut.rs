//! Splitting a curve in two, and joining two into one. Neither changes the shape.

use super::EditError;
use super::add::{Site, nearest_site, split_exactly};
use super::piece::{add_closing_line, end_of, node_numbers};
use super::reshape::to_path;
use super::series::renumber;
use crate::Point;
use crate::curve::{AnyCurve, with_shape};
use crate::document::{Definition, Entry, Segment, extent, reversed};

/// A cut within this share of a piece from a node or a knot goes through it. The search for a place is no finer.
const AT_NODE: f64 = 1e-6;
/// Ends within this share of the curves' size meet, and need no line between them.
const TOUCHING: f64 = 1e-9;

const AT_END: EditError =
    EditError::Refused("The curve ends there already. Choose a place between its ends.");

/// Where to split.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cut {
    /// At a node, or where a control point pulls hardest.
    Point(usize),
    Parameter(f64),
}

/// The parts before and after the cut. A smooth series gives paths, as its halves would be interpolated differently.
pub(super) fn split(entry: &Entry, curve: &AnyCurve, cut: Cut) -> Result<[Entry; 2], EditError> {
    let entry = Entry {
        start: None,
        chosen: None,
        ..entry.clone()
    };
    let points = entry.points();
    let is_faired = matches!(&entry.definition, Definition::Series { marks, .. } if marks.fair > 0.0 && !marks.polyline);
    let place = match cut {
        // Fairing takes the curve off its points, and t at each is its index.
        Cut::Point(index) if is_faired && index < points.len() => curve.point(index as f64),
        Cut::Point(index) => *points.get(index).ok_or(EditError::NoPoints)?,
        Cut::Parameter(t) => curve.point(t),
    };
    let [low, high] = curve.domain();
    let t = match (cut, &entry.definition) {
        (Cut::Parameter(t), _) => t,
        (Cut::Point(index), Definition::Nurbs { degree, knots, .. }) => {
            knots[index + 1..=index + degree].iter().sum::<f64>() / *degree as f64
        }
        (Cut::Point(index), _) => index as f64 / (points.len() - 1) as f64,
    };
    let inside = (AT_NODE..1.0 - AT_NODE).contains(&((t - low) / (high - low)));
    match &entry.definition {
        Definition::Path { .. } => split_path(entry, place, cut),
        Definition::Series { marks, .. } if marks.polyline => split_polyline(entry, place, cut),
        Definition::Series { .. } => split_path(to_path(&entry, curve), place, Cut::Parameter(t)),
        _ if !inside => Err(AT_END),
        Definition::Nurbs { .. } => split_spline(entry, t),
        Definition::Bezier { .. } => Ok([[0.0, t], [t, 1.0]].map(|range| {
            let points = with_shape!(curve, shape => {
                shape.spans()[0].part(range).points.iter().map(|point| shape.to_world(*point).resized()).collect()
            });
            Entry { definition: Definition::Bezier { points }, ..entry.clone() }
        })),
        Definition::Formula { .. } => Ok([[low, t], [t, high]].map(|part| {
            let mut entry = entry.clone();
            if let Definition::Formula { range, .. } = &mut entry.definition {
                *range = part;
            }
            entry
        })),
    }
}

/// How many pieces lie before `place`, once there is a node at it.
fn pieces_before(entry: &mut Entry, place: Point<3>) -> Result<usize, EditError> {
    let site = nearest_site(entry, place)?;
    if (AT_NODE..1.0 - AT_NODE).contains(&site.share) {
        split_exactly(entry, site)?;
    }
    Ok(site.piece + usize::from(site.share >= AT_NODE))
}

fn split_path(mut entry: Entry, place: Point<3>, cut: Cut) -> Result<[Entry; 2], EditError> {
    let mut node = None;
    if let Definition::Path {
        start,
        segments,
        closed,
    } = &mut entry.definition
    {
        if std::mem::take(closed) {
            add_closing_line(*start, segments);
        }
        if let Cut::Point(index) = cut {
            node = node_numbers(segments).binary_search(&index).ok();
        }
    }
    let count = node.map_or_else(|| pieces_before(&mut entry, place), Ok)?;
    let Definition::Path { segments, .. } = &mut entry.definition else {
        return Err(EditError::NoPoints);
    };
    if count == 0 || count >= segments.len() {
        return Err(AT_END);
    }
    let rest = Definition::Path {
        start: end_of(&segments[count - 1]),
        segments: segments.split_off(count),
        closed: false,
    };
    let second = Entry {
        definition: rest,
        ..entry.clone()
    };
    Ok([entry, second])
}

fn split_polyline(mut entry: Entry, place: Point<3>, cut: Cut) -> Result<[Entry; 2], EditError> {
    if let Definition::Series { points, closed, .. } = &mut entry.definition
        && std::mem::take(closed)
        && points.first() != points.last()
    {
        points.push(points[0]);
    }
    let node = if let Cut::Point(index) = cut {
        index
    } else {
        pieces_before(&mut entry, place)?
    };
    let last = entry.points().len() - 1;
    if node == 0 || node >= last {
        return Err(AT_END);
    }
    Ok([0..=node, node..=last].map(|kept| {
        let mut part = entry.clone();
        if let Definition::Series { points, marks, .. } = &mut part.definition {
            *points = points[kept.clone()].to_vec();
            renumber(marks, |old| kept.contains(&old).then(|| old - kept.start()));
        }
        part
    }))
}

/// Inserts the knot until it repeats as often as the degree, which puts a control point on the curve.
fn split_spline(mut entry: Entry, mut t: f64) -> Result<[Entry; 2], EditError> {
    loop {
        let Definition::Nurbs {
            degree,
            points,
            knots,
            weights,
        } = &entry.definition
        else {
            return Err(EditError::NoPoints);
        };
        let piece = knots.partition_point(|knot| *knot <= t) - 1;
        let share = (t - knots[piece]) / (knots[piece + 1] - knots[piece]);
        let first = knots.partition_point(|knot| *knot < t);
        if share > 0.0 && !(AT_NODE..1.0 - AT_NODE).contains(&share) {
            t = knots[piece + share.round() as usize];
            if t <= knots[*degree] || t >= knots[points.len()] {
                return Err(AT_END);
            }
        } else if piece + 1 - first < *degree {
            t = knots[piece] + share * (knots[piece + 1] - knots[piece]);
            split_exactly(&mut entry, Site { piece, share })?;
        } else {
            let before = (0..first, [&knots[..first + degree], &[t]].concat());
            let after = (
                piece - degree..points.len(),
                [&[t], &knots[piece + 1 - degree..]].concat(),
            );
            return Ok([before, after].map(|(kept, knots)| {
                let weights = weights
                    .as_ref()
                    .map(|weights| weights[kept.clone()].to_vec());
                let definition = Definition::Nurbs {
                    degree: *degree,
                    points: points[kept].to_vec(),
                    knots,
                    weights,
                };
                Entry {
                    definition,
                    ..entry.clone()
                }
            }));
        }
    }
}

fn ends(curve: &AnyCurve) -> [Point<3>; 2] {
    curve.domain().map(|t| curve.point(t))
}

/// The least gap between an end of `own` and an end of `other`, and which ends those are.
pub(super) fn nearest_ends(own: &AnyCurve, other: &AnyCurve) -> (f64, [usize; 2]) {
    let (own, other) = (ends(own), ends(other));
    let gaps = [[1, 0], [1, 1], [0, 1], [0, 0]].map(|[a, b]| (own[a].distance(other[b]), [a, b]));
    gaps.into_iter()
        .fold(gaps[0], |best, gap| if gap.0 < best.0 { gap } else { best })
}

/// One path of two open curves, with the name and direction of the first. A line bridges a gap between them.
pub(super) fn join(
    own: (&Entry, &AnyCurve),
    other: (&Entry, &AnyCurve),
) -> Result<Entry, EditError> {
    let (gap, [own_end, other_end]) = nearest_ends(own.1, other.1);
    let reach = TOUCHING * extent(own.1.bounds().into_iter().chain(other.1.bounds()));
    let mut parts = [to_path(own.0, own.1), to_path(other.0, other.1)];
    if own_end == other_end {
        parts[1] = reversed(&parts[1]);
    }
    let spatial = parts.iter().any(|part| part.spatial);
    parts.rotate_left(1 - own_end);
    let [
        Definition::Path {
            start,
            mut segments,
            ..
        },
        Definition::Path {
            start: next,
            segments: rest,
            ..
        },
    ] = parts.map(|part| part.definition)
    else {
        return Err(EditError::NoPoints);
    };
    segments.extend(
        (gap > reach)
            .then_some(Segment::Line { to: next })
            .into_iter()
            .chain(rest),
    );
    let closed = segments
        .last()
        .is_some_and(|last| end_of(last).distance(start) <= reach);
    Ok(Entry {
        spatial,
        overrides: own.0.overrides.clone(),
        as_is: own.0.as_is,
        ..Entry::new(
            own.0.name.clone(),
            Definition::path(start, segments, closed),
        )
    })
}
