//! The form that every curve shares: Bézier pieces end to end.

use std::sync::{Arc, OnceLock};

use super::cells::Cell;
use super::error::{MAX_COORDINATE, MIN_SIZE};
use super::formula::Exact;
use super::{Curve, CurveError, Span};
use crate::Point;

/// Ends closer than this share of the curve's size meet: a formula misses its start by a few roundings.
const CLOSED: f64 = 1e-11;

/// A curve of any kind. Cloning one is cheap.
///
/// Convert to it with `into()` to keep different kinds in one collection.
///
/// ```
/// use chordline::curve::{Bezier, Curve, Formula, Shape};
///
/// let curves: Vec<Shape<2>> = vec![
///     Bezier::new([[0.0, 0.0], [3.0, 4.0]])?.into(),
///     Formula::new(["cos(t)", "sin(t)"], [0.0, 5.0], &[])?.into(),
/// ];
/// assert!(curves.iter().all(|curve| (curve.length() - 5.0).abs() < 1e-11));
/// # Ok::<(), chordline::curve::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Shape<const D: usize>(Arc<Pieces<D>>);

#[derive(Debug)]
struct Pieces<const D: usize> {
    /// In local coordinates, measured from `origin`, so that a small curve far from zero keeps its digits.
    spans: Vec<Span<D>>,
    /// The parameter at the start of each span, and at the end of the last.
    breaks: Vec<f64>,
    origin: Point<D>,
    /// The formula that the spans only approximate.
    exact: Option<Exact<D>>,
    /// The first and the last local point, which are equal on a closed curve.
    ends: [Point<D>; 2],
    size: f64,
    magnitude: f64,
    cells: OnceLock<Vec<Cell<D>>>,
}

impl<const D: usize> Curve<D> for Shape<D> {
    #[inline]
    fn shape(&self) -> &Self {
        self
    }
}

impl<const D: usize> Shape<D> {
    /// Joins spans that meet end to end, over `breaks` that rise.
    pub(crate) fn new(spans: Vec<Span<D>>, breaks: Vec<f64>) -> Result<Self, CurveError> {
        Self::with_formula(spans, breaks, None)
    }

    pub(super) fn with_formula(
        mut spans: Vec<Span<D>>,
        breaks: Vec<f64>,
        exact: Option<Exact<D>>,
    ) -> Result<Self, CurveError> {
        const { assert!(D == 2 || D == 3, "a curve has two or three coordinates") };
        let (mut low, mut high) = (Point([f64::MAX; D]), Point([f64::MIN; D]));
        for point in spans.iter().flat_map(|span| &span.points) {
            check_point(*point)?;
            (low, high) = (low.zip(*point, f64::min), high.zip(*point, f64::max));
        }
        let (size, magnitude) = (low.distance(high), low.magnitude().max(high.magnitude()));
        if spans.is_empty() || size < MIN_SIZE.max(4.0 * f64::EPSILON * magnitude) {
            return Err(CurveError::NoLength);
        }
        // Subtraction is exact between numbers within a factor of two, and elsewhere there is nothing to gain.
        let origin = low.zip(high, |low, high| {
            if high - low <= low.abs().min(high.abs()) {
                low
            } else {
                0.0
            }
        });
        spans
            .iter_mut()
            .flat_map(|span| &mut span.points)
            .for_each(|point| *point -= origin);
        let mut ends = [spans[0].ends()[0], spans[spans.len() - 1].ends()[1]];
        if ends[0].distance(ends[1]) <= CLOSED * size + 2.0 * f64::EPSILON * magnitude {
            ends[1] = ends[0];
            if let Some(last) = spans.last_mut().and_then(|span| span.points.last_mut()) {
                *last = ends[0];
            }
        }
        let inherited = exact
            .as_ref()
            .map_or(0.0, |exact| exact.inherited_magnitude);
        let magnitude = magnitude.max(inherited);
        Ok(Self(Arc::new(Pieces {
            spans,
            breaks,
            origin,
            exact,
            ends,
            size,
            magnitude,
            cells: OnceLock::new(),
        })))
    }

    /// The same closed curve, starting at `t` and running once round, so that its domain starts at `t` too.
    ///
    /// Returns `None` if the curve is open, or if `t` is outside its domain.
    ///
    /// ```
    /// use chordline::curve::{Curve, Formula};
    ///
    /// let circle = Formula::new(["cos(t)", "sin(t)"], [0.0, std::f64::consts::TAU], &[])?;
    /// let turned = circle.shape().starting_at(1.0).expect("a circle is closed");
    /// assert!(turned.point(turned.domain()[1]).distance(circle.point(1.0)) < 1e-12);
    /// # Ok::<(), chordline::curve::CurveError>(())
    /// ```
    pub fn starting_at(&self, t: f64) -> Option<Self> {
        let [start, end] = self.range();
        if !self.closed() || !(start..=end).contains(&t) {
            return None;
        }
        let (mut spans, mut breaks) = (Vec::new(), vec![t]);
        for (range, shift) in [([t, end], 0.0), ([start, t], end - start)] {
            for (index, part) in self.spans_within(range) {
                let to = self.parameter(index, part[1]) + shift;
                if to > breaks[breaks.len() - 1] {
                    spans.push(self.0.spans[index].part(part));
                    breaks.push(to);
                }
            }
        }
        let exact = self
            .0
            .exact
            .as_ref()
            .map(|exact| exact.repeating([start, end]));
        let (ends, cells) = ([self.local(t); 2], OnceLock::new());
        Some(Self(Arc::new(Pieces {
            spans,
            breaks,
            exact,
            ends,
            cells,
            ..*self.0
        })))
    }

    /// The curve whose point at −t is this one's at t.
    pub(super) fn backwards(&self) -> Self {
        let reversed = |span: &Span<D>| Span {
            points: span.points.iter().rev().copied().collect(),
            weights: span.weights.iter().rev().copied().collect(),
        };
        Self(Arc::new(Pieces {
            spans: self.spans().iter().rev().map(reversed).collect(),
            // Subtraction gives 0 where negation would give −0.
            breaks: self.breaks().iter().rev().map(|t| 0.0 - t).collect(),
            exact: self.exact().map(Exact::reversed),
            ends: [self.0.ends[1], self.0.ends[0]],
            cells: OnceLock::new(),
            ..*self.0
        }))
    }

    pub(super) fn exact(&self) -> Option<&Exact<D>> {
        self.0.exact.as_ref()
    }

    /// The largest coordinate that goes into a point.
    pub(super) fn magnitude(&self) -> f64 {
        self.0.magnitude
    }

    /// The same spans with coordinates dropped, or zeros added.
    pub(crate) fn resized<const E: usize>(&self) -> Result<Shape<E>, CurveError> {
        let span = |span: &Span<D>| Span {
            points: span
                .points
                .iter()
                .map(|point| self.to_world(*point).resized())
                .collect(),
            weights: span.weights.clone(),
        };
        Shape::new(
            self.spans().iter().map(span).collect(),
            self.0.breaks.clone(),
        )
    }

    #[inline]
    pub(crate) fn spans(&self) -> &[Span<D>] {
        &self.0.spans
    }

    #[inline]
    pub(crate) fn breaks(&self) -> &[f64] {
        &self.0.breaks
    }

    /// The spans cut into nearly straight cells, made on first use.
    pub(crate) fn cells(&self) -> &[Cell<D>] {
        let parameter = |index, share| self.parameter(index, share);
        self.0
            .cells
            .get_or_init(|| super::cells::cut(self.spans(), self.local_rounding(), parameter))
    }

    #[inline]
    pub(super) fn range(&self) -> [f64; 2] {
        [self.0.breaks[0], self.0.breaks[self.0.spans.len()]]
    }

    pub(super) fn closed(&self) -> bool {
        self.0.ends[0] == self.0.ends[1]
    }

    /// Whether the spans are only a fit, so that their joints are no feature of the curve.
    pub(crate) fn is_formula(&self) -> bool {
        self.0.exact.is_some()
    }

    /// The diagonal of the box round the control points.
    pub(crate) fn size(&self) -> f64 {
        self.0.size
    }

    /// One rounding of the largest coordinate that a caller sees.
    pub(crate) fn coordinate_epsilon(&self) -> f64 {
        f64::EPSILON * self.0.magnitude
    }

    /// One rounding of a local coordinate. A formula has already rounded its values before they become local.
    pub(crate) fn local_rounding(&self) -> f64 {
        if self.0.exact.is_some() {
            self.coordinate_epsilon()
        } else {
            self.coordinate_epsilon()
                .min(2.0 * f64::EPSILON * self.0.size)
        }
    }

    /// Turns a local point into the caller's coordinates.
    #[inline]
    pub(crate) fn to_world(&self, local: Point<D>) -> Point<D> {
        local + self.0.origin
    }

    /// The inverse of [`Self::to_world`].
    pub(super) fn to_local(&self, point: Point<D>) -> Point<D> {
        point - self.0.origin
    }

    /// The point at which a span starts, or the curve's end, in the caller's coordinates.
    #[inline(always)]
    pub(crate) fn joint(&self, span: usize) -> Point<D> {
        self.to_world(match self.0.spans.get(span) {
            Some(_) if self.is_formula() => self.jet(self.0.breaks[span])[0],
            Some(next) => next.points[0],
            None => self.0.ends[1],
        })
    }

    /// The curve's parameter at `u` on a span.
    #[inline]
    pub(crate) fn parameter(&self, span: usize, u: f64) -> f64 {
        let (from, to) = (self.0.breaks[span], self.0.breaks[span + 1]);
        if u >= 1.0 {
            to
        } else {
            (from + (to - from) * u).min(to)
        }
    }

    /// The span that holds `t`.
    #[inline]
    pub(crate) fn span_at(&self, t: f64) -> usize {
        self.0.breaks[1..self.0.spans.len()].partition_point(|start| *start <= t)
    }

    /// The spans that a range of the parameter covers, each with the covered part of its own [0, 1].
    pub(crate) fn spans_within(
        &self,
        [from, to]: [f64; 2],
    ) -> impl Iterator<Item = (usize, [f64; 2])> {
        let breaks = self.breaks();
        (self.span_at(from)..self.0.spans.len())
            .take_while(move |i| breaks[*i] < to)
            .filter_map(move |i| {
                let part = [from, to]
                    .map(|t| ((t - breaks[i]) / (breaks[i + 1] - breaks[i])).clamp(0.0, 1.0));
                (part[0] < part[1]).then_some((i, part))
            })
    }

    /// The span at `t`, the parameter on it, and that parameter's rate of change.
    #[inline(always)]
    fn locate(&self, t: f64) -> (&Span<D>, f64, f64) {
        if let ([span], [0.0, 1.0]) = (&self.0.spans[..], &self.0.breaks[..]) {
            return (span, t.clamp(0.0, 1.0), 1.0);
        }
        let i = self.span_at(t);
        let rate = 1.0 / (self.0.breaks[i + 1] - self.0.breaks[i]);
        (
            &self.0.spans[i],
            ((t - self.0.breaks[i]) * rate).clamp(0.0, 1.0),
            rate,
        )
    }

    /// The local point at `t`.
    #[inline]
    pub(crate) fn local(&self, t: f64) -> Point<D> {
        self.point_and_derivative(t)[0]
    }

    /// The local point and the first derivative at `t`.
    #[inline(always)]
    pub(crate) fn point_and_derivative(&self, t: f64) -> [Point<D>; 2] {
        if self.0.exact.is_some() {
            let [point, first, _] = self.jet(t);
            return [point, first];
        }
        let (span, u, rate) = self.locate(t);
        let [point, first] = span.point_and_derivative(u);
        [self.with_exact_ends(t, point), first * rate]
    }

    /// The local point and the first two derivatives at `t`.
    pub(crate) fn jet(&self, t: f64) -> [Point<D>; 3] {
        let [start, end] = self.range();
        let exact = self
            .0
            .exact
            .as_ref()
            .map(|exact| exact.jet(t.clamp(start, end)));
        if let Some([point, first, second]) =
            exact.filter(|jet| jet.iter().all(|part| part.is_finite()))
        {
            return [
                self.with_exact_ends(t, point - self.0.origin),
                first,
                second,
            ];
        }
        // A formula comes here only where it has no derivative, as √t has none at zero.
        let (span, u, rate) = self.locate(t);
        let [point, first, second] = span.jet(u);
        [
            self.with_exact_ends(t, point),
            first * rate,
            second * (rate * rate),
        ]
    }

    /// Gives the ends exactly, where evaluation would round them.
    #[inline]
    fn with_exact_ends(&self, t: f64, point: Point<D>) -> Point<D> {
        match self.range() {
            [start, _] if t <= start => self.0.ends[0],
            [_, end] if t >= end => self.0.ends[1],
            _ => point,
        }
    }

    pub(super) fn tight_box(&self) -> [Point<D>; 2] {
        let (mut low, mut high) = (self.0.ends[0], self.0.ends[0]);
        for span in self.spans() {
            for axis in 0..D {
                let mut include = |value: f64| {
                    (low[axis], high[axis]) = (low[axis].min(value), high[axis].max(value))
                };
                include(span.ends()[1][axis]);
                span.extrema(|point| point[axis] - span.points[0][axis], &mut |u| {
                    include(span.point(u)[axis])
                });
            }
        }
        [self.to_world(low), self.to_world(high)]
    }
}

pub(super) fn check_point<const D: usize>(point: Point<D>) -> Result<(), CurveError> {
    match point
        .0
        .into_iter()
        .find(|value| value.is_nan() || value.abs() > MAX_COORDINATE)
    {
        Some(value) => Err(CurveError::Coordinate(value)),
        None => Ok(()),
    }
}
