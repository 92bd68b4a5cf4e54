//! Exporting a PDF template.

use std::fs;

use eframe::egui::{Key, Modifiers};

use super::dialogs::launch_with;

#[test]
fn a_template_waits_for_a_unit_and_tells_its_sheets() {
    let strip = r#"{"version": 1, "curves": [{"type": "bezier", "points": [[0, 0], [2000, 0]]}]}"#;
    let mut editor = launch_with("strip.json", strip);
    editor.click("Export…");
    editor.pick("Format", "PDF");
    assert!(editor.shows("choose what they are drawn in"));
    editor.pick("Drawn in", "m");
    assert!(editor.shows("more than 500 sheets of A4"));
    editor.pick("Drawn in", "mm");
    assert!(editor.shows("8 sheets of A4, landscape") && editor.shows("Map of the sheets"));
    editor.pick("Paper", "A3");
    assert!(editor.shows("6 sheets of A3"));
    editor.press(Modifiers::NONE, Key::Enter);
    editor.choose(&editor.path("strip.pdf"));
    let file = fs::read(editor.path("strip.pdf")).unwrap();
    assert!(file.starts_with(b"%PDF-") && String::from_utf8_lossy(&file).contains("/Count 7"));
}
