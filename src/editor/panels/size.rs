//! The selection's position, size and length, each of which can be typed, and the document's unit.

use eframe::egui::accesskit::Role;
use eframe::egui::{
    Align, ComboBox, Context, Id, Label, Layout, Rect, RichText, Sense, Stroke, StrokeKind, Ui,
    Vec2, WidgetInfo, vec2,
};

use super::unit::{self, Choice, Question};
use super::{title_row, within_width};
use crate::Point;
use crate::editor::background::gauge::{Gauge, RESIZE};
use crate::editor::model::convert::Conversion;
use crate::editor::model::resize::{Anchor, Dimension, Measure, Resize, ResizeError};
use crate::editor::model::state::State;
use crate::editor::widgets::arithmetic::Kind;
use crate::editor::widgets::field::Field;
use crate::editor::widgets::icons::chevron;
use crate::editor::widgets::refusal;
use crate::editor::widgets::theme::{self, Palette, ROW_HEIGHT};
use crate::formats::Unit;

const CELL_GAP: f32 = 3.0;
const LETTER_WIDTH: f32 = 15.0;
/// The picker stands beside two rows.
const PICKER: f32 = 2.0 * ROW_HEIGHT + CELL_GAP;
/// The view is fitted anew when the selection grows or shrinks by more than this factor.
const REFIT: f64 = 1.5;

/// For each axis, the letter and the name of the position and of the size.
const ROWS: [[[&str; 2]; 2]; 3] = [
    [["x", "Position x"], ["W", "Selection width"]],
    [["y", "Position y"], ["H", "Selection height"]],
    [["z", "Position z"], ["D", "Selection depth"]],
];
const PLACES: [[&str; 3]; 3] = [
    ["top left", "top", "top right"],
    ["left", "centre", "right"],
    ["bottom left", "bottom", "bottom right"],
];

/// What the anchor is taken from.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Box,
    Start,
    Point,
}

const SOURCES: [(Source, &str, &str); 3] = [
    (
        Source::Box,
        "Box",
        "The chosen place on the box round the selection",
    ),
    (Source::Start, "Start", "Where the current curve begins"),
    (
        Source::Point,
        "Point",
        "The one selected point, such as an airfoil's nose",
    ),
];

pub struct SizePanel {
    pub gauge: Gauge,
    source: Source,
    /// The row and the column in the picker.
    cell: [usize; 2],
    in_proportion: bool,
    /// The selected point, with the revision of its entry and its index.
    point: Option<((u64, usize), Point<3>)>,
    question: Option<Question>,
    /// A unit that the user has chosen, until it is noted for new documents.
    chosen: Option<Unit>,
}

impl SizePanel {
    pub fn new(context: &Context) -> Self {
        Self {
            gauge: Gauge::new(context),
            source: Source::Box,
            cell: [2, 0],
            in_proportion: true,
            point: None,
            question: None,
            chosen: None,
        }
    }

    /// Whether the step of the history with this label may leave the drawing at quite another size.
    pub fn changes_scale(label: Option<&str>) -> bool {
        matches!(label, Some(RESIZE | unit::CONVERT))
    }

    pub fn is_asking(&self) -> bool {
        self.question.is_some()
    }

    /// Gives the document another unit. If its numbers could be converted, the user is asked first.
    pub fn change_unit(&mut self, state: &mut State, to: Option<Unit>) {
        if to.is_some() && to == Unit::named(state.unit()) {
            return;
        }
        self.question = to.and_then(|to| Question::new(state, to));
        if self.question.is_none() {
            unit::relabel(state, to);
            self.chosen = to;
        }
    }

    /// Asks any question, takes in the worker's answers, and notes a chosen unit in `last_unit`.
    /// Returns whether the drawing has changed so much that the view should be fitted to it.
    pub fn update(&mut self, context: &Context, state: &mut State, last_unit: &mut String) -> bool {
        let mut refit = false;
        if let Some(question) = &self.question
            && let Some(choice) = question.show(context, state)
        {
            refit = choice == Choice::Convert;
            self.chosen = (choice != Choice::Cancel).then_some(question.unit());
            self.question = None;
            context.request_repaint();
        }
        if let Some(unit) = self.chosen.take() {
            unit.symbol().clone_into(last_unit);
        }
        let unit = state.unit().to_owned();
        if let Some(stretch) = self.gauge.collect(state) {
            let is_great = |factor: &f64| factor.max(1.0 / factor) > REFIT;
            refit |= stretch.factors.iter().any(is_great)
                || state.unit() != unit
                || stretch.shift.length() > state.curve_size() / 2.0;
        }
        refit
    }

    pub fn show(&mut self, ui: &mut Ui, state: &mut State) {
        let curves = state.selected_curves();
        let measure = self.gauge.measure(state, &curves);
        within_width(ui, |ui| {
            title_row(ui, "Size", |ui| {
                ui.checkbox(&mut self.in_proportion, "Keep proportions")
                    .on_hover_text("When a width or a height is typed, the other sizes follow");
            });
            if curves.is_empty() {
                ui.weak("Select a curve to see its size.");
            } else {
                ui.spacing_mut().item_spacing = Vec2::splat(CELL_GAP);
                self.figures(ui, state, &curves, measure);
            }
        });
    }

    /// The anchor, unless it is to be a point and there is none.
    fn anchor(&mut self, state: &State) -> Option<Anchor> {
        let [row, column] = self.cell;
        match self.source {
            Source::Box => Some(Anchor::Box([column as f64 / 2.0, 1.0 - row as f64 / 2.0])),
            Source::Start => {
                let (index, curve) = state.current.and_then(|at| Some((at, state.curve(at)?)))?;
                let start = state.document().curves[index]
                    .start
                    .filter(|_| curve.is_closed());
                Some(Anchor::At(curve.point(start.unwrap_or(curve.domain()[0]))))
            }
            Source::Point => {
                let index = *state
                    .selected
                    .first()
                    .filter(|_| state.selected.len() == 1)?;
                // Fairing takes the curve off its points, whose indices are its parameter.
                if state.document().curves[state.current?].fairing() > 0.0 {
                    return Some(Anchor::At(state.curve(state.current?)?.point(index as f64)));
                }
                let key = (state.entry_revision(state.current?), index);
                if self.point.is_none_or(|(known, _)| known != key) {
                    let points = state.document().curves[state.current?].points();
                    self.point = Some((key, *points.get(index)?));
                }
                self.point.map(|(_, point)| Anchor::At(point))
            }
        }
    }

    fn figures(&mut self, ui: &mut Ui, state: &State, curves: &[usize], measure: Option<Measure>) {
        let in_space = |&index: &usize| state.curve(index).is_some_and(|it| it.dimension() == 3);
        let axes = if curves.iter().all(in_space) { 3 } else { 2 };
        let anchor = self.anchor(state);
        let width = (ui.available_width() - PICKER) / 2.0 - LETTER_WIDTH - 2.0 * CELL_GAP;
        let field = Field {
            kind: Kind::Length(state.unit()),
            scale: measure.map_or(0.0, |measure| measure.magnitude()),
            width: width.floor(),
        };
        // What is being typed is dropped if the selection changes, as it was meant for other curves.
        let id = Id::unique(("size", curves.len(), state.current));
        let mut typed = None;
        let mut cell = |ui: &mut Ui, dimension: Dimension, name: &str| {
            let value = measure.and_then(|measure| match dimension {
                Dimension::Position(axis) => Some(anchor?.place(&measure)[axis]),
                Dimension::Size(axis) => Some(measure.size()[axis]),
                Dimension::Length => Some(measure.length),
            });
            let Some(value) = value else {
                return caption(ui, "–", field.width, "There is nothing to measure yet");
            };
            let kind = match dimension {
                Dimension::Position(_) => field.kind,
                _ => Kind::Size(state.unit()),
            };
            let answer = Field { kind, ..field }.show(ui, id.with(name), name, value);
            match answer.finished {
                Some(_) if anchor.is_none() => refusal::refuse("Select one point as the anchor."),
                Some(value) if value <= 0.0 && !matches!(dimension, Dimension::Position(_)) => {
                    refusal::refuse(ResizeError::NotPositive)
                }
                Some(value) => typed = Some((dimension, value, answer.unit)),
                None => {}
            }
        };
        ui.horizontal_top(|ui| {
            self.picker(ui);
            ui.vertical(|ui| {
                for (axis, [position, size]) in ROWS.into_iter().enumerate().take(axes) {
                    ui.horizontal(|ui| {
                        caption(ui, position[0], LETTER_WIDTH, "Where the anchor is");
                        cell(ui, Dimension::Position(axis), position[1]);
                        caption(ui, size[0], LETTER_WIDTH, size[1]);
                        cell(ui, Dimension::Size(axis), size[1]);
                    });
                }
            });
        });
        ui.horizontal(|ui| {
            let before_field = PICKER + 2.0 * LETTER_WIDTH + field.width + 3.0 * CELL_GAP;
            let taken = self.source_list(ui) + CELL_GAP;
            let tip = "The length along the selected curves. Typing one scales them evenly.";
            let label = vec2((before_field - taken).max(0.0), ROW_HEIGHT);
            ui.allocate_ui_with_layout(label, Layout::right_to_left(Align::Center), |ui| {
                ui.set_min_size(label);
                ui.add(Label::new(RichText::new("Length").weak()).truncate())
                    .accessible_name("Length along the curves")
                    .on_hover_text(tip);
            });
            cell(ui, Dimension::Length, "Selection length");
        });
        if let Some(((dimension, value, unit), anchor)) = typed.zip(anchor) {
            // The curves are resized in the unit that they have, and converted afterwards.
            let conversion = unit.and_then(|unit| Conversion::new(state.document(), unit));
            let resize = Resize {
                dimension,
                value: conversion.map_or(value, |conversion| value / conversion.length(1.0)),
                unit,
                anchor,
                in_proportion: self.in_proportion,
            };
            self.gauge.resize(state, curves, resize);
            ui.ctx().request_repaint();
        }
    }

    /// Returns its width.
    fn source_list(&mut self, ui: &mut Ui) -> f32 {
        let list = ComboBox::from_id_salt("anchor")
            .icon(chevron)
            .selected_text(SOURCES[self.source as usize].1)
            .width(0.0)
            .show_ui(ui, |ui| {
                for (source, name, tip) in SOURCES {
                    ui.selectable_value(&mut self.source, source, name)
                        .on_hover_text(tip);
                }
            });
        let list = list.response.accessible_name("Anchor").on_hover_text(
            "The anchor: the place that x and y are of, which stays still as the size changes",
        );
        list.rect.width()
    }

    /// Nine places on a box.
    fn picker(&mut self, ui: &mut Ui) {
        let (_, whole) = ui.allocate_space(Vec2::splat(PICKER));
        let (palette, step) = (Palette::of(ui.visuals()), PICKER / 3.0);
        let weak = ui.visuals().weak_text_color();
        let outline = Stroke::new(theme::THIN_LINE, weak.gamma_multiply(0.4));
        ui.painter()
            .rect_stroke(whole.shrink(step / 2.0), 0, outline, StrokeKind::Middle);
        for [row, column] in (0..9).map(|index| [index / 3, index % 3]) {
            let corner = whole.min + vec2(column as f32, row as f32) * step;
            let rect = Rect::from_min_size(corner, Vec2::splat(step));
            let name = format!("Anchor at the {}", PLACES[row][column]);
            let response = ui.interact(rect, ui.scope_id().with(&name), Sense::click());
            if response.clicked() {
                (self.source, self.cell) = (Source::Box, [row, column]);
            }
            let is_on = self.source == Source::Box && self.cell == [row, column];
            response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, is_on, &name));
            let radius = if is_on || response.hovered() {
                4.5
            } else {
                2.5
            };
            let colour = if is_on { palette.accent } else { weak };
            ui.painter().circle_filled(rect.center(), radius, colour);
            response.on_hover_text(name);
        }
    }
}

fn caption(ui: &mut Ui, text: &str, width: f32, tip: &str) {
    ui.add_sized(
        vec2(width, ROW_HEIGHT),
        Label::new(RichText::new(text).weak()),
    )
    .on_hover_text(tip);
}
