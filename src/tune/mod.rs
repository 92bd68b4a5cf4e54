//! Moving a curve least, so that whole parts of a given length fit it, or so that it has a given length.

mod chain;
mod check;
mod descent;
mod error;
mod fit;
mod goal;
mod least_norm;
mod library;
mod model;
pub(crate) mod models;
mod problem;
mod solve;
#[cfg(test)]
mod tests;

pub use error::TuneError;
pub(crate) use fit::Fit;
pub use fit::TuneWarning;
pub use goal::Goal;
pub use library::{TuneOptions, Tuned, tune_bezier, tune_nurbs, tune_path};
pub(crate) use model::{Condition, Model};
pub(crate) use solve::solve;

/// The most coordinates or parameters that may move.
const MAX_UNKNOWNS: usize = 20_000;

/// The most stretches and conditions together. A step takes time in proportion to their square, or their cube.
const MAX_EQUATIONS: usize = 1000;

/// The most parts.
const MAX_PARTS: usize = 100_000;
