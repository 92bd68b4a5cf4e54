//! The Interpolate tab's settings and figures.

use eframe::egui::{Grid, Id, Ui};

use super::curve;
use crate::document::{self, ContourKind, examples};
use crate::editor::number::{self, counted, counted_as, grouped};
use crate::editor::state::State;
use crate::editor::tools::widgets::{
    choose, curve_size, figures, length_field, named_field, quantity, row, tolerance_slider,
};
use crate::editor::{edit, theme};
use crate::job::Interpolated;

const EXTREMA: [&str; 2] = ["extremum", "extrema"];
const EXAMPLE: &str = "parabola";
/// Fairing starts at this share of the curve's size, which is about the rounding of four digits.
const FIRST_FAIRING: f64 = 1e-4;
/// The slider's ends, as shares of the curve's size.
const TOLERANCE_SHARES: [f64; 2] = [1e-9, 0.01];
const TOLERANCE_TIP: &str = "Nodes are added until the region where the curve can lie is narrower than this";
const FAIR_TIP: &str = "Let each point move by up to this much, to remove the extrema that are only noise";
const BOUND_TIP: &str = "The greatest width of the region that holds every curve of monotone curvature through \
    these nodes. It says nothing of the distance from the shape that the points were taken from.";

pub fn settings(ui: &mut Ui, state: &mut State) {
    let mut settings = state.document().settings.interpolate;
    Grid::new("interpolation").num_columns(2).show(ui, |ui| {
        tolerance(ui, &mut settings.tolerance, state.unit());
        ui.end_row();

        let mut fairing = settings.fair > 0.0;
        if ui.checkbox(&mut fairing, "Fairing").on_hover_text(FAIR_TIP).changed() {
            settings.fair = if fairing { number::round_step(FIRST_FAIRING * curve_size(state)) } else { 0.0 };
        }
        let field = ui.add_enabled(fairing, length_field(&mut settings.fair, state.unit()));
        field.accessible_name("Farthest move allowed").on_hover_text(FAIR_TIP);
        ui.end_row();

        let contours = ContourKind::ALL.map(|kind| (kind, title(kind), kind.about()));
        choose(ui, "Contour", "What an export draws through the nodes", &mut settings.contour, &contours);
    });
    change(state, settings);
}

/// The tolerance alone.
pub fn main(ui: &mut Ui, state: &mut State) {
    let mut settings = state.document().settings.interpolate;
    tolerance(ui, &mut settings.tolerance, state.unit());
    tolerance_slider(ui, state, TOLERANCE_TIP, TOLERANCE_SHARES, &mut settings.tolerance);
    change(state, settings);
}

fn tolerance(ui: &mut Ui, tolerance: &mut f64, unit: &str) {
    named_field(ui, "Tolerance", TOLERANCE_TIP, length_field(tolerance, unit));
}

fn change(state: &mut State, settings: document::InterpolateSettings) {
    if settings != state.document().settings.interpolate {
        let label = "Change interpolation";
        state.edit_merged(Id::unique(label), label, |document| document.settings.interpolate = settings);
    }
}

fn title(kind: ContourKind) -> &'static str {
    match kind {
        ContourKind::Points => "Nodes only",
        ContourKind::Arcs => "Circular arcs",
        ContourKind::Ellipses => "Elliptical arcs",
        ContourKind::Spline => "B-spline",
    }
}

pub fn headline(Interpolated { fit, .. }: &Interpolated) -> String {
    [counted_as(fit.extrema, EXTREMA), counted(fit.inflections, "inflection")].join(", ")
}

/// `forced` is the number of extrema that the user's marks add.
pub fn result(ui: &mut Ui, state: &State, answer: &Interpolated, forced: usize) {
    let fit = &answer.fit;
    let length = |value: f64| quantity(value, 3, state.unit());
    theme::headline(ui, headline(answer));
    if forced > 0 {
        let text = format!("Your pins and corners force {}.", counted_as(forced, EXTREMA));
        ui.colored_label(theme::Palette::of(ui.visuals()).over, text)
            .on_hover_text("The same points have that many fewer without your marks. The canvas shows where.");
    }
    figures(ui, "figures", |ui| {
        row(ui, "Error bound", length(fit.error_bound), BOUND_TIP);
        row(ui, "Nodes", grouped(fit.nodes.len()), "The given points, and those added to meet the tolerance");
        if state.document().settings.interpolate.fair > 0.0 {
            row(ui, "Points moved", format!("up to {}", length(fit.moved)), "The farthest that fairing moved a point");
        }
        if let Some(contour) = &answer.contour {
            let text = format!("{}, {}", counted(contour.count(), "piece"), counted_as(contour.extrema, EXTREMA));
            row(ui, "Contour", text, "The contour's pieces, and the extrema of its own curvature");
            let tip = "The contour's greatest distance from the region's middle";
            row(ui, "Its distance", length(contour.distance), tip);
        }
    });
    curve::legend(ui);
}

/// What to do while the current curve is no series in the plane.
pub fn invitation(ui: &mut Ui, state: &mut State) {
    ui.label("Each click on the canvas adds a point, and a curve with no needless wiggle runs through them all.");
    if let Some((index, _)) = edit::current(state) {
        let name = state.document().name_of(index);
        ui.weak(format!("{name} is not a series of points in the plane, so your clicks start a new curve."));
    }
    let button = ui.button("Open the parabola example").on_hover_text(examples::about(EXAMPLE).unwrap_or_default());
    if let Some(mut example) = button.clicked().then(|| examples::get(EXAMPLE)).flatten() {
        example.settings.tool = document::Tool::Interpolate;
        state.proposed = Some((EXAMPLE, example));
    }
}
