//! Ranges that hold every partition with its chord in a given range, and how to narrow them.
//!
//! This is the pruning half of an interval branch and prune (Moore, Kearfott and Cloud, *Introduction to Interval
//! Analysis*). An [`Enclosure`] has a range for the chord, and for each point the intervals of the curve where it can
//! lie. Point k + 1 must be one chord from some place of point k, so a march from the start cuts its intervals down to
//! those places, and a march from the end does the same with the other neighbour. An enclosure that loses a point
//! altogether holds no partition, and [its linear form](super::linear_form) says when one needs no more splitting.
//!
//! Places are lengths along a polyline near the curve. Each end of a chord is within the polyline's error of the
//! curve, so twice that error is added to the chord's range, and narrowing never loses a partition of the curve
//! itself. That error is far larger than rounding, so the arithmetic is not rounded outward. Narrowing may keep places
//! that hold nothing, which costs only time.

use super::track::{Interval, Track};
use crate::Point;

/// A march stops this share of the chord's range short of the exact boundary. Its steps shrink as it nears the boundary
/// and would never arrive, and stopping here widens an interval by only a twentieth.
const NEAR_ENOUGH: f64 = 0.05;

/// A source interval is halved while it may bulge from its own chord by this share of the longest chord, or by this
/// many times the chord's range. The bulge widens all that is reached from it. Both figures were chosen by trial.
const MOST_BULGE: f64 = 0.1;
const BULGE_PER_RANGE: f64 = 2.0;

/// Inside the reach a march strides by up to this share of the chord. Striding over a place that is out of reach only
/// keeps too much.
const LONGEST_STRIDE: f64 = 0.25;

/// A range of the chord, and for each point the intervals where it can lie.
#[derive(Clone)]
pub(super) struct Enclosure {
    pub chord: Interval,
    /// Whether its places have been moved to the finer of the search's two tracks.
    pub is_fine: bool,
    intervals: Vec<Interval>,
    /// Point k has the intervals from `starts[k]` up to `starts[k + 1]`.
    starts: Vec<usize>,
}

impl Enclosure {
    /// All the chains of `count` chords in this range that fit along the track.
    pub fn new<const D: usize>(track: &Track<D>, count: usize, chord: Interval) -> Self {
        let (total, least) = (track.trace.length(), chord[0] - 2.0 * track.trace.error);
        let mut intervals: Vec<_> = (0..=count)
            .map(|k| [k as f64 * least, total - (count - k) as f64 * least])
            .collect();
        (intervals[0], intervals[count]) = ([0.0; 2], [total; 2]);
        Self {
            chord,
            is_fine: false,
            intervals,
            starts: (0..count + 2).collect(),
        }
    }

    /// Measures the same places along a finer track. Each interval grows by that track's error, which covers rounding.
    pub fn refine<const D: usize>(&mut self, coarse: &Track<D>, fine: &Track<D>) {
        let (total, margin, last) = (fine.trace.length(), fine.trace.error, self.size() - 1);
        for [from, to] in &mut self.intervals {
            *from = (coarse.place_on(fine, *from) - margin).max(0.0);
            *to = (coarse.place_on(fine, *to) + margin).min(total);
        }
        (self.intervals[0], self.intervals[last]) = ([0.0; 2], [total; 2]);
        self.is_fine = true;
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 2
    }

    pub fn size(&self) -> usize {
        self.intervals.len()
    }

    fn of_point(&self, k: usize) -> &[Interval] {
        &self.intervals[self.starts[k]..self.starts[k + 1]]
    }

    /// Each point's interval, if each has just one.
    pub fn single_intervals(&self) -> Option<&[Interval]> {
        (self.intervals.len() == self.count() + 1).then_some(&self.intervals)
    }

    /// Keeps only the places that a chain from the start, and then one from the end, can reach.
    /// Returns false if there are none. It adds to `work`, and gives up narrowing once that passes `limit`.
    pub fn narrow<const D: usize>(
        &mut self,
        track: &Track<D>,
        work: &mut usize,
        limit: usize,
    ) -> bool {
        let slack = 2.0 * track.trace.error;
        let mut march = March {
            track,
            mirrored: false,
            chord: [self.chord[0] - slack, self.chord[1] + slack],
            work: 0,
        };
        let mut reached = Vec::new();
        let mut next = Self {
            chord: self.chord,
            is_fine: self.is_fine,
            intervals: Vec::with_capacity(self.size()),
            starts: Vec::with_capacity(self.starts.len()),
        };
        for mirrored in [false, true] {
            march.mirrored = mirrored;
            next.intervals.clear();
            next.starts.clear();
            next.intervals.extend(self.of_point(0));
            next.starts.extend([0, 1]);
            for k in 1..=self.count() {
                reached.clear();
                if *work + march.work > limit {
                    reached.extend(self.of_point(k));
                } else {
                    next.of_point(k - 1)
                        .iter()
                        .for_each(|source| march.reach(*source, self.of_point(k), &mut reached));
                }
                if reached.is_empty() {
                    *work += march.work;
                    return false;
                }
                next.push_point(&mut reached, slack);
            }
            next.mirror(track.trace.length());
            std::mem::swap(self, &mut next);
        }
        *work += march.work;
        true
    }

    /// Adds the next point, with the union of `intervals`. Gaps up to `slack` are closed: one of a single rounding could
    /// not be split.
    fn push_point(&mut self, intervals: &mut [Interval], slack: f64) {
        intervals.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        let mut current = intervals[0];
        for interval in &intervals[1..] {
            if interval[0] > current[1] + slack {
                self.intervals
                    .push(std::mem::replace(&mut current, *interval));
            }
            current[1] = current[1].max(interval[1]);
        }
        self.intervals.push(current);
        self.starts.push(self.intervals.len());
    }

    /// Describes the same chains from the other end of the curve.
    fn mirror(&mut self, total: f64) {
        self.intervals.reverse();
        self.intervals
            .iter_mut()
            .for_each(|interval| *interval = [total - interval[1], total - interval[0]]);
        self.starts.reverse();
        self.starts
            .iter_mut()
            .for_each(|start| *start = self.intervals.len() - *start);
    }

    /// The two halves of the chord's range, the longer chords last.
    pub fn split_chord(self) -> [Self; 2] {
        let ([low, high], middle) = (self.chord, self.chord[0].midpoint(self.chord[1]));
        [
            Self {
                chord: [low, middle],
                ..self.clone()
            },
            Self {
                chord: [middle, high],
                ..self
            },
        ]
    }

    /// Splits at the widest gap between two intervals of one point or, if there is none, across the widest interval.
    pub fn split_place(self) -> [Self; 2] {
        let gaps = (1..self.count()).flat_map(|k| {
            self.of_point(k)
                .windows(2)
                .map(move |pair| (k, [pair[0][1], pair[1][0]]))
        });
        let wider = |a: &(usize, Interval), b: &(usize, Interval)| {
            (a.1[1] - a.1[0]).total_cmp(&(b.1[1] - b.1[0]))
        };
        let widest = gaps
            .max_by(wider)
            .or_else(|| self.intervals.iter().copied().enumerate().max_by(wider));
        let (k, [from, to]) = widest.unwrap_or_default();
        [[f64::MIN, from.midpoint(to)], [from.midpoint(to), f64::MAX]].map(|[low, high]| {
            let kept = self
                .of_point(k)
                .iter()
                .map(|interval| [interval[0].max(low), interval[1].min(high)]);
            let mut half = self.clone();
            half.intervals.splice(
                self.starts[k]..self.starts[k + 1],
                kept.filter(|interval| interval[0] <= interval[1]),
            );
            let removed = self.size() - half.size();
            half.starts[k + 1..]
                .iter_mut()
                .for_each(|start| *start -= removed);
            half
        })
    }
}

/// An attribute may stand on a closure only where that is an argument.
fn inlined<F>(closure: F) -> F {
    closure
}

/// Marches along the track to find the places that one chord can reach.
struct March<'a, const D: usize> {
    track: &'a Track<D>,
    /// Whether lengths are measured from the end.
    mirrored: bool,
    chord: Interval,
    work: usize,
}

impl<const D: usize> March<'_, D> {
    #[inline(always)]
    fn point(&mut self, s: f64) -> Point<D> {
        self.work += 1;
        self.track.point(if self.mirrored {
            self.track.trace.length() - s
        } else {
            s
        })
    }

    /// Adds to `reached` the parts of `targets` that a chord from somewhere in `source` can reach.
    fn reach(&mut self, source: Interval, targets: &[Interval], reached: &mut Vec<Interval>) {
        let ([low, high], arc) = (self.chord, source[1] - source[0]);
        let (a, b) = (self.point(source[0]), self.point(source[1]));
        let (along, squared) = (b - a, (b - a).dot(b - a));
        // An arc lies in the ellipse that has its ends as foci and its length as the long axis. So it is within
        // the short half-axis of its chord.
        let sagitta_bound = 0.5 * (arc * arc - squared).max(0.0).sqrt();
        if sagitta_bound > (MOST_BULGE * high).min(BULGE_PER_RANGE * (high - low)) {
            let middle = source[0].midpoint(source[1]);
            self.reach([source[0], middle], targets, reached);
            return self.reach([middle, source[1]], targets, reached);
        }
        let inverse = if squared > 0.0 { 1.0 / squared } else { 0.0 };
        // How far the place is from being in reach: its nearest distance from the source must not be over the longest
        // chord, nor its farthest under the shortest. A distance changes by no more than the length that is marched, so
        // this is also how far the march can safely step.
        let mut shortfall = inlined(
            #[inline(always)]
            |s: f64| {
                let offset = self.point(s) - a;
                let (from_a, ahead) = (offset.dot(offset), offset.dot(along));
                let foot = (ahead * inverse).clamp(0.0, 1.0);
                let nearest = (offset - along * foot).length();
                let farthest = if 2.0 * ahead > squared {
                    from_a
                } else {
                    from_a - 2.0 * ahead + squared
                }
                .sqrt();
                (if nearest - high > low - farthest {
                    nearest - high
                } else {
                    low - farthest
                }) - sagitta_bound
            },
        );
        let (near_enough, stride) = (
            NEAR_ENOUGH * (high - low),
            (arc + high - low).min(LONGEST_STRIDE * high),
        );
        let mut s = source[0] + low;
        for [from, to] in targets.iter().copied() {
            s = s.max(from);
            while s <= to {
                let mut missing = shortfall(s);
                if missing > near_enough {
                    s += missing;
                    continue;
                }
                let start = s;
                while missing <= near_enough && s < to {
                    s = (s + stride.max(-missing)).min(to);
                    missing = shortfall(s);
                }
                let (mut end, mut back) = (s, missing);
                while back > near_enough && end > start {
                    end = (end - back).max(start);
                    back = shortfall(end);
                }
                reached.push([start, end]);
                if missing <= near_enough {
                    break;
                }
                s += missing;
            }
        }
    }
}
