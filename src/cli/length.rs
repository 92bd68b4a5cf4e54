//! `chordline length`

use super::job::{Fallback, JobArguments};
use super::stop::Stop;
use super::values::{finite_number, one_of};
use crate::document::LengthSettings;
use crate::job::{Request, Task};
use crate::length::LengthMethod;

const EXAMPLES: &str = "\
The result is a table unless --format or OUT's extension says otherwise.

Examples:
  chordline length drawing.svg
  chordline example sine | chordline length - --method two-chord --tolerance 0.001";

/// Measure the length of curves
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// How to measure
    #[arg(long, default_value = "gauss", value_parser = one_of(LengthMethod::ALL))]
    method: LengthMethod,
    /// The greatest error, in the file's unit [default: 1e-6 of the length; gauss always gives 1e-12 of it]
    #[arg(long, value_name = "E", value_parser = finite_number, allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// The recursion probes each arc at 2^S - 1 points
    #[arg(short, long = "levels", value_name = "S", default_value_t = LengthSettings::default().s)]
    #[arg(help_heading = "The recursion")]
    s: u32,
    /// How far the probes are shifted, from 0 to 0.5 of the step between them
    #[arg(short, long = "shift", value_name = "Q", default_value_t = LengthSettings::default().q)]
    #[arg(value_parser = finite_number, allow_negative_numbers = true)]
    #[arg(help_heading = "The recursion")]
    q: f64,
    /// The safety factor: an arc is halved if a probe finds more error than A times the arc's share of the tolerance
    #[arg(long, value_name = "A", default_value_t = LengthSettings::default().alpha)]
    #[arg(value_parser = finite_number, allow_negative_numbers = true)]
    #[arg(help_heading = "The recursion")]
    alpha: f64,
    #[command(flatten)]
    job: JobArguments,
}

impl Arguments {
    pub fn run(self) -> Result<(), Stop> {
        let Self {
            method,
            tolerance,
            s,
            q,
            alpha,
            job,
        } = self;
        job.run(
            Request::new(Task::Length(LengthSettings {
                method,
                tolerance,
                s,
                q,
                alpha,
            })),
            Fallback::Table,
        )
    }
}
