//! Linear systems with three bands. They must be diagonally dominant, so that no pivoting is needed.

use std::ops::{Mul, Sub};

/// Solves in place, by Thomas's algorithm: Gaussian elimination downwards, then substitution upwards.
/// Each row holds its entries below, on and above the diagonal; the two outside the matrix are ignored.
pub(crate) fn solve<T: Copy + Sub<Output = T> + Mul<f64, Output = T>>(
    rows: &[[f64; 3]],
    values: &mut [T],
) {
    let mut ratios: Vec<f64> = Vec::with_capacity(rows.len());
    for (i, [below, on, above]) in rows.iter().enumerate() {
        let pivot = on - ratios.last().map_or(0.0, |ratio| below * ratio);
        values[i] = if i == 0 {
            values[i]
        } else {
            values[i] - values[i - 1] * *below
        } * pivot.recip();
        ratios.push(above / pivot);
    }
    for i in (1..rows.len()).rev() {
        values[i - 1] = values[i - 1] - values[i] * ratios[i - 1];
    }
}

/// Like [`solve`], but the bands wrap round into the corners. There must be two rows or more.
pub(crate) fn solve_cyclic<T: Copy + Sub<Output = T> + Mul<f64, Output = T>>(
    rows: &[[f64; 3]],
    values: &mut [T],
) {
    // The others are solved in terms of the last unknown, and the last row then gives that one.
    let last = rows.len() - 1;
    let mut coupling = vec![0.0; last];
    coupling[0] += rows[0][0];
    coupling[last - 1] += rows[last - 1][2];
    solve(&rows[..last], &mut coupling);
    solve(&rows[..last], &mut values[..last]);
    let [below, on, above] = rows[last];
    let pivot = on - below * coupling[last - 1] - above * coupling[0];
    values[last] = (values[last] - values[last - 1] * below - values[0] * above) * pivot.recip();
    for (i, share) in coupling.into_iter().enumerate() {
        values[i] = values[i] - values[last] * share;
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;

    #[test]
    fn open_and_cyclic_systems_have_the_solutions_that_a_dense_lu_gives() {
        let mut rng = fastrand::Rng::with_seed(9);
        for (count, cyclic) in (2..9).flat_map(|count| [(count, false), (count, true)]) {
            let rows: Vec<_> = (0..count)
                .map(|_| [-0.5, 1.5, -0.5].map(|least| least + rng.f64()))
                .collect();
            let mut matrix = DMatrix::<f64>::zeros(count, count);
            for (i, row) in rows.iter().enumerate() {
                for band in (0..3).filter(|band| cyclic || (1..=count).contains(&(i + band))) {
                    matrix[(i, (i + band + count - 1) % count)] += row[band];
                }
            }
            let mut values = DVector::from_fn(count, |_, _| rng.f64());
            let expected = matrix.lu().solve(&values).unwrap();
            let solver = if cyclic {
                solve_cyclic::<f64>
            } else {
                solve::<f64>
            };
            solver(&rows, values.as_mut_slice());
            assert!(
                (values - expected).amax() < 1e-14,
                "{count} rows, cyclic: {cyclic}"
            );
        }
    }
}
