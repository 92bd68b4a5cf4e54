//! Linear systems with three bands. They must be diagonally dominant, so that no pivoting is needed.

use std::ops::{Mul, Sub};

/// Solves in place. Each row holds its entries below, on and above the diagonal; the two outside the matrix are ignored.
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
