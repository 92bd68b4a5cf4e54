//! Plots of the regulator Φ and its integral Ψ, with the polyline's nodes on them.

use eframe::egui::{Context, Ui};
use egui_plot::{Line, Points};

use crate::Control;
use crate::analysis::regulator::{RegulatorPlot, regulator_plot};
use crate::curve::AnyCurve;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::model::state::State;
use crate::editor::tools::curve_query::CurveQuery;
use crate::editor::widgets::charts::{self, Axis, Mark};
use crate::editor::widgets::number::grouped;
use crate::editor::widgets::theme::{self, Palette};
use crate::job::Flattening;

/// The room on screen that each node's dot needs along the axis.
const DOT_ROOM: f32 = 2.5;

pub struct Regulator(CurveQuery<(), RegulatorPlot>);

impl Regulator {
    pub fn new(context: &Context) -> Self {
        Self(CurveQuery::new(context))
    }

    /// Returns the segment under the pointer. `lit` is the one under the pointer on the canvas.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        state: &State,
        flattening: &Flattening,
        lit: Option<usize>,
    ) -> Option<usize> {
        self.0.ask(state, &(), |curve, ()| PlotRegulator(curve));
        match self.0.finding(state, &()).map(|finding| finding.value) {
            Some(Ok(graph)) => {
                let places = charts::side_by_side(ui, 0.5).into_iter().enumerate();
                return places.fold(None, |found, (which, ui)| {
                    found.or(ui.and_then(|mut ui| {
                        plot(&mut ui, which, graph, flattening, state.unit(), lit)
                    }))
                });
            }
            Some(Err(message)) => charts::placeholder(ui, &format!("No plot: {message}.")),
            None => charts::placeholder(ui, "Working…"),
        }
        None
    }
}

/// Plots Φ if `which` is 0, and Ψ if it is 1.
fn plot(
    ui: &mut Ui,
    which: usize,
    graph: &RegulatorPlot,
    flattening: &Flattening,
    unit: &str,
    lit: Option<usize>,
) -> Option<usize> {
    let (symbol, name, values) = [
        ("Φ", "Need for points, Φ", &graph.phi),
        ("Ψ", "Running total, Ψ", &graph.psi),
    ][which];
    let (palette, t) = (Palette::of(ui.visuals()), &flattening.t);
    let stride = ((t.len() as f32 * DOT_ROOM / ui.available_width()).ceil() as usize).max(1);
    let nodes = if stride == 1 {
        "points".to_owned()
    } else {
        format!("one point in {}", grouped(stride))
    };
    charts::offer(ui, &format!("Plot of {symbol}"));
    charts::legend(
        ui,
        [
            (Mark::Line, palette.curve, name.to_owned()),
            (Mark::Dot, palette.result, nodes),
        ],
    );

    let root = if unit.is_empty() {
        String::new()
    } else {
        format!("√{unit}")
    };
    let (x, y) = (
        Axis::linear("Place on the curve, t"),
        Axis::linear(charts::with_unit(["Need Φ", "Total Ψ"][which], &root)),
    );
    let node = |t: &f64| [*t, graph.at(*t)[which]];
    let shown = charts::plot(ui, symbol, &x, &y)
        .include_y(0.0)
        .show(ui, |plot| {
            let line: Vec<_> = graph
                .t
                .iter()
                .zip(values)
                .map(|(t, value)| [*t, *value])
                .collect();
            plot.line(
                Line::new("", line)
                    .color(palette.curve)
                    .width(theme::LINE)
                    .allow_hover(false),
            );
            let dots: Vec<_> = t.iter().step_by(stride).map(node).collect();
            plot.points(
                Points::new("Point", dots)
                    .color(palette.result)
                    .radius(theme::HANDLE / 2.0),
            );
            let pointer = plot
                .pointer_coordinate()
                .filter(|_| plot.response().hovered());
            let hovered = pointer
                .and_then(|at| t.partition_point(|t| *t <= at.x).checked_sub(1))
                .filter(|index| index + 1 < t.len());
            if let Some(ends) = hovered.or(lit).and_then(|index| t.get(index..index + 2)) {
                let ends: Vec<_> = ends.iter().map(node).collect();
                plot.points(
                    Points::new("", ends)
                        .color(palette.selection)
                        .radius(theme::HANDLE)
                        .allow_hover(false),
                );
            }
            hovered
        });
    charts::name(&shown.response, &format!("Plot of {symbol}"));
    shown.inner
}

/// Samples a curve's regulator and its integral.
struct PlotRegulator(AnyCurve);

impl BackgroundTask for PlotRegulator {
    type Answer = Result<RegulatorPlot, String>;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        regulator_plot(&self.0, control)
    }
}
