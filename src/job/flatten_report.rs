//! How a flattened curve is written.

use std::io;

use serde::Serialize;

use super::flatten::{Flattening, Statistics};
use super::flatten_arcs::PieceCounts;
use super::record::{Details, Points, RecordStyle};
use super::report::{Cell, Contents, Geometry, Polyline, Report, Rows};
use super::scale::Scale;
use crate::Point;
use crate::interpolate::contour::Piece;
use crate::number::{counted, short};

const ARC_COLUMNS: &[&str] = &[
    "point",
    "t",
    "error",
    "piece",
    "length",
    "sweep_degrees",
    "radius",
    "centre_x",
    "centre_y",
];

impl Flattening {
    /// The cells of the piece that ends at a joint. A line has no radius and no centre.
    fn piece_cells(&self, joint: usize) -> [Cell<'static>; 6] {
        let mut cells = [Cell::Empty; 6];
        let Some(piece) = joint.checked_sub(1).map(|index| self.piece(index)) else {
            return cells;
        };
        cells[0] = Cell::Text(if piece.is_line() { "line" } else { "arc" });
        cells[1..3].copy_from_slice(&[piece.length(), piece.sweep.to_degrees()].map(Cell::Number));
        if !piece.is_line() {
            let Point([x, y]) = piece.centre();
            cells[3..].copy_from_slice(&[piece.radius(), x, y].map(Cell::Number));
        }
        cells
    }
}

impl Report for Flattening {
    const CONTENTS: Contents = Contents {
        columns: &["point", "t", "error"],
        points: true,
        details: true,
        drawing: true,
        curves: false,
    };

    fn contents(&self) -> Contents {
        let mut contents = Self::CONTENTS;
        if self.arcs.is_some() {
            contents.columns = ARC_COLUMNS;
        }
        contents
    }

    fn point_count(&self) -> usize {
        self.points.len()
    }

    /// A point's error is that of the segment which ends at it, so the first point's is 0.
    fn rows(&self, _closed: bool, rows: &mut impl Rows) -> io::Result<()> {
        for (index, (&t, point)) in self.t.iter().zip(&self.points).enumerate() {
            let error = index.checked_sub(1).map_or(0.0, |last| self.errors[last]);
            let cells = [Cell::Count(index), Cell::Number(t), Cell::Number(error)];
            let detail = self.details.get(index);
            if self.arcs.is_some() {
                let cells = [&cells[..], &self.piece_cells(index)].concat();
                rows.row(&cells, Some(point), detail)?;
            } else {
                rows.row(&cells, Some(point), detail)?;
            }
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
            #[serde(skip_serializing_if = "Option::is_none")]
            contour: Option<DrawnContour<'a>>,
        }
        #[derive(Serialize)]
        struct DrawnContour<'a> {
            distance: f64,
            start: Point<2>,
            pieces: &'a [Piece],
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
            contour: self.arcs.as_ref().map(|arcs| DrawnContour {
                distance: arcs.contour.distance,
                start: self.points[0].resized(),
                pieces: arcs.pieces(),
            }),
        }
    }

    fn drawing(&self, closed: bool) -> Option<Geometry<'_>> {
        Some(match &self.arcs {
            Some(arcs) => Geometry {
                contour: Some(&arcs.contour),
                elevation: self.points[0][2],
                tolerance: self.tolerance,
                ..Geometry::default()
            },
            None => Geometry {
                polylines: vec![Polyline::on_curve(&self.points, closed)],
                ..Geometry::default()
            },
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
        if let Some(arcs) = &mut self.arcs {
            scale.contour(&mut arcs.contour);
        }
        self.index.take();
    }

    fn summary(flattenings: &[&Self], unit: &str) -> String {
        let each = || flattenings.iter().map(|flattening| flattening.counts());
        let counts = PieceCounts {
            lines: each().map(|counts| counts.lines).sum(),
            arcs: each().map(|counts| counts.arcs).sum(),
        };
        let pieces = if flattenings.iter().any(|found| found.arcs.is_some()) {
            counts.to_string()
        } else {
            counted(counts.lines, "segment")
        };
        let worst = flattenings
            .iter()
            .map(|flattening| flattening.max_error())
            .fold(0.0, f64::max);
        format!("{pieces}, worst error {}{unit}", short(worst))
    }
}
