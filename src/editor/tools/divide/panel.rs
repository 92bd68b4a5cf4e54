//! The figures of the chosen partition.

use eframe::egui::{RichText, Ui};

use crate::document::Spacing;
use crate::editor::model::state::State;
use crate::editor::tools::rounding;
use crate::editor::widgets::form::{figures, quantity, row};
use crate::editor::widgets::number::{counted, grouped};
use crate::editor::widgets::theme::{self, Palette};
use crate::job::details::comes_round;
use crate::job::{Division, Solution};

fn length(state: &State, value: f64) -> String {
    rounding::length(rounding::denoised(value, state), state.unit())
}

/// The stretches' shortest and longest chord, or one length if they read the same.
fn chord_range(state: &State, solution: &Solution) -> String {
    let chords = || solution.stretches.iter().map(|stretch| stretch.chord);
    let (least, most) = (
        chords().fold(f64::INFINITY, f64::min),
        chords().fold(0.0, f64::max),
    );
    match length(state, least) == length(state, most) {
        true => length(state, most),
        false => format!("{} to {}", rounding::length(least, ""), length(state, most)),
    }
}

/// Whether the parts are those of a chain: a loop of stock parts with no width, which come in pairs.
fn is_chain(state: &State, division: &Division, solution: &Solution) -> bool {
    let in_pairs = division.by.is_stock() && state.settings().divide.multiple_of == 2;
    in_pairs && division.width.is_none() && comes_round(&solution.points)
}

pub fn headline(state: &State, division: &Division) -> String {
    let Some(solution) = division.solutions.get(division.chosen) else {
        return "No partition was found.".to_owned();
    };
    let count = solution.part_count();
    match division.by {
        // A chord that was typed is shown as it was typed.
        Spacing::Step => format!(
            "{} of {}",
            counted(count, "chord"),
            quantity(solution.chord, 6, state.unit())
        ),
        Spacing::Chord | Spacing::AtMost | Spacing::About => {
            let chords = chord_range(state, solution);
            if division.hole.is_some() && division.width.is_none() && solution.gap == 0.0 {
                let holes = solution.points.len() - usize::from(comes_round(&solution.points));
                format!("{}, {chords} apart", counted(holes, "hole"))
            } else if is_chain(state, division, solution) {
                format!("{} of {chords}", counted(count, "link"))
            } else if division.by.is_stock() || division.width.is_some() {
                format!("{} of {chords}", counted(count, "panel"))
            } else {
                format!("{} of {chords}", counted(count, "chord"))
            }
        }
        Spacing::Arc | Spacing::ArcStep => counted(count, "equal arc"),
        Spacing::Parameter => format!("{} of t", counted(count, "equal step")),
    }
}

/// `arcs` is the division into equal arcs that is on show for comparison.
pub fn result(ui: &mut Ui, state: &State, division: &Division, arcs: Option<&Solution>) {
    let Some(solution) = division.solutions.get(division.chosen) else {
        ui.label(headline(state, division));
        return;
    };
    let length = |value| length(state, value);
    let count = solution.part_count();
    theme::headline(ui, headline(state, division));

    figures(ui, "figures", |ui| {
        if let Some(remainder) = division.remainder {
            row(
                ui,
                "Remainder",
                length(remainder),
                if division.by == Spacing::ArcStep {
                    "The length of the curve after the last point"
                } else {
                    "The distance from the last point to the end of the curve"
                },
            );
        }
        if let Some([shortest, longest]) = solution.chord_range {
            row(
                ui,
                "Shortest chord",
                length(shortest),
                "The least distance between neighbouring points",
            );
            row(
                ui,
                "Longest chord",
                length(longest),
                "The greatest distance between neighbouring points",
            );
        }
        row(
            ui,
            "Sum of chords",
            length(solution.chord * count as f64),
            "The length of all the parts together, which is less than the curve's",
        );
        let gap = solution
            .deviation
            .map_or_else(|| "…".to_owned(), |gap| rounding::gap(gap, state));
        row(
            ui,
            // Beside a joint gap, the word would have two meanings.
            if solution.gap > 0.0 {
                "Off the curve"
            } else {
                "Largest gap"
            },
            gap,
            "The greatest distance between the curve and its chords",
        );
    });
    if let Some([shortest, longest]) = arcs.and_then(|arcs| arcs.chord_range) {
        let from = rounding::length(shortest, "");
        let from = if from == rounding::length(longest, "") {
            String::new()
        } else {
            format!("{from} to ")
        };
        let text = format!("Equal arcs have chords of {from}{}", length(longest));
        ui.label(RichText::new(text).color(Palette::of(ui.visuals()).comparison));
    }
}

pub fn workings(ui: &mut Ui, division: &Division) {
    figures(ui, "workings", |ui| {
        row(
            ui,
            "Found by",
            division.method.to_owned(),
            "The method that found this partition",
        );
        row(
            ui,
            "Iterations",
            grouped(division.iterations),
            "How many steps the method took",
        );
    });
}
