//! The knots of a NURBS, as a text that is checked while it is typed.

use eframe::egui::{CollapsingHeader, Id, ScrollArea, TextEdit, Ui};

use super::error_label;
use crate::document::Definition;
use crate::editor::model::edit;
use crate::editor::model::state::State;
use crate::editor::widgets::number;
use crate::editor::widgets::theme::ROW_HEIGHT;

pub(super) fn show(ui: &mut Ui, state: &mut State, curve: usize) {
    let Definition::Nurbs { knots, .. } = &state.document().curves[curve].definition else {
        return;
    };
    let fold = CollapsingHeader::new(format!("Knots ({})", knots.len())).id_salt("knots");
    let fold = fold.show(ui, |ui| field(ui, state, curve));
    fold.header_response
        .on_hover_text("The values of the parameter at which the spline's pieces meet");
}

fn field(ui: &mut Ui, state: &mut State, curve: usize) {
    let entry = &state.document().curves[curve];
    let Definition::Nurbs { knots, .. } = &entry.definition else {
        return;
    };
    let id = Id::unique(("knots", curve));
    let draft = ui.data_mut(|data| data.remove_temp::<(String, Option<String>)>(id));
    let (mut text, mut fault) = draft
        .filter(|_| ui.memory(|memory| memory.has_focus(id)))
        .unwrap_or_else(|| {
            (
                knots
                    .iter()
                    .map(|knot| number::exact(*knot))
                    .collect::<Vec<_>>()
                    .join("  "),
                None,
            )
        });
    let area = ScrollArea::vertical()
        .id_salt("knots")
        .max_height(3.0 * ROW_HEIGHT)
        .min_scrolled_height(ROW_HEIGHT);
    let field = TextEdit::multiline(&mut text)
        .id(id)
        .desired_rows(1)
        .desired_width(f32::INFINITY)
        .return_key(None);
    let response = area
        .show(ui, |ui| ui.add(field))
        .inner
        .accessible_name("Knot values");
    let response = response
        .on_hover_text("Numbers with spaces between them. None may be less than the one before.");
    if response.changed() {
        let changed = edit::with_knots(entry, &text);
        fault = changed
            .map(|new| {
                state.edit_merged(id, "Change knots", |document| document.curves[curve] = new)
            })
            .err();
    }
    if let Some(fault) = &fault {
        error_label(ui, &format!("Not applied: {fault}"));
    }
    if response.has_focus() {
        if fault.is_none() && ui.input(|input| input.key_pressed(eframe::egui::Key::Enter)) {
            response.surrender_focus();
        }
        ui.data_mut(|data| data.insert_temp(id, (text, fault)));
    }
}
