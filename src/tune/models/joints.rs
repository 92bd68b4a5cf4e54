//! Reads off a curve what is smooth, straight or circular, and makes the rules that keep it so.

use std::ops::RangeInclusive;

use smallvec::smallvec;

use super::arc::Arc;
use super::freedom::Ties;
use super::rules::{Blend, Measure, Rules, Tangent};
use crate::Point;

/// A node that turns by less than this, in radians, is meant to be smooth, and keeps its turn. Rounding a drawing
/// to three decimals turns a handle of a tenth of a unit by half as much.
const SMOOTH: f64 = 0.02;

/// A turn under this is only rounding, and is taken out. Two lines are one straight run if they turn by no more.
const NO_TURN: f64 = 1e-9;

/// A piece is straight if its control points are within this share of its chord from it: the rounding of a drawing.
const STRAIGHT: f64 = 1e-4;

/// Lengths that differ by less than this share are equal. Weights are often written with six or seven digits.
const EQUAL: f64 = 1e-5;

/// What a piece shows to its neighbours.
struct Ends {
    tangents: [Tangent; 2],
    is_straight: bool,
    radius: Option<f64>,
    /// Whether its start is smooth whatever the points do, as at a simple knot.
    is_blended: bool,
}

/// Takes the pieces of a curve in order.
pub(super) struct Joints<'a, const D: usize> {
    points: &'a [Point<D>],
    ties: &'a Ties,
    pub rules: Rules<D>,
    pieces: Vec<Ends>,
}

impl<'a, const D: usize> Joints<'a, D> {
    pub fn new(points: &'a [Point<D>], ties: &'a Ties) -> Self {
        Self {
            points,
            ties,
            rules: Rules::default(),
            pieces: Vec::new(),
        }
    }

    pub fn line(&mut self, from: usize, to: usize) {
        if !self.ties.are_tied(from, to) {
            self.pieces.push(Ends {
                tangents: [(); 2].map(|()| Tangent::Leg(Blend::leg(from, to))),
                is_straight: true,
                radius: None,
                is_blended: false,
            });
        }
    }

    /// A piece that these control points shape. `conic` is its Bézier form if it is a rational quadratic.
    pub fn curve(
        &mut self,
        controls: RangeInclusive<usize>,
        conic: Option<Conic>,
        is_blended: bool,
    ) {
        let (first, last) = (*controls.start(), *controls.end());
        let ties = self.ties;
        let apart = |end: usize| move |index: &usize| !ties.are_tied(end, *index);
        let (Some(second), Some(before)) = (
            controls.clone().find(apart(first)),
            controls.clone().rfind(apart(last)),
        ) else {
            return;
        };
        let is_straight = self.keep_straight(controls, STRAIGHT);
        let radius = conic
            .filter(|_| !is_straight)
            .and_then(|conic| self.keep_circular(&conic));
        self.pieces.push(Ends {
            tangents: [Blend::leg(first, second), Blend::leg(before, last)].map(Tangent::Leg),
            is_straight,
            radius,
            is_blended,
        });
    }

    /// If the points are in line, within a share of their chord, each keeps its place between the first and the last.
    pub fn keep_straight(&mut self, run: RangeInclusive<usize>, within: f64) -> bool {
        let (first, last) = run.into_inner();
        let (from, to) = (self.points[first], self.points[last]);
        let nearest = |index: usize| self.points[index].nearest_on_segment(from, to);
        if (first + 1..last).any(|index| nearest(index).0 > within * from.distance(to)) {
            return false;
        }
        for index in first + 1..last {
            if !self.ties.are_tied(index, first) && !self.ties.are_tied(index, last) {
                let share = nearest(index).1;
                let blend = Blend(smallvec![
                    (index, 1.0),
                    (first, share - 1.0),
                    (last, -share)
                ]);
                self.rules.fix(&blend, self.points);
            }
        }
        true
    }

    /// A conic is a circular arc if its legs are equal, and its chord is 2w times as long. w is then the cosine of half
    /// its sweep, and the radius is a leg over the tangent of that angle.
    fn keep_circular(&mut self, Conic { legs, weight }: &Conic) -> Option<f64> {
        let chord = legs[0].plus(1.0, &legs[1]);
        let length = |blend: &Blend| blend.at(self.points).length();
        let leg = length(&legs[0]);
        let ratios = [&legs[1], &chord].map(|blend| length(blend) / leg);
        if !((ratios[0] - 1.0).abs() < EQUAL && (ratios[1] - 2.0 * weight).abs() < EQUAL) {
            return None;
        }
        for (blend, ratio) in [legs[1].clone(), chord].into_iter().zip(ratios) {
            self.rules
                .zero(Measure::Ratio([blend, legs[0].clone()], ratio));
        }
        Some(leg * weight / (1.0 - weight * weight).sqrt())
    }

    pub fn arc(&mut self, arc: Arc) {
        if arc
            .points
            .iter()
            .all(|index| self.ties.are_tied(arc.points[0], *index))
        {
            return;
        }
        let radius = arc.radius(self.points).map(|(radius, _)| radius);
        if radius.is_some() {
            self.rules.keep(Measure::Lean(arc), self.points);
        }
        self.pieces.push(Ends {
            tangents: [1.0, -1.0].map(|side| Tangent::Arc(arc, side)),
            is_straight: false,
            radius,
            is_blended: false,
        });
    }

    /// Adds the rules of the nodes, with the last piece before the first if there is a `seam`.
    pub fn finish(mut self, seam: bool) -> Rules<D> {
        let pieces = std::mem::take(&mut self.pieces);
        let round = pieces.last().zip(pieces.first()).filter(|_| seam);
        for (before, after) in pieces.iter().zip(pieces.iter().skip(1)).chain(round) {
            if !after.is_blended {
                self.node(before, after);
            }
        }
        self.rules
    }

    fn node(&mut self, before: &Ends, after: &Ends) {
        let tangents = [before.tangents[1].clone(), after.tangents[0].clone()];
        let [a, b] = tangents.each_ref().map(|tangent| tangent.at(self.points));
        let turn = a.unit().distance(b.unit());
        let straight = before.is_straight && after.is_straight;
        if turn > if straight { NO_TURN } else { SMOOTH } {
            return;
        }
        for normal in normals((a.unit() + b.unit()).unit()) {
            let across = normal * a.length().max(b.length());
            let measure = Measure::Turn(tangents.clone(), across);
            if turn <= NO_TURN {
                self.rules.zero(measure);
            } else {
                self.rules.keep(measure, self.points);
            }
        }
        // Two arcs of one circle stay on one circle.
        let radii = before.radius.zip(after.radius);
        let Some((radius, _)) = radii.filter(|(a, b)| (a - b).abs() < EQUAL * a) else {
            return;
        };
        match tangents {
            [Tangent::Arc(first, _), Tangent::Arc(second, _)] => {
                // A flat arc's radius changes far more than its rise, so it is scaled down to that.
                let factor = (first.sides(self.points)[0].length() / radius).min(1.0);
                self.rules
                    .keep(Measure::Radii([first, second], factor), self.points);
            }
            [Tangent::Leg(first), Tangent::Leg(second)] => {
                self.rules
                    .zero(Measure::Ratio([first, second], a.length() / b.length()));
            }
            _ => {}
        }
    }
}

/// A rational quadratic with the weights 1, `weight`, 1.
pub(super) struct Conic {
    pub legs: [Blend; 2],
    pub weight: f64,
}

/// D − 1 unit vectors that are square to the unit vector `along` and to each other.
fn normals<const D: usize>(along: Point<D>) -> Vec<Point<D>> {
    let mut axes: [usize; D] = std::array::from_fn(|axis| axis);
    axes.sort_by(|a, b| along[*a].abs().total_cmp(&along[*b].abs()));
    let mut found: Vec<Point<D>> = Vec::new();
    for axis in &axes[..D - 1] {
        let mut normal = Point::ZERO;
        normal[*axis] = 1.0;
        for other in found.iter().chain([&along]) {
            normal -= *other * normal.dot(*other);
        }
        found.push(normal.unit());
    }
    found
}
