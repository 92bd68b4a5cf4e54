//! A field for one number, shown short and edited with all of its digits.

use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::{Align2, Id, Response, TextEdit, Ui, vec2};

use crate::editor::widgets::number;
use crate::editor::widgets::theme;

/// What the user did in a number field.
pub(crate) struct Typed {
    /// The number, each time that typing makes the text a new one.
    pub value: Option<f64>,
    pub entered: bool,
    pub left: bool,
    pub response: Response,
}

pub(crate) fn number_field(ui: &mut Ui, id: Id, name: &str, value: f64, width: f32) -> Typed {
    /// About the width of a digit, to tell how many of them fit.
    const DIGIT: f32 = 7.7;
    let focused = ui.memory(|memory| memory.has_focus(id));
    let draft = ui
        .data_mut(|data| data.remove_temp::<String>(id))
        .filter(|_| focused);
    let digits = ((width / DIGIT) as usize).saturating_sub(3).max(4);
    let is_new = draft.is_none();
    let mut text = draft.unwrap_or_else(|| {
        if focused {
            number::exact(value)
        } else {
            number::significant(value, digits)
        }
    });
    if focused && is_new {
        select_all(ui, id, &text);
    }

    let is_faulty = number::parse(&text).is_none();
    let field = TextEdit::singleline(&mut text)
        .id(id)
        .align(Align2::LEFT_CENTER)
        .text_color_opt(is_faulty.then(|| ui.visuals().error_fg_color));
    let response = ui
        .add_sized(vec2(width, theme::ROW_HEIGHT), field)
        .accessible_name(name);
    let typed = Typed {
        value: number::parse(&text).filter(|_| response.changed()),
        entered: response.gained_focus(),
        left: response.lost_focus(),
        response: response.clone(),
    };
    if is_faulty {
        response.show_tooltip_text(format!(
            "Not a number, so {name} stays {}",
            number::short(value)
        ));
    } else {
        response.on_hover_ui(|ui| {
            ui.label(format!("{name}: {}", number::exact(value)));
        });
    }
    // While the click that focuses the field lasts, it would undo the selection of the whole text.
    if focused
        && !(is_new && ui.input(|input| input.pointer.any_down() || input.pointer.any_released()))
    {
        ui.data_mut(|data| data.insert_temp(id, text));
    }
    typed
}

/// Selects all of `text` in the field `id`, so that typing replaces it.
pub(crate) fn select_all(ui: &Ui, id: Id, text: &str) {
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(
        CCursor::new(0),
        CCursor::new(text.chars().count()),
    )));
    TextEdit::store_state(ui.ctx(), id, state);
}
