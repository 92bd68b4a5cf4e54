//! The Curve menu, the list of curves, the aids to seeing and the picture for tracing.

use eframe::egui::{Event, Key, Modifiers, OutputCommand, Shape, Vec2};
use egui_kittest::kittest::Queryable;

use super::harness::Editor;
use crate::Point;
use crate::document::{Definition, Document};

const ARCH: &str = r#"{"name": "arch", "type": "bezier", "points": [[0, 0], [2, 4], [4, 0]]}"#;

fn with_curves(curves: &str) -> Editor {
    let folder = tempfile::tempdir().unwrap();
    let text = format!(
        r#"{{"version": 1, "units": "mm", "settings": {{"tool": "length"}}, "curves": [{curves}]}}"#
    );
    std::fs::write(folder.path().join("curves.json"), text).unwrap();
    Editor::launch_with(Some(folder.path().join("curves.json")))
}

fn painted(editor: &Editor, wanted: impl Fn(&Shape) -> bool) -> bool {
    editor
        .harness
        .output()
        .shapes
        .iter()
        .any(|clipped| wanted(&clipped.shape))
}

#[test]
fn a_curve_is_split_at_a_click_joined_again_and_restored_by_undo() {
    let mut editor = with_curves(ARCH);
    let before = editor.document().clone();
    editor.menu(&["Curve", "Split at a click"]);
    let place = editor.hold_and_move(Point([1.0, 1.5, 0.0]), Vec2::ZERO);
    editor.release(place);
    assert!(editor.document().curves[1].points()[0].distance(Point([1.0, 1.5, 0.0])) < 0.02);
    editor.press(Modifiers::SHIFT, Key::J);
    assert_eq!(
        (
            editor.document().curves.len(),
            editor.document().curves[0].kind()
        ),
        (1, "path")
    );
    editor.press(Modifiers::SHIFT, Key::J);
    assert!(editor.shows("no other open curve"));
    (0..2).for_each(|_| editor.press(Modifiers::COMMAND, Key::Z));
    assert_eq!(*editor.document(), before);
}

#[test]
fn weights_and_knots_are_typed_in_and_faulty_ones_change_nothing() {
    let mut editor = with_curves(ARCH);
    editor.menu(&["Curve", "Convert to NURBS"]);
    editor.type_into("Point 2 weight", "3");
    editor.settle();
    assert!((editor.app().state.curve(0).unwrap().point(0.5)[1] - 3.0).abs() < 1e-12);
    let before = editor.document().clone();
    editor.type_into("Point 2 weight", "-1");
    editor.wait_for("must be positive");
    editor.click("Knots (6)");
    editor.type_into("Knot values", "0 0 2 1 1 1");
    editor.wait_for("knots must not fall");
    assert_eq!(*editor.document(), before);
    editor.type_into("Knot values", "0 0 0 2 2 2");
    editor.settle();
    assert!(
        matches!(&editor.document().curves[0].definition, Definition::Nurbs { knots, .. } if knots[5] == 2.0)
    );
}

#[test]
fn a_cut_curve_pastes_back_and_a_duplicate_is_hidden_by_its_eye() {
    let mut editor = with_curves(ARCH);
    let before = editor.document().curves.clone();
    editor.harness.event(Event::Cut);
    editor.harness.step();
    let [OutputCommand::CopyText(text)] = &editor.harness.output().platform_output.commands[..]
    else {
        panic!()
    };
    assert_eq!(
        (
            Document::from_json(text).unwrap().curves,
            editor.document().curves.len()
        ),
        (before.clone(), 0)
    );
    editor.harness.event(Event::Paste(text.clone()));
    editor.wait_for("Added 1 curve");
    assert_eq!(editor.document().curves, before);
    editor.press(Modifiers::COMMAND, Key::D);
    editor.click("Hide arch copy");
    assert_eq!(
        editor
            .document()
            .curves
            .iter()
            .map(|entry| entry.hidden)
            .collect::<Vec<_>>(),
        [false, true]
    );
}

#[test]
fn choosing_a_curve_that_is_off_the_canvas_brings_it_into_view() {
    let far =
        r#"{"name": "far", "hidden": true, "type": "bezier", "points": [[900, 0], [904, 4]]}"#;
    let mut editor = with_curves(&format!("{ARCH}, {far}"));
    let shows = |editor: &Editor| {
        editor
            .harness
            .get_by_label("Canvas")
            .rect()
            .contains(editor.app().canvas.to_screen(Point([902.0, 2.0, 0.0])))
    };
    editor.click("Show far");
    assert!(!shows(&editor));
    editor.click("far");
    assert!(shows(&editor));
}

#[test]
fn the_circle_under_the_cursor_gives_the_radius_and_the_comb_adds_teeth() {
    let mut editor =
        with_curves(r#"{"type": "formula", "x": "7*cos(t)", "y": "7*sin(t)", "range": [0, 3]}"#);
    editor.press(Modifiers::SHIFT, Key::U);
    editor
        .harness
        .hover_at(editor.app().canvas.to_screen(Point([0.0, 7.0, 0.0])));
    let is_radius =
        |shape: &Shape| matches!(shape, Shape::Text(text) if text.galley.text() == "Radius 7 mm");
    editor.eventually(|editor| painted(editor, is_radius));
    let before = editor.harness.output().shapes.len();
    editor.press(Modifiers::SHIFT, Key::K);
    editor.eventually(|editor| editor.harness.output().shapes.len() > before + 50);
}

#[test]
fn a_picture_lies_to_scale_behind_the_curves_and_is_saved_with_the_document() {
    let mut editor = with_curves(ARCH);
    let path = editor.path("scan.png");
    std::fs::write(&path, "no picture").unwrap();
    editor.menu(&["Picture for tracing"]);
    editor.choose(&path);
    editor.wait_for("scan.png: this is no PNG or JPEG");
    image::RgbImage::new(40, 20).save(&path).unwrap();
    editor.menu(&["Picture for tracing"]);
    editor.choose(&path);
    editor.wait_for("is saved with the document");
    for (field, text) in [
        ("Picture width", "4"),
        ("Picture left edge", "0"),
        ("Picture bottom edge", "1"),
    ] {
        editor.type_into(field, text);
        editor.settle();
    }
    let corner = editor.app().canvas.to_screen(Point([4.0, 3.0, 0.0]));
    let is_picture = |shape: &Shape| matches!(shape, Shape::Mesh(mesh) if mesh.vertices.last().is_some_and(|last| last.pos == corner));
    assert!(painted(&editor, is_picture) && editor.app().state.is_dirty());

    let saved = editor.path("traced.json");
    editor.menu(&["File", "Save as"]);
    editor.choose(&saved);
    std::fs::remove_file(&path).unwrap();
    let mut reopened = Editor::launch_with(Some(saved));
    reopened.eventually(|editor| {
        let corner = editor.app().canvas.to_screen(Point([4.0, 3.0, 0.0]));
        painted(editor, |shape| matches!(shape, Shape::Mesh(mesh) if mesh.vertices.last().is_some_and(|last| last.pos == corner)))
    });
    assert!(!reopened.app().state.is_dirty());

    editor.click("Remove picture");
    assert!(!painted(&editor, is_picture));
    editor.menu(&["Edit", "Undo"]);
    editor.eventually(|editor| painted(editor, is_picture));
}

#[test]
fn a_fitted_view_has_room_for_the_comb() {
    let mut editor =
        with_curves(r#"{"type": "formula", "x": "cos(t)", "y": "sin(t)", "range": [0, 6]}"#);
    editor.press(Modifiers::SHIFT, Key::K);
    editor.press(Modifiers::NONE, Key::F);
    let canvas = editor.harness.get_by_label("Canvas").rect();
    let tips = |editor: &Editor| {
        editor
            .harness
            .output()
            .shapes
            .iter()
            .find_map(|clipped| match &clipped.shape {
                Shape::Path(path)
                    if clipped.shape.visual_bounding_rect().height() > 0.9 * canvas.height() =>
                {
                    Some(path.points.clone())
                }
                _ => None,
            })
    };
    editor.eventually(|editor| tips(editor).is_some());
    assert!(
        tips(&editor)
            .unwrap()
            .iter()
            .all(|tip| canvas.contains(*tip))
    );
}

#[test]
fn a_half_typed_name_goes_to_no_curve_of_the_next_document() {
    let mut editor = with_curves(ARCH);
    editor.click("Rename");
    editor.press(Modifiers::COMMAND, Key::N);
    editor.menu(&["Add curve", "Circle"]);
    assert_eq!(editor.document().curves[0].name, "Circle 1");
}

#[test]
fn keys_do_not_reach_the_curve_behind_a_box() {
    let mut editor = with_curves(ARCH);
    editor.menu(&["Help", "About"]);
    editor.press(Modifiers::SHIFT, Key::R);
    assert!(editor.shows("Licence") && !editor.app().state.is_dirty());
}

#[test]
fn a_spline_of_absurd_degree_is_shown_as_faulty() {
    let points = r#""points": [[0, 0], [1, 1], [2, 0]], "knots": [0, 1]"#;
    let mut editor = with_curves(&format!(
        r#"{{"type": "nurbs", "degree": 9223372036854775808, {points}}}"#
    ));
    editor.click("Point 2");
    editor.click("Remove points");
    assert!(editor.app().state.curve_error(0).is_some() && !editor.app().state.is_dirty());
}
