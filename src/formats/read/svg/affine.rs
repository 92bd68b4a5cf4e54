//! SVG's transform functions as affine maps. In a product, the map on the right acts first.

use nalgebra::{Matrix3, Point2};

use crate::Point;
use crate::numeric::degrees::sin_cos;

pub(super) type Affine = nalgebra::Affine2<f64>;

/// SVG's `matrix(a b c d e f)`, which lists the columns.
pub(super) fn matrix([a, b, c, d, e, f]: [f64; 6]) -> Affine {
    Affine::from_matrix_unchecked(Matrix3::new(a, c, e, b, d, f, 0.0, 0.0, 1.0))
}

pub(super) fn translate([x, y]: [f64; 2]) -> Affine {
    matrix([1.0, 0.0, 0.0, 1.0, x, y])
}

pub(super) fn scale([x, y]: [f64; 2]) -> Affine {
    matrix([x, 0.0, 0.0, y, 0.0, 0.0])
}

/// Quarter turns are exact, which those of nalgebra's rotations, in radians, are not.
pub(super) fn rotate(degrees: f64) -> Affine {
    let (sin, cos) = sin_cos(degrees);
    matrix([cos, sin, -sin, cos, 0.0, 0.0])
}

pub(super) fn skew(degrees: [f64; 2]) -> Affine {
    let [x, y] = degrees.map(|angle| angle.to_radians().tan());
    matrix([1.0, y, x, 1.0, 0.0, 0.0])
}

/// The same map with its fixed point moved from the origin to `[x, y]`.
pub(super) fn about(map: Affine, [x, y]: [f64; 2]) -> Affine {
    translate([x, y]) * map * translate([-x, -y])
}

/// Whether it squashes the plane to a line or a point, which SVG does not draw.
pub(super) fn is_singular(map: Affine) -> bool {
    map.matrix().fixed_view::<2, 2>(0, 0).determinant() == 0.0
}

pub(super) fn apply(map: Affine, point: Point<2>) -> Point<2> {
    (map * Point2::from(point)).into()
}
