//! Files in and out. A reader makes a document, and a writer takes a job's outcome.
//!
//! A format to read is a variant of `read::detect::Source`, and a format to write is a variant of
//! [`Format`]. No writer knows the kinds of answer: each answer supplies its own rows, record and
//! drawing through [`crate::job::report::Report`].

mod io_error;
pub(crate) mod read;
#[cfg(test)]
mod tests;
mod units;
pub(crate) mod write;

pub(crate) use read::{Import, ReadOptions, read, read_file, read_stream};
#[cfg(feature = "gui")]
pub(crate) use read::{holds_table, read_bytes};
pub(crate) use units::{Unit, millimetres_per_unit};
pub(crate) use write::{
    CutOrder, ExportPlan, Format, GcodeOptions, LaserMode, Separator, WriteError, WriteOptions,
    in_units, source_unit, unit_warning, write, write_atomically, write_warnings,
};
#[cfg(feature = "gui")]
pub(crate) use write::{clipboard_cells, escaped};
