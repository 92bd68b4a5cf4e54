//! What the import and export dialogs share.

use eframe::egui::{
    Align, Button, Context, Frame, Grid, Id, Key, Label, Layout, Modal, RichText, ScrollArea, Ui,
    vec2,
};

use crate::editor::widgets::form::{Choice, sentence};
use crate::editor::widgets::theme::{self, Palette};
use crate::formats::Unit;

/// With their margins, these fit the smallest window.
const WIDTH: f32 = 860.0;
pub const BODY_HEIGHT: f32 = 360.0;
const SETTINGS_WIDTH: f32 = 270.0;
const MESSAGES_HEIGHT: f32 = 2.5 * theme::ROW_HEIGHT;
const BUTTON_WIDTH: f32 = 88.0;

/// What the user did with a dialog in this frame.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Undecided,
    Accepted,
    Cancelled,
}

/// A dialog with settings on the left, a preview on the right, and messages and buttons below.
pub trait Dialog {
    fn title(&self) -> String;

    /// The label of the button that Enter presses.
    fn verb(&self) -> &'static str;

    fn can_accept(&self) -> bool;

    /// The rows of a grid with two columns.
    fn settings(&mut self, ui: &mut Ui);

    fn preview(&self, ui: &mut Ui);

    /// What would come of accepting, in a few words.
    fn summary(&self) -> String;

    fn error(&self) -> Option<&str>;

    fn warnings(&self) -> Vec<String>;
}

pub fn show(context: &Context, name: &str, dialog: &mut impl Dialog) -> Verdict {
    // A list or a button that has the focus takes Enter for itself.
    let free = context.text_edit_focused() || context.memory(|memory| memory.focused().is_none());
    let entered =
        free && !context.any_popup_open() && context.input(|input| input.key_pressed(Key::Enter));
    let frame = theme::dialog(context);
    let modal = Modal::new(Id::unique(name))
        .frame(frame)
        .show(context, |ui| {
            ui.set_width(WIDTH);
            ui.add(Label::new(RichText::new(dialog.title()).heading()).truncate());
            ui.add_space(theme::WIDE_GAP);
            ui.horizontal_top(|ui| {
                column(ui, SETTINGS_WIDTH, |ui| {
                    Grid::new(name)
                        .num_columns(2)
                        .min_col_width(BUTTON_WIDTH)
                        .show(ui, |ui| dialog.settings(ui));
                });
                ui.add_space(theme::WIDE_GAP);
                column(ui, ui.available_width(), |ui| dialog.preview(ui));
            });
            ui.add_space(theme::GAP);
            messages(ui, dialog);
            buttons(ui, dialog)
        });
    if dialog.can_accept() && (modal.inner || entered) {
        // The question that follows must not take the same key for its answer.
        context.input_mut(|input| input.consume_key(Default::default(), Key::Enter));
        context.request_repaint();
        Verdict::Accepted
    } else if modal.should_close() {
        Verdict::Cancelled
    } else {
        Verdict::Undecided
    }
}

fn column(ui: &mut Ui, width: f32, fill: impl FnOnce(&mut Ui)) {
    ui.allocate_ui_with_layout(
        vec2(width, BODY_HEIGHT),
        Layout::top_down(Align::Min),
        |ui| {
            ui.set_min_size(vec2(width, BODY_HEIGHT));
            fill(ui);
        },
    );
}

/// The room for these is kept while there are none, so that the buttons stay under the mouse.
fn messages(ui: &mut Ui, dialog: &impl Dialog) {
    let area = ScrollArea::vertical()
        .id_salt("messages")
        .auto_shrink(false);
    area.max_height(MESSAGES_HEIGHT)
        .min_scrolled_height(MESSAGES_HEIGHT)
        .show(ui, |ui| {
            if let Some(error) = dialog.error() {
                ui.colored_label(ui.visuals().error_fg_color, sentence(error));
            }
            for warning in dialog.warnings() {
                ui.colored_label(ui.visuals().warn_fg_color, sentence(&warning));
            }
        });
}

/// Returns whether the dialog's own button was clicked.
fn buttons(ui: &mut Ui, dialog: &impl Dialog) -> bool {
    let (palette, size) = (
        Palette::of(ui.visuals()),
        vec2(BUTTON_WIDTH, theme::ROW_HEIGHT),
    );
    let row = ui.allocate_ui_with_layout(
        vec2(WIDTH, size.y),
        Layout::right_to_left(Align::Center),
        |ui| {
            let button = Button::new(RichText::new(dialog.verb()).color(palette.background))
                .fill(palette.accent);
            let accept = ui
                .add_enabled_ui(dialog.can_accept(), |ui| ui.add_sized(size, button))
                .inner;
            if ui
                .add_sized(size, Button::new("Cancel"))
                .on_hover_text("Esc")
                .clicked()
            {
                ui.close();
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(RichText::new(dialog.summary()).strong()).truncate());
            });
            accept.on_hover_text("Enter").clicked()
        },
    );
    row.inner
}

/// A box of this height and the full width, on the canvas's ground.
pub fn well(ui: &mut Ui, height: f32, fill: impl FnOnce(&mut Ui)) {
    let frame = Frame::new()
        .fill(Palette::of(ui.visuals()).background)
        .stroke(ui.visuals().window_stroke);
    let frame = frame
        .corner_radius(theme::ROUNDING)
        .inner_margin(theme::GAP);
    let size = vec2(ui.available_width(), height) - frame.total_margin().sum();
    frame.show(ui, |ui| {
        ui.set_min_size(size);
        ui.set_max_size(size);
        fill(ui);
    });
}

/// A row of the settings' grid with a box to tick.
pub fn tick(ui: &mut Ui, [heading, label]: [&str; 2], tip: &str, value: &mut bool) {
    ui.label(heading);
    ui.checkbox(value, label).on_hover_text(tip);
    ui.end_row();
}

/// The choice of a unit, or of `none`, which is a name and a tooltip.
pub fn units_or(none: [&'static str; 2]) -> Vec<Choice<Option<Unit>>> {
    let mut physical: Vec<_> = Unit::COMMON
        .into_iter()
        .filter(|unit| unit.millimetres().is_some())
        .collect();
    // The list scrolls, so the two units of the workshop lead it.
    physical.sort_by_key(|unit| ![Unit::MM, Unit::IN].contains(unit));
    let units = physical
        .into_iter()
        .map(|unit| (Some(unit), unit.symbol(), unit.symbol()));
    std::iter::once((None, none[0], none[1]))
        .chain(units)
        .collect()
}
