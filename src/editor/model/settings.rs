//! The tools' settings as the panels see them, and the tab that is open.

use eframe::egui::Id;

use super::state::State;
use crate::document::{Settings, Tool};

impl State {
    /// The settings that apply to the current curve.
    pub fn settings(&self) -> &Settings {
        &self.document().settings
    }

    /// Changes the settings. Changes in a row with one label are one step of the history.
    pub fn change_settings(&mut self, label: &str, change: impl Fn(&mut Settings)) {
        self.edit_merged(Id::unique(label), label, |document| {
            change(&mut document.settings)
        });
    }

    /// The tab that is open.
    pub fn tool(&self) -> Tool {
        self.document().settings.tool
    }

    pub fn choose_tool(&mut self, tool: Tool) {
        self.edit("Change tool", |document| document.settings.tool = tool);
    }
}
