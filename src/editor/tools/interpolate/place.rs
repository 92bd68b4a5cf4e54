//! Placing points with the mouse.

use super::marks::series;
use crate::Point;
use crate::document::{Definition, Marks};
use crate::editor::model::edit::{self, Starter};
use crate::editor::model::state::State;

/// Clicks on empty canvas add to the current series, or start a new one.
#[derive(Default)]
pub struct Placer {
    /// One point is no curve, so a new series' first waits here for the second. It lapses if the document changes.
    first: Option<(Point<3>, u64)>,
}

impl Placer {
    pub fn waiting(&self, state: &State) -> Option<Point<3>> {
        self.first
            .filter(|first| first.1 == state.revision() && series(state).is_none())
            .map(|first| first.0)
    }

    pub fn forget(&mut self) {
        self.first = None;
    }

    pub fn hint(&self, state: &State) -> &'static str {
        match (series(state), self.waiting(state)) {
            (Some(_), _) => "Click to add a point · right-drag to pan · scroll to zoom",
            (None, Some(_)) => "Click to place the second point · Esc cancels",
            (None, None) => {
                "Click to start a series of points · right-drag to pan · scroll to zoom"
            }
        }
    }

    pub fn click(&mut self, state: &mut State, place: Point<3>) {
        if let Some(series) = series(state) {
            // From a selected end the series goes on, wherever the click is. Otherwise the nearest span takes it.
            let count = series.points.len();
            let end = [(count.saturating_sub(1), count), (0, 0)]
                .into_iter()
                .find(|(end, _)| {
                    !series.closed && !series.repeats() && state.selected.iter().eq([end])
                });
            return edit::add_point(state, |entry| match end {
                Some((_, index)) => edit::insert(entry, index, place),
                None => edit::add_at(entry, place),
            });
        }
        let Some(first) = self.waiting(state).filter(|first| *first != place) else {
            self.first = Some((place, state.revision()));
            return;
        };
        let mut entry = Starter::Series.entry(state.document(), place, 1.0);
        entry.definition = Definition::Series {
            points: vec![first, place],
            closed: false,
            marks: Marks::default(),
        };
        let index = state.document().curves.len();
        state.edit("Add curve", |document| document.curves.push(entry));
        edit::choose_curve(state, index);
        edit::select(state, 1, false);
    }
}
