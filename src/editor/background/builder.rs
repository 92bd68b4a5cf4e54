//! Builds the curves that take too long for the UI thread.

use eframe::egui::Context;

use super::worker::Worker;
use crate::curve::AnyCurve;
use crate::editor::model::state::{State, Unbuilt};

pub struct Builder {
    worker: Worker<Unbuilt, Result<AnyCurve, String>>,
}

impl Builder {
    pub fn new(context: &Context) -> Self {
        Self {
            worker: Worker::new(context),
        }
    }

    /// Hands in a finished curve and starts the next. A build is never dropped for a newer one, so that the curve
    /// follows a drag as fast as it can be built.
    pub fn update(&mut self, state: &mut State) {
        self.worker.receive();
        if let Some(reply) = self.worker.take() {
            state.take_build(reply.key, reply.result.and_then(|built| built));
        }
        if let Some((index, key)) = state.unbuilt().filter(|_| !self.worker.is_busy()) {
            let document = state.snapshot();
            let build = move || {
                document.curves[index]
                    .build()
                    .map_err(|error| error.to_string())
            };
            self.worker.request(key, move |link| link.send(build()));
        }
    }
}
