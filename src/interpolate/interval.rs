//! A range that an unknown must stay in.

/// A range of angles, or of offsets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Bounds {
    pub low: f64,
    pub high: f64,
}

impl Bounds {
    pub const NONE: Self = Self {
        low: f64::NEG_INFINITY,
        high: f64::INFINITY,
    };

    /// From one angle to another, in either order, and `margin` more on both sides.
    pub fn spanning(a: f64, b: f64, margin: f64) -> Self {
        Self {
            low: a.min(b) - margin,
            high: a.max(b) + margin,
        }
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn clamp(self, angle: f64) -> f64 {
        angle.max(self.low).min(self.high)
    }

    /// The part that lies in `outer`, or else the nearest angle of `outer`.
    pub fn within(self, outer: Self) -> Self {
        Self {
            low: outer.clamp(self.low),
            high: outer.clamp(self.high),
        }
    }
}
