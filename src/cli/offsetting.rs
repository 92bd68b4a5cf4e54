//! `--offset`: putting the curves' offsets in their places.

use std::collections::HashMap;

use rayon::prelude::*;

use super::console;
use crate::Control;
use crate::document::{Document, Entry, excerpt};
use crate::job::outline::Outline;
use crate::job::{self, Answer, JobError, Outcome, Request, Task};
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
            id: None,
            offset: None,
            ..source.clone()
        });
    Ok((entries.collect(), warnings))
}

/// The curves that offsets have taken the place of.
#[derive(Default)]
pub(super) struct Replaced {
    sources: Vec<Entry>,
    /// For the index of each offset's curve, that of its source in `sources`.
    source_of: HashMap<usize, usize>,
    /// Whether some curve had no offset.
    pub has_failures: bool,
}

impl Replaced {
    /// Where a division carries its undivided curve, puts the source there instead: once, however many loops it gave.
    pub fn restore_outlines(self, outcome: &mut Outcome) {
        let mut sources: Vec<_> = self.sources.into_iter().map(Some).collect();
        for curve in &mut outcome.curves {
            if let (Ok(Answer::Divide(division)), Some(&source)) =
                (&mut curve.answer, self.source_of.get(&curve.index))
                && division.undivided.is_some()
            {
                match sources[source].take().map(drawn).transpose() {
                    Ok(outline) => division.undivided = outline.flatten(),
                    Err(error) => curve.answer = Err(error),
                }
            }
        }
    }
}

/// A curve in pieces that every drawing format holds.
fn drawn(entry: Entry) -> Result<Option<Outline>, JobError> {
    let document = Document {
        curves: vec![entry],
        ..Document::default()
    };
    let request = Request {
        curves: Some(vec![0]),
        ..Request::new(Task::Convert(job::UNDIVIDED))
    };
    let mut outcome = job::run(&document, &request, &Control::default());
    Ok(match outcome.curves.swap_remove(0).answer? {
        Answer::Convert(converted) => converted.outline,
        _ => None,
    })
}

/// Offsets the `chosen` curves, each of which comes with its notes, and returns the same for the offsets.
/// A curve's first loop takes its place, and any others go at the end of the document.
pub(super) fn apply(
    document: &mut Document,
    chosen: Vec<(usize, Vec<String>)>,
    distance: f64,
    file: &str,
) -> (Vec<(usize, Vec<String>)>, Replaced) {
    let offset = |(index, _): &(usize, _)| {
        entries(
            &document.curves[*index],
            &document.name_of(*index),
            distance,
        )
    };
    let found: Vec<_> = chosen.par_iter().map(offset).collect();
    let mut replaced = Replaced::default();
    let (mut made, mut errors) = (Vec::new(), Vec::new());
    for ((index, mut notes), found) in chosen.into_iter().zip(found) {
        match found {
            Ok((entries, warnings)) => {
                notes.extend(warnings);
                let (mut entries, source) = (entries.into_iter(), replaced.sources.len());
                if let Some(first) = entries.next() {
                    replaced.source_of.insert(index, source);
                    replaced
                        .sources
                        .push(std::mem::replace(&mut document.curves[index], first));
                    made.push((index, notes));
                }
                for entry in entries {
                    replaced.source_of.insert(document.curves.len(), source);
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
    replaced.has_failures = !errors.is_empty();
    (made, replaced)
}
