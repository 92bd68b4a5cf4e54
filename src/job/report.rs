//! What every answer supplies, so that the writers and the command line need not know its kind.

use std::borrow::Cow;
use std::io;

use serde::Serialize;

use super::details::{Detail, comes_round};
use super::outline::Outline;
use super::record::RecordStyle;
use super::scale::Scale;
use crate::Point;
use crate::document::Entry;
use crate::interpolate::contour::Contour;

/// One job's answer for one curve, in each form that it can be written in.
pub(crate) trait Report {
    const CONTENTS: Contents;

    /// What this answer holds, where its settings add to [`Self::CONTENTS`].
    fn contents(&self) -> Contents {
        Self::CONTENTS
    }

    /// How many points it holds, which counts against the limit of memory.
    fn point_count(&self) -> usize;

    /// Hands over its CSV rows, one at a time. `closed` is whether the curve is closed.
    fn rows(&self, closed: bool, rows: &mut impl Rows) -> io::Result<()>;

    /// Its fields in JSON, as a struct that borrows from it.
    fn record(&self, style: RecordStyle) -> impl Serialize;

    /// The curve for a document, if [`Contents::curves`] is set.
    fn entry(&self) -> Option<&Entry> {
        None
    }

    /// What SVG, DXF and G-code show of it, if [`Contents::drawing`] is set.
    fn drawing(&self, _closed: bool) -> Option<Geometry<'_>> {
        None
    }

    /// Converts every length and curvature in it.
    fn scale(&mut self, scale: &Scale);

    /// Sums up the answers for one or more curves, as in `9 chords of 3.17296 mm`. `unit` is empty,
    /// or begins with a space.
    fn summary(answers: &[&Self], unit: &str) -> String;

    /// Its row in the table for a terminal, if it is short enough for one.
    fn fields(&self, _closed: bool, _dimension: usize) -> Vec<Field> {
        Vec::new()
    }

    /// Doubts about the input's own numbers, which the command line tells in the input's unit.
    fn input_warnings(&self) -> Vec<String> {
        Vec::new()
    }
}

/// What a kind of answer holds, which is known before the job runs.
#[derive(Clone, Copy)]
pub(crate) struct Contents {
    /// Its own CSV columns, which stand between the curve's name and the point.
    pub columns: &'static [&'static str],
    /// Whether each row ends with a point's coordinates.
    pub points: bool,
    /// Whether its points can have a [`Detail`].
    pub details: bool,
    /// Whether it can be written as a drawing.
    pub drawing: bool,
    /// Whether it is the curves themselves, whose JSON is a document and which make no table or program.
    pub curves: bool,
}

/// A value in a CSV row.
#[derive(Clone, Copy)]
pub(crate) enum Cell<'a> {
    Empty,
    Text(&'a str),
    Flag(bool),
    Count(usize),
    Number(f64),
}

/// Takes an answer's rows. The shared cells and a row's own together fill [`Contents::columns`].
pub(crate) trait Rows {
    /// Sets the cells that begin each following row, so that they are formatted only once.
    fn share(&mut self, cells: &[Cell]);

    fn row(
        &mut self,
        cells: &[Cell],
        point: Option<&Point<3>>,
        detail: Option<&Detail>,
    ) -> io::Result<()>;
}

/// A heading and a value in the table for a terminal.
pub(crate) struct Field {
    pub heading: &'static str,
    pub value: String,
    /// Whether the heading is followed by the unit.
    pub is_length: bool,
}

impl Field {
    pub fn text(heading: &'static str, value: impl ToString) -> Self {
        Self {
            heading,
            value: value.to_string(),
            is_length: false,
        }
    }

    pub fn length(heading: &'static str, value: String) -> Self {
        Self {
            heading,
            value,
            is_length: true,
        }
    }
}

/// The lines, points and contour that an answer draws.
#[derive(Default)]
pub(crate) struct Geometry<'a> {
    pub polylines: Vec<Polyline<'a>>,
    /// The points to mark, each once.
    pub markers: Vec<Point<3>>,
    /// The diameter of a hole at each marker.
    pub hole: Option<f64>,
    pub contour: Option<&'a Contour>,
    /// The z at which the contour lies.
    pub elevation: f64,
    /// The curve itself.
    pub outline: Option<&'a Outline>,
    /// How far a writer may stray from the contour where it has to approximate it.
    pub tolerance: f64,
}

pub(crate) struct Polyline<'a> {
    /// If it is closed, the last repeats the first.
    pub points: Cow<'a, [Point<3>]>,
    /// Steps of a given chord stop short of the end, and so leave even a closed curve open.
    pub closed: bool,
}

impl<'a> Polyline<'a> {
    /// The polyline through `points`, which lie on a curve that may be closed.
    pub fn on_curve(points: impl Into<Cow<'a, [Point<3>]>>, curve_closed: bool) -> Self {
        let points = points.into();
        Self {
            closed: curve_closed && comes_round(&points),
            points,
        }
    }
}
