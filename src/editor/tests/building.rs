//! Formulas are built by the builder alone, once for each version.

use std::f64::consts::PI;

use super::harness::Editor;
use crate::curve::FORMULAS_BUILT;
use crate::document::{Definition, Document, Entry};
use crate::editor::background::worker::stepped::{Pace, SteppedWorkers};
use crate::editor::model::edit::{self, CurveAction};

/// A circle of radius 10.
fn circle() -> Document {
    let definition = Definition::Formula {
        x: "10*cos(t)".into(),
        y: "10*sin(t)".into(),
        z: None,
        range: [0.0, 2.0 * PI],
        parameters: Default::default(),
        transform: Default::default(),
    };
    Document {
        curves: vec![Entry::new("", definition)],
        ..Document::default()
    }
}

fn retype(editor: &mut Editor, axis: usize, text: &str) {
    editor.app_mut().state.edit("Edit formula", |document| {
        edit::set_formula(&mut document.curves[0], axis, text.into())
    });
}

fn is_circle_of(editor: &Editor, radius: f64) -> bool {
    editor
        .app()
        .state
        .curve(0)
        .is_some_and(|curve| (curve.length() - 2.0 * PI * radius).abs() < 1e-9)
}

#[test]
fn the_ui_thread_builds_no_formula() {
    let mut editor = Editor::launch();
    editor.app_mut().files.start_with("circle", circle());
    editor.settle();
    assert!(is_circle_of(&editor, 10.0));
    CurveAction::Reverse.run(&mut editor.app_mut().state);
    editor.settle();
    assert!(editor.app().state.is_dirty() && is_circle_of(&editor, 10.0));
    retype(&mut editor, 0, "cos(");
    editor.settle();
    assert!(editor.app().state.curve_error(0).is_some());
    assert_eq!(FORMULAS_BUILT.get(), 0);
}

#[test]
fn the_last_curve_stays_during_a_build_and_a_failure_is_not_retried() {
    let workers = SteppedWorkers::default();
    let mut editor = Editor::in_step(&workers);
    // Runs some frames with only the builder at work, and counts its builds.
    let builds = |editor: &mut Editor| {
        let before = FORMULAS_BUILT.get();
        for _ in 0..4 {
            editor.harness.step();
            workers.work(&editor.harness.ctx, |name| {
                if name.contains("builder.rs") {
                    Pace::Finish
                } else {
                    Pace::Wait
                }
            });
        }
        FORMULAS_BUILT.get() - before
    };
    builds(&mut editor);
    editor
        .app_mut()
        .state
        .edit("Replace", |document| *document = circle());
    assert_eq!(builds(&mut editor), 1);

    retype(&mut editor, 0, "3*cos(t)");
    retype(&mut editor, 1, "3*sin(t)");
    editor.harness.run_steps(3);
    assert!(editor.app().state.is_building(0) && is_circle_of(&editor, 10.0));
    assert_eq!(builds(&mut editor), 1);
    assert!(is_circle_of(&editor, 3.0));

    retype(&mut editor, 0, "3*cos(");
    assert_eq!([builds(&mut editor), builds(&mut editor)], [1, 0]);
    assert!(editor.app().state.curve_error(0).is_some() && is_circle_of(&editor, 3.0));
}
