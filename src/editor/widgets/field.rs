//! A field for one number, which is shown rounded and takes arithmetic. Its value changes only if its text does.

use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::{Align2, Id, Key, Response, TextEdit, TextStyle, Ui, vec2};

use super::arithmetic::{Kind, evaluate, new_unit};
use super::{number, refusal, theme};
use crate::formats::Unit;

/// What the user did in a number field.
pub(crate) struct Typed {
    /// The number, each time that typing makes the text a new one. A field that is left with Esc, or with a text that
    /// is no number, gives the one that it began with.
    pub value: Option<f64>,
    /// The number that was typed, once the field is left.
    pub finished: Option<f64>,
    /// The unit of `finished`, if the document is to take it.
    pub unit: Option<Unit>,
    pub entered: bool,
    pub left: bool,
    pub response: Response,
}

/// The text in a field that has the keyboard.
#[derive(Clone, Default)]
struct Draft {
    text: String,
    /// The value from before the first key. There is none until then.
    before: Option<f64>,
    /// When the field was last on view.
    pass: u64,
}

/// A field for a number that is no length.
pub(crate) fn number_field(ui: &mut Ui, id: Id, name: &str, value: f64, width: f32) -> Typed {
    let field = Field {
        kind: Kind::Number,
        scale: 0.0,
        width,
    };
    field.show(ui, id, name, value)
}

/// What the fields of one table have in common.
#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    pub kind: Kind<'a>,
    /// The size of the numbers that the value was worked out from, which tells its digits from their rounding.
    pub scale: f64,
    pub width: f32,
}

impl Field<'_> {
    pub fn show(self, ui: &mut Ui, id: Id, name: &str, value: f64) -> Typed {
        let (focused, pass) = (
            ui.memory(|memory| memory.has_focus(id)),
            ui.ctx().cumulative_pass_nr(),
        );
        let draft = ui
            .data_mut(|data| data.remove_temp::<Draft>(id))
            .filter(|draft| draft.pass + 1 >= pass);
        let is_new = draft.is_none();
        let clean = number::without_noise(value, self.scale);
        let mut draft = draft.unwrap_or_default();
        if is_new && focused {
            draft.text = number::exact(clean);
            select_all(ui, id, &draft.text);
        }
        let mut resting = fitted(ui, clean, self.width);
        let is_faulty = focused && evaluate(&draft.text, self.kind).is_err();
        let field = TextEdit::singleline(if focused {
            &mut draft.text
        } else {
            &mut resting
        })
        .id(id)
        .align(Align2::LEFT_CENTER)
        .text_color_opt(is_faulty.then(|| ui.visuals().error_fg_color));
        let response = ui
            .add_sized(vec2(self.width, theme::ROW_HEIGHT), field)
            .accessible_name(name);
        let mut typed = Typed {
            value: None,
            finished: None,
            unit: None,
            entered: response.gained_focus(),
            left: response.lost_focus(),
            response: response.clone(),
        };
        if response.changed() && focused {
            draft.before.get_or_insert(value);
            typed.value = evaluate(&draft.text, self.kind).ok();
        }
        let stays = focused && ui.memory(|memory| memory.has_focus(id));
        let mut fault = None;
        if let Some(before) = draft.before {
            match evaluate(&draft.text, self.kind) {
                read if stays => fault = read.err(),
                _ if ui.input(|input| input.key_pressed(Key::Escape)) => typed.value = Some(before),
                Ok(value) => {
                    (typed.finished, typed.unit) = (Some(value), new_unit(&draft.text, self.kind))
                }
                Err(reason) => {
                    let before = number::short(number::without_noise(before, self.scale));
                    refusal::refuse(format!("{reason} {name} stays {before}."));
                    typed.value = draft.before;
                }
            }
        }
        if let Some(reason) = fault {
            refusal::note(ui.ctx(), response.rect, &reason.to_string());
        } else if !stays {
            response.on_hover_ui(|ui| {
                ui.label(format!("{name}: {}", number::exact(clean)));
            });
        }
        // While the click that focuses the field lasts, it would undo the selection of the whole text.
        let clicking = ui.input(|input| input.pointer.any_down() || input.pointer.any_released());
        if stays && !(is_new && clicking) {
            ui.data_mut(|data| data.insert_temp(id, Draft { pass, ..draft }));
        }
        typed
    }
}

/// `value` to as many digits as there is room for in a field of this width, and seven at the most.
fn fitted(ui: &Ui, value: f64, width: f32) -> String {
    let font = TextStyle::Body.resolve(ui.style());
    let fits = |text: &String| {
        let galley = ui
            .painter()
            .layout_no_wrap(text.clone(), font.clone(), Default::default());
        galley.size().x <= width - 2.0 * theme::GAP
    };
    let plain = (2..=7)
        .rev()
        .map(|digits| number::significant(value, digits));
    let with_exponent = (0..=3).rev().map(|decimals| format!("{value:.decimals$e}"));
    plain
        .chain(with_exponent)
        .find(fits)
        .unwrap_or_else(|| number::significant(value, 3))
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
