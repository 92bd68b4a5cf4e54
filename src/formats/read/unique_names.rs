//! Tells apart the curves of a drawing that share a name.

use std::collections::HashMap;

use crate::document::Entry;

/// Puts `(1)`, `(2)` and so on after each name that more than one curve has.
pub(crate) fn number(curves: &mut [Entry]) {
    let mut counts: HashMap<String, [usize; 2]> = HashMap::new();
    for entry in curves.iter().filter(|entry| !entry.name.is_empty()) {
        counts.entry(entry.name.clone()).or_default()[0] += 1;
    }
    for entry in curves {
        if let Some([_, seen]) = counts.get_mut(&entry.name).filter(|[total, _]| *total > 1) {
            *seen += 1;
            entry.name = format!("{} ({seen})", entry.name);
        }
    }
}
