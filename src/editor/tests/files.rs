use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::{DroppedFile, Key, Modifiers, vec2};

use super::dividing::partition;
use super::harness::Editor;
use crate::document::{Document, examples};

const DRAWING: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="60mm" viewBox="0 0 100 60">
    <path id="rib" d="M10 50 C30 0 70 0 90 50"/> <circle cx="50" cy="40" r="8"/> <text>Rib</text></svg>"#;

#[derive(Debug)]
struct Dropped(PathBuf);

impl DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|error| error.to_string())
    }
}

pub fn drop_file(editor: &mut Editor, name: &str, text: &str) -> PathBuf {
    let path = editor.path(name);
    fs::write(&path, text).unwrap();
    editor
        .harness
        .input_mut()
        .dropped_files
        .push(Arc::new(Dropped(path.clone())));
    editor.settle();
    path
}

/// Exports a CSV file through the button, and reads its x and y columns.
fn export(editor: &mut Editor) -> Vec<[f64; 2]> {
    let path = editor.path("points.csv");
    editor.click("Export…");
    editor.click("Export");
    editor.choose(&path);
    let mut reader = csv::Reader::from_path(path).unwrap();
    let columns = ["x", "y"].map(|name| {
        reader
            .headers()
            .unwrap()
            .iter()
            .position(|head| head == name)
            .unwrap()
    });
    reader
        .records()
        .map(|row| columns.map(|column| row.as_ref().unwrap()[column].parse().unwrap()))
        .collect()
}

fn on_screen(editor: &Editor) -> Vec<[f64; 2]> {
    partition(editor)
        .1
        .iter()
        .map(|point| [point[0], point[1]])
        .collect()
}

#[test]
fn an_export_holds_the_partition_that_is_on_screen() {
    let mut editor = Editor::launch();
    editor.drag_point(3, vec2(-50.0, 30.0));
    assert_eq!(export(&mut editor), on_screen(&editor));
}

#[test]
fn a_stale_result_is_never_exported() {
    let mut editor = Editor::launch();
    editor.set_count_and_cancel(7);
    assert!(editor.shows("3 chords of"));
    let exported = export(&mut editor);
    assert_eq!(exported.len(), 8);
    editor.click("Resume");
    assert_eq!(exported, on_screen(&editor));
}

#[test]
fn a_failed_export_says_why_and_writes_nothing() {
    let mut editor = Editor::launch();
    editor.type_into("Chords", "1e15");
    editor.settle();
    editor.click("Export…");
    editor.press(Modifiers::NONE, Key::Enter);
    assert!(editor.shows("Nothing can be written") && !editor.app().files.chooser.is_open());
}

#[test]
fn a_saved_document_opens_as_it_was_and_then_saves_in_place() {
    let mut editor = Editor::launch();
    editor.click("One chord more");
    editor.drag_point(1, vec2(20.0, 20.0));
    editor.press(Modifiers::COMMAND, Key::S);
    editor.choose(&editor.path("work"));
    assert!(!editor.app().state.is_dirty());

    let path = editor.path("work.json");
    let mut second = Editor::launch_with(Some(path.clone()));
    assert_eq!(second.document(), editor.document());
    second.click("One chord more");
    second.press(Modifiers::COMMAND, Key::S);
    assert_eq!(
        Document::from_json(&fs::read_to_string(path).unwrap())
            .unwrap()
            .settings
            .divide
            .count,
        5
    );
}

#[test]
fn a_dropped_drawing_opens_with_its_warnings_and_is_never_overwritten() {
    let mut editor = Editor::launch();
    let path = drop_file(&mut editor, "rib.svg", DRAWING);
    editor.click("Open");
    assert_eq!(
        (editor.document().curves.len(), editor.app().state.unit()),
        (2, "mm")
    );
    assert_eq!(
        editor
            .app()
            .solver
            .results(&editor.app().state)
            .others
            .len(),
        1
    );
    assert!(editor.shows(&editor.app().files.warnings[0]));

    editor.drag_point(1, vec2(20.0, 20.0));
    editor.press(Modifiers::COMMAND, Key::S);
    editor.choose(&path);
    assert_eq!(fs::read_to_string(path).unwrap(), DRAWING);
    assert!(editor.path("rib.svg.json").exists());
}

#[test]
fn an_export_asks_before_replacing_a_file_and_spares_the_open_one() {
    let mut editor = Editor::launch();
    let text = examples::text("arch").unwrap();
    let path = drop_file(&mut editor, "arch.json", text);
    editor.click("Export…");
    editor.pick("Format", "JSON");
    editor.click("Export");
    editor.choose(&path);
    editor.click("Replace");
    assert!(editor.shows("is the open file"));
    assert_eq!(fs::read_to_string(path).unwrap(), text);
}

#[test]
fn a_file_that_cannot_be_read_or_written_costs_no_work() {
    let mut editor = Editor::launch();
    editor.click("One chord more");
    let work = editor.document().clone();
    drop_file(&mut editor, "cut.json", r#"{"version": 1, "curves": [{"#);
    assert!(editor.shows("cut.json"));
    editor.press(Modifiers::COMMAND, Key::S);
    editor.choose(&editor.path("no such folder/work.json"));
    assert!(editor.shows("Not saved") && editor.app().state.is_dirty());
    assert_eq!(editor.document(), &work);
}

#[test]
fn unsaved_work_is_asked_about_before_another_document_opens() {
    let mut editor = Editor::launch();
    editor.click("One chord more");
    let work = editor.document().clone();
    editor.menu(&["File", "Examples", "snail"]);
    editor.click("Cancel");
    assert_eq!(editor.document(), &work);

    editor.menu(&["File", "Examples", "snail"]);
    editor.press(Modifiers::NONE, Key::Enter);
    editor.choose(&editor.path("work.json"));
    assert_eq!(
        Document::from_json(&fs::read_to_string(editor.path("work.json")).unwrap()).unwrap(),
        work
    );
    assert_eq!(editor.document(), &examples::get("snail").unwrap());

    editor.click("Divide");
    editor.click("One chord more");
    editor.press(Modifiers::COMMAND, Key::N);
    editor.click("Discard");
    assert!(editor.document().curves.is_empty());
}
