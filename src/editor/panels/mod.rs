//! The panel beside the canvas: the list of curves, and what defines the current one.

pub(crate) mod curves;
mod formula;
mod knots;
pub(crate) mod offset;
pub(crate) mod points;
pub(crate) mod size;
mod unit;

use eframe::egui::{Rect, Sides, Ui, UiBuilder};

pub(crate) use super::widgets::field::select_all;

use super::widgets::theme;

/// A title with buttons at the right, which are added from right to left.
fn title_row(ui: &mut Ui, title: &str, buttons: impl FnOnce(&mut Ui)) {
    Sides::new().height(theme::ROW_HEIGHT).show(
        ui,
        |ui| ui.label(theme::section_title(title)),
        buttons,
    );
}

/// Lays `contents` out in the width that there is, and claims no more whatever they take.
///
/// A side panel grows to hold its contents. Those that are sized from its width and overshoot would widen it in every frame.
fn within_width(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let room = ui.available_rect_before_wrap();
    let mut inner = ui.new_child(UiBuilder::new().max_rect(room));
    contents(&mut inner);
    ui.advance_cursor_after_rect(Rect::from_x_y_ranges(
        room.x_range(),
        inner.min_rect().y_range(),
    ));
}

/// Says what is wrong, in place.
fn error_label(ui: &mut Ui, text: &str) {
    ui.colored_label(ui.visuals().error_fg_color, text);
}

/// Scrolls a list to row `index`, which need not be laid out. Call it before adding `first`, the first row that is.
fn reveal_row(ui: &Ui, first: usize, index: usize) {
    let top = ui.cursor().top()
        + (index as f32 - first as f32) * (theme::ROW_HEIGHT + ui.spacing().item_spacing.y);
    ui.scroll_to_rect(
        Rect::from_x_y_ranges(ui.max_rect().x_range(), top..=top + theme::ROW_HEIGHT),
        None,
    );
}
