//! A right click selects what it is on, and asks the window for a menu of what can be done there.

use eframe::egui::{Context, Id, Pos2};

use super::Canvas;
use super::target::Target;
use crate::editor::model::edit;
use crate::editor::model::state::State;

/// What a right click was on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Clicked {
    #[default]
    Nothing,
    Points,
    Curves,
    /// Curves, by their rows in the list.
    Rows,
}

impl Clicked {
    fn id() -> Id {
        Id::unique("right click")
    }

    pub(crate) fn ask_for_menu(self, context: &Context) {
        context.data_mut(|data| data.insert_temp(Self::id(), self));
    }

    /// The right click of this frame, if there was one.
    pub(crate) fn take(context: &Context) -> Option<Self> {
        context.data_mut(|data| data.remove_temp(Self::id()))
    }
}

impl Canvas {
    pub(super) fn right_click(&self, state: &mut State, position: Pos2) -> Clicked {
        match self.target(state, position) {
            Target::Point(index) => {
                if !state.selected.contains(&index) {
                    edit::select(state, index, false);
                }
                Clicked::Points
            }
            Target::Curve { index, .. } => {
                state.take_hold_of(index);
                Clicked::Curves
            }
            _ if !self.frame(state).is_some_and(|frame| frame.holds(position)) => Clicked::Nothing,
            _ if state.selected.is_empty() => Clicked::Curves,
            _ => Clicked::Points,
        }
    }
}
