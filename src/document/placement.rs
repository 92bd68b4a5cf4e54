//! Where a formula's curve is put. Moving, turning and scaling change this, so the text stays as it was typed.

use nalgebra::SMatrix;

use crate::Point;
use crate::curve::{CurveError, Shape, affine_image};

/// An affine map of space, as the rows of a matrix whose last column is the shift.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placement(pub [[f64; 4]; 3]);

impl Default for Placement {
    fn default() -> Self {
        Self([
            [1.0, 0.0, 0.0, 0.0],
            [0.0, 1.0, 0.0, 0.0],
            [0.0, 0.0, 1.0, 0.0],
        ])
    }
}

impl Placement {
    pub fn is_identity(&self) -> bool {
        *self == Self::default()
    }

    /// This map and then another, which is given by what it does to directions and to points.
    pub fn then(
        &self,
        direction: impl Fn(Point<3>) -> Point<3>,
        point: impl Fn(Point<3>) -> Point<3>,
    ) -> Self {
        let [x, y, z] = [0, 1, 2].map(|axis| direction(self.column(axis)));
        let shift = point(self.column(3));
        Self([0, 1, 2].map(|row| [x[row], y[row], z[row], shift[row]]))
    }

    /// Where the ends of the three unit vectors and the origin go.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn reach(&self) -> [Point<3>; 4] {
        let shift = self.column(3);
        let [x, y, z] = [0, 1, 2].map(|axis| self.column(axis) + shift);
        [x, y, z, shift]
    }

    /// Whether it takes a plane curve out of the plane z = 0.
    pub fn lifts(&self) -> bool {
        let [x, y, _, shift] = self.0[2];
        [x, y, shift] != [0.0; 3]
    }

    /// The factor, if all that it does to the first `axes` coordinates is to scale them about the origin.
    pub(super) fn scale_alone(&self, axes: usize) -> Option<f64> {
        let factor = self.0[0][0];
        let scaled = |axis: usize| {
            Point(std::array::from_fn(
                |row| if row == axis { factor } else { 0.0 },
            ))
        };
        (0..axes)
            .chain([3])
            .all(|axis| self.column(axis) == scaled(axis))
            .then_some(factor)
    }

    pub(super) fn place<const D: usize>(&self, shape: Shape<D>) -> Result<Shape<D>, CurveError> {
        if self.is_identity() {
            return Ok(shape);
        }
        let linear = SMatrix::from_fn(|row, column| self.0[row][column]);
        affine_image(&shape, linear, self.column(3).resized())
    }

    fn column(&self, index: usize) -> Point<3> {
        Point(self.0.map(|row| row[index]))
    }

    /// The rows that a file holds: two of three numbers for a map of the plane, or else all.
    pub(super) fn to_rows(self) -> Vec<Vec<f64>> {
        let [x, y, z] = self.0;
        if z == Self::default().0[2] && x[2] == 0.0 && y[2] == 0.0 {
            [x, y].map(|row| vec![row[0], row[1], row[3]]).into()
        } else {
            self.0.map(Vec::from).into()
        }
    }

    pub(super) fn from_rows(rows: &[Vec<f64>]) -> Result<Self, String> {
        let rows: Vec<&[f64]> = rows.iter().map(Vec::as_slice).collect();
        match rows[..] {
            [&[a, b, e], &[c, d, f]] => {
                Ok(Self([[a, b, 0.0, e], [c, d, 0.0, f], Self::default().0[2]]))
            }
            [x, y, z] if [x, y, z].iter().all(|row| row.len() == 4) => Ok(Self(
                [x, y, z].map(|row| std::array::from_fn(|column| row[column])),
            )),
            _ => Err("\"transform\" needs 2 rows of 3 numbers, or 3 rows of 4".into()),
        }
    }
}
