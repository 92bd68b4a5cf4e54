//! The commands of the Curve menu: their words and keys, when they apply, and each as a step of the history.

use eframe::egui::{Key, Modifiers};

use super::cut::{self, Cut};
use super::list::{self, keep_names};
use super::reshape::{self, NO_DEGREE, NO_LAST_PIECE};
use super::{EditError, add_after_selected, check_points, current, free_name, put_back};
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
    Up,
    Down,
    ToTop,
    ToBottom,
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
                "Put a copy of each selected curve on top of it",
            ),
            Self::Hide => (
                "Hide or show",
                &[(SHIFT, Key::H)],
                "Take the selected curves off the canvas, or bring them back",
            ),
            Self::Up => (
                "Move up the list",
                &[(Modifiers::COMMAND, Key::ArrowUp)],
                "Put the selected curves one place earlier",
            ),
            Self::Down => (
                "Move down the list",
                &[(Modifiers::COMMAND, Key::ArrowDown)],
                "Put the selected curves one place later",
            ),
            Self::ToTop => (
                "Move to the top",
                &[],
                "Put the selected curves first in the list",
            ),
            Self::ToBottom => (
                "Move to the bottom",
                &[],
                "Put the selected curves last in the list",
            ),
        }
    }

    /// Why the command can't be used as things stand.
    pub(crate) fn why_disabled(self, state: &State) -> Option<&'static str> {
        let Some((index, _)) = current(state) else {
            return Some("Choose a curve first.");
        };
        let selected = state.selected_curves();
        let (count, total) = (selected.len(), state.document().curves.len());
        match self {
            Self::Duplicate | Self::Hide => None,
            Self::Up | Self::ToTop => {
                (selected[count - 1] == count - 1).then_some("The selection is at the top already.")
            }
            Self::Down | Self::ToBottom => {
                (selected[0] == total - count).then_some("The selection is at the bottom already.")
            }
            Self::Insert | Self::Split | Self::SplitAtClick if count > 1 => {
                Some("Select just one curve first.")
            }
            Self::Join => self.why_not_for(state, index),
            _ if selected
                .iter()
                .any(|&index| self.why_not_for(state, index).is_none()) =>
            {
                None
            }
            _ => self.why_not_for(state, index),
        }
    }

    /// Why the command can't reshape curve `index`.
    fn why_not_for(self, state: &State, index: usize) -> Option<&'static str> {
        let entry = &state.document().curves[index];
        let closed = state.curve(index).is_some_and(AnyCurve::is_closed);
        Some(match (self, &entry.definition) {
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
        let Some((index, _)) = current(state) else {
            return;
        };
        match self {
            Self::Duplicate => list::duplicate(state),
            Self::Hide => list::toggle_hidden(state, &state.selected_curves()),
            Self::Up | Self::Down => list::step_in_list(state, self == Self::Up),
            Self::ToTop => list::move_in_list(state, 0),
            Self::ToBottom => list::move_in_list(state, usize::MAX),
            Self::SplitAtClick => {}
            Self::Insert => add_after_selected(state),
            Self::Split => split(
                state,
                Cut::Point(state.selected.first().copied().unwrap_or(0)),
            ),
            Self::Join => join(state, index),
            Self::Raise
            | Self::Reverse
            | Self::Close
            | Self::Open
            | Self::ToPath
            | Self::ToNurbs => self.reshape_selected(state),
        }
    }

    /// What the command makes of curve `index`, if it applies there.
    fn reshaped(self, state: &State, index: usize) -> Option<Result<Entry, EditError>> {
        let entry = &state.document().curves[index];
        let curve = state
            .curve(index)
            .filter(|_| self.why_not_for(state, index).is_none())?;
        Some(match self {
            Self::Raise => reshape::raise_degree(entry, &state.selected),
            Self::Reverse => Ok(reshape::reverse(entry, curve)),
            Self::Close => Ok(reshape::close(entry, curve)),
            Self::Open => reshape::open(entry),
            Self::ToPath => Ok(reshape::to_path(entry, curve)),
            Self::ToNurbs => Ok(reshape::to_nurbs(entry, curve)),
            _ => return None,
        })
    }

    fn reshape_selected(self, state: &mut State) {
        let changed: Result<Vec<_>, EditError> = (state.selected_curves().into_iter())
            .filter_map(|index| {
                Some(
                    self.reshaped(state, index)?
                        .and_then(sound)
                        .map(|entry| (index, entry)),
                )
            })
            .collect();
        match changed {
            Ok(entries) => {
                state.selected.clear();
                state.edit(self.describe().0, |document| put_back(document, entries));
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
            for part in &mut parts {
                part.hold_as_in(&[entry]);
            }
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
                keep_names(document, index + 1..document.curves.len());
                document.curves.splice(index..=index, parts);
            });
            state.notify(done);
        }
        Err(error) => state.complain(error.to_string()),
    }
}

/// The curves that the current one could be joined to. If several are selected, they are among those.
fn partners(state: &State) -> impl Iterator<Item = (usize, &AnyCurve)> {
    let entries = state.document().curves.iter().enumerate();
    entries
        .filter(|(index, entry)| {
            Some(*index) != state.current && !entry.hidden && state.curve_error(*index).is_none()
        })
        .filter(|(index, _)| !state.has_several_selected() || state.is_curve_selected(*index))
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
        Ok(mut joined) => {
            joined.hold_as_in(&[&entries[index], &entries[other]]);
            let mut done = format!("Joined with {}", state.document().name_of(other));
            if gap > 0.0 {
                done +=
                    format!(" across a gap of {} {}", number::short(gap), state.unit()).trim_end();
            }
            state.selected.clear();
            state.edit("Join curves", |document| {
                document.curves[index] = joined;
                keep_names(document, other..document.curves.len());
                document.curves.remove(other);
            });
            state.current = Some(index - usize::from(other < index));
            state.notify(done);
        }
        Err(error) => state.complain(error.to_string()),
    }
}
