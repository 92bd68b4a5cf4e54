//! Numbers as people write them: their decimals, and the slips made in copying them.

/// A number with more decimals than this was computed, not typed.
const MOST_DECIMALS: i32 = 12;

/// Whole numbers are exact up to here, with room for one more digit.
const LARGEST_WHOLE: f64 = 1e14;

/// The unit of a number's last decimal: 1 if it is whole, and 0 if it has no last decimal to speak of.
pub fn step(value: f64) -> f64 {
    let fits = |scale: &f64| {
        (value * scale).abs() < LARGEST_WHOLE && (value * scale).round() / scale == value
    };
    (0..=MOST_DECIMALS)
        .map(|decimals| 10f64.powi(decimals))
        .find(fits)
        .map_or(0.0, f64::recip)
}

/// What to multiply by to make whole numbers of multiples of `step`, taken to the nearest power of ten.
fn scale(step: f64) -> f64 {
    10f64.powi(-step.log10().round().clamp(-300.0, 0.0) as i32)
}

/// `value` to the decimal whose unit is about `step`.
pub fn rounded(value: f64, step: f64) -> f64 {
    let scale = scale(step);
    // Adding zero turns −0 into 0.
    if (value * scale).abs() < LARGEST_WHOLE {
        (value * scale).round() / scale + 0.0
    } else {
        value
    }
}

/// The numbers that one slip would turn into `value`: a wrong digit, two digits swapped, the sign or the decimal point.
pub fn slips(value: f64, step: f64) -> Vec<f64> {
    let scale = scale(step);
    let whole = (value.abs() * scale).round();
    if step == 0.0 || whole >= LARGEST_WHOLE {
        return Vec::new();
    }
    let mut found = vec![-whole, 10.0 * whole, (whole / 10.0).round()];
    let digit = |unit: f64| (whole / unit).floor() % 10.0;
    for unit in std::iter::successors(Some(1.0), |unit| Some(10.0 * unit))
        .take_while(|unit| *unit <= scale.max(10.0 * whole))
    {
        found.extend((0..10).map(|other| whole + (f64::from(other) - digit(unit)) * unit));
        found.push(whole + 9.0 * unit * (digit(unit) - digit(10.0 * unit)));
    }
    found
        .into_iter()
        .map(|other| value.signum() * other / scale + 0.0)
        .collect()
}
