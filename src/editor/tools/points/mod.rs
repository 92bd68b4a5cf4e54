//! The table of a result's points, and its link to the canvas.

mod rows;
mod ruler;

use eframe::egui::{Align2, Context, Pos2, Response, Stroke, TextStyle, Ui, vec2};

use super::curve_query::CurveQuery;
use crate::Control;
use crate::editor::background::solver::Results;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::canvas::Scene;
use crate::editor::model::state::State;
use crate::editor::widgets::form::resting_pointer;
use crate::editor::widgets::number::counted;
use crate::editor::widgets::table::Table;
use crate::editor::widgets::{charts, theme};
use crate::job::Answer;
use rows::{About, Rows};
use ruler::{MakeRuler, Ruler};

/// The tooltip of the table's tab.
pub const ABOUT: &str = "The result's points as a table. Point at a row to find it on the canvas.";
/// How near the pointer must come to a point, in screen points.
const REACH: f32 = 9.0;

pub struct PointsTable {
    ruler: CurveQuery<(), std::sync::Arc<Ruler>>,
    /// Makes the table's text, which takes seconds for a million rows. Its key is the number of rows.
    copying: Worker<usize, String>,
    /// The curve and the number of its points, for as long as `chosen` means the same point.
    subject: (usize, usize),
    chosen: Option<usize>,
    /// The point under the pointer in the table, and on the canvas.
    in_table: Option<usize>,
    on_canvas: Option<usize>,
    pointer: Option<Pos2>,
    /// Whether the table has been drawn since the canvas was.
    on_view: bool,
}

impl PointsTable {
    pub fn new(context: &Context) -> Self {
        Self {
            ruler: CurveQuery::new(context),
            copying: Worker::new(context),
            subject: (0, 0),
            chosen: None,
            in_table: None,
            on_canvas: None,
            pointer: None,
            on_view: false,
        }
    }

    /// Fills the rest of `ui`. The Copy button goes in `corner`.
    pub fn show(&mut self, ui: &mut Ui, corner: &mut Ui, state: &mut State, results: &Results) {
        self.deliver(ui.ctx(), state);
        let found = results.current.and_then(|curve| {
            let answer = curve.answer.as_ref().ok()?;
            Some((curve, answer, Rows::of(answer)?))
        });
        let Some((curve, answer, rows)) = found else {
            let text = match state.current {
                _ if results.busy => "Working…",
                Some(_) => "There are no points to list.",
                None => "Choose a curve to see the points of its result.",
            };
            return charts::placeholder(ui, text);
        };
        let subject = (curve.index, rows.count());
        if std::mem::replace(&mut self.subject, subject) != subject {
            (self.chosen, self.on_canvas) = (None, None);
        }
        if rows.needs_ruler() {
            self.ruler.ask(state, &(), |curve, ()| MakeRuler(curve));
        }
        // During a drag an older ruler keeps the column from blinking.
        let ruler = (self.ruler.finding(state, &()))
            .filter(|finding| finding.fresh || state.is_editing())
            .and_then(|finding| finding.value.ok().cloned());
        let about = About {
            unit: state.unit().to_owned(),
            dimension: curve.dimension,
            closed: curve.closed,
            size: state.curve_size(),
            ruler,
        };
        let ready = !results.stale && (about.ruler.is_some() || !rows.needs_ruler());
        let copy = corner
            .button("Copy table")
            .on_hover_text("Copy every row as it is shown, to paste into a spreadsheet");
        if copy.clicked() && ready {
            let task = CopyTable {
                answer: answer.clone(),
                about: about.clone(),
                decimal_comma: state.decimal_comma,
            };
            self.copying.request(rows.count(), task);
        } else if copy.clicked() {
            state.complain("Not copied: the table is not up to date".to_owned());
        }

        let table = Table {
            name: "Points of the result",
            columns: &rows.columns(&about),
            rows: rows.count(),
            cells: &|row| rows.cells(row, &about),
            chosen: self.chosen,
            lit: self.on_canvas,
        };
        let pointed = ui.scope(|ui| {
            ui.multiply_opacity(super::view::opacity(ui.ctx(), "current", results.stale));
            table.show(ui)
        });
        (self.in_table, self.on_view) = (pointed.inner.hovered, true);
        if let Some(row) = pointed.inner.clicked {
            self.chosen = Some(row).filter(|row| self.chosen != Some(*row));
        }
    }

    /// Puts a copy on the clipboard once it is ready.
    fn deliver(&mut self, context: &Context, state: &mut State) {
        self.copying.poll();
        let Some(reply) = self.copying.take() else {
            return;
        };
        match reply.result {
            Ok(text) => {
                context.copy_text(text);
                state.notify(format!("Copied a table of {}", counted(reply.key, "point")));
            }
            Err(message) => state.complain(format!("Not copied: {message}")),
        }
    }

    /// Follows the pointer on the canvas, and takes nothing from it.
    pub fn watch(&mut self, canvas: &Response) {
        self.pointer = resting_pointer(canvas);
    }

    /// Rings and numbers the points that are chosen or pointed at, if the table is on view.
    pub fn paint(&mut self, scene: &Scene, answer: &Answer) {
        let on_view = std::mem::take(&mut self.on_view);
        let Some(rows) = Rows::of(answer).filter(|_| on_view) else {
            return self.on_canvas = None;
        };
        let picked = self.pointer.and_then(|pointer| pick(scene, rows, pointer));
        // The table was drawn before the canvas, and needs another frame to follow it.
        if std::mem::replace(&mut self.on_canvas, picked) != picked {
            scene.painter.ctx().request_repaint();
        }
        let marked = [self.chosen, self.in_table.or(picked)]
            .into_iter()
            .flatten();
        for row in marked.filter(|row| *row < rows.count()) {
            mark(scene, scene.to_screen(rows.point(row)), row);
        }
    }
}

/// The nearest point within reach. From a far point it skips all that cannot have come near yet.
fn pick(scene: &Scene, rows: Rows, pointer: Pos2) -> Option<usize> {
    let (mut row, mut nearest, mut found) = (0, REACH, None);
    while row < rows.count() {
        let distance = scene.to_screen(rows.point(row)).distance(pointer);
        if distance < nearest {
            (nearest, found) = (distance, Some(row));
        }
        row = rows.beyond(row, f64::from(distance - nearest) / scene.scale());
    }
    found
}

fn mark(scene: &Scene, at: Pos2, row: usize) {
    let (painter, palette) = (&scene.painter, scene.palette);
    painter.circle_stroke(at, REACH, Stroke::new(theme::THICK_LINE, palette.selection));
    let font = TextStyle::Small.resolve(&painter.ctx().global_style());
    let text = painter.layout_no_wrap(format!("Point {}", row + 1), font, palette.curve);
    let place = Align2::LEFT_BOTTOM.anchor_size(at + vec2(REACH + 2.0, -REACH), text.size());
    painter.rect_filled(place.expand(2.0), theme::ROUNDING, palette.background);
    painter.galley(place.min, text, palette.curve);
}

/// Writes the whole table, with tabs between its cells.
struct CopyTable {
    answer: Answer,
    about: About,
    decimal_comma: bool,
}

impl BackgroundTask for CopyTable {
    type Answer = String;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        let Some(rows) = Rows::of(&self.answer) else {
            return String::new();
        };
        // The unit is the user's own text, and must not break the row.
        let headings = rows.columns(&self.about).into_iter();
        let headings = headings.map(|column| column.heading.replace(char::is_control, " "));
        let mut text = headings.collect::<Vec<_>>().join("\t") + "\n";
        let mark = if self.decimal_comma { "," } else { "." };
        for row in (0..rows.count()).take_while(|_| !control.is_cancelled()) {
            text += &rows.cells(row, &self.about).join("\t").replace('.', mark);
            text.push('\n');
        }
        text
    }
}
