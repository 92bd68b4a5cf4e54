//! Curves as polylines. A coarse one is kept for each curve, and only its visible part is refined to suit the zoom.

use std::collections::HashMap;
use std::sync::OnceLock;

use eframe::egui::Pos2;

use super::view::{View, bounds};
use crate::Point;
use crate::curve::AnyCurve;
use crate::editor::model::state::State;

/// A kept outline is within this share of its curve's size, so small curves on screen need no refining.
const COARSE: f64 = 1e-3;
/// A drawn curve is within this many screen points of the true one, which the eye takes for smooth.
const SMOOTH: f64 = 0.15;
/// Rougher outlines, for a crowd of small curves, are within these shares of their curve's size.
const ROUGH: [f64; 3] = [0.1, 0.03, 0.008];
/// A curve in a crowd is drawn within this many screen points, which is less than its line's width.
const ROUGHEST: f64 = 0.5;
/// A piece this short and this near its chord, in screen points, has no shape to show. Dense series are all such.
const SPECK: f64 = 1.5;
/// After this many halvings the parameter has no digits left.
const DEEPEST: u32 = 52;
/// One drawing of a curve gets this many halvings, and a few more for each piece. Where rounding is larger than the
/// canvas, halving never smooths the curve, and would go on for ever.
const HALVINGS: usize = 20_000;
const HALVINGS_PER_PIECE: usize = 16;
/// How far past the canvas's edge a line can still show, in screen points.
pub(super) const BLEED: f64 = 12.0;

/// A polyline near a curve, with the parameter of each of its points.
pub(super) struct Outline {
    t: Vec<f64>,
    pub points: Vec<Point<3>>,
    /// The box round `points`.
    pub bounds: Option<[Point<3>; 2]>,
    tolerance: f64,
    centre: Point<3>,
    radius: f64,
    rough: [OnceLock<Vec<Point<3>>>; ROUGH.len()],
}

/// A parameter, and where its point is seen.
type Sample = (f64, Point<2>);

impl Outline {
    pub(super) fn of(curve: &AnyCurve) -> Self {
        let [low, high] = curve.bounds();
        let size = low.distance(high);
        let tolerance = COARSE * size;
        let (t, points) = curve.outline(tolerance);
        Self {
            t,
            bounds: bounds(points.iter().copied()),
            points,
            tolerance,
            centre: low.lerp(high, 0.5),
            radius: size / 2.0,
            rough: Default::default(),
        }
    }

    /// Whether any of the curve can be on the canvas.
    pub(super) fn may_show(&self, view: &View) -> bool {
        view.outside(view.project(self.centre)) <= self.radius * view.scale + BLEED
    }

    /// Whether any of the curve can be within `reach` screen points of the projected point `target`.
    pub(super) fn may_reach(&self, view: &View, target: Point<2>, reach: f64) -> bool {
        view.project(self.centre).distance(target) <= self.radius * view.scale + reach
    }

    /// A few points that pass for the curve, if it is small on screen.
    pub(super) fn rough(&self, view: &View) -> Option<&[Point<3>]> {
        let size = 2.0 * self.radius;
        let level = ROUGH
            .iter()
            .position(|share| share * size * view.scale <= ROUGHEST)?;
        Some(self.rough[level].get_or_init(|| simplified(&self.points, ROUGH[level] * size)))
    }

    /// Calls `visit` with each point of a polyline that looks like the curve over the parameters `range`.
    pub(super) fn trace(
        &self,
        curve: &AnyCurve,
        view: &View,
        [from, to]: [f64; 2],
        visit: &mut impl FnMut(Sample),
    ) {
        let inner = self.t.partition_point(|&t| t <= from)..self.t.partition_point(|&t| t < to);
        let end = |t: f64, known: Option<usize>| {
            let known = known.filter(|&index| self.t.get(index) == Some(&t));
            (
                t,
                view.project(known.map_or_else(|| curve.point(t), |index| self.points[index])),
            )
        };
        let mut last = end(from, inner.start.checked_sub(1));
        let finish = end(to, Some(inner.end));
        visit(last);
        let mut left = HALVINGS + HALVINGS_PER_PIECE * inner.len();
        for next in inner
            .map(|index| (self.t[index], view.project(self.points[index])))
            .chain([finish])
        {
            refine(
                curve,
                view,
                [last, next],
                self.tolerance * view.scale,
                DEEPEST,
                &mut left,
                visit,
            );
            last = next;
        }
    }

    /// The distance on screen from `position` to the curve and the parameter there, if it is within `reach`.
    pub(super) fn pick(
        &self,
        curve: &AnyCurve,
        view: &View,
        position: Pos2,
        reach: f64,
    ) -> Option<(f64, f64)> {
        let target = view.offset(position);
        if !self.may_reach(view, target, reach) {
            return None;
        }
        let (mut best, mut last) = (None, None);
        self.trace(curve, view, curve.domain(), &mut |next| {
            let Some((t, point)) = last.replace(next) else {
                return;
            };
            let (distance, share) = target.nearest_on_segment(point, next.1);
            if distance <= best.map_or(reach, |(least, _)| least) {
                best = Some((distance, t + share * (next.0 - t)));
            }
        });
        best
    }
}

/// Those of `points` that keep their polyline within `tolerance`, by Douglas and Peucker's method.
fn simplified(points: &[Point<3>], tolerance: f64) -> Vec<Point<3>> {
    let mut kept: Vec<_> = points.first().copied().into_iter().collect();
    let (mut from, mut ends) = (0, Vec::from_iter(points.len().checked_sub(1)));
    while let Some(&to) = ends.last() {
        let gaps = (from + 1..to).map(|index| {
            (
                index,
                points[index].distance_to_segment(points[from], points[to]),
            )
        });
        if let Some((index, _)) = gaps
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .filter(|(_, gap)| *gap > tolerance)
        {
            ends.push(index);
        } else {
            kept.push(points[to]);
            from = to;
            ends.pop();
        }
    }
    kept
}

/// Visits the points after `a`, up to `b`. The curve between them is within `error` screen points of their chord.
fn refine(
    curve: &AnyCurve,
    view: &View,
    [a, b]: [Sample; 2],
    error: f64,
    depth: u32,
    left: &mut usize,
    visit: &mut impl FnMut(Sample),
) {
    let is_speck =
        error <= SPECK && (a.1.0[0] - b.1.0[0]).abs() + (a.1.0[1] - b.1.0[1]).abs() <= SPECK;
    if error <= SMOOTH || is_speck || *left == 0 {
        return visit(b);
    }
    let half = view.half_size();
    let hidden = |axis: usize| {
        let limit = half[axis] + BLEED + error;
        a.1[axis].min(b.1[axis]) > limit || a.1[axis].max(b.1[axis]) < -limit
    };
    let t = f64::midpoint(a.0, b.0);
    if !error.is_finite() || depth == 0 || t <= a.0 || t >= b.0 || hidden(0) || hidden(1) {
        return visit(b);
    }
    *left -= 1;
    let middle = (t, view.project(curve.point(t)));
    // Halving a smooth arc quarters its error. Beside a corner it only halves it.
    let error = f64::max(error / 4.0, middle.1.distance_to_segment(a.1, b.1) / 2.0);
    let error = error.min(a.1.distance(middle.1) + middle.1.distance(b.1));
    refine(curve, view, [a, middle], error, depth - 1, left, visit);
    refine(curve, view, [middle, b], error, depth - 1, left, visit);
}

/// The outlines of a document's curves, each made again only when its curve changes.
#[derive(Default)]
pub(super) struct Outlines {
    /// For each entry, the revision of its curve and the outline, unless it is hidden or has never been valid.
    entries: Vec<Option<(u64, Outline)>>,
}

impl Outlines {
    pub(super) fn update(&mut self, state: &State) {
        let curves = &state.document().curves;
        let wanted = |index: usize| {
            state
                .curve(index)
                .filter(|_| !curves[index].hidden)
                .map(|curve| (state.curve_revision(index), curve))
        };
        let is_fresh = |index: usize| {
            wanted(index).map(|new| new.0) == self.entries[index].as_ref().map(|old| old.0)
        };
        let stale: Vec<usize> = if self.entries.len() == curves.len() {
            (0..curves.len())
                .filter(|&index| !is_fresh(index))
                .collect()
        } else {
            (0..curves.len().max(self.entries.len())).collect()
        };
        let mut known: HashMap<u64, Outline> = stale
            .iter()
            .filter_map(|&index| self.entries.get_mut(index)?.take())
            .collect();
        self.entries.resize_with(curves.len(), || None);
        for index in stale.into_iter().filter(|&index| index < curves.len()) {
            self.entries[index] = wanted(index).map(|(revision, curve)| {
                (
                    revision,
                    known
                        .remove(&revision)
                        .unwrap_or_else(|| Outline::of(curve)),
                )
            });
        }
    }

    pub(super) fn get(&self, index: usize) -> Option<&Outline> {
        self.entries
            .get(index)?
            .as_ref()
            .map(|(_, outline)| outline)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (usize, &Outline)> + Clone {
        (0..self.entries.len()).filter_map(|index| Some((index, self.get(index)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::testing::bezier;

    #[test]
    fn a_curve_whose_rounding_is_larger_than_the_canvas_is_drawn_with_bounded_work() {
        // It comes to a stop at the origin, so that billions of parameters give nothing but noise there.
        let curve = AnyCurve::Plane(bezier(&[-1e25, 1e25, -1e25, 1e25].map(|x| [x, 0.7 * x])));
        let mut points = 0;
        Outline::of(&curve).trace(&curve, &View::default(), curve.domain(), &mut |_| {
            points += 1;
            assert!(points < 100_000);
        });
        assert!(points > 1);
    }
}
