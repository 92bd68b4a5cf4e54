//! The canvas and the panel beside it, driven as a user would.

use eframe::egui::{
    self, CentralPanel, Event, Key, Modifiers, Panel, PointerButton, Pos2, Stroke, pos2, vec2,
};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::line_batch::FEWEST_BATCHED;
use super::outline::Outline;
use super::*;
use crate::document::{Definition, Document, Entry};
use crate::editor::model::edit::Starter;
use crate::editor::panels;
use crate::editor::widgets::theme;

/// A result of equal steps, drawn as a tool would.
#[derive(Default)]
struct Chain(Vec<Point<3>>, f64);

impl Overlay for Chain {
    fn paint(&mut self, scene: &Scene, _: &State) {
        let points = scene.thinned(&self.0, self.1);
        scene.polyline(&points, Stroke::new(1.0, scene.palette.result));
        scene.dots(&points, 3.0, scene.palette.forward);
    }
}

struct Bench {
    canvas: Canvas,
    state: State,
    chain: Chain,
}

type Window = Harness<'static, Bench>;

fn starter(kind: Starter) -> Entry {
    kind.entry(&Document::default(), Point::ZERO, 10.0)
}

fn open(curves: Vec<Entry>) -> Window {
    let state = State::new(Document {
        curves,
        ..Default::default()
    });
    let bench = Bench {
        canvas: Canvas::default(),
        state,
        chain: Chain::default(),
    };
    let draw = |ui: &mut Ui, bench: &mut Bench| {
        Panel::left("panel").exact_size(250.0).show(ui, |ui| {
            panels::curves::show(ui, &mut bench.state);
            panels::points::show(ui, &mut bench.state);
        });
        CentralPanel::no_frame().show(ui, |ui| {
            bench.canvas.show(ui, &mut bench.state, &mut bench.chain)
        });
        for (index, version) in Vec::from_iter(bench.state.unbuilt()) {
            let curve = bench.state.document().curves[index].build();
            bench.state.take_build(version, curve.map_err(Into::into));
            ui.ctx().request_repaint();
        }
    };
    let builder = Harness::builder()
        .with_size(vec2(1100.0, 700.0))
        .with_step_dt(0.02)
        .with_max_steps(100);
    let mut window = builder.build_ui_state(draw, bench);
    theme::install(&window.ctx);
    window.run();
    window
}

fn entry(window: &Window) -> &Entry {
    edit::current(&window.state().state).unwrap().1
}

fn seen(window: &Window, index: usize) -> Pos2 {
    window
        .state()
        .canvas
        .to_screen(entry(window).points()[index])
}

fn button(
    window: &mut Window,
    pos: Pos2,
    button: PointerButton,
    pressed: bool,
    modifiers: Modifiers,
) {
    window.hover_at(pos);
    window.step();
    window.event_modifiers(
        Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers,
        },
        modifiers,
    );
    window.step();
}

fn click(window: &mut Window, position: Pos2, modifiers: Modifiers) {
    for pressed in [true, false] {
        button(window, position, PointerButton::Primary, pressed, modifiers);
    }
}

fn drag(window: &mut Window, which: PointerButton, from: Pos2, by: egui::Vec2) {
    button(window, from, which, true, Modifiers::NONE);
    window.hover_at(from + by / 2.0);
    window.step();
    button(window, from + by, which, false, Modifiers::NONE);
}

fn press(window: &mut Window, label: &str) {
    window.get_by_label(label).click();
    window.run();
}

fn retype(window: &mut Window, label: &str, text: &str) {
    window.get_by_label(label).focus();
    window.run();
    window.key_press_modifiers(Modifiers::COMMAND, Key::A);
    window.get_by_label(label).type_text(text);
    window.run();
}

#[test]
fn a_drag_moves_the_whole_selection_as_one_step() {
    let mut window = open(vec![starter(Starter::Nurbs)]);
    let before = [0, 1, 3].map(|index| seen(&window, index));
    click(&mut window, before[1], Modifiers::NONE);
    click(&mut window, before[2], Modifiers::SHIFT);
    drag(
        &mut window,
        PointerButton::Primary,
        before[1],
        vec2(40.0, -30.0),
    );
    assert_eq!(seen(&window, 0), before[0]);
    assert!(seen(&window, 1).distance(before[1] + vec2(40.0, -30.0)) < 1.0);
    assert!(seen(&window, 3).distance(before[2] + vec2(40.0, -30.0)) < 1.0);
    window.state_mut().state.undo();
    assert_eq!(*entry(&window), starter(Starter::Nurbs));
}

#[test]
fn panning_follows_the_pointer_and_zooming_stays_under_it() {
    let mut window = open(vec![starter(Starter::Bezier)]);
    let before = seen(&window, 1);
    drag(
        &mut window,
        PointerButton::Secondary,
        pos2(680.0, 620.0),
        vec2(30.0, 20.0),
    );
    drag(
        &mut window,
        PointerButton::Middle,
        before + vec2(30.0, 20.0),
        vec2(30.0, 20.0),
    );
    let (after, scale) = (seen(&window, 1), window.state().canvas.view.scale);
    assert!(after.distance(before + vec2(60.0, 40.0)) < 0.01);
    window.event(Event::Zoom(3.0));
    window.step();
    assert!(seen(&window, 1).distance(after) < 0.01);
    assert!((window.state().canvas.view.scale / scale - 3.0).abs() < 1e-6);
    assert!(!window.state().state.is_dirty());
}

#[test]
fn a_click_chooses_a_curve_a_double_click_adds_a_point_and_delete_removes_it() {
    let mut window = open(vec![starter(Starter::Circle), starter(Starter::Path)]);
    let place = Point([-7.0, -5.0, 0.0]);
    let position = window.state().canvas.to_screen(place);
    click(&mut window, position, Modifiers::NONE);
    assert_eq!(window.state().state.current, Some(1));
    click(&mut window, position, Modifiers::NONE);
    assert!(entry(&window).points()[1].distance(place) < 1e-3);
    window.key_press(Key::Delete);
    window.step();
    assert_eq!(*entry(&window), starter(Starter::Path));
}

#[test]
fn a_space_curve_is_edited_in_the_chosen_plane() {
    assert!(
        !open(vec![starter(Starter::Nurbs)])
            .state()
            .canvas
            .has_sides()
    );
    let mut window = open(vec![starter(Starter::Space)]);
    window.state_mut().canvas.look_from(Side::Front);
    window.run();
    let (before, position) = (entry(&window).points()[2], seen(&window, 2));
    drag(
        &mut window,
        PointerButton::Primary,
        position,
        vec2(30.0, -30.0),
    );
    let after = entry(&window).points()[2];
    assert!(after[0] > before[0] && after[1] == before[1] && after[2] > before[2]);
}

#[test]
fn a_typed_coordinate_keeps_every_digit_and_nonsense_changes_nothing() {
    let mut window = open(vec![starter(Starter::Bezier)]);
    press(&mut window, "Point 2 y");
    window
        .get_by_label("Point 2 y")
        .type_text("5412345.678901234");
    window.run();
    retype(&mut window, "Point 3 x", "NaN");
    assert_eq!(
        entry(&window).points()[1..3],
        [
            Point([-5.0, 5_412_345.678_901_234, 0.0]),
            Point([5.0, 8.0, 0.0])
        ]
    );
}

#[test]
fn a_half_typed_formula_keeps_the_curve_and_a_new_name_gets_a_slider() {
    let mut window = open(vec![starter(Starter::Formula)]);
    let length = window.state().state.curve(0).unwrap().length();
    retype(&mut window, "Formula for x", "a*cos(");
    let Err(crate::curve::CurveError::Formula { message, .. }) = entry(&window).build() else {
        panic!()
    };
    assert!(window.query_by_label(&message).is_some());
    assert_eq!(window.state().state.curve(0).unwrap().length(), length);
    window.get_by_label("Formula for x").type_text("k*t)");
    window.run();
    assert_eq!(window.state().state.curve_error(0), None);
    press(&mut window, "Parameter k");
    assert!(
        matches!(&entry(&window).definition, Definition::Formula { parameters, .. } if parameters["k"].abs() < 0.1)
    );
}

#[test]
fn curves_are_added_renamed_and_deleted_in_the_list() {
    let mut window = open(Vec::new());
    press(&mut window, "Add curve");
    press(&mut window, "Circle");
    assert!((0..5).all(|index| {
        window
            .state()
            .canvas
            .view
            .rect
            .contains(seen(&window, index))
    }));
    press(&mut window, "Rename");
    window.get_by_label("Curve name").type_text("cam");
    window.key_press(Key::Enter);
    window.run();
    assert_eq!(entry(&window).name, "cam");
    press(&mut window, "Delete curve");
    assert!(window.state().state.document().curves.is_empty());
}

#[test]
fn a_circle_at_map_coordinates_is_round_and_cheap_at_any_zoom() {
    let centre = Point([512_000.0, 5_412_000.0, 0.0]);
    let curve = Starter::Circle
        .entry(&Document::default(), centre, 100.0)
        .build()
        .unwrap();
    let outline = Outline::of(&curve);
    for scale in [1.0, 30.0, 1e3, 1e6] {
        let mut view = View::default();
        (view.centre, view.scale) = (centre + Point([60.0, 80.0, 0.0]), scale);
        let mut points = Vec::new();
        outline.trace(&curve, &view, curve.domain(), &mut |(_, point)| {
            points.push(point)
        });
        let middles = points.windows(2).map(|pair| pair[0].lerp(pair[1], 0.5));
        let gap = |point: Point<2>| (point.distance(view.project(centre)) - 100.0 * scale).abs();
        assert!(
            middles
                .filter(|point| view.outside(*point) < 0.0)
                .all(|point| gap(point) < 0.25),
            "scale {scale}"
        );
        let (miss, _) = outline
            .pick(&curve, &view, view.rect.center(), 5.0)
            .unwrap();
        assert!(
            miss < 0.25 && points.len() < 400,
            "scale {scale}: {miss}, {} points",
            points.len()
        );
    }
}

#[test]
fn a_million_points_and_five_thousand_rows_draw_no_more_than_the_screen_shows() {
    let far = |index: usize| {
        Starter::Bezier.entry(
            &Document::default(),
            Point([100.0 * index as f64, 0.0, 0.0]),
            10.0,
        )
    };
    let mut window = open((0..5000).map(far).collect());
    let on_circle = |step: usize| (step as f64 * 6e-6).sin_cos();
    let points = (0..1_000_000)
        .map(on_circle)
        .map(|(sin, cos)| Point([10.0 * cos, 10.0 * sin, 0.0]))
        .collect();
    let bench = window.state_mut();
    bench.chain = Chain(points, 6e-5);
    (bench.canvas.view.centre, bench.canvas.view.scale) = (Point::ZERO, 25.0);
    window.step();
    let size = |shape: &egui::Shape| {
        if let egui::Shape::Path(path) = shape {
            path.points.len()
        } else {
            1
        }
    };
    let drawn: usize = window
        .output()
        .shapes
        .iter()
        .map(|clipped| size(&clipped.shape))
        .sum();
    assert!((1000..3000).contains(&drawn), "{drawn}");
}

/// The points of every line that `draw` paints on a canvas of `view`.
fn lines(view: View, draw: impl Fn(&Scene, Stroke)) -> Vec<Pos2> {
    let mut points = Vec::new();
    drop(Harness::new_ui(|ui| {
        let scene = Scene::new(ui, view);
        draw(&scene, Stroke::new(1.0, scene.palette.over));
        points.clear();
        scene.painter.for_each_shape(|clipped| {
            if let egui::Shape::Path(path) = &clipped.shape {
                points.extend(&path.points);
            }
        });
    }));
    points
}

#[test]
fn a_circle_far_larger_than_the_canvas_crosses_it_in_the_right_place() {
    let view = View::default();
    let points = lines(view, |scene, stroke| {
        scene.circle(Point([0.0, -1e9, 0.0]), 1e9 + 10.0, stroke)
    });
    assert!(
        points
            .iter()
            .all(|point| (point.y - view.screen(Point([0.0, 10.0, 0.0])).y).abs() < 0.01)
    );
    assert!(Rect::from_points(&points).width() > view.rect.width());
}

#[test]
fn a_part_of_a_curve_runs_between_its_two_parameters() {
    let (view, curve) = (View::default(), starter(Starter::Bezier).build().unwrap());
    let points = lines(view, |scene, stroke| scene.curve(&curve, 0.7, 0.2, stroke));
    assert!(points[0].distance(view.screen(curve.point(0.2))) < 0.01);
    assert!(points[points.len() - 1].distance(view.screen(curve.point(0.7))) < 0.01);
}

#[test]
fn five_thousand_curves_in_view_are_one_mesh_of_few_points() {
    let place = |index: u32| {
        Point([
            25.0 * f64::from(index % 80),
            25.0 * f64::from(index / 80),
            0.0,
        ])
    };
    let mut window = open(
        (0..5000)
            .map(|index| Starter::Bezier.entry(&Document::default(), place(index), 10.0))
            .collect(),
    );
    let shapes = &window.output().shapes;
    let size = |shape: &egui::Shape| {
        if let egui::Shape::Mesh(mesh) = shape {
            mesh.vertices.len()
        } else {
            0
        }
    };
    let vertices: usize = shapes.iter().map(|clipped| size(&clipped.shape)).sum();
    assert!(
        shapes.len() < 500 && (6 * 4999..30 * 5000).contains(&vertices),
        "{} shapes, {vertices}",
        shapes.len()
    );
    let before = seen(&window, 0);
    window.key_down(Key::Space);
    drag(
        &mut window,
        PointerButton::Primary,
        pos2(600.0, 300.0),
        vec2(30.0, 20.0),
    );
    assert!(
        seen(&window, 0).distance(before + vec2(30.0, 20.0)) < 0.01
            && !window.state().state.is_dirty()
    );
}

#[test]
fn a_chain_that_is_countless_steps_off_the_canvas_is_drawn_as_its_ends() {
    lines(View::default(), |scene, _| {
        assert_eq!(scene.thinned(&[Point([1e25, 0.0, 0.0]); 9], 1e-9).len(), 2)
    });
}

#[test]
fn the_small_results_of_a_crowd_are_one_mesh_and_a_large_one_keeps_its_joints() {
    let view = View::default();
    let results = |curves: usize| {
        lines(view, |scene, stroke| {
            let result =
                |length: f64| [[0.0, 0.0, 0.0], [1.0, 1.0, 0.0], [length, 0.0, 0.0]].map(Point);
            scene.gather(curves, || {
                [2.0, 3.0, 50.0]
                    .iter()
                    .for_each(|length| scene.polyline(&result(*length), stroke))
            });
        })
    };
    assert_eq!(
        [FEWEST_BATCHED - 1, FEWEST_BATCHED].map(|curves| results(curves).len()),
        [9, 3]
    );
}
