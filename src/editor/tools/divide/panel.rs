//! The Divide tab's settings and result.

use eframe::egui::{Button, CollapsingHeader, DragValue, Grid, Id, Slider, SliderClamping, Ui, vec2};

use crate::editor::number::{self, grouped};
use crate::editor::state::State;
use crate::editor::theme;
use crate::job::Division;

/// The slider's end. Larger counts can be typed.
const SLIDER_END: usize = 1_000_000;
const COUNT_TIP: &str = "How many equal chords to divide each curve into. Drag, or click the number and type.";

pub fn settings(ui: &mut Ui, state: &mut State) {
    let before = state.document().settings.divide.count;
    let mut count = before;
    ui.horizontal(|ui| {
        let label = ui.label("Chords").on_hover_text(COUNT_TIP);
        let square = vec2(theme::ROW_HEIGHT, theme::ROW_HEIGHT);
        let step = |ui: &mut Ui, sign, name| {
            ui.add(Button::new(sign).min_size(square)).accessible_name(name).on_hover_text(name).clicked()
        };
        if step(ui, "−", "One chord fewer") {
            count = count.saturating_sub(1).max(1);
        }
        let field = DragValue::new(&mut count)
            .range(1..=usize::MAX)
            .clamp_existing_to_range(false)
            .speed((before as f64 / 200.0).max(0.1))
            .update_while_editing(false)
            .min_size(vec2(3.5 * theme::ROW_HEIGHT, theme::ROW_HEIGHT))
            .custom_formatter(|value, _| grouped(value as usize))
            .custom_parser(parse_count);
        ui.add(field).labelled_by(label.id).on_hover_text(COUNT_TIP);
        if step(ui, "+", "One chord more") {
            count = count.saturating_add(1);
        }
    });
    ui.spacing_mut().slider_width = ui.available_width();
    let slider = Slider::new(&mut count, 1..=SLIDER_END).logarithmic(true).clamping(SliderClamping::Never);
    ui.add(slider.show_value(false)).accessible_name("Number of chords").on_hover_text(COUNT_TIP);
    if count != before {
        let key = Id::unique("chord count");
        state.edit_merged(key, "Change chord count", |document| document.settings.divide.count = count.max(1));
    }
}

/// Reads a count, which may have its thousands set off or be written as `1e6`.
fn parse_count(text: &str) -> Option<f64> {
    number::parse(&text.replace([',', ' ', '_'], ""))
}

pub fn result(ui: &mut Ui, state: &State, division: &Division) {
    let Some(solution) = division.solutions.get(division.chosen) else {
        ui.label("No partition was found.");
        return;
    };
    let length = |value| format!("{} {}", number::short(value), state.unit()).trim_end().to_owned();
    let count = solution.points.len().saturating_sub(1);
    let noun = if count == 1 { "chord" } else { "chords" };
    theme::headline(ui, format!("{} {noun} of {}", grouped(count), length(solution.chord)));

    Grid::new("figures").num_columns(2).min_row_height(0.0).show(ui, |ui| {
        row(ui, "Total length", length(solution.chord * count as f64), "The length of all the chords together");
        let gap = solution.deviation.map_or_else(|| "…".to_owned(), length);
        row(ui, "Largest gap", gap, "The greatest distance between the curve and its chords");
        if let Some(remainder) = division.remainder {
            row(ui, "Remainder", length(remainder), "What is left after the last full chord");
        }
    });
    CollapsingHeader::new("Workings").show(ui, |ui| {
        Grid::new("workings").num_columns(2).min_row_height(0.0).show(ui, |ui| {
            row(ui, "Method", division.method.to_owned(), "The method that found this partition");
            row(ui, "Iterations", grouped(division.iterations), "How many steps the method took");
            let found = grouped(division.solutions.len());
            let found = if division.complete { found } else { format!("at least {found}") };
            row(ui, "Partitions", found, "A curve can have several partitions into the same number of equal chords");
        });
    });
}

fn row(ui: &mut Ui, name: &str, value: String, tip: &str) {
    ui.weak(name).on_hover_text(tip);
    ui.label(value).on_hover_text(tip);
    ui.end_row();
}
