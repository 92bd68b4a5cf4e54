//! Moving a curve least, so that whole parts of a given length fit it, or so that it has a given length.

mod error;
mod fit;
mod goal;
mod model;
pub(crate) mod models;
mod solve;

pub use error::TuneError;
pub(crate) use fit::Fit;
pub use fit::TuneWarning;
pub use goal::Goal;
pub(crate) use model::{Condition, Model};
pub(crate) use solve::solve;
