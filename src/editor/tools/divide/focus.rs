//! What the trees, the objective function and the list of solutions are about, when that is not simply the whole
//! curve in the number of chords that the settings give.

use std::sync::Arc;

use eframe::egui::Context;

use crate::Control;
use crate::curve::{AnyCurve, with_shape};
use crate::divide::{self, Wanted};
use crate::document::DivideSettings;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::model::state::State;
use crate::job::{self, Division, Solution};

/// One stretch of the current curve, as a curve of its own.
#[derive(Clone)]
pub struct Focus {
    pub curve: Arc<AnyCurve>,
    key: Key,
}

#[derive(Clone, Copy, PartialEq)]
struct Key {
    revision: u64,
    stretch: usize,
    ends: [f64; 2],
    count: usize,
}

impl PartialEq for Focus {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Focus {
    /// Stretch number `index` of the current curve's `solution`. `last` is kept if it is the same.
    pub fn of(
        state: &State,
        solution: &Solution,
        index: usize,
        last: Option<Self>,
    ) -> Option<Self> {
        let (current, stretch) = (state.current?, solution.stretches.get(index)?);
        let key = Key {
            revision: state.curve_revision(current),
            stretch: index,
            ends: [stretch.from, stretch.to].map(|point| solution.t[point]),
            count: stretch.part_starts(solution.gap).len(),
        };
        last.filter(|last| last.key == key).or_else(|| {
            let curve = Arc::new(solution.stretch_curve(state.curve(current)?, index)?.0);
            Some(Self { curve, key })
        })
    }

    pub fn stretch(&self) -> usize {
        self.key.stretch
    }
}

/// The current curve's settings, with the number of chords that `focus` has.
pub fn settings(state: &State, focus: Option<&Focus>) -> DivideSettings {
    let mut settings = state.settings().divide.clone();
    if let Some(focus) = focus {
        settings.count = focus.key.count;
        settings.n1 = settings.n1.filter(|n1| *n1 < focus.key.count);
    }
    settings
}

/// The solutions of one stretch among several.
pub struct StretchSolutions {
    worker: Worker<(Focus, DivideSettings), Option<Division>>,
}

impl StretchSolutions {
    pub fn new(context: &Context) -> Self {
        Self {
            worker: Worker::new(context),
        }
    }

    /// They are sought once a drag has ended. The chosen one is that which `whole` has in the stretch.
    pub fn update(
        &mut self,
        state: &State,
        subject: Option<(&Focus, &Solution)>,
    ) -> Option<Division> {
        let Some((focus, whole)) = subject else {
            self.worker.reset();
            return None;
        };
        self.worker.poll();
        let key = (focus.clone(), settings(state, Some(focus)));
        if self.worker.asked() != Some(&key) && !state.is_editing() {
            self.worker.request(key.clone(), SolveStretch(key.clone()));
        }
        let reply = self.worker.reply().filter(|reply| reply.key == key)?;
        let mut found = reply.result.as_ref().ok()?.clone()?;
        let stretch = whole.stretches.get(focus.stretch())?;
        let own = &whole.points[stretch.from..=stretch.to];
        let miss = |solution: &Solution| {
            let pairs = solution.points.iter().zip(own);
            pairs.map(|(a, b)| a.distance(*b)).fold(0.0, f64::max)
        };
        let misses = found.solutions.iter().map(miss).enumerate();
        found.chosen = misses.min_by(|a, b| a.1.total_cmp(&b.1))?.0;
        Some(found)
    }
}

struct SolveStretch((Focus, DivideSettings));

impl BackgroundTask for SolveStretch {
    type Answer = Option<Division>;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        let (focus, settings) = self.0;
        // A longer stretch gets one solution, which the result has already.
        if !settings.all && settings.count > divide::SEARCHED_CHORDS {
            return None;
        }
        let options = job::divide_options(&settings, control);
        let wanted = if settings.all {
            Wanted::All
        } else {
            Wanted::One
        };
        with_shape!(&*focus.curve, shape => {
            let found = divide::solve(shape, settings.count, &options, wanted).ok()?;
            let solutions = found.list.iter().filter_map(|partition| {
                let mut solution = Division::of_partition(partition).solutions.pop()?;
                solution.deviation = Some(partition.deviation(shape));
                Some(solution)
            });
            Some(Division {
                solutions: solutions.collect(),
                complete: found.complete,
                all: settings.all,
                ..Division::of_partition(found.list.first()?)
            })
        })
    }
}
