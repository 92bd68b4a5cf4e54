//! The numbers behind charts, as CSV. What is not known is an empty cell.

use crate::analysis::divide_study::Run;
use crate::analysis::flatten_study::{Row, settled};
use crate::analysis::objective::Graph;
use crate::choice::NamedChoice;
use crate::divide::DivideMethod;
use crate::formats::number::{exact, significant};

const HEADER: &str =
    "method,n,n1,tolerance,iterations,branches,final_branches,solutions,seconds,chord,error\n";

/// A clock's noise is in the digits after these.
const TIME_DIGITS: usize = 3;

/// A row for each sample. Δ is continuous along each numbered `piece`.
pub(crate) fn objective(graphs: &[Graph]) -> String {
    let mut table = "n,n1,piece,radius,residual\n".to_owned();
    for Graph {
        count, n1, runs, ..
    } in graphs
    {
        for (piece, run) in (1..).zip(runs) {
            table.extend(run.iter().map(|[r, value]| {
                format!("{count},{n1},{piece},{},{}\n", exact(*r), exact(*value))
            }));
        }
    }
    table
}

/// A row for each run.
pub(crate) fn study(method: DivideMethod, runs: &[Run]) -> String {
    let method = method.name();
    let row = |run: &Run| {
        let counts = [
            run.iterations,
            run.branches,
            run.final_branches,
            run.solutions,
        ];
        let counts = counts
            .map(|count| count.map(|count| count.to_string()).unwrap_or_default())
            .join(",");
        let ending = match &run.chord {
            Ok(chord) => format!("{},", exact(*chord)),
            Err(error) => format!(",{}", super::csv::text_cell(error)),
        };
        let (tolerance, seconds) = (exact(run.tolerance), significant(run.seconds, TIME_DIGITS));
        format!(
            "{method},{},{},{tolerance},{counts},{seconds},{ending}\n",
            run.count, run.n1
        )
    };
    std::iter::once(HEADER.to_owned())
        .chain(runs.iter().map(row))
        .collect()
}

/// A row for each δ of each inverse. `settled` is true from where Cochran's test finds the variances equal.
pub(crate) fn flatten_study(rows: &[Row]) -> String {
    let mut table =
        "inverse,delta,samples,segments,ratio,max,min,range,mean,median,deviation,variance,settled\n".to_owned();
    for rows in rows.chunk_by(|a, b| a.inverse == b.inverse) {
        let (inverse, from) = (rows[0].inverse.name(), settled(rows, rows[0].inverse));
        for row @ Row {
            delta,
            samples,
            segments,
            statistics: s,
            ..
        } in rows
        {
            let values = [
                row.ratio(),
                s.max,
                s.min,
                s.range,
                s.mean,
                s.median,
                s.deviation,
                row.variance(),
            ]
            .map(exact);
            let settled = from.is_some_and(|from| *samples >= from.row.samples);
            table += &format!(
                "{inverse},{},{samples},{segments},{},{settled}\n",
                exact(*delta),
                values.join(",")
            );
        }
    }
    table
}

/// A row for each given point, numbered from 1, and the span that leaves it.
pub(crate) fn radii(rows: &[crate::analysis::span_analysis::radii::Row]) -> String {
    let mut table =
        "point,x,y,chord,adjacent_radius,tangent_radius_before,tangent_radius_after,radius,\
        normal_range,centre_range,point_range,region_width\n"
            .to_owned();
    for row in rows {
        let (number, [x, y]) = (
            row.node.given.map_or(0, |index| index + 1),
            row.node.point.0.map(exact),
        );
        let lengths = row
            .lengths()
            .map(|length| length.map(exact).unwrap_or_default());
        table += &format!("{number},{x},{y},{}\n", lengths.join(","));
    }
    table
}
