//! The charts of the Interpolate tab.

use egui_kittest::kittest::Queryable;

use super::harness::Editor;
use crate::document::examples;
use crate::editor::model::state::State;

fn open(example: &str) -> Editor {
    let mut editor = Editor::launch();
    editor.app_mut().state = State::new(examples::get(example).unwrap());
    editor.app_mut().canvas.fit();
    editor.click("Interpolate");
    editor.wait_for("Picture: Where the curve can lie");
    editor
}

#[test]
fn the_detail_view_steps_through_spans_levels_and_parts() {
    let mut editor = open("parabola");
    assert!(editor.shows("Span 1 of 6") && editor.shows("Basis triangle, height ×"));
    (0..3).for_each(|_| editor.click("Next span"));
    assert!(editor.shows("Span 4 of 6") && editor.shows("Part 1 of 1"));
    editor.click("Enlarge the left chart");
    assert!(editor.shows("New centre C"));
    editor.click("Next level");
    editor.click("Next part");
    assert!(editor.shows("Level 1 of") && editor.shows("Part 2 of 2"));
    editor.click("Previous level");
    assert!(editor.shows("Part 1 of 1"));
}

#[test]
fn a_bar_is_read_by_hovering_and_opened_by_clicking() {
    let mut editor = open("parabola");
    editor.click("Curvature");
    assert!(editor.shows("Monotone curve: 0 extrema") && editor.shows("Cubic spline: "));
    editor.click("Errors");
    let bars = editor
        .harness
        .get_by_label("Error bounds of the spans")
        .rect();
    let fifth = bars.lerp_inside([0.75, 0.5]);
    editor.harness.hover_at(fifth);
    editor.harness.run_steps(3);
    assert!(editor.shows("Span 5: error bound") && editor.shows("6 within"));
    editor.harness.drag_at(fifth);
    editor.harness.drop_at(fifth);
    editor.harness.run_steps(3);
    editor.click("Span");
    assert!(editor.shows("Span 5 of 6"));
}

#[test]
fn the_table_shows_the_papers_radii_and_is_saved() {
    let mut editor = open("parabola");
    editor.click("Radii");
    assert!(editor.shows("1002.64"));
    editor.click("CSV…");
    let path = editor.path("radii.csv");
    editor.choose(&path);
    let table = std::fs::read_to_string(path).unwrap();
    assert!(
        table.lines().count() == 8 && table.contains(",1002.6") && table.contains("\n7,300,300,,,")
    );
}
