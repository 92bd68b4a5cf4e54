//! How to measure.

use super::{LengthError, MAX_LEVELS};
use crate::Control;
use crate::choice::choices;

/// How the length is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LengthMethod {
    /// Adaptive Gauss quadrature, always to 10⁻¹² of the length.
    #[default]
    Gauss,
    /// Halves each arc until the way through any probe is hardly longer than the chord.
    TwoChord,
    /// Halves each arc until every probe is close to the chord.
    Perpendicular,
}

choices!(LengthMethod {
    Gauss => "gauss", "Adaptive quadrature: the fastest, and good to 12 digits";
    TwoChord => "two-chord", "Halve each arc until the way through any probe is hardly longer than the chord";
    Perpendicular => "perpendicular", "Halve each arc until every probe is close to the chord";
});

/// Options for measuring. Start from the default and set fields.
///
/// ```
/// use chordline::length::{LengthMethod, LengthOptions};
///
/// let mut options = LengthOptions::default();
/// options.method = LengthMethod::Perpendicular;
/// options.tolerance = Some(1e-4);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LengthOptions {
    /// The method.
    pub method: LengthMethod,
    /// The greatest error, in the curve's units. By default the recursion works to 10⁻⁶ of the length.
    pub tolerance: Option<f64>,
    /// s, from 1 to 8: an arc has 2ˢ − 1 probes. The default is 3.
    pub levels: u32,
    /// q, from 0 to 0.5: how far the middle probe is shifted, as a share of the step between probes.
    /// The default is 0.382, near the golden section, which no small number of periods fits.
    pub shift: f64,
    /// α, from 0.001 to 1000: the part of an arc's share of the tolerance that a probe may show. The default is 0.25,
    /// since a probe shows only about 0.3 of the error of an arc with an inflection in its middle.
    pub alpha: f64,
    /// Progress and cancellation.
    pub control: Control,
}

impl Default for LengthOptions {
    fn default() -> Self {
        let (method, control) = Default::default();
        Self {
            method,
            tolerance: None,
            levels: 3,
            shift: 0.382,
            alpha: 0.25,
            control,
        }
    }
}

impl LengthOptions {
    pub(super) fn has_default_probes(&self) -> bool {
        let default = Self::default();
        (self.levels, self.shift, self.alpha) == (default.levels, default.shift, default.alpha)
    }

    pub(super) fn check(&self) -> Result<(), LengthError> {
        if !(1..=MAX_LEVELS).contains(&self.levels) {
            Err(LengthError::Levels(self.levels))
        } else if !(0.0..=0.5).contains(&self.shift) {
            Err(LengthError::Shift(self.shift))
        } else if !(1e-3..=1e3).contains(&self.alpha) {
            Err(LengthError::Alpha(self.alpha))
        } else {
            Ok(())
        }
    }
}
