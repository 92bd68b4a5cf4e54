//! The table of radii and ranges. Only the rows on screen are laid out.

use eframe::egui::{
    Align, Label, Layout, Rect, RichText, ScrollArea, Sense, TextStyle, Ui, UiBuilder, vec2,
};

use crate::analysis::span_analysis::radii::Row;
use crate::editor::widgets::number::{grouped, significant};
use crate::editor::widgets::theme::{self, Palette};

/// Each length's heading, meaning and digits.
const COLUMNS: [(&str, &str, usize); 9] = [
    ("Chord\nto next", "The distance to the next point", 5),
    (
        "Adjacent\ncircle",
        "The radius of the circle through this point and its neighbours",
        6,
    ),
    (
        "Tangent\nbefore",
        "The radius of the circle that touches the curve here and passes through the point before",
        6,
    ),
    (
        "Tangent\nafter",
        "The radius of the circle that touches the curve here and passes through the next point",
        6,
    ),
    (
        "Radius of\ncurvature",
        "The curve's own radius as it leaves this point",
        6,
    ),
    (
        "Range of\nnormal",
        "From the least to the greatest height of the new node's normal over the triangle's base",
        4,
    ),
    (
        "Range of\ncentre",
        "|C₁C₂|, the stretch in which the new node's centre of curvature can lie",
        4,
    ),
    (
        "Range of\npoint",
        "The range of the new node's radius. It understates the width of the region",
        4,
    ),
    (
        "Region\nwidth",
        "The width of the region that holds every curve of monotone curvature, before densification",
        4,
    ),
];

/// The opacity of a lit row's background.
const LIT_OPACITY: f32 = 0.2;

/// Returns the row under the pointer.
pub fn show(ui: &mut Ui, rows: &[Row], unit: &str, lit: Option<usize>) -> Option<usize> {
    let (palette, line) = (
        Palette::of(ui.visuals()),
        ui.text_style_height(&TextStyle::Small),
    );
    let width = ui.available_width();
    let cell = |ui: &mut Ui, row: Rect, column: usize, text: RichText| {
        let step = (width - theme::WIDE_GAP) / (COLUMNS.len() + 1) as f32;
        let left = row.left() + step * column as f32;
        let builder =
            UiBuilder::new().max_rect(Rect::from_x_y_ranges(left..=left + step, row.y_range()));
        ui.new_child(builder.layout(Layout::top_down(Align::Max)))
            .add(Label::new(text.small()).extend().selectable(false))
    };
    ui.spacing_mut().item_spacing.y = 0.0;
    let lines = if unit.is_empty() { 2.0 } else { 3.0 };
    let (head, _) = ui.allocate_exact_size(vec2(width, lines * line + theme::GAP), Sense::hover());
    cell(ui, head, 0, RichText::new("Point").strong());
    for (column, (name, tip, _)) in (1..).zip(COLUMNS) {
        let name = if unit.is_empty() {
            name.to_owned()
        } else {
            format!("{name}\n({unit})")
        };
        cell(ui, head, column, RichText::new(name).strong()).on_hover_text(tip);
    }
    let (height, mut hovered) = (line + theme::GAP, None);
    ScrollArea::vertical()
        .auto_shrink(false)
        .min_scrolled_height(height)
        .show_rows(ui, height, rows.len(), |ui, range| {
            for (index, row) in range.clone().zip(&rows[range]) {
                let (rect, response) = ui.allocate_exact_size(vec2(width, height), Sense::hover());
                hovered = hovered.or(response.contains_pointer().then_some(index));
                if lit == Some(index) || hovered == Some(index) {
                    ui.painter().rect_filled(
                        rect,
                        0,
                        palette.selection.gamma_multiply(LIT_OPACITY),
                    );
                } else if index % 2 == 0 {
                    ui.painter().rect_filled(rect, 0, palette.background);
                }
                let rect = rect.shrink2(vec2(0.0, theme::GAP / 2.0));
                cell(
                    ui,
                    rect,
                    0,
                    RichText::new(grouped(row.node.given.map_or(0, |index| index + 1))),
                );
                for (column, (value, (.., digits))) in
                    (1..).zip(row.lengths().into_iter().zip(COLUMNS))
                {
                    cell(
                        ui,
                        rect,
                        column,
                        RichText::new(value.map_or("–".into(), |value| significant(value, digits))),
                    );
                }
            }
        });
    hovered
}
