//! Pins: points of the curve that the division keeps. They are set, dragged and removed on the canvas.

use eframe::egui::{Button, CursorIcon, Key, PointerButton, Pos2, Response, Stroke, Ui, Vec2};

use super::marks;
use crate::Point;
use crate::curve::{AnyCurve, Curve, with_shape};
use crate::editor::canvas::Scene;
use crate::editor::model::edit;
use crate::editor::model::state::State;
use crate::editor::widgets::theme;

/// A pin's head stands this many screen points off the curve, clear of a control point at the same place.
const STEM: f32 = 18.0;
/// How near the pointer must come to a pin or to the curve.
const REACH: f32 = 9.0;

#[derive(Default)]
pub struct Pins {
    /// Whether a click on the curve sets a pin.
    setting: bool,
    /// The pin that is being dragged, and the way from the pointer to its foot when it was taken.
    held: Option<(usize, Vec2)>,
    lit: Option<usize>,
    /// Where a click would set a pin.
    offered: Option<Foot>,
    /// The revision of the curve and the pins that `feet` were found for.
    known: (u64, Vec<Point<3>>),
    feet: Vec<Foot>,
}

/// Where a pin stands on the curve.
#[derive(Clone, Copy)]
struct Foot {
    point: Point<3>,
    tangent: Point<3>,
}

impl Foot {
    fn at(curve: &AnyCurve, t: f64) -> Self {
        Self {
            point: curve.point(t),
            tangent: curve.derivative(t),
        }
    }

    /// The foot and the head on screen. The head is on the upper side of the curve.
    fn ends(self, scene: &Scene) -> [Pos2; 2] {
        let foot = scene.to_screen(self.point);
        let ahead = self.point + self.tangent.unit() * (f64::from(STEM) / scene.scale());
        let across = (scene.to_screen(ahead) - foot).normalized().rot90();
        let up = match across.y {
            _ if !across.is_finite() || across == Vec2::ZERO => Vec2::UP,
            y if y > 0.0 => -across,
            _ => across,
        };
        [foot, foot + STEM * up]
    }
}

impl Pins {
    /// The switch for setting pins, and the button that removes them all.
    pub fn controls(&mut self, ui: &mut Ui, state: &mut State) {
        let current = edit::current(state).map(|(index, entry)| (index, entry.pins.len()));
        ui.horizontal(|ui| {
            let switch = Button::new("Pin points").selected(self.setting);
            self.setting ^= (ui.add_enabled(current.is_some(), switch))
                .on_hover_text(
                    "Click the curve wherever the division must have a point. Esc ends it.",
                )
                .on_disabled_hover_text("Select a curve first")
                .clicked();
            if let Some((index, 1..)) = current
                && (ui.button("Remove pins"))
                    .on_hover_text("Remove all of this curve's pins")
                    .clicked()
            {
                state.edit("Remove pins", |all| all.curves[index].pins.clear());
            }
        });
    }

    /// Finds the pins' feet, if the curve or its pins have changed.
    fn refresh(&mut self, state: &State) {
        let shown = edit::current(state).filter(|(_, entry)| !entry.hidden);
        let Some((index, entry, curve)) =
            shown.and_then(|(index, entry)| Some((index, entry, state.curve(index)?)))
        else {
            return *self = Self::default();
        };
        let revision = state.curve_revision(index);
        if self.known.0 != revision || self.known.1 != entry.pins {
            self.known = (revision, entry.pins.clone());
            let foot = |pin: &Point<3>| {
                let t = with_shape!(curve, shape => shape.nearest(pin.resized()).map(|it| it.t));
                Foot::at(curve, t.unwrap_or(curve.domain()[0]))
            };
            self.feet = entry.pins.iter().map(foot).collect();
        }
    }

    /// Returns whether the pins have the pointer. All drags but those of a pin are left to the canvas.
    pub fn interact(
        &mut self,
        ui: &Ui,
        scene: &Scene,
        response: &Response,
        state: &mut State,
    ) -> bool {
        self.refresh(state);
        (self.lit, self.offered) = (None, None);
        self.setting &= !ui.input(|input| input.key_pressed(Key::Escape));
        let Some((index, curve)) = state.current.and_then(|at| Some((at, state.curve(at)?))) else {
            return false;
        };
        if response.drag_started_by(PointerButton::Primary) {
            self.held = ui
                .input(|input| input.pointer.press_origin())
                .and_then(|origin| {
                    let pin = self.pick(scene, origin)?;
                    Some((pin, scene.to_screen(self.feet[pin].point) - origin))
                });
        }
        // An undo in mid-drag may have taken the pin away.
        self.held = (self.held).filter(|(pin, _)| response.dragged() && *pin < self.feet.len());
        if let Some((pin, offset)) = self.held {
            let pointer = response.interact_pointer_pos();
            if let Some(t) = pointer.and_then(|pointer| scene.nearest(curve, pointer + offset)) {
                let point = curve.point(t);
                state.edit_merged(response.id, "Move pin", |all| {
                    all.curves[index].pins[pin] = point
                });
            }
            self.lit = Some(pin);
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            return true;
        }
        let Some(pointer) = response.hover_pos().filter(|_| !response.dragged()) else {
            return false;
        };
        self.lit = self.pick(scene, pointer);
        if let Some(pin) = self.lit {
            ui.ctx().set_cursor_icon(CursorIcon::Grab);
            state.hint = "Drag the pin along the curve · double-click removes it".into();
            // The second click of the pair that set a pin must not take it away again.
            if response.double_clicked() && self.is_on_head(scene, pin, pointer) {
                state.edit("Remove pin", |all| {
                    all.curves[index].pins.remove(pin);
                });
            }
            return true;
        }
        if !self.setting {
            return false;
        }
        let foot = scene.nearest(curve, pointer).map(|t| Foot::at(curve, t));
        self.offered = foot.filter(|foot| scene.to_screen(foot.point).distance(pointer) <= REACH);
        state.hint = "Click the curve to pin a point · Esc ends pinning".into();
        let Some(Foot { point, .. }) = self.offered else {
            // A click that misses the curve must not let go of it.
            return response.clicked();
        };
        ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        if response.clicked() {
            state.edit("Pin a point", |all| all.curves[index].pins.push(point));
        }
        true
    }

    fn is_on_head(&self, scene: &Scene, pin: usize, position: Pos2) -> bool {
        self.feet[pin].ends(scene)[1].distance(position) <= REACH
    }

    /// The pin at `position`. Its foot may be under a control point, and counts only while pins are being set.
    fn pick(&self, scene: &Scene, position: Pos2) -> Option<usize> {
        (0..self.feet.len()).rfind(|&pin| {
            let on_foot = scene.to_screen(self.feet[pin].point).distance(position) <= REACH;
            self.is_on_head(scene, pin, position) || (self.setting && on_foot)
        })
    }

    pub fn paint(&mut self, scene: &Scene, state: &State) {
        self.refresh(state);
        let palette = scene.palette;
        let colour = |pin| match self.lit == Some(pin) {
            true => palette.selection,
            false => palette.curve,
        };
        let set = (self.feet.iter().enumerate()).map(|(pin, foot)| (*foot, colour(pin)));
        for (foot, colour) in set.chain(self.offered.map(|foot| (foot, palette.selection))) {
            if scene.distance_outside(foot.point) <= f64::from(STEM) {
                let [foot, head] = foot.ends(scene);
                let painter = &scene.painter;
                painter.line_segment([foot, head], Stroke::new(theme::LINE, colour));
                marks::diamond(scene, head, colour);
            }
        }
    }
}
