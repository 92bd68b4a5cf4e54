//! The commands that change the view: zooming, and the side that a curve in space is seen from.

use eframe::egui::{DragValue, Panel, Ui};

use super::view::Viewpoint;
use super::{AXES, Canvas, Fit};
use crate::editor::model::edit::FARTHEST;
use crate::editor::widgets::{number, refusal};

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
            Self::Top => ("XY", "Look from the top. Drawing and dragging keep z."),
            Self::Front => ("XZ", "Look from the front. Drawing and dragging keep y."),
            Self::Right => ("YZ", "Look from the side. Drawing and dragging keep x."),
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

    /// Whether the current curve is in space or the pen is in hand, so that there are sides to choose from.
    pub(crate) fn has_sides(&self) -> bool {
        self.was_spatial || self.pen.is_some()
    }

    pub(crate) fn look_from(&mut self, side: Side) {
        (self.space_viewpoint, self.fit) = (Some(side.viewpoint()), Fit::Wanted);
        // The pen needs a plane to draw in, so it keeps the one that it has when there is no other.
        if let Some(draft) = self.pen.as_mut().filter(|_| side != Side::Any) {
            (draft.viewpoint, draft.in_space) = (Some(side.viewpoint()), true);
        }
    }

    /// While the pen draws in space, a bar above the canvas says in which plane, and lets that be typed.
    pub(super) fn depth_bar(&mut self, ui: &mut Ui, unit: &str) {
        let [right, up] = self.plane();
        let Some(draft) = self.pen.as_mut().filter(|draft| draft.in_space) else {
            return ui.skip_ahead_auto_ids(1);
        };
        let axis = 3 - right - up;
        let parser = refusal::length_parser(draft.depth[axis], unit);
        let field = DragValue::new(&mut draft.depth[axis])
            .update_while_editing(false)
            .custom_formatter(|value, _| number::short(value))
            .custom_parser(parser)
            .range(-FARTHEST..=FARTHEST)
            .speed(1.0 / self.view.scale);
        Panel::top("depth of the pen")
            .resizable(false)
            .show(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.label(format!("The pen draws in the plane {} =", AXES[axis]));
                    ui.add(field)
                        .accessible_name("Depth of the pen")
                        .on_hover_text("Where the next node is put, along the line of sight");
                })
            });
    }

    pub(crate) fn looks_from(&self, side: Side) -> bool {
        match self.view.viewpoint() {
            Viewpoint::Orbit { .. } => side == Side::Any,
            plane => plane == side.viewpoint(),
        }
    }
}
