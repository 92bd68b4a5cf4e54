//! Rings the ends that nearly meet, and offers to close the gaps between them.

use eframe::egui::{Frame, Panel, PopupAnchor, Response, Sides, Stroke, Tooltip, Ui, vec2};

use super::scene::Scene;
use crate::Point;
use crate::document::{OpenEnds, closing_gap, open_ends_among};
use crate::editor::model::joining;
use crate::editor::model::state::State;
use crate::editor::widgets::number::counted;
use crate::editor::widgets::theme;
use crate::number::{short, significant};

/// In screen points, which leaves a point's handle visible inside.
const RADIUS: f32 = 9.0;
/// More rings than this in sight would hide the drawing. The widest gaps come first.
const MOST_RINGS: usize = 500;
/// With more curves than this, the gaps are found when a drag ends and not at each of its steps.
const MOST_LIVE_CURVES: usize = 500;

#[derive(Default)]
pub(super) struct Gaps {
    open: Vec<OpenEnds>,
    /// The revision of the document in which they were found.
    revision: Option<u64>,
    /// Whether the user has said that the gaps are meant.
    ignored: bool,
    /// Whether the offer is on view.
    offered: bool,
}

impl Gaps {
    pub fn update(&mut self, state: &State) {
        let waits = state.is_editing() && state.document().curves.len() > MOST_LIVE_CURVES;
        if self.ignored || waits || self.revision == Some(state.revision()) {
            return;
        }
        self.revision = Some(state.revision());
        self.open = open_ends_among(state.document(), |index, _| {
            state.curve_error(index).is_none()
                && state.curve(index).is_some_and(|curve| !curve.is_closed())
        });
    }

    pub fn show(&self, ui: &Ui, scene: &Scene, canvas: &Response, state: &State) {
        let gap = self.closing(state);
        if gap.is_some() != self.offered {
            ui.ctx().request_repaint();
        }
        if gap.is_none() {
            return;
        }
        let colour = ui.visuals().warn_fg_color;
        let rings = self
            .open
            .iter()
            .rev()
            .map(|ends| (scene.to_screen(middle(ends)), ends.gap));
        let mut pointed = None;
        for (centre, gap) in rings
            .filter(|(centre, _)| scene.rect().contains(*centre))
            .take(MOST_RINGS)
        {
            scene
                .painter
                .circle_stroke(centre, RADIUS, Stroke::new(theme::THICK_LINE, colour));
            if canvas
                .hover_pos()
                .is_some_and(|pointer| pointer.distance(centre) <= RADIUS)
            {
                pointed.get_or_insert(gap);
            }
        }
        if let Some(gap) = pointed.filter(|_| !canvas.dragged()) {
            Tooltip::always_open(
                ui.ctx().clone(),
                ui.layer_id(),
                canvas.id.with("gap"),
                PopupAnchor::Pointer,
            )
            .gap(2.0 * RADIUS)
            .show(|ui| {
                ui.label(format!(
                    "These ends are {} apart",
                    measured(significant(gap, 3), state)
                ))
            });
        }
    }

    /// The distance that closes the gaps, if they are to be shown.
    fn closing(&self, state: &State) -> Option<f64> {
        closing_gap(&self.open).filter(|_| !state.presenting)
    }

    /// A strip under the canvas. Call it before the canvas takes its room.
    pub fn offer(&mut self, ui: &mut Ui, state: &mut State) {
        let gap = self.closing(state);
        self.offered = gap.is_some();
        let Some(gap) = gap else {
            // The canvas keeps its id, and so a drag goes on, when the strip comes and goes.
            return ui.skip_ahead_auto_ids(1);
        };
        let words = |ui: &mut Ui| {
            ui.colored_label(ui.visuals().warn_fg_color, "The ringed ends nearly meet.")
        };
        let buttons = |ui: &mut Ui| {
            let ignore = ui
                .button("Ignore")
                .on_hover_text("Stop marking the gaps in this document");
            let tip = format!(
                "Join the curves whose ends are up to {} apart",
                measured(short(gap), state)
            );
            if ui
                .button(format!("Close {}", counted(self.open.len(), "gap")))
                .on_hover_text(tip)
                .clicked()
            {
                joining::join(state, Some(gap));
                ui.ctx().request_repaint();
            }
            if ignore.clicked() {
                (self.ignored, self.open) = (true, Vec::new());
            }
        };
        let frame =
            Frame::side_top_panel(ui.style()).inner_margin(vec2(theme::WIDE_GAP, theme::GAP));
        let row = Sides::new()
            .height(theme::ROW_HEIGHT)
            .shrink_left()
            .truncate();
        Panel::bottom("gaps")
            .frame(frame)
            .show(ui, |ui| row.show(ui, words, buttons));
    }
}

fn measured(number: String, state: &State) -> String {
    format!("{number} {}", state.unit()).trim_end().to_owned()
}

fn middle(ends: &OpenEnds) -> Point<3> {
    ends.points[0].lerp(ends.points[1], 0.5)
}
