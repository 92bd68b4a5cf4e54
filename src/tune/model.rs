//! What the solver knows of a curve: how it depends on the numbers that may change.

use crate::Point;
use crate::curve::{CurveError, Shape};

/// A curve as a function of its free numbers x, whose squared moves are summed.
pub(crate) trait Model<const D: usize> {
    /// x as the curve is now. Moves are measured from here.
    fn unknowns(&self) -> Vec<f64>;

    /// The curve at x. Its range of the parameter and its joints are the same for every x.
    fn shape(&self, x: &[f64]) -> Result<Shape<D>, CurveError>;

    /// The gradient in x of Σ force · point(t), at fixed t, over the `loads` (t, force). Each t is in the range of
    /// `shape`, which is the curve at x.
    fn pull_back(&self, x: &[f64], shape: &Shape<D>, loads: &[(f64, Point<D>)]) -> Vec<f64>;

    /// The equations that must stay zero, such as those of smooth nodes: the same ones, in one order, for every x.
    /// They may depend on each other.
    fn conditions(&self, _x: &[f64]) -> Vec<Condition> {
        Vec::new()
    }
}

/// An equation in the unknowns, whose value is a length.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Condition {
    pub value: f64,
    /// The index of an unknown, and the derivative by it. Entries with one index add up.
    pub gradient: Vec<(usize, f64)>,
}
