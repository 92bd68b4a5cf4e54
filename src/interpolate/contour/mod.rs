//! Contours: the interpolated curve as pieces that a drawing or a machine can hold.
//!
//! Every distance here is from the *middle curve*, which joins each two nodes by the biarc midway across their region.

mod arcs;
mod curve;
mod ellipse;
mod gap;
mod guide;
mod hermite;
mod middle;
#[cfg(test)]
mod properties;
mod ramp;
mod route;
mod spline;
#[cfg(test)]
mod tests;
mod wiggle;

use super::Interpolation;
use crate::curve::spline::Spline;
use crate::curve::{CurveError, Path, Shape};
use crate::{Control, Point};

/// A contour leaves this share of its tolerance to the lines or cubics that a writer may put in its place.
pub(crate) const SPARE: f64 = 0.1;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Contour {
    pub form: Form,
    /// The greatest distance from the middle curve. For ellipses and splines it is a bound, about 1% too high.
    pub distance: f64,
    /// The extrema of the contour's own curvature, steps included. Ends and corners do not count, nor does a
    /// spline's ripple of under 10⁻⁴ of its greatest curvature.
    pub extrema: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    /// Pieces end to end, which share a tangent except at corners.
    Pieces { start: Point<2>, pieces: Vec<Piece> },
    /// A quintic with triple knots or a cubic with simple ones, and so C². A knot that stands as often as the degree
    /// is a corner.
    Spline(Spline<2>),
}

/// A piece of a contour. It starts where the one before it ends.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub(crate) enum Piece {
    Line {
        to: Point<2>,
    },
    /// A circular arc with `via` as its middle. `sweep` is positive to the left, and under a full turn.
    Arc {
        via: Point<2>,
        to: Point<2>,
        sweep: f64,
    },
    /// An elliptical arc, likewise, with its middle and its sweep meant in the eccentric angle.
    Ellipse {
        via: Point<2>,
        to: Point<2>,
        sweep: f64,
    },
}

impl Contour {
    /// Circular arcs and lines. Like the others, it gives nothing if it is cancelled.
    pub fn arcs(fit: &Interpolation, tolerance: f64, control: &Control) -> Option<Self> {
        arcs::contour(fit, (1.0 - SPARE) * tolerance, false, control)
    }

    /// Elliptical arcs, with circular arcs and lines where no ellipse fits.
    pub fn ellipses(fit: &Interpolation, tolerance: f64, control: &Control) -> Option<Self> {
        arcs::contour(fit, (1.0 - SPARE) * tolerance, true, control)
    }

    /// A B-spline of degree 5 with continuous curvature, which is monotone wherever that of the nodes is.
    pub fn spline(fit: &Interpolation, tolerance: f64, control: &Control) -> Option<Self> {
        spline::contour(fit, 5, (1.0 - SPARE) * tolerance, control)
    }

    /// The same of degree 3, with simple knots.
    pub fn cubic_spline(fit: &Interpolation, tolerance: f64, control: &Control) -> Option<Self> {
        spline::contour(fit, 3, (1.0 - SPARE) * tolerance, control)
    }

    /// The number of pieces, or of a spline's spans.
    pub fn count(&self) -> usize {
        match &self.form {
            Form::Pieces { pieces, .. } => pieces.len(),
            Form::Spline(spline) => spline
                .knots
                .windows(2)
                .filter(|pair| pair[0] < pair[1])
                .count(),
        }
    }

    pub fn to_curve(&self) -> Result<Shape<2>, CurveError> {
        let (mut path, pieces) = match &self.form {
            Form::Pieces { start, pieces } => (Path::builder(*start), pieces),
            Form::Spline(spline) => return spline.to_curve(),
        };
        for piece in pieces {
            match *piece {
                Piece::Line { to } => path.line_to(to),
                Piece::Arc { via, to, sweep } | Piece::Ellipse { via, to, sweep } => {
                    path.arc_to(via, to, sweep.abs())
                }
            };
        }
        path.build().map(Shape::from)
    }
}
