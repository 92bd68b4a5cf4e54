//! Edits of the current curve as steps of the history, with the selection kept in step.

use std::collections::BTreeSet;

use super::EditError;
use super::remove::remove_points;
use crate::document::Entry;
use crate::editor::state::State;

/// The current curve's number and entry.
pub(crate) fn current(state: &State) -> Option<(usize, &Entry)> {
    state.current.and_then(|index| Some((index, state.document().curves.get(index)?)))
}

/// Makes curve `index` current, with no point selected unless it was current already.
pub(crate) fn choose_curve(state: &mut State, index: usize) {
    if state.current.replace(index) != Some(index) {
        state.selected.clear();
    }
}

/// Selects point `index` alone or, with `extend`, adds it to the selection or takes it out.
pub(crate) fn select(state: &mut State, index: usize, extend: bool) {
    if !extend {
        state.selected.clear();
    }
    if !state.selected.remove(&index) {
        state.selected.insert(index);
    }
}

/// Adds a point with `add`, and selects it.
pub(crate) fn add_point(state: &mut State, add: impl FnOnce(&mut Entry) -> Result<usize, EditError>) {
    change_points(state, "Add point", |entry| Ok(BTreeSet::from([add(entry)?])));
}

pub(crate) fn remove_selected(state: &mut State) {
    let selected = state.selected.clone();
    let label = if selected.len() == 1 { "Remove point" } else { "Remove points" };
    change_points(state, label, |entry| remove_points(entry, &selected).map(|()| BTreeSet::new()));
}

/// Runs `change`, which returns the new selection. If it fails, the user is told and nothing changes.
fn change_points(
    state: &mut State,
    label: &str,
    change: impl FnOnce(&mut Entry) -> Result<BTreeSet<usize>, EditError>,
) {
    let Some((index, entry)) = current(state) else { return };
    let mut entry = entry.clone();
    match change(&mut entry) {
        Ok(selected) => {
            state.edit(label, |document| document.curves[index] = entry);
            state.selected = selected;
        }
        Err(error) => state.complain(error.to_string()),
    }
}
