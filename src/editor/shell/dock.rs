//! Panels at the window's edges whose size is the user's alone.
//!
//! An egui panel grows round its contents and remembers that. These are given their size in each frame, and their
//! contents are laid out apart from them and clipped, so only a drag of the edge changes what is kept.

use eframe::egui::{Frame, Margin, Panel, PanelState, Rangef, Ui, UiBuilder};

use crate::editor::WINDOW_SIZE;
use crate::editor::widgets::theme;

#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    Left,
    Right,
    Bottom,
}

pub struct Dock {
    pub name: &'static str,
    pub edge: Edge,
    /// The sizes that it can have on screen.
    pub range: Rangef,
    /// What the kept size is multiplied by on screen.
    pub scale: f32,
}

impl Dock {
    /// A panel that gives up its share of the room that a window lacks of the usual size, and takes it back after.
    pub fn new(ui: &Ui, name: &'static str, edge: Edge, range: impl Into<Rangef>) -> Self {
        let axis = usize::from(edge == Edge::Bottom);
        Self {
            name,
            edge,
            range: range.into(),
            scale: (ui.ctx().content_rect().size()[axis] / WINDOW_SIZE[axis]).clamp(0.1, 1.0),
        }
    }

    pub fn show<R>(
        self,
        ui: &mut Ui,
        open: &mut bool,
        size: &mut f32,
        contents: impl FnOnce(&mut Ui) -> R,
    ) -> Option<R> {
        let panel = match self.edge {
            Edge::Left => Panel::left(self.name),
            Edge::Right => Panel::right(self.name),
            Edge::Bottom => Panel::bottom(self.name),
        };
        let axis = usize::from(self.edge == Edge::Bottom);
        let given = self
            .range
            .clamp((*size * self.scale).round())
            .min(ui.available_size()[axis]);
        let margin = Margin::symmetric(theme::WIDE_GAP as i8, theme::GAP as i8);
        let panel = panel
            .frame(Frame::side_top_panel(ui.style()).inner_margin(margin))
            .resizable(true)
            .default_size(given)
            .size_range(self.range);
        let id = ui.scope_id().with(self.name);
        ui.data_mut(|data| data.remove::<PanelState>(id));
        let shown = panel.show_collapsible(ui, open, |ui| {
            let room = UiBuilder::new().max_rect(ui.max_rect());
            let result = contents(&mut ui.new_child(room));
            ui.take_available_space();
            result
        })?;
        // The size is kept when the edge is let go, so a panel that is dragged shut opens as it was.
        let taken = shown.response.rect.size()[axis];
        if *open && (taken - given).abs() >= 1.0 && ui.ctx().dragged_id().is_none() {
            *size = (taken / self.scale).round();
        }
        Some(shown.inner)
    }
}
