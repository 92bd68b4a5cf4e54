//! What an edit does to a locked curve, whose parts must stay exact.
//!
//! A move of the whole curve is free. A move of some points is held back as a [`Pull`], until a worker has found how
//! the others give way. Any other change that bears on the parts releases the lock.

use std::collections::BTreeSet;

use super::built::next_revision;
use crate::Point;
use crate::document::{Definition, DivideSettings, Document, Entry, Placement};

/// Distances that differ by less than this share of the curve's size are the same but for rounding.
const SAME: f64 = 1e-10;

/// Where the user wants some points of a locked curve.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pull {
    pub curve: usize,
    /// Indices into the entry's `points()`, each with its wanted place.
    pub targets: Vec<(usize, Point<3>)>,
    /// Those of them that must get there. The rest, such as a node's handles, only came along and may give way.
    pub held: Vec<usize>,
}

impl Pull {
    fn new(curve: usize, targets: Vec<(usize, Point<3>)>, selected: &BTreeSet<usize>) -> Self {
        let taken = targets.iter().filter(|(point, _)| selected.contains(point));
        let places: Vec<_> = taken.map(|(_, place)| *place).collect();
        // The two ends of a closed curve are at one place.
        let held =
            (targets.iter()).filter(|(_, place)| places.is_empty() || places.contains(place));
        Self {
            curve,
            held: held.map(|(point, _)| *point).collect(),
            targets,
        }
    }
}

/// The latest pull of the step that is going on.
pub(super) struct OpenPull {
    pub pull: Pull,
    /// Rises with each new pull.
    pub serial: u64,
    /// The serial of the step's first pull. An answer to an earlier one belongs to another step.
    pub since: u64,
    pub is_answered: bool,
}

impl OpenPull {
    /// `pull`, after `last` of the same step. The same pull again is not asked for twice.
    pub fn after(last: Option<Self>, pull: Pull) -> Self {
        let serial = next_revision();
        match last {
            Some(last) if last.pull == pull => last,
            last => Self {
                pull,
                serial,
                since: last.map_or(serial, |last| last.since),
                is_answered: false,
            },
        }
    }
}

/// What became of the locks in an edit.
#[derive(Default)]
pub(super) struct Verdict {
    pub pull: Option<Pull>,
    /// Whether the selected points are back where the step found them, and their curve with them.
    pub returned: bool,
    /// The name of a curve that lost its lock.
    pub released: Option<String>,
}

/// Judges an edit of `before`, in a step that began at `first`. `selected` are points of the curve `current`.
pub(super) fn guard(
    document: &mut Document,
    [before, first]: [&Document; 2],
    current: Option<usize>,
    selected: &BTreeSet<usize>,
) -> Verdict {
    let mut verdict = Verdict::default();
    let in_place = document.curves.len() == before.curves.len();
    for index in 0..document.curves.len() {
        let entry = &document.curves[index];
        if !entry.locked && entry.held.is_empty() {
            continue;
        }
        // The list may have been reordered, or the curve copied.
        let is_twin = |at: &usize| {
            (before.curves.get(*at)).is_some_and(|old| old.definition == entry.definition)
        };
        let mut places = std::iter::once(index).chain(0..before.curves.len());
        let was = places.find(is_twin).or(in_place.then_some(index));
        let old = &before.curves.get(was.unwrap_or(index));
        if let Some(old) = old.filter(|old| old.name == entry.name) {
            carry_held(old, &mut document.curves[index]);
        }
        let entry = &document.curves[index];
        if !entry.locked {
            continue;
        }
        if let Some(was) = was {
            let old = &before.curves[was];
            let [asked, asks] = [before.settings_of(was), document.settings_of(index)];
            let factor = factor_between(&asked.divide, &asks.divide);
            let same_layout = (&old.chosen, old.start) == (&entry.chosen, entry.start);
            if same_layout && factor.is_some_and(|factor| is_similar(old, entry, factor)) {
                continue;
            }
            let start = first.curves.get(index).unwrap_or(old);
            if same_layout
                && factor == Some(1.0)
                && current == Some(index)
                && let Some(targets) = moved_points(entry, old, start, selected)
            {
                let places = start.points();
                let is_back =
                    |(point, place): &(usize, Point<3>)| places.get(*point) == Some(place);
                verdict.returned = start.locked && targets.iter().all(is_back);
                document.curves[index] = if verdict.returned { start } else { old }.clone();
                verdict.pull = (!verdict.returned).then(|| Pull::new(index, targets, selected));
                continue;
            }
        }
        document.curves[index].locked = false;
        verdict.released = Some(document.name_of(index));
    }
    verdict
}

/// By how much the parts have been scaled, if the settings lay them out as before in all else.
fn factor_between(old: &DivideSettings, new: &DivideSettings) -> Option<f64> {
    let layout = |it: &DivideSettings| {
        let corners = (it.keep_corners, it.corner_angle, it.best_start);
        let count = it.by.is_counted().then_some(it.count);
        (it.by, count, it.multiple_of, it.method, corners)
    };
    let factor = new.chord / old.chord;
    (layout(old) == layout(new) && (new.gap - factor * old.gap).abs() <= SAME * new.chord)
        .then_some(factor)
}

/// The definition with all that a move of the whole curve changes left out.
fn without_place(entry: &Entry) -> Definition {
    let mut entry = entry.clone();
    (entry.points_mut().into_iter()).for_each(|point| *point = Point::ZERO);
    match &mut entry.definition {
        Definition::Formula { transform, .. } => *transform = Placement::default(),
        Definition::Series { marks, .. } => {
            marks.fair = 0.0;
            marks
                .tangents
                .iter_mut()
                .for_each(|(_, angle)| *angle = 0.0);
        }
        _ => {}
    }
    entry.definition
}

/// Points that fix where the curve and its pins are.
fn landmarks(entry: &Entry) -> Vec<Point<3>> {
    let mut points = entry.points();
    if let Definition::Formula { transform, .. } = &entry.definition {
        let [x, y, z, origin] = transform.reach();
        points.extend([origin, x, y].into_iter().chain(entry.spatial.then_some(z)));
    }
    points.extend(&entry.pins);
    points
}

/// Whether `new` is `old` moved, turned or mirrored, and scaled by `factor`.
///
/// The distances to three corners of a large triangle fix each point but for its side of their plane, and the
/// distance to the next point ties the sides together.
fn is_similar(old: &Entry, new: &Entry, factor: f64) -> bool {
    let (from, to) = (landmarks(old), landmarks(new));
    if from == to {
        return factor == 1.0 && old.definition == new.definition;
    }
    if from.len() != to.len() || without_place(old) != without_place(new) {
        return false;
    }
    let best = |measure: &dyn Fn(Point<3>) -> f64| {
        (0..from.len()).max_by(|a, b| measure(from[*a]).total_cmp(&measure(from[*b])))
    };
    let far = best(&|point| point.distance(from[0])).unwrap_or(0);
    let along = (from[far] - from[0]).unit();
    let off_line = |point: Point<3>| (point - from[0]).distance(along * along.dot(point - from[0]));
    let aside = best(&off_line).unwrap_or(0);
    let allowed = SAME * factor * from[far].distance(from[0]);
    (0..from.len()).all(|point| {
        [0, far, aside, point.saturating_sub(1)]
            .iter()
            .all(|&other| {
                let wanted = factor * from[point].distance(from[other]);
                (to[point].distance(to[other]) - wanted).abs() <= allowed
            })
    })
}

/// The points that the user moved, if that is all that happened and others are left to give way.
///
/// A transform works from the curve as the step found it, which is `start`, and so puts back the points that have
/// given way since. Those were not moved by the user.
fn moved_points(
    new: &Entry,
    old: &Entry,
    start: &Entry,
    selected: &BTreeSet<usize>,
) -> Option<Vec<(usize, Point<3>)>> {
    let (now, was, began) = (new.points(), old.points(), start.points());
    if without_place(old) != without_place(new)
        || (old.spatial, &old.pins) != (new.spatial, &new.pins)
    {
        return None;
    }
    let is_moved = |(index, point): &(usize, Point<3>)| {
        was[*index] != *point && (began.get(*index) != Some(point) || selected.contains(index))
    };
    let moved: Vec<_> = now.into_iter().enumerate().filter(is_moved).collect();
    (!moved.is_empty() && moved.len() + 2 <= was.len()).then_some(moved)
}

/// Keeps the same places held when points are added, removed or put in another order.
fn carry_held(old: &Entry, new: &mut Entry) {
    if new.held.is_empty() || old.held != new.held || old.definition == new.definition {
        return;
    }
    let (was, now) = (old.points(), new.points());
    if was.len() != now.len() || was.iter().eq(now.iter().rev()) {
        new.hold_as_in(&[old]);
    }
}
