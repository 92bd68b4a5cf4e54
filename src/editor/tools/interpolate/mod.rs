//! The Interpolate tab: a curve through given points, with the fewest extrema of curvature.

mod bends;
mod by_address;
mod charts;
mod contour;
mod curve;
mod figure;
mod forced;
mod layers;
mod marks;
mod panel;
mod place;
mod suspects;

use std::sync::Arc;

use eframe::egui::{CollapsingHeader, Context, Key, Response, Ui};

use super::{Look, Tool, ToolView};
use crate::Point;
use crate::document::{self};
use crate::editor::background::solver::Results;
use crate::editor::canvas::{self, Scene};
use crate::editor::model::state::State;
use crate::editor::widgets::theme;
use crate::job::{Answer, Interpolated};
use charts::Charts;
use contour::Sketcher;
use figure::Figure;
use forced::Forced;
pub use layers::Layer;
use layers::Layers;
use marks::Tangents;
use place::Placer;

/// About how many nodes each given point leads to at a usual tolerance.
const NODES_PER_POINT: usize = 4;

pub struct Interpolate {
    figure: Option<Figure>,
    layers: Layers,
    tangents: Tangents,
    placer: Placer,
    forced: Forced,
    sketcher: Sketcher,
    charts: Charts,
}

impl Interpolate {
    pub fn new(context: &Context) -> Self {
        Self {
            figure: None,
            layers: Layers::default(),
            tangents: Tangents::default(),
            placer: Placer::default(),
            forced: Forced::new(context),
            sketcher: Sketcher::new(context),
            charts: Charts::new(context),
        }
    }
}

impl Tool for Interpolate {
    fn kind(&self) -> document::Tool {
        document::Tool::Interpolate
    }

    fn title(&self) -> &'static str {
        "Interpolate"
    }

    fn purpose(&self) -> &'static str {
        "Draw a curve through points, with no needless wiggle"
    }

    fn points_per_curve(&self, state: &State) -> usize {
        let curves = &state.document().curves;
        let counts = curves.iter().map(|entry| match &entry.definition {
            document::Definition::Series { points, .. } => points.len(),
            _ => 0,
        });
        NODES_PER_POINT * counts.sum::<usize>() / curves.len().max(1)
    }

    fn suits(&self, entry: &document::Entry) -> bool {
        marks::is_series(entry)
    }

    fn invitation(&self, state: &State) -> &'static str {
        if self.placer.waiting(state).is_some() {
            "Now the second point"
        } else {
            "Click to place points"
        }
    }

    fn invite(&mut self, ui: &mut Ui, state: &mut State) {
        theme::headline(ui, self.invitation(state));
        panel::invitation(ui, state);
    }

    fn update(&mut self, state: &mut State, results: &Results) {
        let Some(answer) = interpolated(results) else {
            return self.figure = None;
        };
        let level = self.charts.level;
        if self
            .figure
            .as_ref()
            .is_none_or(|old| !Arc::ptr_eq(&old.fit, &answer.fit) || old.level != level)
        {
            self.figure = Some(Figure::new(&answer.fit, level));
        }
        self.sketcher.ask(answer);
        if !results.stale {
            self.forced.ask(state, answer);
        }
    }

    fn set_view(&mut self, view: &ToolView) {
        self.layers = view
            .layers
            .as_deref()
            .map_or_else(Layers::default, Layers::only);
        self.charts.set_view(view);
    }

    fn settings(&mut self, ui: &mut Ui, state: &mut State) {
        panel::settings(ui, state);
        marks::show(ui, state, self.figure.as_ref());
    }

    fn headline(&self, _state: &State, answer: &Answer) -> Option<String> {
        let Answer::Interpolate(answer) = answer else {
            return None;
        };
        Some(panel::headline(answer))
    }

    fn main_setting(&mut self, ui: &mut Ui, state: &mut State) {
        panel::main(ui, state);
    }

    fn result(&mut self, ui: &mut Ui, state: &mut State, answer: &Answer) {
        if let Answer::Interpolate(answer) = answer {
            panel::result(ui, state, answer, self.forced.of(&answer.fit).len());
        }
    }

    fn exploration(&mut self, ui: &mut Ui, _state: &mut State, _results: &Results) {
        let Some(figure) = &self.figure else { return };
        ui.separator();
        let tip = "Bring the centres of curvature into view, with their triangles. F goes back to the curve.";
        let fold = CollapsingHeader::new("Layers on the canvas")
            .default_open(true)
            .show_unindented(ui, |ui| {
                self.layers.show(ui);
                ui.button("Zoom to the evolute")
                    .on_hover_text(tip)
                    .clicked()
            });
        let zoomed = fold.body_returned == Some(true);
        if zoomed {
            self.layers.switch_on(Layer::Evolute);
            self.layers.switch_on(Layer::Triangles);
            canvas::bring_into_view(ui.ctx(), figure.with_evolute());
        }
    }

    fn interact(
        &mut self,
        ui: &mut Ui,
        scene: &Scene,
        response: &Response,
        state: &mut State,
    ) -> bool {
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            self.placer.forget();
        }
        self.charts.points.watch(response);
        let taken = self
            .tangents
            .interact(scene, response, state, self.figure.as_ref());
        let pointer = response
            .hover_pos()
            .filter(|_| !taken && !response.dragged());
        let pointed = self
            .figure
            .as_ref()
            .zip(pointer)
            .and_then(|(figure, pointer)| figure.pick(scene, pointer));
        // The charts were drawn before the canvas, and need another frame to follow it.
        if std::mem::replace(&mut self.charts.hovered, pointed) != pointed || response.clicked() {
            ui.ctx().request_repaint();
        }
        if let Some(span) = pointed.filter(|_| response.clicked()) {
            self.charts.select(span);
        }
        taken
    }

    fn over_nothing(&mut self, response: &Response, state: &mut State, place: Point<3>) -> bool {
        let in_space = state
            .current
            .and_then(|index| state.curve(index))
            .is_some_and(|curve| curve.dimension() == 3);
        if in_space || self.charts.hovered.is_some() {
            return false;
        }
        state.hint = self.placer.hint(state).to_owned();
        if response.clicked() {
            self.placer.click(state, place);
        }
        true
    }

    fn paint_under(&mut self, scene: &Scene, state: &State) {
        if let Some(first) = self.placer.waiting(state) {
            scene.dots(&[first], theme::HANDLE, scene.palette.selection);
        }
        // A pin that the points cannot follow leaves no answer, and must still be there to turn back.
        if self.figure.is_none() {
            self.tangents.paint(scene, state, None);
        }
    }

    fn paint(&mut self, scene: &Scene, state: &State, answer: &Answer, look: Look) {
        let (Answer::Interpolate(interpolated), Some(figure), true) =
            (answer, &self.figure, look.current)
        else {
            return;
        };
        self.layers
            .paint(scene, figure, &interpolated.given, look.opacity);
        self.charts.paint(scene, interpolated);
        curve::parts(scene, figure, look.opacity);
        if let Some(sketch) = self
            .sketcher
            .sketch()
            .filter(|_| self.layers.is_on(Layer::Contour))
        {
            contour::paint(
                scene,
                sketch,
                scene.palette.result.gamma_multiply(look.opacity),
            );
        }
        curve::signs(
            scene,
            figure,
            self.forced.of(&interpolated.fit),
            look.opacity,
        );
        suspects::paint(scene, interpolated, look.opacity);
        self.charts.points.paint(scene, answer);
        self.tangents.paint(scene, state, Some(figure));
    }

    fn has_charts(&self) -> bool {
        true
    }

    fn charts(&mut self, ui: &mut Ui, state: &mut State, results: &Results) {
        let Some(answer) = interpolated(results) else {
            let text = if results.busy {
                "Working…"
            } else {
                "The curve through a series of points is listed and charted here."
            };
            return crate::editor::widgets::charts::placeholder(ui, text);
        };
        let level = self.charts.level;
        self.charts.show(ui, state, results, answer);
        if self.charts.level != level {
            ui.ctx().request_repaint();
        }
    }
}

fn interpolated<'a>(results: &Results<'a>) -> Option<&'a Interpolated> {
    if let Ok(Answer::Interpolate(answer)) = &results.current?.answer {
        Some(answer)
    } else {
        None
    }
}
