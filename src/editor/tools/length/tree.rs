//! The recursion's binary tree, with the whole curve at the top and its chords from left to right.

use eframe::egui::{
    Align2, Role, Sense, Stroke, StrokeKind, TextStyle, Ui, WidgetInfo, pos2, vec2,
};

use super::recursion::Recursion;
use crate::editor::model::state::State;
use crate::editor::widgets::charts::tree::{Placement, ring};
use crate::editor::widgets::charts::{self, Mark};
use crate::editor::widgets::form::quantity;
use crate::editor::widgets::number::{grouped, round_step, short};
use crate::editor::widgets::theme::{self, Palette};
use crate::length::{Node, Verdict};

/// Fills `ui`, with `lit` singled out. Returns the node that the pointer is on.
pub fn show(
    ui: &mut Ui,
    state: &mut State,
    recursion: &mut Recursion,
    lit: Option<usize>,
) -> Option<usize> {
    let palette = Palette::of(ui.visuals());
    charts::header(ui, "Tree of halvings", |_| {});
    let chords = grouped(recursion.measurement.length.chords.unwrap_or(0));
    if recursion.nodes.is_empty() {
        charts::placeholder(
            ui,
            &format!("{chords} chords are too many to draw. Raise the tolerance to see them."),
        );
        return None;
    }
    let keys = [
        (Mark::Line, palette.faint, "split".into()),
        (Mark::Line, palette.result, format!("accepted: {chords}")),
    ];
    charts::legend(
        ui,
        keys.into_iter().chain([(
            Mark::Dot,
            palette.forward,
            "test points, on the canvas".into(),
        )]),
    );
    let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Diagram of the recursion"));
    let (painter, font) = (
        ui.painter_at(rect.expand(theme::GAP)),
        TextStyle::Small.resolve(ui.style()),
    );
    let frame = rect
        .with_min_x(rect.left() + theme::ROW_HEIGHT)
        .with_max_y(rect.bottom() - font.size - theme::GAP);
    let plot = frame.shrink(theme::WIDE_GAP - theme::THICK_LINE);
    if !plot.is_positive() {
        return None;
    }
    let border = ui.visuals().widgets.noninteractive.bg_stroke;
    painter.rect(
        frame,
        theme::THICK_LINE,
        palette.background,
        border,
        StrokeKind::Inside,
    );
    let level = plot.height() / recursion.depth.max(1) as f32;
    for depth in (0..=recursion.depth)
        .step_by((round_step(f64::from(1.3 * font.size / level)) as usize).max(1))
    {
        let y = plot.top() + level * depth as f32;
        painter.hline(
            frame.x_range(),
            y,
            Stroke::new(theme::THIN_LINE, palette.grid),
        );
        painter.text(
            pos2(frame.left() - theme::GAP, y),
            Align2::RIGHT_CENTER,
            depth,
            font.clone(),
            palette.faint,
        );
    }
    let Recursion { diagram, nodes, .. } = recursion;
    diagram.place(Placement {
        origin: plot.left_top(),
        level: vec2(0.0, level),
        breadth: vec2(plot.width(), 0.0),
    });
    diagram.paint(&painter, |node| {
        if nodes[node].verdict == Verdict::Accepted {
            palette.result
        } else {
            palette.faint
        }
    });
    let merged = if diagram.is_thinned() {
        " (close nodes merged)"
    } else {
        ""
    };
    let axes = format!("Arcs from start to end{merged}");
    painter.text(
        pos2(frame.center().x, rect.bottom()),
        Align2::CENTER_BOTTOM,
        axes,
        font,
        palette.faint,
    );

    let hovered = response
        .hover_pos()
        .and_then(|pointer| diagram.node_at(pointer));
    if let Some(node) = hovered.or(lit).filter(|node| *node < nodes.len()) {
        diagram.paint_lineage(
            &painter,
            node,
            Stroke::new(theme::THICK_LINE, palette.selection),
        );
        ring(&painter, diagram.position(node), palette.selection);
        state.hint = describe(&nodes[node], state.unit());
        if hovered.is_some() {
            response.on_hover_text_at_pointer(&state.hint);
        }
    }
    hovered
}

fn describe(node: &Node, unit: &str) -> String {
    let verdict = match node.verdict {
        Verdict::Accepted => "accepted".to_owned(),
        Verdict::Cut => "split at a knot, corner or cusp".to_owned(),
        Verdict::Failed(probe) => format!("halved, as probe {} failed", probe + 1),
        Verdict::Rippled => "halved, as the probes' tangents show a ripple".to_owned(),
    };
    let chord = quantity(node.ends[0].distance(node.ends[1]), 6, unit);
    format!(
        "Chord of {chord} from t = {} to {}: {verdict}",
        short(node.t[0]),
        short(node.t[1])
    )
}
