//! The Length tab: a curve's length, and the recursion that adds it up from chords.

mod convergence;
mod panel;
mod recursion;
mod tree;

use std::sync::Arc;

use eframe::egui::{Context, Pos2, Response, Ui};

use super::{Look, Tool};
use crate::Control;
use crate::analysis::length_charts;
use crate::document::{self, Document, LengthSettings};
use crate::editor::background::solver::Results;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::canvas::Scene;
use crate::editor::model::state::State;
use crate::editor::widgets::charts;
use crate::editor::widgets::form::resting_pointer;
use crate::job::Answer;
use crate::length::LengthMethod;
use convergence::Convergence;
use recursion::Recursion;

/// The tree gets this share of the charts' width.
const TREE_SHARE: f32 = 0.54;
/// An answer is one number, but it costs about as much as this many points.
const COST_IN_POINTS: usize = 20;

/// The curve's index and revision, and the settings.
type Key = (usize, u64, LengthSettings);

pub struct Length {
    worker: Worker<Key, Result<Recursion, String>>,
    /// The latest recursion, with the index of its curve.
    grown: Option<(usize, Result<Recursion, String>)>,
    convergence: Convergence,
    pointer: Option<Pos2>,
    /// The node under the pointer, on the canvas and in the tree.
    canvas_hover: Option<usize>,
    tree_hover: Option<usize>,
}

impl Length {
    pub fn new(context: &Context) -> Self {
        let (worker, convergence) = (Worker::new(context), Convergence::new(context));
        Self {
            worker,
            grown: None,
            convergence,
            pointer: None,
            canvas_hover: None,
            tree_hover: None,
        }
    }
}

/// The recursion on show. Quadrature has no chords, so the two-chord test stands beside it.
fn key(state: &State) -> Option<Key> {
    let settings = state.settings().length;
    let method = if settings.method == LengthMethod::Gauss {
        LengthMethod::TwoChord
    } else {
        settings.method
    };
    state.current.map(|index| {
        (
            index,
            state.curve_revision(index),
            LengthSettings { method, ..settings },
        )
    })
}

impl Tool for Length {
    fn kind(&self) -> document::Tool {
        document::Tool::Length
    }

    fn title(&self) -> &'static str {
        "Length"
    }

    fn purpose(&self) -> &'static str {
        "Measure a curve's length, and see how halving it into chords gets there"
    }

    fn points_per_curve(&self, _state: &State) -> usize {
        COST_IN_POINTS
    }

    fn update(&mut self, state: &mut State, _results: &Results) {
        self.worker.receive();
        if let Some(reply) = self.worker.take() {
            self.grown = Some((reply.key.0, reply.result.flatten()));
            (self.canvas_hover, self.tree_hover) = (None, None);
        }
        self.grown
            .take_if(|(index, _)| Some(*index) != state.current);
        let Some(key) = key(state) else {
            return self.worker.reset();
        };
        // During a drag the job in hand is left to finish, or a slow one would never show anything.
        if self.worker.asked() != Some(&key) && !(state.is_editing() && self.worker.is_busy()) {
            let document = state.snapshot();
            self.worker.request(
                key,
                GrowRecursion {
                    document,
                    curve: key.0,
                    settings: key.2,
                },
            );
        }
    }

    fn settings(&mut self, ui: &mut Ui, state: &mut State) {
        panel::settings(ui, state);
    }

    fn headline(&self, state: &State, answer: &Answer) -> Option<String> {
        let Answer::Length(measurement) = answer else {
            return None;
        };
        Some(panel::headline(state.unit(), measurement))
    }

    fn main_setting(&mut self, ui: &mut Ui, state: &mut State) {
        panel::main(ui, state);
    }

    fn result(&mut self, ui: &mut Ui, state: &mut State, answer: &Answer) {
        let Answer::Length(measurement) = answer else {
            return;
        };
        let drawn = self
            .grown
            .as_ref()
            .and_then(|(_, grown)| Some(&grown.as_ref().ok()?.measurement));
        panel::result(ui, state.unit(), measurement, drawn);
    }

    fn exploration(&mut self, ui: &mut Ui, state: &mut State, _results: &Results) {
        ui.separator();
        panel::probes_fold(ui, state);
    }

    fn interact(
        &mut self,
        _ui: &mut Ui,
        _scene: &Scene,
        response: &Response,
        _state: &mut State,
    ) -> bool {
        self.pointer = resting_pointer(response);
        false
    }

    fn paint(&mut self, scene: &Scene, _state: &State, _answer: &Answer, look: Look) {
        let (true, Some((_, Ok(recursion)))) = (look.current, &self.grown) else {
            return;
        };
        let hover = self
            .pointer
            .and_then(|pointer| recursion.leaf_at(scene, pointer));
        if std::mem::replace(&mut self.canvas_hover, hover) != hover {
            scene.painter.ctx().request_repaint();
        }
        recursion.paint(scene, look.opacity, self.tree_hover.take().or(hover));
    }

    fn has_charts(&self) -> bool {
        true
    }

    fn charts(&mut self, ui: &mut Ui, state: &mut State, _results: &Results) {
        let Some(key) = key(state) else {
            return charts::placeholder(ui, "Choose a curve to see how it is measured.");
        };
        let [left, right] = &mut charts::side_by_side(ui, TREE_SHARE);
        let grown = self.grown.as_mut().map(|(_, grown)| grown);
        let shown = grown
            .as_ref()
            .and_then(|grown| Some(grown.as_ref().ok()?.measurement));
        if let Some(left) = left {
            match grown {
                Some(Ok(recursion)) => {
                    self.tree_hover = tree::show(left, state, recursion, self.canvas_hover)
                }
                Some(Err(message)) => charts::placeholder(left, &format!("No tree: {message}.")),
                None => charts::placeholder(left, "Working…"),
            }
        }
        if let Some(right) = right {
            self.convergence.show(right, state, key, shown);
        }
    }
}

/// Runs the recursion on one curve, and keeps its tree.
struct GrowRecursion {
    document: Arc<Document>,
    curve: usize,
    settings: LengthSettings,
}

impl BackgroundTask for GrowRecursion {
    type Answer = Result<Recursion, String>;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        let entry = &self.document.curves[self.curve];
        let curve = entry.build().map_err(|error| error.to_string())?;
        let grown = length_charts::tree(&curve, &self.settings, control)
            .map_err(|error| error.to_string())?;
        Ok(Recursion::new(curve, &self.settings, grown))
    }
}
