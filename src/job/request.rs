//! What to work out, as plain data.

use std::borrow::Cow;
use std::sync::Arc;

use super::convert::{ConvertSettings, Converted, Repertoire};
use super::divide::Division;
use super::flatten::Flattening;
use super::info::Info;
use super::interpolate::Interpolated;
use super::length::Measurement;
use super::outcome::Outcome;
use super::report::{Contents, Report};
use super::tune::TuneSettings;
use super::work::Effort;
use crate::divide::trees::Trees;
use crate::document::{
    DivideSettings, Document, FlattenSettings, InterpolateSettings, LengthSettings, Settings, Tool,
};
use crate::length::LengthMethod;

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
    Tune {
        settings: TuneSettings,
        /// Points that stay, besides each curve's own held points.
        held: Vec<usize>,
        written_as: ConvertSettings,
    },
}

impl Task {
    /// The job that a tool shows and exports.
    pub fn of(tool: Tool, settings: &Settings) -> Self {
        match tool {
            Tool::Divide => Self::Divide(settings.divide.clone()),
            Tool::Flatten => Self::Flatten(settings.flatten.clone()),
            Tool::Interpolate => Self::Interpolate(settings.interpolate),
            Tool::Length => {
                let mut length = settings.length;
                // With quadrature the tolerance belongs to the recursion that is drawn beside it.
                (length.tolerance).take_if(|_| length.method == LengthMethod::Gauss);
                Self::Length(length)
            }
        }
    }

    /// What its answers will hold.
    pub fn contents(&self) -> Contents {
        match self {
            Self::Convert(_) | Self::Tune { .. } => Converted::CONTENTS,
            Self::Info => Info::CONTENTS,
            Self::Divide(_) => Division::CONTENTS,
            Self::Flatten(_) => Flattening::CONTENTS,
            Self::Length(_) => Measurement::CONTENTS,
            Self::Interpolate(_) => Interpolated::CONTENTS,
            Self::Trees { .. } => Trees::CONTENTS,
        }
    }
}

/// What is made of a curve that is kept as drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) enum AsIs {
    Outline(Repertoire),
    /// Lines and arcs within the curve's tolerance for flattening, or lines alone in space.
    Arcs,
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
    /// The tool whose task this is, if a curve's own settings for it count.
    pub own_settings: Option<Tool>,
    /// `None` treats the curves that are kept as drawn like any other.
    pub as_is: Option<AsIs>,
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
            (
                None,
                Task::Convert(settings)
                | Task::Tune {
                    written_as: settings,
                    ..
                },
            ) => all
                .filter(|index| settings.includes(&document.curves[*index]))
                .collect(),
            (None, _) => all.collect(),
        }
    }

    /// What it runs on the curve at `index`.
    pub(super) fn task_for(&self, document: &Document, index: usize) -> Cow<'_, Task> {
        let entry = &document.curves[index];
        Cow::Owned(
            match (self.as_is.filter(|_| entry.as_is), self.own_settings) {
                (Some(AsIs::Outline(repertoire)), _) => Task::Convert(ConvertSettings {
                    repertoire,
                    tolerance: None,
                }),
                (Some(AsIs::Arcs), _) => Task::Flatten(FlattenSettings {
                    tolerance: document.settings_of(index).flatten.tolerance,
                    arcs: !entry.spatial,
                    ..FlattenSettings::default()
                }),
                (None, Some(tool)) if entry.overrides.concerns(tool) => {
                    Task::of(tool, &document.settings_of(index))
                }
                (None, _) => return Cow::Borrowed(&self.task),
            },
        )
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
            own_settings: None,
            as_is: None,
        }
    }
}
