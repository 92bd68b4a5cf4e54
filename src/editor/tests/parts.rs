//! Dividing by length, with corners, pins, gaps and the cut list.

use eframe::egui::{Key, Modifiers, Shape, Vec2, vec2};
use egui_kittest::kittest::Queryable;

use super::dialogs::copied;
use super::dividing::partition;
use super::drawing::at;
use super::harness::Editor;
use crate::document::{Document, examples};
use crate::editor::widgets::theme::Palette;

const NONE: Modifiers = Modifiers::NONE;
const LINE: &str = r#"{"type": "bezier", "points": [[0, 0], [100, 0]]}"#;

fn show(document: Document) -> Editor {
    let mut editor = Editor::launch();
    editor.app_mut().files.start_with("test", document);
    editor.settle();
    editor
}

fn open(curve: &str, divide: &str) -> Editor {
    let text = format!(
        r#"{{"version": 2, "units": "mm", "curves": [{curve}], "settings": {{"divide": {{{divide}}}}}}}"#
    );
    show(Document::from_json(&text).unwrap())
}

fn polygon(points: &str, closed: bool) -> String {
    format!(r#"{{"type": "series", "polyline": true, "closed": {closed}, "points": [{points}]}}"#)
}

fn enter(editor: &mut Editor, label: &str, text: &str) {
    editor.type_into(label, text);
    editor.settle();
    editor.harness.run_steps(2);
}

/// The colours of the lines on screen that are at least this wide.
fn line_colours(editor: &Editor, width: f32) -> Vec<eframe::egui::Color32> {
    let shapes = editor.harness.output().shapes.iter();
    let colour = |shape: &Shape| match shape {
        Shape::Path(path) if path.stroke.width >= width => match path.stroke.color {
            eframe::egui::epaint::ColorMode::Solid(colour) => Some(colour),
            _ => None,
        },
        _ => None,
    };
    shapes.filter_map(|it| colour(&it.shape)).collect()
}

fn palette(editor: &Editor) -> Palette {
    Palette::of(&editor.harness.ctx.global_style().visuals)
}

#[test]
fn a_length_gives_the_number_of_panels_in_multiples_and_with_gaps() {
    let mut editor = open(LINE, "");
    editor.pick("Divide by", "Length, at most");
    enter(&mut editor, "At most", "2.4 cm");
    assert!(editor.shows("5 panels of 20 mm"));
    enter(&mut editor, "In multiples of", "4");
    assert!(editor.shows("8 panels of 12.5 mm"));
    enter(&mut editor, "In multiples of", "1");
    editor.pick("Divide by", "Length, about");
    assert!(editor.shows("4 panels of 25 mm"));
    enter(&mut editor, "Joint gap", "2");
    assert!(editor.shows("4 panels of 23.5 mm"));
    enter(&mut editor, "Joint gap", "none");
    enter(&mut editor, "Hole diameter", "1");
    assert!(editor.shows("5 holes, 25 mm apart"));
}

#[test]
fn a_pin_is_set_dragged_and_removed_in_a_step_each() {
    let mut editor = open(LINE, r#""by": "at_most", "chord": 25"#);
    let pins = |editor: &Editor| editor.document().curves[0].pins.clone();
    let is_kept = |editor: &Editor, x: f64| {
        let ([pin], points) = (pins(editor).try_into().unwrap(), partition(editor).1);
        pin.distance(at(x, 0.0)) < 0.5 && points.iter().any(|it| it.distance(pin) < 1e-9)
    };
    editor.tap(30.0, 0.0);
    assert!(pins(&editor).is_empty());
    editor.click("Pin points");
    editor.tap(30.0, 0.0);
    assert!(is_kept(&editor, 30.0) && editor.shows("2 stretches"));
    editor.press(NONE, Key::Escape);
    editor.app_mut().state.select_curves([0]);
    editor.settle();

    let head = |editor: &Editor, x| editor.seen(x, 0.0) - vec2(0.0, 18.0);
    let way = editor.seen(60.0, 10.0) - editor.seen(30.0, 0.0);
    editor.stroke(head(&editor, 30.0), way, NONE);
    assert!(is_kept(&editor, 60.0) && editor.shows("Stretch 1: 3 × "));
    assert_eq!(editor.current_points(), [at(0.0, 0.0), at(100.0, 0.0)]);
    editor.click("Remove pins");
    assert!(editor.shows("4 panels of 25 mm"));
    for x in [60.0, 30.0] {
        editor.press(Modifiers::COMMAND, Key::Z);
        assert!(is_kept(&editor, x));
    }
    enter(&mut editor, "Selection width", "200");
    assert!(is_kept(&editor, 60.0));
    let pos = head(&editor, 60.0);
    editor.harness.hover_at(pos);
    editor.harness.run_steps(10);
    for pressed in [true, false, true, false] {
        let (button, modifiers) = (eframe::egui::PointerButton::Primary, NONE);
        editor.harness.event(eframe::egui::Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers,
        });
    }
    editor.settle();
    assert!(pins(&editor).is_empty() && editor.current_points().len() == 2);
}

#[test]
fn kept_corners_give_stretches_and_like_parts_are_counted_together() {
    let frame = polygon("[0, 0], [100, 0], [100, 40], [0, 40]", true);
    let mut editor = open(&frame, r#""by": "at_most", "chord": 50"#);
    editor.click("Keep corners");
    assert!(editor.shows("6 panels of 40 to 50 mm"));
    assert!(
        editor.shows("Stretch 1: 2 × 50 mm, 0%") && editor.shows("Stretch 2: 1 × 40 mm, −20.0%")
    );
    enter(&mut editor, "Part width", "10");
    editor.wait_for("Part 3, Kind B, Length (mm) 40.00, Start mitre (°) 45.00, End mitre (°) 45.00, Left edge (mm) 30.00");

    let is_lit = |editor: &Editor| line_colours(editor, 3.0).contains(&palette(editor).selection);
    assert!(!is_lit(&editor));
    editor.harness.get_by_label_contains("Part 3,").hover();
    editor.harness.run_steps(3);
    assert!(is_lit(&editor));
    editor.harness.hover_at(editor.seen(97.0, 20.0));
    editor.harness.run_steps(3);
    let row = editor.harness.get_by_label_contains("Part 3,");
    assert_eq!(
        egui_kittest::kittest::NodeT::accesskit_node(&row).toggled(),
        Some(true.into())
    );

    editor.click("Group");
    editor.harness.get_by_label("Copy the cut list").click();
    let rows: Vec<_> = copied(&mut editor)
        .lines()
        .skip(1)
        .map(str::to_owned)
        .collect();
    assert_eq!(
        rows,
        [
            "A\t4\t50.00\t45.00\t0.00\t45.00\t55.00",
            "B\t2\t40.00\t45.00\t45.00\t30.00\t50.00"
        ]
    );
}

#[test]
fn the_solutions_and_the_trees_are_those_of_the_selected_stretch() {
    let mut document = examples::get("wavy").unwrap();
    let wavy = document.curves[0].points();
    let (controls, end) = (&wavy[1..wavy.len() - 1], wavy[wavy.len() - 1]);
    let alone = partition(&show(document.clone())).1;
    let chord = alone[0].distance(alone[1]);
    let segments = vec![
        crate::document::Segment::Line { to: wavy[0] },
        crate::document::Segment::Bezier {
            controls: controls.to_vec(),
            weights: Default::default(),
            to: end,
        },
    ];
    document.curves[0].definition = crate::document::Definition::Path {
        start: wavy[0] - at(chord, 0.0),
        segments,
        closed: false,
    };
    document.curves[0].pins = vec![wavy[0]];
    document.settings.divide.count = 4;
    let mut editor = show(document);
    editor.click("How it is found");
    editor
        .harness
        .get_by_label_contains("Stretch 2: 3 × ")
        .click();
    editor.wait_for("5 solutions");
    editor.wait_for("3 chords, 1 forward");
    let before = partition(&editor).1;
    editor.harness.get_by_label_contains("Solution 4:").click();
    editor.settle();
    let after = partition(&editor).1;
    assert!(after[..2] == before[..2] && after[2].distance(before[2]) > 0.01 * chord);
    assert!((after[1].distance(after[2]) - after[3].distance(after[4])).abs() < 1e-6);
}

#[test]
fn what_the_chords_skip_is_drawn_as_a_fault() {
    let hairpin = polygon("[0, 0], [100, 0], [100, 1], [0, 1]", false);
    let mut editor = open(&hairpin, r#""count": 3"#);
    let is_marked = |editor: &Editor| line_colours(editor, 3.0).contains(&palette(editor).over);
    assert!(is_marked(&editor) && editor.shows("skips part of the curve"));
    editor.click("Keep corners");
    assert!(!is_marked(&editor) && !editor.shows("skips part of the curve"));
}

#[test]
fn very_many_parts_put_few_shapes_on_the_screen() {
    let mut editor = open(LINE, r#""count": 100000, "width": 1, "hole": 0.00001"#);
    editor.wait_for("Part 2,");
    editor.stroke(editor.seen(50.0, 0.0), Vec2::ZERO, NONE);
    assert!(editor.harness.output().shapes.len() < 5000);
}

#[test]
fn a_start_with_a_partition_is_offered_and_kept_corners_leave_none_to_drag() {
    let has_flag = |editor: &Editor| {
        let is_flag =
            |shape: &Shape| matches!(shape, Shape::Text(it) if it.galley.text() == "Start");
        (editor.harness.output().shapes.iter()).any(|it| is_flag(&it.shape))
    };
    let sliver = polygon("[10, 10], [110, 15], [110, 5]", true);
    let mut editor = open(&sliver, r#""count": 3"#);
    editor.click("Use that start");
    let points = partition(&editor).1;
    let sides = [0, 1, 2].map(|side| points[side].distance(points[side + 1]));
    assert!(sides.iter().all(|side| (side - sides[0]).abs() < 1e-6));
    assert!(editor.document().curves[0].start.is_some() && has_flag(&editor));

    editor.click("Keep corners");
    editor.harness.run_steps(2);
    assert!(!has_flag(&editor));
}
