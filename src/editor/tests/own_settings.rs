//! Documents of many curves: whose settings change, what is exported, and what is saved without being an edit.

use std::fs;

use eframe::egui::{Key, Modifiers};

use super::harness::Editor;
use crate::Point;
use crate::document::{Document, Spacing, Tool};
use crate::job::Answer;

/// Its curves have 6 chords, 9 chords, are kept as drawn, and are hidden.
const DRAWING: &str = include_str!("../../../tests/fixtures/v2/own-settings.json");

/// The folder holds the file.
fn open(name: &str, text: &str) -> (Editor, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, text).unwrap();
    (Editor::launch_with(Some(path)), folder)
}

fn counts(editor: &Editor) -> [usize; 4] {
    std::array::from_fn(|index| editor.document().settings_of(index).divide.count)
}

fn select(editor: &mut Editor, curves: &[usize]) {
    editor.app_mut().state.select_curves(curves.iter().copied());
    editor.settle();
}

fn chords(answer: &Answer) -> usize {
    match answer {
        Answer::Divide(found) => found.solutions[found.chosen].t.len() - 1,
        _ => 0,
    }
}

#[test]
fn a_setting_changes_the_selected_curves_and_only_its_own_field() {
    let (mut editor, _folder) = open("parts.json", DRAWING);
    let results = editor.app().solver.results(&editor.app().state);
    let others = results.others.iter();
    let others: Vec<_> = others
        .map(|curve| chords(curve.answer.as_ref().unwrap()))
        .collect();
    assert_eq!((chords(editor.answer()), others), (6, vec![9]));
    assert!(editor.shows("Only for “own”"));

    select(&mut editor, &[0, 1]);
    assert!(editor.shows("For 2 of 4 curves"));
    let state = &mut editor.app_mut().state;
    state.change_settings("Change", |all| all.divide.by = Spacing::Arc);
    let by = [0, 1, 2].map(|index| editor.document().settings_of(index).divide.by);
    assert_eq!(by, [Spacing::Arc, Spacing::Arc, Spacing::Chord]);
    assert_eq!(counts(&editor), [6, 9, 9, 9]);
    editor.click("One chord more");
    assert_eq!(
        (counts(&editor), chords(editor.answer())),
        ([7, 7, 9, 9], 7)
    );

    select(&mut editor, &[0, 1, 2, 3]);
    editor.click("One chord more");
    assert_eq!(counts(&editor), [8; 4]);
    assert_eq!(editor.document().settings.divide.count, 8);

    editor.click("Use these for all curves");
    let document = editor.document();
    assert_eq!(document.settings.divide.by, Spacing::Arc);
    assert!(!document.curves[0].overrides.concerns(Tool::Divide));
    assert_eq!(document.settings_of(0).flatten.tolerance, 0.5);
    (0..4).for_each(|_| editor.press(Modifiers::COMMAND, Key::Z));
    assert_eq!(*editor.document(), Document::from_json(DRAWING).unwrap());
}

#[test]
fn an_export_leaves_out_hidden_curves_and_can_take_only_the_selected_ones() {
    let (mut editor, _folder) = open("parts.json", DRAWING);
    let export = |editor: &mut Editor, scope: &str| {
        editor.press(Modifiers::COMMAND, Key::E);
        editor.pick("Curves", scope);
        editor.wait_for("1 hidden curve is left out");
        editor.press(Modifiers::NONE, Key::Escape);
        editor.press(Modifiers::COMMAND, Key::E);
        editor.click("Export");
        let path = editor.path(&format!("{scope}.csv"));
        editor.choose(&path);
        let text = fs::read_to_string(path).unwrap();
        [",own,", ",plain,", ",outline,", ",guide,"].map(|name| text.matches(name).count())
    };
    assert_eq!(export(&mut editor, "All curves"), [7, 10, 0, 0]);
    select(&mut editor, &[2]);
    assert!(editor.shows("This curve is kept as drawn"));
    editor.click("Keep as drawn");
    select(&mut editor, &[0, 2, 3]);
    assert_eq!(export(&mut editor, "The selected curves"), [7, 0, 10, 0]);
}

#[test]
fn the_tab_and_the_view_are_no_edits_and_are_saved() {
    let (mut editor, folder) = open("parts.json", DRAWING);
    let (corner, context) = (Point([3.0, 4.0, 0.0]), editor.harness.ctx.clone());
    crate::editor::canvas::bring_into_view(&context, [Point::ZERO, corner].into_iter());
    editor.settle();
    editor.click("Flatten");
    let state = &editor.app().state;
    assert!(!state.is_dirty() && state.undo_label().is_none());
    editor.press(Modifiers::COMMAND, Key::S);
    assert!(!editor.app().state.is_dirty());

    let reopened = Editor::launch_with(Some(folder.path().join("parts.json")));
    let state = &reopened.app().state;
    assert!(state.tool() == Tool::Flatten && !state.is_dirty());
    let [saved, restored] =
        [&editor, &reopened].map(|it| it.app().state.outlook.view.camera.unwrap());
    assert_eq!(saved.zoom, restored.zoom);
    assert!(Point(saved.centre).distance(Point(restored.centre)) * saved.zoom < 1.0);
}

#[test]
fn a_turned_view_opens_as_it_was_saved() {
    let text = include_str!("../../../tests/fixtures/v2/traced.json");
    let (editor, _folder) = open("traced.json", text);
    let (saved, shown) = (
        Document::from_json(text).unwrap().view,
        editor.app().state.outlook.view,
    );
    assert_eq!((shown.from, shown.camera.unwrap().zoom), (saved.from, 80.0));
}

#[test]
fn a_drawing_starts_with_settings_for_its_size_and_a_document_keeps_its_own() {
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg"><circle r="5000"/></svg>"#;
    let (editor, _folder) = open("ring.svg", svg);
    assert_eq!(chords(editor.answer()), 12);
    assert_eq!(editor.document().settings.flatten.tolerance, 10.0);
    assert!(!editor.app().state.is_dirty());

    let mut plain = editor.document().clone();
    plain.settings = Default::default();
    let (editor, _folder) = open("ring.json", &plain.to_json());
    assert_eq!(*editor.document(), plain);
}
