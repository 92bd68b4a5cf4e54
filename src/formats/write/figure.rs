//! What writers work out from a figure: its box, and its contour as straight lines.

use std::fmt::Display;

use super::drawing::{Figure, PartNumber};
use super::error::WriteError;
use crate::Point;
use crate::curve::Curve;
use crate::document::excerpt;
use crate::flatten::{FlattenOptions, flatten};
use crate::interpolate::contour::SPARE;

impl Figure<'_> {
    /// What the contour has left of the tolerance. That of a flattening may leave nothing.
    pub fn unused_tolerance(&self) -> f64 {
        self.tolerance - self.contour.map_or(0.0, |contour| contour.distance)
    }

    /// How far lines or cubics may be from a whole contour that they replace. An interpolation's leaves this much.
    pub fn slack(&self) -> f64 {
        self.unused_tolerance().max(SPARE * self.tolerance)
    }

    /// Where a point of the contour lies in space.
    pub fn lifted(&self, Point([x, y]): Point<2>) -> Point<3> {
        Point([x, y, self.elevation])
    }

    /// The corners of a polyline within `slack` of the contour. There are none without a contour.
    pub fn contour_lines(&self, slack: f64) -> Result<Vec<Point<3>>, WriteError> {
        let Some(contour) = self.contour else {
            return Ok(Vec::new());
        };
        let curve = contour.to_curve().map_err(|error| self.refusal(error))?;
        let lines = flatten(&curve, slack, &FlattenOptions::default())
            .map_err(|error| self.refusal(error))?;
        Ok(lines.points.iter().map(|at| self.lifted(*at)).collect())
    }

    /// Points whose box is that of the figure.
    pub fn extremes(&self) -> Result<impl Iterator<Item = Point<3>>, WriteError> {
        let curve = self
            .contour
            .map(|contour| contour.to_curve())
            .transpose()
            .map_err(|error| self.refusal(error))?;
        let corners = curve
            .map(|curve| curve.bounds().map(|corner| self.lifted(corner)))
            .into_iter()
            .flatten();
        Ok(self
            .polylines
            .iter()
            .flat_map(|polyline| polyline.points.iter().copied())
            .chain(corners)
            .chain(self.hole_extremes())
            .chain(self.numbers.iter().flat_map(PartNumber::extremes))
            .chain(self.outline.into_iter().flat_map(|outline| outline.bounds)))
    }

    pub fn refusal(&self, cause: impl Display) -> WriteError {
        WriteError::Refused(format!(
            "curve {} ({}): {cause}",
            self.number,
            excerpt(self.name, 40)
        ))
    }
}
