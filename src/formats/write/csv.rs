//! Results as CSV: a header, then a row for each point. A curve that failed has no rows.

use std::io::{self, Write};

use crate::Point;
use crate::choice::NamedChoice;
use crate::divide::trees::Trees;
use crate::formats::{Separator, WriteOptions, written_solutions};
use crate::job::details::Detail;
use crate::job::length::Measurement;
use crate::job::{Answer, CurveOutcome, Division, Flattening, Info, Interpolated, Outcome};

const AXES: [&str; 3] = ["x", "y", "z"];

pub(crate) fn write(
    outcome: &Outcome,
    options: &WriteOptions,
    out: &mut impl Write,
) -> io::Result<()> {
    let answered = || {
        outcome
            .curves
            .iter()
            .filter_map(|curve| Some((curve, curve.answer.as_ref().ok()?)))
    };
    let dimension = answered()
        .map(|(curve, _)| curve.dimension)
        .max()
        .unwrap_or(2);
    let has_details =
        |(_, answer): (_, &Answer)| matches!(answer, Answer::Divide(_) | Answer::Flatten(_));
    let details = options.details && answered().all(has_details);
    let mut table = Table {
        out,
        dimension,
        details,
        style: Style::new(options.separator(), options.decimal_comma),
    };
    let units = options.units.or(options.source_units);
    for (position, (curve, answer)) in answered().enumerate() {
        if position == 0 {
            table.header(answer, units.is_some())?;
        }
        let lead = table.style.cells(
            "",
            &[&(curve.index + 1).to_string(), &text_cell(&curve.name)],
        );
        let lead = table
            .style
            .cells(&lead, units.map(|unit| unit.symbol()).as_slice());
        match answer {
            Answer::Info(info) => table.info(&lead, curve, info)?,
            Answer::Length(measurement) => table.length(&lead, measurement)?,
            Answer::Interpolate(found) => table.interpolation(&lead, found)?,
            Answer::Trees(trees) => table.trees(&lead, trees)?,
            Answer::Flatten(flattening) => table.flattening(&lead, flattening)?,
            Answer::Divide(division) => table.division(&lead, division)?,
        }
    }
    Ok(())
}

/// Points under a header, as the tab-separated cells that a spreadsheet takes from the clipboard.
pub(crate) fn clipboard_cells(
    points: &[Point<3>],
    dimension: usize,
    decimal_comma: bool,
) -> String {
    let style = Style::new(Separator::Tab, decimal_comma);
    let row =
        |point: &Point<3>| point.0.map(|value| style.number(value))[..dimension].join("\t") + "\n";
    std::iter::once(AXES[..dimension].join("\t") + "\n")
        .chain(points.iter().map(row))
        .collect()
}

#[derive(Clone, Copy)]
struct Style {
    separator: &'static str,
    decimal_comma: bool,
}

impl Style {
    fn new(separator: Separator, decimal_comma: bool) -> Self {
        let separator = match separator {
            Separator::Comma => ",",
            Separator::Semicolon => ";",
            Separator::Tab => "\t",
        };
        Self {
            separator,
            decimal_comma,
        }
    }

    /// `lead` and more cells, each followed by a separator.
    fn cells(self, lead: &str, cells: &[&str]) -> String {
        cells
            .iter()
            .fold(lead.to_owned(), |row, cell| row + cell + self.separator)
    }

    fn number(self, value: f64) -> String {
        zmij::Buffer::new()
            .format(value)
            .replace('.', if self.decimal_comma { "," } else { "." })
    }
}

struct Table<'a, W> {
    out: &'a mut W,
    /// The number of coordinate columns, which all curves share.
    dimension: usize,
    details: bool,
    style: Style,
}

impl<W: Write> Table<'_, W> {
    fn header(&mut self, answer: &Answer, units: bool) -> io::Result<()> {
        let mut names = vec!["curve", "name"];
        names.extend(units.then_some("units"));
        names.extend_from_slice(match answer {
            Answer::Info(_) => &["type", "closed", "length", "point"],
            Answer::Length(_) => &["length", "method", "evaluations"],
            Answer::Interpolate(_) => &["given", "point", "angle", "curvature"],
            Answer::Trees(_) => &["tree", "parent", "point", "t"],
            Answer::Flatten(_) => &["point", "t", "error"],
            Answer::Divide(_) => &["solution", "chord", "point", "t"],
        });
        if self.details {
            names.extend(&["tangent_x", "tangent_y", "tangent_z"][..self.dimension]);
            names.extend(["curvature", "turn_degrees"]);
        }
        if !matches!(answer, Answer::Length(_)) {
            names.extend(&AXES[..self.dimension]);
        }
        writeln!(self.out, "{}", names.join(self.style.separator))
    }

    fn info(&mut self, lead: &str, curve: &CurveOutcome, info: &Info) -> io::Result<()> {
        let lead = self.style.cells(
            lead,
            &[
                info.kind,
                &curve.closed.to_string(),
                &self.style.number(info.length),
            ],
        );
        if info.points.is_empty() {
            return writeln!(
                self.out,
                "{lead}{}",
                self.style.separator.repeat(self.dimension)
            );
        }
        info.points
            .iter()
            .enumerate()
            .try_for_each(|(index, point)| self.row(&lead, index, &[], None, point))
    }

    fn length(
        &mut self,
        lead: &str,
        Measurement { method, length, .. }: &Measurement,
    ) -> io::Result<()> {
        let lead = self
            .style
            .cells(lead, &[&self.style.number(length.value), method.name()]);
        writeln!(self.out, "{lead}{}", length.evaluations)
    }

    fn division(&mut self, lead: &str, division: &Division) -> io::Result<()> {
        for (rank, solution) in written_solutions(division) {
            let lead = self.style.cells(
                lead,
                &[&(rank + 1).to_string(), &self.style.number(solution.chord)],
            );
            for (index, (&t, point)) in solution.t.iter().zip(&solution.points).enumerate() {
                self.row(&lead, index, &[t], solution.details.get(index), point)?;
            }
        }
        Ok(())
    }

    /// A point's error is that of the segment which ends at it, so the first has none to speak of.
    fn flattening(&mut self, lead: &str, found: &Flattening) -> io::Result<()> {
        let errors = std::iter::once(&0.0).chain(&found.errors);
        let mut nodes = found.t.iter().zip(errors).zip(&found.points).enumerate();
        nodes.try_for_each(|(i, ((&t, &error), point))| {
            self.row(lead, i, &[t, error], found.details.get(i), point)
        })
    }

    fn interpolation(&mut self, lead: &str, found: &Interpolated) -> io::Result<()> {
        let leads = ["false", "true"].map(|given| self.style.cells(lead, &[given]));
        found
            .fit
            .nodes
            .iter()
            .enumerate()
            .try_for_each(|(index, node)| {
                let lead = &leads[usize::from(node.given.is_some())];
                self.row(
                    lead,
                    index,
                    &[node.angle, node.curvature],
                    None,
                    &node.point.resized(),
                )
            })
    }

    fn trees(&mut self, lead: &str, trees: &Trees) -> io::Result<()> {
        for (name, tree) in [("forward", &trees.forward), ("backward", &trees.backward)] {
            for (index, node) in tree.nodes.iter().enumerate() {
                let parent = node
                    .parent
                    .map(|parent| parent.to_string())
                    .unwrap_or_default();
                self.row(
                    &self.style.cells(lead, &[name, &parent]),
                    index,
                    &[node.t],
                    None,
                    &node.point,
                )?;
            }
        }
        Ok(())
    }

    /// One point's row: the cells that its whole run shares, its index, its own values and its coordinates.
    fn row(
        &mut self,
        lead: &str,
        i: usize,
        values: &[f64],
        detail: Option<&Detail>,
        at: &Point<3>,
    ) -> io::Result<()> {
        self.out.write_all(lead.as_bytes())?;
        self.out
            .write_all(itoa::Buffer::new().format(i).as_bytes())?;
        values
            .iter()
            .try_for_each(|&value| self.cell(Some(value)))?;
        if self.details {
            (0..self.dimension)
                .try_for_each(|axis| self.cell(detail.map(|detail| detail.tangent[axis])))?;
            self.cell(detail.and_then(|detail| detail.curvature))?;
            self.cell(detail.and_then(|detail| detail.turn).map(f64::to_degrees))?;
        }
        at.0[..self.dimension]
            .iter()
            .try_for_each(|&value| self.cell(Some(value)))?;
        self.out.write_all(b"\n")
    }

    /// A separator and a number, or nothing where there is none.
    fn cell(&mut self, value: Option<f64>) -> io::Result<()> {
        self.out.write_all(self.style.separator.as_bytes())?;
        match value {
            Some(value) if self.style.decimal_comma => {
                self.out.write_all(self.style.number(value).as_bytes())
            }
            Some(value) => self
                .out
                .write_all(zmij::Buffer::new().format(value).as_bytes()),
            None => Ok(()),
        }
    }
}

/// Text as a cell on one line that no spreadsheet takes for a formula.
///
/// An apostrophe goes before a formula's first sign at the start of the cell, and also after a semicolon or a comma,
/// where a spreadsheet that expects another separator starts a new cell.
pub(crate) fn text_cell(text: &str) -> String {
    let mut cell = String::new();
    let mut at_start = true;
    for character in text.chars().map(|c| if c.is_control() { ' ' } else { c }) {
        if at_start && matches!(character, '=' | '+' | '-' | '@') {
            cell.push('\'');
        }
        cell.push(character);
        at_start = matches!(character, ';' | ',')
            || (at_start && (character.is_whitespace() || character == '"'));
    }
    if cell.contains([',', ';', '"']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}
