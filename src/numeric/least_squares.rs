//! Weighted least squares along a chain of blocks of three unknowns, in linear time.
//!
//! Each row touches two neighbouring blocks, and one unknown that belongs to their link alone. Rows are folded in by
//! Gentleman's rotations, which need no square roots and stay accurate when weights differ by many orders.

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
    use super::*;

    #[test]
    fn a_consistent_system_is_solved_as_a_chain_and_as_a_ring() {
        let mut rng = fastrand::Rng::with_seed(7);
        for ring in [false, true] {
            let truth: Vec<[f64; 3]> = (0..9).map(|_| std::array::from_fn(|_| rng.f64())).collect();
            let (mut solver, links) = (ChainSolver::default(), if ring { 9 } else { 8 });
            solver.begin(links, ring);
            for link in 0..links {
                let (unknowns, own) = ([truth[link], truth[(link + 1) % 9]].concat(), rng.f64());
                for _ in 0..6 {
                    let (row, factor): ([f64; 6], _) =
                        (std::array::from_fn(|_| rng.f64() - 0.5), rng.f64());
                    let target =
                        factor * own + row.iter().zip(&unknowns).map(|(a, b)| a * b).sum::<f64>();
                    solver.add(10f64.powi(rng.i32(-6..6)), factor, row, target);
                }
                solver.next();
            }
            let mut found = Vec::new();
            solver.solve(&mut found);
            assert_eq!(found.len(), truth.len());
            assert!(
                found
                    .iter()
                    .flatten()
                    .zip(truth.iter().flatten())
                    .all(|(a, b)| (a - b).abs() < 1e-8)
            );
        }
    }
}
