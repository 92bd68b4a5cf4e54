//! `chordline example`

use clap::builder::PossibleValuesParser;

use super::console;
use super::stop::Stop;
use crate::document::examples;

const EXAMPLES: &str = "\
Examples:
  chordline example
  chordline example wavy > wavy.json";

/// List the built-in documents, or print one
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The document to print
    #[arg(value_parser = PossibleValuesParser::new(examples::names()))]
    name: Option<String>,
}

impl Arguments {
    pub fn run(self) -> Result<(), Stop> {
        if let Some(text) = self.name.as_deref().and_then(examples::text) {
            return console::print(text.as_bytes());
        }
        let width = examples::names().map(str::len).max().unwrap_or(0);
        let line = |name| {
            format!(
                "{name:width$}  {}\n",
                examples::about(name).unwrap_or_default()
            )
        };
        console::print(examples::names().map(line).collect::<String>().as_bytes())
    }
}
