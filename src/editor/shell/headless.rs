//! The whole editor with no window, for the benchmark of frames.

use eframe::App as _;
use eframe::egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, Vec2, vec2};

use super::app::App;
use crate::document::Document;
use crate::editor::background::worker;
use crate::editor::model::edit;
use crate::job::Answer;

/// The pointer circles at this distance, in steps of this many radians.
const ORBIT: f32 = 40.0;
const TURN: f32 = 0.2;
/// One result can start the next job, so all is done only after this many frames with none.
const QUIET_FRAMES: u32 = 3;

/// An editor that draws a frame when asked. It is not part of the library's interface.
pub struct Headless {
    context: Context,
    app: App,
    frames: u32,
}

impl Headless {
    /// Opens the text of a document, and waits for its results.
    pub fn open(text: &str) -> Result<Self, String> {
        let context = Context::default();
        let mut app = App::new(&context, None);
        app.files.start_with(
            "Benchmark",
            Document::from_json(text).map_err(|error| error.to_string())?,
        );
        let mut editor = Self {
            context,
            app,
            frames: 0,
        };
        // The panels and charts have jobs too, which would take the processor from the frames that are timed.
        let mut quiet = 0;
        while quiet < QUIET_FRAMES {
            editor.frame(Vec::new());
            quiet = if worker::all_idle(&editor.context) {
                quiet + 1
            } else {
                0
            };
            std::thread::sleep(std::time::Duration::from_millis(100));
        }
        Ok(editor)
    }

    /// How many points the current curve's division or polyline has.
    pub fn points(&self) -> usize {
        match self
            .app
            .solver
            .results(&self.app.state)
            .current
            .map(|curve| &curve.answer)
        {
            Some(Ok(Answer::Divide(found))) => found
                .solutions
                .get(found.chosen)
                .map_or(0, |one| one.points.len()),
            Some(Ok(Answer::Flatten(found))) => found.points.len(),
            _ => 0,
        }
    }

    /// Drags the canvas a step further, and draws and tessellates the frame.
    pub fn pan(&mut self) {
        self.circle(
            PointerButton::Middle,
            (Vec2::from(crate::editor::WINDOW_SIZE) * vec2(0.5, 0.4)).to_pos2(),
        );
    }

    /// The same for the current curve's first point, so that each frame edits the document and asks for a result.
    pub fn drag(&mut self) {
        let first =
            edit::current(&self.app.state).and_then(|(_, entry)| entry.points().first().copied());
        self.circle(
            PointerButton::Primary,
            self.app.canvas.to_screen(first.unwrap_or_default()),
        );
    }

    /// Whether a drag is changing the document.
    pub fn is_editing(&self) -> bool {
        self.app.state.is_editing()
    }

    /// Presses `button` at `pos`, or moves the pointer round the place where it was pressed.
    fn circle(&mut self, button: PointerButton, pos: Pos2) {
        let press = Event::PointerButton {
            pos,
            button,
            pressed: true,
            modifiers: Modifiers::NONE,
        };
        self.frame(
            match self.context.input(|input| input.pointer.press_origin()) {
                Some(origin) => vec![Event::PointerMoved(
                    origin + ORBIT * Vec2::angled(TURN * self.frames as f32),
                )],
                None => vec![Event::PointerMoved(pos), press],
            },
        );
    }

    fn frame(&mut self, events: Vec<Event>) {
        let screen_rect = Some(Rect::from_min_size(
            Pos2::ZERO,
            crate::editor::WINDOW_SIZE.into(),
        ));
        let input = RawInput {
            screen_rect,
            events,
            ..RawInput::default()
        };
        let mut output = self.context.run_ui(input, |ui| {
            self.app.ui(ui, &mut eframe::Frame::_new_kittest())
        });
        output.textures_delta.clear();
        std::hint::black_box(
            self.context
                .tessellate(output.shapes, output.pixels_per_point),
        );
        self.frames += 1;
    }
}
