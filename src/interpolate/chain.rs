//! A smooth section while it is being fitted: the unknowns at each knot, and what each span must do.

use super::Node;
use super::spiral::{Spiral, wrapped};
use crate::Point;

/// The unknowns of a knot.
pub(super) const ANGLE: usize = 0;
pub(super) const CURVATURE: usize = 1;
pub(super) const OFFSET: usize = 2;

/// A span may miss its condition by this, in radians, besides what the rounding of the coordinates explains.
const LEAST_NOISE: f64 = 2e-11;

/// The roundings of the coordinates, over the shortest nearby chord, that reach a span's moments,
/// and the most that are allowed over its own chord.
const ROUNDINGS: [f64; 2] = [24.0, 50.0];

#[derive(Clone, Copy, Debug)]
pub(super) struct Knot {
    /// The point is `base` moved along `normal` by the offset, which stays under `reach`.
    pub base: Point<2>,
    pub normal: Point<2>,
    pub reach: f64,
    pub values: [f64; 3],
    pub free: [bool; 3],
    pub given: Option<usize>,
    /// The curvature of the adjacent circle here, or at the nearest knot that has one.
    pub mean: f64,
    /// Whether the curvature should stay positive if it is lowest here, and negative if it is highest.
    pub keeps_sign: [bool; 2],
    /// On the span that follows: 1 if the curvature must rise, and −1 if it must fall.
    pub trend: f64,
    /// Whether that span is excused from its trend.
    pub loose: bool,
    /// By how much that span may miss its condition.
    pub noise: f64,
}

impl Knot {
    /// A knot that starts at `node`, and can move along its normal by up to `reach`.
    pub fn new(node: &Node, reach: f64) -> Self {
        Self {
            base: node.point,
            normal: node.normal(),
            reach,
            values: [node.angle, node.curvature, 0.0],
            free: [true, true, reach > 0.0],
            given: node.given,
            mean: node.curvature,
            keeps_sign: [false; 2],
            trend: 1.0,
            loose: false,
            noise: LEAST_NOISE,
        }
    }

    pub fn point(&self) -> Point<2> {
        self.base + self.normal * self.values[OFFSET]
    }

    pub fn node(&self) -> Node {
        Node { given: self.given, ..Node::new(self.point(), wrapped(self.values[ANGLE]), self.values[CURVATURE]) }
    }
}

#[derive(Clone)]
pub(super) struct Chain {
    pub knots: Vec<Knot>,
    /// Whether a span leads from the last knot back to the first.
    pub ring: bool,
    /// One rounding of the caller's coordinates.
    pub rounding: f64,
}

/// A copy of a stretch of a chain, to be solved alone.
#[derive(Clone)]
pub(super) struct Window {
    pub chain: Chain,
    /// The index of its first knot in the whole chain.
    pub first: usize,
}

impl Chain {
    pub fn spans(&self) -> usize {
        self.knots.len() - usize::from(!self.ring)
    }

    /// The span `steps` after `span`, if there is one.
    pub fn span_after(&self, span: usize, steps: isize) -> Option<usize> {
        let (index, count) = (span as isize + steps, self.spans() as isize);
        (self.ring || (0..count).contains(&index)).then(|| index.rem_euclid(count) as usize)
    }

    /// The index of the knot at the far end of a span.
    #[inline]
    pub fn far(&self, span: usize) -> usize {
        if span + 1 == self.knots.len() { 0 } else { span + 1 }
    }

    #[inline]
    pub fn chord(&self, span: usize) -> Point<2> {
        let (from, to) = (&self.knots[span], &self.knots[self.far(span)]);
        // The offsets are kept apart from the bases, so that they keep their digits.
        (to.base - from.base) + (to.normal * to.values[OFFSET] - from.normal * from.values[OFFSET])
    }

    pub fn spiral(&self, span: usize) -> Spiral {
        let (from, to) = (&self.knots[span], &self.knots[self.far(span)]);
        let pair = |unknown: usize| [from.values[unknown], to.values[unknown]];
        Spiral::new(from.point(), self.chord(span), pair(ANGLE), pair(CURVATURE))
    }

    /// The noise of a span of this length whose neighbours are no shorter than `shortest`.
    pub fn noise(&self, length: f64, shortest: f64) -> f64 {
        LEAST_NOISE + self.rounding * (ROUNDINGS[0] / shortest).min(ROUNDINGS[1] / length)
    }

    pub fn set_noise(&mut self) {
        for span in 0..self.spans() {
            let nearby = (-1..=1).filter_map(|steps| self.span_after(span, steps));
            let shortest = nearby.map(|other| self.chord(other).length()).fold(f64::MAX, f64::min);
            self.knots[span].noise = self.noise(self.chord(span).length(), shortest);
        }
    }

    /// The end of a span that must keep the sign of its curvature, if one must: 0 or 1, and the sign.
    /// Only the lowest and the highest point of a monotone part can bring a needless inflection.
    pub fn signed_end(&self, span: usize) -> Option<(usize, f64)> {
        let (near, far) = (&self.knots[span], &self.knots[self.far(span)]);
        let turns = |steps| self.span_after(span, steps).is_none_or(|other| self.knots[other].trend != near.trend);
        let low_first = usize::from(near.trend < 0.0);
        if near.keeps_sign[low_first] && near.free[CURVATURE] && turns(-1) {
            Some((0, near.trend))
        } else if far.keeps_sign[1 - low_first] && far.free[CURVATURE] && turns(1) {
            Some((1, -near.trend))
        } else {
            None
        }
    }

    /// The `count` spans from `span` on, and `margin` more on either side. Knots where it was cut are held.
    pub fn window(&self, span: usize, count: usize, margin: usize) -> Window {
        let spans = self.spans();
        if self.ring && count + 2 * margin >= spans {
            return Window { chain: self.clone(), first: 0 };
        }
        let (first, last) = match self.ring {
            true => (span + spans - margin, span + spans + count + margin),
            false => (span.saturating_sub(margin), (span + count + margin).min(spans)),
        };
        let mut knots: Vec<Knot> = (first..=last).map(|i| self.knots[i % self.knots.len()]).collect();
        for (end, is_cut) in [(0, first > 0), (last - first, last < spans)] {
            if is_cut || self.ring {
                knots[end].free = [false; 3];
            }
        }
        Window { chain: Self { knots, ring: false, rounding: self.rounding }, first: first % self.knots.len() }
    }

    /// Takes over a window's values and trends.
    pub fn adopt(&mut self, window: &Window) {
        let count = self.knots.len();
        for (i, knot) in window.chain.knots.iter().enumerate() {
            let own = &mut self.knots[(window.first + i) % count];
            *own = Knot { free: own.free, ..*knot };
        }
    }

    /// The place in a window of one of this chain's spans.
    pub fn place_in(&self, window: &Window, span: usize) -> usize {
        (span + self.knots.len() - window.first) % self.knots.len()
    }
}
