//! The Flatten tab, from its settings to its charts.

use eframe::egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

use super::dialogs::{copied, exported};
use super::harness::Editor;
use crate::document::{Document, Samples, examples};
use crate::editor::model::state::State;
use crate::flatten::FlattenMethod;
use crate::job::{Answer, Flattening};

/// Frolov and Losev's Bézier curve, in the Flatten tab.
fn arch(tolerance: &str) -> Editor {
    let mut editor = Editor::launch();
    editor.app_mut().state = State::new(examples::get("arch").unwrap());
    editor.app_mut().canvas.fit();
    editor.click("Flatten");
    enter(&mut editor, "Tolerance", tolerance);
    editor
}

fn enter(editor: &mut Editor, label: &str, text: &str) {
    editor.type_into(label, text);
    editor.settle();
}

fn flattening(editor: &Editor) -> Flattening {
    let Answer::Flatten(flattening) = editor.answer() else {
        panic!("not a polyline")
    };
    flattening.clone()
}

#[test]
fn a_typed_tolerance_gives_the_greedy_count_and_can_be_undone() {
    let mut editor = arch("0.001");
    assert!(editor.shows("121 segments within 0.001") && editor.shows("121 within"));
    editor.press(Modifiers::COMMAND, Key::Z);
    assert!(editor.shows("39 segments within 0.01"));
}

#[test]
fn a_tolerance_that_is_too_fine_is_refused_with_the_least_that_would_do() {
    let editor = arch("1e-30");
    assert!(editor.shows("must be at least") && editor.shows("There is no polyline"));
}

#[test]
fn a_number_of_segments_starts_from_the_result_on_show() {
    let mut editor = arch("0.001");
    editor.pick("Given", "A number of segments");
    assert_eq!(flattening(&editor).errors.len(), 121);
    editor.click("One segment fewer");
    assert!(editor.shows("120 segments within") && flattening(&editor).max_error() > 0.001);
}

#[test]
fn the_table_of_methods_chooses_one_and_a_coarse_table_puts_bars_over_the_line() {
    let mut editor = arch("0.001");
    editor.click("Compare the methods");
    editor.wait_for("Spline table");
    editor.click("Linear table");
    assert_eq!(
        editor.document().settings.flatten.method,
        FlattenMethod::Linear
    );
    assert!(editor.shows("122 segments within 0.001"));
    editor.click("Method");
    editor.pick("Table size", "Your number");
    enter(&mut editor, "Intervals N", "3");
    assert_eq!(
        editor.document().settings.flatten.samples,
        Samples::Count(3)
    );
    let over = flattening(&editor)
        .errors
        .iter()
        .filter(|error| **error > 0.001)
        .count();
    assert!(
        over > 0
            && editor.shows(&format!("{over} over"))
            && !editor.shows("segments within 0.001\u{a0}")
    );
}

#[test]
fn the_pointer_finds_the_same_segment_on_the_canvas_and_in_both_charts() {
    let mut editor = arch("0.01");
    editor.click("Magnify the error");
    let points = flattening(&editor).points;
    editor.harness.hover_at(
        editor
            .app()
            .canvas
            .to_screen(points[7].lerp(points[8], 0.5)),
    );
    editor.settle();
    assert!(editor.shows("Segment 8: "));

    editor.harness.hover_at(
        editor
            .harness
            .get_by_label("Errors of the segments")
            .rect()
            .center(),
    );
    editor.harness.run_steps(3);
    assert!(editor.shows("Segment 20: "), "the middle one of 39");

    editor.click("Point density");
    editor.wait_for("Plot of Ψ");
    editor
        .harness
        .hover_at(editor.harness.get_by_label("Plot of Ψ").rect().center() + vec2(0.0, 20.0));
    editor.harness.run_steps(3);
    let middle = flattening(&editor).t.partition_point(|t| *t <= 0.5);
    assert!(editor.shows(&format!("Segment {middle}: ")));
}

#[test]
fn the_study_is_tabled_and_saved() {
    let mut editor = arch("0.01");
    editor.click("Evenness");
    editor.wait_for("CSV…");
    editor.click("Linear");
    // The paper's Table 3 has 40 segments, and a mean of 0.902986 in its last columns.
    assert!(editor.shows("40 segments. The") && editor.shows("ε/256") && editor.shows("0.90298"));
    editor.click("CSV…");
    let path = editor.path("variance.csv");
    editor.choose(&path);
    let table = std::fs::read_to_string(path).unwrap();
    assert!(table.contains("\nlinear,0.01,") && table.contains("\nlrbs,0.01,"));
}

/// The given curve in millimetres, in the Flatten tab.
fn open(curve: &str) -> Editor {
    let text = format!(r#"{{"version": 2, "units": "mm", "curves": [{curve}]}}"#);
    let mut editor = Editor::launch();
    editor.app_mut().state = State::new(Document::from_json(&text).unwrap());
    editor.app_mut().canvas.fit();
    editor.click("Flatten");
    editor
}

/// Two lines of 20, and two half circles of radius 5.
const SLOT: &str = r#"{"type": "path", "closed": true, "start": [0, 0], "segments": [
    {"type": "line", "to": [20, 0]},
    {"type": "arc", "via": [25, 5], "to": [20, 10], "sweep": 3.141592653589793},
    {"type": "line", "to": [0, 10]},
    {"type": "arc", "via": [-5, 5], "to": [0, 0], "sweep": 3.141592653589793}]}"#;

#[test]
fn both_counts_are_shown_whichever_is_chosen_and_the_choice_can_be_undone() {
    let mut editor = open(SLOT);
    let lines = flattening(&editor).errors.len();
    let both = format!("{lines} lines, or 2 lines and 2 arcs");
    editor.wait_for(&both);
    editor.click("Lines and arcs");
    assert!(editor.shows("2 lines and 2 arcs within 0.01") && !editor.shows("Compare the methods"));
    editor.wait_for(&both);
    editor.press(Modifiers::COMMAND, Key::Z);
    assert!(editor.shows(&format!("{lines} segments within 0.01")));
}

#[test]
fn the_pointer_finds_an_arc_far_from_its_chord() {
    let mut editor = open(SLOT);
    editor.click("Lines and arcs");
    editor.click("Errors");
    for _ in 0..2 {
        let on_arc = crate::Point([23.0, 9.0, 0.0]);
        editor
            .harness
            .hover_at(editor.app().canvas.to_screen(on_arc));
        editor.settle();
        assert!(editor.shows("Piece 2: an arc of 180° with radius 5 mm"));
        editor.click("Magnify the error");
    }
}

#[test]
fn arcs_follow_a_drag_while_the_mouse_is_down() {
    let mut editor = arch("0.01");
    editor.click("Lines and arcs");
    let before = flattening(&editor);
    let held = editor.hold_and_move(before.points[0], vec2(30.0, -40.0));
    editor.settle();
    let (after, start) = (flattening(&editor), editor.document().curves[0].points()[0]);
    assert!(after.counts().arcs > 0 && after.points[0] == start && start != before.points[0]);
    editor.release(held);
}

#[test]
fn a_corner_angle_decides_whether_a_gentle_corner_is_kept() {
    let mut editor =
        open(r#"{"type": "series", "polyline": true, "points": [[0, 0], [10, 0.5], [20, 0]]}"#);
    enter(&mut editor, "Tolerance", "1");
    assert!(editor.shows("2 segments within"));
    enter(&mut editor, "Keep corners from", "10°");
    assert!(editor.shows("1 segment within"));
    assert_eq!(editor.document().settings.flatten.corner_angle, Some(10.0));
}

#[test]
fn arcs_are_exported_and_copied_as_arcs() {
    let mut editor = open(SLOT);
    editor.click("Lines and arcs");
    editor.menu(&["Edit"]);
    editor
        .harness
        .get_by_label_contains("Copy result points")
        .click();
    let cells = copied(&mut editor);
    assert!(
        cells.contains("\tradius\t") && cells.matches("\tarc\t").count() == 2,
        "{cells}"
    );
    editor.settle();
    editor.click("Export…");
    editor.pick("Format", "SVG");
    editor.wait_for("1 curve as SVG (2 lines and 2 arcs");
    assert!(exported(&mut editor, "slot.svg").contains("\nA"));
}

#[test]
fn a_curve_in_space_is_told_why_it_has_no_arcs() {
    let mut editor = open(r#"{"type": "bezier", "points": [[0, 0, 0], [1, 2, 1], [3, 0, 2]]}"#);
    editor.click("Lines and arcs");
    assert!(editor.shows("Arcs need a curve in the plane"));
}
