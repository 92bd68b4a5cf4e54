//! `chordline flatten`

use clap::ValueEnum;

use super::job::{Fallback, JobArguments};
use super::stop::Stop;
use super::values::{counting_number, finite_number, one_of, positive_number};
use crate::document::{FlattenSettings, Samples};
use crate::flatten::FlattenMethod;
use crate::job::{Request, Task};

const EXAMPLES: &str = "\
The result is CSV unless --format or OUT's extension says otherwise.

Examples:
  chordline flatten drawing.svg --tolerance 0.01 -o points.csv
  chordline flatten drawing.svg --segments 40 --curve 2 --format json
  chordline example arch | chordline flatten - --tolerance 0.001 --method linear --samples 73";

/// Replace curves by the fewest segments within a tolerance
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The greatest distance allowed between the curve and a segment
    // Zero and below go on to the engine, which knows the least tolerance that would do for each curve.
    #[arg(long, value_name = "E", value_parser = finite_number, allow_hyphen_values = true)]
    #[arg(required_unless_present = "segments")]
    tolerance: Option<f64>,
    /// Find the least error that this many segments can reach
    #[arg(long, value_name = "M", value_parser = counting_number, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["tolerance", "method", "samples", "rule", "delta"])]
    segments: Option<usize>,
    /// How to place the nodes
    #[arg(long, default_value = "minimal", value_parser = one_of(FlattenMethod::ALL))]
    #[arg(help_heading = "Method")]
    method: FlattenMethod,
    /// The number of intervals in the table that the methods linear and lrbs use
    #[arg(long, value_name = "N", value_parser = counting_number, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["rule", "delta"])]
    #[arg(help_heading = "Method")]
    samples: Option<usize>,
    /// How to choose the number of intervals when --samples is not given
    #[arg(long, default_value = "auto")]
    #[arg(help_heading = "Method")]
    rule: Rule,
    /// The error allowed in the table, for the rules linear and quadratic [default: the tolerance]
    #[arg(long, value_name = "D", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(help_heading = "Method")]
    delta: Option<f64>,
    #[command(flatten)]
    job: JobArguments,
}

#[derive(Clone, Copy, ValueEnum)]
enum Rule {
    /// Seven intervals for each segment with linear, and two with lrbs
    Auto,
    /// From the tolerance alone (the paper's eq. 20)
    Reciprocal,
    /// From the error of linear interpolation (eq. 23)
    Linear,
    /// From the error of quadratic interpolation (eq. 25)
    Quadratic,
}

impl Arguments {
    pub fn run(self) -> Result<(), Stop> {
        let method = self.method;
        let samples = match (self.rule, self.delta) {
            (Rule::Linear, delta) => Samples::Linear { delta },
            (Rule::Quadratic, delta) => Samples::Quadratic { delta },
            (_, Some(_)) => {
                return Err(Stop::Usage(
                    "--delta needs --rule linear or --rule quadratic".into(),
                ));
            }
            (Rule::Reciprocal, None) => Samples::Reciprocal,
            (Rule::Auto, None) => self.samples.map_or(Samples::Auto, Samples::Count),
        };
        if samples != Samples::Auto && !method.is_published() {
            return Err(Stop::Usage(
                "--samples and --rule need --method linear or --method lrbs".into(),
            ));
        }
        let tolerance = self
            .tolerance
            .unwrap_or(FlattenSettings::default().tolerance);
        let settings = FlattenSettings {
            tolerance,
            segments: self.segments,
            method,
            samples,
        };
        self.job
            .run(Request::new(Task::Flatten(settings)), Fallback::Csv)
    }
}
