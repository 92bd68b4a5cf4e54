//! A question about the current curve that a chart or a table needs answered, off the UI thread.

use eframe::egui::Context;

use crate::curve::AnyCurve;
use crate::editor::background::task::BackgroundTask;
use crate::editor::background::worker::Worker;
use crate::editor::model::state::State;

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

pub struct CurveQuery<Q, T> {
    pub worker: Worker<Key<Q>, Result<T, String>>,
}

impl<Q: Clone + PartialEq + Send + 'static, T: Send + 'static> CurveQuery<Q, T> {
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

    /// Starts the request that `task` makes of the curve and the question, unless the same was asked last time.
    pub fn ask<R>(&mut self, state: &State, question: &Q, task: fn(AnyCurve, Q) -> R)
    where
        R: BackgroundTask<Answer = Result<T, String>>,
    {
        let Some(key) = Self::key(state, question) else {
            return self.worker.reset();
        };
        if let Some(curve) = state
            .curve(key.curve)
            .filter(|_| self.worker.asked() != Some(&key))
        {
            self.worker
                .request(key, task(curve.clone(), question.clone()));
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
