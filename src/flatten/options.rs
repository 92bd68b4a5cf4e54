//! How to flatten.

use super::Sampling;
use crate::Control;
use crate::choice::choices;

/// How the nodes are placed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FlattenMethod {
    /// Makes each segment as long as the tolerance allows, then evens out the errors. It keeps every corner,
    /// and is never over the tolerance.
    #[default]
    Minimal,
    /// Places nodes by curvature, checks each segment and repairs those that fail. It keeps every corner,
    /// is never over the tolerance, and uses a few percent more segments.
    Fast,
    /// Frolov and Losev's method, with the linear inverse. It can be over the tolerance.
    Linear,
    /// Frolov and Losev's method, with the inverse by a linear rational B-spline. It can be over the tolerance.
    Lrbs,
}

choices!(FlattenMethod {
    Minimal => "minimal", "The fewest segments, with even errors";
    Fast => "fast", "A few percent more segments, in less time";
    Linear => "linear", "Frolov and Losev's method with the linear inverse, which can exceed the tolerance";
    Lrbs => "lrbs", "The same with a linear rational B-spline as the inverse";
});

impl FlattenMethod {
    /// Whether it is Frolov and Losev's method, which takes a [`Sampling`] and can exceed the tolerance.
    pub(crate) fn is_published(self) -> bool {
        matches!(self, Self::Linear | Self::Lrbs)
    }
}

/// Options for flattening. Start from the default and set fields.
///
/// ```
/// use chordline::flatten::{FlattenMethod, FlattenOptions};
///
/// let mut options = FlattenOptions::default();
/// options.method = FlattenMethod::Fast;
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FlattenOptions {
    /// The method.
    pub method: FlattenMethod,
    /// How many intervals Frolov and Losev's method tabulates.
    pub sampling: Sampling,
    /// Joints that turn by less than this many degrees need not be nodes, so that a dense polyline can be thinned.
    /// With `None` every corner is kept.
    pub corner_angle: Option<f64>,
    /// Progress and cancellation.
    pub control: Control,
}
