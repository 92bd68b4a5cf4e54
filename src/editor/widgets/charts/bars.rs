//! A bar for each of many values, against a limit. Where bars outnumber the pixels, they share columns.

use std::ops::Range;

use eframe::egui::{Mesh, Rect, Shape, Stroke, Ui, vec2};

use super::{Axis, Mark};
use crate::editor::widgets::number::{grouped, significant};
use crate::editor::widgets::theme::{self, Palette};
use crate::numeric::range_extrema::{Extremes, Spread};

/// Bars at least this wide on screen have a gap between them.
const ROOMY: f32 = 4.0;
/// The share of a bar's room that its gap takes.
const GAP_SHARE: f32 = 0.2;
/// The opacity of a column between its least and its greatest value.
const SPREAD_OPACITY: f32 = 0.45;
/// The opacity of the body of the bars, which lets the limit's line stand out.
const BODY_OPACITY: f32 = 0.8;

pub struct Bars<'a> {
    /// The plot's accessible name.
    pub name: &'a str,
    /// What one bar stands for, such as `Segment`. Bars are numbered from 1.
    pub item: &'a str,
    /// What the height of a bar means.
    pub measure: &'a str,
    /// A bar's height is its value divided by `limit`, so the line is at 1.
    pub values: &'a [f64],
    pub extremes: &'a Extremes,
    pub limit: f64,
    /// The bar to light up, because the pointer is on its item in another view.
    pub lit: Option<usize>,
}

/// Neighbouring values that are drawn as one bar.
#[derive(Debug, PartialEq)]
struct Column {
    items: Range<usize>,
    least: f64,
    most: f64,
    worst: usize,
}

/// `values` in at most `room` columns of nearly equal counts.
fn columns(values: &[f64], extremes: &Extremes, room: usize) -> Vec<Column> {
    let count = values.len().min(room.max(1));
    let column = |index: usize| {
        let items = index * values.len() / count..(index + 1) * values.len() / count;
        let Spread { least, most, worst } = extremes.within(values, items.clone());
        Column {
            items,
            least,
            most,
            worst,
        }
    };
    (0..count).map(column).collect()
}

impl Bars<'_> {
    /// Draws the legend and the plot in the rest of `ui`. Returns the bar under the pointer, which in a shared
    /// column is the highest.
    pub fn show(&self, ui: &mut Ui) -> Option<usize> {
        let palette = Palette::of(ui.visuals());
        let over = self.extremes.over;
        let highest = self
            .extremes
            .within(self.values, 0..self.values.len())
            .most
            .max(self.limit)
            / self.limit;
        super::offer(ui, self.name);
        let keys = [
            Some((Mark::Line, palette.curve, "tolerance".to_owned())),
            Some((
                Mark::Bar,
                palette.result,
                format!("{} within", grouped(self.values.len() - over)),
            )),
            (over > 0).then(|| (Mark::Bar, palette.over, format!("{} over", grouped(over)))),
            (self.values.len() as f32 > ui.available_width()).then(|| {
                (
                    Mark::Bar,
                    palette.result.gamma_multiply(SPREAD_OPACITY),
                    "least to greatest".to_owned(),
                )
            }),
        ];
        super::legend(ui, keys.into_iter().flatten());

        let plot = super::plot(
            ui,
            self.name,
            &Axis::count(self.item),
            &Axis::linear(self.measure),
        );
        let plot = plot
            .include_x(0.5)
            .include_x(self.values.len() as f64 + 0.5)
            .include_y(0.0)
            .include_y(highest);
        let shown = plot.show_grid([false, true]).show(ui, |_| ());
        super::name(&shown.response, self.name);
        let (transform, frame) = (&shown.transform, *shown.transform.frame());
        let edge = |item: usize| transform.position_from_point_x(item as f64 + 0.5);
        let level = |value: f64| transform.position_from_point_y(value / self.limit);
        let width = edge(self.values.len()) - edge(0);
        let columns = columns(
            self.values,
            self.extremes,
            (width * ui.pixels_per_point()) as usize,
        );
        let room = width / columns.len().max(1) as f32;
        let inset = if room >= ROOMY {
            GAP_SHARE * room / 2.0
        } else {
            0.0
        };
        let bar = |items: &Range<usize>, from: f64, to: f64| {
            Rect::from_x_y_ranges(
                edge(items.start) + inset..=edge(items.end) - inset,
                level(to)..=level(from),
            )
        };

        let colour = |value: f64| {
            if value > self.limit {
                palette.over
            } else {
                palette.result
            }
        };
        let mut mesh = Mesh::default();
        for Column {
            items, least, most, ..
        } in &columns
        {
            // One bar over the limit among a hundred must still catch the eye.
            let opacity = if *most > self.limit {
                1.0
            } else {
                SPREAD_OPACITY
            };
            mesh.add_colored_rect(
                bar(items, *least, *most),
                colour(*most).gamma_multiply(opacity),
            );
            mesh.add_colored_rect(
                bar(items, 0.0, *least),
                colour(*most).gamma_multiply(BODY_OPACITY),
            );
        }
        let painter = ui.painter_at(frame);
        painter.add(Shape::mesh(mesh));
        painter.hline(
            frame.x_range(),
            level(self.limit),
            Stroke::new(theme::LINE, palette.curve),
        );

        let pointer = shown
            .response
            .hover_pos()
            .filter(|pointer| pointer.x >= edge(0));
        let column = pointer.and_then(|pointer| {
            columns
                .iter()
                .find(|column| pointer.x < edge(column.items.end))
        });
        let hovered = column.map(|column| column.worst);
        if let Some((item, value)) = hovered
            .or(self.lit)
            .and_then(|item| Some((item, *self.values.get(item)?)))
        {
            let lit = bar(&(item..item + 1), 0.0, value);
            let lit = Rect::from_center_size(
                lit.center(),
                lit.size().max(vec2(ROOMY, theme::THICK_LINE)),
            );
            painter.rect_filled(lit, 0, palette.selection);
        }
        if let (Some(item), Some(column)) = (hovered, column) {
            shown
                .response
                .on_hover_text_at_pointer(self.reading(item, column));
        }
        hovered
    }

    fn reading(&self, item: usize, column: &Column) -> String {
        let height = |value: f64| significant(value / self.limit, 6);
        let text = format!(
            "{} {}\n{}: {}",
            self.item,
            grouped(item + 1),
            self.measure,
            height(column.most)
        );
        match column.items.len() {
            1 => text,
            count => format!(
                "{text}\nThe highest of {} here. The lowest is {}.",
                grouped(count),
                height(column.least)
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_high_and_one_low_value_among_a_hundred_thousand_survive_binning() {
        let mut values = vec![0.9; 100_000];
        (values[31_415], values[99_999]) = (1.2, 0.1);
        let columns = columns(&values, &Extremes::of(&values, 1.0), 613);
        assert_eq!(columns.len(), 613);
        assert!(
            columns
                .iter()
                .flat_map(|column| column.items.clone())
                .eq(0..values.len())
        );
        for column in columns {
            assert_eq!(
                column.most,
                if column.items.contains(&31_415) {
                    1.2
                } else {
                    0.9
                }
            );
            assert_eq!(
                column.least,
                if column.items.contains(&99_999) {
                    0.1
                } else {
                    0.9
                }
            );
        }
    }

    #[test]
    fn few_values_have_a_column_each() {
        let alone = |item: usize, value| Column {
            items: item..item + 1,
            least: value,
            most: value,
            worst: item,
        };
        let columns = |values: &[f64], room| columns(values, &Extremes::of(values, 1.0), room);
        assert_eq!(columns(&[0.5, 0.0], 600), [alone(0, 0.5), alone(1, 0.0)]);
        assert_eq!(columns(&[], 600), []);
    }
}
