//! An elliptical arc along some spans: a rational quadratic whose middle weight is under 1.

use super::Piece;
use super::gap::{self, Bezier};
use super::middle::{Middle, QUARTER_TURN};
use crate::Point;

/// The least turn of an ellipse, in radians. Under it, the weight is lost in rounding.
const LEAST_TURN: f64 = 1e-4;

/// The sweep in the eccentric angle stays within this factor of the turn. Where the points call for a parabola or
/// a hyperbola, that gives an ellipse with axes of a size that other programs can work with.
const STRETCH: f64 = 4.0;

/// One leg of the tangents' triangle is at most this many times the other, or the ellipse would be a needle.
const LOPSIDED: f64 = 4.0;

/// A weight that puts a vertex at an end is moved by this much, so that rounding leaves the vertex outside.
const NUDGE: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ellipse {
    ends: [Point<2>; 2],
    /// From the start to where the end tangents meet, and from there to the end.
    legs: [Point<2>; 2],
    /// The angle between the legs, positive to the left.
    turn: f64,
    /// The cosine of half the sweep in the eccentric angle.
    pub weight: f64,
}

impl Ellipse {
    /// The arc with the spans' end points and end tangents that comes nearest to their halfway point.
    pub fn along(spans: &[Middle]) -> Option<Self> {
        let (from, to) = (spans.first()?.ends[0], spans.last()?.ends[1]);
        let turn: f64 = spans
            .iter()
            .flat_map(Middle::arcs)
            .map(|arc| arc.sweep)
            .sum();
        let (chord, leaving, arriving) = (to.point - from.point, from.tangent(), to.tangent());
        let [first, second] =
            [chord.cross(arriving), leaving.cross(chord)].map(|leg| leg / leaving.cross(arriving));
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
        Some(
            Self {
                ends: [from.point, to.point],
                legs,
                turn,
                weight: 1.0,
            }
            .weighted(wanted),
        )
    }

    /// The arc with the same ends and tangents, and the nearest weight to this that [`STRETCH`] allows.
    pub fn weighted(&self, weight: f64) -> Self {
        let [least, most] = [
            (self.turn.abs() * STRETCH).min(3.0),
            self.turn.abs() / STRETCH,
        ]
        .map(|s| (0.5 * s).cos());
        Self {
            weight: weight.min(most).max(least),
            ..*self
        }
    }

    /// The least and the greatest weight that move it by no more than about `room`.
    pub fn weights_within(&self, room: f64) -> [f64; 2] {
        // The arc moves most at its shoulder, which is w / (1 + w) of the way from the chord to the legs' corner.
        let [first, second] = self.legs;
        let height = first.cross(second).abs() / (first + second).length();
        let (shoulder, shift) = (
            self.weight / (1.0 + self.weight),
            room * (0.5 * self.turn).cos() / height,
        );
        [(shoulder - shift).max(0.0), (shoulder + shift).min(0.5)]
            .map(|share| self.weighted(share / (1.0 - share)).weight)
    }

    /// The weights that put a vertex at its start and at its end. With a weight between them it holds no vertex.
    ///
    /// The curvature's slope at an end has the sign of 2w² − 1 − ρ cos τ, where τ is the turn and ρ is the far leg
    /// over the near one.
    fn vertex_weights(&self) -> [f64; 2] {
        let [first, second] = self.legs;
        [first, second].map(|near| {
            (0.5 + 0.5 * first.dot(second) / near.dot(near))
                .max(0.0)
                .sqrt()
        })
    }

    /// The range of weights with which its curvature is monotone.
    pub fn monotone_weights(&self) -> [f64; 2] {
        let [a, b] = self.vertex_weights();
        [a.min(b) + NUDGE, a.max(b) - NUDGE]
    }

    /// The weight that gives it a curvature at its start (0) or its end (1). It is NaN for one of the wrong sign.
    pub fn weight_for(&self, end: usize, curvature: f64) -> f64 {
        self.weight * (self.end_curvature(end) / curvature).sqrt()
    }

    fn end_curvature(&self, end: usize) -> f64 {
        0.5 * self.legs[0].cross(self.legs[1])
            / (self.weight.powi(2) * self.legs[end].length().powi(3))
    }

    fn denominator(&self, u: f64) -> f64 {
        1.0 - 2.0 * u * (1.0 - u) * (1.0 - self.weight)
    }

    fn point(&self, u: f64) -> Point<2> {
        let [first, second] = self.legs;
        self.ends[0]
            + (first * (2.0 * self.weight * u * (1.0 - u)) + (first + second) * (u * u))
                / self.denominator(u)
    }

    pub fn distance(&self, spans: &[Middle]) -> f64 {
        let [first, second] = self.legs;
        let conic = Bezier::new([
            (Point::ZERO, 1.0),
            (first, self.weight),
            (first + second, 1.0),
        ]);
        gap::distance(spans, self.ends[0], [conic])
    }

    /// Its curvature at its start, at the vertex that it may hold, and at its end. It is monotone between these.
    pub fn curvatures(&self) -> impl Iterator<Item = f64> + use<> {
        let ([first, second], weight, [a, b]) = (self.legs, self.weight, self.vertex_weights());
        let vertex = (weight < a.min(b) || weight > a.max(b)).then(|| {
            // Two conjugate semi-diameters give the product of the semi-axes, and the sum of their squares.
            let sine_squared = (1.0 - weight) * (1.0 + weight);
            let u = (first + second) * (0.5 / sine_squared.sqrt());
            let v = (first - second) * (0.5 * weight / sine_squared);
            let (product, sum) = (u.cross(v).abs(), u.dot(u) + v.dot(v));
            let major = (0.5 * (sum + (u.dot(u) - v.dot(v)).hypot(2.0 * u.dot(v)))).sqrt();
            let axis = if weight > a { major } else { product / major };
            (axis.powi(3) / product.powi(2)).copysign(self.turn)
        });
        [
            Some(self.end_curvature(0)),
            vertex,
            Some(self.end_curvature(1)),
        ]
        .into_iter()
        .flatten()
    }

    pub fn piece(&self) -> Piece {
        Piece::Ellipse {
            via: self.point(0.5),
            to: self.ends[1],
            sweep: (2.0 * self.weight.acos()).copysign(self.turn),
        }
    }
}
