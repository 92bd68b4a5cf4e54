//! The chart of each method's error against its number of evaluations.

use eframe::egui::{Context, Ui};
use egui_plot::{Line, Points};

use super::Key;
use super::panel::label;
use crate::Control;
use crate::analysis::length_charts;
use crate::curve::AnyCurve;
use crate::document::LengthSettings;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::model::state::State;
use crate::editor::widgets::charts::{self, Axis, Mark};
use crate::editor::widgets::theme::{self, Palette};
use crate::job::length::Measurement;
use crate::length::LengthMethod;

pub struct Convergence(Worker<Key, [Vec<(usize, f64)>; 3]>);

impl Convergence {
    pub fn new(context: &Context) -> Self {
        Self(Worker::new(context))
    }

    /// `shown` is the recursion on the canvas, which is marked on its line.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        state: &State,
        (index, revision, settings): Key,
        shown: Option<Measurement>,
    ) {
        let settings = LengthSettings {
            method: LengthMethod::Gauss,
            tolerance: None,
            ..settings
        };
        let key = (index, revision, settings);
        self.0.receive();
        charts::header(ui, "Error against work", |_| {});
        let Some(curve) = state.curve(index).cloned() else {
            return charts::placeholder(ui, "The curve has a fault.");
        };
        if self.0.asked() != Some(&key) {
            self.0.request(key, MeasureConvergence { curve, settings });
        }
        let lines = match self
            .0
            .reply()
            .map(|reply| (&reply.result, reply.key == key))
        {
            Some((Ok(lines), fresh)) => {
                ui.multiply_opacity(if fresh { 1.0 } else { theme::STALE_OPACITY });
                lines
            }
            Some((Err(message), _)) => return charts::placeholder(ui, message),
            None => return charts::placeholder(ui, "Working…"),
        };
        let colours = [0, 1, 2].map(|series| charts::series(ui, series));
        let mark = Palette::of(ui.visuals()).selection;
        let keys = (0..3).map(|i| {
            (
                Mark::Line,
                colours[i],
                label(LengthMethod::ALL[i]).to_owned(),
            )
        });
        charts::legend(
            ui,
            keys.chain([(Mark::Ring, mark, "on the canvas".to_owned())]),
        );
        let (x, y) = (
            Axis::log("Points used"),
            Axis::log(charts::with_unit("Error", state.unit())),
        );
        let place = |&(evaluations, error): &(usize, f64)| {
            Some([x.place(evaluations as f64)?, y.place(error)?])
        };
        let current = shown.and_then(|shown| place(&(shown.length.evaluations, shown.shortfall?)));
        let drawn = charts::plot(ui, "convergence", &x, &y)
            .include_x(1.0)
            .include_x(2.0)
            .show(ui, |plot| {
                for (i, runs) in lines.iter().enumerate() {
                    let points: Vec<[f64; 2]> = runs.iter().filter_map(place).collect();
                    plot.line(
                        Line::new("", points.clone())
                            .color(colours[i])
                            .width(theme::LINE)
                            .allow_hover(false),
                    );
                    // The two tests' lines nearly coincide, so the lower one has larger dots.
                    let radius = theme::HANDLE * if i == 1 { 0.75 } else { 0.45 };
                    plot.points(
                        Points::new(label(LengthMethod::ALL[i]), points)
                            .color(colours[i])
                            .radius(radius),
                    );
                }
                let current = Points::new("On the canvas", Vec::from_iter(current));
                plot.points(
                    current
                        .color(mark)
                        .filled(false)
                        .radius(1.5 * theme::HANDLE),
                );
            });
        charts::name(&drawn.response, "Plot of error against work");
    }
}

/// Finds each method's error for a growing number of evaluations.
struct MeasureConvergence {
    curve: AnyCurve,
    settings: LengthSettings,
}

impl BackgroundTask for MeasureConvergence {
    type Answer = [Vec<(usize, f64)>; 3];

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        length_charts::convergence(&self.curve, &self.settings, control)
    }
}
