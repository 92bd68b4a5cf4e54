//! Thousands of small lines as one mesh, which spares the painter a shape and its joints for each.

use eframe::egui::epaint::{Vertex, WHITE_UV};
use eframe::egui::{Color32, Mesh, Pos2, Stroke, Vec2};

use super::outline::BLEED;
use super::view::View;
use crate::Point;
use crate::editor::widgets::theme;

/// Fewer curves than this are drawn one by one, with the painter's finer joints.
pub(super) const FEWEST_BATCHED: usize = 300;
/// So is a line that goes further than this many screen points from its start.
const LARGEST: f32 = 64.0;
/// Room is made for this many points of each line, so that the mesh seldom has to grow.
const USUAL_POINTS: usize = 5;

pub(super) struct LineBatch {
    mesh: Mesh,
    line: Vec<Pos2>,
}

impl LineBatch {
    pub(super) fn for_lines(count: usize) -> Self {
        let mut mesh = Mesh::default();
        mesh.reserve_vertices(3 * USUAL_POINTS * count);
        mesh.reserve_triangles(4 * USUAL_POINTS * count);
        Self {
            mesh,
            line: Vec::new(),
        }
    }

    /// Takes in a polyline if it is thin, small and on the canvas, and returns whether it did.
    pub(super) fn add(&mut self, view: &View, points: &[Point<3>], stroke: Stroke) -> bool {
        let fits = stroke.width <= theme::LINE && self.place(view, points, stroke.width).is_some();
        if fits {
            self.add_ridge(stroke);
        }
        fits
    }

    /// Makes `line` of those `points` that are at least `grain` apart on screen.
    fn place(&mut self, view: &View, points: &[Point<3>], grain: f32) -> Option<()> {
        let [first, rest @ ..] = points else {
            return None;
        };
        let start = Some(view.project(*first))
            .filter(|seen| !rest.is_empty() && view.outside(*seen) <= BLEED)?;
        let gap = |a: Pos2, b: Pos2| (a.x - b.x).abs() + (a.y - b.y).abs();
        let start = view.place(start);
        let (mut kept, mut last) = (start, start);
        self.line.clear();
        self.line.push(start);
        for point in rest {
            last = Some(view.screen(*point)).filter(|pos| gap(*pos, start) <= LARGEST)?;
            if gap(last, kept) >= grain {
                kept = last;
                self.line.push(kept);
            }
        }
        match &mut self.line[..] {
            // A curve smaller than a screen point still leaves a speck.
            [_] => self.line.push(start + Vec2::X * grain),
            line => line[line.len() - 1] = last,
        }
        Some(())
    }

    /// A ridge fades to both sides, and so needs no other smoothing.
    fn add_ridge(&mut self, stroke: Stroke) {
        let Self { mesh, line } = self;
        for (index, &pos) in line.iter().enumerate() {
            let along = line[(index + 1).min(line.len() - 1)] - line[index.saturating_sub(1)];
            let side = along.rot90() * (stroke.width / along.length_sq().sqrt().max(f32::EPSILON));
            let at = mesh.vertices.len() as u32;
            let vertex = |pos, color| Vertex {
                pos,
                uv: WHITE_UV,
                color,
            };
            let clear = Color32::TRANSPARENT;
            mesh.vertices.extend_from_slice(&[
                vertex(pos - side, clear),
                vertex(pos, stroke.color),
                vertex(pos + side, clear),
            ]);
            if index > 0 {
                let [a, b, c] = [at - 3, at - 2, at - 1];
                mesh.indices.extend_from_slice(&[
                    a,
                    b,
                    at,
                    b,
                    at,
                    at + 1,
                    b,
                    c,
                    at + 1,
                    c,
                    at + 1,
                    at + 2,
                ]);
            }
        }
    }

    pub(super) fn into_mesh(self) -> Mesh {
        self.mesh
    }
}
