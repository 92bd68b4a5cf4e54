//! A section that is a run of [pieces](Piece), as the methods that walk along it see it.

use super::piece::{Form, Piece, error_across, with_form};
use super::section::{AnySection, Nodes, Section};
use crate::Point;
use crate::curve::Shape;
use crate::numeric::vector::{Arch, vectorised};

/// The values in a group: one vector with AVX2. Real outlines have only a few segments on each piece, so loops work on
/// whole groups and throw the surplus away. That spares them a scalar tail, and a branch that no CPU could predict.
pub(super) const LANES: usize = 4;

/// How far an arc of a piece may seem to move backwards, for rounding alone.
#[inline(always)]
pub(super) fn rounding<const D: usize>(shape: &Shape<D>) -> f64 {
    4.0 * shape.local_rounding()
}

pub(super) struct Run<'a, 'b, const D: usize> {
    pieces: &'a [Piece],
    /// The piece that was used last. Methods walk along the run, so the next one is near it.
    cursor: usize,
    rounding: f64,
    /// For the few arcs that the pieces cannot measure.
    general: &'a mut AnySection<'b, D>,
    arch: Arch,
}

impl<'a, 'b, const D: usize> Run<'a, 'b, D> {
    #[inline]
    pub fn new(general: &'a mut AnySection<'b, D>, pieces: &'a [Piece], arch: Arch) -> Self {
        Self {
            pieces,
            cursor: 0,
            rounding: rounding(general.shape),
            general,
            arch,
        }
    }

    /// The piece in which an arc from `t` begins.
    #[inline(always)]
    fn seek(&mut self, t: f64) -> usize {
        let piece = &self.pieces[self.cursor];
        if !(piece.start <= t && t < piece.end) {
            self.cursor = self.pieces[1..].partition_point(|piece| piece.start <= t);
        }
        self.cursor
    }

    #[inline(never)]
    fn error_across(&self, first: usize, from: f64, to: f64) -> f64 {
        error_across(&self.pieces[first..], from, to, self.rounding)
    }
}

/// The first group of a slice.
#[inline(always)]
pub(super) fn group(values: &[f64]) -> [f64; LANES] {
    values.first_chunk().copied().unwrap_or_default()
}

/// Sets the errors of the segments from `first` on that lie in a piece, and perhaps spoils a group beyond them.
/// Returns the first segment that ends past the piece. The nodes are padded with infinities.
#[inline(always)]
fn measure(
    piece: &Piece,
    form: impl Form,
    t: &[f64],
    errors: &mut [f64],
    mut first: usize,
    rounding: f64,
) -> usize {
    let (piece, end) = (*piece, piece.end);
    while t[first + 1] <= end {
        let (from, to) = (group(&t[first..]), group(&t[first + 1..]));
        let (mut found, mut inside) = ([0.0; LANES], 0);
        for lane in 0..LANES {
            found[lane] = form.error(piece.u(from[lane]), piece.u(to[lane]), rounding);
            inside += usize::from(to[lane] <= end);
        }
        errors[first..first + LANES].copy_from_slice(&found);
        first += inside;
    }
    first
}

/// A run of one piece, whose form is known, so that measuring a segment looks nothing up.
pub(super) struct Lone<'a, 'b, F, const D: usize> {
    pub run: Run<'a, 'b, D>,
    pub piece: Piece,
    pub form: F,
}

impl<F: Form, const D: usize> Section<D> for Lone<'_, '_, F, D> {
    #[inline(always)]
    fn error(&mut self, from: f64, to: f64) -> f64 {
        let error = self
            .form
            .error(self.piece.u(from), self.piece.u(to), self.run.rounding);
        if error >= 0.0 {
            error
        } else {
            self.run.general.error(from, to)
        }
    }

    fn measure(&mut self, nodes: &mut Nodes) {
        self.run.measure(nodes);
    }

    fn points(&self, t: &[f64], points: &mut Vec<Point<D>>) {
        self.run.points(t, points);
    }
}

impl<const D: usize> Section<D> for Run<'_, '_, D> {
    #[inline(always)]
    fn error(&mut self, from: f64, to: f64) -> f64 {
        let first = self.seek(from);
        let piece = &self.pieces[first];
        let error = if to <= piece.end {
            with_form!(piece, form => form.error(piece.u(from), piece.u(to), self.rounding))
        } else {
            self.error_across(first, from, to)
        };
        if error >= 0.0 {
            error
        } else {
            self.general.error(from, to)
        }
    }

    fn measure(&mut self, nodes: &mut Nodes) {
        let Nodes { t, values } = nodes;
        let count = values.len();
        let is_rising = t
            .windows(2)
            .fold(true, |all, pair| all & (pair[0] < pair[1]));
        if !is_rising {
            return values.fill(f64::INFINITY);
        }
        t.extend_from_slice(&[f64::INFINITY; LANES]);
        values.extend_from_slice(&[0.0; LANES]);
        let mut index = self.seek(t[0]);
        vectorised(
            self.arch,
            #[inline(always)]
            || {
                let mut first = 0;
                while first < count {
                    while t[first] >= self.pieces[index].end && index + 1 < self.pieces.len() {
                        index += 1;
                    }
                    let piece = &self.pieces[index];
                    first = with_form!(piece, form => measure(piece, *form, t, values, first, self.rounding));
                    if first < count && (t[first] < piece.end || index + 1 == self.pieces.len()) {
                        values[first] = self.error_across(index, t[first], t[first + 1]);
                        first += 1;
                    }
                }
            },
        );
        t.truncate(count + 1);
        values.truncate(count);
        if !values.iter().fold(true, |all, error| all & (*error >= 0.0)) {
            self.general.measure_unknown(nodes);
        }
    }

    fn points(&self, t: &[f64], points: &mut Vec<Point<D>>) {
        let (shape, mut rest) = (self.general.shape, t);
        let origin = shape.to_world(Point::ZERO).resized::<2>();
        for (index, piece) in self.pieces.iter().enumerate() {
            let is_last = index + 1 == self.pieces.len();
            let count = if is_last {
                rest.len()
            } else {
                rest.iter().take_while(|t| **t < piece.end).count()
            };
            let own;
            (own, rest) = rest.split_at(count);
            with_form!(piece, form => points.extend(own.iter().map(|t| (form.point(piece.u(*t)) + origin).resized())));
        }
    }
}
