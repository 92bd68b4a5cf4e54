//! Offsets that follow their sources.

use eframe::egui::{Event, Key, Modifiers, vec2};

use super::harness::Editor;
use crate::Point;
use crate::curve::{AnyCurve, Curve};
use crate::document::{Definition, Document, Entry, Segment};
use crate::editor::model::state::State;

/// Two squares of 30, with a bridge between them that is 4 wide.
fn dumbbell() -> Editor {
    let x = [30, 30, 60, 60, 90, 90, 60, 60, 30, 30, 0];
    let y = [0, 13, 13, 0, 0, 30, 30, 17, 17, 30, 30];
    let line = |(x, y): (i32, i32)| Segment::Line {
        to: Point([x, y, 0].map(f64::from)),
    };
    let path = Definition::Path {
        start: Point::ZERO,
        segments: x.into_iter().zip(y).map(line).collect(),
        closed: true,
    };
    let mut editor = Editor::launch();
    editor.app_mut().state = State::new(Document {
        units: Some("mm".into()),
        curves: vec![Entry::new("bar", path)],
        ..Document::default()
    });
    editor.app_mut().start_afresh();
    editor.settle();
    editor.menu(&["Curve", "Offset…"]);
    editor.harness.event(Event::Text("0.1 cm".into()));
    editor.press(Modifiers::NONE, Key::Enter);
    editor
}

#[track_caller]
fn assert_follows(editor: &Editor, [source, offset]: [usize; 2], distance: f64) {
    let curves = &editor.document().curves;
    let (Ok(AnyCurve::Plane(source)), Ok(offset)) =
        (curves[source].build(), curves[offset].build())
    else {
        panic!("no curves");
    };
    for step in 0..40 {
        let point = offset.point(offset.domain()[1] * f64::from(step) / 40.0);
        let found = source.nearest(point.resized::<2>()).unwrap().distance;
        assert!((found - distance).abs() < 1e-3, "{found}");
    }
}

fn set_distance(editor: &mut Editor, text: &str) {
    editor.type_into("Offset distance", text);
    editor.settle();
}

#[test]
fn a_new_offset_is_selected_takes_the_typed_distance_and_is_saved() {
    let mut editor = dumbbell();
    assert_eq!(editor.app().state.current, Some(1));
    assert!(editor.document().curves[0].as_is && !editor.document().curves[1].as_is);
    assert_follows(&editor, [0, 1], 1.0);
    editor.click("Outside");
    let [low, _] = editor.app().state.curve(1).unwrap().bounds();
    assert!(low.distance(Point([-1.0, -1.0, 0.0])) < 1e-9);
    let saved = Document::from_json(&editor.document().to_compatible_json()).unwrap();
    assert_eq!(saved.curves, editor.document().curves);
}

#[test]
fn it_follows_a_drag_in_the_same_step_of_the_history() {
    let mut editor = dumbbell();
    let before = editor.document().clone();
    editor.click("Follows bar");
    editor.drag_point(1, vec2(25.0, 30.0));
    let after = editor.document().clone();
    assert_ne!(after.curves[1], before.curves[1]);
    assert_follows(&editor, [0, 1], 1.0);
    editor.menu(&["Edit", "Undo"]);
    assert_eq!(*editor.document(), before);
    editor.menu(&["Edit", "Redo"]);
    assert_eq!(*editor.document(), after);
}

#[test]
fn loops_come_and_go_and_an_offset_that_leaves_nothing_says_so() {
    let mut editor = dumbbell();
    set_distance(&mut editor, "3");
    assert_eq!(editor.document().curves.len(), 3);
    assert_follows(&editor, [0, 2], 3.0);
    set_distance(&mut editor, "20");
    assert!(editor.shows("leaves nothing"));
    assert_eq!(editor.document().curves.len(), 2);
    assert!(editor.document().curves[1].build().is_err());
    assert!(Document::from_json(&editor.document().to_json()).is_ok());
    for count in [3, 2, 2, 1] {
        editor.menu(&["Edit", "Undo"]);
        assert_eq!(editor.document().curves.len(), count);
    }
    for count in [2, 2, 3, 2] {
        editor.menu(&["Edit", "Redo"]);
        assert_eq!(editor.document().curves.len(), count);
    }
}

#[test]
fn a_copy_follows_the_source_that_was_copied_with_it_and_a_lone_offset_comes_loose() {
    let mut editor = dumbbell();
    editor.app_mut().state.select_curves([0, 1]);
    editor.menu(&["Curve", "Duplicate"]);
    editor.menu(&["Arrange", "Move by…"]);
    editor.type_into("Along x value", "200");
    editor.settle();
    let curves = editor.document().curves.clone();
    assert_ne!(curves[0].id, curves[2].id);
    for source in [0, 2] {
        assert_eq!(
            curves[source + 1].offset.map(|link| link.source),
            curves[source].id
        );
        assert_follows(&editor, [source, source + 1], 1.0);
    }
    editor.app_mut().state.select_curves([3]);
    editor.menu(&["Curve", "Reverse"]);
    assert_eq!(editor.document().curves[3].offset, None);
    editor.app_mut().state.select_curves([0]);
    editor.menu(&["Draw", "Delete"]);
    assert_eq!(editor.document().curves[0].offset, None);
    assert_eq!(editor.document().curves[0].definition, curves[1].definition);
    editor.menu(&["Edit", "Undo"]);
    assert_eq!(editor.document().curves[1], curves[1]);
}
