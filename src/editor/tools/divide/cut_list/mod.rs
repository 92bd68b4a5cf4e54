//! The cut list as a table, and its link to the parts on the canvas.

mod rows;

use std::sync::Arc;

use eframe::egui::{Context, Pos2, Stroke, Ui, vec2};

use super::marks::Parts;
use crate::Control;
use crate::divide::CutList;
use crate::editor::background::solver::Results;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::canvas::Scene;
use crate::editor::model::state::State;
use crate::editor::tools::view::opacity;
use crate::editor::widgets::table::Table;
use crate::editor::widgets::{charts, theme};
use crate::formats::write::tables;
use crate::formats::{Separator, millimetres_per_unit};
use crate::job::{Answer, Division, Solution};
use rows::Rows;

/// The tooltip of the table's tab.
pub const ABOUT: &str =
    "The parts to cut, with their lengths and mitres. Point at a row to find it on the canvas.";
/// The worker is handed a copy of the points. With more than this many, the list waits for the end of a drag.
const LIVE_POINTS: usize = 20_000;
/// With less room than this beside the tabs, the buttons get a row of their own.
const BUTTONS_WIDTH: f32 = 160.0;

/// Tells one answer from the next.
#[derive(Clone, Copy, PartialEq)]
struct Key {
    curve: usize,
    /// Of the solution's points.
    address: usize,
    /// The document's revision, once no further answer to it is to come.
    settled: Option<u64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Destination {
    Clipboard,
    File,
}

pub struct CutListTable {
    listing: Worker<Key, Arc<CutList>>,
    writing: Worker<Destination, String>,
    by_kind: bool,
    chosen: Option<usize>,
    /// The row under the pointer in the table.
    in_table: Option<usize>,
    /// The part under the pointer on the canvas.
    on_canvas: Option<usize>,
    /// The curve and the number of its rows, for as long as `chosen` means the same row.
    subject: (usize, usize),
    /// The rows, if the table has been drawn since the canvas was.
    on_view: Option<Rows>,
}

impl CutListTable {
    pub fn new(context: &Context) -> Self {
        Self {
            listing: Worker::new(context),
            writing: Worker::new(context),
            by_kind: false,
            chosen: None,
            in_table: None,
            on_canvas: None,
            subject: (0, 0),
            on_view: None,
        }
    }

    /// Fills the rest of `ui`. The buttons go in `corner`.
    pub fn show(&mut self, ui: &mut Ui, corner: &mut Ui, state: &mut State, results: &Results) {
        self.deliver(ui.ctx(), state);
        let Some((key, list)) = self.list(state, results) else {
            let text = match state.current {
                _ if results.busy || self.listing.is_busy() => "Working…",
                Some(_) => "There are no parts to list.",
                None => "Choose a curve to see its cut list.",
            };
            return charts::placeholder(ui, text);
        };
        let mut own_row = (corner.available_width() < BUTTONS_WIDTH).then(|| {
            let (_, row) = ui.allocate_space(vec2(ui.available_width(), theme::ROW_HEIGHT));
            charts::corner(ui, row)
        });
        let corner = own_row.as_mut().unwrap_or(corner);
        corner.spacing_mut().button_padding.x = theme::GAP;
        let save = corner.button("CSV…").accessible_name("Save the cut list");
        let save = save
            .on_hover_text("Save the cut list as it is shown. Export prints it with a template.");
        let copy = corner.button("Copy").accessible_name("Copy the cut list");
        let copy = copy.on_hover_text("Copy every row as it is shown, to paste into a spreadsheet");
        (corner.checkbox(&mut self.by_kind, "Group"))
            .on_hover_text("Count like parts together, in one row for each kind");
        let rows = Rows {
            list,
            by_kind: self.by_kind,
            unit: state.unit().to_owned(),
        };
        for (button, destination) in [(save, Destination::File), (copy, Destination::Clipboard)] {
            if button.clicked() && key.settled == Some(state.revision()) {
                let (rows, decimal_comma) = (rows.clone(), state.decimal_comma);
                self.writing.request(
                    destination,
                    WriteList {
                        rows,
                        destination,
                        decimal_comma,
                    },
                );
            } else if button.clicked() {
                state.complain("The cut list is not up to date yet");
            }
        }
        let subject = (key.curve, rows.count());
        if std::mem::replace(&mut self.subject, subject) != subject {
            self.chosen = None;
        }
        let table = Table {
            name: "Parts of the result",
            columns: &rows.columns(),
            rows: rows.count(),
            cells: &|row| rows.cells(row),
            chosen: self.chosen,
            lit: self.on_canvas.and_then(|part| rows.of_part(part)),
        };
        let pointed = ui.scope(|ui| {
            ui.multiply_opacity(opacity(ui.ctx(), "current", results.stale));
            table.show(ui)
        });
        if let Some(row) = pointed.inner.clicked {
            self.chosen = Some(row).filter(|row| self.chosen != Some(*row));
        }
        (self.in_table, self.on_view) = (pointed.inner.hovered, Some(rows));
    }

    /// The current curve's latest list. One that is being made is never dropped, so that the figures follow a drag.
    fn list(&mut self, state: &State, results: &Results) -> Option<(Key, Arc<CutList>)> {
        self.listing.poll();
        let curve = results.current?;
        let Ok(Answer::Divide(division)) = &curve.answer else {
            return None;
        };
        let solution = division.solutions.get(division.chosen)?;
        let key = Key {
            curve: curve.index,
            address: solution.points.as_ptr().addr(),
            settled: (!results.stale && !results.busy).then(|| state.revision()),
        };
        let waits =
            self.listing.is_busy() || (state.is_editing() && solution.points.len() > LIVE_POINTS);
        if !waits && self.listing.asked() != Some(&key) {
            let document = state.document();
            let task = ListParts {
                solution: solution.clone(),
                closed: curve.closed,
                width: division.width,
                millimetres: millimetres_per_unit(
                    document.units.as_deref(),
                    document.page.as_ref(),
                ),
            };
            self.listing.request(key, task);
        }
        let reply = self
            .listing
            .reply()
            .filter(|reply| reply.key.curve == key.curve)?;
        Some((reply.key, reply.result.clone().ok()?))
    }

    /// Hands on the table's text once it is ready.
    fn deliver(&mut self, context: &Context, state: &mut State) {
        self.writing.poll();
        let Some(reply) = self.writing.take() else {
            return;
        };
        match (reply.result, reply.key) {
            (Ok(text), Destination::Clipboard) => {
                context.copy_text(text);
                state.notify("Copied the cut list");
            }
            (Ok(text), Destination::File) => state.offer_table("cut-list", text),
            (Err(message), _) => state.complain(format!("No cut list: {message}")),
        }
        context.request_repaint();
    }

    /// Numbers the parts, and lights those that are chosen or pointed at, if the table is on view.
    pub fn paint(
        &mut self,
        scene: &Scene,
        division: &Division,
        solution: &Solution,
        pointer: Option<Pos2>,
        opacity: f32,
    ) {
        let (rows, parts) = (self.on_view.take(), Parts::of(division, solution));
        let picked = pointer
            .filter(|_| rows.is_some())
            .and_then(|at| parts.pick(scene, at));
        let picked = picked.map(|part| part.index);
        // The table was drawn before the canvas, and needs another frame to follow it.
        if std::mem::replace(&mut self.on_canvas, picked) != picked {
            scene.painter.ctx().request_repaint();
        }
        if !parts.are_distinct(scene) || (rows.is_none() && division.width.is_none()) {
            return;
        }
        let row_of = |part| rows.as_ref()?.of_part(part);
        let lit = [self.chosen, self.in_table.or(picked.and_then(row_of))];
        let stroke = Stroke::new(theme::BOLD_LINE, scene.palette.selection);
        parts.on_view(scene, |part| {
            if row_of(part.index).is_some_and(|row| lit.contains(&Some(row))) {
                parts.paint(scene, part, stroke);
            }
            parts.number(scene, part, scene.palette.result.gamma_multiply(opacity));
        });
    }
}

struct ListParts {
    solution: Solution,
    closed: bool,
    width: Option<f64>,
    millimetres: Option<f64>,
}

impl BackgroundTask for ListParts {
    type Answer = Arc<CutList>;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        Arc::new((self.solution).cut_list(self.closed, self.width, self.millimetres))
    }
}

/// Writes the whole table as it is shown.
struct WriteList {
    rows: Rows,
    destination: Destination,
    decimal_comma: bool,
}

impl BackgroundTask for WriteList {
    type Answer = String;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        // Excel takes a file for UTF-8 only if it begins with a byte-order mark, and the headings have a degree sign.
        let (separator, start) = match (self.destination, self.decimal_comma) {
            (Destination::Clipboard, _) => (Separator::Tab, ""),
            (Destination::File, true) => (Separator::Semicolon, "\u{feff}"),
            (Destination::File, false) => (Separator::Comma, "\u{feff}"),
        };
        let mark = if self.decimal_comma { "," } else { "." };
        let headings = self.rows.columns().into_iter().map(|column| column.heading);
        let wanted = (0..self.rows.count()).take_while(|_| !control.is_cancelled());
        let cells = |row| {
            self.rows
                .cells(row)
                .iter()
                .map(|cell| cell.replace('.', mark))
                .collect()
        };
        let rows = std::iter::once(headings.collect()).chain(wanted.map(cells));
        start.to_owned() + &tables::as_shown(separator, rows)
    }
}
