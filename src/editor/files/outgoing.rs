//! What goes into a file of its own, apart from the document.

use std::path::Path;

use super::disk;
use super::export::Export;
use crate::Control;
use crate::editor::chooser::{Purpose, file_name};
use crate::editor::model::state::Table;
use crate::editor::widgets::picture::Picture;

pub enum Outgoing {
    Result(Box<Export>),
    Table(Table),
    Picture(Picture),
}

impl Outgoing {
    pub fn purpose(&self) -> Purpose {
        match self {
            Self::Result(export) => Purpose::Export(export.order.format),
            Self::Table(_) => Purpose::Table,
            Self::Picture(picture) => Purpose::Picture(picture.kind()),
        }
    }

    /// What follows the document's name in the name that is suggested.
    pub fn ending(&self) -> String {
        match self {
            Self::Result(export) => export.ending(),
            Self::Table(table) => format!("-{}.csv", table.topic),
            Self::Picture(picture) => picture.ending(),
        }
    }

    /// Returns a line for the user either way.
    pub fn write(&self, path: &Path, control: &Control) -> Result<String, String> {
        match self {
            Self::Result(export) => disk::export(path, export, control),
            Self::Table(table) => {
                disk::save_text(path, &table.text).map(|()| format!("Saved {}", file_name(path)))
            }
            Self::Picture(picture) => disk::save_picture(path, picture),
        }
    }
}
