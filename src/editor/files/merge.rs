//! Adds curves from elsewhere to the open document, and joins those that touch.

use crate::document::{Definition, Document, Entry, excerpt};
use crate::editor::model::state::State;
use crate::editor::model::{edit, joining};
use crate::editor::widgets::number::{counted, exact};
use crate::formats::Unit;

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
    let physical = |name| Unit::named(name).filter(|unit| unit.millimetres().is_some());
    let (mut done, mut warning) = (
        format!("Added {}", counted(other.curves.len(), "curve")),
        None,
    );
    match (physical(from), physical(to)) {
        (Some(from), Some(to)) if from != to => {
            other
                .curves
                .iter_mut()
                .for_each(|entry| convert(entry, from, to));
            if !other
                .curves
                .iter()
                .flat_map(Entry::points)
                .all(|point| point.is_finite())
            {
                return Err(format!("the curves are too large to convert to {to}"));
            }
            done += &format!(", converted from {from} to {to}");
        }
        (Some(_), Some(_)) => {}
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
    });
    edit::choose_curve(state, first);
    state.notify(done);
    Ok(warning)
}

fn convert(entry: &mut Entry, from: Unit, to: Unit) {
    for point in entry.points_mut() {
        point.0 = point.0.map(|length| from.convert(length, to));
    }
    if let Definition::Series { marks, .. } = &mut entry.definition {
        marks.fair = from.convert(marks.fair, to);
    }
    if let Definition::Formula { x, y, z, .. } = &mut entry.definition {
        for formula in [x, y].into_iter().chain(z) {
            *formula = format!("{} * ({formula})", exact(from.convert(1.0, to)));
        }
    }
}

/// Makes one curve of each run of curves that meet end to end.
pub fn join(state: &mut State) {
    joining::join(state, None);
}
