//! The polyline that the search marches along.

use crate::Point;
use crate::curve::Trace;

pub(super) type Interval = [f64; 2];

/// One step of the polyline.
struct Line<const D: usize> {
    start: Point<D>,
    direction: Point<D>,
    /// The lengths at which it starts and ends. The last never ends.
    from: f64,
    end: f64,
}

/// The polyline, with an index that finds a place on it in constant time.
pub(super) struct Track<const D: usize> {
    pub trace: Trace<D>,
    lines: Vec<Line<D>>,
    buckets: Vec<u32>,
    buckets_per_length: f64,
}

impl<const D: usize> Track<D> {
    pub fn new(trace: Trace<D>) -> Self {
        let line = |(points, s): (&[Point<D>], &[f64])| Line {
            start: points[0],
            direction: (points[1] - points[0]).unit(),
            from: s[0],
            end: s[1],
        };
        let mut lines: Vec<_> = trace
            .points
            .windows(2)
            .zip(trace.s.windows(2))
            .map(line)
            .collect();
        lines[trace.s.len() - 2].end = f64::INFINITY;
        let count = 2 * lines.len();
        let (buckets_per_length, mut step) = (count as f64 / trace.length(), 0);
        let bucket = |i: usize| {
            step = trace.step_at(i as f64 / buckets_per_length, step);
            step as u32
        };
        Self {
            buckets: (0..=count).map(bucket).collect(),
            trace,
            lines,
            buckets_per_length,
        }
    }

    #[inline(always)]
    fn step(&self, s: f64) -> usize {
        let bucket = ((s * self.buckets_per_length) as u32 as usize).min(self.buckets.len() - 1);
        let mut step = self.buckets[bucket] as usize;
        // There is seldom more than one joint in a bucket, and a branch for the first could not be predicted.
        step += usize::from(s > self.lines[step].end);
        while s > self.lines[step].end {
            step += 1;
        }
        step
    }

    #[inline(always)]
    pub fn point(&self, s: f64) -> Point<D> {
        let line = &self.lines[self.step(s)];
        line.start + line.direction * (s - line.from)
    }

    /// The length along `other`, a track of the same curve, that has the same parameter as `s` has here.
    pub fn place_on(&self, other: &Self, s: f64) -> f64 {
        other
            .trace
            .length_at(self.trace.parameter(self.step(s), s).0)
    }

    /// The range of the cosine between `towards` and the curve's tangent over an interval, when `towards` may turn
    /// by the angle with this `sine`.
    /// The steps on either side count too, since the curve turns within a step.
    pub fn cosines(&self, [from, to]: Interval, towards: Point<D>, sine: f64) -> Interval {
        let margin = 2.0 * self.trace.error;
        let steps = self.step((from - margin).max(0.0)).saturating_sub(1)
            ..(self.step(to + margin) + 2).min(self.lines.len());
        let cosines = self.lines[steps]
            .iter()
            .map(|line| line.direction.dot(towards));
        let [low, high] = cosines.fold([1.0, -1.0], |[low, high], cosine| {
            [
                if cosine < low { cosine } else { low },
                if cosine > high { cosine } else { high },
            ]
        });
        let cosine = (1.0 - sine * sine).sqrt();
        // cos(θ − δ), or 1 if δ passes θ.
        let raised = |value: f64| {
            if value < cosine {
                value * cosine + (1.0 - value * value).abs().sqrt() * sine
            } else {
                1.0
            }
        };
        [-raised(-low), raised(high)]
    }
}
