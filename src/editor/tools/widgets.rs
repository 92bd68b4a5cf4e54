//! The rows and fields that the tools' panels share.

use eframe::egui::{Button, ComboBox, DragValue, Label, Ui, vec2};

use crate::editor::number::{self, grouped};
use crate::editor::theme;

/// A value, its name and its tooltip.
pub type Choice<T> = (T, &'static str, &'static str);

/// A row of a grid with a figure and its name.
pub fn row(ui: &mut Ui, name: &str, value: String, tip: &str) {
    ui.weak(name).on_hover_text(tip);
    ui.add(Label::new(value).wrap()).on_hover_text(tip);
    ui.end_row();
}

/// A row of a grid with a list to choose from.
pub fn choose<T: Copy + PartialEq>(ui: &mut Ui, name: &str, tip: &str, value: &mut T, choices: &[Choice<T>]) {
    let label = ui.label(name).on_hover_text(tip);
    let shown = choices.iter().find(|choice| choice.0 == *value).map_or("", |choice| choice.1);
    let list = ComboBox::from_id_salt(name).selected_text(shown).width(ui.available_width()).show_ui(ui, |ui| {
        for (choice, name, tip) in choices {
            ui.selectable_value(value, *choice, *name).on_hover_text(*tip);
        }
    });
    list.response.labelled_by(label.id).on_hover_text(tip);
    ui.end_row();
}

/// A field for a positive length of any size, which a drag changes by a share of itself.
pub fn length_field<'a>(length: &'a mut f64, unit: &str) -> DragValue<'a> {
    let speed = length.abs() / 200.0;
    DragValue::from_get_set(|typed| {
        *length = typed.filter(|typed| *typed > 0.0 && typed.is_finite()).unwrap_or(*length);
        *length
    })
    .speed(speed)
    .max_decimals(usize::from(u8::MAX))
    .update_while_editing(false)
    .suffix(if unit.is_empty() { String::new() } else { format!(" {unit}") })
    .custom_formatter(|value, _| number::short(value))
    .custom_parser(number::parse)
}

/// Two cells of a grid: `label`, and a count of `item`s between buttons that step it.
pub fn count_field(ui: &mut Ui, [label, item]: [&str; 2], tip: &str, count: &mut usize) {
    let label = ui.label(label).on_hover_text(tip);
    ui.horizontal(|ui| {
        let square = vec2(theme::ROW_HEIGHT, theme::ROW_HEIGHT);
        let step = |ui: &mut Ui, sign, name: &str| {
            ui.add(Button::new(sign).min_size(square)).accessible_name(name).on_hover_text(name).clicked()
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
            .min_size(vec2(3.5 * theme::ROW_HEIGHT, theme::ROW_HEIGHT))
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
    number::parse(&text.replace([',', ' ', '_'], ""))
}
