//! Frolov and Losev's method (2021): nodes that divide the integral Ψ of the regulator Φ evenly.

mod inverse;
mod sampling;
#[cfg(test)]
mod tests;

use super::{FlattenError, FlattenMethod, FlattenOptions, MAX_SEGMENTS, corners};
use crate::Control;
use crate::curve::{Curve, Shape};
use crate::numeric::gauss;
use inverse::Sample;

/// Ψ is good to this share of the root of the curve's size, which is about the accuracy of the paper's.
const ACCURACY: f64 = 1e-11;

/// Roundings of the coordinates in a derivative, for each degree of the span.
const ROUNDINGS: f64 = 8.0;

/// A node nearer to a corner than this share of the mean step would only leave a stub, and gives way to it.
const STUB: f64 = 1e-6;

/// The parameters of the nodes, strictly rising from one end of the curve to the other.
pub(super) fn nodes<const D: usize>(
    shape: &Shape<D>,
    tolerance: f64,
    options: &FlattenOptions,
) -> Result<Vec<f64>, FlattenError> {
    let regulator = Regulator::new(shape, &options.control)?;
    regulator.nodes(tolerance, regulator.samples(tolerance, options)?, options)
}

/// Φ and Ψ of one curve.
pub(crate) struct Regulator<'a, const D: usize> {
    shape: &'a Shape<D>,
    /// Parameters, each with its Ψ, so close together that one Gauss rule is enough between two of them.
    marks: Vec<(f64, f64)>,
}

impl<'a, const D: usize> Regulator<'a, D> {
    pub fn new(shape: &'a Shape<D>, control: &Control) -> Result<Self, FlattenError> {
        let (mut marks, mut sum) = (vec![(shape.domain()[0], 0.0)], 0.0);
        for (span, ends) in shape.spans().iter().zip(shape.breaks().windows(2)) {
            if control.is_cancelled() {
                return Err(FlattenError::Cancelled);
            }
            // Near a zero, the square root magnifies the rounding under it.
            let noise = span.degree() as f64 * shape.local_rounding().sqrt();
            let tolerance = (ACCURACY * shape.size().sqrt() + noise) / (ends[1] - ends[0]);
            gauss::adaptive(
                &|t| phi(shape, t),
                [ends[0], ends[1]],
                tolerance,
                &mut |[_, end], part| {
                    sum += part;
                    marks.push((end, sum));
                },
            );
        }
        Ok(Self { shape, marks })
    }

    /// Φ = √(|p′ × p″| / |p′|).
    pub fn phi(&self, t: f64) -> f64 {
        phi(self.shape, t)
    }

    /// Ψ, the integral of Φ from the start.
    pub fn psi(&self, t: f64) -> f64 {
        let (from, before) = self.marks[self
            .marks
            .partition_point(|mark| mark.0 <= t)
            .saturating_sub(1)];
        if t > from {
            before + gauss::once(&|t| self.phi(t), from, t)
        } else {
            before
        }
    }

    /// Ψ at the end.
    pub fn total(&self) -> f64 {
        self.marks[self.marks.len() - 1].1
    }

    /// The number m of equal steps of Ψ (eq. 9).
    pub fn steps(&self, tolerance: f64) -> usize {
        ((self.total() / (8.0 * tolerance).sqrt()).ceil() + 1.0) as usize
    }

    /// The nodes from a table of Ψ on `samples` equal intervals, with the curve's corners among them.
    pub fn nodes(
        &self,
        tolerance: f64,
        samples: usize,
        options: &FlattenOptions,
    ) -> Result<Vec<f64>, FlattenError> {
        let (steps, [start, end]) = (self.steps(tolerance), self.shape.domain());
        let room = MAX_SEGMENTS.saturating_sub(self.shape.spans().len()).max(1);
        if steps > room {
            // The message rounds its figure, so it names one with room to spare.
            return Err(FlattenError::Tolerance {
                least: 1.1 * (self.total() / room as f64).powi(2) / 8.0,
            });
        }
        let invert = if options.method == FlattenMethod::Lrbs {
            inverse::rational
        } else {
            inverse::linear
        };
        let level = |node: usize| self.total() * node as f64 / steps as f64;
        let (mut inner, mut left) = (
            Vec::with_capacity(steps),
            Sample {
                t: start,
                psi: 0.0,
                phi: self.phi(start),
            },
        );
        for i in 1..=samples {
            if options.control.is_cancelled() {
                return Err(FlattenError::Cancelled);
            }
            options.control.report(i as f64 / samples as f64);
            let t = if i == samples {
                end
            } else {
                start + (end - start) * (i as f64 / samples as f64)
            };
            let right = Sample {
                t,
                psi: self.psi(t).max(left.psi),
                phi: self.phi(t),
            };
            while inner.len() + 1 < steps && level(inner.len() + 1) < right.psi {
                inner.push(invert(left, right, level(inner.len() + 1)));
            }
            left = right;
        }
        self.with_corners(&inner, STUB * (end - start) / steps as f64, options)
    }

    /// Φ cannot see a corner: without these nodes a polygon would become one segment.
    fn with_corners(
        &self,
        inner: &[f64],
        stub: f64,
        options: &FlattenOptions,
    ) -> Result<Vec<f64>, FlattenError> {
        let (mut nodes, mut inner) = (
            vec![self.shape.domain()[0]],
            inner.iter().copied().peekable(),
        );
        corners::for_each(self.shape, options.corner_angle, |spans| {
            let [from, to] = corners::range(self.shape, &spans);
            while let Some(t) = inner.next_if(|t| *t < to - stub) {
                if t > nodes[nodes.len() - 1].max(from + stub) {
                    nodes.push(t);
                }
            }
            nodes.push(to);
            Ok::<(), FlattenError>(())
        })?;
        Ok(nodes)
    }
}

/// What rounding alone could have caused is taken off, so that Φ is exactly zero along a straight run.
fn phi<const D: usize>(shape: &Shape<D>, t: f64) -> f64 {
    let (span, [_, first, second]) = (shape.span_at(t), shape.jet(t));
    let rate =
        shape.spans()[span].degree() as f64 / (shape.breaks()[span + 1] - shape.breaks()[span]);
    let noise =
        ROUNDINGS * shape.local_rounding() * rate * (rate + second.length() / first.length());
    let bend = first.unit().area(second) - noise;
    if bend > 0.0 && bend.is_finite() {
        bend.sqrt()
    } else {
        0.0
    }
}
