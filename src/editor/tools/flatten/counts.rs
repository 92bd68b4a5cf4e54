//! How many lines the current curve takes, beside how many lines and arcs.

use eframe::egui::{Context, Ui};

use crate::Control;
use crate::curve::AnyCurve;
use crate::document::FlattenSettings;
use crate::editor::background::solver::Results;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::model::state::State;
use crate::editor::tools::curve_query::CurveQuery;
use crate::editor::widgets::theme;
use crate::job::flatten::{Flattening, flattening};
use crate::job::flatten_arcs::PieceCounts;

const TIP: &str = "What this curve takes at this tolerance: with lines alone, or with arcs as well";

/// The count of the other kind of pieces than those on show.
#[derive(Clone, Copy)]
struct Other {
    with_arcs: bool,
    counts: PieceCounts,
}

pub struct Counts {
    query: CurveQuery<FlattenSettings, Other>,
    /// What was last asked for.
    question: FlattenSettings,
}

impl Counts {
    pub fn new(context: &Context) -> Self {
        Self {
            query: CurveQuery::new(context),
            question: FlattenSettings::default(),
        }
    }

    /// Asks for the other count, once the result on show is up to date and cannot be slowed down.
    pub fn ask(&mut self, state: &State, results: &Results, shown: &Flattening) {
        self.question = FlattenSettings {
            tolerance: shown.tolerance,
            segments: None,
            arcs: shown.arcs.is_none(),
            ..state.settings().flatten.clone()
        };
        if !results.stale {
            self.query.ask(state, &self.question, CountPieces);
        }
    }

    /// One line, which keeps its room while there is nothing to say.
    pub fn show(&mut self, ui: &mut Ui, state: &State, shown: &Flattening) {
        let finding = self.query.finding(state, &self.question);
        let other = finding.as_ref().and_then(|finding| finding.value.ok());
        let text = match other.filter(|other| other.with_arcs != shown.arcs.is_some()) {
            Some(other) if other.with_arcs => side_by_side(shown.counts(), other.counts),
            Some(other) => side_by_side(other.counts, shown.counts()),
            None => " ".to_owned(),
        };
        ui.scope(|ui| {
            if !finding.is_some_and(|finding| finding.fresh) {
                ui.multiply_opacity(theme::STALE_OPACITY);
            }
            ui.label(text).on_hover_text(TIP);
        });
    }
}

fn side_by_side(lines: PieceCounts, with_arcs: PieceCounts) -> String {
    if lines == with_arcs {
        format!("{lines}, with or without arcs")
    } else {
        format!("{lines}, or {with_arcs}")
    }
}

/// Flattens a curve for the count alone.
struct CountPieces(AnyCurve, FlattenSettings);

impl BackgroundTask for CountPieces {
    type Answer = Result<Other, String>;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        let found = flattening(&self.0, &self.1, control).map_err(|error| error.to_string())?;
        Ok(Other {
            with_arcs: self.1.arcs,
            counts: found.counts(),
        })
    }
}
