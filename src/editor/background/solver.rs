//! Keeps the active tool's results in step with the document.

use std::sync::Arc;
use std::time::Duration;

use eframe::egui::Context;

use super::worker::Worker;
use crate::Control;
use crate::document::{Document, Overrides, Settings, Tool};
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::model::state::State;

use crate::job::{self, CurveOutcome, Effort, Outcome, Request, Task};

/// During a drag, a job gets this long to give its first answer before a newer one cancels it.
/// Otherwise a job that takes two frames would never show anything until the mouse stops.
pub const PATIENCE: Duration = Duration::from_millis(200);

/// The curves other than the current one get results only if these have at most this many points in all.
const OTHERS_LIMIT: usize = 200_000;

/// All that a result depends on.
#[derive(Clone, PartialEq)]
struct Question {
    /// Each curve's index and revision.
    curves: Vec<(usize, u64)>,
    /// The partition picked for each.
    chosen: Vec<Option<Vec<f64>>>,
    pins: Vec<Vec<crate::Point<3>>>,
    overrides: Vec<Overrides>,
    tool: Tool,
    settings: Settings,
}

#[derive(Clone, PartialEq)]
struct Key {
    question: Question,
    dragging: bool,
}

/// The results for one set of curves.
struct Lane {
    worker: Worker<Key, Arc<Outcome>>,
    wanted: Option<Question>,
    deviations: bool,
}

impl Lane {
    fn new(context: &Context, deviations: bool) -> Self {
        Self {
            worker: Worker::new(context),
            wanted: None,
            deviations,
        }
    }

    fn ask(&mut self, state: &State, curves: Vec<usize>, dragging: bool) {
        let (document, tool) = (state.document(), state.tool());
        let question = Question {
            curves: curves
                .iter()
                .map(|&index| (index, state.entry_revision(index)))
                .collect(),
            chosen: curves
                .iter()
                .map(|&index| document.curves[index].chosen.clone())
                .collect(),
            pins: curves
                .iter()
                .map(|&index| document.curves[index].pins.clone())
                .collect(),
            overrides: curves
                .iter()
                .map(|&index| document.curves[index].overrides.clone())
                .collect(),
            tool,
            settings: document.settings.clone(),
        };
        self.wanted = Some(question.clone());
        if let Some(asked) = self.worker.asked() {
            let repeated = asked.question == question && (dragging || !asked.dragging);
            if repeated
                || (dragging && self.worker.waited().is_some_and(|waited| waited < PATIENCE))
            {
                return;
            }
        }
        let solve = Solve {
            document: state.snapshot(),
            request: Request {
                curves: Some(curves),
                deviations: self.deviations,
                previous: self.outcome().cloned(),
                own_settings: Some(tool),
                ..Request::new(Task::of(tool, &document.settings))
            },
            quick_first: self.is_stale(),
            dragging,
        };
        self.worker.request(Key { question, dragging }, solve);
    }

    fn outcome(&self) -> Option<&Arc<Outcome>> {
        self.worker.reply()?.result.as_ref().ok()
    }

    fn is_stale(&self) -> bool {
        self.worker.reply().map(|reply| &reply.key.question) != self.wanted.as_ref()
    }

    fn clear(&mut self) {
        self.worker.reset();
        self.wanted = None;
    }
}

/// The latest results, as the views see them.
pub struct Results<'a> {
    pub current: Option<&'a CurveOutcome>,
    /// Whether `current` answers an older document, or is still missing.
    pub stale: bool,
    /// The other visible curves.
    pub others: &'a [CurveOutcome],
    pub others_stale: bool,
    /// The other curves have too many points between them to be solved for the screen.
    pub others_skipped: bool,
    /// The text of a panic in the job.
    pub failure: Option<&'a str>,
    pub busy: bool,
}

/// Solves the current curve apart from the others, so that a drag costs the same in a drawing of any size.
pub struct Solver {
    current: Lane,
    others: Lane,
    others_skipped: bool,
    estimate: Option<Estimate>,
}

/// About how many points a curve's answer has. It is kept, as working it out may visit every curve.
struct Estimate {
    points: usize,
    revision: u64,
    tool: Tool,
    settings: Settings,
}

impl Solver {
    pub fn new(context: &Context) -> Self {
        let (current, others) = (Lane::new(context, true), Lane::new(context, false));
        Self {
            current,
            others,
            others_skipped: false,
            estimate: None,
        }
    }

    pub fn poll(&mut self) {
        self.current.worker.poll();
        self.others.worker.poll();
    }

    /// Asks for whatever is out of date. `points_per_curve` estimates the size of an answer.
    pub fn update(
        &mut self,
        state: &State,
        points_per_curve: impl FnOnce() -> usize,
        dragging: bool,
    ) {
        let document = state.document();
        let (settings, tool) = (state.settings(), state.tool());
        match state.current.filter(|&index| !document.keeps(index, tool)) {
            Some(index) => self.current.ask(state, vec![index], dragging),
            None => self.current.clear(),
        }
        let is_other = |&index: &usize| {
            Some(index) != state.current
                && !document.curves[index].hidden
                && !document.keeps(index, tool)
        };
        let others: Vec<usize> = (0..document.curves.len()).filter(is_other).collect();
        // Dragging one curve leaves the others' answers as large as they were.
        self.estimate.take_if(|old| {
            (old.tool, &old.settings) != (tool, settings)
                || (old.revision != state.revision() && !dragging)
        });
        let estimate = self.estimate.get_or_insert_with(|| Estimate {
            points: points_per_curve(),
            revision: state.revision(),
            tool,
            settings: settings.clone(),
        });
        self.others_skipped = others.len().saturating_mul(estimate.points) > OTHERS_LIMIT;
        if others.is_empty() || self.others_skipped {
            self.others.clear();
        } else {
            self.others.ask(state, others, dragging);
        }
    }

    pub fn results(&self, state: &State) -> Results<'_> {
        let current = self
            .current
            .outcome()
            .and_then(|outcome| outcome.curves.first());
        Results {
            current: current.filter(|curve| Some(curve.index) == state.current),
            stale: self.current.is_stale(),
            others: self.others.outcome().map_or(&[], |outcome| &outcome.curves),
            others_stale: self.others.is_stale(),
            others_skipped: self.others_skipped,
            failure: self
                .current
                .worker
                .reply()
                .and_then(|reply| reply.result.as_ref().err())
                .map(String::as_str),
            busy: self.current.worker.is_busy(),
        }
    }

    pub fn progress(&self) -> Option<f32> {
        self.current
            .worker
            .progress()
            .or(self.others.worker.progress())
    }

    /// Stops the work. It starts again with the next change, or with [`Solver::restart`].
    pub fn cancel(&mut self) {
        self.current.worker.cancel();
        self.others.worker.cancel();
    }

    /// Forgets all results, so that the next update asks afresh.
    pub fn restart(&mut self) {
        self.current.clear();
        self.others.clear();
    }
}

/// Runs a job for the screen.
struct Solve {
    document: Arc<Document>,
    request: Request,
    /// Whether a quick answer, started from the previous one, comes before the thorough one.
    quick_first: bool,
    dragging: bool,
}

impl BackgroundTask for Solve {
    type Answer = Arc<Outcome>;

    fn run(self, control: &Control, interim: Interim<Self::Answer>) -> Self::Answer {
        let Self {
            document,
            mut request,
            ..
        } = self;
        if self.quick_first {
            request.effort = Effort::Quick;
            let quick = Arc::new(job::run(&document, &request, control));
            if control.is_cancelled() {
                return quick;
            }
            // Where the quick way fails, the thorough one may not.
            if quick.curves.iter().all(|curve| curve.answer.is_ok()) {
                request.previous = Some(Arc::clone(&quick));
                interim(quick);
            }
        }
        // Under the mouse the result must not jump. At rest it must be what an export would hold,
        // so it may depend on the document alone.
        request.previous.take_if(|_| !self.dragging);
        request.effort = Effort::Thorough;
        Arc::new(job::run(&document, &request, control))
    }
}
