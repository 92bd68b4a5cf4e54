//! Fit to stock, the lock and held points.

use eframe::egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

use super::harness::Editor;
use crate::Point;
use crate::curve::AnyCurve;
use crate::divide::equal_chords;
use crate::document::{Document, Entry, examples};
use crate::job::Answer;

const PITCH: f64 = 12.7;

fn open(name: &str) -> Editor {
    let mut editor = Editor::launch();
    let document = examples::get(name).unwrap();
    editor.app_mut().files.start_with(name, document);
    editor.settle();
    editor
}

fn entry(editor: &Editor) -> Entry {
    editor.document().curves[0].clone()
}

#[track_caller]
fn assert_parts(points: &[Point<3>], count: usize, length: f64) {
    assert_eq!(points.len(), count + 1);
    for pair in points.windows(2) {
        let part = pair[0].distance(pair[1]);
        assert!((part - length).abs() < 1e-6 * length, "a part of {part}");
    }
}

/// The points of the result that is drawn, be it stale or not.
fn drawn(editor: &Editor) -> Vec<Point<3>> {
    let results = editor.app().solver.results(&editor.app().state);
    let Ok(Answer::Divide(division)) = &results.current.unwrap().answer else {
        panic!("there is no division");
    };
    division.solutions[division.chosen].points.clone()
}

/// Measures the links that are drawn, and those of the curve that the document holds in this frame.
#[track_caller]
fn assert_chain(editor: &Editor) {
    assert_parts(&drawn(editor), 48, PITCH);
    let entry = entry(editor);
    let Ok(AnyCurve::Plane(shape)) = entry.build() else {
        panic!("there is no curve");
    };
    let afresh = equal_chords(&shape, 48, &Default::default()).unwrap();
    assert!((afresh.chord - PITCH).abs() < 1e-6, "{}", afresh.chord);
    assert!(entry.locked);
}

fn locked_wall() -> Editor {
    let mut editor = open("wall");
    editor.click("Lock");
    editor.wait_for("10 panels of 600 mm");
    editor
}

#[test]
fn the_chain_has_its_links_in_every_frame_of_a_drag_which_is_one_step() {
    let mut editor = open("chain");
    assert!(editor.shows("48 links of 12.7 mm"));
    let before = entry(&editor);
    let from = editor.app().canvas.grab_at(before.points()[3]);
    editor.harness.hover_at(from);
    editor.harness.drag_at(from);
    let mut to = from;
    for step in 1..=12 {
        to = from + step as f32 * vec2(4.0, 14.0);
        editor.harness.hover_at(to);
        editor.eventually(|editor| {
            assert_chain(editor);
            editor.app().state.pull().is_none()
        });
    }
    editor.release(to);
    assert_chain(&editor);
    let after = entry(&editor).points();
    assert!(editor.app().canvas.to_screen(after[3]).distance(to) < 2.0);
    assert_ne!(after[6], before.points()[6]);
    assert!(
        before
            .held
            .iter()
            .all(|&at| after[at] == before.points()[at])
    );
    editor.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(entry(&editor), before);
    assert_eq!(editor.app().state.undo_label(), None);
}

#[test]
fn fitting_offers_three_numbers_and_applies_one_in_one_step() {
    let mut editor = open("wall");
    let before = editor.document().clone();
    editor.click("Fit to stock");
    editor.wait_for("11 parts: moves");
    assert!(editor.shows("9 parts") && editor.shows("10 parts: moves"));
    assert_eq!(editor.document(), &before);
    editor.click("Apply");
    assert!(editor.shows("10 panels of 600 mm"));
    assert_parts(&drawn(&editor), 10, 600.0);
    editor.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(editor.document(), &before);

    editor.click("Fit to stock");
    editor.wait_for("11 parts: moves");
    editor.harness.get_by_label_contains("11 parts").click();
    editor.settle();
    editor.click("Apply");
    assert_parts(&drawn(&editor), 11, 600.0);
}

#[test]
fn a_whole_length_is_fitted_or_refused_with_what_can_be_reached() {
    let mut editor = open("wall");
    editor.click("Fit to stock");
    editor.pick("Fit", "Whole length");
    editor.type_into("Curve length", "5 m");
    editor.wait_for("5402");
    editor.type_into("Curve length", "6.5 m");
    editor.wait_for("The curve moves by");
    editor.click("Apply");
    let curve = entry(&editor).build().unwrap();
    let at = |step: i32| curve.point(f64::from(step) / 1e4);
    let length: f64 = (0..10_000).map(|k| at(k).distance(at(k + 1))).sum();
    assert!((length - 6500.0).abs() < 1e-3, "{length}");
}

#[test]
fn typed_and_nudged_points_keep_the_lock_and_the_impossible_is_refused() {
    let mut editor = locked_wall();
    let before = entry(&editor);
    editor.type_into("Point 2 y", "1800");
    editor.settle();
    assert_eq!(entry(&editor).points()[1][1], 1800.0);
    assert_parts(&drawn(&editor), 10, 600.0);
    editor.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(entry(&editor), before);

    editor.app_mut().state.selected = [1].into();
    editor.press(Modifiers::SHIFT, Key::ArrowUp);
    assert!(entry(&editor).points()[1][1] > before.points()[1][1]);
    assert_parts(&drawn(&editor), 10, 600.0);

    // Ten panels cannot span 7 m.
    editor.type_into("Point 4 x", "7000");
    editor.settle();
    assert!(editor.app().state.lock_refusal().is_some());
    assert!(entry(&editor).locked && entry(&editor).points()[3][0] <= 6000.0);
    assert_parts(&drawn(&editor), 10, 600.0);
}

#[test]
fn a_turn_or_a_new_unit_keeps_the_lock_and_other_changes_release_it_aloud() {
    let mut editor = locked_wall();
    editor.menu(&["Arrange", "Mirror top"]);
    let state = &mut editor.app_mut().state;
    state.edit("Change unit", |all| all.scale(|length| length / 10.0));
    editor.settle();
    assert!(entry(&editor).locked);
    assert_parts(&drawn(&editor), 10, 60.0);
    let changes: [fn(&mut Document); 3] = [
        |all| all.curves[0].scale(|length| length * 1.01),
        |all| all.settings.divide.gap = 1.0,
        |all| all.curves[0].pins.push(Point::ZERO),
    ];
    for change in changes {
        editor.app_mut().state.edit("Change", change);
        editor.settle();
        assert!(!entry(&editor).locked && editor.shows("wall is unlocked"));
        editor.press(Modifiers::COMMAND, Key::Z);
        assert!(entry(&editor).locked);
    }
}

#[test]
fn held_points_stay_are_saved_and_keep_their_places_when_the_curve_is_reversed() {
    let mut editor = open("arch");
    editor.click("Lock");
    editor.wait_until(|app| app.state.document().curves[0].locked);
    editor.settle();
    editor.app_mut().state.selected = [1].into();
    editor.settle();
    editor.click("Hold points");
    let before = entry(&editor).points();
    editor.drag_point(3, vec2(0.0, 20.0));
    let after = entry(&editor).points();
    assert!(after[1] == before[1] && after[2] != before[2]);
    let saved = Document::from_json(&editor.document().to_json()).unwrap();
    assert!(saved.curves[0].locked && saved.curves[0].held == [1].into());
    editor.menu(&["Curve", "Reverse"]);
    assert_eq!(entry(&editor).held, [5].into());
}
