//! The curve of fewest extrema through a series, and its contour.

use std::sync::Arc;

use super::problem::JobError;
use crate::document::{ContourKind, Definition, Entry, InterpolateSettings, SplineDegree};
use crate::interpolate::contour::Contour;
use crate::interpolate::{InterpolateError, Interpolation, Typo, find_typos, interpolate};
use crate::{Control, Point};

#[derive(Clone, Debug)]
pub(crate) struct Interpolated {
    pub fit: Arc<Interpolation>,
    /// The points before fairing.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub given: Arc<[Point<2>]>,
    pub tolerance: f64,
    /// `None` for [`ContourKind::Points`].
    pub contour: Option<Arc<Contour>>,
    pub typos: Vec<Typo>,
}

impl Interpolated {
    /// How many more extrema of curvature the contour has than the curve.
    pub fn added_extrema(&self) -> usize {
        self.contour.as_ref().map_or(0, |contour| {
            contour.extrema.saturating_sub(self.fit.extrema)
        })
    }
}

pub(super) fn run(
    entry: &Entry,
    settings: &InterpolateSettings,
    control: &Control,
) -> Result<Interpolated, JobError> {
    let Definition::Series {
        points,
        closed,
        marks,
    } = &entry.definition
    else {
        return Err(JobError::NotASeries {
            kind: entry.kind().to_owned(),
        });
    };
    if entry.is_series_in_space() {
        return Err(JobError::SeriesInSpace);
    }
    let InterpolateSettings {
        tolerance, contour, ..
    } = *settings;
    let mut options = marks.options(*closed);
    options.control = control.clone();
    let given: Arc<[_]> = points.iter().map(|point| point.resized::<2>()).collect();
    let fit = interpolate(given.iter().copied(), tolerance, &options)?;
    let made = |contour: Option<Contour>| contour.ok_or(InterpolateError::Cancelled);
    let contour = match contour {
        ContourKind::Points => None,
        ContourKind::Arcs => Some(made(Contour::arcs(&fit, tolerance, control))?),
        ContourKind::Ellipses => Some(made(Contour::ellipses(&fit, tolerance, control))?),
        ContourKind::Spline => Some(made(match settings.degree() {
            SplineDegree::Cubic => Contour::cubic_spline(&fit, tolerance, control),
            SplineDegree::Quintic => Contour::spline(&fit, tolerance, control),
        })?),
    };
    let typos = find_typos(given.iter().copied(), &options)?;
    Ok(Interpolated {
        fit: Arc::new(fit),
        given,
        tolerance,
        contour: contour.map(Arc::new),
        typos,
    })
}
