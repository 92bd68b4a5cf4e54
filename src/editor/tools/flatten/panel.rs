//! The figures of a polyline.

use eframe::egui::{CollapsingHeader, Ui};

use crate::editor::model::state::State;
use crate::editor::widgets::form::{Choice, figures, quantity, row};
use crate::editor::widgets::number::{counted, grouped};
use crate::editor::widgets::theme;
use crate::job::{Flattening, Statistics};

type Statistic = fn(&Statistics) -> f64;

/// Frolov and Losev's six statistics of γ, in the order of their tables.
pub const STATISTICS: [Choice<Statistic>; 6] = [
    (
        |of| of.max,
        "Greatest γ",
        "The worst segment's error, as a share of the tolerance",
    ),
    (
        |of| of.min,
        "Least γ",
        "The best segment's error, as a share of the tolerance",
    ),
    (|of| of.range, "Range", "The greatest γ less the least"),
    (
        |of| of.mean,
        "Mean",
        "The average γ. The nearer to 1, the less of the tolerance goes unused.",
    ),
    (
        |of| of.median,
        "Median",
        "Half of the segments have a lower γ than this",
    ),
    (
        |of| of.deviation,
        "Deviation σ",
        "The standard deviation of γ. It is 0 if all errors are equal.",
    ),
];

/// A statistic of γ to six decimals, or to two digits if it is too small for that.
pub fn share(value: f64) -> String {
    if value == 0.0 || value >= 1e-4 {
        format!("{value:.6}")
    } else {
        format!("{value:.1e}")
    }
}

/// A length with its unit.
pub fn length(value: f64, state: &State) -> String {
    quantity(value, 4, state.unit())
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
    let bound = quantity(
        worst_error(flattening).max(flattening.tolerance),
        6,
        state.unit(),
    );
    format!(
        "{} within {}",
        counted(flattening.errors.len(), "segment"),
        bound.replace(' ', "\u{a0}")
    )
}

pub fn result(ui: &mut Ui, state: &State, flattening: &Flattening) {
    theme::headline(ui, headline(state, flattening));
    figures(ui, "figures", |ui| {
        let total = flattening.index().along.last().copied().unwrap_or(0.0);
        row(
            ui,
            "Total length",
            quantity(total, 6, state.unit()),
            "The length of all the segments together",
        );
        let gap = length(worst_error(flattening), state);
        row(
            ui,
            "Largest gap",
            gap,
            "The greatest distance between the curve and its segments",
        );
    });
    let fold = CollapsingHeader::new("Statistics").show(ui, |ui| {
        ui.weak("γ is a segment's error, as a share of the tolerance.");
        figures(ui, "statistics", |ui| {
            for (statistic, name, tip) in STATISTICS {
                row(ui, name, share(statistic(&flattening.statistics)), tip);
            }
            if let Some(samples) = flattening.samples {
                row(
                    ui,
                    "Intervals N",
                    grouped(samples),
                    "The size of the table of Ψ from which the nodes were read",
                );
            }
        });
    });
    fold.header_response
        .on_hover_text("How evenly the segments use the tolerance");
}
