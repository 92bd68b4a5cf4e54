//! Running a method over a curve's sections, with memory that is kept from one curve to the next.

use std::f64::consts::PI;

use super::minimal::Greedy;
use super::pass::{Memory, Pass, Placing};
use super::section::{AnySection, Nodes, Section};
use super::{
    FlattenError, FlattenMethod, FlattenOptions, MAX_SEGMENTS, Polyline, corners, regulator,
};
use crate::curve::{Curve, MAX_DEGREE, Shape};
use crate::numeric::vector::Arch;

/// An error is measured to about this many roundings of the coordinates. The methods keep that much in hand.
const ROUNDINGS: f64 = 16.0;

/// A tolerance must be this many times that margin, or the margin would eat it.
const ROOM: f64 = 16.0;

/// Flattens one curve after another in the same memory.
///
/// ```
/// use chordline::curve::Bezier;
/// use chordline::flatten::{FlattenOptions, Flattener};
///
/// let mut flattener = Flattener::new(&FlattenOptions::default());
/// for height in [10.0, 20.0, 30.0] {
///     let arch = Bezier::new([[0.0, 0.0], [20.0, height], [40.0, 0.0]])?;
///     assert!(flattener.flatten(&arch, 0.1)?.max_error() <= 0.1);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Flattener<const D: usize> {
    pub(super) options: FlattenOptions,
    pub(super) arch: Arch,
    polyline: Polyline<D>,
    memory: Memory<D>,
}

impl<const D: usize> std::fmt::Debug for Flattener<D> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Flattener")
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}

impl<const D: usize> Flattener<D> {
    /// Makes a flattener with these options.
    pub fn new(options: &FlattenOptions) -> Self {
        Self {
            options: options.clone(),
            arch: Arch::new(),
            polyline: Polyline::default(),
            memory: Memory::default(),
        }
    }

    /// Does what [`flatten`](super::flatten) does. The next call overwrites the result.
    ///
    /// # Errors
    /// As for [`flatten`](super::flatten).
    pub fn flatten(
        &mut self,
        curve: &impl Curve<D>,
        tolerance: f64,
    ) -> Result<&Polyline<D>, FlattenError> {
        let shape = curve.shape();
        corners::check_angle(self.options.corner_angle)?;
        check_tolerance(shape, tolerance)?;
        match self.options.method {
            FlattenMethod::Minimal => self.run_or_advise(shape, tolerance, Placing::Even)?,
            FlattenMethod::Fast => self.run_or_advise(shape, tolerance, Placing::Fast)?,
            FlattenMethod::Linear | FlattenMethod::Lrbs => {
                self.polyline = measured(
                    shape,
                    regulator::nodes(shape, tolerance, &self.options)?,
                    &self.options,
                )?;
            }
        }
        Ok(&self.polyline)
    }

    pub(super) fn polyline(&self) -> &Polyline<D> {
        &self.polyline
    }

    pub(super) fn into_polyline(self) -> Polyline<D> {
        self.polyline
    }

    /// A tolerance can prove too fine only on the way, as where the parameter runs out of digits. The one that the
    /// error names has then been tried.
    #[inline]
    fn run_or_advise(
        &mut self,
        shape: &Shape<D>,
        tolerance: f64,
        placing: Placing,
    ) -> Result<(), FlattenError> {
        let mut least = tolerance;
        loop {
            match self.run(shape, least, placing, MAX_SEGMENTS) {
                Err(FlattenError::Tolerance { .. }) if least < coarsest(shape) => least *= 4.0,
                Ok(()) if least > tolerance => {
                    return Err(FlattenError::Tolerance { least: 1.1 * least });
                }
                result => return result,
            }
        }
    }

    /// Flattens every section. It fails on [`FlattenError::Tolerance`] if that takes more than `most` segments.
    pub(super) fn run(
        &mut self,
        shape: &Shape<D>,
        tolerance: f64,
        placing: Placing,
        most: usize,
    ) -> Result<(), FlattenError> {
        let tolerance = tolerance.min(coarsest(shape)) - ROUNDINGS * shape.coordinate_epsilon();
        let greedy = Greedy {
            tolerance,
            noise: 4.0 * shape.local_rounding(),
            most,
            control: &self.options.control,
            domain: shape.domain(),
        };
        Pass {
            shape,
            general: AnySection::new(shape),
            greedy,
            corner_angle: self.options.corner_angle,
            arch: self.arch,
            memory: &mut self.memory,
            polyline: &mut self.polyline,
        }
        .run(placing)
    }
}

/// The polyline through the given parameters, which rise, with each segment's true error.
pub(crate) fn measured<const D: usize>(
    shape: &Shape<D>,
    t: Vec<f64>,
    options: &FlattenOptions,
) -> Result<Polyline<D>, FlattenError> {
    let (mut section, mut polyline) = (AnySection::new(shape), Polyline::default());
    for pair in t.windows(2) {
        if options.control.is_cancelled() {
            return Err(FlattenError::Cancelled);
        }
        polyline.errors.push(section.error(pair[0], pair[1]));
    }
    section.points(&t, &mut polyline.points);
    Ok(Polyline { t, ..polyline })
}

/// Refuses a tolerance that is not positive or is too fine.
#[inline]
pub(crate) fn check_tolerance<const D: usize>(
    shape: &Shape<D>,
    tolerance: f64,
) -> Result<(), FlattenError> {
    // The regulator's integral, squared, is at most the length times the turning, which the control polygon bounds.
    let legs = (MAX_DEGREE * shape.spans().len()) as f64;
    let surely_enough =
        (PI * legs * legs * shape.size() / (MAX_SEGMENTS as f64).powi(2)).max(finest(shape));
    if tolerance >= surely_enough {
        return Ok(());
    }
    // The same bound from the polygons themselves spares a long curve the table. Lines do not turn.
    let curved = shape.spans().iter().filter(|span| span.degree() > 1);
    let (length, legs) = curved.fold((0.0, 0), |(length, legs), span| {
        (length + span.polygon_length(), legs + span.degree())
    });
    let available = MAX_SEGMENTS.saturating_sub(shape.spans().len()).max(1) as f64;
    if tolerance >= (PI * legs as f64 * length / available.powi(2)).max(finest(shape)) {
        return Ok(());
    }
    let least = least_tolerance(shape);
    // The message rounds its figure, so it names one with room to spare.
    if tolerance >= least {
        Ok(())
    } else {
        Err(FlattenError::Tolerance { least: 1.1 * least })
    }
}

/// A tolerance that every segment meets, margin and all. No error is larger than the curve, and squares of much larger
/// numbers could overflow.
pub(super) fn coarsest<const D: usize>(shape: &Shape<D>) -> f64 {
    2.0 * shape.size() + finest(shape)
}

fn finest<const D: usize>(shape: &Shape<D>) -> f64 {
    ROOM * ROUNDINGS * shape.coordinate_epsilon()
}

pub(super) fn least_tolerance<const D: usize>(shape: &Shape<D>) -> f64 {
    let mut table = Nodes::default();
    AnySection::new(shape).tabulate(shape.domain(), &mut table);
    let available = 0.9 * MAX_SEGMENTS.saturating_sub(shape.spans().len()).max(1) as f64;
    (table.values.iter().sum::<f64>() / available)
        .powi(2)
        .max(finest(shape))
}
