//! Drawing in the model's coordinates, clipped and thinned to what the screen can show.

use std::cell::RefCell;
use std::collections::HashSet;
use std::f64::consts::PI;

use eframe::egui::{Color32, Mesh, Painter, Pos2, Rect, Shape, Stroke, Ui};

use super::line_batch::{FEWEST_BATCHED, LineBatch};
use super::outline::{BLEED, Outline};
use super::view::View;
use crate::Point;
use crate::curve::AnyCurve;
use crate::editor::widgets::theme::{self, Palette};

/// Points of a line that are closer than this on screen are drawn as one.
const GRAIN: f64 = 0.75;
/// Fewer marks than this cost less to draw than to sort out.
const MANY_MARKS: usize = 500;
/// The opacity of the inside of a tube.
const TUBE_FILL: f32 = 0.16;
/// A tube's wall goes round a corner in steps of at most this many radians.
const TUBE_TURN: f64 = 0.2;

/// One frame of the canvas, for the curves and for a tool's overlay.
pub(crate) struct Scene {
    pub palette: Palette,
    pub painter: Painter,
    pub(super) view: View,
    batch: RefCell<Option<LineBatch>>,
}

impl Scene {
    pub(super) fn new(ui: &Ui, view: View) -> Self {
        Self {
            palette: Palette::of(ui.visuals()),
            painter: ui.painter_at(view.rect),
            view,
            batch: RefCell::new(None),
        }
    }

    /// Calls `paint`, which draws something for each of `curves`. If they are many, its small polylines become one
    /// mesh, which lies under the rest.
    pub(super) fn gather(&self, curves: usize, paint: impl FnOnce()) {
        if curves < FEWEST_BATCHED {
            return paint();
        }
        let place = self.painter.add(Shape::Noop);
        self.batch.replace(Some(LineBatch::for_lines(curves)));
        paint();
        if let Some(mesh) = self
            .batch
            .take()
            .map(LineBatch::into_mesh)
            .filter(|mesh| !mesh.is_empty())
        {
            self.painter.set(place, Shape::mesh(mesh));
        }
    }

    pub(crate) fn to_screen(&self, point: Point<3>) -> Pos2 {
        self.view.screen(point)
    }

    /// The point under `position`, in the coordinate plane that is being looked at.
    pub(crate) fn to_model(&self, position: Pos2) -> Point<3> {
        self.view.model(position, Point::ZERO)
    }

    /// Screen points for each unit of the model.
    pub(crate) fn scale(&self) -> f64 {
        self.view.scale
    }

    pub(crate) fn rect(&self) -> Rect {
        self.view.rect
    }

    /// How far `point` is past the canvas's edge, in screen points. It is not positive for a point that shows.
    pub(crate) fn distance_outside(&self, point: Point<3>) -> f64 {
        self.view.outside(self.view.project(point)) - BLEED
    }

    /// Fills a triangle, unless it reaches so far that the painter's `f32` would misplace it.
    pub(crate) fn triangle(&self, corners: [Point<3>; 3], colour: Color32) {
        const FARTHEST: f64 = 1e5;
        if corners
            .iter()
            .all(|corner| self.distance_outside(*corner) < FARTHEST)
        {
            let mut mesh = Mesh::default();
            corners
                .iter()
                .for_each(|corner| mesh.colored_vertex(self.to_screen(*corner), colour));
            mesh.add_triangle(0, 1, 2);
            self.painter.add(Shape::mesh(mesh));
        }
    }

    pub(crate) fn polyline(&self, points: &[Point<3>], stroke: Stroke) {
        if self
            .batch
            .borrow_mut()
            .as_mut()
            .is_some_and(|batch| batch.add(&self.view, points, stroke))
        {
            return;
        }
        let mut pen = Pen::new(self, stroke);
        points
            .iter()
            .for_each(|point| pen.line_to(self.view.project(*point)));
        pen.lift();
    }

    pub(crate) fn dots(&self, points: &[Point<3>], radius: f32, colour: Color32) {
        let marks = self.marks(points.iter().copied(), f64::from(radius));
        self.painter
            .extend(marks.map(|(_, position)| Shape::circle_filled(position, radius, colour)));
    }

    /// Those of `points` that [`Self::polyline`] and [`Self::dots`] need, given that no step between neighbours is
    /// longer than `longest_step`. The cost depends on the canvas's size and not on the number of points.
    pub(crate) fn thinned(&self, points: &[Point<3>], longest_step: f64) -> Vec<Point<3>> {
        let step = longest_step * self.view.scale;
        let mut kept = Vec::new();
        let mut index = 0;
        while index < points.len().saturating_sub(1) {
            kept.push(points[index]);
            let free =
                (self.view.outside(self.view.project(points[index])) - BLEED).max(2.0 * GRAIN);
            index = index.saturating_add(((free / step) as usize).max(1));
        }
        kept.extend(points.last());
        kept
    }

    /// The outline of the sphere about `centre`, which in the plane is the circle.
    pub(crate) fn circle(&self, centre: Point<3>, radius: f64, stroke: Stroke) {
        /// Sides enough for the largest circle that fits a screen to look round.
        const SIDES: usize = 256;
        let (centre, radius) = (self.view.project(centre), radius * self.view.scale);
        let reach = Point(self.view.half_size()).length() + BLEED;
        let distance = centre.length();
        if (distance - radius).abs() > reach {
            return;
        }
        // Of a circle about a far centre, only the arc that faces the canvas can show.
        let spread = if distance > reach {
            (reach / distance).asin()
        } else {
            PI
        };
        let facing = f64::atan2(-centre[1], -centre[0]);
        let mut pen = Pen::new(self, stroke);
        for side in 0..=SIDES {
            let angle = facing + spread * (2.0 * side as f64 / SIDES as f64 - 1.0);
            pen.line_to(centre + Point([angle.cos(), angle.sin()]) * radius);
        }
        pen.lift();
    }

    /// The part of `curve` between the parameters `t0` and `t1`. It outlines the whole curve on each call.
    pub(crate) fn curve(&self, curve: &AnyCurve, t0: f64, t1: f64, stroke: Stroke) {
        self.outline(&Outline::of(curve), curve, [t0.min(t1), t0.max(t1)], stroke);
    }

    /// All that is within `radius` of a curve, given as points with their tangents. Of a space curve's tube this
    /// is the silhouette.
    pub(crate) fn tube(
        &self,
        spine: impl Iterator<Item = [Point<3>; 2]>,
        radius: f64,
        colour: Color32,
    ) {
        let radius = radius * self.view.scale;
        let mut ribs: Vec<[Point<2>; 2]> = Vec::new();
        let mut heading: Option<f64> = None;
        for [point, tangent] in spine.filter(|[_, tangent]| tangent.length() > 0.0) {
            let (centre, ahead) = (
                self.view.project(point),
                self.view
                    .project(self.view.centre + tangent.unit() * (radius / self.view.scale)),
            );
            let angle = f64::atan2(ahead[1], ahead[0]);
            let turn = heading
                .replace(angle)
                .map_or(0.0, |last| (angle - last + PI).rem_euclid(2.0 * PI) - PI);
            let steps = (turn.abs() / TUBE_TURN).ceil().max(1.0);
            ribs.extend((0..steps as usize).rev().map(|left| {
                let (sin, cos) = (angle - turn * left as f64 / steps).sin_cos();
                [radius, -radius].map(|side| centre + Point([-sin, cos]) * side)
            }));
        }
        let mut inside = Mesh::default();
        for (index, rib) in (0..).zip(&ribs) {
            rib.iter().for_each(|end| {
                inside.colored_vertex(self.view.place(*end), colour.gamma_multiply(TUBE_FILL))
            });
            if index > 0 {
                inside.add_triangle(2 * index - 2, 2 * index - 1, 2 * index);
                inside.add_triangle(2 * index - 1, 2 * index, 2 * index + 1);
            }
        }
        self.painter.add(Shape::mesh(inside));
        for side in 0..2 {
            let mut pen = Pen::new(self, Stroke::new(theme::THIN_LINE, colour));
            ribs.iter().for_each(|rib| pen.line_to(rib[side]));
            pen.lift();
        }
    }

    /// The parameter of the point of `curve` that is seen nearest to `position`.
    pub(crate) fn nearest(&self, curve: &AnyCurve, position: Pos2) -> Option<f64> {
        Outline::of(curve)
            .pick(curve, &self.view, position, f64::INFINITY)
            .map(|(_, t)| t)
    }

    pub(super) fn outline(
        &self,
        outline: &Outline,
        curve: &AnyCurve,
        range: [f64; 2],
        stroke: Stroke,
    ) {
        if outline.may_show(&self.view) {
            let mut pen = Pen::new(self, stroke);
            outline.trace(curve, &self.view, range, &mut |(_, point)| {
                pen.line_to(point)
            });
            pen.lift();
        }
    }

    /// The numbers and positions of those `points` that are on the canvas. Of many, one stays in each square of
    /// `spacing` screen points.
    pub(super) fn marks(
        &self,
        points: impl ExactSizeIterator<Item = Point<3>>,
        spacing: f64,
    ) -> impl Iterator<Item = (usize, Pos2)> {
        let crowded = points.len() > MANY_MARKS;
        let (mut taken, mut last) = (HashSet::new(), None);
        points.enumerate().filter_map(move |(index, point)| {
            let seen = self.view.project(point);
            let cell = [
                (seen.0[0] / spacing).floor() as i32,
                (seen.0[1] / spacing).floor() as i32,
            ];
            let shows = self.view.outside(seen) <= BLEED
                && (!crowded || (last.replace(cell) != Some(cell) && taken.insert(cell)));
            shows.then(|| (index, self.view.place(seen)))
        })
    }
}

/// Draws a polyline of projected points. It clips in `f64`, since far-off points don't survive the painter's `f32`.
struct Pen<'a> {
    scene: &'a Scene,
    stroke: Stroke,
    limits: [f64; 2],
    last: Option<Point<2>>,
    /// The latest point that was too near `last` to draw. The line ends there if nothing follows.
    skipped: Option<Point<2>>,
    run: Vec<Pos2>,
}

impl<'a> Pen<'a> {
    fn new(scene: &'a Scene, stroke: Stroke) -> Self {
        let limits = scene.view.half_size().map(|half| half + BLEED);
        Self {
            scene,
            stroke,
            limits,
            last: None,
            skipped: None,
            run: Vec::new(),
        }
    }

    #[inline]
    fn line_to(&mut self, point: Point<2>) {
        match self.last {
            Some(last)
                if (point.0[0] - last.0[0]).abs() < GRAIN
                    && (point.0[1] - last.0[1]).abs() < GRAIN =>
            {
                self.skipped = Some(point);
            }
            Some(last) => self.draw(last, point),
            None => self.last = Some(point),
        }
    }

    fn draw(&mut self, from: Point<2>, to: Point<2>) {
        (self.last, self.skipped) = (Some(to), None);
        let Some([enter, leave]) = clip(from, to, self.limits) else {
            return self.flush();
        };
        let view = &self.scene.view;
        let (start, end) = (
            view.place(from.lerp(to, enter)),
            view.place(from.lerp(to, leave)),
        );
        // The painter draws a spike where a line doubles back, so a new run starts there.
        if let [.., before, corner] = self.run[..]
            && (corner - before).dot(end - corner) < 0.0
        {
            self.flush();
        }
        if self.run.is_empty() {
            self.run.push(start);
        }
        self.run.push(end);
        if leave < 1.0 {
            self.flush();
        }
    }

    fn flush(&mut self) {
        if !self.run.is_empty() {
            self.scene
                .painter
                .add(Shape::line(std::mem::take(&mut self.run), self.stroke));
        }
    }

    fn lift(mut self) {
        if let (Some(last), Some(skipped)) = (self.last, self.skipped) {
            // A curve smaller than a screen point still leaves a speck.
            let end = if self.run.is_empty() {
                last + Point([2.0 * GRAIN, 0.0])
            } else {
                skipped
            };
            self.draw(last, end);
        }
        self.flush();
    }
}

/// The shares of a segment between which it is within `limits` of the origin, by Liang and Barsky's method.
pub(super) fn clip(from: Point<2>, to: Point<2>, limits: [f64; 2]) -> Option<[f64; 2]> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (axis, limit) in limits.into_iter().enumerate() {
        let (start, step) = (from.0[axis], to.0[axis] - from.0[axis]);
        if !step.is_finite() || (step == 0.0 && start.abs() > limit) {
            return None;
        }
        if step != 0.0 {
            let (a, b) = ((-limit - start) / step, (limit - start) / step);
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        }
    }
    (enter < leave).then_some([enter, leave])
}
