//! The marks on held points.

use eframe::egui::{Shape, Stroke, vec2};

use super::Scene;
use crate::editor::model::edit::{self, Skeleton};
use crate::editor::model::state::State;
use crate::editor::widgets::theme::{HANDLE, LINE};

/// Stands each held point on a triangle and a hatched ground, as a drawing of a structure shows a pinned support.
pub(super) fn paint(scene: &Scene, state: &State, skeleton: &Skeleton) {
    let held = edit::current(state)
        .into_iter()
        .flat_map(|(_, entry)| &entry.held);
    let points = held.filter_map(|index| skeleton.points.get(*index));
    let stroke = Stroke::new(LINE, scene.palette.curve);
    for point in points.filter(|point| scene.distance_outside(**point) <= 0.0) {
        let at = |x: f32, y: f32| scene.to_screen(*point) + HANDLE * vec2(x, y);
        let corners = vec![at(0.0, 0.0), at(1.8, 3.2), at(-1.8, 3.2)];
        let painter = &scene.painter;
        painter.add(Shape::convex_polygon(corners, stroke.color, Stroke::NONE));
        painter.line_segment([at(-2.8, 3.2), at(2.8, 3.2)], stroke);
        for x in [-1.8, -0.4, 1.0, 2.4] {
            painter.line_segment([at(x, 3.2), at(x - 1.0, 4.4)], stroke);
        }
    }
}
