//! Works out offsets afresh when their sources or distances change, off the UI thread.

use std::collections::HashMap;

use eframe::egui::Context;

use super::task::{BackgroundTask, Interim};
use super::worker::Worker;
use crate::Control;
use crate::document::{Definition, Entry, OffsetLink};
use crate::editor::model::offsets;
use crate::editor::model::state::State;
use crate::offset::OffsetError;

/// The last answer for one offset.
struct Known {
    /// The revision of the source that it answers.
    source: u64,
    paths: Result<Vec<Definition>, String>,
    /// The revisions of the offset's curves when they had taken it in.
    taken: Option<Vec<u64>>,
}

pub struct Follower {
    worker: Worker<(OffsetLink, u64), Result<Vec<Definition>, OffsetError>>,
    known: HashMap<(u32, u64), Known>,
    /// The revision of the document at which every offset was up to date.
    settled: Option<u64>,
}

impl Follower {
    pub fn new(context: &Context) -> Self {
        Self {
            worker: Worker::new(context),
            known: HashMap::new(),
            settled: None,
        }
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Why the offset of `link` has no shape.
    pub fn error(&self, link: &OffsetLink) -> Option<&str> {
        let known = self.known.get(&link.family())?;
        known.paths.as_ref().err().map(String::as_str)
    }

    /// Hands finished offsets to `state`, and starts on one that lags. Work is never dropped for newer work, so that
    /// an offset follows a drag as fast as it can be made.
    pub fn update(&mut self, context: &Context, state: &mut State) {
        self.worker.receive();
        if let Some(reply) = self.worker.take() {
            let (link, source) = reply.key;
            let paths = (reply.result).and_then(|paths| paths.map_err(|error| error.to_string()));
            let known = Known {
                source,
                paths,
                taken: None,
            };
            self.known.insert(link.family(), known);
            self.settled = None;
        }
        let revision = state.revision();
        if self.settled == Some(revision) {
            return;
        }
        let links = state
            .document()
            .curves
            .iter()
            .filter_map(|entry| entry.offset);
        let mut links: Vec<_> = links.collect();
        links.sort_by_key(OffsetLink::family);
        links.dedup_by_key(|link| link.family());
        (self.known).retain(|family, _| {
            links
                .binary_search_by_key(family, OffsetLink::family)
                .is_ok()
        });
        let lagging = links
            .iter()
            .filter(|link| !self.follow(state, link))
            .count();
        self.settled = (lagging == 0).then_some(revision);
        if state.revision() != revision {
            context.request_repaint();
        }
    }

    /// Returns whether the offset of `link` is up to date.
    fn follow(&mut self, state: &mut State, link: &OffsetLink) -> bool {
        let Some(index) = offsets::source_of(state.document(), link) else {
            return true;
        };
        let source = state.entry_revision(index);
        let known = self.known.get_mut(&link.family());
        let is_fresh = known.as_ref().is_some_and(|known| known.source == source);
        if !is_fresh && !self.worker.is_busy() {
            let task = MakeOffset {
                source: state.document().curves[index].clone(),
                distance: link.distance,
            };
            self.worker.request((*link, source), task);
        }
        let Some(known) = known else { return false };
        let revisions = |state: &State| {
            let members = offsets::members(state.document(), link).into_iter();
            Some(Vec::from_iter(
                members.map(|index| state.entry_revision(index)),
            ))
        };
        // An answer to an older source is good enough during a drag. After an undo it would be a step back.
        let is_due = match is_fresh {
            true => known.taken != revisions(state),
            false => known.taken.is_none() && state.is_editing(),
        };
        if is_due {
            let is_whole =
                offsets::reshape(state, link, known.paths.as_deref().unwrap_or_default());
            known.taken = revisions(state).filter(|_| is_whole);
        }
        is_fresh && known.taken.is_some()
    }
}

/// Makes the paths at a distance from a curve.
struct MakeOffset {
    source: Entry,
    distance: f64,
}

impl BackgroundTask for MakeOffset {
    type Answer = Result<Vec<Definition>, OffsetError>;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        (self.source).offset_paths(&self.source.build()?, self.distance, control)
    }
}
