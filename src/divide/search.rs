//! The search for every partition, by branch and prune.
//!
//! An enclosure is narrowed, then split, until it is empty or holds at most one partition, which Newton's method finds.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::chain::{Chain, Patience};
use super::enclosure::Enclosure;
use super::linear_form::LinearForm;
use super::track::{Interval, Track};
use super::{DivideError, DivideOptions, Partition, Partitions};
use crate::curve::{Curve, Shape, Trace};

/// The polyline stays within this share of the mean arc of the curve.
const TRACE_ERROR: f64 = 4e-6;

/// Chords under this share of the mean arc are not looked for. They can only skip nearly all of the curve.
const SHORTEST_CHORD: f64 = 1e-3;

/// The range of chords is first cut into slices with this ratio between their ends.
const SLICE: f64 = 0.85;

/// The range of the chord is split before anything else until it moves the last point by under this share of a chord.
const NARROW_CHORD: f64 = 0.5;

/// An enclosure narrower than this share of the chord is at a double root, a corner or a near miss. It is not split.
const FLOOR: f64 = 1e-3;

/// Partitions whose points all agree to this share of the chord are one. A double root is known no better.
const SAME: f64 = 1e-4;

/// Enclosures examined side by side, and the work that each may take before the queue is sorted again.
/// Both are fixed, so that the result does not depend on the number of threads.
const ROUND: usize = 16;
const TURN: usize = 10_000;

/// Up to this much work one enclosure is examined at a time, in short turns. That reaches the longest chord soonest,
/// and most searches end before other threads would be worth waking.
const ALONE: usize = 200_000;
const SHORT_TURN: usize = 2000;

/// The most partitions, and the most points in all of them.
const MAX_PARTITIONS: usize = 1000;
const MAX_POINTS: usize = 2_000_000;

/// Above this many chords even the first slices are too much work.
const MAX_SEARCHED: usize = 20_000;

/// The most intervals that may wait in the queue.
const MAX_WAITING: usize = 10_000_000;

/// A brief search that is sure of the longest chord looks for the others only up to this much work.
const AFTER_LONGEST: usize = 3_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    Brief,
    /// The start of a brief search, up to where it is sure of the longest chord.
    UntilLongest,
    Full,
    UntilFirst,
}

impl Effort {
    /// The limit of work, in points looked up on the polyline.
    fn limit(self) -> usize {
        match self {
            Self::Brief | Self::UntilLongest => 10_000_000,
            Self::Full | Self::UntilFirst => 200_000_000,
        }
    }
}

pub(super) struct Outcome<const D: usize> {
    pub found: Partitions<D>,
    /// Whether all that was left unsearched has shorter chords than the first partition.
    pub has_longest: bool,
}

/// The polylines of one search.
struct Tracks<const D: usize> {
    coarse: Track<D>,
    /// Made on first use. It is as close for the shortest chords as the other is for the longest.
    fine: OnceLock<Track<D>>,
}

impl<const D: usize> Tracks<D> {
    /// The track to narrow an enclosure on, to which it is moved if need be.
    ///
    /// Every chord is uncertain by twice the track's error either way, so a march blurs the last point by 4n times
    /// that error. Where that is near the floor, as it is for short chords in a small hook of the curve, splitting
    /// could only cut the blur into ever more pieces.
    fn choose(&self, shape: &Shape<D>, enclosure: &mut Enclosure) -> &Track<D> {
        let ([low, high], error) = (enclosure.chord, self.coarse.trace.error);
        let blur = 4.0 * error * enclosure.count() as f64;
        if !enclosure.is_fine && (high - low > 4.0 * error || blur < 0.5 * FLOOR * high) {
            return &self.coarse;
        }
        let make = || Track::new(Trace::within(shape, SHORTEST_CHORD * error));
        let fine = self.fine.get_or_init(make);
        if !enclosure.is_fine {
            enclosure.refine(&self.coarse, fine);
        }
        fine
    }
}

/// What one turn on one enclosure gave.
#[derive(Default)]
struct Turn<const D: usize> {
    waiting: Vec<Enclosure>,
    isolated: Vec<Partition<D>>,
    /// A partition that is one of a continuous family.
    family: Option<Partition<D>>,
    work: usize,
    iterations: usize,
}

/// Searches from the longest chords down. The list may come back empty.
pub(super) fn search<const D: usize>(
    shape: &Shape<D>,
    count: usize,
    options: &DivideOptions,
    effort: Effort,
) -> Result<Outcome<D>, DivideError> {
    let mut found = Partitions {
        list: Vec::new(),
        complete: false,
        infinite: false,
        iterations: 0,
        solver: "a search of all chords",
    };
    if count > MAX_SEARCHED {
        return Ok(Outcome {
            found,
            has_longest: false,
        });
    }
    // Partitions are told apart by their points, so these are polished in full whatever the tolerance.
    let options = &DivideOptions {
        tolerance: None,
        ..options.clone()
    };
    let arc = shape.cells().last().map_or(0.0, |cell| cell.reach[1]) / count as f64;
    let tracks = Tracks {
        coarse: Track::new(Trace::within(shape, TRACE_ERROR * arc)),
        fine: OnceLock::new(),
    };
    let (track, trace) = (&tracks.coarse, &tracks.coarse.trace);
    let [start, end] = shape.domain().map(|t| shape.local(t));
    let longest = trace.length() / count as f64 + 2.0 * trace.error;
    let shortest =
        (start.distance(end) / count as f64).max(SHORTEST_CHORD * longest) * (1.0 - 1e-6);
    let tops = std::iter::successors(Some(longest), |top| Some(top * SLICE))
        .take_while(|top| *top > shortest);
    let mut queue: Vec<_> = tops
        .map(|top| Enclosure::new(track, count, [shortest.max(top * SLICE), top]))
        .collect();

    let (mut work, mut family) = (0, None::<Partition<D>>);
    let mut has_longest = false;
    while !queue.is_empty() {
        options.proceed()?;
        let full = found.list.len() >= MAX_PARTITIONS.min(MAX_POINTS / count)
            || queue.iter().map(Enclosure::size).sum::<usize>() > MAX_WAITING;
        if work > effort.limit() || full || (effort == Effort::UntilFirst && !found.list.is_empty())
        {
            break;
        }
        queue.sort_by(|a, b| a.chord[1].total_cmp(&b.chord[1]));
        has_longest = found
            .list
            .first()
            .zip(queue.last())
            .is_some_and(|(best, next)| next.chord[1] < best.chord);
        if has_longest
            && (effort == Effort::UntilLongest || (effort == Effort::Brief && work > AFTER_LONGEST))
        {
            break;
        }
        let allowance = effort.limit() / ROUND;
        let turn = |first, length| take_turn(shape, &tracks, options, first, length, allowance);
        let turns: Vec<_> = if work < ALONE {
            Vec::from_iter(queue.pop().map(|first| turn(first, SHORT_TURN)))
        } else {
            let round = queue.split_off(queue.len().saturating_sub(ROUND));
            round
                .into_par_iter()
                .map(|first| turn(first, TURN))
                .collect()
        };
        for turn in turns {
            (work, found.iterations) = (work + turn.work, found.iterations + turn.iterations);
            queue.extend(turn.waiting);
            turn.isolated
                .into_iter()
                .for_each(|partition| add(&mut found.list, partition));
            family = [family, turn.family]
                .into_iter()
                .flatten()
                .max_by(|a, b| a.chord.total_cmp(&b.chord));
        }
        if let Some(member) = &family {
            queue.retain(|enclosure| enclosure.chord[1] > member.chord * (1.0 + FLOOR));
        }
        options
            .control
            .report((work as f64 / effort.limit() as f64).sqrt());
    }
    (found.complete, found.infinite) = (queue.is_empty() && family.is_none(), family.is_some());
    family
        .into_iter()
        .for_each(|member| add(&mut found.list, member));
    Ok(Outcome { found, has_longest })
}

/// Puts a partition in its place in a list sorted by falling chord, unless it is there already.
pub(super) fn add<const D: usize>(list: &mut Vec<Partition<D>>, new: Partition<D>) {
    let close = SAME * new.chord;
    let middle = |p: &Partition<D>, k: usize| p.t[k - 1].midpoint(p.t[k + 1]);
    // Equal points at different parameters are different partitions: the curve passes there twice.
    let same = |old: &Partition<D>| {
        (1..new.t.len() - 1).all(|k| {
            old.points[k].distance(new.points[k]) <= close
                && (old.t[k] - new.t[k]).abs() <= 0.02 * (new.t[k + 1] - middle(&new, k))
        })
    };
    let from = list.partition_point(|old| old.chord > new.chord + close);
    let mut alike = list[from..]
        .iter()
        .take_while(|old| old.chord >= new.chord - close);
    if !alike.any(same) {
        list.insert(list.partition_point(|old| old.chord >= new.chord), new);
    }
}

fn take_turn<const D: usize>(
    shape: &Shape<D>,
    tracks: &Tracks<D>,
    options: &DivideOptions,
    first: Enclosure,
    length: usize,
    allowance: usize,
) -> Turn<D> {
    let count = first.count();
    let mut chain = Chain::new(shape, &tracks.coarse.trace, count, options);
    let mut turn = Turn {
        waiting: vec![first],
        ..Turn::default()
    };
    while turn.work < length && turn.family.is_none() {
        let Some(mut enclosure) = turn.waiting.pop() else {
            break;
        };
        let track = tracks.choose(shape, &mut enclosure);
        chain.change_trace(&track.trace);
        if !enclosure.narrow(track, &mut turn.work, allowance) {
            continue;
        }
        let [low, high] = enclosure.chord;
        let sway = (high - low) * count as f64;
        let mut split_chord = sway > NARROW_CHORD * high;
        if let Some(intervals) = enclosure.single_intervals() {
            let widest = intervals
                .iter()
                .map(|[from, to]| to - from)
                .fold(0.0, f64::max);
            let before = chain.iterations;
            let settled = settle(
                &mut chain,
                track,
                intervals,
                enclosure.chord,
                widest.max(sway) < FLOOR * high,
                &mut turn,
            );
            // A Newton step costs about as much as five look-ups for each chord.
            turn.work += 5 * count * (1 + chain.iterations - before);
            if settled {
                continue;
            }
            split_chord = 4.0 * sway > widest;
        }
        turn.waiting.extend(if split_chord {
            enclosure.split_chord()
        } else {
            enclosure.split_place()
        });
    }
    Turn {
        iterations: chain.iterations,
        ..turn
    }
}

/// Tries to finish with an enclosure that has one interval for each point, and returns whether it did.
fn settle<const D: usize>(
    chain: &mut Chain<D>,
    track: &Track<D>,
    intervals: &[Interval],
    chord: Interval,
    at_floor: bool,
    turn: &mut Turn<D>,
) -> bool {
    let form = LinearForm::new(track, intervals, chord);
    if form.as_ref().is_some_and(LinearForm::holds_none) {
        return true;
    }
    let simple = form.is_some_and(|form| form.holds_at_most_one());
    if !simple && !at_floor {
        return false;
    }
    chain
        .s
        .iter_mut()
        .zip(intervals)
        .for_each(|(s, [from, to])| *s = from.midpoint(*to));
    chain.s[0] = 0.0;
    let Some(partition) = chain.finish_with(if at_floor {
        Patience::Much
    } else {
        Patience::Little
    }) else {
        return at_floor;
    };
    let with_it: Vec<_> = intervals
        .iter()
        .zip(&chain.s)
        .map(|([from, to], s)| [from.min(*s), to.max(*s)])
        .collect();
    let alone = simple
        && LinearForm::new(track, &with_it, chord).is_some_and(|form| form.holds_at_most_one());
    if !alone && chain.is_one_of_a_family() {
        turn.family = Some(partition);
    } else {
        turn.isolated.push(partition);
    }
    alone || at_floor
}
