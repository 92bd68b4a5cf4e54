//! The one door to the engine for the editor and the command line: a request goes in, and an outcome comes out.

mod choice;
pub(crate) mod details;
mod divide;
pub(crate) mod flatten;
mod info;
mod interpolate;
pub(crate) mod length;
pub(crate) mod range_extrema;
mod trees;

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

pub(crate) use choice::{same_partition, started};
pub(crate) use divide::{Division, Solution, divide_options};
pub(crate) use flatten::{Flattening, Statistics};
pub(crate) use info::Info;
pub(crate) use interpolate::Interpolated;

use crate::Control;
use crate::curve::AnyCurve;
use crate::divide::trees::Trees;
use crate::document::{
    DivideSettings, Document, Entry, FlattenSettings, InterpolateSettings, LengthSettings, Page,
    Spacing,
};

/// The most points in the outcome for all curves together, which keeps it under about a gigabyte.
const MAX_POINTS: usize = 25_000_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Task {
    Info,
    Divide(DivideSettings),
    Flatten(FlattenSettings),
    Length(LengthSettings),
    Interpolate(InterpolateSettings),
    Trees {
        settings: DivideSettings,
        radius: f64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// An answer to show while the mouse is down, started from the previous one.
    Quick,
    /// The answer that is exported.
    Thorough,
}

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub task: Task,
    /// Indices into the document's curves; `None` for all.
    pub curves: Option<Vec<usize>>,
    pub effort: Effort,
    pub previous: Option<Arc<Outcome>>,
    /// Whether to measure how far each partition is from its curve.
    pub deviations: bool,
    /// Whether to give each point of a polyline its tangent, curvature and turn.
    pub details: bool,
    /// The parameter at which closed curves begin, in place of their own start points.
    pub start: Option<f64>,
}

impl Request {
    pub fn new(task: Task) -> Self {
        let effort = Effort::Thorough;
        Self {
            task,
            curves: None,
            effort,
            previous: None,
            deviations: false,
            details: false,
            start: None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub units: Option<String>,
    pub page: Option<Page>,
    pub curves: Vec<CurveOutcome>,
}

#[derive(Clone, Debug)]
pub(crate) struct CurveOutcome {
    /// The curve's place in the document.
    pub index: usize,
    pub name: String,
    pub dimension: usize,
    pub closed: bool,
    pub warnings: Vec<String>,
    pub answer: Result<Answer, String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Answer {
    Info(Info),
    Divide(Division),
    Flatten(Flattening),
    Length(length::Measurement),
    Interpolate(Interpolated),
    Trees(Trees),
}

impl Answer {
    fn points(&self) -> usize {
        match self {
            Self::Info(info) => info.points.len(),
            Self::Flatten(flattening) => flattening.points.len(),
            Self::Length(_) => 0,
            Self::Interpolate(found) => found.fit.nodes.len(),
            Self::Trees(trees) => trees.forward.nodes.len() + trees.backward.nodes.len(),
            Self::Divide(division) => division
                .solutions
                .iter()
                .map(|solution| solution.points.len())
                .sum(),
        }
    }
}

/// What a task has to work with on one curve.
struct Work<'a> {
    entry: &'a Entry,
    curve: &'a AnyCurve,
    request: &'a Request,
    /// The previous answer for this curve.
    previous: Option<&'a Answer>,
    control: Control,
    warnings: &'a mut Vec<String>,
}

/// Runs the task on each curve. One curve's failure, even a panic, is its own answer and leaves the others alone.
pub(crate) fn run(document: &Document, request: &Request, control: &Control) -> Outcome {
    let all = 0..document.curves.len();
    let indices: Vec<usize> = match &request.curves {
        Some(indices) => indices
            .iter()
            .copied()
            .filter(|index| all.contains(index))
            .collect(),
        None => all.collect(),
    };
    // A division's size is known beforehand, so one that is too large is refused at once.
    let foreseen = match &request.task {
        Task::Divide(settings) if settings.by != Spacing::Step && indices.len() > 1 => {
            settings.count.saturating_mul(indices.len())
        }
        _ => 0,
    };
    let earlier = request.previous.iter().flat_map(|outcome| &outcome.curves);
    let previous: HashMap<usize, &Answer> = earlier
        .filter_map(|curve| Some((curve.index, curve.answer.as_ref().ok()?)))
        .collect();
    let (done, points) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let too_many = || points.load(Ordering::Relaxed).max(foreseen) > MAX_POINTS;
    let one = |index: &usize| {
        let part = if indices.len() == 1 {
            control.clone()
        } else {
            control.part()
        };
        let outcome = run_curve(
            document,
            *index,
            request,
            previous.get(index).copied(),
            part,
            too_many(),
        );
        points.fetch_add(
            outcome.answer.as_ref().map_or(0, Answer::points),
            Ordering::Relaxed,
        );
        control.report((done.fetch_add(1, Ordering::Relaxed) + 1) as f64 / indices.len() as f64);
        outcome
    };
    let mut curves: Vec<CurveOutcome> = if indices.len() == 1 {
        indices.iter().map(one).collect()
    } else {
        indices.par_iter().map(one).collect()
    };
    // Which curves finish first depends on the threads, so all are refused alike.
    if too_many() {
        let message = format!(
            "the curves together are past the limit of {MAX_POINTS} points: take one at a time"
        );
        curves
            .iter_mut()
            .for_each(|curve| curve.answer = Err(message.clone()));
    }
    Outcome {
        units: document.units.clone(),
        page: document.page,
        curves,
    }
}

fn run_curve(
    document: &Document,
    index: usize,
    request: &Request,
    previous: Option<&Answer>,
    control: Control,
    skip: bool,
) -> CurveOutcome {
    let entry = &document.curves[index];
    let (mut dimension, mut closed, mut warnings) =
        (if entry.spatial { 3 } else { 2 }, false, Vec::new());
    let answer = catch_unwind(AssertUnwindSafe(|| {
        if skip || control.is_cancelled() {
            return Err("cancelled".to_owned());
        }
        let mut on_curve = |job: &dyn Fn(Work) -> Result<Answer, String>| {
            let (curve, of_curve) = entry
                .build_with_warnings()
                .map_err(|error| error.to_string())?;
            warnings.extend(of_curve);
            (dimension, closed) = (curve.dimension(), curve.is_closed());
            let control = control.clone();
            let mut answer = job(Work {
                entry,
                curve: &curve,
                request,
                previous,
                control,
                warnings: &mut warnings,
            })?;
            if request.details {
                details::add(&curve, &mut answer);
            }
            Ok(answer)
        };
        match &request.task {
            Task::Info => on_curve(&|work| Ok(Answer::Info(info::run(&work)))),
            Task::Length(settings) => {
                on_curve(&|work| length::run(work, settings).map(Answer::Length))
            }
            Task::Trees { settings, radius } => {
                on_curve(&|work| trees::run(&work, settings, *radius).map(Answer::Trees))
            }
            Task::Flatten(settings) => {
                on_curve(&|work| flatten::run(work, settings).map(Answer::Flatten))
            }
            Task::Divide(settings) => {
                on_curve(&|work| divide::run(work, settings).map(Answer::Divide))
            }
            // Interpolating starts from the points, so the curve that the other jobs see is not made for it.
            Task::Interpolate(settings) => {
                let found = interpolate::run(entry, settings, &control)?;
                (dimension, closed) = (2, found.fit.closed);
                warnings.extend(found.fit.warnings.iter().map(ToString::to_string));
                Ok(Answer::Interpolate(found))
            }
        }
    }));
    let answer = answer
        .unwrap_or_else(|_| Err("an internal fault stopped the work on this curve".to_owned()));
    CurveOutcome {
        index,
        name: document.name_of(index),
        dimension,
        closed,
        warnings,
        answer,
    }
}
