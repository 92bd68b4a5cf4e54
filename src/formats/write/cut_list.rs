//! The cut list as CSV, with a row for each part.

use std::io::{self, Write};

use super::csv_writer::CsvWriter;
use super::options::WriteOptions;
use crate::divide::cut_list::{ANGLE_DECIMALS, kind_name};
use crate::formats::units::Unit;
use crate::job::{ListedSolution, Outcome};

/// For each curve, the cut list of each solution that is written. `outcome` is already in the file's unit.
pub(super) fn cut_lists(outcome: &Outcome, options: &WriteOptions) -> Vec<Vec<ListedSolution>> {
    let unit = outcome.units.as_deref().and_then(Unit::named);
    outcome.cut_lists(unit.and_then(Unit::millimetres), options.decimals)
}

/// A column that no part has a value for is left out.
pub(super) fn write(
    outcome: &Outcome,
    options: &WriteOptions,
    out: &mut impl Write,
) -> io::Result<()> {
    let lists = cut_lists(outcome, options);
    let solutions = lists.iter().flatten();
    let parts = solutions.clone().flat_map(|listed| &listed.list.parts);
    let has_choice = solutions.clone().any(|listed| !listed.chosen);
    let has_width = solutions.clone().any(|listed| listed.list.width.is_some());
    let has_twist = parts.clone().any(|part| part.twist.is_some());
    let columns: [(bool, &[&str]); 7] = [
        (true, &["curve", "name"]),
        (outcome.units.is_some(), &["units"]),
        (has_choice, &["solution"]),
        (true, &["part", "length", "mitre_start", "mitre_end"]),
        (has_width, &["left_edge", "right_edge", "width"]),
        (has_twist, &["twist"]),
        (true, &["kind", "count"]),
    ];
    if options.byte_order_mark {
        out.write_all("\u{feff}".as_bytes())?;
    }
    let mut writer = CsvWriter::new(out, options.separator(), options.decimal_comma);
    let shown = columns.into_iter().filter(|(shown, _)| *shown);
    writer.row(shown.flat_map(|(_, names)| names))?;
    for (curve, solutions) in outcome.curves.iter().zip(&lists) {
        for ListedSolution {
            rank, list, counts, ..
        } in solutions
        {
            writer.truncate(0);
            writer.count(curve.index + 1);
            writer.text(&curve.name);
            outcome.units.iter().for_each(|unit| writer.text(unit));
            if has_choice {
                writer.count(rank + 1);
            }
            let shared = writer.width();
            for (part, count) in list.parts.iter().zip(counts) {
                writer.count(part.number);
                writer.fixed(Some(part.length), list.decimals);
                writer.fixed(Some(part.mitre_start), ANGLE_DECIMALS);
                writer.fixed(Some(part.mitre_end), ANGLE_DECIMALS);
                if has_width {
                    let [left, right] = [0, 1].map(|side| Some(part.edges?[side]));
                    for length in [left, right, list.width] {
                        writer.fixed(length, list.decimals);
                    }
                }
                if has_twist {
                    writer.fixed(part.twist, ANGLE_DECIMALS);
                }
                writer.verbatim(&kind_name(part.kind));
                writer.count(*count);
                writer.end_row(shared)?;
            }
        }
    }
    writer.finish()
}
