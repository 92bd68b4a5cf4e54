//! Affine maps of space: an entity's own coordinates, and where a block is put.

use crate::Point;

/// The bound in the DXF reference's arbitrary axis algorithm, under which a normal counts as near the z axis.
const NEAR_POLE: f64 = 1.0 / 64.0;

#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub axes: [Point<3>; 3],
    pub origin: Point<3>,
}

impl Placement {
    pub const WORLD: Self = Self {
        axes: [
            Point([1.0, 0.0, 0.0]),
            Point([0.0, 1.0, 0.0]),
            Point([0.0, 0.0, 1.0]),
        ],
        origin: Point::ZERO,
    };

    /// The object coordinate system of an entity with this extrusion direction. Zero stands for none.
    pub fn of_extrusion(direction: Point<3>) -> Self {
        let normal = direction.unit();
        if normal == Point::ZERO {
            return Self::WORLD;
        }
        let near_pole = normal[0].abs() < NEAR_POLE && normal[1].abs() < NEAR_POLE;
        let x = cross(Self::WORLD.axes[if near_pole { 1 } else { 2 }], normal).unit();
        Self {
            axes: [x, cross(normal, x), normal],
            origin: Point::ZERO,
        }
    }

    pub fn turn(&self, vector: Point<3>) -> Point<3> {
        self.axes[0] * vector[0] + self.axes[1] * vector[1] + self.axes[2] * vector[2]
    }

    pub fn apply(&self, point: Point<3>) -> Point<3> {
        self.turn(point) + self.origin
    }

    /// The map that applies `inner` first.
    pub fn after(&self, inner: &Self) -> Self {
        Self {
            axes: inner.axes.map(|axis| self.turn(axis)),
            origin: self.apply(inner.origin),
        }
    }
}

pub(super) fn cross(a: Point<3>, b: Point<3>) -> Point<3> {
    Point([
        a[1] * b[2] - a[2] * b[1],
        a[2] * b[0] - a[0] * b[2],
        a[0] * b[1] - a[1] * b[0],
    ])
}
