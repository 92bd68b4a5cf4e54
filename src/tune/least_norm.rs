//! The shortest vector x with J·x = b, which is Jᵀ·λ where J·Jᵀ·λ = b.
//!
//! The rows are scaled to length 1, and a little is added to the diagonal, so that Cholesky's method succeeds though
//! some depend on others. What they then disagree on goes into a part of λ that Jᵀ maps to nothing.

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
        for (row, condition) in rows.iter().enumerate() {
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
            factors: gram.cholesky()?,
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
        DVector::from_fn(rows.len(), |i, _| -rows[i].value * self.scales[i])
    }

    /// The shortest step that makes all of `rows` zero, to first order.
    pub fn step(&self, rows: &[Condition]) -> DVector<f64> {
        self.shortest(&self.wanted(rows))
    }

    /// How hard each of `rows` is to make zero: the size of its λ, or infinity if nothing changes it.
    pub fn strains(&self, rows: &[Condition]) -> DVector<f64> {
        let strain = |weight: f64, scale: f64| {
            if scale > 0.0 {
                weight.abs()
            } else {
                f64::INFINITY
            }
        };
        (self.factors.solve(&self.wanted(rows))).zip_map(&self.scales, strain)
    }

    /// The part of `x` that changes no row, to first order.
    pub fn tangent(&self, x: &DVector<f64>) -> DVector<f64> {
        x - self.shortest(&self.times(x))
    }
}
