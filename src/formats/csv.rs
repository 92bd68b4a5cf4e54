//! Results as CSV: a header, then a row for each point. A curve that failed has no rows.

use std::io::{self, Write};

use super::written_solutions;
use crate::Point;
use crate::divide::trees::Trees;
use crate::job::length::Measurement;
use crate::job::{Answer, CurveOutcome, Division, Flattening, Info, Interpolated, Outcome};

pub(super) fn write(outcome: &Outcome, out: &mut impl Write) -> io::Result<()> {
    let answered = || outcome.curves.iter().filter_map(|curve| Some((curve, curve.answer.as_ref().ok()?)));
    let dimension = answered().map(|(curve, _)| curve.dimension).max().unwrap_or(2);
    let mut table = Table { out, dimension, number: zmij::Buffer::new() };
    for (position, (curve, answer)) in answered().enumerate() {
        if position == 0 {
            table.header(answer)?;
        }
        let lead = format!("{},{}", curve.index + 1, text_cell(&curve.name));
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

struct Table<'a, W> {
    out: &'a mut W,
    /// The number of coordinate columns, which all curves share.
    dimension: usize,
    number: zmij::Buffer,
}

impl<W: Write> Table<'_, W> {
    fn header(&mut self, answer: &Answer) -> io::Result<()> {
        let columns = match answer {
            Answer::Info(_) => "type,closed,length,point",
            Answer::Length(_) => return writeln!(self.out, "curve,name,length,method,evaluations"),
            Answer::Interpolate(_) => "given,point,angle,curvature",
            Answer::Trees(_) => "tree,parent,point,t",
            Answer::Flatten(_) => "point,t,error",
            Answer::Divide(_) => "solution,chord,point,t",
        };
        writeln!(self.out, "curve,name,{columns},{}", ["x", "y", "z"][..self.dimension].join(","))
    }

    fn info(&mut self, lead: &str, curve: &CurveOutcome, info: &Info) -> io::Result<()> {
        let lead = format!("{lead},{},{},{},", info.kind, curve.closed, self.number.format(info.length));
        if info.points.is_empty() {
            return writeln!(self.out, "{lead}{}", ",".repeat(self.dimension));
        }
        info.points.iter().enumerate().try_for_each(|(index, point)| self.row(&lead, index, &[], point))
    }

    fn length(&mut self, lead: &str, Measurement { method, length, .. }: &Measurement) -> io::Result<()> {
        writeln!(self.out, "{lead},{},{},{}", self.number.format(length.value), method.name(), length.evaluations)
    }

    fn division(&mut self, lead: &str, division: &Division) -> io::Result<()> {
        for (rank, solution) in written_solutions(division) {
            let lead = format!("{lead},{},{},", rank + 1, self.number.format(solution.chord));
            for (index, (&t, point)) in solution.t.iter().zip(&solution.points).enumerate() {
                self.row(&lead, index, &[t], point)?;
            }
        }
        Ok(())
    }

    /// A point's error is that of the segment which ends at it, so the first has none to speak of.
    fn flattening(&mut self, lead: &str, flattening: &Flattening) -> io::Result<()> {
        let (lead, errors) = (format!("{lead},"), std::iter::once(&0.0).chain(&flattening.errors));
        let mut nodes = flattening.t.iter().zip(errors).zip(&flattening.points).enumerate();
        nodes.try_for_each(|(index, ((&t, &error), point))| self.row(&lead, index, &[t, error], point))
    }

    fn interpolation(&mut self, lead: &str, found: &Interpolated) -> io::Result<()> {
        let leads = [false, true].map(|given| format!("{lead},{given},"));
        found.fit.nodes.iter().enumerate().try_for_each(|(index, node)| {
            let lead = &leads[usize::from(node.given.is_some())];
            self.row(lead, index, &[node.angle, node.curvature], &node.point.resized())
        })
    }

    fn trees(&mut self, lead: &str, trees: &Trees) -> io::Result<()> {
        for (name, tree) in [("forward", &trees.forward), ("backward", &trees.backward)] {
            for (index, node) in tree.nodes.iter().enumerate() {
                write!(self.out, "{lead},{name},")?;
                node.parent.map_or(Ok(()), |parent| write!(self.out, "{parent}"))?;
                self.row(",", index, &[node.t], &node.point)?;
            }
        }
        Ok(())
    }

    /// One point's row: the cells that its whole run shares, its index, its own values and its coordinates.
    fn row(&mut self, lead: &str, index: usize, values: &[f64], point: &Point<3>) -> io::Result<()> {
        self.out.write_all(lead.as_bytes())?;
        self.out.write_all(itoa::Buffer::new().format(index).as_bytes())?;
        for &value in values.iter().chain(&point.0[..self.dimension]) {
            self.out.write_all(b",")?;
            self.out.write_all(self.number.format(value).as_bytes())?;
        }
        self.out.write_all(b"\n")
    }
}

/// Text as a cell on one line that no spreadsheet takes for a formula.
///
/// An apostrophe goes before a formula's first sign at the start of the cell, and also after a semicolon,
/// where a spreadsheet in a language with decimal commas starts a new cell.
pub(super) fn text_cell(text: &str) -> String {
    let mut cell = String::new();
    let mut at_start = true;
    for character in text.chars().map(|c| if c.is_control() { ' ' } else { c }) {
        if at_start && matches!(character, '=' | '+' | '-' | '@') {
            cell.push('\'');
        }
        cell.push(character);
        at_start = character == ';' || (at_start && (character.is_whitespace() || character == '"'));
    }
    if cell.contains([',', ';', '"']) { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell }
}
