//! The menu that a right click opens, on the canvas or in the list of curves.

use eframe::egui::containers::menu::menu_style;
use eframe::egui::{
    Align, Button, Context, Id, LayerId, Layout, Popup, PopupAnchor, PopupCloseBehavior, PopupKind,
    SetOpenCommand, Ui,
};

use super::App;
use crate::editor::canvas::{Action, Clicked};
use crate::editor::model::edit::CurveAction;
use crate::editor::panels;
use crate::editor::shell::commands::Command::{self, Canvas, Curve};

type Group = &'static [Command];

const CLIPBOARD: Group = &[
    Command::Cut,
    Command::Copy,
    Curve(CurveAction::Duplicate),
    Canvas(Action::Delete),
    Curve(CurveAction::Hide),
];
const TRANSFORMS: Group = &[
    Canvas(Action::Move),
    Canvas(Action::Rotate),
    Canvas(Action::Scale),
    Canvas(Action::MirrorAcross),
    Canvas(Action::MirrorUp),
];

/// The menu's commands, in groups that lines part.
fn groups(clicked: Clicked) -> &'static [Group] {
    match clicked {
        Clicked::Nothing => &[
            &[Command::Paste, Canvas(Action::SelectAll)],
            &[Canvas(Action::Pen), Command::Import],
            &[Command::Fit, Canvas(Action::Handles), Canvas(Action::Snap)],
        ],
        Clicked::Points => &[
            &[
                Curve(CurveAction::Insert),
                Canvas(Action::Delete),
                Curve(CurveAction::Split),
            ],
            &[
                Canvas(Action::Smooth),
                Canvas(Action::Corner),
                Canvas(Action::Hold),
            ],
            TRANSFORMS,
            &[Command::Copy, Canvas(Action::SelectPoints)],
        ],
        Clicked::Curves => &[
            CLIPBOARD,
            TRANSFORMS,
            &[
                Command::Offset,
                Curve(CurveAction::SplitAtClick),
                Curve(CurveAction::Join),
                Curve(CurveAction::Reverse),
                Curve(CurveAction::Close),
                Curve(CurveAction::Open),
            ],
            &[Command::ExportSelected],
        ],
        Clicked::Rows => &[
            CLIPBOARD,
            &[Command::Offset],
            &[
                Curve(CurveAction::ToTop),
                Curve(CurveAction::Up),
                Curve(CurveAction::Down),
                Curve(CurveAction::ToBottom),
            ],
            &[Command::ExportSelected],
        ],
    }
}

impl App {
    /// Call it when the canvas and the list have had this frame's input.
    pub(super) fn context_menu(&mut self, context: &Context) {
        let (id, fresh) = (Id::unique("context menu"), Clicked::take(context));
        let clicked = context.data_mut(|data| {
            let kept = data.get_temp_mut_or_default::<Clicked>(id);
            *kept = fresh.unwrap_or(*kept);
            *kept
        });
        let anchor = PopupAnchor::PointerFixed;
        let chosen = Popup::new(id, context.clone(), anchor, LayerId::background())
            .kind(PopupKind::Menu)
            .layout(Layout::top_down_justified(Align::Min))
            .style(menu_style)
            // A right click elsewhere moves an open menu there, and must not close it.
            .close_behavior(if fresh.is_some() {
                PopupCloseBehavior::IgnoreClicks
            } else {
                PopupCloseBehavior::CloseOnClick
            })
            .sizing_pass(fresh.is_some())
            .open_memory(fresh.map(|_| SetOpenCommand::Bool(true)))
            .show(|ui| self.offer(ui, clicked));
        if let Some(command) = chosen.and_then(|menu| menu.inner) {
            self.run(context, command);
        }
    }

    /// Lists the commands that can be run as things stand.
    fn offer(&self, ui: &mut Ui, clicked: Clicked) -> Option<Command> {
        let renames = clicked == Clicked::Rows && self.state.whole_curves().len() == 1;
        if renames && ui.button("Rename…").clicked() {
            panels::curves::rename_current(ui.ctx());
        }
        let (mut chosen, mut is_first) = (None, true);
        for group in groups(clicked) {
            let usable = group.iter().filter(|command| self.can_run(**command));
            for (place, &command) in usable.enumerate() {
                if !std::mem::take(&mut is_first) && place == 0 {
                    ui.separator();
                }
                let about = command.describe();
                let keys = (about.keys.first()).map(|keys| ui.ctx().format_shortcut(keys));
                let button = Button::new(about.label)
                    .selected(self.is_on(ui.ctx(), command) == Some(true))
                    .shortcut_text(keys.unwrap_or_default());
                if ui.add(button).on_hover_text(about.tip).clicked() {
                    chosen = Some(command);
                }
            }
        }
        chosen
    }
}
