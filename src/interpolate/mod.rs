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
mod chain;
mod conform;
pub(crate) mod contour;
pub(crate) mod densify;
mod error;
mod fair;
mod fit;
mod node;
mod options;
mod parts;
mod series;
pub(crate) mod spiral;
#[cfg(test)]
mod tests;
pub(crate) mod triangle;

pub use error::InterpolateError;
pub(crate) use node::turns;
pub use node::{Interpolation, Node};
pub use options::InterpolateOptions;
pub(crate) use series::Series;

use crate::Point;

/// The most points to interpolate.
pub const MAX_POINTS: usize = 1_000_000;

/// The most nodes in a result.
const MAX_NODES: usize = 5_000_000;

/// Gives each point a tangent and a curvature so that curvature has the fewest extrema and inflections that can be
/// found, then adds nodes between them until the region where such a curve can lie is narrower than `tolerance`.
///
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
    let mut result = Interpolation::empty(series.closed);
    for section in series.sections() {
        let chain = fit::fit(&series, &section, options)?;
        let first = result.nodes.len();
        densify::densify(&chain, tolerance, &options.control, &mut result)?;
        result.count_turns(first, chain.ring);
    }
    series.restore(&mut result);
    Ok(result)
}
