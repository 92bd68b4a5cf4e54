//! Replacing a plane curve by tangent lines and circular arcs. `docs/arcs.md` describes the method.

mod anchors;
mod biarc;
mod chain;
mod course;
mod fitter;
mod gauge;
mod geometry;
mod legs;
mod search;
mod sections;
mod spline;
mod stations;
mod straighten;
#[cfg(test)]
mod tests;
mod wedge;

pub use spline::ArcSpline;

use super::{FlattenError, FlattenOptions, check_tolerance};
use crate::curve::Curve;
use chain::Chain;
use fitter::Fitter;

/// The corner angle, in degrees, where the options give none.
const CORNER_ANGLE: f64 = 20.0;

/// A joint that turns by this many degrees is a cusp, whatever the corner angle. An arc that rounded it within the
/// tolerance would have under a hundredth of that as its radius, and at 180° none at all.
const CUSP_ANGLE: f64 = 179.0;

/// This many roundings of the coordinates are kept in hand, for measuring and for the move to the caller's origin.
const ROUNDINGS: f64 = 16.0;

/// Replaces `curve` by lines and circular arcs that meet without a kink, except at its corners and cusps.
///
/// Each is within `tolerance` of the other. The ends and the corners lie on the curve. Of the options, only
/// `corner_angle` and `control` count, and a `corner_angle` of `None` means 20 degrees.
///
/// ```
/// use chordline::curve::Bezier;
/// use chordline::flatten::{FlattenOptions, flatten, flatten_to_arcs};
///
/// let arch = Bezier::new([[0.0, 0.0], [10.0, 30.0], [40.0, 0.0]])?;
/// let options = FlattenOptions::default();
/// let arcs = flatten_to_arcs(&arch, 0.01, &options)?;
/// assert!(arcs.max_error() <= 0.01);
/// assert!(arcs.points.len() < flatten(&arch, 0.01, &options)?.points.len() / 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`FlattenError::Tolerance`] if the tolerance is not positive, or is too fine for the coordinates or for
/// [`MAX_SEGMENTS`](super::MAX_SEGMENTS), and [`FlattenError::Cancelled`].
pub fn flatten_to_arcs(
    curve: &impl Curve<2>,
    tolerance: f64,
    options: &FlattenOptions,
) -> Result<ArcSpline, FlattenError> {
    let shape = curve.shape();
    check_tolerance(shape, tolerance)?;
    // No error is larger than the curve, and squares of larger numbers could overflow.
    let tolerance = tolerance.min(shape.size()) - ROUNDINGS * shape.coordinate_epsilon();
    super::corners::check_angle(options.corner_angle)?;
    let angle = options.corner_angle.unwrap_or(CORNER_ANGLE).min(CUSP_ANGLE);
    let mut fitter = Fitter::new(Chain::new(shape, tolerance, &options.control));
    let seam = sections::has_smooth_seam(fitter.chain.course, angle).then(|| fitter.seam_tangent());
    for range in sections::find(shape, angle, tolerance)? {
        let tangents = [0, 1].map(|end| seam.filter(|_| range[end] == shape.domain()[end]));
        let first = fitter.chain.len();
        fitter.section(range, tangents)?;
        straighten::section(
            &mut fitter.chain,
            first,
            tangents.map(|tangent| tangent.is_some()),
        );
    }
    let mut spline = fitter.chain.spline;
    for point in &mut spline.points {
        *point = shape.to_world(*point);
    }
    Ok(spline)
}
