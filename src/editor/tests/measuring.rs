//! The Length tab.

use eframe::egui::vec2;
use egui_kittest::kittest::Queryable;

use super::harness::Editor;
use crate::document::examples;
use crate::length::LengthMethod;

#[test]
fn the_length_leads_and_the_tree_and_the_canvas_answer_the_pointer() {
    let mut editor = Editor::launch();
    editor.click("Length");
    assert!(editor.shows("31.6153173505 mm"));
    editor.wait_for("accepted: ");
    let tree = editor
        .harness
        .get_by_label("Diagram of the recursion")
        .rect();
    let finds_the_root = (0..tree.width() as usize).step_by(8).any(|x| {
        editor
            .harness
            .hover_at(tree.left_top() + vec2(x as f32, 8.0));
        editor.harness.run_steps(2);
        editor.shows("from t = 0 to 1: ")
    });
    assert!(finds_the_root);
    let on_curve = editor
        .app()
        .canvas
        .grab_at(editor.app().state.curve(0).unwrap().point(0.4));
    editor.harness.hover_at(on_curve);
    editor.harness.run_steps(3);
    assert!(editor.app().state.hint.ends_with(": accepted"));
}

#[test]
fn unshifted_probes_are_fooled_by_the_sine_and_the_panel_says_so() {
    let mut editor = Editor::launch();
    editor.click("Length");
    editor.app_mut().state.edit("Sine", |document| {
        document.curves = examples::get("sine").unwrap().curves;
        document.settings.length.method = LengthMethod::TwoChord;
    });
    editor.settle();
    editor.click("Test points (probes)");
    assert!(!editor.shows("The probes missed"));
    editor.type_into("Shift q", "0");
    editor.settle();
    assert!(editor.shows("The probes missed") && editor.shows("80 mm"));
}
