//! A curve of continuous, monotone curvature between two nodes: three clothoids end to end.
//!
//! Think of the change of curvature along a span as a mass spread over it. The span's moments (see `spiral`) fix that
//! mass, its mean and its variance. Three clothoids spread it evenly over each of three stretches, and with the two
//! knots between them well placed, all three shares are positive for any span inside its cone. A cubic spline's
//! curvature is nearly linear between knots, so the same knots serve it.

use crate::Point;
use crate::interpolate::Node;
use crate::interpolate::spiral::Spiral;
use crate::numeric::gauss::RULE;

const THIRDS: [f64; 2] = [1.0 / 3.0, 2.0 / 3.0];

/// Knots stay at the thirds while each stretch takes this share of the change.
const FAIR_SHARE: f64 = 0.15;

/// The most steps of Newton's method, which takes three or four.
const STEPS: usize = 12;

/// The most times that the knots are placed again. Each gains a factor of about the square of the span's turn.
const ROUNDS: usize = 8;

/// The node at `length` along a clothoid that starts at `from` and has `curvature` there. The length may be negative.
pub(super) fn advance(from: &Node, length: f64, curvature: f64) -> Node {
    let angle = |u: f64| {
        from.angle + length * u * (from.curvature + 0.5 * u * (curvature - from.curvature))
    };
    let heading = quadrature().fold(Point::ZERO, |sum, (u, weight)| {
        let (sin, cos) = angle(u).sin_cos();
        sum + Point([cos, sin]) * weight
    });
    Node::new(from.point + heading * length, angle(1.0), curvature)
}

/// Gauss's places and weights on (0, 1).
fn quadrature() -> impl Iterator<Item = (f64, f64)> {
    RULE.0.into_iter().zip(RULE.1)
}

/// The two knots, as shares of the length, that best keep the curvature monotone for the moments a, c and b.
///
/// The curvature may drift back by `slack` over the span, in the moments' units, or by more if they need it. That
/// gives a step of curvature a width.
pub(super) fn knots(moments: [f64; 3], slack: f64) -> [f64; 2] {
    let sign = (moments[0] + 2.0 * moments[1] + moments[2]).signum();
    let [a, c, b] = moments.map(|moment| sign * moment);
    // The least even mass that brings the moments into the cone is the greater root of a quadratic.
    let (linear, constant) = (2.0 * (a + b - c), 12.0 * (a * b - c * c));
    let needed = ((linear * linear - constant).max(0.0).sqrt() - linear)
        .max(-6.0 * c)
        .max(0.0);
    let even = slack + 2.0 * needed;
    let (a, c, b) = (a + even / 3.0, c + even / 6.0, b + even / 3.0);
    let mass = a + 2.0 * c + b;
    let (mean, variance) = ((b + c) / mass, (a * b - c * c) / (mass * mass));
    let shares = |[x, y]: [f64; 2]| {
        let [p, q, r] = [[0.0, x], [x, y], [y, 1.0]].map(|[from, to]: [f64; 2]| {
            let centre = from.midpoint(to) - mean;
            Point([
                centre,
                centre * centre + (to - from).powi(2) / 12.0 - variance,
            ])
        });
        let areas = [q.cross(r), r.cross(p), p.cross(q)];
        areas.map(|area| area / (areas[0] + areas[1] + areas[2]))
    };
    if shares(THIRDS).iter().all(|share| *share >= FAIR_SHARE) {
        return THIRDS;
    }
    // Places to try, as distances from one end: some suit a mass by that end, and some a mass gathered at its mean.
    let places = |near: f64, mean: f64| {
        let spread = variance.sqrt();
        [
            0.4 * near,
            0.7 * near,
            near,
            1.4 * near,
            mean - 1.4 * spread,
            mean - spread,
            mean - 0.5 * spread,
            THIRDS[0],
        ]
    };
    let (firsts, seconds) = (places(c / (a + c), mean), places(c / (b + c), 1.0 - mean));
    let pairs = firsts
        .into_iter()
        .flat_map(|x| seconds.map(|y| [x, 1.0 - y]));
    // The product keeps both the shares and the stretches away from zero.
    let merit = |[x, y]: [f64; 2]| {
        let [p, q, r] = shares([x, y]);
        if p.min(q).min(r) > 0.0 {
            p * q * r * x * (y - x) * (1.0 - y)
        } else {
            p.min(q).min(r)
        }
    };
    let rated = pairs
        .filter(|[x, y]| 0.0 < *x && x < y && *y < 1.0)
        .map(|pair| (merit(pair), pair));
    rated
        .fold((f64::MIN, THIRDS), |best, next| {
            if next.0 > best.0 { next } else { best }
        })
        .1
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Guide {
    /// The ends, and the two knots between them.
    pub nodes: [Node; 4],
    /// The length along it to each of them.
    pub along: [f64; 4],
}

impl Guide {
    /// `slack` is a curvature: see [`knots`]. It gives nothing if Newton's method fails.
    pub fn between(from: &Node, to: &Node, slack: f64) -> Option<Self> {
        let spiral = Spiral::between(from, to);
        let (slack, mut moments) = (slack * spiral.length, spiral.moments);
        let mut best: Option<Profile> = None;
        for _ in 0..ROUNDS {
            let Some(profile) = Profile::solve(&spiral, knots(moments, slack)) else {
                break;
            };
            if best.is_none_or(|best| profile.backslide() < best.backslide()) {
                best = Some(profile);
            }
            if profile.backslide() <= slack {
                break;
            }
            // A span's moments are those of small angles. The profile's own are by length, as the knots need.
            moments = profile.moments();
        }
        let Profile {
            places,
            curvatures,
            length,
        } = best?;
        let along = places.map(|place| place * length * spiral.length);
        let first = advance(from, along[1], curvatures[1] / spiral.length);
        let second = advance(to, along[2] - along[3], curvatures[2] / spiral.length);
        Some(Self {
            nodes: [*from, first, second, *to],
            along,
        })
    }

    pub fn length(&self) -> f64 {
        self.along[3]
    }

    /// The node at a length along it.
    pub fn at(&self, along: f64) -> Node {
        let i = self.along[1..].partition_point(|knot| *knot <= along);
        let (from, rest) = (&self.nodes[i], along - self.along[i]);
        if i == 3 || rest == 0.0 {
            return *from;
        }
        let share = rest / (self.along[i + 1] - self.along[i]);
        advance(
            from,
            rest,
            from.curvature + share * (self.nodes[i + 1].curvature - from.curvature),
        )
    }
}

/// Piecewise linear curvature, with the chord as the unit of length.
#[derive(Clone, Copy)]
struct Profile {
    places: [f64; 4],
    curvatures: [f64; 4],
    length: f64,
}

impl Profile {
    /// Finds the two inner curvatures and the length with which the curve arrives at the span's end, at its angle.
    fn solve(spiral: &Spiral, [x, y]: [f64; 2]) -> Option<Self> {
        let ([alpha, beta], [k0, k1], places) =
            (spiral.angles, spiral.curvatures, [0.0, x, y, 1.0]);
        let (mut curvatures, mut length) = ([k0, beta - alpha, beta - alpha, k1], 1.0);
        for _ in 0..STEPS {
            // `hats` holds the integral so far of each curvature's hat function.
            let (mut hats, mut end, mut slopes) = ([0.0; 4], Point::ZERO, [Point::ZERO; 3]);
            let turn = |hats: &[f64; 4]| (0..4).map(|i| hats[i] * curvatures[i]).sum::<f64>();
            for i in 0..3 {
                let width = places[i + 1] - places[i];
                for (u, weight) in quadrature() {
                    let mut here = hats;
                    here[i] += width * u * (1.0 - 0.5 * u);
                    here[i + 1] += width * 0.5 * u * u;
                    let (sin, cos) = (alpha + length * turn(&here)).sin_cos();
                    let step = Point([cos, sin]) * (weight * width);
                    end += step;
                    for (slope, factor) in
                        slopes
                            .iter_mut()
                            .zip([length * here[1], length * here[2], turn(&here)])
                    {
                        *slope += step.left() * (length * factor);
                    }
                }
                hats[i] += 0.5 * width;
                hats[i + 1] += 0.5 * width;
            }
            let column = |point: Point<2>, angle: f64| Point([point[0], point[1], angle]);
            let miss = column(
                Point([1.0, 0.0]) - end * length,
                beta - alpha - length * turn(&hats),
            );
            let [p, q] = [1, 2].map(|i| column(slopes[i - 1], length * hats[i]));
            let r = column(slopes[2] + end, turn(&hats));
            let whole = determinant(p, q, r);
            curvatures[1] += determinant(miss, q, r) / whole;
            curvatures[2] += determinant(p, miss, r) / whole;
            length += determinant(p, q, miss) / whole;
            // The step just taken squares this miss.
            if miss.length() <= 1e-9 {
                return (length > 0.0 && length.is_finite()).then_some(Self {
                    places,
                    curvatures,
                    length,
                });
            }
        }
        None
    }

    /// How far the curvature goes against its trend, in all.
    fn backslide(&self) -> f64 {
        let travel: f64 = self
            .curvatures
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).abs())
            .sum();
        0.5 * (travel - (self.curvatures[3] - self.curvatures[0]).abs())
    }

    fn moments(&self) -> [f64; 3] {
        (0..3).fold([0.0; 3], |[a, c, b], i| {
            let mass = self.curvatures[i + 1] - self.curvatures[i];
            let x = self.places[i].midpoint(self.places[i + 1]);
            let spread = (self.places[i + 1] - self.places[i]).powi(2) / 12.0;
            [
                a + mass * ((1.0 - x).powi(2) + spread),
                c + mass * (x * (1.0 - x) - spread),
                b + mass * (x * x + spread),
            ]
        })
    }
}

fn determinant(a: Point<3>, b: Point<3>, c: Point<3>) -> f64 {
    (0..3)
        .map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]))
        .sum()
}
