//! What the charts of flattening show beside the result: the regulator, and the four methods side by side.

use super::common_tolerance::common_tolerance;
use crate::Control;
use crate::curve::{AnyCurve, with_shape};
use crate::document::FlattenSettings;
use crate::flatten::FlattenError;
use crate::flatten::FlattenMethod;
use crate::flatten::regulator::Regulator;
use crate::job::flatten::flattening;

/// About one for each pixel across a wide chart.
const PLOT_STEPS: usize = 2048;

/// Φ and its integral Ψ at equal steps of the parameter.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct RegulatorPlot {
    pub t: Vec<f64>,
    pub phi: Vec<f64>,
    pub psi: Vec<f64>,
}

impl RegulatorPlot {
    /// Φ and Ψ on the plotted lines, for marking a node.
    pub fn at(&self, t: f64) -> [f64; 2] {
        let Some(inner) = self.t.get(1..self.t.len().saturating_sub(1)) else {
            return [0.0; 2];
        };
        let i = inner.partition_point(|sample| *sample <= t);
        let width = self.t[i + 1] - self.t[i];
        let share = if width > 0.0 {
            ((t - self.t[i]) / width).clamp(0.0, 1.0)
        } else {
            0.0
        };
        [&self.phi, &self.psi].map(|values| values[i] + (values[i + 1] - values[i]) * share)
    }
}

pub(crate) fn regulator_plot(curve: &AnyCurve, control: &Control) -> Result<RegulatorPlot, String> {
    let [start, end] = curve.domain();
    let t: Vec<f64> = (0..=PLOT_STEPS)
        .map(|i| start + (end - start) * (i as f64 / PLOT_STEPS as f64))
        .collect();
    with_shape!(curve, shape => {
        let regulator = Regulator::new(shape, control).map_err(|error| error.to_string())?;
        let (phi, psi) = t.iter().map(|t| (regulator.phi(*t), regulator.psi(*t))).unzip();
        Ok(RegulatorPlot { t, phi, psi })
    })
}

/// Every method at one tolerance.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Comparison {
    pub tolerance: f64,
    /// In the order of [`FlattenMethod::ALL`].
    pub methods: Vec<(FlattenMethod, Result<Score, String>)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Score {
    pub segments: usize,
    /// The worst error, in the curve's unit.
    pub worst: f64,
}

pub(crate) fn compare_methods(
    curve: &AnyCurve,
    settings: &FlattenSettings,
    control: &Control,
) -> Result<Comparison, String> {
    let (tolerance, mut methods) = (common_tolerance(curve, settings, control)?, Vec::new());
    for method in FlattenMethod::ALL {
        let settings = FlattenSettings {
            tolerance,
            segments: None,
            method,
            arcs: false,
            ..settings.clone()
        };
        let found = flattening(curve, &settings, &control.part());
        if control.is_cancelled() {
            return Err(FlattenError::Cancelled.to_string());
        }
        let score = found.map(|found| Score {
            segments: found.errors.len(),
            worst: found.max_error(),
        });
        methods.push((method, score.map_err(|error| error.to_string())));
        control.report(methods.len() as f64 / FlattenMethod::ALL.len() as f64);
    }
    Ok(Comparison { tolerance, methods })
}
