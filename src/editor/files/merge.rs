//! Adds curves from elsewhere to the open document, and joins those that touch.

use crate::document::{Definition, Document, Entry, Overrides, Settings, excerpt};
use crate::editor::model::state::State;
use crate::editor::model::{edit, joining};
use crate::editor::widgets::number::counted;
use crate::formats::millimetres_per_unit;

/// A message quotes this many characters of a unit's name.
const UNIT_LIMIT: usize = 20;

/// Adds the curves of `other` as one step called `label`. Returns a warning if their unit could not be honoured.
pub fn add(state: &mut State, label: &str, mut other: Document) -> Result<Option<String>, String> {
    if other.curves.is_empty() {
        return Err("there are no curves in it".into());
    }
    other.adopt_fairing_setting();
    let first = state.document().curves.len();
    let adopts = first == 0 && state.unit().is_empty();
    let (from, to) = (other.units.as_deref().unwrap_or_default(), state.unit());
    // Millimetres for each unit, which in pixels depends on the page.
    let sizes = [&other, state.document()]
        .map(|own| millimetres_per_unit(own.units.as_deref(), own.page.as_ref()));
    let (mut done, mut warning) = (
        format!("Added {}", counted(other.curves.len(), "curve")),
        None,
    );
    match sizes {
        [Some(from_size), Some(to_size)] if from_size != to_size => {
            for entry in &mut other.curves {
                entry.scale(|length| length * from_size / to_size);
            }
            if !other
                .curves
                .iter()
                .flat_map(Entry::points)
                .all(|point| point.is_finite())
            {
                return Err(format!("the curves are too large to convert to {to}"));
            }
            done += &if from == to {
                ", at their true size".into()
            } else {
                format!(", converted from {from} to {to}")
            };
        }
        [Some(_), Some(_)] => {}
        _ if adopts || from.is_empty() || from == to => {}
        _ => {
            let own = if to.is_empty() {
                "has no unit".into()
            } else {
                format!("is in {}", excerpt(to, UNIT_LIMIT))
            };
            let from = excerpt(from, UNIT_LIMIT);
            warning = Some(format!(
                "the added curves were in {from} and the document {own}: their numbers were kept"
            ));
        }
    }
    state.edit(label, |document| {
        if adopts {
            (document.units, document.page) = (other.units, other.page);
        }
        document.curves.extend(other.curves);
        edit::name_apart(document, first);
        // A formula cannot be measured without a fit, which is no work for this thread.
        let is_formula = |entry: &Entry| matches!(entry.definition, Definition::Formula { .. });
        let untouched = Overrides::between(&Settings::default(), &document.settings).is_empty();
        if first == 0 && untouched && !document.curves.iter().any(is_formula) {
            document.suit_settings();
        }
    });
    state.select_curves(first..state.document().curves.len());
    state.notify(done);
    Ok(warning)
}

/// Makes one curve of each run of curves that meet end to end.
pub fn join(state: &mut State) {
    joining::join(state, None);
}
