//! The equations of a goal, and their values and gradients at one x.

use nalgebra::DVector;

use super::chain::Chain;
use super::fit::FitStretch;
use super::{Condition, Goal, Model, TuneError};
use crate::Point;
use crate::curve::{Curve, Shape, tangents};
use crate::divide::DivideOptions;

/// The share of the chord, or of the length, to which a result is right.
pub(super) const PROMISED: f64 = 1e-10;

/// The model's own conditions hold to this share of the curve's size.
const KEPT: f64 = 1e-11;

/// A length is off by at most this many roundings of a coordinate.
pub(super) const ROUNDINGS: f64 = 16.0;

/// The length's gradient is that of a polyline with about this many steps, which is right to some 10⁻⁴. The length
/// itself is exact, so the error only slows the iteration a little.
const LENGTH_STEPS: usize = 256;

/// A joint is smooth if the cosine of its turn is above this.
const SMOOTH: f64 = 0.999;

pub(super) struct Problem<'a, const D: usize> {
    pub model: &'a dyn Model<D>,
    /// The unknowns and the curve before any move.
    pub origin: DVector<f64>,
    pub original: Shape<D>,
    pub goal: Goal,
    pub gap: f64,
    pub options: DivideOptions,
    /// The spans that carry on smoothly from the one before.
    smooth: Vec<usize>,
}

/// The curve at one x, with its parts.
#[derive(Clone)]
pub(super) struct State<const D: usize> {
    pub x: DVector<f64>,
    pub shape: Shape<D>,
    pub stretches: Vec<FitStretch>,
    /// The chord of each stretch, or the one length.
    pub reached: Vec<f64>,
    /// A row for each of those, which is the excess of all its parts together, and then the model's conditions.
    pub rows: Vec<Condition>,
}

impl<const D: usize> State<D> {
    /// The root of the sum of the squares of the rows.
    pub fn misfit(&self) -> f64 {
        let squares = self.rows.iter().map(|row| row.value * row.value);
        squares.sum::<f64>().sqrt()
    }

    /// The number of parts that a row of the goal stands for.
    pub fn count(&self, row: usize) -> f64 {
        (self.stretches.get(row)).map_or(1.0, |stretch| stretch.count as f64)
    }
}

impl<'a, const D: usize> Problem<'a, D> {
    pub fn new(
        model: &'a dyn Model<D>,
        goal: Goal,
        gap: f64,
        options: &DivideOptions,
    ) -> Result<Self, TuneError> {
        let origin = model.unknowns();
        let original = model.shape(&origin)?;
        let joints = usize::from(!original.is_closed())..original.spans().len();
        let is_smooth = |span: &usize| !original.is_formula() && turn(&original, *span) > SMOOTH;
        Ok(Self {
            model,
            origin: origin.into(),
            smooth: joints.filter(is_smooth).collect(),
            original,
            goal,
            gap,
            options: DivideOptions {
                control: options.control.part(),
                ..DivideOptions::default()
            },
        })
    }

    /// The same curve with another goal.
    pub fn with_goal(&self, goal: Goal) -> Self {
        Self {
            goal,
            origin: self.origin.clone(),
            original: self.original.clone(),
            options: self.options.clone(),
            smooth: self.smooth.clone(),
            ..*self
        }
    }

    pub fn proceed(&self) -> Result<(), TuneError> {
        if self.options.control.is_cancelled() {
            Err(TuneError::Cancelled)
        } else {
            Ok(())
        }
    }

    /// The state at `x`, with the parts followed from `earlier`. There is none if they cannot be, or if a smooth joint
    /// has turned back on itself, which its equation would allow.
    pub fn state(&self, x: DVector<f64>, earlier: &[FitStretch]) -> Option<State<D>> {
        let shape = if x == self.origin {
            self.original.clone()
        } else {
            self.model.shape(x.as_slice()).ok()?
        };
        let is_alike = shape.spans().len() == self.original.spans().len();
        if is_alike && self.smooth.iter().any(|span| turn(&shape, *span) < 0.0) {
            return None;
        }
        let (mut stretches, mut reached, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        let mut add = |value: f64, count: usize, loads: Vec<(f64, Point<D>)>| {
            let slopes = self.model.pull_back(x.as_slice(), &shape, &loads);
            let slopes = slopes.into_iter().enumerate();
            reached.push(value);
            rows.push(Condition {
                value: count as f64 * (value - self.goal.target()),
                gradient: slopes.filter(|(_, slope)| *slope != 0.0).collect(),
            });
        };
        if let Goal::Length(_) = self.goal {
            let polyline = Chain::at(&shape, samples(&shape, LENGTH_STEPS), 0.0);
            add(shape.length(), 1, polyline.length_loads(&shape));
        }
        for earlier in earlier {
            self.proceed().ok()?;
            let (chain, stretch) = Chain::follow(&shape, earlier, self.gap, &self.options)?;
            let count = stretch.count;
            add(chain.chord, count, chain.chord_loads(&shape, count));
            stretches.push(stretch);
        }
        rows.extend(self.model.conditions(x.as_slice()));
        let state = State {
            x,
            shape,
            stretches,
            reached,
            rows,
        };
        state.misfit().is_finite().then_some(state)
    }

    /// A row's value over the most that a result may have.
    pub fn excess(&self, state: &State<D>, row: usize) -> f64 {
        let rounding = ROUNDINGS * state.shape.coordinate_epsilon();
        let allowed = if row < state.reached.len() {
            state.count(row) * (0.5 * PROMISED * self.goal.target() + 0.5 * rounding)
        } else {
            KEPT * state.shape.size() + rounding
        };
        state.rows[row].value.abs() / allowed
    }

    /// The largest [`Self::excess`].
    pub fn worst(&self, state: &State<D>) -> f64 {
        (0..state.rows.len()).fold(0.0, |most, row| self.excess(state, row).max(most))
    }
}

/// The cosine of the turn at the start of a span, or 0 if a side has no direction.
fn turn<const D: usize>(shape: &Shape<D>, span: usize) -> f64 {
    let (spans, speck) = (shape.spans(), 1e-9 * shape.size());
    let before = &spans[(span + spans.len() - 1) % spans.len()];
    match (tangents(before, speck), tangents(&spans[span], speck)) {
        (Some([_, arriving]), Some([leaving, _])) => arriving.unit().dot(leaving.unit()),
        _ => 0.0,
    }
}

/// Rising parameters from end to end: the joints, and about `steps` in all, or more where there are many spans.
pub(super) fn samples<const D: usize>(shape: &Shape<D>, steps: usize) -> Vec<f64> {
    let spans = shape.spans().len();
    let each = steps.div_ceil(spans).max(steps / 32).max(1);
    let mut t = vec![shape.domain()[0]];
    for span in 0..spans {
        t.extend((1..=each).map(|i| shape.parameter(span, i as f64 / each as f64)));
    }
    t
}
