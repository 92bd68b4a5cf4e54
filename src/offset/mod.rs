//! Parallel curves, for a stitch line, a kerf or a wall's face. `docs/offset.md` describes the method.
//!
//! ```
//! use chordline::curve::{Curve, Path};
//! use chordline::offset::{OffsetOptions, offset};
//!
//! let triangle = Path::builder([0.0, 0.0]).line_to([40.0, 0.0]).line_to([0.0, 30.0]).close().build()?;
//! let outside = offset(&triangle, 2.0, &OffsetOptions::default())?;
//! assert!((outside[0].length() - (120.0 + 4.0 * std::f64::consts::PI)).abs() < 1e-6);
//! assert!(offset(&triangle, -11.0, &OffsetOptions::default()).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod contour;
mod error;
mod fit;
mod loops;
#[cfg(test)]
mod tests;
mod trim;

pub use error::OffsetError;

use crate::Control;
use crate::curve::{Curve, Path, Shape};
use crate::flatten::ArcSpline;
use fit::Frame;
use trim::Source;

/// The most lines and arcs that may stand for a curve whose offset is wanted.
pub const MAX_PIECES: usize = 50_000;

/// The greatest distance, in sizes of the curve.
const MAX_REACH: f64 = 1000.0;

/// Options for an offset. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct OffsetOptions {
    /// Cancellation.
    pub control: Control,
}

/// The curves that lie at `distance` from `curve`: outside a closed one or to the left of an open one, if it is positive.
///
/// Outer corners become arcs, and what comes nearer than the distance is trimmed, which may leave several curves.
/// They are lines and circular arcs, whose distance is right to 10⁻⁵ of the diagonal of the curve's box. They run
/// the way the curve does. Loops come longest first, and each starts as near as it can to where the curve starts.
///
/// # Errors
/// [`OffsetError::NothingLeft`] if all is trimmed away, and the others for a distance or a curve past the limits.
pub fn offset(
    curve: &impl Curve<2>,
    distance: f64,
    options: &OffsetOptions,
) -> Result<Vec<Path<2>>, OffsetError> {
    let splines = offset_arcs(curve.shape(), distance, &options.control)?;
    splines.iter().map(|arcs| Ok(arcs.to_curve()?)).collect()
}

/// The same curves as their joints and sweeps alone. A loop's last joint is its first.
pub(crate) fn offset_arcs(
    shape: &Shape<2>,
    distance: f64,
    control: &Control,
) -> Result<Vec<ArcSpline>, OffsetError> {
    let frame = Frame::of(shape);
    let most = MAX_REACH * frame.size;
    if distance.is_nan() || distance.abs() > most {
        return Err(OffsetError::Distance { most });
    }
    let (contour, reach) = (frame.fit(shape, control)?, distance * frame.scale);
    // The curve itself is within the accuracy of so small an offset.
    if reach.abs() <= contour::SLACK {
        return Ok(vec![frame.spline(&contour)]);
    }
    let source = Source::new(contour, frame, control);
    let found = source.offset(reach)?;
    if found.is_empty() {
        let most = source.furthest(reach)?;
        return Err(OffsetError::NothingLeft {
            distance: distance.abs(),
            most: most.map(|most| error::rounded_down(most / frame.scale)),
        });
    }
    Ok(found.iter().map(|found| frame.spline(found)).collect())
}
