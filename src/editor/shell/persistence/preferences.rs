//! What the editor remembers that belongs to no document.

use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::document::Document;
use crate::editor::files::save_text;
use crate::editor::{LEAST_WINDOW_SIZE, WINDOW_SIZE};
use crate::formats::Unit;

/// As many as a menu shows at a glance.
const RECENT_FILES: usize = 8;
/// Beyond the textures of most graphics cards, so a larger size is damage.
const LARGEST_SIZE: f32 = 8192.0;

/// The sizes of the panels, in screen points, in a window of the usual size or larger.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sizes {
    pub curves: f32,
    pub tool: f32,
    pub charts: f32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// Nothing while the theme follows the system's.
    pub dark: Option<bool>,
    pub window: [f32; 2],
    pub maximized: bool,
    pub curves_open: bool,
    pub tool_open: bool,
    pub charts_open: bool,
    pub sizes: Sizes,
    /// The newest is first.
    pub recent: Vec<PathBuf>,
    /// The unit of a new document, which is the one last chosen.
    pub unit: String,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            dark: None,
            window: WINDOW_SIZE,
            maximized: false,
            curves_open: true,
            tool_open: true,
            charts_open: true,
            sizes: Sizes {
                curves: 250.0,
                tool: 280.0,
                charts: 255.0,
            },
            recent: Vec::new(),
            unit: Unit::MM.symbol().to_owned(),
        }
    }
}

impl Preferences {
    /// A file that is missing or damaged gives the defaults.
    pub fn load(path: &Path) -> Self {
        let read = fs::read(path)
            .ok()
            .and_then(|bytes| serde_json::from_slice::<Self>(&bytes).ok());
        let sane = |read: &Self| {
            let sizes = [read.sizes.curves, read.sizes.tool, read.sizes.charts];
            sizes
                .iter()
                .chain(&read.window)
                .all(|size| (1.0..=LARGEST_SIZE).contains(size))
        };
        let mut preferences = read.filter(sane).unwrap_or_default();
        preferences.window =
            [0, 1].map(|axis| preferences.window[axis].max(LEAST_WINDOW_SIZE[axis]));
        preferences.recent.truncate(RECENT_FILES);
        preferences
    }

    pub fn save(&self, path: &Path) -> Result<(), String> {
        path.parent()
            .map_or(Ok(()), fs::create_dir_all)
            .map_err(|error| error.to_string())?;
        save_text(
            path,
            &serde_json::to_string_pretty(self).map_err(|error| error.to_string())?,
        )
    }

    pub fn new_document(&self) -> Document {
        let unit = Unit::named(&self.unit).unwrap_or(Unit::MM);
        Document {
            units: Some(unit.symbol().to_owned()),
            ..Document::default()
        }
    }

    /// Puts `path` at the head of the recent files, unless JSON cannot hold it.
    pub fn note_file(&mut self, path: &Path) {
        if let Some(path) = std::path::absolute(path)
            .ok()
            .filter(|path| path.to_str().is_some())
        {
            self.recent.retain(|other| *other != path);
            self.recent.insert(0, path);
            self.recent.truncate(RECENT_FILES);
        }
    }
}
