//! What the canvas adds under any tool: how the current curve bends, a picture to trace, and the choice of a cut.

use eframe::egui::{Context, CursorIcon, Key, Modifiers, Pos2, Response, Stroke, Ui};

use super::backdrop::Backdrop;
use super::bending::Bending;
use super::{Comb, Overlay, Scene, View, bring_into_view, view_id};
use crate::Control;
use crate::Point;
use crate::curve::AnyCurve;
use crate::document::Tool;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::model::edit::{self, CurveAction, Cut};
use crate::editor::model::state::State;
use crate::editor::widgets::theme;

/// A click this many screen points from the curve still cuts it.
const CUT_REACH: f32 = 16.0;
/// A curve is off the canvas if this many of its points are.
const PROBES: usize = 256;

/// A switch of the View menu.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Aid {
    Comb,
    Inflections,
    Circle,
}

impl Aid {
    /// The label, the keys and the tooltip.
    pub(crate) fn describe(self) -> (&'static str, &'static [(Modifiers, Key)], &'static str) {
        const SHIFT: Modifiers = Modifiers::SHIFT;
        match self {
            Self::Comb => (
                "Comb of curvature",
                &[(SHIFT, Key::K)],
                "Show teeth that are longer in tighter bends",
            ),
            Self::Inflections => (
                "Inflection rings",
                &[(SHIFT, Key::I)],
                "Ring the places where the bend changes side",
            ),
            Self::Circle => (
                "Circle of curvature",
                &[(SHIFT, Key::U)],
                "Show the osculating circle under the cursor",
            ),
        }
    }
}

pub(crate) struct Aids {
    pub backdrop: Backdrop,
    /// Whether the next click on the current curve splits it.
    pub cutting: bool,
    on: [bool; 3],
    /// Keyed by the curve's number and revision.
    bending: Worker<(usize, u64), Bending>,
    pointer: Option<Pos2>,
    cut: Option<Point<3>>,
}

impl Aids {
    pub(crate) fn new(context: &Context) -> Self {
        let (backdrop, bending) = (Backdrop::new(context), Worker::new(context));
        Self {
            backdrop,
            cutting: false,
            on: [false; 3],
            bending,
            pointer: None,
            cut: None,
        }
    }

    pub(crate) fn is_on(&self, aid: Aid) -> bool {
        self.on[aid as usize]
    }

    pub(crate) fn toggle(&mut self, aid: Aid) {
        self.on[aid as usize] ^= true;
    }

    /// Call it in each frame, before the keys are read.
    pub(crate) fn update(&mut self, context: &Context, state: &mut State) {
        self.backdrop.update(context, state);
        self.cutting = self.cutting
            && CurveAction::SplitAtClick.why_disabled(state).is_none()
            && !context.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
    }

    /// The bending of the current curve, if that is wanted. During a drag it may be a version behind.
    fn bending(&mut self, state: &State) -> Option<&Bending> {
        let (index, _) =
            edit::current(state).filter(|(_, entry)| !entry.hidden && self.on.contains(&true))?;
        let key = (index, state.curve_revision(index));
        self.bending.poll();
        if self.bending.asked() != Some(&key) && !self.bending.is_busy() {
            let curve = state.curve(index)?.clone();
            self.bending.request(key, FindBending(curve));
        }
        self.bending
            .reply()
            .filter(|reply| reply.key.0 == index)?
            .result
            .as_ref()
            .ok()
    }

    fn choose_cut(&mut self, ui: &Ui, scene: &Scene, response: &Response, state: &mut State) {
        state.hint = "Click the curve where it is to be split. Esc leaves it whole.".into();
        let Some(((_, entry), pointer)) = edit::current(state).zip(self.pointer) else {
            return;
        };
        let Some(curve) = state.current.and_then(|index| state.curve(index)) else {
            return;
        };
        ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        let away = |point: Point<3>| scene.to_screen(point).distance(pointer);
        let Some(t) = scene
            .nearest(curve, pointer)
            .filter(|t| away(curve.point(*t)) <= CUT_REACH)
        else {
            return;
        };
        let skeleton = edit::Skeleton::of(entry);
        let is_hit = |i: &usize| {
            skeleton.roles[*i] == edit::Role::Node && away(skeleton.points[*i]) <= theme::HANDLE
        };
        let node = (0..skeleton.points.len()).find(is_hit);
        self.cut = Some(node.map_or(curve.point(t), |node| skeleton.points[node]));
        if response.clicked() {
            (self.cutting, self.cut) = (false, None);
            edit::split(state, node.map_or(Cut::Parameter(t), Cut::Point));
        }
    }
}

/// A tool's overlay with the aids round it.
pub(crate) struct Aided<'a> {
    pub aids: &'a mut Aids,
    pub tool: &'a mut dyn Overlay,
}

impl Overlay for Aided<'_> {
    fn interact(
        &mut self,
        ui: &mut Ui,
        scene: &Scene,
        response: &Response,
        state: &mut State,
    ) -> bool {
        self.aids.cut = None;
        self.aids.pointer = response.hover_pos();
        if !self.aids.cutting {
            return self.tool.interact(ui, scene, response, state);
        }
        self.aids.choose_cut(ui, scene, response, state);
        true
    }

    fn over_nothing(&mut self, response: &Response, state: &mut State, place: Point<3>) -> bool {
        self.tool.over_nothing(response, state, place)
    }

    fn margin(&self, state: &State) -> f64 {
        // The Interpolate tab has a comb of its own, which arrives with its result, after the view is fitted.
        let combed = self.aids.is_on(Aid::Comb) || state.tool() == Tool::Interpolate;
        if combed {
            Comb::LONGEST + f64::from(theme::GAP)
        } else {
            0.0
        }
    }

    fn paint_behind(&mut self, scene: &Scene) {
        self.aids.backdrop.paint(scene);
    }

    fn paint(&mut self, scene: &Scene, state: &State) {
        let [comb, inflections, circle] = self.aids.on;
        let pointer = scene
            .painter
            .ctx()
            .pointer_hover_pos()
            .filter(|_| circle && state.cursor.is_some());
        let bending = self.aids.bending(state);
        bending
            .filter(|_| comb)
            .into_iter()
            .for_each(|bending| bending.paint_comb(scene));
        self.tool.paint(scene, state);
        bending
            .filter(|_| inflections)
            .into_iter()
            .for_each(|bending| bending.paint_inflections(scene));
        if let Some((bending, pointer)) = bending.zip(pointer) {
            bending.paint_circle(scene, pointer, state.unit());
        }
        if let Some(cut) = self.aids.cut {
            let stroke = Stroke::new(theme::THICK_LINE, scene.palette.selection);
            scene
                .painter
                .circle_stroke(scene.to_screen(cut), 2.0 * theme::HANDLE, stroke);
        }
    }
}

/// Brings `curve` into view, unless some of it shows.
pub(crate) fn reveal(context: &Context, curve: &AnyCurve) {
    let Some(view) = context.data(|data| data.get_temp::<View>(view_id())) else {
        return;
    };
    let [low, high] = curve.domain();
    let mut probes =
        (0..=PROBES).map(|i| curve.point(low + (high - low) * i as f64 / PROBES as f64));
    if probes.all(|point| view.outside(view.project(point)) > 0.0) {
        bring_into_view(context, curve.bounds().into_iter());
        context.request_repaint();
    }
}

/// Works out how a curve bends.
struct FindBending(AnyCurve);

impl BackgroundTask for FindBending {
    type Answer = Bending;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        Bending::of(self.0)
    }
}
