//! Opening, saving and exporting, none of which holds up the window or loses work.

mod chooser;
mod disk;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::{Button, Context, Id, Modal, ViewportCommand};

use super::state::State;
use super::theme;
use super::worker::Worker;
use crate::document::Document;
use crate::job::Task;
use chooser::{Chooser, DIALOG_WIDTH, Purpose};
use disk::{Opened, Source, file_name, same_file};

/// What waits to happen until unsaved work is saved or given up.
enum Leaving {
    Quit,
    For(Box<Opened>),
}

pub struct Files {
    pub source: Source,
    /// What the last import left out or guessed.
    pub warnings: Vec<String>,
    pub chooser: Chooser,
    opening: Worker<(), Result<Opened, String>>,
    saving: Worker<PathBuf, Result<Arc<Document>, String>>,
    exporting: Worker<(), Result<String, String>>,
    /// The table that a path is being asked for.
    table: String,
    leaving: Option<Leaving>,
    may_close: bool,
}

impl Files {
    pub fn new(context: &Context) -> Self {
        Self {
            source: Source::named("Untitled"),
            warnings: Vec::new(),
            chooser: Chooser::new(context),
            opening: Worker::new(context),
            saving: Worker::new(context),
            exporting: Worker::new(context),
            table: String::new(),
            leaving: None,
            may_close: false,
        }
    }

    pub fn open(&mut self, path: PathBuf) {
        self.opening.request((), move |link| link.send(disk::open(&path)));
    }

    /// Goes over to a document that has no file.
    pub fn start_with(&mut self, name: &str, document: Document) {
        self.opening.reset();
        let opened = Opened { state: State::new(document), source: Source::named(name), warnings: Vec::new() };
        self.leaving = Some(Leaving::For(Box::new(opened)));
    }

    /// Saves in place, or asks where if the document has no file of its own.
    pub fn save(&mut self, state: &mut State) {
        match self.source.saved_at.clone() {
            Some(path) => self.save_to(path, state),
            None => self.ask_to_save(),
        }
    }

    pub fn ask_to_open(&mut self) {
        self.chooser.ask(Purpose::Open, self.folder().join(""));
    }

    pub fn ask_to_save(&mut self) {
        self.chooser.ask(Purpose::Save, self.suggestion(".json"));
    }

    pub fn ask_to_export(&mut self) {
        self.chooser.ask(Purpose::Export, self.suggestion("-points.csv"));
    }

    pub fn export_progress(&self) -> Option<f32> {
        self.exporting.progress()
    }

    pub fn cancel_export(&mut self, state: &mut State) {
        self.exporting.cancel();
        state.notify("Export cancelled");
    }

    /// What is going on that has no measure of progress.
    pub fn activity(&self) -> Option<&'static str> {
        self.saving.is_busy().then_some("Saving…").or(self.opening.is_busy().then_some("Opening…"))
    }

    /// Whether a question to the user is open.
    pub fn is_asking(&self) -> bool {
        self.chooser.is_open() || self.leaving.is_some()
    }

    /// Does a frame's work. `task` is what an export would run. Returns whether `state` is another document.
    pub fn update(&mut self, context: &Context, state: &mut State, task: &Task) -> bool {
        if let Some(path) = context.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned())) {
            self.open(path);
        }
        if context.input(|input| input.viewport().close_requested()) && !self.may_close {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.leaving = Some(Leaving::Quit);
        }
        // A table shares the export's worker, so it waits its turn.
        if let Some(table) = state.offered.take_if(|_| !self.chooser.is_open() && !self.exporting.is_busy()) {
            self.chooser.ask(Purpose::Table, self.suggestion(&format!("-{}.csv", table.topic)));
            self.table = table.text;
        }
        match self.chooser.update(context) {
            Some((Purpose::Table, path)) => self.save_table(path, state),
            Some((Purpose::Open, path)) => self.open(path),
            Some((Purpose::Save, path)) => self.save_to(path, state),
            Some((Purpose::Export, path)) => self.export_to(path, state, task.clone()),
            None => {}
        }
        self.collect(state);
        self.leave(context, state)
    }

    fn folder(&self) -> PathBuf {
        let file = self.source.saved_at.as_ref().or(self.source.imported_from.as_ref());
        file.and_then(|path| path.parent()).map_or_else(|| std::env::current_dir().unwrap_or_default(), Path::to_owned)
    }

    fn suggestion(&self, ending: &str) -> PathBuf {
        let stem = Path::new(&self.source.name).file_stem().unwrap_or_default().to_string_lossy();
        self.folder().join(format!("{stem}{ending}"))
    }

    fn save_to(&mut self, path: PathBuf, state: &mut State) {
        if self.source.imported_from.as_ref().is_some_and(|source| same_file(source, &path)) {
            return state
                .complain(format!("Not saved: {} is the imported file. Choose another name.", file_name(&path)));
        }
        state.finish_edit();
        let document = state.snapshot();
        self.saving.request(path.clone(), move |link| link.send(disk::save(&path, &document).map(|()| document)));
    }

    fn export_to(&mut self, path: PathBuf, state: &mut State, task: Task) {
        if self.is_open_file(&path) {
            return state
                .complain(format!("Not exported: {} is the open file. Choose another name.", file_name(&path)));
        }
        let document = state.snapshot();
        self.exporting.request((), move |link| link.send(disk::export(&path, &document, task, link.control)));
    }

    fn save_table(&mut self, path: PathBuf, state: &mut State) {
        if self.is_open_file(&path) {
            return state.complain(format!("Not saved: {} is the open file. Choose another name.", file_name(&path)));
        }
        let text = std::mem::take(&mut self.table);
        self.exporting.request((), move |link| {
            link.send(disk::save_text(&path, &text).map(|()| format!("Saved {}", file_name(&path))));
        });
    }

    fn is_open_file(&self, path: &Path) -> bool {
        [&self.source.saved_at, &self.source.imported_from].into_iter().flatten().any(|own| same_file(own, path))
    }

    /// Acts on the work that has finished.
    fn collect(&mut self, state: &mut State) {
        self.opening.poll();
        match self.opening.take().map(|reply| reply.result.flatten()) {
            Some(Ok(opened)) => self.leaving = Some(Leaving::For(Box::new(opened))),
            Some(Err(message)) => state.complain(message),
            None => {}
        }
        self.saving.poll();
        match self.saving.take().map(|reply| (reply.key, reply.result.flatten())) {
            Some((path, Ok(document))) => {
                state.mark_saved(document);
                self.source.name = file_name(&path);
                self.source.saved_at = Some(path);
                state.notify(format!("Saved {}", self.source.name));
            }
            Some((_, Err(message))) => {
                self.leaving = None;
                state.complain(message);
            }
            None => {}
        }
        self.exporting.poll();
        match self.exporting.take().map(|reply| reply.result.flatten()) {
            Some(Ok(message)) => state.notify(message),
            Some(Err(message)) => {
                self.leaving = None;
                state.complain(message);
            }
            None => {}
        }
    }

    /// Quits or goes over to another document, if that is waiting and nothing would be lost.
    fn leave(&mut self, context: &Context, state: &mut State) -> bool {
        let quitting = matches!(self.leaving, Some(Leaving::Quit));
        let waiting = self.saving.is_busy() || self.chooser.is_open() || (quitting && self.exporting.is_busy());
        if self.leaving.is_none() || waiting || (state.is_dirty() && !self.ask_to_discard(context, state)) {
            return false;
        }
        if let Some(Leaving::For(opened)) = self.leaving.take() {
            Opened { state: *state, source: self.source, warnings: self.warnings } = *opened;
            return true;
        }
        self.may_close = true;
        context.send_viewport_cmd(ViewportCommand::Close);
        false
    }

    /// Asks about unsaved work. Returns whether the user gave it up.
    fn ask_to_discard(&mut self, context: &Context, state: &mut State) -> bool {
        let modal = Modal::new(Id::unique("unsaved work")).show(context, |ui| {
            ui.set_width(DIALOG_WIDTH);
            ui.heading(format!("Save the changes to {}?", self.source.name));
            ui.label("They are lost if you don't.");
            ui.add_space(theme::GAP);
            let buttons = ui.horizontal(|ui| {
                if ui.add(Button::new("Save").selected(true)).clicked() {
                    self.save(state);
                }
                let discard = ui.button("Discard").clicked();
                if ui.button("Cancel").clicked() {
                    ui.close();
                }
                discard
            });
            buttons.inner
        });
        if modal.should_close() {
            self.leaving = None;
        }
        modal.inner
    }
}
