//! Copies points as cells for a spreadsheet and curves as a document's text, and makes sense of pasted text.

use std::sync::Arc;

use eframe::egui::{Context, Event};

use crate::Control;
use crate::Point;
use crate::document::{Document, Entry};
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::files::Input;
use crate::editor::model::edit;
use crate::editor::model::state::State;
use crate::editor::widgets::number::counted;
use crate::editor::widgets::wording::worded;
use crate::formats::{self, Format, Separator, WriteOptions, clipboard_cells};
use crate::job::{self, Answer, Request, Task};

pub struct Clipboard {
    /// Makes a result's cells, and says how many rows they have.
    copying: Worker<(), Result<(String, usize), String>>,
}

impl Clipboard {
    pub fn new(context: &Context) -> Self {
        Self {
            copying: Worker::new(context),
        }
    }

    pub fn is_busy(&self) -> bool {
        self.copying.is_busy()
    }

    /// Copies the selected points or, if there are none, the selected curves.
    pub fn copy(&mut self, context: &Context, state: &mut State, decimal_comma: bool) {
        let Some(cells) = selected_cells(state, decimal_comma) else {
            let done = self
                .copy_curves(context, state)
                .map(|name| format!("Copied {name}"));
            return state.notify(
                done.unwrap_or_else(|| "Choose a curve or select points to copy them".into()),
            );
        };
        self.copying.reset();
        context.copy_text(cells);
        state.notify(format!("Copied {}", counted(state.selected.len(), "point")));
    }

    /// Moves the selected curves to the clipboard.
    pub fn cut(&mut self, context: &Context, state: &mut State) {
        let Some(name) = self.copy_curves(context, state) else {
            return;
        };
        edit::remove_curves(state, "Cut");
        state.notify(format!("Cut {name}"));
    }

    /// Copies the selected curves as a document of their own, and says which they are.
    fn copy_curves(&mut self, context: &Context, state: &State) -> Option<String> {
        let selected = Some(state.selected_curves()).filter(|curves| !curves.is_empty())?;
        let shown = |&index: &usize| Entry {
            hidden: false,
            ..state.document().curves[index].clone()
        };
        let (units, curves) = (
            state.document().units.clone(),
            selected.iter().map(shown).collect(),
        );
        self.copying.reset();
        context.copy_text(
            Document {
                units,
                curves,
                ..Document::default()
            }
            .to_compatible_json(),
        );
        Some(edit::curves_in_words(state.document(), &selected))
    }

    /// Copies the current curve's result. It is solved afresh, as for an export, so it is never stale.
    pub fn copy_result(&mut self, state: &State, task: Task, decimal_comma: bool) {
        let (document, curves) = (state.snapshot(), state.current.map(|index| vec![index]));
        let request = Request {
            curves,
            ..Request::new(task)
        };
        self.copying.request(
            (),
            CopyResult {
                document,
                request,
                decimal_comma,
            },
        );
    }

    /// Puts a result on the clipboard once it is ready.
    pub fn update(&mut self, context: &Context, state: &mut State) {
        self.copying.poll();
        match self.copying.take().map(|reply| reply.result.flatten()) {
            Some(Ok((cells, rows))) => {
                context.copy_text(cells);
                state.notify(format!("Copied {}", counted(rows, "point")));
            }
            Some(Err(message)) => state.complain(format!("Not copied: {message}")),
            None => {}
        }
    }
}

fn result_points(answer: &Answer) -> Vec<Point<3>> {
    match answer {
        Answer::Divide(found) => found
            .solutions
            .get(found.chosen)
            .map_or(Vec::new(), |chosen| chosen.points.clone()),
        Answer::Flatten(found) => found.points.clone(),
        Answer::Interpolate(found) => found
            .fit
            .nodes
            .iter()
            .map(|node| node.point.resized())
            .collect(),
        Answer::Convert(_)
        | Answer::Info(_)
        | Answer::Length(_)
        | Answer::Trees(_)
        | Answer::Tune(_) => Vec::new(),
    }
}

fn selected_cells(state: &State, decimal_comma: bool) -> Option<String> {
    let (_, entry) = edit::current(state).filter(|_| !state.selected.is_empty())?;
    let points = entry.points();
    let selected: Vec<_> = state
        .selected
        .iter()
        .filter_map(|&index| points.get(index).copied())
        .collect();
    Some(clipboard_cells(
        &selected,
        if entry.spatial { 3 } else { 2 },
        decimal_comma,
    ))
}

/// What was pasted in this frame, unless it is for a text field.
pub fn pasted(context: &Context) -> Option<Input> {
    let text = |event: &Event| {
        if let Event::Paste(text) = event {
            Some(text.clone())
        } else {
            None
        }
    };
    context
        .input(|input| input.events.iter().find_map(text))
        .filter(|_| !context.text_edit_focused())
        .map(readable)
}

/// The text as the readers take it. Path data and loose elements are given a drawing to stand in.
fn readable(text: String) -> Input {
    let trimmed = text.trim();
    let elements = match path_data(trimmed) {
        Some(data) => Some(format!("<path d=\"{data}\"/>")),
        None => (trimmed.starts_with('<') && !trimmed.contains("svg")).then(|| trimmed.to_owned()),
    };
    let bare = elements.is_some();
    let text = elements.map_or(text, |elements| {
        format!("<svg xmlns=\"http://www.w3.org/2000/svg\">{elements}</svg>")
    });
    Input {
        name: "Clipboard".into(),
        path: None,
        bytes: text.into_bytes(),
        bare,
    }
}

/// The text without `d=` and quotes, if it starts with a move and has only the characters of path data.
fn path_data(text: &str) -> Option<&str> {
    let data = text
        .strip_prefix("d=")
        .unwrap_or(text)
        .trim_matches(['"', '\''])
        .trim();
    let first = data.strip_prefix(['M', 'm'])?.trim_start().chars().next()?;
    let numeric = |c: char| c.is_ascii_digit() || "+-.".contains(c);
    let allowed = |c: char| {
        numeric(c) || c.is_ascii_whitespace() || "MLHVCSQTAZE,".contains(c.to_ascii_uppercase())
    };
    (numeric(first) && data.chars().all(allowed)).then_some(data)
}

/// Solves one curve, and gives its result's cells and the number of their rows.
struct CopyResult {
    document: Arc<Document>,
    request: Request,
    decimal_comma: bool,
}

impl BackgroundTask for CopyResult {
    type Answer = Result<(String, usize), String>;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        let outcome = job::run(&self.document, &self.request, control);
        let curve = outcome.curves.first().ok_or("there is no curve")?;
        let answer = curve.answer.as_ref().map_err(worded)?;
        let points = result_points(answer);
        let cells = match answer {
            // The joints alone would lose the arcs, so these come as the table of an export.
            Answer::Flatten(found) if found.arcs.is_some() => {
                let options = WriteOptions {
                    separator: Some(Separator::Tab),
                    decimal_comma: self.decimal_comma,
                    ..WriteOptions::default()
                };
                let mut table = Vec::new();
                formats::write(&outcome, Format::Csv, &options, &mut table)
                    .map_err(|error| worded(&error))?;
                String::from_utf8_lossy(&table).into_owned()
            }
            _ => clipboard_cells(&points, curve.dimension, self.decimal_comma),
        };
        Ok((cells, points.len()))
    }
}
