//! Builds formulas and smooth series, which may take any time, off the UI thread.

use std::sync::Arc;

use eframe::egui::Context;

use super::task::{BackgroundTask, Interim};
use super::worker::Worker;
use crate::Control;
use crate::curve::{AnyCurve, CurveError};
use crate::document::Document;
use crate::editor::model::built::{BuildError, Unbuilt};
use crate::editor::model::state::State;

/// A request takes a frame at the least, so an import's curves go in batches. An edit waits for at most one batch.
const BATCH: usize = 32;

pub struct Builder {
    worker: Worker<Vec<Unbuilt>, Vec<Result<AnyCurve, CurveError>>>,
}

impl Builder {
    pub fn new(context: &Context) -> Self {
        Self {
            worker: Worker::new(context),
        }
    }

    /// Hands the finished curves to `state`.
    pub fn collect(&mut self, state: &mut State) {
        self.worker.receive();
        let Some(reply) = self.worker.take() else {
            return;
        };
        for (place, version) in reply.key.into_iter().enumerate() {
            let curve = match &reply.result {
                Ok(curves) => curves[place].clone().map_err(BuildError::from),
                Err(message) => Err(BuildError::Worker(message.clone())),
            };
            state.take_build(version, curve);
        }
    }

    /// Starts on the curves that lag, and on the current one first. A build is never dropped for a newer one, so
    /// that the curve follows a drag as fast as it can be built.
    pub fn request(&mut self, state: &State) {
        if self.worker.is_busy() {
            return;
        }
        let current = state
            .unbuilt()
            .find(|(index, _)| Some(*index) == state.current);
        let (indices, versions): (Vec<_>, Vec<_>) = match current {
            Some((index, version)) => (vec![index], vec![version]),
            None => state.unbuilt().take(BATCH).unzip(),
        };
        if !indices.is_empty() {
            let document = state.snapshot();
            self.worker
                .request(versions, BuildCurves { document, indices });
        }
    }
}

/// Builds the curves with these indices.
struct BuildCurves {
    document: Arc<Document>,
    indices: Vec<usize>,
}

impl BackgroundTask for BuildCurves {
    type Answer = Vec<Result<AnyCurve, CurveError>>;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        self.indices
            .iter()
            .map(|&index| self.document.curves[index].build())
            .collect()
    }
}
