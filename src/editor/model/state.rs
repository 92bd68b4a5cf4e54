//! What every view shares: the document, its history, its built curves and the selection.

use std::collections::BTreeSet;
use std::sync::Arc;

use eframe::egui::Id;

use super::built::{BuildError, Built, Unbuilt, next_revision};
use super::history::{History, splices};
use super::links;
use super::lock::{self, OpenPull, Pull};
use super::outlook::Outlook;
use super::selection::Selection;
use crate::Point;
use crate::curve::AnyCurve;
use crate::document::{Document, Entry};

/// An edit that is still going on, such as a drag. It enters the history when it ends.
struct OpenEdit {
    key: Option<Id>,
    label: String,
    before: Arc<Document>,
    selection: Selection,
}

/// A line for the user about what just happened.
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

/// A chart's numbers as CSV.
pub struct Table {
    /// A word for the end of the file's name.
    pub topic: String,
    pub text: String,
}

/// The open document. It changes only through [`State::edit`], [`State::edit_merged`], undo and redo.
pub struct State {
    document: Arc<Document>,
    /// Nothing for recovered work, whose saved form is not known.
    saved: Option<Arc<Document>>,
    dirty: bool,
    revision: u64,
    built: Vec<Built>,
    history: History,
    open_edit: Option<OpenEdit>,
    pub(super) open_pull: Option<OpenPull>,
    /// A locked curve that stopped short of its pull, and why.
    pub(super) refusal: Option<(usize, String)>,
    /// Whether the edit in hand is known to keep the locks true.
    pub(super) is_trusted: bool,
    /// The curve whose points are shown and edited.
    pub current: Option<usize>,
    /// Indices into the current entry's `points()`.
    pub selected: BTreeSet<usize>,
    pub(super) selection: Selection,
    /// What the mouse can do where it is. Views set it in each frame.
    pub hint: String,
    /// The place under the mouse.
    pub cursor: Option<Point<3>>,
    pub notice: Option<Notice>,
    /// A table that a view wants saved, until the question for its path is asked.
    pub offered: Option<Table>,
    /// A document that a view wants opened, with its name.
    pub proposed: Option<(&'static str, Document)>,
    /// Whether the window is set for a projector: large type, thick lines and no side panels.
    pub presenting: bool,
    pub outlook: Outlook,
    /// Whether copied numbers get a decimal comma, as the export dialog says.
    pub decimal_comma: bool,
}

impl State {
    /// Builds every curve at once, so it must not be called on the UI thread.
    pub fn new(document: Document) -> Self {
        Self::with(document, Built::blocking)
    }

    /// Leaves formulas and smooth series to the builder.
    pub fn deferred(document: Document) -> Self {
        Self::with(document, Built::deferred)
    }

    fn with(mut document: Document, build: fn(&Entry) -> Built) -> Self {
        document.adopt_fairing_setting();
        let outlook = Outlook::take_from(&mut document);
        let document = Arc::new(document);
        Self {
            saved: Some(Arc::clone(&document)),
            dirty: false,
            revision: next_revision(),
            built: document.curves.iter().map(build).collect(),
            history: History::default(),
            open_edit: None,
            open_pull: None,
            refusal: None,
            is_trusted: false,
            current: document.curves.iter().position(|entry| !entry.hidden),
            selected: BTreeSet::new(),
            selection: Selection::default(),
            hint: String::new(),
            cursor: None,
            notice: None,
            offered: None,
            proposed: None,
            presenting: false,
            outlook,
            decimal_comma: false,
            document,
        }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The document as it is, for another thread. Later edits don't touch it.
    pub fn snapshot(&self) -> Arc<Document> {
        Arc::clone(&self.document)
    }

    /// Changes whenever the document does.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The last good build of an entry.
    pub fn curve(&self, index: usize) -> Option<&AnyCurve> {
        self.built.get(index)?.curve.as_ref()
    }

    /// Changes when the entry's geometry or start point does, and is never shared with another entry.
    pub fn entry_revision(&self, index: usize) -> u64 {
        self.built
            .get(index)
            .map_or(0, |built| built.entry_revision)
    }

    /// The entries whose curves lag behind them, with their indices.
    pub fn unbuilt(&self) -> impl Iterator<Item = (usize, Unbuilt)> {
        self.built
            .iter()
            .enumerate()
            .filter_map(|(index, built)| Some((index, built.unbuilt()?)))
    }

    /// Whether every curve is up to date with its entry.
    pub fn is_built(&self) -> bool {
        self.unbuilt().next().is_none()
    }

    /// Whether an entry's curve lags behind it.
    pub fn is_building(&self, index: usize) -> bool {
        self.built.get(index).and_then(Built::unbuilt).is_some()
    }

    /// Takes a curve from the builder. The curve of an older version is still newer than the one in hand.
    pub fn take_build(&mut self, version: Unbuilt, curve: Result<AnyCurve, BuildError>) {
        if let Some(built) = self.built.iter_mut().find(|built| built.awaits(version)) {
            built.accept(version, curve);
        }
    }

    /// Changes with [`State::entry_revision`], and again when a slow entry's curve arrives.
    pub fn curve_revision(&self, index: usize) -> u64 {
        self.built.get(index).map_or(0, |built| built.revision)
    }

    /// Why the entry's latest build failed.
    pub fn curve_error(&self, index: usize) -> Option<&BuildError> {
        self.built.get(index)?.error.as_ref()
    }

    /// The diagonal of the current curve's box, which sets the range of a slider. It is 1 if there is none.
    pub fn curve_size(&self) -> f64 {
        let bounds = self
            .current
            .and_then(|index| Some(self.curve(index)?.bounds()));
        bounds
            .map(|[low, high]| low.distance(high))
            .filter(|size| size.is_normal())
            .unwrap_or(1.0)
    }

    /// The unit of length, or nothing if the document has none.
    pub fn unit(&self) -> &str {
        self.document.units.as_deref().unwrap_or_default()
    }

    /// Changes the document as one step of the history.
    pub fn edit(&mut self, label: &str, change: impl FnOnce(&mut Document)) {
        self.close_edit();
        self.apply(None, label, change);
        self.finish_edit();
    }

    /// Changes the document. Edits in a row with one `key` are one step, until [`State::finish_edit`].
    pub fn edit_merged(&mut self, key: Id, label: &str, change: impl FnOnce(&mut Document)) {
        if self
            .open_edit
            .as_ref()
            .is_some_and(|open| open.key != Some(key))
        {
            self.close_edit();
        }
        self.apply(Some(key), label, change);
    }

    /// Changes an entry as part of the step that is going on, if that step has changed the entry already.
    /// A locked entry is left to its lock.
    pub fn amend(&mut self, index: usize, change: impl FnOnce(&mut Entry)) {
        let Some(open) = &self.open_edit else { return };
        let (before, after) = (&open.before.curves, &self.document.curves);
        if before.len() == after.len()
            && before.get(index) != after.get(index)
            && !after[index].locked
        {
            self.apply(None, "", |document| change(&mut document.curves[index]));
        }
    }

    /// Takes a document that differs only in what is derived from the rest, such as an offset's shape. That is no step
    /// of its own, but belongs to the one that is going on, or to the last. `current` is the current curve's place in it.
    pub(super) fn follow(&mut self, document: Document, current: Option<usize>) {
        if document == *self.document {
            return;
        }
        if self.open_edit.is_none() {
            self.history.rebase(&self.document, &document);
        }
        let before = std::mem::replace(&mut self.document, Arc::new(document));
        let notice = self.notice.take();
        self.current = current;
        self.catch_up(&before);
        self.notice = notice;
    }

    /// Ends the step that [`State::edit_merged`] began, unless a locked curve has yet to give way to it.
    pub fn finish_edit(&mut self) {
        if self.pull().is_none() {
            self.close_edit();
        }
    }

    fn close_edit(&mut self) {
        self.open_pull = None;
        if let Some(open) = self.open_edit.take() {
            self.history
                .record(open.label, &open.before, open.selection, &self.document);
        }
    }

    /// Takes back the step that is going on, and leaves no trace of it in the history.
    pub fn cancel_edit(&mut self) {
        (self.open_pull, self.refusal) = (None, None);
        if let Some(open) = self.open_edit.take() {
            let abandoned = std::mem::replace(&mut self.document, open.before);
            self.catch_up(&abandoned);
        }
    }

    /// Whether a step begun by [`State::edit_merged`] is still going on.
    pub fn is_editing(&self) -> bool {
        self.open_edit.is_some()
    }

    pub fn undo(&mut self) {
        // A pull that has moved nothing yet is the step to take back.
        let is_unmoved = |open: &OpenEdit| open.before == self.document;
        if self.pull().is_some() && self.open_edit.as_ref().is_some_and(is_unmoved) {
            return self.cancel_edit();
        }
        self.travel(History::undo);
    }

    pub fn redo(&mut self) {
        self.travel(History::redo);
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.open_edit
            .as_ref()
            .map(|open| open.label.as_str())
            .or(self.history.undo_label())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.history
            .redo_label()
            .filter(|_| self.open_edit.is_none())
    }

    /// Whether the document differs from the one last opened or saved.
    pub fn is_dirty(&self) -> bool {
        self.dirty
    }

    /// Notes that `saved` is on disk. It may be older than the document, as saving takes time.
    pub fn mark_saved(&mut self, saved: Arc<Document>) {
        self.dirty = saved != self.document;
        self.saved = Some(saved);
    }

    /// Notes that no file holds the document, whatever is undone.
    pub fn mark_unsaved(&mut self) {
        (self.saved, self.dirty) = (None, true);
    }

    /// Asks the user where to save `text`, which is CSV, and saves it there.
    pub fn offer_table(&mut self, topic: &str, text: String) {
        self.offered = Some(Table {
            topic: topic.to_owned(),
            text,
        });
    }

    /// Says in the status bar what was done.
    pub fn notify(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice {
            text: text.into(),
            is_error: false,
        });
    }

    /// Says above the canvas what went wrong.
    pub fn complain(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice {
            text: text.into(),
            is_error: true,
        });
    }

    fn apply(&mut self, key: Option<Id>, label: &str, change: impl FnOnce(&mut Document)) {
        let (before, selection) = (self.snapshot(), self.kept_selection());
        change(Arc::make_mut(&mut self.document));
        if !self.document.is_finite_since(&before) {
            self.document = before;
            return self
                .complain("That would make a number too large to keep, so nothing was changed");
        }
        let released = self.guard_locks(&before);
        let first = self.open_edit.as_ref().map_or(&before, |open| &open.before);
        let loosened = links::mend(Arc::make_mut(&mut self.document), &before, first);
        let is_changed = self.catch_up(&before);
        if let Some(name) = loosened {
            self.notify(format!(
                "{name} is now an ordinary path, which follows no other curve"
            ));
        }
        if let Some(name) = released {
            self.complain(format!(
                "{name} is unlocked, as that change does not keep its parts exact. Tick Lock to fit it again, or undo."
            ));
        }
        if (is_changed || self.pull().is_some()) && self.open_edit.is_none() {
            self.open_edit = Some(OpenEdit {
                key,
                label: label.to_owned(),
                before,
                selection,
            });
        }
    }

    /// Keeps the locks true through an edit of `before`. Returns the name of a curve that lost its lock.
    fn guard_locks(&mut self, before: &Document) -> Option<String> {
        if self.is_trusted {
            return None;
        }
        let first = self.open_edit.as_ref().map_or(before, |open| &open.before);
        let document = Arc::make_mut(&mut self.document);
        let verdict = lock::guard(document, [before, first], self.current, &self.selected);
        let last = self.open_pull.take();
        self.open_pull = match verdict.pull {
            Some(pull) => Some(OpenPull::after(last, pull)),
            None => last.filter(|_| !verdict.returned && *document == *before),
        };
        verdict.released
    }

    /// The pull that waits for its shape, with its serial. Its step of the history stays open meanwhile.
    pub fn pull(&self) -> Option<(u64, &Pull)> {
        let open = self.open_pull.as_ref().filter(|open| !open.is_answered)?;
        Some((open.serial, &open.pull))
    }

    fn travel(&mut self, step: fn(&mut History, &mut Document, &mut Selection)) {
        self.close_edit();
        let (before, mut selection) = (self.snapshot(), self.kept_selection());
        step(
            &mut self.history,
            Arc::make_mut(&mut self.document),
            &mut selection,
        );
        if std::mem::replace(&mut self.current, selection.current) != self.current {
            self.selected.clear();
        }
        self.catch_up(&before);
        self.select_again(selection);
    }

    /// Brings all that depends on the document up to date. Returns whether it differs from `before`.
    fn catch_up(&mut self, before: &Document) -> bool {
        if *before == *self.document {
            return false;
        }
        for splice in splices(&before.curves, &self.document.curves) {
            if let (1, [entry]) = (splice.count, splice.other.as_slice()) {
                let (old, built) = (&before.curves[splice.at], &mut self.built[splice.at]);
                if (old.spatial, old.start, &old.definition)
                    != (entry.spatial, entry.start, &entry.definition)
                {
                    // Another curve has come to this place, and must not be shown in the shape of the last.
                    if old.name != entry.name {
                        *built = Built::default();
                    }
                    built.follow(entry);
                }
            } else {
                let built = splice.other.iter().map(Built::deferred);
                self.built
                    .splice(splice.at..splice.at + splice.count, built);
            }
        }
        let curves = &self.document.curves;
        if curves.len() != before.curves.len() {
            self.selection = Selection::default();
        }
        self.current = self
            .current
            .and_then(|index| Some(index.min(curves.len().checked_sub(1)?)));
        if !self.selected.is_empty() {
            let count = self.current.map_or(0, |index| curves[index].points().len());
            self.selected.retain(|&point| point < count);
        }
        self.outlook.follow(before, &self.document);
        self.revision = next_revision();
        self.dirty = self.saved.as_ref() != Some(&self.document);
        (self.notice, self.refusal) = (None, None);
        true
    }
}
