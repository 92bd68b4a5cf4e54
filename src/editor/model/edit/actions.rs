//! The commands of the Curve menu: their words and keys, when they apply, and each as a step of the history.

use eframe::egui::{Key, Modifiers};

use super::cut::{self, Cut};
use super::reshape::{self, NO_DEGREE, NO_LAST_PIECE};
use super::{EditError, add_after_selected, check_points, choose_curve, current, free_name};
use crate::curve::AnyCurve;
use crate::document::{Definition, Document, Entry};
use crate::editor::model::state::State;
use crate::editor::widgets::number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CurveAction {
    Insert,
    Raise,
    Split,
    /// Waits for a click on the curve, which the canvas hands to [`split`].
    SplitAtClick,
    Join,
    Reverse,
    Close,
    Open,
    ToPath,
    ToNurbs,
    Duplicate,
    Hide,
}

impl CurveAction {
    /// The label, the keys and the tooltip.
    pub(crate) fn describe(self) -> (&'static str, &'static [(Modifiers, Key)], &'static str) {
        const SHIFT: Modifiers = Modifiers::SHIFT;
        match self {
            Self::Insert => (
                "Insert point",
                &[(Modifiers::NONE, Key::Insert)],
                "Add a point after the selected one",
            ),
            Self::Raise => (
                "Raise degree",
                &[(SHIFT, Key::E)],
                "Get more control points for the same shape",
            ),
            Self::Split => (
                "Split at selected point",
                &[(SHIFT, Key::B)],
                "Make two curves that meet at the point",
            ),
            Self::SplitAtClick => (
                "Split at a click",
                &[(SHIFT, Key::X)],
                "Make two curves that meet where you click",
            ),
            Self::Join => (
                "Join with nearest",
                &[(SHIFT, Key::J)],
                "Join this curve to the nearest end of another",
            ),
            Self::Reverse => (
                "Reverse",
                &[(SHIFT, Key::R)],
                "Run the curve from its end to its start",
            ),
            Self::Close => (
                "Close curve",
                &[(SHIFT, Key::C)],
                "Lead the curve back to its start",
            ),
            Self::Open => (
                "Open curve",
                &[(SHIFT, Key::O)],
                "Take out the piece that leads back to the start",
            ),
            Self::ToPath => (
                "Convert to path",
                &[(SHIFT, Key::P)],
                "Make the same shape of pieces end to end",
            ),
            Self::ToNurbs => (
                "Convert to NURBS",
                &[(SHIFT, Key::N)],
                "Make the same shape with weights and knots",
            ),
            Self::Duplicate => (
                "Duplicate",
                &[(Modifiers::COMMAND, Key::D)],
                "Put a copy of the curve on top of it",
            ),
            Self::Hide => (
                "Hide or show",
                &[(SHIFT, Key::H)],
                "Take the curve off the canvas, or bring it back",
            ),
        }
    }

    /// Why the command can't be used as things stand.
    pub(crate) fn why_disabled(self, state: &State) -> Option<&'static str> {
        let Some((index, entry)) = current(state) else {
            return Some("Choose a curve first.");
        };
        let closed = state.curve(index).is_some_and(AnyCurve::is_closed);
        Some(match (self, &entry.definition) {
            (Self::Duplicate | Self::Hide, _) => return None,
            _ if state.curve_error(index).is_some() => "This curve is faulty. Mend it first.",
            _ if entry.hidden => "This curve is hidden. Show it first.",
            _ if state.is_building(index) => "This curve is still being built.",
            (Self::Insert | Self::Split, Definition::Formula { .. }) => "A formula has no points.",
            (Self::Raise, Definition::Formula { .. } | Definition::Series { .. }) => NO_DEGREE,
            (Self::Split, _) if state.selected.len() != 1 => "Select one point first.",
            (Self::Join, _) if closed => "A closed curve has no end to join.",
            (Self::Join, _) if partners(state).next().is_none() => {
                "There is no other open curve on the canvas."
            }
            (Self::Close, _) if closed => "This curve is closed already.",
            (Self::Open, _) if !closed => "This curve is open already.",
            (Self::Open, Definition::Path { .. } | Definition::Series { .. }) => return None,
            (Self::Open, _) => NO_LAST_PIECE,
            (Self::ToPath, Definition::Path { .. }) => "This curve is a path already.",
            (Self::ToNurbs, Definition::Nurbs { .. }) => "This curve is a NURBS already.",
            _ => return None,
        })
    }

    pub(crate) fn run(self, state: &mut State) {
        let Some((index, entry)) = current(state) else {
            return;
        };
        let changed = match (self, state.curve(index)) {
            (Self::Duplicate, _) => return duplicate(state, index),
            (Self::Hide, _) => return toggle_hidden(state, index),
            (Self::SplitAtClick, _) | (_, None) => return,
            (Self::Insert, _) => return add_after_selected(state),
            (Self::Split, _) => {
                return split(
                    state,
                    Cut::Point(state.selected.first().copied().unwrap_or(0)),
                );
            }
            (Self::Join, _) => return join(state, index),
            (Self::Raise, _) => reshape::raise_degree(entry, &state.selected),
            (Self::Reverse, Some(curve)) => Ok(reshape::reverse(entry, curve)),
            (Self::Close, Some(curve)) => Ok(reshape::close(entry, curve)),
            (Self::Open, _) => reshape::open(entry),
            (Self::ToPath, Some(curve)) => Ok(reshape::to_path(entry, curve)),
            (Self::ToNurbs, Some(curve)) => Ok(reshape::to_nurbs(entry, curve)),
        };
        match changed.and_then(sound) {
            Ok(entry) => {
                state.selected.clear();
                state.edit(self.describe().0, |document| document.curves[index] = entry);
                // These leave the drawing as it was, so nothing else shows that they were done.
                match self {
                    Self::Reverse => {
                        state.notify("Reversed: the start and the end have changed places")
                    }
                    Self::ToPath | Self::ToNurbs => state.notify("Converted, with the same shape"),
                    _ => {}
                }
            }
            Err(error) => state.complain(error.to_string()),
        }
    }
}

fn sound(entry: Entry) -> Result<Entry, EditError> {
    check_points(&entry)?;
    Ok(entry)
}

/// `stem`, with a number after it if a curve has that name.
fn name_from(document: &Document, stem: &str) -> String {
    free_name(
        document,
        std::iter::once(stem.to_owned()).chain((2..).map(|number| format!("{stem} {number}"))),
    )
}

fn duplicate(state: &mut State, index: usize) {
    let document = state.document();
    let name = name_from(document, &format!("{} copy", document.name_of(index)));
    let copy = Entry {
        name: name.clone(),
        hidden: false,
        ..document.curves[index].clone()
    };
    state.edit("Duplicate curve", |document| {
        document.curves.insert(index + 1, copy)
    });
    choose_curve(state, index + 1);
    state.notify(format!("Added {name}, on top of the original"));
}

pub(crate) fn toggle_hidden(state: &mut State, index: usize) {
    let label = if state.document().curves[index].hidden {
        "Show curve"
    } else {
        "Hide curve"
    };
    if state.current == Some(index) {
        state.selected.clear();
    }
    state.edit(label, |document| document.curves[index].hidden ^= true);
}

/// Splits the current curve.
pub(crate) fn split(state: &mut State, cut: Cut) {
    let Some(((index, entry), curve)) =
        current(state).and_then(|own| Some((own, state.curve(own.0)?)))
    else {
        return;
    };
    match cut::split(entry, curve, cut)
        .and_then(|[first, second]| Ok([sound(first)?, sound(second)?]))
    {
        Ok(mut parts) => {
            let name = state.document().name_of(index);
            parts[1].name = name_from(state.document(), &format!("{name} part"));
            let form = if parts[0].kind() == entry.kind() {
                ""
            } else {
                ", as paths to keep the shape"
            };
            let done = format!("Split into {name} and {}{form}", parts[1].name);
            state.selected.clear();
            state.edit("Split curve", |document| {
                drop(document.curves.splice(index..=index, parts))
            });
            state.notify(done);
        }
        Err(error) => state.complain(error.to_string()),
    }
}

/// The curves that the current one could be joined to.
fn partners(state: &State) -> impl Iterator<Item = (usize, &AnyCurve)> {
    let entries = state.document().curves.iter().enumerate();
    entries
        .filter(|(index, entry)| {
            Some(*index) != state.current && !entry.hidden && state.curve_error(*index).is_none()
        })
        .filter(|(index, _)| !state.is_building(*index))
        .filter_map(|(index, _)| {
            Some((
                index,
                state.curve(index).filter(|curve| !curve.is_closed())?,
            ))
        })
}

fn join(state: &mut State, index: usize) {
    let Some(own) = state.curve(index) else {
        return;
    };
    let gaps =
        partners(state).map(|(other, curve)| (cut::nearest_ends(own, curve).0, other, curve));
    let Some((gap, other, curve)) = gaps.min_by(|a, b| a.0.total_cmp(&b.0)) else {
        return;
    };
    let entries = &state.document().curves;
    match cut::join((&entries[index], own), (&entries[other], curve)).and_then(sound) {
        Ok(joined) => {
            let mut done = format!("Joined with {}", state.document().name_of(other));
            if gap > 0.0 {
                done +=
                    format!(" across a gap of {} {}", number::short(gap), state.unit()).trim_end();
            }
            state.selected.clear();
            state.edit("Join curves", |document| {
                document.curves[index] = joined;
                document.curves.remove(other);
            });
            state.current = Some(index - usize::from(other < index));
            state.notify(done);
        }
        Err(error) => state.complain(error.to_string()),
    }
}
