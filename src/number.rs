//! Numbers as people read them.

/// Outside this range of sizes a plain decimal is longer, and harder to read, than one with an exponent.
const PLAIN: std::ops::Range<f64> = 1e-5..1e12;

/// `value` to six significant digits, with no trailing zeros. Digits before the point are all kept.
pub(crate) fn short(value: f64) -> String {
    significant(value, 6)
}

/// `value` to `digits` significant digits, with no trailing zeros. Digits before the point are all kept.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    if value.abs() >= 10f64.powi(digits as i32) && PLAIN.contains(&value.abs()) {
        return format!("{value:.0}");
    }
    let decimals = digits.saturating_sub(1);
    exact(format!("{value:.decimals$e}").parse().unwrap_or(value))
}

/// The shortest text that reads back as exactly `value`.
pub(crate) fn exact(value: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else if PLAIN.contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// A count with its thousands set off, as in `1,000,000`.
pub(crate) fn grouped(count: usize) -> String {
    if count < 1000 {
        count.to_string()
    } else {
        format!("{},{:03}", grouped(count / 1000), count % 1000)
    }
}

/// A count and a noun whose plural takes an s, as in `1,200 points`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    counted_as(count, [noun, &format!("{noun}s")])
}

/// A count and the singular or the plural of a noun.
pub(crate) fn counted_as(count: usize, [one, many]: [&str; 2]) -> String {
    format!("{} {}", grouped(count), if count == 1 { one } else { many })
}

/// A point's coordinates for a message, such as `(3, 4.5)`. One that is only the rounding of another reads as 0.
pub(crate) fn place(coordinates: &[f64]) -> String {
    let largest = coordinates
        .iter()
        .fold(0.0, |most, value| value.abs().max(most));
    let shown = |value: &f64| {
        short(if value.abs() > 1e-12 * largest {
            *value
        } else {
            0.0
        })
    };
    format!(
        "({})",
        coordinates.iter().map(shown).collect::<Vec<_>>().join(", ")
    )
}
