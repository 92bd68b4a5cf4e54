//! The same shape in another form: run backwards, of a higher degree, as a path or a NURBS. Also closing and opening.

use std::collections::BTreeSet;
use std::iter::{once, repeat_n};

use super::piece::{Weighted, add_closing_line, elevated, end_of, point_count, weighted};
use super::series::renumber;
use super::{EditError, check_points};
use crate::Point;
use crate::curve::{AnyCurve, MAX_DEGREE, Shape, with_shape};
use crate::document::{Definition, Entry, Segment, path_of, reversed};

/// Keeps the start point and the chosen solution in their places, when `map` gives each parameter's new value.
pub(super) fn carry(entry: &mut Entry, map: impl Fn(f64) -> f64) {
    entry
        .start
        .iter_mut()
        .chain(entry.chosen.iter_mut().flatten())
        .for_each(|t| *t = map(*t));
}

/// The curve from its end to its start. A closed one starts where it did.
pub(super) fn reverse(entry: &Entry, curve: &AnyCurve) -> Entry {
    let mut back = Entry {
        start: entry.start,
        chosen: entry.chosen.clone(),
        ..reversed(entry)
    };
    if let Definition::Series {
        points,
        closed: true,
        marks,
    } = &mut back.definition
        && points.first() != points.last()
    {
        points.rotate_right(1);
        renumber(marks, |old| Some((old + 1) % points.len()));
    }
    let [low, high] = curve.domain();
    let sum = match &entry.definition {
        Definition::Formula { .. } => 0.0,
        Definition::Nurbs { knots, .. } => knots[0] + knots[knots.len() - 1],
        _ => low + high,
    };
    carry(&mut back, |t| sum - t);
    back.chosen.iter_mut().for_each(|chosen| chosen.reverse());
    back
}

/// The curve as a path, with no stray z if it is plane.
pub(super) fn to_path(entry: &Entry, curve: &AnyCurve) -> Entry {
    let mut path = entry.clone();
    if !matches!(entry.definition, Definition::Path { .. }) {
        path = Entry {
            start: path.start,
            chosen: path.chosen,
            ..path_of(entry, curve)
        };
        let breaks = with_shape!(curve, shape => shape.breaks());
        carry(&mut path, |t| {
            let span = breaks[1..breaks.len() - 1].partition_point(|start| *start <= t);
            span as f64 + (t - breaks[span]) / (breaks[span + 1] - breaks[span])
        });
    }
    path.clear_unused_z();
    path
}

/// The curve as a NURBS with the same parameter: its pieces, raised to one degree, between full knots.
pub(super) fn to_nurbs(entry: &Entry, curve: &AnyCurve) -> Entry {
    let definition = with_shape!(curve, shape => spline_of(shape));
    Entry {
        definition,
        spatial: curve.dimension() == 3,
        ..entry.clone()
    }
}

fn spline_of<const D: usize>(shape: &Shape<D>) -> Definition {
    let degree = shape
        .spans()
        .iter()
        .map(|span| span.degree())
        .max()
        .unwrap_or(1);
    let mut all: Vec<Weighted> = Vec::new();
    for span in shape.spans() {
        let weighted = |i: usize| (shape.to_world(span.points[i]).resized(), span.weight(i));
        let mut piece: Vec<Weighted> = (0..=span.degree()).map(weighted).collect();
        while piece.len() <= degree {
            piece = elevated(&piece);
        }
        // Neighbours share a point and so its weight. Scaling all the weights of a piece changes nothing.
        let scale = all.last().map_or(1.0, |last| last.1 / piece[0].1);
        let shared = usize::from(!all.is_empty());
        all.extend(
            piece[shared..]
                .iter()
                .map(|(point, weight)| (*point, weight * scale)),
        );
    }
    let breaks = shape.breaks();
    let inner = breaks.iter().flat_map(|knot| repeat_n(*knot, degree));
    spline(
        degree,
        all,
        once(breaks[0])
            .chain(inner)
            .chain(breaks.last().copied())
            .collect(),
    )
}

fn spline(degree: usize, weighted: Vec<Weighted>, knots: Vec<f64>) -> Definition {
    let (points, weights): (Vec<_>, Vec<_>) = weighted.into_iter().unzip();
    let rational = weights.iter().any(|weight| *weight != weights[0]);
    Definition::Nurbs {
        degree,
        points,
        knots,
        weights: rational.then_some(weights),
    }
}

/// Raises the degree by one. Of a path it takes the pieces that have a `selected` point, or all if there is none.
pub(super) fn raise_degree(entry: &Entry, selected: &BTreeSet<usize>) -> Result<Entry, EditError> {
    check_points(entry)?;
    let mut entry = entry.clone();
    match &mut entry.definition {
        Definition::Bezier { points } if points.len() > MAX_DEGREE => {
            return Err(EditError::HighestDegree);
        }
        Definition::Nurbs { degree, .. } if *degree >= MAX_DEGREE => {
            return Err(EditError::HighestDegree);
        }
        Definition::Bezier { points } => {
            *points = elevated(&weighted(points.clone(), None))
                .into_iter()
                .map(|(point, _)| point)
                .collect();
        }
        Definition::Nurbs {
            degree,
            points,
            knots,
            weights,
        } => {
            entry.definition =
                raised_spline(*degree, &weighted(points.clone(), weights.as_ref()), knots);
        }
        Definition::Path {
            start,
            segments,
            closed,
        } => {
            let closing = *closed && add_closing_line(*start, segments);
            let (mut from, mut first, mut raised, count) = (*start, 0, false, segments.len());
            for (piece, segment) in segments.iter_mut().enumerate() {
                let last = first + point_count(segment);
                let wraps = *closed && piece + 1 == count && selected.contains(&0);
                if selected.is_empty() || wraps || selected.range(first..=last).next().is_some() {
                    raised |= raise_segment(from, segment)?;
                }
                (from, first) = (end_of(segment), last);
            }
            segments.pop_if(|last| closing && matches!(last, Segment::Line { .. }));
            if !raised {
                return Err(EditError::Refused(
                    "An arc has no degree to raise. Convert the curve to a NURBS first.",
                ));
            }
        }
        Definition::Formula { .. } | Definition::Series { .. } => {
            return Err(EditError::Refused(NO_DEGREE));
        }
    }
    Ok(entry)
}

pub(super) const NO_DEGREE: &str =
    "A formula or a series has no degree. Convert it to a path or a NURBS first.";

/// Returns whether the piece has a degree.
fn raise_segment(from: Point<3>, segment: &mut Segment) -> Result<bool, EditError> {
    let to = end_of(segment);
    let (controls, weights) = match &*segment {
        Segment::Arc { .. } => return Ok(false),
        Segment::Line { .. } => (&[][..], None),
        Segment::Bezier { controls, .. } if controls.len() + 1 >= MAX_DEGREE => {
            return Err(EditError::HighestDegree);
        }
        Segment::Bezier {
            controls, weights, ..
        } => (&controls[..], weights.as_ref()),
    };
    let piece = weighted(
        once(from).chain(controls.iter().copied()).chain([to]),
        weights,
    );
    let (points, raised): (Vec<_>, Vec<_>) = elevated(&piece).into_iter().unzip();
    *segment = Segment::Bezier {
        controls: points[1..points.len() - 1].to_vec(),
        to,
        weights: weights.map(|_| raised),
    };
    Ok(true)
}

/// Each knot repeats once more, so the spline stays as smooth as it was. A new control point is the blossom of the
/// raised curve at its knots, which is the mean of the old blossom with each of them left out in turn.
fn raised_spline(degree: usize, points: &[Weighted], knots: &[f64]) -> Definition {
    let [low, high] = [knots[degree], knots[points.len()]];
    let inner: Vec<f64> = knots
        .iter()
        .copied()
        .filter(|knot| low < *knot && *knot < high)
        .collect();
    let repeated = inner
        .chunk_by(|a, b| a == b)
        .flat_map(|run| repeat_n(run[0], run.len() + 1));
    let raised: Vec<f64> = repeat_n(low, degree + 2)
        .chain(repeated)
        .chain(repeat_n(high, degree + 2))
        .collect();
    let origin = points[0].0;
    let blossom = |span: usize, arguments: &mut dyn Iterator<Item = f64>| {
        let mut row: Vec<_> = points[span - degree..=span]
            .iter()
            .map(|(p, w)| ((*p - origin) * *w, *w))
            .collect();
        for (level, t) in (1..).zip(arguments) {
            for i in (level..=degree).rev() {
                let (from, to) = (knots[span - degree + i], knots[span + i + 1 - level]);
                let share = (t - from) / (to - from);
                row[i] = (
                    row[i - 1].0.lerp(row[i].0, share),
                    row[i - 1].1 + share * (row[i].1 - row[i - 1].1),
                );
            }
        }
        row[degree]
    };
    let control = |support: &[f64]| {
        // Any span under the point would do, and the widest loses the fewest digits.
        let widest = support
            .windows(2)
            .max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
        let start = widest.map_or(low, |span| span[0]);
        let span = (knots.partition_point(|knot| *knot <= start) - 1).min(points.len() - 1);
        let (mut sum, mut weight) = (Point::ZERO, 0.0);
        for omitted in 1..=degree + 1 {
            let part = blossom(
                span,
                &mut (1..=degree + 1)
                    .filter(|i| *i != omitted)
                    .map(|i| support[i]),
            );
            (sum, weight) = (sum + part.0, weight + part.1);
        }
        (origin + sum / weight, weight / (degree + 1) as f64)
    };
    let controls = raised.windows(degree + 3).map(control).collect();
    spline(degree + 1, controls, raised)
}

/// A series goes on to its first point. Any other curve gets a line back to its start, and so becomes a path.
pub(super) fn close(entry: &Entry, curve: &AnyCurve) -> Entry {
    let mut entry = if let Definition::Series { .. } = entry.definition {
        entry.clone()
    } else {
        to_path(entry, curve)
    };
    if let Definition::Series { closed, .. } | Definition::Path { closed, .. } =
        &mut entry.definition
    {
        *closed = true;
    }
    Entry {
        start: None,
        chosen: None,
        ..entry
    }
}

pub(super) const NO_LAST_PIECE: &str =
    "This curve has no last piece to take out. Split it, and delete a part.";

/// Takes out the piece that leads back to the start.
pub(super) fn open(entry: &Entry) -> Result<Entry, EditError> {
    let mut entry = Entry {
        start: None,
        chosen: None,
        ..entry.clone()
    };
    let repeats = super::Skeleton::of(&entry).overlap > 0;
    match &mut entry.definition {
        Definition::Series {
            points,
            closed,
            marks,
        } => {
            *closed = false;
            points.pop_if(|_| repeats);
            renumber(marks, |index| (index < points.len()).then_some(index));
        }
        Definition::Path {
            segments, closed, ..
        } if !repeats || segments.len() > 1 => {
            *closed = false;
            segments.pop_if(|_| repeats);
        }
        _ => return Err(EditError::Refused(NO_LAST_PIECE)),
    }
    Ok(entry)
}
