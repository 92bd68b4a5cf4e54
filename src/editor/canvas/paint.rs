//! Draws the canvas, layer by layer.

use eframe::egui::{Align2, Stroke, TextStyle, Ui};

use super::line_batch::FEWEST_BATCHED;
use super::outline::Outline;
use super::target::Target;
use super::thinning::Shown;
use super::{Canvas, Overlay, Scene, grid, handles, held};
use crate::editor::model::state::State;
use crate::editor::widgets::{picture, theme};

/// The width and the opacity of the halo round a selected curve.
const HALO: f32 = 8.0;
const HALO_OPACITY: f32 = 0.4;

impl Canvas {
    pub(super) fn paint(&self, ui: &Ui, state: &State, overlay: &mut dyn Overlay, hovered: Target) {
        let (scene, rect) = (Scene::new(ui, self.view), self.view.rect);
        let shows = |(index, outline): &(usize, &Outline)| {
            Some(*index) != state.current && outline.may_show(&self.view)
        };
        let others: Vec<_> = self.outlines.iter().filter(shows).collect();
        scene.painter.rect_filled(rect, 0, scene.palette.background);
        overlay.paint_behind(&scene);
        grid::lines(&scene);
        let shown = self.shown(state);
        self.paint_curves(&scene, state, &others, &shown, hovered);
        scene.gather(others.len(), || overlay.paint(&scene, state));
        held::paint(&scene, state, &self.skeleton);
        handles::paint(
            &scene,
            &self.skeleton,
            &shown,
            &state.selected,
            hovered.point(),
        );
        grid::labels(&scene, &TextStyle::Small.resolve(ui.style()), state.unit());
        picture::offer_canvas(ui, rect);
        self.paint_boxes(&scene, state, hovered);
        if let Some(draft) = &self.pen {
            draft.paint(&scene);
        }
        if let Some(cue) = &self.cue {
            cue.paint(&scene, TextStyle::Body.resolve(ui.style()));
        }
        if state.document().curves.is_empty() && self.pen.is_none() {
            let text = "Draw with the pen, or drop a drawing here";
            let font = TextStyle::Heading.resolve(ui.style());
            scene.painter.text(
                rect.center(),
                Align2::CENTER_BOTTOM,
                text,
                font,
                scene.palette.faint,
            );
        }
    }

    fn paint_curves(
        &self,
        scene: &Scene,
        state: &State,
        others: &[(usize, &Outline)],
        shown: &Shown,
        hovered: Target,
    ) {
        let paint = |index: usize, stroke: Stroke| {
            if let (Some(outline), Some(curve)) = (self.outlines.get(index), state.curve(index)) {
                scene.outline(outline, curve, curve.domain(), stroke);
            }
        };
        let plain = Stroke::new(theme::LINE, scene.palette.other_curve);
        // Only thin lines can be gathered into one mesh, so a crowd that is selected shows it by colour alone.
        let crowd = state.whole_curves().len() >= FEWEST_BATCHED;
        let selected = Stroke::new(
            if crowd {
                theme::LINE
            } else {
                theme::THICK_LINE
            },
            scene.palette.selection,
        );
        // A result may cover its curve, so a selected curve has a halo that shows on both sides of that.
        let halo = Stroke::new(HALO, scene.palette.selection.gamma_multiply(HALO_OPACITY));
        for &index in state.whole_curves().iter().filter(|_| !crowd) {
            paint(index, halo);
        }
        scene.gather(others.len(), || {
            for &(index, outline) in others {
                let stroke = if state.is_curve_selected(index) {
                    selected
                } else {
                    plain
                };
                match (others.len() >= FEWEST_BATCHED)
                    .then(|| outline.rough(&scene.view))
                    .flatten()
                {
                    Some(points) => scene.polyline(points, stroke),
                    None => paint(index, stroke),
                }
            }
        });
        handles::paint_polygon(scene, &self.skeleton, shown);
        if let Some(index) = state.current {
            let edited = Stroke::new(theme::THICK_LINE, scene.palette.curve);
            paint(
                index,
                if state.has_several_selected() {
                    selected
                } else {
                    edited
                },
            );
        }
        if let Target::Curve { index, .. } = hovered {
            paint(
                index,
                Stroke::new(theme::THICK_LINE, scene.palette.selection),
            );
        }
    }
}
