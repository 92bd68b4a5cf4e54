//! `chordline completions`

use super::console;
use super::stop::Stop;

const EXAMPLES: &str = "\
Examples:
  source <(chordline completions bash)
  chordline completions fish > ~/.config/fish/completions/chordline.fish";

/// Print a script that lets a shell complete commands and options
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The shell to write the script for
    shell: clap_complete::Shell,
}

impl Arguments {
    pub fn run(self, mut program: clap::Command) -> Result<(), Stop> {
        // The generator panics if a write fails, so it writes to memory rather than to a pipe that may close.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "chordline", &mut script);
        console::print(&script)
    }
}
