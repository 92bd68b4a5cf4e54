//! An arc as a function of its start, its middle and its end.
//!
//! As in [`arc_spans`](crate::curve::arc_spans), its *reach* is half its chord, and its *rise* leads from the chord's
//! middle to its own. It is circular if the two are square to each other and |rise| = |reach|·tan(sweep/4). A circular
//! arc takes its sweep from that equation, so it can bulge between fixed ends.

use std::f64::consts::TAU;

use crate::Point;
use crate::curve::{CurveError, Span, arc_span_count, arc_spans_counted};

/// An arc is circular if its middle is within this share of its size from where a circle has it.
const CIRCULAR: f64 = 1e-7;

/// The step in radians of a central difference in the sweep, near the cube root of the rounding error.
const SWEEP_STEP: f64 = 1e-5;

#[derive(Clone, Copy)]
pub(super) struct Arc {
    /// The indices of its start, its middle and its end.
    pub points: [usize; 3],
    /// The sweep of an elliptical arc. A circular one has none of its own.
    sweep: Option<f64>,
    /// It keeps this number of spans as its sweep changes, so that its point at a parameter moves smoothly.
    spans: usize,
}

impl Arc {
    pub fn new<const D: usize>(indices: [usize; 3], sweep: f64, points: &[Point<D>]) -> Self {
        let mut arc = Self {
            points: indices,
            sweep: Some(sweep),
            spans: arc_span_count(sweep),
        };
        let [rise, reach] = arc.sides(points);
        let slack = CIRCULAR * (rise.length() + reach.length());
        let is_circular = rise.dot(reach.unit()).abs() <= slack
            && (rise.length() - reach.length() * (sweep / 4.0).tan()).abs() <= slack
            && rise.length().min(reach.length()) > slack;
        arc.sweep.take_if(|_| is_circular);
        arc
    }

    /// The rise and the reach.
    pub fn sides<const D: usize>(&self, points: &[Point<D>]) -> [Point<D>; 2] {
        let [from, via, to] = self.points.map(|index| points[index]);
        let reach = (to - from) / 2.0;
        [(via - from) - reach, reach]
    }

    /// Turns derivatives by the rise and the reach into those by the points.
    pub fn push<const D: usize>(
        &self,
        [rise, reach]: [Point<D>; 2],
        add: &mut impl FnMut(usize, Point<D>),
    ) {
        add(self.points[0], (rise + reach) * -0.5);
        add(self.points[1], rise);
        add(self.points[2], (reach - rise) * 0.5);
    }

    pub fn sweep<const D: usize>(&self, points: &[Point<D>]) -> f64 {
        self.sweep.unwrap_or_else(|| {
            let [rise, reach] = self.sides(points);
            4.0 * rise.length().atan2(reach.length())
        })
    }

    /// The radius (|rise|² + |reach|²)/(2|rise|) of a circular arc, and its derivatives by the rise and the reach.
    pub fn radius<const D: usize>(&self, points: &[Point<D>]) -> Option<(f64, [Point<D>; 2])> {
        let [rise, reach] = self.sides(points);
        let (height, ratio) = (rise.length(), reach.dot(reach) / rise.dot(rise));
        let slopes = [rise.unit() * ((1.0 - ratio) / 2.0), reach / height];
        (self.sweep.is_none()).then_some((height * (1.0 + ratio) / 2.0, slopes))
    }

    /// The direction at the start, if `side` is 1, or at the end, if it is −1: side·(1 + cos h)·rise + cos h·reach, with
    /// h half the sweep.
    pub fn tangent<const D: usize>(&self, side: f64, points: &[Point<D>]) -> Point<D> {
        let ([rise, reach], cos) = (self.sides(points), (self.sweep(points) / 2.0).cos());
        rise * (side * (1.0 + cos)) + reach * cos
    }

    /// Adds the derivatives of force · [`tangent`](Self::tangent).
    pub fn pull_tangent<const D: usize>(
        &self,
        side: f64,
        points: &[Point<D>],
        force: Point<D>,
        add: &mut impl FnMut(usize, Point<D>),
    ) {
        let ([rise, reach], (sin, cos)) =
            (self.sides(points), (self.sweep(points) / 2.0).sin_cos());
        let by_sweep = -sin / 2.0 * force.dot(rise * side + reach);
        self.push([force * (side * (1.0 + cos)), force * cos], add);
        self.pull_sweep(points, by_sweep, add);
    }

    /// Adds the derivatives of force · point(u), where u runs from 0 to 1.
    pub fn pull<const D: usize>(
        &self,
        u: f64,
        points: &[Point<D>],
        force: Point<D>,
        add: &mut impl FnMut(usize, Point<D>),
    ) {
        let ([rise, reach], sweep) = (self.sides(points), self.sweep(points));
        // The point is the middle, less a share of the rise, plus a share of the reach.
        let shares = |sweep: f64| {
            let angle = angle(u, sweep, self.spans);
            let drop = ((angle / 2.0).sin() / (sweep / 4.0).sin()).powi(2);
            [-drop, angle.sin() / (sweep / 2.0).sin()]
        };
        add(self.points[1], force);
        self.push(shares(sweep).map(|share| force * share), add);
        let step = SWEEP_STEP.min(sweep / 2.0).min((TAU - sweep) / 2.0);
        let work = |[a, b]: [f64; 2]| force.dot(rise * a + reach * b);
        let change = work(shares(sweep + step)) - work(shares(sweep - step));
        self.pull_sweep(points, change / (2.0 * step), add);
    }

    fn pull_sweep<const D: usize>(
        &self,
        points: &[Point<D>],
        by_sweep: f64,
        add: &mut impl FnMut(usize, Point<D>),
    ) {
        if self.sweep.is_none() {
            let [rise, reach] = self.sides(points);
            let factor = 4.0 * by_sweep / (rise.dot(rise) + reach.dot(reach));
            let slopes = [rise.unit() * reach.length(), reach.unit() * -rise.length()];
            self.push(slopes.map(|slope| slope * factor), add);
        }
    }

    pub fn spans<const D: usize>(&self, points: &[Point<D>]) -> Result<Vec<Span<D>>, CurveError> {
        arc_spans_counted(
            self.points.map(|index| points[index]),
            self.sweep(points),
            self.spans,
        )
    }

    /// The parameter of the point at `u`, once the arc has the number of spans that its sweep asks for.
    pub fn renumbered<const D: usize>(&self, u: f64, points: &[Point<D>]) -> f64 {
        let sweep = self.sweep(points);
        let count = arc_span_count(sweep);
        if count == self.spans || u == 0.0 {
            return u;
        }
        let step = sweep / count as f64;
        let along = (angle(u, sweep, self.spans) + sweep / 2.0) / step;
        let from_middle = (along.fract() - 0.5) * step;
        let share = 0.5 + 0.5 * (from_middle / 2.0).tan() / (step / 4.0).tan();
        (along.trunc() + share) / count as f64
    }
}

/// The angle from the arc's middle at `u`. At v on a span of the angle s, the angle ψ from that span's middle has
/// tan(ψ/2) = (2v − 1)·tan(s/4).
fn angle(u: f64, sweep: f64, spans: usize) -> f64 {
    let (along, step) = (u * spans as f64, sweep / spans as f64);
    let within = 2.0 * ((2.0 * along.fract() - 1.0) * (step / 4.0).tan()).atan();
    (along.trunc() + 0.5) * step + within - sweep / 2.0
}
