//! Hands a job's outcome to the writer for a format.

mod atomic;
mod conic;
mod convert;
mod csv;
mod csv_writer;
mod cut_list;
mod drawing;
mod dxf;
mod error;
mod export;
mod figure;
mod format;
mod gcode;
mod gcode_options;
mod holes;
mod json;
mod options;
mod paper;
mod parts;
#[cfg(test)]
mod parts_tests;
mod pdf;
mod svg;
mod svg_page;
mod svg_pen;
pub(crate) mod tables;
#[cfg(test)]
mod tests;
mod warnings;

use std::io::{BufWriter, Write};

pub(crate) use atomic::write_atomically;
pub(crate) use convert::{in_units, source_unit, unit_warning};
#[cfg(feature = "gui")]
pub(crate) use csv::clipboard_cells;
pub(crate) use error::WriteError;
pub(crate) use export::ExportPlan;
pub use format::Format;
pub(crate) use gcode_options::{CutOrder, GcodeOptions, LaserMode};
pub(crate) use options::{Separator, WriteOptions};
pub use paper::Paper;
#[cfg(feature = "gui")]
pub(crate) use pdf::SheetMap;
pub(crate) use pdf::sheet_count;
#[cfg(feature = "gui")]
pub(crate) use svg_pen::escaped;
pub(crate) use warnings::write_warnings;

use crate::job::Outcome;
use drawing::Drawing;

/// Large enough that system calls cost little beside turning numbers into text.
const BUFFER_SIZE: usize = 1 << 16;

/// Writes `outcome` as it goes, and copies it only to change its unit. `out` needs no buffer of its own.
///
/// Any error but that of `out` itself comes before the first byte.
pub(crate) fn write(
    outcome: &Outcome,
    format: Format,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let (_, answer) = outcome.answered().next().ok_or(WriteError::NoResult)?;
    let contents = answer.contents();
    format.holds(contents)?;
    options.check(format)?;
    let outcome = &*in_units(outcome, options)?;
    let drawing = || Drawing::with_parts(outcome);
    let mut out = BufWriter::with_capacity(BUFFER_SIZE, out);
    match format {
        Format::Csv if outcome.lists_parts() => cut_list::write(outcome, options, &mut out)?,
        Format::Csv => csv::write(outcome, options, &mut out)?,
        Format::Json if contents.curves => json::write_document(outcome, &mut out)?,
        Format::Json => json::write(outcome, options, &mut out)?,
        Format::Svg => svg::write(&drawing(), options, &mut out)?,
        Format::Dxf => dxf::write(&drawing(), options, &mut out)?,
        Format::Pdf => pdf::write(outcome, options, &mut out)?,
        Format::Gcode => gcode::write(&drawing(), options, &mut out)?,
    }
    Ok(out.flush()?)
}
