//! A curve whose dimension is known only when the program runs.

use super::{Curve, Shape, Trace};
use crate::Point;

/// A plane or a space curve. A plane curve's points have z = 0.
#[derive(Clone, Debug)]
pub(crate) enum AnyCurve {
    Plane(Shape<2>),
    Space(Shape<3>),
}

/// Runs the same generic code on the shape inside an [`AnyCurve`].
macro_rules! with_shape {
    ($curve:expr, $shape:ident => $body:expr) => {
        match $curve {
            $crate::curve::AnyCurve::Plane($shape) => $body,
            $crate::curve::AnyCurve::Space($shape) => $body,
        }
    };
}
pub(crate) use with_shape;

impl AnyCurve {
    pub fn dimension(&self) -> usize {
        match self {
            Self::Plane(_) => 2,
            Self::Space(_) => 3,
        }
    }

    pub fn domain(&self) -> [f64; 2] {
        with_shape!(self, shape => shape.domain())
    }

    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn point(&self, t: f64) -> Point<3> {
        with_shape!(self, shape => shape.point(t).resized())
    }

    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn derivative(&self, t: f64) -> Point<3> {
        with_shape!(self, shape => shape.derivative(t).resized())
    }

    pub fn bounds(&self) -> [Point<3>; 2] {
        with_shape!(self, shape => shape.bounds().map(Point::resized))
    }

    pub fn length(&self) -> f64 {
        with_shape!(self, shape => shape.length())
    }

    pub fn is_closed(&self) -> bool {
        with_shape!(self, shape => shape.is_closed())
    }

    /// The parameters and points of a polyline to draw, within `tolerance` unless that takes too many.
    pub fn outline(&self, tolerance: f64) -> (Vec<f64>, Vec<Point<3>>) {
        with_shape!(self, shape => {
            let trace = Trace::within(shape, tolerance);
            (trace.t, trace.points.iter().map(|point| shape.to_world(*point).resized()).collect())
        })
    }
}
