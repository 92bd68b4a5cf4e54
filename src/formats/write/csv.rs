//! Results as CSV: a header, then each answer's rows. A curve that failed has no rows.

use std::io::{self, Write};

use super::csv_writer::{self, CsvWriter};
use super::options::{Separator, WriteOptions};
use crate::Point;
use crate::job::Outcome;
use crate::job::details::Detail;
use crate::job::report::{Cell, Rows};

const AXES: [&str; 3] = ["x", "y", "z"];
const TANGENT_AXES: [&str; 3] = ["tangent_x", "tangent_y", "tangent_z"];

pub(super) fn write(
    outcome: &Outcome,
    options: &WriteOptions,
    out: &mut impl Write,
) -> io::Result<()> {
    // Arcs add columns after those of lines, and one document may have both.
    let kinds = outcome.answered().map(|(_, answer)| answer.contents());
    let Some(contents) = kinds.max_by_key(|kind| kind.columns.len()) else {
        return Ok(());
    };
    if options.byte_order_mark {
        out.write_all("\u{feff}".as_bytes())?;
    }
    let dimensions = outcome.answered().map(|(curve, _)| curve.dimension);
    let unit = options.units.or(options.source_units);
    let mut table = Table {
        writer: CsvWriter::new(out, options.separator(), options.decimal_comma),
        dimension: dimensions.max().filter(|_| contents.points).unwrap_or(0),
        details: options.details && contents.details,
        curve_cells: 2 + usize::from(unit.is_some()),
        shared_cells: 0,
        lacking: 0,
    };
    let mut header = vec!["curve", "name"];
    header.extend(unit.map(|_| "units"));
    header.extend(contents.columns);
    if table.details {
        header.extend(&TANGENT_AXES[..table.dimension]);
        header.extend(["curvature", "turn_degrees"]);
    }
    header.extend(&AXES[..table.dimension]);
    table.writer.row(header)?;
    for (curve, answer) in outcome.answered() {
        table.writer.truncate(0);
        table.writer.count(curve.index + 1);
        table.writer.text(&curve.name);
        if let Some(unit) = unit {
            table.writer.verbatim(unit.symbol());
        }
        table.lacking = contents.columns.len() - answer.contents().columns.len();
        table.share(&[]);
        answer.rows(curve.closed, &mut table)?;
    }
    table.writer.finish()
}

/// Points under a header, as the tab-separated cells that a spreadsheet takes from the clipboard.
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub(crate) fn clipboard_cells(
    points: &[Point<3>],
    dimension: usize,
    decimal_comma: bool,
) -> String {
    csv_writer::to_string(Separator::Tab, decimal_comma, |writer| {
        writer.row(&AXES[..dimension])?;
        points.iter().try_for_each(|point| {
            (0..dimension).for_each(|axis| writer.number(Some(point[axis])));
            writer.end_row(0)
        })
    })
}

struct Table<W: Write> {
    writer: CsvWriter<W>,
    /// The number of coordinate columns, which all curves share.
    dimension: usize,
    details: bool,
    /// How many cells at the start of a row name the curve and its unit.
    curve_cells: usize,
    /// How many cells at the start of a row are those of the row before.
    shared_cells: usize,
    /// How many of the columns this curve has no cells for.
    lacking: usize,
}

impl<W: Write> Table<W> {
    fn add(&mut self, cells: &[Cell]) {
        for cell in cells {
            match *cell {
                Cell::Empty => self.writer.verbatim(""),
                Cell::Text(text) => self.writer.text(text),
                Cell::Flag(flag) => self.writer.verbatim(if flag { "true" } else { "false" }),
                Cell::Count(count) => self.writer.count(count),
                Cell::Number(value) => self.writer.number(Some(value)),
            }
        }
    }
}

impl<W: Write> Rows for Table<W> {
    fn share(&mut self, cells: &[Cell]) {
        self.writer.truncate(self.curve_cells);
        self.add(cells);
        self.shared_cells = self.writer.width();
    }

    fn row(
        &mut self,
        cells: &[Cell],
        point: Option<&Point<3>>,
        detail: Option<&Detail>,
    ) -> io::Result<()> {
        self.add(cells);
        let writer = &mut self.writer;
        (0..self.lacking).for_each(|_| writer.verbatim(""));
        if self.details {
            for axis in 0..self.dimension {
                writer.number(detail.map(|detail| detail.tangent[axis]));
            }
            writer.number(detail.and_then(|detail| detail.curvature));
            writer.number(detail.and_then(|detail| detail.turn).map(f64::to_degrees));
        }
        for axis in 0..self.dimension {
            writer.number(point.map(|point| point[axis]));
        }
        writer.end_row(self.shared_cells)
    }
}
