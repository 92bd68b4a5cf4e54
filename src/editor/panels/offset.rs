//! What defines an offset: its source, its distance and its side. It stands in place of the table of points.

use eframe::egui::{Context, Id, Ui};

use super::{error_label, title_row, within_width};
use crate::curve::AnyCurve;
use crate::document::excerpt;
use crate::editor::background::follower::Follower;
use crate::editor::model::state::State;
use crate::editor::model::{edit, offsets};
use crate::editor::widgets::arithmetic::Kind;
use crate::editor::widgets::field::Field;
use crate::editor::widgets::form::sentence;

const FIELD_WIDTH: f32 = 90.0;

fn field_id() -> Id {
    Id::unique("offset distance field")
}

/// Gives the distance the keyboard when it is next on view.
pub(crate) fn focus_distance(context: &Context) {
    context.data_mut(|data| data.insert_temp(field_id().with("wanted"), true));
}

/// The click on a menu takes the focus away again, so the field asks until it has kept it from one frame to the next.
fn take_focus(ui: &Ui) {
    let (id, flag) = (field_id(), field_id().with("wanted"));
    if ui.data_mut(|data| data.remove_temp(flag)) == Some(true)
        && !ui.memory(|memory| memory.has_focus(id))
    {
        ui.memory_mut(|memory| memory.request_focus(id));
        focus_distance(ui.ctx());
        ui.ctx().request_repaint();
    }
}

/// Returns whether the current curve is an offset. If it is not, nothing is shown.
pub(crate) fn show(ui: &mut Ui, state: &mut State, follower: &Follower) -> bool {
    let link = edit::current(state).and_then(|(_, entry)| entry.offset);
    let Some(link) = link.filter(|_| !state.has_several_selected()) else {
        return false;
    };
    let source = offsets::source_of(state.document(), &link);
    let (mut distance, mut detach, mut select) = (link.distance, false, None);
    within_width(ui, |ui| {
        title_row(ui, "Offset", |ui| {
            let tip = "Make it an ordinary path, whose points can be edited and which stays when its source changes";
            detach = ui.button("Detach").on_hover_text(tip).clicked();
        });
        let Some(source) = source else {
            return error_label(ui, "Its source is not in this document.");
        };
        ui.horizontal(|ui| {
            ui.label("Distance");
            take_focus(ui);
            let field = Field {
                kind: Kind::Length(state.unit()),
                scale: 0.0,
                width: FIELD_WIDTH,
            };
            let typed = field.show(ui, field_id(), "Offset distance", distance.abs());
            // A minus sign asks for the side that it means on the command line.
            distance = match typed.value {
                Some(value) if value < 0.0 => value,
                Some(value) => value.copysign(distance),
                None => distance,
            };
            ui.label(state.unit());
        });
        let sides = match state.curve(source).is_some_and(AnyCurve::is_closed) {
            true => [
                ("Inside", -1.0, "Within the source"),
                ("Outside", 1.0, "Round the source"),
            ],
            false => [
                (
                    "Left",
                    1.0,
                    "To the left, looking along the source from its start",
                ),
                (
                    "Right",
                    -1.0,
                    "To the right, looking along the source from its start",
                ),
            ],
        };
        ui.horizontal(|ui| {
            for (name, sign, tip) in sides {
                if ui
                    .radio(distance.signum() == sign, name)
                    .on_hover_text(tip)
                    .clicked()
                {
                    distance = distance.copysign(sign);
                }
            }
        });
        let name = excerpt(&state.document().name_of(source), 22);
        let button = ui.button(format!("Follows {name}"));
        if button
            .on_hover_text("Select the source, to change its shape or size")
            .clicked()
        {
            select = Some(source);
        }
        if let Some(error) = follower.error(&link) {
            error_label(ui, &format!("{}.", sentence(error)));
        }
    });
    if detach {
        offsets::detach(state, &link);
    } else if distance.to_bits() != link.distance.to_bits() {
        offsets::set_distance(state, &link, distance);
    } else if let Some(source) = select {
        state.select_curves([source]);
    }
    true
}
