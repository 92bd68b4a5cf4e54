//! Files in and out. A reader makes a document, and a writer takes a job's outcome.
//!
//! A format to read is a variant of `read::Source`, and a format to write is a variant of [`Format`]. Each writer
//! matches on every kind of answer, so the compiler lists the places that another job has to fill in.

pub(crate) mod number;
pub(crate) mod read;
#[cfg(test)]
mod tests;
mod units;
pub(crate) mod write;

pub(crate) use read::*;
pub(crate) use units::Unit;
pub(crate) use write::atomic::write_atomically;
pub(crate) use write::convert::{in_units, source_unit};
pub(crate) use write::csv::clipboard_cells;
pub(crate) use write::gcode::GcodeOptions;
pub(crate) use write::svg::escaped;
pub(crate) use write::{Format, Separator, WriteError, WriteOptions, write, write_warnings};

use crate::job::{Division, Solution};

/// The solutions that an export holds, each with its rank among all that were found.
pub(crate) fn written_solutions(division: &Division) -> impl Iterator<Item = (usize, &Solution)> {
    division
        .solutions
        .iter()
        .enumerate()
        .filter(|(rank, _)| division.all || *rank == division.chosen)
}

/// The system's words for an error, without its number.
fn io_cause(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error")
        .map_or(text.as_str(), |(cause, _)| cause)
        .to_owned()
}
