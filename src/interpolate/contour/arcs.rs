//! Contours of pieces that share their tangents.

use std::f64::consts::PI;

use super::ellipse::Ellipse;
use super::middle::{Middle, Round, stretches};
use super::route::{Leg, route};
use super::{Contour, Form, Piece};
use crate::Control;
use crate::interpolate::Interpolation;

/// Arcs are merged up to half a turn, and a rounding more. Beyond that their ends say ever less about their circle.
const WIDEST_SWEEP: f64 = PI + 1e-6;

/// Merging may move the contour by this share of the tolerance.
const MERGING: f64 = 0.01;

pub(super) fn contour(
    fit: &Interpolation,
    tolerance: f64,
    ellipses: bool,
    control: &Control,
) -> Option<Contour> {
    let rounding = fit.coordinate_epsilon();
    let mut pen = Pen {
        rounding,
        ..Pen::default()
    };
    let (mut runs, seamless) = (Vec::new(), fit.is_seamless());
    for run in fit.smooth_runs() {
        let legs = if ellipses {
            route(run, seamless, tolerance, rounding, control)?
        } else {
            Vec::new()
        };
        let mut legs = legs.into_iter();
        for stretch in stretches(run, rounding) {
            if control.is_cancelled() {
                return None;
            }
            let mut rest = &stretch[..];
            while !rest.is_empty() {
                let leg = legs.next().unwrap_or(Leg::ARCS);
                let (spans, later) = rest.split_at(leg.spans);
                pen.draw(spans, leg.weight, spans[0].allowed(tolerance));
                rest = later;
            }
        }
        pen.flush();
        runs.push(std::mem::take(&mut pen.curvatures));
    }
    let start = fit.nodes.first().map(|node| node.point).unwrap_or_default();
    Some(Contour {
        form: Form::Pieces {
            start,
            pieces: pen.pieces,
        },
        distance: pen.distance,
        extrema: fit.extrema_among(runs, 0.0),
    })
}

#[derive(Default)]
struct Pen {
    /// The least tolerance of the arcs that are merged.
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
    /// Draws spans as the ellipse of this weight if there is one and it is measured to fit, and otherwise as arcs.
    fn draw(&mut self, spans: &[Middle], weight: Option<f64>, tolerance: f64) {
        let ellipse = weight.and_then(|weight| Some(Ellipse::along(spans)?.weighted(weight)));
        match ellipse.map(|ellipse| (ellipse.distance(spans), ellipse)) {
            Some((distance, ellipse)) if distance <= tolerance => {
                self.flush();
                self.pieces.push(ellipse.piece());
                self.curvatures.extend(ellipse.curvatures());
                self.distance = self.distance.max(distance);
            }
            _ => spans
                .iter()
                .flat_map(Middle::arcs)
                .for_each(|arc| self.arc(arc, tolerance)),
        }
    }

    fn arc(&mut self, arc: Round, tolerance: f64) {
        let grown = self.open.and_then(|open| {
            let grown = Round::new(open.from.point, open.from.angle, arc.to, self.rounding);
            let noise = arc.noise.min(open.noise.max(self.merged[0].noise));
            let same_circle = grown.arrives(arc.from.angle + arc.sweep, noise)
                && (grown.sweep - open.sweep - arc.sweep).abs() <= noise
                && grown.distance(arc.from.point)
                    <= (noise * grown.length).min(MERGING * self.tolerance.min(tolerance))
                && (grown.from.curvature - arc.from.curvature).abs() * arc.length
                    <= 2.0 * arc.noise;
            (same_circle && grown.sweep.abs() <= WIDEST_SWEEP).then_some(grown)
        });
        if grown.is_none() {
            self.flush();
        }
        self.tolerance = if grown.is_some() {
            self.tolerance.min(tolerance)
        } else {
            tolerance
        };
        self.open = grown.or(Some(arc));
        self.merged.push(arc);
    }

    fn flush(&mut self) {
        let Some(arc) = self.open.take() else { return };
        let (from, to) = (arc.from.point, arc.to);
        let is_line = arc.is_straight() && arc.sweep.abs() * arc.length <= MERGING * self.tolerance;
        let points = self
            .merged
            .iter()
            .flat_map(|part| [part.from.point, part.middle()]);
        let gaps = points.map(|point| {
            if is_line {
                point.distance_to_segment(from, to)
            } else {
                arc.distance(point)
            }
        });
        let (distance, parts) = (gaps.fold(0.0, f64::max), std::mem::take(&mut self.merged));
        if distance > self.tolerance && parts.len() > 1 {
            // Each joint was on the circle when it was merged, but the circle has crept away since.
            for part in parts {
                (self.open, self.merged) = (Some(part), vec![part]);
                self.flush();
            }
            return;
        }
        self.pieces.push(if is_line {
            Piece::Line { to }
        } else {
            Piece::Arc {
                via: arc.middle(),
                to,
                sweep: arc.sweep,
            }
        });
        self.curvatures.push(parts[0].from.curvature);
        self.distance = self.distance.max(distance);
    }
}
