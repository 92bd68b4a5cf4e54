//! The strip above the canvas that holds a step's words and the buttons that turn the page.

use eframe::egui::{
    Button, Frame, Key, Label, Margin, Modifiers, Panel, RichText, Sides, Ui, vec2,
};

use super::script::{self, Lesson};
use crate::editor::widgets::theme::{self, Palette};

/// The text has room for this many lines even if it needs fewer, so that the canvas stays still between steps.
const LINES: f32 = 2.0;
/// The height of a line, in sizes of its type.
const LEADING: f32 = 1.3;
/// Wide enough for the longest label, so that the buttons stay under the mouse from step to step.
const BUTTON_WIDTH: f32 = 4.0 * theme::ROW_HEIGHT;

pub enum Turn {
    To(usize),
    Lesson(&'static Lesson),
    Close,
}

/// With `keys`, Page Up and Page Down turn the page, as a presenter's remote control sends them.
pub fn show(
    ui: &mut Ui,
    lesson: &Lesson,
    step: usize,
    presenting: bool,
    keys: bool,
) -> Option<Turn> {
    let (palette, count) = (Palette::of(ui.visuals()), lesson.steps.len());
    let size = theme::LESSON_TEXT[usize::from(presenting)];
    let margin = Margin::symmetric(theme::WIDE_GAP as i8, theme::GAP as i8);
    let frame = Frame::new()
        .fill(
            palette
                .background
                .lerp_to_gamma(palette.accent, theme::TINT),
        )
        .inner_margin(margin);
    let title = |ui: &mut Ui| {
        ui.add(
            Label::new(
                RichText::new(&lesson.title)
                    .size(size)
                    .color(palette.accent),
            )
            .truncate(),
        );
    };
    let buttons = |ui: &mut Ui| {
        let mut button = |name: &str, tip: &str, enabled: bool, key: Option<Key>| {
            let leads = enabled && name.starts_with("Next");
            let button = if leads {
                Button::new(RichText::new(name).color(palette.background)).fill(palette.accent)
            } else {
                Button::new(name)
            };
            let response = ui.add_enabled(enabled, button.min_size(vec2(BUTTON_WIDTH, 0.0)));
            let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
            response.accessible_name(tip).on_hover_text(tip).clicked()
                || (enabled && keys && key.is_some_and(pressed))
        };
        let close = button("Close", "Close the lesson", true, None);
        let next = match script::after(lesson).filter(|_| step + 1 == count) {
            // It has no key, so that one press too many does not end the lesson.
            Some(other) => button(
                "Next lesson",
                &format!("Next lesson: {}", other.title),
                true,
                None,
            )
            .then_some(Turn::Lesson(other)),
            None => button(
                "Next",
                "Next step (Page Down)",
                step + 1 < count,
                Some(Key::PageDown),
            )
            .then_some(Turn::To(step + 1)),
        };
        let back = button("Back", "Back a step (Page Up)", step > 0, Some(Key::PageUp));
        ui.add_space(theme::GAP);
        ui.label(format!("Step {} of {count}", step + 1));
        close
            .then_some(Turn::Close)
            .or(next)
            .or(back.then(|| Turn::To(step - 1)))
    };
    let card = Panel::top("lesson")
        .frame(frame)
        .resizable(false)
        .show(ui, |ui| {
            let turn = Sides::new()
                .height(theme::ROW_HEIGHT)
                .shrink_left()
                .show(ui, title, buttons)
                .1;
            // A number stays on one line with its unit.
            let text = RichText::new(lesson.steps[step].text.replace(" mm", "\u{a0}mm"));
            ui.scope(|ui| {
                ui.set_min_height(LINES * LEADING * size);
                ui.add(
                    Label::new(
                        text.size(size)
                            .line_height(Some(LEADING * size))
                            .color(palette.curve),
                    )
                    .wrap(),
                );
            });
            turn
        });
    card.inner
}
