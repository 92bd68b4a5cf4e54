//! An outcome in words for a person at a terminal: its problems, a one-line summary, and a table.

use std::collections::HashMap;
use std::path::Path;

use super::console;
use crate::choice::NamedChoice;
use crate::divide::trees::Trees;
use crate::document::excerpt;
use crate::formats::number::{counted, counted_as, short, significant};
use crate::job::{Answer, CurveOutcome, Division, Flattening, Interpolated, Outcome};

/// A drawing with thousands of faulty curves must not scroll its summary out of sight.
const PROBLEM_LINES: usize = 10;
const NAME_WIDTH: usize = 40;
/// Room for any message of ours; only one that quotes a huge text from the file is cut.
const MESSAGE_WIDTH: usize = 400;

/// Prints the curves' warnings and errors.
pub(super) fn problems(file: &str, outcome: &Outcome) {
    let curves = || outcome.curves.iter();
    let warnings =
        curves().flat_map(|curve| curve.warnings.iter().map(move |warning| (curve, warning)));
    let errors = curves().filter_map(|curve| Some((curve, curve.answer.as_ref().err()?)));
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
    problems: impl Iterator<Item = (&'a CurveOutcome, &'a String)>,
) -> Vec<String> {
    let mut others = HashMap::<&str, usize>::new();
    let is_first = |(_, message): &(_, &'a String)| {
        *others.entry(message).and_modify(|n| *n += 1).or_default() == 0
    };
    let firsts: Vec<_> = problems.filter(is_first).collect();
    let (shown, rest) = firsts.split_at(firsts.len().min(PROBLEM_LINES));
    let line = |(curve, message): &(&CurveOutcome, &String)| {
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

/// Such as `wavy: 9 chords of 3.17296 mm`.
pub(super) fn summary(outcome: &Outcome, file: Option<&Path>) -> String {
    let unit = unit(outcome)
        .map(|unit| format!(" {unit}"))
        .unwrap_or_default();
    let answers: Vec<_> = outcome
        .curves
        .iter()
        .filter_map(|curve| curve.answer.as_ref().ok())
        .collect();
    let subject = match (outcome.curves.as_slice(), answers.len()) {
        ([only], _) => excerpt(&only.name, NAME_WIDTH),
        (all, done) if done == all.len() => counted(done, "curve"),
        (all, done) => format!("{done} of {} curves", all.len()),
    };
    let (mut length, mut divisions, mut flattenings) = (0.0, Vec::new(), Vec::new());
    let mut fits = Vec::new();
    for answer in &answers {
        match answer {
            Answer::Info(info) => length += info.length,
            Answer::Length(measurement) => length += measurement.length.value,
            Answer::Divide(division) => divisions.push(division),
            Answer::Flatten(flattening) => flattenings.push(flattening),
            Answer::Interpolate(found) => fits.push(found),
            Answer::Trees(_) => {}
        }
    }
    let result = match answers.first() {
        Some(Answer::Info(_) | Answer::Length(_)) if answers.len() == 1 => {
            format!("{}{unit} long", short(length))
        }
        Some(Answer::Info(_) | Answer::Length(_)) => format!("{}{unit} long in all", short(length)),
        Some(Answer::Flatten(_)) => segments(&flattenings, &unit),
        Some(Answer::Interpolate(_)) => nodes(&fits, &unit),
        Some(Answer::Divide(_)) => chords(&divisions, &unit),
        Some(Answer::Trees(trees)) if answers.len() == 1 => branches(trees, &unit),
        Some(Answer::Trees(_)) => "two trees each".into(),
        None => "no result".into(),
    };
    let place = file
        .map(|file| format!(", written to {}", file.display()))
        .unwrap_or_default();
    format!("{subject}: {result}{place}")
}

fn chords(divisions: &[&Division], unit: &str) -> String {
    let chosen = || {
        divisions
            .iter()
            .filter_map(|division| division.solutions.get(division.chosen))
    };
    let count = chosen()
        .map(|solution| solution.t.len().saturating_sub(1))
        .sum();
    let least = short(
        chosen()
            .map(|solution| solution.chord)
            .fold(f64::INFINITY, f64::min),
    );
    let most = short(chosen().map(|solution| solution.chord).fold(0.0, f64::max));
    let range = if least == most {
        most
    } else {
        format!("{least} to {most}")
    };
    let choice = match divisions {
        [only] if only.solutions.len() > 1 => format!(
            " (solution {} of {})",
            only.chosen + 1,
            only.solutions.len()
        ),
        _ => String::new(),
    };
    format!("{} of {range}{unit}{choice}", counted(count, "chord"))
}

fn segments(flattenings: &[&Flattening], unit: &str) -> String {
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

fn nodes(fits: &[&Interpolated], unit: &str) -> String {
    let total = |count: fn(&Interpolated) -> usize| fits.iter().map(|found| count(found)).sum();
    let most = |length: fn(&Interpolated) -> f64| {
        fits.iter().map(|found| length(found)).fold(0.0, f64::max)
    };
    let extrema = |count: usize| counted_as(count, ["extremum", "extrema"]);
    let mut text = format!(
        "{}, {}, {}, error bound {}{unit}",
        counted(total(|found| found.fit.nodes.len()), "node"),
        extrema(total(|found| found.fit.extrema)),
        counted(total(|found| found.fit.inflections), "inflection"),
        short(most(|found| found.fit.error_bound)),
    );
    if let moved @ f64::MIN_POSITIVE.. = most(|found| found.fit.moved) {
        text += &format!(", points moved up to {}{unit}", short(moved));
    }
    if let pieces @ 1.. = total(|found| found.contour.as_ref().map_or(0, |contour| contour.count()))
    {
        text += &format!(
            "; contour of {} with {} ({} added), within {}{unit}",
            counted(pieces, "piece"),
            extrema(total(|found| found
                .contour
                .as_ref()
                .map_or(0, |contour| contour.extrema))),
            total(Interpolated::added_extrema),
            short(most(|found| found
                .contour
                .as_ref()
                .map_or(0.0, |contour| contour.distance))),
        );
    }
    text
}

fn branches(trees: &Trees, unit: &str) -> String {
    let residual = trees.residual.map_or("no residual".into(), |value| {
        format!("residual {}{unit}", short(value))
    });
    format!(
        "{} forward and {} backward branches, {residual}",
        trees.forward.leaves.len(),
        trees.backward.leaves.len()
    )
}

/// A row for each curve that has an answer, in aligned columns.
pub(super) fn table(outcome: &Outcome) -> String {
    let unit = unit(outcome)
        .map(|unit| format!(" ({unit})"))
        .unwrap_or_default();
    let mut rows: Vec<Vec<String>> = Vec::new();
    for curve in &outcome.curves {
        let Ok(answer) = &curve.answer else { continue };
        let lead = [
            ("curve".into(), (curve.index + 1).to_string()),
            ("name".into(), excerpt(&curve.name, NAME_WIDTH)),
        ];
        let (header, row) = lead.into_iter().chain(cells(curve, answer, &unit)).unzip();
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

/// Each column's heading and value.
fn cells(curve: &CurveOutcome, answer: &Answer, unit: &str) -> Vec<(String, String)> {
    let corner = |point: &crate::Point<3>| {
        point.0[..curve.dimension]
            .iter()
            .map(|&value| short(value))
            .collect::<Vec<_>>()
            .join(", ")
    };
    match answer {
        Answer::Info(info) => vec![
            ("type".into(), info.kind.into()),
            (
                "closed".into(),
                if curve.closed { "yes" } else { "no" }.into(),
            ),
            ("points".into(), info.points.len().to_string()),
            (format!("length{unit}"), short(info.length)),
            (format!("min{unit}"), corner(&info.bounds[0])),
            (format!("max{unit}"), corner(&info.bounds[1])),
        ],
        Answer::Length(found) => vec![
            (
                format!("length{unit}"),
                significant(found.length.value, found.digits()),
            ),
            ("method".into(), found.method.name().into()),
            ("evaluations".into(), found.length.evaluations.to_string()),
        ],
        // The other jobs write points, so they have no table.
        Answer::Interpolate(_) | Answer::Trees(_) | Answer::Flatten(_) | Answer::Divide(_) => {
            Vec::new()
        }
    }
}

fn unit(outcome: &Outcome) -> Option<String> {
    outcome
        .units
        .as_deref()
        .filter(|unit| !unit.is_empty())
        .map(|unit| excerpt(unit, NAME_WIDTH))
}
