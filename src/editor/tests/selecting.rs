//! Several curves at once: selecting them, and all that is then done to them together.

use eframe::egui::{Event, Key, Modifiers, OutputCommand, PointerButton, Pos2, Vec2, vec2};
use egui_kittest::kittest::Queryable;

use super::drawing::{at, open};
use super::harness::Editor;
use crate::document::{Definition, Document, Entry};

const NONE: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const SHIFT: Modifiers = Modifiers::SHIFT;

/// Four nameless arches. Arch `i` runs from x = 30 i to 30 i + 20, and its top is at y = 10.
fn arches() -> Vec<Entry> {
    let arch = |x: f64| {
        let points = vec![at(x, 0.0), at(x + 10.0, 20.0), at(x + 20.0, 0.0)];
        Entry::new("", Definition::Bezier { points })
    };
    [0.0, 30.0, 60.0, 90.0].map(arch).to_vec()
}

impl Editor {
    fn chosen(&self) -> Vec<usize> {
        self.app().state.selected_curves()
    }

    fn names(&self) -> Vec<String> {
        let indices = 0..self.document().curves.len();
        indices.map(|it| self.document().name_of(it)).collect()
    }

    /// The x of each curve's start.
    fn starts(&self) -> Vec<f64> {
        let curves = self.document().curves.iter();
        curves.map(|entry| entry.points()[0][0]).collect()
    }

    /// A place on an arch that is clear of its points and of the result's.
    fn on_arch(&self, index: u8) -> Pos2 {
        self.seen(30.0 * f64::from(index) + 10.0, 10.0)
    }

    fn row(&self, number: usize) -> Pos2 {
        let name = format!("curve {number}");
        let role = eframe::egui::accesskit::Role::Button;
        let rows = self.harness.query_all_by_role_and_label(role, &name);
        let rows = rows.map(|row| row.rect().center());
        rows.min_by(|a, b| a.x.total_cmp(&b.x)).unwrap()
    }

    fn click_at(&mut self, place: Pos2, modifiers: Modifiers) {
        self.stroke(place, Vec2::ZERO, modifiers);
    }

    fn right_click(&mut self, pos: Pos2) {
        self.harness.hover_at(pos);
        for pressed in [true, false] {
            self.harness.event(Event::PointerButton {
                pos,
                button: PointerButton::Secondary,
                pressed,
                modifiers: NONE,
            });
        }
        self.settle();
    }

    fn drag_box(&mut self, [x0, y0]: [f64; 2], [x1, y1]: [f64; 2], modifiers: Modifiers) {
        let from = self.seen(x0, y0);
        self.stroke(from, self.seen(x1, y1) - from, modifiers);
    }

    fn assert_one_undo_selects(&mut self, curves: &[usize]) {
        self.press(CTRL, Key::Z);
        assert_eq!(self.document().curves, arches());
        assert_eq!(self.app().state.undo_label(), None);
        assert_eq!(self.chosen(), curves);
    }
}

#[test]
fn shift_click_selects_curves_that_are_then_dragged_and_nudged_together() {
    let mut editor = open(arches());
    editor.click_at(editor.on_arch(1), NONE);
    for index in [2, 3, 2] {
        editor.click_at(editor.on_arch(index), SHIFT);
    }
    assert_eq!(editor.chosen(), [1, 3]);
    editor.stroke(
        editor.on_arch(3),
        editor.seen(5.0, 0.0) - editor.seen(0.0, 0.0),
        NONE,
    );
    let shift = editor.starts()[1] - 30.0;
    assert!((shift - 5.0).abs() < 0.3);
    assert_eq!(editor.starts(), [0.0, 30.0 + shift, 60.0, 90.0 + shift]);
    editor.assert_one_undo_selects(&[1, 3]);
    editor.press(NONE, Key::ArrowLeft);
    let starts = editor.starts();
    assert!(starts[1] < 30.0 && starts[2] == 60.0 && starts[3] < 90.0);
    editor.assert_one_undo_selects(&[1, 3]);
}

#[test]
fn a_box_selects_the_points_that_it_cuts_out_or_else_curves() {
    let mut editor = open(arches());
    editor.drag_box([5.0, 23.0], [25.0, -3.0], NONE);
    assert_eq!((editor.chosen(), editor.selection()), (vec![0], vec![1, 2]));
    editor.press(NONE, Key::Escape);
    // It holds two whole, and cuts a third.
    editor.drag_box([26.0, 14.0], [100.0, -3.0], NONE);
    assert_eq!(editor.chosen(), [1, 2]);
    // It holds none, and touches one.
    editor.drag_box([98.0, 17.0], [102.0, 7.0], SHIFT);
    assert_eq!(editor.chosen(), [1, 2, 3]);
    editor.press(NONE, Key::Escape);
    // The current curve's control point is outside.
    editor.drag_box([-3.0, 14.0], [55.0, -3.0], NONE);
    assert_eq!((editor.chosen(), editor.selection()), (vec![0, 1], vec![]));
    editor.press(CTRL, Key::A);
    assert_eq!(editor.chosen(), [0, 1, 2, 3]);
}

#[test]
fn the_list_selects_with_shift_and_ctrl_and_its_rows_are_dragged_into_order() {
    let mut editor = open(arches());
    editor.click_at(editor.row(2), NONE);
    editor.click_at(editor.row(4), SHIFT);
    assert_eq!(editor.chosen(), [1, 2, 3]);
    editor.click_at(editor.row(3), CTRL);
    assert_eq!(editor.chosen(), [1, 3]);
    editor.stroke(
        editor.row(4),
        editor.row(1) - editor.row(4) - vec2(0.0, 8.0),
        NONE,
    );
    assert_eq!(editor.names(), ["curve 2", "curve 4", "curve 1", "curve 3"]);
    assert_eq!(editor.starts(), [30.0, 90.0, 0.0, 60.0]);
    assert_eq!(editor.chosen(), [0, 1]);
    editor.assert_one_undo_selects(&[1, 3]);
    editor.press(CTRL, Key::ArrowDown);
    assert_eq!(editor.names(), ["curve 1", "curve 3", "curve 2", "curve 4"]);
    editor.assert_one_undo_selects(&[1, 3]);
}

#[test]
fn delete_removes_a_clicked_curve_and_the_others_keep_their_names() {
    let mut editor = open(arches());
    editor.press(NONE, Key::Delete);
    assert_eq!(editor.document().curves, arches());
    editor.click_at(editor.on_arch(0), NONE);
    (0..2).for_each(|_| editor.press(NONE, Key::Delete));
    assert_eq!(editor.names(), ["curve 2", "curve 3", "curve 4"]);
    editor.assert_one_undo_selects(&[0]);
    editor.menu(&["Curve", "Split at a click"]);
    editor.click_at(editor.on_arch(0), NONE);
    assert_eq!(editor.names()[1..3], ["curve 1 part", "curve 2"]);
}

#[test]
fn selected_curves_are_duplicated_hidden_mirrored_reversed_and_cut_as_one_step() {
    let mut editor = open(arches());
    editor.app_mut().state.select_curves([0, 2]);
    editor.press(CTRL, Key::D);
    assert_eq!(
        editor.names()[3..],
        ["curve 1 copy", "curve 3 copy", "curve 4"]
    );
    assert_eq!(editor.chosen(), [3, 4]);
    editor.assert_one_undo_selects(&[0, 2]);
    editor.press(SHIFT, Key::H);
    let hidden = editor.document().curves.iter().map(|entry| entry.hidden);
    assert!(hidden.eq([true, false, true, false]));
    editor.assert_one_undo_selects(&[0, 2]);
    editor.menu(&["Arrange", "Mirror left"]);
    assert_eq!(editor.starts(), [80.0, 30.0, 20.0, 90.0]);
    editor.assert_one_undo_selects(&[0, 2]);
    editor.press(SHIFT, Key::R);
    assert_eq!(editor.starts(), [20.0, 30.0, 80.0, 90.0]);
    editor.assert_one_undo_selects(&[0, 2]);

    editor.harness.input_mut().events.push(Event::Cut);
    editor.harness.step();
    let commands = &editor.harness.output().platform_output.commands;
    let [OutputCommand::CopyText(text)] = &commands[..] else {
        panic!("{commands:?}")
    };
    let text = text.clone();
    assert_eq!(Document::from_json(&text).unwrap().curves.len(), 2);
    editor.harness.event(Event::Paste(text));
    editor.wait_until(|app| app.state.document().curves.len() == 4);
    assert_eq!(editor.starts(), [30.0, 90.0, 0.0, 60.0]);
    assert_eq!(editor.names(), ["curve 2", "curve 4", "curve 3", "curve 5"]);
    assert_eq!(editor.chosen(), [2, 3]);
}

#[test]
fn a_knob_stretches_all_the_selected_curves() {
    let mut editor = open(arches());
    editor.app_mut().state.select_curves([1, 2]);
    editor.settle();
    let knob = editor.seen(80.0, 5.0) + vec2(16.0, 0.0);
    editor.stroke(knob, editor.seen(55.0, 0.0) - editor.seen(80.0, 0.0), NONE);
    let starts = editor.starts();
    assert!(
        starts[1] == 30.0 && (starts[2] - 45.0).abs() < 0.2,
        "{starts:?}"
    );
    editor.assert_one_undo_selects(&[1, 2]);
}

#[test]
fn a_right_click_offers_what_can_be_done_there() {
    let mut editor = open(arches());
    editor.right_click(editor.seen(20.0, 0.0));
    assert!(editor.shows("Make nodes smooth") && !editor.shows("Export selected"));
    editor.right_click(editor.seen(55.0, 20.0));
    assert!(editor.shows("Select all") && !editor.shows("Make nodes smooth"));
    editor.press(NONE, Key::Escape);
    editor.right_click(editor.on_arch(2));
    assert!(editor.shows("Export selected"));
    editor.menu(&["Duplicate"]);
    assert_eq!(editor.names()[3], "curve 3 copy");
    editor.assert_one_undo_selects(&[2]);
    editor.right_click(editor.row(2));
    editor.menu(&["Rename…"]);
    editor.type_into("Curve name", "rib");
    editor.settle();
    assert_eq!(editor.names()[1], "rib");
    editor.right_click(editor.row(4));
    editor.menu(&["Export selected"]);
    let path = editor.path("part.csv");
    editor.click("Export");
    editor.choose(&path);
    let table = std::fs::read_to_string(path).unwrap();
    let mut rows = table.lines().skip(1);
    assert!(
        table.lines().count() > 2 && rows.all(|row| row.starts_with("4,curve 4,")),
        "{table}"
    );
}
