//! A table of any length. Only the rows on screen are asked for and laid out.

use std::sync::Arc;

use eframe::egui::{
    Align, Align2, EventFilter, Galley, Id, Key, Rect, Role, ScrollArea, Sense, Stroke, TextStyle,
    Ui, WidgetInfo, pos2, text::LayoutJob, vec2,
};

use super::theme::{self, Palette};

/// Spare room widens a column up to this, beyond which the eye loses the row.
const ROOMY_COLUMN: f32 = 130.0;
/// The opacity of the ground of the chosen row. A row that is pointed at has half of it.
const CHOSEN_OPACITY: f32 = 0.36;

pub struct Column {
    /// It may have several lines.
    pub heading: String,
    pub tip: &'static str,
}

impl Column {
    /// A column headed `name (unit)`, or `name` if there is no unit.
    pub fn new(name: &str, unit: &str, tip: &'static str) -> Self {
        let heading = match unit {
            "" => name.to_owned(),
            _ => format!("{name} ({unit})"),
        };
        Self { heading, tip }
    }
}

pub struct Table<'a> {
    /// What the table is called, which also keeps its place when it is put away.
    pub name: &'a str,
    pub columns: &'a [Column],
    pub rows: usize,
    /// A row's cells, one for each column.
    pub cells: &'a dyn Fn(usize) -> Vec<String>,
    pub chosen: Option<usize>,
    /// The row whose item is under the pointer in another view. It is scrolled into sight.
    pub lit: Option<usize>,
}

/// What the pointer does in a table.
pub struct Pointed {
    pub hovered: Option<usize>,
    /// The row that was clicked, or stepped to with an arrow key.
    pub clicked: Option<usize>,
}

impl Table<'_> {
    /// Fills the rest of `ui`. No cell is cut short: columns that do not fit are scrolled to.
    pub fn show(&self, ui: &mut Ui) -> Pointed {
        let (palette, room) = (Palette::of(ui.visuals()), ui.available_rect_before_wrap());
        let (font, ink) = (
            TextStyle::Small.resolve(ui.style()),
            ui.visuals().text_color(),
        );
        let painter = ui.painter().clone();
        let lay_out = |text: &str, colour| {
            let mut job = LayoutJob::simple(text.to_owned(), font.clone(), colour, f32::INFINITY);
            job.halign = Align::RIGHT;
            painter.layout_job(job)
        };
        let headings: Vec<_> = (self.columns.iter())
            .map(|column| lay_out(&column.heading, palette.faint))
            .collect();
        let tallest = headings.iter().map(|text| text.size().y);
        let head = (tallest.fold(0.0, f32::max) + theme::GAP).round();
        let height = (ui.text_style_height(&TextStyle::Small) + theme::GAP).round();
        let body = room.with_min_y((room.top() + head).min(room.bottom()));

        let mut area = ScrollArea::both()
            .id_salt(self.name)
            .auto_shrink(false)
            .min_scrolled_height(0.0);
        let place = ui.scope_id().with((self.name, "body"));
        let stepped_to = self.step(ui, place);
        if let Some(row) = stepped_to.or(self.lit) {
            let offset: f32 = ui.data(|data| data.get_temp(place)).unwrap_or(0.0);
            let top = row as f32 * height;
            if top < offset || top + height > offset + body.height() {
                area = area.vertical_scroll_offset((top - (body.height() - height) / 2.0).max(0.0));
            }
        }
        let shown = area.show_viewport(ui, |ui, viewport| {
            // Rows are placed from the top of the view, since an `f32` is too coarse a million rows down.
            ui.data_mut(|data| data.insert_temp(place, viewport.top()));
            let scrolled = f64::from(viewport.top().max(0.0)) / f64::from(height);
            let end = (scrolled + f64::from(body.height() / height)).ceil() as usize;
            let rows: Vec<_> = (scrolled as usize..end.min(self.rows))
                .map(|row| {
                    let cells = (self.cells)(row);
                    let texts: Vec<_> = cells.iter().map(|cell| lay_out(cell, ink)).collect();
                    (row, cells, texts)
                })
                .collect();
            let needed = (0..headings.len()).map(|column| {
                let cells = rows.iter().filter_map(|(.., texts)| texts.get(column));
                let widths = cells.chain([&headings[column]]).map(|text| text.size().x);
                widths.fold(0.0, f32::max).ceil() + theme::WIDE_GAP
            });
            // The margin at the right keeps the last column clear of the scroll bar.
            let widths = widened(needed.collect(), viewport.width() - theme::WIDE_GAP - 1.0);
            let width = widths.iter().sum::<f32>() + theme::WIDE_GAP;
            ui.set_min_size(vec2(width, head + self.rows as f32 * height));
            let left = room.left() - viewport.left();
            let cells = |line: Rect| {
                widths.iter().scan(left, move |edge, width| {
                    *edge += width;
                    Some(Rect::from_x_y_ranges(*edge - width..=*edge, line.y_range()))
                })
            };
            let write = |ui: &Ui, cell: Rect, text: &Arc<Galley>| {
                let top = Align2::RIGHT_CENTER.anchor_size(cell.right_center(), text.size());
                ui.painter()
                    .galley(pos2(cell.right(), top.top()), text.clone(), ink);
            };

            let line = room.with_max_y(body.top());
            for ((cell, text), column) in cells(line).zip(&headings).zip(self.columns) {
                write(ui, cell, text);
                let id = ui.scope_id().with(&column.heading);
                let response = ui.interact(cell, id, Sense::hover());
                response.widget_info(|| WidgetInfo::labeled(Role::Label, true, spoken(column)));
                response.on_hover_text(column.tip);
            }
            let rule = Stroke::new(theme::THIN_LINE, palette.grid);
            ui.painter().hline(room.x_range(), body.top(), rule);

            ui.shrink_clip_rect(body);
            let whole = ui.interact(body, place, Sense::click());
            whole.widget_info(|| WidgetInfo::labeled(Role::Table, true, self.name));
            let mut pointed = Pointed {
                hovered: None,
                clicked: stepped_to,
            };
            for (row, words, texts) in &rows {
                let top = body.top() + (*row as f64 - scrolled) as f32 * height;
                let line = Rect::from_x_y_ranges(room.x_range(), top..=top + height);
                let response = ui.interact(line, ui.scope_id().with(row), Sense::hover());
                let chosen = self.chosen == Some(*row);
                response.widget_info(|| {
                    let lit = chosen || self.lit == Some(*row);
                    WidgetInfo::selected(Role::Row, true, lit, self.row_in_words(words))
                });
                let hovered =
                    whole.hovered() && response.contains_pointer() && pointed.hovered.is_none();
                if hovered {
                    pointed.hovered = Some(*row);
                    pointed.clicked = pointed.clicked.or(whole.clicked().then_some(*row));
                }
                if chosen || hovered || self.lit == Some(*row) {
                    let opacity = CHOSEN_OPACITY * if chosen { 1.0 } else { 0.5 };
                    let ground = palette.selection.gamma_multiply(opacity);
                    ui.painter().rect_filled(line, 0, ground);
                } else if row % 2 == 0 {
                    ui.painter().rect_filled(line, 0, palette.background);
                }
                for (cell, text) in cells(line).zip(texts) {
                    write(ui, cell, text);
                }
            }
            pointed
        });

        shown.inner
    }

    /// The row that an arrow key moves the choice to, while the table has the focus.
    fn step(&self, ui: &Ui, id: Id) -> Option<usize> {
        if !ui.memory(|memory| memory.has_focus(id)) {
            return None;
        }
        let filter = EventFilter {
            vertical_arrows: true,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id, filter));
        let row = match ui
            .input(|input| [Key::ArrowUp, Key::ArrowDown].map(|key| input.key_pressed(key)))
        {
            [true, _] => self.chosen?.checked_sub(1)?,
            [_, true] => self.chosen.map_or(0, |row| row + 1),
            _ => return None,
        };
        (row < self.rows).then_some(row)
    }

    /// A row as a screen reader says it, such as `Point 2, x (mm) 1.5`.
    fn row_in_words(&self, cells: &[String]) -> String {
        let filled = (self.columns.iter().zip(cells)).filter(|(_, cell)| !cell.is_empty());
        let parts: Vec<_> = filled
            .map(|(column, cell)| format!("{} {cell}", spoken(column)))
            .collect();
        parts.join(", ")
    }
}

fn spoken(column: &Column) -> String {
    column.heading.replace('\n', " ")
}

/// Widens the narrowest columns to one width, as far as `room` allows.
fn widened(needed: Vec<f32>, room: f32) -> Vec<f32> {
    let mut widest_first = needed.clone();
    widest_first.sort_by(|a, b| b.total_cmp(a));
    let (mut left, mut level) = (room, 0.0);
    for (index, width) in widest_first.iter().enumerate() {
        level = left / (needed.len() - index) as f32;
        if level >= *width {
            break;
        }
        left -= width;
    }
    let level = level.min(ROOMY_COLUMN).floor();
    needed.into_iter().map(|width| width.max(level)).collect()
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;

    use super::*;

    #[test]
    fn spare_room_goes_to_the_narrowest_columns_and_none_is_squeezed() {
        assert_eq!(widened(vec![20.0, 100.0, 40.0], 220.0), [60.0, 100.0, 60.0]);
        assert_eq!(widened(vec![20.0, 100.0, 40.0], 90.0), [20.0, 100.0, 40.0]);
    }

    #[test]
    fn of_a_million_rows_only_those_about_the_lit_one_are_asked_for() {
        let asked = Cell::new(0);
        let mut harness = Harness::builder().with_size([300.0, 200.0]).build_ui(|ui| {
            asked.set(0);
            let cells = |row: usize| {
                asked.set(asked.get() + 1);
                vec![row.to_string()]
            };
            let table = Table {
                name: "test",
                columns: &[Column::new("Row", "", "")],
                rows: 1_000_000,
                cells: &cells,
                chosen: None,
                lit: Some(987_654),
            };
            table.show(ui);
        });
        harness.run();
        let [lit, next] = ["Row 987654", "Row 987655"].map(|row| harness.get_by_label(row).rect());
        assert!(lit.top() > 0.0 && next.bottom() < 200.0);
        assert!((lit.bottom() - next.top()).abs() < 0.01);
        assert!(asked.get() < 15, "{}", asked.get());
    }
}
