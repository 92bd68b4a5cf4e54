//! The Interpolate tab's settings and figures.

use eframe::egui::{Grid, Ui};

use super::{curve, suspects};
use crate::choice::NamedChoice;
use crate::document::{self, ContourKind, SplineDegree, examples};
use crate::editor::model::edit;
use crate::editor::model::state::State;
use crate::editor::tools::rounding;
use crate::editor::widgets::form::{
    choose, figures, length_field, named_field, quantity, row, tolerance_slider,
};
use crate::editor::widgets::number::{counted, counted_as, grouped};
use crate::editor::widgets::theme;
use crate::job::Interpolated;

const EXTREMA: [&str; 2] = ["extremum", "extrema"];
const EXAMPLE: &str = "parabola";
/// The slider's ends, as shares of the curve's size.
const TOLERANCE_SHARES: [f64; 2] = [1e-9, 0.01];
const TOLERANCE_TIP: &str =
    "Nodes are added until the region where the curve can lie is narrower than this";
const BOUND_TIP: &str = "The greatest width of the region that holds every curve of monotone curvature through \
    these nodes. It says nothing of the distance from the shape that the points were taken from.";

pub fn settings(ui: &mut Ui, state: &mut State) {
    let mut settings = state.settings().interpolate;
    Grid::new("interpolation").num_columns(2).show(ui, |ui| {
        tolerance(ui, &mut settings.tolerance, state.unit());
        ui.end_row();

        let contours = ContourKind::ALL.map(|kind| (kind, title(kind), kind.about()));
        choose(
            ui,
            "Export as",
            "What an export draws through the nodes",
            &mut settings.contour,
            &contours,
        );
        if settings.contour == ContourKind::Spline {
            let degrees =
                SplineDegree::ALL.map(|degree| (degree, degree_title(degree), degree.about()));
            let mut degree = settings.degree();
            choose(
                ui,
                "Degree",
                "The degree of the B-spline",
                &mut degree,
                &degrees,
            );
            if degree != settings.degree() {
                settings.degree = Some(degree);
            }
        }
    });
    change(state, settings);
}

/// The tolerance alone.
pub fn main(ui: &mut Ui, state: &mut State) {
    let mut settings = state.settings().interpolate;
    tolerance(ui, &mut settings.tolerance, state.unit());
    tolerance_slider(
        ui,
        state.curve_size(),
        TOLERANCE_TIP,
        TOLERANCE_SHARES,
        &mut settings.tolerance,
    );
    change(state, settings);
}

fn tolerance(ui: &mut Ui, tolerance: &mut f64, unit: &str) {
    named_field(
        ui,
        "Tolerance",
        TOLERANCE_TIP,
        length_field(tolerance, unit),
    );
}

fn change(state: &mut State, settings: document::InterpolateSettings) {
    if settings != state.settings().interpolate {
        let label = "Change interpolation";
        state.change_settings(label, |all| all.interpolate = settings);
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

fn degree_title(degree: SplineDegree) -> &'static str {
    match degree {
        SplineDegree::Cubic => "3 (cubic)",
        SplineDegree::Quintic => "5 (quintic)",
    }
}

pub fn headline(Interpolated { fit, .. }: &Interpolated) -> String {
    [
        counted_as(fit.extrema, EXTREMA),
        counted(fit.inflections, "inflection"),
    ]
    .join(", ")
}

/// `forced` is the number of extrema that the user's marks add.
pub fn result(ui: &mut Ui, state: &mut State, answer: &Interpolated, forced: usize) {
    theme::headline(ui, headline(answer)).on_hover_text("At an extremum the bend is at its tightest or its gentlest. At an inflection it changes sides.");
    suspects::show(ui, state, &answer.typos);
    let fit = &answer.fit;
    let length = |value: f64| quantity(value, 3, state.unit());
    if forced > 0 {
        let text = format!(
            "Your pins and corners force {}.",
            counted_as(forced, EXTREMA)
        );
        ui.colored_label(theme::Palette::of(ui.visuals()).over, text)
            .on_hover_text(
                "The same points have that many fewer without your marks. The canvas shows where.",
            );
    }
    figures(ui, "figures", |ui| {
        row(
            ui,
            "Error bound",
            rounding::gap(fit.error_bound, state),
            BOUND_TIP,
        );
        row(
            ui,
            "Nodes",
            grouped(fit.nodes.len()),
            "The given points, and those added to meet the tolerance",
        );
        if edit::current(state).is_some_and(|(_, entry)| entry.fairing() > 0.0) {
            row(
                ui,
                "Points moved",
                format!("up to {}", length(fit.moved)),
                "The farthest that fairing moved a point",
            );
        }
        if let Some(contour) = &answer.contour {
            row(
                ui,
                "Exported as",
                counted(contour.count(), "piece"),
                "The contour's arcs and lines, or a spline's spans",
            );
            let tip = "How many more extrema of curvature the contour has than the curve";
            row(
                ui,
                "It adds",
                counted_as(answer.added_extrema(), EXTREMA),
                tip,
            );
            let tip = "The contour's greatest distance from the region's middle";
            row(ui, "Strays by", rounding::gap(contour.distance, state), tip);
        }
    });
    curve::legend(ui);
}

/// What to do while the current curve is no series in the plane.
pub fn invitation(ui: &mut Ui, state: &mut State) {
    ui.label("Each click on the canvas adds a point, and a curve with no needless wiggle runs through them all.");
    if let Some((index, _)) = edit::current(state) {
        let name = state.document().name_of(index);
        ui.weak(format!(
            "{name} is not a series of points in the plane, so your clicks start a new curve."
        ));
    }
    let button = ui
        .button("Open the parabola example")
        .on_hover_text(examples::about(EXAMPLE).unwrap_or_default());
    if let Some(mut example) = button.clicked().then(|| examples::get(EXAMPLE)).flatten() {
        example.settings.tool = document::Tool::Interpolate;
        state.proposed = Some((EXAMPLE, example));
    }
}
