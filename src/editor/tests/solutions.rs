use eframe::egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

use super::dividing::partition;
use super::harness::Editor;
use crate::divide::DivideMethod;
use crate::document::{Definition, DivideSettings, Document, Entry, Spacing, examples};
use crate::job::{self, Answer, Division, Effort, Request, Task};
use crate::{Control, Point};

fn division(editor: &Editor) -> &Division {
    let Answer::Divide(division) = editor.answer() else {
        panic!("not a division")
    };
    division
}

fn open(document: Document) -> Editor {
    let mut editor = Editor::launch();
    editor.app_mut().files.start_with("test", document);
    editor.settle();
    editor
}

fn divided(document: &Document, effort: Effort) -> Result<Division, String> {
    let request = Request {
        effort,
        ..Request::new(Task::Divide(document.settings.divide.clone()))
    };
    let answer = job::run(document, &request, &Control::default())
        .curves
        .remove(0)
        .answer
        .map_err(|error| error.to_string())?;
    let Answer::Divide(division) = answer else {
        panic!("not a division")
    };
    Ok(division)
}

fn assert_saved_document_gives_what_is_on_screen(editor: &Editor) {
    let saved = divided(
        &Document::from_json(&editor.document().to_json()).unwrap(),
        Effort::Thorough,
    )
    .unwrap();
    assert_eq!(saved.solutions[saved.chosen].points, partition(editor).1);
}

fn pick(editor: &mut Editor, number: usize) {
    editor
        .harness
        .get_by_label_contains(&format!("Solution {number}:"))
        .click();
    editor.settle();
}

#[test]
fn each_of_the_five_solutions_of_wavy_can_be_chosen_and_saved() {
    let mut editor = Editor::launch();
    assert!(editor.shows("5 solutions") && !editor.shows("may be more"));
    for number in [5, 2, 4, 1, 3] {
        pick(&mut editor, number);
        assert_eq!(division(&editor).chosen, number - 1);
        assert_saved_document_gives_what_is_on_screen(&editor);
    }
    editor.click("One chord more");
    assert_eq!(division(&editor).chosen, 0);
}

#[test]
fn the_chosen_solution_follows_a_drag_which_is_one_step_to_undo() {
    let mut editor = Editor::launch();
    editor.app_mut().canvas.fit_closely();
    editor.settle();
    pick(&mut editor, 3);
    let (before, t) = (editor.document().clone(), partition(&editor).0);
    let end = editor.hold_and_move(before.curves[0].points()[6], vec2(8.0, 4.0));
    editor.wait_until(|app| !app.solver.results(&app.state).stale);
    assert_eq!(division(&editor).solutions.len(), 5);
    editor.release(end);
    let moved = partition(&editor).0;
    assert!(
        moved != t && moved.iter().zip(&t).all(|(a, b)| (a - b).abs() < 0.03),
        "{t:?} became {moved:?}"
    );
    assert_ne!(editor.document().curves[0].chosen, before.curves[0].chosen);
    assert_saved_document_gives_what_is_on_screen(&editor);
    editor.press(Modifiers::COMMAND, Key::Z);
    assert_eq!((editor.document(), partition(&editor).0), (&before, t));
}

#[test]
fn a_quick_answer_of_a_named_method_is_that_methods_own() {
    for (name, method) in [
        ("wavy", DivideMethod::Redistribute),
        ("wavy", DivideMethod::Brent),
        ("looped", DivideMethod::Redistribute),
    ] {
        let mut document = examples::get(name).unwrap();
        document.settings.divide = DivideSettings {
            method,
            count: 5,
            ..DivideSettings::default()
        };
        let [quick, thorough] = [Effort::Quick, Effort::Thorough].map(|effort| {
            divided(&document, effort)
                .map(|division| (division.method, division.solutions[0].t.clone()))
        });
        assert_eq!(quick, thorough);
        assert!(!quick.is_ok_and(|(method, _)| method.contains("Newton")));
    }
}

#[test]
fn other_spacings_show_their_remainder_or_their_range_of_chords() {
    let points = vec![Point::ZERO, Point([0.0, 0.0, 0.0]), Point([10.0, 0.0, 0.0])];
    let mut document = Document {
        curves: vec![Entry::new("", Definition::Bezier { points })],
        ..Document::default()
    };
    document.settings.divide = DivideSettings {
        by: Spacing::Step,
        chord: 3.0,
        count: 2,
        ..DivideSettings::default()
    };
    let mut editor = open(document);
    assert!(editor.shows("3 chords of 3") && editor.shows("Remainder"));
    assert!((division(&editor).remainder.unwrap() - 1.0).abs() < 1e-9);

    editor.app_mut().state.edit("Change", |document| {
        document.settings.divide.by = Spacing::Parameter
    });
    editor.settle();
    assert!(editor.shows("2 equal steps of t") && editor.shows("Shortest chord"));
    assert_eq!(division(&editor).solutions[0].chord_range, Some([2.5, 7.5]));
}

#[test]
fn equal_arcs_are_shown_beside_equal_chords_on_request() {
    let mut editor = Editor::launch();
    let before = editor.document().clone();
    editor.click("Compare with equal arcs");
    editor.wait_for("Equal arcs have chords of");
    assert_eq!(*editor.document(), before);
}

#[test]
fn the_start_of_a_closed_curve_slides_along_it() {
    let mut editor = open(examples::get("circle").unwrap());
    let curve = editor.app().state.curve(0).unwrap().clone();
    let ([from, to], [low, high]) = (curve.domain(), curve.bounds());
    let (first, goal) = (curve.point(from), curve.point(from + 0.3 * (to - from)));
    let [centre, foot, target] =
        [low.lerp(high, 0.5), first, goal].map(|point| editor.app().canvas.to_screen(point));
    let flag = first + (first - low.lerp(high, 0.5)) * f64::from(24.0 / foot.distance(centre));
    let end = editor.hold_and_move(flag, target - foot);
    editor.release(end);

    let (t, points) = partition(&editor);
    assert!(editor.app().canvas.to_screen(points[0]).distance(target) < 1.0);
    assert_eq!(
        (Some(t[0]), t[3]),
        (editor.document().curves[0].start, t[0])
    );
    assert!(
        t.iter()
            .zip(&points)
            .all(|(t, point)| (from..=to).contains(t) && curve.point(*t).distance(*point) < 1e-9)
    );
    let side = 3f64.sqrt() * first.distance(low.lerp(high, 0.5));
    assert!((points[1].distance(points[2]) / side - 1.0).abs() < 1e-8);
    assert_saved_document_gives_what_is_on_screen(&editor);
    editor.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(editor.document().curves[0].start, None);
}

#[test]
fn a_control_point_off_the_canvas_is_dragged_by_its_mark_at_the_edge() {
    let mut editor = Editor::launch();
    editor.app_mut().canvas.fit_closely();
    editor.settle();
    let far = editor.document().curves[0].points()[3];
    let (canvas, seen) = (
        editor.harness.get_by_label("Canvas").rect(),
        editor.app().canvas.to_screen(far),
    );
    assert!(seen.y > canvas.bottom());
    assert!(canvas.contains(editor.app().canvas.grab_at(far)));
    editor.drag_point(3, vec2(0.0, -40.0));
    let moved = editor
        .app()
        .canvas
        .to_screen(editor.document().curves[0].points()[3]);
    assert!(moved.distance(seen - vec2(0.0, 40.0)) < 1.0);
}

#[test]
fn a_helix_is_orbited_and_a_space_bezier_is_edited_in_each_plane() {
    let mut editor = open(examples::get("helix").unwrap());
    let (points, before) = (partition(&editor).1, editor.document().clone());
    let seen = editor.app().canvas.to_screen(points[1]);
    let corner = editor.harness.get_by_label("Canvas").rect().left_top() + vec2(60.0, 60.0);
    editor.harness.hover_at(corner);
    editor.harness.drag_at(corner);
    editor.harness.hover_at(corner + vec2(80.0, 20.0));
    editor.release(corner + vec2(80.0, 20.0));
    assert!(
        editor.app().canvas.to_screen(points[1]).distance(seen) > 5.0
            && *editor.document() == before
    );

    let points = [
        [0.0, 0.0, 0.0],
        [1.0, 2.0, 1.5],
        [3.0, 1.0, 2.5],
        [4.0, 3.0, 3.0],
    ]
    .map(Point)
    .to_vec();
    let mut editor = open(Document {
        curves: vec![Entry::new("", Definition::Bezier { points })],
        ..before
    });
    for (plane, kept) in [("XY", 2), ("XZ", 1), ("YZ", 0)] {
        editor.click(plane);
        let before = editor.document().curves[0].points()[1];
        editor.drag_point(1, vec2(15.0, 15.0));
        let after = editor.document().curves[0].points()[1];
        assert!(
            (0..3).all(|axis| (after[axis] == before[axis]) == (axis == kept)),
            "{plane}"
        );
        let points = partition(&editor).1;
        assert!((points[0].distance(points[1]) / points[2].distance(points[3]) - 1.0).abs() < 1e-8);
    }
}

#[test]
fn a_click_on_a_faint_solution_on_the_canvas_chooses_it() {
    let mut editor = Editor::launch();
    let points = &division(&editor).solutions[4].points;
    let at = editor
        .app()
        .canvas
        .to_screen(points[2].lerp(points[3], 0.4));
    editor.harness.hover_at(at);
    editor.settle();
    assert!(editor.shows("Click to choose solution 5"));
    editor.harness.drag_at(at);
    editor.harness.step();
    editor.release(at);
    assert_eq!(division(&editor).chosen, 4);
}
