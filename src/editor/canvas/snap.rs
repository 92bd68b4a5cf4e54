//! Where the pointer means: on a point, on the grid, at a round angle, or just under it.

use eframe::egui::{Align2, FontId, Pos2, Stroke, vec2};

use super::view::Viewpoint;
use super::{Canvas, Scene, grid};
use crate::Point;
use crate::editor::model::edit::{Role, Skeleton, sin_cos};
use crate::editor::model::state::State;
use crate::editor::widgets::number;
use crate::editor::widgets::theme::{HANDLE, LINE, THIN_LINE, WIDE_GAP};

/// How near the pointer must come to a point or a grid line to snap to it, in screen points.
const REACH: f64 = 9.0;
/// Kept angles are multiples of this many degrees.
pub(super) const ANGLE_STEP: f64 = 15.0;

/// What the pointer snapped to in this frame.
pub(super) struct Cue {
    pub place: Point<3>,
    /// Where a guide line starts.
    pub from: Option<Point<3>>,
    pub text: String,
}

impl Cue {
    pub(super) fn paint(&self, scene: &Scene, font: FontId) {
        let (colour, at) = (scene.palette.selection, scene.to_screen(self.place));
        if let Some(from) = self.from {
            scene.polyline(&[from, self.place], Stroke::new(THIN_LINE, colour));
        }
        scene
            .painter
            .circle_stroke(at, 2.2 * HANDLE, Stroke::new(LINE, colour));
        scene.painter.text(
            at + vec2(WIDE_GAP, -WIDE_GAP),
            Align2::LEFT_BOTTOM,
            &self.text,
            font,
            colour,
        );
    }
}

impl Canvas {
    /// The point under `position` as deep as `depth`, without the decimals that the mouse cannot mean.
    pub(super) fn rounded(&self, position: Pos2, depth: Point<3>) -> Point<3> {
        let point = self.view.model(position, depth);
        let round = |axis: usize| number::round_to_power(point[axis], self.view.last_decimal());
        Point(std::array::from_fn(|axis| {
            if point[axis] == depth[axis] {
                depth[axis]
            } else {
                round(axis)
            }
        }))
    }

    /// The point that `position` means, as deep as `depth`. It keeps a round angle from `ray` if there is one.
    /// Of the current curve's points, it snaps only to those that `stays` accepts.
    pub(super) fn aim(
        &mut self,
        state: &State,
        position: Pos2,
        depth: Point<3>,
        ray: Option<Point<3>>,
        stays: impl Fn(usize) -> bool,
    ) -> Point<3> {
        let cue = match ray {
            Some(from) => Some(self.along_ray(from, position)),
            None if self.snapping => self
                .on_point(state, position, depth, stays)
                .or_else(|| self.on_grid(position, depth)),
            None => None,
        };
        let place = cue
            .as_ref()
            .map_or_else(|| self.rounded(position, depth), |cue| cue.place);
        self.cue = cue;
        place
    }

    fn along_ray(&self, from: Point<3>, position: Pos2) -> Cue {
        let seen = self.view.offset(position) - self.view.project(from);
        let degrees =
            (f64::atan2(-seen[1], seen[0]).to_degrees() / ANGLE_STEP).round() * ANGLE_STEP + 0.0;
        let (sin, cos) = sin_cos(degrees);
        let length = number::round_to_power(
            (seen[0] * cos - seen[1] * sin) / self.view.scale,
            self.view.last_decimal(),
        );
        let [right, up] = [vec2(1.0, 0.0), vec2(0.0, -1.0)].map(|way| self.view.shift(way).unit());
        Cue {
            place: from + (right * cos + up * sin) * length,
            from: Some(from),
            text: format!("{degrees}°"),
        }
    }

    fn on_point(
        &self,
        state: &State,
        position: Pos2,
        depth: Point<3>,
        stays: impl Fn(usize) -> bool,
    ) -> Option<Cue> {
        let target = self.view.offset(position);
        let own = self
            .skeleton
            .points
            .iter()
            .enumerate()
            .filter(|(index, _)| stays(*index))
            .map(|(_, point)| *point);
        let others = (self.outlines.iter())
            .filter(|(index, outline)| {
                !state.is_curve_selected(*index) && outline.may_reach(&self.view, target, REACH)
            })
            .flat_map(|(index, outline)| {
                // Other curves don't show their control points, so only the points that they pass through count.
                let skeleton = Skeleton::of(&state.document().curves[index]);
                let nodes = skeleton.points.into_iter().zip(skeleton.roles);
                let nodes = nodes
                    .filter(|(_, role)| *role != Role::Control)
                    .map(|(point, _)| point);
                nodes.chain(
                    outline
                        .points
                        .first()
                        .into_iter()
                        .chain(outline.points.last())
                        .copied(),
                )
            });
        let drafted = self.pen.iter().flat_map(|draft| draft.places());
        let gaps = own
            .chain(others)
            .chain(drafted)
            .map(|point| (self.view.project(point).distance(target), point));
        let (_, mut place) = gaps
            .filter(|(gap, _)| *gap <= REACH)
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        if let Viewpoint::Plane([right, up]) = self.view.viewpoint() {
            place[3 - right - up] = depth[3 - right - up];
        }
        Some(Cue {
            place,
            from: None,
            text: "point".into(),
        })
    }

    fn on_grid(&self, position: Pos2, depth: Point<3>) -> Option<Cue> {
        let Viewpoint::Plane(axes) = self.view.viewpoint() else {
            return None;
        };
        let (mut place, mut lines) = (self.rounded(position, depth), 0);
        for axis in axes {
            let line = grid::nearest_line(self.view.scale, place[axis]);
            if (line - place[axis]).abs() * self.view.scale <= REACH {
                (place[axis], lines) = (line, lines + 1);
            }
        }
        (lines > 0).then(|| Cue {
            place,
            from: None,
            text: if lines == 2 { "grid" } else { "grid line" }.into(),
        })
    }
}
