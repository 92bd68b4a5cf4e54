//! Spans in the plane whose distance from a chord is quick to find: lines, cubics, conics and convex quintics.
//!
//! Each is held in powers of its own parameter u, from 0 to 1. No [`Form`] branches on a value, so loops over its
//! functions compile to vector instructions.

mod conic;
mod cubic;
mod quintic;
mod regulator;

use crate::Point;
use crate::curve::{Shape, Span};
use conic::Conic;
use cubic::Cubic;
use quintic::Quintic;
pub(super) use regulator::Regulator;

/// Stands for the error of an arc that a form cannot measure, such as one that turns back along its chord.
pub(super) const UNMEASURED: f64 = -1.0;

/// What the methods ask of one piece. `rounding` is how far an arc may move backwards unseen, as it seems to where a
/// control point is doubled.
pub(super) trait Form: Copy {
    fn point(&self, u: f64) -> Point<2>;

    /// The greatest distance of a part of the piece from a chord, times the chord's length, or [`UNMEASURED`]. The
    /// part's start is left out, since it is on the chord or is the end of the part before.
    fn offset(&self, range: [f64; 2], chord: &Chord, rounding: f64) -> f64;

    /// The greatest distance of an arc of the piece from its own segment, or [`UNMEASURED`].
    #[inline(always)]
    fn error(&self, from: f64, to: f64, rounding: f64) -> f64 {
        let chord = Chord::new(self.point(from), self.point(to));
        let offset = self.offset([from, to], &chord, rounding);
        chord.error(offset, offset)
    }

    /// About the greatest square of half the second derivative.
    fn squared_bend(&self) -> f64;

    /// Its regulator, with lengths multiplied by `scale`.
    fn regulator(&self, scale: f64) -> impl Regulator;
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// It has the form of a cubic, but needs no nodes of its own.
    Line(Cubic),
    Cubic(Cubic),
    Conic(Conic),
    Quintic(Quintic),
}

/// Runs the same generic code on the form inside a [`Piece`].
macro_rules! with_form {
    ($piece:expr, $form:ident => $body:expr) => {{
        use $crate::flatten::piece::Kind;
        match &$piece.kind {
            Kind::Line($form) | Kind::Cubic($form) => $body,
            Kind::Conic($form) => $body,
            Kind::Quintic($form) => $body,
        }
    }};
}
pub(super) use with_form;

/// A form, and the range of the curve's parameter that it covers.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub kind: Kind,
    pub start: f64,
    pub end: f64,
    /// The change of u for each unit of the curve's parameter.
    rate: f64,
}

impl Piece {
    /// A form for a span that is no polynomial of degree three or less.
    #[inline(never)]
    fn other_kind<const D: usize>(span: &Span<D>) -> Option<Kind> {
        match span.is_rational() {
            _ if D != 2 => None,
            true => Conic::of(span).map(Kind::Conic),
            false => Quintic::of(span).map(Kind::Quintic),
        }
    }

    /// Adds these spans to `pieces` until one has no form, and says whether all have one. A formula's spans are only a
    /// fit, and its points must come from the formula.
    #[inline(always)]
    pub fn add_all<const D: usize>(
        shape: &Shape<D>,
        spans: std::ops::Range<usize>,
        pieces: &mut Vec<Self>,
    ) -> bool {
        /// Pieces take more memory than their spans, which is not worth it past this many.
        const MOST_SPANS: usize = 1_000_000;
        if shape.is_formula() || spans.len() > MOST_SPANS {
            return false;
        }
        let breaks = shape.breaks()[spans.start..=spans.end].windows(2);
        pieces.reserve(spans.len());
        for (span, range) in shape.spans()[spans].iter().zip(breaks) {
            let (start, end) = (range[0], range[1]);
            let mut add = |kind| {
                pieces.push(Self {
                    kind,
                    start,
                    end,
                    rate: 1.0 / (end - start),
                })
            };
            match span
                .powers()
                .map(|powers| Cubic::new(span.points[0].resized(), powers))
            {
                Some(line) if span.degree() == 1 => add(Kind::Line(line)),
                Some(cubic) => add(Kind::Cubic(cubic)),
                None => match Self::other_kind(span) {
                    Some(kind) => add(kind),
                    None => return false,
                },
            }
        }
        true
    }

    #[inline(always)]
    pub fn is_line(&self) -> bool {
        matches!(self.kind, Kind::Line(_))
    }

    /// The piece's own parameter at the curve's `t`.
    #[inline(always)]
    pub fn u(&self, t: f64) -> f64 {
        (t - self.start) * self.rate
    }

    #[inline(always)]
    pub fn point(&self, t: f64) -> Point<2> {
        with_form!(self, form => form.point(self.u(t)))
    }
}

/// The error of an arc that begins in the first of `pieces` and ends in any, or [`UNMEASURED`].
#[inline(always)]
pub(super) fn error_across(pieces: &[Piece], from: f64, to: f64, rounding: f64) -> f64 {
    // Nearly all such arcs cross one joint between polynomials, and with no loop the two halves are measured side by side.
    if let [first, second, ..] = pieces
        && let (Kind::Line(before) | Kind::Cubic(before), Kind::Line(after) | Kind::Cubic(after)) =
            (&first.kind, &second.kind)
        && (first.end < to) & (to <= second.end)
    {
        let (from, to) = (first.u(from), second.u(to));
        let chord = Chord::new(before.point(from), after.point(to));
        let offsets = [
            before.offset([from, 1.0], &chord, rounding),
            after.offset([0.0, to], &chord, rounding),
        ];
        return chord.error(
            greater(offsets[0], offsets[1]),
            lesser(offsets[0], offsets[1]),
        );
    }
    let last = pieces
        .iter()
        .position(|piece| to <= piece.end)
        .unwrap_or(pieces.len() - 1);
    let chord = Chord::new(pieces[0].point(from), pieces[last].point(to));
    let (mut worst, mut least) = (0.0, 0.0);
    for piece in &pieces[..=last] {
        let range = [
            piece.u(greater(from, piece.start)),
            piece.u(lesser(to, piece.end)),
        ];
        let offset = with_form!(piece, form => form.offset(range, &chord, rounding));
        (worst, least) = (greater(offset, worst), lesser(offset, least));
    }
    chord.error(worst, least)
}

/// A segment, to measure pieces against.
#[derive(Clone, Copy)]
pub(super) struct Chord {
    from: Point<2>,
    along: Point<2>,
    length: f64,
}

impl Chord {
    #[inline(always)]
    fn new(from: Point<2>, to: Point<2>) -> Self {
        let along = to - from;
        Self {
            from,
            along,
            length: along.length(),
        }
    }

    /// The error of an arc, from the greatest and the least [offset](Form::offset) of its parts.
    #[inline(always)]
    fn error(&self, greatest: f64, least: f64) -> f64 {
        if (least >= 0.0) & (self.length > 0.0) {
            greatest / self.length
        } else {
            UNMEASURED
        }
    }

    /// [`Form::offset`] for a piece whose derivative has the direction of b + 2c·u + e·u², and whose distance from the
    /// chord's line, times the chord's length, is `offset`.
    ///
    /// That distance is stationary where the derivative is parallel to the chord, which is a quadratic equation. It is
    /// also the distance from the segment if the arc always moves forward along it. The speed that way has the sign of
    /// another quadratic, which is positive if its three Bernstein coefficients are.
    #[inline(always)]
    fn greatest_offset(
        &self,
        [b, c, e]: [Point<2>; 3],
        [low, high]: [f64; 2],
        rounding: f64,
        offset: impl Fn(f64) -> f64,
    ) -> f64 {
        let along = self.along;
        let (across_b, across_c, across_e) = (along.cross(b), along.cross(c), along.cross(e));
        // This form of the roots subtracts nothing. Where there are none, any place in the range will do.
        let q = -(across_c
            + greater(across_c * across_c - across_b * across_e, 0.0)
                .sqrt()
                .copysign(across_c));
        let extreme = greater(
            offset(within(q / across_e, [low, high])),
            offset(within(across_b / q, [low, high])),
        );
        let (b, c, e) = (along.dot(b), along.dot(c), along.dot(e));
        let speed = |u: f64, v: f64| b + c * (u + v) + e * (u * v);
        let slowest = lesser(lesser(speed(low, low), speed(high, high)), speed(low, high));
        let is_onward = (slowest * (low - high) < rounding * self.length) & (high >= low);
        if is_onward {
            greater(extreme, offset(high))
        } else {
            UNMEASURED
        }
    }
}

/// Unlike `max`, it is one instruction. It gives `b` if either is NaN.
#[inline(always)]
pub(super) fn greater<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}

#[inline(always)]
pub(super) fn lesser<T: PartialOrd>(a: T, b: T) -> T {
    if a < b { a } else { b }
}

/// The nearest value in a range, and its start for NaN.
#[inline(always)]
pub(super) fn within<T: PartialOrd>(value: T, [low, high]: [T; 2]) -> T {
    lesser(greater(value, low), high)
}
