//! The charts under the canvas: one span in detail, the curvature, the error bounds and the table of radii.

mod curvature;
mod picture;
mod region;
mod span;
mod table;
mod triangle;

use std::sync::Arc;

use eframe::egui::{Context, Label, Stroke, Ui};

use super::by_address::ByAddress;
use crate::Control;
use crate::Point;
use crate::analysis::span_analysis::{SpanAnalysis, parts};
use crate::editor::background::solver::Results;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::canvas::Scene;
use crate::editor::model::state::State;
use crate::editor::tools::chart_controls;
use crate::editor::tools::lesson_view::{ChartTab, ToolView, is_from_a_paper};
use crate::editor::tools::points::{self, PointsTable};
use crate::editor::widgets::charts;
use crate::editor::widgets::charts::bars::Bars;
use crate::editor::widgets::form::{Choice, quantity};
use crate::editor::widgets::number::grouped;
use crate::editor::widgets::theme;
use crate::formats::write::tables;
use crate::interpolate::spiral::Spiral;
use crate::interpolate::{Interpolation, Node};
use crate::job::Interpolated;
use crate::numeric::range_extrema::Extremes;

/// About how many steps draw a lit span.
const LIT_STEPS: usize = 64;
/// The opacity of the band along a lit span, which lets the curve show through.
const BAND_OPACITY: f32 = 0.4;

#[derive(Clone, Copy, PartialEq)]
enum Chart {
    Points,
    Span,
    Curvature,
    Bounds,
    Radii,
}

const CHARTS: [Choice<Chart>; 5] = [
    (Chart::Points, "Points", points::ABOUT),
    (
        Chart::Span,
        "Span",
        "Between two given points: where the centres of curvature can lie, and where the curve can",
    ),
    (Chart::Curvature, "Curvature", curvature::ABOUT),
    (
        Chart::Bounds,
        "Errors",
        "How much room each span leaves the curve, as a share of the tolerance",
    ),
    (
        Chart::Radii,
        "Radii",
        "The radii at each point, and the ranges in the span that leaves it",
    ),
];

/// In less room than this, the steppers of a span get a row of their own under the tabs.
const ONE_ROW_WIDTH: f32 = 780.0;

pub struct Charts {
    /// The selected span between given points.
    span: Option<usize>,
    /// The span under the pointer on the canvas.
    pub hovered: Option<usize>,
    /// The level of densification on view.
    pub level: u8,
    /// Which of the span's parts at that level is on view.
    part: usize,
    /// The span under the pointer in a chart, until the canvas has drawn it.
    in_chart: Option<usize>,
    /// Whether the charts have been drawn since the canvas was.
    on_view: bool,
    /// Nothing until the document has been looked at.
    chart: Option<Chart>,
    pub points: PointsTable,
    worker: Worker<ByAddress<Interpolation>, Arc<SpanAnalysis>>,
}

impl Charts {
    pub fn new(context: &Context) -> Self {
        let worker = Worker::new(context);
        Self {
            span: None,
            hovered: None,
            level: 0,
            part: 0,
            in_chart: None,
            on_view: false,
            chart: None,
            points: PointsTable::new(context),
            worker,
        }
    }

    pub fn set_view(&mut self, view: &ToolView) {
        (self.span, self.level, self.part) =
            (view.span.map(|span| span.saturating_sub(1)), view.level, 0);
        self.chart = match view.chart {
            Some(ChartTab::Curvature) => Some(Chart::Curvature),
            Some(ChartTab::Bounds) => Some(Chart::Bounds),
            _ => view.workings.then_some(Chart::Span),
        };
    }

    pub fn select(&mut self, span: usize) {
        (self.span, self.part) = (Some(span), 0);
    }

    /// The latest survey. One in hand is left to finish, so that the charts keep moving during a drag.
    fn survey(&mut self, answer: &Interpolated) -> Result<Arc<SpanAnalysis>, String> {
        self.worker.receive();
        let key = ByAddress(answer.fit.clone());
        let answered = self.worker.asked() == self.worker.reply().map(|reply| &reply.key);
        if answered && self.worker.asked() != Some(&key) {
            let given = Arc::clone(&answer.given);
            self.worker
                .request(key.clone(), AnalyseSpans { fit: key.0, given });
        }
        let reply = self.worker.reply().ok_or("Working…")?;
        reply
            .result
            .clone()
            .map_err(|message| format!("No chart: {message}."))
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        state: &mut State,
        results: &Results,
        answer: &Interpolated,
    ) {
        let chart = self
            .chart
            .get_or_insert_with(|| match is_from_a_paper(state.document()) {
                true => Chart::Span,
                false => Chart::Points,
            });
        let mut corner = charts::tabs(ui, chart, &CHARTS);
        let chart = *chart;
        (self.in_chart, self.on_view) = (None, chart != Chart::Points);
        if chart != Chart::Span {
            charts::enlarge::button(&mut corner);
        }
        if chart == Chart::Points {
            return self.points.show(ui, &mut corner, state, results);
        }
        let survey = match self.survey(answer) {
            Ok(survey) => survey,
            Err(message) => return charts::placeholder(ui, &message),
        };
        self.span = self.span.filter(|span| *span < survey.spans.len());
        if chart == Chart::Span && ui.available_width() < ONE_ROW_WIDTH {
            let (_, row) = ui.allocate_space([ui.available_width(), theme::ROW_HEIGHT].into());
            corner = charts::corner(ui, row);
        }
        let lit = self.hovered.or(self.span);
        self.in_chart = match chart {
            Chart::Points => None,
            Chart::Span => return self.show_span(ui, &mut corner, &survey, state.unit()),
            Chart::Curvature => curvature::show(ui, &survey.profile, state.unit(), lit),
            Chart::Bounds => {
                let (name, measure) = ("Error bounds of the spans", "Bound / tolerance");
                let (values, limit) = (&survey.bounds[..], answer.tolerance);
                let extremes = &Extremes::of(values, limit);
                Bars {
                    name,
                    item: "Span",
                    measure,
                    values,
                    extremes,
                    limit,
                    lit,
                }
                .show(ui)
            }
            Chart::Radii => {
                let fresh = Arc::ptr_eq(&survey.fit, &answer.fit);
                chart_controls::save_table(&mut corner, state, "radii", || {
                    fresh.then(|| tables::radii(&survey.rows))
                });
                table::show(ui, &survey.rows, state.unit(), [self.span, self.hovered])
                    .filter(|row| *row < survey.spans.len())
            }
        };
        if self.in_chart.is_some() && ui.input(|input| input.pointer.primary_clicked()) {
            (self.span, self.part) = (self.in_chart, 0);
        }
        if let Some((span, bound)) = self
            .in_chart
            .or(lit)
            .and_then(|span| Some((span, survey.bounds.get(span)?)))
        {
            let text = format!(
                "Span {}: error bound {}",
                grouped(span + 1),
                quantity(*bound, 4, state.unit())
            );
            corner.add(Label::new(text).truncate());
        }
    }

    /// Lights up the selected span or the part of it on view, and the span under the pointer. With the charts put
    /// away, there is nothing that they would stand for.
    pub fn paint(&mut self, scene: &Scene, answer: &Interpolated) {
        if !std::mem::take(&mut self.on_view) {
            return;
        }
        let pointed = self.in_chart.take().or(self.hovered);
        let Ok(survey) = self.survey(answer) else {
            return;
        };
        if let Some(nodes) = self
            .span
            .or((self.chart == Some(Chart::Span)).then_some(0))
            .and_then(|span| survey.nodes(span))
        {
            let part = parts(nodes, self.level)
                .nth(self.part)
                .filter(|_| self.chart == Some(Chart::Span));
            band(scene, part.unwrap_or(nodes));
        }
        if let Some(nodes) = pointed.and_then(|span| survey.nodes(span)) {
            band(scene, nodes);
        }
    }
}

fn band(scene: &Scene, nodes: &[Node]) {
    let (steps, mut line) = (LIT_STEPS.div_ceil(nodes.len()), Vec::<Point<3>>::new());
    for pair in nodes.windows(2) {
        let spiral = Spiral::between(&pair[0], &pair[1]);
        line.extend(
            (0..steps).map(|step| spiral.estimate(step as f64 / steps as f64).point.resized()),
        );
    }
    line.extend(nodes.last().map(|node| node.point.resized()));
    let colour = scene.palette.selection.gamma_multiply(BAND_OPACITY);
    scene.polyline(&line, Stroke::new(2.0 * theme::HANDLE, colour));
}

/// Works out what the charts show of each span.
struct AnalyseSpans {
    fit: Arc<Interpolation>,
    given: Arc<[Point<2>]>,
}

impl BackgroundTask for AnalyseSpans {
    type Answer = Arc<SpanAnalysis>;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        Arc::new(SpanAnalysis::of(self.fit, &self.given))
    }
}
