//! Which curves are selected. The current curve is one of them.

use super::state::State;

impl State {
    /// The selected curves, in the document's order.
    pub fn selected_curves(&self) -> Vec<usize> {
        self.current.into_iter().collect()
    }
}
