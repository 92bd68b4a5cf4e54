//! `chordline trees`

use super::job::{Fallback, JobArguments};
use super::stop::Stop;
use super::values::{counting_number, finite_number, positive_number};
use crate::document::DivideSettings;
use crate::job::{Request, Task};

const EXAMPLES: &str = "\
Example:
  chordline example wavy | chordline trees - -n 3 --radius 6 --format json";

/// Walk a circle from both ends of curves, and list the two trees of its crossings
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The number of chords: the trees' depths add up to N - 1
    #[arg(short = 'n', long, value_name = "N", value_parser = counting_number, allow_negative_numbers = true)]
    count: usize,
    /// The radius of the circle
    #[arg(long, value_name = "R", value_parser = positive_number, allow_negative_numbers = true)]
    radius: f64,
    /// The depth of the forward tree [default: N/2]
    #[arg(long, value_name = "K")]
    n1: Option<usize>,
    /// The parameter at which closed curves start
    #[arg(long, value_name = "T", value_parser = finite_number, allow_negative_numbers = true)]
    start: Option<f64>,
    #[command(flatten)]
    job: JobArguments,
}

impl Arguments {
    pub fn run(self) -> Result<(), Stop> {
        let settings = DivideSettings {
            count: self.count,
            n1: self.n1,
            ..DivideSettings::default()
        };
        let task = Task::Trees {
            settings,
            radius: self.radius,
        };
        self.job.run(
            Request {
                start: self.start,
                ..Request::new(task)
            },
            Fallback::Csv,
        )
    }
}
