//! Newton's method on a chain: a weighted energy of the change of curvature, and logarithmic barriers.
//!
//! A span's moments must lie in a cone. Each span has a slack that moves the cone until it holds them, and
//! the slack has a price. Raising the price either brings every span inside, or shows which cannot get there.

use super::chain::{CURVATURE, Chain, OFFSET};
use super::series::WIDEST_ANGLE;
use super::spiral::Spiral;
use crate::numeric::least_squares::ChainSolver;

const ROOT_3: f64 = 1.732_050_807_568_877_2;
const ROOT_5: f64 = 2.236_067_977_499_79;

/// The first three Legendre coefficients of the change of curvature, from the moments. Their squares add up to the
/// least integral of its square that those moments allow.
const LEGENDRE: [[f64; 3]; 3] = [[1.0, 2.0, 1.0], [-ROOT_3, 0.0, ROOT_3], [ROOT_5, -4.0 * ROOT_5, ROOT_5]];

/// Coordinates in which the cone is round: the height along its axis, and two across it. The axis is an even change.
const ROUND: [[f64; 3]; 3] = [[2.0, -2.0, 2.0], [-1.0, 4.0, -1.0], [ROOT_3, 0.0, -ROOT_3]];

/// The cone ab ≥ c² is cut off at c = 0. This is the height above that cut.
const CUT: [f64; 3] = [0.0, 6.0, 0.0];

/// Two or three points leave a circle undetermined, so the first knot is held by this share of its span's weight.
const DAMPING: f64 = 1e-14;

/// A step is halved at most this often.
const HALVINGS: usize = 24;

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The integral of the squared change of curvature, with the chord as the unit, for these moments.
pub(super) fn energy(moments: [f64; 3]) -> f64 {
    LEGENDRE.iter().map(|row| dot(*row, moments).powi(2)).sum()
}

/// How far a span is inside each of its walls: the cone's near and far side, the cut, and the sign of its curvature.
fn clearances(chain: &Chain, span: usize, spiral: &Spiral) -> [f64; 4] {
    let moments = spiral.moments.map(|moment| moment * chain.knots[span].trend);
    let [height, u, v] = ROUND.map(|row| dot(row, moments));
    let radius = (u * u + v * v).sqrt();
    let sign = chain.signed_end(span).map_or(f64::INFINITY, |(end, sign)| sign * spiral.curvatures[end]);
    [height - radius, height + radius, dot(CUT, moments), sign]
}

/// By how much a span misses its trend. It is negative for one that has room to spare.
pub(super) fn violation(chain: &Chain, span: usize) -> f64 {
    -clearances(chain, span, &chain.spiral(span)).into_iter().fold(f64::MAX, f64::min)
}

/// The slack that costs least at this price, and the clearances with it added.
fn with_slack(clearances: [f64; 4], price: f64) -> (f64, [f64; 4]) {
    let least = clearances.into_iter().fold(0.0, f64::min);
    let gaps = [0.0, clearances[0], clearances[1], clearances[2], clearances[3]].map(|value| (value - least) * price);
    // The reciprocals of the five must add up to the price. Their harmonic mean is concave, so Newton's method rises to it.
    let mut extra = 1.0;
    for _ in 0..6 {
        let inverses = gaps.map(|gap| 1.0 / (gap + extra));
        let (sum, squares) = (inverses.iter().sum::<f64>(), inverses.iter().map(|x| x * x).sum::<f64>());
        extra += sum * (sum - 1.0) / squares;
        if sum - 1.0 < 1e-4 {
            break;
        }
    }
    let [slack, walls @ ..] = gaps.map(|gap| (gap + extra) / price);
    (slack, walls)
}

/// What one span's moments are drawn to, and how strongly.
#[derive(Clone, Copy)]
pub(super) struct Pull {
    pub towards: [f64; 3],
    pub weight: f64,
}

#[derive(Default)]
pub(super) struct Newton {
    pub pulls: Vec<Pull>,
    /// The price of slack. At zero there are no cones.
    pub price: f64,
    solver: ChainSolver,
    steps: Vec<[f64; 3]>,
    start: Vec<[f64; 3]>,
}

impl Newton {
    fn miss(&self, span: usize, spiral: &Spiral) -> [f64; 3] {
        std::array::from_fn(|i| spiral.moments[i] - self.pulls[span].towards[i])
    }

    /// The energy alone.
    pub fn strain(&self, chain: &Chain) -> f64 {
        (0..chain.spans()).map(|span| self.pulls[span].weight * energy(self.miss(span, &chain.spiral(span)))).sum()
    }

    fn objective(&self, chain: &Chain) -> f64 {
        let mut sum = 0.0;
        for knot in chain.knots.iter().filter(|knot| knot.free[OFFSET] && knot.reach.is_finite()) {
            sum -= (1.0 - (knot.values[OFFSET] / knot.reach).powi(2)).ln();
        }
        for span in 0..chain.spans() {
            let spiral = chain.spiral(span);
            if spiral.angles.iter().any(|angle| angle.abs() > WIDEST_ANGLE) {
                return f64::INFINITY;
            }
            sum += self.pulls[span].weight * energy(self.miss(span, &spiral));
            if self.price > 0.0 && !chain.knots[span].loose {
                let (slack, walls) = with_slack(clearances(chain, span, &spiral), self.price);
                sum +=
                    self.price * slack - (slack * walls.iter().filter(|wall| wall.is_finite()).product::<f64>()).ln();
            }
        }
        sum
    }

    /// Takes up to `steps` steps, until one promises to gain less than `enough` and `share` of the objective.
    pub fn minimise(&mut self, chain: &mut Chain, steps: usize, enough: f64, share: f64) {
        let mut value = self.objective(chain);
        for _ in 0..steps {
            self.solver.begin(chain.spans(), chain.ring);
            (0..chain.spans()).for_each(|span| self.add_span(chain, span));
            let promised = self.solver.solve(&mut self.steps);
            self.start.clear();
            self.start.extend(chain.knots.iter().map(|knot| knot.values));
            let last = promised <= enough + share * value.abs();
            let found = (0..if last { 1 } else { HALVINGS }).any(|halvings| {
                self.shift(chain, 0.5f64.powi(halvings as i32));
                let trial = self.objective(chain);
                trial < value && {
                    value = trial;
                    true
                }
            });
            if !found {
                chain.knots.iter_mut().zip(&self.start).for_each(|(knot, start)| knot.values = *start);
            }
            if last || !found {
                return;
            }
        }
    }

    fn shift(&self, chain: &mut Chain, share: f64) {
        for ((knot, start), step) in chain.knots.iter_mut().zip(&self.start).zip(&self.steps) {
            knot.values = std::array::from_fn(|i| start[i] + share * step[i]);
        }
    }

    /// Adds the rows whose least squares is this span's share of the Newton step.
    fn add_span(&mut self, chain: &Chain, span: usize) {
        let (ends, spiral) = ([&chain.knots[span], &chain.knots[chain.far(span)]], chain.spiral(span));
        let ([alpha, beta], [k0, k1], length) = (spiral.angles, spiral.curvatures, spiral.length);
        // How each end's offset stretches and turns the chord.
        let along = spiral.chord / (length * length);
        let [s0, s1] = ends.map(|knot| along.dot(knot.normal));
        let [t0, t1] = ends.map(|knot| along[0] * knot.normal[1] - along[1] * knot.normal[0]);
        let (ca, cc, cb) = (2.0 * alpha.cos(), (0.5 * (alpha + beta)).cos(), 2.0 * beta.cos());
        let gradients = [
            [-ca, -length, k0 * s0 - ca * t0, 0.0, 0.0, ca * t1 - k0 * s1],
            [cc, 0.0, 2.0 * cc * t0, cc, 0.0, -2.0 * cc * t1],
            [0.0, 0.0, -k1 * s0 - cb * t0, -cb, length, k1 * s1 + cb * t1],
        ];
        let is_free = |j: usize| f64::from(ends[j / 3].free[j % 3]);
        let row = |mix: [f64; 3]| std::array::from_fn(|j| is_free(j) * dot(mix, gradients.map(|gradient| gradient[j])));
        let only = |j: usize, value: f64| std::array::from_fn(|i| if i == j { is_free(j) * value } else { 0.0 });

        let (miss, weight) = (self.miss(span, &spiral), 2.0 * self.pulls[span].weight);
        LEGENDRE.into_iter().for_each(|mix| self.solver.add(weight, 0.0, row(mix), -dot(mix, miss)));
        if span == 0 && chain.spans() <= 3 {
            [only(0, 1.0), only(1, length)]
                .into_iter()
                .for_each(|row| self.solver.add(DAMPING * weight, 0.0, row, 0.0));
        }
        for (end, knot) in ends.iter().enumerate().take(if span + 1 == chain.spans() && !chain.ring { 2 } else { 1 }) {
            if knot.free[OFFSET] && knot.reach.is_finite() {
                let [up, down] = [knot.reach - knot.values[OFFSET], knot.reach + knot.values[OFFSET]].map(f64::recip);
                let stiffness = up * up + down * down;
                self.solver.add(stiffness, 0.0, only(3 * end + OFFSET, 1.0), (down - up) / stiffness);
            }
        }
        if self.price > 0.0 && !ends[0].loose {
            let (slack, walls) = with_slack(clearances(chain, span, &spiral), self.price);
            let signed = |mix: [f64; 3]| row(mix.map(|value| value * ends[0].trend));
            let [u, v] = [1, 2].map(|i| ends[0].trend * dot(ROUND[i], spiral.moments));
            let [u, v] = if u == 0.0 && v == 0.0 { [1.0, 0.0] } else { crate::Point([u, v]).unit().0 };
            let mixed = |factors: [f64; 3]| std::array::from_fn(|i| dot(factors, ROUND.map(|row| row[i])));
            self.solver.add(slack.powi(-2), 1.0, [0.0; 6], slack * (1.0 - self.price * slack));
            for (wall, mix) in walls.into_iter().zip([mixed([1.0, -u, -v]), mixed([1.0, u, v]), CUT]) {
                self.solver.add(wall.powi(-2), 1.0, signed(mix), wall);
            }
            self.solver.add(2.0 / (walls[0] * walls[1]), 0.0, signed(mixed([0.0, -v, u])), 0.0);
            if let Some((end, sign)) = chain.signed_end(span) {
                self.solver.add(walls[3].powi(-2), 1.0, only(3 * end + CURVATURE, sign * length), walls[3]);
            }
        }
        self.solver.next();
    }
}
