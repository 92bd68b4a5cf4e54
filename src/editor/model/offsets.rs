//! Offsets that follow their sources: adding one, changing it, and taking in its new shape.

use eframe::egui::Id;

use super::edit::{free_name, keep_names};
use super::links::fresh_id;
use super::state::State;
use crate::curve::{AnyCurve, Curve};
use crate::document::{Definition, Document, Entry, OffsetLink};
use crate::editor::widgets::number::round_step;

/// A new offset lies about this share of its source's size away, where it is plain to see and seldom vanishes.
const FIRST_SHARE: f64 = 0.015;

/// The longest chain of offsets of offsets that is followed. A circle of them, which a file can hold, never ends.
const MAX_CHAIN: usize = 16;

/// The index of the curve that `link` follows.
pub(crate) fn source_of(document: &Document, link: &OffsetLink) -> Option<usize> {
    let find = |id| (document.curves.iter()).position(|entry| entry.id == Some(id));
    let source = find(link.source)?;
    let above = |index: &usize| find(document.curves[*index].offset?.source);
    let mut chain = std::iter::successors(Some(source), above);
    chain.nth(MAX_CHAIN).is_none().then_some(source)
}

/// The indices of the curves of the offset that `link` belongs to.
pub(crate) fn members(document: &Document, link: &OffsetLink) -> Vec<usize> {
    let belongs = |entry: &Entry| {
        entry
            .offset
            .is_some_and(|own| own.family() == link.family())
    };
    let all = 0..document.curves.len();
    all.filter(|&index| belongs(&document.curves[index]))
        .collect()
}

/// Why the current curve can have no offset.
pub(crate) fn why_not(state: &State) -> Option<&'static str> {
    let Some(index) = state.current else {
        return Some("Select a curve first.");
    };
    match state.curve(index).map(AnyCurve::bounds) {
        _ if state.has_several_selected() => Some("Select one curve to offset."),
        _ if state.curve_error(index).is_some() => Some("This curve is faulty. Mend it first."),
        None => Some("This curve is still being built."),
        Some([low, high]) if low[2] != high[2] => Some("An offset needs a curve in the plane."),
        Some(_) => None,
    }
}

/// Adds an offset of the current curve and selects it. The source is kept as drawn, so that both are exported.
pub(crate) fn add(state: &mut State) {
    let Some(index) = state.current.filter(|_| why_not(state).is_none()) else {
        return;
    };
    let step = round_step(FIRST_SHARE * state.curve_size());
    let inside = state.curve(index).is_some_and(AnyCurve::is_closed);
    let name = state.document().name_of(index);
    state.edit("Add offset", |document| {
        let id = (document.curves[index].id).unwrap_or_else(|| fresh_id(document, index));
        let mut link = OffsetLink {
            source: id,
            distance: if inside { -step } else { step },
            part: 0,
            parts: 1,
        };
        while !members(document, &link).is_empty() {
            link.distance += step.copysign(link.distance);
        }
        keep_names(document, index..document.curves.len());
        let numbered = (2..).map(|number| format!("{name} offset {number}"));
        let own_name = free_name(
            document,
            std::iter::once(format!("{name} offset")).chain(numbered),
        );
        let source = &mut document.curves[index];
        // It has its source's shape until its own arrives.
        let entry = Entry {
            offset: Some(link),
            overrides: source.overrides.clone(),
            ..Entry::new(own_name, source.definition.clone())
        };
        (source.id, source.as_is) = (Some(id), true);
        document.curves.insert(index + 1, entry);
    });
    // It is made current, not selected as a whole: a frame's handles would invite a change that detaches it.
    state.current = Some(index + 1);
    state.select_curves([]);
    state.notify(format!(
        "Added an offset that follows {name}, which is kept as drawn"
    ));
}

/// Changes the distance of all the curves of an offset. Changes in a row are one step of the history.
pub(crate) fn set_distance(state: &mut State, link: &OffsetLink, distance: f64) {
    // Typing may pass through the distance of another offset of this source, and the two must stay two.
    let mut wanted = OffsetLink { distance, ..*link };
    while wanted.family() != link.family() && !members(state.document(), &wanted).is_empty() {
        wanted.distance = wanted.distance.next_up();
    }
    state.edit_merged(Id::unique("offset distance"), "Change offset", |document| {
        for index in members(document, link) {
            if let Some(own) = &mut document.curves[index].offset {
                own.distance = wanted.distance;
            }
        }
    });
}

/// Makes ordinary paths of the curves of an offset.
pub(crate) fn detach(state: &mut State, link: &OffsetLink) {
    state.edit("Detach offset", |document| {
        for index in members(document, link) {
            document.curves[index].offset = None;
        }
    });
}

/// Gives the offset of `link` its `paths`, with an entry more or less where their number has changed. With no paths,
/// its first curve stays as a faulty one, so that no old shape is exported.
///
/// A drag holds on to places in the list, so the list keeps its length until the step ends. Returns whether all is done.
pub(crate) fn reshape(state: &mut State, link: &OffsetLink, paths: &[Definition]) -> bool {
    let mut document = state.document().clone();
    let members = members(&document, link);
    let (Some(&first), Some(&last)) = (members.first(), members.last()) else {
        return true;
    };
    let had = document.curves[first]
        .offset
        .map_or(1, |own| own.parts.max(1));
    let (parts, may_resize) = (paths.len().max(1), !state.is_editing());
    let mut gone = Vec::new();
    for &index in &members {
        let entry = &mut document.curves[index];
        let Some(own) = &mut entry.offset else {
            continue;
        };
        let path = paths.get(own.part).cloned();
        if may_resize {
            own.parts = parts;
            gone.extend((path.is_none() && index != first).then_some(index));
        }
        let nothing = || Definition::path(crate::Point::ZERO, Vec::new(), false);
        give_shape(entry, path.unwrap_or_else(nothing));
    }
    let mut current = state.current;
    if may_resize {
        let model = document.curves[first].clone();
        let added = paths
            .iter()
            .enumerate()
            .skip(had)
            .map(|(part, path)| Entry {
                offset: Some(OffsetLink {
                    part,
                    parts,
                    ..*link
                }),
                overrides: model.overrides.clone(),
                hidden: model.hidden,
                as_is: model.as_is,
                ..Entry::new(format!("{} ({})", model.name, part + 1), path.clone())
            });
        let count = added.len();
        document.curves.splice(last + 1..last + 1, added);
        for &index in gone.iter().rev() {
            document.curves.remove(index);
        }
        current = current.map(|old| {
            let old = if gone.contains(&old) { first } else { old };
            old + if old > last { count } else { 0 } - gone.partition_point(|index| *index < old)
        });
    }
    state.follow(document, current);
    may_resize || parts == had
}

/// A start and a chosen partition are parameters of the old shape. The start moves to the nearest point of the new one.
fn give_shape(entry: &mut Entry, definition: Definition) {
    if entry.definition == definition {
        return;
    }
    let start = (entry.start).and_then(|t| Some(entry.build().ok()?.point(t)));
    entry.spatial = Entry::new("", definition.clone()).spatial;
    (entry.definition, entry.chosen) = (definition, None);
    entry.start = start.and_then(|point| match entry.build().ok()? {
        AnyCurve::Plane(shape) => Some(shape.nearest(point.resized::<2>()).ok()?.t),
        AnyCurve::Space(shape) => Some(shape.nearest(point).ok()?.t),
    });
}
