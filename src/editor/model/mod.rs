//! The document as it is being edited: its state, selection, history and edits. It knows no widgets.

pub(crate) mod built;
pub(crate) mod convert;
pub(crate) mod edit;
pub(crate) mod history;
pub(crate) mod holding;
pub(crate) mod joining;
mod links;
pub(crate) mod lock;
pub(crate) mod offsets;
pub(crate) mod outlook;
mod pulling;
pub(crate) mod resize;
mod selecting;
mod selection;
pub(crate) mod settings;
pub(crate) mod state;
