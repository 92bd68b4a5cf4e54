//! The jobs that the editor and the command line run on a document: a [`Request`] goes in, and an
//! [`Outcome`] comes out. Both are plain data. The charts' own numbers come from `analysis`.
//!
//! Each job has a file that runs it, and one that says how its answer is written ([`report::Report`]).

mod answer;
pub(crate) mod circular_arc;
mod convert;
mod convert_report;
mod cubics;
pub(crate) mod details;
mod divide;
mod divide_report;
pub(crate) mod flatten;
pub(crate) mod flatten_arcs;
mod flatten_report;
mod info;
mod info_report;
mod interpolate;
mod interpolate_report;
pub(crate) mod length;
mod length_report;
mod making;
mod outcome;
pub(crate) mod outline;
mod parameters;
mod parts;
mod parts_record;
pub(crate) mod polyline_index;
mod problem;
pub(crate) mod record;
pub(crate) mod report;
mod request;
mod runner;
mod scale;
mod solution_parts;
mod trees;
mod trees_report;
mod tune;
mod tune_report;
mod work;

pub(crate) use answer::Answer;
pub(crate) use convert::{ConvertSettings, Converted, Repertoire};
pub(crate) use divide::{Division, divide_options};
pub(crate) use flatten::Flattening;
pub(crate) use interpolate::Interpolated;
pub(crate) use making::{UNDIVIDED, check_part_sizes, obstacle_to_cutting};
pub(crate) use outcome::{CurveOutcome, Outcome};
pub(crate) use parameters::started;
pub(crate) use problem::{JobError, JobWarning};
pub(crate) use request::{AsIs, Request, Task};
pub(crate) use runner::run;
pub(crate) use scale::Scale;
pub(crate) use solution_parts::ListedSolution;
pub(crate) use tune::TuneSettings;
#[cfg(feature = "gui")]
pub(crate) use {
    divide::Solution,
    flatten::Statistics,
    parameters::same_partition,
    tune::{Tuned, tune_entry},
    work::Effort,
};
