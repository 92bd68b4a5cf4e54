//! Which method runs when.

use super::chain::Chain;
use super::crossings::{Way, walk};
use super::partition::{ROUNDINGS, check_count};
use super::search::{self, Effort};
use super::{DivideError, DivideMethod, DivideOptions, Partition, Partitions, SEARCHED_CHORDS};
use super::{continuation, strategy, sweep};
use crate::curve::{Curve, Shape, Trace};

/// The fewest and the most steps in the polyline that gives Newton's method its start.
const ROUGH_STEPS: [usize; 2] = [24, 1 << 16];

/// The fallbacks need a polyline that shows cusps: one within this share of a chord of the curve.
const CLOSE_TRACE: f64 = 1e-3;

/// Continuation from nothing starts at this share of the mean arc.
const FIRST_CHORD: f64 = 0.01;

/// Continuation from nothing needs about this many steps for each chord. With fewer to spend it starts near the end.
const STEPS_PER_CHORD: usize = 10;

/// Continuation and the sweep take turns, since either can be slow where the other is quick. In each round
/// both get this many steps, and the sweep has this pace.
const ROUNDS: [(usize, f64); 4] = [(32, 0.2), (200, 0.07), (1200, 0.03), (8000, 0.01)];

/// A round of more steps times chords than this is not begun.
const MAX_WORK: usize = 250_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    /// What the method gives. The list may hold more, found on the way.
    One,
    All,
}

pub(crate) fn solve<const D: usize>(
    shape: &Shape<D>,
    count: usize,
    options: &DivideOptions,
    wanted: Wanted,
) -> Result<Partitions<D>, DivideError> {
    check_request(shape, count, options)?;
    if wanted == Wanted::One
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
            ..single(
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
            ..single(there_and_back, 0, "the farthest point")
        });
    }
    let effort = match (wanted, options.method) {
        (Wanted::All, _) => Effort::Full,
        (_, DivideMethod::Auto) if count <= SEARCHED_CHORDS => Effort::Brief,
        _ => {
            return any(shape, count, options)?
                .map_or_else(|| last_resort(shape, count, options), Ok);
        }
    };
    let mut found = search::search(shape, count, options, effort)?;
    if found.complete && found.list.is_empty() && shape.is_closed() {
        return Err(DivideError::NoPartition { count });
    }
    if found.list.is_empty() || !(found.complete || found.infinite) {
        match any(shape, count, options)? {
            Some(other) if found.list.is_empty() => found = other,
            Some(other) => other
                .list
                .into_iter()
                .for_each(|partition| search::add(&mut found.list, partition)),
            None if found.list.is_empty() && effort == Effort::Brief => {
                return last_resort(shape, count, options);
            }
            None if found.list.is_empty() => return Err(DivideError::NotFound { count }),
            None => {}
        }
    }
    Ok(found)
}

pub(super) fn check_request<const D: usize>(
    shape: &Shape<D>,
    count: usize,
    options: &DivideOptions,
) -> Result<(), DivideError> {
    check_count(shape, count)?;
    let least = 2.0 * ROUNDINGS * shape.coordinate_epsilon();
    match (options.tolerance, options.forward_steps) {
        // The message rounds its figure, so it names one with room to spare.
        (Some(tolerance), _) if tolerance.is_nan() || tolerance < least => {
            Err(DivideError::Tolerance { least: 1.1 * least })
        }
        (_, Some(steps)) if steps >= count => Err(DivideError::ForwardSteps { steps, count }),
        _ => options.proceed(),
    }
}

pub(super) fn single<const D: usize>(
    partition: Partition<D>,
    iterations: usize,
    solver: &'static str,
) -> Partitions<D> {
    Partitions {
        list: vec![partition],
        complete: false,
        infinite: false,
        iterations,
        solver,
    }
}

fn rough<const D: usize>(shape: &Shape<D>, count: usize) -> Trace<D> {
    Trace::rough(shape, (count / 2).clamp(ROUGH_STEPS[0], ROUGH_STEPS[1]))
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
        .map(|partition| single(partition, chain.iterations, "Newton's method"))
}

/// The first partition that Newton's method or one of its fallbacks finds.
fn any<const D: usize>(
    shape: &Shape<D>,
    count: usize,
    options: &DivideOptions,
) -> Result<Option<Partitions<D>>, DivideError> {
    let trace = rough(shape, count);
    let mut chain = Chain::new(shape, &trace, count, options);
    options.control.report(0.1);
    if let Some(partition) = chain.finish() {
        return Ok(Some(finished(&mut chain, partition, "Newton's method")));
    }
    options.proceed()?;
    let (iterations, arc) = (
        chain.iterations,
        trace.length().max(shape.size() / 8.0) / count as f64,
    );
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
    for (round, (steps, pace)) in ROUNDS.into_iter().enumerate() {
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

fn finished<const D: usize>(
    chain: &mut Chain<D>,
    partition: Partition<D>,
    solver: &'static str,
) -> Partitions<D> {
    let found = single(partition, chain.iterations, solver);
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
    let found = search::search(shape, count, options, Effort::UntilFirst)?;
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
