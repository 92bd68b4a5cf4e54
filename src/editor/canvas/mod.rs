//! The drawing area: the grid, the curves, the current curve's handles, and a tool's overlay.

mod action;
mod aids;
mod backdrop;
mod bending;
mod comb;
mod drag;
mod frame;
mod grid;
mod handles;
mod held;
mod line_batch;
mod looking;
mod marquee;
mod menu;
mod open_ends;
#[cfg(test)]
mod open_ends_tests;
mod outline;
mod paint;
mod pen;
mod picture_file;
mod pointer;
mod saved_view;
mod scene;
mod snap;
mod target;
#[cfg(test)]
mod tests;
mod thinning;
mod typed;
mod view;

use eframe::egui::{Context, Id, Key, Rect, Response, Role, Sense, Ui, WidgetInfo};

pub(crate) use action::Action;
pub(crate) use aids::{Aid, Aided, Aids, reveal};
pub(crate) use comb::{Comb, Tooth};
use drag::Drag;
pub(crate) use grid::{AXES, axis_title};
pub(crate) use looking::Side;
pub(crate) use menu::Clicked;
use outline::Outlines;
pub(crate) use scene::Scene;
use target::Target;
use thinning::Shown;
pub(crate) use view::bounds;
use view::{View, Viewpoint};

use super::model::edit::{self, Skeleton};
use super::model::state::State;
use crate::Point;

/// A fitted view holds the control points within this many diagonals of the drawing from its box. Farther ones would
/// leave the curve a speck, and are marked at the canvas's edge.
const FAR_CONTROL: f64 = 8.0;
/// The same for a close fit, in which the curve matters more than its handles.
const NEAR_CONTROL: f64 = 0.28;

/// What a tool adds to the canvas.
pub(crate) trait Overlay {
    /// Gets the pointer before the canvas does, and returns whether it took it.
    fn interact(
        &mut self,
        _ui: &mut Ui,
        _scene: &Scene,
        _response: &Response,
        _state: &mut State,
    ) -> bool {
        false
    }

    /// Gets the pointer while it is at `place`, over no point and no curve. Returns whether the tool took it.
    fn over_nothing(&mut self, _response: &Response, _state: &mut State, _place: Point<3>) -> bool {
        false
    }

    /// How far from a curve it draws, in screen points, which a fitted view leaves room for.
    fn margin(&self, _state: &State) -> f64 {
        0.0
    }

    /// Draws under the grid and the curves.
    fn paint_behind(&mut self, _scene: &Scene) {}

    /// Draws over the curves and under the handles.
    fn paint(&mut self, scene: &Scene, state: &State);
}

/// How the view relates to the drawing.
#[derive(Clone, Copy, Default, PartialEq)]
enum Fit {
    /// It is to be fitted in the next frame.
    #[default]
    Wanted,
    /// It was fitted at this revision of the document, and is fitted again if only the canvas's size changes.
    Kept(u64),
    /// The user has moved it.
    Free,
}

#[derive(Default)]
pub(crate) struct Canvas {
    view: View,
    fit: Fit,
    /// Whether the fit leaves out the handles that stand well away from the curve.
    close: bool,
    handles_hidden: bool,
    /// Whether some curve was still being built at the last fit, which must then be made again.
    fitted_early: bool,
    /// The viewpoint chosen for space curves. Plane curves are always seen from the top.
    space_viewpoint: Option<Viewpoint>,
    was_spatial: bool,
    outlines: Outlines,
    gaps: open_ends::Gaps,
    /// The current curve's points, and the revision of that curve.
    skeleton: Skeleton,
    skeleton_revision: Option<u64>,
    drag: Option<Drag>,
    /// The selected entries as the drag left them.
    dragged: Vec<(usize, u64, bool)>,
    /// The path being drawn, while the pen is the tool in hand.
    pen: Option<pen::Draft>,
    snapping: bool,
    cue: Option<snap::Cue>,
    form: Option<typed::Form>,
    /// The time of the last nudge of a run that is still going on.
    nudged_at: Option<f64>,
    /// Whether the keyboard was the canvas's in the last frame.
    had_keys: bool,
}

impl Canvas {
    /// Brings the whole drawing into view in the next frame, with the current curve's handles.
    pub(crate) fn fit(&mut self) {
        (self.fit, self.close) = (Fit::Wanted, false);
    }

    /// Like [`Self::fit`], but leaves out the handles that would make the curve small.
    pub(crate) fn fit_closely(&mut self) {
        (self.fit, self.close) = (Fit::Wanted, true);
    }

    /// Shows or hides the current curve's points and its control polygon. Hidden ones cannot be dragged.
    pub(crate) fn show_handles(&mut self, shown: bool) {
        self.handles_hidden = !shown;
    }

    /// Lets go of all that was begun in another document, and fits the view to this one.
    pub(crate) fn start_afresh(&mut self) {
        self.gaps = Default::default();
        (self.pen, self.form, self.close, self.drag, self.fit) = Default::default();
    }

    /// Where `point` was drawn in the last frame.
    pub(crate) fn to_screen(&self, point: Point<3>) -> eframe::egui::Pos2 {
        self.view.screen(point)
    }

    /// Where the pointer takes hold of `point`: on it, or on its mark if it is off the canvas.
    #[cfg(test)]
    pub(crate) fn grab_at(&self, point: Point<3>) -> eframe::egui::Pos2 {
        let seen = self.view.project(point);
        self.view.place(if self.view.outside(seen) > 0.0 {
            handles::mark(seen, &self.view)
        } else {
            seen
        })
    }

    #[cfg(test)]
    pub(crate) fn count_handles(&self, state: &State) -> usize {
        self.shown(state).points.len()
    }

    /// Fills the rest of `ui`.
    pub(crate) fn show(&mut self, ui: &mut Ui, state: &mut State, overlay: &mut dyn Overlay) {
        self.depth_bar(ui, state.unit());
        self.gaps.offer(ui, state);
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Canvas"));
        if !rect.is_positive() {
            return;
        }
        state.settle_selection();
        self.catch_up(state);
        self.restore_view(rect, state);
        self.place_view(ui, rect, state, overlay.margin(state));
        let hovered = self.take_input(ui, &response, state, overlay);
        self.catch_up(state);
        self.paint(ui, state, overlay, hovered);
        self.gaps.update(state);
        let scene = Scene::new(ui, self.view);
        self.gaps.show(ui, &scene, &response, state);
        self.show_form(ui.ctx(), state);
        state.outlook.view = self.saved_view();
        ui.data_mut(|data| data.insert_temp(view_id(), self.view));
    }

    /// Gives the keys and the pointer to whichever comes first: the view, the pen, the tool or the curves. Returns
    /// what to light up.
    fn take_input(
        &mut self,
        ui: &mut Ui,
        response: &Response,
        state: &mut State,
        overlay: &mut dyn Overlay,
    ) -> Target {
        let has_keys = self.keys(ui, response, state);
        let hand = has_keys && self.drag.is_none() && ui.input(|input| input.key_down(Key::Space));
        self.navigate(ui, response, hand);
        self.cue = None;

        let scene = Scene::new(ui, self.view);
        state.cursor = response
            .hover_pos()
            .map(|position| scene.to_model(position));
        let drawing = self.pen.is_some();
        if drawing && !hand {
            // The tool is shown a pointer that is nowhere, so that it puts out what it had lit.
            let idle = ui.interact(
                Rect::from_pos(self.view.rect.min),
                response.id.with("idle"),
                Sense::hover(),
            );
            overlay.interact(ui, &scene, &idle, state);
            self.use_pen(ui, response, state);
        }
        let right_click = response
            .interact_pointer_pos()
            .filter(|_| response.secondary_clicked());
        if let Some(position) = right_click.filter(|_| !drawing && self.drag.is_none()) {
            self.right_click(state, position).ask_for_menu(ui.ctx());
            self.catch_up(state);
        }
        let taken = hand
            || drawing
            || (self.drag.is_none() && overlay.interact(ui, &scene, response, state));
        if taken {
            Target::Nothing
        } else {
            self.interact(ui, response, state, overlay)
        }
    }

    /// The handles that are on view. Selected points show even while the rest are hidden.
    fn shown(&self, state: &State) -> Shown {
        if self.handles_hidden {
            let points = state.selected.range(..self.skeleton.points.len());
            Shown {
                points: points.copied().collect(),
                ..Shown::default()
            }
        } else {
            Shown::of(&self.skeleton, &self.view, &state.selected)
        }
    }

    fn catch_up(&mut self, state: &State) {
        self.outlines.update(state);
        // Several curves are worked on as wholes, so none of them shows its points. An offset's are not the user's.
        let shown = edit::current(state).filter(|(_, entry)| {
            !entry.hidden && entry.offset.is_none() && !state.has_several_selected()
        });
        let revision = shown.map(|(index, _)| state.curve_revision(index));
        if self.skeleton_revision != revision {
            self.skeleton = shown
                .map(|(_, entry)| Skeleton::of(entry))
                .unwrap_or_default();
            self.skeleton_revision = revision;
        }
    }

    fn place_view(&mut self, ui: &Ui, rect: Rect, state: &State, margin: f64) {
        let spatial = state
            .current
            .and_then(|index| state.curve(index))
            .is_some_and(|curve| curve.dimension() == 3);
        let own = if spatial {
            self.space_viewpoint.unwrap_or(Viewpoint::OBLIQUE)
        } else {
            Viewpoint::TOP
        };
        let viewpoint = self
            .pen
            .as_ref()
            .and_then(|draft| draft.viewpoint)
            .unwrap_or(own);
        let was = self.view.viewpoint();
        let orbits = matches!(
            (was, viewpoint),
            (Viewpoint::Orbit { .. }, Viewpoint::Orbit { .. })
        );
        self.view.look_from(viewpoint);
        self.was_spatial = spatial;
        if was != viewpoint && !orbits && self.fit != Fit::Free {
            self.fit = Fit::Wanted;
        }
        let before = std::mem::replace(&mut self.view.rect, rect);
        if self.fit == Fit::Wanted
            || (self.fit == Fit::Kept(state.revision()) && (before != rect || self.fitted_early))
        {
            let curves = self
                .outlines
                .iter()
                .flat_map(|(_, outline)| &outline.points);
            let around = view::bounds(curves.clone().copied());
            let reach = if self.close {
                NEAR_CONTROL
            } else {
                FAR_CONTROL
            };
            let near = (self.skeleton.points.iter().filter(|_| !self.handles_hidden))
                .filter(|point| around.is_none_or(|around| is_near(**point, around, reach)));
            let drafted = self.pen.iter().flat_map(|draft| draft.places());
            self.view
                .fit(curves.chain(near).copied().chain(drafted), margin);
            self.fit = Fit::Kept(state.revision());
            self.fitted_early = !state.is_built();
        } else if before != rect {
            // The drawing stays where it is on the screen when a panel or a message takes some of the room.
            self.view.pan(before.center() - rect.center());
        }
        if let Some(corners) = ui.data_mut(|data| data.remove_temp::<[Point<3>; 2]>(wanted_id())) {
            self.view.fit(corners.into_iter(), margin);
            self.fit = Fit::Free;
        }
    }
}

fn is_near(point: Point<3>, [low, high]: [Point<3>; 2], reach: f64) -> bool {
    let inside = Point(std::array::from_fn(|axis| {
        point[axis].clamp(low[axis], high[axis])
    }));
    point.distance(inside) <= reach * low.distance(high)
}

fn view_id() -> Id {
    Id::unique("canvas view")
}

fn wanted_id() -> Id {
    Id::unique("wanted view")
}

/// Has the canvas show all of `points` when it is next drawn.
pub(crate) fn bring_into_view(context: &Context, points: impl Iterator<Item = Point<3>>) {
    if let Some(corners) = view::bounds(points) {
        context.data_mut(|data| data.insert_temp(wanted_id(), corners));
    }
}

/// The middle of what the canvas last showed, and a distance from it that is well in view.
pub(crate) fn room_in_view(context: &Context) -> (Point<3>, f64) {
    let view: View = context
        .data(|data| data.get_temp(view_id()))
        .unwrap_or_default();
    let [width, height] = view.half_size();
    (view.centre, 0.65 * width.min(height) / view.scale)
}
