//! Quitting and going over to another document, neither of which may lose work.

use eframe::egui::{Button, Context, Id, Modal, ViewportCommand};

use super::Files;
use super::disk::Opened;
use crate::editor::model::state::State;
use crate::editor::widgets::theme;

/// What waits to happen until unsaved work is saved or given up.
pub enum Leaving {
    Quit,
    For(Box<Opened>),
}

impl Files {
    /// Whether the window is closing, with its work saved or given up.
    pub fn is_closing(&self) -> bool {
        self.may_close
    }

    /// Turns a request to close the window into a wish that waits for unsaved work. Returns whether there was one.
    pub fn hold_close(&mut self, context: &Context) -> bool {
        let held = context.input(|input| input.viewport().close_requested()) && !self.may_close;
        if held {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.exporter.close();
            self.importer.reset();
            self.leaving = Some(Leaving::Quit);
        }
        held
    }

    /// Quits or goes over to another document, if that is waiting and nothing would be lost.
    pub(super) fn leave(&mut self, context: &Context, state: &mut State) -> bool {
        let quitting = matches!(self.leaving, Some(Leaving::Quit));
        let waiting = self.saving.is_busy()
            || self.chooser.is_open()
            || (quitting && self.exporting.is_busy());
        if self.leaving.is_none()
            || waiting
            || (state.is_dirty() && !self.ask_to_discard(context, state))
        {
            return false;
        }
        if let Some(Leaving::For(opened)) = self.leaving.take() {
            let presenting = state.presenting;
            Opened {
                state: *state,
                source: self.source,
                warnings: self.warnings,
            } = *opened;
            state.presenting = presenting;
            self.exporter.forget_units();
            return true;
        }
        self.may_close = true;
        context.send_viewport_cmd(ViewportCommand::Close);
        false
    }

    /// Asks about unsaved work. Returns whether the user gave it up.
    fn ask_to_discard(&mut self, context: &Context, state: &mut State) -> bool {
        let modal = Modal::new(Id::unique("unsaved work"))
            .frame(theme::dialog(context))
            .show(context, |ui| {
                ui.set_width(theme::DIALOG_WIDTH);
                ui.heading(format!("Save the changes to {}?", self.source.name));
                ui.label("They are lost if you don't.");
                ui.add_space(theme::GAP);
                let buttons = ui.horizontal(|ui| {
                    let save = ui.add(Button::new("Save").selected(true));
                    // With the focus, it is what Enter presses.
                    if ui.memory(|memory| memory.focused().is_none())
                        && !ui.input(|input| input.pointer.any_down())
                    {
                        save.request_focus();
                    }
                    if save.clicked() {
                        self.save(state);
                    }
                    let discard = ui.button("Discard").clicked();
                    if ui.button("Cancel").clicked() {
                        ui.close();
                    }
                    discard
                });
                buttons.inner
            });
        if modal.should_close() {
            self.leaving = None;
        }
        modal.inner
    }
}
