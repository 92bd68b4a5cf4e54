//! Béziers, paths and polylines: pieces end to end, over each of which the parameter grows by 1.

use std::ops::RangeInclusive;

use super::arc::Arc;
use super::freedom::Ties;
use super::joints::{Conic, Joints};
use super::rules::{Blend, Rules};
use crate::Point;
use crate::curve::{CurveError, Shape, Span};
use crate::document::Segment;
use crate::numeric::bernstein::binomials;

/// A piece, by the indices of its points.
#[derive(Clone)]
enum Piece {
    Line([usize; 2]),
    /// A polynomial one has no weights.
    Bezier(RangeInclusive<usize>, Vec<f64>),
    /// With the number of its segment.
    Arc(Arc, usize),
}

#[derive(Clone)]
pub(super) struct Pieces(Vec<Piece>);

impl Pieces {
    pub fn bezier(count: usize) -> Self {
        Self(vec![Piece::Bezier(0..=count - 1, Vec::new())])
    }

    pub fn polyline<const D: usize>(points: &[Point<D>], closed: bool) -> Self {
        let sides = (1..points.len()).filter(|to| points[to - 1] != points[*to]);
        Self(sides.map(|to| Piece::Line([to - 1, to])).collect()).closed(points, closed)
    }

    /// As in a [`Path`](crate::curve::Path), pieces of no length are left out.
    pub fn path<const D: usize>(points: &[Point<D>], segments: &[Segment], closed: bool) -> Self {
        let (mut pieces, mut to) = (Vec::new(), 0);
        for (number, segment) in segments.iter().enumerate() {
            let from = to;
            to += segment.degree();
            if points[from..=to].iter().all(|point| *point == points[from]) {
                continue;
            }
            pieces.push(match segment {
                Segment::Line { .. } => Piece::Line([from, to]),
                Segment::Bezier { weights, .. } => {
                    Piece::Bezier(from..=to, weights.clone().unwrap_or_default())
                }
                Segment::Arc { sweep, .. } => {
                    Piece::Arc(Arc::new([from, from + 1, to], *sweep, points), number)
                }
            });
        }
        Self(pieces).closed(points, closed)
    }

    fn closed<const D: usize>(mut self, points: &[Point<D>], closed: bool) -> Self {
        let last = points.len() - 1;
        self.0
            .extend((closed && points[last] != points[0]).then_some(Piece::Line([last, 0])));
        self
    }

    pub fn rules<const D: usize>(
        &self,
        points: &[Point<D>],
        ties: &Ties,
        closed: bool,
    ) -> Rules<D> {
        let mut joints = Joints::new(points, ties);
        for piece in &self.0 {
            match piece {
                Piece::Line([from, to]) => joints.line(*from, *to),
                Piece::Bezier(controls, weights) => {
                    let middle = controls.start() + 1;
                    let conic = (weights.len() == 3).then(|| Conic {
                        legs: [
                            Blend::leg(middle - 1, middle),
                            Blend::leg(middle, middle + 1),
                        ],
                        weight: weights[1] / (weights[0] * weights[2]).sqrt(),
                    });
                    joints.curve(controls.clone(), conic, false);
                }
                Piece::Arc(arc, _) => joints.arc(*arc),
            }
        }
        joints.finish(closed)
    }

    pub fn shape<const D: usize>(&self, points: &[Point<D>]) -> Result<Shape<D>, CurveError> {
        let (mut spans, mut breaks) = (Vec::with_capacity(self.0.len()), vec![0.0]);
        for (number, piece) in self.0.iter().enumerate() {
            let had = spans.len();
            match piece {
                Piece::Line(ends) => spans.push(Span::new(
                    ends.map(|index| points[index]).into(),
                    Vec::new(),
                )?),
                Piece::Bezier(controls, weights) => {
                    spans.push(Span::new(points[controls.clone()].into(), weights.clone())?)
                }
                Piece::Arc(arc, _) => spans.extend(arc.spans(points)?),
            }
            let count = spans.len() - had;
            breaks.extend((1..=count).map(|span| number as f64 + span as f64 / count as f64));
        }
        Shape::new(spans, breaks)
    }

    /// Adds the derivatives of force · point(t).
    pub fn pull<const D: usize>(
        &self,
        t: f64,
        points: &[Point<D>],
        force: Point<D>,
        add: &mut impl FnMut(usize, Point<D>),
    ) {
        let number = (t as usize).min(self.0.len() - 1);
        let u = (t - number as f64).clamp(0.0, 1.0);
        match &self.0[number] {
            Piece::Line([from, to]) => {
                add(*from, force * (1.0 - u));
                add(*to, force * u);
            }
            Piece::Bezier(controls, weights) => {
                let degree = controls.end() - controls.start();
                let mut basis = smallvec::SmallVec::<[f64; 24]>::from_slice(binomials(degree));
                let (mut rising, mut falling) = (1.0, 1.0);
                for index in 0..=degree {
                    basis[index] *= rising * weights.get(index).unwrap_or(&1.0);
                    basis[degree - index] *= falling;
                    (rising, falling) = (rising * u, falling * (1.0 - u));
                }
                let force = force / basis.iter().sum::<f64>();
                for (index, share) in controls.clone().zip(basis) {
                    add(index, force * share);
                }
            }
            Piece::Arc(arc, _) => arc.pull(u, points, force, add),
        }
    }

    /// Gives the arcs among `segments` the sweeps that go with these points.
    pub fn set_sweeps<const D: usize>(&self, segments: &mut [Segment], points: &[Point<D>]) {
        for piece in &self.0 {
            if let Piece::Arc(arc, number) = piece
                && let Some(Segment::Arc { sweep, .. }) = segments.get_mut(*number)
            {
                *sweep = arc.sweep(points);
            }
        }
    }

    /// The parameter on the path that is built anew from these points. `t` may have passed the seam.
    pub fn renumbered<const D: usize>(&self, t: f64, points: &[Point<D>]) -> f64 {
        match &self.0[t as usize % self.0.len()] {
            Piece::Arc(arc, _) => t.trunc() + arc.renumbered(t.fract(), points),
            _ => t,
        }
    }
}
