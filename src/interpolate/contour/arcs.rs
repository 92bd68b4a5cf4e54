//! Contours of pieces that share their tangents.

use std::f64::consts::PI;

use super::ellipse::Ellipse;
use super::middle::{Middle, Round, stretches};
use super::{Contour, Form, Piece};
use crate::Control;
use crate::interpolate::Interpolation;

/// Arcs are merged up to half a turn, and a rounding more. Beyond that their ends say ever less about their circle.
const WIDEST_SWEEP: f64 = PI + 1e-6;

/// Merging may move the contour by this share of the tolerance.
const MERGING: f64 = 0.01;

pub(super) fn contour(fit: &Interpolation, tolerance: f64, ellipses: bool, control: &Control) -> Option<Contour> {
    let rounding = fit.rounding();
    let mut pen = Pen { tolerance, rounding, ..Pen::default() };
    let mut runs = Vec::new();
    for run in fit.smooth_runs() {
        for spans in stretches(run, rounding) {
            if control.is_cancelled() {
                return None;
            }
            if ellipses {
                pen.ellipses(&spans);
            } else {
                spans.iter().flat_map(Middle::arcs).for_each(|arc| pen.arc(arc));
            }
        }
        pen.flush();
        runs.push(std::mem::take(&mut pen.curvatures));
    }
    let start = fit.nodes.first().map(|node| node.point).unwrap_or_default();
    Some(Contour {
        form: Form::Pieces { start, pieces: pen.pieces },
        distance: pen.distance,
        extrema: fit.extrema_among(runs),
    })
}

#[derive(Default)]
struct Pen {
    tolerance: f64,
    rounding: f64,
    pieces: Vec<Piece>,
    curvatures: Vec<f64>,
    distance: f64,
    /// The arc that may still grow, and the arcs that it stands for.
    open: Option<Round>,
    merged: Vec<Round>,
}

impl Pen {
    /// Draws spans as one ellipse if that fits, and otherwise each half of them in turn.
    fn ellipses(&mut self, spans: &[Middle]) {
        let is_circular = spans.iter().all(|span| span.second.is_none());
        let ellipse = if is_circular { None } else { Ellipse::along(spans) };
        match (ellipse.map(|ellipse| (ellipse.distance(spans), ellipse)), spans) {
            (Some((distance, ellipse)), _) if distance <= self.tolerance => {
                self.flush();
                self.pieces.push(ellipse.piece());
                self.curvatures.extend(ellipse.curvatures());
                self.distance = self.distance.max(distance);
            }
            (_, [span]) => span.arcs().for_each(|arc| self.arc(arc)),
            _ => spans.chunks(spans.len().div_ceil(2)).for_each(|half| self.ellipses(half)),
        }
    }

    fn arc(&mut self, arc: Round) {
        let grown = self.open.and_then(|open| {
            let grown = Round::new(open.from.point, open.from.angle, arc.to, self.rounding);
            let noise = arc.noise.min(open.noise.max(self.merged[0].noise));
            let same_circle = grown.arrives(arc.from.angle + arc.sweep, noise)
                && (grown.sweep - open.sweep - arc.sweep).abs() <= noise
                && grown.distance(arc.from.point) <= (noise * grown.length).min(MERGING * self.tolerance)
                && (grown.from.curvature - arc.from.curvature).abs() * arc.length <= 2.0 * arc.noise;
            (same_circle && grown.sweep.abs() <= WIDEST_SWEEP).then_some(grown)
        });
        if grown.is_none() {
            self.flush();
        }
        self.open = grown.or(Some(arc));
        self.merged.push(arc);
    }

    fn flush(&mut self) {
        let Some(arc) = self.open.take() else { return };
        let (from, to) = (arc.from.point, arc.to);
        let is_line = arc.is_straight() && arc.sweep.abs() * arc.length <= MERGING * self.tolerance;
        self.pieces.push(if is_line {
            Piece::Line { to }
        } else {
            Piece::Arc { via: arc.middle(), to, sweep: arc.sweep }
        });
        self.curvatures.push(self.merged[0].from.curvature);
        for point in self.merged.drain(..).flat_map(|part| [part.from.point, part.middle()]) {
            let distance = if is_line { point.distance_to_segment(from, to) } else { arc.distance(point) };
            self.distance = self.distance.max(distance);
        }
    }
}
