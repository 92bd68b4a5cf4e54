//! The pen. A path is a draft until it ends, and then enters the document as one step.

use eframe::egui::{CursorIcon, PointerButton, Pos2, Response, Stroke, Ui};

use super::snap::Cue;
use super::view::Viewpoint;
use super::{Canvas, Scene, handles};
use crate::Point;
use crate::document::{Definition, Entry, Segment};
use crate::editor::model::edit::{self, HANDLE_SHARE, Role};
use crate::editor::model::state::State;
use crate::editor::widgets::theme::{HANDLE, LINE, THICK_LINE, THIN_LINE};

/// How near the pointer must come to an end of the path to mean it, in screen points.
const REACH: f32 = 8.0;
/// A handle that is pulled less far than this is a shaky click, and leaves a corner.
const SHORTEST_PULL: f32 = 5.0;

#[derive(Clone, Copy)]
struct Node {
    place: Point<3>,
    /// From the node to the handle that leaves it. It is zero at a corner.
    pull: Point<3>,
}

/// An open path that the draft continues.
#[derive(Clone, Copy)]
struct Base {
    revision: u64,
    from_start: bool,
    other_end: Point<3>,
}

#[derive(Default)]
pub(super) struct Draft {
    nodes: Vec<Node>,
    base: Option<Base>,
    /// Whether the last node lies on the path's other end.
    closing: bool,
    /// Whether the button is down, to pull out the last node's handles.
    pulling: bool,
    /// Where the last node was pressed, which snapping may have moved it from.
    pressed: Option<Pos2>,
    /// Where a click would put the next node.
    next: Option<Node>,
    /// Square on to the plane that is drawn in.
    pub viewpoint: Option<Viewpoint>,
    /// A point of that plane. It follows the last node, so that the path goes on from there in another plane.
    pub depth: Point<3>,
    /// Whether the user is working in space, and so is asked for that plane.
    pub in_space: bool,
}

impl Draft {
    pub(super) fn new(viewpoint: Viewpoint, depth: Point<3>, in_space: bool) -> Self {
        Self {
            in_space,
            viewpoint: Some(viewpoint),
            depth,
            ..Self::default()
        }
    }

    /// Removes the last node, and returns whether there was one.
    pub(super) fn take_back(&mut self) -> bool {
        (self.closing, self.pulling, self.pressed) = (false, false, None);
        self.base.take_if(|_| self.nodes.len() <= 1);
        self.nodes.pop().is_some()
    }

    pub(super) fn places(&self) -> impl Iterator<Item = Point<3>> + Clone {
        self.nodes.iter().map(|node| node.place)
    }

    /// The node that would close the path, once there is enough of it to enclose anything.
    fn closer(&self) -> Option<Node> {
        let enough = self.nodes.len() > 2
            || (self.nodes.len() == 2 && self.nodes.iter().any(|node| node.pull != Point::ZERO));
        match self.base {
            Some(base) => Some(Node {
                place: base.other_end,
                pull: Point::ZERO,
            }),
            None => self.nodes.first().copied().filter(|_| enough),
        }
    }

    pub(super) fn paint(&self, scene: &Scene) {
        let palette = &scene.palette;
        let draw = |nodes: &[Node], stroke| {
            if let Some(curve) =
                path(nodes, false).and_then(|path| Entry::new("", path).build().ok())
            {
                let [from, to] = curve.domain();
                scene.curve(&curve, from, to, stroke);
            }
        };
        draw(&self.nodes, Stroke::new(THICK_LINE, palette.curve));
        if let Some(last) = self.nodes.last() {
            if let Some(next) = self.next {
                draw(&[*last, next], Stroke::new(LINE, palette.selection));
            }
            let ends = [last.place - last.pull, last.place + last.pull];
            scene.polyline(&ends, Stroke::new(THIN_LINE, palette.control));
            scene.dots(&ends, 0.7 * HANDLE, palette.control);
        }
        for (_, position) in
            scene.marks(self.nodes.iter().map(|node| node.place), f64::from(HANDLE))
        {
            handles::handle(
                scene,
                Role::Node,
                position,
                HANDLE,
                palette.background,
                palette.curve,
            );
        }
    }
}

fn segments(nodes: &[Node]) -> Vec<Segment> {
    let piece = |from: Node, to: Node| {
        let (out, into) = (from.place + from.pull, to.place - to.pull);
        // A handle that lay on its corner could not be picked up later, so it points at the other handle.
        let controls = match [from, to].map(|node| node.pull == Point::ZERO) {
            [true, true] => return Segment::Line { to: to.place },
            [true, false] => vec![out.lerp(into, HANDLE_SHARE), into],
            [false, true] => vec![out, into.lerp(out, HANDLE_SHARE)],
            [false, false] => vec![out, into],
        };
        Segment::Bezier {
            controls,
            to: to.place,
            weights: None,
        }
    };
    nodes
        .windows(2)
        .map(|pair| piece(pair[0], pair[1]))
        .collect()
}

fn path(nodes: &[Node], closed: bool) -> Option<Definition> {
    (nodes.len() > 1).then(|| Definition::Path {
        start: nodes[0].place,
        segments: segments(nodes),
        closed,
    })
}

impl Canvas {
    /// Ends the path, if one is begun, and goes back to selecting.
    pub(crate) fn put_pen_down(&mut self, state: &mut State) {
        let Some(Draft {
            mut nodes,
            base,
            closing,
            viewpoint,
            ..
        }) = self.pen.take()
        else {
            return;
        };
        let Some(drawn) = path(&nodes, closing) else {
            return;
        };
        let spatial = (nodes.iter()).any(|node| node.place[2] != 0.0 || node.pull[2] != 0.0);
        if spatial {
            self.space_viewpoint = viewpoint;
        }
        let count = state.document().curves.len();
        let continued = base.and_then(|base| {
            Some((
                (0..count).find(|&index| state.entry_revision(index) == base.revision)?,
                base,
            ))
        });
        if let Some((index, base)) = continued {
            state.edit("Continue path", |document| {
                let entry = &mut document.curves[index];
                let Definition::Path {
                    start,
                    segments: old,
                    closed,
                } = &mut entry.definition
                else {
                    return;
                };
                if base.from_start {
                    nodes.reverse();
                    nodes.iter_mut().for_each(|node| node.pull = -node.pull);
                    *start = nodes[0].place;
                    old.splice(..0, segments(&nodes));
                } else {
                    old.extend(segments(&nodes));
                }
                (*closed, entry.chosen) = (closing, None);
                entry.spatial |= spatial;
            });
            edit::choose_curve(state, index);
        } else {
            let name = edit::free_name(
                state.document(),
                (1..).map(|number| format!("path {number}")),
            );
            edit::add_curve(state, "Draw path", Entry::new(name, drawn));
        }
    }

    /// The end of an open path that is under `position`. The current curve comes first.
    fn open_end(&self, state: &State, position: Pos2) -> Option<(Point<3>, Base)> {
        state
            .current
            .into_iter()
            .chain(self.outlines.iter().map(|(index, _)| index))
            .find_map(|index| {
                let entry = state
                    .document()
                    .curves
                    .get(index)
                    .filter(|entry| !entry.hidden)?;
                let Definition::Path {
                    start,
                    segments,
                    closed: false,
                } = &entry.definition
                else {
                    return None;
                };
                let (start, to) = (*start, edit::end_of(segments.last()?));
                let is_under = |end: Point<3>| {
                    start != to && self.view.screen(end).distance(position) <= REACH
                };
                let (end, other_end, from_start) = [(to, start, false), (start, to, true)]
                    .into_iter()
                    .find(|end| is_under(end.0))?;
                Some((
                    end,
                    Base {
                        revision: state.entry_revision(index),
                        from_start,
                        other_end,
                    },
                ))
            })
    }

    pub(super) fn use_pen(&mut self, ui: &Ui, response: &Response, state: &mut State) {
        let (keep_angle, origin) =
            ui.input(|input| (input.modifiers.command, input.pointer.press_origin()));
        let Some(draft) = &mut self.pen else { return };
        draft.next = None;
        let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else {
            return;
        };
        ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        let dragging = response.drag_started_by(PointerButton::Primary);
        let pressed = dragging || response.clicked_by(PointerButton::Primary);
        if !draft.pulling {
            let position = origin.filter(|_| dragging).unwrap_or(pointer);
            let is_second_click = response.double_clicked()
                && draft
                    .pressed
                    .is_some_and(|at| at.distance(position) <= REACH);
            let (last, closer, depth) = (draft.nodes.last().copied(), draft.closer(), draft.depth);
            let [right, up] = self.plane();
            let level = |mut place: Point<3>| {
                place[3 - right - up] = depth[3 - right - up];
                place
            };
            // A node at another depth only looks as if it were under the pointer.
            let is_under = |node: &Node| {
                level(node.place) == node.place
                    && self.view.screen(node.place).distance(position) <= REACH
            };
            let (closer, on_last) = (closer.filter(is_under), last.as_ref().is_some_and(is_under));
            let end = if last.is_none() {
                self.open_end(state, position)
            } else {
                None
            };
            let mut node = Node {
                place: Point::ZERO,
                pull: Point::ZERO,
            };
            if let Some((place, text)) = closer
                .map(|node| (node.place, "close"))
                .or(end.map(|end| (end.0, "continue")))
            {
                node = closer.unwrap_or(Node { place, ..node });
                self.cue = Some(Cue {
                    place,
                    from: None,
                    text: text.into(),
                });
            } else {
                let ray = last.filter(|_| keep_angle).map(|last| level(last.place));
                node.place = self.aim(state, position, depth, ray, |_| true);
            }
            state.cursor = Some(node.place);
            state.hint = match last {
                None => "Click for a corner, drag for a smooth node · click a path's end to continue it",
                Some(_) => "Enter ends · click the start to close · Backspace takes back a node · Ctrl keeps an angle",
            }
            .into();
            let Some(draft) = &mut self.pen else { return };
            if !pressed {
                return draft.next = Some(node);
            }
            if !(on_last || is_second_click || last.is_some_and(|last| last.place == node.place)) {
                draft.nodes.push(node);
                draft.depth = node.place;
                (draft.closing, draft.pressed) = (closer.is_some(), Some(position));
                draft.base = draft.base.or(end.map(|end| end.1));
            } else if !dragging && draft.nodes.len() > 1 {
                return self.put_pen_down(state);
            }
            draft.pulling = dragging;
        }
        self.pull_handle(response, state, pointer, keep_angle);
    }

    fn pull_handle(
        &mut self,
        response: &Response,
        state: &mut State,
        pointer: Pos2,
        keep_angle: bool,
    ) {
        let Some(draft) = &self.pen else { return };
        let (Some(last), pulling) = (draft.nodes.last().copied(), draft.pulling) else {
            return;
        };
        let moved = draft
            .pressed
            .is_none_or(|at| at.distance(pointer) >= SHORTEST_PULL);
        let tip = (pulling && moved).then(|| {
            self.aim(
                state,
                pointer,
                last.place,
                keep_angle.then_some(last.place),
                |_| true,
            )
        });
        let Some(draft) = &mut self.pen else { return };
        let count = draft.nodes.len();
        if pulling && (moved || !draft.closing) {
            let pull = tip.map_or(Point::ZERO, |tip| tip - last.place);
            draft.nodes[count - 1].pull = pull;
            if draft.closing && draft.base.is_none() {
                draft.nodes[0].pull = pull;
            }
            state.hint = "Pull out the handles · Ctrl keeps an angle".into();
        }
        draft.pulling &= response.dragged();
        if draft.closing && !draft.pulling {
            self.put_pen_down(state);
        }
    }
}
