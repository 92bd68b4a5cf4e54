//! One stretch as a curve of its own, and the ways to solve it for a number of parts.

use super::gaps::Gapped;
use super::skipped::skipped;
use crate::curve::{Curve, Shape, Trace};
use crate::divide::chain::Chain;
use crate::divide::meeting::meet;
use crate::divide::request::check_request;
use crate::divide::solve::{Wanted, near, solve, without_last_resort};
use crate::divide::{
    DivideError, DivideOptions, Partition, Partitions, equal_arcs, equal_parameters,
};

pub(super) struct Piece<const D: usize> {
    pub shape: Shape<D>,
    pub length: f64,
    pub gap: f64,
    /// Whether it is a whole closed curve with no kept point, which has a gap after its last part too.
    pub is_ring: bool,
    /// The fewest parts that a stock length may give it.
    pub fewest: usize,
    options: DivideOptions,
}

impl<const D: usize> Piece<D> {
    pub fn new(shape: Shape<D>, gap: f64, is_ring: bool, options: DivideOptions) -> Self {
        Self {
            length: shape.length(),
            fewest: if shape.is_closed() { 3 } else { 1 },
            shape,
            gap,
            is_ring,
            options,
        }
    }

    pub fn proceed(&self) -> Result<(), DivideError> {
        self.options.proceed()
    }

    /// The number of gaps that go with `count` parts.
    pub fn gaps(&self, count: usize) -> usize {
        if self.gap > 0.0 {
            count - usize::from(!self.is_ring)
        } else {
            0
        }
    }

    /// The number of parts in one of its partitions.
    pub fn count(&self, partition: &Partition<D>) -> usize {
        partition.as_stretch().part_starts(self.gap).len()
    }

    /// Whether it is one line that is run along at an even pace.
    pub fn is_line(&self) -> bool {
        matches!(self.shape.spans(), [span] if span.degree() == 1 && !span.is_rational())
            && !self.shape.is_formula()
    }

    /// The coordinates of its two ends.
    pub fn ends(&self) -> [Vec<f64>; 2] {
        self.shape.domain().map(|t| self.shape.point(t).0.to_vec())
    }

    pub fn skipped(&self, partition: &Partition<D>) -> Vec<[f64; 2]> {
        let count = self.count(partition);
        let covered = count as f64 * partition.chord + self.gaps(count) as f64 * self.gap;
        let longest = if self.gaps(count) > 0 {
            partition.chord.max(self.gap)
        } else {
            partition.chord
        };
        skipped(&self.shape, &partition.t, longest, self.length - covered)
    }

    pub fn follows_curve(&self, partition: &Partition<D>) -> bool {
        self.skipped(partition).is_empty()
    }

    fn gapped(&self, count: usize) -> Gapped<'_, D> {
        Gapped::new(
            &self.shape,
            count + self.gaps(count),
            self.gap,
            &self.options,
        )
    }

    /// Its options, with a forward tree that is no deeper than this count allows.
    pub fn options_for(&self, count: usize) -> DivideOptions {
        DivideOptions {
            forward_steps: self.options.forward_steps.map(|steps| steps.min(count - 1)),
            ..self.options.clone()
        }
    }

    /// Refuses a count that is out of range, or whose gaps leave no room.
    pub fn check(&self, count: usize) -> Result<(), DivideError> {
        let gaps = self.gaps(count);
        check_request(&self.shape, count + gaps, &self.options_for(count))?;
        if gaps as f64 * self.gap >= self.length {
            let ([from, to], gap, length) = (self.ends(), self.gap, self.length);
            return Err(DivideError::GapsTooLong {
                gaps,
                gap,
                length,
                from,
                to,
            });
        }
        Ok(())
    }

    /// Its default partition into `count` parts, and the others that `wanted` asks for.
    pub fn solve(&self, count: usize, wanted: Wanted) -> Result<Partitions<D>, DivideError> {
        self.check(count)?;
        if self.gaps(count) > 0 {
            let found = self.gapped(count).solve(|found| self.follows_curve(found));
            self.proceed()?;
            let found = found.ok_or(DivideError::NotFound { count })?;
            Ok(Partitions::single(found, 0, "Newton's method, with gaps"))
        } else if self.is_line() {
            let even = equal_parameters(&self.shape, count, &self.options)?;
            Ok(Partitions {
                complete: true,
                ..Partitions::single(even, 0, "equal steps along a line")
            })
        } else {
            solve(&self.shape, count, &self.options_for(count), wanted)
        }
    }

    /// Its default partition if that is soon found.
    pub fn briefly(&self, count: usize) -> Result<Partitions<D>, DivideError> {
        if self.gaps(count) > 0 || count < 3 {
            return self.solve(count, Wanted::First);
        }
        self.check(count)?;
        without_last_resort(&self.shape, count, &self.options_for(count))
    }

    /// A partition from walks that meet, which soon deal with most corners.
    pub fn by_walks(&self, count: usize) -> Result<Partitions<D>, DivideError> {
        if self.gaps(count) > 0 || count < 3 {
            return self.solve(count, Wanted::First);
        }
        let trace = Trace::rough(&self.shape, (4 * count).clamp(96, 1 << 16));
        let found = meet(&mut Chain::new(&self.shape, &trace, count, &self.options));
        let found = found.ok_or(DivideError::NotFound { count })?;
        Ok(Partitions::single(found, 0, "walks from both ends"))
    }

    /// The partition that Newton's method reaches from `t`.
    pub fn near(&self, t: &[f64]) -> Option<Partition<D>> {
        let links = t.len() - 1;
        if self.gap > 0.0 && links > 1 {
            Gapped::new(&self.shape, links, self.gap, &self.options).near(t)
        } else if links > 1 {
            near(&self.shape, t, &self.options_for(links))?.list.pop()
        } else {
            Partition::checked(&self.shape, self.shape.domain().to_vec(), None)
        }
    }

    /// The partition that Newton's method reaches from even arcs, which takes a few steps whether it succeeds or not.
    pub fn at_once(&self, count: usize) -> Option<Partition<D>> {
        self.check(count).ok()?;
        if self.gaps(count) > 0 {
            self.gapped(count).in_proportion()
        } else {
            self.near(&equal_arcs(&self.shape, count, &self.options).ok()?.t)
        }
    }
}
