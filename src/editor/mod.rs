//! The editor's window.

mod background;
mod canvas;
mod chooser;
mod files;
mod lessons;
mod model;
mod panels;

pub(crate) mod shell;
#[cfg(test)]
mod tests;
mod tools;
mod widgets;

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use eframe::egui::ViewportBuilder;

const WINDOW_SIZE: [f32; 2] = [1280.0, 800.0];
const LEAST_WINDOW_SIZE: [f32; 2] = [1024.0, 640.0];

/// Shows the editor, with `file` open in it, until its window is closed.
pub(crate) fn run(file: Option<PathBuf>) -> Result<(), String> {
    let places = shell::persistence::Places::of_user();
    let preferences = places
        .as_ref()
        .map(|places| shell::persistence::Preferences::load(&places.preferences))
        .unwrap_or_default();
    let viewport = ViewportBuilder::default()
        .with_title("Chordline")
        .with_app_id("chordline")
        .with_icon(shell::about::icon())
        .with_inner_size(preferences.window)
        .with_maximized(preferences.maximized)
        .with_min_inner_size(LEAST_WINDOW_SIZE);
    let options = eframe::NativeOptions {
        viewport,
        ..Default::default()
    };

    // The window system panics if a library is missing. Until the window is up, that becomes our message alone.
    let started = Arc::new(AtomicBool::new(false));
    let (report, speak) = (panic::take_hook(), Arc::clone(&started));
    panic::set_hook(Box::new(move |info| {
        if speak.load(Ordering::Relaxed) {
            report(info);
        }
    }));
    let create: eframe::AppCreator = Box::new(|creation| {
        started.store(true, Ordering::Relaxed);
        if let Some(path) = std::env::var_os(shell::widget_list::VARIABLE) {
            shell::widget_list::install(&creation.egui_ctx, path.into());
        }
        let mut app = shell::app::App::new(&creation.egui_ctx, file);
        match places {
            Some(places) => app.persist_in(&creation.egui_ctx, places, preferences),
            None => app
                .state
                .complain("There is no home folder to keep a recovery copy in, so save often."),
        }
        Ok(Box::new(app))
    });
    let cause = match panic::catch_unwind(AssertUnwindSafe(|| {
        eframe::run_native("Chordline", options, create)
    })) {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error)) => error.to_string(),
        Err(panic) => background::worker::panic_text(&*panic).to_owned(),
    };
    Err(if started.load(Ordering::Relaxed) {
        format!("the editor stopped: {cause}")
    } else {
        advice(&cause)
    })
}

/// What to do about a window that would not open, given the window system's words for it.
fn advice(cause: &str) -> String {
    let trouble = if cause.contains("libxkbcommon") {
        "the library libxkbcommon-x11 is missing. Install it (on Debian or Ubuntu: apt install libxkbcommon-x11-0)"
            .into()
    } else if cause.contains("DISPLAY") {
        "there is no display. Start it from a desktop, or set DISPLAY".into()
    } else {
        // The window system puts a place in its own source code before the cause.
        let cause = cause
            .rsplit_once(".rs:")
            .and_then(|(_, rest)| rest.split_once(": "))
            .map_or(cause, |split| split.1);
        format!(
            "{}. It needs a display with OpenGL",
            cause.trim_end_matches('.')
        )
    };
    format!(
        "cannot open the editor: {trouble}. The commands work with no window, for example: \
         chordline divide drawing.svg -n 9"
    )
}
