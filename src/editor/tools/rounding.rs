//! How many digits of a result mean something to the person who reads it.

use crate::editor::model::state::State;
use crate::editor::widgets::form::quantity;
use crate::editor::widgets::number::significant;

/// A length below this share of its curve's size is what rounding leaves of zero.
const NOISE: f64 = 1e-12;
/// With more decimals than this, or more digits before the point, a column is easier to read with exponents.
const MOST_PLACES: i32 = 12;

/// The digits of a length that is built to: four, and a decimal even if it is in the thousands.
pub fn digits(length: f64) -> usize {
    if length.abs() < 1000.0 { 4 } else { 5 }
}

pub fn length(value: f64, unit: &str) -> String {
    quantity(value, digits(value), unit)
}

/// The next number of four digits from `bound` upwards, which is still a bound.
pub fn up(bound: f64) -> f64 {
    let step = 10f64.powf(bound.log10().floor() - 3.0);
    if step.is_normal() {
        (bound / step).ceil() * step
    } else {
        bound
    }
}

/// A distance from the current curve, to three digits.
pub fn gap(value: f64, state: &State) -> String {
    quantity(denoised(value, state), 3, state.unit())
}

/// `value`, or zero if it is nothing but rounding beside the current curve.
pub fn denoised(value: f64, state: &State) -> f64 {
    if value.abs() < NOISE * state.curve_size() {
        0.0
    } else {
        value
    }
}

/// A fixed number of decimals, so that the points of a column line up.
#[derive(Clone, Copy)]
pub struct Decimals(i32);

impl Decimals {
    pub const ANGLE: Self = Self(2);

    /// Enough for five digits of `size`, and for the first digit of `finest`.
    pub fn of(size: f64, finest: f64) -> Self {
        let place = |value: f64| value.is_normal().then(|| -value.log10().floor() as i32);
        let coarse = place(size).map_or(3, |place| place + 4);
        Self(coarse.max(place(finest).unwrap_or(coarse)))
    }

    pub fn write(self, value: f64) -> String {
        if self.0.abs() > MOST_PLACES || value.abs() >= 10f64.powi(MOST_PLACES) {
            let is_zero = value.abs() < 0.5 * 10f64.powi(-self.0);
            return significant(if is_zero { 0.0 } else { value }, 6);
        }
        let text = format!("{value:.*}", self.0.max(0) as usize);
        match text.strip_prefix('-') {
            Some(zero) if zero.bytes().all(|digit| matches!(digit, b'0' | b'.')) => zero.to_owned(),
            _ => text,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_has_the_decimals_that_its_curve_and_its_steps_need() {
        for (size, finest, value, text) in [
            (20.0, 0.07, 13.251_999_999_999_999, "13.252"),
            (20.0, 0.07, -1.8e-15, "0.000"),
            (6000.0, 6.0, 597.84, "597.8"),
            (20.0, 3e-7, 1.0, "1.0000000"),
            (2e-20, 0.0, 1.5e-20, "1.5e-20"),
            (2e-20, 0.0, 1e-36, "0"),
        ] {
            assert_eq!(Decimals::of(size, finest).write(value), text);
        }
    }
}
