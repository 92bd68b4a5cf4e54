//! Recovery and preferences, in a folder that stands for the user's.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use eframe::egui::{Key, Modifiers, ViewportCommand, ViewportEvent, ViewportId, vec2};
use tempfile::tempdir;

use super::harness::Editor;
use crate::document::{Document, Tool, examples};
use crate::editor::shell::persistence::{Places, Preferences};

const OFFER: &str = "Recover the unsaved work";

fn launch(home: &Path, file: Option<PathBuf>) -> Editor {
    let mut editor = Editor::launch_with(file);
    let places = Places {
        recovery: home.join("recovery"),
        preferences: home.join("preferences.json"),
    };
    let (context, preferences) = (
        editor.harness.ctx.clone(),
        Preferences::load(&places.preferences),
    );
    editor.app_mut().persist_in(&context, places, preferences);
    editor.wait_until(|app| !app.persistence.recovery.as_ref().unwrap().is_searching());
    editor.settle();
    editor
}

fn kept(home: &Path) -> Vec<PathBuf> {
    fs::read_dir(home.join("recovery"))
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .collect()
}

/// Waits, with no frame drawn, until the recovery folder has a copy of `work`.
fn wait_for_copy(home: &Path, work: &Document) {
    let is_copy = |path: &PathBuf| {
        path.extension().is_some_and(|end| end == "json")
            && fs::read_to_string(path).is_ok_and(|it| it == work.to_json())
    };
    let written = (0..60_000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        kept(home).iter().any(is_copy)
    });
    assert!(written);
}

/// Makes an edit in a window that then goes with no question asked.
fn crash(home: &Path, file: Option<PathBuf>) -> Document {
    let mut editor = launch(home, file);
    editor.click("One chord more");
    editor.document().clone()
}

fn press_close_button(editor: &mut Editor) -> bool {
    editor
        .harness
        .input_mut()
        .viewports
        .entry(ViewportId::ROOT)
        .or_default()
        .events
        .push(ViewportEvent::Close);
    editor.harness.step();
    let held = editor.harness.output().viewport_output[&ViewportId::ROOT]
        .commands
        .contains(&ViewportCommand::CancelClose);
    editor
        .harness
        .input_mut()
        .viewports
        .entry(ViewportId::ROOT)
        .or_default()
        .events
        .clear();
    editor.settle();
    held
}

#[test]
fn recovered_work_is_unsaved_until_it_is_saved_in_its_own_file() {
    let home = tempdir().unwrap();
    let (home, file) = (home.path(), home.path().join("arch.json"));
    fs::write(&file, examples::text("arch").unwrap()).unwrap();
    let work = crash(home, Some(file.clone()));
    launch(home, None).click("Not now");
    launch(home, None).click("Recover");

    let mut editor = launch(home, None);
    assert!(editor.shows("unsaved work on arch.json"));
    editor.click("Recover");
    assert!(editor.document() == &work && editor.app().state.is_dirty());
    editor.press(Modifiers::COMMAND, Key::S);
    drop(editor);
    assert_eq!(fs::read_to_string(file).unwrap(), work.to_json());
    assert!(kept(home).is_empty());
}

#[test]
fn two_idle_windows_keep_their_own_copies_and_do_not_offer_each_others() {
    let home = tempdir().unwrap();
    let mut first = launch(home.path(), None);
    first.click("One chord more");
    wait_for_copy(home.path(), first.document());
    let mut second = launch(home.path(), None);
    assert!(!second.shows(OFFER));
    second.click("One chord fewer");
    wait_for_copy(home.path(), second.document());
    wait_for_copy(home.path(), first.document());
    drop((first, second));

    let mut third = launch(home.path(), None);
    third.click("Discard");
    third.click("Discard");
    assert!(!third.shows(OFFER));
    drop(third);
    assert!(kept(home.path()).is_empty());
}

#[test]
fn the_close_button_asks_first_and_a_discard_removes_the_copy() {
    let home = tempdir().unwrap();
    let mut editor = launch(home.path(), None);
    editor.click("One chord more");
    wait_for_copy(home.path(), editor.document());
    assert!(press_close_button(&mut editor));
    editor.click("Cancel");
    assert!(!editor.app().files.is_closing());
    assert!(press_close_button(&mut editor));
    editor.click("Discard");
    assert!(editor.app().files.is_closing());
    drop(editor);
    assert!(kept(home.path()).is_empty());
}

#[test]
fn a_damaged_copy_is_reported_once_and_set_aside() {
    let home = tempdir().unwrap();
    fs::create_dir(home.path().join("recovery")).unwrap();
    fs::write(home.path().join("recovery/cut.json"), "{\"version\": 1, ").unwrap();
    assert!(launch(home.path(), None).shows("cut.damaged"));
    assert!(!launch(home.path(), None).shows("could not be recovered"));
    assert!(home.path().join("recovery/cut.damaged").exists());
}

#[test]
fn a_folder_that_cannot_be_written_is_reported() {
    let home = tempdir().unwrap();
    fs::write(home.path().join("recovery"), "a file in the way").unwrap();
    let mut editor = launch(home.path(), None);
    editor.click("One chord more");
    editor.wait_for("No recovery copy can be kept");
    assert!(editor.app().state.is_dirty());
}

#[test]
fn the_theme_the_layout_and_the_recent_files_are_remembered() {
    let home = tempdir().unwrap();
    let file = home.path().join("bridge.json");
    fs::write(&file, examples::text("arch").unwrap()).unwrap();
    let mut editor = launch(home.path(), Some(file));
    editor.menu(&["View", "Dark theme"]);
    editor.press(Modifiers::NONE, Key::F2);
    editor.harness.set_size(vec2(1100.0, 700.0));
    editor.settle();
    let theme = editor.harness.ctx.theme();
    drop(editor);
    assert_eq!(
        Preferences::load(&home.path().join("preferences.json")).window,
        [1100.0, 700.0]
    );

    let mut editor = launch(home.path(), None);
    assert_eq!(
        (editor.harness.ctx.theme(), editor.app().layout.curves),
        (theme, false)
    );
    editor.menu(&["File", "Recent files", "bridge.json"]);
    assert_eq!(
        editor.document().curves,
        examples::get("arch").unwrap().curves
    );
}

#[test]
fn damaged_preferences_are_ignored() {
    let home = tempdir().unwrap();
    let path = home.path().join("preferences.json");
    for text in [
        "",
        "{\"dark\": tr",
        "{\"recent\": 3}",
        "{\"window\": [1e30, 700]}",
        "{\"window\": [-5, 700]}",
    ] {
        fs::write(&path, text).unwrap();
        assert_eq!(Preferences::load(&path), Preferences::default(), "{text}");
    }
}

#[test]
fn the_chosen_solution_and_the_tools_settings_survive_save_and_open() {
    let mut editor = Editor::launch();
    let points = |editor: &Editor| super::dividing::partition(editor).1.to_vec();
    let first = points(&editor);
    let crate::job::Answer::Divide(division) = editor.answer() else {
        panic!()
    };
    let other = division.solutions[(division.chosen + 2) % 5].t.clone();
    editor
        .app_mut()
        .state
        .edit("Choose", |document| document.curves[0].chosen = Some(other));
    editor.settle();
    let chosen = points(&editor);
    assert_ne!(chosen, first);
    editor.press(Modifiers::NONE, Key::Num2);
    editor.type_into("Tolerance", "0.25");
    editor.settle();
    editor.press(Modifiers::COMMAND, Key::S);
    editor.choose(&editor.path("work.json"));

    let mut second = Editor::launch_with(Some(editor.path("work.json")));
    let settings = &second.document().settings;
    assert_eq!(
        (settings.tool, settings.flatten.tolerance),
        (Tool::Flatten, 0.25)
    );
    second.press(Modifiers::NONE, Key::Num1);
    assert_eq!(points(&second), chosen);
}

#[test]
fn the_picture_and_the_open_tab_are_recovered() {
    let home = tempdir().unwrap();
    let traced = Document::from_json(include_str!("../../../tests/fixtures/v2/traced.json"));
    let picture = traced.unwrap().picture;
    let mut editor = launch(home.path(), None);
    let state = &mut editor.app_mut().state;
    state.choose_tool(Tool::Length);
    state.edit("Add picture", |document| document.picture = picture.clone());
    editor.settle();
    drop(editor);
    let mut editor = launch(home.path(), None);
    editor.click("Recover");
    assert!(picture.is_some() && editor.document().picture == picture);
    assert_eq!(editor.app().state.tool(), Tool::Length);
}
