//! The saved model: named curves, their unit and the tools' settings. `docs/document.md` describes its file format.

mod convert;
mod entry;
pub(crate) mod examples;
mod fault;
mod finite;
mod join;
mod layout;
mod link;
mod offset;
mod overrides;
mod page;
mod parse;
mod picture;
mod placement;
mod scale;
mod series;
mod settings;
mod starting;
mod stored;
mod stored_numbers;
#[cfg(test)]
mod tests;
mod version;
#[cfg(test)]
mod version_tests;
mod view;

pub(crate) use convert::{extent, path_of, reversed};
pub(crate) use entry::{Definition, Entry, Segment};
pub(crate) use fault::Fault;
#[cfg(feature = "gui")]
pub(crate) use join::{OpenEnds, closing_gap, join, open_ends, open_ends_among};
pub(crate) use join::{closed_loop, join_within, not_drawn_by, place};
pub(crate) use link::OffsetLink;
pub(crate) use overrides::Overrides;
pub(crate) use page::{Fit, Page};
pub(crate) use picture::Picture;
pub(crate) use placement::Placement;
pub(crate) use series::Marks;
pub(crate) use settings::*;
pub(crate) use view::SavedView;
#[cfg(feature = "gui")]
pub(crate) use {
    picture::PictureData,
    view::{Camera, Side},
};

/// All that the user edits and saves.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Document {
    /// The unit of every coordinate, such as `mm`.
    pub units: Option<String>,
    pub curves: Vec<Entry>,
    pub page: Option<Page>,
    pub settings: Settings,
    pub view: SavedView,
    pub picture: Option<Picture>,
}

impl Document {
    /// Reads a document. Its curves are not built, so one that is unsound can still be opened and mended.
    pub fn from_json(text: &str) -> Result<Self, Fault> {
        Ok(Self::read(text)?.0)
    }

    /// Like [`Self::from_json`], and says whether the text decides the settings.
    pub fn read(text: &str) -> Result<(Self, bool), Fault> {
        parse::document(text)
    }

    /// The document as text that reads back exactly, with a point to a line.
    ///
    /// It has `settings` even if they are the defaults, or opening it would choose others.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn to_json(&self) -> String {
        let mut stored = stored::StoredDocument::new(self, version::NEWEST);
        stored.settings.get_or_insert_default();
        layout::to_string(&stored)
    }

    /// Like [`Self::to_json`], but in version 1 if that can hold it all, so that every release can read it.
    pub fn to_compatible_json(&self) -> String {
        match self.in_oldest_version() {
            Some(document) => {
                layout::to_string(&stored::StoredDocument::new(&document, version::OLDEST))
            }
            None => layout::to_string(&stored::StoredDocument::new(self, version::NEWEST)),
        }
    }

    /// Whether the curve at `index` stands for itself among the results of `tool`.
    #[cfg(feature = "gui")]
    pub fn keeps(&self, index: usize, tool: Tool) -> bool {
        tool.replaces_curves() && self.curves.get(index).is_some_and(|entry| entry.as_is)
    }

    /// The name of the curve at `index`, or "curve 3" if the third has none.
    pub fn name_of(&self, index: usize) -> String {
        match self.curves.get(index) {
            Some(entry) if !entry.name.trim().is_empty() => entry.name.clone(),
            _ => format!("curve {}", index + 1),
        }
    }
}

/// Makes text from a file fit for a one-line message: no control characters, and no more than `limit` characters.
pub(crate) fn excerpt(text: &str, limit: usize) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut short: String = characters.by_ref().take(limit).collect();
    if characters.next().is_some() {
        short.push('…');
    }
    short
}
