//! The curves that a file holds.

use std::path::Path;

use encoding_rs::Encoding;

use super::FileError;
use crate::Point;
use crate::curve::{AnyCurve, CurveError, Shape};
use crate::document::{Document, Entry, Page};
use crate::formats::read::table::{Decimal, Separator};
use crate::formats::read::{BlankRows, Invisible};
use crate::formats::{self, Import};
use crate::tune::{Goal, TuneError, TuneOptions, Tuned};

/// The choices that a file leaves open. By default each is found from the content.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// A table's columns for x, y and perhaps z: headings, or numbers from 1.
    pub columns: Option<Vec<String>>,
    /// Whether pieces that meet end to end become one curve.
    pub join: bool,
    /// How far apart two ends may be to be joined. It implies `join`.
    pub join_gap: Option<f64>,
    /// Whether empty rows in a table separate curves.
    pub blank_rows: Option<BlankRows>,
    /// A workbook's sheet: its name, or its number from 1.
    pub sheet: Option<String>,
    /// Whether to leave out SVG shapes that have neither fill nor stroke.
    pub visible_only: bool,
    /// How many of an SVG's pixels make an inch.
    pub pixels_per_inch: Option<f64>,
    /// What separates a table's cells. A space stands for any run of spaces and tabs.
    pub separator: Option<char>,
    /// A table's decimal mark: `'.'` or `','`.
    pub decimal_mark: Option<char>,
    /// The text's encoding, such as `windows-1251`. A byte-order mark overrules it.
    pub encoding: Option<String>,
}

impl ReadOptions {
    fn for_readers(&self) -> Result<formats::ReadOptions, FileError> {
        let unsound = |message: String| FileError::Read {
            line: None,
            message,
        };
        let positive = |number: Option<f64>, name: &str| match number {
            Some(number) if !(number > 0.0 && number.is_finite()) => Err(unsound(format!(
                "{name} must be a positive number, not {number}"
            ))),
            _ => Ok(number),
        };
        let decimal = self.decimal_mark.map(|mark| match mark {
            '.' => Ok(Decimal::Point),
            ',' => Ok(Decimal::Comma),
            _ => Err(unsound(format!(
                "the decimal mark must be a point or a comma, not {mark:?}"
            ))),
        });
        let encoding = self.encoding.as_ref().map(|name| {
            Encoding::for_label_no_replacement(name.as_bytes())
                .ok_or_else(|| unsound(format!("\"{name}\" is no known encoding")))
        });
        Ok(formats::ReadOptions {
            columns: self.columns.clone(),
            separator: self.separator.map(|mark| match mark {
                ' ' => Separator::Spaces,
                _ => Separator::Mark(mark),
            }),
            decimal: decimal.transpose()?,
            encoding: encoding.transpose()?,
            join: self.join || self.join_gap.is_some(),
            join_gap: positive(self.join_gap, "the gap to join")?,
            blank_rows: self.blank_rows,
            sheet: self.sheet.clone(),
            invisible: if self.visible_only {
                Invisible::Omit
            } else {
                Invisible::Keep
            },
            pixels_per_inch: positive(self.pixels_per_inch, "the pixels to the inch")?,
            ..Default::default()
        })
    }
}

/// The curves of a Chordline document, an SVG or DXF drawing, or a table of points as text or in a workbook.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Drawing {
    /// The curves, in the file's order.
    pub curves: Vec<NamedCurve>,
    /// The unit of the coordinates, such as `mm`, if the file names one.
    pub unit: Option<String>,
    /// What was left out or guessed. Show these to the user.
    pub warnings: Vec<String>,
    pub(super) page: Option<Page>,
}

impl Drawing {
    /// Reads the file at `path`.
    ///
    /// # Errors
    /// [`FileError::Read`] if it cannot be opened, is of no known format, is faulty or is past a limit, or
    /// if an option is unsound.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, FileError> {
        formats::read_file(path.as_ref(), &options.for_readers()?)
            .map(Self::of)
            .map_err(FileError::reading)
    }

    /// Reads a file's content, as text or as bytes. The format is found from the content.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn parse(content: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Self, FileError> {
        formats::read(content.as_ref(), "the input", &options.for_readers()?)
            .map(Self::of)
            .map_err(FileError::reading)
    }

    fn of(import: Import) -> Self {
        let mut warnings: Vec<_> = import.warnings.iter().map(ToString::to_string).collect();
        let document = import.document;
        let curves = (0..document.curves.len())
            .map(|index| NamedCurve::build(&document, index, &mut warnings))
            .collect();
        Self {
            curves,
            unit: document.units,
            warnings,
            page: document.page,
        }
    }
}

/// One curve of a [`Drawing`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedCurve {
    /// Its name in the file, or one such as "curve 3".
    pub name: String,
    /// Whether it is hidden in the editor.
    pub hidden: bool,
    /// Its control points, or a series' given points. In the plane z is 0. A formula has none.
    pub points: Vec<Point<3>>,
    curve: Result<AnyCurve, CurveError>,
    entry: Entry,
}

impl NamedCurve {
    fn build(document: &Document, index: usize, warnings: &mut Vec<String>) -> Self {
        let (mut entry, name) = (document.curves[index].clone(), document.name_of(index));
        entry.clear_unused_z();
        let curve = entry.build_with_warnings().map(|(curve, notes)| {
            warnings.extend(notes.iter().map(|note| format!("{name}: {note}")));
            curve
        });
        Self {
            name,
            hidden: entry.hidden,
            points: entry.points(),
            curve,
            entry,
        }
    }

    /// Moves the curve's [`points`](Self::points) least, or a formula's parameters, so that it meets `goal`. The points
    /// that a document holds stay, as do those of `options`.
    ///
    /// ```
    /// use chordline::curve::Curve;
    /// use chordline::files::Drawing;
    /// use chordline::tune::{Goal, TuneOptions};
    ///
    /// let wall = Drawing::parse("x,y\n0,0\n30,12\n60,15\n100,0\n", &Default::default())?;
    /// let tuned = wall.curves[0].tune(Goal::Length(108.0), &TuneOptions::<2>::default())?;
    /// assert!((tuned.curve.plane()?.length() - 108.0).abs() < 1e-6);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If its definition is unsound, or if the goal is out of reach.
    pub fn tune<const D: usize>(
        &self,
        goal: Goal,
        options: &TuneOptions<D>,
    ) -> Result<Tuned<Self>, TuneError> {
        let entry = Entry {
            name: self.name.clone(),
            ..self.entry.clone()
        };
        Tuned::of(entry, goal, options, |entry| {
            Ok(Self {
                name: entry.name.clone(),
                hidden: entry.hidden,
                points: entry.points(),
                curve: entry.build(),
                entry: entry.clone(),
            })
        })
    }

    /// The curve, if it lies in the plane.
    ///
    /// # Errors
    /// If it is a curve in space, or if its definition is unsound.
    pub fn plane(&self) -> Result<&Shape<2>, FileError> {
        match &self.curve {
            Ok(AnyCurve::Plane(shape)) => Ok(shape),
            _ => Err(self.refusal()),
        }
    }

    /// The curve, if it is one in space.
    ///
    /// # Errors
    /// If it is a plane curve, or if its definition is unsound.
    pub fn space(&self) -> Result<&Shape<3>, FileError> {
        match &self.curve {
            Ok(AnyCurve::Space(shape)) => Ok(shape),
            _ => Err(self.refusal()),
        }
    }

    fn refusal(&self) -> FileError {
        let name = self.name.clone();
        match &self.curve {
            Ok(curve) => FileError::Dimension {
                name,
                dimension: curve.dimension(),
            },
            Err(error) => FileError::Curve {
                name,
                error: error.clone(),
            },
        }
    }
}
