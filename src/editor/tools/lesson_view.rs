//! What a lesson can put on view in a tool, besides the document.

use serde::Deserialize;

use super::interpolate::Layer;
use crate::document::{Document, examples};

/// The examples that are there to show how the papers' methods work.
const PAPERS: [&str; 6] = ["wavy", "tangled", "arch", "snail", "looped", "parabola"];

/// Whether a document began as one of the papers' examples, so that the solver's charts come before the points.
pub fn is_from_a_paper(document: &Document) -> bool {
    let Some(first) = document.curves.first() else {
        return false;
    };
    let same = |example: &Document| {
        example
            .curves
            .first()
            .is_some_and(|entry| entry.points().len() == first.points().len())
    };
    let name = document.name_of(0);
    PAPERS.contains(&&name[..]) && examples::get(&name).as_ref().is_some_and(same)
}

/// Each tool takes the fields that are its own. One that is left out is as it is at launch.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ToolView {
    /// Whether the solver's charts come before the points in any document, as they do in every lesson.
    #[serde(default = "yes")]
    pub workings: bool,
    /// Divide: whether the circle's walk is drawn, at what radius, and how many of its steps.
    pub walk: bool,
    pub radius: Option<f64>,
    pub step: Option<usize>,
    /// Divide: whether equal arcs are drawn too.
    pub compare: bool,
    /// Divide: whether the other solutions are kept off the canvas.
    pub alone: bool,
    /// Flatten: whether errors are magnified.
    pub magnify: bool,
    pub chart: Option<ChartTab>,
    /// Interpolate: the only layers to draw, the span on view, counted from 1, and its level of densification.
    pub layers: Option<Vec<Layer>>,
    pub span: Option<usize>,
    pub level: u8,
}

impl ToolView {
    /// The view of a lesson's step that asks for nothing else.
    pub fn of_lesson() -> Self {
        Self {
            workings: true,
            ..Self::default()
        }
    }
}

fn yes() -> bool {
    true
}

/// A chart other than the first of the solver's.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ChartTab {
    Regulator,
    Curvature,
    Bounds,
}
