//! What is written of a division: its points or its cut list, holes, and the undivided curve.

use eframe::egui::Ui;

use super::machine::{field, typed_number};
use crate::divide::cut_list::MAX_DECIMALS;
use crate::document::{DivideSettings, Document, Overrides};
use crate::editor::files::dialog::tick;
use crate::editor::widgets::arithmetic::Kind;
use crate::formats::Format;
use crate::number::exact;

/// The settings that the user has changed in the dialog. They go into the document with the export, so that
/// `chordline export` writes the same, and are dropped if it is cancelled.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Changes {
    parts: Option<bool>,
    hole: Option<Option<f64>>,
    outline: Option<bool>,
}

impl Changes {
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    pub fn over(self, settings: &mut DivideSettings) {
        settings.parts = self.parts.unwrap_or(settings.parts);
        settings.hole = self.hole.unwrap_or(settings.hole);
        settings.outline = self.outline.unwrap_or(settings.outline);
    }

    /// Makes them for the curves `among`, or for the whole document.
    pub fn apply(self, document: &mut Document, among: Option<&[usize]>) {
        let all: Vec<usize> = (0..document.curves.len()).collect();
        if among.is_none() {
            self.over(&mut document.settings.divide);
        }
        for &index in among.unwrap_or(&all) {
            let own = document.settings_of(index);
            let mut wanted = own.clone();
            self.over(&mut wanted.divide);
            if wanted != own {
                document.curves[index].overrides = Overrides::between(&document.settings, &wanted);
            }
        }
    }
}

#[derive(Default)]
pub struct Making {
    ticked: Changes,
    /// The diameter, once the user has typed in its field.
    hole: Option<String>,
    decimals: String,
}

impl Making {
    /// The decimals last from one export to the next. The rest is the document's.
    pub fn forget_changes(&mut self) {
        (self.ticked, self.hole) = (Changes::default(), None);
    }

    /// The changes that are on view for `format`, or what is wrong with the typed diameter.
    pub fn changes(&self, format: Format, unit: &str) -> Result<Changes, String> {
        if !format.is_drawing() {
            return Ok(Changes {
                parts: self.ticked.parts,
                ..Changes::default()
            });
        }
        let diameter = |text: &String| match typed_number("Holes", text, Kind::Length(unit))? {
            Some(diameter) if diameter < 0.0 => {
                Err("A hole's diameter cannot be below 0".to_owned())
            }
            diameter => Ok(diameter.filter(|diameter| *diameter > 0.0)),
        };
        Ok(Changes {
            parts: None,
            hole: self.hole.as_ref().map(diameter).transpose()?,
            outline: self.ticked.outline,
        })
    }

    /// The typed number of decimals, or what is wrong with it.
    pub fn decimals(&self) -> Result<Option<usize>, String> {
        let text = Some(self.decimals.trim()).filter(|text| !text.is_empty());
        let count = |text: &str| text.parse().ok().filter(|count| *count <= MAX_DECIMALS);
        let fault = || format!("The decimals must be a whole number from 0 to {MAX_DECIMALS}");
        text.map(|text| count(text).ok_or_else(fault)).transpose()
    }

    /// Rows of the settings' grid. `saved` are the settings in the document.
    pub fn show(&mut self, ui: &mut Ui, saved: &DivideSettings, format: Format, unit: &str) {
        let mut switch = |labels, tip, change: &mut Option<bool>, saved: bool| {
            let mut on = change.unwrap_or(saved);
            tick(ui, labels, tip, &mut on);
            *change = (on != saved).then_some(on);
            on
        };
        if format.is_drawing() {
            let tip = "Also write the whole curve as it was drawn, on a layer of its own";
            switch(
                ["With", "Undivided outline"],
                tip,
                &mut self.ticked.outline,
                saved.outline,
            );
            let saved = saved.hole.map(exact).unwrap_or_default();
            let mut text = self.hole.take().unwrap_or_else(|| saved.clone());
            let tip = "The diameter of a hole at each point, in place of the chords. Leave it empty for none.";
            field(ui, ["Holes", "none", unit], tip, &mut text);
            self.hole = (text != saved).then_some(text);
            return;
        }
        let tip = "List each part with its length, its mitres and its edges, and count like parts together";
        if switch(
            ["Parts", "As a cut list"],
            tip,
            &mut self.ticked.parts,
            saved.parts,
        ) {
            let tip =
                "The decimals of the lengths. They come to about 0.01 mm unless you type a number.";
            field(ui, ["Decimals", "automatic", ""], tip, &mut self.decimals);
        }
    }
}
