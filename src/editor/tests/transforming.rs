//! Typed transforms, work in space, and the handles of a long path.

use eframe::egui::{Event, Key, Modifiers, Vec2};

use super::drawing::{at, hook, open};
use super::harness::Editor;
use crate::Point;
use crate::document::{Definition, Document, Entry, Segment, examples};
use crate::editor::model::edit::Starter;

const NONE: Modifiers = Modifiers::NONE;

impl Editor {
    /// Opens a transform's dialog and types into whatever has the keyboard.
    fn transform(&mut self, command: &str, text: &str) {
        self.menu(&["Arrange", command]);
        self.harness.event(Event::Text(text.to_owned()));
        self.press(NONE, Key::Enter);
    }
}

#[test]
fn the_dialogs_take_the_keyboard_every_time() {
    let mut editor = open(vec![hook()]);
    for (command, text) in [
        ("Scale by", "200"),
        ("Rotate by", "180"),
        ("Scale by", "150"),
    ] {
        editor.transform(command, text);
    }
    editor.assert_points(
        &[[80.0, 60.0], [-40.0, 60.0], [-40.0, 0.0], [50.0, -30.0]],
        1e-12,
    );
}

#[test]
fn with_one_point_selected_the_curve_turns_about_it() {
    let mut editor = open(vec![hook()]);
    editor.tap(40.0, 0.0);
    editor.transform("Rotate by", "90");
    editor.assert_points(
        &[[40.0, -40.0], [40.0, 0.0], [20.0, 0.0], [10.0, -30.0]],
        0.0,
    );
}

#[test]
fn a_formula_takes_eight_rotations_and_keeps_its_text() {
    let entry = Starter::Formula.entry(&Document::default(), at(3.0, 4.0), 10.0);
    let (before, mut editor) = (entry.build().unwrap(), open(vec![entry.clone()]));
    (0..8).for_each(|_| editor.transform("Rotate by", "22.5"));
    let text = |entry: &Entry| match &entry.definition {
        Definition::Formula { x, y, .. } => [x.clone(), y.clone()],
        _ => panic!("it is no formula"),
    };
    assert_eq!(text(&editor.document().curves[0]), text(&entry));
    let (after, [from, to]) = (editor.app().state.curve(0).unwrap(), before.domain());
    let t = from + 0.3 * (to - from);
    let (old, new) = (
        before.point(t) - before.point(from),
        after.point(t) - after.point(from),
    );
    assert!(new.distance(-old) < 1e-7);
}

#[test]
fn in_space_a_rotation_has_an_axis_and_a_scale_takes_in_z() {
    let points = vec![Point([-1.0, -2.0, -3.0]), Point([1.0, 2.0, 3.0])];
    let mut editor = open(vec![Entry::new("", Definition::Bezier { points })]);
    editor.menu(&["Arrange", "Rotate by"]);
    editor.click("About x");
    editor.click("Rotate");
    assert_eq!(editor.current_points()[1], Point([1.0, -3.0, 2.0]));
    editor.transform("Scale by", "200");
    assert_eq!(editor.current_points()[1], Point([2.0, -6.0, 4.0]));
}

#[test]
fn the_pen_draws_in_a_chosen_plane_at_a_typed_depth() {
    let mut editor = open(Vec::new());
    editor.press(NONE, Key::P);
    editor.click("XZ");
    editor.type_into("Depth of the pen", "7");
    editor.settle();
    let places = [Point([-20.0, 7.0, 10.0]), Point([30.0, 7.0, -15.0])];
    for place in places {
        editor.stroke(editor.app().canvas.to_screen(place), Vec2::ZERO, NONE);
    }
    editor.press(NONE, Key::Enter);
    assert_eq!(editor.current_points(), places);
    assert!(editor.document().curves[0].spatial);
}

#[test]
fn a_long_path_shows_more_handles_as_the_view_comes_closer_and_none_when_they_are_hidden() {
    let piece = |index: u32| {
        let x = 3.0 * f64::from(index);
        Segment::Bezier {
            controls: vec![at(x + 1.0, 2.0), at(x + 2.0, -2.0)],
            to: at(x + 3.0, 0.0),
            weights: None,
        }
    };
    let path = Definition::path(Point::ZERO, (0..300).map(piece).collect(), false);
    let mut editor = open(vec![Entry::new("", path)]);
    let shown = |editor: &Editor| editor.app().canvas.count_handles(&editor.app().state);
    assert!((10..30).contains(&shown(&editor)), "{}", shown(&editor));
    editor.app_mut().canvas.zoom(30.0);
    editor.settle();
    assert_eq!(shown(&editor), 901);
    editor.tap(451.0, 2.0);
    assert_eq!(editor.selection(), [451]);
    editor.press(NONE, Key::Escape);
    editor.menu(&["View", "Handles"]);
    editor.tap(451.0, 2.0);
    assert_eq!((shown(&editor), editor.selection()), (0, vec![]));
}

#[test]
fn fit_takes_in_the_handles() {
    let mut editor = open(examples::get("wavy").unwrap().curves);
    editor.press(NONE, Key::F);
    let canvas = &editor.app().canvas;
    for point in editor.current_points() {
        assert_eq!(canvas.grab_at(point), canvas.to_screen(point));
    }
}
