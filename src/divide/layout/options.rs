//! What to lay out along a curve.

use crate::Point;
use crate::divide::{DivideError, DivideOptions, MAX_CHORDS};

/// The most pins on one curve.
pub const MAX_PINS: usize = 10_000;

/// The least turn, in degrees, that is a corner unless another is asked for.
pub(crate) const CORNER_ANGLE: f64 = 20.0;

/// How many parts there are.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Amount {
    /// This many in all, shared out so that the stretches' chords differ least.
    Count(usize),
    /// As few in each stretch as keep them no longer than this.
    ///
    /// The count goes down from ⌈length / stock⌉, and the last before the chord is too long is taken. Counts with no
    /// partition, or with one that skips part of the curve, are passed over. A closed curve has at least 3.
    AtMost(f64),
    /// The count of [`AtMost`](Self::AtMost) or the one at which that stopped, whichever chord is nearer to this.
    About(f64),
}

impl Amount {
    /// The length that is asked for, if it is one.
    pub(crate) fn stock(self) -> Option<f64> {
        match self {
            Self::Count(_) => None,
            Self::AtMost(stock) | Self::About(stock) => Some(stock),
        }
    }
}

/// Options for [`lay_out`](super::lay_out). Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LayoutOptions<const D: usize> {
    /// With a stock length, the number of parts in each stretch is a multiple of this.
    pub multiple_of: usize,
    /// Whether every corner gets a point.
    pub keep_corners: bool,
    /// The least turn, in degrees, that is a corner. The default is 20.
    pub corner_angle: f64,
    /// The curve's nearest point to each of these is kept.
    pub pins: Vec<Point<D>>,
    /// The chord between one part and the next. A stretch begins and ends with a part, but a closed curve with no
    /// kept point ends with a gap.
    pub gap: f64,
    /// The parameter at which a closed curve begins. If it has kept points, it begins at the first from there.
    pub start: Option<f64>,
    /// Whether a closed curve with no kept point begins where the deviation is least, among the starts tried.
    pub best_start: bool,
    /// How each stretch is solved, and the handle for progress and cancellation. Gaps have a method of their own.
    pub solver: DivideOptions,
}

impl<const D: usize> Default for LayoutOptions<D> {
    fn default() -> Self {
        Self {
            multiple_of: 1,
            keep_corners: false,
            corner_angle: CORNER_ANGLE,
            pins: Vec::new(),
            gap: 0.0,
            start: None,
            best_start: false,
            solver: DivideOptions::default(),
        }
    }
}

impl<const D: usize> LayoutOptions<D> {
    /// Refuses what is out of range for a curve of this length.
    pub(super) fn check(&self, amount: Amount, length: f64) -> Result<(), DivideError> {
        if !(self.gap >= 0.0 && self.gap.is_finite()) {
            return Err(DivideError::Gap(self.gap));
        }
        if !(0.0..=180.0).contains(&self.corner_angle) {
            return Err(DivideError::CornerAngle(self.corner_angle));
        }
        if self.pins.len() > MAX_PINS {
            return Err(DivideError::TooManyPins { limit: MAX_PINS });
        }
        let parts = match amount {
            Amount::Count(0) => return Err(DivideError::NoChords),
            Amount::Count(count) => count as f64,
            Amount::AtMost(stock) | Amount::About(stock) => {
                if !(stock > 0.0 && stock.is_finite()) {
                    return Err(DivideError::Radius(stock));
                }
                if self.multiple_of == 0 {
                    return Err(DivideError::NoMultiple);
                }
                (length / (stock + self.gap)).max(self.multiple_of as f64)
            }
        };
        if parts * if self.gap > 0.0 { 2.0 } else { 1.0 } > MAX_CHORDS as f64 {
            return Err(DivideError::TooManyChords);
        }
        self.solver.proceed()
    }
}
