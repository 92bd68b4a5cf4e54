//! What the mouse and the keyboard do on the canvas.

use eframe::egui::{CursorIcon, Key, Modifiers, PointerButton, Pos2, Response, Ui, Vec2};

use super::view::Viewpoint;
use super::{Canvas, Fit, Overlay, handles};
use crate::Point;
use crate::editor::edit::{self, Grip};
use crate::editor::number;
use crate::editor::state::State;

/// How near the pointer must come to a curve, in screen points.
const CURVE_REACH: f64 = 6.0;
/// The current curve gives way only to one that is this much nearer, so that it can be picked where curves cross.
const CURRENT_PREFERENCE: f64 = 2.0;
/// The scale grows by this share for each screen point of scrolling: about a fifth for a notch of the wheel.
const ZOOM_SPEED: f64 = 0.005;

/// What is under the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Target {
    Nothing,
    Point(usize),
    Curve { index: usize, t: f64 },
}

impl Target {
    pub(super) fn point(self) -> Option<usize> {
        if let Self::Point(index) = self { Some(index) } else { None }
    }
}

/// A drag with the main button.
pub(super) enum Drag {
    /// Of empty space. The pointer was last at this position.
    View(Pos2),
    /// Of point `anchor` of a curve, which was at `offset` from the pointer when it was taken.
    Points { curve: usize, anchor: usize, grip: Grip, offset: Vec2 },
}

impl Canvas {
    /// The wheel, a pinch and the middle button, which work whatever a tool does with the pointer.
    pub(super) fn navigate(&mut self, ui: &Ui, response: &Response) {
        if response.dragged_by(PointerButton::Middle) {
            self.pan(response.drag_delta());
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        }
        let Some(position) = response.hover_pos() else { return };
        let (scroll, pinch, touch) =
            ui.input(|input| (input.smooth_scroll_delta(), input.zoom_delta(), input.multi_touch()));
        let factor = f64::from(pinch) * (f64::from(scroll.y) * ZOOM_SPEED).exp();
        if factor != 1.0 {
            self.view.zoom(touch.map_or(position, |touch| touch.center_pos), factor);
            self.fit = Fit::Free;
        }
        self.pan(Vec2::X * scroll.x);
    }

    /// Selects, drags, adds and removes. Returns what to light up.
    pub(super) fn interact(
        &mut self,
        ui: &Ui,
        response: &Response,
        state: &mut State,
        overlay: &mut dyn Overlay,
    ) -> Target {
        let (modifiers, origin) = ui.input(|input| (input.modifiers, input.pointer.press_origin()));
        if !state.selected.is_empty() && !ui.ctx().text_edit_focused() && self.drag.is_none() {
            let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
            if pressed(Key::Delete) || pressed(Key::Backspace) {
                edit::remove_selected(state);
                self.catch_up(state);
            }
        }
        if let Some(origin) = origin.filter(|_| response.drag_started_by(PointerButton::Primary)) {
            self.drag = Some(self.start_drag(state, origin, modifiers));
        }
        if self.drag.is_some() {
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            return self.continue_drag(response, state, modifiers);
        }
        let Some(position) = response.hover_pos().or(response.interact_pointer_pos()) else { return Target::Nothing };
        let target = self.target(state, position);
        if target == Target::Nothing && overlay.over_nothing(response, state, self.rounded(position, Point::ZERO)) {
            return target;
        }
        if response.double_clicked() && !modifiers.shift {
            self.add_point(state, target, position);
        } else if response.clicked() {
            match target {
                Target::Point(index) => edit::select(state, index, modifiers.shift),
                Target::Curve { index, .. } => edit::choose_curve(state, index),
                Target::Nothing if modifiers.shift => {}
                Target::Nothing => state.selected.clear(),
            }
        }
        match target {
            Target::Point(_) => ui.ctx().set_cursor_icon(CursorIcon::Grab),
            Target::Curve { .. } => ui.ctx().set_cursor_icon(CursorIcon::PointingHand),
            Target::Nothing => {}
        }
        if state.hint.is_empty() {
            state.hint = self.hint(state, target);
        }
        target
    }

    fn pan(&mut self, drag: Vec2) {
        if drag != Vec2::ZERO {
            self.view.pan(drag);
            self.fit = Fit::Free;
        }
    }

    fn is_orbiting(&self) -> bool {
        matches!(self.view.viewpoint(), Viewpoint::Orbit { .. })
    }

    fn target(&self, state: &State, position: Pos2) -> Target {
        if let Some(index) = handles::pick(&self.skeleton, &self.view, &state.selected, position) {
            return Target::Point(index);
        }
        let near = self.outlines.iter().filter_map(|(index, outline)| {
            let (distance, t) = outline.pick(state.curve(index)?, &self.view, position, CURVE_REACH)?;
            let preference = if state.current == Some(index) { CURRENT_PREFERENCE } else { 0.0 };
            Some((distance - preference, Target::Curve { index, t }))
        });
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(Target::Nothing, |(_, target)| target)
    }

    fn start_drag(&self, state: &mut State, origin: Pos2, modifiers: Modifiers) -> Drag {
        let picked = handles::pick(&self.skeleton, &self.view, &state.selected, origin);
        let (Some(curve), Some(anchor)) = (state.current, picked) else { return Drag::View(origin) };
        if !state.selected.contains(&anchor) {
            edit::select(state, anchor, modifiers.shift);
        }
        let grip = if modifiers.alt {
            Grip::alone(&self.skeleton, anchor)
        } else {
            Grip::new(&self.skeleton, anchor, &state.selected)
        };
        let Some(grip) = grip else { return Drag::View(origin) };
        Drag::Points { curve, anchor, offset: self.view.screen(grip.origin()) - origin, grip }
    }

    fn continue_drag(&mut self, response: &Response, state: &mut State, modifiers: Modifiers) -> Target {
        let Some(mut drag) = self.drag.take() else { return Target::Nothing };
        let mut held = Target::Nothing;
        match (&mut drag, response.interact_pointer_pos()) {
            (Drag::View(last), Some(position)) => {
                let step = position - std::mem::replace(last, position);
                if self.is_orbiting() && !modifiers.shift {
                    self.space_viewpoint = Some(self.view.viewpoint().turned(step));
                    response.ctx.request_repaint();
                } else {
                    self.pan(step);
                }
            }
            (Drag::Points { curve, anchor, grip, offset }, Some(position)) if state.current == Some(*curve) => {
                let target = self.rounded(position + *offset, grip.origin());
                let label = if state.selected.len() > 1 { "Move points" } else { "Move point" };
                if self.skeleton.points.get(*anchor) != Some(&target) {
                    state
                        .edit_merged(response.id, label, |document| grip.move_to(&mut document.curves[*curve], target));
                }
                state.cursor = Some(target);
                state.hint = format!("Moving point {}", *anchor + 1);
                held = Target::Point(*anchor);
            }
            _ => {}
        }
        if response.dragged() {
            self.drag = Some(drag);
        } else {
            state.finish_edit();
        }
        held
    }

    /// The point under `position` as deep as `depth`, without the decimals that the mouse cannot mean.
    fn rounded(&self, position: Pos2, depth: Point<3>) -> Point<3> {
        let point = self.view.model(position, depth);
        let round = |axis: usize| number::round_to_power(point[axis], self.view.last_decimal());
        Point(std::array::from_fn(|axis| if point[axis] == depth[axis] { depth[axis] } else { round(axis) }))
    }

    fn add_point(&self, state: &mut State, target: Target, position: Pos2) {
        match target {
            Target::Point(_) => {}
            Target::Curve { index, t } => {
                edit::choose_curve(state, index);
                if let Some(place) = state.curve(index).map(|curve| curve.point(t)) {
                    edit::add_point(state, |entry| edit::add_on_curve(entry, place));
                }
            }
            Target::Nothing => {
                // In space, the new point is as deep as the point that looks nearest.
                let gap = |point: &&Point<3>| self.view.project(**point).distance(self.view.offset(position));
                if let Some(depth) = self.skeleton.points.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))) {
                    edit::add_point(state, |entry| edit::add_at(entry, self.rounded(position, *depth)));
                }
            }
        }
    }

    fn hint(&self, state: &State, target: Target) -> String {
        let has_points = !self.skeleton.points.is_empty();
        match target {
            Target::Point(index) => {
                let has_followers =
                    self.skeleton.twin(index).is_some() || self.skeleton.handles.iter().any(|[node, _]| *node == index);
                let alone = if has_followers { " (with Alt, alone)" } else { "" };
                let last = if state.selected.contains(&index) { "Delete removes" } else { "click selects" };
                format!("Drag to move point {}{alone} · {last} · Shift-click selects more", index + 1)
            }
            Target::Curve { index, .. } if state.current != Some(index) => {
                format!("Click to edit {}", state.document().name_of(index))
            }
            Target::Curve { .. } if has_points => "Double-click to add a point and keep the shape".into(),
            Target::Curve { .. } => "Shape this curve with its formula and sliders".into(),
            Target::Nothing if self.is_orbiting() => "Drag to turn · Shift-drag to pan · scroll to zoom".into(),
            Target::Nothing if has_points => "Drag to pan · scroll to zoom · double-click to add a point here".into(),
            Target::Nothing => "Drag to pan · scroll to zoom".into(),
        }
    }
}
