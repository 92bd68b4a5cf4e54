//! The box round the selection, whose handles scale, mirror and turn it.

use eframe::egui::{CursorIcon, Pos2, Rect, Shape, Stroke, Vec2, vec2};

use super::view::{Viewpoint, bounds};
use super::{Canvas, Scene};
use crate::Point;
use crate::editor::model::state::State;
use crate::editor::widgets::theme::{GAP, HANDLE, LINE, THIN_LINE};

/// The box stands this far from what it holds, in screen points, so that its handles don't hide any point.
const MARGIN: f32 = 16.0;
/// The knob that turns stands this far above the box.
const STALK: f32 = 22.0;
/// How near the pointer must come to a handle.
const REACH: f32 = 7.0;
/// A side that is shorter than this on screen cannot be stretched: the factor would jump.
const THINNEST: f32 = 4.0;
/// The box is left out when it is this large on screen, since the painter's `f32` would misplace it.
const LARGEST: f32 = 2e4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Knob {
    Turn,
    /// At this side or corner: -1, 0 or 1 to the right and upwards.
    Stretch([i8; 2]),
}

impl Knob {
    pub(super) fn cursor(self) -> CursorIcon {
        match self {
            Self::Turn => CursorIcon::Grab,
            Self::Stretch([_, 0]) => CursorIcon::ResizeHorizontal,
            Self::Stretch([0, _]) => CursorIcon::ResizeVertical,
            Self::Stretch([x, y]) if x == y => CursorIcon::ResizeNeSw,
            Self::Stretch(_) => CursorIcon::ResizeNwSe,
        }
    }
}

/// The selection's box on screen, without its margin.
pub(super) struct Frame(Rect);

impl Frame {
    pub(super) fn knobs(&self) -> impl Iterator<Item = (Knob, Pos2)> {
        let (outer, size) = (self.0.expand(MARGIN), self.0.size());
        let sides = [
            [-1, -1],
            [0, -1],
            [1, -1],
            [-1, 0],
            [1, 0],
            [-1, 1],
            [0, 1],
            [1, 1],
        ]
        .into_iter();
        let usable = sides.filter(move |[x, y]| {
            (*x == 0 || size.x >= THINNEST) && (*y == 0 || size.y >= THINNEST)
        });
        let at = move |[x, y]: [i8; 2]| {
            outer.center() + vec2(f32::from(x), -f32::from(y)) * outer.size() / 2.0
        };
        usable
            .map(move |side| (Knob::Stretch(side), at(side)))
            .chain([(Knob::Turn, outer.center_top() + Vec2::UP * STALK)])
    }

    pub(super) fn holds(&self, position: Pos2) -> bool {
        self.0.expand(MARGIN).contains(position)
    }

    pub(super) fn pick(&self, position: Pos2) -> Option<Knob> {
        self.knobs()
            .find(|(_, at)| at.distance(position) <= REACH)
            .map(|(knob, _)| knob)
    }

    pub(super) fn paint(&self, scene: &Scene, hovered: Option<Knob>) {
        let (outer, colour) = (self.0.expand(MARGIN), scene.palette.selection);
        let thin = Stroke::new(THIN_LINE, colour.gamma_multiply(0.6));
        let ring = [
            outer.left_top(),
            outer.right_top(),
            outer.right_bottom(),
            outer.left_bottom(),
            outer.left_top(),
        ];
        scene
            .painter
            .extend(Shape::dashed_line(&ring, thin, GAP, GAP));
        scene.painter.line_segment(
            [outer.center_top(), outer.center_top() + Vec2::UP * STALK],
            thin,
        );
        for (knob, at) in self.knobs() {
            let fill = if hovered == Some(knob) {
                colour
            } else {
                scene.palette.background
            };
            let stroke = Stroke::new(LINE, colour);
            // Diamonds, since squares are nodes.
            let corners =
                [Vec2::UP, Vec2::RIGHT, Vec2::DOWN, Vec2::LEFT].map(|way| at + way * 1.2 * HANDLE);
            match knob {
                Knob::Turn => scene.painter.circle(at, 1.3 * HANDLE, fill, stroke),
                Knob::Stretch(_) => {
                    scene
                        .painter
                        .add(Shape::convex_polygon(corners.to_vec(), fill, stroke))
                }
            };
        }
    }
}

impl Canvas {
    /// The box round the selected points, or round the selected curves if there are none.
    pub(super) fn extent(&self, state: &State) -> Option<[Point<3>; 2]> {
        if state.selected.is_empty() {
            let boxes = (state.selected_curves().into_iter())
                .filter_map(|index| self.outlines.get(index)?.bounds);
            bounds(boxes.flatten())
        } else {
            bounds(
                state
                    .selected
                    .iter()
                    .filter_map(|&index| self.skeleton.points.get(index).copied()),
            )
        }
    }

    /// The box shows round several points, or round curves that were selected as wholes.
    pub(super) fn frame(&self, state: &State) -> Option<Frame> {
        let wanted = state.selected.len() > 1 || !state.whole_curves().is_empty();
        if !wanted || self.pen.is_some() || !matches!(self.view.viewpoint(), Viewpoint::Plane(_)) {
            return None;
        }
        let [low, high] = self.extent(state)?.map(|corner| self.view.screen(corner));
        let rect = Rect::from_two_pos(low, high);
        (THINNEST..LARGEST)
            .contains(&rect.size().max_elem())
            .then_some(Frame(rect))
    }
}
