//! An editor that tests can use as a person would.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use eframe::egui::accesskit::Role;
use eframe::egui::{Context, Event, Key, Modifiers, PointerButton, Pos2, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use crate::Point;
use crate::document::Document;
use crate::editor::background::worker::stepped::SteppedWorkers;
use crate::editor::shell::app::App;
use crate::editor::shell::commands::MENUS;
use crate::job::Answer;

/// Only a hang takes this long, even on a busy machine.
const GIVE_UP: Duration = Duration::from_secs(240);

pub struct Editor {
    pub harness: Harness<'static, App>,
    folder: tempfile::TempDir,
}

impl Editor {
    /// The editor as it first opens, with its result in.
    pub fn first_launch() -> Self {
        let mut editor = Self::build(|context| App::new(context, None));
        editor.settle();
        editor
    }

    /// The editor on the example `wavy`, with its result in.
    pub fn launch() -> Self {
        Self::launch_with(None)
    }

    /// The editor as `chordline FILE` opens it.
    pub fn launch_with(file: Option<PathBuf>) -> Self {
        let mut editor = Self::start(file, None);
        editor.settle();
        editor
    }

    /// An editor whose workers move only when `workers` lets them.
    pub fn in_step(workers: &SteppedWorkers) -> Self {
        Self::start(None, Some(workers))
    }

    fn start(file: Option<PathBuf>, workers: Option<&SteppedWorkers>) -> Self {
        Self::build(|context| {
            workers.inspect(|workers| workers.attach(context));
            App::with_example(context, file, "wavy")
        })
    }

    fn build(app: impl FnOnce(&Context) -> App) -> Self {
        let builder = Harness::builder()
            .with_size(crate::editor::WINDOW_SIZE)
            .with_step_dt(0.05)
            .with_max_steps(60);
        let harness = builder.build_eframe(|creation| {
            let mut app = app(&creation.egui_ctx);
            app.files.chooser.system_dialogs = false;
            app
        });
        Self {
            harness,
            folder: tempfile::tempdir().unwrap(),
        }
    }

    pub fn app(&self) -> &App {
        self.harness.state()
    }

    pub fn app_mut(&mut self) -> &mut App {
        self.harness.state_mut()
    }

    pub fn document(&self) -> &Document {
        self.app().state.document()
    }

    /// A path in a folder that lasts as long as the editor.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Runs frames until `done`, which can look at the window too.
    #[track_caller]
    pub fn eventually(&mut self, mut done: impl FnMut(&mut Self) -> bool) {
        let started = Instant::now();
        self.harness.step();
        while !done(self) {
            assert!(started.elapsed() < GIVE_UP, "the editor never got there");
            std::thread::sleep(Duration::from_millis(5));
            self.harness.step();
        }
    }

    /// Runs frames until `done`.
    #[track_caller]
    pub fn wait_until(&mut self, done: impl Fn(&App) -> bool) {
        self.eventually(|editor| done(editor.app()));
    }

    /// Runs frames until all work is done and the window asks for no more.
    pub fn settle(&mut self) {
        let idle = |app: &App| {
            let files = app.files.export_progress().is_none() && app.files.activity().is_none();
            files
                && app.solver.progress().is_none()
                && !app.clipboard.is_busy()
                && !app.size.gauge.is_busy()
                && !app.follower.is_busy()
                && app.state.pull().is_none()
                && app.state.is_built()
        };
        // Any frame may start more work, so the last look comes after the last frame.
        self.eventually(|editor| {
            idle(editor.app()) && editor.harness.run_ok().is_some() && idle(editor.app())
        });
    }

    /// Whether some widget's label contains `text`.
    pub fn shows(&self, text: &str) -> bool {
        self.harness
            .query_all_by_label_contains(text)
            .next()
            .is_some()
    }

    /// Runs frames until a widget's label contains `text`.
    #[track_caller]
    pub fn wait_for(&mut self, text: &str) {
        self.eventually(|editor| editor.shows(text));
        self.settle();
    }

    /// Clicks the widget with this label.
    pub fn click(&mut self, label: &str) {
        // A tab may share its name with a heading or a field.
        if let Some(tab) = self.harness.query_by_role_and_label(Role::Tab, label) {
            tab.click();
            return self.settle();
        }
        // A chart has a Cancel button of its own for as long as it is at work.
        if self.harness.query_all_by_label(label).count() > 1 {
            self.eventually(|editor| editor.harness.query_all_by_label(label).count() == 1);
        }
        self.harness.get_by_label(label).click();
        self.settle();
    }

    /// Opens a menu and clicks down through it. Each label is the start of a button's.
    pub fn menu(&mut self, labels: &[&str]) {
        for label in labels {
            let starts = |text: String| text.starts_with(label);
            let found = self.harness.query_all_by(|node| {
                matches!(node.role(), Role::Button | Role::Tab) && node.label().is_some_and(starts)
            });
            // An open menu comes before all else, and then a menu's title.
            let rank = |found: &egui_kittest::Node| {
                let node = found.accesskit_node();
                let mut above = std::iter::successors(node.parent(), |node| node.parent());
                let is_whole = node.label().as_deref() == Some(label);
                let is_title = is_whole && MENUS.iter().any(|(title, _)| title == label);
                (
                    above.any(|node| node.role() == Role::Menu),
                    is_title,
                    is_whole,
                )
            };
            found.max_by_key(rank).unwrap().click();
            self.settle();
        }
    }

    /// Chooses from the list with this label.
    pub fn pick(&mut self, list: &str, choice: &str) {
        self.harness
            .get_by_role_and_label(Role::ComboBox, list)
            .click();
        self.settle();
        self.menu(&[choice]);
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Replaces the text of the field with this label, and presses Enter. It doesn't wait for the outcome.
    pub fn type_into(&mut self, label: &str, text: &str) {
        self.harness.get_by_label(label).focus();
        self.harness.run_steps(2);
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.to_owned()));
        self.harness.key_press(Key::Enter);
        self.harness.step();
    }

    /// Answers the open question for a path.
    pub fn choose(&mut self, path: &Path) {
        self.type_into("Path", path.to_str().unwrap());
        self.settle();
    }

    /// Presses the mouse on a place in the drawing, and moves it by `by` on screen in a few frames.
    /// Returns where it is then, with the button still down.
    pub fn hold_and_move(&mut self, place: Point<3>, by: Vec2) -> Pos2 {
        let from = self.app().canvas.grab_at(place);
        self.harness.hover_at(from);
        self.harness.drag_at(from);
        for share in [0.25, 0.5, 0.75, 1.0] {
            self.harness.hover_at(from + by * share);
        }
        self.harness.step();
        from + by
    }

    pub fn release(&mut self, pos: Pos2) {
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        self.harness.event(Event::PointerButton {
            pos,
            button,
            pressed: false,
            modifiers,
        });
        self.settle();
    }

    /// Drags a control point of the current curve, and waits for the result.
    pub fn drag_point(&mut self, point: usize, by: Vec2) {
        let place = self.document().curves[self.app().state.current.unwrap()].points()[point];
        let end = self.hold_and_move(place, by);
        self.release(end);
    }

    /// The current curve's answer, which must be up to date.
    pub fn answer(&self) -> &Answer {
        let results = self.app().solver.results(&self.app().state);
        assert!(!results.stale);
        results.current.unwrap().answer.as_ref().unwrap()
    }
}
