//! Edits of the current curve as steps of the history, with the selection kept in step.

use std::collections::BTreeSet;

use super::nodes::set_smooth;
use super::remove::remove_points;
use super::{EditError, add_after};
use crate::document::{Document, Entry};
use crate::editor::model::state::State;

/// The current curve's number and entry.
pub(crate) fn current(state: &State) -> Option<(usize, &Entry)> {
    state
        .current
        .and_then(|index| Some((index, state.document().curves.get(index)?)))
}

/// Makes curve `index` current and the only one selected, with no point selected unless it was current already.
pub(crate) fn choose_curve(state: &mut State, index: usize) {
    if state.current.replace(index) != Some(index) {
        state.selected.clear();
    }
    if state.has_several_selected() {
        state.select_curves([index]);
    }
}

/// Adds a curve after the others, and makes it current.
pub(crate) fn add_curve(state: &mut State, label: &str, entry: Entry) {
    let index = state.document().curves.len();
    state.edit(label, |document| document.curves.push(entry));
    // The edit may have been refused.
    if index < state.document().curves.len() {
        choose_curve(state, index);
    }
}

/// Puts each of `entries` in the place that its number gives.
pub(crate) fn put_back(document: &mut Document, entries: Vec<(usize, Entry)>) {
    for (index, entry) in entries {
        document.curves[index] = entry;
    }
}

/// The first of `names` that no curve has.
pub(crate) fn free_name(document: &Document, mut names: impl Iterator<Item = String>) -> String {
    let taken: BTreeSet<&str> = document
        .curves
        .iter()
        .map(|entry| entry.name.as_str())
        .collect();
    names
        .find(|name| !taken.contains(name.as_str()))
        .unwrap_or_default()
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
pub(crate) fn add_point(
    state: &mut State,
    add: impl FnOnce(&mut Entry) -> Result<usize, EditError>,
) {
    change_points(state, "Add point", |entry| {
        Ok(BTreeSet::from([add(entry)?]))
    });
}

/// Adds a point after the last selected one, or near the end if there is none.
pub(crate) fn add_after_selected(state: &mut State) {
    let last = state.selected.last().copied();
    add_point(state, |entry| {
        add_after(
            entry,
            last.unwrap_or_else(|| entry.points().len().saturating_sub(1)),
        )
    });
}

/// Makes the selected nodes smooth, or else corners.
pub(crate) fn smooth_selected(state: &mut State, smooth: bool) {
    let (selected, label) = (
        state.selected.clone(),
        if smooth { "Make smooth" } else { "Make corner" },
    );
    change_points(state, label, |entry| set_smooth(entry, &selected, smooth));
}

pub(crate) fn remove_selected(state: &mut State) {
    let selected = state.selected.clone();
    let label = if selected.len() == 1 {
        "Remove point"
    } else {
        "Remove points"
    };
    change_points(state, label, |entry| {
        remove_points(entry, &selected).map(|()| BTreeSet::new())
    });
}

/// Runs `change`, which returns the new selection. If it fails, the user is told and nothing changes.
fn change_points(
    state: &mut State,
    label: &str,
    change: impl FnOnce(&mut Entry) -> Result<BTreeSet<usize>, EditError>,
) {
    let Some((index, entry)) = current(state) else {
        return;
    };
    let mut entry = entry.clone();
    match change(&mut entry) {
        Ok(selected) => {
            state.edit(label, |document| document.curves[index] = entry);
            state.selected = selected;
        }
        Err(error) => state.complain(error.to_string()),
    }
}
