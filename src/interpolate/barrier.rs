//! Newton's method on a chain: an energy of the change of curvature, and logarithmic barriers.
//!
//! A span's three [moments](super::spiral) m = (a, c, b) are nearly linear in its six unknowns: the angle, the curvature
//! and the offset at each end. For each span the objective has
//!
//! ```text
//! weight · energy(m − towards) + price · s − ln s − Σ ln(clearance + s)
//! ```
//!
//! The clearances say how far m is inside the cone of monotone curvature. The *slack* s moves the cone until it holds m,
//! so any start will do. It has a price, and raising that either brings every span inside or shows which cannot get
//! there. This is the elastic form of a barrier method (Boyd and Vandenberghe, *Convex Optimization*, 11.4). Angles and
//! offsets have plain barriers at their bounds.
//!
//! Every term's Hessian is a sum of squares of rows, once the moments are taken as linear (Gauss–Newton). So a step is
//! a banded least-squares problem, which costs time in proportion to the spans. The method finds a local minimum, and
//! promises nothing where the angles are so wide that the moments are far from linear.

use nalgebra::{Matrix3, Matrix3x6, Vector3};

use super::chain::{ANGLE, CURVATURE, Chain, Knot, OFFSET};
use super::interval::Bounds;

use super::spiral::{LEGENDRE, Spiral, WIDEST_ANGLE, dot, energy};
use crate::Control;
use crate::numeric::least_squares::ChainSolver;

const ROOT_3: f64 = 1.732_050_807_568_877_2;

/// Coordinates (h, u, v) in which the cone is round: h² − u² − v² = 12(ab − c²). An even change of curvature has the
/// moments (1/3, 1/6, 1/3), and that is the axis u = v = 0, so the barrier draws a span towards an even change.
#[rustfmt::skip]
const ROUND: Matrix3<f64> = Matrix3::new(
    2.0, -2.0, 2.0,
    -1.0, 4.0, -1.0,
    ROOT_3, 0.0, -ROOT_3,
);

/// The cone ab ≥ c² is cut off at c = 0. This is the height above that cut, scaled to equal h on the axis.
const CUT: Vector3<f64> = Vector3::new(0.0, 6.0, 0.0);

/// Two or three points leave a circle undetermined, so the first knot is held by this share of its span's weight.
const DAMPING: f64 = 1e-14;

/// A step is halved at most this often.
const HALVINGS: i32 = 16;

/// One step takes an angle or an offset at most this share of the way to its bound. Each is cut short by itself, so
/// that one knot does not hold a whole chain back.
const TO_BOUND: f64 = 0.9;

/// What it costs to point an end back along its chord, where the moments mean nothing. It outweighs any real energy.
const BACKWARDS: f64 = 1e9;

/// How far a span is inside each of its walls: the cone's near and far side, the cut, and the sign of its curvature.
fn clearances(chain: &Chain, span: usize, spiral: &Spiral) -> [f64; 4] {
    let moments = Vector3::from(spiral.moments) * chain.knots[span].trend;
    let [height, u, v]: [f64; 3] = (ROUND * moments).into();
    let radius = (u * u + v * v).sqrt();
    let sign = chain
        .signed_end(span)
        .map_or(f64::INFINITY, |(end, sign)| sign * spiral.curvatures[end]);
    [height - radius, height + radius, CUT.dot(&moments), sign]
}

/// By how much a span misses its trend. It is negative for one that has room to spare.
pub(super) fn violation(chain: &Chain, span: usize) -> f64 {
    -clearances(chain, span, &chain.spiral(span))
        .into_iter()
        .fold(f64::MAX, f64::min)
}

/// The slack that costs least at this price, and the clearances with it added.
///
/// The derivative by s vanishes where the reciprocals of s and of the four clearances add up to the price. In units of
/// 1/price the least of the five is then between 1 and 5. Their harmonic mean is concave in s, so Newton's method rises
/// to the root from 1, and six steps are plenty.
fn with_slack(clearances: [f64; 4], price: f64) -> (f64, [f64; 4]) {
    let least = clearances.into_iter().fold(0.0, f64::min);
    let gaps = [
        0.0,
        clearances[0],
        clearances[1],
        clearances[2],
        clearances[3],
    ]
    .map(|value| (value - least) * price);
    let mut extra = 1.0;
    for _ in 0..6 {
        let inverses = gaps.map(|gap| 1.0 / (gap + extra));
        let (sum, squares) = (
            inverses.iter().sum::<f64>(),
            inverses.iter().map(|x| x * x).sum::<f64>(),
        );
        extra += sum * (sum - 1.0) / squares;
        if sum - 1.0 < 1e-4 {
            break;
        }
    }
    let [slack, walls @ ..] = gaps.map(|gap| (gap + extra) / price);
    (slack, walls)
}

/// How far a span's moments are from what they are drawn to.
fn miss(knot: &Knot, spiral: &Spiral) -> [f64; 3] {
    std::array::from_fn(|i| spiral.moments[i] - knot.pull.towards[i])
}

/// A span's weighted energy.
pub(super) fn strain(chain: &Chain, span: usize) -> f64 {
    chain.knots[span].pull.weight * energy(miss(&chain.knots[span], &chain.spiral(span)))
}

pub(super) struct Newton {
    pub control: Control,
    /// The factor on each span's price of slack. At zero there are no cones, and no barriers on the angles.
    markup: f64,
    solver: ChainSolver,
    steps: Vec<[f64; 3]>,
    start: Vec<[f64; 3]>,
}

impl Newton {
    pub fn new(control: &Control) -> Self {
        let (steps, start) = Default::default();
        Self {
            control: control.clone(),
            markup: 0.0,
            solver: ChainSolver::default(),
            steps,
            start,
        }
    }

    /// The unknowns of a knot that have a barrier, each with its bounds.
    fn barriers(&self, knot: &Knot) -> impl Iterator<Item = (usize, Bounds)> + use<> {
        let offset = Bounds {
            low: -knot.reach,
            high: knot.reach,
        };
        [
            (self.markup > 0.0 && knot.free[ANGLE] && knot.bounds.width().is_finite())
                .then_some((ANGLE, knot.bounds)),
            (knot.free[OFFSET] && knot.reach.is_finite()).then_some((OFFSET, offset)),
        ]
        .into_iter()
        .flatten()
    }

    fn has_cone(&self, knot: &Knot) -> bool {
        self.markup > 0.0 && !knot.loose
    }

    fn objective(&self, chain: &Chain) -> f64 {
        let mut sum = 0.0;
        for (i, knot) in chain.knots.iter().enumerate() {
            // All the barriers of a knot and its span share one logarithm.
            let mut product = 1.0;
            for (unknown, bounds) in self.barriers(knot) {
                let share = (knot.values[unknown] - bounds.low) / bounds.width();
                product *= share * (1.0 - share);
            }
            if i < chain.spans() {
                let spiral = chain.spiral(i);
                sum += knot.pull.weight * energy(miss(knot, &spiral));
                if spiral.angles.iter().any(|angle| angle.abs() > WIDEST_ANGLE) {
                    sum += BACKWARDS;
                }
                if self.has_cone(knot) {
                    let price = self.markup * knot.pull.price;
                    let (slack, walls) = with_slack(clearances(chain, i, &spiral), price);
                    sum += price * slack;
                    product *= slack
                        * walls
                            .iter()
                            .filter(|wall| wall.is_finite())
                            .product::<f64>();
                }
            }
            sum -= product.ln();
        }
        sum
    }

    /// Works out the Newton step, and returns what it promises to gain.
    fn find_step(&mut self, chain: &Chain) -> f64 {
        self.solver.begin(chain.spans(), chain.ring);
        (0..chain.spans()).for_each(|span| self.add_span(chain, span));
        self.solver.solve(&mut self.steps)
    }

    /// The step of each knot towards the least energy, with no regard to the cones or the angles' bounds.
    pub fn smoothing_step(&mut self, chain: &Chain) -> &[[f64; 3]] {
        self.markup = 0.0;
        self.find_step(chain);
        &self.steps
    }

    /// Takes up to `steps` steps at `markup` times the prices, until one promises to gain less than `enough`.
    pub fn minimise(&mut self, chain: &mut Chain, markup: f64, steps: usize, enough: f64) {
        self.markup = markup;
        let mut value = self.objective(chain);
        for _ in 0..steps {
            if self.control.is_cancelled() {
                return;
            }
            let is_last = self.find_step(chain) <= enough;
            self.start.clear();
            self.start
                .extend(chain.knots.iter().map(|knot| knot.values));
            let lower = (0..if is_last { 1 } else { HALVINGS }).find_map(|halvings| {
                self.shift(chain, 0.5f64.powi(halvings));
                Some(self.objective(chain)).filter(|trial| *trial < value)
            });
            match lower {
                Some(_) if is_last => return,
                Some(lower) => value = lower,
                None => {
                    return chain
                        .knots
                        .iter_mut()
                        .zip(&self.start)
                        .for_each(|(knot, start)| knot.values = *start);
                }
            }
        }
    }

    fn shift(&self, chain: &mut Chain, share: f64) {
        for ((knot, start), step) in chain.knots.iter_mut().zip(&self.start).zip(&self.steps) {
            knot.values = std::array::from_fn(|i| start[i] + share * step[i]);
            for (unknown, bounds) in self.barriers(knot) {
                let [low, high] = [bounds.low, bounds.high]
                    .map(|end| start[unknown] + TO_BOUND * (end - start[unknown]));
                knot.values[unknown] = Bounds { low, high }.clamp(knot.values[unknown]);
            }
        }
    }

    /// Adds the rows whose least squares is this span's share of the Newton step.
    ///
    /// A term f(r·x) with f″ > 0 is the row r with the weight f″ and the target −f′/f″. For −ln w that is the weight 1/w²
    /// and the target w. The slack is the link's own unknown.
    fn add_span(&mut self, chain: &Chain, span: usize) {
        let (ends, spiral) = (
            [&chain.knots[span], &chain.knots[chain.far(span)]],
            chain.spiral(span),
        );
        let ([alpha, beta], [k0, k1], length) = (spiral.angles, spiral.curvatures, spiral.length);
        // How each end's offset stretches and turns the chord.
        let along = spiral.chord / (length * length);
        let [s0, s1] = ends.map(|knot| along.dot(knot.normal));
        let [t0, t1] = ends.map(|knot| along.cross(knot.normal));
        let (ca, cc, cb) = (
            2.0 * alpha.cos(),
            (0.5 * (alpha + beta)).cos(),
            2.0 * beta.cos(),
        );
        // The derivatives of the moments a, c and b by the angle, the curvature and the offset at each end.
        #[rustfmt::skip]
        let jacobian = Matrix3x6::new(
            -ca, -length, k0 * s0 - ca * t0, 0.0, 0.0, ca * t1 - k0 * s1,
            cc, 0.0, 2.0 * cc * t0, cc, 0.0, -2.0 * cc * t1,
            0.0, 0.0, -k1 * s0 - cb * t0, -cb, length, k1 * s1 + cb * t1,
        );
        let is_free = |j: usize| f64::from(ends[j / 3].free[j % 3]);
        let row =
            |mix: Vector3<f64>| std::array::from_fn(|j| is_free(j) * mix.dot(&jacobian.column(j)));
        let only = |j: usize, value: f64| {
            std::array::from_fn(|i| if i == j { is_free(j) * value } else { 0.0 })
        };

        let (miss, weight) = (miss(ends[0], &spiral), 2.0 * ends[0].pull.weight);
        LEGENDRE.into_iter().for_each(|mix| {
            self.solver
                .add(weight, 0.0, row(mix.into()), -dot(mix, miss))
        });
        if span == 0 && chain.spans() <= 3 {
            for row in [only(ANGLE, 1.0), only(CURVATURE, length)] {
                self.solver.add(DAMPING * weight, 0.0, row, 0.0);
            }
        }
        for (end, knot) in
            ends.iter()
                .enumerate()
                .take(if span + 1 == chain.spans() && !chain.ring {
                    2
                } else {
                    1
                })
        {
            for (unknown, bounds) in self.barriers(knot) {
                let [up, down] = [
                    bounds.high - knot.values[unknown],
                    knot.values[unknown] - bounds.low,
                ]
                .map(f64::recip);
                let stiffness = up * up + down * down;
                self.solver.add(
                    stiffness,
                    0.0,
                    only(3 * end + unknown, 1.0),
                    (down - up) / stiffness,
                );
            }
        }
        if self.has_cone(ends[0]) {
            let price = self.markup * ends[0].pull.price;
            let (slack, walls) = with_slack(clearances(chain, span, &spiral), price);
            let signed = |mix: Vector3<f64>| row(mix * ends[0].trend);
            let [_, u, v]: [f64; 3] =
                (ROUND * Vector3::from(spiral.moments) * ends[0].trend).into();
            let [u, v] = if u == 0.0 && v == 0.0 {
                [1.0, 0.0]
            } else {
                crate::Point([u, v]).unit().0
            };
            let mixed = |factors: [f64; 3]| ROUND.transpose() * Vector3::from(factors);
            self.solver
                .add(slack.powi(-2), 1.0, [0.0; 6], slack * (1.0 - price * slack));
            for (wall, mix) in
                walls
                    .into_iter()
                    .zip([mixed([1.0, -u, -v]), mixed([1.0, u, v]), CUT])
            {
                self.solver.add(wall.powi(-2), 1.0, signed(mix), wall);
            }
            // The cone's own curvature, across the direction (u, v).
            self.solver.add(
                2.0 / (walls[0] * walls[1]),
                0.0,
                signed(mixed([0.0, -v, u])),
                0.0,
            );
            if let Some((end, sign)) = chain.signed_end(span) {
                self.solver.add(
                    walls[3].powi(-2),
                    1.0,
                    only(3 * end + CURVATURE, sign * length),
                    walls[3],
                );
            }
        }
        self.solver.next();
    }
}
