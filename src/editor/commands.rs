//! The one table of commands, which the menus and the keyboard share.

use eframe::egui::{Context, Event, Key, KeyboardShortcut, Modifiers, Response, Ui};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    New,
    Open,
    Import,
    Save,
    SaveAs,
    Export,
    Quit,
    Undo,
    Redo,
    Copy,
    CopyResult,
    Paste,
    Join,
    Fit,
    CurvesPanel,
    ToolPanel,
    Charts,
    DarkTheme,
    Keys,
    Cancel,
    Resume,
}

/// A line of a menu.
pub enum Item {
    Run(Command),
    Examples,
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
                Examples,
                Separator,
                Run(Save),
                Run(SaveAs),
                Separator,
                Run(Import),
                Run(Export),
                Separator,
                Run(Quit),
            ],
        ),
        (
            "Edit",
            &[Run(Undo), Run(Redo), Separator, Run(Copy), Run(CopyResult), Run(Paste), Separator, Run(Join), Units],
        ),
        ("View", &[Run(Fit), Separator, Run(CurvesPanel), Run(ToolPanel), Run(Charts), Separator, Run(DarkTheme)]),
        ("Help", &[Run(Keys)]),
    ]
};

/// How a command shows itself.
pub struct Description {
    pub label: &'static str,
    pub tip: &'static str,
    /// The first is shown in the menu.
    pub keys: Vec<KeyboardShortcut>,
}

impl Command {
    pub fn describe(self) -> Description {
        const NONE: Modifiers = Modifiers::NONE;
        const CTRL: Modifiers = Modifiers::COMMAND;
        const BOTH: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);
        let (label, keys, tip): (_, &[_], _) = match self {
            Self::New => ("New", &[(CTRL, Key::N)], "Start an empty document"),
            Self::Open => ("Open…", &[(CTRL, Key::O)], "Open a document, a drawing or a table of points"),
            Self::Import => ("Import…", &[(CTRL, Key::I)], "Add a file's curves to this document"),
            Self::Save => ("Save", &[(CTRL, Key::S)], "Save the curves and settings as a Chordline document"),
            Self::SaveAs => ("Save as…", &[(BOTH, Key::S)], "Save the document under another name"),
            Self::Export => ("Export…", &[(CTRL, Key::E)], "Write the result to a file"),
            Self::Quit => ("Quit", &[(CTRL, Key::Q)], "Close the window"),
            Self::Undo => ("Undo", &[(CTRL, Key::Z)], "Take back the last edit"),
            Self::Redo => ("Redo", &[(BOTH, Key::Z), (CTRL, Key::Y)], "Make the edit again"),
            Self::Copy => ("Copy selected points", &[(CTRL, Key::C)], "Copy the selected points as cells"),
            Self::CopyResult => ("Copy result points", &[(BOTH, Key::C)], "Copy the result as cells for a spreadsheet"),
            Self::Paste => ("Paste", &[(CTRL, Key::V)], "Make curves of copied cells, SVG or a document's text"),
            Self::Join => ("Join touching curves", &[], "Make one curve of curves that meet end to end"),
            Self::Fit => ("Fit to view", &[(NONE, Key::F)], "Bring all the curves into view"),
            Self::CurvesPanel => ("Curves panel", &[(NONE, Key::F2)], "Show the curves and their points"),
            Self::ToolPanel => ("Settings panel", &[(NONE, Key::F3)], "Show the settings and the result"),
            Self::Charts => ("Charts", &[(NONE, Key::F4)], "Show the charts under the canvas"),
            Self::DarkTheme => ("Dark theme", &[], "Light lines on a dark ground"),
            Self::Keys => ("Keyboard shortcuts", &[(NONE, Key::F1)], "List the keys"),
            Self::Cancel => ("Cancel", &[], "Stop this work"),
            Self::Resume => ("Resume", &[], "Take up the cancelled work again"),
        };
        let keys = keys.iter().map(|&(modifiers, key)| KeyboardShortcut::new(modifiers, key)).collect();
        Description { label, tip, keys }
    }

    /// The commands that the menus hold, in their order.
    pub fn listed() -> impl Iterator<Item = Self> {
        MENUS.iter().flat_map(|(_, items)| *items).filter_map(|item| match item {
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
                let Event::Key { key, modifiers, pressed: true, .. } = event else { return true };
                let matches =
                    |keys: &KeyboardShortcut| keys.logical_key == *key && modifiers.matches_exact(keys.modifiers);
                let command = Self::listed().find(|command| command.describe().keys.iter().any(matches));
                // A text field has letters, an undo and a clipboard of its own.
                let command = command.filter(|command| !typing || (modifiers.command && !command.edits_text()));
                commands.extend(command);
                command.is_none()
            });
        });
        commands
    }

    fn edits_text(self) -> bool {
        matches!(self, Self::Undo | Self::Redo | Self::Copy | Self::Paste)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_commands_share_a_key() {
        let keys: Vec<_> = Command::listed().flat_map(|command| command.describe().keys).collect();
        for (index, key) in keys.iter().enumerate() {
            assert!(!keys[..index].contains(key), "{key:?}");
        }
    }
}
