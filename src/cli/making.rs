//! The options of `divide` that say what is made: a cut list, parts at their width, or holes.

use clap::Args;

use super::console;
use super::values::positive_number;
use crate::document::DivideSettings;
use crate::formats::Format;

#[derive(Args)]
pub(super) struct MakingArguments {
    /// Write the cut list: a row for each part in CSV, and `parts` in JSON
    #[arg(long, help_heading = "Parts and holes")]
    parts: bool,
    /// The parts' width, centred on the chord. The cut list gains both edges, and a drawing shows the parts
    #[arg(long, value_name = "W", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(help_heading = "Parts and holes")]
    width: Option<f64>,
    /// Draw a circle of this diameter at each point, in place of the chords
    #[arg(long, value_name = "D", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(help_heading = "Parts and holes")]
    hole: Option<f64>,
    /// Also draw the undivided curve, as it was before any offset, on a layer of its own
    #[arg(long, help_heading = "Parts and holes")]
    outline: bool,
}

impl MakingArguments {
    /// `settings` with these options. Those that `format` has no use for get a warning.
    pub fn added_to(&self, settings: DivideSettings, format: Option<Format>) -> DivideSettings {
        let Self {
            parts,
            width,
            hole,
            outline,
        } = *self;
        let draws = format.is_some_and(Format::is_drawing);
        let drawings = "SVG, DXF, PDF and G-code";
        let idle = [
            (
                parts && draws && format != Some(Format::Pdf),
                "--parts",
                "CSV, JSON and PDF",
            ),
            (
                width.is_some() && !parts && !draws,
                "--width",
                "--parts, and for drawings",
            ),
            (hole.is_some() && !draws, "--hole", drawings),
            (outline && !draws, "--outline", drawings),
        ];
        for (_, option, purpose) in idle.into_iter().filter(|(idle, ..)| *idle) {
            console::warning(&format!("{option} has no effect here: it is for {purpose}"));
        }
        DivideSettings {
            parts,
            width,
            hole,
            outline,
            ..settings
        }
    }
}
