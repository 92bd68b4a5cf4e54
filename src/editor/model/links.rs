//! Keeps the links from offsets to their sources true through every edit.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::document::{Definition, Document, Entry, OffsetLink};

/// An id that the document lacks. It is drawn from the curve, so that pasted curves seldom bring one that is in use.
pub(super) fn fresh_id(document: &Document, index: usize) -> u32 {
    let mut hasher = DefaultHasher::new();
    let entry = &document.curves[index];
    (&entry.name, index).hash(&mut hasher);
    (entry.points().iter()).for_each(|point| point.0.map(f64::to_bits).hash(&mut hasher));
    let mut id = hasher.finish() as u32;
    while document.curves.iter().any(|entry| entry.id == Some(id)) {
        id = id.wrapping_add(1);
    }
    id
}

/// Mends the links after an edit of `before`, in a step that began at `first`. Returns the name of an offset that no
/// longer follows: one whose source is gone, or that was changed without its source.
pub(super) fn mend(document: &mut Document, before: &Document, first: &Document) -> Option<String> {
    if !(document.curves.iter()).any(|entry| entry.id.is_some() || entry.offset.is_some()) {
        return None;
    }
    part_copies(document);
    let key = |entry: &Entry| entry.offset.map(|link| (link.family(), link.part));
    let shapes: HashMap<_, _> = (before.curves.iter())
        .filter_map(|entry| Some((key(entry)?, &entry.definition)))
        .collect();
    let mut loosened = None;
    for index in 0..document.curves.len() {
        let entry = &document.curves[index];
        let Some(link) = entry.offset else { continue };
        let shape_of_source = |document| source_shape(document, link.source);
        let is_changed =
            (shapes.get(&(link.family(), link.part))).is_some_and(|old| **old != entry.definition);
        let source = shape_of_source(document);
        if source.is_none() || (is_changed && source == shape_of_source(first)) {
            loosened = Some(document.name_of(index));
            document.curves[index].offset = None;
        }
    }
    loosened
}

fn source_shape(document: &Document, id: u32) -> Option<&Definition> {
    let source = document.curves.iter().find(|entry| entry.id == Some(id));
    source.map(|entry| &entry.definition)
}

/// Copies come after their originals. A copied source gets an id of its own, and an offset that was copied with it
/// follows the copy. An offset that was copied alone is an ordinary path.
fn part_copies(document: &mut Document) {
    let (mut ids, mut renamed) = (HashSet::new(), HashMap::new());
    for index in 0..document.curves.len() {
        if let Some(id) = document.curves[index].id.filter(|id| !ids.insert(*id)) {
            let fresh = fresh_id(document, index);
            document.curves[index].id = Some(fresh);
            renamed.insert(id, fresh);
        }
    }
    let mut seen = HashSet::new();
    for entry in &mut document.curves {
        if let Some(link) = entry
            .offset
            .filter(|link| !seen.insert((link.family(), link.part)))
        {
            entry.offset = (renamed.get(&link.source))
                .map(|&source| OffsetLink { source, ..link })
                .filter(|link| seen.insert((link.family(), link.part)));
        }
    }
}
