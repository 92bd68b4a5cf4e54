//! How a curve of any kind bends: its comb, its inflections and its osculating circle.

use std::f64::consts::TAU;

use eframe::egui::{Align2, Pos2, Rect, Stroke, TextStyle, Vec2};

use super::outline::Outline;
use super::{Comb, Scene, Tooth};
use crate::Point;
use crate::curve::{AnyCurve, Curve, with_shape};
use crate::editor::widgets::number;
use crate::editor::widgets::theme;

/// The outline that is searched follows the curve to this share of its size.
const OUTLINE: f64 = 1e-4;
/// Each side of the outline is sampled this often, since a nearly straight side can hold an inflection.
const SAMPLES: usize = 4;
/// A radius of more than the curve's size over this is a straight line's, blurred by rounding.
const STRAIGHT: f64 = 1e-7;
/// Halvings that take a side of the outline down to the last digits of its parameter.
const HALVINGS: usize = 40;
/// Directions agree if their cosine is above this, and are opposite if it is below its negative.
const ALIGNED: f64 = 0.999;
/// The comb is broken where the cosine between two tangents in a row is below this, as at a corner.
const CORNER: f64 = 0.8;
/// Along this many screen points the parameter runs evenly enough to space teeth by it.
const EVEN_STRETCH: f64 = 20.0;
/// Teeth this many screen points off the canvas can still reach into it.
const TOOTH_REACH: f64 = 60.0;
/// More teeth or marks than this could not be told apart.
const MOST_MARKS: usize = 4000;
/// The circle shows while the pointer is within this many screen points of the curve.
const CIRCLE_REACH: f64 = 48.0;
const CIRCLE_SIDES: usize = 256;

/// What is worked out once for each version of a curve.
pub(super) struct Bending {
    curve: AnyCurve,
    size: f64,
    outline: Vec<(f64, Point<3>)>,
    /// For finding the place under the pointer.
    coarse: Outline,
    comb: Option<Comb>,
    inflections: Vec<Point<3>>,
}

/// The vector that points to the centre of curvature, and is as long as the curvature.
fn bend(curve: &AnyCurve, t: f64) -> Point<3> {
    let (first, second) = (
        curve.derivative(t),
        with_shape!(curve, shape => shape.second_derivative(t).resized::<3>()),
    );
    let bend = (second - first.unit() * second.dot(first.unit())) / first.dot(first);
    if bend.is_finite() { bend } else { Point::ZERO }
}

impl Bending {
    pub(super) fn of(curve: AnyCurve) -> Self {
        let [low, high] = curve.bounds();
        let size = low.distance(high);
        let (t, points) = curve.outline(OUTLINE * size);
        let within = |side: &[f64]| {
            let (from, step) = (side[0], (side[1] - side[0]) / SAMPLES as f64);
            (0..SAMPLES).map(move |i| from + step * (i as f64 + 0.5))
        };
        let samples = t.windows(2).flat_map(within).map(|t| (t, bend(&curve, t)));
        let bent: Vec<_> = samples
            .filter(|(_, bend)| bend.length() * size > STRAIGHT)
            .collect();
        let mut sizes: Vec<_> = bent.iter().map(|(_, bend)| bend.length()).collect();
        sizes.sort_by(f64::total_cmp);
        let comb = sizes.last().map(|&greatest| Comb {
            typical: sizes[sizes.len() / 2],
            greatest,
        });

        let [start, end] = curve.domain();
        let lap = bent
            .first()
            .filter(|_| curve.is_closed())
            .map(|(t, bend)| (t + (end - start), *bend));
        let wrapped = |t: f64| if t > end { t - (end - start) } else { t };
        let pairs = bent
            .iter()
            .copied()
            .zip(bent.iter().copied().skip(1).chain(lap));
        let inflection = |((mut from, side), (mut to, _)): ((f64, Point<3>), (f64, Point<3>))| {
            for _ in 0..HALVINGS {
                let middle = from.midpoint(to);
                *if bend(&curve, wrapped(middle)).dot(side) > 0.0 {
                    &mut from
                } else {
                    &mut to
                } = middle;
            }
            let [before, after] = [from, to].map(|t| bend(&curve, wrapped(t)));
            let smooth = curve
                .derivative(wrapped(from))
                .unit()
                .dot(curve.derivative(wrapped(to)).unit())
                > ALIGNED;
            // In space the bend can swing round the curve without passing through zero.
            let flips =
                after.length() * size <= STRAIGHT || before.unit().dot(after.unit()) < -ALIGNED;
            (smooth && flips).then(|| curve.point(wrapped(to)))
        };
        let inflections = pairs
            .filter(|(a, b)| a.1.dot(b.1) < 0.0)
            .filter_map(inflection)
            .collect();
        Self {
            outline: t.into_iter().zip(points).collect(),
            coarse: Outline::of(&curve),
            curve,
            size,
            comb,
            inflections,
        }
    }

    /// The parameters of the teeth that can show, evenly spaced on screen, in unbroken runs.
    fn teeth(&self, scene: &Scene) -> Vec<Vec<f64>> {
        let (mut runs, mut count, mut ahead, mut broken) = (Vec::<Vec<f64>>::new(), 0, 0.0, true);
        let mut pending = Vec::new();
        for side in self.outline.windows(2) {
            pending.push((side[0], side[1], 0));
            while let Some((from, to, depth)) = pending.pop().filter(|_| count < MOST_MARKS) {
                let length = from.1.distance(to.1) * scene.scale();
                if scene.distance_outside(from.1) > 2.0 * length + TOOTH_REACH {
                    broken = true;
                } else if length > EVEN_STRETCH && depth < HALVINGS {
                    let t = from.0.midpoint(to.0);
                    let middle = (t, self.curve.point(t));
                    pending.extend([(middle, to, depth + 1), (from, middle, depth + 1)]);
                } else {
                    while ahead < length && count < MOST_MARKS {
                        if std::mem::take(&mut broken) {
                            runs.push(Vec::new());
                        }
                        runs.last_mut()
                            .into_iter()
                            .for_each(|run| run.push(from.0 + (to.0 - from.0) * ahead / length));
                        (ahead, count) = (ahead + Comb::SPACING, count + 1);
                    }
                    ahead -= length;
                }
            }
        }
        runs
    }

    pub(super) fn paint_comb(&self, scene: &Scene) {
        let Some(comb) = self.comb else { return };
        let tangent = |t: &f64| self.curve.derivative(*t).unit();
        let tooth = |t: &f64| {
            let bend = bend(&self.curve, *t);
            Tooth {
                point: self.curve.point(*t),
                normal: bend.unit(),
                curvature: bend.length().min(comb.greatest),
            }
        };
        for run in self.teeth(scene) {
            for smooth in run.chunk_by(|a, b| tangent(a).dot(tangent(b)) > CORNER) {
                comb.paint(
                    scene,
                    &smooth.iter().map(tooth).collect::<Vec<_>>(),
                    scene.palette.tolerance,
                );
            }
        }
    }

    pub(super) fn paint_inflections(&self, scene: &Scene) {
        let stroke = Stroke::new(theme::THICK_LINE, scene.palette.falling);
        for point in self
            .inflections
            .iter()
            .filter(|point| scene.distance_outside(**point) <= 0.0)
            .take(MOST_MARKS)
        {
            scene
                .painter
                .circle_stroke(scene.to_screen(*point), 1.5 * theme::HANDLE, stroke);
        }
    }

    /// Draws the circle that fits the curve best where it is nearest to `pointer`, and writes its radius.
    pub(super) fn paint_circle(&self, scene: &Scene, pointer: Pos2, unit: &str) {
        let Some((_, t)) = self
            .coarse
            .pick(&self.curve, &scene.view, pointer, CIRCLE_REACH)
        else {
            return;
        };
        let (point, bend) = (self.curve.point(t), bend(&self.curve, t));
        let foot = scene.to_screen(point);
        let colour = scene.palette.comparison;
        let mut text = "Straight".to_owned();
        if bend.length() * self.size > STRAIGHT {
            let (radius, stroke) = (1.0 / bend.length(), Stroke::new(theme::LINE, colour));
            let centre = point + bend.unit() * radius;
            if self.curve.dimension() == 2 {
                scene.circle(centre, radius, stroke);
            } else {
                let along = self.curve.derivative(t).unit() * radius;
                let angles = (0..=CIRCLE_SIDES).map(|side| TAU * side as f64 / CIRCLE_SIDES as f64);
                let ring: Vec<_> = angles
                    .map(|a| centre + (point - centre) * a.cos() + along * a.sin())
                    .collect();
                scene.polyline(&ring, stroke);
            }
            scene.polyline(&[point, centre], Stroke::new(theme::THIN_LINE, colour));
            scene.dots(&[point, centre], theme::HANDLE / 1.5, colour);
            text = format!("Radius {} {unit}", number::short(radius))
                .trim_end()
                .to_owned();
        }
        let font = TextStyle::Body.resolve(&scene.painter.ctx().global_style());
        let label = scene.painter.layout_no_wrap(text, font, colour);
        let wanted = Align2::LEFT_BOTTOM
            .anchor_size(foot + theme::WIDE_GAP * Vec2::new(1.0, -1.0), label.size());
        let room = scene.rect().shrink(theme::GAP);
        let place = Rect::from_min_size(
            wanted.min.min(room.max - label.size()).max(room.min),
            label.size(),
        );
        scene.painter.rect_filled(
            place.expand(theme::GAP / 2.0),
            theme::ROUNDING,
            scene.palette.background,
        );
        scene.painter.galley(place.min, label, colour);
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::document::Document;

    fn inflections(curve: &str) -> Vec<Point<3>> {
        let document =
            Document::from_json(&format!(r#"{{"version": 1, "curves": [{curve}]}}"#)).unwrap();
        Bending::of(document.curves[0].build().unwrap()).inflections
    }

    #[test]
    fn a_sine_has_its_inflections_at_the_multiples_of_pi() {
        let found =
            inflections(r#"{"type": "formula", "x": "t", "y": "sin(t)", "range": [1, 10]}"#);
        assert_eq!(found.len(), 3);
        assert!(
            (1..)
                .zip(found)
                .all(|(k, point)| (point[0] - f64::from(k) * PI).abs() < 1e-8)
        );
    }

    #[test]
    fn a_figure_of_eight_has_an_inflection_where_it_starts() {
        let eight = r#"{"type": "formula", "x": "sin(t)", "y": "sin(2*t)", "range": [0, 6.283185307179586]}"#;
        assert_eq!(
            inflections(eight)
                .iter()
                .map(|point| point.length() < 1e-8)
                .collect::<Vec<_>>(),
            [true; 2]
        );
    }

    #[test]
    fn cusps_lines_and_helices_have_no_inflections() {
        for curve in [
            r#"{"type": "formula", "x": "t^2", "y": "t^3", "range": [-1, 1.1]}"#,
            r#"{"type": "bezier", "points": [[0, 0], [1, 3], [1.5, 4.5], [7, 21]]}"#,
            r#"{"type": "formula", "x": "cos(t)", "y": "sin(t)", "z": "t", "range": [0, 20]}"#,
        ] {
            assert_eq!(inflections(curve), []);
        }
    }
}
