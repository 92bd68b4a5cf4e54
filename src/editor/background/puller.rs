//! Finds how a locked curve gives way to a pull, off the UI thread.

use std::sync::Arc;

use eframe::egui::Context;

use super::task::{BackgroundTask, Interim};
use super::worker::Worker;
use crate::Control;
use crate::document::Entry;
use crate::editor::model::lock::Pull;
use crate::editor::model::state::State;
use crate::editor::widgets::wording::worded;
use crate::job::{TuneSettings, Tuned, tune_entry};
use crate::tune::Goal;

/// A pull is made in strides of a part's length, over which a partition cannot turn into another, but in no more
/// than this many.
const MOST_STRIDES: f64 = 24.0;
/// A stride that fails is halved this often before the curve counts as taut.
const HALVINGS: usize = 4;

pub struct Puller {
    worker: Worker<u64, Pulled>,
    /// The last shape that fitted, whose partition the next pull follows.
    last: Option<Arc<Fitted>>,
}

struct Fitted {
    tuned: Tuned,
    settings: TuneSettings,
}

impl Puller {
    pub fn new(context: &Context) -> Self {
        Self {
            worker: Worker::new(context),
            last: None,
        }
    }

    /// Hands a finished pull to `state`.
    pub fn collect(&mut self, state: &mut State) {
        self.worker.receive();
        let Some(reply) = self.worker.take() else {
            return;
        };
        let Pulled { reached, refusal } = reply.result.unwrap_or_else(Pulled::refused);
        let shape = reached.as_ref().map(|fitted| fitted.tuned.entry.clone());
        state.take_pull(reply.key, shape, refusal);
        self.last = reached.map(Arc::new).or(self.last.take());
    }

    /// Starts on the latest pull. Work is never dropped for a newer pull of the same step, as each begins where
    /// the last one ended.
    pub fn request(&mut self, state: &State) {
        let Some((serial, pull)) = state.pull() else {
            return self.worker.cancel();
        };
        if self.worker.is_busy() {
            return;
        }
        let entry = state.document().curves[pull.curve].clone();
        let divide = state.document().settings_of(pull.curve).divide;
        let settings = TuneSettings {
            goal: Goal::Chords {
                chord: divide.chord,
                count: divide.by.is_counted().then_some(divide.count),
            },
            divide,
        };
        let last = (self.last.clone())
            .filter(|last| last.tuned.entry == entry && last.settings == settings);
        let task = GiveWay {
            entry,
            settings,
            last,
            pull: pull.clone(),
        };
        self.worker.request(serial, task);
    }
}

/// Takes the pulled points of `entry` as far towards their targets as its parts allow.
struct GiveWay {
    entry: Entry,
    settings: TuneSettings,
    /// The fit of `entry`, if it is known.
    last: Option<Arc<Fitted>>,
    pull: Pull,
}

struct Pulled {
    /// Nothing if the curve could not move at all.
    reached: Option<Fitted>,
    /// Why it stopped short.
    refusal: Option<String>,
}

impl Pulled {
    fn refused(reason: String) -> Self {
        Self {
            reached: None,
            refusal: Some(reason),
        }
    }
}

impl BackgroundTask for GiveWay {
    type Answer = Pulled;

    fn run(self, control: &Control, _: Interim<Pulled>) -> Pulled {
        let (settings, Pull { targets, held, .. }) = (self.settings, self.pull);
        let known = self.last.map(|last| Ok(last.tuned.clone()));
        let found = known.unwrap_or_else(|| tune_entry(&self.entry, &settings, None, &[], control));
        let mut tuned = match found {
            Ok(tuned) => tuned,
            Err(error) => return Pulled::refused(worded(&error)),
        };
        let from = self.entry.points();
        let ways = targets.iter().map(|(at, to)| from[*at].distance(*to));
        let strides = ways.fold(0.0, f64::max) / settings.divide.chord;
        let mut stride = strides.ceil().clamp(1.0, MOST_STRIDES).recip();
        let (mut done, mut halvings, mut refusal) = (0.0, 0, None);
        while done < 1.0 && refusal.is_none() {
            // What rounding leaves of the way is not worth a stride.
            let share = Some(done + stride).filter(|share| *share < 1.0 - 0.01 * stride);
            let mut wanted = tuned.entry.clone();
            let mut points = wanted.points_mut();
            for &(at, to) in &targets {
                *points[at] = share.map_or(to, |share| from[at].lerp(to, share));
            }
            match tune_entry(&wanted, &settings, Some(&tuned), &held, control) {
                Ok(next) => (tuned, done) = (next, share.unwrap_or(1.0)),
                Err(_) if halvings < HALVINGS => (stride, halvings) = (stride / 2.0, halvings + 1),
                Err(error) => refusal = Some(worded(&error)),
            }
        }
        Pulled {
            reached: (done > 0.0).then_some(Fitted { tuned, settings }),
            refusal,
        }
    }
}
