//! The settings of people who build: kept corners, the start, and the parts' width, gaps and holes.

use eframe::egui::{Checkbox, CollapsingHeader, DragValue, Grid, Ui, vec2};

use crate::divide::layout::CORNER_ANGLE;
use crate::document::DivideSettings;
use crate::editor::model::state::State;
use crate::editor::widgets::form::named_field;
use crate::editor::widgets::{number, refusal, theme};

/// A drag across a field that is empty changes it by this share of the curve's size for each screen point.
const FIRST_SPEED: f64 = 2e-4;
const CORNERS_TIP: &str =
    "Put a point on every corner. Each stretch between them gets equal chords of its own.";
const ANGLE_TIP: &str = "The least turn that counts as a corner";

/// Whether the settings ask for parts to cut, rather than for points.
pub fn wants_parts(settings: &DivideSettings) -> bool {
    settings.width.is_some() || (settings.by.is_stock() && settings.hole.is_none())
}

/// Whether any setting in the [`fold`] is likely to matter.
pub fn needs_fold(settings: &DivideSettings) -> bool {
    settings.by.is_stock() || settings.gap > 0.0 || settings.width.or(settings.hole).is_some()
}

/// Whether the current curve is closed, and has a corner at `t` that the settings keep.
pub fn keeps_corner_at(state: &State, t: f64) -> bool {
    /// The two directions are taken this share of the parameter's range to either side.
    const ASIDE: f64 = 1e-9;
    let settings = &state.settings().divide;
    let curve = state.current.and_then(|index| state.curve(index));
    let Some(curve) = curve.filter(|curve| settings.keep_corners && curve.is_closed()) else {
        return false;
    };
    let [low, high] = curve.domain();
    let [before, after] = [-ASIDE, ASIDE].map(|aside| {
        let beside = low + (t - low + aside * (high - low)).rem_euclid(high - low);
        curve.derivative(beside).unit()
    });
    let angle = settings.corner_angle.unwrap_or(CORNER_ANGLE);
    before.dot(after) < angle.to_radians().cos() - ASIDE
}

pub fn corners(ui: &mut Ui, settings: &mut DivideSettings) {
    ui.horizontal(|ui| {
        ui.checkbox(&mut settings.keep_corners, "Keep corners")
            .on_hover_text(CORNERS_TIP);
        if !settings.keep_corners {
            return;
        }
        let before = settings.corner_angle.unwrap_or(CORNER_ANGLE);
        let mut angle = before;
        let field = DragValue::new(&mut angle)
            .range(0.0..=180.0)
            .speed(0.25)
            .prefix("from ")
            .suffix("°")
            .update_while_editing(false)
            .custom_formatter(|value, _| number::short(value))
            .custom_parser(refusal::read_number);
        ui.add(field)
            .accessible_name("Least turn of a corner")
            .on_hover_text(ANGLE_TIP);
        if angle != before {
            settings.corner_angle = Some(angle);
        }
    });
}

pub fn best_start(ui: &mut Ui, settings: &mut DivideSettings) {
    ui.add(Checkbox::new(&mut settings.best_start, "Best start"))
        .on_hover_text(
            "Try starts all round the curve, and take the one whose chords keep nearest to it",
        );
}

/// `open` opens or shuts the fold.
pub fn fold(ui: &mut Ui, settings: &mut DivideSettings, state: &State, open: Option<bool>) {
    let rows = |ui: &mut Ui| {
        let tip =
            "The width of each part, centred on its chord. The cut list then gives both edges.";
        optional_length(ui, state, "Part width", tip, &mut settings.width);
        if settings.by.is_equal_chords() {
            let mut gap = Some(settings.gap).filter(|gap| *gap != 0.0);
            let tip = "The room between one part and the next, for a joint, a post or grout";
            optional_length(ui, state, "Joint gap", tip, &mut gap);
            settings.gap = gap.unwrap_or(0.0);
        }
        let tip = "A drawing or a program gets a circle of this diameter at each point, in place of the chords";
        optional_length(ui, state, "Hole diameter", tip, &mut settings.hole);
        if settings.by.is_stock() {
            let field = DragValue::new(&mut settings.multiple_of)
                .range(1..=usize::MAX)
                .speed(0.05)
                .update_while_editing(false)
                .custom_parser(refusal::read_number);
            let tip = "Make the number of parts a multiple of this. A chain needs an even number of links.";
            named_field(ui, "In multiples of", tip, field);
            ui.end_row();
        }
    };
    CollapsingHeader::new("Parts and holes")
        .open(open)
        .show_unindented(ui, |ui| Grid::new("parts").num_columns(2).show(ui, rows));
}

/// A row of a grid with a length that reads "none" at zero.
fn optional_length(ui: &mut Ui, state: &State, name: &str, tip: &str, length: &mut Option<f64>) {
    let (before, unit) = (length.unwrap_or(0.0), state.unit());
    let parser = refusal::length_parser(before, unit);
    let suffix = match length {
        Some(_) if !unit.is_empty() => format!(" {unit}"),
        _ => String::new(),
    };
    let field = DragValue::from_get_set(|typed| {
        if let Some(typed) = typed.filter(|typed| typed.is_finite()) {
            *length = Some(typed).filter(|typed| *typed > 0.0);
        }
        length.unwrap_or(0.0)
    })
    .speed((before / 200.0).max(FIRST_SPEED * state.curve_size()))
    .min_size(vec2(3.5 * theme::ROW_HEIGHT, theme::ROW_HEIGHT))
    .max_decimals(usize::from(u8::MAX))
    .update_while_editing(false)
    .suffix(suffix)
    .custom_formatter(|value, _| match value > 0.0 {
        true => number::short(value),
        false => "none".to_owned(),
    })
    .custom_parser(move |text| match text.trim() {
        "" | "none" => Some(0.0),
        _ => parser(text).filter(|typed| {
            if *typed < 0.0 {
                refusal::refuse("This length cannot be negative. Type 0 for none.");
            }
            *typed >= 0.0
        }),
    });
    named_field(ui, name, tip, field);
    ui.end_row();
}
