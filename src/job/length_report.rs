//! How a measured length is written.

use std::io;

use serde::Serialize;

use super::length::Measurement;
use super::record::RecordStyle;
use super::report::{Cell, Contents, Field, Report, Rows};
use super::scale::Scale;
use crate::choice::NamedChoice;
use crate::number::{short, significant};

impl Report for Measurement {
    const CONTENTS: Contents = Contents {
        columns: &["length", "method", "evaluations"],
        points: false,
        details: false,
        drawing: false,
        curves: false,
    };

    fn point_count(&self) -> usize {
        0
    }

    fn rows(&self, _closed: bool, rows: &mut impl Rows) -> io::Result<()> {
        let cells = [
            Cell::Number(self.length.value),
            Cell::Text(self.method.name()),
            Cell::Count(self.length.evaluations),
        ];
        rows.row(&cells, None, None)
    }

    fn record(&self, _style: RecordStyle) -> impl Serialize {
        #[derive(Serialize)]
        struct Record<'a> {
            length: f64,
            method: &'a str,
            tolerance: f64,
            evaluations: usize,
            chords: Option<usize>,
        }
        Record {
            length: self.length.value,
            method: self.method.name(),
            tolerance: self.length.tolerance,
            evaluations: self.length.evaluations,
            chords: self.length.chords,
        }
    }

    fn scale(&mut self, scale: &Scale) {
        scale.lengths([&mut self.length.value, &mut self.length.tolerance]);
        scale.lengths(&mut self.shortfall);
    }

    fn summary(answers: &[&Self], unit: &str) -> String {
        total_length(answers.iter().map(|found| found.length.value), unit)
    }

    fn fields(&self, _closed: bool, _dimension: usize) -> Vec<Field> {
        vec![
            Field::length("length", significant(self.length.value, self.digits())),
            Field::text("method", self.method.name()),
            Field::text("evaluations", self.length.evaluations),
        ]
    }
}

/// Such as `12.5 mm long`, or `30 mm long in all` for several curves.
pub(super) fn total_length(lengths: impl ExactSizeIterator<Item = f64>, unit: &str) -> String {
    let ending = if lengths.len() == 1 { "" } else { " in all" };
    format!("{}{unit} long{ending}", short(lengths.sum()))
}
