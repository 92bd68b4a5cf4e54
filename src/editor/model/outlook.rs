//! What is saved with a document without being an edit: the open tab and the view.

use std::sync::{Arc, OnceLock};

use crate::document::{Document, SavedView, Settings, Tool};

/// How the document is looked at. Changing it is no step of the history, and leaves nothing to save.
pub struct Outlook {
    pub(super) tool: Tool,
    /// What the canvas last showed.
    pub view: SavedView,
    /// The view that the document was saved with, until the canvas takes it.
    pub to_restore: Option<SavedView>,
    /// Each curve's own settings over the document's, worked out when they are first asked for.
    pub(super) merged: Vec<OnceLock<Box<Settings>>>,
}

impl Outlook {
    /// Takes the view out of a document that is being opened.
    pub(super) fn take_from(document: &mut Document) -> Self {
        let view = std::mem::take(&mut document.view);
        Self {
            tool: document.settings.tool,
            view,
            to_restore: Some(view),
            merged: vec![OnceLock::new(); document.curves.len()],
        }
    }

    /// Follows an edit. One that sets a whole scene may name another tab.
    pub(super) fn follow(&mut self, before: &Document, after: &Document) {
        if before.settings.tool != after.settings.tool {
            self.tool = after.settings.tool;
        }
        self.merged.clear();
        self.merged.resize_with(after.curves.len(), OnceLock::new);
    }
}

/// All that goes into the document's file, for another thread to put together.
pub struct Saveable {
    pub document: Arc<Document>,
    pub(super) tool: Tool,
    pub(super) view: SavedView,
}

impl Saveable {
    pub fn whole(&self) -> Document {
        let mut document = Document::clone(&self.document);
        (document.settings.tool, document.view) = (self.tool, self.view);
        document
    }
}
