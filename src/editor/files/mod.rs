//! Opening, saving and exporting, none of which holds up the window or loses work.

mod dialog;
mod disk;
mod export;
mod import;
mod leaving;
mod merge;
mod outgoing;
mod sketch;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::Context;

use super::background::worker::Worker;
use super::canvas;
use super::chooser::{Chooser, Purpose};
use super::model::outlook::Saveable;
use super::model::state::State;
use super::widgets::picture;
use crate::Control;
use crate::curve::AnyCurve;
use crate::document::Document;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::widgets::wording::worded;
use crate::formats::Import;
use crate::job::Task;

use super::chooser::file_name;
use disk::{Opened, same_file};
pub use disk::{Source, save_text};
use export::Exporter;
pub use export::has_points;
use import::{Arrived, Importer, Origin};
pub use import::{Destination, Input};
use leaving::Leaving;
pub use merge::join;
use outgoing::Outgoing;

pub struct Files {
    pub source: Source,
    /// What the readers left out or guessed.
    pub warnings: Vec<String>,
    pub chooser: Chooser,
    importer: Importer,
    exporter: Exporter,
    /// What a path is being asked for.
    outgoing: Option<Outgoing>,
    opening: Worker<(), Opened>,
    saving: Worker<PathBuf, Result<Arc<Document>, String>>,
    exporting: Worker<(), Result<String, String>>,
    leaving: Option<Leaving>,
    may_close: bool,
    /// The document's revision after an import or a paste that is not yet in view.
    added_at: Option<u64>,
}

impl Files {
    pub fn new(context: &Context) -> Self {
        Self {
            source: Source::named("Untitled"),
            warnings: Vec::new(),
            chooser: Chooser::new(context),
            importer: Importer::new(context),
            exporter: Exporter::new(context),
            outgoing: None,
            opening: Worker::new(context),
            saving: Worker::new(context),
            exporting: Worker::new(context),
            leaving: None,
            may_close: false,
            added_at: None,
        }
    }

    pub fn read(&mut self, path: PathBuf, destination: Destination) {
        self.importer.begin(destination, Origin::File(path));
    }

    pub fn paste(&mut self, input: Input) {
        self.importer
            .begin(Destination::Paste, Origin::Clipboard(input));
    }

    /// Goes over to a document that has no file.
    pub fn start_with(&mut self, name: &str, document: Document) {
        self.importer.reset();
        self.opening.reset();
        let source = Source::named(name);
        self.opening.request((), OpenUntitled { source, document });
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

    pub fn ask_to_import(&mut self) {
        self.chooser.ask(Purpose::Import, self.folder().join(""));
    }

    pub fn ask_to_save(&mut self) {
        self.chooser.ask(Purpose::Save, self.suggestion(".json"));
    }

    pub fn ask_to_export_curves(&mut self) {
        self.exporter.open_for_curves();
    }

    pub fn ask_to_export_selected(&mut self) {
        self.exporter.open_for_selected();
    }

    pub fn ask_to_export(&mut self) {
        self.exporter.open();
    }

    /// Whether the user has chosen the comma for exports, which their spreadsheet then expects of copied cells too.
    pub fn decimal_comma(&self) -> bool {
        self.exporter.decimal_comma()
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
        let work = [
            (self.saving.is_busy(), "Saving…"),
            (self.importer.is_busy(), "Reading…"),
            (self.opening.is_busy(), "Opening…"),
            (self.exporter.is_busy(), "Previewing…"),
        ];
        work.into_iter()
            .find_map(|(busy, name)| busy.then_some(name))
    }

    /// Whether a question to the user is open.
    pub fn is_asking(&self) -> bool {
        self.chooser.is_open()
            || self.importer.is_open()
            || self.exporter.is_open()
            || self.leaving.is_some()
    }

    /// Does a frame's work. `task` is what an export would run. Returns whether `state` is another document.
    pub fn update(&mut self, context: &Context, state: &mut State, task: &Task) -> bool {
        if let Some(path) = context.input(|input| {
            input
                .raw
                .dropped_files
                .first()
                .map(|file| file.path().to_owned())
        }) {
            self.exporter.close();
            self.read(path, Destination::Open);
        }
        self.hold_close(context);
        // Tables and pictures share the export's worker, so they wait their turn.
        if !self.chooser.is_open() && !self.exporting.is_busy() {
            let table = state.offered.take().map(Outgoing::Table);
            if let Some(outgoing) = table.or_else(|| picture::take(context).map(Outgoing::Picture))
            {
                self.ask_where(outgoing);
            }
        }
        match self.chooser.update(context) {
            Some((Purpose::Open, path)) => self.read(path, Destination::Open),
            Some((Purpose::Import, path)) => self.read(path, Destination::Import),
            Some((Purpose::Save, path)) => self.save_to(path, state),
            Some((Purpose::Export(_) | Purpose::Table | Purpose::Picture(_), path)) => {
                self.export_to(path, state)
            }
            Some((Purpose::Backdrop, _)) | None => {}
        }
        self.outgoing.take_if(|_| !self.chooser.is_open());
        if let Some(export) = self.exporter.update(context, state, task) {
            self.ask_where(Outgoing::Result(Box::new(export)));
        }
        if let Some(Err(message)) = self
            .importer
            .update(context)
            .map(|arrived| self.admit(state, arrived?))
        {
            state.complain(message);
        }
        self.reveal_added(context, state);
        self.collect(state);
        self.leave(context, state)
    }

    /// Opens the curves that were read, or adds them to the open document.
    fn admit(&mut self, state: &mut State, arrived: Arrived) -> Result<(), String> {
        let Arrived {
            input,
            destination,
            mut import,
        } = arrived;
        if let (Destination::Launch | Destination::Open, Some(path)) =
            (destination, input.path.clone())
        {
            self.opening.request((), OpenImport { path, import });
            return Ok(());
        }
        if let (Some(stem), [only]) = (
            input.path.as_deref().and_then(Path::file_stem),
            &mut import.document.curves[..],
        ) && only.name.is_empty()
        {
            only.name = stem.to_string_lossy().into_owned();
        }
        let label = if destination == Destination::Paste {
            "Paste"
        } else {
            "Import"
        };
        let named = |text: String| format!("{}: {text}", input.name);
        let warning = merge::add(state, label, import.document).map_err(named)?;
        self.warnings
            .extend(import.warnings.iter().map(worded).chain(warning).map(named));
        self.added_at = Some(state.revision());
        Ok(())
    }

    /// Brings all curves into view once those that were added are built, unless the user has edited since.
    fn reveal_added(&mut self, context: &Context, state: &State) {
        if self.added_at.take_if(|_| state.is_built()) != Some(state.revision()) {
            return;
        }
        let shown = (0..state.document().curves.len())
            .filter(|&index| !state.document().curves[index].hidden);
        canvas::bring_into_view(
            context,
            shown
                .filter_map(|index| state.curve(index))
                .flat_map(AnyCurve::bounds),
        );
    }

    fn folder(&self) -> PathBuf {
        let file = self
            .source
            .saved_at
            .as_ref()
            .or(self.source.imported_from.as_ref());
        file.and_then(|path| path.parent()).map_or_else(
            || std::env::current_dir().unwrap_or_default(),
            Path::to_owned,
        )
    }

    fn suggestion(&self, ending: &str) -> PathBuf {
        let stem = Path::new(&self.source.name)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        self.folder().join(format!("{stem}{ending}"))
    }

    fn save_to(&mut self, path: PathBuf, state: &mut State) {
        if self
            .source
            .imported_from
            .as_ref()
            .is_some_and(|source| same_file(source, &path))
        {
            return state.complain(format!(
                "Not saved: {} is the imported file. Choose another name.",
                file_name(&path)
            ));
        }
        state.finish_edit();
        let document = state.saveable();
        self.saving
            .request(path.clone(), SaveDocument { path, document });
    }

    fn ask_where(&mut self, outgoing: Outgoing) {
        self.chooser
            .ask(outgoing.purpose(), self.suggestion(&outgoing.ending()));
        self.outgoing = Some(outgoing);
    }

    fn export_to(&mut self, path: PathBuf, state: &mut State) {
        let Some(outgoing) = self.outgoing.take() else {
            return;
        };
        if [&self.source.saved_at, &self.source.imported_from]
            .into_iter()
            .flatten()
            .any(|own| same_file(own, &path))
        {
            return state.complain(format!(
                "Not exported: {} is the open file. Choose another name.",
                file_name(&path)
            ));
        }
        self.exporting.request((), WriteOutgoing { path, outgoing });
    }

    /// Acts on the work that has finished.
    fn collect(&mut self, state: &mut State) {
        self.opening.poll();
        match self.opening.take().map(|reply| reply.result) {
            Some(Ok(opened)) => self.leaving = Some(Leaving::For(Box::new(opened))),
            Some(Err(message)) => state.complain(message),
            None => {}
        }
        self.saving.poll();
        match self
            .saving
            .take()
            .map(|reply| (reply.key, reply.result.flatten()))
        {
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
}

/// Builds the curves that were read from `path`.
struct OpenImport {
    path: PathBuf,
    import: Import,
}

impl BackgroundTask for OpenImport {
    type Answer = Opened;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        disk::open(&self.path, self.import)
    }
}

/// Saves a document, and gives it back once it is on disk.
struct SaveDocument {
    path: PathBuf,
    document: Saveable,
}

impl BackgroundTask for SaveDocument {
    type Answer = Result<Arc<Document>, String>;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        disk::save(&self.path, &self.document.whole()).map(|()| self.document.document)
    }
}

/// Writes a result, a table or a picture, and gives a line for the user either way.
struct WriteOutgoing {
    path: PathBuf,
    outgoing: Outgoing,
}

impl BackgroundTask for WriteOutgoing {
    type Answer = Result<String, String>;

    fn run(self, control: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        self.outgoing.write(&self.path, control)
    }
}

/// Builds the curves of a document that has no file.
struct OpenUntitled {
    source: Source,
    document: Document,
}

impl BackgroundTask for OpenUntitled {
    type Answer = Opened;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        Opened {
            state: State::new(self.document),
            source: self.source,
            warnings: Vec::new(),
        }
    }
}
