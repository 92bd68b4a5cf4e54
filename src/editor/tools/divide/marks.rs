//! A division on the canvas: its chords or parts, its holes, its kept points and what it skips.

use eframe::egui::{Align2, Color32, Pos2, Shape, Stroke, TextStyle, Vec2, vec2};

use crate::Point;
use crate::curve::AnyCurve;
use crate::divide::{CutList, Stretch};
use crate::editor::canvas::Scene;
use crate::editor::widgets::theme;
use crate::job::details::comes_round;
use crate::job::{Division, Solution};

/// Points get a dot only if a chord is at least this many dot radii long on screen. Closer dots run together.
const DOT_SPACING: f64 = 3.0;
/// Parts that are shorter on screen are drawn as one line.
const SHORTEST_PART: f64 = 4.0;
/// A part has room for its number if it has this many screen points for each digit, and for two more.
const DIGIT_ROOM: f32 = 8.0;
/// A number stands in its part if that is this wide on screen, and otherwise beside it.
const NUMBER_HEIGHT: f32 = 14.0;
/// The opacity of the inside of a part, and of the chords between holes, which are not cut.
const FAINT: f32 = 0.22;
/// The painter's own circles are round enough up to this radius on screen.
const SMALL_CIRCLE: f32 = 200.0;
/// Each skipped range is traced on its own, so a frame draws no more of them than this.
const MOST_SKIPPED: usize = 16;
/// How near the pointer must come to a part, in screen points.
const REACH: f32 = 6.0;

/// Draws a solution's chords, with dots of up to `radius` at their ends.
pub fn chords(scene: &Scene, solution: &Solution, stroke: Stroke, radius: f32) {
    let points = scene.thinned(&solution.points, solution.longest_step());
    scene.polyline(&points, stroke);

    let radius = radius.min((solution.chord * scene.scale() / DOT_SPACING) as f32);
    if radius >= stroke.width {
        scene.dots(&points, radius, stroke.color);
    }
}

/// Draws a solution as it would be made: parts at their width, with their gaps, and holes at their size.
pub fn result(
    scene: &Scene,
    division: &Division,
    solution: &Solution,
    stroke: Stroke,
    radius: f32,
) {
    if solution.gap == 0.0 && division.width.or(division.hole).is_none() {
        return chords(scene, solution, stroke, radius);
    }
    let points = scene.thinned(&solution.points, solution.longest_step());
    let line = match (division.width, division.hole) {
        (Some(_), _) => Stroke::new(theme::LINE, stroke.color),
        (None, Some(_)) => Stroke::new(theme::LINE, stroke.color.gamma_multiply(FAINT)),
        (None, None) => Stroke::new(2.0 * stroke.width, stroke.color),
    };
    let parts = Parts::of(division, solution);
    if parts.are_distinct(scene) && (solution.gap > 0.0 || division.width.is_some()) {
        parts.on_view(scene, |part| parts.paint(scene, part, line));
    } else {
        scene.polyline(&points, line);
    }
    let Some(diameter) = division.hole else {
        return;
    };
    let radius = (diameter / 2.0 * scene.scale()) as f32;
    if radius < theme::LINE || solution.chord * scene.scale() < SHORTEST_PART {
        return scene.dots(&points, theme::LINE, stroke.color);
    }
    let rim = Stroke::new(theme::LINE, stroke.color);
    for point in points
        .iter()
        .filter(|point| scene.distance_outside(**point) < f64::from(radius))
    {
        if radius < SMALL_CIRCLE {
            // The painter puts a circle's stroke outside its radius.
            let (centre, inner) = (scene.to_screen(*point), radius - rim.width / 2.0);
            scene
                .painter
                .circle(centre, inner, scene.palette.background, rim);
        } else {
            scene.circle(*point, diameter / 2.0, rim);
        }
    }
}

/// The mark of a point that is kept.
pub fn diamond(scene: &Scene, centre: Pos2, colour: Color32) {
    let corners = [Vec2::UP, Vec2::RIGHT, Vec2::DOWN, Vec2::LEFT];
    let corners = corners.map(|way| centre + 1.5 * theme::HANDLE * way);
    let edge = Stroke::new(theme::THIN_LINE, scene.palette.background);
    scene
        .painter
        .add(Shape::convex_polygon(corners.to_vec(), colour, edge));
}

/// Frames the first point of each stretch, unless it is an open end. A hole there stays in sight.
pub fn kept_points(scene: &Scene, division: &Division, solution: &Solution, opacity: f32) {
    if solution.chord * scene.scale() < SHORTEST_PART {
        return;
    }
    let hole = division
        .hole
        .map_or(0.0, |diameter| diameter * scene.scale()) as f32;
    let reach = (0.75 * hole + theme::GAP).clamp(2.2 * theme::HANDLE, SMALL_CIRCLE);
    let stroke = Stroke::new(
        theme::THICK_LINE,
        scene.palette.curve.gamma_multiply(opacity),
    );
    let open = usize::from(!comes_round(&solution.points));
    for stretch in &solution.stretches[open..] {
        let point = solution.points[stretch.from];
        if scene.distance_outside(point) <= 0.0 {
            let corners = [Vec2::UP, Vec2::RIGHT, Vec2::DOWN, Vec2::LEFT];
            let corners = corners.map(|way| scene.to_screen(point) + reach * way);
            scene
                .painter
                .add(Shape::closed_line(corners.to_vec(), stroke));
        }
    }
}

/// Draws a broad band under a stretch.
pub fn stretch(scene: &Scene, solution: &Solution, stretch: &Stretch, opacity: f32) {
    let points = scene.thinned(
        &solution.points[stretch.from..=stretch.to],
        solution.longest_step(),
    );
    let colour = scene.palette.selection.gamma_multiply(opacity);
    scene.polyline(&points, Stroke::new(3.0 * theme::BOLD_LINE, colour));
}

/// Draws the parts of `curve` that the chords skip in the colour of a fault.
pub fn skipped(scene: &Scene, curve: &AnyCurve, solution: &Solution, opacity: f32) {
    let stroke = Stroke::new(theme::BOLD_LINE, scene.palette.over.gamma_multiply(opacity));
    let [low, high] = curve.domain();
    for range in solution.skipped.iter().take(MOST_SKIPPED) {
        let [from, to] = range.map(|t| t.max(low).min(high));
        if from < to {
            scene.curve(curve, from, to, stroke);
        } else {
            scene.curve(curve, from, high, stroke);
            scene.curve(curve, low, to, stroke);
        }
    }
}

/// Where a part is in its solution.
#[derive(Clone, Copy, PartialEq)]
pub struct PartPlace {
    /// Its index among all parts.
    pub index: usize,
    pub stretch: usize,
    /// The index of its first point.
    start: usize,
}

/// A solution's parts. What is drawn of them costs in proportion to how many are on view.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    solution: &'a Solution,
    width: Option<f64>,
    /// From one part's first point to the next one's.
    stride: usize,
}

impl<'a> Parts<'a> {
    pub fn of(division: &Division, solution: &'a Solution) -> Self {
        Self {
            solution,
            width: division.width,
            stride: if solution.gap > 0.0 { 2 } else { 1 },
        }
    }

    pub fn are_distinct(&self, scene: &Scene) -> bool {
        self.solution.chord * scene.scale() >= SHORTEST_PART
    }

    /// From a part that is out of sight, it skips all that cannot have come into sight yet.
    pub fn on_view(&self, scene: &Scene, mut visit: impl FnMut(PartPlace)) {
        let pitch = self.solution.longest_step() * self.stride as f64 * scene.scale();
        let margin = pitch + self.width.unwrap_or(0.0) * scene.scale();
        let mut before = 0;
        for (stretch, own) in self.solution.stretches.iter().enumerate() {
            let (count, mut part) = (own.part_starts(self.solution.gap).len(), 0);
            while part < count {
                let (index, start) = (before + part, own.from + part * self.stride);
                let free = scene.distance_outside(self.solution.points[start]) - margin;
                if free <= 0.0 {
                    visit(PartPlace {
                        index,
                        stretch,
                        start,
                    });
                }
                part = part.saturating_add(((free / pitch) as usize).max(1));
            }
            before += count;
        }
    }

    /// The part that is nearest to `pointer`, if that is on it or close by.
    pub fn pick(&self, scene: &Scene, pointer: Pos2) -> Option<PartPlace> {
        let half = (self.width.unwrap_or(0.0) / 2.0 * scene.scale()) as f32;
        let (mut nearest, mut found) = (REACH.max(half), None);
        if self.are_distinct(scene) {
            self.on_view(scene, |part| {
                let distance = distance(scene, self.ends(part.start), pointer);
                if distance < nearest {
                    (nearest, found) = (distance, Some(part));
                }
            });
        }
        found
    }

    fn ends(&self, start: usize) -> [Point<3>; 2] {
        [start, start + 1].map(|index| self.solution.points[index])
    }

    /// The first points of the parts before and after `part`.
    fn neighbours(&self, part: PartPlace) -> [Option<usize>; 2] {
        let (stretches, ring) = (&self.solution.stretches, comes_round(&self.solution.points));
        let last = |it: &Stretch| it.from + (it.to - it.from - 1) / self.stride * self.stride;
        let own = &stretches[part.stretch];
        let before = match part.stretch.checked_sub(1) {
            _ if part.start > own.from => Some(part.start - self.stride),
            Some(earlier) => Some(last(&stretches[earlier])),
            None => stretches.last().filter(|_| ring).map(last),
        };
        let after = match stretches.get(part.stretch + 1) {
            _ if part.start < last(own) => Some(part.start + self.stride),
            Some(later) => Some(later.from),
            None => ring.then_some(0),
        };
        [before, after]
    }

    /// Draws the part's outline and its inside or, if it has no width, its chord.
    pub fn paint(&self, scene: &Scene, part: PartPlace, stroke: Stroke) {
        if self.width.is_none() {
            return scene.polyline(&self.ends(part.start), stroke);
        }
        // Its mitres depend on its neighbours alone.
        let [before, after] = self.neighbours(part);
        let starts = [before, Some(part.start), after].into_iter().flatten();
        let chords: Vec<_> = starts.map(|start| self.ends(start)).collect();
        let list = CutList::ungrouped(&chords, false, self.width);
        let cut = &list.parts[usize::from(before.is_some())];
        let colour = if cut.fits() {
            stroke.color
        } else {
            scene.palette.over
        };
        let [a, b, c, d] = cut.corners();
        for triangle in [[a, b, c], [a, c, d]] {
            scene.triangle(triangle, colour.gamma_multiply(FAINT));
        }
        scene.polyline(&[a, b, c, d, a], Stroke::new(stroke.width, colour));
    }

    /// Writes the part's number on it or beside it, if there is room.
    pub fn number(&self, scene: &Scene, part: PartPlace, colour: Color32) {
        let [from, to] = self.ends(part.start).map(|end| scene.to_screen(end));
        // The room is that of the last number, or the first nine parts could be the only ones with any.
        let digits = (self.solution.points.len() / self.stride).max(1).ilog10() + 1;
        if from.distance(to) < DIGIT_ROOM * (digits + 1) as f32 {
            return;
        }
        let width = (self.width.unwrap_or(0.0) * scene.scale()) as f32;
        // The curve runs along the middle of a part, so the number keeps to one side of that.
        let aside = match width > 2.0 * NUMBER_HEIGHT {
            true => width / 4.0,
            false => width / 2.0 + 0.8 * NUMBER_HEIGHT,
        };
        let ahead = (to - from).normalized();
        let place = from.lerp(to, 0.5) + vec2(ahead.y, -ahead.x) * aside;
        let font = TextStyle::Small.resolve(&scene.painter.ctx().global_style());
        (scene.painter).text(place, Align2::CENTER_CENTER, part.index + 1, font, colour);
    }
}

/// The distance on screen from `position` to a chord.
pub fn distance(scene: &Scene, chord: [Point<3>; 2], position: Pos2) -> f32 {
    let [from, to] = chord.map(|end| scene.to_screen(end));
    let share = (position - from).dot(to - from) / from.distance_sq(to).max(f32::MIN_POSITIVE);
    position.distance(from.lerp(to, share.clamp(0.0, 1.0)))
}
