//! The layout between the menu bar and the status bar.

use eframe::egui::{CentralPanel, ScrollArea, Ui};

use super::App;
use crate::editor::canvas::Aided;
use crate::editor::panels;
use crate::editor::shell::dock::{Dock, Edge};
use crate::editor::shell::{bars, presentation};
use crate::editor::tools::{self, ToolOverlay};
use crate::editor::widgets::charts::enlarge;

impl App {
    /// The side panels, the charts and the canvas. Returns whether the user asked to resume cancelled work.
    pub(super) fn workspace(&mut self, ui: &mut Ui) -> bool {
        let resume = self.side_panels(ui);
        let (tools, sides) = (!self.state.presenting, self.canvas.has_sides());
        let chosen = self.with_buttons(ui, |ui, buttons| buttons.rail(ui, tools, sides));
        self.charts_and_canvas(ui);
        if let Some(command) = chosen {
            self.run(ui.ctx(), command);
        }
        if sides != self.canvas.has_sides() {
            ui.ctx().request_repaint();
        }
        resume
    }

    fn side_panels(&mut self, ui: &mut Ui) -> bool {
        let active = self.active_tool();
        let (tool, state) = (self.tools[active].as_mut(), &mut self.state);
        let results = self.solver.results(state);
        tool.update(state, &results);
        if state.presenting {
            presentation::strip(ui, tool, state, &results);
            return false;
        }
        let sizes = &mut self.persistence.preferences.sizes;
        let left = Dock::new(ui, "curves", Edge::Left, 220.0..=420.0);
        left.show(ui, &mut self.layout.curves, &mut sizes.curves, |ui| {
            panels::curves::show(ui, state);
            ui.separator();
            self.size.show(ui, state);
            ui.separator();
            if !panels::offset::show(ui, state, &self.follower) {
                panels::points::show(ui, state);
            }
        });
        let right = Dock::new(ui, "tool", Edge::Right, 256.0..=460.0);
        let resume = right.show(ui, &mut self.layout.tool, &mut sizes.tool, |ui| {
            ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| tools::panel(ui, tool, state, &results))
                .inner
        });
        resume == Some(true)
    }

    fn charts_and_canvas(&mut self, ui: &mut Ui) {
        let active = self.active_tool();
        let (tool, state) = (self.tools[active].as_mut(), &mut self.state);
        let results = self.solver.results(state);
        if !self.layout.charts {
            enlarge::put_back(ui.ctx());
        } else if enlarge::is_on(ui.ctx()) {
            bars::messages(ui, state, &mut self.files.warnings);
            CentralPanel::default().show(ui, |ui| {
                enlarge::show(ui, |ui| tool.charts(ui, state, &results))
            });
            return;
        }
        if tool.has_charts() {
            let room = ui.available_height().max(1.0);
            let mut dock = Dock::new(ui, "charts", Edge::Bottom, 140.0..=(0.6 * room).max(140.0));
            let mut height = &mut self.persistence.preferences.sizes.charts;
            if state.presenting {
                (dock.scale, height) = (room / 1000.0, &mut self.presenter.charts);
            }
            dock.show(ui, &mut self.layout.charts, height, |ui| {
                tool.charts(ui, state, &results)
            });
        }
        bars::messages(ui, state, &mut self.files.warnings);
        CentralPanel::no_frame().show(ui, |ui| {
            let tool = &mut ToolOverlay {
                tool,
                results: &results,
            };
            self.canvas.show(
                ui,
                state,
                &mut Aided {
                    aids: &mut self.aids,
                    tool,
                },
            );
        });
    }
}
