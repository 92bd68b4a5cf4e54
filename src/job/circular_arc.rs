//! A circular arc given by its ends and its sweep, as results and machines hold it.

use crate::Point;

/// `sweep` is in radians, positive to the left, and under a full turn. With 0 it is a straight line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CircularArc {
    pub from: Point<2>,
    pub to: Point<2>,
    pub sweep: f64,
}

impl CircularArc {
    pub fn is_line(&self) -> bool {
        self.sweep == 0.0
    }

    /// It is infinite for a line.
    pub fn radius(&self) -> f64 {
        0.5 * self.from.distance(self.to) / (0.5 * self.sweep).sin().abs()
    }

    /// Positive to the left.
    pub fn curvature(&self) -> f64 {
        if self.is_line() {
            return 0.0;
        }
        self.radius().recip().copysign(self.sweep)
    }

    pub fn length(&self) -> f64 {
        if self.is_line() {
            return self.from.distance(self.to);
        }
        self.radius() * self.sweep.abs()
    }

    /// How far its middle is from its chord.
    pub fn sagitta(&self) -> f64 {
        0.5 * self.from.distance(self.to) * (0.25 * self.sweep).tan().abs()
    }

    /// A line has none, and its coordinates are then not finite.
    pub fn centre(&self) -> Point<2> {
        let half = (self.to - self.from) * 0.5;
        self.from + half + half.left() / (0.5 * self.sweep).tan()
    }

    /// Found from the chord, since the centre of a flat arc is too far away to be exact.
    pub fn point(&self, share: f64) -> Point<2> {
        if self.is_line() {
            return self.from.lerp(self.to, share);
        }
        let chord =
            (self.to - self.from) * ((0.5 * share * self.sweep).sin() / (0.5 * self.sweep).sin());
        self.from + turned(chord, 0.5 * (share - 1.0) * self.sweep)
    }

    /// The unit tangent, which at the middle is the chord's direction.
    pub fn tangent(&self, share: f64) -> Point<2> {
        turned((self.to - self.from).unit(), (share - 0.5) * self.sweep)
    }

    /// Its point that is nearest to `point`.
    ///
    /// With x along the tangent at the middle and y to its left, the centre is at (0, 1/k). Seen from there, `point`
    /// lies at the angle atan2(kx, 1 − ky) from the middle.
    #[cfg(feature = "gui")]
    pub fn nearest(&self, point: Point<2>) -> Point<2> {
        if self.is_line() {
            return self.point(point.nearest_on_segment(self.from, self.to).1);
        }
        let (offset, tangent, k) = (point - self.point(0.5), self.tangent(0.5), self.curvature());
        let angle = (k * tangent.dot(offset)).atan2(1.0 - k * tangent.cross(offset));
        self.point((0.5 + angle / self.sweep).clamp(0.0, 1.0))
    }
}

fn turned(vector: Point<2>, angle: f64) -> Point<2> {
    let (sin, cos) = angle.sin_cos();
    vector * cos + vector.left() * sin
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn three_quarters_of_a_circle_have_its_figures_either_way_round() {
        for side in [1.0, -1.0] {
            let at = |angle: f64, radius: f64| {
                Point([
                    3.0 + radius * angle.cos(),
                    4.0 + side * radius * angle.sin(),
                ])
            };
            let arc = CircularArc {
                from: at(0.0, 2.0),
                to: at(1.5 * PI, 2.0),
                sweep: side * 1.5 * PI,
            };
            assert!((arc.length() - 3.0 * PI).abs() < 1e-12);
            assert!((arc.curvature() - side * 0.5).abs() < 1e-12);
            assert!(arc.centre().distance(Point([3.0, 4.0])) < 1e-12);
            assert!(arc.point(0.2).distance(at(0.3 * PI, 2.0)) < 1e-12);
            assert!(arc.tangent(0.0).distance(Point([0.0, side])) < 1e-12);
            #[cfg(feature = "gui")]
            for (angle, foot) in [(0.4, 0.4), (4.0, 4.0), (-0.3, 0.0)] {
                assert!(arc.nearest(at(angle, 2.5)).distance(at(foot, 2.0)) < 1e-12);
            }
        }
    }
}
