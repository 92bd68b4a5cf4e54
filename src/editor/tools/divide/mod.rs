//! The Divide tab: a curve in equal chords.

mod panel;

use eframe::egui::{Stroke, Ui};

use super::{Look, Tool};
use crate::document::{self, Settings};
use crate::editor::canvas::Scene;
use crate::editor::state::State;
use crate::editor::theme;
use crate::job::{Answer, Task};

/// Points get a dot only if a chord is at least this many dot radii long on screen. Closer dots run together.
const DOT_SPACING: f64 = 3.0;

pub struct Divide;

impl Tool for Divide {
    fn kind(&self) -> document::Tool {
        document::Tool::Divide
    }

    fn title(&self) -> &'static str {
        "Divide"
    }

    fn purpose(&self) -> &'static str {
        "Divide a curve into straight chords of equal length"
    }

    fn task(&self, settings: &Settings) -> Task {
        Task::Divide(settings.divide.clone())
    }

    fn points_per_curve(&self, settings: &Settings) -> usize {
        settings.divide.count
    }

    fn settings(&mut self, ui: &mut Ui, state: &mut State) {
        panel::settings(ui, state);
    }

    fn result(&mut self, ui: &mut Ui, state: &mut State, answer: &Answer) {
        if let Answer::Divide(division) = answer {
            panel::result(ui, state, division);
        }
    }

    fn paint(&mut self, scene: &Scene, _state: &State, answer: &Answer, look: Look) {
        let Answer::Divide(division) = answer else { return };
        let Some(solution) = division.solutions.get(division.chosen) else { return };
        let colour = scene.palette.result.gamma_multiply(look.opacity);
        let (width, radius) =
            if look.current { (theme::THICK_LINE, theme::HANDLE) } else { (theme::LINE, theme::HANDLE / 2.0) };
        let points = scene.thinned(&solution.points, solution.chord);
        scene.polyline(&points, Stroke::new(width, colour));
        let radius = radius.min((solution.chord * scene.scale() / DOT_SPACING) as f32);
        if radius >= width {
            scene.dots(&points, radius, colour);
        }
    }
}
