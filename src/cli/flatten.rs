//! `chordline flatten`

use clap::ValueEnum;

use super::console;
use super::job::{Fallback, JobArguments};
use super::stop::Stop;
use super::values::{counting_number, finite_number, one_of, positive_number};
use crate::document::{FlattenSettings, Samples};
use crate::flatten::FlattenMethod;
use crate::formats::Format;
use crate::job::flatten::ARC_CORNER_ANGLE;
use crate::job::{Request, Task};

const EXAMPLES: &str = "\
The result is CSV unless --format or OUT's extension says otherwise.

Examples:
  chordline flatten drawing.svg --tolerance 0.01 -o points.csv
  chordline flatten drawing.svg --tolerance 0.01 --arcs --feed 300 -o cut.nc
  chordline flatten drawing.svg --segments 40 --curve 2 --format json
  chordline example arch | chordline flatten - --tolerance 0.001 --method linear --samples 73";

/// Replace curves by the fewest segments, or by lines and arcs, within a tolerance
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The greatest distance allowed between the curve and a segment
    // Zero and below go on to the engine, which knows the least tolerance that would do for each curve.
    #[arg(long, value_name = "E", value_parser = finite_number, allow_hyphen_values = true)]
    #[arg(required_unless_present = "segments")]
    tolerance: Option<f64>,
    /// Use circular arcs as well as lines, which meet without a kink except at corners. For plane curves
    #[arg(long)]
    arcs: bool,
    /// Joints that turn by fewer degrees need not be kept [default: 20 with --arcs; otherwise every corner is kept]
    #[arg(long, value_name = "A", value_parser = corner_angle, allow_negative_numbers = true)]
    corner_angle: Option<f64>,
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

fn corner_angle(text: &str) -> Result<f64, String> {
    finite_number(text)
        .ok()
        .filter(|angle| FlattenSettings::CORNER_ANGLES.contains(angle))
        .ok_or_else(|| "it must be a number of degrees from 0 to 180".into())
}

impl Arguments {
    /// Refuses what arcs cannot be combined with, and names what has no effect.
    fn check_arcs(&self) -> Result<(), Stop> {
        if self.arcs && self.segments.is_some() {
            return Err(Stop::Usage(
                "--arcs works to a tolerance: give --tolerance in place of --segments".into(),
            ));
        }
        if self.arcs && self.method.is_published() {
            return Err(Stop::Usage(
                "the methods linear and lrbs make lines only: leave out --method or --arcs".into(),
            ));
        }
        if self.arcs && self.method != FlattenMethod::default() {
            console::warning("--method has no effect here: it is for lines without --arcs");
        }
        if self.corner_angle.is_some() && self.method.is_published() {
            console::warning(
                "--corner-angle has no effect here: the methods linear and lrbs keep no corners",
            );
        }
        Ok(())
    }

    pub fn run(self) -> Result<(), Stop> {
        self.check_arcs()?;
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
        let mut settings = FlattenSettings {
            tolerance,
            segments: self.segments,
            method,
            samples,
            arcs: self.arcs,
            corner_angle: self.corner_angle,
        };
        // Lines along the arcs would add their error to that of the arcs, so they are laid along the curve itself.
        let is_drawing = self
            .job
            .format(Fallback::Csv)
            .is_some_and(Format::is_drawing);
        if self.arcs && self.job.lines_only() && is_drawing {
            console::warning("--lines-only overrules --arcs: the curves are flattened into lines");
            settings.arcs = false;
            settings.corner_angle.get_or_insert(ARC_CORNER_ANGLE);
        }
        self.job
            .run(Request::new(Task::Flatten(settings)), Fallback::Csv)
    }
}
