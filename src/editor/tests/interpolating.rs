//! The Interpolate tab.

use eframe::egui::{Key, Modifiers, Pos2, Shape, vec2};

use super::harness::Editor;
use crate::Point;
use crate::document::{Definition, Document, Entry, Marks};
use crate::editor::canvas;
use crate::editor::model::edit;
use crate::editor::model::state::State;
use crate::interpolate::Interpolation;
use crate::interpolate::contour::Form;
use crate::job::Answer;

fn parabola() -> Editor {
    let mut editor = Editor::launch();
    editor
        .app_mut()
        .files
        .start_with("test", tab(Document::default()));
    editor.settle();
    editor.click("Open the parabola example");
    editor.wait_for("0 extrema, 0 inflections");
    editor
}

fn tab(mut document: Document) -> Document {
    document.settings.tool = crate::document::Tool::Interpolate;
    document
}

fn click_at(editor: &mut Editor, place: Pos2) {
    editor.harness.hover_at(place);
    editor.harness.drag_at(place);
    editor.release(place);
    // The next click is not to be the second of a double one.
    editor.harness.run_steps(14);
}

fn select(editor: &mut Editor, point: usize) -> Pos2 {
    let place = editor
        .app()
        .canvas
        .to_screen(editor.document().curves[0].points()[point]);
    click_at(editor, place);
    place
}

fn marks(editor: &Editor) -> &Marks {
    let Definition::Series { marks, .. } = &editor.document().curves[0].definition else {
        panic!()
    };
    marks
}

fn fit(editor: &Editor) -> &Interpolation {
    let Answer::Interpolate(answer) = editor.answer() else {
        panic!()
    };
    &answer.fit
}

#[test]
fn clicks_start_a_series_in_their_order_and_a_drag_reshapes_it() {
    let mut editor = Editor::launch();
    editor.click("Interpolate");
    assert!(editor.shows("Click to place points") && !editor.shows("can be interpolated"));
    let places = [
        (580.0, 130.0),
        (630.0, 100.0),
        (690.0, 90.0),
        (750.0, 105.0),
    ]
    .map(Pos2::from);
    places
        .iter()
        .for_each(|place| click_at(&mut editor, *place));
    let points = editor.document().curves[1].points();
    assert_eq!(points.len(), 4);
    for (point, place) in points.iter().zip(places) {
        assert!(editor.app().canvas.to_screen(*point).distance(place) < 1.5);
    }
    assert!(!editor.shows("other curve"));
    editor.drag_point(2, vec2(0.0, 40.0));
    let moved = editor.document().curves[1].points()[2];
    assert!(moved != points[2] && fit(&editor).inflections > 0);
    assert!(
        fit(&editor)
            .nodes
            .iter()
            .any(|node| node.point.resized::<3>().distance(moved) < 1e-9)
    );
}

#[test]
fn dragging_a_handle_pins_the_tangent_and_the_extrema_that_it_forces_are_named() {
    let mut editor = parabola();
    let root = select(&mut editor, 4);
    // The slope of x²/300 at x = 180 is 1.2.
    let knob = root + 56.0 * vec2(1.0, -1.2).normalized();
    editor.harness.hover_at(knob);
    editor.harness.drag_at(knob);
    for place in [knob + vec2(12.0, 12.0), root + vec2(60.0, 0.0)] {
        editor.harness.hover_at(place);
    }
    editor.release(root + vec2(60.0, 0.0));
    assert_eq!(marks(&editor).tangents, [(4, 0.0)]);
    assert!(
        fit(&editor)
            .nodes
            .iter()
            .any(|node| node.given == Some(4) && node.angle.abs() < 1e-9)
    );
    editor.wait_for(&format!("force {}", fit(&editor).extrema));
    editor.click("Unpin");
    assert!(editor.shows("0 extrema") && !editor.shows("corners force"));
}

#[test]
fn a_corner_stays_on_its_point_as_others_come_and_go() {
    let mut editor = parabola();
    select(&mut editor, 3);
    editor.click("Corner");
    assert_eq!(
        fit(&editor)
            .nodes
            .iter()
            .filter(|node| node.given == Some(3))
            .count(),
        2
    );
    edit::add_point(&mut editor.app_mut().state, |entry| {
        edit::add_after(entry, 1)
    });
    let added = editor.document().curves[0].points()[2];
    assert!(
        (added[1] - added[0] * added[0] / 300.0).abs() < 0.1,
        "the chord's middle is 0.75 off"
    );
    assert_eq!(marks(&editor).corners, [4]);
    for (point, corners) in [(0, vec![3]), (3, vec![])] {
        editor.settle();
        select(&mut editor, point);
        editor.press(Modifiers::NONE, Key::Delete);
        assert_eq!(marks(&editor).corners, corners);
    }
}

#[test]
fn every_layer_draws_and_the_view_can_go_to_the_evolute() {
    let mut editor = parabola();
    for layer in [
        "Normals and centres",
        "Where the curve can lie",
        "Circles through 3 points",
        "Tangent circles",
        "Best-fit (osculating) circles",
    ] {
        let before = editor.harness.output().shapes.len();
        editor.click(layer);
        assert!(editor.harness.output().shapes.len() > before + 4, "{layer}");
    }
    editor.click("Zoom to the evolute");
    // The evolute of x²/300 runs from about (0, 160) to (−1200, 1050).
    let (centre, _) = canvas::room_in_view(&editor.harness.ctx);
    assert!(centre[0] < -250.0 && centre[1] > 400.0, "{centre:?}");
}

#[test]
fn a_long_series_keeps_its_last_curve_until_the_worker_has_built_the_next() {
    let points = (0..300)
        .map(|i| f64::from(i) / 100.0)
        .map(|t| Point([t.cos(), t.sin(), 0.0]))
        .collect();
    let entry = Entry::new(
        "arc",
        Definition::Series {
            points,
            closed: false,
            marks: Marks::default(),
        },
    );
    let mut editor = Editor::launch();
    editor.app_mut().state = State::new(tab(Document {
        curves: vec![entry],
        ..Default::default()
    }));
    let length = |editor: &Editor| editor.app().state.curve(0).unwrap().length();
    editor.app_mut().state.edit("Scale", |document| {
        document.curves[0]
            .points_mut()
            .into_iter()
            .for_each(|point| *point *= 2.0);
    });
    assert!((length(&editor) - 2.99).abs() < 1e-4);
    editor.wait_until(|app| app.state.is_built());
    assert!((length(&editor) - 5.98).abs() < 1e-4);
}

#[test]
fn a_point_of_a_series_is_a_small_dot_that_grows_under_the_pointer() {
    let mut editor = parabola();
    let place = editor
        .app()
        .canvas
        .to_screen(editor.document().curves[0].points()[3]);
    let radius = |editor: &Editor| {
        let mut radii = editor
            .harness
            .output()
            .shapes
            .iter()
            .filter_map(|clipped| match &clipped.shape {
                Shape::Circle(circle) if circle.center.distance(place) < 0.5 => Some(circle.radius),
                _ => None,
            });
        radii.next_back().unwrap()
    };
    assert!(radius(&editor) < 3.0);
    editor.harness.hover_at(place);
    editor.harness.run_steps(3);
    assert!(radius(&editor) > 4.0);
}

#[test]
fn a_click_on_the_curve_selects_a_span_and_passing_over_another_does_not() {
    let mut editor = parabola();
    editor.wait_for("Span 1 of 6");
    let [fifth, sixth] = [210.0, 270.0].map(|x| {
        editor
            .app()
            .canvas
            .to_screen(Point([x, x * x / 300.0, 0.0]))
    });
    click_at(&mut editor, fifth);
    editor.harness.hover_at(sixth);
    editor.harness.run_steps(3);
    assert!(editor.shows("Span 5 of 6"));
    editor.click("Errors");
    editor.harness.hover_at(sixth);
    editor.harness.run_steps(3);
    assert!(editor.shows("Span 6: error bound"));
}

#[test]
fn a_spline_contour_is_cubic_until_another_degree_is_chosen() {
    let mut editor = parabola();
    let degree = |editor: &Editor| {
        let Answer::Interpolate(answer) = editor.answer() else {
            panic!()
        };
        let Form::Spline(spline) = &answer.contour.as_ref().unwrap().form else {
            panic!()
        };
        spline.degree
    };
    assert!(!editor.shows("Degree"));
    editor.pick("Export as", "B-spline");
    assert!(degree(&editor) == 3 && editor.shows("It adds"));
    editor.pick("Degree", "5");
    assert_eq!(degree(&editor), 5);
}

#[test]
fn the_chosen_contour_is_drawn_with_its_joints() {
    let mut editor = parabola();
    let arcs = crate::document::ContourKind::Arcs;
    editor.app_mut().state.edit("Contour", |document| {
        document.settings.interpolate.contour = arcs
    });
    editor.wait_for("Strays by");
    editor.click("Contour and joints");
    let without = editor.harness.output().shapes.len();
    editor.click("Contour and joints");
    editor.eventually(|editor| editor.harness.output().shapes.len() > without + 10);
}
