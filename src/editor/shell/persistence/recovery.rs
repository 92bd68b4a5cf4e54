//! Keeps a copy of unsaved work, and offers the copies that other windows left behind.

use std::path::{Path, PathBuf};

use eframe::egui::{Button, Context, Id, Modal};

use super::debounced_writer::DebouncedWriter;
use super::slot::Slot;
use crate::Control;
use crate::editor::background::task::{BackgroundTask, Interim};
use crate::editor::background::worker::Worker;
use crate::editor::files::{Files, Source};
use crate::editor::model::outlook::Saveable;
use crate::editor::model::state::State;
use crate::editor::widgets::number::counted;
use crate::editor::widgets::theme;

enum Order {
    Keep(Saveable, Source),
    /// The recovered work stays in the slot that it was found in, so it is never without a copy.
    Adopt(Slot),
    Discard(Slot),
    Clear,
}

struct Found {
    slot: Slot,
    state: State,
    source: Source,
}

pub struct Recovery {
    writer: DebouncedWriter<Order>,
    /// The revision of the document that has a copy.
    kept: Option<u64>,
    search: Worker<(), Vec<Result<Found, String>>>,
    /// The newest is last.
    found: Vec<Found>,
    asking: bool,
}

impl Recovery {
    pub fn new(context: &Context, folder: PathBuf) -> Self {
        let mut search = Worker::new(context);
        search.request((), FindAbandoned(folder.clone()));
        let mut slot = None;
        let write = move |order| {
            obey(order, &folder, &mut slot).map_err(|cause| {
                format!(
                    "No recovery copy can be kept in {}, so save often. {cause}",
                    folder.display()
                )
            })
        };
        let writer =
            DebouncedWriter::new(context, |order| !matches!(order, Order::Keep(..)), write);
        Self {
            writer,
            kept: None,
            search,
            found: Vec::new(),
            asking: false,
        }
    }

    pub fn is_asking(&self) -> bool {
        self.asking
    }

    #[cfg(test)]
    pub fn is_searching(&self) -> bool {
        self.search.is_busy()
    }

    /// Brings the copy up to date, or removes it if there is nothing to lose.
    pub fn keep(&mut self, state: &mut State, files: &Files) {
        let wanted = (state.is_dirty() && !files.is_closing()).then(|| state.revision());
        if std::mem::replace(&mut self.kept, wanted) != wanted {
            self.writer.send(wanted.map_or(Order::Clear, |_| {
                Order::Keep(state.saveable(), files.source.clone())
            }));
        }
        if let Some(failure) = self.writer.failure() {
            state.complain(failure);
        }
    }

    /// Offers what was found, when that can displace no work. Returns whether `state` is another document.
    pub fn offer(&mut self, context: &Context, state: &mut State, files: &mut Files) -> bool {
        self.search.poll();
        for found in self
            .search
            .take()
            .and_then(|reply| reply.result.ok())
            .into_iter()
            .flatten()
            .rev()
        {
            match found {
                Ok(found) => self.found.push(found),
                Err(message) => files.warnings.push(message),
            }
        }
        let free = !state.is_dirty() && !files.is_asking() && files.activity().is_none();
        let offered = self.found.last().filter(|_| free);
        let first_frame = !std::mem::replace(&mut self.asking, offered.is_some());
        let Some(recover) =
            offered.map(|found| ask(context, found, self.found.len() - 1, first_frame))
        else {
            return false;
        };
        let recovered = match recover {
            Reply::Undecided => return false,
            Reply::Later => None,
            Reply::Recover => self.found.pop(),
            Reply::Discard => {
                self.found
                    .pop()
                    .into_iter()
                    .for_each(|found| self.writer.send(Order::Discard(found.slot)));
                context.request_repaint();
                return false;
            }
        };
        // The others are unlocked, for the next window that starts.
        self.found.clear();
        context.request_repaint();
        let Some(found) = recovered else { return false };
        (*state, files.source) = (found.state, found.source);
        state.mark_unsaved();
        state.notify(format!("Recovered {}", files.source.name));
        self.writer.send(Order::Adopt(found.slot));
        self.kept = Some(state.revision());
        true
    }
}

fn obey(order: Order, folder: &Path, own: &mut Option<Slot>) -> Result<(), String> {
    let spent = match order {
        Order::Keep(document, source) => {
            let slot = own
                .take()
                .map_or_else(|| Slot::create(folder), Ok)
                .map_err(|error| error.to_string())?;
            return own.insert(slot).write(&document.whole(), &source);
        }
        Order::Adopt(slot) => own.replace(slot),
        Order::Discard(slot) => Some(slot),
        Order::Clear => own.take(),
    };
    spent.into_iter().for_each(Slot::remove);
    Ok(())
}

#[derive(Clone, Copy)]
enum Reply {
    Undecided,
    Recover,
    Discard,
    Later,
}

fn ask(context: &Context, found: &Found, others: usize, first_frame: bool) -> Reply {
    let modal = Modal::new(Id::unique("recovery"))
        .frame(theme::dialog(context))
        .show(context, |ui| {
            ui.set_width(theme::DIALOG_WIDTH);
            ui.heading(format!(
                "Recover the unsaved work on {}?",
                found.source.name
            ));
            let curves = counted(found.state.document().curves.len(), "curve");
            ui.label(format!(
                "Chordline stopped before it was saved. The copy has {curves}."
            ));
            if others > 0 {
                ui.weak(format!(
                    "{} can be recovered in another window.",
                    counted(others, "older document")
                ));
            }
            ui.add_space(theme::GAP);
            let row = ui.horizontal(|ui| {
                let recover = ui
                    .add(Button::new("Recover").selected(true))
                    .on_hover_text("Open the copy");
                if first_frame || ui.is_sizing_pass() {
                    recover.request_focus();
                }
                let discard = ui
                    .button("Discard")
                    .on_hover_text("Delete the copy for good");
                let later = ui
                    .button("Not now")
                    .on_hover_text("Keep the copy, and ask again at the next start");
                let buttons = [
                    (recover, Reply::Recover),
                    (discard, Reply::Discard),
                    (later, Reply::Later),
                ];
                buttons
                    .into_iter()
                    .find_map(|(button, reply)| button.clicked().then_some(reply))
            });
            row.inner
        });
    modal.inner.unwrap_or(if modal.should_close() {
        Reply::Later
    } else {
        Reply::Undecided
    })
}

/// Reads the copies that closed windows left in this folder.
struct FindAbandoned(PathBuf);

impl BackgroundTask for FindAbandoned {
    type Answer = Vec<Result<Found, String>>;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        let read = |slot: Slot| {
            slot.read().map(|(document, source)| Found {
                slot,
                state: State::new(document),
                source,
            })
        };
        Slot::abandoned(&self.0).map(read).collect()
    }
}
