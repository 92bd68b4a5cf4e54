//! The whole editor, driven with no display.

mod charts;
mod dividing;
mod files;
pub mod harness;
mod solutions;
mod window;
