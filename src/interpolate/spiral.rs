//! The span between two nodes, and the arcs of monotone curvature that can join them.
//!
//! With the chord as the unit of length, let α and β be the end angles from the chord, and k₀ and k₁ the end
//! curvatures. The span's three *moments* are
//!
//! ```text
//! a = −2 sin α − k₀,   c = 2 sin((α + β)/2),   b = k₁ − 2 sin β.
//! ```
//!
//! For small angles the curve is a graph y(x) with y″ = k and y(0) = y(1) = 0, so α = −∫(1 − x)k and β = ∫xk. By parts,
//! a, c and b are then the integrals of (1 − x)², x(1 − x) and x² against the change of curvature dk. If that never
//! falls they are not negative, and ab ≥ c² by the Cauchy–Schwarz inequality. Conversely two steps of curvature can give
//! any such moments. So an arc of rising curvature exists exactly when a, b, c ≥ 0 and ab ≥ c². With the sines this holds
//! for any arc that does not wind round its ends: c ≥ 0 is Vogt's theorem, and ab ≥ c² says that the osculating circles
//! at the two ends do not cross (Tait and Kneser). All three are zero on a circle.

use std::f64::consts::{PI, TAU};

use super::Node;
use crate::Point;

/// No end of a span may point further from its chord than this.
pub(super) const WIDEST_ANGLE: f64 = 2.6;

const ROOT_3: f64 = 1.732_050_807_568_877_2;
const ROOT_5: f64 = 2.236_067_977_499_79;

/// The first three coefficients of k′ in the orthonormal Legendre polynomials on (0, 1), from the moments (a, c, b). Those
/// polynomials are 1, √3(2x − 1) and √5(6x² − 6x + 1), and each row writes one of them in (1 − x)², x(1 − x) and x².
pub(super) const LEGENDRE: [[f64; 3]; 3] = [
    [1.0, 2.0, 1.0],
    [-ROOT_3, 0.0, ROOT_3],
    [ROOT_5, -4.0 * ROOT_5, ROOT_5],
];

pub(super) fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The least integral of k′² that these moments allow. By Parseval's identity it is that of the quadratic k′, which
/// makes the *smoothest curve* of the span: a quintic.
pub(super) fn energy(moments: [f64; 3]) -> f64 {
    LEGENDRE.iter().map(|row| dot(*row, moments).powi(2)).sum()
}

/// An angle brought within half a turn of zero.
pub(crate) fn wrapped(angle: f64) -> f64 {
    if angle.abs() <= PI {
        angle
    } else {
        angle - TAU * (angle / TAU).round()
    }
}

pub(crate) fn direction(vector: Point<2>) -> f64 {
    vector[1].atan2(vector[0])
}

/// sin(x)/x.
fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { x.sin() / x }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spiral {
    pub start: Point<2>,
    pub chord: Point<2>,
    pub length: f64,
    /// The direction of the chord.
    pub heading: f64,
    /// α and β.
    pub angles: [f64; 2],
    /// k₀ and k₁.
    pub curvatures: [f64; 2],
    /// a, c and b.
    pub moments: [f64; 3],
}

/// Two circular arcs that join a span's ends and share a tangent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Biarc {
    pub joint: Point<2>,
    /// The direction of the tangent at the joint.
    pub angle: f64,
    pub curvatures: [f64; 2],
}

impl Spiral {
    /// The span between two nodes at different points.
    pub fn between(from: &Node, to: &Node) -> Self {
        Self::new(
            from.point,
            to.point - from.point,
            [from.angle, to.angle],
            [from.curvature, to.curvature],
        )
    }

    pub(super) fn new(
        start: Point<2>,
        chord: Point<2>,
        angles: [f64; 2],
        curvatures: [f64; 2],
    ) -> Self {
        let (length, heading) = (chord.length(), direction(chord));
        let ([alpha, beta], [k0, k1]) = (
            angles.map(|angle| wrapped(angle - heading)),
            curvatures.map(|k| k * length),
        );
        let moments = [
            -2.0 * alpha.sin() - k0,
            2.0 * (0.5 * (alpha + beta)).sin(),
            k1 - 2.0 * beta.sin(),
        ];
        Self {
            start,
            chord,
            length,
            heading,
            angles: [alpha, beta],
            curvatures: [k0, k1],
            moments,
        }
    }

    /// The moments, with their signs flipped if the curvature falls.
    fn rising_moments(&self) -> [f64; 3] {
        let sign = if self.curvatures[1] >= self.curvatures[0] {
            1.0
        } else {
            -1.0
        };
        self.moments.map(|moment| sign * moment)
    }

    /// Whether an arc of monotone curvature joins the ends, with `room` for rounding in each moment.
    pub fn is_feasible(&self, room: f64) -> bool {
        let [a, c, b] = self.rising_moments();
        a.min(b).min(c) >= -room && (a + room) * (b + room) >= (c - room).max(0.0).powi(2)
    }

    /// The ratios of the two biarcs that bound the region of location: the one that leaves along the first node's
    /// osculating circle, and the one that arrives along the second's. They are equal where the region has no width.
    pub fn bounding_ratios(&self) -> [f64; 2] {
        let [a, c, b] = self.rising_moments();
        match a.min(b).min(c) > 0.0 {
            true if a * b > c * c => [a / c, c / b],
            true => [(a / b).sqrt(); 2],
            false => [1.0; 2],
        }
    }

    /// The biarc midway between those two. Its curvatures lie in order between those of the nodes.
    pub fn middle_biarc(&self) -> Biarc {
        let [first, second] = self.bounding_ratios();
        self.biarc((first * second).sqrt())
    }

    /// One of the family of biarcs. Its joint divides the span in about the proportion 1 : `ratio`.
    pub fn biarc(&self, ratio: f64) -> Biarc {
        let ([alpha, beta], [a, c, b]) = (self.angles, self.moments);
        let (sin, cos) = (0.5 * (beta - alpha)).sin_cos();
        let joint =
            Point([1.0 + ratio * cos, -ratio * sin]) / (1.0 + 2.0 * ratio * cos + ratio * ratio);
        let curvatures = [
            self.curvatures[0] + a - c * ratio,
            self.curvatures[1] - b + c / ratio,
        ];
        Biarc {
            joint: self.to_world(joint),
            angle: wrapped(self.heading + 2.0 * direction(joint) - alpha),
            curvatures: curvatures.map(|k| k / self.length),
        }
    }

    /// The width of the region of location: that of the lune between the two inner arcs of its bounding biarcs.
    pub fn width(&self) -> f64 {
        let [first, second] = self.bounding_ratios();
        let ([a, c, b], [k0, k1]) = (self.moments, self.curvatures);
        // One minus the cosine of the angle at which the two circles meet.
        let meeting = 0.5 * c * c * (1.0 - second / first);
        let (near, far) = (k0 + a - c * second, k1 - b + c / first);
        let gap = (far - near).abs();
        if meeting > 0.0 {
            self.length * 2.0 * meeting
                / ((gap * gap + 2.0 * near * far * meeting).max(0.0).sqrt() + gap)
        } else {
            0.0
        }
    }

    /// The coefficients of the smoothest curve's change of curvature, as in [`LEGENDRE`].
    pub(super) fn legendre(&self) -> [f64; 3] {
        LEGENDRE.map(|row| dot(row, self.moments))
    }

    /// The smoothest curve's curvature a share `x` of the way, for small angles and with the chord as the unit.
    pub(super) fn smoothest_curvature(&self, x: f64) -> f64 {
        let ([_, tilt, bow], [k0, k1]) = (self.legendre(), self.curvatures);
        k0 + x * (k1 - k0 + (x - 1.0) * (ROOT_3 * tilt + ROOT_5 * bow * (2.0 * x - 1.0)))
    }

    /// The shares of the way, in order, at which that curvature has an extremum.
    pub(super) fn smoothest_extrema(&self) -> impl Iterator<Item = f64> + use<> {
        // In u = 2x − 1 the change of curvature is a·u² + b·u + c. This form of its roots loses no digits.
        let [even, tilt, bow] = self.legendre();
        let (a, b, c) = (1.5 * ROOT_5 * bow, ROOT_3 * tilt, even - 0.5 * ROOT_5 * bow);
        let q = -0.5 * (b + (b * b - 4.0 * a * c).sqrt().copysign(b));
        let roots = if q / a < c / q {
            [q / a, c / q]
        } else {
            [c / q, q / a]
        };
        roots
            .into_iter()
            .filter(|u| u.abs() < 1.0)
            .map(|u| 0.5 * (u + 1.0))
    }

    /// The smoothest curve's distance to the left of the chord, likewise: the quintic Hermite polynomial.
    pub(super) fn offset(&self, x: f64) -> f64 {
        let from_end = |x: f64, slope: f64, bend: f64| {
            x * (1.0 - x).powi(3) * (slope * (1.0 + 3.0 * x) + 0.5 * bend * x)
        };
        from_end(x, self.angles[0], self.curvatures[0])
            + from_end(1.0 - x, -self.angles[1], self.curvatures[1])
    }

    /// About where the smoothest curve between the nodes is, a share `x` of the way: a circular arc with a quintic
    /// offset. It is exact for a circle, and otherwise a first guess.
    pub fn estimate(&self, x: f64) -> Node {
        let [alpha, beta] = self.angles;
        let (half, slope) = (0.5 * (beta - alpha), 0.5 * (alpha + beta));
        let (arc, bend) = (1.0 / sinc(half), 2.0 * half.sin());
        let [e0, e1] = self.curvatures.map(|k| (k - bend) * arc);
        let (c3, c4, c5) = (
            0.5 * e1 - 1.5 * e0 - 10.0 * slope,
            15.0 * slope + 1.5 * e0 - e1,
            0.5 * (e1 - e0) - 6.0 * slope,
        );
        let offset = arc * x * (slope + x * (0.5 * e0 + x * (c3 + x * (c4 + x * c5))));
        let turn = slope + x * (e0 + x * (3.0 * c3 + x * (4.0 * c4 + x * 5.0 * c5)));
        let extra = (e0 + x * (6.0 * c3 + x * (12.0 * c4 + x * 20.0 * c5))) / arc;
        let (angle, (sin, cos)) = (half * (2.0 * x - 1.0), (half * (x - 1.0)).sin_cos());
        let point = Point([cos, sin]) * (arc * x * sinc(half * x))
            + Point([-angle.sin(), angle.cos()]) * offset;
        Node::new(
            self.to_world(point),
            wrapped(self.heading + angle + turn),
            (bend + extra) / self.length,
        )
    }

    /// A point of the frame in which the chord runs from (0, 0) to (1, 0).
    fn to_world(self, local: Point<2>) -> Point<2> {
        self.start + self.chord * local[0] + self.chord.left() * local[1]
    }
}

/// The middle of the circular arc that leaves `from` in the direction `angle` and ends at `to`, as a node on that arc.
pub(crate) fn arc_middle(from: Point<2>, angle: f64, to: Point<2>) -> Node {
    let (chord, heading) = (to - from, direction(to - from));
    let half = wrapped(heading - angle);
    let point = from.lerp(to, 0.5) + Point([chord[1], -chord[0]]) * (0.5 * (0.5 * half).tan());
    Node::new(point, heading, 2.0 * half.sin() / chord.length())
}
