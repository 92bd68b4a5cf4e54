//! `chordline divide`

use super::job::{Fallback, JobArguments};
use super::{Stop, counting_number};
use crate::document::DivideSettings;
use crate::job::Task;

const EXAMPLES: &str = "\
The result is CSV unless --format or OUT's extension says otherwise.

Examples:
  chordline divide drawing.svg -n 12 -o points.csv
  chordline divide drawing.svg -n 40 --curve 2 --format json
  chordline example wavy | chordline divide - -n 9";

/// Divide curves into equal chords, from end to end
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The number of chords, which gives N + 1 points
    #[arg(short = 'n', long, value_name = "N", value_parser = counting_number, allow_negative_numbers = true)]
    count: usize,
    #[command(flatten)]
    job: JobArguments,
}

impl Arguments {
    /// The settings saved in a document are the editor's: a command does what its arguments say, whatever the file.
    pub fn run(self) -> Result<(), Stop> {
        self.job.run(Task::Divide(DivideSettings { count: self.count }), Fallback::Csv)
    }
}
