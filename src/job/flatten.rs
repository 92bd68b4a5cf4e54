//! Flattening one curve, with the statistics of its segments' errors.

use std::sync::OnceLock;

use super::details::Detail;
use super::polyline_index::PolylineIndex;
use super::problem::{JobError, JobWarning};
use super::work::Work;
use crate::curve::{AnyCurve, Shape, with_shape};
use crate::document::{FlattenSettings, Samples};
use crate::flatten::regulator::Regulator;
use crate::flatten::{self, FlattenError, FlattenOptions, Polyline, Sampling};
use crate::{Control, Point};

#[derive(Clone, Debug)]
pub(crate) struct Flattening {
    pub t: Vec<f64>,
    pub points: Vec<Point<3>>,
    /// Each segment's greatest distance from its arc.
    pub errors: Vec<f64>,
    /// What an error is divided by to give γ. For a given count it is the worst error. It is never zero.
    pub tolerance: f64,
    /// The statistics of γ, the errors as shares of the tolerance.
    pub statistics: Statistics,
    /// The intervals in the table of Frolov and Losev's method, if that was used.
    pub samples: Option<usize>,
    /// One for each point, if the request asked for them.
    pub details: Vec<Detail>,
    /// A cache, which can always be made again from the other fields.
    pub(super) index: OnceLock<PolylineIndex>,
}

impl Flattening {
    pub fn of_polyline<const D: usize>(polyline: Polyline<D>, tolerance: f64) -> Self {
        let Polyline { t, points, errors } = polyline;
        let tolerance = tolerance.max(f64::MIN_POSITIVE);
        Self {
            t,
            points: points.into_iter().map(Point::resized).collect(),
            statistics: Statistics::of(&errors, tolerance),
            errors,
            tolerance,
            samples: None,
            details: Vec::new(),
            index: OnceLock::new(),
        }
    }

    /// Made when a view first asks for it, so the command line does not pay for it.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn index(&self) -> &PolylineIndex {
        self.index
            .get_or_init(|| PolylineIndex::of(&self.points, &self.errors, self.tolerance))
    }

    pub fn max_error(&self) -> f64 {
        self.errors.iter().copied().fold(0.0, f64::max)
    }

    /// How many segments are over the tolerance.
    pub fn over(&self) -> usize {
        self.errors
            .iter()
            .filter(|error| **error > self.tolerance)
            .count()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
pub(crate) struct Statistics {
    pub max: f64,
    pub min: f64,
    pub range: f64,
    pub mean: f64,
    pub median: f64,
    /// The standard deviation of a sample, whose divisor is one less than the count.
    pub deviation: f64,
}

impl Statistics {
    /// Of the errors as shares of the tolerance.
    pub fn of(errors: &[f64], tolerance: f64) -> Self {
        let mut values: Vec<f64> = errors.iter().map(|error| error / tolerance).collect();
        values.sort_unstable_by(f64::total_cmp);
        let (Some(&min), Some(&max), count) = (values.first(), values.last(), values.len()) else {
            return Self::default();
        };
        let mean = values.iter().sum::<f64>() / count as f64;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        let median = values[(count - 1) / 2].midpoint(values[count / 2]);
        Self {
            max,
            min,
            range: max - min,
            mean,
            median,
            deviation: (squares / (count - 1).max(1) as f64).sqrt(),
        }
    }
}

pub(super) fn run(work: Work, settings: &FlattenSettings) -> Result<Flattening, JobError> {
    let mut found = flattening(work.curve, settings, work.control)?;
    found.details = work.details_at(&found.t, &found.points);
    if let over @ 1.. = found.over() {
        work.warnings.push(JobWarning::OverTolerance {
            over,
            segments: found.errors.len(),
            worst: found.statistics.max,
        });
    }
    Ok(found)
}

pub(crate) fn flattening(
    curve: &AnyCurve,
    settings: &FlattenSettings,
    control: &Control,
) -> Result<Flattening, FlattenError> {
    with_shape!(curve, shape => on_shape(shape, settings, &options(settings, control)))
}

fn on_shape<const D: usize>(
    shape: &Shape<D>,
    settings: &FlattenSettings,
    options: &FlattenOptions,
) -> Result<Flattening, FlattenError> {
    let (mut tolerance, mut samples) = (settings.tolerance, None);
    let polyline = if let Some(count) = settings.segments {
        let polyline = flatten::flatten_to_count(shape, count, options)?;
        tolerance = polyline.max_error().max(shape.coordinate_epsilon());
        polyline
    } else if settings.method.is_published() {
        flatten::check_tolerance(shape, tolerance)?;
        let regulator = Regulator::new(shape, &options.control)?;
        let count = *samples.insert(regulator.samples(tolerance, options)?);
        flatten::measured(shape, regulator.nodes(tolerance, count, options)?, options)?
    } else {
        flatten::flatten(shape, tolerance, options)?
    };
    Ok(Flattening {
        samples,
        ..Flattening::of_polyline(polyline, tolerance)
    })
}

pub(crate) fn options(settings: &FlattenSettings, control: &Control) -> FlattenOptions {
    let sampling = match settings.samples {
        Samples::Auto => Sampling::Auto,
        Samples::Count(count) => Sampling::Count(count),
        Samples::Reciprocal => Sampling::Reciprocal,
        Samples::Linear { delta } => Sampling::linear(delta.unwrap_or(settings.tolerance)),
        Samples::Quadratic { delta } => Sampling::quadratic(delta.unwrap_or(settings.tolerance)),
    };
    FlattenOptions {
        method: settings.method,
        sampling,
        corner_angle: None,
        control: control.clone(),
    }
}
