//! The table of radii and ranges.

use eframe::egui::Ui;

use crate::analysis::span_analysis::radii::Row;
use crate::editor::widgets::number::{grouped, significant};
use crate::editor::widgets::table::{Column, Table};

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

/// A length below this share of its chord is what rounding leaves of zero.
const NOISE: f64 = 1e-10;

/// Returns the row under the pointer. `lit` is the span under the pointer on the canvas.
pub fn show(
    ui: &mut Ui,
    rows: &[Row],
    unit: &str,
    [chosen, lit]: [Option<usize>; 2],
) -> Option<usize> {
    let mut columns = vec![Column::new("Point", "", "The number of your point")];
    columns.extend(COLUMNS.map(|(name, tip, _)| Column::new(name, unit, tip)));
    let cells = |index: usize| {
        let (number, lengths) = (
            rows[index].node.given.map_or(0, |index| index + 1),
            rows[index].lengths(),
        );
        let least = NOISE * lengths[0].unwrap_or(0.0);
        let lengths = lengths
            .into_iter()
            .zip(COLUMNS)
            .map(|(value, (.., digits))| match value {
                Some(value) if value.abs() < least => "0".to_owned(),
                Some(value) => significant(value, digits),
                None => "–".to_owned(),
            });
        std::iter::once(grouped(number)).chain(lengths).collect()
    };
    let table = Table {
        name: "Radii",
        columns: &columns,
        rows: rows.len(),
        cells: &cells,
        chosen,
        lit,
    };
    table.show(ui).hovered
}
