//! The chart of the objective function: Δ against the radius, with its roots and a strategy's iterates.

mod plot;

use std::sync::Arc;
use std::time::Duration;

use eframe::egui::{Context, CursorIcon, Ui};

use super::focus::{self, Focus};
use crate::Control;
use crate::analysis::objective::{self, Graph, Trail};
use crate::document::{DivideSettings, Document, Entry};
use crate::editor::background::solver::PATIENCE;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::{Reply, Worker};
use crate::editor::model::state::State;
use crate::editor::tools::{chart_controls, rounding};
use crate::editor::widgets::charts::{self, Mark};
use crate::editor::widgets::number::counted;
use crate::editor::widgets::theme::{self, Palette};
use crate::formats;
use crate::job::{self, Division};
use plot::{Plot, SHOWN_ITERATES, mark_roots};

/// Work that ends sooner than this shows no progress bar and dims nothing, which would only flicker.
const LASTING: Duration = Duration::from_millis(500);

/// What is drawn besides the graph for the settings in force.
#[derive(Clone, Copy, PartialEq)]
enum Overlay {
    None,
    Depths,
    Counts,
}

impl Overlay {
    /// The settings of each graph, those in force first.
    fn variants(self, settings: &DivideSettings) -> Vec<DivideSettings> {
        let (count, own) = (settings.count, settings.n1.unwrap_or(settings.count / 2));
        let mut others = match self {
            _ if count > objective::MAX_CHORDS => Vec::new(),
            Self::None => Vec::new(),
            Self::Depths => (0..4)
                .map(|third| (count, third * count.saturating_sub(1) / 3))
                .collect(),
            Self::Counts => [count + count.div_ceil(2), 2 * count, 3 * count]
                .map(|count| (count, count / 2))
                .to_vec(),
        };
        others.dedup();
        others.retain(|other| *other != (count, own) && other.0 <= objective::MAX_CHORDS);
        let others = others.into_iter().map(|(count, n1)| DivideSettings {
            count,
            n1: Some(n1),
            ..settings.clone()
        });
        std::iter::once(settings.clone()).chain(others).collect()
    }
}

#[derive(Clone, PartialEq)]
struct Key {
    curve: usize,
    revision: u64,
    focus: Option<Focus>,
    variants: Vec<DivideSettings>,
    roots: Vec<f64>,
}

#[derive(Clone)]
struct Picture {
    graphs: Vec<Graph>,
    trail: Trail,
}

pub struct Objective {
    worker: Worker<Key, Result<Picture, String>>,
    cancelled: bool,
    signed: bool,
    near_roots: bool,
    overlay: Overlay,
    /// The radius that the plot keeps on view. It does not follow a drag in the plot, which would move the axis.
    framed: Option<f64>,
    /// The radius that such a drag set last.
    dragged_to: Option<f64>,
    /// The solution whose root is under the pointer.
    pub hovered: Option<usize>,
}

impl Objective {
    pub fn new(context: &Context) -> Self {
        Self {
            worker: Worker::new(context),
            cancelled: false,
            signed: true,
            near_roots: true,
            overlay: Overlay::None,
            framed: None,
            dragged_to: None,
            hovered: None,
        }
    }

    /// Dragging in the plot sets `radius`. Returns the solution whose root was clicked.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        state: &mut State,
        division: Option<&Division>,
        focus: Option<&Focus>,
        radius: &mut Option<f64>,
    ) -> Option<usize> {
        self.worker.poll();
        self.hovered = None;
        let Some(curve) = state.current else {
            self.worker.reset();
            charts::placeholder(ui, "Choose a curve to see its objective function.");
            return None;
        };
        let roots: Vec<f64> = division
            .iter()
            .flat_map(|found| &found.solutions)
            .map(|one| one.chord)
            .collect();
        let variants = self.overlay.variants(&focus::settings(state, focus));
        self.ask(
            state,
            Key {
                curve,
                revision: state.curve_revision(curve),
                focus: focus.cloned(),
                variants,
                roots: roots.clone(),
            },
        );
        self.header(ui, state);

        if radius.is_none() || *radius != self.dragged_to {
            self.framed = *radius;
        }
        let reply = self.worker.reply().filter(|reply| reply.key.curve == curve);
        let picture = match reply.map(|reply| &reply.result) {
            Some(Ok(Ok(picture))) => picture,
            Some(Ok(Err(message)) | Err(message)) => {
                charts::placeholder(ui, &format!("No graph: {message}."));
                return None;
            }
            None => {
                chart_controls::waiting(ui, self.cancelled);
                return None;
            }
        };
        // The graphs for other counts lie far from the roots.
        let zoomed = self.near_roots && self.overlay != Overlay::Counts;
        let plot = Plot {
            picture,
            roots: &roots,
            signed: self.signed,
            zoomed,
            framed: self.framed,
        };
        let shown = ui.scope(|ui| {
            ui.multiply_opacity(if self.cancelled || self.is_slow() {
                theme::STALE_OPACITY
            } else {
                1.0
            });
            self.legend(ui, picture, !roots.is_empty());
            plot.show(ui, state.unit(), *radius)
        });
        let (response, transform) = shown.inner;
        let reach = picture.graphs[0].reach;
        self.hovered = mark_roots(
            ui,
            &response,
            &transform,
            &roots,
            division.map(|found| found.chosen),
        );
        if let Some(index) = self.hovered {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
            state.hint = format!(
                "Click to choose solution {}: {}",
                index + 1,
                rounding::length(roots[index], state.unit())
            );
        } else if response.hovered() {
            state.hint =
                "Drag to explore a radius · click a root to choose its solution".to_owned();
        }
        let clicked = self.hovered.filter(|_| response.clicked());
        if let Some(index) = clicked {
            *radius = radius.map(|_| roots[index]);
        } else if let Some(pointer) = response
            .interact_pointer_pos()
            .filter(|_| response.dragged() || response.clicked())
        {
            *radius = Some(
                transform
                    .value_from_position(pointer)
                    .x
                    .min(reach)
                    .max(objective::FIRST_RADIUS * reach),
            );
            self.dragged_to = *radius;
        }
        clicked
    }

    fn is_slow(&self) -> bool {
        self.worker.waited().is_some_and(|waited| waited > LASTING)
    }

    fn ask(&mut self, state: &State, key: Key) {
        let patient =
            state.is_editing() && self.worker.waited().is_some_and(|waited| waited < PATIENCE);
        if self.worker.asked() == Some(&key) || patient {
            return;
        }
        let (document, question) = (state.snapshot(), key.clone());
        self.cancelled = false;
        self.worker
            .request(key, GraphObjective { document, question });
    }

    fn header(&mut self, ui: &mut Ui, state: &mut State) {
        charts::header(ui, "Misfit by radius", |ui| {
            charts::options(
                ui,
                "Options",
                "The misfit Δ, or objective function, is the gap between the two walks less the radius. \
                Choose its form, and the graphs to lay over it.",
                |ui| self.options(ui),
            );
            if self.is_slow() || self.cancelled {
                chart_controls::controls(ui, &mut self.worker, &mut self.cancelled);
            } else if let Some(Reply {
                key,
                result: Ok(Ok(picture)),
            }) = self.worker.reply()
            {
                let fresh = Some(key) == self.worker.asked();
                chart_controls::save_table(ui, state, "objective", || {
                    fresh.then(|| formats::write::tables::objective(&picture.graphs))
                });
            }
        });
    }

    fn options(&mut self, ui: &mut Ui) {
        ui.radio_value(&mut self.signed, true, "Misfit with its sign, Δ")
            .on_hover_text("The closing chord less the radius");
        ui.radio_value(&mut self.signed, false, "Size of the misfit, |Δ|")
            .on_hover_text("The error that Brent's method minimises");
        ui.checkbox(&mut self.near_roots, "Zoom to the solutions")
            .on_hover_text(
                "Leave out the radii far from the solutions, or from those that the method tried",
            );
        ui.separator();
        for (overlay, label, tooltip) in [
            (
                Overlay::None,
                "One graph",
                "The graph for the settings in force",
            ),
            (
                Overlay::Depths,
                "Several meeting places, n₁",
                "Move the closing chord along the curve. The roots stay where they are",
            ),
            (
                Overlay::Counts,
                "Several numbers of chords, n",
                "Add graphs for more chords, which have shorter radii and fewer jumps",
            ),
        ] {
            ui.radio_value(&mut self.overlay, overlay, label)
                .on_hover_text(tooltip);
        }
    }

    fn legend(&self, ui: &mut Ui, picture: &Picture, solved: bool) {
        let palette = Palette::of(ui.visuals());
        let name = |graph: &Graph| match self.overlay {
            Overlay::None => format!(
                "{}, {} forward (n₁)",
                counted(graph.count, "chord"),
                graph.n1
            ),
            Overlay::Depths => format!("{} forward", graph.n1),
            Overlay::Counts => counted(graph.count, "chord"),
        };
        let graphs = picture.graphs.iter().enumerate();
        let mut keys: Vec<_> = graphs
            .map(|(index, graph)| (Mark::Line, charts::series(ui, index), name(graph)))
            .collect();
        keys.push((Mark::Ring, palette.result, "solution".to_owned()));
        if !picture.trail.iterates.is_empty() {
            keys.push((
                Mark::Dot,
                palette.curve,
                format!("radii tried: {}", picture.trail.iterates.len()),
            ));
        }
        if picture
            .trail
            .iterates
            .iter()
            .take(SHOWN_ITERATES)
            .any(|iterate| iterate.residual.is_none())
        {
            keys.push((
                Mark::Cross,
                palette.over,
                "a walk ran off the curve".to_owned(),
            ));
        }
        charts::legend(ui, keys);
        // With no solution, the result says the same already.
        if let Some(failure) = picture.trail.failure.as_ref().filter(|_| solved) {
            charts::remark(ui, failure);
        } else if picture.graphs.iter().any(|graph| graph.cut_short) {
            charts::remark(ui, "Some gaps are radii left out at the limit of work");
        }
    }
}

fn compute(entry: &Entry, key: &Key, control: &Control) -> Result<Picture, String> {
    let curve = match &key.focus {
        Some(focus) => (*focus.curve).clone(),
        None => job::started(entry).map_err(|error| error.to_string())?,
    };
    let graphs = key
        .variants
        .iter()
        .map(|settings| objective::graph(&curve, settings, &key.roots, control));
    Ok(Picture {
        graphs: graphs.collect::<Result<_, _>>()?,
        trail: objective::trail(&curve, &key.variants[0], control),
    })
}

/// Samples the objective function.
struct GraphObjective {
    document: Arc<Document>,
    question: Key,
}

impl BackgroundTask for GraphObjective {
    type Answer = Result<Picture, String>;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        compute(
            &self.document.curves[self.question.curve],
            &self.question,
            control,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_count_past_the_limit_has_no_other_graphs() {
        let variants = |overlay: Overlay, count| {
            overlay
                .variants(&DivideSettings {
                    count,
                    ..Default::default()
                })
                .len()
        };
        for overlay in [Overlay::Depths, Overlay::Counts] {
            assert!(variants(overlay, 9) > 1);
            assert_eq!(variants(overlay, usize::MAX), 1);
        }
    }
}
