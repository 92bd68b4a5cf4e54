//! The length of a curve, by Gauss quadrature or by Virchenko's recursive halving.
//!
//! ```
//! use chordline::curve::Formula;
//! use chordline::length::{LengthMethod, LengthOptions, length};
//!
//! let arc = Formula::new(["cos(t)", "sin(t)"], [0.0, 3.0], &[])?;
//! let mut options = LengthOptions::default();
//! assert!((length(&arc, &options)?.value - 3.0).abs() < 1e-11);
//!
//! options.method = LengthMethod::TwoChord;
//! options.tolerance = Some(1e-4);
//! assert!((length(&arc, &options)?.value - 3.0).abs() < 1e-4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod options;
mod pieces;
mod probes;
mod recursion;
#[cfg(test)]
mod tests;

pub use error::LengthError;

pub use options::{LengthMethod, LengthOptions};
#[cfg(feature = "gui")]
pub(crate) use probes::probe_places;
pub(crate) use recursion::Node;
#[cfg(feature = "gui")]
pub(crate) use recursion::Verdict;

use crate::curve::{Curve, FULL_ACCURACY, Shape};

/// The most points that a recursion may evaluate: some seconds' work.
const MAX_EVALUATIONS: usize = 50_000_000;

/// The most levels of probes: 255 probes to an arc.
pub(crate) const MAX_LEVELS: u32 = 8;

/// No method is trusted to a smaller share of the length than this.
const FINEST: f64 = 1e-12;
/// The recursion's tolerance, as a share of the length, if none is given.
const DEFAULT_TOLERANCE: f64 = 1e-6;
/// The shares of α to try again with when quadrature shows a miss, as where a hairpin lies beyond the outermost probe.
const RETRIES: [f64; 3] = [0.25, 0.0625, 0.015625];

/// A curve's length, and the work that it took.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Length {
    /// The length. A sum of chords is never above the true one.
    pub value: f64,
    /// The tolerance that the method worked to, in the curve's units.
    pub tolerance: f64,
    /// How many times the method evaluated the curve.
    pub evaluations: usize,
    /// How many chords were added up, if the method uses chords.
    pub chords: Option<usize>,
}

/// Measures `curve`.
///
/// The recursive methods follow G. Virchenko, "Recursive method of length evaluation of an arbitrary parametric
/// curve". They see the curve only at their probes, so fewer or unshifted probes can miss the tolerance.
///
/// # Errors
/// [`LengthError::Tolerance`], before the work starts, if the tolerance is not positive or is too fine.
pub fn length<const D: usize>(
    curve: &impl Curve<D>,
    options: &LengthOptions,
) -> Result<Length, LengthError> {
    measure(curve.shape(), options, None)
}

/// The length and the recursion's binary tree, with each node before its children and the leaves in the curve's order.
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub(crate) fn with_tree<const D: usize>(
    shape: &Shape<D>,
    options: &LengthOptions,
) -> Result<(Length, Vec<Node>), LengthError> {
    let mut nodes = Vec::new();
    Ok((measure(shape, options, Some(&mut nodes))?, nodes))
}

fn measure<const D: usize>(
    shape: &Shape<D>,
    options: &LengthOptions,
    mut tree: Option<&mut Vec<Node>>,
) -> Result<Length, LengthError> {
    options.check()?;
    let (value, evaluations) = shape.counted_length(FULL_ACCURACY);
    let finest = (FINEST * value).max(8.0 * shape.local_rounding());
    if options.method == LengthMethod::Gauss {
        options
            .tolerance
            .map_or(Ok(()), |tolerance| require(tolerance, finest))?;
        return Ok(Length {
            value,
            tolerance: finest,
            evaluations,
            chords: None,
        });
    }
    let cuts = pieces::cuts(shape);
    let least = finest.max(pieces::affordable_tolerance(shape, &cuts, options));
    let tolerance = options
        .tolerance
        .unwrap_or(least.max(DEFAULT_TOLERANCE * value));
    require(tolerance, least)?;
    let mut found = recursion::run(shape, &cuts, tolerance, options, tree.as_deref_mut())?;
    // Other probes are an experiment, whose misses are the caller's to see.
    for alpha in RETRIES.map(|share| share * options.alpha) {
        if value - found.value <= tolerance || !options.has_default_probes() {
            break;
        }
        let again = recursion::run(
            shape,
            &cuts,
            tolerance,
            &LengthOptions {
                alpha,
                ..options.clone()
            },
            tree.as_deref_mut(),
        )?;
        found = Length {
            evaluations: found.evaluations + again.evaluations,
            ..again
        };
    }
    Ok(found)
}

fn require(tolerance: f64, least: f64) -> Result<(), LengthError> {
    if tolerance >= least && tolerance.is_finite() {
        return Ok(());
    }
    // Rounded up to the two digits that the message shows, so that typing them in works.
    let step = 10f64.powf(least.log10().floor() - 1.0);
    Err(LengthError::Tolerance {
        least: ((least / step).floor() + 1.0) * step,
    })
}
