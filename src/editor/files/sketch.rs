//! A small picture of the curves that are about to come in or go out, seen from the top.

use std::f64::consts::TAU;

use eframe::egui::accesskit::Role;
use eframe::egui::{Align2, Pos2, Sense, Shape, Stroke, TextStyle, Ui, Vec2, WidgetInfo, vec2};

use crate::Point;
use crate::curve::AnyCurve;
use crate::document::{Definition, Document, Entry};
use crate::editor::canvas::bounds;
use crate::editor::widgets::number::significant;
use crate::editor::widgets::theme::{self, Palette};
use crate::job::outline::Outline;
use crate::job::{Answer, Division, Flattening, Outcome, Solution};

/// A picture this small has no room for more curves or points.
const MOST_CURVES: usize = 2000;
const MOST_POINTS: usize = 6000;
/// More dots than this would only thicken the line.
const MOST_DOTS: usize = 300;
/// An outline is within this share of its curve's size, which is under a pixel.
const FINENESS: f64 = 1e-3;
/// Chords of this many radians are as near to their circle as that.
const ARC_STEP: f64 = 0.08;
/// A hole is drawn as a polygon of this many sides.
const HOLE_SIDES: usize = 20;

#[derive(Default)]
pub struct Sketch {
    /// From the middle, with y down, in shares of the longer side.
    lines: Vec<Vec<Vec2>>,
    dots: Vec<Vec2>,
    size: Vec2,
    /// The range of x and of y.
    ranges: [String; 2],
    /// The least and the greatest corner of the box round the lines.
    bounds: [Point<3>; 2],
    /// The width and the height of a document's visible curves.
    pub extent: Option<[f64; 2]>,
    /// Places that want the user's attention.
    rings: Vec<Vec2>,
}

/// Where a point lies from the middle of a box, with y down, in shares of its longer side. Halves cannot overflow.
fn placed([low, high]: [Point<3>; 2], point: Point<3>) -> Vec2 {
    let half = high / 2.0 - low / 2.0;
    let share =
        (point / 2.0 - low / 2.0 - half / 2.0) / half[0].max(half[1]).max(f64::MIN_POSITIVE);
    vec2(share[0] as f32, -share[1] as f32)
}

impl Sketch {
    pub fn of_document(document: &Document) -> Self {
        let shown: Vec<_> = document
            .curves
            .iter()
            .filter(|entry| !entry.hidden)
            .collect();
        let lines = some(&shown).map(|entry| (outline(entry), is_series(entry)));
        let mut sketch = Self::of(lines.collect());
        // The lines leave curves out and cut corners, so they would understate the size.
        let corners = Point::bounds(shown.into_iter().flat_map(corners));
        sketch.extent = corners.map(|[low, high]| [0, 1].map(|axis| high[axis] - low[axis]));
        sketch
    }

    pub fn of_outcome(outcome: &Outcome) -> Self {
        let mut lines = Vec::new();
        let mut is_made = false;
        for (curve, answer) in
            some(&outcome.curves).filter_map(|curve| Some((curve, curve.answer.as_ref().ok()?)))
        {
            match answer {
                Answer::Divide(division) => {
                    for (_, solution) in division.written_solutions() {
                        if division.width.or(division.hole).is_none() && solution.gap == 0.0 {
                            lines.push((solution.points.clone(), true));
                        } else {
                            is_made = true;
                            let made = made_lines(division, solution, curve.closed);
                            lines.extend(made.into_iter().map(|line| (line, false)));
                        }
                    }
                    let whole = division.undivided.iter().flat_map(Outline::to_curve);
                    lines.extend(whole.map(|curve| (traced(&curve), false)));
                }
                Answer::Flatten(flattening) if flattening.arcs.is_some() => {
                    lines.extend(arc_lines(flattening));
                }
                Answer::Flatten(flattening) => lines.push((flattening.points.clone(), true)),
                Answer::Interpolate(found) => lines.push((
                    found
                        .fit
                        .nodes
                        .iter()
                        .map(|node| node.point.resized())
                        .collect(),
                    false,
                )),
                Answer::Convert(converted) => lines.push((curve_line(&converted.entry), false)),
                Answer::Info(_) | Answer::Length(_) | Answer::Trees(_) | Answer::Tune(_) => {}
            }
        }
        let mut sketch = Self::of(lines);
        // A dot would pass for a hole.
        sketch.dots.retain(|_| !is_made);
        sketch
    }

    /// Each line says whether all its points are marked, or only its ends.
    fn of(lines: Vec<(Vec<Point<3>>, bool)>) -> Self {
        let Some([low, high]) = bounds(lines.iter().flat_map(|(line, _)| line).copied()) else {
            return Self::default();
        };
        let place = |point: &Point<3>| placed([low, high], *point);
        let step = lines
            .iter()
            .map(|(line, _)| line.len())
            .sum::<usize>()
            .div_ceil(MOST_POINTS)
            .max(1);
        let thinned = |line: &[Point<3>]| {
            line.iter()
                .step_by(if line.len() > HOLE_SIDES + 1 { step } else { 1 })
                .chain(line.last())
                .map(place)
                .collect()
        };
        let marked = lines.iter().flat_map(|(line, all)| {
            line.iter().step_by(if *all {
                1
            } else {
                line.len().saturating_sub(1).max(1)
            })
        });
        let range = |axis: usize| {
            format!(
                "{} to {}",
                significant(low[axis], 5),
                significant(high[axis], 5)
            )
        };
        Self {
            lines: lines.iter().map(|(line, _)| thinned(line)).collect(),
            dots: if marked.clone().nth(MOST_DOTS).is_none() {
                marked.map(place).collect()
            } else {
                Vec::new()
            },
            size: 2.0 * place(&high).abs(),
            bounds: [low, high],
            rings: Vec::new(),
            extent: None,
            ranges: [0, 1].map(range),
        }
    }

    /// Draws a ring round each of these places.
    pub fn mark(&mut self, places: impl Iterator<Item = Point<3>>) {
        let places = places.take(MOST_DOTS);
        self.rings = places.map(|point| placed(self.bounds, point)).collect();
    }

    pub fn show(&self, ui: &mut Ui, unit: &str) {
        let (mut rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Picture of the curves"));
        let (palette, painter) = (Palette::of(ui.visuals()), ui.painter_at(rect));
        let font = TextStyle::Small.resolve(ui.style());
        if self.lines.is_empty() {
            painter.text(
                rect.center(),
                Align2::CENTER_CENTER,
                "No points to show",
                font,
                palette.faint,
            );
            return;
        }
        let caption = format!(
            "x {} {unit}     y {} {unit}",
            self.ranges[0], self.ranges[1]
        );
        rect.max.y = painter
            .text(
                rect.center_bottom(),
                Align2::CENTER_BOTTOM,
                caption,
                font,
                palette.faint,
            )
            .top();
        let scale =
            (rect.shrink(theme::GAP).size() / self.size.max(Vec2::splat(f32::EPSILON))).min_elem();
        let place = |offset: &Vec2| -> Pos2 { rect.center() + *offset * scale };
        for line in &self.lines {
            painter.add(Shape::line(
                line.iter().map(place).collect(),
                Stroke::new(theme::LINE, palette.curve),
            ));
        }
        for dot in &self.dots {
            painter.circle_filled(place(dot), theme::HANDLE / 2.0, palette.control);
        }
        for ring in &self.rings {
            let stroke = Stroke::new(theme::LINE, ui.visuals().warn_fg_color);
            ui.painter()
                .circle_stroke(place(ring), 1.5 * theme::HANDLE, stroke);
        }
    }
}

/// An even choice of as many as there is room for.
fn some<T>(curves: &[T]) -> impl Iterator<Item = &T> {
    curves
        .iter()
        .step_by(curves.len().div_ceil(MOST_CURVES).max(1))
}

/// Each line and arc by itself, so that the joints are marked, unless there are too many to mark.
fn arc_lines(flattening: &Flattening) -> Vec<(Vec<Point<3>>, bool)> {
    let count = flattening.errors.len();
    let lines = (0..count).map(|index| {
        let steps = (flattening.piece(index).sweep.abs() / ARC_STEP)
            .ceil()
            .max(1.0);
        (0..=steps as usize).map(move |step| flattening.point(index, step as f64 / steps))
    });
    if count > MOST_DOTS {
        return vec![(lines.flatten().collect(), false)];
    }
    lines.map(|line| (line.collect(), false)).collect()
}

/// A solution's parts and holes, as a drawing holds them.
fn made_lines(division: &Division, solution: &Solution, closed: bool) -> Vec<Vec<Point<3>>> {
    let mut lines = Vec::new();
    if division.width.is_some() || division.hole.is_none() {
        let parts = solution.ungrouped_parts(closed, division.width).parts;
        lines.extend(some(&parts).map(|part| part.corners().into_iter().cycle().take(5).collect()));
    }
    if let Some(diameter) = division.hole {
        let rim = (0..=HOLE_SIDES).map(|side| {
            let (sin, cos) = (TAU * side as f64 / HOLE_SIDES as f64).sin_cos();
            Point([cos, sin, 0.0]) * (diameter / 2.0)
        });
        lines.extend(
            some(&solution.points).map(|centre| rim.clone().map(|reach| *centre + reach).collect()),
        );
    }
    lines
}

fn is_series(entry: &Entry) -> bool {
    matches!(entry.definition, Definition::Series { .. })
}

/// A series is shown by its points alone, since its smooth curve can take long to make.
fn outline(entry: &Entry) -> Vec<Point<3>> {
    if is_series(entry) {
        return entry.points();
    }
    curve_line(entry)
}

fn curve_line(entry: &Entry) -> Vec<Point<3>> {
    entry.build().as_ref().map(traced).unwrap_or_default()
}

fn traced(curve: &AnyCurve) -> Vec<Point<3>> {
    let [low, high] = curve.bounds();
    curve.outline(FINENESS * low.distance(high)).1
}

/// Points whose box is that of the curve, or of a series' points.
fn corners(entry: &Entry) -> Vec<Point<3>> {
    if is_series(entry) {
        return entry.points();
    }
    entry.build().iter().flat_map(AnyCurve::bounds).collect()
}
