//! What every job's command shares: the input, the choice of curve, the output, and the steps between them.

use std::fs;
use std::path::{Path, PathBuf};

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use super::curve_list::CurveList;
use super::reading::ReadArguments;
use super::shaping::ShapeArguments;
use super::stop::Stop;
use super::wording::worded;
use super::writing::WriteArguments;
use super::{console, offsetting, report};
use crate::document::{Document, Entry};
use crate::formats::{self, ExportPlan, Format, Import, WriteError, WriteOptions};
use crate::job::{self, Answer, JobWarning, Request, Task};
use crate::message::Message;
use crate::number::counted;

#[derive(Args)]
pub(super) struct JobArguments {
    /// A Chordline document, an SVG or DXF drawing or a table of points; - reads standard input
    file: PathBuf,
    /// Write to this file instead of standard output. If writing fails, the file is left as it was
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format of the result [default: chosen by OUT's extension]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Work on these curves, in this order, such as 3 or 4,1,6-9 [default: every curve]
    #[arg(long, value_name = "LIST", value_parser = CurveList::parse, allow_negative_numbers = true)]
    curve: Option<CurveList>,
    #[command(flatten)]
    reading: ReadArguments,
    #[command(flatten)]
    pub shaping: ShapeArguments,
    #[command(flatten)]
    writing: WriteArguments,
}

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.extension()))
    }
}

/// What a command writes when the user names no format.
pub(super) enum Fallback {
    Csv,
    Table,
    Document,
}

impl JobArguments {
    /// Reads the input, runs `request` on it, writes the result and sums it up.
    pub fn run(&self, request: Request, fallback: Fallback) -> Result<(), Stop> {
        self.run_edited(request, fallback, |_, _| {})
    }

    /// Like [`Self::run`], with a change to the document first. `edit` is given the indices of the chosen curves.
    pub fn run_edited(
        &self,
        mut request: Request,
        fallback: Fallback,
        edit: impl FnOnce(&mut Document, &[usize]),
    ) -> Result<(), Stop> {
        let format = self.format(fallback);
        let options = self.writing.options(&request.task, format, self.output())?;
        self.protect_input()?;
        let mut document = self.read()?.document;
        self.check_unit(&document, &options)?;
        request.curves = self.selection(&document)?;
        let among = request.indices(&document);
        edit(&mut document, &among);
        self.carry_out(document, request, format, options)
    }

    /// Runs the document's own tool with its own settings, as the editor's Export does.
    pub fn export(&self) -> Result<(), Stop> {
        self.protect_input()?;
        let mut import = self.read()?;
        import.settle();
        let (document, format) = (import.document, self.format(Fallback::Csv));
        let among = self.selection(&document)?;
        let tool = document.settings.tool;
        let plan = ExportPlan::of_results(&document, tool, format, among.as_deref());
        let options = (self.writing).options(&plan.request.task, format, self.output())?;
        self.check_unit(&document, &options)?;
        let name = self.input_name();
        if let Some(refusal) = plan.refusal() {
            return Err(Stop::Failed(format!("{name}: {refusal}")));
        }
        for omission in &plan.omissions {
            console::warning(&format!("{name}: {omission}"));
        }
        self.carry_out(document, plan.request, format, options)
    }

    fn check_unit(&self, document: &Document, options: &WriteOptions) -> Result<(), Stop> {
        let own = document.units.as_deref();
        formats::source_unit(own, options).map_err(|error| self.refused(&error))?;
        if let Some(warning) = formats::unit_warning(own, options) {
            console::warning(&format!("{}: {}", self.input_name(), worded(&warning)));
        }
        Ok(())
    }

    fn refused(&self, error: &WriteError) -> Stop {
        Stop::Failed(format!("{}: {}", self.input_name(), worded(error)))
    }

    fn carry_out(
        &self,
        mut document: Document,
        mut request: Request,
        format: Option<Format>,
        options: WriteOptions,
    ) -> Result<(), Stop> {
        let chosen = request.indices(&document);
        if let (
            Task::Convert(settings)
            | Task::Tune {
                written_as: settings,
                ..
            },
            None,
        ) = (&request.task, &request.curves)
            && let Some(note) = settings.omission(&document)
        {
            let note = format!("{}: {note}", self.input_name());
            if chosen.is_empty() {
                return Err(Stop::Failed(format!(
                    "{note}, which leaves none: name some with --curve"
                )));
            }
            console::warning(&note);
        }
        self.shaping.apply_to_page(&mut document);
        let mut shaped: Vec<_> = chosen
            .iter()
            .map(|&index| (index, self.shaping.apply(&mut document.curves[index])))
            .collect();
        let mut replaced = offsetting::Replaced::default();
        if let Some(distance) = self.offset() {
            (shaped, replaced) =
                offsetting::apply(&mut document, shaped, distance, &self.input_name());
            if shaped.is_empty() {
                return Err(Stop::Reported);
            }
            request.curves = Some(shaped.iter().map(|(index, _)| *index).collect());
        }
        request.deviations = format.is_some_and(Format::has_deviations);
        request.details = options.details;
        let mut outcome = console::with_progress(|control| job::run(&document, &request, control));
        let is_whole = !replaced.has_failures;
        replaced.restore_outlines(&mut outcome);
        for (curve, (_, warnings)) in outcome
            .curves
            .iter_mut()
            .zip(shaped)
            .filter(|(curve, _)| curve.answer.is_ok())
        {
            // Before any change of unit, so that a typo's numbers are those in the user's file.
            let of_input = curve.answer.iter().flat_map(Answer::input_warnings);
            let notes = warnings.into_iter().chain(of_input).map(JobWarning::Note);
            curve.warnings.splice(..0, notes);
        }
        // Converted here, so that the table and the summary are in the same unit as a file.
        let outcome =
            formats::in_units(&outcome, &options).map_err(|error| self.refused(&error))?;
        let options = WriteOptions {
            source_units: options.units.or(options.source_units),
            ..options
        };

        let failures = outcome
            .curves
            .iter()
            .filter(|curve| curve.answer.is_err())
            .count();
        report::problems(&self.input_name(), &outcome);
        if failures == outcome.curves.len() {
            return Err(Stop::Reported);
        }
        for warning in format
            .iter()
            .flat_map(|format| formats::write_warnings(&outcome, *format, &options))
        {
            console::warning(&worded(&warning));
        }
        if format == Some(Format::Gcode) && !options.lines_only && report::replaces_arcs(&outcome) {
            console::note(
                "note: circular arcs are cut as short lines: --arcs keeps them as G2 and G3",
            );
        }
        let delivered = console::deliver(self.output(), |out| match format {
            Some(format) => formats::write(&outcome, format, &options, out),
            None => Ok(out.write_all(report::table(&outcome).as_bytes())?),
        });
        if format == Some(Format::Pdf)
            && delivered.is_ok()
            && let Some(sheets) = formats::write::sheet_count(&outcome, &options)
        {
            console::note(&format!("the drawing takes {sheets}: print at 100%"));
        }
        match delivered {
            Ok(()) => {
                report::moves(&outcome)
                    .iter()
                    .for_each(|line| console::note(line));
                console::note(&report::summary(&outcome, self.output()));
            }
            Err(Stop::PipeClosed) => {}
            Err(stop) => return Err(stop),
        }
        if failures == 0 && is_whole {
            Ok(())
        } else {
            Err(Stop::Reported)
        }
    }

    /// The name and the entry of the one curve that a command makes a CSV table of.
    pub fn curve_for_table(&self) -> Result<(String, Entry), Stop> {
        if self.format(Fallback::Csv) != Some(Format::Csv) || self.writing.any() {
            return Err(Stop::Usage(
                "this command writes CSV only, and takes none of the options for writing".into(),
            ));
        }
        self.protect_input()?;
        let mut document = self.read()?.document;
        let index = match (self.selection(&document)?, document.curves.len()) {
            (Some(indices), _) if indices.len() > 1 => {
                return Err(Stop::Usage(
                    "this command takes one curve: give --curve one number".into(),
                ));
            }
            (Some(indices), _) => indices[0],
            (None, 1) => 0,
            (None, count) => {
                return Err(Stop::Usage(format!(
                    "{} has {count} curves: choose one with --curve",
                    self.input_name()
                )));
            }
        };
        let (name, mut entry) = (document.name_of(index), document.curves.swap_remove(index));
        let mut warnings = self.shaping.apply(&mut entry);
        if let Some(distance) = self.offset() {
            let failed =
                |text: String| Stop::Failed(format!("{}, {name}: {text}", self.input_name()));
            let (mut loops, notes) = offsetting::entries(&entry, &name, distance)
                .map_err(|error| failed(error.to_string()))?;
            if loops.len() > 1 {
                return Err(failed(format!(
                    "the offset has {} parts and this command takes one curve: write them with convert, and choose one",
                    loops.len()
                )));
            }
            entry = loops.swap_remove(0);
            warnings.extend(notes);
        }
        warnings.extend(
            entry
                .build_with_warnings()
                .into_iter()
                .flat_map(|(_, warnings)| warnings),
        );
        warnings
            .iter()
            .for_each(|warning| console::warning(&format!("{}: {warning}", self.input_name())));
        Ok((name, entry))
    }

    /// An offset of 0 is the curve itself.
    fn offset(&self) -> Option<f64> {
        self.shaping.offset.filter(|distance| *distance != 0.0)
    }

    pub fn lines_only(&self) -> bool {
        self.writing.lines_only
    }

    fn input(&self) -> Option<&Path> {
        Some(self.file.as_path()).filter(|path| *path != Path::new("-"))
    }

    pub fn output(&self) -> Option<&Path> {
        self.output
            .as_deref()
            .filter(|path| *path != Path::new("-"))
    }

    fn input_name(&self) -> String {
        self.input()
            .map_or("standard input".into(), |path| path.display().to_string())
    }

    /// `None` stands for the readable table.
    pub fn format(&self, fallback: Fallback) -> Option<Format> {
        self.format
            .or_else(|| Format::from_path(self.output()?))
            .or(match fallback {
                Fallback::Csv => Some(Format::Csv),
                Fallback::Document => Some(Format::Json),
                Fallback::Table => None,
            })
    }

    /// A result cannot be turned back into its curves, so it must not replace them.
    fn protect_input(&self) -> Result<(), Stop> {
        let real = |path: Option<&Path>| fs::canonicalize(path?).ok().filter(|path| path.is_file());
        if real(self.input()).is_some_and(|input| Some(input) == real(self.output())) {
            let name = self.input_name();
            return Err(Stop::Usage(format!(
                "{name} is the input, and the result would replace it: give -o another name"
            )));
        }
        Ok(())
    }

    fn read(&self) -> Result<Import, Stop> {
        let name = self.input_name();
        let mut options = self.reading.options();
        options.true_shape = self.writing.converts_own_unit();
        let import = match self.input() {
            Some(path) => formats::read_file(path, &options),
            None => formats::read_stream(std::io::stdin().lock(), &name, &options),
        };
        let import = import.map_err(|error| Stop::Failed(worded(&error)))?;
        let stands = |warning: &&Message| !(self.writing.names_unit() && warning.doubts_unit());
        for warning in import.warnings.iter().filter(stands) {
            console::warning(&format!("{name}: {}", worded(warning)));
        }
        Ok(import)
    }

    fn selection(&self, document: &Document) -> Result<Option<Vec<usize>>, Stop> {
        let name = self.input_name();
        match (&self.curve, document.curves.len()) {
            (_, 0) => Err(Stop::Failed(format!("{name}: there are no curves in it"))),
            (Some(list), count) if list.highest() > count => Err(Stop::Usage(format!(
                "--curve {}: {name} has only {}",
                list.highest(),
                counted(count, "curve")
            ))),
            (list, _) => Ok(list.as_ref().map(CurveList::indices)),
        }
    }
}
