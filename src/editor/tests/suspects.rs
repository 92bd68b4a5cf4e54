//! Typos and warnings about a series' points.

use eframe::egui::{Key, Modifiers, Shape};

use super::harness::Editor;
use crate::Point;
use crate::document::{Definition, Document, Entry, Marks, Tool};

fn series(points: impl IntoIterator<Item = [f64; 2]>) -> Editor {
    let points = points
        .into_iter()
        .map(|[x, y]| Point([x, y, 0.0]))
        .collect();
    let entry = Entry::new(
        "offsets",
        Definition::Series {
            points,
            closed: false,
            marks: Marks::default(),
        },
    );
    let mut document = Document {
        curves: vec![entry],
        ..Document::default()
    };
    document.settings.tool = Tool::Interpolate;
    let mut editor = Editor::launch();
    editor.app_mut().files.start_with("test", document);
    editor.wait_for("inflection");
    editor
}

fn has_caption(editor: &Editor, caption: &str) -> bool {
    let mut shapes = editor.harness.output().shapes.iter();
    shapes
        .any(|clipped| matches!(&clipped.shape, Shape::Text(text) if text.galley.text() == caption))
}

#[test]
fn a_typo_is_marked_and_one_click_mends_it_in_one_step() {
    let offsets = [
        0.0, 1.81, 3.24, 4.29, 4.96, 5.52, 5.16, 4.69, 3.84, 2.61, 1.0,
    ];
    let mut editor = series(
        offsets
            .into_iter()
            .zip(0..)
            .map(|(y, station)| [f64::from(station), y]),
    );
    let typed = editor.document().clone();
    assert!(
        editor.shows("Point 6 may be a typo: it has y = 5.52")
            && has_caption(&editor, "point 6: typo?")
    );
    editor.click("Move it to y = 5.25");
    assert_eq!(
        editor.document().curves[0].points()[5],
        Point([5.0, 5.25, 0.0])
    );
    assert!(editor.shows("1 extremum, 0 inflections") && !editor.shows("may be a typo"));
    assert!(!has_caption(&editor, "point 6: typo?"));
    editor.press(Modifiers::COMMAND, Key::Z);
    assert!(*editor.document() == typed && editor.shows("may be a typo"));
}

#[test]
fn mending_the_first_point_of_a_ring_keeps_it_closed() {
    let angles = (0..=24).map(|i| std::f64::consts::TAU * f64::from(i % 24) / 24.0);
    let ring = angles
        .map(|t| [50.0 * t.cos(), 50.0 * t.sin()].map(|value| (100.0 * value).round() / 100.0));
    let mut editor = series(ring.map(|[x, y]| [if x == 50.0 { 53.0 } else { x }, y]));
    editor.click("Move it to x = 50");
    let points = editor.document().curves[0].points();
    assert_eq!([points[0], points[24]], [Point([50.0, 0.0, 0.0]); 2]);
}

#[test]
fn every_tab_warns_of_a_point_clicked_twice() {
    let mut editor = series([
        [0.0, 0.0],
        [10.0, 0.0],
        [20.0, 0.0],
        [20.001, 0.001],
        [30.0, 0.0],
        [40.0, 0.0],
    ]);
    assert!(has_caption(&editor, "point 4"));
    for tab in ["Divide", "Flatten", "Length", "Interpolate"] {
        editor.menu(&[tab]);
        assert!(editor.shows("Point 4 almost repeats point 3"), "{tab}");
    }
}
