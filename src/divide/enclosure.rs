//! Ranges that hold every partition with its chord in a given range, and how to narrow them.
//!
//! This is the pruning half of an interval branch and prune (Moore, Kearfott and Cloud, *Introduction to Interval
//! Analysis*). An [`Enclosure`] has a range for the chord, and for each point the intervals of the curve where it can
//! lie. Point k + 1 must be one chord from some place of point k, so a march from the start cuts its intervals down to
//! those places, and a march from the end does the same with the other neighbour. An enclosure that loses a point
//! altogether holds no partition, and [`holds_at_most_one`] says when one needs no more splitting.
//!
//! Places are lengths along a polyline near the curve. Each end of a chord is within the polyline's error of the
//! curve, so twice that error is added to the chord's range, and narrowing never loses a partition of the curve
//! itself. That error is far larger than rounding, so the arithmetic is not rounded outward. Narrowing may keep places
//! that hold nothing, which costs only time.

use crate::Point;
use crate::curve::Trace;

/// A march stops this share of the chord's range short of the exact boundary. Its steps shrink as it nears the boundary
/// and would never arrive, and stopping here widens an interval by only a twentieth.
const NEAR_ENOUGH: f64 = 0.05;

/// With its ends uncertain by this share of its length, a chord's direction is unknown to 45° either way. The cosines
/// could then have any sign, so the test of the determinant is not worth finishing.
const MOST_UNCERTAINTY: f64 = 0.7;

/// A source interval is halved while it may bulge from its own chord by this share of the longest chord, or by this
/// many times the chord's range. The bulge widens all that is reached from it. Both figures were chosen by trial.
const MOST_BULGE: f64 = 0.1;
const BULGE_PER_RANGE: f64 = 2.0;

/// Inside the reach a march strides by up to this share of the chord. Striding over a place that is out of reach only
/// keeps too much.
const LONGEST_STRIDE: f64 = 0.25;

type Interval = [f64; 2];

/// A range of the chord, and for each point the intervals where it can lie.
#[derive(Clone)]
pub(super) struct Enclosure {
    pub chord: Interval,
    intervals: Vec<Interval>,
    /// Point k has the intervals from `starts[k]` up to `starts[k + 1]`.
    starts: Vec<usize>,
}

/// The polyline, with an index that finds a place on it in constant time.
pub(super) struct Track<'a, const D: usize> {
    pub trace: &'a Trace<D>,
    directions: Vec<Point<D>>,
    buckets: Vec<u32>,
    buckets_per_length: f64,
}

impl<'a, const D: usize> Track<'a, D> {
    pub fn new(trace: &'a Trace<D>) -> Self {
        let directions: Vec<_> = trace
            .points
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).unit())
            .collect();
        let count = 2 * directions.len();
        let (buckets_per_length, mut step) = (count as f64 / trace.length(), 0);
        let bucket = |i: usize| {
            step = trace.step_at(i as f64 / buckets_per_length, step);
            step as u32
        };
        Self {
            trace,
            directions,
            buckets: (0..=count).map(bucket).collect(),
            buckets_per_length,
        }
    }

    #[inline]
    fn step(&self, s: f64) -> usize {
        let bucket = ((s * self.buckets_per_length) as u32 as usize).min(self.buckets.len() - 1);
        let mut step = self.buckets[bucket] as usize;
        while step + 1 < self.directions.len() && s > self.trace.s[step + 1] {
            step += 1;
        }
        step
    }

    #[inline]
    fn point(&self, s: f64) -> Point<D> {
        let step = self.step(s);
        self.trace.points[step] + self.directions[step] * (s - self.trace.s[step])
    }

    /// The range of the cosine between `towards` and the curve's tangent over an interval, widened by `slack`.
    /// The steps on either side count too, since the curve turns within a step.
    fn cosines(&self, [from, to]: Interval, towards: Point<D>, slack: f64) -> Interval {
        let margin = 2.0 * self.trace.error;
        let steps = self.step((from - margin).max(0.0)).saturating_sub(1)
            ..(self.step(to + margin) + 2).min(self.directions.len());
        let cosines = self.directions[steps]
            .iter()
            .map(|direction| direction.dot(towards));
        let [low, high] = cosines.fold([1.0, -1.0], |[low, high], cosine| {
            [cosine.min(low), cosine.max(high)]
        });
        [(low - slack).max(-1.0), (high + slack).min(1.0)]
    }
}

fn interval_product(a: Interval, b: Interval) -> Interval {
    let products = [a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]];
    [
        products.into_iter().fold(f64::MAX, f64::min),
        products.into_iter().fold(f64::MIN, f64::max),
    ]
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
            intervals,
            starts: (0..count + 2).collect(),
        }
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
        for mirrored in [false, true] {
            march.mirrored = mirrored;
            let mut next = Self {
                chord: self.chord,
                intervals: Vec::with_capacity(self.size()),
                starts: Vec::with_capacity(self.starts.len()),
            };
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
                next.push_point(&mut reached);
            }
            next.mirror(track.trace.length());
            *self = next;
        }
        *work += march.work;
        true
    }

    /// Adds the next point, with the union of `intervals`.
    fn push_point(&mut self, intervals: &mut [Interval]) {
        intervals.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        let mut current = intervals[0];
        for interval in &intervals[1..] {
            if interval[0] > current[1] {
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

/// Whether these intervals, one for each point, hold at most one partition with a chord of about `chord`.
///
/// They do if the determinant of Newton's system cannot be zero anywhere in them. Two partitions would be joined by a
/// solution of that system with some mean of its entries, by the mean value theorem.
///
/// With nearₖ and farₖ the cosines between chord k and the tangents at its ends, row k of the system is
/// −nearₖ·xₖ + farₖ·xₖ₊₁ = ρ, where x₀ = 0. Substituting forward gives xₙ = ρ·Dₙ / Pₙ, with
///
/// ```text
/// Dₖ₊₁ = Pₖ + nearₖ·Dₖ,   Pₖ₊₁ = farₖ·Pₖ,   D₀ = 0,   P₀ = 1.
/// ```
///
/// The last point is held, so Dₙ is the determinant. It is worked out with intervals, and since only its sign matters,
/// D and P are scaled together at each step to keep them from overflowing.
pub(super) fn holds_at_most_one<const D: usize>(
    track: &Track<D>,
    intervals: &[Interval],
    chord: f64,
) -> bool {
    let (mut determinant, mut product) = ([0.0; 2], [1.0; 2]);
    for pair in intervals.windows(2) {
        let [from, to] = [pair[0], pair[1]].map(|[a, b]| track.point(a.midpoint(b)));
        let position_uncertainty =
            0.5 * (pair[0][1] - pair[0][0] + pair[1][1] - pair[1][0]) + 2.0 * track.trace.error;
        let reach = from.distance(to).min(chord);
        if position_uncertainty >= MOST_UNCERTAINTY * reach {
            return false;
        }
        let [near, far] = [pair[0], pair[1]].map(|interval| {
            track.cosines(
                interval,
                (to - from).unit(),
                (position_uncertainty / reach).asin(),
            )
        });
        let carried = interval_product(near, determinant);
        determinant = [product[0] + carried[0], product[1] + carried[1]];
        product = interval_product(product, far);
        let scale = 1.0
            / determinant
                .iter()
                .chain(&product)
                .fold(f64::MIN_POSITIVE, |largest, x| x.abs().max(largest));
        (determinant, product) = (determinant.map(|x| x * scale), product.map(|x| x * scale));
    }
    determinant[0] > 0.0 || determinant[1] < 0.0
}

/// Marches along the track to find the places that one chord can reach.
struct March<'a, const D: usize> {
    track: &'a Track<'a, D>,
    /// Whether lengths are measured from the end.
    mirrored: bool,
    chord: Interval,
    work: usize,
}

impl<const D: usize> March<'_, D> {
    #[inline]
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
        let mut shortfall = |s: f64| {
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
        };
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
