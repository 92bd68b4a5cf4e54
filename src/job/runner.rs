//! Runs a request on a document's curves, in parallel.

use std::collections::{HashMap, HashSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::answer::Answer;
use super::outcome::{CurveOutcome, Outcome};
use super::problem::{JobError, JobWarning};
use super::request::{Request, Task};
use super::work::Work;
use super::{convert, flatten, info, interpolate, length, making, trees, tune};
use crate::Control;
use crate::document::Document;

/// The most points in the outcome for all curves together, which keeps it under about a gigabyte.
const MAX_POINTS: usize = 25_000_000;

/// Runs the task on each curve. One curve's failure, even a panic, is its own answer and leaves the others alone.
pub(crate) fn run(document: &Document, request: &Request, control: &Control) -> Outcome {
    let indices = request.indices(document);
    // A division's size is known beforehand, so one that is too large is refused at once.
    let chords = |index: &usize| match &*request.task_for(document, *index) {
        Task::Divide(settings) if settings.by.is_counted() && indices.len() > 1 => settings.count,
        _ => 0,
    };
    let foreseen = indices.iter().map(chords).fold(0, usize::saturating_add);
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
            outcome.answer.as_ref().map_or(0, Answer::point_count),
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
        curves
            .iter_mut()
            .for_each(|curve| curve.answer = Err(JobError::TooManyPoints { limit: MAX_POINTS }));
    }
    outline_sources(document, &mut curves, control);
    Outcome {
        units: document.units.clone(),
        page: document.page,
        curves,
    }
}

/// The undivided curve of an offset is its source. That is written once, and not at all if it has a place of its own.
fn outline_sources(document: &Document, curves: &mut [CurveOutcome], control: &Control) {
    let id_of = |curve: &CurveOutcome| document.curves[curve.index].id;
    let mut written: HashSet<u32> = curves.iter().filter_map(id_of).collect();
    let request = Request::new(Task::Convert(making::UNDIVIDED));
    for curve in curves {
        if let Ok(Answer::Divide(division)) = &mut curve.answer
            && division.undivided.is_some()
            && let Some(link) = document.curves[curve.index].offset
            && let Some(source) = document
                .curves
                .iter()
                .position(|entry| entry.id == Some(link.source))
        {
            division.undivided = None;
            if written.insert(link.source) {
                match run_curve(document, source, &request, None, control.part(), false).answer {
                    Ok(Answer::Convert(converted)) => division.undivided = converted.outline,
                    failure => curve.answer = failure,
                }
            }
        }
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
    let mut dimension = if entry.spatial { 3 } else { 2 };
    let mut closed = false;
    let mut warnings = Vec::new();
    let answer = catch_unwind(AssertUnwindSafe(|| {
        if skip || control.is_cancelled() {
            return Err(JobError::Cancelled);
        }
        let mut on_curve = |job: &dyn Fn(Work) -> Result<Answer, JobError>| {
            let (curve, notes) = entry.build_with_warnings()?;
            warnings.extend(notes.into_iter().map(JobWarning::Note));
            (dimension, closed) = (curve.dimension(), curve.is_closed());
            job(Work {
                entry,
                curve: &curve,
                effort: request.effort,
                deviations: request.deviations,
                details: request.details,
                start: request.start,
                control: &control,
                warnings: &mut warnings,
            })
        };
        match &*request.task_for(document, index) {
            Task::Info => on_curve(&|work| Ok(Answer::Info(info::run(&work)))),
            Task::Convert(settings) => {
                on_curve(&|work| convert::run(&work, settings).map(Answer::Convert))
            }
            Task::Length(settings) => {
                on_curve(&|work| length::run(work, settings).map(Answer::Length))
            }
            Task::Trees { settings, radius } => {
                on_curve(&|work| trees::run(&work, settings, *radius).map(Answer::Trees))
            }
            Task::Tune {
                settings,
                held,
                written_as,
            } => on_curve(&|work| tune::run(work, settings, held, written_as).map(Answer::Tune)),
            Task::Flatten(settings) => {
                on_curve(&|work| flatten::run(work, settings).map(Answer::Flatten))
            }
            Task::Divide(settings) => {
                let previous = match previous {
                    Some(Answer::Divide(division)) => Some(division),
                    _ => None,
                };
                on_curve(&|work| making::run(work, settings, previous).map(Answer::Divide))
            }
            // Interpolating starts from the points, so it does not need the curve to be built.
            Task::Interpolate(settings) => {
                let found = interpolate::run(entry, settings, &control)?;
                (dimension, closed) = (2, found.fit.closed);
                warnings.extend(
                    found
                        .fit
                        .warnings
                        .iter()
                        .cloned()
                        .map(JobWarning::Interpolate),
                );
                Ok(Answer::Interpolate(found))
            }
        }
    }));
    CurveOutcome {
        index,
        name: document.name_of(index),
        dimension,
        closed,
        warnings,
        answer: answer.unwrap_or(Err(JobError::Panicked)),
    }
}
