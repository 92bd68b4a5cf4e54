//! The places in a section where the longest segment may not be the best.
//!
//! Where an arc and its chord bound a convex region, every part of the arc is at least as near to its own chord: the
//! shortest way from a point of the part to the long chord crosses the short one. So the greedy walk can lose only
//! where a segment that fits holds an inflection, turns by more than a half turn, or leaves the plane. A lone inflection
//! gets a [`Shortcut`]. All else is a *tangle*, which is left to the [search](super::search).

use std::ops::Range;

use super::corners::{self, CORNER};
use super::section::Section;
use super::shortcut::{Inflection, Shortcut};
use crate::Point;
use crate::curve::{Shape, Span};

/// A span that is not plainly convex has its curvature looked at this often for each degree.
const LOOKS_PER_DEGREE: usize = 4;

/// Legs of a control polygon are in line if they are within this many roundings of it.
const IN_LINE: f64 = 16.0;

/// A segment under this many tolerances long can be the tip of a hairpin.
const TIP: f64 = 4.0;

/// A half turn inside the tube shows in the polyline as a turn of over 120°, whose cosine is minus the root of this.
const HAIRPIN: f64 = 0.25;

/// In space, the plane of the polyline may turn by about 25° from node to node before that is a tangle.
const TWIST_COSINE: f64 = 0.9;

/// So few segments say too little of a space curve, and all of it is searched.
const FEW_IN_SPACE: usize = 16;

#[derive(Default)]
pub(super) struct Survey {
    /// In order, and not overlapping.
    pub shortcuts: Vec<Shortcut>,
    /// Ranges of the parameter, in no order.
    pub tangles: Vec<[f64; 2]>,
    /// The ranges between a bend to one side and a bend to the other.
    inflections: Vec<[f64; 2]>,
    /// The sign of the last bend, and where it ended.
    side: f64,
    since: f64,
}

impl Survey {
    /// Finds the inflections of a section. `has_kinks` says that its joints need not be smooth.
    #[inline]
    pub fn look_at<const D: usize>(
        &mut self,
        shape: &Shape<D>,
        spans: Range<usize>,
        has_kinks: bool,
        tolerance: f64,
    ) {
        self.shortcuts.clear();
        self.tangles.clear();
        self.inflections.clear();
        self.side = 0.0;
        if D != 2 {
            return;
        }
        let rounding = IN_LINE * shape.local_rounding();
        let turn = |a: Point<D>, b: Point<D>| {
            let turn = a.cross(b);
            let is_plain = turn * turn > rounding * rounding * (a.dot(a) + b.dot(b));
            if is_plain { turn } else { 0.0 }
        };
        for index in spans.clone() {
            let (span, range) = (
                &shape.spans()[index],
                corners::range(shape, &(index..index + 1)),
            );
            if index > spans.start {
                let before = &shape.spans()[index - 1];
                if let ([a, b], [_, c]) = (&before.points[..], &span.points[..]) {
                    self.bend(turn(*b - *a, *c - *b), [range[0]; 2]);
                }
                if has_kinks && is_kink(before, span) {
                    self.tangles.push([range[0]; 2]);
                }
            }
            match span.points[..] {
                [_, _] => {}
                [a, b, c] => self.bend(turn(b - a, c - b), range),
                [a, b, c, d] if !span.is_rational() => {
                    let turns = [
                        turn(b - a, c - b),
                        0.5 * turn(b - a, d - c),
                        turn(c - b, d - c),
                    ];
                    self.cubic(turns, range);
                    self.curls([b - a, c - b, d - c], range, tolerance);
                }
                _ => self.any_span(span, range, tolerance, turn),
            }
        }
    }

    #[inline(always)]
    fn bend(&mut self, turn: f64, [from, to]: [f64; 2]) {
        if turn != 0.0 {
            if turn * self.side < 0.0 {
                self.inflections.push([self.since, from]);
            }
            (self.side, self.since) = (turn.signum(), to);
        }
    }

    /// On a cubic, p′ × p″ is a quadratic with these Bernstein coefficients.
    #[inline(always)]
    fn cubic(&mut self, [x, y, z]: [f64; 3], [from, to]: [f64; 2]) {
        if (x >= 0.0 && y >= 0.0 && z >= 0.0) || (x <= 0.0 && y <= 0.0 && z <= 0.0) {
            return self.bend(x + y + z, [from, to]);
        }
        let (b, c) = (y - x, x - 2.0 * y + z);
        let q = -(b + (y * y - x * z).sqrt().copysign(b));
        let [first, second] = [q / c, x / q].map(|u| if u > 0.0 { u.min(1.0) } else { 0.0 });
        for pair in [0.0, first.min(second), first.max(second), 1.0].windows(2) {
            if pair[0] < pair[1] {
                let u = pair[0].midpoint(pair[1]);
                let range = [pair[0], pair[1]].map(|u| from + (to - from) * u);
                self.bend(x + (2.0 * b + c * u) * u, range);
            }
        }
    }

    /// Looks for tight places on a cubic with these legs, if it turns by more than a right angle.
    #[inline(always)]
    fn curls<const D: usize>(
        &mut self,
        [a, b, c]: [Point<D>; 3],
        [from, to]: [f64; 2],
        tolerance: f64,
    ) {
        const LOOKS: usize = 3 * LOOKS_PER_DEGREE;
        if a.dot(b) >= 0.0 && b.dot(c) >= 0.0 && a.dot(c) >= -CORNER * a.dot(a) {
            return;
        }
        for u in (0..=LOOKS).map(|look| look as f64 * (1.0 / LOOKS as f64)) {
            let (left, right) = (a.lerp(b, u), b.lerp(c, u));
            if is_tight(left.lerp(right, u) * 3.0, (right - left) * 6.0, tolerance) {
                self.tangles.push([from + (to - from) * u; 2]);
            }
        }
    }

    fn any_span<const D: usize>(
        &mut self,
        span: &Span<D>,
        [from, to]: [f64; 2],
        tolerance: f64,
        turn: impl Fn(Point<D>, Point<D>) -> f64,
    ) {
        let first = span.points[1] - span.points[0];
        let (mut left, mut right, mut is_onward) = (0.0, 0.0, true);
        for three in span.points.windows(3) {
            let turn = turn(three[1] - three[0], three[2] - three[1]);
            (left, right) = (turn.max(left), turn.min(right));
            is_onward &= first.dot(three[2] - three[1]) > 0.0;
        }
        if is_onward && (left == 0.0 || right == 0.0) {
            return self.bend(left + right, [from, to]);
        }
        let looks = LOOKS_PER_DEGREE * span.degree();
        for u in (0..=looks).map(|look| look as f64 / looks as f64) {
            let ([_, first, second], t) = (span.jet(u), from + (to - from) * u);
            self.bend(turn(first, second), [t; 2]);
            if is_tight(first, second, tolerance) {
                self.tangles.push([t; 2]);
            }
        }
    }

    /// Gives each inflection its shortcut. One that has none of its own, clear of its neighbours', is a tangle.
    #[inline]
    pub fn find_shortcuts<const D: usize>(
        &mut self,
        shape: &Shape<D>,
        section: &mut impl Section<D>,
        ends: [f64; 2],
        tolerance: f64,
    ) {
        for (index, range) in self.inflections.iter().enumerate() {
            let room = [
                index
                    .checked_sub(1)
                    .map_or(ends[0], |before| self.inflections[before][1]),
                self.inflections
                    .get(index + 1)
                    .map_or(ends[1], |next| next[0]),
            ];
            let found = Inflection::new(shape, *range, room, tolerance).shortcut(section, ends);
            match (found, self.shortcuts.last()) {
                (Some(next), Some(last)) if next.from < last.to => {
                    self.tangles.push([last.from, next.to])
                }
                (Some(next), _) => self.shortcuts.push(next),
                (None, _) => self.tangles.push(*range),
            }
        }
    }

    /// Adds the tangles that show in a polyline that fits: where it turns back, and in space where it twists.
    #[inline]
    pub fn look_along<const D: usize>(&mut self, t: &[f64], points: &[Point<D>], tolerance: f64) {
        if D != 2 && t.len() <= FEW_IN_SPACE {
            return self.tangles.push([t[0], t[t.len() - 1]]);
        }
        let (mut first, tip) = (Point::ZERO, (TIP * tolerance).powi(2));
        for (index, three) in points.windows(3).enumerate() {
            let (middle, last) = (three[1] - three[0], three[2] - three[1]);
            let turns_back =
                is_hairpin(middle, last) || (middle.dot(middle) < tip && is_hairpin(first, last));
            // By Lagrange's identity, the left side is (first × middle)·(middle × last).
            let twists = D != 2 && {
                let [a, b, c] = [first, middle, last].map(Point::unit);
                a.dot(b) * b.dot(c) - a.dot(c) * b.dot(b) < TWIST_COSINE * a.area(b) * b.area(c)
            };
            if turns_back || twists {
                self.tangles.push([t[index], t[index + 1]]);
            }
            first = middle;
        }
    }
}

/// Whether the radius of curvature is under two tolerances. A curl that fits in the tube has one under the tolerance,
/// but the looks may miss its tightest place. The polyline does not show a curl that lies inside one segment.
#[inline(always)]
fn is_tight<const D: usize>(first: Point<D>, second: Point<D>, tolerance: f64) -> bool {
    let squared = first.dot(first);
    2.0 * tolerance * first.cross(second).abs() > squared * squared.sqrt()
}

#[inline(always)]
fn is_hairpin<const D: usize>(before: Point<D>, after: Point<D>) -> bool {
    let dot = before.dot(after);
    dot < 0.0 && dot * dot > HAIRPIN * before.dot(before) * after.dot(after)
}

fn is_kink<const D: usize>(before: &Span<D>, after: &Span<D>) -> bool {
    match [before, after].map(|span| crate::curve::tangents(span, 0.0)) {
        [Some([_, arrives]), Some([leaves, _])] => {
            arrives.cross(leaves).abs() > CORNER * arrives.dot(leaves)
        }
        _ => false,
    }
}
