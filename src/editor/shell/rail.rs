//! The buttons with icons: a rail of tools beside the canvas, and the switches for the panels.

use eframe::egui::scroll_area::ScrollBarVisibility;
use eframe::egui::{Frame, Margin, Panel, ScrollArea, Ui};

use super::commands::Command;
use crate::editor::canvas::{Action, Aid, Side};
use crate::editor::widgets::description::Description;
use crate::editor::widgets::icons::{self, Icon};
use crate::editor::widgets::theme;

/// The side of a button. All the groups fit the smallest window.
const BUTTON: f32 = 30.0;
const MARGIN: i8 = 4;

type Group = &'static [(Icon, Command)];

const TOOLS: [Group; 4] = [
    &[
        (Icon::Select, Command::Canvas(Action::Select)),
        (Icon::Pen, Command::Canvas(Action::Pen)),
    ],
    &[
        (Icon::Snap, Command::Canvas(Action::Snap)),
        (Icon::Handles, Command::Canvas(Action::Handles)),
        (Icon::Comb, Command::Aid(Aid::Comb)),
        (Icon::Picture, Command::Backdrop),
    ],
    &[
        (Icon::Fit, Command::Fit),
        (Icon::ZoomIn, Command::ZoomIn),
        (Icon::ZoomOut, Command::ZoomOut),
    ],
    &[(Icon::Undo, Command::Undo), (Icon::Redo, Command::Redo)],
];

const SIDES: Group = &[
    (Icon::Letters("3D"), Command::LookFrom(Side::Any)),
    (Icon::Letters("XY"), Command::LookFrom(Side::Top)),
    (Icon::Letters("XZ"), Command::LookFrom(Side::Front)),
    (Icon::Letters("YZ"), Command::LookFrom(Side::Right)),
];

/// From the right.
const PANELS: Group = &[
    (Icon::Present, Command::Present),
    (Icon::RightPanel, Command::ToolPanel),
    (Icon::BottomPanel, Command::Charts),
    (Icon::LeftPanel, Command::CurvesPanel),
];

/// What the buttons need to know of their commands.
pub struct Buttons<'a> {
    pub can_run: &'a dyn Fn(Command) -> bool,
    pub is_on: &'a dyn Fn(Command) -> Option<bool>,
}

impl Buttons<'_> {
    /// The rail, with the `tools` and with the `sides` that a curve in space is seen from.
    pub fn rail(&self, ui: &mut Ui, tools: bool, sides: bool) -> Option<Command> {
        let groups = TOOLS.into_iter().filter(|_| tools);
        let groups: Vec<_> = groups.chain(sides.then_some(SIDES)).collect();
        if groups.is_empty() {
            ui.skip_ahead_auto_ids(1);
            return None;
        }
        let frame = Frame::side_top_panel(ui.style()).inner_margin(Margin::same(MARGIN));
        let panel = Panel::left("rail")
            .frame(frame)
            .resizable(false)
            .exact_size(BUTTON + 2.0 * f32::from(MARGIN) + theme::THIN_LINE);
        let mut chosen = None;
        let buttons = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for (index, group) in groups.into_iter().enumerate() {
                if index > 0 {
                    ui.separator();
                }
                chosen = self.group(ui, group, BUTTON, self.is_on).or(chosen);
            }
        };
        // A lesson's card can leave too little height for them all.
        let scroll =
            ScrollArea::vertical().scroll_bar_visibility(ScrollBarVisibility::AlwaysHidden);
        panel.show(ui, |ui| scroll.show(ui, buttons));
        chosen
    }

    /// The switches for the panels, in a row from the right. A panel shows for itself that it is on.
    pub fn panels(&self, ui: &mut Ui) -> Option<Command> {
        let row = ui.scope(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let faint = ui.visuals().weak_text_color();
            ui.visuals_mut().override_text_color = Some(faint);
            self.group(ui, PANELS, theme::ROW_HEIGHT, &|_| None)
        });
        row.inner
    }

    fn group(
        &self,
        ui: &mut Ui,
        group: Group,
        side: f32,
        is_on: &dyn Fn(Command) -> Option<bool>,
    ) -> Option<Command> {
        let mut chosen = None;
        for &(icon, command) in group {
            let Description { label, tip, keys } = command.describe();
            let tooltip = |ui: &mut Ui| {
                ui.horizontal(|ui| {
                    ui.strong(label);
                    if let Some(keys) = keys.first() {
                        ui.weak(ui.ctx().format_shortcut(keys));
                    }
                });
                ui.label(tip);
            };
            let button = |ui: &mut Ui| icons::button(ui, icon, label, side, is_on(command));
            let button = ui.add_enabled((self.can_run)(command), button);
            if button
                .on_hover_ui(tooltip)
                .on_disabled_hover_ui(tooltip)
                .clicked()
            {
                chosen = Some(command);
            }
        }
        chosen
    }
}
