//! Cut lists and holes in the export dialog.

use eframe::egui::{Key, Modifiers};

use super::dialogs::exported;
use super::harness::Editor;

fn open(editor: &mut Editor) {
    editor.press(Modifiers::COMMAND, Key::E);
}

#[test]
fn the_choices_reach_the_file_and_the_document_unless_they_are_cancelled() {
    let mut editor = Editor::launch();
    let count = editor.document().settings.divide.count;
    open(&mut editor);
    editor.click("As a cut list");
    editor.wait_for("mitre_start");
    editor.click("Cancel");
    assert!(!editor.document().settings.divide.parts);

    open(&mut editor);
    editor.click("As a cut list");
    assert_eq!(exported(&mut editor, "a.csv").lines().count(), count + 1);
    assert!(editor.document().settings.divide.parts);

    open(&mut editor);
    editor.pick("Format", "SVG");
    editor.click("Undivided outline");
    // Enter in the field also accepts the dialog.
    editor.type_into("Holes", "0.05");
    editor.settle();
    editor.choose(&editor.path("a.svg"));
    let svg = std::fs::read_to_string(editor.path("a.svg")).unwrap();
    assert_eq!(svg.matches(r#" r="0.025""#).count(), count + 1);
    assert!(svg.contains(r#"id="outline""#) && !svg.contains(r#"id="curves""#));
    let saved = &editor.document().settings.divide;
    assert_eq!((saved.hole, saved.outline), (Some(0.05), true));
}
