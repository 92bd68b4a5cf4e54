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

use super::series::least_tolerance;
use super::{InterpolateError, Interpolation};
use crate::curve::spline::Spline;
use crate::curve::{CurveError, Path, Shape};
use crate::{Control, Point};

/// A contour leaves this share of its tolerance to the lines or cubics that a writer may put in its place.
pub(crate) const SPARE: f64 = 0.1;

/// An interpolated curve as pieces that a drawing or a machine can hold: arcs, ellipses or a B-spline.
///
/// ```
/// use chordline::Control;
/// use chordline::curve::Curve;
/// use chordline::interpolate::{Form, interpolate};
///
/// let points = [30.0, 60.0, 90.0, 120.0, 180.0, 240.0].map(|x| [x, x * x / 300.0]);
/// let fit = interpolate(points, 0.01, &Default::default())?;
/// let arcs = fit.arcs(0.01, &Control::default())?;
/// assert!(matches!(arcs.form, Form::Pieces { .. }) && arcs.distance <= 0.01);
/// assert!(fit.ellipses(0.01, &Control::default())?.count() < arcs.count());
///
/// let cubic = fit.cubic_spline(0.01, &Control::default())?;
/// assert!(matches!(&cubic.form, Form::Spline(spline) if spline.degree == 3));
/// let quintic = fit.quintic_spline(0.01, &Control::default())?.to_curve()?;
/// assert!(quintic.nearest([150.0, 75.0])?.distance < 0.1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Contour {
    /// What it consists of.
    pub form: Form,
    /// The greatest distance from the curve midway across the region that the nodes allow.
    /// For ellipses and splines it is a bound, about 1% too high.
    pub distance: f64,
    /// The extrema of the contour's own curvature, steps included. Ends and corners do not count, nor does a
    /// spline's ripple of under 10⁻⁴ of its greatest curvature.
    pub extrema: usize,
}

/// What a [`Contour`] consists of.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Form {
    /// Pieces end to end, which share a tangent except at corners.
    #[non_exhaustive]
    Pieces {
        /// Where the first piece starts.
        start: Point<2>,
        /// The pieces in order.
        pieces: Vec<Piece>,
    },
    /// A quintic with triple knots or a cubic with simple ones, and so C². A knot that stands as often as the degree
    /// is a corner.
    Spline(Spline<2>),
}

/// A piece of a contour. It starts where the one before it ends.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Piece {
    /// A straight line.
    #[non_exhaustive]
    Line {
        /// Its end.
        to: Point<2>,
    },
    /// A circular arc with `via` as its middle. `sweep` is positive to the left, and under a full turn.
    #[non_exhaustive]
    Arc {
        /// Its middle.
        via: Point<2>,
        /// Its end.
        to: Point<2>,
        /// The angle that it spans, in radians.
        sweep: f64,
    },
    /// An elliptical arc, likewise, with its middle and its sweep meant in the eccentric angle.
    #[non_exhaustive]
    Ellipse {
        /// Its middle.
        via: Point<2>,
        /// Its end.
        to: Point<2>,
        /// The angle that it spans, in radians.
        sweep: f64,
    },
}

impl Contour {
    /// Circular arcs and lines. Like the others, it gives nothing if it is cancelled.
    pub(crate) fn arcs(fit: &Interpolation, tolerance: f64, control: &Control) -> Option<Self> {
        arcs::contour(fit, (1.0 - SPARE) * tolerance, false, control)
    }

    /// Elliptical arcs, with circular arcs and lines where no ellipse fits.
    pub(crate) fn ellipses(fit: &Interpolation, tolerance: f64, control: &Control) -> Option<Self> {
        arcs::contour(fit, (1.0 - SPARE) * tolerance, true, control)
    }

    /// A B-spline of degree 5 with continuous curvature, which is monotone wherever that of the nodes is.
    pub(crate) fn spline(fit: &Interpolation, tolerance: f64, control: &Control) -> Option<Self> {
        spline::contour(fit, 5, (1.0 - SPARE) * tolerance, control)
    }

    /// The same of degree 3, with simple knots.
    pub(crate) fn cubic_spline(
        fit: &Interpolation,
        tolerance: f64,
        control: &Control,
    ) -> Option<Self> {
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

    /// The contour as a curve, to divide, flatten or measure.
    ///
    /// # Errors
    /// If it is too large or too small to compute with.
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

impl Interpolation {
    /// A [`Contour`] of circular arcs and lines. As a rule, give it the tolerance that the points were interpolated to.
    ///
    /// # Errors
    /// If the tolerance is under [`error_bound`](Self::error_bound) or is lost in rounding, or on cancellation.
    pub fn arcs(&self, tolerance: f64, control: &Control) -> Result<Contour, InterpolateError> {
        self.check_contour_tolerance(tolerance)?;
        Contour::arcs(self, tolerance, control).ok_or(InterpolateError::Cancelled)
    }

    /// A [`Contour`] of elliptical arcs, with circular arcs and lines where no ellipse fits.
    ///
    /// # Errors
    /// As for [`arcs`](Self::arcs).
    pub fn ellipses(&self, tolerance: f64, control: &Control) -> Result<Contour, InterpolateError> {
        self.check_contour_tolerance(tolerance)?;
        Contour::ellipses(self, tolerance, control).ok_or(InterpolateError::Cancelled)
    }

    /// A [`Contour`] that is a B-spline of degree 3, with continuous curvature between corners.
    ///
    /// # Errors
    /// As for [`arcs`](Self::arcs).
    pub fn cubic_spline(
        &self,
        tolerance: f64,
        control: &Control,
    ) -> Result<Contour, InterpolateError> {
        self.check_contour_tolerance(tolerance)?;
        Contour::cubic_spline(self, tolerance, control).ok_or(InterpolateError::Cancelled)
    }

    /// A [`Contour`] that is a B-spline of degree 5, with continuous curvature between corners.
    ///
    /// # Errors
    /// As for [`arcs`](Self::arcs).
    pub fn quintic_spline(
        &self,
        tolerance: f64,
        control: &Control,
    ) -> Result<Contour, InterpolateError> {
        self.check_contour_tolerance(tolerance)?;
        Contour::spline(self, tolerance, control).ok_or(InterpolateError::Cancelled)
    }

    fn check_contour_tolerance(&self, tolerance: f64) -> Result<(), InterpolateError> {
        let given = self.nodes.iter().filter(|node| node.given.is_some());
        let [low, high] = Point::bounds(given.map(|node| node.point)).unwrap_or_default();
        let least = least_tolerance(low.distance(high), self.coordinate_epsilon());
        if tolerance.is_nan() || tolerance < least {
            // The message rounds its figure, so it names one with room to spare.
            Err(InterpolateError::Tolerance { least: 1.1 * least })
        } else if tolerance < self.error_bound {
            Err(InterpolateError::TooFewNodes)
        } else {
            Ok(())
        }
    }
}
