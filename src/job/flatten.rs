//! Flattening one curve, with the statistics of its segments' errors.

use std::sync::OnceLock;

use super::Work;
use super::details::Detail;
use super::range_extrema::Digest;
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
    /// Of γ.
    pub statistics: Statistics,
    /// The intervals in the table of Frolov and Losev's method, if that was used.
    pub samples: Option<usize>,
    /// One for each point, if the request asked for them.
    pub details: Vec<Detail>,
    digest: OnceLock<Digest>,
}

impl Flattening {
    /// Made when a view first asks for it, so the command line does not pay for it.
    pub fn digest(&self) -> &Digest {
        self.digest
            .get_or_init(|| Digest::of(&self.points, &self.errors, self.tolerance))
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
    /// The standard deviation of a sample, with one less than the count under the line.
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

pub(super) fn run(work: Work, settings: &FlattenSettings) -> Result<Flattening, String> {
    let found =
        flattening(work.curve, settings, &work.control).map_err(|error| error.to_string())?;
    let (over, all, worst) = (found.over(), found.errors.len(), found.statistics.max);
    if over > 0 {
        // Rounded up, so that a near miss does not read as 1.
        let (verb, worst) = (
            if over == 1 { "is" } else { "are" },
            (worst * 1e3).ceil() / 1e3,
        );
        work.warnings.push(format!(
            "{over} of {all} segments {verb} over the tolerance, the worst at {worst} times it: \
             the methods minimal and fast never are"
        ));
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
    let Polyline { t, points, errors } = if let Some(count) = settings.segments {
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
    let (points, statistics) = (
        points.into_iter().map(Point::resized).collect(),
        Statistics::of(&errors, tolerance),
    );
    Ok(Flattening {
        t,
        points,
        errors,
        tolerance,
        statistics,
        samples,
        details: Vec::new(),
        digest: OnceLock::new(),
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
        control: control.clone(),
    }
}

/// The tolerance at which methods are set side by side. Only one of them can work to a count, so that gives
/// the error it reaches.
pub(crate) fn common_tolerance(
    curve: &AnyCurve,
    settings: &FlattenSettings,
    control: &Control,
) -> Result<f64, String> {
    /// The methods keep a little of a tolerance in hand, and would need one more segment for the bare error.
    const SLACK: f64 = 1.0 + 1e-4;
    if settings.segments.is_none() {
        return Ok(settings.tolerance);
    }
    let reached = SLACK
        * flattening(curve, settings, &control.part())
            .map_err(|error| error.to_string())?
            .tolerance;
    Ok(
        match with_shape!(curve, shape => flatten::check_tolerance(shape, reached)) {
            Err(FlattenError::Tolerance { least }) => least,
            _ => reached,
        },
    )
}
