//! Numbers as the editor shows and reads them.

use super::arithmetic::{Kind, evaluate};
pub(crate) use crate::number::{counted, counted_as, exact, grouped, short, significant};

/// `value` rounded to a multiple of ten to the power `exponent`, as the double nearest to that decimal.
pub(crate) fn round_to_power(value: f64, exponent: i32) -> f64 {
    let steps = (value / 10f64.powi(exponent)).round();
    format!("{steps}e{exponent}")
        .parse()
        .ok()
        .filter(|rounded: &f64| rounded.is_finite())
        .unwrap_or(value)
        + 0.0
}

/// The least of 1, 2 or 5 times a power of ten that is at least `size`.
pub(crate) fn round_step(size: f64) -> f64 {
    let power = 10f64.powi(size.log10().floor() as i32);
    [1.0, 2.0, 5.0]
        .into_iter()
        .find(|digit| digit * power >= size)
        .unwrap_or(10.0)
        * power
}

/// `value` without the digits that are only rounding, in a number worked out from others of the size `scale`.
///
/// A double has 15 to 16 digits, and a few turns and scalings spoil the last two.
pub(crate) fn without_noise(value: f64, scale: f64) -> f64 {
    let size = value.abs().max(scale);
    if size.is_normal() {
        round_to_power(value, size.log10().floor() as i32 - 12)
    } else {
        value
    }
}

/// The finite number in `text`, which may be a sum and have a decimal comma.
pub(crate) fn parse(text: &str) -> Option<f64> {
    evaluate(text, Kind::Number).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_numbers_have_six_digits_and_no_padding() {
        for (value, text) in [
            (3.172_961_23, "3.17296"),
            (-0.0, "0"),
            (100.0, "100"),
            (0.999_999_99, "1"),
            (5_412_345.678, "5412346"),
            (-1.234_567_8e-9, "-1.23457e-9"),
            (2e15, "2e15"),
        ] {
            assert_eq!(short(value), text);
        }
    }

    #[test]
    fn exact_numbers_read_back_unchanged() {
        for value in [0.1 + 0.2, -1e-300, 5_412_345.678_901_234, f64::MAX] {
            assert_eq!(parse(&exact(value)), Some(value));
        }
    }

    #[test]
    fn only_finite_numbers_are_read() {
        assert_eq!(parse(" −1,5 "), Some(-1.5));
        for text in ["", "NaN", "inf", "1e999", "1,2,3"] {
            assert_eq!(parse(text), None);
        }
    }

    #[test]
    fn noise_goes_and_small_numbers_stay() {
        assert_eq!(without_noise(13.251_999_999_999_999, 0.0), 13.252);
        assert_eq!(without_noise(1.8e-15, 20.0), 0.0);
        assert_eq!(without_noise(1.8e-15, 2e-14), 1.8e-15);
    }

    #[test]
    fn rounding_gives_clean_decimals() {
        assert_eq!(round_to_power(0.1 + 0.2, -2), 0.3);
        assert_eq!(round_to_power(1234.0, 2), 1200.0);
    }
}
