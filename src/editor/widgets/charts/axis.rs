//! An axis of a chart: its label, its scale and its ticks.

use egui_plot::{GridInput, GridMark};

use crate::editor::widgets::number::{round_step, round_to_power, significant};

/// The length on screen that the plot's `base_step_size` stands for.
pub(super) const GRID_UNIT: f32 = 8.0;
/// The least room on screen between ticks, so that their labels stay apart.
pub(super) const X_SPACING: f32 = 40.0;
pub(super) const Y_SPACING: f32 = 18.0;
/// More ticks than any screen has room for.
const MAX_TICKS: usize = 400;
/// Outside this range of sizes a tick is shorter with an exponent.
const PLAIN_TICKS: std::ops::Range<f64> = 1e-3..1e5;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scale {
    Linear,
    Count,
    Log,
}

#[derive(Clone)]
pub struct Axis {
    pub(super) label: String,
    pub(super) scale: Scale,
}

/// A label such as `Radius (mm)`, or the bare name if there is no unit.
pub fn with_unit(name: &str, unit: &str) -> String {
    if unit.is_empty() {
        name.to_owned()
    } else {
        format!("{name} ({unit})")
    }
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            scale: Scale::Linear,
        }
    }

    /// An axis with ticks at whole numbers only.
    pub fn count(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            scale: Scale::Count,
        }
    }

    /// A logarithmic axis, with ticks at powers of ten.
    pub fn log(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            scale: Scale::Log,
        }
    }

    /// The plot's coordinate for `value`. A logarithmic axis has none for zero and below.
    pub fn place(&self, value: f64) -> Option<f64> {
        Some(if self.scale == Scale::Log {
            value.log10()
        } else {
            value
        })
        .filter(|place| place.is_finite())
    }

    pub(super) fn reading(&self, place: f64) -> String {
        let value = if self.scale == Scale::Log {
            10f64.powf(place)
        } else {
            place
        };
        format!("{}: {}", self.label, significant(value, 5))
    }
}

impl Scale {
    pub(super) fn marks(self, input: &GridInput, spacing: f32) -> Vec<GridMark> {
        let least = input.base_step_size * f64::from(spacing / GRID_UNIT);
        let step_size = round_step(if self == Self::Linear {
            least
        } else {
            least.max(1.0)
        });
        let (low, high) = input.bounds;
        let values =
            (0..MAX_TICKS).map(|index| ((low / step_size).ceil() + index as f64) * step_size);
        values
            .take_while(|value| *value <= high)
            .map(|value| GridMark { value, step_size })
            .collect()
    }

    pub(super) fn tick(self, mark: GridMark) -> String {
        let value = match self {
            Self::Log => round_to_power(10f64.powf(mark.value), mark.value as i32),
            _ => round_to_power(mark.value, mark.step_size.log10().floor() as i32),
        };
        if value == 0.0 || PLAIN_TICKS.contains(&value.abs()) {
            format!("{value}")
        } else {
            format!("{value:e}")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks(scale: Scale, bounds: (f64, f64), least_step: f64) -> Vec<String> {
        let marks = scale.marks(
            &GridInput {
                bounds,
                base_step_size: least_step,
            },
            GRID_UNIT,
        );
        marks.into_iter().map(|mark| scale.tick(mark)).collect()
    }

    #[test]
    fn ticks_are_short_and_fall_on_round_numbers() {
        assert_eq!(
            ticks(Scale::Linear, (-0.05, 0.35), 0.08),
            ["0", "0.1", "0.2", "0.3"]
        );
        assert_eq!(ticks(Scale::Count, (2.7, 5.2), 0.1), ["3", "4", "5"]);
        assert_eq!(
            ticks(Scale::Log, (-6.5, 0.5), 1.5),
            ["1e-6", "1e-4", "0.01", "1"]
        );
    }
}
