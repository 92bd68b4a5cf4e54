//! The Length tab's settings and figures.

use eframe::egui::{CollapsingHeader, DragValue, Grid, Ui};

use crate::choice::NamedChoice;
use crate::document::LengthSettings;
use crate::editor::model::state::State;
use crate::editor::widgets::form::{
    choose, figures, length_field, named_field, quantity, row, tolerance_slider,
};
use crate::editor::widgets::number::grouped;
use crate::editor::widgets::refusal;
use crate::editor::widgets::theme;
use crate::job::length::Measurement;
use crate::length::LengthMethod;
use crate::length::MAX_LEVELS;

/// The slider's ends, as shares of the curve's size. Other tolerances can be typed.
const TOLERANCE_SHARES: [f64; 2] = [1e-8, 0.5];
/// The share that the recursion takes for its tolerance if it is given none.
const DEFAULT_SHARE: f64 = 1e-6;
/// The other digits that can be trusted stand under the headline.
const HEADLINE_DIGITS: usize = 6;
const TOLERANCE_TIP: &str = "The most by which the chords together may fall short of the curve";

pub fn label(method: LengthMethod) -> &'static str {
    match method {
        LengthMethod::Gauss => "Integral (Gauss)",
        LengthMethod::TwoChord => "Two-chord",
        LengthMethod::Perpendicular => "Perpendicular",
    }
}

pub fn settings(ui: &mut Ui, state: &mut State) {
    let mut settings = state.settings().length;
    Grid::new("length").num_columns(2).show(ui, |ui| {
        let methods = LengthMethod::ALL.map(|method| (method, label(method), method.about()));
        choose(
            ui,
            "Method",
            "How the length is found",
            &mut settings.method,
            &methods,
        );
        with_tolerance(state, &mut settings, |tolerance| {
            field(ui, state, tolerance)
        });
        ui.end_row();
    });
    with_tolerance(state, &mut settings, |tolerance| {
        slider(ui, state, tolerance)
    });
    change(state, settings);
}

pub fn probes_fold(ui: &mut Ui, state: &mut State) {
    let mut settings = state.settings().length;
    CollapsingHeader::new("Test points (probes)")
        .show_unindented(ui, |ui| probes(ui, &mut settings))
        .header_response
        .on_hover_text("Where each arc is tested, to decide whether to halve it");
    change(state, settings);
}

/// The tolerance alone.
pub fn main(ui: &mut Ui, state: &mut State) {
    let mut settings = state.settings().length;
    with_tolerance(state, &mut settings, |tolerance| {
        field(ui, state, tolerance);
        slider(ui, state, tolerance);
    });
    change(state, settings);
}

/// Lets `edit` have the tolerance in force, which follows the curve's size until it is changed.
fn with_tolerance(state: &State, settings: &mut LengthSettings, edit: impl FnOnce(&mut f64)) {
    let shown = settings
        .tolerance
        .unwrap_or(DEFAULT_SHARE * state.curve_size());
    let mut tolerance = shown;
    edit(&mut tolerance);
    if tolerance != shown {
        settings.tolerance = Some(tolerance);
    }
}

fn field(ui: &mut Ui, state: &State, tolerance: &mut f64) {
    named_field(
        ui,
        "Tolerance",
        TOLERANCE_TIP,
        length_field(tolerance, state.unit()),
    );
}

fn slider(ui: &mut Ui, state: &State, tolerance: &mut f64) {
    tolerance_slider(
        ui,
        state.curve_size(),
        TOLERANCE_TIP,
        TOLERANCE_SHARES,
        tolerance,
    );
}

fn change(state: &mut State, settings: LengthSettings) {
    if settings != state.settings().length {
        let label = "Change length settings";
        state.change_settings(label, |all| all.length = settings);
    }
}

fn probes(ui: &mut Ui, settings: &mut LengthSettings) {
    Grid::new("probes").num_columns(2).show(ui, |ui| {
        let mut field = |name: &str, tip: &str, field: DragValue| {
            let field = field.clamp_existing_to_range(false).update_while_editing(false).custom_parser(refusal::read_number);
            named_field(ui, name, tip, field);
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
    quantity(of.length.value, of.digits().min(HEADLINE_DIGITS), unit)
}

/// `drawn` is the recursion on the canvas, which is set beside the quadrature's result.
pub fn result(ui: &mut Ui, unit: &str, measurement: &Measurement, drawn: Option<&Measurement>) {
    theme::headline(ui, headline(unit, measurement));
    details(ui, "figures", unit, measurement);
    if let Some(drawn) = drawn.filter(|_| measurement.method == LengthMethod::Gauss) {
        theme::section(ui, "Chords on the canvas");
        ui.label(format!(
            "{} by the {} test",
            headline(unit, drawn),
            drawn.method.name()
        ));
        ui.weak("The tolerance is for these chords alone.");
        details(ui, "drawn", unit, drawn);
    }
}

fn details(ui: &mut Ui, id: &str, unit: &str, measurement: &Measurement) {
    let Measurement {
        length, shortfall, ..
    } = measurement;
    let small = |value: f64| quantity(value, 3, unit);
    figures(ui, id, |ui| {
        if measurement.digits() > HEADLINE_DIGITS {
            let all = quantity(length.value, measurement.digits(), unit);
            row(ui, "In full", all, "Every digit that can be trusted");
        }
        if let Some((chords, shortfall)) = length.chords.zip(*shortfall) {
            row(
                ui,
                "Short by",
                small(if shortfall > 1e-12 * length.value {
                    shortfall
                } else {
                    0.0
                }),
                "How far the chords' sum is below the curve's length",
            );
            row(
                ui,
                "Chords",
                grouped(chords),
                "How many chords were added up",
            );
        }
        row(
            ui,
            "Points used",
            grouped(length.evaluations),
            "How many times the method evaluated the curve",
        );
    });
}
