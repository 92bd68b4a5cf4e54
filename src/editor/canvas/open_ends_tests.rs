//! The rings on open ends, and the offer to close them.

use eframe::egui::{CentralPanel, Ui};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::{Canvas, Overlay, Scene};
use crate::Point;
use crate::document::{Definition, Document, Entry};
use crate::editor::model::joining;
use crate::editor::model::state::State;

struct NoTool;

impl Overlay for NoTool {
    fn paint(&mut self, _: &Scene, _: &State) {}
}

#[test]
fn a_gap_is_marked_after_joining_until_it_is_closed() {
    let sides = [
        [0.0, 0.0, 40.0, 0.0],
        [40.0, 0.0, 0.0, 0.0],
        [40.0, 0.0, 40.0, 30.0],
        [40.0, 30.0, 0.0, 0.025],
    ];
    let line = |[a, b, c, d]: [f64; 4]| {
        Entry::new(
            "",
            Definition::Bezier {
                points: vec![Point([a, b, 0.0]), Point([c, d, 0.0])],
            },
        )
    };
    let mut state = State::new(Document {
        curves: sides.map(line).to_vec(),
        ..Document::default()
    });
    joining::join(&mut state, None);
    let told = &state.notice.as_ref().unwrap().text;
    assert!(
        told.contains("1 doubled curve") && told.contains("a gap of 0.025"),
        "{told}"
    );

    let draw = |ui: &mut Ui, (canvas, state): &mut (Canvas, State)| {
        CentralPanel::no_frame().show(ui, |ui| canvas.show(ui, state, &mut NoTool));
    };
    let mut window = Harness::new_ui_state(draw, (Canvas::default(), state));
    window.run();
    window.hover_at(window.state().0.to_screen(Point::ZERO));
    window.run_steps(3);
    window.get_by_label("These ends are 0.025 apart");
    window.get_by_label("Close 1 gap").click();
    window.run_steps(3);
    assert!(window.state().1.curve(0).unwrap().is_closed());
    assert!(window.query_by_label("Close 1 gap").is_none());
    window.state_mut().1.undo();
    window.run_steps(3);
    window.get_by_label("Ignore").click();
    window.run_steps(3);
    assert!(window.query_by_label("Close 1 gap").is_none());
}
