//! Lines, arcs and Bézier pieces end to end.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::error::MAX_CONTROL_POINTS;
use super::span::check_weights;
use super::{BezierSpan, CurveError, Shape, Span, wraps_shape};
use crate::Point;

/// Lines, exact circular and elliptical arcs, and Bézier pieces end to end, with or without corners.
///
/// The parameter grows by 1 over each piece. Pieces of no length are left out.
///
/// ```
/// use chordline::curve::{Curve, Path};
/// use std::f64::consts::PI;
///
/// let half_disc = Path::builder([1.0, 0.0]).arc_to([0.0, 1.0], [-1.0, 0.0], PI).close().build()?;
/// assert!((half_disc.length() - (PI + 2.0)).abs() < 1e-12);
/// # Ok::<(), chordline::curve::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Path<const D: usize>(Shape<D>);

wraps_shape!(Path);

impl<const D: usize> Path<D> {
    /// Begins a path at `start`.
    pub fn builder(start: impl Into<Point<D>>) -> PathBuilder<D> {
        let start = start.into();
        PathBuilder {
            start,
            current: start,
            spans: Vec::new(),
            breaks: vec![0.0],
            points: 0,
            error: None,
        }
    }

    /// The Bézier spans of each piece, in order. A line or a Bézier piece is one span, and an arc is a rational
    /// quadratic for each quarter turn that it begins.
    ///
    /// ```
    /// use chordline::curve::Path;
    ///
    /// let path = Path::builder([1.0, 0.0]).arc_to([0.0, 1.0], [-1.0, 0.0], std::f64::consts::PI).close().build()?;
    /// let pieces = path.pieces();
    /// assert_eq!((pieces[0].len(), pieces[1].len()), (2, 1));
    /// assert_eq!(pieces[1][0].points[1].0, [1.0, 0.0]);
    /// # Ok::<(), chordline::curve::CurveError>(())
    /// ```
    pub fn pieces(&self) -> Vec<Vec<BezierSpan<D>>> {
        let mut pieces: Vec<Vec<_>> = Vec::new();
        for span in BezierSpan::all_of(&self.0) {
            match pieces.last_mut() {
                Some(piece) if span.range[0].fract() != 0.0 => piece.push(span),
                _ => pieces.push(vec![span]),
            }
        }
        pieces
    }
}

/// A [`Path`] in the making. A faulty piece is reported by [`build`](Self::build).
///
/// ```
/// use chordline::curve::{Curve, Path};
///
/// let path = Path::builder([0.0, 0.0])
///     .line_to([1.0, 0.0])
///     .bezier_to([[2.0, 0.0]], [2.0, 1.0])
///     .rational_to([[2.0, 2.0]], [1.0, 2.0], &[1.0, 0.5, 1.0])
///     .build()?;
/// assert_eq!(path.domain(), [0.0, 3.0]);
/// # Ok::<(), chordline::curve::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct PathBuilder<const D: usize> {
    start: Point<D>,
    current: Point<D>,
    spans: Vec<Span<D>>,
    breaks: Vec<f64>,
    /// How many control points the spans have.
    points: usize,
    error: Option<CurveError>,
}

impl<const D: usize> PathBuilder<D> {
    /// Adds a straight line.
    pub fn line_to(&mut self, to: impl Into<Point<D>>) -> &mut Self {
        self.bezier_to(std::iter::empty::<Point<D>>(), to)
    }

    /// Adds a Bézier piece with these inner control points: one for a quadratic, two for a cubic.
    pub fn bezier_to(
        &mut self,
        controls: impl IntoIterator<Item: Into<Point<D>>>,
        to: impl Into<Point<D>>,
    ) -> &mut Self {
        let span = Span::new(self.through(controls, to.into()), Vec::new());
        self.add(span.map(|span| vec![span]))
    }

    /// Adds a rational Bézier piece. `weights` has one entry for each end and each control point, in order.
    pub fn rational_to(
        &mut self,
        controls: impl IntoIterator<Item: Into<Point<D>>>,
        to: impl Into<Point<D>>,
        weights: &[f64],
    ) -> &mut Self {
        let points = self.through(controls, to.into());
        let span =
            check_weights(weights, points.len()).and_then(|()| Span::new(points, weights.to_vec()));
        self.add(span.map(|span| vec![span]))
    }

    /// Adds an arc of a circle or an ellipse that spans `sweep` radians and has `via` as its middle.
    ///
    /// On an ellipse both are meant in the eccentric angle: that of the circle of which the ellipse is an
    /// affine image. An affine map of the three points is therefore the same map of the arc.
    /// The sweep is positive and under a full turn, so a whole ellipse takes two arcs.
    pub fn arc_to(
        &mut self,
        via: impl Into<Point<D>>,
        to: impl Into<Point<D>>,
        sweep: f64,
    ) -> &mut Self {
        self.add(arc_spans([self.current, via.into(), to.into()], sweep))
    }

    /// Adds a line back to the start, unless the path is there already.
    pub fn close(&mut self) -> &mut Self {
        self.line_to(self.start)
    }

    /// Makes the path.
    ///
    /// # Errors
    /// The fault of the first faulty piece, or [`CurveError::NoLength`].
    pub fn build(&self) -> Result<Path<D>, CurveError> {
        match &self.error {
            Some(error) => Err(error.clone()),
            None => Shape::new(self.spans.clone(), self.breaks.clone()).map(Path),
        }
    }

    fn through(
        &self,
        controls: impl IntoIterator<Item: Into<Point<D>>>,
        to: Point<D>,
    ) -> Vec<Point<D>> {
        std::iter::once(self.current)
            .chain(controls.into_iter().map(Into::into))
            .chain([to])
            .collect()
    }

    fn add(&mut self, piece: Result<Vec<Span<D>>, CurveError>) -> &mut Self {
        match piece {
            _ if self.error.is_some() => {}
            Err(error) => self.error = Some(error),
            Ok(spans)
                if spans
                    .iter()
                    .flat_map(|span| &span.points)
                    .all(|point| *point == self.current) => {}
            Ok(spans) => {
                let (start, count) = (self.breaks[self.spans.len()], spans.len());
                self.breaks
                    .extend((1..=count).map(|i| start + i as f64 / count as f64));
                self.current = spans[count - 1].ends()[1];
                self.points += spans.iter().map(|span| span.points.len()).sum::<usize>();
                self.error = (self.points > MAX_CONTROL_POINTS).then_some(CurveError::TooLarge);
                self.spans.extend(spans);
            }
        }
        self
    }
}

/// An arc as rational quadratics of at most a quarter turn each.
///
/// With h half the sweep, the point at the angle φ from the middle is via − rise·(1 − cos φ)/(1 − cos h) +
/// reach·sin φ/sin h, where rise leads from the chord's middle to `via` and reach is half the chord. That holds on a
/// circle, and so on its affine images. A span of the angle s has the weights 1, w, 1 with w = cos(s/2), and its middle
/// is (m + w·control)/(1 + w) for the middle m of its chord, which gives the control point (Piegl and Tiller,
/// *The NURBS Book*, chapter 7).
pub(crate) fn arc_spans<const D: usize>(
    points: [Point<D>; 3],
    sweep: f64,
) -> Result<Vec<Span<D>>, CurveError> {
    arc_spans_counted(points, sweep, arc_span_count(sweep))
}

/// How many quarter turns an arc begins.
pub(crate) fn arc_span_count(sweep: f64) -> usize {
    // The margin keeps a quarter turn that was rounded upward in one span.
    (sweep / FRAC_PI_2 - 1e-9).ceil().max(1.0) as usize
}

/// Like [`arc_spans`], in `count` spans, each of which must be under half a turn.
pub(crate) fn arc_spans_counted<const D: usize>(
    [from, via, to]: [Point<D>; 3],
    sweep: f64,
    count: usize,
) -> Result<Vec<Span<D>>, CurveError> {
    if !(sweep > 0.0 && sweep < TAU.min(PI * count as f64)) {
        return Err(CurveError::Sweep(sweep));
    }
    let half = sweep / 2.0;
    let (rise, reach) = (via - from.lerp(to, 0.5), (to - from) / 2.0);
    // 1 − cos is written with a sine, which keeps its digits on a nearly straight arc.
    let at = |angle: f64| {
        via - rise * ((angle / 2.0).sin() / (half / 2.0).sin()).powi(2)
            + reach * (angle.sin() / half.sin())
    };
    let step = sweep / count as f64;
    let node = |i: usize| match i {
        0 => from,
        _ if i == count => to,
        _ => at(step * i as f64 - half),
    };
    let weight = (step / 2.0).cos();
    let span = |i: usize| {
        let (start, middle, end) = (node(i), at(step * (i as f64 + 0.5) - half), node(i + 1));
        Span::new(
            vec![
                start,
                middle + (middle - start.lerp(end, 0.5)) / weight,
                end,
            ],
            vec![1.0, weight, 1.0],
        )
    };
    (0..count).map(span).collect()
}
