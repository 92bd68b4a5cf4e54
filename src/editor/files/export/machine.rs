//! The settings of a G-code program, as they are typed.

use eframe::egui::{Align2, TextEdit, Ui, vec2};

use crate::editor::widgets::form::{Choice, choose};
use crate::editor::widgets::number;
use crate::editor::widgets::theme;
use crate::formats::{GcodeOptions, WriteOptions};

const FIELD_WIDTH: f32 = 84.0;

const TOOLS: [Choice<bool>; 2] = [
    (false, "Cutter or pen", "Lifted between curves"),
    (true, "Laser", "Switched off between curves"),
];

/// An empty field leaves its number to the writer. A feed has no default, since a wrong one breaks tools.
#[derive(Default)]
pub struct Machine {
    laser: bool,
    feed: String,
    power: String,
    lift: String,
    depth: String,
    plunge: String,
    spindle: String,
}

impl Machine {
    /// Puts the numbers into `options`, or says which of them is wanting.
    pub fn fill(&self, options: &mut WriteOptions) -> Result<(), String> {
        let read = |name: &str, text: &str| match text.trim() {
            "" => Ok(None),
            text => number::parse(text)
                .map(Some)
                .ok_or_else(|| format!("{name}: \"{text}\" is not a number")),
        };
        options.feed = read("Feed", &self.feed)?;
        options.gcode = if self.laser {
            let power = read("Power", &self.power)?.ok_or("A laser needs its power")?;
            GcodeOptions {
                laser: Some(power),
                ..GcodeOptions::default()
            }
        } else {
            GcodeOptions {
                safe_height: read("Tool lift", &self.lift)?,
                depth: read("Depth", &self.depth)?,
                plunge_feed: read("Plunge feed", &self.plunge)?,
                spindle: read("Spindle", &self.spindle)?,
                laser: None,
            }
        };
        Ok(())
    }

    /// Rows of the settings' grid, for a program in inches or else in millimetres.
    pub fn show(&mut self, ui: &mut Ui, inches: bool) {
        let (length, speed, lift) = if inches {
            ("in", "in/min", "0.2")
        } else {
            ("mm", "mm/min", "5")
        };
        choose(
            ui,
            "Tool",
            "What follows the curves",
            &mut self.laser,
            &TOOLS,
        );
        field(
            ui,
            ["Feed", "needed", speed],
            "The speed of cutting",
            &mut self.feed,
        );
        if self.laser {
            return field(
                ui,
                ["Power", "needed", "S"],
                "The laser's power, on the controller's scale",
                &mut self.power,
            );
        }
        field(
            ui,
            ["Tool lift", lift, length],
            "How far above the work the tool travels",
            &mut self.lift,
        );
        field(
            ui,
            ["Depth", "0", length],
            "How far below the curve the tool cuts",
            &mut self.depth,
        );
        field(
            ui,
            ["Plunge feed", "same", speed],
            "The speed on the way down",
            &mut self.plunge,
        );
        field(
            ui,
            ["Spindle", "by hand", "rpm"],
            "The speed that the program starts the spindle at",
            &mut self.spindle,
        );
    }
}

fn field(ui: &mut Ui, [name, empty, unit]: [&str; 3], tip: &str, text: &mut String) {
    let label = ui.label(name).on_hover_text(tip);
    ui.horizontal(|ui| {
        let edit = TextEdit::singleline(text)
            .id_salt(name)
            .hint_text(empty)
            .align(Align2::LEFT_CENTER);
        ui.add_sized(vec2(FIELD_WIDTH, theme::ROW_HEIGHT), edit)
            .labelled_by(label.id)
            .on_hover_text(tip);
        ui.weak(unit);
    });
    ui.end_row();
}
