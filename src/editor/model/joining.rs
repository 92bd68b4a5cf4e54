//! Joins the document's curves, and says what came of it.

use super::edit::keep_names;
use super::state::State;
use crate::document::join_within;
use crate::editor::widgets::number::counted;

/// Makes one curve of each run of curves whose ends meet, or are at most `gap` apart, as one step of the history.
pub fn join(state: &mut State, gap: Option<f64>) {
    let mut named = state.document().clone();
    keep_names(&mut named, 0..state.document().curves.len());
    let mut joined = named.clone();
    let messages = join_within(&mut joined, gap);
    let (before, after) = (state.document().curves.len(), joined.curves.len());
    let mut told = if joined == named {
        "No curves meet end to end".to_owned()
    } else {
        state.selected.clear();
        let label = if gap.is_some() {
            "Close gaps"
        } else {
            "Join curves"
        };
        state.edit(label, |document| *document = joined);
        format!("Joined: {} in place of {before}", counted(after, "curve"))
    };
    for message in messages {
        // The canvas offers the remedy for a gap.
        told += &format!("; {}", message.text.trim_end_matches([':', ' ']));
    }
    state.notify(told);
}
