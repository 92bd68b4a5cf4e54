//! How many segments a piece needs for each unit of its parameter.
//!
//! It only proposes nodes, which are then checked in double precision, so single precision will do. Lengths are in
//! tolerances, which keeps them under 10¹⁵ and their squares in range.

use crate::Point;

/// A segment of width h at u has about the error (h·regulator(u))². That is the sagitta κ·l²/8 of an arc of length l,
/// so the regulator is √(|p′ × p″| / 8|p′|).
pub(in crate::flatten) trait Regulator: Fn(f32) -> f32 {}

impl<F: Fn(f32) -> f32> Regulator for F {}

/// A vector in single precision.
#[derive(Clone, Copy)]
pub(super) struct Single(f32, f32);

impl Single {
    #[inline(always)]
    pub fn of(vector: Point<2>) -> Self {
        Self(vector[0] as f32, vector[1] as f32)
    }

    #[inline(always)]
    pub fn plus(self, other: Self, times: f32) -> Self {
        Self(self.0 + other.0 * times, self.1 + other.1 * times)
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> f32 {
        self.0 * other.1 - self.1 * other.0
    }

    /// One over the length, and finite.
    #[inline(always)]
    pub fn slowness(self) -> f32 {
        1.0 / (self.0 * self.0 + self.1 * self.1 + f32::MIN_POSITIVE).sqrt()
    }
}

/// The cube root to about 3%. A float's bits are nearly its logarithm, so a third of them is nearly the root's.
///
/// This is Kahan's first guess, as in fdlibm's `cbrtf`. The third is taken in floating point, which has a vector
/// instruction. Of the upper bits only, it is under 2²³, and adding that leaves it as a whole number in the low bits.
#[inline(always)]
pub(super) fn rough_cube_root(value: f32) -> f32 {
    /// Two thirds of the exponent's bias, lowered to centre the error: (127 − 127/3 − 0.03306)·2²³.
    const BIAS: u32 = 709_958_130;
    let third = ((value.to_bits() >> 9) as i32 as f32 * (1.0 / 3.0) + 8_388_608.0).to_bits();
    f32::from_bits((third << 9).wrapping_add(BIAS))
}
