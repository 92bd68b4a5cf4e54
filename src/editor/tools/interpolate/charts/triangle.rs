//! The picture of a basis triangle, and of the construction of the next node in it.

use std::f64::consts::PI;

use eframe::egui::{Align, Align2, Label, Layout, RichText, Ui, UiBuilder, Vec2, pos2, vec2};

use super::picture::Picture;
use crate::Point;
use crate::analysis::span_analysis::detail::{Detail, Next, NoTriangle, over_base};
use crate::editor::widgets::form::quantity;
use crate::editor::widgets::number::significant;
use crate::editor::widgets::theme;
use crate::interpolate::triangle::Construction;

const TITLE: &str = "Basis triangle";
/// Room for the labels round the triangle.
const MARGIN: Vec2 = vec2(34.0, 17.0);
const ELLIPSE_STEPS: usize = 96;

pub fn show(ui: &mut Ui, detail: &Detail, unit: &str) {
    let triangle = match &detail.triangle {
        Ok(triangle) => triangle,
        Err(reason) => {
            let room = Picture::new(ui, TITLE, &[], false, MARGIN, &[])
                .rect
                .shrink(theme::WIDE_GAP);
            let text = Label::new(RichText::new(explain(*reason)).weak()).wrap();
            ui.new_child(
                UiBuilder::new()
                    .max_rect(room)
                    .layout(Layout::left_to_right(Align::Center)),
            )
            .add(text);
            return;
        }
    };
    let flat = |point| over_base(triangle, point);
    let ([first, second], apex) = (triangle.centres.map(flat), flat(triangle.apex));
    let [base, rise, sides] = triangle.measures();
    // Enough digits to tell the three apart.
    let digits = ((rise / (rise - base).min(sides - rise)).log10() as usize)
        .saturating_add(3)
        .clamp(5, 11);
    let [c, r, ab] = [base, rise, sides].map(|value| quantity(value, digits, unit));
    let mut lines = vec![format!(
        "Base c {c} ≤ change of radius ΔR {r} ≤ sides a + b {ab}"
    )];
    let mut extent = vec![first, second, apex];
    if let Some(step) = &detail.step {
        let stretch = step.stretch[0].distance(step.stretch[1]);
        let [low, high, stretch] =
            [step.heights[0], step.heights[1], stretch].map(|value| quantity(value, 4, unit));
        lines.push(format!(
            "Height h {low} to {high}; room for the centre, C₁C₂, {stretch}"
        ));
        extent.push(Point([0.5 * base, step.heights[1]]));
    }
    lines.push(match (detail.next, &detail.step) {
        (Next::Constructed, Some(step)) => {
            let (radius, range) = (
                1.0 / step.node.curvature.abs(),
                step.radii[1] - step.radii[0],
            );
            format!(
                "New centre C, radius {} in a range of {}",
                quantity(radius, 6, unit),
                quantity(range, 3, unit)
            )
        }
        (Next::Done, _) => {
            "No node is needed. The next would have its centre in this triangle.".into()
        }
        _ => "Too tight to construct in: the new node is solved for.".into(),
    });

    let picture = Picture::new(ui, TITLE, &extent, true, MARGIN, &lines);
    let (ink, faint) = (picture.palette.curve, picture.palette.faint);
    picture.line(&[first, apex, second, first], theme::LINE, ink);
    if let Some(step) = detail.step.filter(|_| detail.next != Next::Solved) {
        construction(&picture, &step, flat, [first, second], apex, rise);
    }
    let names = if detail.growing {
        ["C_i", "C_i+1"]
    } else {
        ["C_i+1", "C_i"]
    };
    for (point, anchor, name) in [
        (first, Align2::RIGHT_TOP, names[0]),
        (second, Align2::LEFT_TOP, names[1]),
        (apex, Align2::CENTER_BOTTOM, "T"),
    ] {
        picture.dot(point, ink);
        picture.label(picture.place(point), anchor, name, ink);
    }
    for (point, anchor, name) in [
        (first.lerp(apex, 0.85), Align2::RIGHT_BOTTOM, "a"),
        (second.lerp(apex, 0.85), Align2::LEFT_BOTTOM, "b"),
        (first.lerp(second, 0.5), Align2::CENTER_TOP, "c"),
    ] {
        picture.label(picture.place(point), anchor, name, faint);
    }
}

fn construction(
    picture: &Picture,
    step: &Construction,
    flat: impl Fn(Point<2>) -> Point<2> + Copy,
    centres: [Point<2>; 2],
    apex: Point<2>,
    rise: f64,
) {
    let (palette, rect) = (picture.palette, picture.rect.shrink(theme::THICK_LINE));
    let (crossings, stretch, centre) = (
        step.crossings.map(flat),
        step.stretch.map(flat),
        flat(step.centre),
    );
    for (height, anchor, name) in [
        (step.heights[0], Align2::LEFT_TOP, "h_min"),
        (step.heights[1], Align2::LEFT_BOTTOM, "h_max"),
    ] {
        let y = picture.place(Point([0.0, height])).y;
        picture.dashes([pos2(rect.left(), y), pos2(rect.right(), y)], palette.faint);
        picture.label(pos2(rect.left(), y), anchor, name, palette.faint);
    }
    let on_ellipse = |step_index: usize| {
        let (sin, cos) = (PI * step_index as f64 / ELLIPSE_STEPS as f64).sin_cos();
        Point([0.5 * (centres[1][0] + rise * cos), step.heights[1] * sin])
    };
    let ellipse: Vec<_> = (0..=ELLIPSE_STEPS).map(on_ellipse).collect();
    picture.line(&ellipse, theme::LINE, palette.comparison);
    // The apex and its sides have labels near the top too, so the shorter name goes in their corner.
    let mut corners = [Align2::LEFT_TOP, Align2::RIGHT_TOP];
    if picture.place(apex).x < rect.center().x {
        corners.reverse();
    }
    let names = [
        ("new triangles", palette.result),
        ("ellipse", palette.comparison),
    ];
    for (corner, (name, colour)) in corners.into_iter().zip(names) {
        picture.label(corner.pos_in_rect(&rect), corner, name, colour);
    }
    for (end, crossing) in centres.into_iter().zip(crossings) {
        picture.area(
            [&[end, crossing, centre], &[end, end, centre]],
            palette.result,
        );
    }
    picture.line(
        &stretch,
        theme::THICK_LINE + theme::THIN_LINE,
        palette.selection,
    );
    let sides = [centres[0], apex, centres[1]];
    let inner = [
        centres[0],
        crossings[0],
        crossings[1],
        centres[1],
        centre,
        centres[0],
    ];
    let [low, high] = step
        .heights
        .map(|height| centres.map(|end| Point([end[0], height])));
    let outward = (stretch[1][0] - stretch[0][0]).signum() as f32;
    for (point, side, name) in [(stretch[0], -outward, "C₁"), (stretch[1], outward, "C₂")] {
        picture.dot(point, palette.selection);
        picture.label_clear_of(&[&ellipse, &sides, &inner, &high, &low], point, side, name);
    }
    picture.dot(centre, palette.result);
    picture.label(
        picture.place(centre) + vec2(0.0, theme::THICK_LINE),
        Align2::CENTER_TOP,
        "C",
        palette.curve,
    );
}

fn explain(reason: NoTriangle) -> String {
    match reason {
        NoTriangle::Line => {
            "No triangle: this part is straight, so it has no centres of curvature.".into()
        }
        NoTriangle::Circle => {
            "No triangle: this part is a circular arc, so both ends have the same centre.".into()
        }
        NoTriangle::Inflection => {
            "No triangle: the curvature reaches zero here, as at an inflection, so a centre is \
            at infinity. New nodes are solved for from the condition for monotone curvature."
                .into()
        }
        NoTriangle::Lopsided(ratio) => format!(
            "No usable triangle: one radius is {} times the other, as near an inflection. \
            New nodes are solved for from the condition for monotone curvature.",
            significant(ratio, 3)
        ),
    }
}
