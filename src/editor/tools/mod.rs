//! The tabs of the editor. Each tool has a folder here and a line in [`all`].

mod chart_controls;
mod curve_query;
mod divide;
mod fairing;
mod flatten;
mod interpolate;
mod length;
mod lesson_view;
mod points;
mod reach;
mod rounding;
mod total;
mod view;

use eframe::egui::{Context, Response, Ui};

pub use lesson_view::ToolView;
pub use view::{ToolOverlay, panel};

use super::background::solver::Results;
use super::canvas::Scene;
use super::model::state::State;
use crate::Point;
use crate::document::{self, Entry};
use crate::job::Answer;

/// Every tool, in the order of the tabs.
pub fn all(context: &Context) -> Vec<Box<dyn Tool>> {
    vec![
        Box::new(divide::Divide::new(context)),
        Box::new(flatten::Flatten::new(context)),
        Box::new(length::Length::new(context)),
        Box::new(interpolate::Interpolate::new(context)),
    ]
}

/// How to draw one curve's answer.
#[derive(Clone, Copy)]
pub struct Look {
    /// Whether it belongs to the current curve.
    pub current: bool,
    /// What to multiply its colours by. A stale answer is dimmed.
    pub opacity: f32,
}

/// One job's face in the editor.
///
/// Whatever changes the result belongs in the document's [`Settings`](document::Settings), so that it is saved, undone and
/// exported. The tool itself holds only what is on view, and a [`Worker`](super::background::worker::Worker) for each
/// chart that needs computing. Just after a change of tabs, an answer may still be another tool's.
pub trait Tool {
    fn kind(&self) -> document::Tool;

    /// The tab's label.
    fn title(&self) -> &'static str;

    /// The tab's tooltip.
    fn purpose(&self) -> &'static str;

    /// About how many points a curve's answer has, to judge whether all curves can be solved for the screen.
    fn points_per_curve(&self, state: &State) -> usize;

    /// Whether the tool is meant for this kind of curve. That it has no answer for another is no fault.
    fn suits(&self, _entry: &Entry) -> bool {
        true
    }

    /// What to do, in a line, while no curve that suits the tool is current.
    fn invitation(&self, state: &State) -> &'static str {
        if state.document().curves.is_empty() {
            "Add a curve, or open a drawing"
        } else {
            "Click a curve to see its result"
        }
    }

    /// Stands in for the result meanwhile.
    fn invite(&mut self, ui: &mut Ui, state: &mut State) {
        ui.weak(self.invitation(state));
    }

    /// Called in each frame before anything is drawn, whichever panels are open.
    fn update(&mut self, _state: &mut State, _results: &Results) {}

    /// Puts on view what a lesson's step talks about.
    fn set_view(&mut self, _view: &ToolView) {}

    /// The top of the side panel.
    fn settings(&mut self, ui: &mut Ui, state: &mut State);

    /// The current curve's answer, in the side panel. Errors and waiting are shown for the tool.
    fn result(&mut self, ui: &mut Ui, state: &mut State, answer: &Answer);

    /// The answer in one line.
    fn headline(&self, state: &State, answer: &Answer) -> Option<String>;

    /// The one setting that a presentation keeps on view, in a row.
    fn main_setting(&mut self, ui: &mut Ui, state: &mut State);

    /// The workings at the foot of the side panel, which is there even if the current curve has no answer.
    fn exploration(&mut self, _ui: &mut Ui, _state: &mut State, _results: &Results) {}

    /// Draws what belongs to no answer, once in each frame and under the answers.
    fn paint_under(&mut self, _scene: &Scene, _state: &State) {}

    /// Draws one curve's answer on the canvas.
    fn paint(&mut self, scene: &Scene, state: &State, answer: &Answer, look: Look);

    /// Gets the pointer before the canvas does. Returns whether the tool took it.
    fn interact(
        &mut self,
        _ui: &mut Ui,
        _scene: &Scene,
        _response: &Response,
        _state: &mut State,
    ) -> bool {
        false
    }

    /// Gets the pointer while it is at `place`, over no point and no curve. Returns whether the tool took it.
    fn over_nothing(&mut self, _response: &Response, _state: &mut State, _place: Point<3>) -> bool {
        false
    }

    fn has_charts(&self) -> bool {
        false
    }

    /// Fills the area under the canvas.
    fn charts(&mut self, _ui: &mut Ui, _state: &mut State, _results: &Results) {}
}
