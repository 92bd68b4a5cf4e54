//! Bézier curves.

use super::{BezierSpan, CurveError, Shape, Span, wraps_shape};
use crate::Point;

/// A Bézier curve of any degree up to [`MAX_DEGREE`](super::MAX_DEGREE). Its parameter runs from 0 to 1.
///
/// ```
/// use chordline::curve::{Bezier, Curve};
///
/// let in_space = Bezier::new([[0.0, 0.0, 0.0], [2.0, 4.0, 0.0], [4.0, 0.0, 8.0]])?;
/// assert_eq!(in_space.point(0.5).0, [2.0, 2.0, 2.0]);
/// # Ok::<(), chordline::curve::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Bezier<const D: usize>(Shape<D>);

wraps_shape!(Bezier);

impl<const D: usize> Bezier<D> {
    /// Makes the curve with these control points.
    ///
    /// # Errors
    /// If there are too few or too many points, if one is not finite, or if all are equal.
    pub fn new(points: impl IntoIterator<Item: Into<Point<D>>>) -> Result<Self, CurveError> {
        let span = Span::new(points.into_iter().map(Into::into).collect(), Vec::new())?;
        Shape::new(vec![span], vec![0.0, 1.0]).map(Self)
    }

    /// The control points, ends included.
    ///
    /// ```
    /// use chordline::curve::Bezier;
    ///
    /// let arch = Bezier::new([[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]])?;
    /// assert_eq!(arch.control_points()[1].0, [2.0, 4.0]);
    /// # Ok::<(), chordline::curve::CurveError>(())
    /// ```
    pub fn control_points(&self) -> Vec<Point<D>> {
        BezierSpan::all_of(&self.0)
            .flat_map(|span| span.points)
            .collect()
    }
}
