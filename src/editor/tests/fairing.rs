//! A series' fairing, in every tab and through every change.

use std::collections::BTreeSet;
use std::fs;

use eframe::egui::{Key, Modifiers};

use super::harness::Editor;
use crate::Point;
use crate::document::{Document, Entry};
use crate::editor::model::edit::{AffineMap, CurveAction, TransformSource};
use crate::job::Answer;

const SAVED: &str = include_str!("../../../tests/fixtures/v2/series.json");
const RELEASED: &str = include_str!("../../../tests/fixtures/v1/curves.json");

fn open(text: &str) -> Editor {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.json");
    fs::write(&path, text).unwrap();
    Editor::launch_with(Some(path))
}

fn length(entry: &Entry) -> f64 {
    entry.build().unwrap().length()
}

#[test]
fn every_tab_has_the_fairing_of_the_current_series_alone() {
    let mut editor = open(SAVED);
    for (tab, typed) in [
        ("Divide", 0.01),
        ("Flatten", 0.02),
        ("Interpolate", 0.03),
        ("Length", 0.04),
    ] {
        editor.menu(&[tab]);
        editor.type_into("Farthest move allowed", &typed.to_string());
        editor.settle();
        assert_eq!(
            editor
                .document()
                .curves
                .iter()
                .map(Entry::fairing)
                .collect::<Vec<_>>(),
            [typed, 0.0],
            "{tab}"
        );
    }
    let measured = |editor: &Editor| match editor.answer() {
        Answer::Length(found) => found.length.value,
        _ => panic!(),
    };
    let (faired, exact) = (measured(&editor), length(&editor.document().curves[1]));
    assert!(
        exact - faired > 1e-3
            && (editor.app().state.curve(0).unwrap().length() - faired).abs() < 1e-9
    );
    editor.click("Fair this series");
    assert!((measured(&editor) - exact).abs() < 1e-9);
    editor.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(measured(&editor), faired);
    assert!(
        !Editor::launch().shows("Fair this series"),
        "a Bézier curve has no fairing"
    );
}

#[test]
fn the_fairing_setting_of_version_1_goes_to_its_series_and_leaves_nothing_to_save() {
    let mut editor = open(RELEASED);
    assert_eq!(editor.document().curves[6].fairing(), 0.1);
    assert!(!editor.app().state.is_dirty());
    let saved = Document::from_json(&editor.document().to_json()).unwrap();
    assert_eq!(
        (saved.curves[6].fairing(), saved.settings.interpolate.fair),
        (0.1, 0.0)
    );
    // Added to a document in mm, a file in cm has its fairing converted with its points.
    editor.app_mut().files.paste(crate::editor::files::Input {
        name: "Clipboard".into(),
        path: None,
        bytes: RELEASED.replace("\"mm\"", "\"cm\"").into_bytes(),
        bare: false,
    });
    editor.wait_until(|app| app.state.document().curves.len() == 16);
    assert_eq!(editor.document().curves[14].fairing(), 1.0);
}

#[test]
fn converting_and_splitting_keep_the_faired_curve() {
    for (action, parts) in [(CurveAction::ToPath, 1), (CurveAction::Split, 2)] {
        let mut editor = open(SAVED);
        let faired = length(&editor.document().curves[0]);
        editor.app_mut().state.selected = BTreeSet::from([4]);
        action.run(&mut editor.app_mut().state);
        let made = &editor.document().curves[..parts];
        assert!(made.iter().all(|entry| entry.kind() == "path"));
        assert!((made.iter().map(length).sum::<f64>() - faired).abs() < 1e-9);
    }
}

#[test]
fn scaling_a_whole_series_scales_its_fairing() {
    let entry = Document::from_json(SAVED).unwrap().curves.remove(0);
    let fairing = |selected: &[usize], map: AffineMap| {
        let subject = TransformSource::new(&entry, &selected.iter().copied().collect());
        Entry::new("", subject.mapped(&map).unwrap()).fairing()
    };
    let scale = |factors| AffineMap::scale([0, 1], Point::ZERO, factors);
    assert_eq!(
        [[-4.0, 4.0], [1.0, 4.0]].map(|factors| fairing(&[], scale(factors))),
        [0.2, 0.1]
    );
    assert_eq!(fairing(&[1, 2], scale([4.0; 2])), 0.05);
    assert_eq!(
        fairing(&[], AffineMap::turn([0, 1], Point::ZERO, 33.0)),
        0.05
    );
}
