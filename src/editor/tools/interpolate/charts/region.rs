//! The picture of a region of location, with the narrower ones that the next level leaves inside it.

use eframe::egui::{Align2, Ui, Vec2, vec2};

use super::picture::Picture;
use crate::analysis::span_analysis::detail::Detail;
use crate::editor::widgets::form::quantity;
use crate::editor::widgets::theme;

/// Room for the labels of the ends.
const MARGIN: Vec2 = vec2(30.0, 10.0);
/// A region narrower than this share of its length is rounding, and stretching would show only noise.
const NO_WIDTH: f64 = 1e-13;

pub fn show(ui: &mut Ui, detail: &Detail, unit: &str) {
    let [upper, lower] = &detail.lens;
    let (start, end) = (upper[0], upper[upper.len() - 1]);
    let wide = detail.width > NO_WIDTH * (end[0] - start[0]);
    let lines = [
        format!(
            "{} wide, {} long",
            quantity(detail.width, 4, unit),
            quantity(end[0] - start[0], 4, unit)
        ),
        match (wide, detail.inner.is_empty()) {
            (false, _) => "Only one curve fits here".into(),
            (true, true) => "Within the tolerance".into(),
            (true, false) => format!(
                "With the new node P: {} wide",
                quantity(detail.inner_width, 4, unit)
            ),
        },
        "This is the region of location, with its middle line drawn straight".into(),
    ];
    let picture = Picture::new(
        ui,
        "Where the curve can lie",
        &detail.lens.concat(),
        wide,
        MARGIN,
        &lines,
    );
    let palette = picture.palette;
    picture.area([upper, lower], palette.tolerance);
    detail
        .inner
        .iter()
        .for_each(|[upper, lower]| picture.area([upper, lower], palette.result));
    for point in &detail.added {
        picture.dot(*point, palette.result);
        picture.label(
            picture.place(*point) - vec2(0.0, theme::THICK_LINE),
            Align2::CENTER_BOTTOM,
            "P",
            palette.curve,
        );
    }
    for (point, anchor, name) in [
        (start, Align2::RIGHT_CENTER, "P_i"),
        (end, Align2::LEFT_CENTER, "P_i+1"),
    ] {
        picture.dot(point, palette.curve);
        picture.label(picture.place(point), anchor, name, palette.curve);
    }
}
