//! Cochran's test of whether several variances are equal.

use std::f64::consts::FRAC_PI_2;

use super::{gauss, roots};

/// The density is integrated this many of its widths to each side of its peak, where nothing is left of it.
const WIDTHS: f64 = 8.0;

/// Gauss rules across that stretch: one for each two widths.
const PANELS: usize = 8;

/// The share of their sum that the greatest of `groups` variances exceeds with the probability `significance`.
/// There are at least two groups, each with `freedom` degrees of freedom, at least one.
///
/// One variance's share has a beta distribution, and this is its quantile at `significance / groups`. That is
/// exact above ½, and is what the published tables give below.
pub(crate) fn critical(groups: usize, freedom: usize, significance: f64) -> f64 {
    // With the share as sin²θ, the density is sinᵖθ cos^qθ, which is smooth even for one degree of freedom.
    let (p, q) = (
        freedom as f64 - 1.0,
        (groups - 1) as f64 * freedom as f64 - 1.0,
    );
    let peak = (p + 0.5).sqrt().atan2((q + 0.5).sqrt());
    let reach = WIDTHS / (p + q + 1.0).sqrt();
    // In logarithms, since either power alone can overflow.
    let density = |angle: f64| {
        (p * (angle.sin() / peak.sin()).ln() + q * (angle.cos() / peak.cos()).ln()).exp()
    };
    let (low, high) = ((peak - reach).max(0.0), (peak + reach).min(FRAC_PI_2));
    let above = |angle: f64| {
        let edge = |i: usize| angle + (high - angle) * i as f64 / PANELS as f64;
        (0..PANELS)
            .map(|i| gauss::once(&density, edge(i), edge(i + 1)))
            .sum::<f64>()
    };
    let whole = above(low);
    let tail = whole * significance / groups as f64;
    let excess = |angle: f64| (above(angle) - tail, -density(angle));
    roots::bracketed(excess, (low, whole - tail), (high, -tail), 1e-10 * tail)
        .sin()
        .powi(2)
}

#[cfg(test)]
mod tests {
    use super::critical;

    #[test]
    fn critical_values_match_the_published_table_at_five_percent() {
        let table = [
            (2, 1, 0.9985),
            (3, 1, 0.9669),
            (5, 4, 0.5441),
            (10, 9, 0.2439),
            (3, 36, 0.4748),
            (2, 144, 0.5813),
        ];
        for (groups, freedom, published) in table {
            let found = critical(groups, freedom, 0.05);
            assert!(
                (found - published).abs() < 3e-4,
                "{groups} groups, {freedom}: {found}"
            );
        }
    }

    #[test]
    fn very_many_degrees_of_freedom_give_the_normal_limit() {
        let limit = 0.5 + 1.959_964 * 0.5 / 1e6f64.sqrt();
        assert!((critical(2, 1_000_000, 0.05) - limit).abs() < 1e-8);
    }
}
