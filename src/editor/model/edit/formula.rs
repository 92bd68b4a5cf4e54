//! Retyping a formula, with its parameters kept in step.

use std::collections::BTreeSet;

use crate::curve::parameter_names;
use crate::document::{Definition, Entry};

/// A new parameter starts at 1, which leaves a product as it was.
const NEW_PARAMETER: f64 = 1.0;

/// The names of the parameters that a formula's texts mention.
pub(crate) fn used_parameters(entry: &Entry) -> BTreeSet<String> {
    let Definition::Formula { x, y, z, .. } = &entry.definition else {
        return BTreeSet::new();
    };
    [x, y]
        .into_iter()
        .chain(z)
        .flat_map(|text| parameter_names(text))
        .collect()
}

/// Sets the text of coordinate `axis`. An empty z makes the curve plane.
///
/// New names become parameters. One that falls out of use is kept if it was given a value, since it may only be
/// half retyped.
pub(crate) fn set_formula(entry: &mut Entry, axis: usize, text: String) {
    let Definition::Formula {
        x, y, z, transform, ..
    } = &mut entry.definition
    else {
        return;
    };
    match axis {
        0 => *x = text,
        1 => *y = text,
        _ => *z = (!text.trim().is_empty()).then_some(text),
    }
    entry.spatial = z.is_some() || transform.lifts();
    let used = used_parameters(entry);
    if let Definition::Formula { parameters, .. } = &mut entry.definition {
        parameters.retain(|_, value| *value != NEW_PARAMETER);
        for name in used {
            parameters.entry(name).or_insert(NEW_PARAMETER);
        }
    }
}
