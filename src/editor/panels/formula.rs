//! A formula's texts, its range, and a slider for each of its parameters.

use eframe::egui::{
    Align2, Id, Label, ScrollArea, Slider, SliderClamping, TextEdit, TextStyle, Ui, vec2,
};

use super::{error_label, title_row};
use crate::curve::CurveError;
use crate::document::Definition;
use crate::editor::canvas::AXES;
use crate::editor::model::built::BuildError;
use crate::editor::model::edit;
use crate::editor::model::state::State;
use crate::editor::widgets::field::number_field;
use crate::editor::widgets::number;
use crate::editor::widgets::theme::{self, GAP, ROW_HEIGHT};

const NAME_WIDTH: f32 = 30.0;
const VALUE_WIDTH: f32 = 66.0;
const SYNTAX: &str =
    "A formula in t, such as a*cos(t) + t^2. It knows pi, and any other name becomes a slider.";

pub(super) fn show(ui: &mut Ui, state: &mut State, curve: usize) {
    let entry = state.document().curves[curve].clone();
    let Definition::Formula {
        x,
        y,
        z,
        range,
        parameters,
        transform,
    } = &entry.definition
    else {
        return;
    };
    let error = state.curve_error(curve).cloned();
    title_row(ui, "Formula", |_| {});
    ScrollArea::vertical()
        .id_salt("formula")
        .auto_shrink(false)
        .show(ui, |ui| {
            for (axis, text) in [x.as_str(), y, z.as_deref().unwrap_or_default()]
                .into_iter()
                .enumerate()
            {
                ui.horizontal(|ui| text_row(ui, state, [curve, axis], text.to_owned()));
                if let Some(BuildError::Faulty(CurveError::Formula {
                    axis: faulty,
                    message,
                })) = &error
                    && AXES[axis].starts_with(*faulty)
                {
                    error_label(ui, message);
                }
            }
            ui.horizontal(|ui| range_row(ui, state, curve, *range));
            if let Some(error) = error
                .filter(|error| !matches!(error, BuildError::Faulty(CurveError::Formula { .. })))
            {
                error_label(ui, &error.to_string());
            }
            if !transform.is_identity() {
                transform_row(ui, state, curve);
            }
            theme::section(ui, "Parameters");
            let used = edit::used_parameters(&entry);
            if used.is_empty() {
                ui.weak("Use a name such as a in a formula, and it gets a slider here.");
            }
            for name in used {
                ui.horizontal(|ui| {
                    parameter_row(
                        ui,
                        state,
                        curve,
                        &name,
                        parameters.get(&name).copied().unwrap_or_default(),
                    )
                });
            }
        });
}

fn name_label(ui: &mut Ui, name: &str) {
    ui.add_sized(vec2(NAME_WIDTH, ROW_HEIGHT), Label::new(name).truncate());
}

fn text_row(ui: &mut Ui, state: &mut State, [curve, axis]: [usize; 2], mut text: String) {
    let id = Id::unique(("formula", curve, axis));
    name_label(ui, &format!("{}(t)", AXES[axis]));
    let field = TextEdit::singleline(&mut text)
        .id(id)
        .font(TextStyle::Monospace)
        .align(Align2::LEFT_CENTER);
    let field = field.hint_text(if axis == 2 { "optional" } else { "" });
    let response = ui.add_sized(vec2(ui.available_width(), ROW_HEIGHT), field);
    let response = response
        .accessible_name(format!("Formula for {}", AXES[axis]))
        .on_hover_text(SYNTAX);
    if response.changed() {
        state.edit_merged(id, "Edit formula", |document| {
            edit::set_formula(&mut document.curves[curve], axis, text)
        });
    }
    if response.lost_focus() {
        state.finish_edit();
    }
}

fn range_row(ui: &mut Ui, state: &mut State, curve: usize, range: [f64; 2]) {
    let width = ((ui.available_width() - 2.0 * NAME_WIDTH - 3.0 * GAP) / 2.0).floor();
    for (end, (label, name)) in [("t", "Start of t"), ("to", "End of t")]
        .into_iter()
        .enumerate()
    {
        let id = Id::unique(("range", curve, end));
        name_label(ui, label);
        let typed = number_field(ui, id, name, range[end], width);
        if let Some(value) = typed.value {
            state.edit_merged(id, "Change range", |document| {
                if let Definition::Formula { range, .. } = &mut document.curves[curve].definition {
                    range[end] = value;
                }
            });
        }
        if typed.left {
            state.finish_edit();
        }
    }
}

fn parameter_row(ui: &mut Ui, state: &mut State, curve: usize, name: &str, mut value: f64) {
    let id = Id::unique(("parameter", curve, name));
    name_label(ui, name);
    // The slider's ends stay put while it makes the changes, and suit the value when anything else does.
    let remembered = ui
        .data(|data| data.get_temp::<[f64; 2]>(id))
        .filter(|[last, _]| *last == value);
    let reach = remembered.map_or_else(|| slider_reach(value), |[_, reach]| reach);
    ui.spacing_mut().slider_width = ui.available_width() - VALUE_WIDTH - GAP;
    let slider = Slider::new(&mut value, -reach..=reach)
        .show_value(false)
        .clamping(SliderClamping::Never);
    let slider = theme::slider(ui, slider).accessible_name(format!("Parameter {name}"));
    let slider = slider.on_hover_text(format!(
        "Drag to change {name}. Type a value to go beyond the ends."
    ));
    ui.data_mut(|data| data.insert_temp(id, [value, reach]));
    let typed = number_field(
        ui,
        id.with("value"),
        &format!("Value of {name}"),
        value,
        VALUE_WIDTH,
    );
    if let Some(value) = typed.value.or(slider.changed().then_some(value)) {
        state.edit_merged(id, "Change parameter", |document| {
            if let Definition::Formula { parameters, .. } = &mut document.curves[curve].definition {
                parameters.insert(name.to_owned(), value);
            }
        });
    }
    if typed.left || slider.drag_stopped() {
        state.finish_edit();
    }
}

/// A round number a few times as large as `value`.
fn slider_reach(value: f64) -> f64 {
    let least = if value == 0.0 {
        1.0
    } else {
        (2.5 * value.abs()).min(f64::MAX / 100.0)
    };
    number::round_step(least)
}

/// Says that the curve is not where its text alone would put it, and offers the way back.
fn transform_row(ui: &mut Ui, state: &mut State, curve: usize) {
    ui.weak("The curve has been moved, turned or scaled since.");
    if ui.button("Put it back").clicked() {
        state.edit("Put the formula back", |document| {
            let entry = &mut document.curves[curve];
            if let Definition::Formula { z, transform, .. } = &mut entry.definition {
                (*transform, entry.spatial) = (Default::default(), z.is_some());
            }
        });
    }
}
