//! The objective function and the study, from the numbers to the window.

use eframe::egui::{Event, Modifiers, PointerButton, vec2};
use egui_kittest::kittest::Queryable;

use super::harness::Editor;
use crate::job::Answer;

#[test]
fn clicking_along_the_axis_of_the_objective_chooses_other_solutions() {
    let mut editor = Editor::launch();
    editor.wait_for("3 chords, 1 forward");
    editor.click("Options");
    editor.click("Size of the misfit, |Δ|");
    editor.click("Options");
    let plot = editor.harness.get_by_label("Objective plot").rect();
    let mut chosen = std::collections::BTreeSet::new();
    for step in (0..plot.width() as usize).step_by(4) {
        let pos = plot.left_bottom() + vec2(step as f32, -0.06 * plot.height());
        editor.harness.hover_at(pos);
        editor.harness.step();
        if editor
            .app()
            .state
            .hint
            .starts_with("Click to choose solution")
        {
            let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
            editor.harness.event(Event::PointerButton {
                pos,
                button,
                pressed: true,
                modifiers,
            });
            editor.release(pos);
            let Answer::Divide(division) = editor.answer() else {
                panic!("not a division")
            };
            chosen.insert(division.chosen);
        }
    }
    assert!(chosen.len() >= 3, "{chosen:?}");
}

#[test]
fn a_study_fills_in_and_is_saved_as_a_table() {
    let mut editor = Editor::launch();
    editor.click("Solver's work");
    editor.wait_for("within 1e-4");
    editor.wait_for("CSV…");
    editor.click("CSV…");
    let path = editor.path("study.csv");
    editor.choose(&path);
    let table = std::fs::read_to_string(path).unwrap();
    assert_eq!(table.lines().count(), 1 + 26 * 2);
    assert!(
        table
            .lines()
            .nth(1)
            .unwrap()
            .starts_with("brent,3,1,0.0001,")
    );
}
