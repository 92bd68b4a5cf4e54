//! What the user says about a series: its corners, its pinned tangents, and whether it is closed or a polyline.

use eframe::egui::{
    Button, Checkbox, CursorIcon, Id, PointerButton, Pos2, Response, Stroke, Ui, Vec2,
};

use super::figure::Figure;
use crate::Point;
use crate::document::{Definition, Entry, Marks};
use crate::editor::canvas::Scene;
use crate::editor::model::edit;
use crate::editor::model::state::State;
use crate::editor::widgets::number;
use crate::editor::widgets::theme;

/// The length of a tangent's handle, and how near the pointer must come to its knob, in screen points.
const ARM: f32 = 56.0;
const REACH: f32 = 10.0;

/// The current curve, where that is a series in the plane.
pub struct Series<'a> {
    pub points: &'a [Point<3>],
    pub closed: bool,
    pub marks: &'a Marks,
}

impl Series<'_> {
    /// Whether the last point is the first again.
    pub fn repeats(&self) -> bool {
        self.points.first() == self.points.last()
    }
}

pub fn is_series(entry: &Entry) -> bool {
    !entry.spatial && matches!(entry.definition, Definition::Series { .. })
}

pub fn series(state: &State) -> Option<Series<'_>> {
    match edit::current(state)
        .filter(|(_, entry)| is_series(entry))?
        .1
        .definition
    {
        Definition::Series {
            ref points,
            closed,
            ref marks,
        } => Some(Series {
            points,
            closed,
            marks,
        }),
        _ => None,
    }
}

/// Changes the current series' marks and whether it is closed. A drag is one step of the history.
fn change(state: &mut State, label: &str, change: impl FnOnce(&mut Marks, &mut bool)) {
    let Some(index) = state.current else { return };
    state.edit_merged(Id::unique(label), label, |document| {
        if let Definition::Series { marks, closed, .. } = &mut document.curves[index].definition {
            change(marks, closed);
        }
    });
}

fn clear(marks: &mut Marks, point: usize) {
    marks.corners.retain(|index| *index != point);
    marks.smooth.retain(|index| *index != point);
    marks.tangents.retain(|(index, _)| *index != point);
}

fn pin(state: &mut State, point: usize, angle: Option<f64>) {
    change(
        state,
        if angle.is_some() {
            "Pin tangent"
        } else {
            "Unpin tangent"
        },
        |marks, _| {
            marks.tangents.retain(|(index, _)| *index != point);
            marks.tangents.extend(angle.map(|angle| (point, angle)));
        },
    );
}

fn only_selected(state: &State) -> Option<usize> {
    state
        .selected
        .first()
        .copied()
        .filter(|_| state.selected.len() == 1)
}

/// The switches of the series, and those of its selected point.
pub fn show(ui: &mut Ui, state: &mut State, figure: Option<&Figure>) {
    let Some(series) = series(state) else { return };
    let repeats = series.repeats();
    let (mut closed, mut polyline) = (series.closed || repeats, series.marks.polyline);
    ui.horizontal(|ui| {
        let switch = ui.add_enabled(!repeats, Checkbox::new(&mut closed, "Closed"));
        let switch = switch
            .on_disabled_hover_text("The last point repeats the first, which closes the curve");
        if switch
            .on_hover_text("Return from the last point to the first")
            .changed()
        {
            change(
                state,
                if closed { "Close curve" } else { "Open curve" },
                |_, flag| *flag = closed,
            );
        }
        let tip =
            "Join the points by straight lines when this curve is divided, flattened or measured";
        if ui
            .checkbox(&mut polyline, "Use as polyline")
            .on_hover_text(tip)
            .changed()
        {
            change(state, "Change series", |marks, _| marks.polyline = polyline);
        }
    });
    match only_selected(state) {
        Some(point) => drop(ui.horizontal(|ui| point_switches(ui, state, figure, point))),
        None => drop(ui.horizontal(|ui| ui.weak("Select a point to pin it"))),
    }
}

fn point_switches(ui: &mut Ui, state: &mut State, figure: Option<&Figure>, point: usize) {
    let Some(
        series @ Series {
            points,
            closed,
            marks,
        },
    ) = series(state)
    else {
        return;
    };
    let point = if series.repeats() && point + 1 == points.len() {
        0
    } else {
        point
    };
    let inner = closed || series.repeats() || (point > 0 && point + 1 < points.len());
    let (marked, overruled) = (
        marks.corners.contains(&point),
        marks.smooth.contains(&point),
    );
    let pinned = marks.tangents.iter().any(|(index, _)| *index == point);
    let mut corner = marked || (!overruled && figure.is_some_and(|figure| figure.is_corner(point)));
    ui.weak(format!("Point {}", number::grouped(point + 1)));
    let tip = "Let the curve break here. A sharp turn is a corner unless you switch this off.";
    let switch = ui.add_enabled(inner, Checkbox::new(&mut corner, "Corner"));
    if switch
        .on_hover_text(tip)
        .on_disabled_hover_text("An end cannot be a corner")
        .changed()
    {
        change(
            state,
            if corner {
                "Mark corner"
            } else {
                "Smooth corner"
            },
            |marks, _| {
                clear(marks, point);
                if corner {
                    &mut marks.corners
                } else {
                    &mut marks.smooth
                }
                .push(point);
            },
        );
    }
    let angle = figure
        .and_then(|figure| figure.given(point))
        .map(|node| node.angle)
        .filter(|_| !corner && !pinned);
    let (name, tip) = match pinned {
        true => (
            "Unpin",
            "Let the tangent here go where curvature is smoothest",
        ),
        false => (
            "Pin tangent",
            "Keep the tangent's direction here. Drag its handle on the canvas to turn it.",
        ),
    };
    if ui
        .add_enabled(pinned || angle.is_some(), Button::new(name))
        .on_hover_text(tip)
        .clicked()
    {
        pin(state, point, angle);
    }
}

struct Handle {
    point: usize,
    root: Pos2,
    knob: Pos2,
    pinned: bool,
}

/// The handles of the pinned tangents, and of the selected point's.
fn handles(scene: &Scene, state: &State, figure: Option<&Figure>) -> Vec<Handle> {
    let Some(series) = series(state) else {
        return Vec::new();
    };
    let pins = &series.marks.tangents;
    let free = only_selected(state)
        .filter(|point| pins.iter().all(|pin| pin.0 != *point))
        .and_then(|point| {
            Some((
                point,
                figure
                    .filter(|figure| !figure.is_corner(point))?
                    .given(point)?
                    .angle,
            ))
        });
    let all = pins
        .iter()
        .map(|pin| (*pin, true))
        .chain(free.map(|free| (free, false)));
    all.filter_map(|((point, angle), pinned)| {
        let root = scene.to_screen(*series.points.get(point)?);
        let handle = Handle {
            point,
            root,
            knob: root + ARM * Vec2::angled(-angle as f32),
            pinned,
        };
        scene.rect().expand(ARM).contains(root).then_some(handle)
    })
    .collect()
}

/// The handles of tangents on the canvas.
#[derive(Default)]
pub struct Tangents {
    held: Option<usize>,
    lit: Option<usize>,
}

impl Tangents {
    /// Returns whether a handle has the pointer.
    pub fn interact(
        &mut self,
        scene: &Scene,
        response: &Response,
        state: &mut State,
        figure: Option<&Figure>,
    ) -> bool {
        let handles = handles(scene, state, figure);
        let at = |place: Pos2| {
            handles
                .iter()
                .find(|handle| handle.knob.distance(place) <= REACH)
        };
        if response.drag_started_by(PointerButton::Primary) {
            let origin = response.ctx.input(|input| input.pointer.press_origin());
            self.held = origin.and_then(at).map(|handle| handle.point);
        }
        let hovered = response
            .hover_pos()
            .filter(|_| !response.dragged())
            .and_then(at);
        self.lit = self.held.or(hovered.map(|handle| handle.point));
        if let Some(point) = self.held {
            let root = series(state).and_then(|series| series.points.get(point).copied());
            if let (Some(root), Some(pointer)) = (root, response.interact_pointer_pos()) {
                let way = scene.to_model(pointer) - root;
                let step = if response.ctx.input(|input| input.modifiers.shift) {
                    15.0
                } else {
                    0.1
                };
                let degrees = (way[1].atan2(way[0]).to_degrees() / step).round() * step;
                pin(state, point, Some(degrees.to_radians()));
                state.hint = format!("Tangent at {degrees:.1}° · Shift turns it in steps of 15°");
            }
            response.ctx.set_cursor_icon(CursorIcon::Grabbing);
            self.held = self.held.filter(|_| response.dragged());
        } else if let Some(handle) = hovered {
            response.ctx.set_cursor_icon(CursorIcon::Grab);
            let hint = if handle.pinned {
                "turn the tangent · double-click to unpin it"
            } else {
                "pin the tangent"
            };
            state.hint = format!("Drag to {hint}");
            if response.double_clicked() {
                pin(state, handle.point, None);
            }
        }
        self.lit.is_some()
    }

    pub fn paint(&self, scene: &Scene, state: &State, figure: Option<&Figure>) {
        let (painter, palette) = (&scene.painter, &scene.palette);
        for Handle {
            point,
            root,
            knob,
            pinned,
        } in handles(scene, state, figure)
        {
            let stroke = Stroke::new(
                theme::LINE,
                if pinned {
                    palette.curve
                } else {
                    palette.control
                },
            );
            if self.lit == Some(point) {
                painter.circle_filled(
                    knob,
                    2.6 * theme::HANDLE,
                    palette.selection.gamma_multiply(0.3),
                );
            }
            painter.line_segment([root - (knob - root) / 2.0, knob], stroke);
            painter.circle(
                knob,
                theme::HANDLE,
                if pinned {
                    palette.curve
                } else {
                    palette.background
                },
                stroke,
            );
        }
    }
}
