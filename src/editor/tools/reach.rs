//! Which curves the settings apply to, and whether those are exported as they are drawn.

use eframe::egui::{Checkbox, Label, RichText, Ui};

use crate::editor::model::settings::Reach;
use crate::editor::model::state::State;
use crate::editor::widgets::number::grouped;

const AS_IS_TIP: &str = "Write the curve itself into SVG, DXF and G-code, beside the results of the others. \
    CSV and JSON leave it out.";

/// The rows above a tool's settings. A lone curve needs none.
pub fn show(ui: &mut Ui, state: &mut State) {
    let curves = &state.document().curves;
    if curves.len() > 1 {
        whom(ui, state);
    } else if !curves.iter().any(|entry| entry.as_is) {
        return;
    }
    if state.tool().replaces_curves() {
        as_is(ui, state);
    }
}

fn whom(ui: &mut Ui, state: &mut State) {
    let (document, tool) = (state.document(), state.tool());
    let differ = (document.curves.iter()).any(|entry| entry.overrides.concerns(tool));
    let all = grouped(document.curves.len());
    let text = match state.reach() {
        Reach::Document if differ => "For curves with none of their own".to_owned(),
        Reach::All | Reach::Document => format!("For all {all} curves"),
        Reach::Selected(indices) => match indices[..] {
            [only] => format!("Only for “{}”", document.name_of(only)),
            _ => format!("For {} of {all} curves", grouped(indices.len())),
        },
    };
    ui.add(Label::new(RichText::new(text).weak()).truncate())
        .on_hover_text("Changing a setting changes it for the selected curves");
    // The button keeps its place, or a slider below would jump under the pointer at its first change.
    let button = ui.add_enabled_ui(differ, |ui| ui.button("Use these for all curves"));
    if (button.inner)
        .on_hover_text("Give every curve the settings of this tab, as they are shown")
        .on_disabled_hover_text("Every curve has these settings already")
        .clicked()
    {
        state.use_settings_for_all();
    }
}

fn as_is(ui: &mut Ui, state: &mut State) {
    let (selected, curves) = (state.selected_curves(), &state.document().curves);
    let count = selected.iter().filter(|&&at| curves[at].as_is).count();
    let mut on = count > 0 && count == selected.len();
    let mixed = count > 0 && !on;
    let switch = Checkbox::new(&mut on, "Keep as drawn").indeterminate(mixed);
    let switch = ui.add_enabled(!selected.is_empty(), switch);
    if switch.on_hover_text(AS_IS_TIP).changed() {
        state.edit("Keep as drawn", |document| {
            for index in selected {
                document.curves[index].as_is = on;
            }
        });
    }
}

/// Stands in for the result of a curve that is kept as drawn. Returns whether the current curve is one.
pub fn explain_as_is(ui: &mut Ui, state: &State) -> bool {
    let kept = (state.current).is_some_and(|index| state.document().keeps(index, state.tool()));
    if kept {
        ui.weak(
            "This curve is kept as drawn. An SVG, DXF or G-code export holds the curve itself.",
        );
    }
    kept
}
