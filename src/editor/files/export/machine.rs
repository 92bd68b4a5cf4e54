//! The settings of a G-code program, as they are typed.

use eframe::egui::{Align2, TextEdit, Ui, vec2};

use crate::editor::widgets::arithmetic::{Kind, evaluate};
use crate::editor::widgets::form::{Choice, choose};
use crate::editor::widgets::theme;
use crate::formats::{CutOrder, GcodeOptions, LaserMode, WriteOptions};

const FIELD_WIDTH: f32 = 84.0;

const TOOLS: [Choice<bool>; 2] = [
    (false, "Cutter or pen", "Lifted between curves"),
    (true, "Laser", "Switched off between curves"),
];

const MODES: [Choice<LaserMode>; 2] = [
    (
        LaserMode::Constant,
        "Constant (M3)",
        "The same power at any speed",
    ),
    (
        LaserMode::Dynamic,
        "Dynamic (M4)",
        "Less power where the machine slows down, so that corners do not burn",
    ),
];

const ORDERS: [Choice<bool>; 2] = [
    (
        false,
        "Inside first",
        "Holes before their outline, while the part is still held",
    ),
    (true, "As listed", "In the order of the list of curves"),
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
    laser_mode: LaserMode,
    as_listed: bool,
    blend: String,
    /// The unit that the fields of lengths are shown with.
    unit: &'static str,
}

impl Machine {
    /// Puts the numbers into `options`, or says which of them is wanting.
    pub fn fill(&self, options: &mut WriteOptions) -> Result<(), String> {
        let read = |name, text| typed_number(name, text, Kind::Number);
        let length = |name, text| typed_number(name, text, Kind::Length(self.unit));
        options.feed = read("Feed", &self.feed)?;
        options.gcode = if self.laser {
            let power = read("Power", &self.power)?.ok_or("A laser needs its power")?;
            GcodeOptions {
                laser: Some(power),
                laser_mode: self.laser_mode,
                ..GcodeOptions::default()
            }
        } else {
            GcodeOptions {
                safe_height: length("Tool lift", &self.lift)?,
                depth: length("Depth", &self.depth)?,
                plunge_feed: read("Plunge feed", &self.plunge)?,
                spindle: read("Spindle", &self.spindle)?,
                ..GcodeOptions::default()
            }
        };
        options.gcode.blend = length("Blend", &self.blend)?;
        options.gcode.order = if self.as_listed {
            CutOrder::File
        } else {
            CutOrder::InsideFirst
        };
        Ok(())
    }

    /// What the controller will do with a program of these settings that its user may not expect.
    pub fn notes(&self) -> Vec<&'static str> {
        let filled = |text: &str| !text.trim().is_empty();
        let mut notes = Vec::new();
        if self.laser {
            notes.push(
                "GRBL: power is on the scale of $30, which is full power (often 1000 or 255).",
            );
            if self.laser_mode == LaserMode::Dynamic {
                notes.push("GRBL: dynamic power needs laser mode, $32=1.");
            }
        } else if filled(&self.spindle) {
            notes.push(
                "GRBL: with $32=1 the spindle stays off until the plunge. Set $32=0 for a cutter.",
            );
        }
        notes.push(if filled(&self.blend) {
            "A blend (G64 P) is for LinuxCNC. GRBL refuses it."
        } else {
            "LinuxCNC: G61 stops at every corner. Type a blend to keep moving."
        });
        notes.push("The last line, M2, resets the work offset to G54.");
        notes
    }

    /// Rows of the settings' grid, for a program in inches or else in millimetres.
    pub fn show(&mut self, ui: &mut Ui, inches: bool) {
        let (length, speed, lift) = if inches {
            ("in", "in/min", "0.2")
        } else {
            ("mm", "mm/min", "5")
        };
        self.unit = length;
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
        self.tool(ui, length, speed, lift);
        choose(
            ui,
            "Order",
            "Which curves are cut first",
            &mut self.as_listed,
            &ORDERS,
        );
        let tip = "How far LinuxCNC may leave the path to keep its speed at corners";
        field(ui, ["Blend", "none", length], tip, &mut self.blend);
    }

    fn tool(&mut self, ui: &mut Ui, length: &str, speed: &str, lift: &str) {
        if self.laser {
            field(
                ui,
                ["Power", "needed", "S"],
                "The laser's power, on the controller's scale",
                &mut self.power,
            );
            return choose(
                ui,
                "Laser mode",
                "How the power follows the speed",
                &mut self.laser_mode,
                &MODES,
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

/// The number in the field called `name`, if it is not empty.
pub fn typed_number(name: &str, text: &str, kind: Kind) -> Result<Option<f64>, String> {
    match text.trim() {
        "" => Ok(None),
        text => evaluate(text, kind)
            .map(Some)
            .map_err(|reason| format!("{name}: {reason}")),
    }
}

pub fn field(ui: &mut Ui, [name, empty, unit]: [&str; 3], tip: &str, text: &mut String) {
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
