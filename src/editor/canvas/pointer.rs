//! What the mouse does on the canvas.

use eframe::egui::{CursorIcon, PointerButton, Pos2, Response, Ui, Vec2};

use super::frame::Knob;
use super::target::Target;
use super::view::Viewpoint;
use super::{Canvas, Drag, Fit, Overlay, handles};
use crate::Point;
use crate::editor::model::edit;
use crate::editor::model::state::State;

/// How near the pointer must come to a curve, in screen points.
const CURVE_REACH: f64 = 6.0;
/// The current curve gives way only to one that is this much nearer, so that it can be picked where curves cross.
const CURRENT_PREFERENCE: f64 = 2.0;
/// The scale grows by this share for each screen point of scrolling: about a fifth for a notch of the wheel.
const ZOOM_SPEED: f64 = 0.005;

/// The selected entries' numbers and revisions, and which are hidden.
fn held_revisions(state: &State) -> Vec<(usize, u64, bool)> {
    let version = |index: usize| {
        (
            index,
            state.entry_revision(index),
            state.document().curves[index].hidden,
        )
    };
    state.selected_curves().into_iter().map(version).collect()
}

impl Canvas {
    /// The wheel, a pinch and the drags that pan, which work whatever a tool does with the pointer.
    /// With `hand`, the main button pans too.
    pub(super) fn navigate(&mut self, ui: &Ui, response: &Response, hand: bool) {
        let others = [PointerButton::Middle, PointerButton::Secondary];
        if others.into_iter().any(|button| response.dragged_by(button))
            || (hand && response.dragged())
        {
            self.pan(response.drag_delta());
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        } else if hand && response.hovered() {
            ui.ctx().set_cursor_icon(CursorIcon::Grab);
        }
        let Some(position) = response.hover_pos() else {
            return;
        };
        let (scroll, pinch, touch) = ui.input(|input| {
            (
                input.smooth_scroll_delta(),
                input.zoom_delta(),
                input.multi_touch(),
            )
        });
        let factor = f64::from(pinch) * (f64::from(scroll.y) * ZOOM_SPEED).exp();
        if factor != 1.0 {
            self.view
                .zoom(touch.map_or(position, |touch| touch.center_pos), factor);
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
        if let Some(origin) = origin.filter(|_| response.drag_started_by(PointerButton::Primary)) {
            self.drag = self.start_drag(state, origin, modifiers);
            self.dragged = held_revisions(state);
        }
        // A key can undo, reshape or remove the curve in mid-drag, and the drag would then write over what is there.
        // A locked curve also changes between frames as it gives way, but that is the drag's own doing.
        let is_edit = |drag: &mut Drag| matches!(drag, Drag::Points { .. } | Drag::Shape { .. });
        self.drag.take_if(|drag| {
            is_edit(drag) && !state.is_giving_way() && self.dragged != held_revisions(state)
        });
        if self.drag.is_some() {
            let is_box = matches!(self.drag, Some(Drag::Box(..)));
            ui.ctx().set_cursor_icon(if is_box {
                CursorIcon::Crosshair
            } else {
                CursorIcon::Grabbing
            });
            let lit = self.continue_drag(response, state, modifiers);
            self.dragged = held_revisions(state);
            return lit;
        }
        let Some(position) = response.hover_pos().or(response.interact_pointer_pos()) else {
            return Target::Nothing;
        };
        let target = self.target(state, position);
        // With several curves selected, a click on nothing only lets go of them.
        if target == Target::Nothing
            && !state.has_several_selected()
            && overlay.over_nothing(response, state, self.rounded(position, Point::ZERO))
        {
            return target;
        }
        if response.double_clicked() && !modifiers.shift {
            self.add_point(state, target, position);
        } else if response.clicked_by(PointerButton::Primary) {
            match target {
                Target::Point(index) => edit::select(state, index, modifiers.shift),
                Target::Curve { index, .. } if modifiers.shift => state.toggle_curve(index),
                Target::Curve { index, .. } => state.select_curves([index]),
                Target::Knob(_) => {}
                Target::Nothing if modifiers.shift => {}
                Target::Nothing => state.select_curves([]),
            }
        }
        match target {
            Target::Point(_) => ui.ctx().set_cursor_icon(CursorIcon::Grab),
            Target::Curve { .. } => ui.ctx().set_cursor_icon(CursorIcon::PointingHand),
            Target::Knob(knob) => ui.ctx().set_cursor_icon(knob.cursor()),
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

    pub(super) fn is_orbiting(&self) -> bool {
        matches!(self.view.viewpoint(), Viewpoint::Orbit { .. })
    }

    pub(super) fn target(&self, state: &State, position: Pos2) -> Target {
        if let Some(knob) = self.frame(state).and_then(|frame| frame.pick(position)) {
            return Target::Knob(knob);
        }
        if let Some(index) = handles::pick(
            &self.skeleton,
            &self.shown(state),
            &self.view,
            &state.selected,
            position,
        ) {
            return Target::Point(index);
        }
        let near = self.outlines.iter().filter_map(|(index, outline)| {
            let (distance, t) =
                outline.pick(state.curve(index)?, &self.view, position, CURVE_REACH)?;
            let preference = if state.current == Some(index) {
                CURRENT_PREFERENCE
            } else {
                0.0
            };
            Some((distance - preference, Target::Curve { index, t }))
        });
        near.min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(Target::Nothing, |(_, target)| target)
    }

    fn add_point(&self, state: &mut State, target: Target, position: Pos2) {
        match target {
            Target::Point(_) | Target::Knob(_) => {}
            Target::Curve { index, t } => {
                edit::choose_curve(state, index);
                if let Some(place) = state.curve(index).map(|curve| curve.point(t)) {
                    edit::add_point(state, |entry| edit::add_on_curve(entry, place));
                }
            }
            Target::Nothing => {
                // In space, the new point is as deep as the point that looks nearest.
                let gap = |point: &&Point<3>| {
                    self.view
                        .project(**point)
                        .distance(self.view.offset(position))
                };
                if let Some(depth) = self
                    .skeleton
                    .points
                    .iter()
                    .min_by(|a, b| gap(a).total_cmp(&gap(b)))
                {
                    edit::add_point(state, |entry| {
                        edit::add_at(entry, self.rounded(position, *depth))
                    });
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
            Target::Curve { index, .. } if state.has_several_selected() && state.is_curve_selected(index) => {
                "Drag to move the selected curves · Shift-click leaves this one out · right-click for more".into()
            }
            Target::Curve { index, .. } if state.current != Some(index) => {
                format!("Click to edit {} · drag to move it · Shift-click selects it too", state.document().name_of(index))
            }
            Target::Curve { .. } if has_points => {
                "Drag to move the curve · click to scale or rotate it · double-click to add a point".into()
            }
            Target::Curve { .. } => "Drag to move the curve · click to scale or rotate it".into(),
            Target::Knob(Knob::Turn) => "Drag to rotate · Ctrl turns in steps".into(),
            Target::Knob(Knob::Stretch([0, _] | [_, 0])) => "Drag to stretch · past the far side it mirrors".into(),
            Target::Knob(Knob::Stretch(_)) => "Drag to scale · Shift frees the proportions".into(),
            Target::Nothing if self.is_orbiting() => "Drag to turn · Shift-drag to select · right-drag to pan".into(),
            Target::Nothing if self.shown(state).thinned => {
                "Zoom in for more handles · drag to select · right-drag or Space-drag to pan".into()
            }
            Target::Nothing if has_points => {
                "Drag to select · right-drag or Space-drag to pan · scroll to zoom · double-click to add a point".into()
            }
            Target::Nothing => "Drag to select · right-drag or Space-drag to pan · scroll to zoom".into(),
        }
    }
}
