//! What a flattening into lines and circular arcs holds beyond its joints.

use std::fmt;

use super::circular_arc::CircularArc;
use super::details::Detail;
use crate::Point;
use crate::curve::{AnyCurve, Span, with_shape};
use crate::interpolate::contour::{Contour, Form, Piece};
use crate::number::counted;

/// A span is taken for a circular arc if its legs and its weight are those of one to this share.
const CIRCULAR: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(crate) struct Arcs {
    /// The pieces, as the writers take them. Its extrema are not counted, and no report has them.
    pub contour: Contour,
    pub counts: PieceCounts,
}

/// The lines and arcs from joint to joint, as the writers take them.
pub(crate) fn pieces(joints: &[Point<2>], sweeps: &[f64]) -> Vec<Piece> {
    let piece = |(ends, &sweep): (&[Point<2>], &f64)| {
        let (from, to) = (ends[0], ends[1]);
        let arc = CircularArc { from, to, sweep };
        if arc.is_line() {
            return Piece::Line { to };
        }
        let via = arc.point(0.5);
        Piece::Arc { via, to, sweep }
    };
    joints.windows(2).zip(sweeps).map(piece).collect()
}

impl Arcs {
    pub(super) fn new(joints: &[Point<2>], sweeps: &[f64], distance: f64) -> Self {
        let lines = sweeps.iter().filter(|sweep| **sweep == 0.0).count();
        Self {
            contour: Contour {
                form: Form::Pieces {
                    start: joints.first().copied().unwrap_or_default(),
                    pieces: pieces(joints, sweeps),
                },
                distance,
                extrema: 0,
            },
            counts: PieceCounts {
                lines,
                arcs: sweeps.len() - lines,
            },
        }
    }

    pub(super) fn pieces(&self) -> &[Piece] {
        match &self.contour.form {
            Form::Pieces { pieces, .. } => pieces,
            Form::Spline(_) => &[],
        }
    }
}

/// It reads `4 lines and 4 arcs`, and leaves out a kind of which there is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PieceCounts {
    pub lines: usize,
    pub arcs: usize,
}

impl fmt::Display for PieceCounts {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (lines, arcs) = (counted(self.lines, "line"), counted(self.arcs, "arc"));
        match self {
            Self { arcs: 0, .. } => formatter.write_str(&lines),
            Self { lines: 0, .. } => formatter.write_str(&arcs),
            _ => write!(formatter, "{lines} and {arcs}"),
        }
    }
}

/// The pieces' own direction and bend at each joint, and the turn from one to the next, which is 0 but at corners.
pub(super) fn details(pieces: &[CircularArc], closed: bool) -> Vec<Detail> {
    let detail = |joint: usize| {
        let before = pieces[..joint].last().or(pieces.last().filter(|_| closed));
        let after = pieces.get(joint).or(pieces.first().filter(|_| closed));
        let arriving = before.map(|piece| piece.tangent(1.0));
        let leaving = after.map(|piece| piece.tangent(0.0));
        Detail {
            tangent: leaving.or(arriving).unwrap_or_default().resized(),
            curvature: after.or(before).map(CircularArc::curvature),
            turn: arriving
                .zip(leaving)
                .map(|(a, b)| a.cross(b).atan2(a.dot(b))),
        }
    };
    (0..=pieces.len()).map(detail).collect()
}

/// Whether part of a curve is a circular arc.
pub(super) fn has_circular_arc(curve: &AnyCurve) -> bool {
    with_shape!(curve, shape => shape.spans().iter().any(is_circular))
}

/// A rational quadratic is circular if its legs are equal, and its middle weight, with the outer ones made 1, is the
/// cosine of the angle between a leg and the chord (Piegl and Tiller, *The NURBS Book*, 7.5).
fn is_circular<const D: usize>(span: &Span<D>) -> bool {
    let [from, apex, to] = span.points[..] else {
        return false;
    };
    let (leg, weight) = (
        from.distance(apex),
        span.weight(1) / (span.weight(0) * span.weight(2)).sqrt(),
    );
    weight < 1.0
        && (apex.distance(to) - leg).abs() <= CIRCULAR * leg
        && (0.5 * from.distance(to) - weight * leg).abs() <= CIRCULAR * leg
}
