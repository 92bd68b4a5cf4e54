//! The panels round the canvas, the rail, and the first launch.

use eframe::egui::accesskit::Role;
use eframe::egui::{CentralPanel, Key, Modifiers, Rect, Ui, Vec2, pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::harness::Editor;
use super::layout::{canvas, sized};
use crate::editor::shell::dock::{Dock, Edge};
use crate::editor::shell::persistence::Preferences;
use crate::editor::{LEAST_WINDOW_SIZE, WINDOW_SIZE};

#[test]
fn contents_that_are_too_large_leave_a_panel_as_it_is() {
    for (edge, left_over) in [
        (Edge::Left, vec2(300.0, 0.0)),
        (Edge::Right, vec2(300.0, 0.0)),
        (Edge::Bottom, vec2(0.0, 300.0)),
    ] {
        let show = |ui: &mut Ui, (size, taken): &mut (f32, Vec2)| {
            let whole = ui.available_size();
            Dock::new(ui, "dock", edge, 100.0..=600.0).show(ui, &mut true, size, |ui| {
                ui.allocate_space(ui.available_size() + Vec2::splat(8.0));
            });
            CentralPanel::no_frame().show(ui, |ui| *taken = whole - ui.available_size());
        };
        let builder = Harness::builder().with_size(WINDOW_SIZE);
        let mut harness = builder.build_ui_state(show, (300.0, Vec2::ZERO));
        harness.run_steps(5);
        assert_eq!(*harness.state(), (300.0, left_over));
    }
}

#[test]
fn a_dragged_edge_is_kept_through_a_presentation_and_a_smaller_window() {
    let mut editor = sized(WINDOW_SIZE);
    let (before, width) = (canvas(&editor), Preferences::default().sizes.tool);
    let edge = before.right_center() + vec2(2.0, 0.0);
    editor.harness.hover_at(edge);
    editor.harness.drag_at(edge);
    for step in 1..=4 {
        editor
            .harness
            .hover_at(edge - vec2(15.0 * step as f32, 0.0));
    }
    let end = before.right_center() - vec2(60.0, 0.0);
    editor.harness.hover_at(end);
    editor.release(end);
    editor.press(Modifiers::NONE, Key::F5);
    editor.press(Modifiers::NONE, Key::Escape);
    for size in [LEAST_WINDOW_SIZE, WINDOW_SIZE] {
        editor.harness.set_size(size.into());
        editor.settle();
    }
    assert_eq!(canvas(&editor), before.with_max_x(before.right() - 60.0));
    assert_eq!(
        editor.app().persistence.preferences.sizes.tool,
        width + 60.0
    );
}

#[test]
fn the_first_launch_shows_a_whole_polygon_and_several_solutions_on_a_clear_canvas() {
    for size in [LEAST_WINDOW_SIZE, WINDOW_SIZE] {
        let editor = sized(size);
        let canvas = canvas(&editor);
        for point in editor.document().curves[0].points().iter() {
            assert!(
                canvas
                    .shrink(10.0)
                    .contains(editor.app().canvas.to_screen(*point))
            );
        }
        assert!(editor.shows("3 solutions") && editor.shows("Unit: mm"));
        for button in editor.harness.query_all_by_role(Role::Button) {
            assert!(!button.rect().intersect(canvas).is_positive(), "{button:?}");
        }
        // The panel of settings is the largest of the others.
        let settings = (size[0] - canvas.right()) * (size[1] - canvas.top());
        assert!(canvas.area() > 1.2 * settings, "{canvas:?}");
    }
}

#[test]
fn the_rail_zooms_about_the_middle_and_fits_again() {
    let mut editor = sized(WINDOW_SIZE);
    let (start, middle) = (
        editor.document().curves[0].points()[0],
        canvas(&editor).center(),
    );
    let reach = |editor: &Editor| editor.app().canvas.to_screen(start).distance(middle);
    let fitted = reach(&editor);
    for (buttons, factor) in [
        (&["Zoom in", "Zoom in"][..], 2.0),
        (&["Fit to view"], 1.0),
        (&["Zoom out", "Zoom out"], 0.5),
    ] {
        buttons.iter().for_each(|button| editor.click(button));
        assert!((reach(&editor) - factor * fitted).abs() < 0.1);
    }
}

#[test]
fn the_widget_list_gives_the_places_of_widgets_and_points() {
    let mut editor = sized(WINDOW_SIZE);
    let path = editor.path("widgets.json");
    crate::editor::shell::widget_list::install(&editor.harness.ctx, path.clone());
    editor.harness.run_steps(2);
    let list: Vec<serde_json::Value> =
        serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let rect = |name: &str| {
        let found = list.iter().find(|widget| widget["name"] == name).unwrap();
        let [left, top, right, bottom] = serde_json::from_value(found["rect"].clone()).unwrap();
        Rect::from_min_max(pos2(left, top), pos2(right, bottom))
    };
    assert_eq!(rect("Pen"), editor.harness.get_by_label("Pen").rect());
    let second = editor.document().curves[0].points()[1];
    assert_eq!(rect("Handle 2").min, editor.app().canvas.to_screen(second));
}

#[test]
fn preferences_of_version_1_give_the_panels_their_sizes() {
    let text = r#"{"dark": false, "window": [1280.0, 800.0], "maximized": false, "curves_open": true,
        "tool_open": true, "charts_open": false, "sizes": {"curves": 300.0, "tool": 333.0, "charts": 200.0},
        "recent": ["/plans/wall.json"]}"#;
    let mut editor = sized(WINDOW_SIZE);
    let (usual, path) = (canvas(&editor), editor.path("preferences.json"));
    std::fs::write(&path, text).unwrap();
    let preferences = Preferences::load(&path);
    assert_eq!(
        (
            preferences.dark,
            preferences.charts_open,
            preferences.recent.len()
        ),
        (Some(false), false, 1)
    );
    editor.app_mut().persistence.preferences.sizes = preferences.sizes;
    editor.settle();
    let (now, sizes) = (canvas(&editor), Preferences::default().sizes);
    assert_eq!(now.left() - usual.left(), 300.0 - sizes.curves);
    assert_eq!(
        now.max,
        usual.max + vec2(sizes.tool - 333.0, sizes.charts - 200.0)
    );
}
