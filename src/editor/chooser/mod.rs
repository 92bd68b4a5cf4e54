//! Asks for a path: in the system's dialog or, where there is none, in a field in the window.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use eframe::egui::{Button, Context, Id, Key, Modal, Modifiers, TextEdit, Ui};

use crate::Control;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::widgets::picture::Kind;
use crate::editor::widgets::theme;
use crate::formats::Format;
use crate::formats::read::EXTENSIONS;

/// A missing dialog looks just like a cancelled one, but nobody can cancel this soon.
const NO_DIALOG: Duration = Duration::from_millis(400);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Open,
    Import,
    Save,
    Export(Format),
    Table,
    Backdrop,
    Picture(Kind),
}

impl Purpose {
    fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a document or a drawing",
            Self::Save => "Save the document",
            Self::Import => "Add a file's curves to the document",
            Self::Export(_) => "Export the result",
            Self::Table => "Save the table",
            Self::Backdrop => "Choose a picture to trace",
            Self::Picture(_) => "Export the picture",
        }
    }

    fn reads(self) -> bool {
        matches!(self, Self::Open | Self::Import | Self::Backdrop)
    }

    /// The first is given to a name that has none of them.
    fn endings(self) -> Vec<&'static str> {
        match self {
            Self::Open | Self::Import => EXTENSIONS.to_vec(),
            Self::Save => vec!["json"],
            Self::Table => vec!["csv"],
            Self::Backdrop => vec!["png", "jpg", "jpeg"],
            Self::Picture(kind) => vec![kind.extension()],
            Self::Export(format) => format.extensions().to_vec(),
        }
    }

    /// The endings in the ways that they are written, since a filter on Linux tells capitals from small letters.
    fn filter(self) -> Vec<String> {
        let spellings = |ending: &str| {
            let capital = ending[..1].to_uppercase() + &ending[1..];
            [ending.to_owned(), ending.to_uppercase(), capital]
        };
        self.endings().into_iter().flat_map(spellings).collect()
    }

    /// A file to write needs an ending that says what it holds.
    fn complete(self, path: &Path) -> PathBuf {
        let endings = self.endings();
        let known = path.extension().is_some_and(|own| {
            endings
                .iter()
                .any(|ending| own.eq_ignore_ascii_case(ending))
        });
        if known || self.reads() {
            path.to_owned()
        } else {
            path.with_added_extension(endings[0])
        }
    }
}

enum Choice {
    Path(PathBuf),
    Cancelled,
    NoDialog,
}

/// The path field.
struct Field {
    purpose: Purpose,
    text: String,
    /// The file that the user has been told would be replaced.
    replaces: Option<PathBuf>,
    focused: bool,
}

pub struct Chooser {
    /// False once the system has turned out to have no file dialog.
    pub system_dialogs: bool,
    dialog: Worker<(Purpose, PathBuf), Choice>,
    field: Option<Field>,
}

impl Chooser {
    pub fn new(context: &Context) -> Self {
        Self {
            system_dialogs: true,
            dialog: Worker::new(context),
            field: None,
        }
    }

    pub fn is_open(&self) -> bool {
        self.dialog.is_busy() || self.field.is_some()
    }

    /// Asks for a path. `suggestion` is a folder for opening, and a file for writing.
    pub fn ask(&mut self, purpose: Purpose, suggestion: PathBuf) {
        if self.is_open() {
            return;
        }
        if self.system_dialogs {
            let key = (purpose, suggestion.clone());
            self.dialog.request(
                key,
                AskSystem {
                    purpose,
                    suggestion,
                },
            );
        } else {
            self.open_field(purpose, &suggestion, None);
        }
    }

    /// Shows the field if it is open. Returns a path once it is chosen.
    pub fn update(&mut self, context: &Context) -> Option<(Purpose, PathBuf)> {
        self.dialog.receive();
        if let Some(reply) = self.dialog.take() {
            self.dialog.reset();
            let (purpose, suggestion) = reply.key;
            match reply.result.unwrap_or(Choice::NoDialog) {
                Choice::Cancelled => {}
                Choice::NoDialog => {
                    self.system_dialogs = false;
                    self.open_field(purpose, &suggestion, None);
                }
                Choice::Path(chosen) => {
                    // The dialog has asked before replacing the name that was typed, but not a completed one.
                    let path = purpose.complete(&chosen);
                    if path == chosen || !path.exists() {
                        return Some((purpose, path));
                    }
                    self.open_field(purpose, &path, Some(path.clone()));
                }
            }
        }
        let field = self.field.as_mut()?;
        let purpose = field.purpose;
        let modal = Modal::new(Id::unique("path field"))
            .frame(theme::dialog(context))
            .show(context, |ui| field.show(ui));
        if modal.should_close() || modal.inner.is_some() {
            self.field = None;
        }
        modal.inner.map(|path| (purpose, path))
    }

    fn open_field(&mut self, purpose: Purpose, path: &Path, replaces: Option<PathBuf>) {
        self.field = Some(Field {
            purpose,
            text: path.display().to_string(),
            replaces,
            focused: false,
        });
    }
}

impl Field {
    fn show(&mut self, ui: &mut Ui) -> Option<PathBuf> {
        ui.set_width(theme::DIALOG_WIDTH);
        ui.heading(self.purpose.title());
        ui.add_space(theme::GAP);
        let label = ui.label("Path");
        let field = ui
            .add(TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY))
            .labelled_by(label.id);
        // A small file is read within the frame, and its dialog must not take the same key for its answer.
        let entered = field.lost_focus()
            && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
        if !std::mem::replace(&mut self.focused, true) || entered {
            field.request_focus();
        }
        ui.weak(format!(
            "A name that ends in .{}",
            self.purpose.endings().join(" or .")
        ));

        let path = self.purpose.complete(&expand_home(self.text.trim()));
        let warned = self.replaces.as_ref() == Some(&path);
        if warned {
            ui.colored_label(
                ui.visuals().warn_fg_color,
                format!("{} exists. Replace it?", file_name(&path)),
            );
        }
        let verb = match self.purpose {
            _ if warned => "Replace",
            Purpose::Open | Purpose::Backdrop => "Open",
            Purpose::Save | Purpose::Table => "Save",
            Purpose::Import => "Import",
            Purpose::Export(_) | Purpose::Picture(_) => "Export",
        };
        ui.add_space(theme::GAP);
        let named =
            !self.text.trim().is_empty() && !self.text.trim().ends_with(std::path::is_separator);
        let clicked = ui.horizontal(|ui| {
            let clicked = ui
                .add_enabled(named, Button::new(verb).selected(true))
                .clicked();
            if ui.button("Cancel").clicked() {
                ui.close();
            }
            clicked
        });
        if !named || !(clicked.inner || entered) {
            return None;
        }
        if !self.purpose.reads() && !warned && path.exists() {
            self.replaces = Some(path);
            return None;
        }
        Some(path)
    }
}

fn expand_home(text: &str) -> PathBuf {
    text.strip_prefix("~/")
        .zip(std::env::home_dir())
        .map_or_else(|| text.into(), |(rest, home)| home.join(rest))
}

fn system_dialog(purpose: Purpose, suggestion: &Path) -> Choice {
    let started = Instant::now();
    let mut dialog = rfd::FileDialog::new().set_title(purpose.title());
    let path = if purpose.reads() {
        let kinds = if purpose == Purpose::Backdrop {
            "Pictures"
        } else {
            "Documents, drawings and tables"
        };
        let dialog = dialog
            .add_filter(kinds, &purpose.filter())
            .add_filter("All files", &["*"]);
        dialog.set_directory(suggestion).pick_file()
    } else {
        for ending in purpose.endings() {
            dialog = dialog.add_filter(ending.to_uppercase(), &[ending]);
        }
        dialog
            .set_directory(suggestion.parent().unwrap_or(suggestion))
            .set_file_name(file_name(suggestion))
            .save_file()
    };
    match path {
        Some(path) => Choice::Path(path),
        None if started.elapsed() < NO_DIALOG => Choice::NoDialog,
        None => Choice::Cancelled,
    }
}

/// The last part of a path, for a message or a title.
pub fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned()
}

/// Shows the system's file dialog, and waits for the user.
struct AskSystem {
    purpose: Purpose,
    suggestion: PathBuf,
}

impl BackgroundTask for AskSystem {
    type Answer = Choice;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        system_dialog(self.purpose, &self.suggestion)
    }
}

#[cfg(test)]
mod tests {
    use super::Purpose;

    #[test]
    fn the_open_dialog_shows_endings_in_capitals_too() {
        let filter = Purpose::Open.filter();
        for ending in ["dxf", "DXF", "Dxf", "SVGZ", "xlsx"] {
            assert!(filter.iter().any(|own| own == ending), "{ending}");
        }
    }
}
