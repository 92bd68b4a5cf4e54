//! What all tools have in common on screen: waiting, errors, warnings and the dimming of stale results.

use eframe::egui::{Context, Id, Label, Response, Ui};

use super::{Look, Tool, total};
use crate::Point;
use crate::editor::background::solver::Results;
use crate::editor::canvas::{Overlay, Scene};
use crate::editor::model::edit;
use crate::editor::model::state::State;

use crate::editor::widgets::form::sentence;
use crate::editor::widgets::number::grouped;
use crate::editor::widgets::theme;
use crate::editor::widgets::wording::worded;

/// The opacity of the results of curves other than the current one.
const OTHERS_OPACITY: f32 = 0.7;
/// Dimming takes this many seconds, so that a result that is stale for a frame or two doesn't flicker.
const FADE_TIME: f32 = 0.25;
/// A noisy series can have a warning at every few points, which would push the rest of the panel out of sight.
const MOST_WARNINGS: usize = 3;

pub(super) fn opacity(context: &Context, name: &str, stale: bool) -> f32 {
    1.0 - (1.0 - theme::STALE_OPACITY)
        * context.animate_bool_with_time(Id::unique(("stale", name)), stale, FADE_TIME)
}

/// The tool's side panel. Returns whether the user asked to resume cancelled work.
pub fn panel(ui: &mut Ui, tool: &mut dyn Tool, state: &mut State, results: &Results) -> bool {
    theme::section(ui, "Settings");
    super::reach::show(ui, state);
    super::fairing::show(ui, state);
    tool.settings(ui, state);
    ui.add_space(theme::GAP);
    ui.separator();

    let several = state.document().curves.len() > 1;
    match state.current.filter(|_| several) {
        Some(index) => {
            let title = format!("Result for {}", state.document().name_of(index));
            ui.add_space(theme::GAP);
            ui.add(Label::new(theme::section_title(title)).truncate())
        }
        None => theme::section(ui, "Result"),
    };
    if super::reach::explain_as_is(ui, state) {
        show_total(ui, state, results);
        return false;
    }
    if edit::current(state).is_none_or(|(_, entry)| !tool.suits(entry)) {
        tool.invite(ui, state);
        show_total(ui, state, results);
        return false;
    }
    let mut resume = false;
    if results.stale && !results.busy {
        ui.horizontal(|ui| {
            ui.label("Cancelled.");
            resume = ui
                .button("Resume")
                .on_hover_text("Take up the cancelled work again")
                .clicked();
        });
    }
    ui.scope(|ui| {
        ui.multiply_opacity(opacity(ui.ctx(), "current", results.stale));
        let (error, warning) = (ui.visuals().error_fg_color, ui.visuals().warn_fg_color);
        if let Some(failure) = results.failure {
            ui.colored_label(error, sentence(failure));
        } else if let Some(curve) = results.current {
            match &curve.answer {
                Ok(answer) => tool.result(ui, state, answer),
                Err(cause) => drop(ui.colored_label(error, sentence(&worded(cause)))),
            }
            let (shown, rest) = curve
                .warnings
                .split_at(curve.warnings.len().min(MOST_WARNINGS));
            for problem in shown {
                ui.colored_label(warning, sentence(&worded(problem)));
            }
            if !rest.is_empty() {
                ui.weak(format!(
                    "{} more, which a JSON export lists",
                    grouped(rest.len())
                ));
            }
        } else if results.busy {
            ui.label("Working…");
        }
    });
    show_total(ui, state, results);
    other_curves(ui, tool, state, results);
    tool.exploration(ui, state, results);
    resume
}

/// What the selected curves come to or, unless several are selected, all that are visible.
fn show_total(ui: &mut Ui, state: &State, results: &Results) {
    let (selected, curves) = (state.selected_curves(), &state.document().curves);
    let counts = |index: usize| match selected.len() {
        0 | 1 => curves.get(index).is_some_and(|entry| !entry.hidden),
        _ => selected.binary_search(&index).is_ok(),
    };
    let outcomes = results.current.into_iter().chain(results.others);
    let answers: Vec<_> = outcomes
        .filter(|curve| counts(curve.index))
        .filter_map(|curve| curve.answer.as_ref().ok())
        .collect();
    let Some(total) =
        total::in_words(answers.iter().copied(), state.unit()).filter(|_| answers.len() > 1)
    else {
        return;
    };
    let (solved, all) = (
        answers.len(),
        (0..curves.len()).filter(|index| counts(*index)).count(),
    );
    let kind = if selected.len() > 1 {
        "selected curves"
    } else {
        "curves"
    };
    let title = match solved < all {
        true => format!("Total for {} of {} {kind}", grouped(solved), grouped(all)),
        false => format!("Total for {} {kind}", grouped(solved)),
    };
    ui.scope(|ui| {
        ui.multiply_opacity(opacity(
            ui.ctx(),
            "total",
            results.stale || results.others_stale,
        ));
        theme::section(ui, title);
        ui.label(total);
    });
}

fn other_curves(ui: &mut Ui, tool: &dyn Tool, state: &mut State, results: &Results) {
    if results.others_skipped {
        ui.weak("With this many points, only the current curve's result is drawn. An export has every curve's.");
    }
    let document = state.snapshot();
    let suits = |index: usize| {
        document
            .curves
            .get(index)
            .is_some_and(|entry| tool.suits(entry))
    };
    let mut failed = results
        .others
        .iter()
        .filter(|curve| curve.answer.is_err() && suits(curve.index));
    if let Some(first) = failed.next().filter(|_| !results.others_stale) {
        let text = match failed.count() {
            0 => "1 other curve has no result".to_owned(),
            more => format!("{} other curves have no result", more + 1),
        };
        if ui
            .link(text)
            .on_hover_text("Go to the first of them, to see why")
            .clicked()
        {
            edit::choose_curve(state, first.index);
        }
    }
}

/// A tool and its results, as the canvas sees them.
pub struct ToolOverlay<'a> {
    pub tool: &'a mut dyn Tool,
    pub results: &'a Results<'a>,
}

impl Overlay for ToolOverlay<'_> {
    fn interact(
        &mut self,
        ui: &mut Ui,
        scene: &Scene,
        response: &Response,
        state: &mut State,
    ) -> bool {
        self.tool.interact(ui, scene, response, state)
    }

    fn over_nothing(&mut self, response: &Response, state: &mut State, place: Point<3>) -> bool {
        self.tool.over_nothing(response, state, place)
    }

    fn paint(&mut self, scene: &Scene, state: &State) {
        self.tool.paint_under(scene, state);
        let (context, results) = (scene.painter.ctx(), self.results);
        let faint = Look {
            current: false,
            opacity: OTHERS_OPACITY * opacity(context, "others", results.others_stale),
        };
        let full = Look {
            current: true,
            opacity: opacity(context, "current", results.stale),
        };
        let others = results.others.iter().map(|curve| (curve, faint));
        for (curve, look) in others.chain(results.current.map(|curve| (curve, full))) {
            let visible = state
                .document()
                .curves
                .get(curve.index)
                .is_some_and(|entry| !entry.hidden);
            if let (true, Ok(answer)) = (visible, &curve.answer) {
                self.tool.paint(scene, state, answer, look);
            }
        }
    }
}
