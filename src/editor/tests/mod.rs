//! The whole editor, driven with no display.

mod dividing;
mod files;
pub mod harness;
mod window;
