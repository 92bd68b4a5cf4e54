//! Non-uniform rational B-splines.

use std::sync::Arc;

use super::error::MAX_CONTROL_POINTS;
use super::shape::check_point;
use super::span::check_weights;
use super::{CurveError, MAX_DEGREE, Shape, Span, wraps_shape};
use crate::Point;

/// Knots beyond this size, or spans narrower than its inverse, would make derivatives overflow.
const MAX_KNOT: f64 = 1e30;

/// A NURBS, clamped or not. Its parameter runs from knot number `degree` to knot number `points.len()`, counted from 0.
///
/// ```
/// use chordline::curve::{Curve, Nurbs};
///
/// let (points, knots) = ([[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], [0.0, 0.0, 0.0, 1.0, 1.0, 1.0]);
/// let quarter_circle = Nurbs::new(2, points, &knots, Some(&[1.0, 0.5f64.sqrt(), 1.0]))?;
/// assert!((quarter_circle.point(0.3).length() - 1.0).abs() < 1e-15);
/// # Ok::<(), chordline::curve::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Nurbs<const D: usize>(Shape<D>, Arc<Given<D>>);

/// What a NURBS was made from, which its Bézier spans do not tell.
#[derive(Debug)]
struct Given<const D: usize> {
    points: Vec<Point<D>>,
    knots: Vec<f64>,
    weights: Option<Vec<f64>>,
}

wraps_shape!(Nurbs);

impl<const D: usize> Nurbs<D> {
    /// Makes the spline. It needs `points.len() + degree + 1` knots, and a positive weight for each point or none.
    ///
    /// # Errors
    /// If the counts disagree, the knots fall, or a knot repeats so often that the curve breaks in two.
    pub fn new(
        degree: usize,
        points: impl IntoIterator<Item: Into<Point<D>>>,
        knots: &[f64],
        weights: Option<&[f64]>,
    ) -> Result<Self, CurveError> {
        let points: Vec<Point<D>> = points.into_iter().map(Into::into).collect();
        if !(1..=MAX_DEGREE).contains(&degree) {
            return Err(CurveError::Degree(degree));
        }
        if points.len() <= degree {
            return Err(CurveError::TooFewPoints {
                needed: degree + 1,
                found: points.len(),
            });
        }
        points.iter().try_for_each(|point| check_point(*point))?;
        check_knots(knots, degree, points.len()).map_err(CurveError::Knots)?;
        weights.map_or(Ok(()), |weights| check_weights(weights, points.len()))?;

        let intervals =
            (degree..points.len()).filter(|i| knots[i + 1] - knots[*i] > 1.0 / MAX_KNOT);
        if intervals.clone().count() * (degree + 1) > MAX_CONTROL_POINTS {
            return Err(CurveError::TooLarge);
        }
        let (mut spans, mut breaks, mut previous) =
            (Vec::<Span<D>>::new(), vec![knots[degree]], None);
        for last in intervals {
            let first = last - degree;
            if previous.is_some_and(|previous: usize| {
                previous < first && points[previous] != points[first]
            }) {
                let knot = knots[last];
                return Err(CurveError::Knots(format!(
                    "the curve breaks at knot {knot}, which repeats more than {degree} times"
                )));
            }
            previous = Some(last);
            let weights = weights.map_or(Vec::new(), |weights| weights[first..=last].to_vec());
            let mut span = Span::new(points[first..=last].to_vec(), weights)?;
            insert_end_knots(&mut span, &knots[first + 1..=last + degree]);
            if let Some(before) = spans.last() {
                span.points[0] = before.ends()[1];
            }
            spans.push(span);
            breaks.push(knots[last + 1]);
        }
        let given = Given {
            points,
            knots: knots.to_vec(),
            weights: weights.map(<[f64]>::to_vec),
        };
        Ok(Self(Shape::new(spans, breaks)?, Arc::new(given)))
    }

    /// The control points, as they were given.
    ///
    /// ```
    /// use chordline::curve::Nurbs;
    ///
    /// let spline = Nurbs::new(1, [[0.0, 0.0], [1.0, 2.0], [3.0, 0.0]], &[0.0, 0.0, 1.0, 2.0, 2.0], None)?;
    /// assert_eq!(spline.control_points()[1].0, [1.0, 2.0]);
    /// assert_eq!((spline.degree(), spline.knots().len(), spline.weights()), (1, 5, None));
    /// # Ok::<(), chordline::curve::CurveError>(())
    /// ```
    pub fn control_points(&self) -> &[Point<D>] {
        &self.1.points
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.1.knots.len() - self.1.points.len() - 1
    }

    /// The knots, as they were given.
    pub fn knots(&self) -> &[f64] {
        &self.1.knots
    }

    /// The weights, if any were given.
    pub fn weights(&self) -> Option<&[f64]> {
        self.1.weights.as_deref()
    }
}

fn check_knots(knots: &[f64], degree: usize, points: usize) -> Result<(), String> {
    let needed = points + degree + 1;
    if knots.len() != needed {
        return Err(format!(
            "{points} points of degree {degree} need {needed} knots, and there are {}",
            knots.len()
        ));
    }
    if let Some(i) = knots
        .iter()
        .position(|knot| knot.is_nan() || knot.abs() > MAX_KNOT)
    {
        return Err(format!(
            "knot {} is not finite or is past the limit of {MAX_KNOT:e}",
            i + 1
        ));
    }
    if let Some(i) = knots.windows(2).position(|pair| pair[1] < pair[0]) {
        return Err(format!(
            "knots must not fall, and knot {} is {} after {}",
            i + 2,
            knots[i + 1],
            knots[i]
        ));
    }
    if knots[points] == knots[degree] {
        return Err(format!(
            "knots {} to {} are all equal, so the parameter has no range",
            degree + 1,
            points + 1
        ));
    }
    Ok(())
}

/// Turns the B-spline points of one knot interval into Bézier points, by inserting both its ends as often as the degree.
/// `knots` are those that shape the interval, `degree` on either side of its middle.
///
/// A B-spline point is the curve's blossom at `degree` neighbouring knots, and a Bézier point is the blossom at the
/// interval's ends alone. The blossom is affine in each argument, so mixing two points that differ in one knot
/// replaces that knot (Boehm's insertion). The first loop replaces the knots on the left, the second those on the right.
fn insert_end_knots<const D: usize>(span: &mut Span<D>, knots: &[f64]) {
    let degree = span.degree();
    let (from, to) = (knots[degree - 1], knots[degree]);
    for level in 1..degree {
        for i in 0..degree - level {
            let (low, high) = (knots[i + level - 1], knots[i + degree]);
            span.mix(i, i + 1, (from - low) / (high - low));
        }
    }
    for level in 1..degree {
        for i in (level + 1..=degree).rev() {
            let high = knots[i + degree - level];
            span.mix(i, i - 1, (high - to) / (high - from));
        }
    }
}
