//! Results that are gathered for one file.

use std::io::Write;
use std::mem::discriminant;
use std::path::Path;
use std::sync::Arc;

use super::{Drawing, FileError, Format};
use crate::Point;
use crate::divide::Partition;
use crate::flatten::Polyline;
use crate::formats::{self, GcodeOptions, Separator, Unit};
use crate::interpolate::Interpolation;
use crate::interpolate::contour::Contour;
use crate::job::{Answer, CurveOutcome, Division, Flattening, Interpolated, Outcome};

/// What a format needs to know beyond the results.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The unit to convert to, such as `mm` or `in`.
    pub to_unit: Option<String>,
    /// Whether CSV has decimal commas, and semicolons between its cells.
    pub decimal_comma: bool,
    /// G-code's speed of cutting, in inches a minute for results in inches, and otherwise in millimetres a minute.
    pub feed: Option<f64>,
    /// How far below the curve a cutter goes.
    pub depth: Option<f64>,
    /// The power of a laser, which takes the place of a cutter.
    pub laser: Option<f64>,
}

impl WriteOptions {
    fn for_writers(&self) -> Result<formats::WriteOptions, FileError> {
        let unit = |name: &String| Unit::named(name).ok_or_else(|| FileError::Unit(name.clone()));
        Ok(formats::WriteOptions {
            units: self.to_unit.as_ref().map(unit).transpose()?,
            decimal_comma: self.decimal_comma,
            feed: self.feed,
            gcode: GcodeOptions {
                depth: self.depth,
                laser: self.laser,
                ..Default::default()
            },
            ..Default::default()
        })
    }
}

/// One job's results for any number of curves, to be written as the command line would write them.
#[derive(Clone, Debug)]
pub struct Results(Outcome);

impl Results {
    /// No results yet. They will be in `unit`, such as `mm`, which G-code needs.
    pub fn new(unit: Option<&str>) -> Self {
        Self(Outcome {
            units: unit.map(String::from),
            page: None,
            curves: Vec::new(),
        })
    }

    /// No results yet. They will be in the drawing's unit, and an SVG of them will lie over the drawing's own.
    pub fn for_drawing(drawing: &Drawing) -> Self {
        let mut results = Self::new(drawing.unit.as_deref());
        results.0.page = drawing.page;
        results
    }

    /// Adds a divided curve.
    pub fn add_partition<const D: usize>(&mut self, name: &str, partition: &Partition<D>) {
        let answer = Answer::Divide(Division::of_partition(partition));
        self.add(name, D, comes_round(&partition.points), answer);
    }

    /// Adds a curve that was flattened within `tolerance`.
    pub fn add_polyline<const D: usize>(
        &mut self,
        name: &str,
        polyline: &Polyline<D>,
        tolerance: f64,
    ) {
        let answer = Answer::Flatten(Flattening::of_polyline(polyline.clone(), tolerance));
        self.add(name, D, comes_round(&polyline.points), answer);
    }

    /// Adds a curve that was interpolated within `tolerance`. A drawing holds its `contour`, or else its nodes.
    pub fn add_interpolation(
        &mut self,
        name: &str,
        fit: &Interpolation,
        contour: Option<&Contour>,
        tolerance: f64,
    ) {
        let given = fit.nodes.iter().filter(|node| node.given.is_some());
        let answer = Answer::Interpolate(Interpolated {
            given: given.map(|node| node.point).collect(),
            fit: Arc::new(fit.clone()),
            tolerance,
            contour: contour.cloned().map(Arc::new),
            typos: Vec::new(),
        });
        self.add(name, 2, fit.closed, answer);
    }

    fn add(&mut self, name: &str, dimension: usize, closed: bool, answer: Answer) {
        self.0.curves.push(CurveOutcome {
            index: self.0.curves.len(),
            name: name.to_owned(),
            dimension,
            closed,
            warnings: Vec::new(),
            answer: Ok(answer),
        });
    }

    /// Writes the results to `out`, and returns warnings of what the format loses.
    ///
    /// # Errors
    /// If there are no results, if they are of different jobs, if the options do not suit the format, or if `out` fails.
    pub fn write(
        &self,
        format: Format,
        options: &WriteOptions,
        mut out: impl Write,
    ) -> Result<Vec<String>, FileError> {
        let options = self.checked(options)?;
        formats::write(&self.0, format, &options, &mut out).map_err(FileError::writing)?;
        Ok(self.warnings(format, &options))
    }

    /// Like [`write`](Self::write), to a file in the format that its extension names. If writing fails, a file that
    /// was there is left as it was.
    ///
    /// # Errors
    /// As for [`write`](Self::write), and if the extension names no format.
    pub fn save(
        &self,
        path: impl AsRef<Path>,
        options: &WriteOptions,
    ) -> Result<Vec<String>, FileError> {
        let path = path.as_ref();
        let format = Format::from_path(path)
            .ok_or_else(|| FileError::Extension(path.display().to_string()))?;
        let options = formats::WriteOptions {
            separator: Separator::from_path(path),
            ..self.checked(options)?
        };
        formats::write_atomically(path, |out| formats::write(&self.0, format, &options, out))
            .map_err(FileError::writing)?;
        Ok(self.warnings(format, &options))
    }

    fn checked(&self, options: &WriteOptions) -> Result<formats::WriteOptions, FileError> {
        let mut kinds = self.0.answered().map(|(_, answer)| discriminant(answer));
        let first = kinds.next();
        if kinds.any(|kind| Some(kind) != first) {
            return Err(FileError::MixedResults);
        }
        options.for_writers()
    }

    fn warnings(&self, format: Format, options: &formats::WriteOptions) -> Vec<String> {
        let warnings = formats::write_warnings(&self.0, format, options);
        warnings.iter().map(ToString::to_string).collect()
    }
}

/// On a closed curve the jobs repeat the first point exactly.
fn comes_round<const D: usize>(points: &[Point<D>]) -> bool {
    points.len() > 2 && points.first() == points.last()
}
