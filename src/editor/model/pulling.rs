//! A pull on a locked curve, from the edit that asks for it to the shape that answers it.

use super::state::State;
use crate::document::{Document, Entry};

impl State {
    /// Takes the answer to a pull: the furthest `shape` that fits, and why the curve could go no further.
    pub fn take_pull(&mut self, serial: u64, shape: Option<Entry>, refusal: Option<String>) {
        let Some(open) = self.open_pull.as_mut().filter(|open| open.since <= serial) else {
            return;
        };
        open.is_answered = open.serial == serial;
        let index = open.pull.curve;
        if let Some(shape) = shape {
            let mut document = self.document().clone();
            document.curves[index] = shape;
            self.follow(document, self.current);
        }
        self.notice = None;
        if refusal.is_some() {
            self.notify("The lock lets the curve go no further");
        }
        self.refusal = refusal.map(|text| (index, text));
    }

    /// Whether the last edit of the step that is going on pulled the current curve against its lock.
    pub fn is_giving_way(&self) -> bool {
        (self.open_pull.as_ref()).is_some_and(|open| self.current == Some(open.pull.curve))
    }

    /// Why the current curve stopped short of where it was last pulled.
    pub fn lock_refusal(&self) -> Option<&str> {
        let (index, text) = self.refusal.as_ref()?;
        (self.current == Some(*index)).then_some(text)
    }

    /// As [`State::edit`], for a change that is known to leave a shape that fits, and so may lock it.
    pub fn edit_fitted(&mut self, label: &str, change: impl FnOnce(&mut Document)) {
        self.is_trusted = true;
        self.edit(label, change);
        self.is_trusted = false;
    }
}
