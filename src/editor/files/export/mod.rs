//! The export dialog. Its preview is the top of the very text that would be written.

mod curves;
mod machine;
mod making;
mod preview;
mod template;
mod view;

use std::borrow::Cow;
use std::sync::Arc;

use eframe::egui::Context;

use super::dialog::{self, Verdict};
use crate::Control;
use crate::document::{DivideSettings, Document, Tool};
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::model::state::State;
use crate::editor::widgets::form::sentence;
use crate::formats::{ExportPlan, Format, Unit, WriteOptions};
use crate::job::{self, Outcome, Task};
use curves::CurveChoices;
use machine::Machine;
use making::{Changes, Making};
use preview::Preview;
pub use preview::failures;

/// All that an outcome depends on.
#[derive(Clone, PartialEq)]
struct Question {
    revision: u64,
    task: Task,
    /// `None` if the curves themselves are exported.
    tool: Option<Tool>,
    /// `None` for all of them.
    curves: Option<Vec<usize>>,
    format: Format,
    details: bool,
    changes: Changes,
}

/// All that the text depends on.
#[derive(Clone, PartialEq)]
pub struct Order {
    question: Question,
    pub format: Format,
    pub options: WriteOptions,
    /// What is wrong with a typed number, or why there is nothing to write.
    fault: Option<String>,
    /// Which curves are left out.
    omissions: Vec<String>,
}

impl Question {
    fn plan(&self, document: &Document) -> ExportPlan {
        let among = self.curves.as_deref();
        match self.tool {
            Some(tool) => ExportPlan::of_results(document, tool, Some(self.format), among),
            None => ExportPlan::of_curves(document, self.task.clone(), among),
        }
    }

    /// Solves as the command line would, so nothing from the screen can reach a file.
    fn solve(&self, document: &Document, control: &Control) -> Arc<Outcome> {
        let mut document = Cow::Borrowed(document);
        if !self.changes.is_empty() {
            self.changes
                .apply(document.to_mut(), self.curves.as_deref());
        }
        let document = &*document;
        let mut request = self.plan(document).request;
        request.details = self.details;
        Arc::new(job::run(document, &request, control))
    }
}

/// An export that lacks only its path.
pub struct Export {
    pub order: Order,
    document: Arc<Document>,
    /// The preview's outcome, if it answers this very order.
    outcome: Option<Arc<Outcome>>,
}

impl Export {
    /// What follows the document's name in the name of the file, such as `-points.csv`.
    pub fn ending(&self) -> String {
        let Order {
            format, question, ..
        } = &self.order;
        let divided = divide_settings(&question.task);
        let topic = if question.task.contents().curves {
            "curves"
        } else if format.is_drawing() && divided.is_some_and(|settings| settings.hole.is_some()) {
            "holes"
        } else if !format.is_drawing() && divided.is_some_and(|settings| settings.parts) {
            "cut-list"
        } else if format.is_drawing() || !has_points(&question.task) {
            "result"
        } else {
            "points"
        };
        format!("-{topic}.{}", format.extension())
    }

    pub fn outcome(&self, control: &Control) -> Arc<Outcome> {
        self.outcome
            .clone()
            .unwrap_or_else(|| self.order.question.solve(&self.document, control))
    }
}

/// The user's choices last from one export to the next.
pub struct Exporter {
    open: bool,
    /// Whether the curves themselves are exported, and not the tab's result.
    of_curves: bool,
    curves: CurveChoices,
    format: Format,
    /// Until the user has chosen the format, it follows what there is to write.
    format_chosen: bool,
    all: bool,
    /// Whether `all` was turned off by the command that opened the dialog.
    narrowed: bool,
    options: WriteOptions,
    machine: Machine,
    making: Making,
    /// Solving is apart from writing, so that another separator or unit costs only the first lines.
    solving: Worker<Question, Arc<Outcome>>,
    writing: Worker<Order, Preview>,
}

impl Exporter {
    pub fn new(context: &Context) -> Self {
        let (solving, writing) = (Worker::new(context), Worker::new(context));
        let options = WriteOptions {
            byte_order_mark: true,
            ..WriteOptions::default()
        };
        Self {
            open: false,
            of_curves: false,
            curves: CurveChoices::default(),
            format: Format::Csv,
            format_chosen: false,
            all: true,
            narrowed: false,
            options,
            machine: Machine::default(),
            making: Making::default(),
            solving,
            writing,
        }
    }

    /// The next export that is opened in the ordinary way is of all the curves again.
    pub fn open_for_selected(&mut self) {
        self.open();
        (self.all, self.narrowed) = (false, true);
    }

    pub fn open(&mut self) {
        self.all |= std::mem::take(&mut self.narrowed);
        (self.open, self.of_curves) = (true, false);
    }

    pub fn open_for_curves(&mut self) {
        self.open();
        self.of_curves = true;
    }

    pub fn close(&mut self) {
        self.open = false;
        self.making.forget_changes();
        self.solving.reset();
        self.writing.reset();
    }

    pub fn is_open(&self) -> bool {
        self.open
    }

    pub fn is_busy(&self) -> bool {
        self.solving.is_busy() || self.writing.is_busy()
    }

    pub fn decimal_comma(&self) -> bool {
        self.options.decimal_comma
    }

    /// Another document's numbers may be in another unit.
    pub fn forget_units(&mut self) {
        (self.options.source_units, self.options.units) = (None, None);
    }

    /// Shows the dialog if it is open. Returns the export once the user asks for it.
    pub fn update(&mut self, context: &Context, state: &mut State, task: &Task) -> Option<Export> {
        if !self.open {
            return None;
        }
        if !self.format_chosen {
            let has_holes = divide_settings(task)
                .is_some_and(|settings| settings.hole.is_some() && !settings.parts);
            self.format = if has_holes { Format::Svg } else { Format::Csv };
        }
        if !self.of_curves && self.format.suits(task).is_err() {
            self.format = Format::Csv;
        }
        self.solving.poll();
        self.writing.poll();
        let shown = self.order(state, task);
        self.ask(state, &shown);
        let verdict = dialog::show(
            context,
            "export",
            &mut view::View {
                exporter: self,
                state,
                order: &shown,
            },
        );
        let order = self.order(state, task);
        self.format_chosen |= !self.of_curves && order.format != shown.format;
        if order != shown {
            context.request_repaint();
        }
        if verdict == Verdict::Undecided || (verdict == Verdict::Accepted && order.fault.is_some())
        {
            return None;
        }
        let outcome = self
            .outcome(&order.question)
            .and_then(|outcome| outcome.as_ref().ok())
            .cloned();
        self.close();
        let Question {
            changes, curves, ..
        } = &order.question;
        if verdict == Verdict::Accepted && !changes.is_empty() {
            state.edit("Change what is exported", |document| {
                changes.apply(document, curves.as_deref())
            });
        }
        (verdict == Verdict::Accepted).then(|| Export {
            order,
            document: state.snapshot(),
            outcome,
        })
    }

    /// The choices that are on view. Those that another format or document left behind do not count.
    fn order(&self, state: &State, task: &Task) -> Order {
        let format = if self.of_curves {
            self.curves.format
        } else {
            self.format
        };
        let mut options = self.options.clone();
        options.details &= !format.is_drawing() && has_points(task);
        options.source_units = options.source_units.filter(|_| lacks_unit(state));
        let mut task = task.clone();
        let mut fault = if self.of_curves {
            task = self.curves.task();
            self.curves.tolerance().err()
        } else if format == Format::Gcode {
            self.machine.fill(&mut options).err()
        } else {
            None
        };
        let mut changes = Changes::default();
        if let Task::Divide(settings) = &mut task {
            let typed = self.making.changes(format, state.unit()).and_then(|found| {
                changes = found;
                changes.over(settings);
                if settings.parts && !format.is_drawing() {
                    options.details &= format != Format::Csv;
                    options.decimals = self.making.decimals()?;
                }
                Ok(())
            });
            fault = typed.err().or(fault);
        }
        options.lines_only &= format == Format::Gcode && has_arcs(&task);
        let selected = (!self.all).then(|| state.selected_curves());
        let question = Question {
            revision: state.revision(),
            task,
            tool: Some(state.tool()).filter(|_| !self.of_curves),
            curves: selected.filter(|selected| !selected.is_empty()),
            format,
            details: options.details,
            changes,
        };
        let plan = question.plan(state.document());
        Order {
            question,
            fault: fault.or_else(|| plan.refusal().as_deref().map(sentence)),
            omissions: plan.omissions,
            format,
            options,
        }
    }

    fn outcome(&self, question: &Question) -> Option<&Result<Arc<Outcome>, String>> {
        self.solving
            .reply()
            .filter(|reply| reply.key == *question)
            .map(|reply| &reply.result)
    }

    fn ask(&mut self, state: &State, order: &Order) {
        if self.solving.asked() != Some(&order.question) {
            let (question, document) = (order.question.clone(), state.snapshot());
            self.solving
                .request(question.clone(), SolveForExport { question, document });
        }
        if let Some(outcome) = self
            .outcome(&order.question)
            .filter(|_| self.writing.asked() != Some(order))
        {
            let (outcome, order) = (outcome.clone(), order.clone());
            self.writing
                .request(order.clone(), WritePreview { outcome, order });
        }
    }
}

pub fn has_points(task: &Task) -> bool {
    Format::Svg.suits(task).is_ok()
}

fn divide_settings(task: &Task) -> Option<&DivideSettings> {
    match task {
        Task::Divide(settings) => Some(settings),
        _ => None,
    }
}

/// Whether a program may hold arcs that the user can have as lines.
fn has_arcs(task: &Task) -> bool {
    matches!(task, Task::Interpolate(_))
        || divide_settings(task).is_some_and(|settings| settings.hole.is_some() || settings.outline)
}

/// Whether the document's numbers have no physical size.
fn lacks_unit(state: &State) -> bool {
    state.unit().trim().is_empty() || Unit::named(state.unit()) == Some(Unit::PX)
}

/// Works out the outcome that an export would hold.
struct SolveForExport {
    question: Question,
    document: Arc<Document>,
}

impl BackgroundTask for SolveForExport {
    type Answer = Arc<Outcome>;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        self.question.solve(&self.document, control)
    }
}

/// Writes the first lines of an export.
struct WritePreview {
    outcome: Result<Arc<Outcome>, String>,
    order: Order,
}

impl BackgroundTask for WritePreview {
    type Answer = Preview;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        self.outcome.map_or_else(Preview::failed, |outcome| {
            Preview::of(&outcome, &self.order)
        })
    }
}
