//! Flattening one curve, into lines or into lines and arcs, with the statistics of the pieces' errors.

use std::sync::OnceLock;

use super::circular_arc::CircularArc;
use super::details::Detail;
use super::flatten_arcs::{self, Arcs, PieceCounts};
use super::polyline_index::PolylineIndex;
use super::problem::{JobError, JobWarning};
use super::work::Work;
use crate::curve::{AnyCurve, Shape, with_shape};
use crate::document::{FlattenSettings, Samples};
use crate::flatten::regulator::Regulator;
use crate::flatten::{
    self, ArcSpline, FlattenError, FlattenMethod, FlattenOptions, Polyline, Sampling,
};
use crate::interpolate::contour::Piece;
use crate::{Control, Point};

/// The corner angle of arcs, in degrees, where none is given.
pub(crate) const ARC_CORNER_ANGLE: f64 = 20.0;

/// A line or an arc is exact if its error is under this many roundings of the coordinates, and this share of the
/// tolerance. Measuring an exact arc gives a few roundings.
const EXACT_ROUNDINGS: f64 = 64.0;
const EXACT_SHARE: f64 = 1e-3;

#[derive(Clone, Debug)]
pub(crate) struct Flattening {
    pub t: Vec<f64>,
    /// The nodes, or the joints of lines and arcs, which may lie beside the curve.
    pub points: Vec<Point<3>>,
    /// What joins the points, unless it is a polyline.
    pub arcs: Option<Arcs>,
    /// Whether it is a polyline in place of a plane curve that has circular arcs of its own.
    pub replaces_arcs: bool,
    /// Each piece's greatest distance from its part of the curve.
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
            arcs: None,
            replaces_arcs: false,
            statistics: Statistics::of(&errors, tolerance),
            errors,
            tolerance,
            samples: None,
            details: Vec::new(),
            index: OnceLock::new(),
        }
    }

    /// Of lines and arcs that lie level at the height `z`.
    pub fn of_arcs(spline: &ArcSpline, z: f64, tolerance: f64) -> Self {
        let lifted = |&Point([x, y]): &Point<2>| Point([x, y, z]);
        let magnitudes = spline.points.iter().map(|point| point.magnitude());
        let rounding = f64::EPSILON * magnitudes.fold(0.0, f64::max);
        let noise = (EXACT_ROUNDINGS * rounding).min(EXACT_SHARE * tolerance);
        let real = |error: f64| if error > noise { error } else { 0.0 };
        let joints = Polyline {
            t: spline.t.clone(),
            points: spline.points.iter().map(lifted).collect(),
            errors: spline.errors.iter().copied().map(real).collect(),
        };
        Self {
            arcs: Some(Arcs::new(
                &spline.points,
                &spline.sweeps,
                real(spline.max_error()),
            )),
            ..Self::of_polyline(joints, tolerance)
        }
    }

    /// The piece from point `index` to the next, as seen from above.
    pub fn piece(&self, index: usize) -> CircularArc {
        CircularArc {
            from: self.points[index].resized(),
            to: self.points[index + 1].resized(),
            sweep: match self.arcs.as_ref().map(|arcs| arcs.pieces()[index]) {
                Some(Piece::Arc { sweep, .. }) => sweep,
                _ => 0.0,
            },
        }
    }

    /// The point at `share` of a piece's length.
    #[cfg(feature = "gui")]
    pub fn point(&self, index: usize, share: f64) -> Point<3> {
        let Point([x, y]) = self.piece(index).point(share);
        let level = self.points[index].lerp(self.points[index + 1], share);
        Point([x, y, level[2]])
    }

    /// The length of a piece, in space.
    pub fn length(&self, index: usize) -> f64 {
        match self.arcs {
            Some(_) => self.piece(index).length(),
            None => self.points[index].distance(self.points[index + 1]),
        }
    }

    pub fn counts(&self) -> PieceCounts {
        let polyline = PieceCounts {
            lines: self.errors.len(),
            arcs: 0,
        };
        self.arcs.as_ref().map_or(polyline, |arcs| arcs.counts)
    }

    /// Made when a view first asks for it, so the command line does not pay for it.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn index(&self) -> &PolylineIndex {
        let lengths = (0..self.errors.len()).map(|index| self.length(index));
        self.index
            .get_or_init(|| PolylineIndex::of(lengths, &self.errors, self.tolerance))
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
    if found.arcs.is_none() {
        found.details = work.details_at(&found.t, &found.points);
        found.replaces_arcs =
            work.curve.dimension() == 2 && flatten_arcs::has_circular_arc(work.curve);
    } else if work.details {
        let pieces: Vec<_> = (0..found.errors.len()).map(|i| found.piece(i)).collect();
        found.details = flatten_arcs::details(&pieces, work.curve.is_closed());
    }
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
) -> Result<Flattening, JobError> {
    let is_wrong = |angle: &f64| !FlattenSettings::CORNER_ANGLES.contains(angle);
    if let Some(angle) = settings.corner_angle.filter(is_wrong) {
        return Err(JobError::CornerAngle { angle });
    }
    let options = options(settings, control);
    if settings.arcs {
        return in_arcs(curve, settings.tolerance, options);
    }
    Ok(with_shape!(curve, shape => on_shape(shape, settings, &options))?)
}

/// A curve in space will do if it lies level.
fn in_arcs(
    curve: &AnyCurve,
    tolerance: f64,
    mut options: FlattenOptions,
) -> Result<Flattening, JobError> {
    options.method = FlattenMethod::default();
    options.corner_angle.get_or_insert(ARC_CORNER_ANGLE);
    let (spline, z) = match curve {
        AnyCurve::Plane(shape) => (flatten::flatten_to_arcs(shape, tolerance, &options)?, 0.0),
        AnyCurve::Space(shape) => {
            let [low, high] = curve.bounds().map(|corner| corner[2]);
            if high - low > shape.coordinate_epsilon() {
                return Err(JobError::ArcsInSpace { low, high });
            }
            let plane = shape.resized::<2>()?;
            (flatten::flatten_to_arcs(&plane, tolerance, &options)?, low)
        }
    };
    Ok(Flattening::of_arcs(&spline, z, tolerance))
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
        corner_angle: settings.corner_angle,
        control: control.clone(),
    }
}
