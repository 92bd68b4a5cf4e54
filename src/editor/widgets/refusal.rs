//! The message at a numeric field that cannot take what was typed.

use std::cell::RefCell;

use eframe::egui::{Area, Context, Event, Frame, Id, Order, Rect, vec2};

use super::arithmetic::{self, Kind};
use super::{number, theme};

const WIDTH: f32 = 240.0;

thread_local! {
    /// A `DragValue`'s parser is given no `Ui`, so its reason waits here until the end of the frame.
    static REASON: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Says at the field that has the keyboard, or has just lost it, why its text is not taken.
pub(crate) fn refuse(reason: impl ToString) {
    REASON.set(Some(reason.to_string()));
}

/// The value of a field's finished text. If it has none, the reason is shown at the field.
pub(crate) fn read(text: &str, kind: Kind) -> Option<f64> {
    arithmetic::evaluate(text, kind).map_err(refuse).ok()
}

/// The parser for a `DragValue` that holds no length.
pub(crate) fn read_number(text: &str) -> Option<f64> {
    read(text, Kind::Number)
}

/// The parser for a `DragValue` that shows `value` short. The text that it showed stands for all of the digits.
pub(crate) fn length_parser(value: f64, unit: &str) -> impl Fn(&str) -> Option<f64> + use<> {
    let unit = unit.to_owned();
    move |text| {
        if text == number::short(value) {
            return Some(value);
        }
        read(text, Kind::Length(&unit))
    }
}

/// Keeps a refusal under its field until the next key or click.
#[derive(Default)]
pub(crate) struct Refusals {
    /// The field that had the keyboard when the last frame ended.
    field: Option<Rect>,
    shown: Option<(Rect, String)>,
}

impl Refusals {
    /// Call it when all the controls of the frame are in place.
    pub fn show(&mut self, context: &Context) {
        let moves_on = |event: &Event| {
            matches!(
                event,
                Event::Key { pressed: true, .. }
                    | Event::PointerButton { pressed: true, .. }
                    | Event::MouseWheel { .. }
                    | Event::Text(_)
            )
        };
        if context.input(|input| input.events.iter().any(moves_on)) {
            self.shown = None;
        }
        // A `DragValue` reads its text again a frame after it has lost the keyboard.
        if let Some(reason) = REASON.take()
            && self.shown.is_none()
        {
            self.shown = self.field.map(|field| (field, reason));
        }
        let focused = context.memory(|memory| memory.focused());
        if let Some(field) = focused.and_then(|id| context.read_response(id)) {
            self.field = Some(field.rect);
        }
        if let Some((field, reason)) = &self.shown {
            note(context, *field, reason);
        }
    }
}

/// Shows `reason` under `field` in this frame.
pub(super) fn note(context: &Context, field: Rect, reason: &str) {
    Area::new(Id::unique(("refusal", reason)))
        .order(Order::Tooltip)
        .interactable(false)
        .fixed_pos(field.left_bottom() + vec2(0.0, theme::GAP / 2.0))
        .show(context, |ui| {
            Frame::popup(ui.style()).show(ui, |ui| {
                ui.set_max_width(WIDTH);
                ui.colored_label(ui.visuals().error_fg_color, reason);
            });
        });
}
