//! What outlasts the window: unsaved work, recent files, the theme and the layout.

mod debounced_writer;
mod preferences;
mod recovery;
mod slot;

use std::path::PathBuf;

use eframe::egui::{Context, ThemePreference};

use crate::editor::files::Files;
use crate::editor::model::state::State;
use debounced_writer::DebouncedWriter;
pub use preferences::Preferences;
use recovery::Recovery;

/// Where things are kept.
pub struct Places {
    pub recovery: PathBuf,
    pub preferences: PathBuf,
}

impl Places {
    /// The user's own folders. Only the real window asks for these.
    pub fn of_user() -> Option<Self> {
        Some(Self {
            recovery: dirs::data_local_dir()?.join("chordline").join("recovery"),
            preferences: dirs::config_dir()?
                .join("chordline")
                .join("preferences.json"),
        })
    }
}

/// The preferences and the recovery copy. The default one touches no disk.
#[derive(Default)]
pub struct Persistence {
    pub preferences: Preferences,
    pub recovery: Option<Recovery>,
    /// The writer, and the preferences that it was last given.
    writer: Option<(DebouncedWriter<Preferences>, Preferences)>,
    /// The open file, once it is among the recent ones.
    noted: Option<PathBuf>,
}

impl Persistence {
    pub fn new(context: &Context, places: Places, preferences: Preferences) -> Self {
        let write = move |preferences: Preferences| {
            preferences
                .save(&places.preferences)
                .map_err(|cause| format!("Preferences are not remembered. {cause}"))
        };
        Self {
            writer: Some((
                DebouncedWriter::new(context, |_| false, write),
                preferences.clone(),
            )),
            recovery: Some(Recovery::new(context, places.recovery)),
            preferences,
            noted: None,
        }
    }

    pub fn is_asking(&self) -> bool {
        self.recovery.as_ref().is_some_and(Recovery::is_asking)
    }

    /// Offers the work that other windows left behind. Returns whether `state` has become another document.
    pub fn offer_recovery(
        &mut self,
        context: &Context,
        state: &mut State,
        files: &mut Files,
    ) -> bool {
        self.recovery
            .as_mut()
            .is_some_and(|recovery| recovery.offer(context, state, files))
    }

    /// Brings the recovery copy and the preferences up to date. Call it after a frame's edits.
    pub fn store(&mut self, context: &Context, state: &mut State, files: &mut Files) {
        if let Some(recovery) = &mut self.recovery {
            recovery.keep(state, files);
        }
        let Self {
            preferences,
            writer,
            noted,
            ..
        } = self;
        let file = files
            .source
            .saved_at
            .as_ref()
            .or(files.source.imported_from.as_ref());
        if file != noted.as_ref() {
            *noted = file.cloned();
            file.into_iter()
                .for_each(|path| preferences.note_file(path));
        }
        let theme = context.options(|options| options.theme_preference);
        preferences.dark =
            (theme != ThemePreference::System).then_some(theme == ThemePreference::Dark);
        let (maximized, fullscreen) =
            context.input(|input| (input.viewport().maximized, input.viewport().fullscreen));
        preferences.maximized = maximized == Some(true);
        if !preferences.maximized && fullscreen != Some(true) && context.zoom_factor() == 1.0 {
            preferences.window = context.viewport_rect().size().round().into();
        }
        if let Some((writer, written)) = writer {
            if preferences != written {
                written.clone_from(preferences);
                writer.send(preferences.clone());
            }
            files.warnings.extend(writer.failure());
        }
    }
}
