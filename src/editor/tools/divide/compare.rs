//! Equal arcs, drawn beside the equal chords.

use eframe::egui::Context;

use crate::document::{DivideSettings, Spacing};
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
        let settings = &state.document().settings.divide;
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
            self.worker.request(key, move |link| {
                link.send(
                    match job::run(&document, &request, link.control)
                        .curves
                        .pop()
                        .map(|curve| curve.answer)
                    {
                        Some(Ok(Answer::Divide(mut division))) => division.solutions.pop(),
                        _ => None,
                    },
                );
            });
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
