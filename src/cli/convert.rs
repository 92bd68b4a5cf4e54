//! `chordline convert`

use clap::Arg;

use super::console;
use super::job::{Fallback, JobArguments};
use super::stop::Stop;
use super::values::{one_of, positive_number};
use crate::document::SplineDegree;
use crate::formats::Format;
use crate::job::{ConvertSettings, Request, Task};

const EXAMPLES: &str = "\
The result is a Chordline document unless --format or OUT's extension says SVG, DXF or PDF.

Examples:
  chordline convert drawing.svg --to-units mm --degree 3 -o drawing.dxf
  chordline convert airfoil.dat --scale 180 --units mm -o rib.svg
  chordline convert parts.dxf --join --curve 4,1,6-9 -o parts.json";

/// Write the curves themselves, as a document, SVG, DXF or PDF
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_args(tailored))]
pub(super) struct Arguments {
    /// How far cubics may be from a curve that the format cannot hold exactly [default: 1e-6 of the curve's size]
    #[arg(long, value_name = "E", value_parser = positive_number, allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// In DXF, write cubics in place of splines of a higher degree
    #[arg(long, value_parser = one_of([SplineDegree::Cubic]))]
    degree: Option<SplineDegree>,
    #[command(flatten)]
    job: JobArguments,
}

/// Keeps the options for tables and programs out of this command's help, and lists only its own formats.
pub(super) fn tailored(argument: Arg) -> Arg {
    match (argument.get_id().as_str(), argument.get_help_heading()) {
        ("format", _) => argument
            .hide_possible_values(true)
            .help("json (a document), svg, dxf or pdf [default: chosen by OUT's extension]"),
        ("lines_only" | "details", _) | (_, Some("CSV" | "G-code")) => argument.hide(true),
        _ => argument,
    }
}

impl Arguments {
    pub fn run(self) -> Result<(), Stop> {
        let format = self.job.format(Fallback::Document).unwrap_or(Format::Json);
        if format == Format::Json && (self.degree.is_some() || self.tolerance.is_some()) {
            console::warning(
                "--degree and --tolerance have no effect here: a document holds every curve exactly",
            );
        }
        let settings = ConvertSettings {
            repertoire: format.repertoire(self.degree.is_some()),
            tolerance: self.tolerance,
        };
        self.job
            .run(Request::new(Task::Convert(settings)), Fallback::Document)
    }
}
