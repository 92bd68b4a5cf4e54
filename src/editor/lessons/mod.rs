//! Lessons: a few steps, each of which sets a scene, says what to notice and leaves everything live.

mod card;
#[cfg(test)]
mod claims;
mod script;
#[cfg(test)]
mod tests;

use eframe::egui::{Button, Ui, Vec2};

use super::canvas;
use super::shell::app::App;
use crate::Point;
use card::Turn;
use script::Lesson;

#[derive(Default)]
pub struct Lessons {
    /// The lesson that starts once its document opens, which waits for the question about unsaved work.
    asked: Option<&'static Lesson>,
    running: Option<Running>,
}

impl Lessons {
    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }
}

struct Running {
    lesson: &'static Lesson,
    step: usize,
    /// The room under the card when the step was last framed, and the time until which panels may still be sliding.
    framed: Option<(Vec2, f64)>,
}

/// The lines of the Lessons menu.
pub fn menu(ui: &mut Ui, app: &mut App) {
    for lesson in script::all() {
        let on = app
            .lessons
            .running
            .as_ref()
            .is_some_and(|running| running.lesson.title == lesson.title);
        if ui
            .add(Button::new(&lesson.title).selected(on))
            .on_hover_text(&lesson.about)
            .clicked()
        {
            ask_for(app, lesson);
            ui.ctx().request_repaint();
        }
    }
}

fn ask_for(app: &mut App, lesson: &'static Lesson) {
    if let Some(first) = lesson.steps.first() {
        app.lessons.asked = Some(lesson);
        app.files.start_with(&lesson.title, first.document());
    }
}

/// Another document has opened. That ends the lesson in hand, and begins the one that it belongs to.
pub fn document_opened(app: &mut App) {
    close(app);
    if let Some(lesson) = app
        .lessons
        .asked
        .take()
        .filter(|lesson| lesson.title == app.files.source.name)
    {
        app.layout.curves = false;
        app.lessons.running = Some(Running {
            lesson,
            step: 0,
            framed: None,
        });
        go_to(app, 0);
    }
}

/// The card of the lesson in hand, across the top of `ui`.
pub fn show(ui: &mut Ui, app: &mut App) {
    let Some(running) = &mut app.lessons.running else {
        return;
    };
    let turn = card::show(
        ui,
        running.lesson,
        running.step,
        app.state.presenting,
        !app.files.is_asking(),
    );
    running.frame(ui);
    match turn {
        Some(Turn::To(step)) => go_to(app, step),
        Some(Turn::Lesson(lesson)) => ask_for(app, lesson),
        Some(Turn::Close) => close(app),
        None => return,
    }
    ui.ctx().request_repaint();
}

impl Running {
    /// Brings the step's frame into view until the panels are at rest. After that the view is the user's.
    fn frame(&mut self, ui: &Ui) {
        let Some(corners) = self.lesson.steps[self.step].frame else {
            return;
        };
        let (room, now) = (ui.available_size(), ui.input(|input| input.time));
        self.framed.take_if(|(framed, _)| *framed != room);
        let (_, until) = *self
            .framed
            .get_or_insert((room, now + 2.0 * f64::from(ui.style().animation_time)));
        if now <= until {
            canvas::bring_into_view(
                ui.ctx(),
                corners.into_iter().map(|corner| Point(corner).resized()),
            );
            ui.ctx().request_repaint();
        }
    }
}

fn go_to(app: &mut App, index: usize) {
    let Some(running) = &mut app.lessons.running else {
        return;
    };
    let Some(step) = running.lesson.steps.get(index) else {
        return;
    };
    (running.step, running.framed) = (index, None);
    let (state, changed) = (&mut app.state, step.document());
    let had_work = state.is_dirty();
    state.edit("Lesson step", |document| *document = changed);
    state.current = Some(0);
    state.selected.clear();
    // A scene is nobody's work, so leaving it needs no question, unless it has been given a file.
    if app.files.source.saved_at.is_none() {
        state.mark_saved(state.snapshot());
    }
    if had_work {
        state.notify("This step set its own scene. Undo brings back your changes.");
    }
    let active = app.active_tool();
    app.tools[active].set_view(&step.view);
    app.layout.charts = step.charts;
    app.solver.restart();
    app.canvas.fit();
}

/// Leaves the document as it is, to go on with. The tools forget what they had on view, such as a radius or a span.
fn close(app: &mut App) {
    if app.lessons.running.take().is_some() {
        // The preferences follow neither a lesson nor a presentation, so they hold the user's own layout.
        let own = &app.keeper.preferences;
        (app.layout.curves, app.layout.charts) =
            (own.curves_open, own.charts_open && !app.state.presenting);
    }
    app.tools
        .iter_mut()
        .for_each(|tool| tool.set_view(&Default::default()));
}
