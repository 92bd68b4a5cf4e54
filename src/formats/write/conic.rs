//! From an elliptical arc as Chordline holds it (ends, middle and sweep) to the radii that drawings give.

use crate::Point;

/// The arc is `via` + u (cos θ − 1) + v sin θ, for θ within half the sweep of zero. u and v are conjugate radii.
pub(crate) struct Conic {
    pub u: Point<2>,
    pub v: Point<2>,
}

impl Conic {
    pub fn new([from, via, to]: [Point<2>; 3], half_sweep: f64) -> Self {
        let rise = (via - from).lerp(via - to, 0.5);
        Self {
            u: rise / (2.0 * (0.5 * half_sweep).sin().powi(2)),
            v: (to - from) / (2.0 * half_sweep.sin()),
        }
    }

    /// The θ at the end of the major axis.
    pub fn apex(&self) -> f64 {
        let Self { u, v } = *self;
        0.5 * (2.0 * u.dot(v)).atan2(u.dot(u) - v.dot(v))
    }

    /// The major and the minor half axis.
    pub fn axes(&self) -> [Point<2>; 2] {
        let (sin, cos) = self.apex().sin_cos();
        [self.u * cos + self.v * sin, self.v * cos - self.u * sin]
    }
}
