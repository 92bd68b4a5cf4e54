//! The contour of continuous curvature: quintics that match a node's point, tangent and curvature at each end.
//!
//! The parameter is the length along the middle curve, so at a node the first derivative is the unit tangent and the
//! second is the curvature times the normal, from both sides. The spline is therefore C², and triple knots hold it.

use std::iter::repeat_n;

use super::middle::{Middle, PROBES, QUARTER_TURN, distance_from, greatest, in_order, stretches};
use super::{Contour, Form};
use crate::curve::Span;
use crate::curve::spline::Spline;
use crate::interpolate::{Interpolation, Node};
use crate::{Control, Point};

/// Halving cuts the gap at least fourfold, even at a step in curvature, so this covers every digit there is.
const MAX_DEPTH: u32 = 26;

/// A wiggle in curvature that this many roundings of a point could cause is not counted.
const ROUNDINGS: f64 = 64.0;

#[derive(Clone, Copy)]
pub(super) struct Quintic {
    pub ends: [Node; 2],
    pub length: f64,
}

/// The control point that belongs to a node, and to two parameters at these distances from it: the blossom there.
fn control(node: &Node, a: f64, b: f64) -> Point<2> {
    node.tangent() * ((a + b) / 5.0) + node.normal() * (node.curvature * a * b / 20.0)
}

impl Quintic {
    /// The Bézier piece, with `origin` as its zero.
    pub fn span(&self, origin: Point<2>) -> Span<2> {
        let ([from, to], h) = (&self.ends, self.length);
        let (start, end) = (from.point - origin, to.point - origin);
        let leaving = [start, start + control(from, h, 0.0), start + control(from, h, h)];
        let arriving = [end + control(to, -h, -h), end + control(to, -h, 0.0), end];
        Span { points: [leaving, arriving].concat(), weights: Vec::new() }
    }

    pub fn distance(&self, spans: &[Middle]) -> f64 {
        let origin = self.ends[0].point;
        let span = self.span(origin);
        greatest(PROBES * spans.len(), |u| distance_from(spans, origin + span.point(u)))
    }

    /// Its curvatures, but for the one at its end.
    fn curvatures(&self, rounding: f64) -> impl Iterator<Item = f64> + use<> {
        let span = self.span(self.ends[0].point);
        let (ends, noise) = (self.ends, ROUNDINGS * rounding / self.length.powi(2));
        std::iter::once(ends[0].curvature).chain((1..PROBES).map(move |i| {
            let [_, first, second] = span.jet(i as f64 / PROBES as f64);
            let curvature = first.cross(second) / first.length().powi(3);
            let ordered = in_order(curvature, &ends);
            if (curvature - ordered).abs() <= noise { ordered } else { curvature }
        }))
    }

    /// Adds itself, or else its halves, and returns the greatest distance. It starts `along` the middle curve.
    fn refine(self, middle: &Middle, along: f64, tolerance: f64, depth: u32, out: &mut Vec<Self>) -> f64 {
        let distance = self.distance(std::slice::from_ref(middle));
        if distance <= tolerance || depth == MAX_DEPTH || distance.is_nan() {
            out.push(self);
            return distance;
        }
        let (length, [from, to]) = (0.5 * self.length, self.ends);
        let node = middle.at(along + length);
        let first = Self { ends: [from, node], length }.refine(middle, along, tolerance, depth + 1, out);
        first.max(Self { ends: [node, to], length }.refine(middle, along + length, tolerance, depth + 1, out))
    }
}

/// Adds one quintic for the spans if that fits, and otherwise covers each half of them. Returns the greatest distance.
fn cover(spans: &[Middle], tolerance: f64, out: &mut Vec<Quintic>) -> f64 {
    let ends = [spans[0].ends[0], spans[spans.len() - 1].ends[1]];
    let whole = Quintic { ends, length: spans.iter().map(Middle::length).sum() };
    if let [middle] = spans {
        // Halving cannot close a gap that the middle curve itself leaves at its end.
        return whole.refine(middle, 0.0, tolerance.max(2.0 * middle.distance(ends[1].point)), 0, out);
    }
    let turn: f64 = spans.iter().flat_map(Middle::arcs).map(|arc| arc.sweep.abs()).sum();
    if let Some(distance) = (turn <= QUARTER_TURN).then(|| whole.distance(spans)).filter(|found| *found <= tolerance) {
        out.push(whole);
        return distance;
    }
    spans.chunks(spans.len().div_ceil(2)).map(|half| cover(half, tolerance, out)).fold(0.0, f64::max)
}

pub(super) fn contour(fit: &Interpolation, tolerance: f64, cancel: &Control) -> Option<Contour> {
    let rounding = fit.rounding();
    let points = fit.nodes.first().map(|node| node.point).into_iter().collect();
    let (mut spline, mut distance, mut runs) = (Spline { degree: 5, knots: vec![0.0; 6], points }, 0.0, Vec::new());
    let mut knot = 0.0;
    for run in fit.smooth_runs() {
        let mut quintics = Vec::new();
        for spans in stretches(run, rounding) {
            if cancel.is_cancelled() {
                return None;
            }
            distance = cover(&spans, tolerance, &mut quintics).max(distance);
        }
        let mut before = 0.0;
        for &Quintic { ends: [from, to], length } in &quintics {
            spline.points.extend([
                from.point + control(&from, -before, length),
                from.point + control(&from, length, length),
                to.point + control(&to, -length, -length),
            ]);
            (knot, before) = (f64::max(knot + length, f64::next_up(knot)), length);
            spline.knots.extend(repeat_n(knot, 3));
        }
        let last = &run[run.len() - 1];
        spline.points.extend([last.point + control(last, -before, 0.0), last.point]);
        spline.knots.extend(repeat_n(knot, 2));
        runs.push(quintics.iter().flat_map(|quintic| quintic.curvatures(rounding)).chain([last.curvature]).collect());
    }
    spline.knots.push(knot);
    Some(Contour { form: Form::Spline(spline), distance, extrema: fit.extrema_among(runs) })
}
