//! The Flatten tab's settings.

use eframe::egui::{CollapsingHeader, DragValue, Grid, Slider, Ui};

use crate::document::{FlattenSettings, Samples};
use crate::editor::model::state::State;
use crate::editor::widgets::form::{
    Choice, choose, count_field, length_field, log_slider, named_field, tolerance_slider,
};
use crate::editor::widgets::number;
use crate::editor::widgets::refusal;
use crate::flatten::FlattenMethod;
use crate::flatten::MAX_SAMPLES;
use crate::job::flatten::ARC_CORNER_ANGLE;

/// The slider's ends, as shares of the curve's size. The finer gives a circle about 60,000 segments.
const TOLERANCE_SHARES: [f64; 2] = [1e-9, 0.1];
/// The slider's end. Larger counts can be typed.
const MOST_SEGMENTS: usize = 100_000;
/// The count and the N that a field starts with when there is no result to take one from.
const FIRST_COUNT: usize = 100;
const TOLERANCE_TIP: &str =
    "How far the result may be from the curve. Drag, or click the number and type.";
const COUNT_TIP: &str = "How many segments each curve gets. Drag, or click the number and type.";

const PIECES: [Choice<bool>; 2] = [
    (
        false,
        "Lines",
        "Straight segments with their ends on the curve",
    ),
    (
        true,
        "Lines and arcs",
        "Lines and circular arcs that meet without a kink. A machine cuts them smoothly, in far fewer moves.",
    ),
];

const GOALS: [Choice<bool>; 2] = [
    (
        false,
        "A tolerance",
        "Find the fewest segments that stay within your tolerance",
    ),
    (
        true,
        "A number of segments",
        "Find the least error that your number of segments can reach",
    ),
];

pub const METHODS: [Choice<FlattenMethod>; 4] = [
    (
        FlattenMethod::Minimal,
        "Fewest",
        "The fewest segments, with even errors. Never over the tolerance.",
    ),
    (
        FlattenMethod::Fast,
        "Fast",
        "A few percent more segments, in less time. Never over the tolerance.",
    ),
    (
        FlattenMethod::Linear,
        "Linear table",
        "Frolov and Losev's method, which reads the points from a table (Ψ) along straight lines. It can be over the tolerance.",
    ),
    (
        FlattenMethod::Lrbs,
        "Spline table",
        "Frolov and Losev's method, which reads that table by a linear rational B-spline (LRBS). It can be over the tolerance.",
    ),
];

/// `reached` is the count and the tolerance of the result on show, so that a change of goal starts from it.
pub fn show(ui: &mut Ui, state: &mut State, reached: Option<(usize, f64)>, magnified: &mut bool) {
    let mut settings = state.settings().flatten.clone();
    ui.horizontal(|ui| {
        for (arcs, name, tip) in PIECES {
            ui.radio_value(&mut settings.arcs, arcs, name)
                .on_hover_text(tip);
        }
    });
    if settings.arcs && !state.settings().flatten.arcs && settings.segments.take().is_some() {
        settings.tolerance =
            reached.map_or(settings.tolerance, |(_, error)| number::round_step(error));
    }
    Grid::new("goal").num_columns(2).show(ui, |ui| {
        if !settings.arcs {
            goal(ui, &mut settings, reached.map(|(count, _)| count));
        }
        amount(ui, &mut settings, state.unit());
        ui.end_row();
    });
    slider(ui, state, &mut settings);
    if settings.arcs || settings.segments.is_some() || !settings.method.is_published() {
        ui.horizontal(|ui| corners(ui, &mut settings));
    }
    ui.checkbox(magnified, "Magnify the error").on_hover_text(
        "Widen the tolerance tube, and the gaps between segments and curve, until they can be seen",
    );
    change(state, settings);
}

/// The choice of method, where there is one.
pub fn method_fold(ui: &mut Ui, state: &mut State) {
    let mut settings = state.settings().flatten.clone();
    if settings.segments.is_none() {
        CollapsingHeader::new("Method").show_unindented(ui, |ui| {
            Grid::new("method")
                .num_columns(2)
                .show(ui, |ui| method(ui, &mut settings))
        });
    }
    change(state, settings);
}

fn goal(ui: &mut Ui, settings: &mut FlattenSettings, reached: Option<usize>) {
    let mut counting = settings.segments.is_some();
    let tip = "What you fix. The other is made as small as it can be.";
    choose(ui, "Given", tip, &mut counting, &GOALS);
    let count = settings.segments.or(reached).unwrap_or(FIRST_COUNT);
    settings.segments = counting.then_some(count);
}

/// The field shows the angle in force, so the document gets one only when it is changed.
fn corners(ui: &mut Ui, settings: &mut FlattenSettings) {
    let unasked = if settings.arcs { ARC_CORNER_ANGLE } else { 0.0 };
    let shown = settings.corner_angle.unwrap_or(unasked);
    let mut angle = shown;
    let field = DragValue::new(&mut angle)
        .range(FlattenSettings::CORNER_ANGLES)
        .clamp_existing_to_range(false)
        .update_while_editing(false)
        .speed(0.25)
        .suffix("°")
        .custom_formatter(|value, _| number::short(value))
        .custom_parser(|text| refusal::read_number(text.trim().trim_end_matches('°')));
    let tip = "A joint that turns by this much or more stays a sharp corner. Gentler ones may be passed over, \
               which thins a dense polyline. At 0° every corner is kept.";
    named_field(ui, "Keep corners from", tip, field);
    if angle != shown && angle.is_finite() {
        settings.corner_angle = Some(angle);
    }
}

/// The tolerance or the count alone.
pub fn main(ui: &mut Ui, state: &mut State) {
    let mut settings = state.settings().flatten.clone();
    amount(ui, &mut settings, state.unit());
    slider(ui, state, &mut settings);
    change(state, settings);
}

fn amount(ui: &mut Ui, settings: &mut FlattenSettings, unit: &str) {
    if let (Some(count), false) = (&mut settings.segments, settings.arcs) {
        count_field(ui, ["Segments", "segment"], COUNT_TIP, count);
    } else {
        named_field(
            ui,
            "Tolerance",
            TOLERANCE_TIP,
            length_field(&mut settings.tolerance, unit),
        );
    }
}

/// Puts `settings` in the document, if they differ from those there.
pub fn change(state: &mut State, settings: FlattenSettings) {
    let before = &state.settings().flatten;
    if settings != *before {
        let label = if settings.tolerance == before.tolerance {
            "Change flattening"
        } else {
            "Change tolerance"
        };
        state.change_settings(label, |all| all.flatten = settings.clone());
    }
}

fn slider(ui: &mut Ui, state: &State, settings: &mut FlattenSettings) {
    match settings.segments.as_mut().filter(|_| !settings.arcs) {
        Some(count) => log_slider(
            ui,
            "Number of segments",
            COUNT_TIP,
            Slider::new(count, 1..=MOST_SEGMENTS),
        ),
        None => tolerance_slider(
            ui,
            state.curve_size(),
            TOLERANCE_TIP,
            TOLERANCE_SHARES,
            &mut settings.tolerance,
        ),
    }
}

fn method(ui: &mut Ui, settings: &mut FlattenSettings) {
    choose(
        ui,
        "Points by",
        "How the points are placed on the curve",
        &mut settings.method,
        &METHODS,
    );
    if !settings.method.is_published() {
        return;
    }
    // Each choice carries the present figure, so that it equals the setting and keeps δ from rule to rule.
    let (count, delta) = match settings.samples {
        Samples::Count(count) => (count, None),
        Samples::Linear { delta } | Samples::Quadratic { delta } => (FIRST_COUNT, delta),
        Samples::Auto | Samples::Reciprocal => (FIRST_COUNT, None),
    };
    let rules = [
        (
            Samples::Auto,
            "Automatic",
            "Enough intervals for the errors to settle, whatever the unit of length",
        ),
        (
            Samples::Count(count),
            "Your number",
            "Type the number of intervals yourself",
        ),
        (
            Samples::Reciprocal,
            "1 / tolerance",
            "One more than the whole part of 1 / tolerance (the paper's eq. 20)",
        ),
        (
            Samples::Linear { delta },
            "Linear bound",
            "Enough for straight lines to follow Ψ within δ (eq. 23)",
        ),
        (
            Samples::Quadratic { delta },
            "Quadratic bound",
            "Enough for parabolas to follow Ψ within δ (eq. 25)",
        ),
    ];
    choose(
        ui,
        "Table size",
        "How many equal intervals the method's table has",
        &mut settings.samples,
        &rules,
    );
    match &mut settings.samples {
        Samples::Count(count) => {
            let field = DragValue::new(count)
                .range(1..=MAX_SAMPLES)
                .custom_parser(refusal::read_number)
                .clamp_existing_to_range(false);
            named_field(
                ui,
                "Intervals N",
                "The number of intervals in the table",
                field.update_while_editing(false),
            );
        }
        Samples::Linear { delta } | Samples::Quadratic { delta } => {
            let shown = delta.unwrap_or(settings.tolerance);
            let mut value = shown;
            let tip = "The error allowed in Ψ. It follows the tolerance until you change it.";
            named_field(ui, "Table error δ", tip, length_field(&mut value, ""));
            *delta = if value == shown { *delta } else { Some(value) };
        }
        Samples::Auto | Samples::Reciprocal => {}
    }
}
