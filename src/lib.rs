//! Jobs on curves in the plane and in space, each checked before its result is returned.
//!
//! - [`curve`] makes the curves: Béziers, NURBS, paths with exact arcs, and formulas.
//! - [`divide`] cuts one into equal chords.
//! - [`flatten`] replaces one by the fewest segments within a tolerance.
//! - [`length`] measures one.
//! - [`interpolate`] makes one through given points, with no needless wiggle in its curvature.
//! - [`offset`] makes the parallel curve at a distance from one.
//! - [`tune`] moves one least, so that whole parts of a given length fit it.
//! - [`files`] reads curves from SVG, DXF, tables and documents, and writes results.
//!
//! ```
//! use chordline::curve::Formula;
//! use chordline::divide::{DivideOptions, equal_chords};
//!
//! let circle = Formula::new(["10*cos(t)", "10*sin(t)"], [0.0, std::f64::consts::TAU], &[])?;
//! let hexagon = equal_chords(&circle, 6, &DivideOptions::default())?;
//! assert!((hexagon.chord - 10.0).abs() < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The default feature `gui` is the editor. Turn it off to use the library without GUI dependencies.
//! The feature `kurbo` adds conversions to and from the points, segments and paths of that crate.

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct ManualExamples;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExample;

mod analysis;
mod choice;
mod cli;
mod control;
pub mod curve;
pub mod divide;
mod document;
#[cfg(feature = "gui")]
mod editor;
pub mod files;
pub mod flatten;
mod formats;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
pub mod interpolate;
mod job;
#[cfg(any(test, feature = "kurbo"))]
mod kurbo_conversions;
pub mod length;
mod message;
mod number;
mod numeric;
pub mod offset;
mod point;
pub mod tune;

#[cfg(feature = "gui")]
#[doc(hidden)]
pub use crate::editor::shell::headless::Headless;
pub use control::Control;
/// The version of nalgebra whose points, vectors and affine maps this crate takes.
pub use nalgebra;
pub use point::Point;

/// The `chordline` program. It is not part of the library's interface.
#[doc(hidden)]
pub fn main() -> std::process::ExitCode {
    #[cfg(feature = "gui")]
    let open_editor = editor::run;
    #[cfg(not(feature = "gui"))]
    let open_editor =
        |_| Err("this build has no editor: run `chordline --help` for the commands".to_owned());
    cli::run(open_editor)
}
