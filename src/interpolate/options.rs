//! How to interpolate.

use crate::Control;

/// Options for interpolating. Start from the default and set fields. Points are named by their index.
///
/// ```
/// use chordline::interpolate::InterpolateOptions;
///
/// let mut options = InterpolateOptions::default();
/// options.fair = 0.01;
/// options.tangents.push((0, std::f64::consts::FRAC_PI_2));
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InterpolateOptions {
    /// Whether the curve returns from the last point to the first.
    pub closed: bool,
    /// How far each point may move, to remove extrema that are only noise. Corners stay where they are.
    pub fair: f64,
    /// Points that are corners. A turn of 75° or more is one unasked, unless it is part of a coarsely sampled bend.
    pub corners: Vec<usize>,
    /// Points that are not corners, however sharply the series turns there, short of turning right back.
    pub smooth: Vec<usize>,
    /// Points whose tangent is pinned, each with its angle in radians. A pin on a marked corner is not used.
    pub tangents: Vec<(usize, f64)>,
    /// Progress and cancellation.
    pub control: Control,
}
