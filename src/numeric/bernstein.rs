//! Polynomials on [0, 1] in the Bernstein basis, and the places where they change sign.

use super::roots;

/// Room for the product of three polynomials of degree 32.
const CAPACITY: usize = 97;

/// Changes of sign that 2⁻⁴⁴ does not separate count as one.
const MAX_DEPTH: u32 = 44;

static BINOMIALS: [[f64; CAPACITY]; CAPACITY] = {
    let mut table = [[0.0; CAPACITY]; CAPACITY];
    let mut n = 0;
    while n < CAPACITY {
        table[n][0] = 1.0;
        let mut k = 1;
        while k <= n {
            table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    table
};

/// Row `degree` of Pascal's triangle.
#[inline]
pub(crate) fn binomials(degree: usize) -> &'static [f64] {
    &BINOMIALS[degree][..=degree]
}

/// A polynomial that lives on the stack.
#[derive(Clone, Copy)]
pub(crate) struct Polynomial {
    count: usize,
    values: [f64; CAPACITY],
}

impl FromIterator<f64> for Polynomial {
    fn from_iter<I: IntoIterator<Item = f64>>(coefficients: I) -> Self {
        let mut result = Self::zero(0);
        result.count = result
            .values
            .iter_mut()
            .zip(coefficients)
            .map(|(slot, value)| *slot = value)
            .count()
            .max(1);
        result
    }
}

impl Polynomial {
    pub(crate) fn zero(degree: usize) -> Self {
        Self {
            count: degree + 1,
            values: [0.0; CAPACITY],
        }
    }

    pub(crate) fn degree(&self) -> usize {
        self.count - 1
    }

    pub(crate) fn coefficients(&self) -> &[f64] {
        &self.values[..self.count]
    }

    pub(crate) fn derivative(&self) -> Self {
        let degree = self.degree() as f64;
        self.coefficients()
            .windows(2)
            .map(|pair| degree * (pair[1] - pair[0]))
            .collect()
    }

    /// The sum of `factor · a · b` over the terms, whose products all have one degree.
    ///
    /// Scaled by their binomials, Bernstein coefficients multiply by convolution, as those of powers do (Farouki and
    /// Rajan, "Algorithms for polynomials in Bernstein form", 1988).
    pub(crate) fn sum_of_products<'a>(
        terms: impl IntoIterator<Item = (f64, &'a Self, &'a Self)>,
    ) -> Self {
        let mut sum = Self::zero(0);
        for (factor, a, b) in terms {
            sum.count = a.count + b.count - 1;
            for (i, (x, binomial)) in a
                .coefficients()
                .iter()
                .zip(binomials(a.degree()))
                .enumerate()
            {
                let x = factor * x * binomial;
                for ((slot, y), binomial) in sum.values[i..]
                    .iter_mut()
                    .zip(b.coefficients())
                    .zip(binomials(b.degree()))
                {
                    *slot += x * y * binomial;
                }
            }
        }
        let row = binomials(sum.degree());
        sum.values
            .iter_mut()
            .zip(row)
            .for_each(|(value, binomial)| *value /= binomial);
        sum
    }

    /// The value and the slope at `u`.
    pub(crate) fn at(&self, u: f64) -> (f64, f64) {
        if self.count == 1 {
            return (self.values[0], 0.0);
        }
        let (mut base, mut step, mut power) = (0.0, 0.0, 1.0);
        for (pair, binomial) in self
            .coefficients()
            .windows(2)
            .zip(binomials(self.count - 2))
        {
            base = base * (1.0 - u) + power * binomial * pair[0];
            step = step * (1.0 - u) + power * binomial * (pair[1] - pair[0]);
            power *= u;
        }
        (base + u * step, step * self.degree() as f64)
    }

    /// Gives `visit` every place in (0, 1) where the sign changes, in rising order.
    ///
    /// The coefficients change sign at least as often as the polynomial does (Descartes' rule), so halving isolates each
    /// root, however close to the next. A root where the sign stays may be visited too.
    pub(crate) fn sign_changes(&self, visit: &mut impl FnMut(f64)) {
        self.isolate([0.0, 1.0], 0, visit);
    }

    fn isolate(&self, [a, b]: [f64; 2], depth: u32, visit: &mut impl FnMut(f64)) {
        let mut signs = self
            .coefficients()
            .iter()
            .filter(|value| **value != 0.0)
            .map(|value| *value > 0.0);
        let Some(mut sign) = signs.next() else { return };
        let changes = signs
            .filter(|next| std::mem::replace(&mut sign, *next) != *next)
            .count();
        let (first, last) = (self.values[0], self.values[self.count - 1]);
        if changes == 0 {
            return;
        }
        if changes == 1 && first != 0.0 && last != 0.0 {
            let noise = f64::EPSILON * first.abs().min(last.abs());
            return visit(
                a + (b - a) * roots::bracketed(|u| self.at(u), (0.0, first), (1.0, last), noise),
            );
        }
        let middle = a.midpoint(b);
        if depth == MAX_DEPTH {
            return visit(middle);
        }
        let (mut left, mut right) = (*self, *self);
        for level in 1..self.count {
            for i in 0..self.count - level {
                right.values[i] = 0.5 * (right.values[i] + right.values[i + 1]);
            }
            left.values[level] = right.values[0];
        }
        left.isolate([a, middle], depth + 1, visit);
        if right.values[0] == 0.0 {
            visit(middle);
        }
        right.isolate([middle, b], depth + 1, visit);
    }
}

#[cfg(test)]
mod tests {
    use super::Polynomial;

    #[test]
    fn the_roots_of_a_product_are_those_of_its_factors_even_when_close() {
        let roots = [0.1, 0.3, 0.300_001, 0.5, 0.97];
        let product = roots
            .iter()
            .fold(Polynomial::from_iter([1.0]), |product, root| {
                Polynomial::sum_of_products([(
                    1.0,
                    &product,
                    &Polynomial::from_iter([-root, 1.0 - root]),
                )])
            });
        let mut found = Vec::new();
        product.sign_changes(&mut |u| found.push(u));
        assert_eq!(found.len(), roots.len());
        assert!(
            found.iter().zip(roots).all(|(a, b)| (a - b).abs() < 1e-9),
            "{found:?}"
        );
    }
}
