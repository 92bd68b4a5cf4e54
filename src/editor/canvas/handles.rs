//! The current curve's control polygon, and the handles on its points.

use std::collections::BTreeSet;

use eframe::egui::{Color32, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2};

use super::Scene;
use super::thinning::Shown;
use super::view::View;
use crate::Point;
use crate::editor::model::edit::{Role, Skeleton};
use crate::editor::widgets::theme::{HANDLE, LINE, THIN_LINE};

/// How near the pointer must come to a handle, in screen points.
const REACH: f64 = 10.0;
/// A control point gives way to a node or a selected point that is less than this much further off.
const PREFERENCE: f64 = 1.0;
/// With more handles in sight than this, they shrink so as not to bury the curve.
const MANY: usize = 120;
/// The radius of the dot on a point of a series, and that where there are many.
const DOTS: [f32; 2] = [0.55 * HANDLE, 0.35 * HANDLE];
/// Points off the canvas are marked at its edge unless there are more than this, as when zoomed far into a path.
const MOST_MARKS: usize = 16;
/// The marks stand this far inside the canvas, clear of the axes' labels.
const MARK_INSET: [f64; 2] = [44.0, 28.0];

/// The place at the canvas's edge that stands for the projected point `seen`.
pub(super) fn mark(seen: Point<2>, view: &View) -> Point<2> {
    let limit = |axis: usize| (view.half_size()[axis] - MARK_INSET[axis]).max(0.0);
    Point([0, 1].map(|axis| seen[axis].max(-limit(axis)).min(limit(axis))))
}

/// The numbers of the points that are off the canvas, each with the projected place of its mark.
fn edge_marks(skeleton: &Skeleton, shown: &Shown, view: &View) -> Vec<(usize, Point<2>)> {
    let seen = (shown.points.iter().filter(|_| !shown.thinned))
        .map(|&index| (index, view.project(skeleton.points[index])));
    let marks: Vec<_> = (seen
        .filter(|(_, point)| view.outside(*point) > 0.0)
        .take(MOST_MARKS + 1))
    .map(|(index, point)| (index, mark(point, view)))
    .collect();
    if marks.len() > MOST_MARKS {
        Vec::new()
    } else {
        marks
    }
}

/// The point that the pointer at `position` would take.
pub(super) fn pick(
    skeleton: &Skeleton,
    shown: &Shown,
    view: &View,
    selected: &BTreeSet<usize>,
    position: Pos2,
) -> Option<usize> {
    let target = view.offset(position);
    let distances =
        (shown.points.iter()).map(|&index| (index, view.project(skeleton.points[index])));
    let distances = distances
        .chain(edge_marks(skeleton, shown, view))
        .map(|(index, seen)| (index, seen.distance(target)));
    let ranked = distances
        .filter(|(_, distance)| *distance <= REACH)
        .map(|(index, distance)| {
            let claim = 2 * u8::from(selected.contains(&index))
                + u8::from(skeleton.roles[index] == Role::Node);
            (index, distance - PREFERENCE * f64::from(claim))
        });
    ranked
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(index, _)| index)
}

pub(super) fn paint_polygon(scene: &Scene, skeleton: &Skeleton, shown: &Shown) {
    let stroke = Stroke::new(THIN_LINE, scene.palette.control.gamma_multiply(0.55));
    for leg in &shown.legs {
        scene.polyline(&skeleton.points[leg.clone()], stroke);
    }
}

pub(super) fn paint(
    scene: &Scene,
    skeleton: &Skeleton,
    shown: &Shown,
    selected: &BTreeSet<usize>,
    hovered: Option<usize>,
) {
    let palette = &scene.palette;
    let spacing = f64::from(2.0 * HANDLE);
    let marks: Vec<_> = scene
        .marks(
            shown.points.iter().map(|&index| skeleton.points[index]),
            spacing,
        )
        .map(|(place, position)| (shown.points[place], position))
        .collect();
    let size = if shown.thinned || marks.len() > MANY {
        0.6 * HANDLE
    } else {
        HANDLE
    };
    let dot = DOTS[usize::from(marks.len() > MANY)];
    // The dot of a series stays round as it grows.
    let role = |index: usize| {
        if skeleton.series {
            Role::Control
        } else {
            skeleton.roles[index]
        }
    };
    for (index, position) in marks {
        if skeleton.series {
            scene.painter.circle_filled(position, dot, palette.curve);
        } else {
            handle(
                scene,
                role(index),
                position,
                size,
                palette.background,
                palette.control,
            );
        }
    }
    for (index, mark) in edge_marks(skeleton, shown, &scene.view) {
        let away = scene.view.project(skeleton.points[index]) - mark;
        let (centre, way) = (
            scene.view.place(mark),
            1.5 * HANDLE * Vec2::angled(away[1].atan2(away[0]) as f32),
        );
        let lit = hovered == Some(index) || selected.contains(&index);
        let corners = vec![
            centre + way,
            centre - 0.6 * way - 0.8 * way.rot90(),
            centre - 0.6 * way + 0.8 * way.rot90(),
        ];
        let fill = if lit {
            palette.selection
        } else {
            palette.background
        };
        scene.painter.add(Shape::convex_polygon(
            corners,
            fill,
            Stroke::new(LINE, palette.control),
        ));
    }
    let chosen: Vec<usize> = selected.range(..skeleton.points.len()).copied().collect();
    for (place, position) in
        scene.marks(chosen.iter().map(|&index| skeleton.points[index]), spacing)
    {
        handle(
            scene,
            role(chosen[place]),
            position,
            size + 0.5,
            palette.selection,
            palette.curve,
        );
    }
    if let Some(index) = hovered.filter(|&index| index < skeleton.points.len()) {
        let position = scene.to_screen(skeleton.points[index]);
        let fill = if selected.contains(&index) {
            palette.selection
        } else {
            palette.background
        };
        scene.painter.circle_filled(
            position,
            2.6 * HANDLE,
            palette.selection.gamma_multiply(0.3),
        );
        handle(
            scene,
            role(index),
            position,
            HANDLE + 1.0,
            fill,
            palette.curve,
        );
    }
}

/// Nodes are square and all other points round, so that they differ by more than colour.
pub(super) fn handle(
    scene: &Scene,
    role: Role,
    position: Pos2,
    size: f32,
    fill: Color32,
    edge: Color32,
) {
    let stroke = Stroke::new(LINE, edge);
    if role == Role::Node {
        let square = Rect::from_center_size(position, Vec2::splat(2.0 * size));
        scene
            .painter
            .rect(square, 1, fill, stroke, StrokeKind::Middle);
    } else {
        scene.painter.circle(position, size - 0.5, fill, stroke);
    }
}
