//! The tools' settings as the panels see them, and the tab that is open.

use eframe::egui::Id;

use super::outlook::Saveable;
use super::state::State;
use crate::document::{Overrides, Settings, Tool};

/// The curves that a change of a setting reaches.
#[derive(Debug, PartialEq)]
pub enum Reach {
    /// All are selected.
    All,
    /// None is selected, so it reaches those that have no value of their own.
    Document,
    Selected(Vec<usize>),
}

impl State {
    /// The settings that apply to the current curve.
    pub fn settings(&self) -> &Settings {
        let document = self.document();
        let own = self.current.and_then(|index| {
            let entry = document.curves.get(index)?;
            let merged = &self.outlook.merged[index];
            (!entry.overrides.is_empty())
                .then(|| &**merged.get_or_init(|| Box::new(document.settings_of(index))))
        });
        own.unwrap_or(&document.settings)
    }

    pub fn reach(&self) -> Reach {
        let (selected, count) = (self.selected_curves(), self.document().curves.len());
        if count <= 1 || selected.len() == count {
            Reach::All
        } else if selected.is_empty() {
            Reach::Document
        } else {
            Reach::Selected(selected)
        }
    }

    /// Gives the selected curves the fields that `change` alters in the current curve's settings.
    /// Changes in a row with one label are one step of the history.
    pub fn change_settings(&mut self, label: &str, change: impl Fn(&mut Settings)) {
        let mut wanted = self.settings().clone();
        change(&mut wanted);
        if !wanted.is_finite() {
            return self.complain("That number is too large to keep, so nothing was changed");
        }
        let (changed, reach) = (Overrides::between(self.settings(), &wanted), self.reach());
        self.edit_merged(Id::unique(label), label, |document| {
            let settings = changed.over(&document.settings);
            if let Reach::Selected(indices) = reach {
                // A field that is back at the document's value is no longer the curve's own.
                let own = Overrides::between(&document.settings, &settings);
                for index in indices {
                    let overrides = &mut document.curves[index].overrides;
                    overrides.forget(&changed);
                    overrides.extend(&own);
                }
                return;
            }
            document.settings = settings;
            if reach == Reach::All {
                for entry in &mut document.curves {
                    entry.overrides.forget(&changed);
                }
            }
        });
    }

    /// Makes the open tab's settings, as they are on view, those of every curve.
    pub fn use_settings_for_all(&mut self) {
        let (tool, shown) = (self.tool(), self.settings());
        let mut own = Overrides::between(&self.document().settings, shown);
        for other in Tool::ALL.into_iter().filter(|other| *other != tool) {
            own.forget_tool(other);
        }
        self.edit("Use settings for all curves", |document| {
            document.settings = own.over(&document.settings);
            for entry in &mut document.curves {
                entry.overrides.forget_tool(tool);
            }
        });
    }

    /// The tab that is open.
    pub fn tool(&self) -> Tool {
        self.outlook.tool
    }

    pub fn choose_tool(&mut self, tool: Tool) {
        self.finish_edit();
        self.outlook.tool = tool;
    }

    pub fn saveable(&self) -> Saveable {
        Saveable {
            document: self.snapshot(),
            tool: self.outlook.tool,
            view: self.outlook.view,
        }
    }
}
