//! What to work out, as plain data.

use std::sync::Arc;

use super::convert::{ConvertSettings, Converted};
use super::divide::Division;
use super::flatten::Flattening;
use super::info::Info;
use super::interpolate::Interpolated;
use super::length::Measurement;
use super::outcome::Outcome;
use super::report::{Contents, Report};
use super::work::Effort;
use crate::divide::trees::Trees;
use crate::document::{
    DivideSettings, Document, FlattenSettings, InterpolateSettings, LengthSettings,
};

/// A job and its settings.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Task {
    Info,
    Convert(ConvertSettings),
    Divide(DivideSettings),
    Flatten(FlattenSettings),
    Length(LengthSettings),
    Interpolate(InterpolateSettings),
    Trees {
        settings: DivideSettings,
        radius: f64,
    },
}

impl Task {
    /// What its answers will hold.
    pub fn contents(&self) -> Contents {
        match self {
            Self::Convert(_) => Converted::CONTENTS,
            Self::Info => Info::CONTENTS,
            Self::Divide(_) => Division::CONTENTS,
            Self::Flatten(_) => Flattening::CONTENTS,
            Self::Length(_) => Measurement::CONTENTS,
            Self::Interpolate(_) => Interpolated::CONTENTS,
            Self::Trees { .. } => Trees::CONTENTS,
        }
    }
}

/// A task, the curves to run it on, and how much to work out.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub task: Task,
    /// Indices into the document's curves; `None` for all.
    pub curves: Option<Vec<usize>>,
    pub effort: Effort,
    /// An earlier outcome, whose solutions are followed as the curve changes.
    pub previous: Option<Arc<Outcome>>,
    /// Whether to measure how far each partition is from its curve.
    pub deviations: bool,
    /// Whether to give each point of a polyline its tangent, curvature and turn.
    pub details: bool,
    /// The parameter at which closed curves begin, in place of their own start points.
    pub start: Option<f64>,
}

impl Request {
    /// The indices of the curves that it runs on, in order.
    pub fn indices(&self, document: &Document) -> Vec<usize> {
        let all = 0..document.curves.len();
        match (&self.curves, &self.task) {
            (Some(indices), _) => indices
                .iter()
                .copied()
                .filter(|index| all.contains(index))
                .collect(),
            (None, Task::Convert(settings)) => all
                .filter(|index| settings.includes(&document.curves[*index]))
                .collect(),
            (None, _) => all.collect(),
        }
    }

    pub fn new(task: Task) -> Self {
        Self {
            task,
            curves: None,
            effort: Effort::Thorough,
            previous: None,
            deviations: false,
            details: false,
            start: None,
        }
    }
}
