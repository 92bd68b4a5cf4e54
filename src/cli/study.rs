//! `chordline study`

use std::ops::RangeInclusive;

use clap::ValueEnum;

use super::console;
use super::job::JobArguments;
use super::stop::Stop;
use super::values::{counting_number, one_of, positive_number};
use crate::analysis::divide_study;
use crate::divide::DivideMethod;
use crate::formats::write::tables;
use crate::job;
use crate::number::counted;

const EXAMPLES: &str = "\
The result is CSV, with a row for each run. A run that fails has the cause in its row.

Examples:
  chordline example wavy | chordline study - --chords 3..28 --tolerance 1e-4 1e-6
  chordline example arch | chordline study - --chords 9 --against n1 --method redistribute";

/// Measure a method's iterations, branches and time on one curve
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("format", |format| format.hide(true)))]
#[command(mut_arg("curve", |curve| curve.value_name("K").help("Study the K-th curve, counting from 1, if there are several")))]
pub(super) struct Arguments {
    /// The numbers of chords: one, or a range with both ends included
    #[arg(short = 'n', long, value_name = "A..B", default_value = "3..28", value_parser = counts)]
    chords: RangeInclusive<usize>,
    /// The most by which the longest chord may exceed the shortest; several give a run each
    #[arg(long, value_name = "E", num_args = 1.., default_value = "1e-4")]
    #[arg(value_parser = positive_number, allow_negative_numbers = true)]
    tolerance: Vec<f64>,
    /// The method to study
    #[arg(long, default_value = "brent")]
    #[arg(value_parser = one_of([DivideMethod::Brent, DivideMethod::Redistribute, DivideMethod::Newton]))]
    method: DivideMethod,
    /// What varies from one run to the next
    #[arg(long, default_value = "n")]
    against: Against,
    #[command(flatten)]
    job: JobArguments,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Against {
    /// The number of chords, half of which are walked forward
    N,
    /// The depth of the forward tree as well, from 0 to n - 1
    N1,
}

fn counts(text: &str) -> Result<RangeInclusive<usize>, String> {
    let (least, most) = text.split_once("..").unwrap_or((text, text));
    let range = counting_number(least)?..=counting_number(most)?;
    if range.is_empty() {
        Err("the smaller number goes first, as in 3..28".into())
    } else {
        Ok(range)
    }
}

impl Arguments {
    pub fn run(self) -> Result<(), Stop> {
        let method = self.method;
        let every_n1 = self.against == Against::N1;
        let plan = divide_study::Plan {
            counts: self.chords,
            every_n1,
            tolerances: self.tolerance,
            method,
        };
        let (name, entry) = self.job.curve_for_table()?;
        let failed = |cause: String| Stop::Failed(format!("{name}: {cause}"));
        let curve = job::started(&entry).map_err(|error| failed(error.to_string()))?;
        let runs =
            console::with_progress(|control| divide_study::run(&curve, &plan, control, |_| {}))
                .map_err(failed)?;
        console::deliver(self.job.output(), |out| {
            Ok(out.write_all(tables::study(method, &runs).as_bytes())?)
        })?;
        let failures = runs.iter().filter(|run| run.chord.is_err()).count();
        console::note(&format!(
            "{name}: {}, of which {failures} failed",
            counted(runs.len(), "run")
        ));
        Ok(())
    }
}
