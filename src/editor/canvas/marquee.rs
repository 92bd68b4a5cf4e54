//! What a box that is dragged over the drawing selects.
//!
//! A box that cuts through the current curve's points selects those inside. Any other selects the curves that it holds
//! whole or, if it holds none, those that it touches.

use eframe::egui::Rect;

use super::Canvas;
use super::outline::Outline;
use super::scene::clip;
use crate::Point;
use crate::editor::model::edit::Role;
use crate::editor::model::state::State;

impl Canvas {
    /// With `extend`, what is selected stays so, and the box adds more of the same kind.
    pub(super) fn select_within(&self, state: &mut State, area: Rect, extend: bool) {
        let inside = |point: &Point<3>| area.contains(self.view.screen(*point));
        let curves = |test: &dyn Fn(&Outline) -> bool| -> Vec<usize> {
            let found = self.outlines.iter().filter(|(_, outline)| test(outline));
            found.map(|(index, _)| index).collect()
        };
        let held = curves(&|outline| outline.points.iter().all(inside));
        let all = &self.skeleton.points;
        let points: Vec<usize> = (0..all.len())
            .filter(|&index| !self.handles_hidden && inside(&all[index]))
            .collect();
        let holds_current = state.current.is_some_and(|index| held.contains(&index));
        let means_points = match held.len() {
            _ if extend && !state.selected.is_empty() => true,
            0 => !points.is_empty(),
            1 if holds_current => (1..all.len()).contains(&points.len()),
            // A control point stands away from its curve, and is easily caught along with other curves.
            _ => {
                !holds_current
                    && (points.iter()).any(|&index| self.skeleton.roles[index] == Role::Node)
            }
        };
        if means_points {
            if !extend {
                state.selected.clear();
            }
            return state.selected.extend(points);
        }
        let mut found = if held.is_empty() {
            curves(&|outline| self.touches(outline, area))
        } else {
            held
        };
        if extend && !found.is_empty() {
            found.extend(state.selected_curves());
        }
        if !extend || !found.is_empty() {
            state.select_curves(found);
        }
    }

    fn touches(&self, outline: &Outline, area: Rect) -> bool {
        let middle = self.view.offset(area.center());
        let half = [area.width(), area.height()].map(|side| f64::from(side) / 2.0);
        let seen = |point: Point<3>| self.view.project(point) - middle;
        (outline.points.windows(2)).any(|pair| clip(seen(pair[0]), seen(pair[1]), half).is_some())
    }
}
