//! The tools' settings, saved with the document. Every field has a default, so a file may leave any out.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object of settings")]
pub(crate) struct Settings {
    /// The tool that the editor opens with.
    pub tool: Tool,
    pub divide: DivideSettings,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Tool {
    #[default]
    Divide,
    Flatten,
    Length,
    Interpolate,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object of settings")]
pub(crate) struct DivideSettings {
    /// The number of chords.
    pub count: usize,
    pub by: Spacing,
    /// The chord to step by, when `by` says so.
    pub chord: f64,
    pub method: Solver,
    /// The depth of the forward tree; half of `count` if not given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub n1: Option<usize>,
    /// The most by which the longest chord may exceed the shortest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<f64>,
    /// Search for every partition whatever the count, and write them all.
    pub all: bool,
}

impl Default for DivideSettings {
    fn default() -> Self {
        Self { count: 3, by: Spacing::Chord, chord: 1.0, method: Solver::Auto, n1: None, tolerance: None, all: false }
    }
}

/// What is equal from one point to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Spacing {
    Chord,
    Arc,
    Parameter,
    /// A chord of a given length, as often as it fits.
    Step,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Solver {
    Auto,
    Newton,
    Redistribute,
    Brent,
}
