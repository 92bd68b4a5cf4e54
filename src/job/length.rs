//! A curve's length.

use super::problem::{JobError, JobWarning};
use super::work::Work;
use crate::Control;
use crate::curve::{AnyCurve, with_shape};
use crate::document::LengthSettings;
use crate::length::{self, Length, LengthMethod, LengthOptions};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Measurement {
    pub method: LengthMethod,
    pub length: Length,
    /// How far a sum of chords is below the quadrature's value.
    pub shortfall: Option<f64>,
}

impl Measurement {
    pub fn new(curve: &AnyCurve, method: LengthMethod, length: Length) -> Self {
        Self {
            method,
            length,
            shortfall: length.chords.map(|_| curve.length() - length.value),
        }
    }

    /// The digits worth showing: a little past the tolerance, and at most the 12 that can be trusted.
    pub fn digits(&self) -> usize {
        let digits = (self.length.value / self.length.tolerance).log10().ceil() + 2.0;
        (digits as usize).clamp(6, 12)
    }
}

pub(crate) fn options(settings: &LengthSettings, control: &Control) -> LengthOptions {
    let LengthSettings {
        method,
        tolerance,
        s: levels,
        q: shift,
        alpha,
    } = *settings;
    LengthOptions {
        method,
        tolerance,
        levels,
        shift,
        alpha,
        control: control.clone(),
    }
}

pub(super) fn run(work: Work, settings: &LengthSettings) -> Result<Measurement, JobError> {
    let options = options(settings, work.control);
    let length = with_shape!(work.curve, shape => length::length(shape, &options))?;
    let measurement = Measurement::new(work.curve, settings.method, length);
    if let Some(shortfall) = measurement
        .shortfall
        .filter(|shortfall| *shortfall > length.tolerance)
    {
        let percent = 100.0 * shortfall / (length.value + shortfall);
        work.warnings.push(JobWarning::MissedByProbes { percent });
    }
    Ok(measurement)
}
