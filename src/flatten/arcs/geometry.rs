//! Arcs that leave a point in a given direction.

use crate::Point;

/// Directions that differ by less than this, in radians, are the same: a tenth of the kink that is promised.
pub(super) const SMOOTH: f64 = 1e-7;

/// A point and a unit direction.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pose {
    pub point: Point<2>,
    pub tangent: Point<2>,
}

/// The signed angle from one direction to another.
pub(super) fn turn(from: Point<2>, to: Point<2>) -> f64 {
    from.cross(to).atan2(from.dot(to))
}

pub(super) fn rotated(vector: Point<2>, angle: f64) -> Point<2> {
    let (sine, cosine) = angle.sin_cos();
    vector * cosine + vector.left() * sine
}

/// The point at `share` of an arc. The chord to it is shorter than the whole chord as the sines of their half sweeps.
pub(super) fn point_on_arc([from, to]: [Point<2>; 2], sweep: f64, share: f64) -> Point<2> {
    let half = sweep / 2.0;
    if share == 1.0 {
        to
    } else if sweep == 0.0 {
        from.lerp(to, share)
    } else {
        from + rotated(to - from, half * (share - 1.0)) * ((half * share).sin() / half.sin())
    }
}

impl Pose {
    pub fn new(point: Point<2>, tangent: Point<2>) -> Self {
        Self { point, tangent }
    }

    /// The start of the arc through three points. By the inscribed angle theorem, inversion in `from` takes the
    /// circle to a line that is parallel to this tangent.
    pub fn through([from, via, to]: [Point<2>; 3]) -> Self {
        let (near, far) = (via - from, to - from);
        Self::new(from, (near * far.dot(far) - far * near.dot(near)).unit())
    }

    pub fn reversed(self) -> Self {
        Self::new(self.point, -self.tangent)
    }

    /// How far `point` lies ahead and to the left.
    #[inline(always)]
    pub fn frame(self, point: Point<2>) -> Point<2> {
        let offset = point - self.point;
        Point([self.tangent.dot(offset), self.tangent.cross(offset)])
    }

    /// The sweep of the arc from here to `point`.
    pub fn sweep_to(self, point: Point<2>) -> f64 {
        2.0 * turn(self.tangent, point - self.point)
    }

    /// The curvature of that arc.
    #[inline]
    pub fn curvature_to(self, point: Point<2>) -> f64 {
        let offset = point - self.point;
        2.0 * self.tangent.cross(offset) / offset.dot(offset)
    }

    /// The end of that arc, whose tangent is this one mirrored in the chord.
    #[inline]
    pub fn arrival(self, point: Point<2>) -> Self {
        let chord = point - self.point;
        let mirrored = chord * (2.0 * chord.dot(self.tangent) / chord.dot(chord)) - self.tangent;
        Self::new(point, mirrored.unit())
    }

    /// Whether the directions are the same.
    pub fn is_along(self, other: Self) -> bool {
        let difference = self.tangent - other.tangent;
        difference.dot(difference) < SMOOTH * SMOOTH
    }
}

/// A line or a circle, with a direction and a point to measure from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Circle {
    pub pose: Pose,
    pub curvature: f64,
}

impl Circle {
    /// The pose after running `length` along it.
    pub fn at(self, length: f64) -> Pose {
        let (Pose { point, tangent }, half) = (self.pose, self.curvature * length / 2.0);
        if half == 0.0 {
            return Pose::new(point + tangent * length, tangent);
        }
        let chord = rotated(tangent, half) * (length * half.sin() / half);
        Pose::new(point + chord, rotated(tangent, 2.0 * half))
    }

    /// The point of the circle that is nearest to `point`, by the power of that and its gradient.
    #[inline]
    pub fn foot(self, point: Point<2>) -> Point<2> {
        let (offset, normal) = (point - self.pose.point, self.pose.tangent.left());
        let power = 0.5 * self.curvature * offset.dot(offset) - normal.dot(offset);
        let gradient = offset * self.curvature - normal;
        let slope = gradient.length();
        point - gradient * (2.0 * power / (slope + slope * slope))
    }

    /// Where the one arc that leaves `from` and joins this circle with no kink does so.
    ///
    /// With k the curvature, n the normal and p measured from the pose, the power f = k|p|²/2 − n·p has the gradient
    /// g = kp − n. An arc with the normal N and the curvature κ touches the circle if their centres are 1/k − 1/κ
    /// apart, which is fκ + g·N + 1 = 0. The line through the centres gives their common normal, (κg + kN)/(k − κ).
    pub fn landing(self, from: Pose) -> Option<Pose> {
        let (k, normal) = (self.curvature, self.pose.tangent.left());
        let (p, own) = (from.point - self.pose.point, from.tangent.left());
        let (power, gradient) = (0.5 * k * p.dot(p) - normal.dot(p), p * k - normal);
        // This is 1 + g·N, with |g|² = 1 + 2kf, in a form that keeps its digits at a small angle.
        let curvature = k - 0.5 * (gradient + own).dot(gradient + own) / power;
        let common = ((gradient * curvature + own * k) / (k - curvature)).unit();
        let pose = Pose::new(from.point + (own - common) / curvature, -common.left());
        from.arrival(pose.point).is_along(pose).then_some(pose)
    }
}
