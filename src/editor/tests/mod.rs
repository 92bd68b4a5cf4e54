//! The whole editor, driven with no display.

mod access;
mod building;
mod charts;
mod curves;
mod dialogs;
mod dividing;
mod docking;
mod drawing;
mod fairing;
mod files;
mod flattening;
pub mod harness;
mod importing;
mod interpolating;
mod keeping;
mod layout;
mod measuring;
mod monkey;
mod own_settings;
mod panics;
mod selecting;
mod sizes;
mod solutions;
mod span_charts;
mod suspects;
mod transforming;
mod window;
