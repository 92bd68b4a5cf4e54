//! A curvature comb: teeth that stand on the outside of each bend, and are longer where it is tighter.

use eframe::egui::{Color32, Stroke};

use super::Scene;
use crate::Point;
use crate::editor::widgets::theme;

/// The opacity of the teeth. The line through their tips is solid.
const TEETH_OPACITY: f32 = 0.45;

/// A place on a curve. The centre of curvature is at `point + normal / curvature`.
#[derive(Clone, Copy)]
pub(crate) struct Tooth {
    pub point: Point<3>,
    pub normal: Point<3>,
    pub curvature: f64,
}

/// The scale of a comb. Teeth grow in proportion to curvature up to about the typical one, and as its logarithm
/// beyond, so that one tight nose doesn't flatten the rest. Extrema and inflections stay where they are.
#[derive(Clone, Copy)]
pub(crate) struct Comb {
    /// The size of the curvature along the curve's gentler stretches.
    pub typical: f64,
    pub greatest: f64,
}

impl Comb {
    /// A good distance between teeth, in screen points.
    pub(crate) const SPACING: f64 = 7.0;
    /// The length of the longest tooth, in screen points.
    pub(super) const LONGEST: f64 = 52.0;

    /// Draws the teeth of one smooth stretch of a curve.
    pub(crate) fn paint(self, scene: &Scene, teeth: &[Tooth], colour: Color32) {
        let unit = Self::LONGEST / scene.scale() / (self.greatest / self.typical).asinh();
        if !unit.is_finite() {
            return;
        }
        let tip = |tooth: &Tooth| {
            tooth.point - tooth.normal * (unit * (tooth.curvature / self.typical).asinh())
        };
        let tips: Vec<_> = teeth.iter().map(tip).collect();
        for (tooth, tip) in teeth.iter().zip(&tips) {
            scene.polyline(
                &[tooth.point, *tip],
                Stroke::new(theme::THIN_LINE, colour.gamma_multiply(TEETH_OPACITY)),
            );
        }
        scene.polyline(&tips, Stroke::new(theme::LINE, colour));
    }
}
