//! What the charts show of how a length is found.

use crate::Control;
use crate::curve::{AnyCurve, with_shape};
use crate::document::LengthSettings;
use crate::job::length::{Measurement, options};
use crate::length::{self, LengthError, LengthMethod, Node};

/// A method's line in the chart ends once a run takes this many evaluations.
const CHART_EVALUATIONS: usize = 30_000;
/// The chart's tolerances fall by half a decade at a time, from the length itself to 10⁻¹³ of it.
const CHART_STEPS: i32 = 26;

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
