//! What outlasts the window: unsaved work, recent files, the theme and the layout.

mod debounced_writer;
mod preferences;
mod recovery;
mod slot;

use std::path::PathBuf;

use eframe::egui::{Context, Theme, ThemePreference, Ui};

use super::app::App;
use crate::editor::files::{Destination, file_name};
use debounced_writer::Scribe;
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

/// It touches no disk until [`attach`] gives it places.
#[derive(Default)]
pub struct Keeper {
    pub preferences: Preferences,
    pub recovery: Option<Recovery>,
    /// With the preferences that it was last given.
    scribe: Option<(Scribe<Preferences>, Preferences)>,
    /// The open file, once it is among the recent ones.
    noted: Option<PathBuf>,
}

impl Keeper {
    pub fn is_asking(&self) -> bool {
        self.recovery.as_ref().is_some_and(Recovery::is_asking)
    }
}

/// Sets `app` up as `preferences` say, and keeps its work and its preferences in `places` from then on.
pub fn attach(app: &mut App, context: &Context, places: Places, preferences: Preferences) {
    if let Some(dark) = preferences.dark {
        context.set_theme(Theme::from_dark_mode(dark));
    }
    (app.layout.curves, app.layout.tool, app.layout.charts) = (
        preferences.curves_open,
        preferences.tool_open,
        preferences.charts_open,
    );
    let write = move |preferences: Preferences| {
        preferences
            .save(&places.preferences)
            .map_err(|cause| format!("Preferences are not remembered. {cause}"))
    };
    app.keeper = Keeper {
        scribe: Some((Scribe::new(context, |_| false, write), preferences.clone())),
        recovery: Some(Recovery::new(context, places.recovery)),
        preferences,
        noted: None,
    };
}

/// Does a frame's work, after its edits.
pub fn update(app: &mut App, context: &Context) {
    let recovery = app.keeper.recovery.as_mut();
    if recovery.is_some_and(|recovery| recovery.offer(context, &mut app.state, &mut app.files)) {
        app.start_afresh();
    }
    if let Some(recovery) = &mut app.keeper.recovery {
        recovery.keep(&mut app.state, &app.files);
    }
    remember_preferences(app, context);
}

fn remember_preferences(app: &mut App, context: &Context) {
    let Keeper {
        preferences,
        scribe,
        noted,
        ..
    } = &mut app.keeper;
    let file = app
        .files
        .source
        .saved_at
        .as_ref()
        .or(app.files.source.imported_from.as_ref());
    if file != noted.as_ref() {
        *noted = file.cloned();
        file.into_iter()
            .for_each(|path| preferences.note_file(path));
    }
    let theme = context.options(|options| options.theme_preference);
    preferences.dark = (theme != ThemePreference::System).then_some(theme == ThemePreference::Dark);
    if !app.state.presenting && !app.lessons.is_running() {
        (
            preferences.curves_open,
            preferences.tool_open,
            preferences.charts_open,
        ) = (app.layout.curves, app.layout.tool, app.layout.charts);
    }
    let (maximized, fullscreen) =
        context.input(|input| (input.viewport().maximized, input.viewport().fullscreen));
    preferences.maximized = maximized == Some(true);
    if !preferences.maximized && fullscreen != Some(true) && context.zoom_factor() == 1.0 {
        preferences.window = context.viewport_rect().size().round().into();
    }
    if let Some((scribe, written)) = scribe {
        if preferences != written {
            written.clone_from(preferences);
            scribe.send(preferences.clone());
        }
        app.files.warnings.extend(scribe.failure());
    }
}

/// The File menu's list of recent files.
pub fn recent_menu(ui: &mut Ui, app: &mut App) {
    let recent = &mut app.keeper.preferences.recent;
    ui.menu_button("Recent files", |ui| {
        if recent.is_empty() {
            ui.weak("None yet");
            return;
        }
        for path in recent.iter() {
            if ui
                .button(file_name(path))
                .on_hover_text(path.display().to_string())
                .clicked()
            {
                app.files.read(path.clone(), Destination::Open);
            }
        }
        ui.separator();
        if ui
            .button("Clear the list")
            .on_hover_text("The files themselves stay")
            .clicked()
        {
            recent.clear();
        }
    });
}
