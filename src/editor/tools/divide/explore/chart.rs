//! The two trees as a diagram. They grow from the sides and meet in the middle.

use eframe::egui::{
    Align2, FontId, Painter, Rect, Role, Sense, Shape, Stroke, StrokeKind, TextStyle, Ui,
    WidgetInfo, pos2, vec2,
};

use super::Explorer;
use super::grown::{Grown, LABEL_DIGITS, SIDE_NAMES, SIDES, Spot, side_colour};
use crate::editor::model::state::State;
use crate::editor::widgets::charts::tree::{Placement, ring};
use crate::editor::widgets::charts::{self, Mark};
use crate::editor::widgets::form::quantity;
use crate::editor::widgets::number::{grouped, round_step};
use crate::editor::widgets::theme::{self, Palette};

/// The least room between the two trees' leaves, in screen points.
const LEAST_GAP: f32 = 56.0;
/// The least room between the labels of two depths.
const TICK_SPACING: f32 = 18.0;
/// The opacity of the part that the walk has not come to.
const AHEAD: f32 = 0.15;
const TIP: &str = "Each node is a place where a circle crosses the curve. A cross ends a dead branch, \
    and rings mark the best pair of leaves.";

impl Explorer {
    /// Fills the rest of `ui` with the diagram.
    pub fn tree_chart(&mut self, ui: &mut Ui, state: &mut State) {
        self.refresh(ui.ctx(), state);
        let palette = Palette::of(ui.visuals());
        charts::header(ui, "Trees of the walks", |_| {});
        let grown = match self.found.as_mut().map(|found| &mut found.grown) {
            Some(Ok(grown)) => grown,
            Some(Err(message)) => return charts::placeholder(ui, message),
            None if state.current.is_some() => {
                return charts::placeholder(ui, "Growing the trees…");
            }
            None => return charts::placeholder(ui, "Choose a curve to see its trees."),
        };
        let key = |side| {
            (
                Mark::Line,
                side_colour(&palette, side),
                format!("{}: {}", SIDE_NAMES[side], grown.branches_text(side)),
            )
        };
        let radius = quantity(grown.trees.radius, LABEL_DIGITS, state.unit());
        let misfit = format!("radius {radius}: {}", grown.residual_text(state.unit()));
        let misfit = (Mark::Ring, grown.residual_colour(&palette), misfit);
        charts::legend(ui, SIDES.map(key).into_iter().chain([misfit]));
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Diagram of the trees"));
        let (painter, font) = (
            ui.painter_at(rect.expand(theme::GAP)),
            TextStyle::Small.resolve(ui.style()),
        );
        let frame = rect.with_max_y(rect.bottom() - 2.0 * font.size - 2.0 * theme::GAP);
        let plot = frame.shrink2(vec2(theme::WIDE_GAP + theme::GAP, 0.0));
        if plot.width() <= LEAST_GAP || plot.height() <= theme::ROW_HEIGHT {
            return;
        }
        let border = ui.visuals().widgets.noninteractive.bg_stroke;
        painter.rect(
            frame,
            theme::THICK_LINE,
            palette.background,
            border,
            StrokeKind::Inside,
        );
        let placements = place(grown, plot.shrink2(vec2(0.0, theme::GAP)));
        let reached = grown.reached(self.step);
        for side in SIDES {
            let colour = side_colour(&palette, side);
            depth_axis(
                &painter,
                &palette,
                &font,
                placements[side],
                grown.tree(side).depth,
            );
            let ahead = |node| grown.depth(side, node) > reached[side];
            grown.diagrams[side].paint(&painter, |node| {
                colour.gamma_multiply(if ahead(node) { AHEAD } else { 1.0 })
            });
        }
        let thinned = grown.diagrams.iter().any(|diagram| diagram.is_thinned());
        let axis = if thinned && rect.width() > 12.0 * theme::ROW_HEIGHT {
            "Chords from each end (close nodes merged)"
        } else {
            "Chords from each end"
        };
        painter.text(
            rect.center_bottom(),
            Align2::CENTER_BOTTOM,
            axis,
            font.clone(),
            palette.faint,
        );
        if let Some(best) = grown.best(self.step) {
            paint_best(&painter, &palette, grown, best);
        }

        self.chart_hover = response.hover_pos().and_then(|pointer| {
            SIDES.into_iter().find_map(|side| {
                Some(Spot {
                    side,
                    node: grown.diagrams[side].node_at(pointer)?,
                })
            })
        });
        if let Some(Spot { side, node }) = self.chart_hover.or(self.canvas_hover) {
            let stroke = Stroke::new(theme::THICK_LINE + theme::THIN_LINE, palette.selection);
            grown.diagrams[side].paint_lineage(&painter, node, stroke);
            ring(
                &painter,
                grown.diagrams[side].position(node),
                palette.selection,
            );
        }
        if let Some(spot) = self.chart_hover {
            response.on_hover_text_at_pointer(grown.describe(spot));
        } else if response.hovered() {
            state.hint = TIP.to_owned();
        }
    }
}

/// Gives every level of both trees the same width, and the gap between them no less.
fn place(grown: &mut Grown, plot: Rect) -> [Placement; 2] {
    let steps = grown.steps() as f32;
    let level = (plot.width() - LEAST_GAP.max(plot.width() / steps)) / (steps - 1.0).max(1.0);
    let level = if steps > 1.0 { level } else { plot.width() };
    SIDES.map(|side| {
        let (origin, way) = [(plot.left_top(), 1.0), (plot.right_top(), -1.0)][side];
        let placement = Placement {
            origin,
            level: vec2(way * level, 0.0),
            breadth: vec2(0.0, plot.height()),
        };
        grown.diagrams[side].place(placement);
        placement
    })
}

/// Lines and labels at round depths, and at the full depth.
fn depth_axis(
    painter: &Painter,
    palette: &Palette,
    font: &FontId,
    placement: Placement,
    depth: usize,
) {
    let spacing = TICK_SPACING.max(font.size * 0.6 * (grouped(depth).len() + 1) as f32);
    let least = f64::from(spacing / placement.level.length());
    let round = (0..depth).step_by((round_step(least) as usize).max(1));
    let margin = vec2(0.0, theme::GAP - theme::THIN_LINE);
    for tick in round
        .filter(|tick| (depth - tick) as f64 >= least)
        .chain([depth])
    {
        let top = placement.origin + placement.level * tick as f32;
        let bottom = top + placement.breadth;
        painter.line_segment(
            [top - margin, bottom + margin],
            Stroke::new(theme::THIN_LINE, palette.grid),
        );
        let at = pos2(bottom.x, bottom.y + 1.5 * theme::GAP);
        painter.text(
            at,
            Align2::CENTER_TOP,
            grouped(tick),
            font.clone(),
            palette.faint,
        );
    }
}

fn paint_best(painter: &Painter, palette: &Palette, grown: &Grown, best: [usize; 2]) {
    let (ends, colour) = (
        SIDES.map(|side| grown.diagrams[side].position(best[side])),
        grown.residual_colour(palette),
    );
    painter.extend(Shape::dashed_line(
        &ends,
        Stroke::new(theme::THICK_LINE, colour),
        theme::GAP,
        theme::GAP / 2.0,
    ));
    for side in SIDES {
        let stroke = Stroke::new(
            theme::THICK_LINE + theme::THIN_LINE,
            side_colour(palette, side),
        );
        grown.diagrams[side].paint_lineage(painter, best[side], stroke);
        ring(painter, ends[side], colour);
    }
}
