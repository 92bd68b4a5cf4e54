//! SPLINE, and the spline that a HELIX carries. All their points are in world coordinates.

use super::record::Record;
use crate::Point;
use crate::curve::spline::{Ends, Spline};
use crate::curve::{CurveError, MAX_DEGREE};
use crate::document::Fault;
use crate::document::{Definition, extent};

/// The ends of a spline that is flagged as closed may be rounded apart by this share of its size.
const CLOSING_GAP: f64 = 1e-6;
/// Knots this close, as a share of their range, are one repeated knot that was computed twice.
const SAME_KNOT: f64 = 1e-12;

/// The outer error is a fault in the file, and the inner one a fault in this curve alone.
pub(super) fn spline(record: &Record) -> Result<Result<Definition, CurveError>, Fault> {
    read(record, record.whole(70)? & 3 != 0, 71, 41)
}

/// An edge of a hatch's boundary, which has other codes for the same things.
pub(super) fn edge(record: &Record) -> Result<Result<Definition, CurveError>, Fault> {
    // The flag counts only where the knots need it, so that an open edge with it is not closed.
    let periodic = record.whole(74)? != 0 && record.all(40).count() == record.all(10).count() + 1;
    read(record, periodic, 94, 42)
}

fn read(
    record: &Record,
    closed: bool,
    degree_code: i32,
    weight_code: i32,
) -> Result<Result<Definition, CurveError>, Fault> {
    let points = record.points(10)?;
    if points.is_empty() {
        // The tangents are directions, and zero stands for none.
        let tangents =
            [record.vector(12)?, record.vector(13)?].map(|t| (t != Point::ZERO).then(|| t.unit()));
        return Ok(fitted(record.points(11)?, tangents, closed));
    }
    let degree = record.number(degree_code, 3.0)? as usize;
    Ok(controlled(
        degree,
        points,
        record.numbers(40)?,
        record.numbers(weight_code)?,
        closed,
    ))
}

fn fitted(
    mut points: Vec<Point<3>>,
    tangents: [Option<Point<3>>; 2],
    closed: bool,
) -> Result<Definition, CurveError> {
    let periodic = closed && tangents == [None; 2];
    if closed {
        points.extend(points.first().copied());
    }
    let Spline {
        degree,
        knots,
        points,
    } = Spline::through(
        &points,
        if periodic {
            Ends::Periodic
        } else {
            Ends::Open(tangents)
        },
    )?;
    Ok(Definition::Nurbs {
        degree,
        points,
        knots,
        weights: None,
    })
}

fn controlled(
    degree: usize,
    mut points: Vec<Point<3>>,
    mut knots: Vec<f64>,
    mut weights: Vec<f64>,
    closed: bool,
) -> Result<Definition, CurveError> {
    let count = points.len();
    if !(1..=MAX_DEGREE).contains(&degree) {
        return Err(CurveError::Degree(degree));
    }
    if weights.iter().all(|weight| *weight == weights[0])
        && (weights.len() >= count || weights.first() == Some(&1.0))
    {
        weights.clear();
    }
    if closed && count >= degree && (knots.is_empty() || knots.len() == count + 1) {
        // Only one period is given, so the points and the knots' spacing wrap round.
        let knot = |i: usize| knots.get(i).copied().unwrap_or(i as f64);
        let period = knot(count) - knot(0);
        let wrapped = |i: usize| knot(i % count) + period * ((i / count) as f64 - 1.0);
        knots = (count - degree..=2 * count + degree).map(wrapped).collect();
        points.extend_from_within(..degree);
        weights.extend_from_within(..degree.min(weights.len()));
    } else if knots.is_empty() && count > degree {
        knots = (0..=count + degree)
            .map(|i| (i.clamp(degree, count) - degree) as f64)
            .collect();
    } else if knots.len() + 1 == count + degree && !knots.is_empty() {
        // The outermost knots shape nothing, and some programs leave them out.
        knots = [&knots[..1], &knots, &knots[knots.len() - 1..]].concat();
    }
    for i in 1..knots.len() {
        if (knots[i] - knots[i - 1]).abs() <= SAME_KNOT * (knots[knots.len() - 1] - knots[0]) {
            knots[i] = knots[i - 1];
        }
    }
    let last = points.len() - 1;
    if closed && points[0].distance(points[last]) <= CLOSING_GAP * extent(points.iter().copied()) {
        points[last] = points[0];
    }
    Ok(Definition::Nurbs {
        degree,
        points,
        knots,
        weights: (!weights.is_empty()).then_some(weights),
    })
}
