//! Lines, arcs, ellipses and polylines as exact paths.

use super::placement::{self, Placement, apply, axis};
use super::record::Record;
use crate::Point;
use crate::document::Fault;
use crate::document::{Definition, Segment};
use crate::numeric::degrees::sin_cos;
use crate::point::cross;

/// An arc of more than three quarters is split. Near a full turn its ends no longer fix its width.
const MAX_DEGREES: f64 = 270.0;
/// An arc is a full turn if it is this close to one, in degrees, which covers rounding alone.
const ARC_SLACK: f64 = 1e-9;
/// An ellipse's range is in radians, where a full turn can only be written rounded, at times as 6.2832.
const ELLIPSE_SLACK: f64 = 1e-3;
/// Vertices this close, as a share of their largest coordinate, were meant to be one.
const ROUNDING: f64 = 256.0 * f64::EPSILON;
/// A bulge under this is the rounding of a straight piece.
const STRAIGHT: f64 = 1e-12;

pub(super) fn own_coordinates(record: &Record) -> Result<Placement, Fault> {
    let direction = Point([
        record.number(210, 0.0)?,
        record.number(220, 0.0)?,
        record.number(230, 1.0)?,
    ]);
    Ok(placement::of_extrusion(direction))
}

/// A line's ends are in world coordinates, whatever its extrusion direction.
pub(super) fn line(record: &Record) -> Result<Definition, Fault> {
    Ok(Definition::path(
        record.point(10)?,
        vec![Segment::Line {
            to: record.point(11)?,
        }],
        false,
    ))
}

/// A CIRCLE too, which has no angles.
pub(super) fn arc(record: &Record, whole: bool) -> Result<Definition, Fault> {
    let (own, radius) = (own_coordinates(record)?, record.number(40, 0.0)?.abs());
    let range = if whole {
        [0.0, 360.0]
    } else {
        [record.number(50, 0.0)?, record.number(51, 360.0)?]
    };
    Ok(conic(
        apply(&own, record.point(10)?),
        [axis(&own, 0) * radius, axis(&own, 1) * radius],
        range,
        ARC_SLACK,
    ))
}

/// An ellipse's centre and major axis are in world coordinates. Its extrusion direction says which way it turns.
pub(super) fn ellipse(record: &Record) -> Result<Definition, Fault> {
    let major = record.vector(11)?;
    let minor = cross(axis(&own_coordinates(record)?, 2), major).unit()
        * (major.length() * record.number(40, 1.0)?);
    let range = [
        record.number(41, 0.0)?,
        record.number(42, std::f64::consts::TAU)?,
    ]
    .map(f64::to_degrees);
    Ok(conic(
        record.point(10)?,
        [major, minor],
        range,
        ELLIPSE_SLACK,
    ))
}

/// The arc from the first axis towards the second, over a range in degrees.
pub(super) fn conic(
    centre: Point<3>,
    axes: [Point<3>; 2],
    [from, to]: [f64; 2],
    slack: f64,
) -> Definition {
    let at = |degrees: f64| {
        let (sine, cosine) = sin_cos(degrees);
        centre + (axes[0] * cosine + axes[1] * sine)
    };
    let sweep = (to - from).rem_euclid(360.0);
    let closed = (to - from).abs() > 180.0 && sweep.min(360.0 - sweep) <= slack;
    let sweep = if closed { 360.0 } else { sweep };
    let count = (sweep / MAX_DEGREES).ceil();
    let step = sweep / count;
    let segments = (0..count as u8).map(f64::from).map(|i| Segment::Arc {
        via: at(from + step * (i + 0.5)),
        to: at(from + step * (i + 1.0)),
        sweep: step.to_radians(),
    });
    Definition::path(at(from), segments.collect(), closed)
}

/// A polyline's point, and the bulge of the piece that starts there.
pub(super) type Vertex = (Point<3>, f64);

pub(super) fn light_polyline(record: &Record) -> Result<Definition, Fault> {
    let vertices = vertices(record, record.number(38, record.number(30, 0.0)?)?)?;
    Ok(through(
        &vertices,
        record.whole(70)? & 1 != 0,
        &own_coordinates(record)?,
    ))
}

/// The vertices that are listed within one record.
pub(super) fn vertices(record: &Record, elevation: f64) -> Result<Vec<Vertex>, Fault> {
    let mut vertices = Vec::<Vertex>::new();
    for group in &record.groups {
        match (group.code, vertices.last_mut()) {
            (10, _) => vertices.push((Point([group.number()?, 0.0, elevation]), 0.0)),
            (20, Some((point, _))) => point[1] = group.number()?,
            (42, Some((_, bulge))) => *bulge = group.number()?,
            _ => {}
        }
    }
    Ok(vertices)
}

pub(super) fn polyline(record: &Record, mut vertices: Vec<Vertex>) -> Result<Definition, Fault> {
    let flags = record.whole(70)?;
    let (closed, spatial) = (flags & 1 != 0, flags & 8 != 0);
    // Scripts often leave out the flag for space, and their heights would be lost.
    let climbs = vertices.windows(2).any(|pair| pair[0].0[2] != pair[1].0[2]);
    if spatial || (climbs && vertices.iter().all(|(_, bulge)| *bulge == 0.0)) {
        vertices.iter_mut().for_each(|(_, bulge)| *bulge = 0.0);
        return Ok(through(
            &vertices,
            closed,
            &if spatial {
                Placement::identity()
            } else {
                own_coordinates(record)?
            },
        ));
    }
    let stated = record.point(10)?[2];
    let elevation = vertices
        .first()
        .filter(|_| stated == 0.0)
        .map_or(stated, |(point, _)| point[2]);
    vertices
        .iter_mut()
        .for_each(|(point, _)| point[2] = elevation);
    Ok(through(&vertices, closed, &own_coordinates(record)?))
}

pub(super) fn through(vertices: &[Vertex], closed: bool, own: &Placement) -> Definition {
    let start = vertices.first().map_or(Point::ZERO, |(point, _)| *point);
    let noise = ROUNDING
        * vertices
            .iter()
            .map(|(point, _)| point.magnitude())
            .fold(0.0, f64::max);
    let (mut at, mut segments) = (start, Vec::new());
    let ends = vertices
        .iter()
        .skip(1)
        .map(|(point, _)| *point)
        .chain(closed.then_some(start));
    for ((_, bulge), to) in vertices.iter().zip(ends) {
        if at.distance(to) > noise {
            add_piece(&mut segments, [at, to], *bulge, own);
            at = to;
        }
    }
    Definition::path(apply(own, start), segments, at.distance(start) <= noise)
}

/// A bulge is the tangent of a quarter of the arc's sweep, and is positive if the arc turns left.
fn add_piece(segments: &mut Vec<Segment>, [from, to]: [Point<3>; 2], bulge: f64, own: &Placement) {
    let (chord, sweep) = (to - from, 4.0 * bulge.abs().atan());
    let via = from.lerp(to, 0.5) + Point([chord[1], -chord[0], 0.0]) * (bulge / 2.0);
    if bulge.abs() < STRAIGHT {
        segments.push(Segment::Line { to: apply(own, to) });
    } else if sweep.to_degrees() <= MAX_DEGREES {
        segments.push(Segment::Arc {
            via: apply(own, via),
            to: apply(own, to),
            sweep,
        });
    } else {
        for half in [[from, via], [via, to]] {
            add_piece(segments, half, (bulge.atan() / 2.0).tan(), own);
        }
    }
}
