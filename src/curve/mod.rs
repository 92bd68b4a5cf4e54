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
mod cells;
mod cubic_length;
mod deviation;
mod error;
mod formula;
mod nurbs;
mod path;
mod shape;
mod span;
pub(crate) mod spline;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod trace;

pub(crate) use any::{AnyCurve, with_shape};
pub(crate) use arc_length::{ArcLengths, FULL_ACCURACY};
pub(crate) use batch::{LANES, Lanes};
pub use bezier::Bezier;
pub(crate) use cells::Cell;
pub(crate) use deviation::Gauge;
pub use error::CurveError;
pub use formula::Formula;
pub(crate) use formula::parameter_names;
pub use nurbs::Nurbs;
pub(crate) use path::arc_spans;
pub use path::{Path, PathBuilder};
pub use shape::Shape;
pub(crate) use span::Span;
pub(crate) use trace::Trace;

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
