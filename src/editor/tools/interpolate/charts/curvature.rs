//! The plot of curvature against arc length, beside that of an ordinary cubic spline.

use eframe::egui::{Rect, Sense, Ui};
use egui_plot::{Line, Points};

use crate::analysis::span_analysis::curvature::Profile;
use crate::editor::widgets::charts::{self, Axis, Mark};
use crate::editor::widgets::number::counted_as;
use crate::editor::widgets::theme::{self, Palette};

/// The opacity of the band over a lit span.
const BAND_OPACITY: f32 = 0.18;

pub const ABOUT: &str = "Curvature along the curve, beside that of an ordinary cubic spline through the points as \
    given. The spline has natural ends: its curvature is zero at each end and corner.";

/// Returns the span under the pointer.
pub fn show(ui: &mut Ui, profile: &Profile, unit: &str, lit: Option<usize>) -> Option<usize> {
    let palette = Palette::of(ui.visuals());
    let graphs = [
        ("Monotone curve", &profile.ours, palette.result),
        ("Cubic spline", &profile.spline, palette.comparison),
    ];
    let keys = graphs.map(|(name, graph, colour)| {
        (
            Mark::Line,
            colour,
            format!(
                "{name}: {}",
                counted_as(graph.extrema, ["extremum", "extrema"])
            ),
        )
    });
    let dotted = graphs.iter().any(|(_, graph, _)| !graph.marks.is_empty());
    let keys = keys
        .into_iter()
        .chain(dotted.then(|| (Mark::Dot, palette.faint, "extremum".to_owned())));
    charts::offer(ui, "Curvature");
    let legend = ui.scope(|ui| charts::legend(ui, keys)).response.rect;
    ui.interact(legend, ui.scope_id().with("legend"), Sense::hover())
        .on_hover_text(ABOUT);

    let inverse = if unit.is_empty() {
        String::new()
    } else {
        format!("1/{unit}")
    };
    let [x, y] = [("Arc length", unit), ("Curvature", &inverse)]
        .map(|(a, b)| Axis::linear(charts::with_unit(a, b)));
    let shown = charts::plot(ui, "curvature", &x, &y)
        .include_y(0.0)
        .show(ui, |plot| {
            for ((name, graph, colour), width) in graphs
                .into_iter()
                .zip([theme::THICK_LINE, theme::LINE])
                .rev()
            {
                plot.line(
                    Line::new(name, graph.line.clone())
                        .color(colour)
                        .width(width),
                );
                plot.points(
                    Points::new(name, graph.marks.clone())
                        .color(colour)
                        .radius(theme::HANDLE - theme::LINE),
                );
            }
        });
    charts::name(&shown.response, "Plot of curvature");
    let (transform, starts) = (&shown.transform, &profile.starts);
    let pointer = shown
        .response
        .hover_pos()
        .map(|at| transform.value_from_position(at).x);
    let hovered = pointer.and_then(|at| starts.partition_point(|s| *s <= at).checked_sub(1));
    let hovered = hovered.filter(|span| span + 1 < starts.len());
    if let Some(ends) = hovered.or(lit).and_then(|span| starts.get(span..span + 2)) {
        let [left, right] = [ends[0], ends[1]].map(|s| transform.position_from_point_x(s));
        let band = Rect::from_x_y_ranges(
            left..=right.max(left + theme::THICK_LINE),
            transform.frame().y_range(),
        );
        ui.painter_at(*transform.frame()).rect_filled(
            band,
            0,
            palette.selection.gamma_multiply(BAND_OPACITY),
        );
    }
    hovered
}
