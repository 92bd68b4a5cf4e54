//! Random clicks, drags, keys and text. The seed also decides in which frame each worker answers, so a run repeats.
//!
//! `CHORDLINE_MONKEY_SEED=7 cargo test --lib monkey` tries another seed. With `-- --nocapture` each run prints a hash of
//! its trace.

use std::hash::{DefaultHasher, Hash, Hasher};

use eframe::egui::accesskit::Role;
use eframe::egui::{
    Event, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, Rect, TouchPhase, Vec2, pos2, vec2,
};
use egui_kittest::kittest::Queryable;
use fastrand::Rng;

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
const NUMBERS: &str = "0 1 2 3 7 40 -1 -0 0.5 0,25 0.01 1e-9 1e-320 1e15 1e160 1e308 -1e308 1e999 99999999999999999999";
const JUNK: &[&str] = &[
    "",
    " ",
    "NaN",
    "inf",
    "é∞ßü",
    "\"<&\\",
    "1/0",
    "a*t",
    "tan(t)",
    "sqrt(-t)",
    "((",
    "0 0 1 1",
];
const PASTES: &[&str] = &[
    "0\t0\n1\t2\n3\t1\n",
    "M0 0 C1 2 3 2 4 0z",
    "1,1\n1,1\n",
    "1e308,0\n-1e308,1\n",
    "prose",
];
const KEYS: &[Key] = &[
    Key::Escape,
    Key::Enter,
    Key::Tab,
    Key::Space,
    Key::Backspace,
    Key::End,
    Key::PageDown,
];
const CONTROLS: &[Role] = &[
    Role::Button,
    Role::Tab,
    Role::CheckBox,
    Role::ComboBox,
    Role::RadioButton,
    Role::Slider,
];
const FIELDS: &[Role] = &[Role::TextInput, Role::MultilineTextInput, Role::SpinButton];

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

fn key_events(modifiers: Modifiers, key: Key) -> [Event; 2] {
    [true, false].map(|pressed| Event::Key {
        key,
        physical_key: None,
        pressed,
        repeat: false,
        modifiers,
    })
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

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.log.push(format!("press {modifiers:?} {key:?}"));
        self.frame(key_events(modifiers, key));
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, modifiers: Modifiers, pressed: bool) {
        self.frame([
            Event::PointerMoved(pos),
            Event::PointerButton {
                pos,
                button,
                pressed,
                modifiers,
            },
        ]);
    }

    fn click(&mut self, pos: Pos2) {
        self.log.push(format!("click {pos}"));
        for pressed in [true, false] {
            self.button(pos, PointerButton::Primary, Modifiers::NONE, pressed);
        }
    }

    fn anywhere(&mut self, rect: Rect) -> Pos2 {
        rect.lerp_inside(vec2(self.random.f32(), self.random.f32()))
    }

    /// A place on a widget that has one of `roles` and a label that starts with `start`.
    fn widget(&mut self, roles: &[Role], start: &str) -> Option<Pos2> {
        let window = self.editor.harness.ctx.content_rect();
        let found = self.editor.harness.query_all_by(|node| {
            let named =
                start.is_empty() || node.label().is_some_and(|label| label.starts_with(start));
            roles.contains(&node.role())
                && named
                && !node.is_disabled()
                && node.bounding_box().is_some()
        });
        let rects: Vec<_> = found
            .map(|node| node.rect())
            .filter(|rect| window.contains(rect.center()))
            .collect();
        let rect = self.random.choice(rects)?;
        Some(self.anywhere(rect.shrink(2.0)))
    }

    /// A handle, a place on the curve, a slider, a place among the charts or any place at all.
    fn target(&mut self) -> Pos2 {
        let (app, window) = (self.editor.app(), self.editor.harness.ctx.content_rect());
        let (state, random) = (&app.state, &mut self.random);
        let aimed = match random.u8(..8) {
            0..3 => state
                .current
                .and_then(|index| random.choice(state.document().curves[index].points())),
            3 | 4 => random
                .choice(0..state.document().curves.len())
                .and_then(|index| state.curve(index))
                .map(|curve| {
                    let [low, high] = curve.domain();
                    curve.point(low + random.f64() * (high - low))
                }),
            _ => None,
        };
        let aimed = aimed
            .map(|point| app.canvas.to_screen(point))
            .filter(|pos| window.contains(*pos));
        let slider = if self.random.u8(..4) == 0 {
            self.widget(&[Role::Slider], "")
        } else {
            None
        };
        let charts = Rect::from_min_max(
            pos2(0.2 * window.width(), 0.7 * window.height()),
            window.max * 0.9,
        );
        let area = self.any(&[window, window.shrink(250.0), charts]);
        aimed.or(slider).unwrap_or_else(|| self.anywhere(area))
    }

    fn drag(&mut self) {
        use PointerButton::{Middle, Primary, Secondary};
        let button = self.any(&[Primary, Primary, Primary, Primary, Secondary, Middle]);
        let modifiers = self.any(&[
            Modifiers::NONE,
            Modifiers::NONE,
            Modifiers::SHIFT,
            Modifiers::ALT,
        ]);
        let (from, far) = (self.target(), self.any(&[10.0, 100.0, 300.0, 3000.0]));
        let by = far * vec2(self.random.f32() - 0.5, self.random.f32() - 0.5);
        let to = if self.random.u8(..4) == 0 {
            self.target()
        } else {
            from + by
        };
        self.log
            .push(format!("drag {button:?} {modifiers:?} {from} to {to}"));
        self.frame([
            Event::ModifiersChanged(modifiers),
            Event::PointerMoved(from),
        ]);
        self.button(from, button, modifiers, true);
        self.frame([Event::PointerMoved(from.lerp(to, 0.5))]);
        if self.random.u8(..5) == 0 {
            self.command_key();
        }
        self.frame([Event::PointerMoved(to)]);
        self.button(to, button, modifiers, false);
        self.editor
            .harness
            .input_mut()
            .events
            .push(Event::ModifiersChanged(Modifiers::NONE));
    }

    fn command_key(&mut self) {
        let keys: Vec<_> = Command::listed()
            .flat_map(|command| command.describe().keys)
            .collect();
        let keys = self.any(&keys);
        self.press(keys.modifiers, keys.logical_key);
    }

    fn menu(&mut self) {
        let lines: Vec<_> = MENUS
            .iter()
            .flat_map(|(title, items)| items.iter().map(move |it| (*title, it)))
            .collect();
        let (title, item) = self.any(&lines);
        let label = match item {
            Item::Run(command) => command.describe().label,
            Item::Pictures => "Export picture",
            Item::Recent => "Recent files",
            Item::Units => "Unit of length",
            Item::Lessons | Item::Separator => "",
        };
        self.log.push(format!("menu {title} > {label}"));
        let mut place = Pos2::ZERO;
        for label in [title, label] {
            let Some(pos) = self.widget(&[Role::Button, Role::Tab], label) else {
                return;
            };
            place = pos;
            self.click(place);
            self.frame([]);
        }
        if self.editor.harness.ctx.any_popup_open() {
            self.click(place + vec2(200.0, 10.0));
        }
    }

    fn type_text(&mut self) {
        let numbers: Vec<_> = NUMBERS.split(' ').collect();
        let text = if self.random.u8(..4) == 0 {
            self.any(JUNK)
        } else {
            self.any(&numbers)
        };
        if !self.editor.harness.ctx.text_edit_focused()
            && let Some(pos) = self.widget(FIELDS, "")
        {
            self.click(pos);
            self.frame([]);
        }
        self.log.push(format!("type {text:?}"));
        self.frame(
            key_events(Modifiers::COMMAND, Key::A)
                .into_iter()
                .chain([Event::Text(text.to_owned())]),
        );
        let key = self.any(&[Key::Enter, Key::Enter, Key::Enter, Key::Tab, Key::Escape]);
        self.press(Modifiers::NONE, key);
    }

    /// A click that adds to the selection, or that asks for a menu and takes something from it.
    fn special_click(&mut self) {
        use PointerButton::{Primary, Secondary};
        let (button, modifiers) = self.any(&[
            (Primary, Modifiers::SHIFT),
            (Primary, Modifiers::COMMAND),
            (Secondary, Modifiers::NONE),
        ]);
        let row = self
            .widget(&[Role::Button], "curve ")
            .filter(|_| self.random.bool());
        let pos = row.unwrap_or_else(|| self.target());
        self.log
            .push(format!("click {button:?} {modifiers:?} {pos}"));
        self.frame([Event::ModifiersChanged(modifiers)]);
        for pressed in [true, false] {
            self.button(pos, button, modifiers, pressed);
        }
        self.frame([Event::ModifiersChanged(Modifiers::NONE)]);
        if self.editor.harness.ctx.any_popup_open() {
            let line = vec2(30.0, 250.0 * self.random.f32());
            self.click(pos + line);
        }
    }

    /// Switches pinning, and clicks and drags a pin or some other place.
    fn pin(&mut self) {
        let Some(switch) = self.widget(&[Role::Button], "Pin points") else {
            return;
        };
        self.click(switch);
        let pos = self.target();
        self.click(pos);
        let to = self.target();
        self.log.push(format!("drag {pos} to {to}"));
        self.button(pos, PointerButton::Primary, Modifiers::NONE, true);
        self.frame([Event::PointerMoved(pos.lerp(to, 0.5))]);
        if self.random.u8(..3) == 0 {
            self.press(Modifiers::COMMAND, Key::Z);
        }
        self.button(to, PointerButton::Primary, Modifiers::NONE, false);
    }

    /// Uses one of the controls for fitting to stock, waits a little for its worker, and drags.
    fn fit(&mut self) {
        let label = self.any(&["Fit to stock", "Apply", "Lock", "Lock", "Hold points"]);
        if let Some(pos) = self.widget(CONTROLS, label) {
            self.click(pos);
            (0..8).for_each(|_| self.frame([]));
            self.drag();
        }
    }

    fn act(&mut self) {
        match self.random.u8(..32) {
            30.. => self.fit(),
            28.. => self.pin(),
            24..27 => self.special_click(),
            27 => self.press(Modifiers::COMMAND, Key::A),
            0..5 => self
                .widget(CONTROLS, "")
                .into_iter()
                .for_each(|pos| self.click(pos)),
            5..8 => {
                let pos = self.target();
                (0..self.random.u8(1..=2)).for_each(|_| self.click(pos));
            }
            8..12 => self.drag(),
            12..15 => self.command_key(),
            15..18 => self.menu(),
            18..21 => self.type_text(),
            21 => {
                let (pos, delta) = (
                    self.target(),
                    Vec2::Y * self.any(&[-3000.0, -120.0, 120.0, 3000.0]),
                );
                let (unit, modifiers) = (
                    MouseWheelUnit::Point,
                    self.any(&[Modifiers::NONE, Modifiers::COMMAND]),
                );
                self.log.push(format!("scroll {delta} at {pos}"));
                self.frame([Event::PointerMoved(pos)]);
                let (phase, source) = (TouchPhase::Move, eframe::egui::MouseWheelSource::Wheel);
                self.frame([Event::MouseWheel {
                    unit,
                    delta,
                    phase,
                    source,
                    modifiers,
                }]);
            }
            22 if self.random.bool() => {
                let pasted = Event::Paste(self.any(PASTES).to_owned());
                let event = self.random.choice([pasted, Event::Cut, Event::Copy]);
                self.log.push(format!("{event:?}"));
                self.frame(event);
            }
            _ => {
                let key = self.any(KEYS);
                self.press(Modifiers::NONE, key);
            }
        }
        // A dialog keeps out all else, so it doesn't stay for long.
        if self
            .editor
            .harness
            .ctx
            .memory(|memory| memory.top_modal_layer().is_some())
            && self.random.u8(..3) == 0
        {
            let key = self.any(&[Key::Enter, Key::Escape, Key::Escape]);
            self.press(Modifiers::NONE, key);
        }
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
