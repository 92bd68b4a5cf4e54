//! Carries out what a lesson asks of the window.

use eframe::egui::Ui;

use super::App;
use crate::editor::lessons::{Lesson, Turn};

impl App {
    pub(super) fn lesson_card(&mut self, ui: &mut Ui) {
        match self
            .lessons
            .show(ui, self.state.presenting, !self.files.is_asking())
        {
            Some(Turn::To(step)) => self.set_lesson_scene(step),
            Some(Turn::Lesson(lesson)) => self.open_lesson(lesson),
            Some(Turn::Close) => self.close_lesson(),
            None => return,
        }
        ui.ctx().request_repaint();
    }

    pub(super) fn open_lesson(&mut self, lesson: &'static Lesson) {
        if let Some(first) = lesson.steps.first() {
            self.lessons.expect(lesson);
            self.files.start_with(&lesson.title, first.document());
        }
    }

    /// Ends the running lesson because another document has opened, and begins the one that it belongs to.
    pub(super) fn follow_lesson_document(&mut self) {
        self.close_lesson();
        if self.lessons.begin_with(&self.files.source.name) {
            self.layout.curves = false;
            self.set_lesson_scene(0);
        }
    }

    fn set_lesson_scene(&mut self, index: usize) {
        let Some(step) = self.lessons.turn_to(index) else {
            return;
        };
        let state = &mut self.state;
        let had_work = state.is_dirty();
        state.edit("Lesson step", |document| *document = step.document());
        state.choose_tool(state.document().settings.tool);
        state.current = Some(0);
        state.selected.clear();
        // A scene is nobody's work, so leaving it needs no question, unless it has been given a file.
        if self.files.source.saved_at.is_none() {
            state.mark_saved(state.snapshot());
        }
        if had_work {
            state.notify("This step set its own scene. Undo brings back your changes.");
        }
        let active = self.active_tool();
        self.tools[active].set_view(&step.view);
        self.layout.charts = step.charts;
        self.solver.restart();
        self.canvas.fit_closely();
    }

    /// Leaves the document as it is, to go on with. The tools forget what they had on view, such as a radius or a span.
    fn close_lesson(&mut self) {
        if self.lessons.close() {
            // The preferences follow neither a lesson nor a presentation, so they hold the user's own layout.
            let own = &self.persistence.preferences;
            self.layout.curves = own.curves_open;
            self.layout.charts = own.charts_open && !self.state.presenting;
        }
        for tool in &mut self.tools {
            tool.set_view(&Default::default());
        }
    }
}
