//! The Length tab's settings and figures.

use eframe::egui::{CollapsingHeader, DragValue, Grid, Id, Slider, SliderClamping, Ui};

use crate::document::{LengthSettings, Ruler};
use crate::editor::number::{self, grouped, significant};
use crate::editor::state::State;
use crate::editor::theme;
use crate::editor::tools::widgets::{choose, length_field, row};
use crate::job::length::Measurement;
use crate::length::MAX_LEVELS;

/// The slider reaches down to this share of the curve's size. Finer tolerances can be typed.
const FINEST_SHARE: f64 = 1e-8;
const TOLERANCE_TIP: &str = "The most by which the chords together may fall short of the curve. \
    Gauss quadrature always gives 12 digits.";

pub fn label(method: Ruler) -> &'static str {
    match method {
        Ruler::Gauss => "Gauss",
        Ruler::TwoChord => "Two-chord",
        Ruler::Perpendicular => "Perpendicular",
    }
}

pub fn quantity(number: String, unit: &str) -> String {
    format!("{number} {unit}").trim_end().to_owned()
}

pub fn settings(ui: &mut Ui, state: &mut State) {
    let mut settings = state.document().settings.length;
    Grid::new("length").num_columns(2).show(ui, |ui| {
        let methods = Ruler::ALL.map(|method| (method, label(method), method.about()));
        choose(ui, "Method", "How the length is found", &mut settings.method, &methods);
    });
    ui.horizontal(|ui| tolerance(ui, state, &mut settings));
    CollapsingHeader::new("Probes").show(ui, |ui| probes(ui, &mut settings));
    change(state, settings);
}

/// The tolerance alone.
pub fn main(ui: &mut Ui, state: &mut State) {
    let mut settings = state.document().settings.length;
    tolerance(ui, state, &mut settings);
    change(state, settings);
}

/// A row with the tolerance's name, field and slider.
fn tolerance(ui: &mut Ui, state: &State, settings: &mut LengthSettings) {
    let bounds = state.current.and_then(|index| Some(state.curve(index)?.bounds()));
    let size = bounds.map_or(1.0, |[low, high]| low.distance(high));
    let shown = settings.tolerance.unwrap_or(1e-6 * size);
    let mut tolerance = shown;
    let name = ui.label("Tolerance").on_hover_text(TOLERANCE_TIP);
    ui.add(length_field(&mut tolerance, state.unit())).labelled_by(name.id).on_hover_text(TOLERANCE_TIP);
    ui.spacing_mut().slider_width = ui.available_width();
    let slider = Slider::new(&mut tolerance, FINEST_SHARE * size..=size).logarithmic(true).show_value(false);
    theme::slider(ui, slider.clamping(SliderClamping::Never))
        .accessible_name("Length tolerance")
        .on_hover_text(TOLERANCE_TIP);
    if tolerance != shown {
        settings.tolerance = Some(tolerance);
    }
}

fn change(state: &mut State, settings: LengthSettings) {
    if settings != state.document().settings.length {
        let label = "Change length settings";
        state.edit_merged(Id::unique(label), label, |document| document.settings.length = settings);
    }
}

fn probes(ui: &mut Ui, settings: &mut LengthSettings) {
    Grid::new("probes").num_columns(2).show(ui, |ui| {
        let mut field = |name: &str, tip: &str, field: DragValue| {
            let label = ui.label(name).on_hover_text(tip);
            let field = field.clamp_existing_to_range(false).update_while_editing(false).custom_parser(number::parse);
            ui.add(field).labelled_by(label.id).on_hover_text(tip);
            ui.end_row();
        };
        let tip = "Each level doubles the probes on an arc: 1, 3, 7, 15 and so on";
        field("Levels s", tip, DragValue::new(&mut settings.s).range(1..=MAX_LEVELS).speed(0.03));
        let tip = "Moves the probes off their even steps. At 0, a periodic curve can hide between them.";
        field("Shift q", tip, DragValue::new(&mut settings.q).range(0.0..=0.5).speed(0.002));
        let tip = "The part of an arc's share of the tolerance that a probe may show. Less is safer, and slower.";
        field("Safety α", tip, DragValue::new(&mut settings.alpha).range(0.001..=1000.0).speed(0.005));
    });
}

pub fn headline(unit: &str, of: &Measurement) -> String {
    quantity(significant(of.length.value, of.digits()), unit)
}

/// `drawn` is the recursion on the canvas, which is set beside the quadrature's result.
pub fn result(ui: &mut Ui, unit: &str, measurement: &Measurement, drawn: Option<&Measurement>) {
    let value = |of| headline(unit, of);
    theme::headline(ui, value(measurement));
    figures(ui, "figures", unit, measurement);
    if let Some(drawn) = drawn.filter(|_| measurement.method == Ruler::Gauss) {
        theme::section(ui, "Chords on the canvas");
        ui.label(format!("{} by the {} test", value(drawn), drawn.method.name()));
        figures(ui, "drawn", unit, drawn);
    }
}

fn figures(ui: &mut Ui, id: &str, unit: &str, Measurement { length, shortfall, .. }: &Measurement) {
    let small = |value: f64| quantity(significant(value, 3), unit);
    Grid::new(id).num_columns(2).min_row_height(0.0).show(ui, |ui| {
        if let Some((chords, shortfall)) = length.chords.zip(*shortfall) {
            row(ui, "Short by", small(shortfall.max(0.0)), "How far the chords' sum is below the quadrature's value");
            row(ui, "Chords", grouped(chords), "How many chords were added up");
        } else {
            row(ui, "Good to", small(length.tolerance), "The error that the quadrature stays under");
        }
        row(ui, "Evaluations", grouped(length.evaluations), "How many times the method evaluated the curve");
    });
}
