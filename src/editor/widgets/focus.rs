//! A ring round whichever control has the keyboard, as many of them show no sign of it themselves.

use eframe::egui::{Context, Key, Stroke, StrokeKind};

use super::theme::{self, Palette};

/// The ring appears with the Tab key and goes at a click, so people who use the mouse never see it.
#[derive(Default)]
pub struct FocusRing {
    wanted: bool,
}

impl FocusRing {
    /// Call it when all the controls of the frame are in place.
    pub fn paint(&mut self, context: &Context) {
        self.wanted = context.input(|input| {
            (self.wanted || input.key_pressed(Key::Tab)) && !input.pointer.any_down()
        });
        let focused = context
            .memory(|memory| memory.focused())
            .filter(|_| self.wanted);
        if let Some(control) = focused
            .and_then(|id| context.read_response(id))
            .filter(|it| it.interact_rect.is_positive())
        {
            let stroke = Stroke::new(
                theme::THICK_LINE,
                Palette::of(&context.global_style().visuals).accent,
            );
            let painter = context.layer_painter(control.layer_id);
            painter.rect_stroke(
                control.interact_rect,
                theme::ROUNDING,
                stroke,
                StrokeKind::Outside,
            );
        }
    }
}
