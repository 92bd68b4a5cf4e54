//! Finds the curves that lie wholly on one other curve.
//!
//! The test is of the geometry, not of the numbers that define it, so it finds a double that runs backwards, starts
//! elsewhere or is cut into other segments. The curves are taken from the longest to the shortest, and each is compared
//! only with those that have been kept. So whatever is dropped has a curve left in its place.

use std::cell::Cell;
use std::ops::{ControlFlow, Range};

use super::tree::Tree;
use super::{place, takes_part};
use crate::Point;
use crate::curve::{Shape, Span, with_shape};
use crate::document::{Entry, extent};
use crate::message::Message;

/// The search may look at this many boxes for each span, which is several times what an ordinary drawing needs,
const WORK_PER_SPAN: usize = 400;
/// and at this many more, shared among the spans, for drawings in which many long curves pass close together.
const SHARED_WORK: usize = 200_000_000;
/// Finding the nearest point of a curved span costs about as much as looking at this many boxes.
const WORK_OF_PROJECTION: usize = 20;
/// Steps of the Gauss–Newton method to the nearest point, which converges quadratically for a point on the span.
const STEPS: usize = 8;
/// The bits of a length that count in ranking, so that of two copies the first in the file stays.
const RANKING_BITS: u32 = 16;
/// A tolerance is at least this share of the largest coordinate.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// What was dropped.
#[derive(Default)]
pub(super) struct Doubles {
    count: usize,
    /// A point on the first of them.
    first: Option<Point<3>>,
    /// Where the search first ran out of work.
    crowded: Option<Point<3>>,
}

impl Doubles {
    /// Drops each curve that keeps within `gap` of another, and within `share` of its own size. Returns whether any did.
    pub fn drop_from(&mut self, curves: &mut Vec<Entry>, gap: f64, share: f64) -> bool {
        let mut search = Search::new(curves);
        let mut dropped = vec![None; curves.len()];
        let allowance = WORK_PER_SPAN + SHARED_WORK / search.spans.len().max(1);
        for rank in 1..search.curves.len() {
            let Ranked { index, spans } = &search.curves[rank];
            let own = &search.spans[spans.clone()];
            let size = extent(own.iter().flat_map(|span| span.points.iter().copied()));
            let middle = own[own.len() / 2].point(0.5);
            search.tolerance = gap.min(share * size).max(ROUNDING * middle.magnitude());
            search.work.set(allowance * own.len());
            if search.is_double(spans, middle) {
                dropped[*index] = Some(middle);
                search.owners[spans.clone()].fill(None);
            } else if search.work.get() == 0 {
                self.crowded.get_or_insert(middle);
            }
        }
        let before = curves.len();
        self.first = self.first.or(dropped.iter().find_map(|place| *place));
        let mut dropped = dropped.into_iter();
        curves.retain(|_| dropped.next().flatten().is_none());
        self.count += before - curves.len();
        curves.len() < before
    }

    pub fn warnings(&self) -> Vec<Message> {
        let dropped = self.first.map(place).map(|place| match self.count {
            1 => format!("1 doubled curve, which lies on another at {place}, was left out"),
            count => format!(
                "{count} doubled curves, which lie on others, were left out, the first at {place}"
            ),
        });
        let crowded = self.crowded.map(place).map(|place| {
            format!(
                "too many curves pass near {place} to compare them all, so some doubles may be left"
            )
        });
        dropped
            .into_iter()
            .chain(crowded)
            .map(Message::from)
            .collect()
    }
}

/// A point on each of the `curves` that strays from all the `others` by more than `gap`, where that could be shown.
pub(super) fn uncovered(curves: &[Entry], others: &[Entry], gap: f64) -> Vec<Point<3>> {
    let search = Search {
        tolerance: gap,
        ..Search::new(others)
    };
    let spans = |curve| with_shape!(&curve, shape => world_spans(shape));
    let curves: Vec<_> = curves.iter().flat_map(Entry::build).map(spans).collect();
    let count: usize = curves.iter().map(Vec::len).sum();
    let strays = |span: &&Span<3>| {
        search.work.set(WORK_PER_SPAN + SHARED_WORK / count);
        !search.lies_on(span, [0.0, 1.0], &(0..search.spans.len())) && search.work.get() > 0
    };
    curves
        .iter()
        .filter_map(|spans| Some(spans.iter().find(strays)?.point(0.5)))
        .collect()
}

struct Ranked {
    /// Its place in the document.
    index: usize,
    spans: Range<usize>,
}

struct Search {
    /// The longest first.
    curves: Vec<Ranked>,
    spans: Vec<Span<3>>,
    /// The rank of each span's curve, until that is dropped.
    owners: Vec<Option<usize>>,
    tree: Tree,
    tolerance: f64,
    /// What is left for the curve in hand.
    work: Cell<usize>,
}

impl Search {
    fn new(entries: &[Entry]) -> Self {
        let mut built = Vec::new();
        for (index, entry) in entries
            .iter()
            .enumerate()
            .filter(|(_, entry)| takes_part(entry))
        {
            if let Ok(curve) = entry.build() {
                let length = (curve.length() as f32).to_bits();
                let step = 1 << (f32::MANTISSA_DIGITS - RANKING_BITS);
                let rank = std::cmp::Reverse(((length + step / 2) / step, curve.is_closed()));
                built.push((
                    rank,
                    index,
                    with_shape!(&curve, shape => world_spans(shape)),
                ));
            }
        }
        built.sort_by_key(|(rank, ..)| *rank);
        let (mut curves, mut spans, mut owners) = (Vec::new(), Vec::new(), Vec::new());
        for (rank, (_, index, own)) in built.into_iter().enumerate() {
            let start = spans.len();
            spans.extend(own);
            owners.resize(spans.len(), Some(rank));
            curves.push(Ranked {
                index,
                spans: start..spans.len(),
            });
        }
        let boxes = spans
            .iter()
            .map(|span| Point::bounds(span.points.iter().copied()).unwrap_or_default());
        Self {
            tree: Tree::new(boxes),
            curves,
            spans,
            owners,
            tolerance: 0.0,
            work: Cell::new(0),
        }
    }

    /// Tries each kept curve that passes through the `middle` of the one with these spans.
    fn is_double(&self, spans: &Range<usize>, middle: Point<3>) -> bool {
        let (own, mut tried) = (&self.spans[spans.clone()], None);
        self.any_span_at(middle, 0..spans.start, |found| {
            self.owners[found].is_some_and(|owner| {
                let cover = &self.curves[owner].spans;
                tried.replace(owner) != Some(owner)
                    && own.iter().all(|span| self.lies_on(span, [0.0, 1.0], cover))
            })
        })
    }

    /// Whether a part of `span` lies on the spans in `cover`. It is halved until each part lies on just one of them, or
    /// is shorter than the tolerance. Two different curves of degrees m and n share at most mn points (Bézout), so one
    /// more than that is tried.
    fn lies_on(&self, span: &Span<3>, [from, to]: [f64; 2], cover: &Range<usize>) -> bool {
        let half = f64::midpoint(from, to);
        let (middle, mut touches) = (span.point(half), false);
        let on_one = self.any_span_at(middle, cover.clone(), |found| {
            touches = true;
            let other = &self.spans[found];
            let steps = span.degree() * other.degree();
            (0..=steps).all(|i| {
                self.is_near(
                    span.point(from + (to - from) * i as f64 / steps as f64),
                    other,
                )
            })
        });
        let is_short = || {
            [from, to]
                .iter()
                .all(|&u| span.point(u).distance(middle) <= self.tolerance)
        };
        on_one
            || (touches
                && from < half
                && half < to
                && (is_short()
                    || [[from, half], [half, to]]
                        .into_iter()
                        .all(|part| self.lies_on(span, part, cover))))
    }

    /// Whether `accept` takes any kept span among those numbered that passes through `point`.
    fn any_span_at(
        &self,
        point: Point<3>,
        among: Range<usize>,
        mut accept: impl FnMut(usize) -> bool,
    ) -> bool {
        let mut accepted = false;
        self.tree.search(
            &|bounds| {
                (self.spend(1)
                    && bounds.first < among.end
                    && bounds.distance(point) <= self.tolerance)
                    .then_some(bounds.first as f64)
            },
            &mut |found| {
                accepted = among.contains(&found)
                    && self.owners[found].is_some()
                    && self.is_near(point, &self.spans[found])
                    && accept(found);
                if accepted {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            },
        );
        accepted
    }

    /// It can miss a point that is near, which keeps a double, but never takes one that is not.
    fn is_near(&self, point: Point<3>, span: &Span<3>) -> bool {
        if let [from, to] = span.points[..] {
            return point.distance_to_segment(from, to) <= self.tolerance;
        }
        if !self.spend(WORK_OF_PROJECTION) {
            return false;
        }
        let count = 4 * span.degree();
        let samples = (0..=count)
            .map(|i| i as f64 / count as f64)
            .map(|u| (span.point(u).distance(point), u));
        let mut u = samples
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(0.5, |(_, u)| u);
        (0..STEPS).any(|_| {
            let [at, velocity] = span.point_and_derivative(u);
            let step = (point - at).dot(velocity) / velocity.dot(velocity);
            // A span may start or end at rest.
            u = if step.is_finite() {
                (u + step).clamp(0.0, 1.0)
            } else {
                u + (0.5 - u) / count as f64
            };
            at.distance(point) <= self.tolerance
        })
    }

    fn spend(&self, work: usize) -> bool {
        self.work.set(self.work.get().saturating_sub(work));
        self.work.get() > 0
    }
}

fn world_spans<const D: usize>(shape: &Shape<D>) -> Vec<Span<3>> {
    let placed = |span: &Span<D>| Span {
        points: span
            .points
            .iter()
            .map(|point| shape.to_world(*point).resized())
            .collect(),
        weights: span.weights.clone(),
    };
    shape.spans().iter().map(placed).collect()
}
