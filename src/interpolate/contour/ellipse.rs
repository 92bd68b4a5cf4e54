//! An elliptical arc along some spans: a rational quadratic whose middle weight is under 1.

use super::Piece;
use super::middle::{Middle, PROBES, QUARTER_TURN, distance_from, greatest};
use crate::Point;

/// The least turn of an ellipse, in radians. Under it, the weight is lost in rounding.
const LEAST_TURN: f64 = 1e-4;

/// The sweep in the eccentric angle stays within this factor of the turn. Where the points call for a parabola or
/// a hyperbola, that gives an ellipse with axes of a size that other programs can work with.
const STRETCH: f64 = 4.0;

/// One leg of the tangents' triangle is at most this many times the other, or the ellipse would be a needle.
const LOPSIDED: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ellipse {
    ends: [Point<2>; 2],
    /// From the start to where the end tangents meet, and from there to the end.
    legs: [Point<2>; 2],
    /// Positive to the left.
    sweep: f64,
    weight: f64,
}

impl Ellipse {
    /// The arc with the spans' end points and end tangents that comes nearest to their halfway point.
    pub fn along(spans: &[Middle]) -> Option<Self> {
        let (from, to) = (spans.first()?.ends[0], spans.last()?.ends[1]);
        let turn: f64 = spans.iter().flat_map(Middle::arcs).map(|arc| arc.sweep).sum();
        let (chord, leaving, arriving) = (to.point - from.point, from.tangent(), to.tangent());
        let [first, second] = [chord.cross(arriving), leaving.cross(chord)].map(|leg| leg / leaving.cross(arriving));
        if !((LEAST_TURN..=QUARTER_TURN).contains(&turn.abs())
            && first < LOPSIDED * second
            && second < LOPSIDED * first)
        {
            return None;
        }
        let mut left = 0.5 * spans.iter().map(Middle::length).sum::<f64>();
        let halfway = spans.iter().find_map(|span| {
            left -= span.length();
            (left <= 0.0).then(|| span.at(left + span.length()).point - from.point)
        })?;
        // With barycentric coordinates a, b, c in the triangle, a point of the conic has b² = 4w²ac.
        let legs = [leaving * first, arriving * second];
        let area = legs[0].cross(chord);
        let (b, c) = (halfway.cross(chord) / area, legs[0].cross(halfway) / area);
        let wanted = b / (2.0 * ((1.0 - b - c) * c).sqrt());
        let sweep = (2.0 * wanted.min(1.0).acos()).max(turn.abs() / STRETCH).min((turn.abs() * STRETCH).min(3.0));
        Some(Self { ends: [from.point, to.point], legs, sweep: sweep.copysign(turn), weight: (0.5 * sweep).cos() })
    }

    fn denominator(&self, u: f64) -> f64 {
        1.0 - 2.0 * u * (1.0 - u) * (1.0 - self.weight)
    }

    fn point(&self, u: f64) -> Point<2> {
        let [first, second] = self.legs;
        self.ends[0] + (first * (2.0 * self.weight * u * (1.0 - u)) + (first + second) * (u * u)) / self.denominator(u)
    }

    pub fn distance(&self, spans: &[Middle]) -> f64 {
        greatest(PROBES * spans.len(), |u| distance_from(spans, self.point(u)))
    }

    pub fn curvatures(&self) -> impl Iterator<Item = f64> {
        let ([first, second], weight) = (self.legs, self.weight);
        (0..=PROBES).map(move |i| {
            let u = i as f64 / PROBES as f64;
            let v = 1.0 - u;
            let heading = first * (v * (weight * v + u)) + second * (u * (weight * u + v));
            0.5 * first.cross(second) * weight * (self.denominator(u) / heading.length()).powi(3)
        })
    }

    pub fn piece(&self) -> Piece {
        Piece::Ellipse { via: self.point(0.5), to: self.ends[1], sweep: self.sweep }
    }
}
