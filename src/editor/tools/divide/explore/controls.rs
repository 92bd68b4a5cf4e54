//! The radius and the walk, in the side panel.

use eframe::egui::{Button, DragValue, Slider, SliderClamping, Ui, vec2};

use super::Explorer;
use super::grown::Grown;
use crate::editor::number;
use crate::editor::state::State;
use crate::editor::theme::{self, Palette};

/// The ends of the slider, as shares of the longest chord there can be. It runs past that, to show Δ change sign.
const LEAST_SHARE: f64 = 0.01;
const MOST_SHARE: f64 = 1.1;
/// Dragging the number by this many screen points doubles it.
const DRAG_LENGTH: f64 = 300.0;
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
        if ui.checkbox(&mut on, "Show the circle's walk").on_hover_text(tip).changed() {
            self.switch_off();
            self.shown = on;
        }
        self.radius_rows(ui, state);
        self.walk_row(ui);
        match (self.found.as_ref().map(|found| &found.grown), self.step) {
            (Some(Ok(grown)), Some(step)) => drop(ui.weak(grown.step_text(step))),
            (Some(Ok(grown)), None) if self.is_exploring() => {
                ui.colored_label(grown.residual_colour(&Palette::of(ui.visuals())), grown.residual_text(state.unit()))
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
        let (mut radius, mut changed) = (before, false);
        ui.horizontal(|ui| {
            let label = ui.label("Radius").on_hover_text(RADIUS_TIP);
            let field = DragValue::new(&mut radius)
                .speed(before / DRAG_LENGTH)
                .update_while_editing(false)
                .min_size(vec2(3.5 * theme::ROW_HEIGHT, theme::ROW_HEIGHT))
                .suffix(format!(" {}", state.unit()).trim_end())
                .custom_formatter(|value, _| number::short(value))
                .custom_parser(number::parse);
            changed |= ui.add(field).labelled_by(label.id).on_hover_text(RADIUS_TIP).changed();
            let reset = ui.add_enabled(self.radius.is_some(), Button::new("Reset"));
            if reset.on_hover_text("Go back to the chord of the chosen solution").clicked() {
                (self.radius, self.shown) = (None, true);
            }
        });
        ui.spacing_mut().slider_width = ui.available_width();
        let slider =
            Slider::new(&mut radius, LEAST_SHARE * longest..=MOST_SHARE * longest).clamping(SliderClamping::Never);
        let slider = theme::slider(ui, slider.smart_aim(false).show_value(false));
        changed |= slider.accessible_name("Radius to explore").on_hover_text(RADIUS_TIP).changed();
        if changed && radius > 0.0 && radius.is_finite() {
            self.radius = Some(radius);
        }
    }

    fn walk_row(&mut self, ui: &mut Ui) {
        let steps = self.grown().map_or(0, Grown::steps);
        let at = self.step.unwrap_or(steps).min(steps);
        ui.horizontal(|ui| {
            let mut button = |enabled: bool, text: &str, tip: &str| {
                let button = Button::new(text).min_size(vec2(2.4 * theme::ROW_HEIGHT, theme::ROW_HEIGHT));
                ui.add_enabled(enabled, button).on_hover_text(tip).clicked()
            };
            if button(
                steps > 0,
                if self.playing { "Pause" } else { "Play" },
                "Watch the circle walk, a chord at a time",
            ) {
                self.playing ^= true;
            }
            let back = button(at > 1, "Back", "Take back one step of the walk").then(|| at - 1);
            let next = button(steps > 0, "Next", "Take one step of the walk").then(|| at % steps + 1);
            if let Some(step) = back.or(next) {
                (self.step, self.playing, self.shown) = ((step < steps).then_some(step), false, true);
            }
        });
    }
}
