//! The figures of a polyline.

use eframe::egui::{Grid, Ui};

use crate::editor::number::{self, counted, grouped, significant};
use crate::editor::state::State;
use crate::editor::theme;
use crate::editor::tools::widgets::{Choice, row};
use crate::job::{Flattening, Statistics};

type Statistic = fn(&Statistics) -> f64;

/// Frolov and Losev's six statistics of γ, in the order of their tables.
pub const STATISTICS: [Choice<Statistic>; 6] = [
    (|of| of.max, "Greatest γ", "The worst segment's error, as a share of the tolerance"),
    (|of| of.min, "Least γ", "The best segment's error, as a share of the tolerance"),
    (|of| of.range, "Range", "The greatest γ less the least"),
    (|of| of.mean, "Mean", "The average γ. The nearer to 1, the less of the tolerance goes unused."),
    (|of| of.median, "Median", "Half of the segments have a lower γ than this"),
    (|of| of.deviation, "Deviation σ", "The standard deviation of γ. It is 0 if all errors are equal."),
];

/// A statistic of γ to six decimals, or to two digits if it is too small for that.
pub fn share(value: f64) -> String {
    if value == 0.0 || value >= 1e-4 { format!("{value:.6}") } else { format!("{value:.1e}") }
}

/// A length with its unit.
pub fn length(value: f64, state: &State) -> String {
    format!("{} {}", significant(value, 4), state.unit()).trim_end().to_owned()
}

pub fn headline(state: &State, flattening: &Flattening) -> String {
    let count = flattening.errors.len();
    // "Within" is a promise, so it names the worst error where that passes the tolerance.
    let worst = flattening.digest().errors.within(&flattening.errors, 0..count).most;
    let bound = number::short(worst.max(flattening.tolerance));
    format!("{} within {bound}\u{a0}{}", counted(count, "segment"), state.unit()).trim_end().to_owned()
}

pub fn result(ui: &mut Ui, state: &State, flattening: &Flattening) {
    theme::headline(ui, headline(state, flattening));
    Grid::new("statistics").num_columns(2).min_row_height(0.0).spacing([theme::WIDE_GAP, theme::GAP / 2.0]).show(
        ui,
        |ui| {
            for (statistic, name, tip) in STATISTICS {
                row(ui, name, share(statistic(&flattening.statistics)), tip);
            }
            if let Some(samples) = flattening.samples {
                row(ui, "Intervals N", grouped(samples), "The size of the table of Ψ from which the nodes were read");
            }
        },
    );
}
