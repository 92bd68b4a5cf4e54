//! The numbers behind charts, as CSV. What is not known is an empty cell.

use std::io;

use super::csv_writer::{self, CsvWriter};
use super::options::Separator;
use crate::analysis::divide_study::Run;
#[cfg(feature = "gui")]
use crate::analysis::flatten_study::{Row, settled};
#[cfg(feature = "gui")]
use crate::analysis::objective::Graph;
#[cfg(feature = "gui")]
use crate::analysis::span_analysis::radii;
use crate::choice::NamedChoice;
use crate::divide::DivideMethod;
use crate::number::{exact, significant};

/// A clock's noise is in the digits after these.
const TIME_DIGITS: usize = 3;

/// A table with the columns in `header`, which are separated by spaces.
fn table(
    header: &str,
    rows: impl FnOnce(&mut CsvWriter<&mut Vec<u8>>) -> io::Result<()>,
) -> String {
    csv_writer::to_string(Separator::Comma, false, |writer| {
        writer.row(header.split(' '))?;
        rows(writer)
    })
}

/// A row for each sample. Δ is continuous along each numbered `piece`.
#[cfg(feature = "gui")]
pub(crate) fn objective(graphs: &[Graph]) -> String {
    table("n n1 piece radius residual", |writer| {
        for graph in graphs {
            for (piece, run) in (1..).zip(&graph.runs) {
                for sample in run {
                    for count in [graph.count, graph.n1, piece] {
                        writer.count(count);
                    }
                    writer.row(sample.map(exact))?;
                }
            }
        }
        Ok(())
    })
}

/// A row for each run.
pub(crate) fn study(method: DivideMethod, runs: &[Run]) -> String {
    let header =
        "method n n1 tolerance iterations branches final_branches solutions seconds chord error";
    table(header, |writer| {
        for run in runs {
            writer.verbatim(method.name());
            writer.count(run.count);
            writer.count(run.n1);
            writer.verbatim(&exact(run.tolerance));
            for count in [
                run.iterations,
                run.branches,
                run.final_branches,
                run.solutions,
            ] {
                writer.verbatim(&count.map(|count| count.to_string()).unwrap_or_default());
            }
            writer.verbatim(&significant(run.seconds, TIME_DIGITS));
            writer.verbatim(
                &run.chord
                    .as_ref()
                    .map_or(String::new(), |chord| exact(*chord)),
            );
            writer.text(run.chord.as_ref().err().map_or("", String::as_str));
            writer.end_row(0)?;
        }
        Ok(())
    })
}

/// A row for each δ of each inverse. `settled` is true from where Cochran's test finds the variances equal.
#[cfg(feature = "gui")]
pub(crate) fn flatten_study(rows: &[Row]) -> String {
    let header = "inverse delta samples segments ratio max min range mean median deviation \
                  variance settled";
    table(header, |writer| {
        for rows in rows.chunk_by(|a, b| a.inverse == b.inverse) {
            let from = settled(rows, rows[0].inverse);
            for row in rows {
                let errors = &row.statistics;
                writer.verbatim(row.inverse.name());
                writer.verbatim(&exact(row.delta));
                writer.count(row.samples);
                writer.count(row.segments);
                for value in [
                    row.ratio(),
                    errors.max,
                    errors.min,
                    errors.range,
                    errors.mean,
                    errors.median,
                    errors.deviation,
                    row.variance(),
                ] {
                    writer.verbatim(&exact(value));
                }
                let settled = from.is_some_and(|from| row.samples >= from.row.samples);
                writer.row([settled.to_string()])?;
            }
        }
        Ok(())
    })
}

/// A row for each given point, numbered from 1, and the span that leaves it.
#[cfg(feature = "gui")]
pub(crate) fn radii(rows: &[radii::Row]) -> String {
    let header = "point x y chord adjacent_radius tangent_radius_before tangent_radius_after \
                  radius normal_range centre_range point_range region_width";
    table(header, |writer| {
        rows.iter().try_for_each(|row| {
            writer.count(row.node.given.map_or(0, |index| index + 1));
            let values = row.node.point.0.map(Some).into_iter().chain(row.lengths());
            writer.row(values.map(|value| value.map(exact).unwrap_or_default()))
        })
    })
}

/// A table whose cells are written out already.
#[cfg(feature = "gui")]
pub(crate) fn as_shown(
    separator: Separator,
    mut rows: impl Iterator<Item = Vec<String>>,
) -> String {
    csv_writer::to_string(separator, false, |writer| {
        rows.try_for_each(|row| writer.row(row))
    })
}
