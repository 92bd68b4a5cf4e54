//! The Divide tab: a curve in equal chords.

mod building;
mod compare;
mod cut_list;
mod explore;
mod fit;
mod focus;
mod marks;
mod objective;
mod panel;
mod pins;
mod settings;
mod solutions;
mod start;
mod stretches;
mod study;

use eframe::egui::{CollapsingHeader, Color32, Context, Pos2, Response, Stroke, Ui};

use super::lesson_view::is_from_a_paper;
use super::points::{self, PointsTable};
use super::{Look, Tool, ToolView};
use crate::Point;
use crate::document::{self, Spacing};
use crate::editor::background::solver::Results;
use crate::editor::canvas::Scene;
use crate::editor::model::edit;
use crate::editor::model::state::State;
use crate::editor::widgets::charts;
use crate::editor::widgets::form::{Choice, resting_pointer};
use crate::editor::widgets::theme;
use crate::job::{Answer, Division};
use compare::Comparison;
use cut_list::CutListTable;
use explore::Explorer;
use fit::Fit;
use focus::{Focus, StretchSolutions};
use objective::Objective;
use pins::Pins;
use solutions::Solutions;
use start::{Start, StartFlag};
use stretches::Stretches;
use study::Study;

/// A curve is taken to be this many diagonals of its box long, about as a circle is. Measuring it would take longer.
const LENGTH_PER_SIZE: f64 = 2.0;
/// The trees get this share of the charts' width, and the objective function the rest.
const TREE_SHARE: f32 = 0.43;

#[derive(Clone, Copy, PartialEq)]
enum Chart {
    Parts,
    Points,
    Search,
    Study,
}

const CHARTS: [Choice<Chart>; 4] = [
    (Chart::Parts, "Cut list", cut_list::ABOUT),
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
    cut_list: CutListTable,
    pins: Pins,
    fit: Fit,
    stretches: Stretches,
    stretch_solutions: StretchSolutions,
    /// The solutions of the selected stretch, if there are several stretches.
    of_stretch: Option<Division>,
    /// Where the pointer rests on the canvas.
    pointer: Option<Pos2>,
    /// Whether the settings asked for parts, and had need of their fold, in the last frame.
    building: [bool; 2],
    /// Opens the fold of the parts, when that is next drawn.
    unfold_parts: Option<bool>,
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
            cut_list: CutListTable::new(context),
            pins: Pins::default(),
            fit: Fit::new(context),
            stretches: Stretches::default(),
            stretch_solutions: StretchSolutions::new(context),
            of_stretch: None,
            pointer: None,
            building: [false; 2],
            unfold_parts: None,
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
        let (whole, focus) = (division(results), self.explorer.focus.as_ref());
        let listed = listed(whole, &self.of_stretch);
        let root = (self.objective).show(right, state, listed, focus, &mut self.explorer.radius);
        self.solutions.in_list = self.objective.hovered.or(self.solutions.in_list);
        if root.is_some() {
            self.solutions.clicked = root;
            ui.ctx().request_repaint();
        }
    }

    /// Puts the cut list in front, and opens the fold of the parts, once the settings come to ask for them.
    fn follow_settings(&mut self, state: &State) {
        let settings = &state.settings().divide;
        let now = [
            building::wants_parts(settings),
            building::needs_fold(settings),
        ];
        let before = std::mem::replace(&mut self.building, now);
        if now[0] && !before[0] {
            self.chart = Some(Chart::Parts);
        }
        if now[1] && !before[1] {
            self.unfold_parts = Some(true);
        }
    }

    /// Turns the trees, the objective function and the list of solutions to the selected stretch.
    fn follow_stretch(&mut self, state: &State, whole: Option<&Division>) {
        let (settings, last) = (&state.settings().divide, self.explorer.focus.take());
        let has_pins = edit::current(state).is_some_and(|(_, entry)| !entry.pins.is_empty());
        let is_plain = settings.by == Spacing::Chord
            && !(settings.keep_corners || settings.best_start || has_pins);
        let solution = whole.and_then(|whole| whole.solutions.get(whole.chosen));
        let count = solution.map_or(0, |solution| solution.stretches.len());
        if count > 0 && self.stretches.selected >= count {
            self.stretches.selected = 0;
        }
        self.start.start = match solution {
            _ if !settings.by.is_equal_chords() => Start::Own,
            _ if has_pins || count > 1 => Start::Kept,
            Some(solution) if building::keeps_corner_at(state, solution.t[0]) => Start::Kept,
            Some(solution) if !is_plain => Start::Found(solution.t[0]),
            _ => Start::Own,
        };
        let solution = solution.filter(|_| !is_plain && has_walk(state));
        self.explorer.focus =
            solution.and_then(|it| Focus::of(state, it, self.stretches.selected, last));
        let subject = self
            .explorer
            .focus
            .as_ref()
            .zip(solution)
            .filter(|_| count > 1);
        self.of_stretch = self.stretch_solutions.update(state, subject);
        self.explorer.chord = solution
            .or(whole.and_then(|whole| whole.solutions.get(whole.chosen)))
            .and_then(|solution| Some(solution.stretches.get(self.stretches.selected)?.chord));
    }

    /// Makes solution number `index` of the list the one that is shown, saved and exported.
    fn choose(&self, state: &mut State, whole: &Division, index: usize) {
        let Some(own) = &self.of_stretch else {
            return solutions::choose(state, whole, index);
        };
        if let (Some(curve), Some(solution)) = (state.current, own.solutions.get(index))
            && let Some(domain) = state.curve(curve).map(|built| built.domain())
            && index != own.chosen
        {
            let t = whole.solutions[whole.chosen].with_stretch(
                self.stretches.selected,
                &solution.t,
                domain,
            );
            state.edit("Choose solution", |all| all.curves[curve].chosen = Some(t));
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
        if settings.by.is_counted() {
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
        (self.solutions.in_list, self.stretches.in_list) = (None, None);
        self.follow_settings(state);
        self.comparison.update(state);
        self.explorer.chord_pending = results.busy && division(results).is_none();
        self.follow_stretch(state, division(results));
        let shown = division(results).and_then(|whole| whole.solutions.get(whole.chosen));
        self.fit.update(state, shown, !results.stale);
        let clicked = self.solutions.clicked.take();
        if let Some(division) = division(results) {
            clicked
                .into_iter()
                .for_each(|index| self.choose(state, division, index));
            solutions::keep_chosen(state, division);
        }
    }

    fn set_view(&mut self, view: &ToolView) {
        self.explorer = Explorer::default();
        self.fit.close();
        (
            self.explorer.shown,
            self.explorer.radius,
            self.explorer.step,
        ) = (view.walk, view.radius, view.step);
        self.comparison.on = view.compare;
        self.chart = view.workings.then_some(Chart::Search);
        self.unfold_walk = Some(view.workings);
        self.solutions.show_others = !view.alone;
        (self.pins, self.stretches, self.building) = Default::default();
    }

    fn settings(&mut self, ui: &mut Ui, state: &mut State) {
        let unfold = self.unfold_parts.take();
        settings::show(
            ui,
            state,
            &mut self.pins,
            &mut self.fit,
            &mut self.comparison.on,
            unfold,
        );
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
        let solution = division.solutions.get(division.chosen);
        let several = solution.filter(|solution| solution.stretches.len() > 1);
        if let Some(solution) = several {
            ui.separator();
            ui.scope(|ui| self.stretches.list(ui, state, solution));
        }
        // Who divides by length is told of solutions only where there is a choice.
        let listed = listed(Some(division), &self.of_stretch).filter(|listed| {
            listed.solutions.len() > 1 || (division.by == Spacing::Chord && several.is_none())
        });
        if let Some(listed) = listed {
            ui.separator();
            self.solutions
                .list(ui, state, listed, several.map(|_| self.stretches.selected));
        }
    }

    fn exploration(&mut self, ui: &mut Ui, state: &mut State, results: &Results) {
        start::offer(ui, state, results);
        if has_walk(state) {
            let chord = self.explorer.chord;
            ui.separator();
            CollapsingHeader::new("The circle's walk")
                .open(self.unfold_walk.take())
                .show_unindented(ui, |ui| self.explorer.controls(ui, state, chord))
                .header_response
                .on_hover_text("Watch how a circle finds the equal chords");
        }
        if state.settings().divide.by.is_equal_chords() {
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
                * if has_walk(state) {
                    self.explorer.result_opacity()
                } else {
                    1.0
                },
            ..look
        };
        let stroke =
            |width, colour: Color32| Stroke::new(width, colour.gamma_multiply(look.opacity));
        if !look.current {
            let stroke = stroke(theme::LINE, scene.palette.result);
            return marks::result(scene, division, solution, stroke, theme::HANDLE / 2.0);
        }
        self.stretches
            .paint(scene, division, solution, self.pointer);
        if let Some(curve) = state.current.and_then(|index| state.curve(index)) {
            marks::skipped(scene, curve, solution, look.opacity);
        }
        let listed = listed(Some(division), &self.of_stretch);
        match listed {
            Some(listed) => self.solutions.paint_others(scene, listed, look.opacity),
            None => self.solutions.put_away(),
        }
        if let Some(arcs) = self.comparison.arcs(state) {
            marks::chords(
                scene,
                arcs,
                stroke(theme::LINE, scene.palette.comparison),
                0.8 * theme::HANDLE,
            );
        }
        let line = stroke(theme::THICK_LINE, scene.palette.result);
        marks::result(scene, division, solution, line, theme::HANDLE);
        if matches!(self.start.start, Start::Kept) {
            marks::kept_points(scene, division, solution, look.opacity);
        }
        self.cut_list
            .paint(scene, division, solution, self.pointer, look.opacity);
        if let Some(lit) = self
            .solutions
            .lit()
            .and_then(|index| listed?.solutions.get(index))
        {
            marks::chords(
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
        if has_walk(state) {
            self.explorer.paint(scene, state);
        }
        self.start.paint(scene, state);
        self.fit.paint(scene);
        if state.settings().divide.by.is_equal_chords() {
            self.pins.paint(scene, state);
        }
    }

    fn interact(
        &mut self,
        ui: &mut Ui,
        scene: &Scene,
        response: &Response,
        state: &mut State,
    ) -> bool {
        self.points.watch(response);
        self.pointer = resting_pointer(response);
        if let Some(stretch) = self.stretches.on_canvas.filter(|_| response.clicked()) {
            self.stretches.select(stretch);
        }
        let has_pins = state.settings().divide.by.is_equal_chords();
        let taken = (has_pins && self.pins.interact(ui, scene, response, state))
            || self.start.interact(ui, scene, response, state)
            || (has_walk(state) && self.explorer.interact(ui, scene, response, state));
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
        let offered = match state.settings().divide.by {
            _ if !has_walk(state) => &CHARTS[..2],
            Spacing::Chord => &CHARTS[..],
            _ => &CHARTS[..3],
        };
        let mut fallback = Chart::Points;
        let chart =
            (self.chart.as_mut()).filter(|chart| offered.iter().any(|choice| choice.0 == **chart));
        let before = chart.as_deref().copied();
        let chart = chart.unwrap_or(&mut fallback);
        // Magnified, the trees need the height of the row for themselves.
        let corner = (!state.presenting || *chart != Chart::Search)
            .then(|| charts::tabs(ui, chart, offered));
        let chart = *chart;
        if before.is_none() && chart != Chart::Points {
            self.chart = Some(chart);
        }
        if chart != Chart::Study || state.current.is_none() {
            self.study.rest();
        }
        match (chart, corner) {
            (Chart::Parts, Some(mut corner)) => {
                charts::enlarge::button(&mut corner);
                self.cut_list.show(ui, &mut corner, state, results);
            }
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

/// Whether a circle's walk finds the points, as it does for equal chords with no gaps.
fn has_walk(state: &State) -> bool {
    let settings = &state.settings().divide;
    settings.by.is_equal_chords() && settings.gap == 0.0
}

fn division<'a>(results: &Results<'a>) -> Option<&'a Division> {
    if let Ok(Answer::Divide(division)) = &results.current?.answer {
        Some(division)
    } else {
        None
    }
}

/// The solutions that are on offer: the whole curve's or, among several stretches, the selected one's.
fn listed<'a>(
    whole: Option<&'a Division>,
    of_stretch: &'a Option<Division>,
) -> Option<&'a Division> {
    let is_one = |whole: &&Division| {
        whole
            .solutions
            .first()
            .is_none_or(|it| it.stretches.len() == 1)
    };
    whole.filter(is_one).or(of_stretch.as_ref())
}
