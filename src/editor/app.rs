//! The window's layout, and what each command does.

use std::path::PathBuf;

use eframe::egui::{CentralPanel, Context, Frame, Margin, Panel, ScrollArea, Theme, Ui, ViewportCommand};

use super::builder::Builder;
use super::canvas::Canvas;
use super::clipboard::{self, Clipboard};
use super::commands::Command;
use super::files::{self, Destination, Files};
use super::solver::Solver;
use super::state::State;
use super::tools::{self, Tool, ToolOverlay};
use super::{bars, panels, theme};
use crate::document::{Document, examples};
use crate::job::Task;

/// The example that a launch with no file shows.
const FIRST_EXAMPLE: &str = "wavy";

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
    pub solver: Solver,
    pub files: Files,
    pub clipboard: Clipboard,
    pub tools: Vec<Box<dyn Tool>>,
    pub layout: Layout,
    builder: Builder,
    title: String,
}

impl App {
    pub fn new(context: &Context, file: Option<PathBuf>) -> Self {
        theme::install(context);
        let mut files = Files::new(context);
        let mut document = Document::default();
        if let Some(path) = file {
            files.read(path, Destination::Launch);
        } else if let Some(example) = examples::get(FIRST_EXAMPLE) {
            (document, files.source.name) = (example, FIRST_EXAMPLE.to_owned());
        }
        Self {
            state: State::new(document),
            canvas: Canvas::default(),
            solver: Solver::new(context),
            files,
            clipboard: Clipboard::new(context),
            tools: tools::all(context),
            layout: Layout { curves: true, tool: true, charts: true, keys: false },
            builder: Builder::new(context),
            title: String::new(),
        }
    }

    /// The index of the tool in use.
    pub fn active_tool(&self) -> usize {
        self.tools.iter().position(|tool| tool.kind() == self.state.document().settings.tool).unwrap_or(0)
    }

    /// The job that is shown and exported.
    fn task(&self) -> Task {
        self.tools[self.active_tool()].task(&self.state.document().settings)
    }

    pub fn can_run(&self, command: Command) -> bool {
        match command {
            Command::Undo => self.state.undo_label().is_some(),
            Command::Redo => self.state.redo_label().is_some(),
            Command::Export => !self.state.document().curves.is_empty() && self.files.export_progress().is_none(),
            Command::CopyResult => self.state.current.is_some() && files::has_points(&self.task()),
            Command::Join => self.state.document().curves.len() > 1,
            Command::Charts => self.tools[self.active_tool()].has_charts(),
            _ => true,
        }
    }

    /// For a command that switches something, whether that is on.
    pub fn is_on(&self, context: &Context, command: Command) -> Option<bool> {
        match command {
            Command::CurvesPanel => Some(self.layout.curves),
            Command::ToolPanel => Some(self.layout.tool),
            Command::Charts => Some(self.layout.charts),
            Command::DarkTheme => Some(context.theme() == Theme::Dark),
            _ => None,
        }
    }

    pub fn run(&mut self, context: &Context, command: Command) {
        if !self.can_run(command) {
            return;
        }
        match command {
            Command::New => self.files.start_with("Untitled", Document::default()),
            Command::Open => self.files.ask_to_open(),
            Command::Save => self.files.save(&mut self.state),
            Command::SaveAs => self.files.ask_to_save(),
            Command::Export => self.files.ask_to_export(),
            Command::Quit => context.send_viewport_cmd(ViewportCommand::Close),
            Command::Undo => self.state.undo(),
            Command::Redo => self.state.redo(),
            Command::Import => self.files.ask_to_import(),
            Command::Copy => self.clipboard.copy(context, &mut self.state, self.files.decimal_comma()),
            Command::CopyResult => self.clipboard.copy_result(&self.state, self.task(), self.files.decimal_comma()),
            Command::Paste => context.send_viewport_cmd(ViewportCommand::RequestPaste),
            Command::Join => files::join(&mut self.state),
            Command::Fit => self.canvas.fit(),
            Command::CurvesPanel => self.layout.curves ^= true,
            Command::ToolPanel => self.layout.tool ^= true,
            Command::Charts => self.layout.charts ^= true,
            Command::DarkTheme => context.set_theme(Theme::from_dark_mode(context.theme() == Theme::Light)),
            Command::Keys => self.layout.keys ^= true,
            Command::Cancel if self.files.export_progress().is_some() => self.files.cancel_export(&mut self.state),
            Command::Cancel => self.solver.cancel(),
            Command::Resume => self.solver.restart(),
        }
        context.request_repaint();
    }

    /// The side panels, the charts and the canvas.
    fn workspace(&mut self, ui: &mut Ui) -> Option<Command> {
        let active = self.active_tool();
        let (tool, state) = (self.tools[active].as_mut(), &mut self.state);
        let results = self.solver.results(state);
        tool.update(state, &results);
        let margin = Margin::symmetric(theme::WIDE_GAP as i8, theme::GAP as i8);
        let frame = Frame::side_top_panel(ui.style()).inner_margin(margin);

        let left = Panel::left("curves").frame(frame).default_size(250.0).size_range(210.0..=420.0);
        left.show_collapsible(ui, &mut self.layout.curves, |ui| {
            panels::curves::show(ui, state);
            ui.separator();
            panels::points::show(ui, state);
            ui.take_available_space();
        });
        let right = Panel::right("tool").frame(frame).default_size(280.0).size_range(230.0..=460.0);
        let command = right.show_collapsible(ui, &mut self.layout.tool, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| tools::panel(ui, tool, state, &results)).inner
        });
        if tool.has_charts() {
            let most = 0.6 * ui.available_height();
            let charts = Panel::bottom("charts").frame(frame).resizable(true).default_size(255.0);
            charts.size_range(140.0..=most.max(140.0)).show_collapsible(ui, &mut self.layout.charts, |ui| {
                tool.charts(ui, state, &results);
                ui.take_available_space();
            });
        }
        bars::messages(ui, state, &mut self.files.warnings);
        CentralPanel::no_frame().show(ui, |ui| {
            self.canvas.show(ui, state, &mut ToolOverlay { tool, results: &results });
        });
        command.and_then(|panel| panel.inner)
    }

    fn solve(&mut self, pointer_down: bool) {
        let tool = self.tools[self.active_tool()].as_ref();
        self.solver.update(&self.state, tool, pointer_down && self.state.is_editing());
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
    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        let context = &ui.ctx().clone();
        self.solver.poll();
        self.builder.update(&mut self.state);
        if let Some((name, document)) = self.state.proposed.take() {
            self.files.start_with(name, document);
        }
        self.clipboard.update(context, &mut self.state);
        let task = self.task();
        if self.files.update(context, &mut self.state, &task) {
            self.solver.restart();
            self.canvas.fit();
        }
        if !self.files.is_asking() {
            for command in Command::pressed(context) {
                self.run(context, command);
            }
            if let Some(input) = clipboard::pasted(context) {
                self.files.paste(input);
            }
        }
        let pointer_down = context.input(|input| input.pointer.any_down());
        self.solve(pointer_down);

        // The status bar is laid out before the views that fill it, so it shows what they said a frame ago.
        let shown = (self.state.revision(), self.state.current, self.state.hint.clone(), self.state.cursor);
        bars::menu(ui, self);
        bars::status(ui, self);
        self.state.hint.clear();
        if let Some(command) = self.workspace(ui) {
            self.run(context, command);
        }
        bars::keys(context, &mut self.layout.keys);
        if shown != (self.state.revision(), self.state.current, self.state.hint.clone(), self.state.cursor) {
            context.request_repaint();
        }

        if !pointer_down && !context.text_edit_focused() {
            self.state.finish_edit();
        }
        self.solve(pointer_down);
        if self.state.proposed.is_some() {
            context.request_repaint();
        }
        self.show_title(context);
    }
}
