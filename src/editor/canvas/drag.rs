//! Drags with the main button. Each is one step of the history.

use eframe::egui::{Modifiers, Pos2, Rect, Response, Stroke, StrokeKind, Vec2};

use super::frame::Knob;
use super::snap::{ANGLE_STEP, Cue};
use super::target::Target;
use super::{Canvas, Scene};
use crate::Point;
use crate::editor::model::edit::{self, AffineMap, Grip, Role, SelectionSource};
use crate::editor::model::state::State;
use crate::editor::widgets::number;
use crate::editor::widgets::theme::THIN_LINE;

/// The opacity of the inside of a selecting box.
const BOX_FILL: f32 = 0.1;

pub(super) enum Drag {
    /// Turns the view. The pointer was last at this position.
    Orbit(Pos2),
    /// Selects what is between two corners.
    Box(Point<3>, Pos2),
    /// Of point `anchor` of a curve, which was at `offset` from the pointer when it was taken.
    Points {
        curve: usize,
        anchor: usize,
        grip: Grip,
        offset: Vec2,
        before: Box<edit::Skeleton>,
    },
    /// Of whole curves, or of a knob of the selection's box. The place `held` follows the pointer at `offset`.
    Shape {
        subject: SelectionSource,
        knob: Option<Knob>,
        held: Point<3>,
        pivot: Point<3>,
        offset: Vec2,
    },
}

impl Canvas {
    pub(super) fn start_drag(
        &mut self,
        state: &mut State,
        origin: Pos2,
        modifiers: Modifiers,
    ) -> Option<Drag> {
        let (knob, held, pivot) = match self.target(state, origin) {
            Target::Nothing if self.is_orbiting() && !modifiers.shift => {
                return Some(Drag::Orbit(origin));
            }
            Target::Nothing => {
                return Some(Drag::Box(self.view.model(origin, Point::ZERO), origin));
            }
            Target::Point(anchor) => return self.take_points(state, anchor, origin, modifiers),
            Target::Curve { index, .. } => {
                if modifiers.shift && !state.is_curve_selected(index) {
                    state.toggle_curve(index);
                }
                state.take_hold_of(index);
                self.catch_up(state);
                // The nearest node is what snaps.
                let skeleton = edit::Skeleton::of(&state.document().curves[index]);
                let nodes = skeleton.points.iter().zip(&skeleton.roles);
                let nodes = nodes
                    .filter(|(_, role)| self.snapping && **role == Role::Node)
                    .map(|(point, _)| *point);
                let gap = |point: &Point<3>| self.view.screen(*point).distance(origin);
                let node = nodes
                    .filter(|point| self.view.outside(self.view.project(*point)) < 0.0)
                    .min_by(|a, b| gap(a).total_cmp(&gap(b)));
                let held = node.unwrap_or_else(|| self.rounded(origin, Point::ZERO));
                (None, held, held)
            }
            Target::Knob(knob) => {
                let [low, high] = self.extent(state)?;
                let (mut held, mut pivot) = (low.lerp(high, 0.5), low.lerp(high, 0.5));
                match knob {
                    Knob::Turn => held = self.view.model(origin, pivot),
                    Knob::Stretch(sides) => {
                        for (axis, side) in self
                            .plane()
                            .into_iter()
                            .zip(sides)
                            .filter(|(_, side)| *side != 0)
                        {
                            let [near, far] = if side > 0 { [high, low] } else { [low, high] };
                            (held[axis], pivot[axis]) = (near[axis], far[axis]);
                        }
                    }
                }
                (Some(knob), held, pivot)
            }
        };
        Some(Drag::Shape {
            subject: SelectionSource::of(state),
            knob,
            held,
            pivot,
            offset: self.view.screen(held) - origin,
        })
    }

    fn take_points(
        &self,
        state: &mut State,
        anchor: usize,
        origin: Pos2,
        modifiers: Modifiers,
    ) -> Option<Drag> {
        if !state.selected.contains(&anchor) {
            edit::select(state, anchor, modifiers.shift);
        }
        let (grip, before) = if modifiers.alt {
            (Grip::alone(&self.skeleton, anchor)?, Box::default())
        } else {
            (
                Grip::new(&self.skeleton, anchor, &state.selected)?,
                Box::new(self.skeleton.clone()),
            )
        };
        Some(Drag::Points {
            curve: state.current?,
            anchor,
            offset: self.view.screen(grip.origin()) - origin,
            grip,
            before,
        })
    }

    pub(super) fn continue_drag(
        &mut self,
        response: &Response,
        state: &mut State,
        modifiers: Modifiers,
    ) -> Target {
        let Some(mut drag) = self.drag.take() else {
            return Target::Nothing;
        };
        let mut lit = Target::Nothing;
        match (&mut drag, response.interact_pointer_pos()) {
            (Drag::Orbit(last), Some(position)) => {
                self.space_viewpoint = Some(
                    self.view
                        .viewpoint()
                        .turned(position - std::mem::replace(last, position)),
                );
                response.ctx.request_repaint();
            }
            (Drag::Box(from, to), position) => {
                *to = position.unwrap_or(*to);
                state.hint =
                    "Release to select the points or curves in the box · Shift adds them to the selection"
                        .into();
                if !response.dragged() {
                    self.select_within(
                        state,
                        Rect::from_two_pos(self.view.screen(*from), *to),
                        modifiers.shift,
                    );
                }
            }
            (
                Drag::Points {
                    curve,
                    anchor,
                    grip,
                    offset,
                    before,
                },
                Some(position),
            ) => {
                let node = edit::node_of(&self.skeleton, *anchor).filter(|node| !grip.holds(*node));
                let ray = modifiers
                    .command
                    .then(|| node.map_or(grip.origin(), |node| self.skeleton.points[node]));
                // The handle across the node may be following, so a handle snaps to no other handle of its curve.
                let stays: Vec<bool> = (self.skeleton.roles.iter().enumerate())
                    .map(|(index, role)| {
                        !grip.holds(index) && (node.is_none() || *role == Role::Node)
                    })
                    .collect();
                let target = self.aim(state, position + *offset, grip.origin(), ray, |index| {
                    stays[index]
                });
                let label = if state.selected.len() > 1 {
                    "Move points"
                } else {
                    "Move point"
                };
                if self.skeleton.points.get(*anchor) != Some(&target) {
                    let selected = state.selected.clone();
                    state.edit_merged(response.id, label, |document| {
                        grip.move_to(&mut document.curves[*curve], target);
                        edit::keep_smooth(before, &selected, &mut document.curves[*curve]);
                    });
                }
                state.cursor = Some(target);
                state.hint = format!(
                    "Moving point {} · Ctrl keeps an angle · Esc cancels",
                    *anchor + 1
                );
                lit = Target::Point(*anchor);
            }
            (
                Drag::Shape {
                    subject,
                    knob,
                    held,
                    pivot,
                    offset,
                },
                Some(position),
            ) => {
                let (label, map) =
                    self.map_of_drag(state, *knob, [*held, *pivot], position + *offset, modifiers);
                if let Some(moved) = map
                    .and_then(|map| subject.mapped(state, &map))
                    .filter(|moved| !moved.is_empty())
                {
                    state.edit_merged(response.id, label, |document| {
                        edit::put_back(document, moved)
                    });
                }
            }
            _ => {}
        }
        if response.dragged() {
            self.drag = Some(drag);
        } else {
            self.cue = None;
            state.finish_edit();
        }
        lit
    }

    /// The name of the step, and the map that takes `held` towards `position`.
    fn map_of_drag(
        &mut self,
        state: &mut State,
        knob: Option<Knob>,
        [held, pivot]: [Point<3>; 2],
        position: Pos2,
        modifiers: Modifiers,
    ) -> (&'static str, Option<AffineMap>) {
        let axes = self.plane();
        match knob {
            None => {
                let shift = self.aim(
                    state,
                    position,
                    held,
                    modifiers.command.then_some(held),
                    |_| false,
                ) - held;
                // Taking one rounded place from another leaves noise in the last digits, which a formula would show.
                let clean = |value: f64| number::round_to_power(value, self.view.last_decimal());
                let shift = if self.cue.is_some() {
                    shift
                } else {
                    Point(shift.0.map(clean))
                };
                state.hint = "Moving · Ctrl keeps an angle · Esc cancels".into();
                let label = if state.has_several_selected() {
                    "Move curves"
                } else {
                    "Move curve"
                };
                (label, Some(AffineMap::shift(shift)))
            }
            Some(Knob::Turn) => {
                let place = self.view.model(position, pivot);
                let heading = |point: Point<3>| {
                    f64::atan2((point - pivot)[axes[1]], (point - pivot)[axes[0]]).to_degrees()
                };
                let free = (heading(place) - heading(held) + 180.0).rem_euclid(360.0) - 180.0;
                let degrees = if modifiers.command {
                    (free / ANGLE_STEP).round() * ANGLE_STEP
                } else {
                    number::round_to_power(free, -1)
                } + 0.0;
                self.cue = Some(Cue {
                    place,
                    from: Some(pivot),
                    text: format!("{degrees}°"),
                });
                state.hint =
                    format!("Rotating · Ctrl turns in steps of {ANGLE_STEP}° · Esc cancels");
                ("Rotate", Some(AffineMap::turn(axes, pivot, degrees)))
            }
            Some(Knob::Stretch(sides)) => {
                let (arm, reach) = (
                    held - pivot,
                    self.aim(state, position, held, None, |_| false) - pivot,
                );
                let factors = if sides.contains(&0) || modifiers.shift {
                    [0, 1].map(|side| {
                        if sides[side] == 0 {
                            1.0
                        } else {
                            reach[axes[side]] / arm[axes[side]]
                        }
                    })
                } else {
                    self.cue = None;
                    [reach.dot(arm) / arm.dot(arm); 2]
                };
                let [width, height] = factors.map(|factor| number::significant(100.0 * factor, 4));
                state.hint = format!("Width {width} %, height {height} % · Esc cancels");
                (
                    "Scale",
                    factors
                        .iter()
                        .all(|factor| factor.is_normal())
                        .then(|| AffineMap::scale(axes, pivot, factors)),
                )
            }
        }
    }

    /// Draws the selecting box, or the selection's box while it is at rest.
    pub(super) fn paint_boxes(&self, scene: &Scene, state: &State, hovered: Target) {
        match (&self.drag, self.frame(state)) {
            (Some(Drag::Box(from, to)), _) => {
                let (area, colour) = (
                    Rect::from_two_pos(scene.to_screen(*from), *to),
                    scene.palette.selection,
                );
                scene.painter.rect(
                    area,
                    0,
                    colour.gamma_multiply(BOX_FILL),
                    Stroke::new(THIN_LINE, colour),
                    StrokeKind::Middle,
                );
            }
            (None, Some(frame)) => frame.paint(
                scene,
                if let Target::Knob(knob) = hovered {
                    Some(knob)
                } else {
                    None
                },
            ),
            _ => {}
        }
    }
}
