//! The linear system of one Newton step: bidiagonal with one dense column, solved in linear time.
//!
//! Chord k gives the row −nearₖ·xₖ + farₖ·xₖ₊₁ − ρ = −excessₖ, where xₖ is the move of point k along the curve,
//! x₀ = 0, and ρ is the change of the chord. With the last point free there is one unknown more than rows.

use super::links::Link;

/// The carried row stays the pivot unless it is smaller than this share of the other, so that a
/// smooth curve, on which the two are nearly equal, swaps no rows.
const PIVOT: f64 = 0.9;

/// Entries are cosines, so one below this is zero to rounding, and its unknown is left where it is.
const SINGULAR: f64 = 1e-11;

#[derive(Default)]
pub(super) struct Elimination {
    /// For each inner point, xₖ = constant + next · xₖ₊₁ + radius · ρ, as [constant, next, radius].
    rows: Vec<[f64; 3]>,
    /// What is left: α·xₙ + β·ρ = γ.
    last: [f64; 3],
    /// The sign of the determinant that was divided out.
    sign: f64,
}

impl Elimination {
    /// Eliminates the inner points from the system that makes every link `chord` long.
    pub fn factor(&mut self, links: &[Link], chord: f64) {
        self.rows.clear();
        self.sign = 1.0;
        let mut carried = [links[0].far, -1.0, chord - links[0].length];
        self.rows.extend(links[1..].iter().map(|link| {
            let ([alpha, beta, gamma], missing) = (carried, chord - link.length);
            if alpha.abs() >= PIVOT * link.near.abs() {
                let inverse = if alpha.abs() > SINGULAR {
                    1.0 / alpha
                } else {
                    0.0
                };
                let factor = link.near * inverse;
                self.sign *= alpha.signum();
                carried = [link.far, factor * beta - 1.0, missing + factor * gamma];
                [gamma * inverse, 0.0, -beta * inverse]
            } else {
                let inverse = if link.near.abs() > SINGULAR {
                    1.0 / link.near
                } else {
                    0.0
                };
                let factor = alpha * inverse;
                self.sign *= link.near.signum();
                carried = [factor * link.far, beta - factor, gamma + factor * missing];
                [-missing * inverse, link.far * inverse, -inverse]
            }
        }));
        self.last = carried;
    }

    /// Fills in the moves of all points from that of the last and the change of the chord.
    fn substitute(&self, constants: f64, [last, radius]: [f64; 2], moves: &mut Vec<f64>) {
        moves.resize(self.rows.len() + 2, 0.0);
        (moves[0], moves[self.rows.len() + 1]) = (0.0, last);
        let mut next = last;
        for (slot, row) in moves[1..].iter_mut().zip(&self.rows).rev() {
            next = (constants * row[0] + row[2] * radius) + row[1] * next;
            *slot = next;
        }
    }

    /// The Newton step that leaves point `held` where it is.
    pub fn step(&self, held: usize, moves: &mut Vec<f64>) {
        let [alpha, beta, gamma] = self.last;
        if held == self.rows.len() + 1 {
            let radius = if beta.abs() > SINGULAR * held as f64 {
                gamma / beta
            } else {
                0.0
            };
            return self.substitute(1.0, [0.0, radius], moves);
        }
        let scale = gamma / (alpha * alpha + beta * beta);
        self.substitute(1.0, [alpha * scale, beta * scale], moves);
        let tangent = self.tangent();
        let share = moves[held] / tangent[held];
        moves
            .iter_mut()
            .zip(tangent)
            .for_each(|(slot, along)| *slot -= share * along);
    }

    /// The moves that keep the chords equal when the last point is free, the largest of them 1.
    ///
    /// Taking the sign from the determinant keeps one sense of travel through folds and past corners.
    pub fn tangent(&self) -> Vec<f64> {
        let mut moves = Vec::new();
        self.substitute(0.0, [-self.last[1], self.last[0]], &mut moves);
        let scale = self.sign
            / moves
                .iter()
                .fold(f64::MIN_POSITIVE, |largest, value| value.abs().max(largest));
        moves.iter_mut().for_each(|value| *value *= scale);
        moves
    }
}

/// A damped least-squares step with both ends held (Levenberg and Marquardt), for where the system is singular.
///
/// With B the bidiagonal part, it solves (BBᵀ + `damping`)·y = ρ − excess for the ρ that makes y sum to zero,
/// and moves the points by Bᵀy.
pub(super) fn damped_step(links: &[Link], chord: f64, damping: f64, moves: &mut Vec<f64>) {
    let last = links.len() - 1;
    // For each row: its multiplier of the next, and its solutions for the errors and for a change of the chord.
    let mut rows: Vec<[f64; 3]> = Vec::with_capacity(links.len());
    let (mut coupling, mut above) = (0.0, [0.0; 3]);
    for (k, link) in links.iter().enumerate() {
        let (near, far) = (
            if k == 0 { 0.0 } else { link.near },
            if k == last { 0.0 } else { link.far },
        );
        let pivot = near * near + far * far + damping - coupling * above[0];
        let next = if k == last {
            0.0
        } else {
            -far * links[k + 1].near
        };
        above = [
            next,
            chord - link.length - coupling * above[1],
            1.0 - coupling * above[2],
        ]
        .map(|value| value / pivot);
        rows.push(above);
        coupling = next;
    }
    for k in (0..last).rev() {
        let ([factor, error, unit], below) = (rows[k], rows[k + 1]);
        rows[k] = [factor, error - factor * below[1], unit - factor * below[2]];
    }
    let radius =
        -rows.iter().map(|row| row[1]).sum::<f64>() / rows.iter().map(|row| row[2]).sum::<f64>();
    let y = |k: usize| rows[k][1] + radius * rows[k][2];
    moves.clear();
    moves.push(0.0);
    moves.extend((1..=last).map(|k| links[k - 1].far * y(k - 1) - links[k].near * y(k)));
    moves.push(0.0);
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;

    const CHORD: f64 = 1.0;

    /// Links whose cosines vary enough to swap rows, and their system in x₀ … xₙ and ρ.
    fn system(rng: &mut fastrand::Rng, count: usize) -> (Vec<Link>, DMatrix<f64>, DVector<f64>) {
        let mut link = |_| {
            let [near, far] = [(); 2].map(|()| (0.3 + 0.7 * rng.f64()).copysign(rng.f64() - 0.2));
            Link {
                length: 0.5 + rng.f64(),
                near,
                far,
            }
        };
        let links: Vec<Link> = (0..count).map(&mut link).collect();
        let mut matrix = DMatrix::zeros(count, count + 2);
        for (k, link) in links.iter().enumerate() {
            matrix[(k, k)] = -link.near;
            matrix[(k, k + 1)] = link.far;
            matrix[(k, count + 1)] = -1.0;
        }
        let missing = DVector::from_fn(count, |k, _| CHORD - links[k].length);
        (links, matrix, missing)
    }

    #[track_caller]
    fn assert_same(found: &[f64], expected: &DVector<f64>) {
        let error = (DVector::from_column_slice(found) - expected).amax();
        assert!(
            error <= 1e-9 * expected.amax(),
            "{found:?} is not {expected}"
        );
    }

    #[test]
    fn the_step_with_any_point_held_is_what_a_dense_lu_gives() {
        let mut rng = fastrand::Rng::with_seed(13);
        for count in 2..9 {
            let (links, matrix, missing) = system(&mut rng, count);
            let (mut elimination, mut moves) = (Elimination::default(), Vec::new());
            elimination.factor(&links, CHORD);
            for held in 1..=count {
                elimination.step(held, &mut moves);
                let square = matrix.clone().remove_columns_at(&[0, held]);
                let solution = square.lu().solve(&missing).unwrap().remove_row(count - 1);
                assert_same(&moves, &solution.insert_row(0, 0.0).insert_row(held, 0.0));
            }
            // Along the tangent every chord changes by the same amount.
            let tangent = DVector::from_vec(elimination.tangent());
            let changes = matrix.columns(0, count + 1) * &tangent;
            assert!(changes.max() - changes.min() < 1e-12 && (tangent.amax() - 1.0).abs() < 1e-12);
        }
    }

    #[test]
    fn the_damped_step_solves_the_normal_equations_with_the_chord_undamped() {
        let mut rng = fastrand::Rng::with_seed(14);
        for count in 2..9 {
            let (links, matrix, missing) = system(&mut rng, count);
            let (damping, mut moves) = (0.3, Vec::new());
            damped_step(&links, CHORD, damping, &mut moves);
            let free = matrix.remove_columns_at(&[0, count]);
            let mut normal = free.tr_mul(&free);
            (0..count - 1).for_each(|k| normal[(k, k)] += damping);
            let mut solution = normal.lu().solve(&free.tr_mul(&missing)).unwrap();
            solution[count - 1] = 0.0;
            assert_same(&moves, &solution.insert_row(0, 0.0));
        }
    }
}
