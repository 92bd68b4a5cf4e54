//! Tuning one curve as the settings say.

use super::convert::{self, ConvertSettings, Converted};
use super::divide::layout_options;
use super::problem::{JobError, JobWarning};
use super::work::Work;
use crate::Control;
use crate::document::{DivideSettings, Entry};
use crate::tune::models::{self, Reshaped};
use crate::tune::{Fit, Goal};

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct TuneSettings {
    pub goal: Goal,
    /// Gives the corners, the gap, the multiple and the best start. Its count and its chord are not looked at.
    pub divide: DivideSettings,
}

/// A curve that meets its goal.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tuned {
    /// Its pins, start and chosen partition are such that dividing it gives these parts.
    pub entry: Entry,
    /// The number of parts, which is 0 for a length.
    pub count: usize,
    /// The longest move of one of the entry's points.
    pub points_moved: f64,
    /// How far the curve moved, at the most.
    pub curve_moved: f64,
    /// The solver's own result, with the stretches and the warnings.
    pub fit: Fit,
}

/// Moves the points of `entry` least, so that it meets the goal. Its own held points stay, and so do `also_held`.
///
/// A step of a drag gives the last result as `follow`. Its partition is then followed with no search, and it says
/// which nodes are smooth, which pieces straight and which arcs circular, whatever the drag has done to `entry`.
pub(crate) fn tune_entry(
    entry: &Entry,
    settings: &TuneSettings,
    follow: Option<&Tuned>,
    also_held: &[usize],
    control: &Control,
) -> Result<Tuned, JobError> {
    if entry.is_in_space() {
        tune_in::<3>(entry, settings, follow, also_held, control)
    } else {
        tune_in::<2>(entry, settings, follow, also_held, control)
    }
}

fn tune_in<const D: usize>(
    entry: &Entry,
    settings: &TuneSettings,
    follow: Option<&Tuned>,
    also_held: &[usize],
    control: &Control,
) -> Result<Tuned, JobError> {
    let options = layout_options::<D>(entry, &settings.divide, control);
    let follow = follow.map(|last| (&last.entry, &last.fit));
    let Reshaped {
        entry: tuned, fit, ..
    } = models::tune(entry, settings.goal, &options, follow, also_held)?;
    let moves = entry.points().into_iter().zip(tuned.points());
    Ok(Tuned {
        count: fit.count(),
        points_moved: moves.map(|(a, b)| a.distance(b)).fold(0.0, f64::max),
        curve_moved: fit.curve_moved,
        entry: tuned,
        fit,
    })
}

/// A tuned curve as it is written, and how far it moved.
#[derive(Clone, Debug)]
pub(crate) struct TunedCurve {
    pub converted: Converted,
    /// The length of a part, or of the curve if `count` is 0.
    pub size: f64,
    pub count: usize,
    pub points_moved: f64,
    pub curve_moved: f64,
}

pub(super) fn run(
    work: Work,
    settings: &TuneSettings,
    held: &[usize],
    written_as: &ConvertSettings,
) -> Result<TunedCurve, JobError> {
    let mut tuned = tune_entry(work.entry, settings, None, held, work.control)?;
    let notes = tuned.fit.warnings.iter().map(ToString::to_string);
    work.warnings.extend(notes.map(JobWarning::Note));
    // Every curve that is written is tuned, so none is left that is an offset of this one.
    tuned.entry.id = None;
    let (entry, curve) = (&tuned.entry, &tuned.entry.build()?);
    Ok(TunedCurve {
        converted: convert::run(
            &Work {
                entry,
                curve,
                ..work
            },
            written_as,
        )?,
        size: match settings.goal {
            Goal::Chords { chord, .. } => chord,
            Goal::Length(length) => length,
        },
        count: tuned.count,
        points_moved: tuned.points_moved,
        curve_moved: tuned.curve_moved,
    })
}
