//! The current curve's points, as a table of coordinates.

use std::collections::BTreeSet;
use std::sync::Arc;

use eframe::egui::{Button, Id, Label, RichText, ScrollArea, Ui, vec2};

use super::{error_label, formula, knots, reveal_row, title_row, within_width};
use crate::document::{Definition, Entry};
use crate::editor::canvas::{AXES, axis_title};
use crate::editor::model::edit::{self, Grip, Role, Skeleton};
use crate::editor::model::state::State;
use crate::editor::widgets::arithmetic::Kind;
use crate::editor::widgets::field::{Field, number_field};
use crate::editor::widgets::number::counted;
use crate::editor::widgets::theme::{GAP, ROW_HEIGHT};

const CELL_GAP: f32 = 3.0;

/// What the table remembers between frames.
#[derive(Clone, Default)]
struct Memory {
    skeleton: Arc<Skeleton>,
    /// Empty if the curve has no weights.
    weights: Arc<[Option<f64>]>,
    /// The greatest coordinate, by its size.
    scale: f64,
    revision: Option<u64>,
    /// The one point that was selected, so that the table can scroll to a new one.
    selected: Option<usize>,
}

/// The table's columns.
struct Columns {
    number_width: f32,
    width: f32,
    dimension: usize,
    weighted: bool,
    scale: f64,
}

pub(crate) fn show(ui: &mut Ui, state: &mut State) {
    within_width(ui, |ui| definition(ui, state));
}

fn definition(ui: &mut Ui, state: &mut State) {
    let Some((curve, entry)) = edit::current(state) else {
        return;
    };
    if matches!(entry.definition, Definition::Formula { .. }) {
        return formula::show(ui, state, curve);
    }
    let id = ui.make_persistent_id("point table");
    let mut memory: Memory = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_default();
    let revision = Some(state.curve_revision(curve));
    if memory.revision != revision {
        (memory.skeleton, memory.revision) = (Arc::new(Skeleton::of(entry)), revision);
        memory.weights = edit::weights(entry).into();
        let sizes = memory.skeleton.points.iter().map(|point| point.magnitude());
        memory.scale = sizes.fold(0.0, f64::max);
    }
    let count = memory.skeleton.points.len();
    let (summary, dimension) = (
        summary(entry, &memory.skeleton),
        if entry.spatial { 3 } else { 2 },
    );

    title_row(ui, "Points", |ui| buttons(ui, state));
    ui.add(Label::new(RichText::new(summary).weak()).truncate());
    if let Some(error) = state.curve_error(curve) {
        error_label(ui, &error.to_string());
    }
    knots::show(ui, state, curve);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(CELL_GAP, CELL_GAP);
        ui.spacing_mut().button_padding.x = GAP;
        let number_width = 24.0 + 8.0 * count.max(10).ilog10() as f32;
        let weighted = !memory.weights.is_empty();
        let cells = dimension + usize::from(weighted);
        // The rows share the width with the scroll bar.
        let room = ui.available_width() - ui.spacing().scroll.allocated_width();
        let width = ((room - number_width) / cells as f32 - CELL_GAP).floor();
        let columns = Columns {
            number_width,
            width,
            dimension,
            weighted,
            scale: memory.scale,
        };
        heads(ui, &columns, state.unit());
        let selected = state
            .selected
            .first()
            .copied()
            .filter(|_| state.selected.len() == 1);
        let reveal =
            selected.filter(|_| std::mem::replace(&mut memory.selected, selected) != selected);
        ScrollArea::vertical()
            .id_salt(("points", curve))
            .auto_shrink(false)
            .show_rows(ui, ROW_HEIGHT, count, |ui, rows| {
                if let Some(index) = reveal {
                    reveal_row(ui, rows.start, index);
                }
                for index in rows {
                    ui.horizontal(|ui| {
                        row(ui, state, &memory.skeleton, &columns, [curve, index]);
                        if let Some(Some(weight)) = memory.weights.get(index) {
                            weight_cell(ui, state, *weight, width, [curve, index]);
                        }
                    });
                }
            });
    });
    ui.data_mut(|data| data.insert_temp(id, memory));
}

fn summary(entry: &Entry, skeleton: &Skeleton) -> String {
    let count = skeleton.points.len();
    let closed = |closed: &bool| if *closed { ", closed" } else { "" };
    match &entry.definition {
        Definition::Bezier { .. } => format!("Bézier of degree {}", count.saturating_sub(1)),
        Definition::Nurbs { degree, .. } => format!("NURBS of degree {degree}, {count} points"),
        Definition::Path {
            segments,
            closed: flag,
            ..
        } => {
            let pieces = segments.len() + usize::from(*flag && skeleton.overlap == 0);
            format!("Path of {}{}", counted(pieces, "piece"), closed(flag))
        }
        Definition::Series { closed: flag, .. } => {
            format!("Series of {count} points{}", closed(flag))
        }
        Definition::Formula { .. } => String::new(),
    }
}

fn buttons(ui: &mut Ui, state: &mut State) {
    let remove = ui
        .add_enabled(!state.selected.is_empty(), Button::new("Remove"))
        .accessible_name("Remove points");
    if remove
        .on_hover_text("Remove the selected points (Delete)")
        .on_disabled_hover_text("Select a point first")
        .clicked()
    {
        edit::remove_selected(state);
    }
    let add = ui.button("Add").accessible_name("Add point");
    if add
        .on_hover_text(
            "Add a point after the selected one, or near the end. The shape stays as it is.",
        )
        .clicked()
    {
        edit::add_after_selected(state);
    }
}

fn heads(ui: &mut Ui, columns: &Columns, unit: &str) {
    ui.horizontal(|ui| {
        ui.add_space(columns.number_width + CELL_GAP);
        for axis in 0..columns.dimension {
            let head = Label::new(RichText::new(axis_title(axis, unit)).weak()).truncate();
            ui.add_sized(vec2(columns.width, ROW_HEIGHT), head);
        }
        if columns.weighted {
            ui.add_sized(
                vec2(columns.width, ROW_HEIGHT),
                Label::new(RichText::new("weight").weak()).truncate(),
            )
            .on_hover_text("A point with a greater weight pulls the curve closer");
        }
    });
}

fn row(
    ui: &mut Ui,
    state: &mut State,
    skeleton: &Skeleton,
    columns: &Columns,
    [curve, index]: [usize; 2],
) {
    let name = format!("Point {}", index + 1);
    let (text, meaning) = match (
        RichText::new((index + 1).to_string()),
        skeleton.roles[index],
    ) {
        (text, Role::Node) => (text, "A node"),
        (text, Role::Control) => (text.weak(), "A control point"),
        (text, Role::ArcMiddle) => (text.weak(), "The middle of an arc"),
    };
    let button = Button::selectable(state.selected.contains(&index), text);
    let response = ui
        .add_sized(vec2(columns.number_width, ROW_HEIGHT), button)
        .accessible_name(&name);
    if response
        .on_hover_text(format!(
            "{meaning}. Click to select it, Shift-click to select more."
        ))
        .clicked()
    {
        edit::select(state, index, ui.input(|input| input.modifiers.shift));
    }
    for (axis, axis_name) in AXES[..columns.dimension].iter().enumerate() {
        let id = Id::unique(("coordinate", curve, index, axis));
        let mut point = skeleton.points[index];
        let field = Field {
            kind: Kind::Length(state.unit()),
            scale: columns.scale,
            width: columns.width,
        };
        let typed = field.show(ui, id, &format!("{name} {axis_name}"), point[axis]);
        if typed.entered {
            edit::select(state, index, false);
        }
        if let Some(value) = typed.value
            && let Some(grip) = Grip::new(skeleton, index, &BTreeSet::new())
        {
            point[axis] = value;
            state.edit_merged(id, "Move point", |document| {
                grip.move_to(&mut document.curves[curve], point)
            });
        }
        if typed.left {
            state.finish_edit();
        }
    }
}

fn weight_cell(
    ui: &mut Ui,
    state: &mut State,
    weight: f64,
    width: f32,
    [curve, index]: [usize; 2],
) {
    let id = Id::unique(("weight", curve, index));
    let typed = number_field(
        ui,
        id,
        &format!("Point {} weight", index + 1),
        weight,
        width,
    );
    let mut fault = ui.data_mut(|data| data.remove_temp::<String>(id.with("fault")));
    if typed.entered {
        edit::select(state, index, false);
    }
    if let Some(value) = typed.value {
        let changed = edit::with_weight(&state.document().curves[curve], index, value);
        fault = changed
            .map(|new| state.edit_merged(id, "Change weight", |all| all.curves[curve] = new))
            .err();
    }
    match fault {
        Some(fault) if typed.response.has_focus() => {
            typed
                .response
                .show_tooltip_text(format!("Not applied: {fault}"));
            ui.data_mut(|data| data.insert_temp(id.with("fault"), fault));
        }
        Some(fault) => state.complain(format!("Not applied: {fault}")),
        None => {}
    }
    if typed.left {
        state.finish_edit();
    }
}
