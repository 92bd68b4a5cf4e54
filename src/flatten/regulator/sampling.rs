//! How many intervals the table of Ψ has.

use super::Regulator;
use crate::curve::Curve;
use crate::flatten::{FlattenError, FlattenMethod, FlattenOptions, MAX_SAMPLES, Sampling};

/// Intervals for each segment at which the paper finds the errors settled, by the linear and the rational inverse.
const SETTLED: [usize; 2] = [7, 2];

/// Those ratios were found with 40 segments and more. A coarser polyline gets the table of one with this many.
const FEWEST_STEPS: usize = 40;

/// The derivatives of Φ are differences on this many intervals. That keeps them finite at inflections and knots.
const GRID: usize = 4096;

impl<const D: usize> Regulator<'_, D> {
    /// The N that the options ask for.
    pub fn samples(&self, tolerance: f64, options: &FlattenOptions) -> Result<usize, FlattenError> {
        let count = match options.sampling {
            Sampling::Auto => {
                let ratio = SETTLED[usize::from(options.method == FlattenMethod::Lrbs)];
                self.steps(tolerance)
                    .max(FEWEST_STEPS)
                    .saturating_mul(ratio)
                    .min(MAX_SAMPLES)
            }
            Sampling::Count(count) => count,
            Sampling::Reciprocal => (tolerance.recip().floor() + 1.0) as usize,
            Sampling::Linear { delta } | Sampling::Quadratic { delta }
                if delta.is_nan() || delta <= 0.0 =>
            {
                return Err(FlattenError::Delta);
            }
            Sampling::Linear { delta } => {
                ((self.greatest_derivative(2) / (8.0 * delta)).sqrt().ceil() + 1.0) as usize
            }
            Sampling::Quadratic { delta } => {
                (((self.greatest_derivative(3) / delta).cbrt() / 3f64.sqrt()).ceil() + 1.0) as usize
            }
        };
        if (1..=MAX_SAMPLES).contains(&count) {
            Ok(count)
        } else {
            Err(FlattenError::Samples { count })
        }
    }

    /// The greatest size of Ψ's second or third derivative, with the parameter's range taken as 1.
    fn greatest_derivative(&self, order: usize) -> f64 {
        let [start, end] = self.shape.domain();
        let slope =
            |i: usize| (end - start) * self.phi(start + (end - start) * (i as f64 / GRID as f64));
        let mut values: Vec<f64> = (0..=GRID).map(slope).collect();
        for _ in 1..order {
            values = values
                .windows(2)
                .map(|pair| (pair[1] - pair[0]) * GRID as f64)
                .collect();
        }
        values.iter().fold(0.0, |most, value| value.abs().max(most))
    }
}
