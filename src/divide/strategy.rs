//! Frolov's two ways to choose the radius: redistribution, and Brent's minimiser with interval splitting.

use std::ops::ControlFlow;

use super::partition::{AGREEMENT, ROUNDINGS};
use super::request::check_request;
use super::trees::Trees;
use super::{DivideError, DivideMethod, DivideOptions, Partition, Partitions, equal_parameters};
use crate::curve::{Curve, Shape};
use crate::numeric::minimise;

/// Redistribution that has not converged in this many steps is cycling or creeping.
const MAX_REDISTRIBUTIONS: usize = 200;

/// The most evaluations of the residual for Brent's method.
const MAX_EVALUATIONS: usize = 20_000;

/// The most tree nodes in all the evaluations of one attempt.
const MAX_WORK: usize = 100_000_000;

/// The first interval is split this often before the search widens to every radius.
const FIRST_SPLITS: u32 = 2;

/// On one branch Δ changes by about n for each unit of radius. A minimum that this many times
/// that slope could not bring to zero within the bracket is a stall.
const STEEPEST: f64 = 16.0;

/// One radius that was tried, and its residual, unless a tree died out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Iterate {
    pub radius: f64,
    pub residual: Option<f64>,
}

/// A run of a strategy. The iterates are kept whether it succeeded or not.
pub(crate) struct Attempt<const D: usize> {
    pub iterates: Vec<Iterate>,
    pub result: Result<Partitions<D>, DivideError>,
}

/// Runs redistribution if the options name it, and Brent's method otherwise.
pub(crate) fn attempt<const D: usize>(
    shape: &Shape<D>,
    count: usize,
    options: &DivideOptions,
) -> Attempt<D> {
    let mut run = Run {
        shape,
        count,
        options,
        iterates: Vec::new(),
        work: 0,
    };
    let result = check_request(shape, count, options)
        .and_then(|()| equal_parameters(shape, count, options))
        .and_then(|even| {
            let (name, ending) = match options.method {
                DivideMethod::Redistribute => ("redistribution", run.redistribute(even.chord)),
                _ => ("Brent's method", run.brent(&even)),
            };
            match ending {
                ControlFlow::Break(result) => {
                    result.map(|partition| Partitions::single(partition, run.iterates.len(), name))
                }
                ControlFlow::Continue(()) => Err(run.failure(name)),
            }
        });
    Attempt {
        iterates: run.iterates,
        result,
    }
}

/// Breaks with the partition or an error, or continues with a `T`.
type Flow<const D: usize, T> = ControlFlow<Result<Partition<D>, DivideError>, T>;

struct Run<'a, const D: usize> {
    shape: &'a Shape<D>,
    count: usize,
    options: &'a DivideOptions,
    iterates: Vec<Iterate>,
    work: usize,
}

impl<const D: usize> Run<'_, D> {
    fn residual(&mut self, radius: f64) -> Flow<D, Option<f64>> {
        let trees = match Trees::grow(self.shape, self.count, radius, self.options) {
            Ok(trees) => trees,
            Err(error) => return ControlFlow::Break(Err(error)),
        };
        self.iterates.push(Iterate {
            radius,
            residual: trees.residual,
        });
        self.work += trees.forward.nodes.len() + trees.backward.nodes.len();
        self.work += trees.forward.leaves.len() * trees.backward.leaves.len() / 64;
        self.options
            .control
            .report(1.0 - 0.97f64.powf(self.iterates.len() as f64));
        let allowed = self
            .options
            .tolerance
            .unwrap_or(AGREEMENT * radius + ROUNDINGS * self.shape.coordinate_epsilon());
        let close = trees
            .residual
            .is_some_and(|residual| residual.abs() <= allowed);
        let chain = if close { trees.best_chain() } else { None };
        match chain.and_then(|t| Partition::checked(self.shape, t, self.options.tolerance)) {
            Some(partition) => ControlFlow::Break(Ok(partition)),
            None => ControlFlow::Continue(trees.residual),
        }
    }

    fn redistribute(&mut self, mut radius: f64) -> Flow<D, ()> {
        while self.iterates.len() < MAX_REDISTRIBUTIONS && self.work < MAX_WORK && radius > 0.0 {
            let Some(residual) = self.residual(radius)? else {
                break;
            };
            radius += residual / self.count as f64;
        }
        ControlFlow::Continue(())
    }

    fn brent(&mut self, even: &Partition<D>) -> Flow<D, ()> {
        let chords = || even.points.windows(2).map(|pair| pair[0].distance(pair[1]));
        let first = [
            chords().fold(f64::MAX, f64::min),
            chords().fold(0.0, f64::max),
        ];
        if first[1] > 0.0 {
            self.split_and_minimise(first, FIRST_SPLITS)?;
        }
        // The first interval need not hold a root, but no chord is longer than the mean arc.
        let longest = self.shape.length() / self.count as f64;
        self.residual(longest)?;
        self.split_and_minimise([0.0, longest], u32::MAX)
    }

    /// Minimises over the interval, then over its halves, their halves and so on. No half is dropped. The next is
    /// the one whose least error so far is smallest for its width, since it needs the least slope to hold a root.
    fn split_and_minimise(&mut self, interval: [f64; 2], splits: u32) -> Flow<D, ()> {
        let (n, size, mut queue) = (
            self.count as f64,
            self.shape.size(),
            vec![(0.0, interval, 0)],
        );
        // A tree dies out when the radius is too long, so the penalty grows with it.
        let error = |radius: f64, residual: Option<f64>| {
            residual.map_or(2.0 * size + (n + 1.0) * radius, f64::abs)
        };
        while let Some((_, [low, high], depth)) = queue.pop() {
            if self.iterates.len() >= MAX_EVALUATIONS || self.work >= MAX_WORK {
                break;
            }
            let objective = |radius: f64| {
                self.residual(radius)
                    .map_continue(|residual| error(radius, residual))
            };
            minimise::brent(objective, [low, high], |width, least| {
                STEEPEST * n * width < least
            })?;
            if depth == splits {
                continue;
            }
            for [from, to] in [[low, low.midpoint(high)], [low.midpoint(high), high]] {
                // An error outside the half counts too, with what a slope of n would add on the way.
                let seen_from = |at: &Iterate| {
                    error(at.radius, at.residual)
                        + n * (at.radius - at.radius.clamp(from, to)).abs()
                };
                let slope =
                    self.iterates.iter().map(seen_from).fold(f64::MAX, f64::min) / (to - from);
                queue.insert(
                    queue.partition_point(|other| other.0 > slope),
                    (slope, [from, to], depth + 1),
                );
            }
        }
        ControlFlow::Continue(())
    }

    fn failure(&self, name: &str) -> DivideError {
        let steps = self.iterates.len();
        let errors = self
            .iterates
            .iter()
            .filter_map(|iterate| iterate.residual.map(f64::abs));
        DivideError::Strategy(match (self.iterates.last(), errors.reduce(f64::min)) {
            (
                Some(Iterate {
                    radius,
                    residual: None,
                }),
                _,
            ) if self.options.method == DivideMethod::Redistribute => {
                format!(
                    "{name} failed at step {steps}: a tree dies out at radius {}",
                    *radius as f32
                )
            }
            (_, Some(least)) => {
                format!(
                    "{name} did not converge in {steps} steps: the residual never fell below {least:.2e}"
                )
            }
            _ => format!("{name} found no radius at which both trees reach their full depth"),
        })
    }
}
