//! The window for people with no mouse, with a screen reader, or at the back of a classroom.

use std::collections::HashSet;

use eframe::egui::accesskit::{Action, NodeId, Role};
use eframe::egui::{Key, Modifiers, Rect};
use egui_kittest::kittest::{NodeT, Queryable};

use super::files::drop_file;
use super::harness::Editor;

const TABS: [Key; 4] = [Key::Num1, Key::Num2, Key::Num3, Key::Num4];
/// Each tab's charts, but for the one that it opens with.
const OTHER_CHARTS: [&[&str]; 4] = [
    &["Points", "Solver's work"],
    &["Points", "Point density", "Evenness"],
    &[],
    &["Curvature", "Points", "Errors", "Radii"],
];

/// Goes to the tab with this index, with a curve that suits it, and waits for its headline.
fn go_to(editor: &mut Editor, index: usize) {
    if index == 3 {
        editor.app_mut().state = crate::editor::model::state::State::new(
            crate::document::examples::get("parabola").unwrap(),
        );
        editor.app_mut().solver.restart();
    }
    editor.press(Modifiers::NONE, TABS[index]);
    assert_eq!(editor.app().active_tool(), index);
    let app = editor.app();
    assert!(
        editor.shows(
            &app.tools[index]
                .headline(&app.state, editor.answer())
                .unwrap()
        )
    );
}

fn finish_charts(editor: &mut Editor) {
    editor.eventually(|editor| !editor.shows("Working…") && !editor.shows("Cancel"));
    editor.settle();
}

struct Control {
    id: NodeId,
    role: Role,
    name: String,
    rect: Rect,
    focused: bool,
}

fn controls(editor: &Editor) -> Vec<Control> {
    let all = editor.harness.query_all_by(|node| {
        let data = node.data();
        let acts = data.supports_action(Action::Focus) || data.supports_action(Action::Click);
        acts && !node.is_disabled() && node.role() != Role::ScrollBar
    });
    let describe = |node: egui_kittest::Node| {
        let inner = node.accesskit_node();
        let name = inner.label().unwrap_or_default();
        Control {
            id: inner.locate().0,
            role: inner.role(),
            name,
            rect: node.rect(),
            focused: node.is_focused(),
        }
    };
    all.map(describe).collect()
}

/// What is wrong with the controls on view, apart from the `known` ones.
fn faults(place: &str, editor: &mut Editor, known: &[Control]) -> Vec<String> {
    let mut added = controls(editor);
    // A dialog's ground takes clicks only to keep them from what lies behind it.
    added.retain(|control| {
        known.iter().all(|old| old.id != control.id) && control.role != Role::GenericContainer
    });
    assert!(!added.is_empty(), "{place} has no controls");
    let mut reached = HashSet::new();
    for _ in 0..2 * controls(editor).len() {
        editor.harness.key_press(Key::Tab);
        editor.harness.step();
        reached.extend(
            controls(editor)
                .into_iter()
                .filter(|control| control.focused)
                .map(|control| control.id),
        );
        if added.iter().all(|control| reached.contains(&control.id)) {
            break;
        }
    }
    let lasting: HashSet<_> = controls(editor)
        .into_iter()
        .map(|control| control.id)
        .collect();
    let mut faults = Vec::new();
    for Control {
        id,
        role,
        name,
        rect,
        ..
    } in added
    {
        if name.trim().is_empty() {
            faults.push(format!("{place}: {role:?} at {rect:?} has no name"));
        }
        if !reached.contains(&id) && lasting.contains(&id) {
            faults.push(format!(
                "{place}: {role:?} {name} at {rect:?} is never reached"
            ));
        }
    }
    faults
}

fn smallest_window() -> Editor {
    let mut editor = Editor::launch();
    editor
        .harness
        .set_size(crate::editor::LEAST_WINDOW_SIZE.into());
    editor.settle();
    editor
}

#[test]
fn every_control_of_every_tab_has_a_name_and_is_reached_by_the_tab_key() {
    let mut all = Vec::new();
    for (index, fold) in [
        "Solver",
        "Method",
        "Test points (probes)",
        "Fair this series",
    ]
    .into_iter()
    .enumerate()
    {
        let mut editor = smallest_window();
        go_to(&mut editor, index);
        editor.click(fold);
        finish_charts(&mut editor);
        all.extend(faults(&format!("tab {index}"), &mut editor, &[]));
        for chart in OTHER_CHARTS[index] {
            editor.click(chart);
            finish_charts(&mut editor);
            all.extend(faults(&format!("tab {index}, {chart}"), &mut editor, &[]));
        }
    }
    assert!(all.is_empty(), "{all:#?}");
}

#[test]
fn every_control_of_the_menus_and_the_dialogs_has_a_name_and_is_reached_by_the_tab_key() {
    let mut all = Vec::new();
    let mut check = |place: &str, open: &dyn Fn(&mut Editor)| {
        let mut editor = smallest_window();
        // The chart's own controls come with its numbers.
        editor.wait_for("CSV…");
        let known = controls(&editor);
        open(&mut editor);
        all.extend(faults(place, &mut editor, &known));
    };
    for menu in [
        "File", "Edit", "Curve", "Draw", "Arrange", "View", "Lessons", "Help", "Options",
    ] {
        check(menu, &|editor| editor.click(menu));
    }
    for path in [
        ["File", "Examples"],
        ["File", "Save as"],
        ["Help", "About"],
        ["Lessons", "One circle"],
    ] {
        check(path[1], &|editor| editor.menu(&path));
    }
    for format in ["CSV", "G-code"] {
        check(format, &|editor| {
            editor.click("Export…");
            editor.pick("Format", format);
        });
    }
    check("import", &|editor| {
        drop(drop_file(
            editor,
            "log.csv",
            "time,east,north\n0,1,2\n1,2,4\n",
        ))
    });
    check("unsaved work", &|editor| {
        editor.app_mut().state.mark_unsaved();
        editor.press(Modifiers::COMMAND, Key::N);
    });
    assert!(all.is_empty(), "{all:#?}");
}

#[test]
fn presented_charts_take_less_height_than_the_canvas() {
    let mut editor = Editor::launch();
    editor.press(Modifiers::NONE, Key::F5);
    editor.press(Modifiers::NONE, Key::F4);
    editor.wait_for("Objective plot");
    let [canvas, plot] =
        ["Canvas", "Objective plot"].map(|label| editor.harness.get_by_label(label).rect());
    // The plot's axis lies under it, and takes about a third as much again.
    assert!(
        canvas.height() > 1.25 * (plot.bottom() - canvas.bottom()),
        "{canvas:?} over {plot:?}"
    );
}

#[test]
fn a_presentation_magnifies_and_keeps_the_headline_and_the_main_setting() {
    let mut editor = Editor::launch();
    editor.press(Modifiers::NONE, Key::F5);
    assert!(editor.harness.ctx.zoom_factor() > 1.25 && !editor.shows("Divide by"));
    editor
        .harness
        .get_by_label("One chord more")
        .click_accesskit();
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
    assert!(
        [
            env!("CARGO_PKG_VERSION"),
            "Losev",
            "Virchenko",
            "Havrylenko"
        ]
        .iter()
        .all(|text| editor.shows(text))
    );
    editor.click("Close");
    assert!(!editor.shows("Virchenko"));
    assert_eq!(crate::editor::shell::about::icon().width, 256);
}
