//! A question about the current curve that a chart or a table needs answered, off the UI thread.

use eframe::egui::Context;

use crate::curve::AnyCurve;
use crate::editor::background::worker::{Link, Worker};
use crate::editor::model::state::State;

/// Work on a curve and a question. It may send what it has so far through the link.
type Job<Q, T> = fn(&AnyCurve, &Q, &Link<Result<T, String>>) -> Result<T, String>;

#[derive(Clone, PartialEq)]
pub struct Key<Q> {
    curve: usize,
    revision: u64,
    question: Q,
}

/// The latest answer for the current curve.
pub struct Finding<'a, T> {
    pub value: Result<&'a T, &'a str>,
    /// Whether it answers the latest question, about the curve as it is.
    pub fresh: bool,
}

pub struct Inquiry<Q, T> {
    pub worker: Worker<Key<Q>, Result<T, String>>,
}

impl<Q: Clone + PartialEq + Send + 'static, T: Send + 'static> Inquiry<Q, T> {
    pub fn new(context: &Context) -> Self {
        Self {
            worker: Worker::new(context),
        }
    }

    fn key(state: &State, question: &Q) -> Option<Key<Q>> {
        state.current.map(|curve| Key {
            curve,
            revision: state.curve_revision(curve),
            question: question.clone(),
        })
    }

    /// Starts `job`, unless the same was asked last time.
    pub fn ask(&mut self, state: &State, question: &Q, job: Job<Q, T>) {
        let Some(key) = Self::key(state, question) else {
            return self.worker.reset();
        };
        if let Some(curve) = state
            .curve(key.curve)
            .filter(|_| self.worker.asked() != Some(&key))
        {
            let (curve, question) = (curve.clone(), question.clone());
            self.worker
                .request(key, move |link| link.send(job(&curve, &question, link)));
        }
    }

    pub fn finding(&mut self, state: &State, question: &Q) -> Option<Finding<'_, T>> {
        self.worker.receive();
        let key = Self::key(state, question)?;
        let reply = self
            .worker
            .reply()
            .filter(|reply| reply.key.curve == key.curve)?;
        let value = reply
            .result
            .as_ref()
            .and_then(Result::as_ref)
            .map_err(String::as_str);
        Some(Finding {
            value,
            fresh: reply.key == key,
        })
    }
}
