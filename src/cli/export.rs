//! `chordline export`

use super::job::JobArguments;
use super::stop::Stop;

const EXAMPLES: &str = "\
The tool and the settings are those saved in the document, and each curve's own. Hidden curves are left out.
The result is CSV unless --format or OUT's extension says otherwise.

Examples:
  chordline export panels.json -o panels.dxf
  chordline export heart.json --feed 600 --laser 800 -o heart.gcode";

/// Write what the editor's Export would, with the document's own settings
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    job: JobArguments,
}

impl Arguments {
    pub fn run(self) -> Result<(), Stop> {
        self.job.export()
    }
}
