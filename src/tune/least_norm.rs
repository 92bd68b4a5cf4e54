//! The shortest vector x with J·x = b, which is Jᵀ·λ where J·Jᵀ·λ = b.
//!
//! The rows are scaled to length 1, and a little is added to the diagonal, so that Cholesky's method succeeds though
//! some depend on others. What they then disagree on goes into a part of λ that Jᵀ maps to nothing.
//!
//! The rows are taken last first. A model's conditions then come before the stretches, and as each shares unknowns only
//! with its neighbours, most of the factoring is of columns that are nearly empty.

use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

use super::Condition;

/// What is added to the diagonal: well above the rounding of a thousand products of unit rows.
const RIDGE: f64 = 1e-11;

pub(super) struct LeastNorm {
    /// For each unknown, the rows that hold it and their scaled entries.
    columns: Vec<Vec<(usize, f64)>>,
    /// One over the length of each row, or 0 for an empty one.
    scales: DVector<f64>,
    factors: Cholesky<f64, Dyn>,
}

impl LeastNorm {
    /// J has the gradients of `rows`. Returns `None` if one is not finite.
    pub fn new(rows: &[Condition], unknowns: usize) -> Option<Self> {
        let mut columns = vec![Vec::<(usize, f64)>::new(); unknowns];
        for (row, condition) in rows.iter().rev().enumerate() {
            for &(index, slope) in &condition.gradient {
                match columns[index].last_mut() {
                    Some(last) if last.0 == row => last.1 += slope,
                    _ => columns[index].push((row, slope)),
                }
            }
        }
        let mut squares = DVector::<f64>::zeros(rows.len());
        for (row, slope) in columns.iter().flatten() {
            squares[*row] += slope * slope;
        }
        if !squares.sum().is_finite() {
            return None;
        }
        let scales = squares.map(|sum| if sum > 0.0 { 1.0 / sum.sqrt() } else { 0.0 });
        let mut gram = DMatrix::from_diagonal_element(rows.len(), rows.len(), RIDGE);
        for column in &mut columns {
            (column.iter_mut()).for_each(|(row, slope)| *slope *= scales[*row]);
            // Only the lower triangle is read.
            for (first, (j, b)) in column.iter().enumerate() {
                for (i, a) in &column[first..] {
                    gram[(*i, *j)] += a * b;
                }
            }
        }
        Some(Self {
            factors: factored(gram)?,
            columns,
            scales,
        })
    }

    fn times(&self, x: &DVector<f64>) -> DVector<f64> {
        let mut product = DVector::zeros(self.scales.len());
        for (column, x) in self.columns.iter().zip(x) {
            for (row, slope) in column {
                product[*row] += slope * x;
            }
        }
        product
    }

    fn transposed_times(&self, weights: &DVector<f64>) -> DVector<f64> {
        let entry = |column: &Vec<(usize, f64)>| {
            let terms = column.iter().map(|(row, slope)| slope * weights[*row]);
            terms.sum::<f64>()
        };
        DVector::from_iterator(self.columns.len(), self.columns.iter().map(entry))
    }

    /// The shortest solution for a scaled right side. A second round takes back what the ridge held off.
    fn shortest(&self, scaled: &DVector<f64>) -> DVector<f64> {
        let first = self.transposed_times(&self.factors.solve(scaled));
        let rest = scaled - self.times(&first);
        first + self.transposed_times(&self.factors.solve(&rest))
    }

    fn wanted(&self, rows: &[Condition]) -> DVector<f64> {
        let values = rows.iter().rev().map(|row| -row.value);
        DVector::from_iterator(rows.len(), values).component_mul(&self.scales)
    }

    /// The shortest step that makes all of `rows` zero, to first order.
    pub fn step(&self, rows: &[Condition]) -> DVector<f64> {
        self.shortest(&self.wanted(rows))
    }

    /// How hard each of `rows` is to make zero: the size of its λ, or infinity if nothing changes it.
    pub fn strains(&self, rows: &[Condition]) -> Vec<f64> {
        let strain = |weight: f64, scale: f64| {
            if scale > 0.0 {
                weight.abs()
            } else {
                f64::INFINITY
            }
        };
        let strains = (self.factors.solve(&self.wanted(rows))).zip_map(&self.scales, strain);
        strains.as_slice().iter().rev().copied().collect()
    }

    /// The part of `x` that changes no row, to first order.
    pub fn tangent(&self, x: &DVector<f64>) -> DVector<f64> {
        x - self.shortest(&self.times(x))
    }
}

/// Cholesky's factors, from the lower triangle. Columns are eliminated entry by entry for as long as at least half of
/// each is zero, and what is left is factored as a dense matrix.
fn factored(mut matrix: DMatrix<f64>) -> Option<Cholesky<f64, Dyn>> {
    let (size, mut done) = (matrix.nrows(), 0);
    while done < size {
        let (before, after) = matrix.as_mut_slice().split_at_mut((done + 1) * size);
        let column = &mut before[done * size..];
        let filled: Vec<usize> = (done + 1..size).filter(|i| column[*i] != 0.0).collect();
        if 2 * filled.len() + 1 >= size - done || column[done] <= 0.0 {
            break;
        }
        let pivot = column[done].sqrt();
        column[done] = pivot;
        filled.iter().for_each(|i| column[*i] /= pivot);
        for (first, j) in filled.iter().enumerate() {
            let later = &mut after[(j - done - 1) * size..][..size];
            for i in &filled[first..] {
                later[*i] -= column[*i] * column[*j];
            }
        }
        done += 1;
    }
    let mut rest = matrix.view_range_mut(done.., done..);
    rest.copy_from(rest.clone_owned().cholesky()?.l_dirty());
    Some(Cholesky::pack_dirty(matrix))
}
