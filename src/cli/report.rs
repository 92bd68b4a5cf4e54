//! An outcome in words for a person at a terminal: its problems, a one-line summary, and a table.

use std::collections::HashMap;
use std::path::Path;

use super::console;
use super::wording::worded;
use crate::document::excerpt;
use crate::job::{Answer, CurveOutcome, Outcome};
use crate::number::counted;

/// A drawing with thousands of faulty curves must not scroll its summary out of sight.
const PROBLEM_LINES: usize = 10;
const NAME_WIDTH: usize = 40;
/// Room for any message of ours; only one that quotes a huge text from the file is cut.
const MESSAGE_WIDTH: usize = 400;

/// Prints the curves' warnings and errors.
pub(super) fn problems(file: &str, outcome: &Outcome) {
    let curves = || outcome.curves.iter();
    let warnings = curves().flat_map(|curve| {
        curve
            .warnings
            .iter()
            .map(move |warning| (curve, worded(warning)))
    });
    let errors = curves().filter_map(|curve| Some((curve, worded(curve.answer.as_ref().err()?))));
    grouped(file, warnings)
        .iter()
        .for_each(|line| console::warning(line));
    grouped(file, errors)
        .iter()
        .for_each(|line| console::error(line));
}

/// A line for each different message, which names the first curve that has it and counts the others.
fn grouped<'a>(
    file: &str,
    problems: impl Iterator<Item = (&'a CurveOutcome, String)>,
) -> Vec<String> {
    let mut others = HashMap::<String, usize>::new();
    let is_first = |(_, message): &(_, String)| {
        *others
            .entry(message.clone())
            .and_modify(|n| *n += 1)
            .or_default()
            == 0
    };
    let firsts: Vec<_> = problems.filter(is_first).collect();
    let (shown, rest) = firsts.split_at(firsts.len().min(PROBLEM_LINES));
    let line = |(curve, message): &(&CurveOutcome, String)| {
        let more = match others[message.as_str()] {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        format!(
            "{file}, {}{more}: {}",
            label(curve),
            excerpt(message, MESSAGE_WIDTH)
        )
    };
    let unshown: usize = rest
        .iter()
        .map(|(_, message)| 1 + others[message.as_str()])
        .sum();
    let last = (unshown > 0).then(|| format!("{file}: {unshown} more, which --format json lists"));
    shown.iter().map(line).chain(last).collect()
}

/// The number that `--curve` takes, and the name if the curve has one.
fn label(curve: &CurveOutcome) -> String {
    let number = format!("curve {}", curve.index + 1);
    if curve.name == number {
        number
    } else {
        format!("{number} (\"{}\")", excerpt(&curve.name, NAME_WIDTH))
    }
}

/// Whether a polyline stands for a curve that has circular arcs of its own.
pub(super) fn replaces_arcs(outcome: &Outcome) -> bool {
    let mut answers = outcome.answered();
    answers.any(|(_, answer)| matches!(answer, Answer::Flatten(found) if found.replaces_arcs))
}

/// Such as `wavy: 9 chords of 3.17296 mm`.
pub(super) fn summary(outcome: &Outcome, file: Option<&Path>) -> String {
    let unit = unit(outcome)
        .map(|unit| format!(" {unit}"))
        .unwrap_or_default();
    let answers: Vec<_> = outcome.answered().map(|(_, answer)| answer).collect();
    let subject = match (outcome.curves.as_slice(), answers.len()) {
        ([only], _) => excerpt(&only.name, NAME_WIDTH),
        (all, done) if done == all.len() => counted(done, "curve"),
        (all, done) => format!("{done} of {} curves", all.len()),
    };
    let result = Answer::summary(&answers, &unit).unwrap_or_else(|| "no result".into());
    let place = file
        .map(|file| format!(", written to {}", file.display()))
        .unwrap_or_default();
    format!("{subject}: {result}{place}")
}

/// If several curves were tuned, a line for each of those that moved most.
pub(super) fn moves(outcome: &Outcome) -> Vec<String> {
    let unit = unit(outcome)
        .map(|unit| format!(" {unit}"))
        .unwrap_or_default();
    let tuned = outcome
        .answered()
        .filter_map(|(curve, answer)| match answer {
            Answer::Tune(tuned) if outcome.curves.len() > 1 => {
                Some((tuned.curve_moved, curve, answer))
            }
            _ => None,
        });
    let mut tuned: Vec<_> = tuned.collect();
    tuned.sort_by(|a, b| b.0.total_cmp(&a.0));
    tuned.truncate(PROBLEM_LINES);
    tuned.sort_by_key(|(_, curve, _)| curve.index);
    let line = |(_, curve, answer)| {
        Some(format!(
            "{}: {}",
            label(curve),
            Answer::summary(&[answer], &unit)?
        ))
    };
    tuned.into_iter().filter_map(line).collect()
}

/// A row for each curve that has an answer, in aligned columns.
pub(super) fn table(outcome: &Outcome) -> String {
    let unit = unit(outcome)
        .map(|unit| format!(" ({unit})"))
        .unwrap_or_default();
    let mut rows: Vec<Vec<String>> = Vec::new();
    for (curve, answer) in outcome.answered() {
        let fields = answer
            .fields(curve.closed, curve.dimension)
            .into_iter()
            .map(|field| {
                let unit = if field.is_length { unit.as_str() } else { "" };
                (format!("{}{unit}", field.heading), field.value)
            });
        let lead = [
            ("curve".into(), (curve.index + 1).to_string()),
            ("name".into(), excerpt(&curve.name, NAME_WIDTH)),
        ];
        let (header, row) = lead.into_iter().chain(fields).unzip();
        if rows.is_empty() {
            rows.push(header);
        }
        rows.push(row);
    }
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        let padded: String = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell:width$}  "))
            .collect();
        format!("{}\n", padded.trim_end())
    };
    rows.iter().map(line).collect()
}

fn unit(outcome: &Outcome) -> Option<String> {
    outcome
        .units
        .as_deref()
        .filter(|unit| !unit.is_empty())
        .map(|unit| excerpt(unit, NAME_WIDTH))
}
