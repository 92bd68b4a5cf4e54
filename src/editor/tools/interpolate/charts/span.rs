//! The detail view: stepping through spans, levels and parts, with the two pictures of the part on view.

use eframe::egui::accesskit::Role;
use eframe::egui::{Button, Label, RichText, Ui, WidgetInfo, vec2};

use super::{Charts, region, triangle};
use crate::analysis::span_analysis::detail::Detail;
use crate::analysis::span_analysis::{SpanAnalysis, parts};
use crate::editor::widgets::charts;
use crate::editor::widgets::number::grouped;
use crate::editor::widgets::theme;

/// The triangle's share of the width. It has more labels than the region.
const TRIANGLE_SHARE: f32 = 0.55;

impl Charts {
    /// `controls` is laid out from the right.
    pub(super) fn show_span(
        &mut self,
        ui: &mut Ui,
        controls: &mut Ui,
        survey: &SpanAnalysis,
        unit: &str,
    ) {
        let span = self.span.unwrap_or(0);
        let Some(nodes) = survey.nodes(span) else {
            return;
        };
        let deepest = nodes.iter().map(|node| node.level).max().unwrap_or(0);
        let level = self.level.min(deepest);
        let all: Vec<_> = parts(nodes, level).collect();
        self.part = self.part.min(all.len() - 1);
        let part = all[self.part];

        controls.spacing_mut().item_spacing.x = theme::GAP / 2.0;
        let tip = "The span's parts at this level";
        if let Some(part) = stepper(controls, "Part", tip, self.part + 1, [1, all.len()]) {
            self.part = part - 1;
        }
        let tip = "Rounds of densification. Each adds a node to every part whose region is wider than the tolerance";
        if let Some(level) = stepper(controls, "Level", tip, level.into(), [0, deepest.into()]) {
            self.level = level as u8;
            // The view stays at the same place on the curve.
            let within = parts(nodes, self.level)
                .position(|other| other[..other.len() - 1].contains(&part[0]));
            self.part = within.unwrap_or(0);
        }
        let tip = "A span runs from one given point to the next";
        if let Some(span) = stepper(controls, "Span", tip, span + 1, [1, survey.spans.len()]) {
            (self.span, self.part) = (Some(span - 1), 0);
        }

        let (detail, [left, right]) = (
            Detail::of(part, level),
            &mut charts::side_by_side(ui, TRIANGLE_SHARE),
        );
        if let Some(left) = left {
            triangle::show(left, &detail, unit);
        }
        if let Some(right) = right {
            region::show(right, &detail, unit);
        }
    }
}

/// A number between two arrows. Returns the number that was stepped to.
fn stepper(
    ui: &mut Ui,
    name: &str,
    tip: &str,
    value: usize,
    [least, most]: [usize; 2],
) -> Option<usize> {
    let arrow = |ui: &mut Ui, sign: &str, verb: &str, enabled: bool| {
        let label = format!("{verb} {}", name.to_lowercase());
        ui.spacing_mut().button_padding.x = theme::GAP;
        let response = ui.add_enabled(
            enabled,
            Button::new(sign).min_size(vec2(theme::ROW_HEIGHT - theme::GAP, 0.0)),
        );
        response.widget_info(|| WidgetInfo::labeled(Role::Button, enabled, &label));
        response.on_hover_text(label).clicked()
    };
    let next = arrow(ui, "›", "Next", value < most);
    let text = RichText::new(format!("{name} {} of {}", grouped(value), grouped(most))).small();
    ui.add(Label::new(text).extend()).on_hover_text(tip);
    let previous = arrow(ui, "‹", "Previous", value > least);
    ui.add_space(theme::GAP);
    (next || previous).then(|| if next { value + 1 } else { value - 1 })
}
