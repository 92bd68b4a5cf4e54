//! The selection of curves, as the state and the history keep it.

use std::sync::Arc;

/// Curves that were selected as wholes. They stay so only while the same curve is current and no point is selected.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub(super) current: Option<usize>,
    /// In rising order. The steps of the history share it.
    pub(super) curves: Arc<[usize]>,
}
