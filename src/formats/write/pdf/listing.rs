//! The pages of a template that are read: how to join the sheets, their map, and the cut list.

use super::document::{Document, Pen, Piece, TextStyle};
use super::scene::Scene;
use super::sheet::{BLUE, GREY};
use super::table::Table;
use super::text;
use super::tiling::{self, MARGIN, Tiling};
use crate::Point;
use crate::formats::write::paper::Paper;
use crate::number::counted;

const BODY: TextStyle = TextStyle::sized(3.4);
/// From one baseline to the next, in sizes of the font.
const LEADING: f64 = 1.45;
const LEFT: f64 = MARGIN + 5.0;
/// The space before the last column of the cut list.
const GUTTER: f64 = 5.0;
/// A name longer than this many lines is cut short.
const NAME_LINES: f64 = 4.0;

/// Text that runs down the page, and on to further ones.
pub(super) struct Listing<'a> {
    pub document: &'a mut Document,
    pub paper: Paper,
    /// The height at which the free part of the page begins.
    pub top: f64,
    /// The height at which it ends.
    pub floor: f64,
}

impl Listing<'_> {
    fn width(&self) -> f64 {
        self.document.size()[0] - 2.0 * LEFT
    }

    /// Turns the page unless `height` is free on this one, and says whether it did.
    fn make_room(&mut self, height: f64) -> bool {
        let full = self.top - height < self.floor;
        if full {
            self.document.add_page(self.paper.size());
            (self.top, self.floor) = (self.paper.size()[1] - LEFT, LEFT);
        }
        full
    }

    fn paragraph(&mut self, words: &str, style: TextStyle) {
        for line in text::wrapped(words, style.size, self.width()) {
            self.make_room(LEADING * style.size);
            let place = Point([LEFT, self.top - style.size]);
            self.document.text(line, place, style);
            self.top -= LEADING * style.size;
        }
        self.top -= 1.5;
    }

    fn heading(&mut self, name: &str, size: f64) {
        let name = text::elided(name, size, NAME_LINES * self.width());
        self.paragraph(&name, TextStyle::sized(size));
    }

    pub fn cover(&mut self, scene: &Scene, tiling: &Tiling) {
        self.heading(&scene.title, 7.0);
        let [width, height] = (scene.bounds[1] - scene.bounds[0])
            .0
            .map(|side| scene.length(side));
        let sheets = counted(tiling.sheets.len(), "sheet");
        let paper = self.paper.title();
        let [across, up] = tiling.step.0.map(|side| scene.length(side));
        for words in [
            format!("A template of {width} × {height} at true size, on {sheets} of {paper}."),
            "Print on one side at 100%, and measure the ruler at the foot of a sheet. Cut or fold one of each two \
             neighbours along its dashed line, lay it on the other so that the round marks meet, and tape them."
                .to_owned(),
            format!(
                "The marks on a sheet’s corners are {across} apart across it and {up} up it. Sheets with nothing \
                 on them are left out."
            ),
        ] {
            self.paragraph(&words, BODY);
        }
        self.map(scene, tiling);
    }

    fn map(&mut self, scene: &Scene, tiling: &Tiling) {
        let [rows, columns] = tiling.counts;
        let low = tiling.bounds([rows - 1, 0])[0];
        let size = tiling.bounds([0, columns - 1])[1] - low;
        let tallest = (0.65 * (self.top - self.floor)).min(45.0 * f64::from(rows));
        let scale = (self.width() / size[0]).min(tallest / size[1]);
        self.top -= scale * size[1] + 3.0;
        let corner = Point([LEFT + (self.width() - scale * size[0]) / 2.0, self.top]);
        let place = |point: Point<2>| corner + (point - low) * scale;
        for cell in &tiling.sheets {
            let frame = Piece::rectangle(tiling.bounds(*cell).map(place));
            self.document.fill(frame, [0.94, 0.96, 1.0]);
            self.document.stroke(frame, Pen::solid(BLUE, 0.1));
        }
        let lines = scene.sketch(0.1 / scale).map(|piece| piece.map(place));
        self.document.stroke(lines, Pen::solid([0.5; 3], 0.15));
        let step = tiling.step * scale;
        let longest = tiling
            .sheets
            .iter()
            .map(|cell| text::width(&tiling::name(*cell), 1.0));
        let size = (0.8 * step[0] / longest.fold(1.0, f64::max))
            .min(0.5 * step[1])
            .min(3.4);
        for cell in &tiling.sheets {
            let at = place(tiling.bounds(*cell)[0]) + Point([0.15 * size, step[1] - size]);
            let style = TextStyle::sized(size).coloured(BLUE);
            self.document.text(&tiling::name(*cell), at, style);
        }
        self.top -= 8.0;
    }

    pub fn cut_list(&mut self, scene: &Scene, table: &Table) {
        let line = LEADING * BODY.size;
        if !table.rows.is_empty() {
            self.make_room(40.0);
            self.heading("Cut list", 5.0);
        }
        for words in &table.summary {
            self.paragraph(words, BODY);
        }
        if table.rows.is_empty() {
            return;
        }
        let key = format!(
            "Lengths are in {}. A mitre is the saw’s angle from square, positive where the curve turns left as the \
             numbers rise. A row’s figures are those of its first part: the others may lie end for end, or face down.",
            scene.unit
        );
        let small = TextStyle::sized(2.9).coloured(GREY);
        self.paragraph(&key, small);
        self.make_room(2.0 * line + 1.0);
        self.row(&table.headings, "Parts", small);
        let columns: f64 = (0..table.headings.len()).map(column).sum();
        let blank = vec![String::new(); table.headings.len()];
        for (cells, numbers) in &table.rows {
            let lines = text::wrapped(numbers, BODY.size, self.width() - columns - GUTTER);
            let lines: Vec<_> = lines.collect();
            for (index, numbers) in lines.iter().enumerate() {
                let together = if index == 0 { lines.len().min(4) } else { 1 };
                if self.make_room(together as f64 * (line + 1.0)) {
                    let title = text::elided(&scene.title, 4.0, self.width() - 40.0);
                    self.heading(&format!("Cut list, continued: {title}"), 4.0);
                    self.row(&table.headings, "Parts", small);
                }
                self.row(if index == 0 { cells } else { &blank }, numbers, BODY);
            }
        }
    }

    fn row(&mut self, cells: &[String], last: &str, style: TextStyle) {
        let baseline = self.top - BODY.size - 0.4;
        let mut x = LEFT;
        if cells.iter().any(|cell| !cell.is_empty()) {
            let rule = [LEFT, LEFT + self.width()].map(|x| Point([x, self.top]));
            self.document
                .stroke([Piece::Line(rule)], Pen::solid([0.75; 3], 0.1));
        }
        for (index, cell) in cells.iter().enumerate() {
            x += column(index);
            // A long number is set smaller, since it must be neither cut short nor run into the next.
            let size = style
                .size
                .min((column(index) - 1.0) / text::width(cell, 1.0));
            let style = TextStyle { size, ..style }.aligned(1.0);
            self.document.text(cell, Point([x, baseline]), style);
        }
        self.document
            .text(last, Point([x + GUTTER, baseline]), style);
        self.top -= LEADING * BODY.size + 0.5;
    }
}

/// The width of a column of the cut list. The kind and the count need less than a figure.
fn column(index: usize) -> f64 {
    if index < 2 { 11.0 } else { 17.5 }
}
