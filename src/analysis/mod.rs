//! What only charts need: the objective function, studies, the regulator and the spans of a series.

#[cfg(feature = "gui")]
mod common_tolerance;
pub(crate) mod divide_study;
#[cfg(test)]
#[cfg(feature = "gui")]
mod divide_tests;
#[cfg(feature = "gui")]
pub(crate) mod flatten_study;
#[cfg(test)]
#[cfg(feature = "gui")]
mod flatten_tests;
#[cfg(feature = "gui")]
pub(crate) mod length_charts;
#[cfg(feature = "gui")]
pub(crate) mod objective;
#[cfg(feature = "gui")]
pub(crate) mod regulator;
#[cfg(feature = "gui")]
pub(crate) mod span_analysis;
