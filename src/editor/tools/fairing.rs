//! The current series' fairing. It changes the curve itself, so every tab shows it.

use eframe::egui::{Checkbox, Id, Ui};

use crate::document::Definition;
use crate::editor::model::edit;
use crate::editor::model::state::State;
use crate::editor::widgets::form::length_field;
use crate::editor::widgets::number;

/// Fairing starts at this share of the curve's size, which is about the rounding of four digits.
const FIRST_SHARE: f64 = 1e-4;
const TIP: &str = "Let each point of this series move by up to this much, to remove the wiggles that are only noise. \
    Every tab and every export uses the faired curve.";

/// A row with the switch and the distance, if the current curve is a series.
pub fn show(ui: &mut Ui, state: &mut State) {
    let Some((index, entry)) = edit::current(state) else {
        return;
    };
    let Definition::Series { marks, .. } = &entry.definition else {
        return;
    };
    let (mut fair, mut on) = (marks.fair, marks.fair != 0.0);
    let possible = on || !entry.is_series_in_space();
    ui.horizontal(|ui| {
        let switch = ui.add_enabled(possible, Checkbox::new(&mut on, "Fair this series"));
        if switch
            .on_hover_text(TIP)
            .on_disabled_hover_text("Only a series in the plane can be faired")
            .changed()
        {
            fair = if on {
                number::round_step(FIRST_SHARE * state.curve_size())
            } else {
                0.0
            };
        }
        let field = ui.add_enabled(on, length_field(&mut fair, state.unit()));
        field
            .accessible_name("Farthest move allowed")
            .on_hover_text(TIP);
    });
    if fair != marks.fair {
        state.edit_merged(Id::unique("fairing"), "Change fairing", |document| {
            if let Definition::Series { marks, .. } = &mut document.curves[index].definition {
                marks.fair = fair;
            }
        });
    }
}
