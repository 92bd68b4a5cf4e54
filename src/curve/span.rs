//! One polynomial or rational Bézier piece over [0, 1]: what every curve is made of.

use smallvec::SmallVec;

use super::{CurveError, MAX_DEGREE};
use crate::Point;
use crate::numeric::bernstein::{Polynomial, binomials};

/// Weights further apart than this crowd the whole piece into a few representable parameters.
const MAX_WEIGHT_RATIO: f64 = 1e9;

#[derive(Clone, Debug, Default)]
pub(crate) struct Span<const D: usize> {
    /// Those of a cubic lie in the span itself, so a run of spans is read from one stretch of memory.
    pub points: SmallVec<[Point<D>; 4]>,
    /// Positive, and one for each point; empty on a polynomial piece.
    pub weights: Vec<f64>,
}

/// Refuses weights that are not one positive number for each of `count` points.
pub(super) fn check_weights(weights: &[f64], count: usize) -> Result<(), CurveError> {
    let refuse = |message| Err(CurveError::Weights(message));
    if weights.len() != count {
        return refuse(format!(
            "{count} points need {count} weights, and there are {}",
            weights.len()
        ));
    }
    if let Some(i) = weights
        .iter()
        .position(|weight| !(weight.is_finite() && *weight > 0.0))
    {
        return refuse(format!(
            "weight {} is {}, and weights must be positive",
            i + 1,
            weights[i]
        ));
    }
    let (least, most) = weights.iter().fold((f64::MAX, 0.0), |(least, most), w| {
        (w.min(least), w.max(most))
    });
    if most / least > MAX_WEIGHT_RATIO {
        return refuse(format!(
            "the largest weight is past the limit of {MAX_WEIGHT_RATIO:e} times the smallest"
        ));
    }
    Ok(())
}

impl<const D: usize> Span<D> {
    /// Equal weights are dropped, since they change nothing.
    pub fn new(points: Vec<Point<D>>, mut weights: Vec<f64>) -> Result<Self, CurveError> {
        if points.len() < 2 {
            return Err(CurveError::TooFewPoints {
                needed: 2,
                found: points.len(),
            });
        }
        if points.len() > MAX_DEGREE + 1 {
            return Err(CurveError::Degree(points.len() - 1));
        }
        match weights.first().copied() {
            Some(first) if weights.iter().any(|weight| *weight != first) => {
                weights.iter_mut().for_each(|w| *w /= first)
            }
            _ => weights = Vec::new(),
        }
        Ok(Self {
            points: points.into_iter().collect(),
            weights,
        })
    }

    #[inline]
    pub fn degree(&self) -> usize {
        self.points.len() - 1
    }

    #[inline]
    pub fn is_rational(&self) -> bool {
        !self.weights.is_empty()
    }

    #[inline]
    pub fn weight(&self, i: usize) -> f64 {
        self.weights.get(i).copied().unwrap_or(1.0)
    }

    #[inline]
    pub fn ends(&self) -> [Point<D>; 2] {
        [self.points[0], self.points[self.degree()]]
    }

    /// The length of the control polygon, which the piece's own length never exceeds.
    pub fn polygon_length(&self) -> f64 {
        self.points
            .windows(2)
            .map(|pair| pair[0].distance(pair[1]))
            .sum()
    }

    /// The greatest distance of a control point from a segment. The piece itself is no further.
    pub fn hull_distance(&self, from: Point<D>, to: Point<D>) -> f64 {
        self.points
            .iter()
            .map(|point| point.distance_to_segment(from, to))
            .fold(0.0, f64::max)
    }

    #[inline]
    pub fn point(&self, u: f64) -> Point<D> {
        self.point_and_derivative(u)[0]
    }

    /// The point and the first derivative at `u`.
    #[inline(always)]
    pub fn point_and_derivative(&self, u: f64) -> [Point<D>; 2] {
        if self.is_rational() {
            return self.rational_point_and_derivative(u);
        }
        let v = 1.0 - u;
        if let [a, b, c, d] = self.points[..] {
            let (x, y, z) = (v * v, 2.0 * u * v, u * u);
            let step = (b - a) * x + (c - b) * y + (d - c) * z;
            return [a * x + b * y + c * z + step * u, step * 3.0];
        }
        // Horner's scheme in the Bernstein basis, stopped one level short, which leaves the derivative.
        let (mut base, mut step, mut power) = (Point::ZERO, Point::ZERO, 1.0);
        for (pair, binomial) in self.points.windows(2).zip(binomials(self.degree() - 1)) {
            let factor = power * binomial;
            base = base * v + pair[0] * factor;
            step = step * v + (pair[1] - pair[0]) * factor;
            power *= u;
        }
        [base + step * u, step * self.degree() as f64]
    }

    /// One level short of its end, de Casteljau's scheme leaves two weighted points (a, wₐ) and (b, w_b). The point
    /// is their mix over the mixed weight w, and the quotient rule reduces to n·(b·wₐ − a·w_b)/w².
    fn rational_point_and_derivative(&self, u: f64) -> [Point<D>; 2] {
        let [(a, wa), (b, wb)] = self.last_casteljau_level(u);
        let weight = wa * (1.0 - u) + wb * u;
        let offset = (a * (1.0 - u) + b * u) / weight;
        [
            self.points[0] + offset,
            (b * wa - a * wb) * (self.degree() as f64 / (weight * weight)),
        ]
    }

    /// The last `N` weighted points of de Casteljau's scheme, measured from the first control point.
    #[inline]
    fn last_casteljau_level<const N: usize>(&self, u: f64) -> [(Point<D>, f64); N] {
        let (mut sums, mut power) = ([(Point::ZERO, 0.0); N], 1.0);
        for (i, binomial) in binomials(self.points.len() - N).iter().enumerate() {
            for (j, (point, weight)) in sums.iter_mut().enumerate() {
                let factor = power * binomial * self.weight(i + j);
                *point = *point * (1.0 - u) + (self.points[i + j] - self.points[0]) * factor;
                *weight = *weight * (1.0 - u) + factor;
            }
            power *= u;
        }
        sums
    }

    /// The point and the first two derivatives at `u`.
    ///
    /// The numerator N = w·p has the second derivative n(n − 1) times the second difference of de Casteljau's last
    /// three points, and so has the weight w. Leibniz's rule then gives p″ = (N″ − 2w′p′ − w″p)/w.
    pub fn jet(&self, u: f64) -> [Point<D>; 3] {
        let [point, first] = self.point_and_derivative(u);
        let n = self.degree() as f64;
        if self.degree() == 1 {
            let rise = self.weight(1) - self.weight(0);
            return [
                point,
                first,
                first * (-2.0 * rise / (self.weight(0) + rise * u)),
            ];
        }
        let [(a, wa), (b, wb), (c, wc)] = self.last_casteljau_level(u);
        let numerator_second = (a - b * 2.0 + c) * (n * (n - 1.0));
        if !self.is_rational() {
            return [point, first, numerator_second];
        }
        let (left, right) = (wa + (wb - wa) * u, wb + (wc - wb) * u);
        let (weight, weight_first, weight_second) = (
            left + (right - left) * u,
            n * (right - left),
            n * (n - 1.0) * (wa - 2.0 * wb + wc),
        );
        [
            point,
            first,
            (numerator_second
                - first * (2.0 * weight_first)
                - (point - self.points[0]) * weight_second)
                / weight,
        ]
    }

    /// The piece between two parameters.
    pub fn part(&self, range: [f64; 2]) -> Self {
        let mut part = Self::default();
        part.become_part(self, range);
        part
    }

    /// Like [`Self::part`], but reuses this piece's memory.
    pub fn become_part(&mut self, whole: &Self, [from, to]: [f64; 2]) {
        self.points.clone_from(&whole.points);
        self.weights.clone_from(&whole.weights);
        let degree = self.degree();
        if to < 1.0 {
            (1..=degree).for_each(|level| {
                (level..=degree)
                    .rev()
                    .for_each(|i| self.mix(i, i - 1, 1.0 - to))
            });
        }
        if from > 0.0 {
            (1..=degree)
                .for_each(|level| (0..=degree - level).for_each(|i| self.mix(i, i + 1, from / to)));
        }
    }

    /// Moves weighted point `i` the given share of the way to weighted point `j`.
    #[inline]
    pub(super) fn mix(&mut self, i: usize, j: usize, mut share: f64) {
        if self.is_rational() {
            self.weights[i] = self.weights[i] * (1.0 - share) + self.weights[j] * share;
            share *= self.weights[j] / self.weights[i];
        }
        self.points[i] = if share == 1.0 {
            self.points[j]
        } else {
            self.points[i].lerp(self.points[j], share)
        };
    }

    /// The numerator of an affine function of the point.
    fn numerator(&self, function: impl Fn(Point<D>) -> f64) -> Polynomial {
        self.points
            .iter()
            .enumerate()
            .map(|(i, point)| function(*point) * self.weight(i))
            .collect()
    }

    /// A polynomial with the sign of that function's derivative: N′w − Nw′, the numerator of (N/w)′.
    fn slope(&self, numerator: &Polynomial) -> Polynomial {
        if !self.is_rational() {
            return numerator.derivative();
        }
        let weight = self.numerator(|_| 1.0);
        Polynomial::sum_of_products([
            (1.0, &numerator.derivative(), &weight),
            (-1.0, numerator, &weight.derivative()),
        ])
    }

    /// Visits the parameters where an affine function of the point has an extremum.
    pub fn extrema(&self, function: impl Fn(Point<D>) -> f64, visit: &mut impl FnMut(f64)) {
        self.slope(&self.numerator(function)).sign_changes(visit);
    }

    /// Visits, in order, the parameters where the length of an affine map of the point has an extremum.
    pub fn length_extrema(&self, map: impl Fn(Point<D>) -> Point<D>, visit: &mut impl FnMut(f64)) {
        let values: [Polynomial; D] =
            std::array::from_fn(|axis| self.numerator(|point| map(point)[axis]));
        let slopes = values.each_ref().map(|value| self.slope(value));
        Polynomial::sum_of_products(values.iter().zip(&slopes).map(|(a, b)| (1.0, a, b)))
            .sign_changes(visit);
    }

    /// The cosine of the widest angle between the chord and a tangent, or less. It is −1 if there is no chord.
    pub fn straightness(&self) -> f64 {
        let [from, to] = self.ends();
        if from == to {
            return -1.0;
        }
        let along = (to - from).unit();
        let legs = self.points.windows(2).filter(|pair| pair[0] != pair[1]);
        legs.map(|pair| (pair[1] - pair[0]).unit().dot(along))
            .fold(1.0, f64::min)
    }

    /// Visits, in order, parameters among which are all the cusps and near cusps.
    pub fn slow_points(&self, visit: &mut impl FnMut(f64)) {
        let slopes: [Polynomial; D] = std::array::from_fn(|axis| {
            self.slope(&self.numerator(|point| point[axis] - self.points[0][axis]))
        });
        if self.is_rational() {
            // The squared speed could be of too high a degree, but at a cusp every coordinate turns back or stops.
            let mut found = Vec::new();
            slopes
                .iter()
                .for_each(|slope| slope.sign_changes(&mut |u| found.push(u)));
            found.sort_by(f64::total_cmp);
            return found.into_iter().for_each(visit);
        }
        let bends = slopes.each_ref().map(Polynomial::derivative);
        let change =
            Polynomial::sum_of_products(slopes.iter().zip(&bends).map(|(a, b)| (1.0, a, b)));
        change.sign_changes(&mut |u| {
            if change.at(u).1 >= 0.0 {
                visit(u);
            }
        });
    }
}
