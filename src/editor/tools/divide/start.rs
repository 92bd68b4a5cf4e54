//! The start point of a closed curve, as a flag that slides along it.

use eframe::egui::{
    Align2, CursorIcon, Id, PointerButton, Pos2, Response, Stroke, TextStyle, Ui, Vec2,
};

use crate::curve::AnyCurve;
use crate::divide::DivideError;
use crate::editor::background::solver::Results;
use crate::editor::canvas::Scene;
use crate::editor::model::edit;
use crate::editor::model::state::State;
use crate::editor::widgets::theme;
use crate::job::JobError;

/// The flag stands this many screen points off the curve, clear of a control point at the same place.
const STEM: f32 = 24.0;
/// How near the pointer must come to the flag, and the flag to the curve's own start to snap to it.
const REACH: f32 = 9.0;
/// The name of a drag in the history.
const MOVE: &str = "Move start point";

/// What decides where the division begins.
#[derive(Clone, Copy, Default)]
pub enum Start {
    /// The curve's own start point.
    #[default]
    Own,
    /// The search for the best start, which came to this parameter.
    Found(f64),
    /// A corner or a pin, which leaves nothing to drag.
    Kept,
}

#[derive(Default)]
pub struct StartFlag {
    pub start: Start,
    /// During a drag, the way from the pointer to the flag's foot when it was taken.
    held: Option<Vec2>,
    lit: bool,
}

struct Place<'a> {
    index: usize,
    curve: &'a AnyCurve,
    foot: Pos2,
    head: Pos2,
}

fn place<'a>(scene: &Scene, state: &'a State, start: Start) -> Option<Place<'a>> {
    let (index, entry) = edit::current(state).filter(|(_, entry)| !entry.hidden)?;
    let curve = state.curve(index).filter(|curve| curve.is_closed())?;
    let ([from, to], [low, high]) = (curve.domain(), curve.bounds());
    let t = match start {
        Start::Own => entry.start.unwrap_or(from),
        Start::Found(t) => t,
        Start::Kept => return None,
    };
    let t = from + (t - from).rem_euclid(to - from);
    let foot = scene.to_screen(curve.point(t));
    let outward = (foot - scene.to_screen(low.lerp(high, 0.5))).normalized();
    Some(Place {
        index,
        curve,
        foot,
        head: foot
            + STEM
                * if outward == Vec2::ZERO {
                    Vec2::UP
                } else {
                    outward
                },
    })
}

/// A button that takes the start from which the current curve has a partition, if it has none from its own.
pub fn offer(ui: &mut Ui, state: &mut State, results: &Results) {
    let Some(curve) = results.current.filter(|_| !results.stale) else {
        return;
    };
    if let Err(JobError::Divide(DivideError::NoPartitionFromStart { start, .. })) = curve.answer
        && ui
            .button("Use that start")
            .on_hover_text("Move the start to where there is a partition")
            .clicked()
    {
        state.edit(MOVE, |document| {
            document.curves[curve.index].start = Some(start)
        });
    }
}

impl StartFlag {
    /// Returns whether the flag has the pointer.
    pub fn interact(
        &mut self,
        ui: &Ui,
        scene: &Scene,
        response: &Response,
        state: &mut State,
    ) -> bool {
        let Some(Place {
            index,
            curve,
            foot,
            head,
        }) = place(scene, state, self.start)
        else {
            (self.held, self.lit) = (None, false);
            return false;
        };
        let is_near = |position: &Pos2| position.distance(head) <= REACH;
        if response.drag_started_by(PointerButton::Primary) {
            self.held = ui
                .input(|input| input.pointer.press_origin())
                .filter(is_near)
                .map(|origin| foot - origin);
        }
        self.lit = self.held.is_some()
            || (!response.dragged() && response.hover_pos().is_some_and(|at| is_near(&at)));
        if let (Some(offset), Some(position)) = (self.held, response.interact_pointer_pos())
            && let Some(t) = scene.nearest(curve, position + offset)
        {
            let [here, own] = [t, curve.domain()[0]].map(|t| scene.to_screen(curve.point(t)));
            let start = (here.distance(own) > REACH / 2.0).then_some(t);
            if state.settings().divide.best_start {
                state.change_settings(MOVE, |all| all.divide.best_start = false);
            }
            state.edit_merged(Id::unique(MOVE), MOVE, |document| {
                document.curves[index].start = start
            });
        }
        if self.lit {
            ui.ctx().set_cursor_icon(if self.held.is_some() {
                CursorIcon::Grabbing
            } else {
                CursorIcon::Grab
            });
            state.hint = "Drag along the curve to move the start of the division".into();
        }
        self.held = self.held.filter(|_| response.dragged());
        self.lit
    }

    pub fn paint(&self, scene: &Scene, state: &State) {
        let Some(Place { foot, head, .. }) = place(scene, state, self.start) else {
            return;
        };
        let colour = if self.lit {
            scene.palette.selection
        } else {
            scene.palette.result
        };
        scene
            .painter
            .line_segment([foot, head], Stroke::new(theme::LINE, colour));
        scene.painter.circle(
            head,
            1.5 * theme::HANDLE,
            colour,
            Stroke::new(theme::LINE, scene.palette.background),
        );
        let font = TextStyle::Small.resolve(&scene.painter.ctx().global_style());
        let (anchor, side) = if head.x >= foot.x {
            (Align2::LEFT_CENTER, 1.0)
        } else {
            (Align2::RIGHT_CENTER, -1.0)
        };
        scene.painter.text(
            head + Vec2::X * side * theme::WIDE_GAP,
            anchor,
            "Start",
            font,
            colour,
        );
    }
}
