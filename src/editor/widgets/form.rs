//! The rows and fields that the tools' panels share.

use eframe::egui::{
    Button, ComboBox, DragValue, Grid, Label, Pos2, Response, Slider, SliderClamping, Ui, Vec2,
    vec2,
};

use crate::editor::widgets::number::{self, grouped, significant};
use crate::editor::widgets::{refusal, theme};

/// A field is no smaller than this, so that it keeps still while its number is dragged.
const FIELD: Vec2 = vec2(3.5 * theme::ROW_HEIGHT, theme::ROW_HEIGHT);

/// A value, its name and its tooltip.
pub type Choice<T> = (T, &'static str, &'static str);

/// A length to so many digits, with its unit if there is one.
pub fn quantity(value: f64, digits: usize, unit: &str) -> String {
    format!("{} {unit}", significant(value, digits))
        .trim_end()
        .to_owned()
}

/// A message of the engine's, with a capital unless it begins with a symbol such as `n1` or `t`.
pub fn sentence(message: &str) -> String {
    let word = message.split(' ').next().unwrap_or_default();
    let mut text = message.to_owned();
    if word == "a" || (word.len() > 1 && word.bytes().all(|letter| letter.is_ascii_lowercase())) {
        text[..1].make_ascii_uppercase();
    }
    text
}

/// Where the pointer is on the canvas, unless it is busy with a drag.
pub fn resting_pointer(response: &Response) -> Option<Pos2> {
    response
        .hover_pos()
        .filter(|_| !response.ctx.input(|input| input.pointer.any_down()))
}

/// The grid that holds [`row`]s.
pub fn figures(ui: &mut Ui, id: &str, rows: impl FnOnce(&mut Ui)) {
    Grid::new(id)
        .num_columns(2)
        .min_row_height(0.0)
        .spacing([theme::WIDE_GAP, theme::GAP / 2.0])
        .show(ui, rows);
}

/// A row of a grid with a figure and its name.
pub fn row(ui: &mut Ui, name: &str, value: String, tip: &str) {
    ui.weak(name).on_hover_text(tip);
    ui.add(Label::new(value).wrap()).on_hover_text(tip);
    ui.end_row();
}

/// A row of a grid with a list to choose from.
pub fn choose<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    tip: &str,
    value: &mut T,
    choices: &[Choice<T>],
) {
    let shown = choices
        .iter()
        .find(|choice| choice.0 == *value)
        .map_or("", |choice| choice.1);
    list(ui, name, tip, shown, |ui| {
        for (choice, name, tip) in choices {
            ui.selectable_value(value, *choice, *name)
                .on_hover_text(*tip);
        }
    });
}

/// A row of a grid with a list that reads `shown` until it is opened.
pub fn list(ui: &mut Ui, name: &str, tip: &str, shown: &str, entries: impl FnOnce(&mut Ui)) {
    let label = ui.label(name).on_hover_text(tip);
    let list = ComboBox::from_id_salt(name)
        .icon(super::icons::chevron)
        .selected_text(shown)
        .width(ui.available_width())
        .truncate();
    let list = list.show_ui(ui, |ui| {
        // A tap that begins and ends in one frame raises a dialog along with its list, and may bury the list.
        ui.ctx().move_to_top(ui.layer_id());
        entries(ui);
    });
    list.response.labelled_by(label.id).on_hover_text(tip);
    ui.end_row();
}

/// Two cells of a grid: `name`, and the field that it names.
pub fn named_field(ui: &mut Ui, name: &str, tip: &str, field: DragValue) {
    let label = ui.label(name).on_hover_text(tip);
    ui.add(field).labelled_by(label.id).on_hover_text(tip);
}

/// A logarithmic slider across the rest of the row. A value that was typed may lie beyond its ends.
pub fn log_slider(ui: &mut Ui, name: &str, tip: &str, slider: Slider) {
    ui.spacing_mut().slider_width = ui.available_width();
    let slider = slider
        .logarithmic(true)
        .clamping(SliderClamping::Never)
        .show_value(false);
    theme::slider(ui, slider)
        .accessible_name(name)
        .on_hover_text(tip);
}

/// A slider that sets `tolerance` to two digits, between these shares of `size`.
pub fn tolerance_slider(ui: &mut Ui, size: f64, tip: &str, shares: [f64; 2], tolerance: &mut f64) {
    let [finest, coarsest] = shares.map(|share| number::round_step(share * size));
    let two_digits = |dragged: Option<f64>| {
        if let Some(value) = dragged.filter(|value| *value > 0.0 && value != tolerance) {
            *tolerance = number::round_to_power(value, value.log10().floor() as i32 - 1);
        }
        *tolerance
    };
    log_slider(
        ui,
        "Size of the tolerance",
        tip,
        Slider::from_get_set(finest..=coarsest, two_digits),
    );
}

/// A field for a positive length of any size, which a drag changes by a share of itself.
pub fn length_field<'a>(length: &'a mut f64, unit: &str) -> DragValue<'a> {
    let (speed, parser) = (length.abs() / 200.0, refusal::length_parser(*length, unit));
    DragValue::from_get_set(|typed| {
        *length = typed
            .filter(|typed| *typed > 0.0 && typed.is_finite())
            .unwrap_or(*length);
        *length
    })
    .speed(speed)
    .min_size(FIELD)
    .max_decimals(usize::from(u8::MAX))
    .update_while_editing(false)
    .suffix(if unit.is_empty() {
        String::new()
    } else {
        format!(" {unit}")
    })
    .custom_formatter(|value, _| number::short(value))
    .custom_parser(move |text| {
        let typed = parser(text)?;
        if typed <= 0.0 {
            refusal::refuse("This length must be more than 0.");
        }
        Some(typed)
    })
}

/// Two cells of a grid: `label`, and a count of `item`s between buttons that step it.
pub fn count_field(ui: &mut Ui, [label, item]: [&str; 2], tip: &str, count: &mut usize) {
    let label = ui.label(label).on_hover_text(tip);
    ui.horizontal(|ui| {
        let square = vec2(theme::ROW_HEIGHT, theme::ROW_HEIGHT);
        let step = |ui: &mut Ui, sign, name: &str| {
            ui.add(Button::new(sign).min_size(square))
                .accessible_name(name)
                .on_hover_text(name)
                .clicked()
        };
        if step(ui, "−", &format!("One {item} fewer")) {
            *count = count.saturating_sub(1).max(1);
        }
        let speed = (*count as f64 / 200.0).max(0.1);
        let field = DragValue::new(count)
            .range(1..=usize::MAX)
            .clamp_existing_to_range(false)
            .speed(speed)
            .update_while_editing(false)
            .min_size(FIELD)
            .custom_formatter(|value, _| grouped(value as usize))
            .custom_parser(parse_count);
        ui.add(field).labelled_by(label.id).on_hover_text(tip);
        if step(ui, "+", &format!("One {item} more")) {
            *count = count.saturating_add(1);
        }
    });
}

/// Reads a count, which may have its thousands set off or be written as `1e6`.
fn parse_count(text: &str) -> Option<f64> {
    refusal::read_number(&text.replace([',', ' ', '_'], ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_gets_a_capital_and_a_symbol_does_not() {
        let messages = [
            "the probes missed",
            "a tree died",
            "n1 is too large",
            "t is no number",
            "Δ jumps",
            "",
        ];
        let expected = [
            "The probes missed",
            "A tree died",
            "n1 is too large",
            "t is no number",
            "Δ jumps",
            "",
        ];
        assert_eq!(messages.map(sentence), expected);
    }
}
