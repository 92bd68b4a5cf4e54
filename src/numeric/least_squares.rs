//! Weighted least squares along a chain of blocks of three unknowns, in linear time.
//!
//! Each row touches two neighbouring blocks, and one unknown that belongs to their link alone. Rows are folded in by
//! Gentleman's rotations, which need no square roots and stay accurate when weights differ by many orders.
//!
//! The rows so far are kept as a unit upper triangle with a weight d for each row. To fold in a row x of weight w,
//! whose leading entry xᵢ meets the triangle's row r, both are replaced by two rows with the same weighted sum of
//! squares, of which the second has a zero there (Gentleman, "Least squares computations by Givens transformations
//! without square roots", 1973):
//!
//! ```text
//! d′ = d + w·xᵢ²,   r′ = (d·r + w·xᵢ·x)/d′,   w′ = w·d/d′,   x′ = x − xᵢ·r.
//! ```

/// The columns of the link's own unknown, of the two blocks, of the first block of a ring, and of the target.
const NEAR: usize = 1;
const FAR: usize = 4;
const FIRST: usize = 7;
const TARGET: usize = 10;

type Row = [f64; TARGET + 1];

#[derive(Default)]
pub(crate) struct ChainSolver {
    links: usize,
    ring: bool,
    /// The unit upper triangle for the link in hand, and the weight of each of its rows.
    rows: [Row; TARGET],
    weights: [f64; TARGET],
    /// The rows of the blocks that are done with.
    finished: Vec<[Row; 3]>,
    /// How much the solution lowers the weighted sum of squares.
    gain: f64,
}

impl ChainSolver {
    /// Begins a system of `links` links. In a ring the last one leads back to the first block.
    pub fn begin(&mut self, links: usize, ring: bool) {
        self.finished.clear();
        *self = Self {
            links,
            ring,
            finished: std::mem::take(&mut self.finished),
            ..Self::default()
        };
    }

    /// Asks that `own`·u + `blocks`·(near block, far block) be `target`, on the link in hand.
    #[inline]
    pub fn add(&mut self, mut weight: f64, own: f64, blocks: [f64; 6], target: f64) {
        let link = self.finished.len();
        let near = if self.ring && link == 0 { FIRST } else { NEAR };
        let far = if self.ring && link + 1 == self.links {
            FIRST
        } else {
            FAR
        };
        let mut row = [0.0; TARGET + 1];
        (row[0], row[TARGET]) = (own, target);
        row[near..near + 3].copy_from_slice(&blocks[..3]);
        row[far..far + 3].copy_from_slice(&blocks[3..]);
        for column in 0..TARGET {
            let lead = row[column];
            let sum = self.weights[column] + weight * lead * lead;
            if lead == 0.0 || sum < f64::MIN_POSITIVE {
                continue;
            }
            let inverse = 1.0 / sum;
            let (keep, take) = (self.weights[column] * inverse, weight * lead * inverse);
            (self.weights[column], weight) = (sum, weight * keep);
            for (held, new) in self.rows[column][column + 1..]
                .iter_mut()
                .zip(&mut row[column + 1..])
            {
                (*held, *new) = (keep * *held + take * *new, *new - lead * *held);
            }
        }
    }

    /// Moves on to the next link.
    pub fn next(&mut self) {
        self.gain += (NEAR..FAR)
            .map(|i| self.weights[i] * self.rows[i][TARGET].powi(2))
            .sum::<f64>();
        self.finished
            .push([self.rows[NEAR], self.rows[NEAR + 1], self.rows[NEAR + 2]]);
        (self.rows[0], self.weights[0]) = (Row::default(), 0.0);
        for i in 0..3 {
            let mut row = std::mem::take(&mut self.rows[FAR + i]);
            row.copy_within(FAR..FIRST, NEAR);
            row[FAR..FIRST].fill(0.0);
            (self.rows[NEAR + i], self.weights[NEAR + i]) =
                (row, std::mem::take(&mut self.weights[FAR + i]));
        }
    }

    /// After the last link, gives each block's unknowns and returns the gain. An unknown that no row touches is zero.
    pub fn solve(&mut self, blocks: &mut Vec<[f64; 3]>) -> f64 {
        self.gain += (FIRST..TARGET)
            .map(|i| self.weights[i] * self.rows[i][TARGET].powi(2))
            .sum::<f64>();
        self.next();
        let mut known = [0.0; TARGET];
        let substitute = |known: &mut [f64; TARGET], column: usize, row: &Row| {
            known[column] =
                row[TARGET] - (column + 1..TARGET).map(|j| row[j] * known[j]).sum::<f64>();
        };
        (FIRST..TARGET)
            .rev()
            .for_each(|column| substitute(&mut known, column, &self.rows[column]));
        blocks.resize(self.finished.len(), [0.0; 3]);
        for (block, rows) in blocks.iter_mut().zip(&self.finished).rev() {
            known.copy_within(NEAR..FAR, FAR);
            (0..3)
                .rev()
                .for_each(|i| substitute(&mut known, NEAR + i, &rows[i]));
            block.copy_from_slice(&known[NEAR..FAR]);
        }
        if self.ring {
            blocks.pop();
            blocks[0].copy_from_slice(&known[FIRST..]);
        }
        self.gain
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;

    /// The targets are random, so no solution meets them all, and the best one depends on every weight.
    #[test]
    fn an_inconsistent_weighted_system_has_the_solution_that_a_dense_qr_gives() {
        const BLOCKS: usize = 5;
        const ROWS: usize = 8;
        let mut rng = fastrand::Rng::with_seed(7);
        for ring in [false, true] {
            let links = BLOCKS - usize::from(!ring);
            // The links' own unknowns come first. Each row is scaled by the root of its weight.
            let mut matrix = DMatrix::zeros(ROWS * links, links + 3 * BLOCKS);
            let mut targets = DVector::zeros(ROWS * links);
            let mut solver = ChainSolver::default();
            solver.begin(links, ring);
            for link in 0..links {
                for row in ROWS * link..ROWS * (link + 1) {
                    let [own, target, blocks @ ..] = [(); 8].map(|()| rng.f64() - 0.5);
                    let weight = 10f64.powi(rng.i32(-4..4));
                    solver.add(weight, own, blocks, target);
                    matrix[(row, link)] = weight.sqrt() * own;
                    targets[row] = weight.sqrt() * target;
                    for (i, entry) in blocks.into_iter().enumerate() {
                        matrix[(row, links + (3 * link + i) % (3 * BLOCKS))] =
                            weight.sqrt() * entry;
                    }
                }
                solver.next();
            }
            let mut found = Vec::new();
            let gain = solver.solve(&mut found);

            let (q, r) = matrix.clone().qr().unpack();
            let projected = q.tr_mul(&targets);
            let expected = r.solve_upper_triangular(&projected).unwrap();
            assert!((&matrix * &expected - &targets).norm() > 0.01);
            let found = DVector::from_vec(found.concat());
            assert!((found - expected.rows(links, 3 * BLOCKS)).amax() < 1e-9);
            // What the links' own unknowns gain by themselves does not count.
            let expected_gain = projected.rows(links, 3 * BLOCKS).norm_squared();
            assert!((gain / expected_gain - 1.0).abs() < 1e-9);
        }
    }
}
