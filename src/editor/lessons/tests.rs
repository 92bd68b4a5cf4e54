//! The lessons in the window.

use eframe::egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

use super::script;
use crate::editor::tests::harness::Editor;

const NEXT: &str = "Next step (Page Down)";

#[test]
fn every_lesson_runs_from_start_to_end_with_its_words_clear_of_the_canvas() {
    let mut editor = Editor::launch();
    assert_eq!(script::all().len(), script::TEXTS.len());
    for lesson in script::all() {
        editor.menu(&["Lessons", &lesson.title]);
        for (index, step) in lesson.steps.iter().enumerate() {
            if index > 0 {
                editor.click(NEXT);
            }
            assert!(
                editor.shows(&format!("Step {} of {}", index + 1, lesson.steps.len())),
                "{}",
                step.text
            );
            assert_eq!(editor.document(), &step.document());
            let words = editor
                .harness
                .get_by_label(&step.text.replace(" mm", "\u{a0}mm"))
                .rect();
            assert!(words.bottom() <= editor.harness.get_by_label("Canvas").rect().top());
        }
    }
    editor.click("Close the lesson");
    assert!(editor.app().lessons.running.is_none() && editor.app().layout.curves);
}

#[test]
fn a_lesson_asks_about_unsaved_work_and_sets_the_tools_view() {
    let mut editor = Editor::launch();
    editor.click("One chord more");
    editor.menu(&["Lessons", "One circle"]);
    editor.click("Cancel");
    assert!(editor.app().lessons.running.is_none() && editor.document().settings.divide.count == 4);
    editor.menu(&["Lessons", "One circle"]);
    editor.click("Discard");
    editor.wait_for("forward, 1 crossing");
    editor.press(Modifiers::NONE, Key::PageDown);
    editor.wait_for("forward, 3 crossings");
    editor.click("Back a step (Page Up)");
    editor.wait_for("forward, 1 crossing");
    editor.menu(&["File", "New"]);
    assert!(editor.app().lessons.running.is_none());
}

#[test]
fn a_step_is_live_and_undo_brings_back_what_the_next_step_replaced() {
    let mut editor = Editor::launch();
    editor.menu(&["Lessons", "Five answers"]);
    editor.drag_point(0, vec2(20.0, 10.0));
    let dragged = editor.document().clone();
    assert!(editor.app().state.is_dirty());
    editor.click(NEXT);
    assert!(editor.shows("3 chords of 4.47"));
    editor.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(editor.document(), &dragged);
}

#[test]
fn the_last_step_leads_to_the_next_lesson_but_its_key_does_not() {
    let mut editor = Editor::launch();
    editor.menu(&["Lessons", "One circle"]);
    (0..4).for_each(|_| editor.press(Modifiers::NONE, Key::PageDown));
    assert!(editor.shows("Step 3 of 3"));
    editor.click("Next lesson: How the trees grow");
    assert!(editor.shows("We want 4 chords") && !editor.app().layout.curves);
}

#[test]
fn a_lesson_begun_in_a_presentation_keeps_it_and_leaves_the_layout_as_it_was() {
    let mut editor = Editor::launch();
    editor.press(Modifiers::NONE, Key::F5);
    for label in ["Lessons", "One circle, several crossings"] {
        editor.harness.get_by_label(label).click_accesskit();
        editor.settle();
    }
    assert!(editor.app().lessons.is_running() && editor.app().state.presenting);
    editor.press(Modifiers::NONE, Key::Escape);
    let remembered = |editor: &Editor| {
        let preferences = &editor.app().persistence.preferences;
        preferences.curves_open && preferences.charts_open
    };
    assert!(remembered(&editor) && !editor.app().layout.curves);
    assert!(!editor.app().state.presenting);
    editor.click("Close the lesson");
    assert!(!editor.app().lessons.is_running());
    assert!(editor.app().layout.curves);
    assert!(editor.app().layout.charts);
    assert!(remembered(&editor));
}

#[test]
fn another_document_is_not_explored_at_the_last_ones_radius() {
    let mut editor = Editor::launch();
    editor.type_into("Radius", "6");
    editor.wait_for("radius 6 mm");
    editor.menu(&["File", "Examples", "circle"]);
    editor.click("How it is found");
    editor.eventually(|editor| editor.shows("radius ") && !editor.shows("radius 6 mm"));
    assert!(editor.shows("radius 17.32 mm"));
}
