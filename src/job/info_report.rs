//! How a curve's description is written.

use std::io;

use serde::Serialize;

use super::info::Info;
use super::length_report::total_length;
use super::record::{Points, RecordStyle};
use super::report::{Cell, Contents, Field, Report, Rows};
use super::scale::Scale;
use crate::Point;
use crate::number::short;

impl Report for Info {
    const CONTENTS: Contents = Contents {
        columns: &["type", "closed", "length", "point"],
        points: true,
        details: false,
        drawing: false,
        curves: false,
    };

    fn point_count(&self) -> usize {
        self.points.len()
    }

    fn rows(&self, closed: bool, rows: &mut impl Rows) -> io::Result<()> {
        rows.share(&[
            Cell::Text(self.kind),
            Cell::Flag(closed),
            Cell::Number(self.length),
        ]);
        if self.points.is_empty() {
            return rows.row(&[Cell::Empty], None, None);
        }
        for (index, point) in self.points.iter().enumerate() {
            rows.row(&[Cell::Count(index)], Some(point), None)?;
        }
        Ok(())
    }

    fn record(&self, style: RecordStyle) -> impl Serialize {
        #[derive(Serialize)]
        struct Record<'a> {
            r#type: &'a str,
            closed: bool,
            length: f64,
            bounds: Points<'a>,
            points: Points<'a>,
        }
        Record {
            r#type: self.kind,
            closed: style.closed,
            length: self.length,
            bounds: style.points(&self.bounds),
            points: style.points(&self.points),
        }
    }

    fn scale(&mut self, scale: &Scale) {
        scale.lengths([&mut self.length]);
        scale.points(self.bounds.iter_mut().chain(&mut self.points));
    }

    fn summary(answers: &[&Self], unit: &str) -> String {
        total_length(answers.iter().map(|info| info.length), unit)
    }

    fn fields(&self, closed: bool, dimension: usize) -> Vec<Field> {
        let corner = |point: Point<3>| point.0.map(short)[..dimension].join(", ");
        vec![
            Field::text("type", self.kind),
            Field::text("closed", if closed { "yes" } else { "no" }),
            Field::text("points", self.points.len()),
            Field::length("length", short(self.length)),
            Field::length("min", corner(self.bounds[0])),
            Field::length("max", corner(self.bounds[1])),
        ]
    }
}
