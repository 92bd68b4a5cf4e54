//! Exploring a radius: the walk of the circle on the canvas, and its two trees as a chart.

mod chart;
mod controls;
mod grown;
mod overlay;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use eframe::egui::Context;

use grown::{Grown, Spot};

use super::focus::{self, Focus};
use crate::Control;
use crate::curve::{AnyCurve, with_shape};
use crate::divide::trees::Trees;
use crate::document::{DivideSettings, Document};
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::model::state::State;
use crate::editor::widgets::number::grouped;
use crate::job::{self, Answer, Request, Task};

/// With more chords, a tree is a plain line on any screen, and growing it would only slow the result.
const MAX_CHORDS: usize = 10_000;
/// Trees get this many seconds before a newer radius cancels them, so that a drag shows some on its way.
const PATIENCE: f64 = 0.2;
/// The seconds that the whole walk takes to play, unless its steps would then be too slow to sit through.
const WALK_TIME: f64 = 10.0;
const SLOWEST_STEP: f64 = 0.9;
const RESULT_OPACITY: f32 = 0.25;

/// All that the trees depend on.
#[derive(Clone, PartialEq)]
struct Key {
    curve: usize,
    revision: u64,
    settings: DivideSettings,
    start: Option<f64>,
    focus: Option<Focus>,
    radius: Option<f64>,
}

/// The worker's answer to a [`Key`].
struct Found {
    /// The curve's length over the count. No chord of a partition is longer.
    longest: f64,
    grown: Result<Grown, String>,
}

#[derive(Default)]
pub struct Explorer {
    /// The radius to explore. With none, it follows [`Self::chord`]. Setting one shows the walk on the canvas.
    pub radius: Option<f64>,
    /// The stretch that the trees grow on, unless that is the whole curve.
    pub focus: Option<Focus>,
    /// The chord of the chosen solution.
    pub chord: Option<f64>,
    /// Whether the first division is still being solved, so that [`Self::chord`] is about to be known.
    pub chord_pending: bool,
    /// Whether the canvas shows the walk even with no radius set.
    pub shown: bool,
    /// How many steps of the walk are on view, or `None` for all.
    pub step: Option<usize>,
    pub playing: bool,
    /// When the step on view began, while playing.
    step_began: Option<f64>,
    worker: Option<Worker<Key, Found>>,
    asked_at: f64,
    found: Option<Found>,
    chart_hover: Option<Spot>,
    canvas_hover: Option<Spot>,
    grip: overlay::Grip,
    on_canvas: Option<overlay::OnCanvas>,
}

impl Explorer {
    /// Whether the canvas shows the walk.
    pub fn is_exploring(&self) -> bool {
        self.shown || self.radius.is_some() || self.step.is_some() || self.playing
    }

    /// What to multiply the result's colours by, so that it doesn't hide the walk.
    pub fn result_opacity(&self) -> f32 {
        if self.is_exploring() {
            RESULT_OPACITY
        } else {
            1.0
        }
    }

    /// Leaves the canvas to the plain result.
    pub fn switch_off(&mut self) {
        (self.shown, self.radius, self.step, self.playing) = (false, None, None, false);
    }

    fn grown(&self) -> Option<&Grown> {
        self.found.as_ref()?.grown.as_ref().ok()
    }

    /// The radius in force, which the trees on view may not have caught up with.
    fn wanted_radius(&self) -> Option<f64> {
        self.radius
            .or(self.chord)
            .or(self.found.as_ref().map(|found| found.longest))
    }

    /// Takes in finished trees, asks for those that are out of date, and moves the walk on.
    /// Every view calls it, since any of them may be put away.
    fn refresh(&mut self, context: &Context, state: &State) {
        let now = context.input(|input| input.time);
        let worker = self.worker.get_or_insert_with(|| Worker::new(context));
        let key = state.current.map(|curve| Key {
            curve,
            revision: state.curve_revision(curve),
            settings: focus::settings(state, self.focus.as_ref()),
            focus: self.focus.clone(),
            start: state
                .document()
                .curves
                .get(curve)
                .and_then(|entry| entry.start),
            radius: self.radius.or(self.chord),
        });
        let other_curve = worker.asked().map(|asked| asked.curve) != state.current;
        if other_curve {
            // A radius means nothing on a curve of another size.
            if worker.asked().is_some() && self.radius.take().is_some() {
                self.shown = true;
            }
            worker.reset();
        }
        worker.receive();
        let reply = worker.take();
        if (other_curve && self.found.is_some()) || reply.is_some() {
            let failed = |message| Found {
                longest: self.chord.unwrap_or(1.0),
                grown: Err(message),
            };
            self.found = reply.map(|reply| reply.result.unwrap_or_else(failed));
            (self.chart_hover, self.canvas_hover, self.on_canvas) = (None, None, None);
            context.request_repaint();
        }
        // Trees for a guessed radius would show for a moment, and then jump to those of the chord.
        let key = key.filter(|key| key.radius.is_some() || !self.chord_pending);
        if let Some(key) = key.filter(|key| worker.asked() != Some(key)) {
            let wait = self.asked_at + PATIENCE - now;
            if worker.is_busy() && wait > 0.0 {
                context.request_repaint_after(Duration::from_secs_f64(wait));
            } else {
                let curve = key.focus.as_ref().map(|focus| &*focus.curve);
                let (document, curve) =
                    (state.snapshot(), curve.or(state.curve(key.curve)).cloned());
                self.asked_at = now;
                worker.request(
                    key.clone(),
                    GrowTrees {
                        document,
                        curve,
                        key,
                    },
                );
            }
        }
        self.play(context, now);
    }

    fn play(&mut self, context: &Context, now: f64) {
        let Some(steps) = self.grown().map(Grown::steps).filter(|_| self.playing) else {
            self.step_began = None;
            return;
        };
        let pace = (WALK_TIME / steps as f64).min(SLOWEST_STEP);
        let began = self.step_began.get_or_insert(now);
        let passed = ((now - *began) / pace).floor();
        *began += passed * pace;
        let step = self.step.unwrap_or(1) + passed as usize;
        if step < steps {
            self.step = Some(step);
            context.request_repaint_after(Duration::from_secs_f64((*began + pace - now).max(0.0)));
        } else {
            (self.step, self.playing, self.shown) = (None, false, true);
            context.request_repaint();
        }
    }
}

fn grow(document: &Document, key: Key, longest: f64, control: &Control) -> Result<Grown, String> {
    if key.settings.count > MAX_CHORDS {
        return Err(format!(
            "Trees are shown up to the limit of {} chords.",
            grouped(MAX_CHORDS)
        ));
    }
    let radius = key.radius.unwrap_or(longest);
    if let Some(focus) = &key.focus {
        let (count, options) = (
            key.settings.count,
            job::divide_options(&key.settings, control),
        );
        let trees =
            with_shape!(&*focus.curve, shape => Trees::grow(shape, count, radius, &options));
        return trees
            .map(Grown::new)
            .map_err(|error| format!("No trees: {error}"));
    }
    let task = Task::Trees {
        settings: key.settings,
        radius,
    };
    let outcome = job::run(
        document,
        &Request {
            curves: Some(vec![key.curve]),
            ..Request::new(task)
        },
        control,
    );
    match outcome.curves.into_iter().next().map(|curve| curve.answer) {
        Some(Ok(Answer::Trees(trees))) => Ok(Grown::new(trees)),
        Some(Err(message)) => Err(format!("No trees: {message}")),
        _ => Err("No trees: the curve is gone".to_owned()),
    }
}

/// Grows the two trees for a radius.
struct GrowTrees {
    document: Arc<Document>,
    curve: Option<AnyCurve>,
    key: Key,
}

impl BackgroundTask for GrowTrees {
    type Answer = Found;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        let length = self.curve.map_or(1.0, |curve| curve.length());
        let longest = length / self.key.settings.count.max(1) as f64;
        Found {
            longest,
            grown: grow(&self.document, self.key, longest, control),
        }
    }
}
