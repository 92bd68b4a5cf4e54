//! The controls that tie a chart to its worker and to the document's files.

use eframe::egui::{ProgressBar, Ui};

use crate::editor::background::worker::Worker;
use crate::editor::model::state::State;
use crate::editor::widgets::charts;
use crate::editor::widgets::theme::{self, Palette};

const PROGRESS_WIDTH: f32 = 48.0;

/// For a header: progress and Cancel while `worker` is busy, and Restart once it is `cancelled`.
pub fn controls<K, T>(ui: &mut Ui, worker: &mut Worker<K, T>, cancelled: &mut bool)
where
    K: Clone + PartialEq + Send + 'static,
    T: Send + 'static,
{
    if let Some(share) = worker.progress() {
        *cancelled = ui
            .button("Cancel")
            .on_hover_text("Stop, and keep what there is so far")
            .clicked();
        let bar = ProgressBar::new(share)
            .desired_width(PROGRESS_WIDTH)
            .desired_height(theme::GAP);
        ui.add(bar.fill(Palette::of(ui.visuals()).accent));
        if *cancelled {
            worker.cancel();
        }
    } else if *cancelled
        && ui
            .button("Restart")
            .on_hover_text("Start the cancelled work again")
            .clicked()
    {
        *cancelled = false;
        worker.reset();
    }
}

/// Gives up unfinished work, for when its chart is put away.
pub fn rest<K: Clone + PartialEq + Send + 'static, T: Send + 'static>(worker: &mut Worker<K, T>) {
    worker.receive();
    if worker.is_busy() {
        worker.reset();
    }
}

/// Stands in for a plot whose numbers have not come.
pub fn waiting(ui: &mut Ui, cancelled: bool) {
    charts::placeholder(
        ui,
        if cancelled {
            "Cancelled."
        } else {
            "Working…"
        },
    );
}

/// A button that offers to save `table` as CSV, under the document's name followed by `-topic`.
/// `table` gives nothing while the chart is stale.
pub fn save_table(
    ui: &mut Ui,
    state: &mut State,
    topic: &str,
    table: impl FnOnce() -> Option<String>,
) {
    if ui
        .button("CSV…")
        .on_hover_text("Save this chart's numbers as a table")
        .clicked()
        && let Some(text) = table()
    {
        state.offer_table(topic, text);
        ui.ctx().request_repaint();
    }
}
