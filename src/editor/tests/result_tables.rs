//! The table of a result's points, enlarged charts, and text that must fit its room.

use eframe::egui::{Key, Modifiers, OutputCommand, Rect, Shape, vec2};
use egui_kittest::kittest::Queryable;

use super::dividing::partition;
use super::harness::Editor;
use crate::document::{Document, examples};
use crate::editor::model::state::State;

fn open(document: Document, tab: Key) -> Editor {
    let mut editor = Editor::launch();
    editor.app_mut().state = State::new(document);
    editor.app_mut().start_afresh();
    editor.press(Modifiers::NONE, tab);
    editor
}

fn example(name: &str, tab: Key) -> Editor {
    open(examples::get(name).unwrap(), tab)
}

/// Squares of side 10, begun at the origin, in so many chords each.
fn squares(count: usize, chords: usize) -> Editor {
    let path = r#"<path d="M0 0h10v-10h-10z" stroke="black"/>"#.repeat(count);
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="20mm" height="20mm" viewBox="0 -20 20 20">{path}</svg>"#
    );
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("squares.svg");
    std::fs::write(&file, svg).unwrap();
    let mut document = Editor::launch_with(Some(file)).document().clone();
    document.settings = Default::default();
    document.settings.divide.count = chords;
    open(document, Key::Num1)
}

/// Each text that is painted inside `area`, with the place of each of its lines.
fn texts(editor: &Editor, area: Rect) -> Vec<(String, Rect)> {
    let mut found = Vec::new();
    for clipped in &editor.harness.output().shapes {
        if let Shape::Text(text) = &clipped.shape {
            let place = text.visual_bounding_rect().intersect(clipped.clip_rect);
            if place.is_positive() && area.contains_rect(place) {
                let mark = if text.galley.elided { "…" } else { "" };
                found.push((format!("{}{mark}", text.galley.text()), place));
            }
        }
    }
    found
}

#[test]
fn a_square_is_listed_with_its_corners_and_copied() {
    let mut editor = squares(1, 4);
    editor.wait_for("Point 3, x (mm) 10.000, y (mm) 10.000, Chord (mm) 10.000, Along curve (mm) 20.000, Turn (°) 90.00");
    editor.harness.get_by_label("Copy table").click();
    let mut copied = None;
    editor.eventually(|editor| {
        for command in &editor.harness.output().platform_output.commands {
            if let OutputCommand::CopyText(text) = command {
                copied = Some(text.clone());
            }
        }
        copied.is_some()
            || editor
                .app()
                .state
                .notice
                .as_ref()
                .is_some_and(|it| it.is_error)
    });
    let copied = copied.unwrap();
    assert_eq!(copied.lines().count(), 6);
    assert!(
        copied.ends_with("5\t0.000\t0.000\t\t40.000\t90.00\n"),
        "{copied}"
    );
}

#[test]
fn the_table_and_the_canvas_find_each_others_points() {
    let mut editor = squares(1, 40);
    let marks = |editor: &Editor, name: &str| {
        texts(editor, Rect::EVERYTHING)
            .iter()
            .any(|(text, _)| text == name)
    };
    assert!(!editor.shows("Point 35,"));
    let place = editor.app().canvas.grab_at(partition(&editor).1[34]);
    editor.harness.hover_at(place);
    editor.harness.run_steps(5);
    assert!(editor.shows("Point 35,") && marks(&editor, "Point 35"));
    editor.harness.get_by_label_contains("Point 36,").click();
    editor.harness.run_steps(3);
    editor.harness.remove_cursor();
    editor.harness.run_steps(3);
    assert!(marks(&editor, "Point 36") && !marks(&editor, "Point 35"));
    editor.harness.get_by_label("Points of the result").focus();
    editor.harness.run_steps(3);
    editor.press(Modifiers::NONE, Key::ArrowDown);
    assert!(marks(&editor, "Point 37"));
}

#[test]
fn several_curves_get_a_total() {
    let editor = squares(3, 4);
    assert!(editor.shows("Result for ") && editor.shows("Total for 3 curves"));
    assert!(editor.shows("12 chords, 120 mm in all"));
}

#[test]
fn the_solvers_charts_lead_only_in_the_papers_examples() {
    for name in ["wavy", "tangled", "arch", "snail", "looped", "parabola"] {
        assert!(
            example(name, Key::Num1).shows("Trees of the walks"),
            "{name}"
        );
    }
    for (name, tab) in [
        ("circle", Key::Num1),
        ("circle", Key::Num2),
        ("airfoil", Key::Num4),
    ] {
        assert!(example(name, tab).shows("Copy table"), "{tab:?}");
    }
}

#[test]
fn a_chart_takes_the_canvas_place_until_it_is_put_back() {
    let mut editor = example("wavy", Key::Num1);
    editor.wait_for("Objective plot");
    let plot = |editor: &Editor| editor.harness.get_by_label("Objective plot").rect();
    let small = plot(&editor);
    editor.click("Enlarge the right chart");
    assert!(plot(&editor).area() > 4.0 * small.area() && !editor.shows("Trees of the walks"));
    editor.press(Modifiers::NONE, Key::Escape);
    assert_eq!(plot(&editor), small);
    editor.click("Points");
    editor.click("Enlarge the chart");
    assert!(editor.harness.query_by_label("Canvas").is_none());
    editor.click("Put the chart back (Esc)");
    editor.harness.get_by_label("Canvas");
}

#[test]
fn the_radii_do_not_print_over_each_other_in_a_small_window() {
    let mut editor = example("parabola", Key::Num4);
    editor.harness.set_size(vec2(1024.0, 640.0));
    editor.settle();
    editor.click("Radii");
    editor.wait_for("1002.64");
    let table = editor.harness.get_by_label_contains("Point 1,").rect();
    let cells = texts(&editor, table.expand2(vec2(0.0, 60.0)));
    assert!(cells.len() > 20);
    for (index, (text, place)) in cells.iter().enumerate() {
        for (other, there) in &cells[..index] {
            assert!(!place.shrink(0.5).intersects(*there), "{text} over {other}");
        }
    }
}

#[test]
fn the_captions_of_a_span_are_whole() {
    let mut editor = example("parabola", Key::Num4);
    for size in [vec2(1280.0, 800.0), vec2(1024.0, 640.0)] {
        editor.harness.set_size(size);
        editor.settle();
        editor.wait_for("Picture: Basis triangle");
        for name in [
            "Picture: Basis triangle",
            "Picture: Where the curve can lie",
        ] {
            let picture = editor.harness.get_by_label(name).rect();
            let around = texts(&editor, picture.expand2(vec2(1.0, 90.0)));
            assert!(around.iter().any(|(text, _)| text.contains("height ×")));
            assert!(
                around.iter().all(|(text, _)| !text.ends_with('…')),
                "{around:?}"
            );
        }
    }
}

#[test]
fn nothing_is_wider_than_the_narrowest_settings_panel() {
    const WIDTH: f32 = 230.0;
    let tabs: [(Key, &[&str]); 4] = [
        (Key::Num1, &["Solver", "The circle's walk"]),
        (
            Key::Num2,
            &["Compare the methods", "Method", "How even the errors are"],
        ),
        (Key::Num3, &["Test points (probes)"]),
        (Key::Num4, &[]),
    ];
    for (tab, folds) in tabs {
        let mut editor = example("airfoil", tab);
        editor.app_mut().persistence.preferences.sizes.tool = WIDTH;
        editor.harness.set_size(vec2(1280.0, 1400.0));
        editor.settle();
        folds.iter().for_each(|fold| editor.click(fold));
        editor.eventually(|editor| !editor.shows("Working…"));
        for clipped in &editor.harness.output().shapes {
            let place = clipped.shape.visual_bounding_rect();
            if let Shape::Text(text) = &clipped.shape
                && place.left() > 1280.0 - WIDTH
            {
                assert!(place.right() < 1280.0 - 6.0, "{}", text.galley.text());
            }
        }
    }
}
