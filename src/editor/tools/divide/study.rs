//! The study: a method's iterations, branches, solutions and time on the current curve, against n or n₁.

use std::sync::Arc;

use eframe::egui::{Context, DragValue, Ui};
use egui_plot::{Line, MarkerShape, Points};

use crate::Control;
use crate::analysis::divide_study::{self, Plan, Run};
use crate::divide::DivideMethod;
use crate::document::Document;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::model::state::State;
use crate::editor::tools::chart_controls;
use crate::editor::widgets::charts::{self, Axis, Mark};
use crate::editor::widgets::refusal;
use crate::editor::widgets::theme::{self, Palette};
use crate::{formats, job};

/// The tolerances of Frolov's experiments, in the document's unit.
const TOLERANCES: [f64; 4] = [1e-3, 1e-4, 1e-5, 1e-6];
/// The most chords on offer. The command line goes further.
const MOST_CHORDS: usize = 1000;
/// Values that differ by more than this factor go on a logarithmic axis, or one outlier would flatten the rest.
const LOG_SPREAD: f64 = 30.0;

#[derive(Clone, Copy, PartialEq)]
enum Measure {
    Iterations,
    Branches,
    Solutions,
    Time,
}

impl Measure {
    const ALL: [(Self, &str, &str); 4] = [
        (
            Self::Iterations,
            "Iterations",
            "The radii tried, or the steps of Newton's method",
        ),
        (
            Self::Branches,
            "Branches",
            "The full-depth branches of the larger tree, at the radius that was found",
        ),
        (
            Self::Solutions,
            "Solutions",
            "How many partitions the curve has, where a search can find them all",
        ),
        (
            Self::Time,
            "Time (ms)",
            "How long one run of the method takes",
        ),
    ];

    fn label(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    fn of(self, run: &Run) -> Option<f64> {
        let count = match self {
            Self::Iterations => run.iterations,
            Self::Branches => run.final_branches,
            Self::Solutions => run.solutions,
            Self::Time => return Some(1e3 * run.seconds),
        };
        count.map(|count| count as f64)
    }
}

#[derive(Clone, PartialEq)]
struct Key {
    revision: u64,
    plan: Plan,
}

pub struct Study {
    worker: Worker<Key, Result<Vec<Run>, String>>,
    cancelled: bool,
    measure: Measure,
    against_n1: bool,
    counts: [usize; 2],
    tolerances: [bool; TOLERANCES.len()],
    method: DivideMethod,
}

impl Study {
    pub fn new(context: &Context) -> Self {
        Self {
            worker: Worker::new(context),
            cancelled: false,
            measure: Measure::Iterations,
            against_n1: false,
            counts: [3, 28],
            tolerances: [false, true, false, true],
            method: DivideMethod::Brent,
        }
    }

    /// Gives up unfinished work, for when the chart is put away.
    pub fn rest(&mut self) {
        chart_controls::rest(&mut self.worker);
    }

    pub fn show(&mut self, ui: &mut Ui, state: &mut State) {
        self.worker.poll();
        let Some(curve) = state.current else {
            self.worker.reset();
            return charts::placeholder(ui, "Choose a curve to study.");
        };
        let key = Key {
            revision: state.curve_revision(curve),
            plan: self.plan(state),
        };
        if self.worker.asked() != Some(&key) {
            self.cancelled = false;
            self.start(state, curve, key.clone());
        }
        self.header(ui, state, &key);
        match self
            .worker
            .reply()
            .filter(|reply| reply.key == key)
            .map(|reply| &reply.result)
        {
            Some(Ok(Ok(runs))) if runs.is_empty() => {
                charts::placeholder(ui, "Tick a tolerance under Setup.")
            }
            Some(Ok(Ok(runs))) => self.plot(ui, &key.plan, runs),
            Some(Ok(Err(message)) | Err(message)) => {
                charts::placeholder(ui, &format!("No study: {message}."))
            }
            None => chart_controls::waiting(ui, self.cancelled),
        }
    }

    fn plan(&self, state: &State) -> Plan {
        let count = state.settings().divide.count;
        let [least, most] = if self.against_n1 {
            [count; 2]
        } else {
            self.counts
        };
        let tolerances = TOLERANCES
            .into_iter()
            .zip(self.tolerances)
            .filter_map(|(value, on)| on.then_some(value));
        Plan {
            counts: least..=most,
            every_n1: self.against_n1,
            tolerances: tolerances.collect(),
            method: self.method,
        }
    }

    fn start(&mut self, state: &State, curve: usize, key: Key) {
        let (document, plan) = (state.snapshot(), key.plan.clone());
        self.worker.request(
            key,
            RunStudy {
                document,
                curve,
                plan,
            },
        );
    }

    fn header(&mut self, ui: &mut Ui, state: &mut State, key: &Key) {
        let title = match self.method {
            DivideMethod::Brent => "Brent's method",
            DivideMethod::Redistribute => "Redistribution",
            DivideMethod::Auto | DivideMethod::Newton => "Newton's method",
        };
        charts::header(ui, title, |ui| {
            charts::options(
                ui,
                "Setup",
                "Choose what is measured, for which method and tolerances",
                |ui| {
                    ui.horizontal_top(|ui| {
                        ui.spacing_mut().item_spacing.x = theme::WIDE_GAP;
                        ui.vertical(|ui| self.axes(ui));
                        ui.vertical(|ui| self.runs(ui, state.unit()));
                    });
                },
            );
            chart_controls::controls(ui, &mut self.worker, &mut self.cancelled);
            let reply = self
                .worker
                .reply()
                .filter(|reply| reply.key == *key && !self.worker.is_busy());
            if let Some(Ok(Ok(runs))) = reply.map(|reply| &reply.result) {
                chart_controls::save_table(ui, state, "study", || {
                    Some(formats::write::tables::study(key.plan.method, runs))
                });
            }
        });
    }

    fn axes(&mut self, ui: &mut Ui) {
        ui.weak("Measure");
        for (measure, label, tooltip) in Measure::ALL {
            ui.radio_value(&mut self.measure, measure, label)
                .on_hover_text(tooltip);
        }
        ui.weak("Against");
        ui.radio_value(&mut self.against_n1, true, "Forward steps n₁")
            .on_hover_text(
                "Every depth of the forward tree, for the number of chords in the settings",
            );
        ui.radio_value(&mut self.against_n1, false, "Chords n")
            .on_hover_text("Every number of chords in the range below");
        ui.horizontal(|ui| {
            if self.against_n1 {
                ui.disable();
            }
            let [least, most] = &mut self.counts;
            for (value, word, name) in [
                (least, "from", "Fewest chords"),
                (most, "to", "Most chords"),
            ] {
                ui.weak(word);
                let field = DragValue::new(value)
                    .range(1..=MOST_CHORDS)
                    .custom_parser(refusal::read_number)
                    .update_while_editing(false);
                ui.add(field).accessible_name(name).on_hover_text(name);
            }
            self.counts.sort_unstable();
        });
    }

    fn runs(&mut self, ui: &mut Ui, unit: &str) {
        ui.weak("Method");
        for (method, label, tooltip) in [
            (
                DivideMethod::Brent,
                "Brent",
                "Minimise the misfit |Δ|, and split the interval when that stalls",
            ),
            (
                DivideMethod::Redistribute,
                "Redistribution",
                "Share the misfit Δ out among the chords. It often fails",
            ),
            (
                DivideMethod::Newton,
                "Newton",
                "Move all points at once. It has no use for n₁",
            ),
        ] {
            ui.radio_value(&mut self.method, method, label)
                .on_hover_text(tooltip);
        }
        ui.weak("Tolerances");
        for (on, tolerance) in self.tolerances.iter_mut().zip(TOLERANCES) {
            ui.checkbox(on, format!("{tolerance:e} {unit}").trim_end())
                .on_hover_text("The most by which the longest chord may exceed the shortest");
        }
    }

    fn plot(&self, ui: &mut Ui, plan: &Plan, runs: &[Run]) {
        let (palette, measure) = (Palette::of(ui.visuals()), self.measure);
        // The number of solutions belongs to the curve, whatever the method and the tolerance.
        let of_method = measure != Measure::Solutions;
        let tolerances = &plan.tolerances[..if of_method { plan.tolerances.len() } else { 1 }];
        let name = |tolerance: f64| {
            if of_method {
                format!("within {tolerance:e}")
            } else {
                "all solutions".to_owned()
            }
        };
        let colours: Vec<_> = (0..tolerances.len())
            .map(|index| charts::series(ui, index))
            .collect();
        let has_failed = |run: &Run| {
            if of_method {
                run.chord.is_err()
            } else {
                run.solutions.is_none()
            }
        };
        let failed: Vec<&Run> = runs
            .iter()
            .filter(|run| tolerances.contains(&run.tolerance) && has_failed(run))
            .collect();
        let failures = format!(
            "{} {}",
            failed.len(),
            if of_method { "failed" } else { "not counted" }
        );
        let keys = tolerances
            .iter()
            .zip(&colours)
            .map(|(tolerance, colour)| (Mark::Line, *colour, name(*tolerance)));
        charts::legend(
            ui,
            keys.chain((!failed.is_empty()).then_some((Mark::Cross, palette.over, failures))),
        );

        let values = runs
            .iter()
            .filter(|run| !has_failed(run))
            .filter_map(|run| measure.of(run));
        let [least, most] = values.fold([f64::MAX, 0.0], |[least, most], value| {
            [value.min(least), value.max(most)]
        });
        let logarithmic = least > 0.0 && most > LOG_SPREAD * least;
        let y = match measure {
            _ if logarithmic => Axis::log(measure.label()),
            Measure::Time => Axis::linear(measure.label()),
            _ => Axis::count(measure.label()),
        };
        let floor = if logarithmic {
            least.log10().floor()
        } else {
            0.0
        };
        let (first, last) = (*plan.counts.start(), *plan.counts.end());
        let (label, ends) = match plan.every_n1 {
            true => (
                format!("Forward steps n₁, of {last} chords"),
                [0, last.saturating_sub(1)],
            ),
            false => ("Chords n".to_owned(), [first, last]),
        };
        let across = |run: &Run| (if plan.every_n1 { run.n1 } else { run.count }) as f64;
        let plot = charts::plot(ui, "study", &Axis::count(label), &y)
            .include_y(floor)
            .include_y(floor + f64::from(most == 0.0));
        let shown = plot
            .include_x(ends[0] as f64)
            .include_x(ends[1] as f64)
            .show(ui, |plot| {
                for (tolerance, colour) in tolerances.iter().zip(colours) {
                    let own: Vec<&Run> = runs
                        .iter()
                        .filter(|run| run.tolerance == *tolerance)
                        .collect();
                    for stretch in own.split(|run| has_failed(run)) {
                        let place = |run: &&Run| Some([across(run), y.place(measure.of(run)?)?]);
                        let points: Vec<[f64; 2]> = stretch.iter().filter_map(place).collect();
                        plot.line(
                            Line::new("", points.clone())
                                .color(colour)
                                .width(theme::LINE)
                                .allow_hover(false),
                        );
                        plot.points(
                            Points::new(name(*tolerance), points)
                                .color(colour)
                                .radius(theme::HANDLE / 2.0),
                        );
                    }
                }
                let crosses: Vec<[f64; 2]> =
                    failed.iter().map(|run| [across(run), floor]).collect();
                let crosses = Points::new("", crosses)
                    .shape(MarkerShape::Cross)
                    .radius(theme::HANDLE);
                plot.points(crosses.color(palette.over).allow_hover(false));
            });
        charts::name(&shown.response, "Plot of the study");
        let at = |run: &Run| {
            shown
                .transform
                .position_from_point(&[across(run), floor].into())
        };
        let pointer = shown.response.hover_pos();
        if let Some(run) = failed
            .iter()
            .find(|run| pointer.is_some_and(|pointer| at(run).distance(pointer) < theme::GAP))
        {
            let cause = run
                .chord
                .as_ref()
                .err()
                .filter(|_| of_method)
                .map_or("no search found them all", String::as_str);
            shown
                .response
                .on_hover_text_at_pointer(format!("n = {}, n₁ = {}: {cause}", run.count, run.n1));
        }
    }
}

/// Runs a study of one curve. Its runs show as they come.
struct RunStudy {
    document: Arc<Document>,
    curve: usize,
    plan: Plan,
}

impl BackgroundTask for RunStudy {
    type Answer = Result<Vec<Run>, String>;

    fn run(self, control: &Control, interim: Interim<Self::Answer>) -> Self::Answer {
        let entry = &self.document.curves[self.curve];
        let curve = job::started(entry).map_err(|error| error.to_string())?;
        divide_study::run(&curve, &self.plan, control, |runs| {
            interim(Ok(runs.to_vec()))
        })
    }
}
