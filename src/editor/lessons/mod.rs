//! Lessons: a few steps, each of which sets a scene, says what to notice and leaves everything live.

mod card;
#[cfg(test)]
mod claims;
mod script;
#[cfg(test)]
mod tests;

use eframe::egui::{Button, Ui, Vec2};

use super::canvas;

use crate::Point;
pub use card::Turn;
pub use script::Lesson;
use script::Step;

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

    /// Shows the lines of the Lessons menu, and returns the lesson that was chosen.
    pub fn menu(&self, ui: &mut Ui) -> Option<&'static Lesson> {
        let mut chosen = None;
        for lesson in script::all() {
            let is_running = self
                .running
                .as_ref()
                .is_some_and(|running| running.lesson.title == lesson.title);
            let button = ui.add(Button::new(&lesson.title).selected(is_running));
            if button.on_hover_text(&lesson.about).clicked() {
                chosen = Some(lesson);
            }
        }
        chosen
    }

    /// Notes that `lesson` is to begin once its document has opened.
    pub fn expect(&mut self, lesson: &'static Lesson) {
        self.asked = Some(lesson);
    }

    /// Begins the expected lesson if the document called `name` is its own, and returns whether it is.
    pub fn begin_with(&mut self, name: &str) -> bool {
        let lesson = self.asked.take().filter(|lesson| lesson.title == name);
        self.running = lesson.map(|lesson| Running {
            lesson,
            step: 0,
            framed: None,
        });
        self.is_running()
    }

    /// Shows the running lesson's card across the top of `ui`. With `keys`, the keyboard turns its pages too.
    pub fn show(&mut self, ui: &mut Ui, presenting: bool, keys: bool) -> Option<Turn> {
        let running = self.running.as_mut()?;
        let turn = card::show(ui, running.lesson, running.step, presenting, keys);
        running.frame(ui);
        turn
    }

    /// Turns to a step of the running lesson, and returns it so that its scene can be set.
    pub fn turn_to(&mut self, index: usize) -> Option<&'static Step> {
        let running = self.running.as_mut()?;
        let step = running.lesson.steps.get(index)?;
        (running.step, running.framed) = (index, None);
        Some(step)
    }

    /// Ends the running lesson, and returns whether there was one.
    pub fn close(&mut self) -> bool {
        self.running.take().is_some()
    }
}

struct Running {
    lesson: &'static Lesson,
    step: usize,
    /// The room under the card when the step was last framed, and the time until which panels may still be sliding.
    framed: Option<(Vec2, f64)>,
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
