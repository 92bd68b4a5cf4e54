//! Affine maps of the plane.

use std::ops::Mul;

use crate::Point;
use crate::numeric::degrees::sin_cos;

/// SVG's `matrix(a b c d e f)`. In a product, the map on the right acts first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Affine(pub [f64; 6]);

impl Affine {
    pub const IDENTITY: Self = Self([1.0, 0.0, 0.0, 1.0, 0.0, 0.0]);

    pub fn translate([x, y]: [f64; 2]) -> Self {
        Self([1.0, 0.0, 0.0, 1.0, x, y])
    }

    pub fn scale([x, y]: [f64; 2]) -> Self {
        Self([x, 0.0, 0.0, y, 0.0, 0.0])
    }

    pub fn rotate(degrees: f64) -> Self {
        let (sin, cos) = sin_cos(degrees);
        Self([cos, sin, -sin, cos, 0.0, 0.0])
    }

    pub fn skew([x, y]: [f64; 2]) -> Self {
        Self([
            1.0,
            y.to_radians().tan(),
            x.to_radians().tan(),
            1.0,
            0.0,
            0.0,
        ])
    }

    /// The same map with its fixed point moved from the origin to `centre`.
    pub fn about(self, [x, y]: [f64; 2]) -> Self {
        Self::translate([x, y]) * self * Self::translate([-x, -y])
    }

    /// Whether it squashes the plane to a line or a point, which SVG does not draw.
    pub fn is_singular(self) -> bool {
        let [a, b, c, d, ..] = self.0;
        a * d - b * c == 0.0
    }

    pub fn apply(self, Point([x, y]): Point<2>) -> Point<2> {
        let [a, b, c, d, e, f] = self.0;
        Point([a * x + c * y + e, b * x + d * y + f])
    }
}

impl Mul for Affine {
    type Output = Self;

    fn mul(self, first: Self) -> Self {
        let ([a, b, c, d, ..], [g, h, i, j, x, y]) = (self.0, first.0);
        let Point([e, f]) = self.apply(Point([x, y]));
        Self([
            a * g + c * h,
            b * g + d * h,
            a * i + c * j,
            b * i + d * j,
            e,
            f,
        ])
    }
}
