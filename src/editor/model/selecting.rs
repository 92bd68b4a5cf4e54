//! Which curves are selected. The current curve is one of them.

use super::selection::Selection;
use super::state::State;

impl State {
    /// The selected curves, in the document's order.
    pub fn selected_curves(&self) -> Vec<usize> {
        match self.whole_curves() {
            [] => self.current.into_iter().collect(),
            curves => curves.to_vec(),
        }
    }

    /// The curves that the user has selected as wholes. A curve that is merely current is not among them.
    pub fn whole_curves(&self) -> &[usize] {
        if self.selection.current == self.current && self.selected.is_empty() {
            &self.selection.curves
        } else {
            &[]
        }
    }

    pub fn is_curve_selected(&self, index: usize) -> bool {
        self.current == Some(index) || self.whole_curves().binary_search(&index).is_ok()
    }

    /// Selects `curves` as wholes, and no point. Unless the current curve is among them, the first becomes current.
    pub fn select_curves(&mut self, curves: impl IntoIterator<Item = usize>) {
        let count = self.document().curves.len();
        let mut curves: Vec<usize> = curves.into_iter().filter(|&index| index < count).collect();
        if !self.current.is_some_and(|index| curves.contains(&index)) {
            self.current = curves.first().copied().or(self.current);
        }
        curves.sort_unstable();
        curves.dedup();
        self.selected.clear();
        self.selection = Selection {
            current: self.current,
            curves: curves.into(),
        };
    }

    /// Whether more than one curve is selected.
    pub fn has_several_selected(&self) -> bool {
        self.whole_curves().len() > 1
    }

    /// Adds a curve to the selection, or takes it out.
    pub fn toggle_curve(&mut self, index: usize) {
        let mut curves = self.selected_curves();
        match curves.binary_search(&index) {
            Ok(_) if self.whole_curves().is_empty() => {}
            Ok(place) => drop(curves.remove(place)),
            Err(_) => curves.push(index),
        }
        self.select_curves(curves);
    }

    /// Selects a curve that is about to be acted on. If it is one of several selected, the others stay so.
    pub fn take_hold_of(&mut self, index: usize) {
        if self.whole_curves().binary_search(&index).is_err() {
            self.select_curves([index]);
        }
    }

    /// Forgets the curves that a point, or another curve, has taken the place of, so that they don't come back.
    pub fn settle_selection(&mut self) {
        self.selection = self.kept_selection();
    }

    /// Goes back to a selection that the history kept.
    pub(super) fn select_again(&mut self, selection: Selection) {
        if !selection.curves.is_empty() {
            self.selected.clear();
        }
        self.selection = selection;
    }

    /// The selection as a step of the history keeps it.
    pub(super) fn kept_selection(&self) -> Selection {
        if self.whole_curves().is_empty() {
            Selection {
                current: self.current,
                ..Selection::default()
            }
        } else {
            self.selection.clone()
        }
    }
}
