//! Edits of the list of curves: deleting, duplicating, hiding and reordering all that are selected, each as one step.

use std::collections::HashSet;

use crate::document::{Document, Entry};
use crate::editor::model::state::State;
use crate::editor::widgets::number::counted;

/// The name of a step that does `verb` to `count` curves.
pub(crate) fn step_label(verb: &str, count: usize) -> String {
    format!("{verb} {}", if count == 1 { "curve" } else { "curves" })
}

/// The name of the one curve in `curves`, or else their number.
pub(crate) fn curves_in_words(document: &Document, curves: &[usize]) -> String {
    match curves {
        [index] => document.name_of(*index),
        _ => counted(curves.len(), "curve"),
    }
}

/// A curve with no name is called after its place in the list. This writes that name down for `curves`, so that they
/// keep it when they move.
pub(crate) fn keep_names(document: &mut Document, curves: impl IntoIterator<Item = usize>) {
    for index in curves {
        document.curves[index].name = document.name_of(index);
    }
}

/// Names the nameless curves from `first` on whose places would give them the name of another.
pub(crate) fn name_apart(document: &mut Document, first: usize) {
    let mut names = Names::of(document, first);
    for index in first..document.curves.len() {
        let name = (index + 1..).map(|number| format!("curve {number}"));
        if document.curves[index].name.trim().is_empty() {
            let name = names.take(name);
            if name != document.name_of(index) {
                document.curves[index].name = name;
            }
        }
    }
}

/// The names that are in use.
struct Names(HashSet<String>);

impl Names {
    /// Those of the first `count` curves.
    fn of(document: &Document, count: usize) -> Self {
        Self((0..count).map(|index| document.name_of(index)).collect())
    }

    /// The first of `wanted` that is free, which is then in use.
    fn take(&mut self, mut wanted: impl Iterator<Item = String>) -> String {
        wanted
            .find(|name| self.0.insert(name.clone()))
            .unwrap_or_default()
    }
}

/// Takes the selected curves out of the document, in a step named by `verb`.
pub(crate) fn remove_curves(state: &mut State, verb: &str) {
    let gone = state.selected_curves();
    let Some(&first) = gone.first() else { return };
    state.edit(&step_label(verb, gone.len()), |document| {
        keep_names(document, first..document.curves.len());
        let mut indices = 0..;
        document.curves.retain(|_| {
            indices
                .next()
                .is_some_and(|index| gone.binary_search(&index).is_err())
        });
    });
    let last = state.document().curves.len().checked_sub(1);
    state.current = last.map(|last| first.min(last));
    state.select_curves([]);
}

/// Puts copies of the selected curves after the last of them, and selects the copies.
pub(super) fn duplicate(state: &mut State) {
    let (document, originals) = (state.document(), state.selected_curves());
    let Some(at) = originals.last().map(|last| last + 1) else {
        return;
    };
    let mut names = Names::of(document, document.curves.len());
    let copy = |&index: &usize| {
        let stem = format!("{} copy", document.name_of(index));
        let numbered = (2..).map(|number| format!("{stem} {number}"));
        Entry {
            name: names.take(std::iter::once(stem.clone()).chain(numbered)),
            hidden: false,
            ..document.curves[index].clone()
        }
    };
    let copies: Vec<Entry> = originals.iter().map(copy).collect();
    let done = match &copies[..] {
        [copy] => format!("Added {}, on top of the original", copy.name),
        _ => format!("Added {} copies, on top of the originals", copies.len()),
    };
    state.edit(&step_label("Duplicate", copies.len()), |document| {
        keep_names(document, at..document.curves.len());
        document.curves.splice(at..at, copies);
    });
    state.select_curves(at..at + originals.len());
    state.notify(done);
}

/// Hides `curves`, or shows them if all are hidden.
pub(crate) fn toggle_hidden(state: &mut State, curves: &[usize]) {
    let hide = (curves.iter()).any(|&index| !state.document().curves[index].hidden);
    if state.current.is_some_and(|index| curves.contains(&index)) {
        state.selected.clear();
    }
    let label = step_label(if hide { "Hide" } else { "Show" }, curves.len());
    state.edit(&label, |document| {
        for &index in curves {
            document.curves[index].hidden = hide;
        }
    });
}

/// Gathers the selected curves, in their order, just before the curve that is now at `place`.
pub(crate) fn move_in_list(state: &mut State, place: usize) {
    let mut order: Vec<usize> = (0..state.document().curves.len()).collect();
    order.sort_by_key(|&index| match state.is_curve_selected(index) {
        true => 1,
        false if index < place => 0,
        false => 2,
    });
    reorder(state, &order);
}

/// Moves each selected curve past its neighbour, `up` the list or down it.
pub(super) fn step_in_list(state: &mut State, up: bool) {
    let mut order: Vec<usize> = (0..state.document().curves.len()).collect();
    if !up {
        order.reverse();
    }
    for place in 1..order.len() {
        if state.is_curve_selected(order[place]) && !state.is_curve_selected(order[place - 1]) {
            order.swap(place - 1, place);
        }
    }
    if !up {
        order.reverse();
    }
    reorder(state, &order);
}

/// Puts at each place the curve that `order` gives for it. The selection goes with its curves.
fn reorder(state: &mut State, order: &[usize]) {
    let places = 0..order.len();
    let selected: Vec<usize> = (places.clone())
        .filter(|&place| state.is_curve_selected(order[place]))
        .collect();
    let current = order.iter().position(|&old| state.current == Some(old));
    state.edit(&step_label("Reorder", selected.len()), |document| {
        keep_names(document, places.filter(|&place| order[place] != place));
        let mut old: Vec<_> = document.curves.drain(..).map(Some).collect();
        document.curves = order.iter().filter_map(|&at| old[at].take()).collect();
    });
    state.current = current;
    state.select_curves(selected);
}
