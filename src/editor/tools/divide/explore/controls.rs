//! The radius and the walk, in the side panel.

use eframe::egui::{Button, Slider, SliderClamping, Ui, vec2};

use super::Explorer;
use super::grown::Grown;
use crate::editor::model::state::State;
use crate::editor::widgets::form::{length_field, named_field};
use crate::editor::widgets::theme::{self, Palette};

/// The ends of the slider, as shares of the longest chord there can be. It runs past that, to show Δ change sign.
const LEAST_SHARE: f64 = 0.01;
const MOST_SHARE: f64 = 1.1;
const RADIUS_TIP: &str = "The radius of the circle that walks along the curve from both ends. \
    Where the gap between the two walks is one radius too, Δ is zero and all chords are equal.";

impl Explorer {
    /// The switch, the radius and the walk's buttons. `default_radius` is the chosen solution's chord.
    pub fn controls(&mut self, ui: &mut Ui, state: &State, default_radius: Option<f64>) {
        self.chord = default_radius;
        self.refresh(ui.ctx(), state);
        let before = (self.radius, self.shown, self.step, self.playing);
        let mut on = self.is_exploring();
        let tip = "Draw the circles, their crossings and both trees over the curve";
        if ui
            .checkbox(&mut on, "Draw it on the canvas")
            .on_hover_text(tip)
            .changed()
        {
            self.switch_off();
            self.shown = on;
        }
        self.radius_rows(ui, state);
        self.walk_row(ui);
        match (self.found.as_ref().map(|found| &found.grown), self.step) {
            (Some(Ok(grown)), Some(step)) => drop(ui.weak(grown.step_text(step))),
            (Some(Ok(grown)), None) if self.is_exploring() => {
                ui.colored_label(
                    grown.residual_colour(&Palette::of(ui.visuals())),
                    grown.residual_text(state.unit()),
                )
                .on_hover_text("The gap between the best pair of branches, less the radius");
            }
            (Some(Err(message)), _) if self.is_exploring() => {
                drop(ui.colored_label(ui.visuals().warn_fg_color, message))
            }
            _ => {}
        }
        if before != (self.radius, self.shown, self.step, self.playing) {
            ui.ctx().request_repaint();
        }
    }

    fn radius_rows(&mut self, ui: &mut Ui, state: &State) {
        let before = self.wanted_radius().unwrap_or(1.0);
        let longest = self.found.as_ref().map_or(before, |found| found.longest);
        let mut radius = before;
        ui.horizontal(|ui| {
            named_field(
                ui,
                "Radius",
                RADIUS_TIP,
                length_field(&mut radius, state.unit()),
            );
            let reset = ui.add_enabled(self.radius.is_some(), Button::new("Reset"));
            if reset
                .on_hover_text("Go back to the chord of the chosen solution")
                .clicked()
            {
                (self.radius, self.shown) = (None, true);
            }
        });
        ui.spacing_mut().slider_width = ui.available_width();
        let slider = Slider::new(&mut radius, LEAST_SHARE * longest..=MOST_SHARE * longest)
            .clamping(SliderClamping::Never);
        let slider = theme::slider(ui, slider.smart_aim(false).show_value(false));
        slider
            .accessible_name("Radius to explore")
            .on_hover_text(RADIUS_TIP);
        if radius != before && radius > 0.0 && radius.is_finite() {
            self.radius = Some(radius);
        }
    }

    fn walk_row(&mut self, ui: &mut Ui) {
        let steps = self.grown().map_or(0, Grown::steps);
        let at = self.step.unwrap_or(steps).min(steps);
        ui.horizontal(|ui| {
            let mut button = |enabled: bool, [text, name, tip]: [&str; 3], rows: f32| {
                let button =
                    Button::new(text).min_size(vec2(rows * theme::ROW_HEIGHT, theme::ROW_HEIGHT));
                ui.add_enabled(enabled, button)
                    .accessible_name(name)
                    .on_hover_text(tip)
                    .clicked()
            };
            let verb = if self.playing { "Pause" } else { "Play" };
            self.playing ^= button(
                steps > 0,
                [verb, verb, "Watch the circle walk, a chord at a time"],
                2.4,
            );
            let back = button(
                at > 1,
                [
                    "‹ Chord",
                    "Previous chord",
                    "Take back one chord of the walk",
                ],
                1.0,
            );
            let next = button(
                steps > 0,
                ["Chord ›", "Next chord", "Walk on by one chord"],
                1.0,
            );
            let (back, next) = (back.then(|| at - 1), next.then(|| at % steps + 1));
            if let Some(step) = back.or(next) {
                (self.step, self.playing, self.shown) =
                    ((step < steps).then_some(step), false, true);
            }
        });
    }
}
