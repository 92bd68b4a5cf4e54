//! Dividing one curve as the settings say.

use super::{Answer, Effort, Work};
use crate::Point;
use crate::curve::{Shape, with_shape};
use crate::divide::{self, DivideError, DivideMethod, DivideOptions, Partitions, Wanted};
use crate::document::DivideSettings;

#[derive(Clone, Debug)]
pub(crate) struct Division {
    /// All that were found, longest chord first.
    pub solutions: Vec<Solution>,
    pub chosen: usize,
    /// Whether every solution is written out, or only the chosen one.
    pub all: bool,
    pub complete: bool,
    pub iterations: usize,
    pub remainder: Option<f64>,
    /// What found the solutions, in words.
    pub method: &'static str,
}

#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub chord: f64,
    pub t: Vec<f64>,
    pub points: Vec<Point<3>>,
    /// The greatest distance of the curve from its chords, if the request asked for it.
    pub deviation: Option<f64>,
}

pub(super) fn run(mut work: Work, settings: &DivideSettings) -> Result<Division, String> {
    with_shape!(work.curve, shape => run_on(shape, &mut work, settings)).map_err(|error| error.to_string())
}

fn run_on<const D: usize>(
    shape: &Shape<D>,
    work: &mut Work,
    settings: &DivideSettings,
) -> Result<Division, DivideError> {
    let options = DivideOptions { control: work.control.clone(), ..DivideOptions::default() };
    let found = match work.request.effort {
        Effort::Quick => quick(shape, work, settings.count, options)?,
        Effort::Thorough => divide::solve(shape, settings.count, &options, Wanted::One)?,
    };
    if found.infinite {
        work.warnings.push("there are infinitely many partitions, and this is one of them".to_owned());
    }
    let remainder = found.list.first().and_then(|partition| partition.remainder);
    let solutions = found.list.into_iter().map(|partition| Solution {
        deviation: work.request.deviations.then(|| partition.deviation(shape)),
        chord: partition.chord,
        points: partition.points.into_iter().map(Point::resized).collect(),
        t: partition.t,
    });
    let (complete, iterations, method) = (found.complete, found.iterations, found.solver);
    Ok(Division { solutions: solutions.collect(), chosen: 0, all: false, complete, iterations, remainder, method })
}

/// Starts from the previous partition where there may be several, so that the one on show does not jump.
fn quick<const D: usize>(
    shape: &Shape<D>,
    work: &Work,
    count: usize,
    options: DivideOptions,
) -> Result<Partitions<D>, DivideError> {
    let previous = match work.previous {
        Some(Answer::Divide(division)) => division.solutions.get(division.chosen),
        _ => None,
    };
    let options = DivideOptions { method: DivideMethod::Newton, ..options };
    let previous = previous.filter(|solution| solution.t.len() == count + 1 && count <= divide::SEARCHED_CHORDS);
    match previous.and_then(|solution| divide::near(shape, &solution.t, &options)) {
        Some(found) => Ok(found),
        None => divide::solve(shape, count, &options, Wanted::One),
    }
}
