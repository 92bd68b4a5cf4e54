//! Held points, which stay where they are while a curve is fitted to stock or gives way under its lock.

use super::edit::{self, Skeleton};
use super::state::State;

/// Whether some points are selected, and all of them are held.
pub(crate) fn is_selection_held(state: &State) -> bool {
    let is_held = |point| edit::current(state).is_some_and(|(_, it)| it.held.contains(point));
    !state.selected.is_empty() && state.selected.iter().all(is_held)
}

/// Holds the selected points or, if all are held already, frees them.
pub(crate) fn toggle(state: &mut State) {
    let Some((index, entry)) = edit::current(state) else {
        return;
    };
    let (skeleton, frees) = (Skeleton::of(entry), is_selection_held(state));
    let twins = state.selected.iter().filter_map(|at| skeleton.twin(*at));
    let points: Vec<usize> = state.selected.iter().copied().chain(twins).collect();
    let label = if frees { "Free points" } else { "Hold points" };
    state.edit(label, |document| {
        let held = &mut document.curves[index].held;
        held.retain(|point| !points.contains(point));
        held.extend(points.iter().filter(|_| !frees));
    });
}
