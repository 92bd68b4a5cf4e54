//! Curves in the plane and in space.
//!
//! [`Bezier`], [`Nurbs`], [`Path`] and [`Formula`] all implement [`Curve`], which is what the jobs take.
//!
//! ```
//! use chordline::curve::{Bezier, Curve};
//!
//! let arch = Bezier::new([[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]])?;
//! assert_eq!(arch.point(0.5).0, [2.0, 2.0]);
//! assert_eq!(arch.bounds()[1].0, [4.0, 2.0]);
//! # Ok::<(), chordline::curve::CurveError>(())
//! ```

mod any;
mod arc_length;
mod batch;
mod bezier;
mod bezier_span;
mod cells;
mod cubic_length;
mod deviation;
mod error;
mod formula;
mod nearest;
mod nurbs;
#[cfg(test)]
mod operation_tests;
mod path;
mod shape;
mod span;
pub(crate) mod spline;
mod tangents;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod trace;
mod transform;

pub(crate) use any::{AnyCurve, with_shape};
pub(crate) use arc_length::{ArcLengths, FULL_ACCURACY};
pub(crate) use batch::{LANES, Lanes};
pub use bezier::Bezier;
pub use bezier_span::BezierSpan;
pub(crate) use cells::Cell;
pub(crate) use deviation::Gauge;
pub use error::CurveError;
#[cfg(all(test, feature = "gui"))]
pub(crate) use formula::FORMULAS_BUILT;
pub use formula::Formula;
#[cfg(feature = "gui")]
pub(crate) use formula::constant_value;
#[cfg(any(feature = "gui", fuzzing))]
pub(crate) use formula::parameter_names;
pub(crate) use formula::with_t_replaced;
pub use nearest::Nearest;
pub use nurbs::Nurbs;
pub use path::{Path, PathBuilder};
pub(crate) use path::{arc_span_count, arc_spans, arc_spans_counted};
pub use shape::Shape;
pub(crate) use span::Span;
pub use spline::Spline;
pub(crate) use tangents::tangents;
pub(crate) use trace::Trace;
pub(crate) use transform::image as affine_image;

use nalgebra::allocator::Allocator;
use nalgebra::{Const, DefaultAllocator, DimNameAdd, DimNameSum, SMatrix, TAffine, Transform, U1};

use crate::Point;

/// The highest degree of a Bézier curve or a NURBS.
pub const MAX_DEGREE: usize = 32;

/// A continuous parametric curve with `D` coordinates, 2 or 3, and some length.
///
/// A parameter outside the [domain](Self::domain) stands for the nearer end. At a corner the
/// derivatives are those of the piece that follows it.
///
/// ```
/// use chordline::curve::{Curve, Formula};
///
/// let circle = Formula::new(["2*cos(t)", "2*sin(t)"], [0.0, std::f64::consts::TAU], &[])?;
/// let [start, _] = circle.domain();
/// assert!(circle.is_closed());
/// assert_eq!(circle.derivative(start).0, [0.0, 2.0]);
/// assert_eq!(circle.second_derivative(start).0, [-2.0, 0.0]);
/// assert_eq!(circle.curvature(start), 0.5);
/// # Ok::<(), chordline::curve::CurveError>(())
/// ```
pub trait Curve<const D: usize> {
    /// The form that every kind of curve shares.
    fn shape(&self) -> &Shape<D>;

    /// The first and the last value of the parameter.
    fn domain(&self) -> [f64; 2] {
        self.shape().range()
    }

    /// The point at `t`.
    #[inline]
    fn point(&self, t: f64) -> Point<D> {
        self.shape().to_world(self.shape().local(t))
    }

    /// The first derivative at `t`.
    fn derivative(&self, t: f64) -> Point<D> {
        self.shape().point_and_derivative(t)[1]
    }

    /// The second derivative at `t`.
    fn second_derivative(&self, t: f64) -> Point<D> {
        self.shape().jet(t)[2]
    }

    /// The curvature at `t`. In the plane it is positive where the curve turns left; in space it has no sign.
    /// Where the first derivative is zero it is given as zero.
    fn curvature(&self, t: f64) -> f64 {
        let [_, first, second] = self.shape().jet(t);
        let (tangent, squared_speed) = (first.unit(), first.dot(first));
        let turn = if D == 2 {
            tangent.cross(second)
        } else {
            tangent.area(second)
        };
        if squared_speed > 0.0 {
            turn / squared_speed
        } else {
            0.0
        }
    }

    /// The length, by adaptive Gauss quadrature, to a relative error of 10⁻¹².
    fn length(&self) -> f64 {
        self.shape().gauss_length(FULL_ACCURACY)
    }

    /// The least and the greatest corner of the tight box round the curve.
    fn bounds(&self) -> [Point<D>; 2] {
        self.shape().tight_box()
    }

    /// Whether the curve ends where it starts, to rounding.
    fn is_closed(&self) -> bool {
        self.shape().closed()
    }

    /// The Bézier spans that the curve consists of, in order. Those of a [`Formula`] are the ones fitted to it.
    ///
    /// ```
    /// use chordline::curve::{Bezier, Curve};
    ///
    /// let arch = Bezier::new([[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]])?;
    /// let spans = arch.part(0.0, 0.5)?.bezier_spans();
    /// assert_eq!(spans[0].points[1].0, [1.0, 2.0]);
    /// # Ok::<(), chordline::curve::CurveError>(())
    /// ```
    fn bezier_spans(&self) -> Vec<BezierSpan<D>> {
        BezierSpan::all_of(self.shape()).collect()
    }

    /// The parameter at which the curve has run `length` from its start, or `None` if it is not that long or
    /// `length` is negative.
    ///
    /// Each call measures the whole curve. For many equal steps, use [`equal_arcs`](crate::divide::equal_arcs).
    ///
    /// ```
    /// use chordline::curve::{Bezier, Curve};
    ///
    /// let arch = Bezier::new([[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]])?;
    /// let halfway = arch.parameter_at_length(arch.length() / 2.0);
    /// assert!(halfway.is_some_and(|t| (t - 0.5).abs() < 1e-12));
    /// # Ok::<(), chordline::curve::CurveError>(())
    /// ```
    fn parameter_at_length(&self, length: f64) -> Option<f64> {
        ArcLengths::new(self.shape()).checked_parameter(length)
    }

    /// The point of the whole curve that is nearest to `target`. If several are equally near, it is one of them.
    ///
    /// ```
    /// use chordline::curve::{Bezier, Curve};
    ///
    /// let arch = Bezier::new([[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]])?;
    /// let nearest = arch.nearest([2.0, 5.0])?;
    /// assert!((nearest.t - 0.5).abs() < 1e-12 && (nearest.distance - 3.0).abs() < 1e-12);
    /// # Ok::<(), chordline::curve::CurveError>(())
    /// ```
    ///
    /// # Errors
    /// [`CurveError::Coordinate`] if `target` is not finite or is too far out.
    fn nearest(&self, target: impl Into<Point<D>>) -> Result<Nearest<D>, CurveError>
    where
        Self: Sized,
    {
        nearest::find(self.shape(), target.into())
    }

    /// The part between two parameters. It keeps this curve's parameter, so its domain is `[from, to]`.
    ///
    /// ```
    /// use chordline::curve::{Bezier, Curve};
    ///
    /// let arch = Bezier::new([[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]])?;
    /// let descent = arch.part(0.5, 1.0)?;
    /// assert_eq!(descent.domain(), [0.5, 1.0]);
    /// assert_eq!(descent.point(0.75), arch.point(0.75));
    /// # Ok::<(), chordline::curve::CurveError>(())
    /// ```
    ///
    /// # Errors
    /// [`CurveError::Range`] unless `from` is less than `to`, and [`CurveError::NoLength`] if nothing lies between.
    fn part(&self, from: f64, to: f64) -> Result<Shape<D>, CurveError> {
        transform::part(self.shape(), [from, to])
    }

    /// The same curve from its end to its start. Its point at −t is this curve's point at t, so the domain `[a, b]`
    /// becomes `[−b, −a]`. Unlike a + b − t, negation rounds no parameter.
    ///
    /// ```
    /// use chordline::curve::{Bezier, Curve};
    ///
    /// let arch = Bezier::new([[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]])?;
    /// let back = arch.reversed();
    /// assert_eq!(back.domain(), [-1.0, 0.0]);
    /// assert_eq!(back.point(-0.25), arch.point(0.25));
    /// # Ok::<(), chordline::curve::CurveError>(())
    /// ```
    fn reversed(&self) -> Shape<D> {
        self.shape().backwards()
    }

    /// The image under an affine map, with the same parameter. Arcs and formulas stay exact.
    ///
    /// [`nalgebra::convert`] makes such a map of a rotation, an isometry or a similarity.
    ///
    /// ```
    /// use chordline::curve::{Bezier, Curve};
    /// use chordline::nalgebra::{Affine2, Matrix3};
    ///
    /// let arch = Bezier::new([[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]])?;
    /// let shear = Affine2::from_matrix_unchecked(Matrix3::new(1.0, 0.5, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0));
    /// assert_eq!(arch.transformed(&shear)?.point(0.5).0, [3.0, 2.0]);
    /// # Ok::<(), chordline::curve::CurveError>(())
    /// ```
    ///
    /// # Errors
    /// If the image has no length, or has a coordinate that is not finite or is too large.
    fn transformed(&self, map: &Transform<f64, TAffine, D>) -> Result<Shape<D>, CurveError>
    where
        Self: Sized,
        Const<D>: DimNameAdd<U1>,
        DefaultAllocator: Allocator<DimNameSum<Const<D>, U1>, DimNameSum<Const<D>, U1>>,
    {
        let linear = map.matrix().fixed_view::<D, D>(0, 0).into_owned();
        let shift = Point(std::array::from_fn(|axis| map.matrix()[(axis, D)]));
        transform::image(self.shape(), linear, shift)
    }

    /// The curve moved by `shift`.
    ///
    /// ```
    /// use chordline::curve::{Bezier, Curve};
    ///
    /// let arch = Bezier::new([[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]])?;
    /// assert_eq!(arch.translated([10.0, 1.0])?.point(0.5).0, [12.0, 3.0]);
    /// # Ok::<(), chordline::curve::CurveError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`transformed`](Self::transformed).
    fn translated(&self, shift: impl Into<Point<D>>) -> Result<Shape<D>, CurveError>
    where
        Self: Sized,
    {
        transform::image(self.shape(), SMatrix::identity(), shift.into())
    }

    /// The curve scaled about the origin.
    ///
    /// ```
    /// use chordline::curve::{Bezier, Curve};
    ///
    /// let arch = Bezier::new([[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]])?;
    /// assert_eq!(arch.scaled(25.4)?.point(0.5).0, [50.8, 50.8]);
    /// # Ok::<(), chordline::curve::CurveError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`transformed`](Self::transformed).
    fn scaled(&self, factor: f64) -> Result<Shape<D>, CurveError> {
        transform::image(
            self.shape(),
            SMatrix::from_diagonal_element(factor),
            Point::ZERO,
        )
    }

    /// The curve turned anticlockwise by `angle` radians about the origin, or in space about the z axis.
    /// Quarter turns are exact.
    ///
    /// ```
    /// use chordline::curve::{Bezier, Curve};
    ///
    /// let arch = Bezier::new([[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]])?;
    /// assert_eq!(arch.rotated(std::f64::consts::FRAC_PI_2)?.point(1.0).0, [0.0, 4.0]);
    /// # Ok::<(), chordline::curve::CurveError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`transformed`](Self::transformed).
    fn rotated(&self, angle: f64) -> Result<Shape<D>, CurveError> {
        transform::image(self.shape(), transform::rotation(angle), Point::ZERO)
    }
}

/// Makes a wrapper round a [`Shape`] a curve.
macro_rules! wraps_shape {
    ($kind:ident) => {
        impl<const D: usize> $crate::curve::Curve<D> for $kind<D> {
            #[inline]
            fn shape(&self) -> &$crate::curve::Shape<D> {
                &self.0
            }
        }

        impl<const D: usize> From<$kind<D>> for $crate::curve::Shape<D> {
            fn from(curve: $kind<D>) -> Self {
                curve.0
            }
        }
    };
}
use wraps_shape;
