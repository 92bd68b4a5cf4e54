//! Transforms by typed values.

use std::collections::BTreeSet;

use eframe::egui::{Button, Context, Grid, Id, Key, Modal, TextEdit, Ui};

use super::{AXES, Canvas};
use crate::Point;
use crate::editor::model::edit::{self, AffineMap, FARTHEST, SelectionSource};
use crate::editor::model::state::State;
use crate::editor::panels::select_all;
use crate::editor::widgets::arithmetic;
use crate::editor::widgets::theme;

const WIDTH: f32 = 260.0;
const FIELD_WIDTH: f32 = 110.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Move,
    Rotate,
    Scale,
}

/// An open question for a transform's values.
pub(super) struct Form {
    kind: Kind,
    /// One for each of x, y and z that the form asks about, or just an angle.
    texts: Vec<String>,
    /// The axis of a rotation, if the selection is in space and so has a choice of them.
    axis: Option<usize>,
    /// Whether the first field has still to get the keyboard.
    wants_focus: bool,
}

impl Form {
    /// A rotation starts out in `plane`, the one that is being looked at.
    pub(super) fn new(kind: Kind, state: &State, plane: [usize; 2]) -> Self {
        let spatial =
            (state.selected_curves().iter()).any(|&index| state.document().curves[index].spatial);
        let (text, count) = match kind {
            Kind::Move => ("0", 2 + usize::from(spatial)),
            Kind::Rotate => ("90", 1),
            Kind::Scale => ("100", 2 + usize::from(spatial)),
        };
        Self {
            kind,
            texts: vec![text.to_owned(); count],
            axis: (spatial && kind == Kind::Rotate).then_some(3 - plane[0] - plane[1]),
            wants_focus: true,
        }
    }

    fn heading(&self, state: &State) -> String {
        let what = match (
            Vec::from_iter(state.selected.iter().take(2)).as_slice(),
            self.kind,
        ) {
            ([], _) if state.has_several_selected() => {
                format!("{} curves", state.whole_curves().len())
            }
            ([], _) => "the curve".into(),
            ([point], Kind::Move) => format!("point {}", *point + 1),
            ([point], _) => format!("the curve about point {}", *point + 1),
            _ => "the selected points".into(),
        };
        format!("{} {what}", self.verb())
    }

    fn map(&self, values: [f64; 3], pivot: Point<3>) -> AffineMap {
        let axis = self.axis.unwrap_or(2);
        match self.kind {
            Kind::Move => AffineMap::shift(Point(values)),
            Kind::Rotate => AffineMap::turn([(axis + 1) % 3, (axis + 2) % 3], pivot, values[0]),
            Kind::Scale => AffineMap::scale_in_space(pivot, values.map(|percent| percent / 100.0)),
        }
    }

    fn verb(&self) -> &'static str {
        match self.kind {
            Kind::Move => "Move",
            Kind::Rotate => "Rotate",
            Kind::Scale => "Scale",
        }
    }

    fn values(&self, unit: &str) -> Result<[f64; 3], String> {
        let mut values = [if self.kind == Kind::Scale { 100.0 } else { 0.0 }; 3];
        for (value, text) in values.iter_mut().zip(&self.texts) {
            let kind = match self.kind {
                Kind::Move => arithmetic::Kind::Length(unit),
                Kind::Rotate | Kind::Scale => arithmetic::Kind::Number,
            };
            *value = arithmetic::evaluate(text, kind).map_err(|error| error.to_string())?;
            if self.kind == Kind::Scale && *value == 0.0 {
                return Err("A scale of 0 % would leave no shape.".into());
            }
        }
        Ok(values)
    }

    fn fields(&mut self, ui: &mut Ui, unit: &str) {
        let in_step =
            self.kind == Kind::Scale && self.texts.iter().all(|text| *text == self.texts[0]);
        let count = self.texts.len();
        for (row, axis) in AXES.iter().enumerate().take(count) {
            let (name, unit, tip) = match self.kind {
                Kind::Move => (
                    format!("Along {axis}"),
                    unit,
                    "How far to move along this axis",
                ),
                Kind::Rotate => (
                    "Angle".into(),
                    "°",
                    "Anticlockwise, about the middle of the selection",
                ),
                Kind::Scale if count == 3 => (
                    format!("Along {axis}"),
                    "%",
                    "The others follow the first until you change them",
                ),
                Kind::Scale => (
                    ["Width", "Height"][row].into(),
                    "%",
                    "The height follows the width until you change it",
                ),
            };
            let id = Id::unique("transform value").with(row);
            // The click that opens the form takes the focus away again, and a grid is first laid out unseen. So the
            // field asks until it has kept the focus from one frame to the next.
            self.wants_focus &= !ui.memory(|memory| memory.has_focus(id));
            if self.wants_focus && row == 0 && !ui.is_sizing_pass() {
                ui.ctx().request_repaint();
                select_all(ui, id, &self.texts[row]);
                ui.memory_mut(|memory| memory.request_focus(id));
            }
            ui.label(&name);
            let field = ui.add_sized(
                [FIELD_WIDTH, theme::ROW_HEIGHT],
                TextEdit::singleline(&mut self.texts[row]).id(id),
            );
            if field
                .accessible_name(format!("{name} value"))
                .on_hover_text(tip)
                .changed()
                && in_step
                && row == 0
            {
                self.texts = vec![self.texts[0].clone(); count];
            }
            ui.label(unit);
            ui.end_row();
        }
        if let Some(chosen) = &mut self.axis {
            ui.label("About");
            ui.horizontal(|ui| {
                for (axis, name) in AXES.iter().enumerate() {
                    ui.selectable_value(chosen, axis, *name)
                        .accessible_name(format!("About {name}"))
                        .on_hover_text("Anticlockwise when this axis points at you");
                }
            });
            ui.end_row();
        }
    }
}

impl Canvas {
    /// Maps the selected points or curves as one step. `map` gets the plane's axes and the selection's middle.
    ///
    /// A lone point has no shape to turn or scale, so if `map` leaves it in place, its curve is mapped about it.
    pub(super) fn transform(
        &self,
        state: &mut State,
        label: &str,
        map: impl FnOnce([usize; 2], Point<3>) -> AffineMap,
    ) {
        let Some([low, high]) = self.extent(state) else {
            return;
        };
        let pivot = low.lerp(high, 0.5);
        let map = map(self.plane(), pivot);
        let source = if state.selected.len() == 1 && map.point(pivot) == pivot {
            SelectionSource::with(state, &BTreeSet::new())
        } else {
            SelectionSource::of(state)
        };
        let Some(moved) = source.mapped(state, &map) else {
            return state.complain(format!(
                "That would take the curve past the limit of {FARTHEST:e} for a coordinate."
            ));
        };
        let mut sound = moved
            .iter()
            .filter(|(index, _)| state.curve_error(*index).is_none());
        match sound.try_for_each(|(_, entry)| edit::check_points(entry)) {
            Ok(()) => state.edit(label, |document| edit::put_back(document, moved)),
            Err(error) => state.complain(error.to_string()),
        }
    }

    /// Whether a transform's values are being asked for.
    pub(crate) fn is_asking(&self) -> bool {
        self.form.is_some()
    }

    pub(super) fn show_form(&mut self, context: &Context, state: &mut State) {
        let Some(mut form) = self.form.take() else {
            return;
        };
        let entered = (context.text_edit_focused()
            || context.memory(|memory| memory.focused().is_none()))
            && !form.wants_focus
            && context.input(|input| input.key_pressed(Key::Enter));
        let modal = Modal::new(Id::unique("transform"))
            .frame(theme::dialog(context))
            .show(context, |ui| {
                ui.set_width(WIDTH);
                ui.heading(form.heading(state));
                ui.add_space(theme::GAP);
                Grid::new("values")
                    .num_columns(3)
                    .show(ui, |ui| form.fields(ui, state.unit()));
                ui.colored_label(
                    ui.visuals().error_fg_color,
                    form.values(state.unit()).err().unwrap_or_default(),
                );
                let buttons = ui.horizontal(|ui| {
                    [
                        ui.add_enabled(form.values(state.unit()).is_ok(), Button::new(form.verb()))
                            .clicked(),
                        ui.button("Cancel").clicked(),
                    ]
                });
                buttons.inner
            });
        let [accepted, cancelled] = modal.inner;
        match form.values(state.unit()) {
            Ok(values) if accepted || entered => {
                self.transform(state, form.verb(), |_, pivot| form.map(values, pivot))
            }
            _ if cancelled || modal.should_close() => {}
            _ => return self.form = Some(form),
        }
        context.request_repaint();
    }
}
