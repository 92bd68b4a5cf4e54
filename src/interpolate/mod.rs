//! Interpolating plane points with a curve whose curvature has no needless wiggle.
//!
//! ```
//! use chordline::interpolate::{InterpolateOptions, interpolate};
//!
//! let points = [30.0, 60.0, 90.0, 120.0, 180.0, 240.0].map(|x| [x, x * x / 300.0]);
//! let curve = interpolate(points, 0.001, &InterpolateOptions::default())?;
//! assert_eq!((curve.extrema, curve.inflections), (0, 0));
//! assert!(curve.error_bound <= 0.001);
//! # Ok::<(), chordline::interpolate::InterpolateError>(())
//! ```

mod barrier;
mod bounds;
mod chain;
mod conform;
pub(crate) mod contour;
pub(crate) mod densify;
mod error;
mod fair;
mod fit;
mod given;
mod interval;
mod node;
mod options;
mod parts;
mod polygon;
mod primitives;
mod relabel;
mod repair;
mod series;
mod smooth;
pub(crate) mod spiral;
#[cfg(test)]
mod tests;
pub(crate) mod triangle;
mod typo;
mod warning;

pub use contour::{Contour, Form, Piece};
pub use error::InterpolateError;
pub(crate) use node::turns;
pub use node::{Interpolation, Node};
pub use options::InterpolateOptions;
pub(crate) use series::Series;
pub use typo::{Typo, find_typos};
pub use warning::InterpolateWarning;

use crate::{Control, Point};

/// The most points to interpolate.
pub const MAX_POINTS: usize = 1_000_000;

/// The most nodes in a result.
const MAX_NODES: usize = 5_000_000;

/// Gives each point a tangent and a curvature so that the curve stays by its points, turns the way that they do, and
/// within that has the fewest extrema of curvature that can be found. Then it adds nodes between them until the region where such a curve can lie is narrower than `tolerance`.
///
/// No span strays from the chord between its two points by more than 0.3 of that chord, unless four or more points put
/// it on a circle, and then there is a [warning](Interpolation::warnings).
/// A point repeated at once counts once, and the curve is closed if the last point repeats the first.
/// The method is that of Havrylenko and others, and its cost is linear in the number of points.
///
/// # Errors
/// If there are not two distinct points, or if a point, the tolerance or an option is out of range.
pub fn interpolate(
    points: impl IntoIterator<Item: Into<Point<2>>>,
    tolerance: f64,
    options: &InterpolateOptions,
) -> Result<Interpolation, InterpolateError> {
    let points: Vec<Point<2>> = points.into_iter().map(Into::into).collect();
    let series = Series::new(&points, options)?;
    let least = series.least_tolerance();
    if tolerance.is_nan() || tolerance < least {
        // The message rounds its figure, so it names one with room to spare.
        return Err(InterpolateError::Tolerance { least: 1.1 * least });
    }
    let result = through(&series, tolerance, &options.control)?;
    if options.fair > 0.0 {
        // Fairing looks for no lines and arcs, so exact ones can do better left alone.
        let unmoved = Series::new(
            &points,
            &InterpolateOptions {
                fair: 0.0,
                ..options.clone()
            },
        )?;
        if unmoved.least_extrema() < result.extrema {
            let other = through(&unmoved, tolerance, &options.control)?;
            return Ok(if other.extrema < result.extrema {
                other
            } else {
                result
            });
        }
    }
    Ok(result)
}

fn through(
    series: &Series,
    tolerance: f64,
    control: &Control,
) -> Result<Interpolation, InterpolateError> {
    let mut result = Interpolation::empty(series.closed);
    let (mut newton, mut splitter) = (
        barrier::Newton::new(control),
        densify::Splitter::new(series.rounding),
    );
    for section in series.sections() {
        let fitted = fit::fit(&section, series.rounding, &mut newton, &mut result.warnings)?;
        let first = result.nodes.len();
        densify::densify(&fitted, tolerance, &mut splitter, control, &mut result)?;
        result.count_turns(first, section.ring);
    }
    result.warnings.extend(series.near_repeats());
    // A point that almost repeats another is the cause of any tight turn at either.
    result.warnings.sort_by_key(|warning| {
        (
            warning.point(),
            !matches!(warning, InterpolateWarning::NearRepeat { .. }),
        )
    });
    result
        .warnings
        .dedup_by(|later, first| matches!(later, InterpolateWarning::TightTurn { point } if *point == first.point()));
    series.restore(&mut result);
    Ok(result)
}
