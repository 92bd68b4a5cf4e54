//! A curve's length, and what the charts show of how it is found.

use super::Work;
use crate::Control;
use crate::curve::{AnyCurve, with_shape};
use crate::document::LengthSettings;
use crate::length::{self, Length, LengthError, LengthMethod, LengthOptions, Node};

/// A method's line in the chart ends once a run takes this many evaluations.
const CHART_EVALUATIONS: usize = 30_000;
/// The chart's tolerances fall by half a decade at a time, from the length itself to 10⁻¹³ of it.
const CHART_STEPS: i32 = 26;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Measurement {
    pub method: LengthMethod,
    pub length: Length,
    /// How far a sum of chords is below the quadrature's value.
    pub shortfall: Option<f64>,
}

impl Measurement {
    fn new(curve: &AnyCurve, method: LengthMethod, length: Length) -> Self {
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

fn options(settings: &LengthSettings, control: &Control) -> LengthOptions {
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

pub(super) fn run(work: Work, settings: &LengthSettings) -> Result<Measurement, String> {
    let options = options(settings, &work.control);
    let length = with_shape!(work.curve, shape => length::length(shape, &options))
        .map_err(|error| error.to_string())?;
    let measurement = Measurement::new(work.curve, settings.method, length);
    if let Some(shortfall) = measurement
        .shortfall
        .filter(|shortfall| *shortfall > length.tolerance)
    {
        // A share holds in any unit that the result is converted to.
        let percent = 100.0 * shortfall / (length.value + shortfall);
        let decimals = (1.0 - percent.log10().floor()).max(0.0) as usize;
        work.warnings.push(format!(
            "the probes missed part of the curve, and the length is {percent:.decimals$}% short: raise s, change q or lower alpha"
        ));
    }
    Ok(measurement)
}

/// The recursion's result and its tree, which is empty if it is too large to keep.
pub(crate) fn tree(
    curve: &AnyCurve,
    settings: &LengthSettings,
    control: &Control,
) -> Result<(Measurement, Vec<Node>), LengthError> {
    let (length, nodes) =
        with_shape!(curve, shape => length::with_tree(shape, &options(settings, control)))?;
    Ok((Measurement::new(curve, settings.method, length), nodes))
}

/// Evaluations and error for each of [`LengthMethod::ALL`], as the tolerance falls. No error is given as less than a rounding.
pub(crate) fn convergence(
    curve: &AnyCurve,
    settings: &LengthSettings,
    control: &Control,
) -> [Vec<(usize, f64)>; 3] {
    let exact = curve.length();
    LengthMethod::ALL.map(|method| {
        let mut runs: Vec<(usize, f64)> = Vec::new();
        for relative in (0..=CHART_STEPS).map(|step| 10f64.powf(-0.5 * f64::from(step))) {
            if control.is_cancelled() || runs.last().is_some_and(|run| run.0 > CHART_EVALUATIONS) {
                break;
            }
            let options = options(&LengthSettings { method, tolerance: Some(relative * exact), ..*settings }, control);
            let run = with_shape!(curve, shape => match method {
                LengthMethod::Gauss => Ok(shape.counted_length(relative)),
                _ => length::length(shape, &options).map(|length| (length.value, length.evaluations)),
            });
            let Ok((value, evaluations)) = run else { break };
            runs.push((evaluations.max(1), (exact - value).abs().max(f64::EPSILON * exact)));
        }
        runs.dedup();
        runs
    })
}
