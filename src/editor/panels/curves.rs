//! The list of the document's curves.

use eframe::egui::{
    Align2, Button, Context, CursorIcon, Id, Key, Modifiers, PointerButton, RichText, ScrollArea,
    Sense, Shape, Stroke, TextEdit, Ui, vec2,
};

use super::title_row;
use crate::document::{Definition, Entry};
use crate::editor::canvas::{self, Clicked};
use crate::editor::model::edit::{self, Starter};
use crate::editor::model::state::State;
use crate::editor::widgets::theme::{GAP, LINE, ROW_HEIGHT, THICK_LINE};

/// The share of the panel's height that the list may take from the points below it.
const MOST_HEIGHT: f32 = 0.3;
const ROW_GAP: f32 = 2.0;

/// What the list remembers between frames.
#[derive(Clone, Default)]
struct Memory {
    /// The curve that was current, so that the list can scroll to a new one.
    current: Option<usize>,
    renaming: Option<Renaming>,
    focus_name: bool,
    /// The row from which a click with Shift selects.
    anchor: Option<usize>,
    /// Whether the selected rows are being dragged to another place.
    dragging: bool,
}

#[derive(Clone)]
struct Renaming {
    index: usize,
    /// Of the entry, so that the name goes to no other curve that takes its place.
    revision: u64,
    text: String,
}

impl Memory {
    fn rename(&mut self, state: &State, index: usize) {
        let (revision, text) = (state.entry_revision(index), state.document().name_of(index));
        self.renaming = Some(Renaming {
            index,
            revision,
            text,
        });
        self.focus_name = true;
    }
}

fn rename_id() -> Id {
    Id::unique("rename the current curve")
}

/// Has the list ask for the current curve's name when it is next drawn.
pub(crate) fn rename_current(context: &Context) {
    context.data_mut(|data| data.insert_temp(rename_id(), true));
    context.request_repaint();
}

pub(crate) fn show(ui: &mut Ui, state: &mut State) {
    let id = ui.make_persistent_id("curve list");
    let mut memory: Memory = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_default();
    memory
        .renaming
        .take_if(|renaming| state.entry_revision(renaming.index) != renaming.revision);
    let count = state.document().curves.len();
    let asked = ui.data_mut(|data| data.remove_temp::<bool>(rename_id()));
    if let Some(index) = asked.and(state.current) {
        memory.rename(state, index);
    }
    let title = if state.has_several_selected() {
        format!("Curves ({} of {count})", state.whole_curves().len())
    } else if count > 1 {
        format!("Curves ({count})")
    } else {
        "Curves".to_owned()
    };
    title_row(ui, &title, |ui| add_menu(ui, state));
    if state.document().curves.is_empty() {
        ui.weak("No curves yet.");
    } else {
        ui.scope(|ui| list(ui, state, &mut memory, id));
        ui.horizontal(|ui| buttons(ui, state, &mut memory));
    }
    ui.data_mut(|data| data.insert_temp(id, memory));
}

fn add_menu(ui: &mut Ui, state: &mut State) {
    let menu = ui.menu_button("Add curve", |ui| {
        for starter in Starter::ALL {
            if ui
                .button(starter.label())
                .on_hover_text(starter.description())
                .clicked()
            {
                let (centre, reach) = canvas::room_in_view(ui.ctx());
                edit::add_curve(
                    state,
                    "Add curve",
                    starter.entry(state.document(), centre, reach),
                );
            }
        }
    });
    menu.response
        .on_hover_text("Put a new curve in the middle of the view");
}

fn list(ui: &mut Ui, state: &mut State, memory: &mut Memory, id: Id) {
    ui.spacing_mut().item_spacing.y = ROW_GAP;
    let area = ScrollArea::vertical()
        .id_salt("curves")
        .max_height(MOST_HEIGHT * ui.available_height());
    let count = state.document().curves.len();
    let reveal = state
        .current
        .filter(|_| memory.current != state.current || memory.focus_name);
    memory.current = state.current;
    area.auto_shrink([false, true])
        .min_scrolled_height(ROW_HEIGHT)
        .show_rows(ui, ROW_HEIGHT, count, |ui, rows| {
            if let Some(index) = reveal {
                super::reveal_row(ui, rows.start, index);
            }
            let top = ui.cursor().top() - rows.start as f32 * (ROW_HEIGHT + ROW_GAP);
            for index in rows {
                if memory
                    .renaming
                    .as_ref()
                    .is_some_and(|renaming| renaming.index == index)
                {
                    name_field(ui, state, memory, id.with("name"));
                } else {
                    ui.push_id(index, |ui| {
                        ui.horizontal(|ui| row(ui, state, memory, index))
                    });
                }
            }
            if memory.dragging {
                memory.dragging = drag_rows(ui, state, top);
            }
        });
}

/// Shows where the dragged rows would go in a list that starts at `top`, and puts them there when they are let go.
/// Returns whether the drag goes on.
fn drag_rows(ui: &Ui, state: &mut State, top: f32) -> bool {
    /// Past an end of the list, each frame scrolls by this share of the pointer's distance from it.
    const SCROLL: f32 = 0.2;
    let (pointer, held, cancelled) = ui.input(|input| {
        (
            input.pointer.interact_pos(),
            input.pointer.primary_down(),
            input.key_pressed(Key::Escape),
        )
    });
    let Some(pointer) = pointer.filter(|_| !cancelled) else {
        return false;
    };
    let (step, y) = (
        ROW_HEIGHT + ROW_GAP,
        ui.clip_rect().y_range().clamp(pointer.y),
    );
    let place = (((y - top) / step).round() as usize).min(state.document().curves.len());
    if !held {
        edit::move_in_list(state, place);
        return false;
    }
    let stroke = Stroke::new(THICK_LINE, ui.visuals().selection.stroke.color);
    ui.painter().hline(
        ui.max_rect().x_range(),
        top + place as f32 * step - ROW_GAP / 2.0,
        stroke,
    );
    ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
    if y != pointer.y {
        ui.scroll_with_delta(vec2(0.0, SCROLL * (y - pointer.y)));
        ui.ctx().request_repaint();
    }
    true
}

/// A click on row `index`. Ctrl adds the row to the selection or takes it out, and Shift selects a run of rows.
fn select_row(state: &mut State, memory: &mut Memory, index: usize, modifiers: Modifiers) {
    if modifiers.shift {
        let anchor = memory.anchor.filter(|&row| state.is_curve_selected(row));
        let anchor = anchor.or(state.current).unwrap_or(index);
        let kept = state
            .selected_curves()
            .into_iter()
            .filter(|_| modifiers.command);
        return state.select_curves((anchor.min(index)..=anchor.max(index)).chain(kept));
    }
    memory.anchor = Some(index);
    if modifiers.command {
        state.toggle_curve(index);
    } else {
        state.select_curves([index]);
    }
}

fn row(ui: &mut Ui, state: &mut State, memory: &mut Memory, index: usize) {
    ui.spacing_mut().item_spacing.x = ROW_GAP;
    eye(ui, state, index);
    let (entry, name) = (
        &state.document().curves[index],
        state.document().name_of(index),
    );
    let note = match state.curve_error(index) {
        Some(_) => RichText::new("faulty").color(ui.visuals().error_fg_color),
        None => RichText::new(if entry.hidden { "hidden" } else { kind(entry) }).weak(),
    };
    let button = Button::selectable(state.is_curve_selected(index), name.as_str())
        .right_text(note.small())
        .sense(Sense::click_and_drag())
        .truncate();
    let response = ui
        .add(button.min_size(vec2(ui.available_width(), ROW_HEIGHT)))
        .accessible_name(name);
    let modifiers = ui.input(|input| input.modifiers);
    if response.drag_started_by(PointerButton::Primary) {
        state.take_hold_of(index);
        memory.dragging = true;
    }
    if response.secondary_clicked() {
        state.take_hold_of(index);
        Clicked::Rows.ask_for_menu(ui.ctx());
    }
    if response.double_clicked() && modifiers.is_none() && state.current == Some(index) {
        memory.rename(state, index);
    }
    if response.clicked() {
        select_row(state, memory, index, modifiers);
        if let Some(curve) = state
            .curve(index)
            .filter(|_| !state.document().curves[index].hidden)
        {
            canvas::reveal(ui.ctx(), curve);
        }
    }
}

/// The switch that hides a curve: an eye, which is struck through while it does.
fn eye(ui: &mut Ui, state: &mut State, index: usize) {
    /// Half the eye's width and height.
    const SIZE: [f32; 2] = [7.5, 4.5];
    let hidden = state.document().curves[index].hidden;
    let name = format!(
        "{} {}",
        if hidden { "Show" } else { "Hide" },
        state.document().name_of(index)
    );
    let button = Button::new("")
        .frame_when_inactive(false)
        .min_size(vec2(ROW_HEIGHT, ROW_HEIGHT));
    let response = ui.add(button).accessible_name(&name).on_hover_text(name);
    let (centre, stroke) = (
        response.rect.center(),
        Stroke::new(LINE, ui.visuals().weak_text_color()),
    );
    for side in [-1.0, 1.0] {
        let lid = (-6..=6)
            .map(|i| i as f32 / 6.0)
            .map(|x| centre + vec2(x * SIZE[0], side * (1.0 - x * x) * SIZE[1]));
        ui.painter().add(Shape::line(lid.collect(), stroke));
    }
    if hidden {
        ui.painter()
            .line_segment([centre + vec2(-GAP, GAP), centre + vec2(GAP, -GAP)], stroke);
    } else {
        ui.painter()
            .circle_filled(centre, SIZE[1] / 2.0, stroke.color);
    }
    if response.clicked() {
        edit::toggle_hidden(state, &[index]);
    }
}

fn kind(entry: &Entry) -> &'static str {
    match entry.definition {
        Definition::Bezier { .. } => "Bézier",
        Definition::Nurbs { .. } => "NURBS",
        Definition::Formula { .. } => "formula",
        Definition::Path { .. } => "path",
        Definition::Series { .. } => "series",
    }
}

fn name_field(ui: &mut Ui, state: &mut State, memory: &mut Memory, id: Id) {
    let Some(Renaming { index, text, .. }) = &mut memory.renaming else {
        return;
    };
    if std::mem::take(&mut memory.focus_name) {
        ui.memory_mut(|memory| memory.request_focus(id));
        super::select_all(ui, id, text);
    }
    let field = TextEdit::singleline(text).id(id).align(Align2::LEFT_CENTER);
    let response = ui
        .add_sized(vec2(ui.available_width(), ROW_HEIGHT), field)
        .accessible_name("Curve name");
    if !response.has_focus() {
        if !ui.input(|input| input.key_pressed(Key::Escape))
            && text.trim() != state.document().name_of(*index)
        {
            state.edit("Rename curve", |document| {
                document.curves[*index].name = text.trim().to_owned()
            });
        }
        memory.renaming = None;
    }
}

fn buttons(ui: &mut Ui, state: &mut State, memory: &mut Memory) {
    let Some((index, _)) = edit::current(state) else {
        return;
    };
    let size = vec2((ui.available_width() - GAP) / 2.0, ROW_HEIGHT);
    if ui
        .add_sized(size, Button::new("Rename"))
        .on_hover_text("Give the current curve another name")
        .clicked()
    {
        memory.rename(state, index);
    }
    if ui
        .add_sized(
            size,
            Button::new(edit::step_label("Delete", state.selected_curves().len())),
        )
        .on_hover_text("Delete the selected curves. Undo brings them back.")
        .clicked()
    {
        edit::remove_curves(state, "Delete");
    }
}
