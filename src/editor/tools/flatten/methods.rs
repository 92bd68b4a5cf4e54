//! All methods side by side.

use eframe::egui::{CollapsingHeader, Context, Grid, Label, RichText, Ui};

use super::{panel, settings};
use crate::Control;
use crate::analysis::regulator::{Comparison, compare_methods};
use crate::curve::AnyCurve;
use crate::document::FlattenSettings;
use crate::editor::background::solver::Results;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::model::state::State;
use crate::editor::tools::curve_query::CurveQuery;
use crate::editor::tools::rounding;
use crate::editor::widgets::number::grouped;
use crate::editor::widgets::theme::{self, Palette};
use crate::flatten::FlattenMethod;

pub struct Methods(CurveQuery<FlattenSettings, Comparison>);

impl Methods {
    pub fn new(context: &Context) -> Self {
        Self(CurveQuery::new(context))
    }

    pub fn show(&mut self, ui: &mut Ui, state: &mut State, results: &Results) {
        CollapsingHeader::new("Compare the methods").show_unindented(ui, |ui| {
            let question = FlattenSettings {
                method: FlattenMethod::Minimal,
                ..state.settings().flatten.clone()
            };
            // Four more polylines would slow down the one on the canvas.
            if !results.stale && !results.busy {
                self.0.ask(state, &question, CompareMethods);
            }
            let Some(finding) = self.0.finding(state, &question) else {
                return drop(ui.weak("Working…"));
            };
            ui.multiply_opacity(if finding.fresh {
                1.0
            } else {
                theme::STALE_OPACITY
            });
            match finding.value {
                Ok(comparison) => table(ui, state, comparison),
                Err(message) => drop(ui.weak(format!("No comparison: {message}."))),
            }
        });
    }
}

fn table(ui: &mut Ui, state: &mut State, comparison: &Comparison) {
    let (mut settings, over) = (
        state.settings().flatten.clone(),
        Palette::of(ui.visuals()).over,
    );
    Grid::new("methods")
        .num_columns(3)
        .min_row_height(0.0)
        .spacing([theme::GAP, 0.0])
        .show(ui, |ui| {
            ui.label("");
            ui.weak("Count");
            ui.weak("Gap");
            ui.end_row();
            for ((method, name, tip), (_, score)) in
                settings::METHODS.into_iter().zip(&comparison.methods)
            {
                let in_use = settings
                    .segments
                    .map_or(settings.method, |_| FlattenMethod::Minimal)
                    == method;
                if ui
                    .selectable_label(in_use, name)
                    .on_hover_text(tip)
                    .clicked()
                    && !in_use
                {
                    // The table may still be that of an older tolerance, which must not come back.
                    let tolerance = if settings.segments.is_some() {
                        comparison.tolerance
                    } else {
                        settings.tolerance
                    };
                    settings = FlattenSettings {
                        method,
                        segments: None,
                        tolerance,
                        ..settings
                    };
                }
                match score {
                    Ok(score) => {
                        ui.label(grouped(score.segments));
                        let worst = rounding::gap(score.worst, state);
                        let is_over = score.worst > comparison.tolerance;
                        ui.add(
                            Label::new(if is_over {
                                RichText::new(worst).color(over)
                            } else {
                                worst.into()
                            })
                            .truncate(),
                        )
                        .on_hover_text(format!(
                            "{} of the tolerance",
                            panel::share(score.worst / comparison.tolerance)
                        ));
                    }
                    Err(message) => drop(ui.colored_label(over, "refused").on_hover_text(message)),
                }
                ui.end_row();
            }
        });
    settings::change(state, settings);
}

/// Flattens a curve by every method.
struct CompareMethods(AnyCurve, FlattenSettings);

impl BackgroundTask for CompareMethods {
    type Answer = Result<Comparison, String>;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        compare_methods(&self.0, &self.1, control)
    }
}
