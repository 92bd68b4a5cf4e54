//! Affine maps of space: an entity's own coordinates, and where a block is put.

use nalgebra::{Affine3, Matrix3, Point3, Vector3};

use crate::Point;
use crate::point::cross;

/// The bound in the DXF reference's arbitrary axis algorithm, under which a normal counts as near the z axis.
const NEAR_POLE: f64 = 1.0 / 64.0;

/// In a product, the map on the right acts first.
pub(super) type Placement = Affine3<f64>;

/// The map that takes the world's axes and origin to these.
pub(super) fn from_axes(axes: [Point<3>; 3], origin: Point<3>) -> Placement {
    let linear = Matrix3::from_columns(&axes.map(Vector3::from));
    with_origin(
        &Placement::from_matrix_unchecked(linear.to_homogeneous()),
        origin,
    )
}

/// The same axes at another origin.
pub(super) fn with_origin(placement: &Placement, origin: Point<3>) -> Placement {
    let mut matrix = placement.into_inner();
    matrix.set_column(3, &Point3::from(origin).to_homogeneous());
    Placement::from_matrix_unchecked(matrix)
}

/// The object coordinate system of an entity with this extrusion direction. Zero stands for none.
pub(super) fn of_extrusion(direction: Point<3>) -> Placement {
    let normal = direction.unit();
    if normal == Point::ZERO {
        return Placement::identity();
    }
    let near_pole = normal[0].abs() < NEAR_POLE && normal[1].abs() < NEAR_POLE;
    let world_axis = if near_pole {
        Vector3::y()
    } else {
        Vector3::z()
    };
    let x = cross(world_axis.into(), normal).unit();
    from_axes([x, cross(normal, x), normal], Point::ZERO)
}

/// Where the map takes one of the world's axes.
pub(super) fn axis(placement: &Placement, index: usize) -> Point<3> {
    placement
        .matrix()
        .fixed_view::<3, 1>(0, index)
        .into_owned()
        .into()
}

pub(super) fn apply(placement: &Placement, point: Point<3>) -> Point<3> {
    (placement * Point3::from(point)).into()
}
