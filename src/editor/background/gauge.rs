//! Measures the selected curves and resizes them, off the UI thread.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use eframe::egui::Context;

use super::task::{BackgroundTask, Interim};
use super::worker::Worker;
use crate::Control;
use crate::curve::AnyCurve;
use crate::document::{Document, Entry};
use crate::editor::model::convert::Conversion;
use crate::editor::model::resize::{Anchor, Dimension, Measure, Resize, ResizeError, Stretch};
use crate::editor::model::state::State;
use crate::formats::Unit;

/// The name of a typed size in the history.
pub const RESIZE: &str = "Resize";

/// Curves by their indices, each with the revision of its entry.
type Versions = Vec<(usize, u64)>;

enum Answer {
    /// By the revisions of the curves.
    Measures(Vec<(u64, Measure)>),
    Resized(Result<(Vec<Entry>, Stretch), ResizeError>),
}

pub struct Gauge {
    worker: Worker<Option<(Versions, Dimension, Option<Unit>)>, Answer>,
    /// By the revisions of the curves.
    known: HashMap<u64, Measure>,
    /// The revisions of the curves that `whole` is of, or is about to be.
    measured: Vec<u64>,
    whole: Option<Measure>,
    /// Each is begun once the one before it is in the document.
    waiting: VecDeque<(Versions, Resize)>,
}

impl Gauge {
    pub fn new(context: &Context) -> Self {
        Self {
            worker: Worker::new(context),
            known: HashMap::new(),
            measured: Vec::new(),
            whole: None,
            waiting: VecDeque::new(),
        }
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy() || !self.waiting.is_empty()
    }

    /// The measure of `curves` together. While they are being measured it is the last one that was known.
    pub fn measure(&mut self, state: &State, curves: &[usize]) -> Option<Measure> {
        let built = || {
            curves
                .iter()
                .filter_map(|&index| Some((state.curve_revision(index), state.curve(index)?)))
        };
        let revisions = || built().map(|(revision, _)| revision);
        // A measurement is never dropped for a newer one, so that the figures follow a drag.
        if self.worker.is_busy() || revisions().eq(self.measured.iter().copied()) {
            return self.whole;
        }
        let missing: Vec<_> = built()
            .filter(|(revision, _)| !self.known.contains_key(revision))
            .map(|(revision, curve)| (revision, curve.clone()))
            .collect();
        self.measured = revisions().collect();
        if missing.is_empty() {
            self.add_up();
        } else {
            self.worker.request(None, MeasureCurves(missing));
        }
        self.whole
    }

    /// Works out the whole from its parts, and forgets all other curves.
    fn add_up(&mut self) {
        let parts = self
            .measured
            .iter()
            .filter_map(|key| Some((*key, *self.known.get(key)?)));
        self.whole = parts.clone().map(|(_, part)| part).reduce(Measure::with);
        self.known = parts.collect();
    }

    /// Asks for `curves` to be resized, as one step of the history.
    pub fn resize(&mut self, state: &State, curves: &[usize], resize: Resize) {
        let version = |&index: &usize| (index, state.entry_revision(index));
        self.waiting
            .push_back((curves.iter().map(version).collect(), resize));
    }

    /// Takes in the worker's answer. Returns the map, if curves have been resized by one.
    pub fn collect(&mut self, state: &mut State) -> Option<Stretch> {
        self.worker.receive();
        let done = self.worker.take().and_then(|reply| {
            match (reply.result, reply.key) {
                (Ok(Answer::Measures(measures)), _) => {
                    self.known.extend(measures);
                    self.add_up();
                }
                (
                    Ok(Answer::Resized(Ok((entries, stretch)))),
                    Some((versions, dimension, unit)),
                ) => {
                    return self.store(state, &versions, dimension, unit, entries, stretch);
                }
                (Ok(Answer::Resized(Err(error))), _) => state.complain(error.to_string()),
                (Err(message), _) => state.complain(message),
                _ => {}
            }
            None
        });
        if !self.worker.is_busy()
            && let Some((versions, resize)) = self.waiting.pop_front()
            && are_current(state, &versions)
        {
            let task = ResizeCurves {
                document: state.snapshot(),
                indices: versions.iter().map(|(index, _)| *index).collect(),
                resize,
            };
            self.worker
                .request(Some((versions, resize.dimension, resize.unit)), task);
        }
        done
    }

    fn store(
        &mut self,
        state: &mut State,
        versions: &Versions,
        dimension: Dimension,
        unit: Option<Unit>,
        entries: Vec<Entry>,
        stretch: Stretch,
    ) -> Option<Stretch> {
        if !are_current(state, versions) {
            return None;
        }
        let label = match dimension {
            Dimension::Position(_) => "Move",
            _ => RESIZE,
        };
        state.edit(label, |document| {
            let conversion = unit.and_then(|unit| Conversion::new(document, unit));
            for ((index, _), entry) in versions.iter().zip(entries) {
                let own = &mut document.curves[*index];
                (own.definition, own.pins) = (entry.definition, entry.pins);
            }
            // A page that stayed behind would cut off the exported drawing.
            let grew = stretch.factors != [1.0; 3];
            let is_whole = versions.len() == document.curves.len();
            if let Some(page) = document.page.as_mut().filter(|_| is_whole && grew) {
                stretch.page(page);
            }
            if let Some(conversion) = conversion {
                conversion.apply(document);
            } else if let Some(unit) = unit {
                document.units = Some(unit.symbol().to_owned());
            }
        });
        for (waiting, resize) in self.waiting.iter_mut().filter(|(own, _)| own == versions) {
            for (index, revision) in waiting {
                *revision = state.entry_revision(*index);
            }
            if let (Dimension::Position(_), Anchor::At(point)) = (dimension, &mut resize.anchor) {
                *point += stretch.shift;
            }
        }
        Some(stretch)
    }
}

/// Whether no other edit has come between the typing and now.
fn are_current(state: &mut State, versions: &Versions) -> bool {
    let same = |&(index, revision): &(usize, u64)| state.entry_revision(index) == revision;
    let current = versions.iter().all(same);
    if !current {
        state.notify("The curves changed meanwhile, so the typed size was not applied");
    }
    current
}

struct MeasureCurves(Vec<(u64, AnyCurve)>);

impl BackgroundTask for MeasureCurves {
    type Answer = Answer;

    fn run(self, control: &Control, _: Interim<Answer>) -> Answer {
        let wanted = self.0.iter().take_while(|_| !control.is_cancelled());
        Answer::Measures(
            wanted
                .map(|(key, curve)| (*key, Measure::of(curve)))
                .collect(),
        )
    }
}

struct ResizeCurves {
    document: Arc<Document>,
    indices: Vec<usize>,
    resize: Resize,
}

impl BackgroundTask for ResizeCurves {
    type Answer = Answer;

    fn run(self, control: &Control, _: Interim<Answer>) -> Answer {
        let entry = |&index: &usize| self.document.curves[index].clone();
        let entries: Vec<_> = self.indices.iter().map(entry).collect();
        Answer::Resized(self.resize.apply(&entries, control))
    }
}
