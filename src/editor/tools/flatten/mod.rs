//! The Flatten tab: a curve as a polyline within a tolerance.

mod curve_query;
mod methods;
mod panel;
mod regulator;
mod settings;
mod study;
mod tube;

use eframe::egui::{Context, Label, Pos2, Response, Ui};

use super::lesson_view::ChartTab;
use super::{Look, Tool, ToolView};
use crate::document::{self, Settings};
use crate::editor::background::solver::Results;
use crate::editor::canvas::Scene;
use crate::editor::model::state::State;
use crate::editor::widgets::charts;
use crate::editor::widgets::charts::bars::Bars;
use crate::editor::widgets::form::{Choice, resting_pointer};
use crate::editor::widgets::number::grouped;
use crate::editor::widgets::theme;
use crate::job::{Answer, Flattening, Task};
use methods::Methods;
use regulator::Regulator;
use study::Study;
use tube::Tube;

/// A circle in a box with this diagonal d needs about 1.9 √(d/ε) segments, and other curves are taken to be like it.
const SEGMENTS_PER_ROOT: f64 = 1.9;

#[derive(Clone, Copy, PartialEq)]
enum Chart {
    Errors,
    Regulator,
    Study,
}

const CHARTS: [Choice<Chart>; 3] = [
    (
        Chart::Errors,
        "Errors",
        "Each segment's greatest distance from the curve, as a share γ of the tolerance",
    ),
    (
        Chart::Regulator,
        "Φ and Ψ",
        "How densely the curve needs nodes, and the integral of that, with the nodes on both",
    ),
    (
        Chart::Study,
        "Study",
        "How the errors of the linear and LRBS methods even out as their table of Ψ grows",
    ),
];

pub struct Flatten {
    magnified: bool,
    chart: Chart,
    /// The count and the tolerance of the current result.
    reached: Option<(usize, f64)>,
    /// The pointer, while it rests on the canvas.
    pointer: Option<Pos2>,
    /// The segment under the pointer, on the canvas and in a chart.
    on_canvas: Option<usize>,
    in_chart: Option<usize>,
    methods: Methods,
    regulator: Regulator,
    study: Study,
}

impl Flatten {
    pub fn new(context: &Context) -> Self {
        Self {
            magnified: false,
            chart: Chart::Errors,
            reached: None,
            pointer: None,
            on_canvas: None,
            in_chart: None,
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
        "Replace a curve by the fewest straight segments that stay within a tolerance"
    }

    fn task(&self, settings: &Settings) -> Task {
        Task::Flatten(settings.flatten.clone())
    }

    fn points_per_curve(&self, state: &State) -> usize {
        let (settings, count) = (
            &state.document().settings.flatten,
            state.document().curves.len(),
        );
        let boxes = (0..count).filter_map(|index| Some(state.curve(index)?.bounds()));
        let roots = boxes.map(|[low, high]| (low.distance(high) / settings.tolerance).sqrt());
        settings
            .segments
            .unwrap_or_else(|| (SEGMENTS_PER_ROOT * roots.sum::<f64>() / count as f64) as usize)
    }

    fn update(&mut self, _state: &mut State, results: &Results) {
        self.reached = flattening(results).map(|found| (found.errors.len(), found.tolerance));
        self.in_chart = None;
    }

    fn set_view(&mut self, view: &ToolView) {
        self.magnified = view.magnify;
        self.chart = if view.chart == Some(ChartTab::Regulator) {
            Chart::Regulator
        } else {
            Chart::Errors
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
            panel::result(ui, state, flattening);
        }
    }

    fn exploration(&mut self, ui: &mut Ui, state: &mut State, results: &Results) {
        ui.separator();
        self.methods.show(ui, state, results);
    }

    fn interact(
        &mut self,
        _ui: &mut Ui,
        _scene: &Scene,
        response: &Response,
        _state: &mut State,
    ) -> bool {
        self.pointer = resting_pointer(response);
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
            return scene.polyline(
                &flattening.points,
                (
                    theme::LINE,
                    scene.palette.result.gamma_multiply(look.opacity),
                )
                    .into(),
            );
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
        if self.magnified {
            tube.paint_caption();
        }
    }

    fn has_charts(&self) -> bool {
        true
    }

    fn charts(&mut self, ui: &mut Ui, state: &mut State, results: &Results) {
        let flattening = flattening(results);
        let mut corner = charts::tabs(ui, &mut self.chart, &CHARTS);
        if self.chart != Chart::Study {
            self.study.rest();
        }
        let Some(flattening) = flattening else {
            return charts::placeholder(
                ui,
                if results.busy {
                    "Working…"
                } else {
                    "There is no polyline to chart."
                },
            );
        };
        match self.chart {
            Chart::Errors => {
                let (values, limit) = (&flattening.errors[..], flattening.tolerance);
                let (name, measure) = ("Errors of the segments", "Error / tolerance");
                let (extremes, lit) = (&flattening.index().errors, self.on_canvas);
                self.in_chart = Bars {
                    name,
                    item: "Segment",
                    measure,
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
            let length = flattening.points[index].distance(flattening.points[index + 1]);
            let [length, error] =
                [length, flattening.errors[index]].map(|value| panel::length(value, state));
            let text = format!(
                "Segment {}: {length} long, {error} from the curve",
                grouped(index + 1)
            );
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
