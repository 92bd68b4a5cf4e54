//! `chordline divide`

use super::job::{Fallback, JobArguments};
use super::making::MakingArguments;
use super::stop::Stop;
use super::values::{counting_number, finite_number, one_of, positive_number};
use crate::divide::DivideMethod;
use crate::document::{DivideSettings, Spacing};
use crate::job::{Request, Task};

const EXAMPLES: &str = "\
The result is CSV unless --format or OUT's extension says otherwise.

Examples:
  chordline divide drawing.svg -n 12 -o points.csv
  chordline divide drawing.svg --chord 25 --curve 2 --format json
  chordline example wavy | chordline divide - -n 3 --all";

/// Divide curves into equal chords
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The number of chords, from end to end, which gives N + 1 points
    #[arg(short = 'n', long, value_name = "N", value_parser = counting_number, allow_negative_numbers = true)]
    #[arg(required_unless_present = "chord")]
    count: Option<usize>,
    /// Step from the start by chords of this length, or with --by arc along the curve, as far as they fit
    #[arg(long, value_name = "C", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["count", "all", "method", "n1"])]
    chord: Option<f64>,
    /// Write every partition, longest chord first
    #[arg(long)]
    all: bool,
    /// What is equal from one point to the next
    #[arg(long, default_value = "chord")]
    #[arg(value_parser = one_of(Spacing::ALL.into_iter().filter(|by| by.is_counted())))]
    by: Spacing,
    /// How to find equal chords
    #[arg(long, default_value = "auto", value_parser = one_of(DivideMethod::ALL))]
    #[arg(help_heading = "Method")]
    method: DivideMethod,
    /// The depth of the forward tree, for redistribute and brent [default: N/2]
    #[arg(long, value_name = "K")]
    #[arg(help_heading = "Method")]
    n1: Option<usize>,
    /// The most by which the longest chord may exceed the shortest [default: 1e-9 of a chord]
    #[arg(long, value_name = "E", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(help_heading = "Method")]
    tolerance: Option<f64>,
    /// The parameter at which closed curves start
    #[arg(long, value_name = "T", value_parser = finite_number, allow_negative_numbers = true)]
    start: Option<f64>,
    #[command(flatten)]
    making: MakingArguments,
    #[command(flatten)]
    job: JobArguments,
}

impl Arguments {
    /// The settings saved in a document are the editor's: a command does what its arguments say, whatever the file.
    pub fn run(self) -> Result<(), Stop> {
        if self.by != Spacing::Chord && (self.all || self.method != DivideMethod::Auto) {
            return Err(Stop::Usage(
                "--all and --method apply to equal chords only, so they need --by chord".into(),
            ));
        }
        if self.all && self.method != DivideMethod::Auto {
            return Err(Stop::Usage(
                "--all runs its own search, so it cannot be used with another --method".into(),
            ));
        }
        let defaults = DivideSettings::default();
        let settings = DivideSettings {
            count: self.count.unwrap_or(defaults.count),
            chord: self.chord.unwrap_or(defaults.chord),
            by: match (self.chord, self.by) {
                (None, by) => by,
                (Some(_), Spacing::Chord) => Spacing::Step,
                (Some(_), Spacing::Arc) => Spacing::ArcStep,
                (Some(_), _) => {
                    return Err(Stop::Usage(
                        "--chord is a length, so it goes with --by chord or --by arc".into(),
                    ));
                }
            },
            method: self.method,
            n1: self.n1,
            tolerance: self.tolerance,
            all: self.all,
            ..defaults
        };
        let settings = self
            .making
            .added_to(settings, self.job.format(Fallback::Csv));
        self.job.run(
            Request {
                start: self.start,
                ..Request::new(Task::Divide(settings))
            },
            Fallback::Csv,
        )
    }
}
