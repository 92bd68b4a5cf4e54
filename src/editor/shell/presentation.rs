//! The window as a class sees it: everything magnified, and one strip in place of the side panels.

use eframe::egui::{
    Align, Context, Frame, Key, Layout, Margin, Modifiers, Panel, Sides, Ui, Vec2, vec2,
};

use super::commands::Command;
use crate::editor::background::solver::Results;
use crate::editor::model::edit;
use crate::editor::model::state::State;
use crate::editor::tools::Tool;
use crate::editor::widgets::form::sentence;
use crate::editor::widgets::theme;
use crate::editor::widgets::wording::worded;

/// The window is magnified until only this much fits in it, which is what the menu bar and a chart need.
const STAGE: Vec2 = vec2(880.0, 550.0);
/// Magnification goes in steps of this, so that rounding of the window's size cannot make it tremble.
const ZOOM_STEP: f32 = 0.125;
/// The panels have slid into place after this many seconds.
const SETTLING_TIME: f64 = 0.4;
/// The share of the height that the charts start with.
const CHARTS_SHARE: f32 = 0.46;

pub struct Presenter {
    /// The height of the charts, in thousandths of the room that they share with the canvas.
    pub charts: f32,
    /// The user's own magnification, while ours is in force.
    own_zoom: Option<f32>,
    /// Whether a presentation was on in the last frame, and when that last changed.
    was_on: bool,
    switched_at: Option<f64>,
}

impl Default for Presenter {
    fn default() -> Self {
        Self {
            charts: 1000.0 * CHARTS_SHARE,
            own_zoom: None,
            was_on: false,
            switched_at: None,
        }
    }
}

impl Presenter {
    /// Whether the presentation has begun or ended since the last [`Self::is_settling`].
    pub fn has_switched(&self, presenting: bool) -> bool {
        self.was_on != presenting
    }

    /// Whether the canvas is still changing its size after a switch, and so should be fitted again.
    pub fn is_settling(&mut self, context: &Context, presenting: bool) -> bool {
        let now = context.input(|input| input.time);
        if std::mem::replace(&mut self.was_on, presenting) != presenting {
            self.switched_at = Some(now);
        }
        let settling = self.switched_at.is_some();
        if settling {
            self.switched_at.take_if(|then| now - *then > SETTLING_TIME);
            context.request_repaint();
        }
        settling
    }

    /// Sets the magnification, and leaves on Esc. The dialogs need the whole window, so `asking` suspends both.
    pub fn update(&mut self, context: &Context, state: &mut State, asking: bool) {
        let busy = asking
            || eframe::egui::Popup::is_any_open(context)
            || context.memory(|memory| memory.top_modal_layer().is_some());
        if state.presenting
            && !busy
            && context.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape))
        {
            state.presenting = false;
        }
        if state.presenting && !asking {
            self.own_zoom.get_or_insert(context.zoom_factor());
            let room = (context.viewport_rect().size() * context.zoom_factor() + Vec2::ONE) / STAGE;
            context.set_zoom_factor(((room.min_elem() / ZOOM_STEP).floor() * ZOOM_STEP).max(1.0));
        } else if let Some(zoom) = self.own_zoom.take() {
            context.set_zoom_factor(zoom);
        }
    }
}

/// The tool's headline and its main setting.
pub fn strip(ui: &mut Ui, tool: &mut dyn Tool, state: &mut State, results: &Results) {
    let suits = edit::current(state).is_some_and(|(_, entry)| tool.suits(entry));
    let line = match (results.failure, results.current.map(|curve| &curve.answer)) {
        _ if !suits => Ok(tool.invitation(state).to_owned()),
        (Some(failure), _) => Err(sentence(failure)),
        (_, Some(Err(cause))) => Err(sentence(&worded(cause))),
        (_, Some(Ok(answer))) => Ok(tool.headline(state, answer).unwrap_or_default()),
        (_, None) => Ok("Working…".to_owned()),
    };
    let answer = |ui: &mut Ui| {
        if results.stale && !results.busy {
            ui.multiply_opacity(theme::STALE_OPACITY);
        }
        match line {
            Ok(text) => theme::headline(ui, text),
            Err(text) => ui.colored_label(ui.visuals().error_fg_color, text),
        }
    };
    let setting = |ui: &mut Ui| {
        let size = vec2(STAGE.x / 2.0 - 2.0 * theme::WIDE_GAP, theme::ROW_HEIGHT);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            tool.main_setting(ui, state);
        });
    };
    let frame = Frame::side_top_panel(ui.style())
        .inner_margin(Margin::symmetric(theme::WIDE_GAP as i8, theme::GAP as i8));
    Panel::top("presentation").frame(frame).show(ui, |ui| {
        Sides::new()
            .height(theme::ROW_HEIGHT)
            .shrink_left()
            .truncate()
            .show(ui, answer, setting);
    });
}

/// The buttons that stand in for Export while presenting, from the right.
pub fn buttons(ui: &mut Ui, charts: Option<bool>) -> Option<Command> {
    let leave = ui
        .button("Leave")
        .on_hover_text("Leave the presentation (Esc)")
        .clicked();
    let tip = Command::Charts.describe().tip;
    let switch = charts.is_some_and(|on| {
        ui.selectable_label(on, "Charts")
            .on_hover_text(tip)
            .clicked()
    });
    leave
        .then_some(Command::Present)
        .or(switch.then_some(Command::Charts))
}
