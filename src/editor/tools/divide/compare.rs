//! Equal arcs, drawn beside the equal chords.

use std::sync::Arc;

use eframe::egui::Context;

use crate::Control;
use crate::document::{DivideSettings, Document, Spacing};
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::model::state::State;
use crate::job::{self, Answer, Request, Solution, Task};

pub struct Comparison {
    pub on: bool,
    /// Keyed by the curve's index and revision, and the count.
    worker: Worker<(usize, u64, usize), Option<Solution>>,
}

impl Comparison {
    pub fn new(context: &Context) -> Self {
        Self {
            on: false,
            worker: Worker::new(context),
        }
    }

    pub fn update(&mut self, state: &State) {
        let settings = &state.settings().divide;
        let Some(index) = state
            .current
            .filter(|_| self.on && settings.by == Spacing::Chord)
        else {
            return self.worker.reset();
        };
        self.worker.poll();
        let key = (index, state.curve_revision(index), settings.count);
        if self.worker.asked() != Some(&key) {
            let task = Task::Divide(DivideSettings {
                by: Spacing::Arc,
                ..settings.clone()
            });
            let (document, request) = (
                state.snapshot(),
                Request {
                    curves: Some(vec![index]),
                    ..Request::new(task)
                },
            );
            self.worker.request(key, DivideByArcs { document, request });
        }
    }

    /// The current curve's equal arcs, if they are on show.
    pub fn arcs(&self, state: &State) -> Option<&Solution> {
        let reply = self
            .worker
            .reply()
            .filter(|reply| Some(reply.key.0) == state.current)?;
        reply.result.as_ref().ok()?.as_ref()
    }
}

/// Divides one curve into equal arcs.
struct DivideByArcs {
    document: Arc<Document>,
    request: Request,
}

impl BackgroundTask for DivideByArcs {
    type Answer = Option<Solution>;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        let mut outcome = job::run(&self.document, &self.request, control);
        match outcome.curves.pop()?.answer {
            Ok(Answer::Divide(mut division)) => division.solutions.pop(),
            _ => None,
        }
    }
}
