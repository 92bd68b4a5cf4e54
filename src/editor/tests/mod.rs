//! The whole editor, driven with no display.

mod charts;
mod dialogs;
mod dividing;
mod files;
mod flattening;
pub mod harness;
mod interpolating;
mod measuring;
mod solutions;
mod span_charts;
mod window;
