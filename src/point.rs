//! A point, or a vector, in the plane or in space.
//!
//! Its arithmetic is always inlined, which the vectorised loops need and which makes debug builds several times faster.

use std::iter::Sum;
use std::ops::{
    Add, AddAssign, Div, DivAssign, Index, IndexMut, Mul, MulAssign, Neg, Sub, SubAssign,
};

use nalgebra::SVector;

/// A point or a vector with `D` coordinates.
///
/// It converts to and from arrays, tuples and nalgebra's points and vectors, and with the feature `kurbo` also
/// kurbo's. Serde sees it as a list of its coordinates.
///
/// ```
/// use chordline::Point;
///
/// let corner = Point([3.0, 4.0]);
/// assert_eq!(corner.distance(Point::ZERO), 5.0);
/// assert_eq!((corner * 2.0)[1], 8.0);
/// assert_eq!(corner.dot(Point::ZERO.lerp(corner, 0.5)), 12.5);
/// assert_eq!([corner, -2.0 * corner].into_iter().sum::<Point<2>>(), -corner);
/// assert!(corner.is_finite());
/// assert_eq!(<(f64, f64)>::from(corner), (3.0, 4.0));
/// assert_eq!(Point::from((3.0, 4.0)), corner);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point<const D: usize>(pub [f64; D]);

impl<const D: usize> Point<D> {
    /// The origin.
    pub const ZERO: Self = Self([0.0; D]);

    /// The dot product.
    #[inline(always)]
    pub fn dot(self, other: Self) -> f64 {
        (1..D).fold(self[0] * other[0], |sum, axis| {
            sum + self[axis] * other[axis]
        })
    }

    /// The distance from the origin.
    #[inline(always)]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The distance from `other`.
    #[inline(always)]
    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// The point that lies `share` of the way from this one to `other`.
    #[inline(always)]
    pub fn lerp(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }

    /// Whether no coordinate is infinite or NaN.
    pub fn is_finite(self) -> bool {
        self.0.iter().all(|value| value.is_finite())
    }

    /// The same point with coordinates dropped, or with zeros added.
    #[inline(always)]
    pub(crate) fn resized<const E: usize>(self) -> Point<E> {
        Point(std::array::from_fn(
            |axis| if axis < D { self[axis] } else { 0.0 },
        ))
    }

    /// The largest coordinate, without its sign.
    pub(crate) fn magnitude(self) -> f64 {
        self.0
            .iter()
            .fold(0.0, |largest, value| value.abs().max(largest))
    }

    /// The vector of length 1 in the same direction, or zero if there is no direction.
    #[inline(always)]
    pub(crate) fn unit(self) -> Self {
        let length = self.length();
        if length > 0.0 {
            self / length
        } else {
            Self::ZERO
        }
    }

    /// The cross product in the plane of x and y: positive if `other` points to the left.
    #[inline(always)]
    pub(crate) fn cross(self, other: Self) -> f64 {
        self[0] * other[1] - self[1] * other[0]
    }

    /// The length of the cross product: the area that the two vectors span.
    #[inline(always)]
    pub(crate) fn area(self, other: Self) -> f64 {
        let minor = |i: usize, j: usize| self[i] * other[j] - self[j] * other[i];
        if D == 2 {
            return minor(0, 1).abs();
        }
        (0..D)
            .flat_map(|j| (0..j).map(move |i| minor(i, j).powi(2)))
            .sum::<f64>()
            .sqrt()
    }

    /// The distance from the nearest point of the segment between `from` and `to`.
    #[inline(always)]
    pub(crate) fn distance_to_segment(self, from: Self, to: Self) -> f64 {
        self.nearest_on_segment(from, to).0
    }

    /// [`Self::distance_to_segment`], and the share of the segment at which it is nearest.
    #[inline(always)]
    pub(crate) fn nearest_on_segment(self, from: Self, to: Self) -> (f64, f64) {
        let (chord, offset) = (to - from, self - from);
        let squared = chord.dot(chord);
        let share = if squared > 0.0 {
            (offset.dot(chord) / squared).clamp(0.0, 1.0)
        } else {
            0.0
        };
        ((offset - chord * share).length(), share)
    }

    /// The least and the greatest corner of the box round some points, if there are any.
    pub(crate) fn bounds(points: impl IntoIterator<Item = Self>) -> Option<[Self; 2]> {
        let boxes = points.into_iter().map(|point| [point; 2]);
        boxes
            .reduce(|[low, high], [point, _]| [low.zip(point, f64::min), high.zip(point, f64::max)])
    }

    /// Combines two points coordinate by coordinate.
    #[inline(always)]
    pub(crate) fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        let mut result = self;
        // A debug build does not see through a range.
        let mut axis = 0;
        while axis < D {
            result[axis] = combine(self[axis], other[axis]);
            axis += 1;
        }
        result
    }
}

impl Point<2> {
    /// The same vector a quarter turn to the left.
    #[inline]
    pub(crate) fn left(self) -> Self {
        Self([-self[1], self[0]])
    }
}

/// The cross product in space.
pub(crate) fn cross(a: Point<3>, b: Point<3>) -> Point<3> {
    nalgebra::Vector3::from(a)
        .cross(&nalgebra::Vector3::from(b))
        .into()
}

impl<const D: usize> Default for Point<D> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<const D: usize> From<[f64; D]> for Point<D> {
    fn from(coordinates: [f64; D]) -> Self {
        Self(coordinates)
    }
}

impl<const D: usize> From<Point<D>> for [f64; D] {
    fn from(point: Point<D>) -> Self {
        point.0
    }
}

impl From<(f64, f64)> for Point<2> {
    fn from((x, y): (f64, f64)) -> Self {
        Self([x, y])
    }
}

impl From<Point<2>> for (f64, f64) {
    fn from(Point([x, y]): Point<2>) -> Self {
        (x, y)
    }
}

impl From<(f64, f64, f64)> for Point<3> {
    #[inline]
    fn from(other: (f64, f64, f64)) -> Self {
        Self(other.into())
    }
}

impl From<Point<3>> for (f64, f64, f64) {
    #[inline]
    fn from(point: Point<3>) -> Self {
        point.0.into()
    }
}

impl<const D: usize> From<SVector<f64, D>> for Point<D> {
    #[inline]
    fn from(other: SVector<f64, D>) -> Self {
        Self(other.into())
    }
}

impl<const D: usize> From<Point<D>> for SVector<f64, D> {
    #[inline]
    fn from(point: Point<D>) -> Self {
        point.0.into()
    }
}

impl<const D: usize> From<nalgebra::Point<f64, D>> for Point<D> {
    #[inline]
    fn from(other: nalgebra::Point<f64, D>) -> Self {
        other.coords.into()
    }
}

impl<const D: usize> From<Point<D>> for nalgebra::Point<f64, D> {
    #[inline]
    fn from(point: Point<D>) -> Self {
        point.0.into()
    }
}

impl<const D: usize> Index<usize> for Point<D> {
    type Output = f64;

    #[inline(always)]
    fn index(&self, axis: usize) -> &f64 {
        &self.0[axis]
    }
}

impl<const D: usize> IndexMut<usize> for Point<D> {
    #[inline(always)]
    fn index_mut(&mut self, axis: usize) -> &mut f64 {
        &mut self.0[axis]
    }
}

impl<const D: usize> Add for Point<D> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }
}

impl<const D: usize> AddAssign for Point<D> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const D: usize> Sub for Point<D> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a - b)
    }
}

impl<const D: usize> Mul<f64> for Point<D> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        self.zip(self, |value, _| value * factor)
    }
}

impl<const D: usize> Div<f64> for Point<D> {
    type Output = Self;

    #[inline(always)]
    fn div(self, divisor: f64) -> Self {
        self.zip(self, |value, _| value / divisor)
    }
}

impl<const D: usize> Neg for Point<D> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl<const D: usize> SubAssign for Point<D> {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl<const D: usize> MulAssign<f64> for Point<D> {
    #[inline(always)]
    fn mul_assign(&mut self, factor: f64) {
        *self = *self * factor;
    }
}

impl<const D: usize> DivAssign<f64> for Point<D> {
    #[inline(always)]
    fn div_assign(&mut self, divisor: f64) {
        *self = *self / divisor;
    }
}

impl<const D: usize> Mul<Point<D>> for f64 {
    type Output = Point<D>;

    #[inline(always)]
    fn mul(self, point: Point<D>) -> Point<D> {
        point * self
    }
}

impl<const D: usize> Sum for Point<D> {
    fn sum<I: Iterator<Item = Self>>(points: I) -> Self {
        points.fold(Self::ZERO, Add::add)
    }
}

impl<'a, const D: usize> Sum<&'a Self> for Point<D> {
    fn sum<I: Iterator<Item = &'a Self>>(points: I) -> Self {
        points.copied().sum()
    }
}

impl<const D: usize> serde::Serialize for Point<D> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.as_slice().serialize(serializer)
    }
}

impl<'de, const D: usize> serde::Deserialize<'de> for Point<D> {
    fn deserialize<S: serde::Deserializer<'de>>(deserializer: S) -> Result<Self, S::Error> {
        let coordinates = Vec::<f64>::deserialize(deserializer)?;
        coordinates.try_into().map(Self).map_err(|found: Vec<f64>| {
            serde::de::Error::invalid_length(found.len(), &format!("{D} coordinates").as_str())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_operators_agree_with_those_of_nalgebra() {
        let (a, b) = (Point([1.5, -2.0, 0.3]), Point::from((0.7, 4.0, -9.0)));
        let [u, v] = [a, b].map(SVector::from);
        let mut ours = 3.0 * a;
        ours -= b;
        ours *= 0.7;
        ours /= 1.3;
        ours += [a, -b].iter().sum();
        assert_eq!(ours, ((3.0 * u - v) * 0.7 / 1.3 + (u - v)).into());
        assert_eq!(
            nalgebra::Point3::from(b),
            nalgebra::Point3::new(0.7, 4.0, -9.0)
        );
        assert_eq!(Point::from(nalgebra::Point2::new(1.0, 2.0)).0, [1.0, 2.0]);
    }

    #[test]
    fn a_point_is_read_only_from_as_many_numbers_as_it_has() {
        let read = serde_json::from_str::<Point<2>>;
        assert_eq!(read("[0.1, 2]").unwrap().0, [0.1, 2.0]);
        for text in ["[1]", "[1, 2, 3]"] {
            assert!(
                read(text)
                    .unwrap_err()
                    .to_string()
                    .contains("2 coordinates")
            );
        }
    }
}
