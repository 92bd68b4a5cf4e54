//! The Flatten tab: a curve as a polyline, or as lines and arcs, within a tolerance.

mod counts;
mod methods;
mod panel;
mod regulator;
mod settings;
mod study;
mod trace;
mod tube;

use eframe::egui::{Context, Label, Pos2, Response, Ui};

use super::lesson_view::{ChartTab, is_from_a_paper};
use super::points::{self, PointsTable};
use super::{Look, Tool, ToolView};
use crate::document::{self};
use crate::editor::background::solver::Results;
use crate::editor::canvas::Scene;
use crate::editor::model::state::State;
use crate::editor::widgets::charts;
use crate::editor::widgets::charts::bars::Bars;
use crate::editor::widgets::form::{Choice, resting_pointer};
use crate::editor::widgets::theme;
use crate::job::{Answer, Flattening};
use counts::Counts;
use methods::Methods;
use regulator::Regulator;
use study::Study;
use tube::Tube;

/// A circle in a box with this diagonal d needs about 1.9 √(d/ε) segments, and other curves are taken to be like it.
const SEGMENTS_PER_ROOT: f64 = 1.9;
/// Arcs are fewer than segments, but take longer to find. A curve in arcs is taken to cost this many times as much.
const COST_OF_ARCS: f64 = 10.0;

#[derive(Clone, Copy, PartialEq)]
enum Chart {
    Points,
    Errors,
    Regulator,
    Study,
}

const CHARTS: [Choice<Chart>; 4] = [
    (Chart::Points, "Points", points::ABOUT),
    (
        Chart::Errors,
        "Errors",
        "Each piece's greatest distance from the curve, as a share γ of the tolerance",
    ),
    (
        Chart::Regulator,
        "Point density",
        "How densely the curve needs points (Φ), and the running total of that (Ψ)",
    ),
    (
        Chart::Study,
        "Evenness",
        "A study of how the errors of the two table methods even out as their table grows",
    ),
];

pub struct Flatten {
    magnified: bool,
    /// Nothing until the document has been looked at.
    chart: Option<Chart>,
    points: PointsTable,
    /// The count and the tolerance of the current result.
    reached: Option<(usize, f64)>,
    /// The pointer, while it rests on the canvas.
    pointer: Option<Pos2>,
    /// The segment under the pointer, on the canvas and in a chart.
    on_canvas: Option<usize>,
    in_chart: Option<usize>,
    counts: Counts,
    methods: Methods,
    regulator: Regulator,
    study: Study,
}

impl Flatten {
    pub fn new(context: &Context) -> Self {
        Self {
            magnified: false,
            chart: None,
            points: PointsTable::new(context),
            reached: None,
            pointer: None,
            on_canvas: None,
            in_chart: None,
            counts: Counts::new(context),
            methods: Methods::new(context),
            regulator: Regulator::new(context),
            study: Study::new(context),
        }
    }
}

impl Tool for Flatten {
    fn kind(&self) -> document::Tool {
        document::Tool::Flatten
    }

    fn title(&self) -> &'static str {
        "Flatten"
    }

    fn purpose(&self) -> &'static str {
        "Replace a curve by the fewest lines, or lines and arcs, that stay within a tolerance"
    }

    fn points_per_curve(&self, state: &State) -> usize {
        let (settings, count) = (&state.settings().flatten, state.document().curves.len());
        let boxes = (0..count).filter_map(|index| Some(state.curve(index)?.bounds()));
        let roots = boxes.map(|[low, high]| (low.distance(high) / settings.tolerance).sqrt());
        let per_root = SEGMENTS_PER_ROOT * if settings.arcs { COST_OF_ARCS } else { 1.0 };
        settings
            .given_count()
            .unwrap_or_else(|| (per_root * roots.sum::<f64>() / count as f64) as usize)
    }

    fn update(&mut self, state: &mut State, results: &Results) {
        if let Some(shown) = flattening(results) {
            self.counts.ask(state, results, shown);
        }
        self.reached = flattening(results).map(|found| (found.errors.len(), found.tolerance));
        self.in_chart = None;
        self.chart
            .get_or_insert_with(|| match is_from_a_paper(state.document()) {
                true => Chart::Errors,
                false => Chart::Points,
            });
    }

    fn set_view(&mut self, view: &ToolView) {
        self.magnified = view.magnify;
        self.chart = if view.chart == Some(ChartTab::Regulator) {
            Some(Chart::Regulator)
        } else {
            view.workings.then_some(Chart::Errors)
        };
    }

    fn settings(&mut self, ui: &mut Ui, state: &mut State) {
        settings::show(ui, state, self.reached, &mut self.magnified);
    }

    fn headline(&self, state: &State, answer: &Answer) -> Option<String> {
        let Answer::Flatten(flattening) = answer else {
            return None;
        };
        Some(panel::headline(state, flattening))
    }

    fn main_setting(&mut self, ui: &mut Ui, state: &mut State) {
        settings::main(ui, state);
    }

    fn result(&mut self, ui: &mut Ui, state: &mut State, answer: &Answer) {
        if let Answer::Flatten(flattening) = answer {
            theme::headline(ui, panel::headline(state, flattening));
            self.counts.show(ui, state, flattening);
            panel::details(ui, state, flattening);
        }
    }

    fn exploration(&mut self, ui: &mut Ui, state: &mut State, results: &Results) {
        if !state.settings().flatten.arcs {
            ui.separator();
            settings::method_fold(ui, state);
            self.methods.show(ui, state, results);
        }
    }

    fn interact(
        &mut self,
        _ui: &mut Ui,
        _scene: &Scene,
        response: &Response,
        _state: &mut State,
    ) -> bool {
        self.pointer = resting_pointer(response);
        self.points.watch(response);
        false
    }

    fn paint(&mut self, scene: &Scene, state: &State, answer: &Answer, look: Look) {
        let Answer::Flatten(flattening) = answer else {
            return;
        };
        let Some(curve) = state
            .current
            .filter(|_| look.current)
            .and_then(|index| state.curve(index))
        else {
            return tube::paint_plain(scene, flattening, look.opacity);
        };
        let tube = Tube::new(scene, curve, flattening, self.magnified);
        tube.paint_walls(look.opacity);
        tube.paint_segments(look.opacity);
        let picked = self.pointer.and_then(|pointer| tube.pick(pointer));
        if let Some(index) = picked.or(self.in_chart) {
            tube.paint_lit(index);
        }
        // The charts were drawn before the canvas, and need another frame to follow it.
        if std::mem::replace(&mut self.on_canvas, picked) != picked {
            scene.painter.ctx().request_repaint();
        }
        self.points.paint(scene, answer);
        if self.magnified {
            tube.paint_caption();
        }
    }

    fn has_charts(&self) -> bool {
        true
    }

    fn charts(&mut self, ui: &mut Ui, state: &mut State, results: &Results) {
        let flattening = flattening(results);
        // The regulator and its study are those of lines.
        let with_arcs = state.settings().flatten.arcs;
        let offered = if with_arcs { &CHARTS[..2] } else { &CHARTS };
        let chart = self.chart.get_or_insert(Chart::Points);
        if offered.iter().all(|choice| choice.0 != *chart) {
            *chart = Chart::Errors;
        }
        let mut corner = charts::tabs(ui, chart, offered);
        let chart = *chart;
        if chart != Chart::Study {
            self.study.rest();
        }
        if chart != Chart::Regulator {
            charts::enlarge::button(&mut corner);
        }
        if chart == Chart::Points {
            return self.points.show(ui, &mut corner, state, results);
        }
        let Some(flattening) = flattening else {
            return charts::placeholder(
                ui,
                if results.busy {
                    "Working…"
                } else if with_arcs {
                    "There are no lines and arcs to chart."
                } else {
                    "There is no polyline to chart."
                },
            );
        };
        match chart {
            Chart::Points => {}
            Chart::Errors => {
                let (values, limit) = (&flattening.errors[..], flattening.tolerance);
                let (name, item) = match flattening.arcs {
                    Some(_) => ("Errors of the lines and arcs", "Piece"),
                    None => ("Errors of the segments", "Segment"),
                };
                let (extremes, lit) = (&flattening.index().errors, self.on_canvas);
                self.in_chart = Bars {
                    name,
                    item,
                    measure: "Error / tolerance",
                    values,
                    extremes,
                    limit,
                    lit,
                }
                .show(ui);
            }
            Chart::Regulator => {
                self.in_chart = self.regulator.show(ui, state, flattening, self.on_canvas)
            }
            Chart::Study => self.study.show(ui, state, results),
        }
        if let Some(index) = self
            .in_chart
            .or(self.on_canvas)
            .filter(|index| *index < flattening.errors.len())
        {
            let text = panel::piece(state, flattening, index);
            corner.add(Label::new(text).truncate());
        }
    }
}

fn flattening<'a>(results: &Results<'a>) -> Option<&'a Flattening> {
    if let Ok(Answer::Flatten(flattening)) = &results.current?.answer {
        Some(flattening)
    } else {
        None
    }
}
