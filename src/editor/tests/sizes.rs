//! Typed sizes and places, arithmetic in fields, and changes of unit.

use std::f64::consts::PI;

use eframe::egui::{Key, Modifiers, pos2};
use egui_kittest::kittest::Queryable;

use super::harness::Editor;
use crate::Point;
use crate::document::{Definition, Document, examples};
use crate::editor::model::state::State;

/// Its control point is twice as high as it is.
const ARCH: &str = r#"{"type": "bezier", "points": [[0, 0], [20, 40], [40, 0]]}"#;
const CIRCLE: &str = r#"{"type": "formula", "x": "60 + 10cos(t)", "y": "10sin(t)", "range": [0, 6.283185307179586]}"#;

fn editing(document: Document) -> Editor {
    let mut editor = Editor::launch();
    editor.app_mut().state = State::new(document);
    editor.app_mut().start_afresh();
    editor.settle();
    editor
}

fn in_millimetres(curves: &[&str], rest: &str) -> Editor {
    let curves = curves.join(",");
    let text = format!(r#"{{"version": 2, "units": "mm", "curves": [{curves}]{rest}}}"#);
    editing(Document::from_json(&text).unwrap())
}

fn enter(editor: &mut Editor, label: &str, text: &str) {
    editor.type_into(label, text);
    editor.settle();
}

fn text_of(editor: &Editor, label: &str) -> String {
    editor.harness.get_by_label(label).value().unwrap()
}

/// The left, bottom, right and top of all curves, and their length, from dense samples.
fn sampled(editor: &Editor) -> [f64; 5] {
    let (mut all, mut length) = (Vec::new(), 0.0);
    for entry in &editor.document().curves {
        let curve = entry.build().unwrap();
        let [from, to] = curve.domain();
        let at = |step| curve.point(from + (to - from) * f64::from(step) / 40_000.0);
        let points: Vec<_> = (0..=40_000).map(at).collect();
        length += points.windows(2).map(|p| p[0].distance(p[1])).sum::<f64>();
        all.extend(points);
    }
    let [low, high] = Point::bounds(all).unwrap();
    [low[0], low[1], high[0], high[1], length]
}

#[track_caller]
fn assert_near(found: &[f64], wanted: &[f64]) {
    let near = found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-3);
    assert!(near, "{found:?} is not {wanted:?}");
}

#[test]
fn a_width_is_typed_about_the_anchor_as_one_step() {
    let mut editor = in_millimetres(&[ARCH], "");
    let before = editor.document().clone();
    assert_eq!(text_of(&editor, "Selection height"), "20");
    editor.click("Anchor at the top right");
    enter(&mut editor, "Selection width", "9 cm");
    assert_near(&sampled(&editor), &[-50.0, -25.0, 40.0, 20.0]);
    assert_eq!(text_of(&editor, "Selection height"), "45");
    editor.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(*editor.document(), before);

    enter(&mut editor, "Selection length", "6 m");
    assert_near(&sampled(&editor)[2..], &[40.0, 20.0, 6000.0]);
    enter(&mut editor, "Selection width", "0");
    assert!(editor.shows("must be more than 0"));
}

#[test]
fn several_curves_are_sized_together_and_their_page_follows() {
    let page = r#", "page": {"min": [0, -10], "size": [80, 40]}"#;
    let mut editor = in_millimetres(&[ARCH, CIRCLE], page);
    editor.app_mut().state.select_curves([0, 1]);
    editor.settle();
    editor.click("Keep proportions");
    enter(&mut editor, "Selection width", "70 * 2");
    assert_near(&sampled(&editor), &[0.0, -10.0, 140.0, 20.0]);
    assert_near(&editor.document().page.unwrap().size, &[160.0, 40.0]);
    enter(&mut editor, "Position y", "1 in");
    assert_near(&sampled(&editor), &[0.0, 25.4, 140.0, 55.4]);
    assert!(editor.document().to_json().contains("60 + 10cos(t)"));
}

#[test]
fn a_path_of_arcs_stretches_into_an_ellipse() {
    use crate::document::{Entry, Segment};
    let half = |via, to| Segment::Arc {
        via: Point([0.0, via, 0.0]),
        to: Point([to, 0.0, 0.0]),
        sweep: PI,
    };
    let circle = Definition::Path {
        start: Point([1.0, 0.0, 0.0]),
        segments: vec![half(1.0, -1.0), half(-1.0, 1.0)],
        closed: true,
    };
    let mut editor = editing(Document {
        curves: vec![Entry::new("", circle)],
        ..Document::default()
    });
    editor.click("Keep proportions");
    editor.click("Anchor at the centre");
    enter(&mut editor, "Selection width", "4");
    // The perimeter is 8 E(3/4).
    assert_near(&sampled(&editor), &[-2.0, -1.0, 2.0, 1.0, 9.688_448]);
    enter(&mut editor, "Position x", "4 mm");
    assert!(editor.shows("The document has no unit"));
    enter(&mut editor, "Selection width", "8 cm");
    assert_eq!(editor.app().state.unit(), "cm");
    assert_near(&sampled(&editor), &[-4.0, -1.0, 4.0, 1.0]);
}

#[test]
fn a_stretched_series_has_the_typed_size_and_keeps_its_other_one() {
    let series = r#"{"type": "series", "points": [[0, 0], [10, 8], [25, 11], [34, 4], [31, -6]]}"#;
    let mut editor = in_millimetres(&[series], "");
    let [left, bottom, right, ..] = sampled(&editor);
    editor.click("Keep proportions");
    enter(&mut editor, "Selection height", "50");
    assert_near(&sampled(&editor), &[left, bottom, right, bottom + 50.0]);
}

#[test]
fn an_airfoil_is_made_200_mm_with_its_nose_at_the_origin() {
    let mut document = examples::get("airfoil").unwrap();
    if let Definition::Series { marks, .. } = &mut document.curves[0].definition {
        marks.fair = 1e-4;
    }
    let mut editor = editing(document);
    editor.menu(&["Unit: ", "mm"]);
    editor.click("Convert");
    enter(&mut editor, "Selection width", "200");
    editor.app_mut().state.selected = [30].into();
    editor.pick("Anchor", "Point");
    enter(&mut editor, "Position x", "0");
    enter(&mut editor, "Position y", "0");
    let entry = &editor.document().curves[0];
    assert_near(&entry.build().unwrap().point(30.0).0, &[0.0; 3]);
    assert_near(&[entry.fairing()], &[0.02]);
    let [left, _, right, ..] = sampled(&editor);
    assert_near(&[right - left], &[200.0]);
}

#[test]
fn a_curve_in_space_has_a_depth_and_is_placed_by_its_start() {
    let line = r#"{"type": "bezier", "points": [[4, 2, 1], [0, 0, 3]]}"#;
    let mut editor = in_millimetres(&[line], "");
    editor.pick("Anchor", "Start");
    enter(&mut editor, "Selection depth", "4");
    enter(&mut editor, "Position z", "0");
    let ends = [Point([4.0, 2.0, 0.0]), Point([-4.0, -2.0, 4.0])];
    assert_eq!(editor.document().curves[0].points(), ends);
}

#[test]
fn a_unit_is_converted_or_relabelled_and_new_documents_take_it() {
    let rest = r#", "page": {"min": [0, 10], "size": [80, 40]},
        "settings": {"divide": {"chord": 5}, "flatten": {"tolerance": 0.5}}"#;
    let mut editor = in_millimetres(&[ARCH], rest);
    let before = editor.document().clone();
    editor.menu(&["Unit: ", "cm"]);
    assert!(editor.shows("4 × 2 cm") && editor.shows("40 × 20 cm"));
    editor.click("Convert");
    assert_near(&sampled(&editor), &[0.0, 0.0, 4.0, 2.0]);
    let Document { settings, page, .. } = editor.document();
    assert_eq!(
        [settings.divide.chord, settings.flatten.tolerance],
        [0.5, 0.05]
    );
    assert_eq!(
        page.map(|page| [page.min, page.size]),
        Some([[0.0, 1.0], [8.0, 4.0]])
    );
    editor.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(*editor.document(), before);
    let canvas = editor.harness.get_by_label("Canvas").rect();
    assert!(canvas.contains(editor.app().canvas.grab_at(Point([40.0, 0.0, 0.0]))));

    editor.menu(&["Unit: ", "in"]);
    editor.click("Relabel");
    assert_eq!(editor.document().curves, before.curves);
    editor.press(Modifiers::COMMAND, Key::Z);
    editor.press(Modifiers::COMMAND, Key::N);
    editor.wait_until(|app| app.state.document().curves.is_empty());
    assert_eq!(editor.app().state.unit(), "in");
}

#[test]
fn the_first_new_document_is_in_millimetres() {
    let mut editor = Editor::launch();
    editor.press(Modifiers::COMMAND, Key::N);
    editor.wait_until(|app| app.state.document().curves.is_empty());
    assert_eq!(editor.app().state.unit(), "mm");
}

#[test]
fn coordinates_are_shown_rounded_and_take_units() {
    let noisy = r#"{"type": "bezier", "points": [[13.251999999999999, 1.8e-15], [20, 40]]}"#;
    let mut editor = in_millimetres(&[noisy], "");
    let before = editor.document().clone();
    for (label, shown) in [("Point 1 x", "13.252"), ("Point 1 y", "0")] {
        assert_eq!(text_of(&editor, label), shown);
        editor.harness.get_by_label(label).focus();
        editor.settle();
        assert_eq!(text_of(&editor, label), shown);
        editor.press(Modifiers::NONE, Key::Enter);
    }
    enter(&mut editor, "Point 2 x", "2 rods");
    assert!(editor.shows("\"rods\" is no unit"));
    assert_eq!(*editor.document(), before);
    enter(&mut editor, "Point 2 x", "3'6\"");
    assert_eq!(editor.document().curves[0].points()[1][0], 1066.8);
}

#[test]
fn a_tools_field_takes_units_keeps_its_digits_and_says_why_it_refuses() {
    let rest = r#", "settings": {"tool": "flatten", "flatten": {"tolerance": 0.123456789}}"#;
    let mut editor = in_millimetres(&[ARCH], rest);
    let tolerance = |editor: &Editor| editor.app().state.settings().flatten.tolerance;
    editor.harness.get_by_label("Tolerance").focus();
    editor.settle();
    editor.press(Modifiers::NONE, Key::Enter);
    assert_eq!(tolerance(&editor), 0.123456789);
    enter(&mut editor, "Tolerance", "1/100 in");
    assert_eq!(tolerance(&editor), 0.254);
    enter(&mut editor, "Tolerance", "1 +");
    assert!(editor.shows("Not a number"));
    assert_eq!(tolerance(&editor), 0.254);
}

#[test]
fn a_long_table_of_points_keeps_its_width_as_the_mouse_moves() {
    let mut editor = editing(examples::get("airfoil").unwrap());
    let width = editor.app().persistence.preferences.sizes.curves;
    let place = |editor: &Editor| editor.harness.get_by_label("Point 1 y").rect();
    let before = place(&editor);
    for step in 0..30 {
        editor
            .harness
            .hover_at(pos2(100.0, 100.0 + 20.0 * step as f32));
        editor.harness.step();
    }
    assert_eq!(place(&editor), before);
    assert!(before.right() < width);
    assert_eq!(editor.app().persistence.preferences.sizes.curves, width);
}

#[test]
fn a_typed_move_takes_units() {
    let mut editor = in_millimetres(&[ARCH], "");
    editor.menu(&["Arrange", "Move by"]);
    enter(&mut editor, "Along x value", "1 m + 2 cm");
    assert_near(&sampled(&editor), &[1020.0, 0.0, 1060.0, 20.0]);
}

#[test]
fn a_curves_own_settings_and_the_picture_are_converted_too() {
    let traced = include_str!("../../../tests/fixtures/v2/traced.json");
    let own = include_str!("../../../tests/fixtures/v2/own-settings.json");
    let mut document = Document::from_json(own).unwrap();
    document.picture = Document::from_json(traced).unwrap().picture;
    let mut editor = editing(document);
    editor.menu(&["Unit: ", "cm"]);
    editor.click("Convert");
    assert_eq!(editor.document().settings_of(0).flatten.tolerance, 0.05);
    let picture = editor.document().picture.as_ref().unwrap();
    assert_eq!((picture.corner, picture.width), ([0.0, -0.1], 0.4));
}
