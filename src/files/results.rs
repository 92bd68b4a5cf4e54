//! Results that are gathered for one file.

use std::borrow::Cow;
use std::io::Write;
use std::mem::discriminant;
use std::path::Path;
use std::sync::Arc;

use super::{Drawing, FileError, Format, Paper};
use crate::curve::Curve;
use crate::divide::Partition;
use crate::document::{Document, Entry};
use crate::flatten::{ArcSpline, Polyline};
use crate::formats::{self, CutOrder, GcodeOptions, LaserMode, Separator, Unit};
use crate::interpolate::Interpolation;
use crate::interpolate::contour::Contour;
use crate::job::{
    self, Answer, ConvertSettings, Converted, CurveOutcome, Division, Flattening, Interpolated,
    Outcome, Request, Task,
};
use crate::{Control, Point};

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
    /// Whether the laser's power falls with its speed (`M4`).
    pub dynamic_laser: bool,
    /// Whether G-code cuts a curve before any closed curve that holds it.
    pub inside_first: bool,
    /// How far LinuxCNC may leave the path to keep its speed (`G64 P`).
    pub blend: Option<f64>,
    /// Whether CSV begins with a byte-order mark, which Excel on Windows needs to read UTF-8.
    pub byte_order_mark: bool,
    /// How far cubics may be from a curve that the format cannot hold. By default it is 10⁻⁶ of the curve's size.
    pub tolerance: Option<f64>,
    /// Whether DXF has cubics in place of curves above degree 3, which LibreCAD drops.
    pub cubic_splines: bool,
    /// The paper that a PDF template is printed on.
    pub paper: Paper,
    /// The decimals of the lengths in a cut list, up to 12. By default they come to about 0.01 mm.
    pub decimals: Option<usize>,
}

impl WriteOptions {
    fn for_writers(&self) -> Result<formats::WriteOptions, FileError> {
        let unit = |name: &String| Unit::named(name).ok_or_else(|| FileError::Unit(name.clone()));
        Ok(formats::WriteOptions {
            units: self.to_unit.as_ref().map(unit).transpose()?,
            decimal_comma: self.decimal_comma,
            feed: self.feed,
            paper: self.paper,
            decimals: self.decimals,
            byte_order_mark: self.byte_order_mark,
            gcode: GcodeOptions {
                depth: self.depth,
                laser: self.laser,
                laser_mode: if self.dynamic_laser {
                    LaserMode::Dynamic
                } else {
                    LaserMode::Constant
                },
                order: if self.inside_first {
                    CutOrder::InsideFirst
                } else {
                    CutOrder::File
                },
                blend: self.blend,
                ..Default::default()
            },
            ..Default::default()
        })
    }
}

/// What is made of a partition: parts, holes, or both.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PartOptions {
    /// The parts' width, at which a drawing shows them.
    pub width: Option<f64>,
    /// The diameter of a hole at each point, which a drawing has in place of the chords.
    pub hole: Option<f64>,
}

/// One job's results for any number of curves, to be written as the command line would write them.
#[derive(Clone, Debug)]
pub struct Results(Outcome);

impl Results {
    /// No results yet. They will be in `unit`, such as `mm`, which G-code and PDF need.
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

    /// Adds a curve itself, for SVG, DXF or, as JSON, a Chordline document. It is written as its Bézier spans.
    ///
    /// ```
    /// use chordline::curve::{Bezier, Curve};
    /// use chordline::files::{Drawing, Format, Results};
    ///
    /// let arch = Bezier::new([[0.0, 0.0], [5.0, 8.0], [10.0, 0.0]])?;
    /// let (mut results, mut svg) = (Results::new(Some("mm")), Vec::new());
    /// results.add_curve("arch", &arch);
    /// results.write(Format::Svg, &Default::default(), &mut svg)?;
    /// let read = Drawing::parse(svg, &Default::default())?;
    /// assert!((read.curves[0].plane()?.length() - arch.length()).abs() < 1e-9);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_curve<const D: usize>(&mut self, name: &str, curve: &impl Curve<D>) {
        let answer = Answer::Convert(Converted::as_defined(Entry::of_shape(name, curve.shape())));
        self.add(name, D, curve.is_closed(), answer);
    }

    /// Adds a divided curve.
    pub fn add_partition<const D: usize>(&mut self, name: &str, partition: &Partition<D>) {
        let answer = Answer::Divide(Division::of_partition(partition));
        self.add(name, D, comes_round(&partition.points), answer);
    }

    /// Adds a divided curve as parts. CSV and JSON hold their cut list, and a drawing the parts or the holes.
    ///
    /// ```
    /// use chordline::curve::Bezier;
    /// use chordline::divide::equal_chords;
    /// use chordline::files::{Format, PartOptions, Results};
    ///
    /// let seam = Bezier::new([[0.0, 0.0], [20.0, 8.0], [40.0, 0.0]])?;
    /// let (mut results, mut options) = (Results::new(Some("mm")), PartOptions::default());
    /// options.hole = Some(1.0);
    /// results.add_parts("seam", &equal_chords(&seam, 10, &Default::default())?, &options)?;
    /// let mut svg = Vec::new();
    /// results.write(Format::Svg, &Default::default(), &mut svg)?;
    /// assert_eq!(String::from_utf8(svg)?.matches("<circle").count(), 11);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the width or the diameter is not above 0, or if the width is too great for a bend.
    pub fn add_parts<const D: usize>(
        &mut self,
        name: &str,
        partition: &Partition<D>,
        options: &PartOptions,
    ) -> Result<(), FileError> {
        let (PartOptions { width, hole }, closed) = (*options, comes_round(&partition.points));
        let refusal = |cause: String| FileError::Write(format!("{name}: {cause}"));
        job::check_part_sizes(width, hole).map_err(|error| refusal(error.to_string()))?;
        let division = Division {
            width,
            hole,
            parts: true,
            ..Division::of_partition(partition)
        };
        if let Some(obstacle) = job::obstacle_to_cutting(&division, closed, D) {
            return Err(refusal(obstacle.to_string()));
        }
        self.add(name, D, closed, Answer::Divide(division));
        Ok(())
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

    /// Adds a curve that was flattened into lines and arcs within `tolerance`. SVG, DXF and G-code hold real arcs.
    ///
    /// ```
    /// use chordline::curve::Bezier;
    /// use chordline::files::{Format, Results};
    /// use chordline::flatten::flatten_to_arcs;
    ///
    /// let arch = Bezier::new([[0.0, 0.0], [5.0, 8.0], [10.0, 0.0]])?;
    /// let (mut results, mut csv) = (Results::new(Some("mm")), Vec::new());
    /// results.add_arcs("arch", &flatten_to_arcs(&arch, 0.01, &Default::default())?, 0.01);
    /// results.write(Format::Csv, &Default::default(), &mut csv)?;
    /// assert!(String::from_utf8(csv)?.contains(",arc,"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_arcs(&mut self, name: &str, arcs: &ArcSpline, tolerance: f64) {
        let answer = Answer::Flatten(Flattening::of_arcs(arcs, 0.0, tolerance));
        self.add(name, 2, comes_round(&arcs.points), answer);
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
        let outcome = self.outcome(format, options)?;
        let options = options.for_writers()?;
        formats::write(&outcome, format, &options, &mut out).map_err(FileError::writing)?;
        Ok(warnings(&outcome, format, &options))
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
        let outcome = self.outcome(format, options)?;
        let options = formats::WriteOptions {
            separator: Separator::from_path(path),
            ..options.for_writers()?
        };
        formats::write_atomically(path, |out| formats::write(&outcome, format, &options, out))
            .map_err(FileError::writing)?;
        Ok(warnings(&outcome, format, &options))
    }

    /// What is written. Curves themselves are converted only now, when the format is known.
    fn outcome(
        &self,
        format: Format,
        options: &WriteOptions,
    ) -> Result<Cow<'_, Outcome>, FileError> {
        // Lines and arcs have other columns than polylines, so only a table cannot hold both.
        let columns = |answer: &Answer| (format == Format::Csv).then(|| answer.contents().columns);
        let answers = self.0.answered();
        let mut kinds = answers.map(|(_, answer)| (discriminant(answer), columns(answer)));
        let first = kinds.next();
        if kinds.any(|kind| Some(kind) != first) {
            return Err(FileError::MixedResults);
        }
        let curves: Vec<Entry> = self
            .0
            .answered()
            .filter_map(|(_, answer)| answer.entry().cloned())
            .collect();
        if curves.is_empty() {
            return Ok(Cow::Borrowed(&self.0));
        }
        let document = Document {
            units: self.0.units.clone(),
            page: self.0.page,
            curves,
            ..Document::default()
        };
        let request = Request::new(Task::Convert(ConvertSettings {
            repertoire: format.repertoire(options.cubic_splines),
            tolerance: options.tolerance,
        }));
        let outcome = job::run(&document, &request, &Control::default());
        for curve in &outcome.curves {
            if let Err(error) = &curve.answer {
                return Err(FileError::Write(format!("{}: {error}", curve.name)));
            }
        }
        Ok(Cow::Owned(outcome))
    }
}

fn warnings(outcome: &Outcome, format: Format, options: &formats::WriteOptions) -> Vec<String> {
    let warnings = formats::write_warnings(outcome, format, options);
    warnings.iter().map(ToString::to_string).collect()
}

/// On a closed curve the jobs repeat the first point exactly.
fn comes_round<const D: usize>(points: &[Point<D>]) -> bool {
    points.len() > 2 && points.first() == points.last()
}
