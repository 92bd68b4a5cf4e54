//! Which method runs when.
//!
//! No one method is both quick and sure, so they are tried in the order of their cost:
//!
//! 1. Newton's method from equal arcs. A short chord is nearly as long as its arc, so on a smooth curve this start is
//!    close, and three to five steps are enough. It fails where a chord spans a loop, a cusp or a sharp corner.
//! 2. Newton's method from [two walks that meet](super::meeting) on a polyline, which is the method for corners.
//! 3. Newton's method from the longest walk of the circle that still fits on the curve itself. That chain already has
//!    equal chords, and only its last point is wrong.
//! 4. [Continuation](super::continuation) and [a sweep of the radius](super::sweep), in turns with growing budgets.
//!    Continuation reaches the end of any open curve in theory, but its path can fold very often on a curve that
//!    keeps meeting itself, and there the sweep is quick.
//! 5. [The search](super::search), which alone can show that there is no partition.
//!
//! Up to [`SEARCHED_CHORDS`] the search runs first instead, since the default answer is the longest chord of all.
//!
//! The constants here are budgets, chosen by trial. They decide how soon an answer comes, and whether one comes
//! before the limit of work. None affects its accuracy, since [`Partition::checked`] measures every result.

use super::chain::{Chain, Patience};
use super::crossings::{Way, walk};
use super::request::check_request;
use super::search::{self, Effort, Outcome};
use super::{DivideError, DivideMethod, DivideOptions, Partition, Partitions, SEARCHED_CHORDS};
use super::{continuation, meeting, strategy, sweep};
use crate::curve::{Curve, Shape, Trace};

/// The polyline that gives Newton's method its start has a step for every two chords, within these limits. With fewer
/// it would miss the turns of an ordinary Bézier curve, and more would only cost memory.
const FEWEST_ROUGH_STEPS: usize = 24;
const MOST_ROUGH_STEPS: usize = 1 << 16;

/// Up to this many chords, walks from both ends cost less than a struggle of Newton's method.
const FEW_CHORDS: usize = 1000;

/// The polyline for those walks has this many steps for each chord.
const WALKED_STEPS: usize = 4;

/// The later fallbacks need a polyline that shows cusps: one within this share of a chord of the curve.
const CLOSE_TRACE: f64 = 1e-3;

/// Continuation from nothing starts at this share of the mean arc.
const FIRST_CHORD: f64 = 0.01;

/// Continuation from nothing needs about this many steps for each chord. With fewer to spend it starts near the end.
const STEPS_PER_CHORD: usize = 10;

/// One turn of continuation and of the sweep.
struct Round {
    /// The steps that each may take.
    steps: usize,
    /// How coarsely the sweep steps through the radii.
    pace: f64,
}

/// Each round has about six times the budget of the last, so the rounds that fail add only a fifth to the cost.
const ROUNDS: [Round; 4] = [
    Round {
        steps: 32,
        pace: 0.2,
    },
    Round {
        steps: 200,
        pace: 0.07,
    },
    Round {
        steps: 1200,
        pace: 0.03,
    },
    Round {
        steps: 8000,
        pace: 0.01,
    },
];

/// A round of more steps times chords than this is not begun, since a step costs time in proportion to the chords.
const MAX_WORK: usize = 250_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    /// What the method gives. The list may hold more, found on the way.
    One,
    /// The first of that list, with no work spent on the rest.
    First,
    All,
}

/// Divides a shape into `count` equal chords, by whichever methods the options and `wanted` call for.
pub(crate) fn solve<const D: usize>(
    shape: &Shape<D>,
    count: usize,
    options: &DivideOptions,
    wanted: Wanted,
) -> Result<Partitions<D>, DivideError> {
    check_request(shape, count, options)?;
    if wanted != Wanted::All
        && matches!(
            options.method,
            DivideMethod::Redistribute | DivideMethod::Brent
        )
    {
        return strategy::attempt(shape, count, options).result;
    }
    if count == 1 {
        let whole = Partition::checked(shape, shape.domain().to_vec(), None);
        return Ok(Partitions {
            complete: true,
            ..Partitions::single(
                whole.ok_or(DivideError::NoPartition { count })?,
                0,
                "the ends",
            )
        });
    }
    if count == 2 && shape.is_closed() {
        let there_and_back = there_and_back(shape).ok_or(DivideError::NotFound { count })?;
        return Ok(Partitions {
            infinite: true,
            ..Partitions::single(there_and_back, 0, "the farthest point")
        });
    }
    let effort = match (wanted, options.method) {
        (Wanted::All, _) => Effort::Full,
        (Wanted::First, DivideMethod::Auto) if count <= SEARCHED_CHORDS => Effort::UntilLongest,
        (_, DivideMethod::Auto) if count <= SEARCHED_CHORDS => Effort::Brief,
        _ => {
            return first_found(shape, count, options)?
                .map_or_else(|| last_resort(shape, count, options), Ok);
        }
    };
    let Outcome {
        mut found,
        has_longest,
    } = search::search(shape, count, options, effort)?;
    if found.complete && found.list.is_empty() && shape.is_closed() {
        return Err(DivideError::NoPartition { count });
    }
    if found.list.is_empty() || !(found.complete || found.infinite || has_longest) {
        match first_found(shape, count, options)? {
            Some(other) if found.list.is_empty() => found = other,
            Some(other) => other
                .list
                .into_iter()
                .for_each(|partition| search::add(&mut found.list, partition)),
            None if found.list.is_empty() && effort != Effort::Full => {
                return last_resort(shape, count, options);
            }
            None if found.list.is_empty() => return Err(DivideError::NotFound { count }),
            None => {}
        }
    }
    Ok(found)
}

/// The default partition into 3 or more chords, without the long search that follows when the others fail.
pub(super) fn without_last_resort<const D: usize>(
    shape: &Shape<D>,
    count: usize,
    options: &DivideOptions,
) -> Result<Partitions<D>, DivideError> {
    let found = if count <= SEARCHED_CHORDS && options.method == DivideMethod::Auto {
        Some(search::search(shape, count, options, Effort::UntilLongest)?.found)
    } else {
        first_found(shape, count, options)?
    };
    let found = found.filter(|found| !found.list.is_empty());
    found.ok_or(DivideError::NotFound { count })
}

fn rough<const D: usize>(shape: &Shape<D>, count: usize) -> Trace<D> {
    Trace::rough(
        shape,
        (count / 2).clamp(FEWEST_ROUGH_STEPS, MOST_ROUGH_STEPS),
    )
}

/// The partition that Newton's method reaches from the parameters `t`, such as those of an earlier result.
pub(crate) fn near<const D: usize>(
    shape: &Shape<D>,
    t: &[f64],
    options: &DivideOptions,
) -> Option<Partitions<D>> {
    let count = t
        .len()
        .checked_sub(1)
        .filter(|count| check_request(shape, *count, options).is_ok())?;
    let trace = rough(shape, count);
    let mut chain = Chain::new(shape, &trace, count, options);
    chain.place(t.iter().copied());
    chain.s[0] = 0.0;
    chain
        .finish()
        .map(|partition| Partitions::single(partition, chain.iterations, "Newton's method"))
}

/// The first partition that Newton's method or one of its fallbacks finds.
fn first_found<const D: usize>(
    shape: &Shape<D>,
    count: usize,
    options: &DivideOptions,
) -> Result<Option<Partitions<D>>, DivideError> {
    let trace = rough(shape, count);
    let mut chain = Chain::new(shape, &trace, count, options);
    options.control.report(0.1);
    let patience = if count <= FEW_CHORDS {
        Patience::Little
    } else {
        Patience::Much
    };
    if let Some(partition) = chain.finish_with(patience) {
        return Ok(Some(finished(&mut chain, partition, "Newton's method")));
    }
    options.proceed()?;
    let (iterations, arc) = (
        chain.iterations,
        trace.length().max(shape.size() / 8.0) / count as f64,
    );
    drop(chain);

    let trace = Trace::rough(
        shape,
        (WALKED_STEPS * count.max(FEWEST_ROUGH_STEPS)).min(MOST_ROUGH_STEPS),
    );
    let mut chain = Chain::new(shape, &trace, count, options);
    chain.iterations = iterations;
    if let Some(partition) = meeting::meet(&mut chain) {
        return Ok(Some(finished(
            &mut chain,
            partition,
            "walks from both ends",
        )));
    }
    let iterations = chain.iterations;
    drop(chain);

    let trace = Trace::within(shape, CLOSE_TRACE * arc);
    let mut chain = Chain::new(shape, &trace, count, options);
    chain.iterations = iterations;
    let longest = sweep::longest_walk(&chain);
    let middle = longest.as_ref().map_or(arc, |walk| walk.0);
    if let Some((_, t)) = &longest {
        chain.place(t.iter().copied());
        if let Some(partition) = chain.finish() {
            return Ok(Some(finished(
                &mut chain,
                partition,
                "Newton's method, from a walk of the circle",
            )));
        }
    }
    for (round, Round { steps, pace }) in ROUNDS.into_iter().enumerate() {
        options.proceed()?;
        options.control.report(0.2 * (round + 1) as f64);
        if round > 0 && steps * count > MAX_WORK {
            break;
        }
        let start = match &longest {
            Some((_, t)) if round == 0 || count > steps / STEPS_PER_CHORD => t.clone(),
            _ => walk(
                shape,
                shape.domain()[0],
                FIRST_CHORD * arc,
                Way::Forward,
                count,
            ),
        };
        chain.place(start);
        if let Some(partition) = continuation::follow(&mut chain, steps) {
            return Ok(Some(finished(&mut chain, partition, "continuation")));
        }
        if let Some(partition) = sweep::sweep(&mut chain, middle, steps, pace) {
            return Ok(Some(finished(
                &mut chain,
                partition,
                "a sweep of the radius",
            )));
        }
    }
    options.proceed().map(|()| None)
}

/// The result for a chain that has converged. A closed curve can have a whole family of partitions round it.
fn finished<const D: usize>(
    chain: &mut Chain<D>,
    partition: Partition<D>,
    solver: &'static str,
) -> Partitions<D> {
    let found = Partitions::single(partition, chain.iterations, solver);
    Partitions {
        infinite: chain.shape.is_closed() && chain.is_one_of_a_family(),
        ..found
    }
}

/// The full search, which stops at its first partition or shows that there is none.
fn last_resort<const D: usize>(
    shape: &Shape<D>,
    count: usize,
    options: &DivideOptions,
) -> Result<Partitions<D>, DivideError> {
    let found = search::search(shape, count, options, Effort::UntilFirst)?.found;
    match found.list.is_empty() {
        false => Ok(found),
        true if found.complete && shape.is_closed() => Err(DivideError::NoPartition { count }),
        true => Err(DivideError::NotFound { count }),
    }
}

/// Any point halves a closed curve into two equal chords. The farthest from the start gives the longest.
fn there_and_back<const D: usize>(shape: &Shape<D>) -> Option<Partition<D>> {
    let [start, end] = shape.domain();
    let (centre, mut farthest) = (shape.local(start), (0.0, start));
    for (index, span) in shape.spans().iter().enumerate() {
        let mut try_at = |u: f64| {
            let distance = span.point(u).distance(centre);
            if distance > farthest.0 {
                farthest = (distance, shape.parameter(index, u));
            }
        };
        span.length_extrema(|point| point - centre, &mut try_at);
        try_at(1.0);
    }
    Partition::checked(shape, vec![start, farthest.1, end], None)
}
