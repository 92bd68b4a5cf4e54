use eframe::egui::{Key, Modifiers, vec2};

use super::harness::Editor;
use crate::Point;
use crate::document::Document;
use crate::editor::widgets::number;
use crate::job::Answer;

/// The points of the partition on screen, and their parameters.
pub fn partition(editor: &Editor) -> (Vec<f64>, Vec<Point<3>>) {
    let Answer::Divide(division) = editor.answer() else {
        panic!("not a division")
    };
    let solution = &division.solutions[division.chosen];
    (solution.t.clone(), solution.points.clone())
}

/// Checks the partition on screen against de Casteljau's construction on the document's first curve.
fn assert_equal_chords(editor: &Editor, count: usize) {
    let (t, points) = partition(editor);
    assert_eq!((points.len(), t[0], t[count]), (count + 1, 0.0, 1.0));
    let chord = points[0].distance(points[1]);
    for pair in points.windows(2) {
        assert!((pair[0].distance(pair[1]) / chord - 1.0).abs() < 1e-8);
    }
    for (&t, point) in t.iter().zip(points) {
        let mut row = editor.document().curves[0].points();
        while row.len() > 1 {
            row = row
                .windows(2)
                .map(|pair| pair[0] * (1.0 - t) + pair[1] * t)
                .collect();
        }
        assert!(row[0].distance(point) < 1e-9);
    }
}

#[test]
fn the_first_launch_shows_wavy_in_three_chords() {
    let editor = Editor::launch();
    assert_equal_chords(&editor, 3);
    let (_, points) = partition(&editor);
    assert!(editor.shows(&format!(
        "3 chords of {}",
        number::significant(points[0].distance(points[1]), 4)
    )));
}

#[test]
fn dragging_a_control_point_brings_a_new_partition_while_the_mouse_is_still_down() {
    let mut editor = Editor::launch();
    let (before, place) = (partition(&editor), editor.document().curves[0].points()[2]);
    let end = editor.hold_and_move(place, vec2(40.0, 60.0));
    editor.wait_until(|app| !app.solver.results(&app.state).stale);
    assert_ne!(editor.document().curves[0].points()[2], place);
    assert_ne!(partition(&editor), before);
    assert_equal_chords(&editor, 3);
    editor.release(end);
    assert_equal_chords(&editor, 3);
}

#[test]
fn a_drag_is_one_step_to_undo_and_to_redo() {
    let mut editor = Editor::launch();
    let snapshot =
        |editor: &Editor| -> (Document, _) { (editor.document().clone(), partition(editor)) };
    let before = snapshot(&editor);
    editor.drag_point(2, vec2(40.0, 60.0));
    let after = snapshot(&editor);
    assert!(before != after && editor.app().state.is_dirty());

    editor.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(snapshot(&editor), before);
    assert!(!editor.app().state.is_dirty() && editor.app().state.undo_label().is_none());
    editor.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(snapshot(&editor), after);
}

#[test]
fn the_count_can_be_typed_or_stepped() {
    let mut editor = Editor::launch();
    editor.type_into("Chords", "1,200");
    editor.settle();
    assert_equal_chords(&editor, 1200);
    editor.click("One chord fewer");
    assert!(editor.shows("1,199 chords of"));
}

#[test]
fn a_count_over_the_limit_is_refused_in_place() {
    let mut editor = Editor::launch();
    editor.type_into("Chords", "1e15");
    editor.settle();
    assert!(editor.shows("limit") && !editor.shows("3 chords of"));
    editor.press(Modifiers::COMMAND, Key::Z);
    assert_equal_chords(&editor, 3);
}

#[test]
fn cancelled_work_leaves_a_stale_result_until_it_is_resumed() {
    let mut editor = Editor::launch();
    editor.set_count_and_cancel(40);
    assert!(editor.shows("Cancelled") && editor.shows("3 chords of"));
    editor.click("Resume");
    assert_equal_chords(&editor, 40);
}

impl Editor {
    /// Leaves the result on screen stale: the work on the new count is cancelled before it can start.
    pub fn set_count_and_cancel(&mut self, count: usize) {
        let app = self.app_mut();
        app.state.edit("Change chord count", |document| {
            document.settings.divide.count = count
        });
        app.solver.update(&app.state, || count, false);
        app.solver.cancel();
        self.settle();
        assert!(self.app().solver.results(&self.app().state).stale);
    }
}

#[test]
fn chords_that_only_bridge_the_ends_of_a_curve_are_pointed_out() {
    let mut editor = Editor::launch();
    assert!(!editor.shows("skips part of the curve"));
    editor.menu(&["File", "Examples", "rib"]);
    editor.click("Divide");
    assert!(editor.shows("3 chords of 0.95") && editor.shows("skips part of the curve"));
}
