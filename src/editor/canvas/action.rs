//! The canvas's commands and its keys.

use eframe::egui::{
    Context, Event, EventFilter, Id, Key, KeyboardShortcut, Modifiers, Popup, Response, Ui, Vec2,
};

use super::typed::{Form, Kind};
use super::view::Viewpoint;
use super::{Canvas, pen::Draft};
use crate::editor::model::edit::{self, AffineMap, SelectionSource};
use crate::editor::model::holding;
use crate::editor::model::state::State;
use crate::editor::widgets::description::Description;
use crate::editor::widgets::number;

/// A nudge is the least round distance that is this many screen points.
const NUDGE: f64 = 1.0;
/// Shift makes a nudge this many times as long.
const STRIDE: f64 = 10.0;
/// A pause of this many seconds ends a run of nudges.
const NUDGE_PAUSE: f64 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Select,
    Pen,
    Snap,
    Handles,
    SelectAll,
    SelectPoints,
    Deselect,
    Delete,
    Smooth,
    Corner,
    Hold,
    Move,
    Rotate,
    Scale,
    MirrorAcross,
    MirrorUp,
    Left,
    Right,
    Up,
    Down,
}

impl Action {
    /// Menus, lists and sliders use these actions' keys too, so the canvas takes them only when none of those does.
    const SHARING_KEYS: [Self; 6] = [
        Self::Deselect,
        Self::Delete,
        Self::Left,
        Self::Right,
        Self::Up,
        Self::Down,
    ];

    pub fn shares_keys(self) -> bool {
        Self::SHARING_KEYS.contains(&self)
    }

    pub fn describe(self) -> Description {
        const NONE: Modifiers = Modifiers::NONE;
        const SHIFT: Modifiers = Modifiers::SHIFT;
        let arrow = |key| [(NONE, key), (SHIFT, key)];
        let (label, keys, tip): (_, &[_], _) = match self {
            Self::Select => (
                "Select",
                &[(NONE, Key::V)],
                "Select and move points and curves",
            ),
            Self::Pen => (
                "Pen",
                &[(NONE, Key::P)],
                "Draw a path: click for a corner, drag for a smooth node",
            ),
            Self::Snap => ("Snap", &[(NONE, Key::S)], "Snap to the grid and to points"),
            Self::Handles => (
                "Handles",
                &[(NONE, Key::H)],
                "Show the current curve's points and its control polygon",
            ),
            Self::SelectAll => (
                "Select all",
                &[(Modifiers::COMMAND, Key::A)],
                "Select all the curves, or all the points of the curve being edited",
            ),
            Self::SelectPoints => (
                "Select every point",
                &[(Modifiers::COMMAND.plus(SHIFT), Key::A)],
                "Select all the current curve's points",
            ),
            Self::Deselect => (
                "Deselect",
                &[(NONE, Key::Escape)],
                "Cancel a drag, end a path or clear the selection",
            ),
            Self::Delete => (
                "Delete",
                &[(NONE, Key::Delete), (NONE, Key::Backspace)],
                "Remove the selected points or curves, or the pen's last node",
            ),
            Self::Smooth => (
                "Make nodes smooth",
                &[(SHIFT, Key::S)],
                "Round the curve at the selected nodes",
            ),
            Self::Corner => (
                "Make nodes corners",
                &[(SHIFT, Key::V)],
                "Give the curve a corner at the selected nodes",
            ),
            Self::Hold => (
                "Hold or free points",
                &[],
                "Keep the selected points still while the curve is fitted to stock or gives way under its lock",
            ),
            Self::Move => (
                "Move by…",
                &[],
                "Move the selected points or curves by typed distances",
            ),
            Self::Rotate => (
                "Rotate by…",
                &[],
                "Turn the selected points or curves by a typed angle",
            ),
            Self::Scale => (
                "Scale by…",
                &[],
                "Scale the selected points or curves by typed percentages",
            ),
            Self::MirrorAcross => (
                "Mirror left to right",
                &[],
                "Mirror the selected points or curves left to right",
            ),
            Self::MirrorUp => (
                "Mirror top to bottom",
                &[],
                "Mirror the selected points or curves top to bottom",
            ),
            Self::Left => (
                "Nudge left",
                &arrow(Key::ArrowLeft),
                "Nudge left; ten times as far with Shift",
            ),
            Self::Right => (
                "Nudge right",
                &arrow(Key::ArrowRight),
                "Nudge right; ten times as far with Shift",
            ),
            Self::Up => (
                "Nudge up",
                &arrow(Key::ArrowUp),
                "Nudge up; ten times as far with Shift",
            ),
            Self::Down => (
                "Nudge down",
                &arrow(Key::ArrowDown),
                "Nudge down; ten times as far with Shift",
            ),
        };
        let keys = keys
            .iter()
            .map(|&(modifiers, key)| KeyboardShortcut::new(modifiers, key))
            .collect();
        Description { label, tip, keys }
    }
}

impl Canvas {
    pub(crate) fn can_run(&self, action: Action, state: &State) -> bool {
        use Action::*;
        let curves = &state.document().curves;
        let shown = (state.selected_curves().iter()).any(|&index| !curves[index].hidden);
        let has_wholes = !state.whole_curves().is_empty();
        match action {
            Select | Pen | Snap | Handles => true,
            Deselect => {
                self.pen.is_some()
                    || has_wholes
                    || state.is_editing()
                    || self.drag.is_some()
                    || !state.selected.is_empty()
            }
            _ if self.drag.is_some() => false,
            Delete if self.pen.is_some() || has_wholes => true,
            Left | Right | Up | Down if has_wholes => shown,
            SelectAll => curves.iter().any(|entry| !entry.hidden),
            SelectPoints => shown && !self.skeleton.points.is_empty(),
            Move | Rotate | Scale | MirrorAcross | MirrorUp => shown,
            Delete | Smooth | Corner | Hold | Left | Right | Up | Down => {
                shown && !state.selected.is_empty()
            }
        }
    }

    /// For an action that switches something, whether that is on.
    pub(crate) fn is_on(&self, action: Action) -> Option<bool> {
        match action {
            Action::Select => Some(self.pen.is_none()),
            Action::Pen => Some(self.pen.is_some()),
            Action::Snap => Some(self.snapping),
            Action::Handles => Some(!self.handles_hidden),
            _ => None,
        }
    }

    /// Takes back the last node of a half-drawn path. Returns whether there was one.
    pub(crate) fn take_back_node(&mut self) -> bool {
        self.pen.as_mut().is_some_and(Draft::take_back)
    }

    /// Whether a run of nudges is keeping its step of the history open.
    pub(crate) fn is_nudging(&self) -> bool {
        self.nudged_at.is_some()
    }

    pub(crate) fn run(&mut self, context: &Context, action: Action, state: &mut State) {
        if !matches!(
            action,
            Action::Pen | Action::Snap | Action::Handles | Action::Delete | Action::Deselect
        ) {
            self.put_pen_down(state);
        }
        self.catch_up(state);
        match action {
            Action::Select => {}
            Action::Pen => {
                // In space, the pen starts as deep as the selected point.
                let point = state
                    .selected
                    .first()
                    .and_then(|&index| self.skeleton.points.get(index));
                let draft = Draft::new(
                    Viewpoint::Plane(self.plane()),
                    point.copied().unwrap_or_default(),
                    self.was_spatial,
                );
                self.pen.get_or_insert(draft);
                state.select_curves([]);
            }
            Action::Snap => self.snapping ^= true,
            Action::Handles => self.show_handles(self.handles_hidden),
            Action::SelectAll => self.select_all(state),
            Action::SelectPoints => state.selected = (0..self.skeleton.points.len()).collect(),
            Action::Deselect if self.pen.is_some() => self.put_pen_down(state),
            Action::Deselect
                if self.drag.take().is_some()
                    || context.input(|input| input.pointer.primary_down()) =>
            {
                state.cancel_edit();
                context.stop_dragging();
            }
            Action::Deselect => state.select_curves([]),
            Action::Delete => self.delete(state),
            Action::Smooth | Action::Corner => {
                edit::smooth_selected(state, action == Action::Smooth)
            }
            Action::Hold => holding::toggle(state),
            Action::Move => self.form = Some(Form::new(Kind::Move, state, self.plane())),
            Action::Rotate => self.form = Some(Form::new(Kind::Rotate, state, self.plane())),
            Action::Scale => self.form = Some(Form::new(Kind::Scale, state, self.plane())),
            Action::MirrorAcross => self.transform(state, "Mirror", |axes, pivot| {
                AffineMap::scale(axes, pivot, [-1.0, 1.0])
            }),
            Action::MirrorUp => self.transform(state, "Mirror", |axes, pivot| {
                AffineMap::scale(axes, pivot, [1.0, -1.0])
            }),
            Action::Left => self.nudge(context, state, Vec2::LEFT),
            Action::Right => self.nudge(context, state, Vec2::RIGHT),
            Action::Up => self.nudge(context, state, Vec2::UP),
            Action::Down => self.nudge(context, state, Vec2::DOWN),
        }
        self.catch_up(state);
        context.request_repaint();
    }

    /// Selects the rest of the points if some are selected or there is no other curve, and else every curve on view.
    fn select_all(&self, state: &mut State) {
        let (points, curves) = (
            self.skeleton.points.len(),
            self.outlines.iter().map(|(index, _)| index),
        );
        let is_alone = curves.clone().nth(1).is_none() && !self.handles_hidden;
        if state.selected.len() < points && (is_alone || !state.selected.is_empty()) {
            state.selected = (0..points).collect();
        } else {
            state.select_curves(curves);
        }
    }

    fn delete(&mut self, state: &mut State) {
        if let Some(draft) = &mut self.pen {
            draft.take_back();
        } else if [0, self.skeleton.points.len()].contains(&state.selected.len()) {
            edit::remove_curves(state, "Delete");
        } else {
            edit::remove_selected(state);
        }
    }

    fn nudge(&mut self, context: &Context, state: &mut State, way: Vec2) {
        let (time, far) = context.input(|input| (input.time, input.modifiers.shift));
        let length = number::round_step(NUDGE / self.view.scale) * if far { STRIDE } else { 1.0 };
        let map = AffineMap::shift(self.view.shift(way).unit() * length);
        if let Some(moved) = SelectionSource::of(state).mapped(state, &map) {
            state.edit_merged(Id::unique("nudge"), "Nudge", |document| {
                edit::put_back(document, moved)
            });
            self.nudged_at = Some(time);
        }
    }

    /// Runs the actions whose keys other widgets use too. Returns whether the keyboard is the canvas's.
    pub(super) fn keys(&mut self, ui: &Ui, response: &Response, state: &mut State) -> bool {
        let context = ui.ctx();
        let arrows = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
        let free = !Popup::is_any_open(context)
            && ui.memory(|memory| {
                memory.top_modal_layer().is_none()
                    && memory.focused().is_none_or(|id| id == response.id)
            });
        // Escape has left a field or closed a menu by now, so the frame before counts too.
        let free = std::mem::replace(&mut self.had_keys, free) && free;
        let (time, clicked) = ui.input(|input| (input.time, input.pointer.any_pressed()));
        if self
            .nudged_at
            .take_if(|last| clicked || !free || time - *last >= NUDGE_PAUSE)
            .is_some()
        {
            state.finish_edit();
        }
        let presses: Vec<_> = ui.input(|input| {
            let press = |event: &Event| match event {
                Event::Key {
                    key,
                    modifiers,
                    pressed: true,
                    ..
                } if free => Some((*key, *modifiers)),
                _ => None,
            };
            input.events.iter().filter_map(press).collect()
        });
        for (key, modifiers) in presses {
            let fits = |action: &Action| {
                action
                    .describe()
                    .keys
                    .iter()
                    .any(|keys| keys.logical_key == key)
            };
            let action = Action::SHARING_KEYS
                .into_iter()
                .find(fits)
                .filter(|_| !modifiers.alt);
            if let Some(action) = action.filter(|action| self.can_run(*action, state)) {
                ui.input_mut(|input| input.consume_key(modifiers, key));
                if action == Action::Deselect {
                    self.nudged_at = None;
                }
                self.run(context, action, state);
            } else if key == Key::Enter {
                self.put_pen_down(state);
            }
        }
        if self.is_nudging() {
            context.request_repaint_after_secs(NUDGE_PAUSE as f32);
        }
        free
    }

    /// The two axes that transforms work in.
    pub(super) fn plane(&self) -> [usize; 2] {
        if let Viewpoint::Plane(axes) = self.view.viewpoint() {
            axes
        } else {
            [0, 1]
        }
    }
}
