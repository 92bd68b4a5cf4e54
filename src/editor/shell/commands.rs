//! The one table of commands, which the menus and the keyboard share.

use eframe::egui::{Context, Event, Key, KeyboardShortcut, Modifiers, Response, Ui};

use crate::editor::canvas::{Action, Aid, Side};
use crate::editor::model::edit::CurveAction;
use crate::editor::model::offsets;
use crate::editor::model::state::State;
use crate::editor::widgets::description::Description;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    New,
    Open,
    Examples,
    Import,
    Save,
    SaveAs,
    Export,
    ExportSelected,
    ExportCurves,
    Quit,
    Undo,
    Redo,
    Cut,
    Copy,
    CopyResult,
    Paste,
    Join,
    Offset,
    Curve(CurveAction),
    Aid(Aid),
    Backdrop,
    Canvas(Action),
    Fit,
    ZoomIn,
    ZoomOut,
    LookFrom(Side),
    CurvesPanel,
    ToolPanel,
    Charts,
    DarkTheme,
    Present,
    /// Goes to the tab with this index.
    Tab(usize),
    About,
    Keys,
    Cancel,
}

/// A line of a menu.
pub enum Item {
    Run(Command),
    Lessons,
    Pictures,
    Recent,
    Units,
    Separator,
}

pub const MENUS: &[(&str, &[Item])] = {
    use Command::*;
    use Item::*;
    &[
        (
            "File",
            &[
                Run(New),
                Run(Open),
                Recent,
                Run(Examples),
                Separator,
                Run(Save),
                Run(SaveAs),
                Separator,
                Run(Import),
                Run(Export),
                Run(ExportSelected),
                Run(ExportCurves),
                Pictures,
                Separator,
                Run(Quit),
            ],
        ),
        (
            "Edit",
            &[
                Run(Undo),
                Run(Redo),
                Separator,
                Run(Cut),
                Run(Copy),
                Run(CopyResult),
                Run(Paste),
                Separator,
                Run(Join),
                Units,
            ],
        ),
        (
            "Curve",
            &[
                Run(Curve(CurveAction::Insert)),
                Run(Curve(CurveAction::Raise)),
                Separator,
                Run(Curve(CurveAction::Split)),
                Run(Curve(CurveAction::SplitAtClick)),
                Run(Curve(CurveAction::Join)),
                Separator,
                Run(Curve(CurveAction::Reverse)),
                Run(Curve(CurveAction::Close)),
                Run(Curve(CurveAction::Open)),
                Separator,
                Run(Offset),
                Run(Curve(CurveAction::ToPath)),
                Run(Curve(CurveAction::ToNurbs)),
                Separator,
                Run(Curve(CurveAction::Duplicate)),
                Run(Curve(CurveAction::Hide)),
            ],
        ),
        (
            "Draw",
            &[
                Run(Canvas(Action::Select)),
                Run(Canvas(Action::Pen)),
                Run(Canvas(Action::Snap)),
                Separator,
                Run(Canvas(Action::SelectAll)),
                Run(Canvas(Action::SelectPoints)),
                Run(Canvas(Action::Deselect)),
                Run(Canvas(Action::Delete)),
                Separator,
                Run(Canvas(Action::Smooth)),
                Run(Canvas(Action::Corner)),
                Run(Canvas(Action::Hold)),
            ],
        ),
        (
            "Arrange",
            &[
                Run(Canvas(Action::Move)),
                Run(Canvas(Action::Rotate)),
                Run(Canvas(Action::Scale)),
                Run(Canvas(Action::MirrorAcross)),
                Run(Canvas(Action::MirrorUp)),
                Separator,
                Run(Canvas(Action::Left)),
                Run(Canvas(Action::Right)),
                Run(Canvas(Action::Up)),
                Run(Canvas(Action::Down)),
                Separator,
                Run(Curve(CurveAction::ToTop)),
                Run(Curve(CurveAction::Up)),
                Run(Curve(CurveAction::Down)),
                Run(Curve(CurveAction::ToBottom)),
            ],
        ),
        (
            "View",
            &[
                Run(Fit),
                Run(ZoomIn),
                Run(ZoomOut),
                Separator,
                Run(Canvas(Action::Handles)),
                Run(Aid(self::Aid::Comb)),
                Run(Aid(self::Aid::Inflections)),
                Run(Aid(self::Aid::Circle)),
                Run(Backdrop),
                Separator,
                Run(CurvesPanel),
                Run(ToolPanel),
                Run(Charts),
                Separator,
                Run(Tab(0)),
                Run(Tab(1)),
                Run(Tab(2)),
                Run(Tab(3)),
                Separator,
                Run(DarkTheme),
                Run(Present),
            ],
        ),
        ("Lessons", &[Lessons, Separator, Run(Examples)]),
        ("Help", &[Run(Keys), Run(About)]),
    ]
};

impl Command {
    pub fn describe(self) -> Description {
        const NONE: Modifiers = Modifiers::NONE;
        const CTRL: Modifiers = Modifiers::COMMAND;
        const BOTH: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);
        let (label, keys, tip): (_, &[_], _) = match self {
            Self::New => ("New", &[(CTRL, Key::N)], "Start an empty document"),
            Self::Open => (
                "Open…",
                &[(CTRL, Key::O)],
                "Open a document, a drawing or a table of points",
            ),
            Self::Examples => ("Examples…", &[], "Choose a ready-made curve from a gallery"),
            Self::Import => (
                "Import…",
                &[(CTRL, Key::I)],
                "Add a file's curves to this document",
            ),
            Self::Save => (
                "Save",
                &[(CTRL, Key::S)],
                "Save the curves and settings as a Chordline document",
            ),
            Self::SaveAs => (
                "Save as…",
                &[(BOTH, Key::S)],
                "Save the document under another name",
            ),
            Self::ExportCurves => (
                "Export curves…",
                &[],
                "Write the curves themselves as SVG or DXF",
            ),
            Self::Export => ("Export…", &[(CTRL, Key::E)], "Write the result to a file"),
            Self::ExportSelected => (
                "Export selected…",
                &[],
                "Write the result of the selected curves to a file",
            ),
            Self::Quit => ("Quit", &[(CTRL, Key::Q)], "Close the window"),
            Self::Undo => ("Undo", &[(CTRL, Key::Z)], "Take back the last edit"),
            Self::Redo => (
                "Redo",
                &[(BOTH, Key::Z), (CTRL, Key::Y)],
                "Make the edit again",
            ),
            Self::Cut => (
                "Cut",
                &[(CTRL, Key::X)],
                "Move the selected curves to the clipboard",
            ),
            Self::Copy => (
                "Copy",
                &[(CTRL, Key::C)],
                "Copy the selected points as cells, or else the selected curves",
            ),
            Self::Curve(action) => action.describe(),
            Self::Aid(aid) => aid.describe(),
            Self::Backdrop => (
                "Picture for tracing…",
                &[],
                "Put a PNG or a JPEG behind the curves, to scale",
            ),
            Self::CopyResult => (
                "Copy result points",
                &[(BOTH, Key::C)],
                "Copy the result as cells for a spreadsheet",
            ),
            Self::Paste => (
                "Paste",
                &[(CTRL, Key::V)],
                "Make curves of copied cells, SVG or a document's text",
            ),
            Self::Join => (
                "Join touching curves",
                &[],
                "Make one curve of curves that meet end to end",
            ),
            Self::Offset => (
                "Offset…",
                &[],
                "Add a parallel curve that follows this one, such as a stitch line or a kerf",
            ),
            Self::Canvas(action) => return action.describe(),
            Self::Fit => (
                "Fit to view",
                &[(NONE, Key::F)],
                "Bring all the curves into view",
            ),
            Self::ZoomIn => (
                "Zoom in",
                &[
                    (NONE, Key::Plus),
                    (Modifiers::SHIFT, Key::Plus),
                    (NONE, Key::Equals),
                ],
                "Look closer",
            ),
            Self::ZoomOut => ("Zoom out", &[(NONE, Key::Minus)], "Look from farther away"),
            Self::LookFrom(side) => (side.words().0, &[], side.words().1),
            Self::CurvesPanel => (
                "Curves panel",
                &[(NONE, Key::F2)],
                "Show the curves and their points",
            ),
            Self::ToolPanel => (
                "Settings panel",
                &[(NONE, Key::F3)],
                "Show the settings and the result",
            ),
            Self::Charts => (
                "Charts",
                &[(NONE, Key::F4)],
                "Show the charts under the canvas",
            ),
            Self::DarkTheme => ("Dark theme", &[], "Light lines on a dark ground"),
            Self::Present => (
                "Presentation",
                &[(NONE, Key::F5)],
                "Large type and thick lines, for a projector",
            ),
            Self::Tab(0) => ("Go to Divide", &[(NONE, Key::Num1)], "Show the Divide tab"),
            Self::Tab(1) => (
                "Go to Flatten",
                &[(NONE, Key::Num2)],
                "Show the Flatten tab",
            ),
            Self::Tab(2) => ("Go to Length", &[(NONE, Key::Num3)], "Show the Length tab"),
            Self::Tab(_) => (
                "Go to Interpolate",
                &[(NONE, Key::Num4)],
                "Show the Interpolate tab",
            ),
            Self::About => (
                "About Chordline",
                &[],
                "The version, and the papers behind the methods",
            ),
            Self::Keys => ("Keyboard shortcuts", &[(NONE, Key::F1)], "List the keys"),
            Self::Cancel => ("Cancel", &[], "Stop this work"),
        };
        let keys = keys
            .iter()
            .map(|&(modifiers, key)| KeyboardShortcut::new(modifiers, key))
            .collect();
        Description { label, tip, keys }
    }

    /// Why the command can't be used, if there is more to say than that.
    pub fn why_disabled(self, state: &State) -> Option<&'static str> {
        match self {
            Self::Curve(action) => action.why_disabled(state),
            Self::Offset => offsets::why_not(state),
            _ => None,
        }
    }

    /// The commands that the menus hold, in their order.
    pub fn listed() -> impl Iterator<Item = Self> {
        MENUS
            .iter()
            .flat_map(|(_, items)| *items)
            .filter_map(|item| match item {
                Item::Run(command) => Some(*command),
                _ => None,
            })
    }

    /// A button for the command, outside the menus.
    pub fn button(self, ui: &mut Ui) -> Response {
        let Description { label, tip, .. } = self.describe();
        ui.button(label).on_hover_text(tip)
    }

    /// Takes the key presses that are commands out of this frame's input.
    pub fn pressed(context: &Context) -> Vec<Self> {
        let typing = context.text_edit_focused();
        let mut commands = Vec::new();
        context.input_mut(|input| {
            input.events.retain(|event| {
                // The window system sends this in place of the keys.
                if matches!(event, Event::Copy) && !typing {
                    commands.push(Self::Copy);
                }
                if matches!(event, Event::Cut) && !typing {
                    commands.push(Self::Cut);
                }
                let Event::Key {
                    key,
                    modifiers,
                    pressed: true,
                    ..
                } = event
                else {
                    return true;
                };
                let matches = |keys: &KeyboardShortcut| {
                    keys.logical_key == *key && modifiers.matches_exact(keys.modifiers)
                };
                let command =
                    Self::listed().find(|command| command.describe().keys.iter().any(matches));
                let command = command.filter(
                    |command| !matches!(command, Self::Canvas(action) if action.shares_keys()),
                );
                // A text field has letters, an undo and a clipboard of its own.
                let command = command
                    .filter(|command| !typing || (modifiers.command && !command.edits_text()));
                commands.extend(command);
                command.is_none()
            });
        });
        commands
    }

    fn edits_text(self) -> bool {
        matches!(
            self,
            Self::Canvas(_) | Self::Undo | Self::Redo | Self::Cut | Self::Copy | Self::Paste
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_commands_share_a_key() {
        let keys: Vec<_> = Command::listed()
            .flat_map(|command| command.describe().keys)
            .collect();
        for (index, key) in keys.iter().enumerate() {
            assert!(!keys[..index].contains(key), "{key:?}");
        }
    }
}
