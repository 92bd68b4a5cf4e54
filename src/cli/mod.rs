//! The command line: arguments and printing. Each command has a file, and `docs/cli.md` is the manual.

mod completions;
mod console;
mod convert;
mod curve_list;
mod divide;
mod example;
mod export;
mod flatten;
mod info;
mod interpolate;
mod job;
mod length;
mod making;
mod offsetting;
mod reading;
mod report;
mod shaping;
mod stop;
mod study;
mod trees;
mod tune;
mod values;
pub(crate) mod wording;
mod writing;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};

use stop::Stop;

const EXAMPLES: &str = "\
Examples:
  chordline drawing.svg                               Open a drawing in the editor
  chordline divide drawing.svg -n 12 -o points.csv    Divide each curve into 12 equal chords
  chordline flatten part.dxf --tolerance 0.01         List the nodes of the fewest segments
  chordline length drawing.svg                        Measure each curve
  chordline interpolate rib.csv --tolerance 0.01      List the nodes of a curve through points
  chordline convert drawing.svg -o drawing.dxf        Write the curves themselves
  chordline tune wall.svg --chord 600 -o fitted.svg   Move a curve until whole parts fit it
  chordline export panels.json -o panels.dxf          Export a document with its own settings
  chordline example wavy | chordline divide - -n 9    Try it on a built-in curve

It reads SVG, DXF, tables of points (CSV, text, airfoils) and its own JSON documents.
It writes CSV, JSON, SVG, DXF, G-code and PDF.

The exit status is 0 when done, 1 when the input or the job failed, and 2 when the arguments are wrong.";

/// Divides curves into equal chords, flattens and measures them, and interpolates points. With no command, opens the editor.
#[derive(Parser)]
#[command(name = "chordline", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Arguments {
    /// A Chordline document, an SVG or DXF drawing or a table of points to open in the editor
    file: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Parser)]
#[command(name = "chordline")]
enum CommandOnly {
    #[command(flatten)]
    Command(Command),
}

#[derive(Subcommand)]
enum Command {
    Divide(divide::Arguments),
    Flatten(flatten::Arguments),
    Length(length::Arguments),
    Interpolate(interpolate::Arguments),
    Convert(convert::Arguments),
    Tune(tune::Arguments),
    Export(export::Arguments),
    Info(info::Arguments),
    Trees(trees::Arguments),
    Study(study::Arguments),
    Example(example::Arguments),
    Completions(completions::Arguments),
}

/// Runs the program on the process's arguments.
pub(crate) fn run(open_editor: fn(Option<PathBuf>) -> Result<(), String>) -> ExitCode {
    let ended = parse().and_then(|arguments| match arguments.command {
        Some(Command::Divide(arguments)) => arguments.run(),
        Some(Command::Length(arguments)) => arguments.run(),
        Some(Command::Trees(arguments)) => arguments.run(),
        Some(Command::Study(arguments)) => arguments.run(),
        Some(Command::Flatten(arguments)) => arguments.run(),
        Some(Command::Interpolate(arguments)) => arguments.run(),
        Some(Command::Convert(arguments)) => arguments.run(),
        Some(Command::Tune(arguments)) => arguments.run(),
        Some(Command::Export(arguments)) => arguments.run(),
        Some(Command::Info(arguments)) => arguments.run(),
        Some(Command::Example(arguments)) => arguments.run(),
        Some(Command::Completions(arguments)) => arguments.run(Arguments::command()),
        None => {
            arguments.file.as_deref().map_or(Ok(()), check_editable)?;
            open_editor(arguments.file).map_err(Stop::Failed)
        }
    });
    if let Err(Stop::Usage(message) | Stop::Failed(message)) = &ended {
        console::error(message);
    }
    match ended {
        Ok(()) | Err(Stop::PipeClosed) => ExitCode::SUCCESS,
        Err(Stop::Failed(_) | Stop::Reported) => ExitCode::FAILURE,
        Err(Stop::Usage(_)) => ExitCode::from(2),
    }
}

fn parse() -> Result<Arguments, Stop> {
    // A bare word that names no file is a command, perhaps misspelt, and clap can then suggest the right one.
    let first = std::env::args_os().nth(1).map(PathBuf::from);
    let is_word = |path: &Path| {
        path.to_str()
            .is_some_and(|text| text.chars().all(|c| c.is_ascii_alphabetic()))
    };
    let parsed = match first {
        Some(first) if is_word(&first) && !first.exists() => CommandOnly::try_parse()
            .map(|CommandOnly::Command(command)| Arguments {
                file: None,
                command: Some(command),
            })
            // The full parser has the whole of the help.
            .or_else(|error| {
                if error.use_stderr() {
                    Err(error)
                } else {
                    Arguments::try_parse()
                }
            }),
        _ => Arguments::try_parse(),
    };
    parsed.map_err(|error| {
        if error.kind() != ErrorKind::ValueValidation {
            error.exit();
        }
        // Our own reason says it all, so clap's pointer to the help is left off.
        let text = error.to_string();
        Stop::Usage(
            text.lines()
                .next()
                .unwrap_or_default()
                .trim_start_matches("error: ")
                .into(),
        )
    })
}

/// A mistyped name is better told in the terminal where it was typed than in a window.
fn check_editable(file: &Path) -> Result<(), Stop> {
    if file == Path::new("-") {
        return Err(Stop::Usage(
            "the editor cannot read standard input: give it a file".into(),
        ));
    }
    match file.try_exists() {
        Ok(false) => Err(Stop::Failed(format!(
            "{}: No such file or directory",
            file.display()
        ))),
        _ => Ok(()),
    }
}
