//! The view as it is saved with a document.

use std::f64::consts::FRAC_PI_2;

use eframe::egui::Rect;

use super::view::Viewpoint;
use super::{Canvas, Fit};
use crate::Point;
use crate::document::{Camera, SavedView, Side};
use crate::editor::model::state::State;

impl Canvas {
    /// Goes to the view of a document that has just been opened.
    pub(super) fn restore_view(&mut self, rect: Rect, state: &mut State) {
        let Some(SavedView { camera, from }) = state.outlook.to_restore.take() else {
            return;
        };
        self.space_viewpoint = from.map(|side| match side {
            Side::Xy => Viewpoint::TOP,
            Side::Xz => Viewpoint::Plane([0, 2]),
            Side::Yz => Viewpoint::Plane([1, 2]),
            Side::Orbit { yaw, pitch } => Viewpoint::Orbit {
                yaw,
                pitch: pitch.clamp(-FRAC_PI_2, FRAC_PI_2),
            },
        });
        let in_reach = |camera: &Camera| camera.centre.iter().all(|at| (at * at).is_finite());
        if let Some(Camera { centre, zoom }) = camera.filter(in_reach) {
            (self.view.rect, self.view.centre, self.view.scale) = (rect, Point(centre), 1.0);
            self.view.zoom(rect.center(), zoom);
            self.fit = Fit::Free;
        }
    }

    /// A view that the user has not moved is not kept, so that it is fitted again in a window of any size.
    pub(super) fn saved_view(&self) -> SavedView {
        let moved = self.fit == Fit::Free && self.view.centre.is_finite();
        SavedView {
            camera: moved.then_some(Camera {
                centre: self.view.centre.0,
                zoom: self.view.scale,
            }),
            from: self.space_viewpoint.map(|viewpoint| match viewpoint {
                Viewpoint::Plane([0, 2]) => Side::Xz,
                Viewpoint::Plane([1, 2]) => Side::Yz,
                Viewpoint::Plane(_) => Side::Xy,
                Viewpoint::Orbit { yaw, pitch } => Side::Orbit { yaw, pitch },
            }),
        }
    }
}
