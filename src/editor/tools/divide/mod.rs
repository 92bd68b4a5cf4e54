//! The Divide tab: a curve in equal chords.

mod compare;
mod explore;
mod objective;
mod panel;
mod settings;
mod solutions;
mod start;
mod study;

use eframe::egui::{CollapsingHeader, Color32, Context, Response, Stroke, Ui};

use super::lesson_view::is_from_a_paper;
use super::points::{self, PointsTable};
use super::{Look, Tool, ToolView};
use crate::Point;
use crate::document::{self, Spacing};
use crate::editor::background::solver::Results;
use crate::editor::canvas::Scene;
use crate::editor::model::state::State;
use crate::editor::widgets::charts;
use crate::editor::widgets::form::Choice;
use crate::editor::widgets::theme;
use crate::job::{Answer, Division, Solution};
use compare::Comparison;
use explore::Explorer;
use objective::Objective;
use solutions::Solutions;
use start::StartFlag;
use study::Study;

/// Points get a dot only if a chord is at least this many dot radii long on screen. Closer dots run together.
const DOT_SPACING: f64 = 3.0;
/// A curve is taken to be this many diagonals of its box long, about as a circle is. Measuring it would take longer.
const LENGTH_PER_SIZE: f64 = 2.0;
/// The trees get this share of the charts' width, and the objective function the rest.
const TREE_SHARE: f32 = 0.43;

#[derive(Clone, Copy, PartialEq)]
enum Chart {
    Points,
    Search,
    Study,
}

const CHARTS: [Choice<Chart>; 3] = [
    (Chart::Points, "Points", points::ABOUT),
    (
        Chart::Search,
        "How it is found",
        "The trees of the circle's walks, and the objective function, which is zero at the radii where they meet",
    ),
    (
        Chart::Study,
        "Solver's work",
        "A study of the work that dividing this curve takes, against the number of chords",
    ),
];

pub struct Divide {
    solutions: Solutions,
    comparison: Comparison,
    start: StartFlag,
    explorer: Explorer,
    objective: Objective,
    study: Study,
    points: PointsTable,
    /// Nothing until the document has been looked at.
    chart: Option<Chart>,
    /// Opens or shuts the fold of the circle's walk, when that is next drawn.
    unfold_walk: Option<bool>,
}

impl Divide {
    pub fn new(context: &Context) -> Self {
        Self {
            solutions: Solutions::default(),
            comparison: Comparison::new(context),
            start: StartFlag::default(),
            explorer: Explorer::default(),
            objective: Objective::new(context),
            study: Study::new(context),
            points: PointsTable::new(context),
            chart: None,
            unfold_walk: None,
        }
    }

    /// The trees, beside the objective function.
    fn show_search(&mut self, ui: &mut Ui, state: &mut State, results: &Results) {
        let [left, right] = &mut charts::side_by_side(ui, TREE_SHARE);
        if let Some(left) = left {
            self.explorer.tree_chart(left, state);
        }
        let Some(right) = right else { return };
        let root = self
            .objective
            .show(right, state, results, &mut self.explorer.radius);
        self.solutions.in_list = self.objective.hovered.or(self.solutions.in_list);
        if let (Some(index), Some(division)) = (root, division(results)) {
            solutions::choose(state, division, index);
        }
    }
}

impl Tool for Divide {
    fn kind(&self) -> document::Tool {
        document::Tool::Divide
    }

    fn title(&self) -> &'static str {
        "Divide"
    }

    fn purpose(&self) -> &'static str {
        "Divide a curve into straight chords of equal length"
    }

    fn points_per_curve(&self, state: &State) -> usize {
        let settings = &state.settings().divide;
        if !settings.by.is_stepped() {
            return settings.count;
        }
        let boxes = (0..state.document().curves.len())
            .filter_map(|index| Some(state.curve(index)?.bounds()));
        let (count, size) = boxes.fold((0.0, 0.0), |(count, size), [low, high]| {
            (count + 1.0, size + low.distance(high))
        });
        (LENGTH_PER_SIZE * size / count / settings.chord) as usize
    }

    fn update(&mut self, state: &mut State, results: &Results) {
        if self.chart.is_none() {
            let workings = is_from_a_paper(state.document());
            self.chart = Some(if workings {
                Chart::Search
            } else {
                Chart::Points
            });
            self.unfold_walk = Some(workings);
        }
        self.solutions.in_list = None;
        self.comparison.update(state);
        self.explorer.chord_pending = results.busy && division(results).is_none();
        let clicked = self.solutions.clicked.take();
        if let Some(division) = division(results) {
            clicked
                .into_iter()
                .for_each(|index| solutions::choose(state, division, index));
            solutions::keep_chosen(state, division);
            self.explorer.chord = division
                .solutions
                .get(division.chosen)
                .map(|solution| solution.chord);
        }
    }

    fn set_view(&mut self, view: &ToolView) {
        self.explorer = Explorer::default();
        (
            self.explorer.shown,
            self.explorer.radius,
            self.explorer.step,
        ) = (view.walk, view.radius, view.step);
        self.comparison.on = view.compare;
        self.chart = view.workings.then_some(Chart::Search);
        self.unfold_walk = Some(view.workings);
        self.solutions.show_others = !view.alone;
    }

    fn settings(&mut self, ui: &mut Ui, state: &mut State) {
        settings::show(ui, state, &mut self.comparison.on);
    }

    fn headline(&self, state: &State, answer: &Answer) -> Option<String> {
        let Answer::Divide(division) = answer else {
            return None;
        };
        Some(panel::headline(state, division))
    }

    fn main_setting(&mut self, ui: &mut Ui, state: &mut State) {
        settings::main(ui, state);
    }

    fn result(&mut self, ui: &mut Ui, state: &mut State, answer: &Answer) {
        let Answer::Divide(division) = answer else {
            return;
        };
        panel::result(ui, state, division, self.comparison.arcs(state));
        if division.by == Spacing::Chord {
            ui.separator();
            self.solutions.list(ui, state, division);
        }
    }

    fn exploration(&mut self, ui: &mut Ui, state: &mut State, results: &Results) {
        if by_equal_chords(state) {
            let chord = division(results)
                .and_then(|division| Some(division.solutions.get(division.chosen)?.chord));
            ui.separator();
            CollapsingHeader::new("The circle's walk")
                .open(self.unfold_walk.take())
                .show_unindented(ui, |ui| self.explorer.controls(ui, state, chord))
                .header_response
                .on_hover_text("Watch how a circle finds the equal chords");
            settings::solver_fold(ui, state, |ui| {
                division(results)
                    .into_iter()
                    .for_each(|found| panel::workings(ui, found))
            });
        }
    }

    fn paint(&mut self, scene: &Scene, state: &State, answer: &Answer, look: Look) {
        let Answer::Divide(division) = answer else {
            return;
        };
        let Some(solution) = division.solutions.get(division.chosen) else {
            return;
        };
        let look = Look {
            opacity: look.opacity
                * if by_equal_chords(state) {
                    self.explorer.result_opacity()
                } else {
                    1.0
                },
            ..look
        };
        let stroke =
            |width, colour: Color32| Stroke::new(width, colour.gamma_multiply(look.opacity));
        if !look.current {
            return paint_chords(
                scene,
                solution,
                stroke(theme::LINE, scene.palette.result),
                theme::HANDLE / 2.0,
            );
        }
        self.solutions.paint_others(scene, division, look.opacity);
        if let Some(arcs) = self.comparison.arcs(state) {
            paint_chords(
                scene,
                arcs,
                stroke(theme::LINE, scene.palette.comparison),
                0.8 * theme::HANDLE,
            );
        }
        paint_chords(
            scene,
            solution,
            stroke(theme::THICK_LINE, scene.palette.result),
            theme::HANDLE,
        );
        if let Some(lit) = self
            .solutions
            .lit()
            .and_then(|index| division.solutions.get(index))
        {
            paint_chords(
                scene,
                lit,
                stroke(theme::THICK_LINE, scene.palette.selection),
                theme::HANDLE,
            );
        }
        self.explorer.paint_lit(scene);
        self.points.paint(scene, answer);
    }

    fn paint_under(&mut self, scene: &Scene, state: &State) {
        if by_equal_chords(state) {
            self.explorer.paint(scene, state);
        }
        self.start.paint(scene, state);
    }

    fn interact(
        &mut self,
        ui: &mut Ui,
        scene: &Scene,
        response: &Response,
        state: &mut State,
    ) -> bool {
        self.points.watch(response);
        let taken = self.start.interact(ui, scene, response, state)
            || (by_equal_chords(state) && self.explorer.interact(ui, scene, response, state));
        self.solutions.pointer = response
            .hover_pos()
            .filter(|_| !taken && !response.dragged());
        taken
    }

    fn over_nothing(&mut self, response: &Response, state: &mut State, _place: Point<3>) -> bool {
        self.solutions.offer(response, state)
    }

    fn has_charts(&self) -> bool {
        true
    }

    fn charts(&mut self, ui: &mut Ui, state: &mut State, results: &Results) {
        // The other charts show how equal chords are found.
        let (offered, chart) = match by_equal_chords(state) {
            true => (&CHARTS[..], self.chart.get_or_insert(Chart::Points)),
            false => (&CHARTS[..1], &mut Chart::Points),
        };
        // Magnified, the trees need the height of the row for themselves.
        let corner = (!state.presenting || *chart != Chart::Search)
            .then(|| charts::tabs(ui, chart, offered));
        let chart = *chart;
        if chart != Chart::Study || state.current.is_none() {
            self.study.rest();
        }
        match (chart, corner) {
            (Chart::Points, Some(mut corner)) => {
                charts::enlarge::button(&mut corner);
                self.points.show(ui, &mut corner, state, results);
            }
            (Chart::Study, Some(mut corner)) => {
                charts::enlarge::button(&mut corner);
                self.study.show(ui, state);
            }
            _ if state.current.is_none() => {
                charts::placeholder(ui, "Choose a curve to see how it is divided.")
            }
            _ => self.show_search(ui, state, results),
        }
    }
}

fn by_equal_chords(state: &State) -> bool {
    state.settings().divide.by == Spacing::Chord
}

fn division<'a>(results: &Results<'a>) -> Option<&'a Division> {
    if let Ok(Answer::Divide(division)) = &results.current?.answer {
        Some(division)
    } else {
        None
    }
}

/// Draws a solution's chords, with dots of up to `radius` at their ends.
fn paint_chords(scene: &Scene, solution: &Solution, stroke: Stroke, radius: f32) {
    let points = scene.thinned(
        &solution.points,
        solution
            .chord_range
            .map_or(solution.chord, |[_, longest]| longest),
    );
    scene.polyline(&points, stroke);
    let radius = radius.min((solution.chord * scene.scale() / DOT_SPACING) as f32);
    if radius >= stroke.width {
        scene.dots(&points, radius, stroke.color);
    }
}
