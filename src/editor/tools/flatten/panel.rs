//! The figures of a polyline, or of lines and arcs.

use eframe::egui::{CollapsingHeader, Ui};

use crate::editor::model::state::State;
use crate::editor::tools::rounding;
use crate::editor::widgets::charts::{self, Mark};
use crate::editor::widgets::form::{Choice, figures, quantity, row};
use crate::editor::widgets::number::{counted, grouped, significant};
use crate::editor::widgets::theme::Palette;
use crate::job::{Flattening, Statistics};

type Statistic = fn(&Statistics) -> f64;

/// Frolov and Losev's six statistics of γ, in the order of their tables.
pub const STATISTICS: [Choice<Statistic>; 6] = [
    (
        |of| of.max,
        "Greatest",
        "The worst segment's error, as a share of the tolerance",
    ),
    (
        |of| of.min,
        "Least",
        "The best segment's error, as a share of the tolerance",
    ),
    (|of| of.range, "Range", "The greatest share less the least"),
    (
        |of| of.mean,
        "Mean",
        "The average share. The nearer to 1, the less of the tolerance goes unused.",
    ),
    (
        |of| of.median,
        "Median",
        "Half of the segments have a lower share than this",
    ),
    (
        |of| of.deviation,
        "Deviation σ",
        "The standard deviation of the shares. It is 0 if all errors are equal.",
    ),
];

/// A statistic of γ to six decimals, as in the paper's tables.
pub fn share(value: f64) -> String {
    format!("{value:.6}")
}

/// A length with its unit.
pub fn length(value: f64, state: &State) -> String {
    rounding::length(rounding::denoised(value, state), state.unit())
}

fn worst_error(flattening: &Flattening) -> f64 {
    flattening
        .index()
        .errors
        .within(&flattening.errors, 0..flattening.errors.len())
        .most
}

pub fn headline(state: &State, flattening: &Flattening) -> String {
    // "Within" is a promise, so it names the worst error where that passes the tolerance.
    let worst = worst_error(flattening);
    let bound = match state.settings().flatten.given_count() {
        None if worst <= flattening.tolerance => quantity(flattening.tolerance, 6, state.unit()),
        _ => quantity(
            rounding::up(rounding::denoised(worst, state)),
            4,
            state.unit(),
        ),
    };
    let pieces = match flattening.arcs {
        Some(_) => flattening.counts().to_string(),
        None => counted(flattening.errors.len(), "segment"),
    };
    format!("{pieces} within {}", bound.replace(' ', "\u{a0}"))
}

/// One piece in words.
pub fn piece(state: &State, flattening: &Flattening, index: usize) -> String {
    let (piece, number) = (flattening.piece(index), grouped(index + 1));
    let [long, error] =
        [flattening.length(index), flattening.errors[index]].map(|value| length(value, state));
    let what = match flattening.arcs {
        None => format!("Segment {number}: {long} long"),
        Some(_) if piece.is_line() => format!("Piece {number}: a line {long} long"),
        Some(_) => format!(
            "Piece {number}: an arc of {}° with radius {}",
            significant(piece.sweep.abs().to_degrees(), 4),
            length(piece.radius(), state)
        ),
    };
    format!("{what}, {error} from the curve")
}

/// What stands under the headline.
pub fn details(ui: &mut Ui, state: &State, flattening: &Flattening) {
    if flattening.arcs.is_some() {
        let palette = Palette::of(ui.visuals());
        let kinds = [(palette.result, "Lines"), (palette.arc, "Arcs")];
        charts::legend(
            ui,
            kinds.map(|(colour, name)| (Mark::Line, colour, name.to_owned())),
        );
    }
    figures(ui, "figures", |ui| {
        let total = flattening.index().along.last().copied().unwrap_or(0.0);
        row(
            ui,
            if flattening.arcs.is_some() {
                "Sum of pieces"
            } else {
                "Sum of segments"
            },
            rounding::length(total, state.unit()),
            "The length of all the pieces together",
        );
        let gap = rounding::gap(worst_error(flattening), state);
        row(
            ui,
            "Largest gap",
            gap,
            "The greatest distance between the curve and its pieces",
        );
    });
    let fold = CollapsingHeader::new("How even the errors are").show_unindented(ui, |ui| {
        ui.weak("Each piece's error, as a share (γ) of the tolerance:");
        figures(ui, "statistics", |ui| {
            for (statistic, name, tip) in STATISTICS {
                row(ui, name, share(statistic(&flattening.statistics)), tip);
            }
            if let Some(samples) = flattening.samples {
                row(
                    ui,
                    "Intervals N",
                    grouped(samples),
                    "The size of the table from which the points were read",
                );
            }
        });
    });
    fold.header_response
        .on_hover_text("How evenly the segments use the tolerance");
}
