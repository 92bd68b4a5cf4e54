//! A smooth section while it is being fitted: the unknowns at each knot, and what each span must do.

use super::Node;
use super::interval::Bounds;
use super::polygon::{LEAST_NOISE, angle_noise, index_after};
use super::spiral::{Spiral, wrapped};
use crate::Point;

/// The unknowns of a knot.
pub(super) const ANGLE: usize = 0;
pub(super) const CURVATURE: usize = 1;
pub(super) const OFFSET: usize = 2;

/// What a span's moments are drawn to and how strongly, and what it pays for leaving its cone.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pull {
    pub towards: [f64; 3],
    pub weight: f64,
    pub price: f64,
}

/// A point of the chain, and the span that follows it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Knot {
    /// The point is `base` moved along `normal` by the offset, which stays under `reach`.
    pub base: Point<2>,
    pub normal: Point<2>,
    pub reach: f64,
    pub values: [f64; 3],
    pub free: [bool; 3],
    pub bounds: Bounds,
    pub given: Option<usize>,
    /// Whether the user gave its tangent.
    pub is_pinned: bool,
    /// Whether a line or an arc that was recognised gives its tangent and its curvature.
    pub is_settled: bool,
    /// 1 if the points turn only left on the spans beside it, −1 if only right, and otherwise 0.
    pub side: f64,
    /// The curvature of the adjacent circle here, or at the nearest knot that has one.
    pub mean: f64,
    /// Whether the curvature must stay positive if it is lowest here, and negative if it is highest.
    pub keeps_sign: [bool; 2],

    /// 1 if the span's curvature must rise, and −1 if it must fall.
    pub trend: f64,
    /// Whether the span is excused from its trend.
    pub loose: bool,
    /// By how much the span may miss its condition.
    pub noise: f64,
    pub pull: Pull,
    /// If the span is part of a line or an arc that was recognised, how far its tangents may be off.
    pub primitive: Option<f64>,
    /// Whether the points put the span on a circle, which it follows however far that strays.
    pub is_circular: bool,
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
            bounds: Bounds::NONE,
            given: node.given,
            is_pinned: false,
            is_settled: false,
            side: 0.0,
            mean: node.curvature,
            keeps_sign: [false; 2],
            trend: 1.0,
            loose: false,
            noise: LEAST_NOISE,
            pull: Pull::default(),
            primitive: None,
            is_circular: false,
        }
    }

    /// A knot that stays at `node`.
    pub fn held(node: &Node) -> Self {
        Self {
            free: [false; 3],
            ..Self::new(node, 0.0)
        }
    }

    pub fn point(&self) -> Point<2> {
        self.base + self.normal * self.values[OFFSET]
    }

    pub fn node(&self) -> Node {
        Node {
            given: self.given,
            ..Node::new(
                self.point(),
                wrapped(self.values[ANGLE]),
                self.values[CURVATURE],
            )
        }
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

/// `count` spans in a row, from `first` on. On a ring they may run past the last to the first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stretch {
    pub first: usize,
    pub count: usize,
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
    #[inline]
    pub fn span_after(&self, span: usize, steps: isize) -> Option<usize> {
        index_after(span, steps, self.spans(), self.ring)
    }

    /// A span and those within `reach` of it.
    pub fn around(&self, span: usize, reach: isize) -> impl Iterator<Item = usize> + Clone + use<> {
        let (spans, ring) = (self.spans(), self.ring);
        (-reach..=reach).filter_map(move |steps| index_after(span, steps, spans, ring))
    }

    /// The index of the knot at the far end of a span.
    #[inline]
    pub fn far(&self, span: usize) -> usize {
        if span + 1 == self.knots.len() {
            0
        } else {
            span + 1
        }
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

    pub fn set_noise(&mut self) {
        let lengths: Vec<f64> = (0..self.spans())
            .map(|span| self.chord(span).length())
            .collect();
        for span in 0..self.spans() {
            let shortest = self
                .around(span, 1)
                .map(|other| lengths[other])
                .fold(f64::MAX, f64::min);
            self.knots[span].noise = angle_noise(self.rounding, lengths[span], shortest);
        }
    }

    /// The end of a span that must keep the sign of its curvature, if one must: 0 or 1, and the sign.
    /// Only the lowest and the highest point of a monotone part can bring a needless inflection.
    pub fn signed_end(&self, span: usize) -> Option<(usize, f64)> {
        let (near, far) = (&self.knots[span], &self.knots[self.far(span)]);
        let ends_part = |steps| {
            self.span_after(span, steps)
                .is_none_or(|i| self.knots[i].trend != near.trend || self.knots[i].loose)
        };
        let low_first = usize::from(near.trend < 0.0);
        let is_signed = [
            near.keeps_sign[low_first] && near.free[CURVATURE] && ends_part(-1),
            far.keeps_sign[1 - low_first] && far.free[CURVATURE] && ends_part(1),
        ];
        match is_signed {
            // Both ends cannot have their way, so the one that turns more does.
            [true, true] if far.mean.abs() > near.mean.abs() => Some((1, -near.trend)),
            [true, _] => Some((0, near.trend)),
            [_, true] => Some((1, -near.trend)),
            _ => None,
        }
    }

    /// A stretch with `before` and `after` more spans at its ends, as far as there are any.
    pub fn widened(&self, stretch: Stretch, [before, after]: [usize; 2]) -> Stretch {
        let (spans, Stretch { first, count }) = (self.spans(), stretch);
        match self.ring {
            true if before + count + after >= spans => Stretch {
                first: 0,
                count: spans,
            },
            true => Stretch {
                first: (first + spans - before) % spans,
                count: before + count + after,
            },
            false => {
                let start = first.saturating_sub(before);
                Stretch {
                    first: start,
                    count: (first + count + after).min(spans) - start,
                }
            }
        }
    }

    /// The same spans as stretches that neither overlap nor touch.
    pub fn merged(&self, mut stretches: Vec<Stretch>) -> Vec<Stretch> {
        stretches.sort_by_key(|stretch| stretch.first);
        let mut merged: Vec<Stretch> = Vec::new();
        for stretch in stretches {
            match merged
                .last_mut()
                .filter(|last| stretch.first <= last.first + last.count)
            {
                Some(last) => {
                    last.count = last.count.max(stretch.first + stretch.count - last.first)
                }
                None => merged.push(stretch),
            }
        }
        let (spans, mut swallowed) = (self.spans(), 0);
        if let Some((last, others)) = merged.split_last_mut().filter(|_| self.ring) {
            for next in others.iter() {
                if next.first + spans > last.first + last.count {
                    break;
                }
                last.count = last.count.max(next.first + spans + next.count - last.first);
                swallowed += 1;
            }
            if last.count >= spans {
                return vec![Stretch {
                    first: 0,
                    count: spans,
                }];
            }
        }
        merged.split_off(swallowed)
    }

    /// A copy of a stretch, with the knots held where it was cut.
    pub fn window(&self, Stretch { first, count }: Stretch) -> Window {
        if count == self.spans() {
            return Window {
                chain: self.clone(),
                first: 0,
            };
        }
        let mut knots: Vec<Knot> = (first..=first + count)
            .map(|i| self.knots[i % self.knots.len()])
            .collect();
        for (end, is_cut) in [(0, first > 0), (count, first + count < self.spans())] {
            if is_cut || self.ring {
                knots[end].free = [false; 3];
            }
        }
        Window {
            chain: Self {
                knots,
                ring: false,
                rounding: self.rounding,
            },
            first,
        }
    }

    /// Takes over a window's values and trends.
    pub fn adopt(&mut self, window: &Window) {
        let count = self.knots.len();
        for (i, knot) in window.chain.knots.iter().enumerate() {
            let own = &mut self.knots[(window.first + i) % count];
            *own = Knot {
                free: own.free,
                ..*knot
            };
        }
    }

    /// The place in a window of one of this chain's spans.
    pub fn place_in(&self, window: &Window, span: usize) -> usize {
        (span + self.knots.len() - window.first) % self.knots.len()
    }
}
