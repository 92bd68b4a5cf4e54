//! Changing the document's unit, and the question whether to convert its numbers or to keep them.

use eframe::egui::{Button, Context, Id, Key, Modal, Ui, vec2};

use crate::Point;
use crate::editor::model::convert::Conversion;
use crate::editor::model::state::State;
use crate::editor::widgets::{number, theme};
use crate::formats::Unit;

/// The name of a conversion in the history.
pub(super) const CONVERT: &str = "Convert the unit";
const BUTTON_WIDTH: f32 = 96.0;

/// An open question about a change of unit.
pub(super) struct Question {
    to: Unit,
    conversion: Conversion,
    /// Of the whole drawing.
    size: Point<3>,
}

/// How a question ended.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Choice {
    Convert,
    Relabel,
    Cancel,
}

/// Names the unit, and leaves every number as it is.
pub(super) fn relabel(state: &mut State, unit: Option<Unit>) {
    state.edit("Name the unit", |document| {
        document.units = unit.map(|unit| unit.symbol().to_owned())
    });
}

impl Question {
    /// There is nothing to ask if no curve could be converted.
    pub fn new(state: &State, to: Unit) -> Option<Self> {
        let curves = (0..state.document().curves.len()).filter_map(|index| state.curve(index));
        let [low, high] = Point::bounds(curves.flat_map(|curve| curve.bounds()))?;
        Some(Self {
            to,
            conversion: Conversion::new(state.document(), to)?,
            size: high - low,
        })
    }

    pub fn unit(&self) -> Unit {
        self.to
    }

    /// Shows the question, and does what the user chooses.
    pub fn show(&self, context: &Context, state: &mut State) -> Option<Choice> {
        let modal = Modal::new(Id::unique("unit"))
            .frame(theme::dialog(context))
            .show(context, |ui| self.body(ui, state.unit()));
        let cancelled = modal.should_close().then_some(Choice::Cancel);
        let choice = modal.inner.or(cancelled)?;
        match choice {
            Choice::Convert => state.edit(CONVERT, |all| self.conversion.apply(all)),
            Choice::Relabel => relabel(state, Some(self.to)),
            Choice::Cancel => {}
        }
        Some(choice)
    }

    fn body(&self, ui: &mut Ui, from: &str) -> Option<Choice> {
        let (to, size) = (self.to.symbol(), vec2(BUTTON_WIDTH, theme::ROW_HEIGHT));
        let sides = if self.size[2] > 0.0 { 3 } else { 2 };
        let written = |size: Point<3>, unit: &str| {
            let side = |side: &f64| number::short(number::without_noise(*side, size.magnitude()));
            let sides: Vec<_> = size.0[..sides].iter().map(side).collect();
            format!("{} {unit}", sides.join(" × "))
        };
        ui.set_width(theme::DIALOG_WIDTH);
        ui.heading(format!("Change the unit from {from} to {to}"));
        ui.label(format!(
            "The drawing measures {}.",
            written(self.size, from)
        ));
        let converted = Point(self.size.0.map(|side| self.conversion.length(side)));
        let is_free = ui.memory(|memory| memory.focused().is_none());
        let mut chosen =
            (is_free && ui.input(|input| input.key_pressed(Key::Enter))).then_some(Choice::Convert);
        for (choice, verb, result, meaning) in [
            (
                Choice::Convert,
                "Convert",
                converted,
                "The real size stays, and the numbers change.",
            ),
            (
                Choice::Relabel,
                "Relabel",
                self.size,
                "The numbers stay, and the real size changes.",
            ),
        ] {
            ui.add_space(theme::WIDE_GAP);
            ui.horizontal_top(|ui| {
                if ui.add_sized(size, Button::new(verb)).clicked() {
                    chosen = Some(choice);
                }
                ui.add_space(theme::GAP);
                ui.vertical(|ui| {
                    ui.strong(written(result, to));
                    ui.weak(meaning);
                });
            });
        }
        ui.add_space(theme::WIDE_GAP);
        if ui
            .add_sized(size, Button::new("Cancel"))
            .on_hover_text("Esc")
            .clicked()
        {
            chosen = Some(Choice::Cancel);
        }
        chosen
    }
}
