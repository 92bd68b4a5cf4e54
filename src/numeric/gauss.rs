//! Adaptive Gauss–Legendre quadrature.

use std::f64::consts::PI;
use std::sync::LazyLock;

/// Nodes in the rule. It is exact for polynomials of degree up to twice this, less one.
pub(crate) const ORDER: usize = 16;

/// An interval halved this often is as narrow as rounding allows.
const MAX_DEPTH: u32 = 48;

/// The most intervals that one integral may use, so that noise cannot keep it halving.
const MAX_INTERVALS: usize = 4096;

/// Nodes on [0, 1], and their weights.
///
/// On [−1, 1] the nodes are the roots of the Legendre polynomial Pₙ, which Bonnet's recurrence evaluates, and the
/// weights are 2/((1 − x²)Pₙ′²) (Abramowitz and Stegun, 25.4.29). Root i is near −cos(π(i + ¾)/(n + ½)). Newton's
/// method doubles the digits of that guess at each step, so eight steps are more than enough.
pub(crate) static RULE: LazyLock<([f64; ORDER], [f64; ORDER])> = LazyLock::new(|| {
    let n = ORDER as f64;
    let legendre = |x: f64| {
        let (value, previous) = (1..ORDER).fold((x, 1.0), |(value, previous), k| {
            let k = k as f64;
            (
                ((2.0 * k + 1.0) * x * value - k * previous) / (k + 1.0),
                value,
            )
        });
        (value, n * (x * value - previous) / (x * x - 1.0))
    };
    let roots: [f64; ORDER] = std::array::from_fn(|i| {
        (0..8).fold(-(PI * (i as f64 + 0.75) / (n + 0.5)).cos(), |x, _| {
            x - legendre(x).0 / legendre(x).1
        })
    });
    (
        roots.map(|x| 0.5 + 0.5 * x),
        roots.map(|x| 1.0 / ((1.0 - x * x) * legendre(x).1.powi(2))),
    )
});

/// One application of the rule between `a` and `b`.
pub(crate) fn once(function: &impl Fn(f64) -> f64, a: f64, b: f64) -> f64 {
    let (nodes, weights) = &*RULE;
    (b - a)
        * nodes
            .iter()
            .zip(weights)
            .map(|(node, weight)| weight * function(a + (b - a) * node))
            .sum::<f64>()
}

/// Halves [`a`, `b`] until the rule is good to `tolerance` for each unit of width, and gives
/// `visit` each final interval with its integral, from left to right.
///
/// The error is estimated as the difference between the rule on an interval and on its halves. A difference of eight
/// roundings is taken for the noise of the sums. A feature that falls between all the nodes goes unseen.
pub(crate) fn adaptive(
    function: &impl Fn(f64) -> f64,
    [a, b]: [f64; 2],
    tolerance: f64,
    visit: &mut impl FnMut([f64; 2], f64),
) {
    let mut waiting = [(0.0, 0.0, 0.0, 0); MAX_DEPTH as usize + 2];
    waiting[0] = (a, b, once(function, a, b), 0);
    let (mut count, mut used) = (1, 0);
    while count > 0 {
        count -= 1;
        used += 1;
        let (a, b, whole, depth) = waiting[count];
        let middle = a.midpoint(b);
        let (left, right) = (once(function, a, middle), once(function, middle, b));
        let allowed = tolerance * (b - a) + 8.0 * f64::EPSILON * whole.abs();
        if (left + right - whole).abs() > allowed && depth < MAX_DEPTH && used < MAX_INTERVALS {
            waiting[count] = (middle, b, right, depth + 1);
            waiting[count + 1] = (a, middle, left, depth + 1);
            count += 2;
        } else {
            visit([a, middle], left);
            visit([middle, b], right);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rule_is_exact_for_degree_thirty_one() {
        assert!((once(&|x| x.powi(31), 0.0, 1.0) - 1.0 / 32.0).abs() < 1e-16);
    }

    #[test]
    fn halving_copes_with_a_square_root() {
        let mut sum = 0.0;
        adaptive(&f64::sqrt, [0.0, 1.0], 1e-13, &mut |_, part| sum += part);
        assert!((sum - 2.0 / 3.0).abs() < 1e-13);
    }
}
