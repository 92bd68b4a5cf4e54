use eframe::egui::{Key, Modifiers};

use super::harness::Editor;
use crate::document::examples;
use crate::editor::advice;

#[test]
fn every_example_opens_from_the_gallery_with_its_own_settings_and_a_result() {
    let mut editor = Editor::launch();
    for name in examples::names() {
        editor.menu(&["File", "Examples", name]);
        assert_eq!(editor.app().files.source.name, name);
        assert_eq!(editor.document(), &examples::get(name).unwrap());
        let divided = matches!(editor.answer(), crate::job::Answer::Divide(_));
        assert_eq!(
            divided,
            editor.app().state.tool() == crate::document::Tool::Divide,
            "{name}"
        );
    }
}

#[test]
fn the_view_menu_and_the_keys_switch_the_theme_and_the_panels() {
    let mut editor = Editor::launch();
    let theme = editor.harness.ctx.theme();
    editor.menu(&["View", "Dark theme"]);
    assert_ne!(editor.harness.ctx.theme(), theme);
    editor.press(Modifiers::NONE, Key::F3);
    assert!(!editor.shows("chords of"));
    editor.menu(&["View", "Settings panel"]);
    assert!(editor.shows("chords of"));
}

#[test]
fn an_idle_window_asks_for_no_frames() {
    let mut editor = Editor::launch();
    // The charts may still be at work when the result is in.
    editor.eventually(|editor| {
        (0..3).all(|_| {
            editor.harness.step();
            let delays = editor
                .harness
                .output()
                .viewport_output
                .values()
                .map(|viewport| viewport.repaint_delay);
            delays.min() == Some(std::time::Duration::MAX)
        })
    });
}

#[test]
fn a_window_that_cannot_open_gets_advice_and_a_command_that_needs_none() {
    for (cause, wanted) in [
        (
            "os error at src/mod.rs:765: neither WAYLAND_DISPLAY nor DISPLAY is set.",
            "there is no display",
        ),
        (
            "Library libxkbcommon-x11.so could not be loaded.",
            "apt install libxkbcommon-x11-0",
        ),
        (
            "os error at src/mod.rs:788: Failed to open connection to X server",
            "editor: Failed to open connection",
        ),
    ] {
        let text = advice(cause);
        assert!(
            text.contains(wanted) && text.contains("chordline divide") && !text.contains('\n'),
            "{text}"
        );
    }
}

#[test]
fn an_edit_that_leaves_a_number_that_cannot_be_saved_is_refused() {
    let mut state = crate::editor::model::state::State::new(examples::get("arch").unwrap());
    let before = state.snapshot();
    state.edit("Move", |document| {
        document.curves[0].points_mut()[1][0] = f64::NAN
    });
    state.edit("Tolerance", |document| {
        document.settings.flatten.tolerance = f64::INFINITY
    });
    assert_eq!((state.document(), state.undo_label()), (&*before, None));
    assert!(state.notice.is_some_and(|notice| notice.is_error));
}
