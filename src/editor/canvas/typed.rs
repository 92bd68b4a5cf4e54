//! Transforms by typed values.

use eframe::egui::{Button, Context, Grid, Id, Key, Modal, TextEdit, Ui};

use super::{AXES, Canvas};
use crate::Point;
use crate::document::Entry;
use crate::editor::model::edit::{self, AffineMap, FARTHEST, TransformSource};
use crate::editor::model::state::State;
use crate::editor::panels::select_all;
use crate::editor::widgets::number;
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
    texts: Vec<String>,
    is_new: bool,
}

impl Form {
    pub(super) fn new(kind: Kind) -> Self {
        let texts: &[&str] = match kind {
            Kind::Move => &["0", "0"],
            Kind::Rotate => &["90"],
            Kind::Scale => &["100", "100"],
        };
        Self {
            kind,
            texts: texts.iter().map(|text| (*text).to_owned()).collect(),
            is_new: true,
        }
    }

    fn verb(&self) -> &'static str {
        match self.kind {
            Kind::Move => "Move",
            Kind::Rotate => "Rotate",
            Kind::Scale => "Scale",
        }
    }

    fn values(&self) -> Result<[f64; 2], String> {
        let mut values = [0.0; 2];
        for (value, text) in values.iter_mut().zip(&self.texts) {
            *value = number::parse(text).ok_or_else(|| format!("\"{text}\" is not a number."))?;
            if self.kind == Kind::Scale && *value == 0.0 {
                return Err("A scale of 0 % would leave no shape.".into());
            }
        }
        Ok(values)
    }

    fn fields(&mut self, ui: &mut Ui, axes: [usize; 2], unit: &str) {
        let in_step = self.kind == Kind::Scale && self.texts[0] == self.texts[1];
        for (row, axis) in axes.into_iter().enumerate().take(self.texts.len()) {
            let (name, unit, tip) = match self.kind {
                Kind::Move => (
                    format!("Along {}", AXES[axis]),
                    unit,
                    "How far to move along this axis",
                ),
                Kind::Rotate => (
                    "Angle".into(),
                    "°",
                    "Anticlockwise, about the middle of the selection",
                ),
                Kind::Scale => (
                    ["Width", "Height"][row].into(),
                    "%",
                    "The height follows the width until you change it",
                ),
            };
            let id = Id::unique("transform value").with(row);
            // A grid is first laid out unseen, when its fields cannot take the focus.
            if !ui.is_sizing_pass() && std::mem::take(&mut self.is_new) {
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
                self.texts[1] = self.texts[0].clone();
            }
            ui.label(unit);
            ui.end_row();
        }
    }
}

impl Canvas {
    /// Maps the selected points, or the whole curve, as one step. `map` gets the plane's axes and their middle.
    pub(super) fn transform(
        &self,
        state: &mut State,
        label: &str,
        map: impl FnOnce([usize; 2], Point<3>) -> AffineMap,
    ) {
        let (Some((index, entry)), Some([low, high])) = (edit::current(state), self.extent(state))
        else {
            return;
        };
        let Some(definition) = TransformSource::new(entry, &state.selected)
            .mapped(&map(self.plane(), low.lerp(high, 0.5)))
        else {
            return state.complain(format!(
                "That would take the curve past the limit of {FARTHEST:e} for a coordinate."
            ));
        };
        let entry = Entry {
            definition,
            ..entry.clone()
        };
        match edit::check_points(&entry) {
            Ok(()) => state.edit(label, |document| document.curves[index] = entry),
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
        let entered =
            context.text_edit_focused() && context.input(|input| input.key_pressed(Key::Enter));
        let modal = Modal::new(Id::unique("transform"))
            .frame(theme::dialog(context))
            .show(context, |ui| {
                ui.set_width(WIDTH);
                let what = if state.selected.is_empty() {
                    "the curve"
                } else {
                    "the selected points"
                };
                ui.heading(format!("{} {what}", form.verb()));
                ui.add_space(theme::GAP);
                Grid::new("values")
                    .num_columns(3)
                    .show(ui, |ui| form.fields(ui, self.plane(), state.unit()));
                ui.colored_label(
                    ui.visuals().error_fg_color,
                    form.values().err().unwrap_or_default(),
                );
                let buttons = ui.horizontal(|ui| {
                    [
                        ui.add_enabled(form.values().is_ok(), Button::new(form.verb()))
                            .clicked(),
                        ui.button("Cancel").clicked(),
                    ]
                });
                buttons.inner
            });
        let [accepted, cancelled] = modal.inner;
        match form.values() {
            Ok(values) if accepted || entered => {
                self.transform(state, form.verb(), |axes, pivot| match form.kind {
                    Kind::Move => AffineMap::shift(
                        super::view::unit(axes[0]) * values[0]
                            + super::view::unit(axes[1]) * values[1],
                    ),
                    Kind::Rotate => AffineMap::turn(axes, pivot, values[0]),
                    Kind::Scale => {
                        AffineMap::scale(axes, pivot, values.map(|percent| percent / 100.0))
                    }
                })
            }
            _ if cancelled || modal.should_close() => {}
            _ => return self.form = Some(form),
        }
        context.request_repaint();
    }
}
