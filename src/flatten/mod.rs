//! Flattening a curve into the fewest segments that stay within a tolerance.
//!
//! ```
//! use chordline::curve::Bezier;
//! use chordline::flatten::{FlattenOptions, flatten};
//!
//! let arch = Bezier::new([[0.0, 0.0], [10.0, 30.0], [40.0, 0.0]])?;
//! let polyline = flatten(&arch, 0.01, &FlattenOptions::default())?;
//! assert!(polyline.max_error() <= 0.01);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arcs;
mod batch;
mod bracket;
mod budget;
mod corners;
mod error;
mod fast;
#[cfg(test)]
mod fewest_tests;
mod flattener;
mod minimal;
mod options;
mod pass;
mod piece;
mod polyline;
pub(crate) mod regulator;
mod run;
mod sampling;
mod search;
mod section;
mod shortcut;
mod survey;
#[cfg(test)]
mod tests;

pub use arcs::{ArcSpline, flatten_to_arcs};
pub use budget::flatten_to_count;
pub use error::FlattenError;
pub use flattener::Flattener;
pub(crate) use flattener::{check_tolerance, measured};
pub use options::{FlattenMethod, FlattenOptions};
pub use polyline::Polyline;
pub use sampling::{MAX_SAMPLES, Sampling};

use crate::curve::Curve;

/// The most segments in one polyline.
pub const MAX_SEGMENTS: usize = 5_000_000;

/// Replaces `curve` by a polyline with its nodes on the curve, and measures each segment's true error.
///
/// With the default method no arc is further than `tolerance` from its segment. For many curves,
/// a [`Flattener`] saves the allocations.
///
/// # Errors
/// [`FlattenError::Tolerance`] if the tolerance is not positive, or is too fine for the coordinates or for
/// [`MAX_SEGMENTS`], and [`FlattenError::CornerAngle`] if that option is not from 0 to 180.
pub fn flatten<const D: usize>(
    curve: &impl Curve<D>,
    tolerance: f64,
    options: &FlattenOptions,
) -> Result<Polyline<D>, FlattenError> {
    let mut flattener = Flattener::new(options);
    flattener.flatten(curve, tolerance)?;
    Ok(flattener.into_polyline())
}
