//! The choices for exporting the curves themselves.

use eframe::egui::Ui;

use super::machine::{field, typed_number};
use crate::editor::widgets::arithmetic::Kind;
use crate::editor::widgets::form::{Choice, choose};
use crate::formats::Format;
use crate::job::{ConvertSettings, Task};

const SPLINES: [Choice<bool>; 2] = [
    (
        true,
        "Up to degree 3",
        "Cubics stand in for a higher degree. Drawing programs read them most widely.",
    ),
    (
        false,
        "Their own degree",
        "Exact, but LibreCAD drops splines above degree 3",
    ),
];

pub struct CurveChoices {
    pub format: Format,
    cubic: bool,
    tolerance: String,
    /// The unit that the tolerance is shown with.
    unit: String,
}

impl Default for CurveChoices {
    fn default() -> Self {
        Self {
            format: Format::Svg,
            cubic: true,
            tolerance: String::new(),
            unit: String::new(),
        }
    }
}

impl CurveChoices {
    /// The typed tolerance, or what is wrong with it.
    pub fn tolerance(&self) -> Result<Option<f64>, String> {
        match typed_number("Tolerance", &self.tolerance, Kind::Length(&self.unit))? {
            Some(tolerance) if tolerance <= 0.0 => Err("The tolerance must be above 0".into()),
            tolerance => Ok(tolerance),
        }
    }

    pub fn task(&self) -> Task {
        Task::Convert(ConvertSettings {
            repertoire: self.format.repertoire(self.cubic),
            tolerance: self.tolerance().ok().flatten(),
        })
    }

    /// Rows of the settings' grid.
    pub fn show(&mut self, ui: &mut Ui, unit: &str) {
        unit.clone_into(&mut self.unit);
        if self.format == Format::Dxf {
            choose(
                ui,
                "Splines",
                "The highest degree in the file",
                &mut self.cubic,
                &SPLINES,
            );
        }
        let tip = "How far cubics may be from a curve that the format cannot hold exactly. \
                   A millionth of the curve's size unless you type one.";
        field(
            ui,
            ["Tolerance", "automatic", unit],
            tip,
            &mut self.tolerance,
        );
    }
}
