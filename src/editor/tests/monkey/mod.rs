//! Random clicks, drags, keys and text. The seed also decides in which frame each worker answers, so a run repeats.
//!
//! `CHORDLINE_MONKEY_SEED=7 cargo test --lib monkey` tries another seed. With `-- --nocapture` each run prints a hash of
//! its trace.

mod actions;

use std::hash::{DefaultHasher, Hash, Hasher};

use eframe::egui::accesskit::Role;
use eframe::egui::{
    Event, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, Rect, TouchPhase, Vec2, pos2, vec2,
};
use egui_kittest::kittest::Queryable;
use fastrand::Rng;

use self::actions::key_events;
use super::harness::Editor;
use super::panics;
use crate::curve::AnyCurve;
use crate::document::{Document, Spacing, Tool, examples, extent};
use crate::editor::background::worker::stepped::{Pace, SteppedWorkers};
use crate::editor::model::state::State;
use crate::editor::shell::commands::{Command, Item, MENUS};

const ROUNDS: usize = 7;
/// Far fewer than the history holds, so that a round can be undone to its start.
const ACTIONS: usize = 60;
/// Jobs are given up, as an impatient user would, past this many chords, or segments and nodes, for a curve.
const MOST_CHORDS: usize = 12;
const MOST_POINTS: usize = 1000;
/// So are those of the Length tab, past this many levels of probes, or this ratio of a curve's size to the tolerance.
const MOST_LEVELS: u32 = 3;
const FINEST: f64 = 1e4;
/// These workers are slow, so they seldom answer.
const SELDOM: [&str; 4] = ["objective", "convergence.rs", "gallery.rs", "Comparison"];
/// The monkey's name for the open document. Any other shows that it has been replaced or saved.
const NAME: &str = "under test";

const EVERY_TYPE: &str = r#"{"version": 1, "curves": [
    {"type": "bezier", "points": [[0, 0], [1, 3], [4, -1], [5, 2]]},
    {"type": "bezier", "points": [[0, 0, 0], [1, 3, 1], [4, -1, 2], [5, 5, 0]]},
    {"type": "nurbs", "degree": 2, "points": [[5, 2], [1, 2], [3, 2], [4, 0], [6, 1]],
     "knots": [0, 0, 0, 1, 3, 4, 4, 4], "weights": [1, 2, 3, 1, 0.5]},
    {"type": "path", "start": [0, 0], "closed": true, "segments": [
        {"type": "bezier", "controls": [[1, 2], [2, 3]], "to": [4, 0]},
        {"type": "arc", "via": [5, -1], "to": [4, -2], "sweep": 3.141592653589793}]},
    {"type": "formula", "x": "t", "y": "sin(t)", "range": [1, 4]},
    {"type": "series", "points": [[0, 0], [2, 1], [4, 1.5], [5, 0]], "polyline": true, "closed": true},
    {"type": "series", "points": [[0, 3], [2, 4], [4, 4.5], [6, 4.6], [7, 3]]}]}"#;

struct Monkey {
    editor: Editor,
    workers: SteppedWorkers,
    random: Rng,
    /// Of every frame's input and widgets, and every version of the document.
    trace: DefaultHasher,
    /// The document that undoing everything must give.
    first: Document,
    /// What has been done in this round, for the report of a failure.
    log: Vec<String>,
}

impl Drop for Monkey {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!(
                "{}\n{}",
                self.log.join("\n"),
                self.editor.document().to_json()
            );
        }
    }
}

/// What the worker called `name` does before the next frame.
fn pace(name: &str, heavy: bool, random: &mut Rng) -> Pace {
    match random.u8(..16) {
        // A study takes seconds even of a plain curve.
        _ if heavy || name.contains("study::") => Pace::GiveUp,
        0 => Pace::Finish,
        _ if SELDOM.iter().any(|seldom| name.contains(seldom)) => Pace::GiveUp,
        1..=3 => Pace::Step,
        _ => Pace::Wait,
    }
}

/// Returns how many steps there were.
fn undo_all(state: &mut State) -> usize {
    state.finish_edit();
    std::iter::from_fn(|| state.undo_label().is_some().then(|| state.undo())).count()
}

impl Monkey {
    fn new(seed: u64) -> Self {
        panics::watch();
        let (workers, random, trace) = (
            SteppedWorkers::default(),
            Rng::with_seed(seed),
            DefaultHasher::new(),
        );
        let editor = Editor::in_step(&workers);
        std::fs::write(editor.path("table.csv"), "x,y\n0,0\n10,20\n30,30\n50,25\n").unwrap();
        Self {
            editor,
            workers,
            random,
            trace,
            first: Document::default(),
            log: Vec::new(),
        }
    }

    fn any<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn step(&mut self, events: impl IntoIterator<Item = Event>) {
        self.editor.harness.input_mut().events.extend(events);
        format!("{:?}", self.editor.harness.input().events).hash(&mut self.trace);
        let was_heavy = self.is_heavy();
        self.editor.harness.step();
        self.editor.harness.ctx.viewport(|viewport| {
            let widgets = viewport
                .prev_pass
                .widgets
                .layers()
                .flat_map(|(_, widgets)| widgets);
            let sides = widgets
                .flat_map(|widget| [widget.rect.min, widget.rect.max])
                .flat_map(<[f32; 2]>::from);
            // The layers come in no fixed order.
            sides
                .map(|side| u64::from(side.to_bits()))
                .sum::<u64>()
                .hash(&mut self.trace);
        });
        let heavy = was_heavy || self.is_heavy();
        self.workers.work(&self.editor.harness.ctx, |name| {
            pace(name, heavy, &mut self.random)
        });
        assert_eq!(panics::seen(), None);
        if self.editor.app().files.source.name != NAME {
            self.adopt();
        }
    }

    fn is_heavy(&self) -> bool {
        let (app, settings) = (self.editor.app(), self.editor.app().state.settings());
        let points = app.tools[app.active_tool()].points_per_curve(&app.state);
        match app.state.tool() {
            Tool::Divide if settings.divide.by.is_equal_chords() => points > MOST_CHORDS,
            Tool::Length => {
                let curves = (0..self.editor.document().curves.len())
                    .filter_map(|index| app.state.curve(index));
                let size = extent(curves.flat_map(AnyCurve::bounds));
                settings.length.s > MOST_LEVELS
                    || settings
                        .length
                        .tolerance
                        .is_some_and(|it| size > FINEST * it)
            }
            _ => points > MOST_POINTS,
        }
    }

    /// Takes the open document's start as the baseline, and puts its files in the temporary folder.
    fn adopt(&mut self) {
        let table = self.editor.path("table.csv");
        let app = self.editor.app_mut();
        (app.files.source.name, app.files.source.imported_from) = (NAME.to_owned(), Some(table));
        let steps = undo_all(&mut app.state);
        self.first = app.state.document().clone();
        (0..steps).for_each(|_| app.state.redo());
    }

    /// A frame of random input. None of it reaches a path field, so no file outside the folder can be named.
    fn frame(&mut self, events: impl IntoIterator<Item = Event>) {
        while self.editor.app().files.chooser.is_open()
            || self.editor.app().aids.backdrop.is_asking()
        {
            self.step([]);
            let fields = self
                .editor
                .harness
                .query_all_by_role_and_label(Role::TextInput, "Path");
            let paths: Vec<_> = fields.filter_map(|field| field.value()).collect();
            let inside = matches!(&paths[..], [path] if std::path::Path::new(path).starts_with(self.editor.path("")));
            let key = if inside && self.random.bool() {
                Key::Enter
            } else {
                Key::Escape
            };
            self.step(key_events(Modifiers::NONE, key));
        }
        self.step(events);
    }

    fn round(&mut self, document: Document) {
        self.log.clear();
        let app = self.editor.app_mut();
        app.state.mark_saved(app.state.snapshot());
        app.files.start_with("next", document);
        self.frame([]);
        // Half the rounds begin with all the curves selected.
        if self.random.bool() {
            self.press(Modifiers::COMMAND, Key::A);
        }
        let mut checked = None;
        for _ in 0..ACTIONS {
            self.act();
            let state = &self.editor.app().state;
            let selected = state.selected_curves();
            assert!(selected.is_sorted_by(|a, b| a < b));
            assert!(
                selected
                    .iter()
                    .all(|&index| index < state.document().curves.len())
            );
            assert!(state.current.is_none_or(|index| selected.contains(&index)));
            if checked.replace(state.revision()) != Some(state.revision()) {
                let text = state.document().to_json();
                assert_eq!(Document::from_json(&text).unwrap().to_json(), text);
                text.hash(&mut self.trace);
            }
        }
        let state = &mut self.editor.app_mut().state;
        let last = state.snapshot();
        let steps = undo_all(state);
        assert_eq!(state.document(), &self.first);
        (0..steps).for_each(|_| state.redo());
        assert_eq!(state.document(), &*last);
    }
}

/// Puts the controls for parts on view, each in some rounds.
fn for_building(document: &mut Document, round: usize) {
    let (divide, entry) = (&mut document.settings.divide, &mut document.curves[0]);
    divide.by = [Spacing::AtMost, Spacing::About, Spacing::Chord][round % 3];
    (divide.count, divide.chord, divide.keep_corners) = (6, 2.5, round > 3);
    divide.width = (round != 4).then_some(0.3);
    divide.hole = (round > 3).then_some(0.2);
    divide.gap = if round == 5 { 0.1 } else { 0.0 };
    entry.locked = round.is_multiple_of(3) || round == 4;
    if round.is_multiple_of(2) {
        entry.pins.push(crate::Point([2.0, 1.0, 0.0]));
    }
}

/// Returns the trace of the run.
fn let_loose(tool: Tool, rounds: usize) -> u64 {
    let seed: u64 = std::env::var("CHORDLINE_MONKEY_SEED").map_or(2, |seed| seed.parse().unwrap());
    let mut monkey = Monkey::new(4 * seed + tool as u64);
    let names: Vec<_> = examples::names().collect();
    for round in 0..rounds {
        // Each type takes its turn as the current curve, beside two others or an example.
        let mut document = Document::from_json(EVERY_TYPE).unwrap();
        document.curves.rotate_left(round);
        document.curves.truncate(3);
        if monkey.random.bool() {
            document.curves.truncate(1);
            document
                .curves
                .extend(examples::get(monkey.any(&names)).unwrap().curves);
        }
        document.settings.tool = tool;
        document.settings.flatten.arcs = round % 2 == 1;
        if tool == Tool::Divide && round > 1 {
            for_building(&mut document, round);
        }
        monkey.round(document);
    }
    println!("trace from {tool:?}: {:016x}", monkey.trace.finish());
    monkey.trace.finish()
}

#[test]
fn a_seed_gives_the_same_run_each_time() {
    assert_eq!(let_loose(Tool::Divide, 1), let_loose(Tool::Divide, 1));
}

#[test]
fn random_use_from_the_divide_tab_never_panics_and_can_be_saved_and_undone() {
    let_loose(Tool::Divide, ROUNDS);
}

#[test]
fn random_use_from_the_flatten_tab_never_panics_and_can_be_saved_and_undone() {
    let_loose(Tool::Flatten, ROUNDS);
}

#[test]
fn random_use_from_the_length_tab_never_panics_and_can_be_saved_and_undone() {
    let_loose(Tool::Length, ROUNDS);
}

#[test]
fn random_use_from_the_interpolate_tab_never_panics_and_can_be_saved_and_undone() {
    let_loose(Tool::Interpolate, ROUNDS);
}
