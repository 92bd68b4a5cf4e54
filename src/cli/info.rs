//! `chordline info`

use super::job::{Fallback, JobArguments};
use super::stop::Stop;
use crate::job::{Request, Task};

const EXAMPLES: &str = "\
The result is a table unless --format or OUT's extension says otherwise.

Examples:
  chordline info drawing.svg
  chordline info drawing.svg --curve 2 --format json";

/// List a file's curves, with their type, length and bounds
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    job: JobArguments,
}

impl Arguments {
    pub fn run(self) -> Result<(), Stop> {
        self.job.run(Request::new(Task::Info), Fallback::Table)
    }
}
