//! What only charts need: the objective function, studies, the regulator and the spans of a series.

mod common_tolerance;
pub(crate) mod divide_study;
#[cfg(test)]
mod divide_tests;
pub(crate) mod flatten_study;
#[cfg(test)]
mod flatten_tests;
pub(crate) mod length_charts;
pub(crate) mod objective;
pub(crate) mod regulator;
pub(crate) mod span_analysis;
