//! The window's layout, and what each command does.

mod context_menu;
mod lessons;
mod workspace;

use std::path::PathBuf;

use eframe::egui::{Context, Theme, Ui, ViewportCommand};

use super::about::About;
use super::bars::{self, MenuCommand, Menus};
use super::clipboard::{self, Clipboard};
use super::commands::Command;
use super::gallery::Gallery;
use super::persistence::{Persistence, Places, Preferences};
use super::presentation::Presenter;
use super::rail::Buttons;
use super::widget_list;
use crate::document::{Document, examples};
use crate::editor::background::builder::Builder;
use crate::editor::background::follower::Follower;
use crate::editor::background::puller::Puller;
use crate::editor::background::solver::Solver;
use crate::editor::canvas::{Aids, Canvas};
use crate::editor::files::{self, Destination, Files};
use crate::editor::lessons::Lessons;
use crate::editor::model::edit::{self, CurveAction};
use crate::editor::model::offsets;
use crate::editor::model::state::State;
use crate::editor::panels::offset::focus_distance;
use crate::editor::panels::size::SizePanel;
use crate::editor::tools::{self, Tool};
use crate::editor::widgets::charts::enlarge;
use crate::editor::widgets::focus::FocusRing;
use crate::editor::widgets::refusal::Refusals;
use crate::editor::widgets::theme;
use crate::formats::Unit;
use crate::job::Task;

/// The example that a launch with no file shows.
const FIRST_EXAMPLE: &str = "scroll";

/// A step of zoom. Two of them double the scale.
const ZOOM_STEP: f64 = std::f64::consts::SQRT_2;

/// Which of the parts that can be put away are on view.
pub struct Layout {
    pub curves: bool,
    pub tool: bool,
    pub charts: bool,
    pub keys: bool,
}

pub struct App {
    pub state: State,
    pub canvas: Canvas,
    pub aids: Aids,
    pub solver: Solver,
    pub size: SizePanel,
    pub files: Files,
    pub clipboard: Clipboard,
    pub tools: Vec<Box<dyn Tool>>,
    pub layout: Layout,
    pub lessons: Lessons,
    gallery: Gallery,
    pub persistence: Persistence,
    presenter: Presenter,
    about: About,
    focus: FocusRing,
    refusals: Refusals,
    builder: Builder,
    pub follower: Follower,
    puller: Puller,
    title: String,
}

impl App {
    pub fn new(context: &Context, file: Option<PathBuf>) -> Self {
        Self::with_example(context, file, FIRST_EXAMPLE)
    }

    /// The editor on `file`, or else on the example with this `name`.
    pub fn with_example(context: &Context, file: Option<PathBuf>, name: &str) -> Self {
        theme::install(context);
        crate::editor::widgets::picture::install(context);
        let mut files = Files::new(context);
        let mut document = Document::default();
        if let Some(path) = file {
            files.read(path, Destination::Launch);
        } else if let Some(example) = examples::get(name) {
            (document, files.source.name) = (example, name.to_owned());
        }
        Self {
            state: State::deferred(document),
            canvas: Canvas::default(),
            aids: Aids::new(context),
            solver: Solver::new(context),
            size: SizePanel::new(context),
            files,
            clipboard: Clipboard::new(context),
            tools: tools::all(context),
            layout: Layout {
                curves: true,
                tool: true,
                charts: true,
                keys: false,
            },
            lessons: Lessons::default(),
            gallery: Gallery::default(),
            persistence: Persistence::default(),
            presenter: Presenter::default(),
            about: About::default(),
            focus: FocusRing::default(),
            refusals: Refusals::default(),
            builder: Builder::new(context),
            follower: Follower::new(context),
            puller: Puller::new(context),
            title: String::new(),
        }
    }

    /// The index of the tool in use.
    pub fn active_tool(&self) -> usize {
        self.tools
            .iter()
            .position(|tool| tool.kind() == self.state.tool())
            .unwrap_or(0)
    }

    /// The job that is shown and exported.
    fn task(&self) -> Task {
        Task::of(self.state.tool(), self.state.settings())
    }

    pub fn can_run(&self, command: Command) -> bool {
        match command {
            Command::Undo => self.state.undo_label().is_some(),
            Command::Canvas(action) => self.canvas.can_run(action, &self.state),
            Command::Redo => self.state.redo_label().is_some(),
            Command::Export | Command::ExportSelected | Command::ExportCurves => {
                !self.state.document().curves.is_empty() && self.files.export_progress().is_none()
            }
            Command::CopyResult => self.state.current.is_some() && files::has_points(&self.task()),
            Command::Curve(action) => action.why_disabled(&self.state).is_none(),
            Command::Offset => offsets::why_not(&self.state).is_none(),
            Command::Cut => self.state.current.is_some(),
            Command::Join => self.state.document().curves.len() > 1,
            Command::CurvesPanel | Command::ToolPanel => !self.state.presenting,
            Command::Charts => self.tools[self.active_tool()].has_charts(),
            _ => true,
        }
    }

    /// For a command that switches something, whether that is on.
    pub fn is_on(&self, context: &Context, command: Command) -> Option<bool> {
        match command {
            Command::Canvas(action) => self.canvas.is_on(action),
            Command::LookFrom(side) => Some(self.canvas.looks_from(side)),
            Command::CurvesPanel => Some(self.layout.curves),
            Command::ToolPanel => Some(self.layout.tool),
            Command::Aid(aid) => Some(self.aids.is_on(aid)),
            Command::Charts => Some(self.layout.charts),
            Command::Present => Some(self.state.presenting),
            Command::DarkTheme => Some(context.theme() == Theme::Dark),
            _ => None,
        }
    }

    pub fn run(&mut self, context: &Context, command: Command) {
        use Command::{Export, ExportCurves, New, Open, Quit, Save, SaveAs};
        if command == Command::Undo && self.canvas.take_back_node() {
            return;
        }
        if matches!(
            command,
            New | Open | Save | SaveAs | Export | ExportCurves | Quit
        ) {
            self.canvas.put_pen_down(&mut self.state);
        }
        if !self.can_run(command) {
            if let Some(reason) = command.why_disabled(&self.state) {
                self.state.notify(reason);
            }
            return;
        }
        match command {
            Command::New => self
                .files
                .start_with("Untitled", self.persistence.preferences.new_document()),
            Command::Open => self.files.ask_to_open(),
            Command::Examples => self.gallery.open = true,
            Command::Save => self.files.save(&mut self.state),
            Command::SaveAs => self.files.ask_to_save(),
            Command::ExportCurves => self.files.ask_to_export_curves(),
            Command::Export => self.files.ask_to_export(),
            Command::ExportSelected => self.files.ask_to_export_selected(),
            Command::Quit => context.send_viewport_cmd(ViewportCommand::Close),
            Command::Undo => {
                if SizePanel::changes_scale(self.state.undo_label()) {
                    self.canvas.fit();
                }
                self.state.undo()
            }
            Command::Redo => {
                if SizePanel::changes_scale(self.state.redo_label()) {
                    self.canvas.fit();
                }
                self.state.redo()
            }
            Command::Import => self.files.ask_to_import(),
            Command::Copy => {
                self.clipboard
                    .copy(context, &mut self.state, self.files.decimal_comma())
            }
            Command::CopyResult => {
                self.clipboard
                    .copy_result(&self.state, self.task(), self.files.decimal_comma())
            }
            Command::Paste => context.send_viewport_cmd(ViewportCommand::RequestPaste),
            Command::Cut => self.clipboard.cut(context, &mut self.state),
            Command::Curve(CurveAction::SplitAtClick) => self.aids.cutting = true,
            Command::Curve(action) => action.run(&mut self.state),
            Command::Aid(aid) => self.aids.toggle(aid),
            Command::Backdrop => self.aids.backdrop.open(self.files.chooser.system_dialogs),
            Command::Offset => {
                offsets::add(&mut self.state);
                self.layout.curves = true;
                focus_distance(context);
            }
            Command::Join => files::join(&mut self.state),
            Command::Canvas(action) => self.canvas.run(context, action, &mut self.state),
            Command::Fit => self.canvas.fit(),
            Command::ZoomIn => self.canvas.zoom(ZOOM_STEP),
            Command::ZoomOut => self.canvas.zoom(ZOOM_STEP.recip()),
            Command::LookFrom(side) => self.canvas.look_from(side),
            Command::CurvesPanel => self.layout.curves ^= true,
            Command::ToolPanel => self.layout.tool ^= true,
            Command::Charts => self.layout.charts ^= true,
            Command::DarkTheme => {
                context.set_theme(Theme::from_dark_mode(context.theme() == Theme::Light))
            }
            Command::Present => self.state.presenting ^= true,
            Command::Tab(index) => self.state.choose_tool(self.tools[index].kind()),
            Command::About => self.about.open(context),
            Command::Keys => self.layout.keys ^= true,
            Command::Cancel if self.files.export_progress().is_some() => {
                self.files.cancel_export(&mut self.state)
            }
            Command::Cancel => self.solver.cancel(),
        }
        context.request_repaint();
    }

    /// Call it when `state` has become another document.
    pub fn start_afresh(&mut self) {
        self.solver.restart();
        self.canvas.start_afresh();
        self.aids.cutting = false;
        self.follow_lesson_document();
    }

    /// Acts on what the workers and the dialogs have come up with.
    fn take_in(&mut self, context: &Context) {
        self.solver.poll();
        self.puller.collect(&mut self.state);
        self.builder.collect(&mut self.state);
        if let Some((name, document)) = self
            .state
            .proposed
            .take()
            .or_else(|| self.gallery.show(context))
        {
            self.files.start_with(name, document);
        }
        self.state.decimal_comma = self.files.decimal_comma();
        self.clipboard.update(context, &mut self.state);
        self.aids.update(context, &mut self.state);
        let last_unit = &mut self.persistence.preferences.unit;
        if self.size.update(context, &mut self.state, last_unit) {
            self.canvas.fit();
        }
        let task = self.task();
        if self.files.update(context, &mut self.state, &task) {
            enlarge::put_back(context);
            self.start_afresh();
        }
    }

    fn obey_keys(&mut self, context: &Context) {
        let asking = self.gallery.open
            || self.files.is_asking()
            || self.size.is_asking()
            || self.aids.backdrop.is_asking()
            || self.persistence.is_asking();
        enlarge::put_back_on_escape(context);
        self.presenter.update(context, &mut self.state, asking);
        // These two boxes fit a magnified window, so they keep out the keys but leave a presentation as it is.
        if asking || self.about.is_open() || self.canvas.is_asking() {
            return;
        }
        for command in Command::pressed(context) {
            self.run(context, command);
        }
        if let Some(input) = clipboard::pasted(context) {
            self.files.paste(input);
        }
    }

    fn menu_bar(&mut self, ui: &mut Ui) {
        let context = &ui.ctx().clone();
        let menus = Menus {
            state: &self.state,
            tools: &self.tools,
            active_tool: self.active_tool(),
            lessons: &self.lessons,
            recent: &self.persistence.preferences.recent,
            can_run: &|command| self.can_run(command),
            is_on: &|command| self.is_on(context, command) == Some(true),
        };
        let Some(chosen) = menus.show(ui) else { return };
        match chosen {
            MenuCommand::Run(command) => self.run(context, command),
            MenuCommand::StartLesson(lesson) => self.open_lesson(lesson),
            MenuCommand::OpenRecent(path) => self.files.read(path, Destination::Open),
            MenuCommand::ClearRecent => self.persistence.preferences.recent.clear(),
            MenuCommand::NameUnit(unit) => self
                .size
                .change_unit(&mut self.state, unit.and_then(Unit::named)),
        }
        context.request_repaint();
    }

    fn status_bar(&mut self, ui: &mut Ui) {
        let exporting = self
            .files
            .export_progress()
            .map(|share| ("Exporting", share));
        let solving = self.solver.progress().map(|share| ("Solving", share));
        let copying = self.clipboard.is_busy().then_some("Copying…");
        let activity = self.files.activity().or(copying);
        let chosen = self.with_buttons(ui, |ui, buttons| {
            bars::status(ui, &self.state, buttons, exporting.or(solving), activity)
        });
        if let Some(command) = chosen {
            self.run(ui.ctx(), command);
        }
    }

    fn with_buttons<R>(&self, ui: &mut Ui, show: impl FnOnce(&mut Ui, &Buttons) -> R) -> R {
        let context = &ui.ctx().clone();
        let buttons = Buttons {
            can_run: &|command| self.can_run(command),
            is_on: &|command| self.is_on(context, command),
        };
        show(ui, &buttons)
    }

    /// Sets the window up as `preferences` say, and keeps its work and its preferences in `places` from then on.
    pub fn persist_in(&mut self, context: &Context, places: Places, preferences: Preferences) {
        if let Some(dark) = preferences.dark {
            context.set_theme(Theme::from_dark_mode(dark));
        }
        self.layout.curves = preferences.curves_open;
        self.layout.tool = preferences.tool_open;
        self.layout.charts = preferences.charts_open;
        self.persistence = Persistence::new(context, places, preferences);
    }

    /// Offers recovered work, and stores what this frame has changed.
    fn persist(&mut self, context: &Context) {
        if self
            .persistence
            .offer_recovery(context, &mut self.state, &mut self.files)
        {
            self.start_afresh();
        }
        // A presentation and a lesson choose their own layout, which is not the user's preference.
        if !self.state.presenting && !self.lessons.is_running() {
            let preferences = &mut self.persistence.preferences;
            preferences.curves_open = self.layout.curves;
            preferences.tool_open = self.layout.tool;
            preferences.charts_open = self.layout.charts;
        }
        self.persistence
            .store(context, &mut self.state, &mut self.files);
    }

    fn draw(&mut self, ui: &mut Ui) {
        // The status bar is laid out before the views that fill it, so it shows what they said a frame ago.
        let status = |state: &State| {
            (
                state.revision(),
                state.current,
                state.hint.clone(),
                state.cursor,
            )
        };
        let shown = status(&self.state);
        self.menu_bar(ui);
        self.status_bar(ui);
        self.lesson_card(ui);
        self.state.hint.clear();
        if self.workspace(ui) {
            self.solver.restart();
            ui.ctx().request_repaint();
        }
        bars::keys(ui.ctx(), &mut self.layout.keys);
        if shown != status(&self.state) {
            ui.ctx().request_repaint();
        }
    }

    /// Sets the charts and the view for a presentation that has begun or ended. A lesson chooses its own.
    fn follow_presenter(&mut self, context: &Context) {
        if self.presenter.has_switched(self.state.presenting) && !self.lessons.is_running() {
            self.layout.charts = !self.state.presenting && self.persistence.preferences.charts_open;
        }
        if self.presenter.is_settling(context, self.state.presenting) && !self.lessons.is_running()
        {
            self.canvas.fit();
        }
    }

    fn solve(&mut self, pointer_down: bool) {
        let tool = self.tools[self.active_tool()].as_ref();
        let state = &self.state;
        let dragging = pointer_down && state.is_editing();
        self.solver
            .update(state, || tool.points_per_curve(state), dragging);
    }

    fn show_title(&mut self, context: &Context) {
        let mark = if self.state.is_dirty() { "*" } else { "" };
        let title = format!("{mark}{} - Chordline", self.files.source.name);
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

impl eframe::App for App {
    /// At a fractional scale, this shows in the hairlines between panels.
    fn clear_color(&self, visuals: &eframe::egui::Visuals) -> [f32; 4] {
        visuals.window_stroke.color.to_normalized_gamma_f32()
    }

    /// This runs for a minimised window too, which must come back to ask about its unsaved work.
    fn logic(&mut self, context: &Context, _frame: &mut eframe::Frame) {
        if self.state.is_dirty() && self.files.hold_close(context) {
            context.send_viewport_cmd(ViewportCommand::Minimized(false));
            context.send_viewport_cmd(ViewportCommand::Focus);
        }
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        let context = &ui.ctx().clone();
        self.take_in(context);
        self.obey_keys(context);
        let pointer_down = context.input(|input| input.pointer.any_down());
        self.solve(pointer_down);
        self.draw(ui);
        self.context_menu(context);
        if !pointer_down && !context.text_edit_focused() && !self.canvas.is_nudging() {
            self.state.finish_edit();
        }
        self.puller.request(&self.state);
        self.follower.update(context, &mut self.state);
        self.builder.request(&self.state);
        self.solve(pointer_down);
        if self.state.proposed.is_some() {
            context.request_repaint();
        }
        self.follow_presenter(context);
        self.about.show(context);
        self.persist(context);
        self.focus.paint(context);
        self.refusals.show(context);
        self.show_title(context);
        widget_list::note_points(context, || {
            let points = edit::current(&self.state).map(|(_, entry)| entry.points());
            points
                .unwrap_or_default()
                .iter()
                .map(|point| self.canvas.to_screen(*point))
                .collect()
        });
    }
}
