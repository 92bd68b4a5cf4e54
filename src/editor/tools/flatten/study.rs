//! The study: the variance of γ against N/m for both inverses, as a plot and as Frolov and Losev's tables.

use eframe::egui::{Context, Grid, RichText, ScrollArea, Ui};
use egui_plot::{Line, Points};

use super::panel;
use crate::Control;
use crate::analysis::flatten_study::{self, Row, settled};
use crate::curve::AnyCurve;
use crate::document::FlattenSettings;
use crate::editor::background::solver::Results;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::model::state::State;
use crate::editor::tools::chart_controls;
use crate::editor::tools::curve_query::CurveQuery;
use crate::editor::widgets::charts::{self, Axis, Mark};
use crate::editor::widgets::number::{grouped, significant};
use crate::editor::widgets::theme::{self, Palette};
use crate::flatten::FlattenMethod;
use crate::formats;

const INVERSES: [(FlattenMethod, &str); 2] = [
    (FlattenMethod::Linear, "Linear"),
    (FlattenMethod::Lrbs, "Spline (LRBS)"),
];

pub struct Study {
    query: CurveQuery<FlattenSettings, Vec<Row>>,
    cancelled: bool,
    /// The inverse whose table is on show in place of the plot.
    table: Option<FlattenMethod>,
}

impl Study {
    pub fn new(context: &Context) -> Self {
        Self {
            query: CurveQuery::new(context),
            cancelled: false,
            table: None,
        }
    }

    /// Gives up unfinished work, for when the chart is put away.
    pub fn rest(&mut self) {
        chart_controls::rest(&mut self.query.worker);
    }

    pub fn show(&mut self, ui: &mut Ui, state: &mut State, results: &Results) {
        let FlattenSettings {
            tolerance,
            segments,
            ..
        } = state.settings().flatten;
        let question = FlattenSettings {
            tolerance,
            segments,
            ..FlattenSettings::default()
        };
        if !results.stale {
            self.query.ask(state, &question, RunStudy);
        }
        self.query.worker.poll();
        self.header(ui, state, &question);
        let Some(finding) = self.query.finding(state, &question) else {
            return chart_controls::waiting(ui, self.cancelled);
        };
        ui.multiply_opacity(if finding.fresh {
            1.0
        } else {
            theme::STALE_OPACITY
        });
        match (finding.value, self.table) {
            (Ok(rows), Some(inverse)) => table(ui, rows, inverse),
            (Ok(rows), None) => plot(ui, rows),
            (Err(message), _) => charts::placeholder(ui, &format!("No study: {message}.")),
        }
    }

    fn header(&mut self, ui: &mut Ui, state: &mut State, question: &FlattenSettings) {
        charts::header(ui, "Errors by table size", |ui| {
            for (inverse, name) in INVERSES.into_iter().rev() {
                ui.selectable_value(&mut self.table, Some(inverse), name)
                    .on_hover_text(
                        "The statistics of the errors, for each size of this method's table",
                    );
            }
            ui.selectable_value(&mut self.table, None, "Plot")
                .on_hover_text("How uneven the errors are, for both methods");
            chart_controls::controls(ui, &mut self.query.worker, &mut self.cancelled);
            if self.query.worker.is_busy() {
                return;
            }
            let fresh = self
                .query
                .finding(state, question)
                .filter(|finding| finding.fresh);
            if let Some(Ok(rows)) = fresh.map(|finding| finding.value) {
                chart_controls::save_table(ui, state, "variance", || {
                    Some(formats::write::tables::flatten_study(rows))
                });
            }
        });
    }
}

/// What Cochran's test says of one inverse.
fn verdict(rows: &[Row], inverse: FlattenMethod) -> String {
    settled(rows, inverse).map_or_else(
        || "has not settled".to_owned(),
        |found| {
            let [ratio, statistic, critical] = [found.row.ratio(), found.statistic, found.critical]
                .map(|value| significant(value, 3));
            format!("settles at {ratio} per segment (Cochran's G {statistic}, limit {critical})")
        },
    )
}

fn plot(ui: &mut Ui, rows: &[Row]) {
    let colours = [0, 1].map(|index| charts::series(ui, index));
    let series = || INVERSES.into_iter().zip(colours);
    charts::legend(
        ui,
        series().map(|((inverse, name), colour)| {
            (
                Mark::Ring,
                colour,
                format!("{name} {}", verdict(rows, inverse)),
            )
        }),
    );
    let (x, y) = (
        Axis::log("Table intervals per segment, N/m"),
        Axis::log("Variance"),
    );
    let place = |row: &Row| Some([x.place(row.ratio())?, y.place(row.variance())?]);
    let places: Vec<_> = rows.iter().filter_map(place).collect();
    if places.is_empty() {
        return charts::placeholder(ui, "All errors are equal, so there is no variance to plot.");
    }
    // Whole powers of ten at both ends, or a narrow range would have no ticks.
    let plot = places
        .iter()
        .fold(charts::plot(ui, "variance", &x, &y), |plot, [x, y]| {
            plot.include_x(x.floor())
                .include_x(x.ceil())
                .include_y(y.floor())
                .include_y(y.ceil())
        });
    let shown = plot.show(ui, |plot| {
        for ((inverse, name), colour) in series() {
            let points: Vec<_> = rows
                .iter()
                .filter(|row| row.inverse == inverse)
                .filter_map(place)
                .collect();
            plot.line(
                Line::new("", points.clone())
                    .color(colour)
                    .width(theme::LINE)
                    .allow_hover(false),
            );
            plot.points(
                Points::new(name, points)
                    .color(colour)
                    .radius(theme::HANDLE / 2.0),
            );
            let ring: Vec<_> = settled(rows, inverse)
                .and_then(|found| place(found.row))
                .into_iter()
                .collect();
            plot.points(
                Points::new("", ring)
                    .color(colour)
                    .filled(false)
                    .radius(theme::GAP)
                    .allow_hover(false),
            );
        }
    });
    charts::name(&shown.response, "Plot of the study");
}

/// A column for each δ and a row for each statistic. The columns that have settled are coloured.
fn table(ui: &mut Ui, rows: &[Row], inverse: FlattenMethod) {
    let palette = Palette::of(ui.visuals());
    let from = settled(rows, inverse).map_or(usize::MAX, |found| found.row.samples);
    let columns: Vec<&Row> = rows.iter().filter(|row| row.inverse == inverse).collect();
    let Some(first) = columns.first() else {
        return charts::placeholder(ui, "This method has no results so far.");
    };
    let text = format!(
        "{} segments. The variance {}",
        grouped(first.segments),
        verdict(rows, inverse)
    );
    charts::legend(ui, [(Mark::Bar, palette.result, text)]);
    let line = |ui: &mut Ui, name: &str, tip: &str, cell: &dyn Fn(&Row) -> String| {
        ui.label(RichText::new(name).small().weak())
            .on_hover_text(tip);
        for column in &columns {
            let text = RichText::new(cell(column)).small();
            ui.label(if column.samples >= from {
                text.color(palette.result)
            } else {
                text
            });
        }
        ui.end_row();
    };
    let grid = Grid::new("study")
        .striped(true)
        .min_row_height(0.0)
        .spacing([1.5 * theme::GAP, theme::GAP / 2.0]);
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        grid.show(ui, |ui| {
            line(
                ui,
                "Table error δ",
                "The error allowed in the table, in terms of the tolerance ε",
                &|row| row.label.clone(),
            );
            for (statistic, name, tip) in panel::STATISTICS {
                line(ui, name, tip, &|row| {
                    panel::share(statistic(&row.statistics))
                });
            }
            line(ui, "Intervals N", "The intervals in the table", &|row| {
                grouped(row.samples)
            });
            line(
                ui,
                "Per segment",
                "The intervals for each segment",
                &|row| significant(row.ratio(), 3),
            );
        });
    });
}

/// Runs the study of a curve. Its rows show as they come.
struct RunStudy(AnyCurve, FlattenSettings);

impl BackgroundTask for RunStudy {
    type Answer = Result<Vec<Row>, String>;

    fn run(self, control: &Control, interim: Interim<Self::Answer>) -> Self::Answer {
        flatten_study::run(&self.0, &self.1, control, |rows| interim(Ok(rows.to_vec())))
    }
}
