//! The Divide tab's settings.

use eframe::egui::{CollapsingHeader, DragValue, Grid, Slider, Ui};

use super::building;
use super::fit::Fit;
use super::pins::Pins;
use crate::divide::DivideMethod;
use crate::document::{DivideSettings, Entry, Spacing};
use crate::editor::model::edit;
use crate::editor::model::state::State;
use crate::editor::widgets::form::{
    Choice, choose, count_field, length_field, log_slider, named_field,
};
use crate::editor::widgets::number;
use crate::editor::widgets::refusal;

/// The slider's end. Larger counts can be typed.
const SLIDER_END: usize = 1_000_000;
/// The chord's slider reaches down to this share of the curve's size. Shorter chords can be typed.
const SHORTEST_SHARE: f64 = 1e-3;
/// A tolerance starts at this share of the curve's size when it is switched on.
const FIRST_TOLERANCE: f64 = 1e-6;
const COUNT_TIP: &str =
    "How many chords to divide each curve into. Drag, or click the number and type.";
const CHORD_TIP: &str = "The length of each chord. Drag, or click the number and type.";
const ARC_TIP: &str =
    "The length of each step along the curve. Drag, or click the number and type.";

const AT_MOST_TIP: &str = "The longest that a part may be, such as the length of a board. Drag, or click the number and type.";
const ABOUT_TIP: &str =
    "The length to come nearest to, such as that of a stitch. Drag, or click the number and type.";

const SPACINGS: [Choice<Spacing>; 7] = [
    (
        Spacing::Chord,
        "Number",
        "So many straight pieces of one length, from end to end",
    ),
    (
        Spacing::AtMost,
        "Length, at most",
        "The fewest equal chords that are no longer than your length, with no stub",
    ),
    (
        Spacing::About,
        "Length, about",
        "The equal chords that come nearest to your length, with no stub",
    ),
    (
        Spacing::Step,
        "A given chord",
        "Lay off a chord of your length as often as it fits, and leave a remainder",
    ),
    (
        Spacing::Arc,
        "Equal arcs",
        "Equal lengths along the curve. The chords are shorter where it bends.",
    ),
    (
        Spacing::ArcStep,
        "A given arc",
        "Put a point at every step of your length along the curve, and leave a remainder",
    ),
    (
        Spacing::Parameter,
        "Equal parameter steps",
        "Equal steps of t. Neither the arcs nor the chords are equal.",
    ),
];

const METHODS: [Choice<DivideMethod>; 4] = [
    (
        DivideMethod::Auto,
        "Automatic",
        "Search for every solution up to 32 chords, and use Newton's method above that",
    ),
    (
        DivideMethod::Newton,
        "Newton",
        "The fastest. It gives the first solution that it finds.",
    ),
    (
        DivideMethod::Redistribute,
        "Redistribution",
        "Spread the residual over the chords, again and again. It often fails.",
    ),
    (
        DivideMethod::Brent,
        "Brent",
        "Minimise the residual over the radius, and split the interval when that stalls",
    ),
];

/// `compare` is whether equal arcs are drawn beside equal chords. `unfold` opens or shuts the fold of the parts.
pub fn show(
    ui: &mut Ui,
    state: &mut State,
    pins: &mut Pins,
    fit: &mut Fit,
    compare: &mut bool,
    unfold: Option<bool>,
) {
    let mut settings = state.settings().divide.clone();
    let size = state.curve_size();
    let was_counted = settings.by.is_counted();
    Grid::new("spacing").num_columns(2).show(ui, |ui| {
        choose(
            ui,
            "Divide by",
            "What is to be the same from one point to the next",
            &mut settings.by,
            &SPACINGS,
        );
        // The default chord knows nothing of the drawing's scale, nor does one from before it was resized.
        let is_apt = settings.chord != DivideSettings::default().chord
            && (SHORTEST_SHARE * size..size).contains(&settings.chord);
        if was_counted && !settings.by.is_counted() && !is_apt {
            settings.chord = number::round_step(size / settings.count.max(1) as f64 / 2.0);
        }
        amount(ui, &mut settings, state.unit());
        ui.end_row();
    });
    slider(ui, &mut settings, size);
    if settings.by.is_equal_chords() {
        building::corners(ui, &mut settings);
        pins.controls(ui, state);
        let is_free = |(index, entry): (usize, &Entry)| {
            entry.pins.is_empty() && state.curve(index).is_some_and(|curve| curve.is_closed())
        };
        if settings.best_start || edit::current(state).is_some_and(is_free) {
            building::best_start(ui, &mut settings);
        }
    }
    if settings.by == Spacing::Chord {
        ui.checkbox(compare, "Compare with equal arcs")
            .on_hover_text(
                "Also draw as many points at equal lengths along the curve. They are not exported.",
            );
    }
    change(state, settings);
    if state.settings().divide.by.is_equal_chords() {
        fit.controls(ui, state);
    }
    let mut settings = state.settings().divide.clone();
    building::fold(ui, &mut settings, state, unfold);
    change(state, settings);
}

/// The solver's settings, over its `workings`.
pub fn solver_fold(ui: &mut Ui, state: &mut State, workings: impl FnOnce(&mut Ui)) {
    let mut settings = state.settings().divide.clone();
    // A method of the user's own choosing explains the result, so it shows with the fold shut.
    let method = METHODS
        .iter()
        .find(|choice| choice.0 == settings.method && choice.0 != DivideMethod::Auto);
    let title = method
        .filter(|_| !settings.all)
        .map_or("Solver".into(), |choice| format!("Solver: {}", choice.1));
    CollapsingHeader::new(title)
        .id_salt("solver")
        .show_unindented(ui, |ui| {
            solver(ui, &mut settings, state.curve_size(), state.unit());
            workings(ui);
        });
    change(state, settings);
}

/// The count or the chord alone.
pub fn main(ui: &mut Ui, state: &mut State) {
    let mut settings = state.settings().divide.clone();
    amount(ui, &mut settings, state.unit());
    slider(ui, &mut settings, state.curve_size());
    change(state, settings);
}

fn amount(ui: &mut Ui, settings: &mut DivideSettings, unit: &str) {
    let (name, tip) = match settings.by {
        Spacing::Step => ("Chord", CHORD_TIP),
        Spacing::ArcStep => ("Arc", ARC_TIP),
        Spacing::AtMost => ("At most", AT_MOST_TIP),
        Spacing::About => ("About", ABOUT_TIP),
        _ => return count_field(ui, ["Chords", "chord"], COUNT_TIP, &mut settings.count),
    };
    named_field(ui, name, tip, length_field(&mut settings.chord, unit));
}

fn slider(ui: &mut Ui, settings: &mut DivideSettings, size: f64) {
    let (slider, name, tip) = match settings.by {
        Spacing::Step | Spacing::AtMost | Spacing::About => (
            Slider::new(&mut settings.chord, SHORTEST_SHARE * size..=size),
            "Chord length",
            CHORD_TIP,
        ),
        Spacing::ArcStep => (
            Slider::new(&mut settings.chord, SHORTEST_SHARE * size..=size),
            "Arc length",
            ARC_TIP,
        ),
        _ => (
            Slider::new(&mut settings.count, 1..=SLIDER_END),
            "Number of chords",
            COUNT_TIP,
        ),
    };
    log_slider(ui, name, tip, slider);
}

fn change(state: &mut State, mut settings: DivideSettings) {
    let before = &state.settings().divide;
    if settings != *before {
        let label = if settings.count == before.count {
            "Change division"
        } else {
            "Change chord count"
        };
        settings.count = settings.count.max(1);
        settings.n1 = settings.n1.map(|n1| n1.min(settings.count - 1));
        state.change_settings(label, |all| all.divide = settings.clone());
    }
}

fn solver(ui: &mut Ui, settings: &mut DivideSettings, size: f64, unit: &str) {
    ui.checkbox(&mut settings.all, "Find and export all")
        .on_hover_text(
            "Search for every solution, however many chords there are, and export them all",
        );
    Grid::new("solver").num_columns(2).show(ui, |ui| {
        if !settings.all {
            choose(ui, "Method", "How the equal chords are found", &mut settings.method, &METHODS);
        }
        let tip =
            "How many chords are walked from the start. The rest are walked from the end. Half of them unless ticked.";
        let mut n1 = settings.n1.unwrap_or(settings.count / 2);
        let field = DragValue::new(&mut n1).range(0..=settings.count.saturating_sub(1)).speed(0.05).update_while_editing(false).custom_parser(refusal::read_number);
        settings.n1 = optional(ui, "Forward n₁", tip, settings.n1.is_some(), field).then_some(n1);

        let tip = "The most by which the longest chord may exceed the shortest. A billionth of a chord unless ticked.";
        let mut tolerance = settings.tolerance.unwrap_or(number::round_step(FIRST_TOLERANCE * size));
        let field = length_field(&mut tolerance, unit);
        settings.tolerance = optional(ui, "Tolerance", tip, settings.tolerance.is_some(), field).then_some(tolerance);
    });
}

/// A row with a tick box, and a field while that is ticked. Returns whether it is.
fn optional(ui: &mut Ui, name: &str, tip: &str, mut on: bool, field: DragValue) -> bool {
    ui.checkbox(&mut on, name).on_hover_text(tip);
    if on {
        ui.add(field)
            .accessible_name(format!("Value of {name}"))
            .on_hover_text(tip);
    } else {
        ui.weak("automatic").on_hover_text(tip);
    }
    ui.end_row();
    on
}
