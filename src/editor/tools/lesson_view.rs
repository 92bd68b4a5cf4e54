//! What a lesson can put on view in a tool, besides the document.

use serde::Deserialize;

use super::interpolate::Layer;

/// Each tool takes the fields that are its own. One that is left out is as it is at launch.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ToolView {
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

/// A chart other than its tool's first.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ChartTab {
    Regulator,
    Curvature,
    Bounds,
}
