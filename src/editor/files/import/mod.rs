//! Brings in a file or the clipboard, through a dialog if there is something to choose.

mod draft;
mod drawing;
mod view;

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::Context;

use super::dialog::{self, Verdict};
use crate::Control;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::widgets::number::counted;
use crate::formats::read::Invisible;
use crate::formats::{Import, ReadOptions, Unit};
use draft::Draft;
pub use draft::Input;

#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    /// In place of the open document, with as few questions as can be.
    Launch,
    /// In place of the open document.
    Open,
    /// Into the open document.
    Import,
    /// Into the open document, with as few questions as can be.
    Paste,
}

/// Where curves come from.
pub enum Origin {
    File(PathBuf),
    Clipboard(Input),
}

/// Curves on their way in.
pub struct Arrival {
    input: Arc<Input>,
    destination: Destination,
    options: ReadOptions,
    /// The unit that the user names, in place of the input's own.
    unit: Option<Unit>,
    draft: Draft,
    /// The options that `draft` was read with.
    drafted: ReadOptions,
    /// The names of a workbook's sheets, which stay on offer while the chosen one cannot be read.
    sheets: Vec<String>,
}

/// The editor hides the shapes that would not be seen, since one click shows them again, and stretches a
/// drawing as a viewer would.
fn first_options() -> ReadOptions {
    ReadOptions {
        invisible: Invisible::Hide,
        true_shape: true,
        ..ReadOptions::default()
    }
}

/// Curves that have come in.
pub struct Arrived {
    pub input: Arc<Input>,
    pub destination: Destination,
    pub import: Import,
}

impl Arrival {
    fn is_fresh(&self) -> bool {
        self.options == self.drafted
    }

    fn own_unit(&self) -> Option<&str> {
        self.draft.import.as_ref().ok()?.document.units.as_deref()
    }

    /// The unit that the curves will be in.
    fn unit(&self) -> Option<&str> {
        self.unit.map(Unit::symbol).or(self.own_unit())
    }

    fn needs_dialog(&self) -> bool {
        let draft = &self.draft;
        let is_foreign = draft.import.as_ref().is_ok_and(|import| !import.native);
        match self.destination {
            Destination::Paste => draft.sheet.is_some() && draft.doubtful,
            Destination::Launch => (is_foreign || draft.sheet.is_some()) && draft.doubtful,
            // A drawing's size and unit are worth a look, since nothing else would show that they are wrong.
            Destination::Open | Destination::Import => is_foreign || draft.sheet.is_some(),
        }
    }

    fn finish(self) -> Result<Arrived, String> {
        let unit = self.unit().map(String::from);
        let mut import = self.draft.import?;
        import.document.units = unit;
        Ok(Arrived {
            input: self.input,
            destination: self.destination,
            import,
        })
    }
}

pub struct Importer {
    loading: Worker<Destination, Result<(Input, Draft), String>>,
    rereading: Worker<ReadOptions, Draft>,
    arrival: Option<Arrival>,
}

impl Importer {
    pub fn new(context: &Context) -> Self {
        Self {
            loading: Worker::new(context),
            rereading: Worker::new(context),
            arrival: None,
        }
    }

    /// Starts to read from `origin`, in place of anything that is on its way.
    pub fn begin(&mut self, destination: Destination, origin: Origin) {
        self.reset();
        self.loading.request(destination, Load(origin));
    }

    pub fn reset(&mut self) {
        self.loading.reset();
        self.rereading.reset();
        self.arrival = None;
    }

    pub fn is_busy(&self) -> bool {
        self.loading.is_busy() || self.rereading.is_busy()
    }

    pub fn is_open(&self) -> bool {
        self.arrival.is_some()
    }

    /// Shows the dialog if it is open. Returns the curves, or why there are none, once that is settled.
    pub fn update(&mut self, context: &Context) -> Option<Result<Arrived, String>> {
        self.loading.poll();
        if let Some(reply) = self.loading.take() {
            let (input, draft) = match reply.result.flatten() {
                Ok(loaded) => loaded,
                Err(message) => return Some(Err(message)),
            };
            let mut arrival = Arrival {
                input: Arc::new(input),
                destination: reply.key,
                options: first_options(),
                unit: None,
                sheets: draft.sheets.clone(),
                draft,
                drafted: first_options(),
            };
            if !arrival.needs_dialog() {
                if let (Ok(import), Some(count)) = (&mut arrival.draft.import, arrival.draft.joined)
                {
                    let fewer = counted(count, "curve");
                    import.warnings.push(
                        format!(
                            "pieces meet end to end: Edit > Join touching curves leaves {fewer}"
                        )
                        .into(),
                    );
                }
                return Some(arrival.finish());
            }
            self.arrival = Some(arrival);
        }
        let arrival = self.arrival.as_mut()?;
        self.rereading.poll();
        if let Some(reply) = self.rereading.take() {
            arrival.drafted = reply.key;
            match reply.result {
                Ok(draft) => arrival.draft = draft,
                Err(message) => arrival.draft.import = Err(message),
            }
        }
        let before = arrival.options.clone();
        let verdict = dialog::show(context, "import", arrival);
        if arrival.options != before {
            let (input, options) = (Arc::clone(&arrival.input), arrival.options.clone());
            self.rereading
                .request(options.clone(), Reread { input, options });
        }
        let mut arrival = self.arrival.take_if(|_| verdict != Verdict::Undecided)?;
        // A table's warnings, and those with a remedy, are about the very choices that the user has just accepted.
        if let Ok(import) = &mut arrival.draft.import {
            let is_table = arrival.draft.sheet.is_some();
            import
                .warnings
                .retain(|warning| !is_table && warning.remedy.is_none());
        }
        self.rereading.reset();
        (verdict == Verdict::Accepted).then(|| arrival.finish())
    }
}

/// Reads an input with the default options.
struct Load(Origin);

impl BackgroundTask for Load {
    type Answer = Result<(Input, Draft), String>;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        let input = match self.0 {
            Origin::File(path) => Input::load(&path)?,
            Origin::Clipboard(input) => input,
        };
        let draft = Draft::read(&input, &first_options());
        Ok((input, draft))
    }
}

/// Reads an input again, with the options that the user has chosen.
struct Reread {
    input: Arc<Input>,
    options: ReadOptions,
}

impl BackgroundTask for Reread {
    type Answer = Draft;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        Draft::read(&self.input, &self.options)
    }
}
