//! The ways in which a curve could be fitted to stock, worked out off the UI thread.

use crate::document::Entry;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::widgets::number::round_step;
use crate::editor::widgets::wording::worded;
use crate::job::{TuneSettings, Tuned, tune_entry};
use crate::tune::Goal;
use crate::{Control, Point};

/// The tuned curve is drawn through this many places.
const SAMPLES: usize = 800;
/// The move is magnified to about this share of the curve's size.
const VISIBLE: f64 = 0.02;
/// A move below this share of the curve's size is rounding: the curve fits as it is.
const STILL: f64 = 1e-8;

#[derive(Clone, PartialEq)]
pub struct Propose {
    pub entry: Entry,
    pub settings: TuneSettings,
    /// The number of parts that the curve is divided into, to fall back on if the nearest number is refused.
    pub shown: Option<usize>,
}

#[derive(Clone)]
pub struct Proposal {
    /// The number of parts, unless the goal is a length or no number was reached.
    pub count: Option<usize>,
    /// Whether it is the number that comes nearest to the stock length.
    pub is_nearest: bool,
    pub outcome: Result<Preview, String>,
}

#[derive(Clone)]
pub struct Preview {
    pub tuned: Tuned,
    /// The tuned curve, with its move from the old one magnified. It is empty if the curve fits as it is.
    pub outline: Vec<Point<3>>,
    pub magnified: f64,
}

impl Propose {
    fn proposal(&self, goal: Goal, is_nearest: bool, control: &Control) -> Proposal {
        let divide = self.settings.divide.clone();
        let tuned = tune_entry(
            &self.entry,
            &TuneSettings { goal, divide },
            None,
            &[],
            control,
        );
        let count = match goal {
            Goal::Chords { count, .. } => count.or(tuned.as_ref().ok().map(|tuned| tuned.count)),
            _ => None,
        };
        let outcome = tuned.map_err(|error| worded(&error));
        Proposal {
            count,
            is_nearest,
            outcome: outcome.and_then(|tuned| self.preview(tuned)),
        }
    }

    fn preview(&self, tuned: Tuned) -> Result<Preview, String> {
        let places = |entry: &Entry| {
            let curve = entry.build().map_err(|error| error.to_string())?;
            let ([low, high], [min, max]) = (curve.domain(), curve.bounds());
            let at = |step| curve.point(low + (high - low) * step as f64 / SAMPLES as f64);
            Ok::<_, String>((Vec::from_iter((0..=SAMPLES).map(at)), min.distance(max)))
        };
        let ((old, size), (new, _)) = (places(&self.entry)?, places(&tuned.entry)?);
        let pairs = || old.iter().zip(&new);
        let moved = pairs().map(|(a, b)| a.distance(*b)).fold(0.0, f64::max);
        let (mut outline, mut magnified) = (Vec::new(), 1.0);
        if moved > STILL * size {
            magnified = round_step(VISIBLE * size / moved).max(1.0);
            outline.extend(pairs().map(|(a, b)| *a + (*b - *a) * magnified));
        }
        Ok(Preview {
            tuned,
            outline,
            magnified,
        })
    }
}

impl BackgroundTask for Propose {
    /// In rising order of their counts. The nearest comes first, alone, as an interim answer.
    type Answer = Vec<Proposal>;

    fn run(self, control: &Control, interim: Interim<Self::Answer>) -> Self::Answer {
        let mut nearest = self.proposal(self.settings.goal, true, control);
        let (Goal::Chords { chord, .. }, Some(count)) =
            (self.settings.goal, nearest.count.or(self.shown))
        else {
            return vec![nearest];
        };
        nearest.count = Some(count);
        interim(vec![nearest.clone()]);
        let other = |count| {
            let count = Some(count);
            self.proposal(Goal::Chords { chord, count }, false, control)
        };
        let step = self.settings.divide.multiple_of.max(1);
        let fewer = count.checked_sub(step).filter(|count| *count > 0);
        let (fewer, more) = (fewer.map(other), count.checked_add(step).map(other));
        fewer.into_iter().chain([nearest]).chain(more).collect()
    }
}
