//! Thousands of small curves as one mesh, which spares the painter a shape and its joints for each.

use eframe::egui::epaint::{Vertex, WHITE_UV};
use eframe::egui::{Color32, Mesh, Pos2, Shape, Stroke, Vec2};

use super::Scene;
use crate::Point;

/// Fewer curves than this are drawn one by one, with the painter's finer joints.
pub(super) const CROWD: usize = 300;

pub(super) struct Crowd {
    mesh: Mesh,
    stroke: Stroke,
    line: Vec<Pos2>,
}

impl Crowd {
    pub(super) fn new(stroke: Stroke) -> Self {
        Self { mesh: Mesh::default(), stroke, line: Vec::new() }
    }

    /// Adds a polyline near the canvas, as a ridge that fades to both sides and so needs no other smoothing.
    pub(super) fn add(&mut self, scene: &Scene, points: &[Point<3>]) {
        let Self { mesh, stroke, line } = self;
        line.clear();
        line.extend(points.iter().map(|point| scene.to_screen(*point)));
        let Some(&first) = line.first() else { return };
        if line.iter().all(|point| (point.x - first.x).abs() + (point.y - first.y).abs() < stroke.width) {
            // A curve smaller than a screen point still leaves a speck.
            line.truncate(1);
            line.push(first + Vec2::X * stroke.width);
        }
        for (index, &pos) in line.iter().enumerate() {
            let along = line[(index + 1).min(line.len() - 1)] - line[index.saturating_sub(1)];
            let side = along.normalized().rot90() * stroke.width;
            let at = mesh.vertices.len() as u32;
            let vertex = |pos, color| Vertex { pos, uv: WHITE_UV, color };
            let clear = Color32::TRANSPARENT;
            mesh.vertices.extend_from_slice(&[
                vertex(pos - side, clear),
                vertex(pos, stroke.color),
                vertex(pos + side, clear),
            ]);
            if index > 0 {
                let [a, b, c] = [at - 3, at - 2, at - 1];
                mesh.indices.extend_from_slice(&[a, b, at, b, at, at + 1, b, c, at + 1, c, at + 1, at + 2]);
            }
        }
    }

    pub(super) fn paint(self, scene: &Scene) {
        if !self.mesh.is_empty() {
            scene.painter.add(Shape::mesh(self.mesh));
        }
    }
}
