//! Interpolation at Chebyshev nodes, with the result in the Bernstein basis.

use std::f64::consts::PI;
use std::sync::LazyLock;

use super::bernstein::Polynomial;

/// High enough to follow a smooth function with few pieces, and low enough that the change of basis loses no digits.
pub(crate) const DEGREE: usize = 12;

type Row = [f64; DEGREE + 1];

/// The places on [0, 1] to sample, ends included.
pub(crate) static NODES: LazyLock<Row> =
    LazyLock::new(|| std::array::from_fn(|j| (0.5 * PI * j as f64 / DEGREE as f64).sin().powi(2)));

/// The Bernstein coefficients of each Chebyshev polynomial in 1 − 2u.
///
/// They follow from Tₖ = 2x·Tₖ₋₁ − Tₖ₋₂. Multiplying by 1, written in degree one or two, raises a degree.
static BASIS: LazyLock<Vec<Polynomial>> = LazyLock::new(|| {
    let [one, x, square] = [&[1.0, 1.0][..], &[1.0, -1.0], &[1.0; 3]]
        .map(|c| c.iter().copied().collect::<Polynomial>());
    let mut basis = vec![Polynomial::from_iter([1.0]), x];
    for k in 2..=DEGREE {
        basis.push(Polynomial::sum_of_products([
            (2.0, &x, &basis[k - 1]),
            (-1.0, &square, &basis[k - 2]),
        ]));
    }
    for polynomial in &mut basis {
        while polynomial.degree() < DEGREE {
            *polynomial = Polynomial::sum_of_products([(1.0, &one, &*polynomial)]);
        }
    }
    basis
});

static COSINES: LazyLock<[f64; 2 * DEGREE]> =
    LazyLock::new(|| std::array::from_fn(|i| (PI * i as f64 / DEGREE as f64).cos()));

/// The Bernstein coefficients of the polynomial that takes `values` at [`NODES`].
///
/// At the nodes 1 − 2u = cos(πj/n), so the coefficient of Tₖ is the discrete cosine transform (2/n)·Σ fⱼ cos(πjk/n),
/// with the first and last term halved, and halved again for k = 0 and k = n (Mason and Handscomb, *Chebyshev
/// Polynomials*, chapter 6). The first value is taken off beforehand, so that a large constant costs no digits.
pub(crate) fn interpolate(values: &Row) -> Row {
    let halved = |i: usize| if i == 0 || i == DEGREE { 0.5 } else { 1.0 };
    let mut result = [0.0; DEGREE + 1];
    for (k, polynomial) in BASIS.iter().enumerate() {
        let sum: f64 = (0..=DEGREE)
            .map(|j| halved(j) * (values[j] - values[0]) * COSINES[j * k % (2 * DEGREE)])
            .sum();
        let weight = sum * halved(k) * 2.0 / DEGREE as f64;
        result
            .iter_mut()
            .zip(polynomial.coefficients())
            .for_each(|(slot, value)| *slot += weight * value);
    }
    result = result.map(|value| value + values[0]);
    (result[0], result[DEGREE]) = (values[0], values[DEGREE]);
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponential_is_followed_to_rounding() {
        let fit: Polynomial = interpolate(&NODES.map(f64::exp)).into_iter().collect();
        assert!(
            (0..=100)
                .map(|i| f64::from(i) / 100.0)
                .all(|u| (fit.at(u).0 - u.exp()).abs() < 1e-14)
        );
    }
}
