//! A contour made ready to draw.

use crate::Point;
use crate::curve::{Curve, CurveError, Shape};
use crate::interpolate::contour::{Contour, Form};

pub(crate) struct Sketch {
    pub curve: Shape<2>,
    /// Parameters and their points, between which the curve bends only a little.
    pub breaks: Vec<(f64, Point<2>)>,
    /// The ends of the pieces, each with the unit normal there.
    pub joints: Vec<[Point<2>; 2]>,
}

impl Sketch {
    pub fn of(contour: &Contour) -> Result<Self, CurveError> {
        let curve = contour.to_curve()?;
        let mut ends: Vec<f64> = match &contour.form {
            Form::Pieces { pieces, .. } => (0..=pieces.len()).map(|end| end as f64).collect(),
            Form::Spline(spline) => spline.knots.clone(),
        };
        ends.dedup();
        let joint = |t: f64| {
            let tangent = curve.jet(t)[1].unit();
            [curve.point(t), tangent.left()]
        };
        let joints = ends.into_iter().map(joint).collect();
        Ok(Self {
            breaks: curve
                .breaks()
                .iter()
                .map(|t| (*t, curve.point(*t)))
                .collect(),
            joints,
            curve,
        })
    }
}
