//! The whole editor, driven with no display.

mod charts;
mod dividing;
mod files;
mod flattening;
pub mod harness;
mod measuring;
mod solutions;
mod window;
