//! The grid and its labelled axes.

use eframe::egui::{Align2, Color32, FontId, Pos2, Rect, Stroke, pos2, vec2};

use super::Scene;
use super::view::{Viewpoint, unit};
use crate::Point;
use crate::editor::widgets::number;
use crate::editor::widgets::theme::{GAP, ROUNDING, THIN_LINE, WIDE_GAP};

/// The names of the axes.
pub(crate) const AXES: [&str; 3] = ["x", "y", "z"];
/// The least distance between labelled lines, in screen points.
const SPACING: f64 = 64.0;
/// The length on screen of the arrows that show which way an orbited view is turned.
const COMPASS: f64 = 34.0;

/// The name of `axis`, with the unit if there is one.
pub(crate) fn axis_title(axis: usize, unit: &str) -> String {
    if unit.is_empty() {
        AXES[axis].to_owned()
    } else {
        format!("{} ({unit})", AXES[axis])
    }
}

/// A round distance between lines: 1, 2 or 5 times a power of ten.
#[derive(Clone, Copy)]
struct Step {
    size: f64,
    exponent: i32,
}

impl Step {
    fn at_least(size: f64) -> Self {
        Self {
            size: number::round_step(size),
            exponent: size.log10().floor() as i32,
        }
    }

    /// Its multiples within `reach` of `middle`.
    fn multiples(self, middle: f64, reach: f64) -> impl Iterator<Item = f64> {
        let first = ((middle - reach) / self.size).ceil();
        (0..=(2.0 * reach / self.size) as u16)
            .map(move |count| {
                number::round_to_power((first + f64::from(count)) * self.size, self.exponent)
            })
            .filter(move |value| (value - middle).abs() <= reach)
    }
}

/// The coordinate of the line that is nearest to `value`, in a view of this `scale`.
pub(super) fn nearest_line(scale: f64, value: f64) -> f64 {
    let step = Step::at_least(SPACING / scale);
    number::round_to_power((value / step.size).round() * step.size, step.exponent)
}

/// Draws the lines, which go under everything else.
pub(super) fn lines(scene: &Scene) {
    let view = &scene.view;
    let step = Step::at_least(SPACING / view.scale);
    let stroke = |value: f64| {
        let colour = scene
            .palette
            .grid
            .lerp_to_gamma(scene.palette.faint, if value == 0.0 { 0.4 } else { 0.0 });
        Stroke::new(THIN_LINE, colour)
    };
    let reach = view.half_size().map(|half| half / view.scale);
    if let Viewpoint::Plane([right, up]) = view.viewpoint() {
        let crisp = |position: f32| scene.painter.round_to_pixel_center(position);
        for value in step.multiples(view.centre[right], reach[0]) {
            scene.painter.vline(
                crisp(position(scene, right, value).x),
                scene.rect().y_range(),
                stroke(value),
            );
        }
        for value in step.multiples(view.centre[up], reach[1]) {
            scene.painter.hline(
                scene.rect().x_range(),
                crisp(position(scene, up, value).y),
                stroke(value),
            );
        }
        return;
    }
    let ticks = [0, 1].map(|axis| {
        step.multiples(view.centre[axis], reach[0].min(reach[1]))
            .collect::<Vec<_>>()
    });
    for (axis, across) in [(0, 1), (1, 0)] {
        let (Some(&first), Some(&last)) = (ticks[across].first(), ticks[across].last()) else {
            continue;
        };
        for &value in &ticks[axis] {
            scene.polyline(
                &[first, last].map(|end| unit(axis) * value + unit(across) * end),
                stroke(value),
            );
        }
    }
}

/// Draws the numbers and the axes' names, which go over the curves.
pub(super) fn labels(scene: &Scene, font: &FontId, unit_name: &str) {
    let (view, rect) = (&scene.view, scene.rect().shrink(GAP));
    let step = Step::at_least(SPACING / view.scale);
    let mut labels = Labels {
        scene,
        font,
        taken: Vec::new(),
    };
    let Viewpoint::Plane([right, up]) = view.viewpoint() else {
        let text = format!("grid {} {unit_name}", number::short(step.size));
        labels.add(
            rect.right_bottom(),
            Align2::RIGHT_BOTTOM,
            text,
            scene.palette.faint,
        );
        return compass(&mut labels);
    };
    labels.add(
        rect.right_bottom(),
        Align2::RIGHT_BOTTOM,
        axis_title(right, unit_name),
        scene.palette.curve,
    );
    labels.add(
        rect.left_top(),
        Align2::LEFT_TOP,
        axis_title(up, unit_name),
        scene.palette.curve,
    );
    let reach = view.half_size().map(|half| half / view.scale);
    for value in step.multiples(view.centre[right], reach[0]) {
        let place = pos2(position(scene, right, value).x, rect.bottom());
        labels.add(
            place,
            Align2::CENTER_BOTTOM,
            number::exact(value),
            scene.palette.faint,
        );
    }
    for value in step.multiples(view.centre[up], reach[1]) {
        let place = pos2(rect.left(), position(scene, up, value).y);
        labels.add(
            place,
            Align2::LEFT_CENTER,
            number::exact(value),
            scene.palette.faint,
        );
    }
}

/// Where the view's centre would be seen if its coordinate `axis` were `value`.
fn position(scene: &Scene, axis: usize, value: f64) -> Pos2 {
    let mut point: Point<3> = scene.view.centre;
    point[axis] = value;
    scene.to_screen(point)
}

fn compass(labels: &mut Labels) {
    let scene = labels.scene;
    let inset = COMPASS as f32 + 2.0 * WIDE_GAP;
    let origin = scene.rect().left_bottom() + vec2(inset, -inset);
    for (axis, name) in AXES.into_iter().enumerate() {
        let arm = scene.to_screen(scene.view.centre + unit(axis) * (COMPASS / scene.scale()))
            - scene.rect().center();
        scene.painter.line_segment(
            [origin, origin + arm],
            Stroke::new(THIN_LINE, scene.palette.faint),
        );
        labels.add(
            origin + arm + arm.normalized() * WIDE_GAP,
            Align2::CENTER_CENTER,
            name.into(),
            scene.palette.curve,
        );
    }
}

/// Writes labels, leaving out those that would be cut off or would touch an earlier one.
struct Labels<'a> {
    scene: &'a Scene,
    font: &'a FontId,
    taken: Vec<Rect>,
}

impl Labels<'_> {
    fn add(&mut self, place: Pos2, anchor: Align2, text: String, colour: Color32) {
        let painter = &self.scene.painter;
        let galley = painter.layout_no_wrap(text, self.font.clone(), colour);
        let rect = anchor.anchor_size(place, galley.size());
        let padded = rect.expand2(vec2(GAP / 2.0, 1.0));
        if self.scene.rect().contains_rect(padded)
            && !self.taken.iter().any(|other| other.intersects(padded))
        {
            painter.rect_filled(
                padded,
                ROUNDING,
                self.scene.palette.background.gamma_multiply(0.85),
            );
            painter.galley(rect.min, galley, colour);
            self.taken.push(padded);
        }
    }
}
