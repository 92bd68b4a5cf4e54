//! How a flattened curve is written.

use std::io;

use serde::Serialize;

use super::flatten::{Flattening, Statistics};
use super::record::{Details, Points, RecordStyle};
use super::report::{Cell, Contents, Geometry, Polyline, Report, Rows};
use super::scale::Scale;
use crate::number::{counted, short};

impl Report for Flattening {
    const CONTENTS: Contents = Contents {
        columns: &["point", "t", "error"],
        points: true,
        details: true,
        drawing: true,
        curves: false,
    };

    fn point_count(&self) -> usize {
        self.points.len()
    }

    /// A point's error is that of the segment which ends at it, so the first point's is 0.
    fn rows(&self, _closed: bool, rows: &mut impl Rows) -> io::Result<()> {
        for (index, (&t, point)) in self.t.iter().zip(&self.points).enumerate() {
            let error = index.checked_sub(1).map_or(0.0, |last| self.errors[last]);
            let cells = [Cell::Count(index), Cell::Number(t), Cell::Number(error)];
            rows.row(&cells, Some(point), self.details.get(index))?;
        }
        Ok(())
    }

    fn record(&self, style: RecordStyle) -> impl Serialize {
        #[derive(Serialize)]
        struct Record<'a> {
            closed: bool,
            tolerance: f64,
            samples: Option<usize>,
            statistics: Statistics,
            t: &'a [f64],
            points: Points<'a>,
            errors: &'a [f64],
            #[serde(skip_serializing_if = "Option::is_none")]
            details: Option<Details<'a>>,
        }
        Record {
            closed: style.closed,
            tolerance: self.tolerance,
            samples: self.samples,
            statistics: self.statistics,
            t: &self.t,
            points: style.points(&self.points),
            errors: &self.errors,
            details: style.details(&self.details),
        }
    }

    fn drawing(&self, closed: bool) -> Option<Geometry<'_>> {
        Some(Geometry {
            polylines: vec![Polyline::on_curve(&self.points, closed)],
            ..Geometry::default()
        })
    }

    fn scale(&mut self, scale: &Scale) {
        scale.lengths(self.errors.iter_mut().chain([&mut self.tolerance]));
        scale.points(&mut self.points);
        scale.curvatures(
            self.details
                .iter_mut()
                .flat_map(|detail| &mut detail.curvature),
        );
        self.index.take();
    }

    fn summary(flattenings: &[&Self], unit: &str) -> String {
        let count = flattenings
            .iter()
            .map(|flattening| flattening.errors.len())
            .sum();
        let worst = flattenings
            .iter()
            .map(|flattening| flattening.max_error())
            .fold(0.0, f64::max);
        format!(
            "{}, worst error {}{unit}",
            counted(count, "segment"),
            short(worst)
        )
    }
}
