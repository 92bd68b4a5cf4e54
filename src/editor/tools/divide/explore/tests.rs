use eframe::egui::{Panel, Pos2, Response, Ui, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::grown::Spot;
use super::{Explorer, Grown};
use crate::Point;
use crate::document::{Definition, Entry, examples};
use crate::editor::canvas::{Canvas, Overlay, Scene};
use crate::editor::model::state::State;
use crate::editor::tests::harness::Editor;
use crate::editor::widgets::theme;

/// An explorer with its three views, and nothing else of the editor.
struct Bench {
    explorer: Explorer,
    canvas: Canvas,
    state: State,
    /// The node that the chart last told the canvas to light.
    lit: Option<Spot>,
}

struct Plain<'a>(&'a mut Explorer);

impl Overlay for Plain<'_> {
    fn interact(
        &mut self,
        ui: &mut Ui,
        scene: &Scene,
        response: &Response,
        state: &mut State,
    ) -> bool {
        self.0.interact(ui, scene, response, state)
    }

    fn paint(&mut self, scene: &Scene, state: &State) {
        self.0.paint(scene, state);
        self.0.paint_lit(scene);
    }
}

type Window = Harness<'static, Bench>;

fn open(example: &str, count: usize, radius: f64) -> Window {
    let mut document = examples::get(example).unwrap();
    document.settings.divide.count = count;
    let explorer = Explorer {
        radius: Some(radius),
        ..Explorer::default()
    };
    let bench = Bench {
        explorer,
        canvas: Canvas::default(),
        state: State::new(document),
        lit: None,
    };
    let mut themed = false;
    let show = move |ui: &mut Ui, bench: &mut Bench| {
        if !std::mem::replace(&mut themed, true) {
            return theme::install(ui.ctx());
        }
        Panel::right("side")
            .exact_size(280.0)
            .show(ui, |ui| bench.explorer.controls(ui, &bench.state, None));
        Panel::bottom("chart")
            .exact_size(220.0)
            .show(ui, |ui| bench.explorer.tree_chart(ui, &mut bench.state));
        bench.lit = bench.explorer.chart_hover;
        bench
            .canvas
            .show(ui, &mut bench.state, &mut Plain(&mut bench.explorer));
    };
    let builder = Harness::builder()
        .with_size(vec2(1000.0, 800.0))
        .with_step_dt(0.05)
        .with_max_steps(60);
    let mut window = builder.build_ui_state(show, bench);
    settle(&mut window);
    window
}

fn settle(window: &mut Window) {
    window.run_steps(3);
    while window.state().explorer.worker.as_ref().unwrap().is_busy() {
        std::thread::yield_now();
        window.step();
    }
    window.run();
}

fn click(window: &mut Window, label: &str) {
    window.get_by_label(label).click();
    window.run_steps(2);
}

fn grown(window: &Window) -> &Grown {
    window.state().explorer.grown().unwrap()
}

fn on_canvas(window: &Window, side: usize, node: usize) -> Pos2 {
    window
        .state()
        .canvas
        .to_screen(grown(window).point(side, node))
}

#[test]
fn the_first_level_holds_every_crossing_that_dense_sampling_finds() {
    let window = open("wavy", 3, 7.0);
    let curve = window.state().state.curve(0).unwrap();
    let inside: Vec<bool> = (0..=5000)
        .map(|i| {
            curve
                .point(f64::from(i) / 5000.0)
                .distance(curve.point(0.0))
                < 7.0
        })
        .collect();
    let crossings = inside.windows(2).filter(|pair| pair[0] != pair[1]).count();
    assert_eq!(grown(&window).level(0, 1).len(), crossings);
    window.get_by_label_contains(&format!("Forward: {crossings} branch"));
}

#[test]
fn dragging_the_circle_scales_the_radius_and_leaves_the_document_alone() {
    let mut window = open("wavy", 3, 4.0);
    let centre = on_canvas(&window, 0, 0);
    let reach = vec2(centre.distance(on_canvas(&window, 0, 1)), 0.0);
    window.hover_at(centre + reach);
    window.drag_at(centre + reach);
    for share in [1.1, 1.3, 1.5] {
        window.hover_at(centre + reach * share);
    }
    window.drop_at(centre + reach * 1.5);
    settle(&mut window);
    assert!((grown(&window).trees.radius - 6.0).abs() < 1e-3);
    assert!(!window.state().state.is_dirty() && on_canvas(&window, 0, 0) == centre);
}

#[test]
fn a_node_under_the_pointer_is_lit_in_the_other_view() {
    let mut window = open("wavy", 5, 3.0);
    window.hover_at(on_canvas(&window, 1, 1));
    window.run();
    assert_eq!(
        window.state().explorer.canvas_hover,
        Some(Spot { side: 1, node: 1 })
    );
    window.hover_at(grown(&window).diagrams[0].position(1));
    window.run();
    assert_eq!(
        (window.state().lit, window.state().explorer.canvas_hover),
        (Some(Spot { side: 0, node: 1 }), None)
    );
}

#[test]
fn the_walk_steps_and_plays_to_its_end_and_then_the_window_rests() {
    let mut window = open("circle", 4, 0.1);
    for text in [
        "Chord 1 of 4: forward",
        "Chord 2 of 4: forward",
        "Chord 3 of 4: backward",
    ] {
        click(&mut window, "Next chord");
        window.get_by_label_contains(text);
    }
    click(&mut window, "Previous chord");
    click(&mut window, "Play");
    let mut seen = Vec::new();
    for _ in 0..60 {
        seen.push(window.state().explorer.step);
        window.step();
    }
    seen.dedup();
    assert_eq!(seen, [Some(2), Some(3), None]);
    assert_eq!(window.run(), 1);
    click(&mut window, "Draw it on the canvas");
    assert!(!window.state().explorer.is_exploring());
}

#[test]
fn a_radius_too_large_for_the_curve_leaves_two_dead_roots() {
    let window = open("helix", 6, 1e4);
    window.get_by_label("Forward: 0 live, 1 dead");
    window.get_by_label("Backward: 0 live, 1 dead");
    assert_eq!(
        window
            .query_all_by_label_contains("A walk runs off the curve")
            .count(),
        2
    );
}

#[test]
fn too_many_chords_are_refused_with_the_limit() {
    let window = open("wavy", 10_001, 0.001);
    assert!(
        window
            .query_all_by_label_contains("limit of 10,000 chords")
            .next()
            .is_some()
    );
}

#[test]
fn a_typed_radius_is_taken_unless_it_is_not_positive() {
    let mut editor = Editor::launch();
    for text in ["6,5", "-1", "0"] {
        editor.type_into("Radius", text);
        editor.settle();
        let field = editor.harness.get_by_label("Radius");
        assert_eq!(field.accesskit_node().numeric_value(), Some(6.5));
    }
}

#[test]
fn a_tree_past_its_limit_says_so_and_a_smaller_radius_brings_it_back() {
    let mut window = open("wavy", 12, 1.0);
    let mut document = window.state().state.document().clone();
    document.curves[0] = zigzag();
    window.state_mut().state = State::new(document);
    window.state_mut().explorer.radius = Some(5.0);
    settle(&mut window);
    assert!(window.query_all_by_label_contains("limit").next().is_some());
    window.state_mut().explorer.radius = Some(0.1);
    settle(&mut window);
    window.get_by_label("Forward: 1 branch");
}

/// A line that goes to and fro, so that a circle meets every leg of it.
fn zigzag() -> Entry {
    let points = (0..40)
        .map(|i| Point([f64::from(i % 2) * 10.0, f64::from(i) * 0.1, 0.0]))
        .collect();
    Entry::new(
        "zigzag",
        Definition::Series {
            points,
            closed: false,
            marks: crate::document::Marks {
                polyline: true,
                ..Default::default()
            },
        },
    )
}
