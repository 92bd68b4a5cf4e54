//! The pen, the selection and its transforms.

use eframe::egui::{Event, Key, Modifiers, PointerButton, Pos2, Vec2, vec2};
use egui_kittest::kittest::Queryable;

use super::dividing::partition;
use super::harness::Editor;
use crate::Point;
use crate::document::{Definition, Document, Entry, Segment};
use crate::editor::model::edit::Starter;

const NONE: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;

pub(super) fn at(x: f64, y: f64) -> Point<3> {
    Point([x, y, 0.0])
}

pub(super) fn open(curves: Vec<Entry>) -> Editor {
    let mut editor = Editor::launch();
    editor.app_mut().files.start_with(
        "test",
        Document {
            curves,
            ..Document::default()
        },
    );
    editor.settle();
    editor
}

/// An open path of lines through (0, 0), (40, 0), (40, 20) and (10, 30).
pub(super) fn hook() -> Entry {
    let segments = [at(40.0, 0.0), at(40.0, 20.0), at(10.0, 30.0)]
        .map(|to| Segment::Line { to })
        .to_vec();
    Entry::new(
        "hook",
        Definition::Path {
            start: Point::ZERO,
            segments,
            closed: false,
        },
    )
}

impl Editor {
    pub(super) fn seen(&self, x: f64, y: f64) -> Pos2 {
        self.app().canvas.to_screen(at(x, y))
    }

    pub(super) fn current_points(&self) -> Vec<Point<3>> {
        self.document().curves[self.app().state.current.unwrap()].points()
    }

    pub(super) fn selection(&self) -> Vec<usize> {
        self.app().state.selected.iter().copied().collect()
    }

    /// Presses at `from`, moves by `by` and lets go, with `modifiers` held throughout.
    pub(super) fn stroke(&mut self, from: Pos2, by: Vec2, modifiers: Modifiers) {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers,
        };
        let moves = [0.5, 1.0].map(|share| Event::PointerMoved(from + by * share));
        for event in [Event::PointerMoved(from), button(from, true)]
            .into_iter()
            .chain(moves)
            .chain([button(from + by, false)])
        {
            self.harness
                .input_mut()
                .events
                .extend([Event::ModifiersChanged(modifiers), event]);
            self.harness.step();
        }
        self.harness
            .input_mut()
            .events
            .push(Event::ModifiersChanged(NONE));
        self.settle();
        // Long enough that the next click is not the second of two.
        self.harness.run_steps(8);
    }

    pub(super) fn tap(&mut self, x: f64, y: f64) {
        self.stroke(self.seen(x, y), Vec2::ZERO, NONE);
    }

    pub(super) fn assert_points(&self, expected: &[[f64; 2]], tolerance: f64) {
        let points = self.current_points();
        let near = points
            .iter()
            .zip(expected)
            .all(|(point, [x, y])| point.distance(at(*x, *y)) <= tolerance);
        assert!(near && points.len() == expected.len(), "{points:?}");
    }

    fn assert_one_undo_gives(&mut self, entry: Entry) {
        self.press(CTRL, Key::Z);
        assert_eq!(
            (&self.document().curves, self.app().state.undo_label()),
            (&vec![entry], None)
        );
    }
}

#[test]
fn a_designer_draws_divides_chooses_a_solution_undoes_and_exports() {
    let mut editor = open(Vec::new());
    editor.click("Pen");
    for [x, y] in [
        [-50.0, -30.0],
        [-40.0, 40.0],
        [-25.0, -20.0],
        [20.0, -25.0],
        [45.0, 35.0],
        [40.0, -30.0],
    ] {
        editor.tap(x, y);
    }
    editor.press(NONE, Key::Enter);
    editor.wait_for("Solution 2:");
    let first = partition(&editor).1;
    editor.harness.get_by_label_contains("Solution 2:").click();
    editor.settle();
    assert_ne!(partition(&editor).1, first);
    editor.press(CTRL, Key::Z);
    assert_eq!(partition(&editor).1, first);

    let path = editor.path("points.csv");
    editor.click("Export…");
    editor.click("Export");
    editor.choose(&path);
    let mut reader = csv::Reader::from_path(path).unwrap();
    let [x, y] = ["x", "y"].map(|name| {
        reader
            .headers()
            .unwrap()
            .iter()
            .position(|head| head == name)
            .unwrap()
    });
    let rows: Vec<_> = reader
        .records()
        .flatten()
        .map(|row| at(row[x].parse().unwrap(), row[y].parse().unwrap()))
        .collect();
    assert!(
        rows.len() == first.len()
            && rows
                .iter()
                .zip(&first)
                .all(|(a, b)| (a[0], a[1]) == (b[0], b[1]))
    );
    assert!(
        rows.windows(2)
            .all(|pair| (pair[0].distance(pair[1]) - rows[0].distance(rows[1])).abs() < 1e-6)
    );
    editor.press(CTRL, Key::Z);
    assert!(editor.document().curves.is_empty());
}

#[test]
fn the_pen_closes_a_path_whose_smooth_node_stays_smooth() {
    let mut editor = open(Vec::new());
    editor.press(NONE, Key::P);
    editor.tap(-40.0, 0.0);
    editor.stroke(editor.seen(0.0, 30.0), vec2(60.0, 0.0), NONE);
    editor.tap(60.0, 30.0);
    editor.press(NONE, Key::Backspace);
    editor.tap(40.0, 0.0);
    editor.tap(-40.0, 0.0);
    assert!(matches!(
        editor.document().curves[0].definition,
        Definition::Path { closed: true, .. }
    ));
    let points = editor.current_points();
    assert_eq!(
        [points[2], points[3], points[4], points[6], points[7]],
        [
            at(-15.0, 30.0),
            at(0.0, 30.0),
            at(15.0, 30.0),
            at(40.0, 0.0),
            points[0]
        ]
    );
    editor.stroke(editor.seen(15.0, 30.0), vec2(20.0, -60.0), NONE);
    let points = editor.current_points();
    assert!(
        points[4] == at(20.0, 45.0) && points[2].distance(at(-12.0, 21.0)) < 1e-12,
        "{points:?}"
    );
    editor.stroke(editor.seen(20.0, 45.0), vec2(30.0, 30.0), Modifiers::ALT);
    assert_eq!(editor.current_points()[2], points[2]);
}

#[test]
fn the_pen_continues_a_path_from_either_end() {
    for (end, expected) in [
        (
            [10.0, 30.0],
            [
                [0.0, 0.0],
                [40.0, 0.0],
                [40.0, 20.0],
                [10.0, 30.0],
                [20.0, 10.0],
            ],
        ),
        (
            [0.0, 0.0],
            [
                [20.0, 10.0],
                [0.0, 0.0],
                [40.0, 0.0],
                [40.0, 20.0],
                [10.0, 30.0],
            ],
        ),
    ] {
        let mut editor = open(vec![hook()]);
        editor.press(NONE, Key::P);
        for [x, y] in [end, [20.0, 10.0], [20.0, 10.0]] {
            editor.tap(x, y);
        }
        editor.assert_points(&expected, 0.02);
        editor.assert_one_undo_gives(hook());
    }
}

#[test]
fn a_box_selects_and_a_run_of_nudges_is_one_step() {
    let mut editor = open(vec![hook()]);
    editor.stroke(
        editor.seen(35.0, 26.0),
        editor.seen(43.0, -2.0) - editor.seen(35.0, 26.0),
        NONE,
    );
    assert_eq!(editor.selection(), [1, 2]);
    editor.harness.key_press(Key::ArrowRight);
    editor.harness.key_press(Key::ArrowRight);
    editor.press(Modifiers::SHIFT, Key::ArrowUp);
    editor.assert_points(
        &[[0.0, 0.0], [40.2, 1.0], [40.2, 21.0], [10.0, 30.0]],
        1e-12,
    );
    editor.assert_one_undo_gives(hook());
    editor.press(NONE, Key::Escape);
    assert_eq!(editor.selection(), [0; 0]);
    editor.press(CTRL, Key::A);
    editor.press(NONE, Key::Delete);
    editor.assert_one_undo_gives(hook());
}

#[test]
fn a_text_field_keeps_its_keys() {
    let mut editor = open(vec![hook()]);
    editor.tap(40.0, 0.0);
    editor.click("Rename");
    for (modifiers, key) in [
        (CTRL, Key::A),
        (NONE, Key::ArrowLeft),
        (NONE, Key::P),
        (NONE, Key::Delete),
        (NONE, Key::Escape),
    ] {
        editor.press(modifiers, key);
    }
    assert_eq!(
        (editor.selection(), &editor.document().curves),
        (vec![1], &vec![hook()])
    );
}

#[test]
fn a_curve_is_dragged_at_a_kept_angle_and_escape_cancels_a_drag() {
    let mut editor = open(vec![hook()]);
    editor.stroke(editor.seen(8.0, 0.0), vec2(50.0, -3.0), CTRL);
    let shift = editor.current_points()[0][0];
    assert!(shift > 1.0);
    editor.assert_points(
        &[
            [shift, 0.0],
            [40.0 + shift, 0.0],
            [40.0 + shift, 20.0],
            [10.0 + shift, 30.0],
        ],
        1e-12,
    );
    editor.assert_one_undo_gives(hook());
    let end = editor.hold_and_move(at(40.0, 20.0), vec2(-40.0, 30.0));
    assert_ne!(editor.document().curves, [hook()]);
    editor.harness.key_press(Key::Escape);
    editor.release(end);
    assert_eq!(
        (&editor.document().curves, editor.app().state.undo_label()),
        (&vec![hook()], None)
    );
}

#[test]
fn a_dragged_point_snaps_to_the_grid_and_to_points() {
    let other = Entry::new(
        "",
        Definition::Bezier {
            points: vec![at(23.456_789, 12.345_678), at(30.0, 5.0)],
        },
    );
    let mut editor = open(vec![hook(), other]);
    editor.click("Snap");
    for (from, to) in [
        ([10.0, 30.0], [10.0, 20.0]),
        ([10.0, 20.0], [23.456_789, 12.345_678]),
    ] {
        let start = editor.seen(from[0], from[1]);
        editor.stroke(
            start,
            editor.seen(to[0], to[1]) - start + vec2(4.0, -3.0),
            NONE,
        );
        assert_eq!(editor.current_points()[3], at(to[0], to[1]));
    }
}

#[test]
fn the_knobs_of_the_box_stretch_and_rotate() {
    let mut editor = open(vec![hook()]);
    editor.press(CTRL, Key::A);
    editor.stroke(
        editor.seen(40.0, 15.0) + vec2(16.0, 0.0),
        editor.seen(20.0, 0.0) - editor.seen(40.0, 0.0),
        NONE,
    );
    editor.assert_points(&[[0.0, 0.0], [20.0, 0.0], [20.0, 20.0], [5.0, 30.0]], 0.02);
    editor.assert_one_undo_gives(hook());
    editor.press(NONE, Key::Escape);
    editor.tap(40.0, 0.0);
    editor.stroke(editor.seen(40.0, 20.0), Vec2::ZERO, Modifiers::SHIFT);
    let knob = editor.seen(40.0, 20.0) - vec2(0.0, 38.0);
    editor.stroke(knob, editor.seen(20.0, 11.0) - knob, CTRL);
    editor.assert_points(&[[0.0, 0.0], [50.0, 10.0], [30.0, 10.0], [10.0, 30.0]], 0.0);
    editor.assert_one_undo_gives(hook());
}

#[test]
fn typed_transforms_map_every_kind_of_curve_point_for_point() {
    for kind in [Starter::Formula, Starter::Circle, Starter::Nurbs] {
        let entry = kind.entry(&Document::default(), at(3.0, 4.0), 10.0);
        let (before, mut editor) = (entry.build().unwrap(), open(vec![entry]));
        editor.menu(&["Arrange", "Rotate by"]);
        editor.type_into("Angle value", "30");
        editor.menu(&["Arrange", "Scale by"]);
        editor.type_into("Width value", "200");
        editor.menu(&["Arrange", "Mirror left"]);
        let (after, [from, to]) = (editor.app().state.curve(0).unwrap(), before.domain());
        let (sin, cos) = 30_f64.to_radians().sin_cos();
        for t in [0.2, 0.55, 0.9].map(|share| from + share * (to - from)) {
            let Point([x, y, _]) = before.point(t) - before.point(from);
            let expected = at(-2.0 * (x * cos - y * sin), 2.0 * (x * sin + y * cos));
            assert!((after.point(t) - after.point(from)).distance(expected) < 1e-8);
        }
    }
}

#[test]
fn a_value_that_would_ruin_the_curve_is_refused() {
    let mut editor = open(vec![hook()]);
    editor.menu(&["Arrange", "Scale by"]);
    assert!(editor.harness.ctx.text_edit_focused());
    for (text, complaint) in [
        ("big", "Not a number"),
        ("0", "no shape"),
        ("1e308", "limit"),
    ] {
        editor.type_into("Width value", text);
        editor.settle();
        assert!(editor.shows(complaint), "{text}");
        assert_eq!(editor.document().curves, [hook()]);
    }
}

#[test]
fn a_corner_is_made_smooth_and_a_corner_again() {
    let mut editor = open(vec![hook()]);
    editor.tap(40.0, 0.0);
    editor.press(Modifiers::SHIFT, Key::S);
    let points = editor.current_points();
    assert_eq!((editor.selection(), points[3]), (vec![3], at(40.0, 0.0)));
    assert!(
        (points[3] - points[2])
            .unit()
            .distance((points[4] - points[3]).unit())
            < 1e-12
    );
    editor.press(Modifiers::SHIFT, Key::V);
    assert_eq!(
        (editor.selection(), &editor.document().curves),
        (vec![1], &vec![hook()])
    );
}

#[test]
fn a_drag_ends_when_a_key_takes_its_curve_away() {
    let Definition::Path { segments, .. } = hook().definition else {
        panic!()
    };
    let other = Entry::new(
        "other",
        Definition::Path {
            start: at(0.0, 10.0),
            segments,
            closed: false,
        },
    );
    // A point, and the whole curve.
    for place in [Point::ZERO, at(8.0, 0.0)] {
        let mut editor = open(vec![hook(), other.clone()]);
        let end = editor.hold_and_move(place, vec2(20.0, 20.0));
        editor.harness.event(Event::Cut);
        editor.harness.hover_at(end + Vec2::X * 30.0);
        editor.release(end + Vec2::X * 30.0);
        assert_eq!(editor.document().curves, std::slice::from_ref(&other));
    }
}

#[test]
fn a_half_drawn_path_stays_out_of_the_next_document() {
    let mut editor = open(vec![hook()]);
    editor.press(NONE, Key::P);
    editor.tap(10.0, 10.0);
    editor.tap(20.0, 15.0);
    editor.menu(&["File", "Examples", "arch"]);
    editor.press(NONE, Key::Enter);
    assert_eq!(
        editor.document(),
        &crate::document::examples::get("arch").unwrap()
    );
}
