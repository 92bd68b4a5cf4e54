//! Reading curves from files, and writing results to them, as the command line and the editor do.
//!
//! ```
//! use chordline::divide::equal_chords;
//! use chordline::files::{Drawing, Format, Results};
//!
//! let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" width="40mm" height="40mm" viewBox="0 0 40 40">
//!     <circle id="rim" cx="20" cy="20" r="10"/></svg>"#;
//! let drawing = Drawing::parse(svg, &Default::default())?;
//! let mut results = Results::for_drawing(&drawing);
//! for curve in &drawing.curves {
//!     let hexagon = equal_chords(curve.plane()?, 6, &Default::default())?;
//!     assert!((hexagon.chord - 10.0).abs() < 1e-9);
//!     results.add_partition(&curve.name, &hexagon);
//! }
//! let mut dxf = Vec::new();
//! results.write(Format::Dxf, &Default::default(), &mut dxf)?;
//! assert!(String::from_utf8(dxf)?.contains("LWPOLYLINE"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod drawing;
mod error;
mod results;
#[cfg(test)]
mod tests;

pub use crate::formats::read::BlankRows;
pub use crate::formats::write::{Format, Paper};
pub use drawing::{Drawing, NamedCurve, ReadOptions};
pub use error::FileError;
pub use results::{PartOptions, Results, WriteOptions};
