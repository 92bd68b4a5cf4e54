//! The walk on the canvas, and the dragging of its first circles.

use eframe::egui::{
    Align2, Color32, CursorIcon, PointerButton, Pos2, Rect, Response, Stroke, StrokeKind,
    TextStyle, Ui, Vec2, vec2,
};

use super::Explorer;
use super::grown::{Grown, SIDES, Spot, side_colour};
use crate::Point;
use crate::editor::canvas::Scene;
use crate::editor::model::edit;
use crate::editor::model::state::State;
use crate::editor::widgets::charts::tree::{FAINT, Thinned, cross, ring};
use crate::editor::widgets::theme;

/// How near the pointer must come to a circle or a crossing, in screen points.
const REACH: f32 = 7.0;
/// This near a control point, the pointer is left to the canvas.
const HANDLE_REACH: f32 = 10.0;
/// More circles than this in one tree hide the chords.
const MOST_CIRCLES: usize = 12;
/// The opacity of the circles that cannot be dragged.
const CIRCLE_OPACITY: f32 = 0.3;
/// A dot's radius as a share of a chord's length on screen.
const DOT_SHARE: f32 = 0.2;

/// What the pointer does with the circle about one side's root.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Grip {
    #[default]
    None,
    Over(usize),
    Held(usize),
}

/// The trees thinned for one view of the canvas.
pub struct OnCanvas {
    view: (Rect, [Point<3>; 3]),
    sides: [Thinned; 2],
}

impl Explorer {
    /// Lets the circles about the curve's ends be dragged. Returns whether it took the pointer.
    pub fn interact(
        &mut self,
        ui: &mut Ui,
        scene: &Scene,
        response: &Response,
        state: &mut State,
    ) -> bool {
        self.refresh(ui.ctx(), state);
        let before = (self.canvas_hover, self.radius);
        self.canvas_hover = None;
        let taken = self.is_exploring() && self.follow_pointer(ui, scene, response, state);
        if taken {
            ui.ctx().set_cursor_icon(if let Grip::Held(_) = self.grip {
                CursorIcon::Grabbing
            } else {
                CursorIcon::Grab
            });
            state.hint = "Drag the circle to change its radius".to_owned();
        } else {
            self.grip = Grip::None;
        }
        if let (Some(spot), Some(grown)) = (self.canvas_hover, self.grown()) {
            state.hint = grown.describe(spot);
        }
        if before != (self.canvas_hover, self.radius) {
            ui.ctx().request_repaint();
        }
        taken
    }

    fn follow_pointer(
        &mut self,
        ui: &Ui,
        scene: &Scene,
        response: &Response,
        state: &State,
    ) -> bool {
        let Some(roots) = self
            .roots(state)
            .map(|roots| roots.map(|root| scene.to_screen(root)))
        else {
            return false;
        };
        let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else {
            return false;
        };
        let dragged = response.dragged_by(PointerButton::Primary);
        if !(dragged && matches!(self.grip, Grip::Held(_))) {
            if response.dragged() && !response.drag_started_by(PointerButton::Primary) {
                return false;
            }
            // A drag is known only once the pointer has left the place where it was pressed.
            let at = ui
                .input(|input| input.pointer.press_origin())
                .unwrap_or(pointer);
            self.canvas_hover = self.spot_at(scene, pointer).filter(|_| !dragged);
            let radius = (self.wanted_radius().unwrap_or(0.0) * scene.scale()) as f32;
            let misses = SIDES.map(|side| (roots[side].distance(at) - radius).abs());
            let side = usize::from(misses[1] < misses[0]);
            let on_handle = |point: &Point<3>| scene.to_screen(*point).distance(at) <= HANDLE_REACH;
            if misses[side] > REACH
                || edit::current(state)
                    .is_some_and(|(_, entry)| entry.points().iter().any(on_handle))
            {
                return false;
            }
            self.grip = if dragged {
                Grip::Held(side)
            } else {
                Grip::Over(side)
            };
        }
        if let Grip::Held(side) = self.grip {
            self.radius = Some(f64::from(roots[side].distance(pointer).max(1.0)) / scene.scale());
        }
        true
    }

    /// Where the walks begin. They are known even if the trees are past their limit, so that a drag can go on.
    fn roots(&self, state: &State) -> Option<[Point<3>; 2]> {
        let (index, entry) = edit::current(state).filter(|(_, entry)| !entry.hidden)?;
        let (curve, start) = match &self.focus {
            Some(focus) => (&*focus.curve, None),
            None => (state.curve(index)?, entry.start),
        };
        let start = start.filter(|_| curve.is_closed());
        let ends = || curve.domain().map(|end| curve.point(start.unwrap_or(end)));
        Some(
            self.grown()
                .map_or_else(ends, |grown| SIDES.map(|side| grown.point(side, 0))),
        )
    }

    fn spot_at(&self, scene: &Scene, pointer: Pos2) -> Option<Spot> {
        let (grown, thinned) = (self.grown()?, &self.on_canvas.as_ref()?.sides);
        let reached = grown.reached(self.step);
        let spots = SIDES.into_iter().flat_map(|side| {
            thinned[side]
                .nodes
                .iter()
                .map(move |&node| Spot { side, node })
        });
        let spots = spots.filter(|spot| grown.depth(spot.side, spot.node) <= reached[spot.side]);
        let distances = spots.map(|spot| {
            (
                spot,
                scene
                    .to_screen(grown.point(spot.side, spot.node))
                    .distance(pointer),
            )
        });
        distances
            .filter(|near| near.1 <= REACH)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|near| near.0)
    }

    /// Draws the walk if it is switched on.
    pub fn paint(&mut self, scene: &Scene, state: &State) {
        self.refresh(scene.painter.ctx(), state);
        let Some(roots) = self.roots(state) else {
            return;
        };
        if self.is_exploring() {
            self.thin_for(scene);
            self.paint_first_circles(scene, roots);
            if let (Some(grown), Some(on_canvas)) = (self.grown(), &self.on_canvas) {
                paint_circles(scene, grown, self.step);
                for side in SIDES {
                    paint_tree(scene, grown, side, &on_canvas.sides[side], self.step);
                }
                if let Some(best) = grown.best(self.step) {
                    paint_residual(scene, grown, best, state.unit());
                }
            }
        }
    }

    /// Draws the branch that the pointer is on, in the chart or on the canvas, even with the walk switched off.
    pub fn paint_lit(&mut self, scene: &Scene) {
        let lit = self.chart_hover.take().or(self.canvas_hover);
        if let (Some(Spot { side, node }), Some(grown)) = (lit, self.grown()) {
            let (colour, point) = (scene.palette.selection, grown.point(side, node));
            paint_lineage(
                scene,
                grown,
                side,
                node,
                Stroke::new(theme::THICK_LINE + theme::THIN_LINE, colour),
            );
            scene.circle(
                point,
                grown.trees.radius,
                Stroke::new(theme::THIN_LINE, colour),
            );
            ring(&scene.painter, scene.to_screen(point), colour);
        }
    }

    fn thin_for(&mut self, scene: &Scene) {
        let rect = scene.rect();
        let view = (
            rect,
            [rect.min, rect.max, rect.right_top()].map(|corner| scene.to_model(corner)),
        );
        if self
            .on_canvas
            .as_ref()
            .is_none_or(|on_canvas| on_canvas.view != view)
        {
            self.on_canvas = self.grown().map(|grown| {
                let thin = |side: usize| {
                    grown.diagrams[side].thin(rect, |node| scene.to_screen(grown.point(side, node)))
                };
                OnCanvas {
                    view,
                    sides: SIDES.map(thin),
                }
            });
        }
    }

    /// The circles that can be dragged, each with a knob to say so.
    fn paint_first_circles(&self, scene: &Scene, roots: [Point<3>; 2]) {
        let Some(radius) = self.wanted_radius() else {
            return;
        };
        for side in SIDES {
            let gripped = self.grip == Grip::Over(side) || self.grip == Grip::Held(side);
            let colour = if gripped {
                scene.palette.selection
            } else {
                side_colour(&scene.palette, side)
            };
            let opacity = if self.step.is_some() && !gripped {
                CIRCLE_OPACITY
            } else {
                1.0
            };
            let stroke = Stroke::new(theme::LINE, colour.gamma_multiply(opacity));
            scene.circle(roots[side], radius, stroke);
            let (centre, reach) = (
                scene.to_screen(roots[side]),
                (radius * scene.scale()) as f32,
            );
            let outward = [-Vec2::X, Vec2::X][side];
            let mut knobs = [outward, Vec2::Y, -Vec2::Y, -outward]
                .into_iter()
                .map(|way| centre + way * reach);
            let room = scene.rect().shrink(2.0 * theme::ROW_HEIGHT);
            if let Some(knob) = knobs
                .find(|knob| room.contains(*knob))
                .filter(|_| reach > HANDLE_REACH)
            {
                scene.painter.circle(
                    knob,
                    theme::HANDLE,
                    stroke.color,
                    Stroke::new(theme::LINE, scene.palette.background),
                );
                scene
                    .painter
                    .circle_stroke(knob, theme::HANDLE + theme::THICK_LINE, stroke);
            }
        }
    }
}

/// The circles of the step on view. For the whole walk, those of each tree, or failing that of its best branch.
fn paint_circles(scene: &Scene, grown: &Grown, step: Option<usize>) {
    let circle = |side, node, width, opacity| {
        let colour = side_colour(&scene.palette, side).gamma_multiply(opacity);
        scene.circle(
            grown.point(side, node),
            grown.trees.radius,
            Stroke::new(width, colour),
        );
    };
    if let Some((side, depth)) = step.and_then(|step| grown.front(step)) {
        let level = grown.level(side, depth);
        level
            .clone()
            .step_by(level.len().div_ceil(MOST_CIRCLES).max(1))
            .for_each(|node| circle(side, node, theme::LINE, 1.0));
    } else if step.is_none() {
        for side in SIDES {
            let tree = grown.tree(side);
            let centres: Vec<usize> = match grown.trees.best {
                _ if tree.leaves.start <= MOST_CIRCLES => (0..tree.leaves.start).collect(),
                Some(best) if tree.depth <= MOST_CIRCLES => {
                    tree.lineage(best[side]).skip(1).collect()
                }
                _ => Vec::new(),
            };
            centres
                .into_iter()
                .filter(|&node| node > 0)
                .for_each(|node| circle(side, node, theme::THIN_LINE, CIRCLE_OPACITY));
        }
    }
}

fn paint_tree(scene: &Scene, grown: &Grown, side: usize, thinned: &Thinned, step: Option<usize>) {
    let (nodes, colour) = (
        grown.diagrams[side].nodes(),
        side_colour(&scene.palette, side),
    );
    let reached = grown.reached(step)[side];
    let shade = |node: usize| colour.gamma_multiply(if nodes[node].faint { FAINT } else { 1.0 });
    for edge in thinned
        .edges
        .iter()
        .filter(|edge| nodes[edge[1]].depth <= reached)
    {
        scene.polyline(
            &edge.map(|node| grown.point(side, node)),
            Stroke::new(theme::LINE, shade(edge[1])),
        );
    }
    if let Some(best) = grown.best(step) {
        paint_lineage(
            scene,
            grown,
            side,
            best[side],
            Stroke::new(theme::THICK_LINE + theme::THIN_LINE, colour),
        );
    }
    let dot = (DOT_SHARE * (grown.trees.radius * scene.scale()) as f32).min(theme::HANDLE);
    for &node in thinned
        .nodes
        .iter()
        .filter(|&&node| nodes[node].depth <= reached && dot >= theme::LINE)
    {
        let at = scene.to_screen(grown.point(side, node));
        if nodes[node].faint && nodes[node].children == 0 {
            cross(&scene.painter, at, dot, colour);
        } else {
            scene.painter.circle_filled(at, dot, shade(node));
        }
    }
}

fn paint_lineage(scene: &Scene, grown: &Grown, side: usize, node: usize, stroke: Stroke) {
    let points: Vec<Point<3>> = grown.diagrams[side]
        .lineage(node)
        .map(|node| grown.point(side, node))
        .collect();
    scene.polyline(&points, stroke);
}

/// The closing chord, drawn heavily where it is longer or shorter than the radius.
fn paint_residual(scene: &Scene, grown: &Grown, best: [usize; 2], unit: &str) {
    let [left, right] = SIDES.map(|side| grown.tree(side).nodes[best[side]]);
    let (colour, gap) = (
        grown.residual_colour(&scene.palette),
        left.point.distance(right.point),
    );
    scene.polyline(&[left.point, right.point], Stroke::new(theme::LINE, colour));
    let share = (grown.trees.radius / gap).copysign(right.t - left.t);
    if share.is_finite() {
        let excess = [left.point.lerp(right.point, share), right.point];
        scene.polyline(&excess, Stroke::new(2.0 * theme::THICK_LINE, colour));
    }
    let [from, to] = [left, right].map(|leaf| scene.to_screen(leaf.point));
    ring(&scene.painter, from, colour);
    ring(&scene.painter, to, colour);
    label(scene, [from, to], grown.residual_text(unit), colour);
}

/// Writes `text` beside the middle of a segment.
fn label(scene: &Scene, [from, to]: [Pos2; 2], text: String, colour: Color32) {
    let (painter, middle) = (&scene.painter, from.lerp(to, 0.5));
    if !scene.rect().contains(middle) {
        return;
    }
    let galley = painter.layout_no_wrap(
        text,
        TextStyle::Body.resolve(&painter.ctx().global_style()),
        colour,
    );
    let size = galley.size() + vec2(2.0 * theme::GAP, theme::GAP);
    let normal = if from == to {
        Vec2::Y
    } else {
        (to - from).normalized().rot90()
    };
    let normal = if normal.y > 0.0 { -normal } else { normal };
    let clear = normal.abs().dot(size) / 2.0 + theme::WIDE_GAP;
    let plate = Align2::CENTER_CENTER.anchor_size(middle + normal * clear, size);
    painter.rect_filled(plate, theme::ROUNDING, scene.palette.background);
    painter.rect_stroke(
        plate,
        theme::ROUNDING,
        Stroke::new(theme::THIN_LINE, colour),
        StrokeKind::Inside,
    );
    painter.galley(plate.center() - galley.size() / 2.0, galley, colour);
}
