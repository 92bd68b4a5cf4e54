//! `--offset`: putting the curves' offsets in their places.

use rayon::prelude::*;

use super::console;
use crate::Control;
use crate::document::{Document, Entry, excerpt};
use crate::offset::OffsetError;

/// A drawing with thousands of specks must not scroll its summary out of sight.
const ERROR_LINES: usize = 10;

/// The entries that stand for the offset of `source`, which is called `name`, and what to tell of its curve.
pub(super) fn entries(
    source: &Entry,
    name: &str,
    distance: f64,
) -> Result<(Vec<Entry>, Vec<String>), OffsetError> {
    let (curve, warnings) = source.build_with_warnings()?;
    let paths = source.offset_paths(&curve, distance, &Control::default())?;
    let several = paths.len() > 1;
    let entries = paths
        .into_iter()
        .zip(1..)
        .map(|(definition, number)| Entry {
            name: match several {
                true => format!("{name} ({number})"),
                false => source.name.clone(),
            },
            definition,
            spatial: curve.dimension() == 3,
            start: None,
            chosen: None,
            ..source.clone()
        });
    Ok((entries.collect(), warnings))
}

/// Offsets the `chosen` curves, each of which comes with its notes. Returns the same for the offsets, and whether
/// every curve had one. A curve's first loop takes its place, and any others go at the end of the document.
pub(super) fn apply(
    document: &mut Document,
    chosen: Vec<(usize, Vec<String>)>,
    distance: f64,
    file: &str,
) -> (Vec<(usize, Vec<String>)>, bool) {
    let offset = |(index, _): &(usize, _)| {
        entries(
            &document.curves[*index],
            &document.name_of(*index),
            distance,
        )
    };
    let found: Vec<_> = chosen.par_iter().map(offset).collect();
    let (mut made, mut errors) = (Vec::new(), Vec::new());
    for ((index, mut notes), found) in chosen.into_iter().zip(found) {
        match found {
            Ok((entries, warnings)) => {
                notes.extend(warnings);
                let mut entries = entries.into_iter();
                if let Some(first) = entries.next() {
                    document.curves[index] = first;
                    made.push((index, notes));
                }
                for entry in entries {
                    made.push((document.curves.len(), Vec::new()));
                    document.curves.push(entry);
                }
            }
            Err(error) => errors.push((index, error)),
        }
    }
    for (index, error) in errors.iter().take(ERROR_LINES) {
        let name = match excerpt(&document.curves[*index].name, 40) {
            name if name.trim().is_empty() => String::new(),
            name => format!(" ({name})"),
        };
        console::error(&format!("{file}, curve {}{name}: {error}", index + 1));
    }
    if errors.len() > ERROR_LINES {
        let more = errors.len() - ERROR_LINES;
        console::error(&format!("{file}: no offset for {more} more of the curves"));
    }
    (made, errors.is_empty())
}
