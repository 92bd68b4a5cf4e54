//! The commands that change the view: zooming, and the side that a curve in space is seen from.

use super::view::Viewpoint;
use super::{Canvas, Fit};

/// A side to look from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Any,
    Top,
    Front,
    Right,
}

impl Side {
    /// Its name and its tooltip.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Any => (
                "3D",
                "Look from any side: drag empty space to turn the view",
            ),
            Self::Top => ("XY", "Look from the top. Dragging a point keeps its z."),
            Self::Front => ("XZ", "Look from the front. Dragging a point keeps its y."),
            Self::Right => ("YZ", "Look from the side. Dragging a point keeps its x."),
        }
    }

    fn viewpoint(self) -> Viewpoint {
        match self {
            Self::Any => Viewpoint::OBLIQUE,
            Self::Top => Viewpoint::TOP,
            Self::Front => Viewpoint::Plane([0, 2]),
            Self::Right => Viewpoint::Plane([1, 2]),
        }
    }
}

impl Canvas {
    /// Magnifies the view about its middle.
    pub(crate) fn zoom(&mut self, factor: f64) {
        self.view.zoom(self.view.rect.center(), factor);
        self.fit = Fit::Free;
    }

    /// Whether the current curve is in space, so that there are sides to choose from.
    pub(crate) fn has_sides(&self) -> bool {
        self.was_spatial
    }

    pub(crate) fn look_from(&mut self, side: Side) {
        (self.space_viewpoint, self.fit) = (Some(side.viewpoint()), Fit::Wanted);
    }

    pub(crate) fn looks_from(&self, side: Side) -> bool {
        match self.view.viewpoint() {
            Viewpoint::Orbit { .. } => side == Side::Any,
            plane => plane == side.viewpoint(),
        }
    }
}
