//! The window for people with no mouse, with a screen reader, or at the back of a classroom.

use std::collections::HashSet;

use eframe::egui::accesskit::{Action, Role};
use eframe::egui::{Key, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};

use super::harness::Editor;

const TABS: [Key; 4] = [Key::Num1, Key::Num2, Key::Num3, Key::Num4];

/// Goes to the tab with this index, with a curve that suits it, and waits for its headline.
fn go_to(editor: &mut Editor, index: usize) {
    if index == 3 {
        editor.app_mut().state = crate::editor::state::State::new(crate::document::examples::get("parabola").unwrap());
        editor.app_mut().solver.restart();
    }
    editor.press(Modifiers::NONE, TABS[index]);
    assert_eq!(editor.app().active_tool(), index);
    let app = editor.app();
    assert!(editor.shows(&app.tools[index].headline(&app.state, editor.answer()).unwrap()));
}

#[test]
fn every_control_of_every_tab_has_a_name_and_is_reached_by_the_tab_key() {
    let mut faults = Vec::new();
    for index in 0..TABS.len() {
        let mut editor = Editor::launch();
        editor.harness.set_size(crate::editor::LEAST_WINDOW_SIZE.into());
        go_to(&mut editor, index);
        let controls = |editor: &Editor| -> Vec<_> {
            let all = editor.harness.query_all_by(|node| {
                let data = node.data();
                let acts = data.supports_action(Action::Focus) || data.supports_action(Action::Click);
                acts && !node.is_disabled() && node.role() != Role::ScrollBar
            });
            let describe = |node: egui_kittest::Node| {
                let inner = node.accesskit_node();
                (inner.id(), inner.role(), inner.label().unwrap_or_default(), node.rect(), node.is_focused())
            };
            all.map(describe).collect()
        };
        let before = controls(&editor);
        assert!(before.len() > 15);
        let mut reached = HashSet::new();
        for _ in 0..2 * before.len() {
            editor.harness.key_press(Key::Tab);
            editor.harness.step();
            reached.extend(controls(&editor).into_iter().filter(|control| control.4).map(|control| control.0));
        }
        let lasting: HashSet<_> = controls(&editor).into_iter().map(|control| control.0).collect();
        for (id, role, name, rect, _) in before {
            if name.trim().is_empty() {
                faults.push(format!("tab {index}: {role:?} at {rect:?} has no name"));
            }
            if !reached.contains(&id) && lasting.contains(&id) {
                faults.push(format!("tab {index}: {role:?} {name} at {rect:?} is never reached"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_presentation_magnifies_and_keeps_the_headline_and_the_main_setting() {
    let mut editor = Editor::launch();
    editor.press(Modifiers::NONE, Key::F5);
    assert!(editor.harness.ctx.zoom_factor() >= 1.5 && !editor.shows("Divide by"));
    editor.harness.get_by_label("One chord more").click_accesskit();
    editor.settle();
    assert!(editor.shows("4 chords of"));
    editor.press(Modifiers::NONE, Key::Escape);
    assert!(editor.harness.ctx.zoom_factor() == 1.0 && editor.shows("Divide by"));
    for index in 1..TABS.len() {
        editor.app_mut().state.presenting = true;
        go_to(&mut editor, index);
        assert!(editor.shows("Tolerance"));
    }
}

#[test]
fn the_about_box_gives_the_version_and_credits_the_papers() {
    let mut editor = Editor::launch();
    editor.menu(&["Help", "About"]);
    assert!([env!("CARGO_PKG_VERSION"), "Losev", "Virchenko", "Havrylenko"].iter().all(|text| editor.shows(text)));
    editor.click("Close");
    assert!(!editor.shows("Virchenko"));
    assert_eq!(crate::editor::about::icon().width, 256);
}
