//! The words and keys by which a command shows itself.

use eframe::egui::KeyboardShortcut;

pub struct Description {
    pub label: &'static str,
    pub tip: &'static str,
    /// The first is shown in the menu.
    pub keys: Vec<KeyboardShortcut>,
}
