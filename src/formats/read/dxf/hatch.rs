//! The boundaries of a HATCH or an MPOLYGON, each as a closed curve.

use super::groups::Group;
use super::placement::{Placement, apply};
use super::record::Record;
use super::{shapes, spline};
use crate::Point;
use crate::curve::CurveError;
use crate::document::{Definition, Entry, Fault, closed_loop};

/// The codes with which the pattern and the seed points begin. They reuse the codes of the boundaries before them.
const AFTER_BOUNDARIES: [i32; 6] = [47, 75, 76, 78, 98, 99];
/// Angles are saved to about six decimals, so a full turn may be off by this many degrees.
const SLACK: f64 = 1e-5;

pub(super) type Boundary = Result<Entry, CurveError>;

/// The outer boundaries and the islands alike, in world coordinates.
pub(super) fn boundaries(record: &Record) -> Result<Vec<Boundary>, Fault> {
    let start = record
        .groups
        .iter()
        .position(|group| group.code == 92)
        .unwrap_or(record.groups.len());
    let (head, rest) = record.groups.split_at(start);
    let end = rest
        .iter()
        .position(|group| AFTER_BOUNDARIES.contains(&group.code))
        .unwrap_or(rest.len());
    let (paths, tail) = rest.split_at(end);
    // Only an MPOLYGON has an offset.
    let mut shift = if record.head.is("MPOLYGON") {
        record.with(tail).vector(11)?
    } else {
        Point::ZERO
    };
    shift[2] = record.with(head).point(10)?[2];
    let own = shapes::own_coordinates(record)?;
    let placed = |definition| {
        let mut entry = Entry::new("", definition);
        entry
            .points_mut()
            .into_iter()
            .for_each(|point| *point = apply(&own, *point + shift));
        entry
    };
    starting_at(92, paths)
        .map(|groups| Ok(boundary(&record.with(groups))?.map(placed)))
        .collect()
}

/// The runs of groups that begin with this code.
fn starting_at<'a, 'b>(
    code: i32,
    groups: &'a [Group<'b>],
) -> impl Iterator<Item = &'a [Group<'b>]> {
    groups
        .chunk_by(move |_, next| next.code != code)
        .filter(move |run| run[0].code == code)
}

/// A boundary is filled, and so is closed whatever its flag says.
fn boundary(path: &Record) -> Result<Result<Definition, CurveError>, Fault> {
    if path.whole(92)? & 2 != 0 {
        return Ok(Ok(shapes::through(
            &shapes::vertices(path, 0.0)?,
            true,
            &Placement::identity(),
        )));
    }
    let edges = starting_at(72, &path.groups).map(|groups| edge(&path.with(groups)));
    let edges: Result<Vec<_>, _> = edges.collect::<Result<Vec<_>, _>>()?.into_iter().collect();
    Ok(edges.and_then(closed_loop))
}

fn edge(edge: &Record) -> Result<Result<Definition, CurveError>, Fault> {
    Ok(Ok(match edge.whole(72)? {
        1 => shapes::line(edge)?,
        2 => conic(edge, Point([edge.number(40, 0.0)?.abs(), 0.0, 0.0]), 1.0)?,
        3 => conic(edge, edge.vector(11)?, edge.number(40, 1.0)?.abs())?,
        4 => return spline::edge(edge),
        _ => return Ok(Err(CurveError::NoLength)),
    }))
}

/// A clockwise edge measures its angles clockwise too. Unlike an ELLIPSE's, they are the true angles at the centre.
fn conic(edge: &Record, major: Point<3>, ratio: f64) -> Result<Definition, Fault> {
    let turn = if edge.number(73, 1.0)? == 0.0 {
        -1.0
    } else {
        1.0
    };
    let minor = Point([-major[1], major[0], 0.0]) * (ratio * turn);
    let eccentric = |degrees: f64| {
        // tan(e) = tan(a) / ratio, written as the difference e − a, which keeps the number of turns.
        let (sine, cosine) = degrees.to_radians().sin_cos();
        degrees
            + ((1.0 - ratio) * sine * cosine)
                .atan2(ratio * cosine * cosine + sine * sine)
                .to_degrees()
    };
    let range = [edge.number(50, 0.0)?, edge.number(51, 360.0)?].map(eccentric);
    Ok(shapes::conic(
        edge.vector(10)?,
        [major, minor],
        range,
        SLACK,
    ))
}
