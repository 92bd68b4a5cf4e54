//! The one segment across a lone inflection that can beat the greedy walk.
//!
//! An S-shaped arc has a bulge on each side of its chord. Take the chord that is a tolerance from both. No chord that
//! starts earlier gets past the second bulge, and one that starts a little later must end sooner. So a walk that has
//! passed its start does best either to step back and take it, or to go on as it would have.
//!
//! Work in the frame of the tangent at the inflection, with y signed so that the slope s = dy/dx rises on both sides. A
//! line of slope m touches the bulges where s = m, and the two tangents there are m·Δx − Δy apart. A trial point with
//! the slope s is short of its bulge by k·(m − s)²/2, where k = |dx/ds|. So each step solves a quadratic for m.

use super::section::Section;
use crate::Point;
use crate::curve::Shape;

/// The bulges are aimed at this share of the tolerance, which leaves room for what the iterations leave.
const AIM: f64 = 1.0 - 2e-4;

/// An iteration ends when its step is under this share of the way. What is left is about the square of that.
const SETTLED: f64 = 5e-3;

/// The most steps of an iteration. The first few may only halve a poor guess.
const STEPS: usize = 20;

/// A segment that fits.
#[derive(Clone, Copy)]
pub(super) struct Shortcut {
    pub from: f64,
    pub to: f64,
    pub error: f64,
}

enum Miss {
    /// The segment would pass the room on this side, 0 or 1.
    Room(usize),
    Unsettled,
}

pub(super) struct Inflection<'a, const D: usize> {
    shape: &'a Shape<D>,
    /// Where the first bend ends and the second begins.
    range: [f64; 2],
    /// Where the first bend begins and the second ends.
    room: [f64; 2],
    tolerance: f64,
    span: usize,
}

impl<'a, const D: usize> Inflection<'a, D> {
    pub fn new(shape: &'a Shape<D>, range: [f64; 2], room: [f64; 2], tolerance: f64) -> Self {
        let span = shape.span_at(range[0]);
        Self {
            shape,
            range,
            room,
            tolerance,
            span,
        }
    }

    /// Where the segment would pass one of the section's `ends`, it is pinned there, and touches only the far bulge.
    pub fn shortcut(&self, section: &mut impl Section<D>, ends: [f64; 2]) -> Option<Shortcut> {
        let mut fitting = |[from, to]: [f64; 2]| {
            let error = (from < to).then(|| section.error(from, to))?;
            (error <= self.tolerance).then_some(Shortcut { from, to, error })
        };
        let side = match self.chord(None) {
            Ok(range) => return fitting(range),
            Err(Miss::Room(side)) if self.room[side] == ends[side] => side,
            Err(_) => return None,
        };
        match self.chord(Some(side)) {
            Ok(range) => fitting(range),
            Err(Miss::Room(_)) if self.room == ends => {
                fitting(ends).or_else(|| fitting(self.chord(Some(1 - side)).ok()?))
            }
            Err(_) => None,
        }
    }

    /// The point and two derivatives, from the spans even of a formula.
    #[inline(always)]
    fn jet(&self, t: f64) -> [Point<D>; 3] {
        let (breaks, mut index) = (self.shape.breaks(), self.span);
        if !(breaks[index]..=breaks[index + 1]).contains(&t) {
            index = self.shape.span_at(t);
        }
        let (span, rate) = (
            &self.shape.spans()[index],
            1.0 / (breaks[index + 1] - breaks[index]),
        );
        let u = (t - breaks[index]) * rate;
        let [point, first, second] = match span.powers() {
            Some(powers) => {
                let [b, c, d] = powers.map(Point::resized::<D>);
                let half_second = c + d * (3.0 * u);
                [
                    span.points[0] + (b + (c + d * u) * u) * u,
                    b + (c + half_second) * u,
                    half_second * 2.0,
                ]
            }
            None => span.jet(u),
        };
        [point, first * rate, second * (rate * rate)]
    }

    fn chord(&self, pinned: Option<usize>) -> Result<[f64; 2], Miss> {
        let (range, room, breaks) = (self.range, self.room, self.shape.breaks());
        let [origin, tangent, _] = self.jet(range[0].midpoint(range[1]));
        let along = tangent.unit();
        let framed = |t: f64| {
            let [point, first, second] = self.jet(t);
            [point - origin, first, second].map(|v| Point([along.dot(v), along.cross(v)]))
        };
        let mut t = [0, 1].map(|side| {
            if pinned == Some(side) {
                return room[side];
            }
            let span = self.shape.span_at(if side == 0 {
                range[0].next_down()
            } else {
                range[1]
            });
            let (way, width) = (room[side] - range[side], breaks[span + 1] - breaks[span]);
            range[side] + (0.5 * way.abs()).min(0.15 * width).copysign(way)
        });
        let (bulges, mut pressed) = (if pinned.is_some() { 1.0 } else { 2.0 }, [0; 2]);
        let free = || (0..2).filter(|side| pinned != Some(*side));
        let mut m = 0.0_f64;
        for _ in 0..STEPS {
            let jets = t.map(framed);
            let (mut s, mut k, mut sign, mut is_steep) = ([0.0; 2], [0.0; 2], 0.0, false);
            for side in free() {
                let [_, first, second] = jets[side];
                let turn = first.cross(second);
                // Where the curve is steep, or has run on into a line, the bulge is nearer if it is anywhere.
                if first[0] <= 0.5 * first[1].abs() || turn == 0.0 {
                    (t[side], is_steep) = (t[side].midpoint(range[side]), true);
                }
                sign = if side == 0 {
                    -turn.signum()
                } else {
                    turn.signum()
                };
                (s[side], k[side]) = (sign * first[1] / first[0], first[0].powi(3) / turn.abs());
            }
            if is_steep {
                continue;
            }
            let (across, height) = (
                jets[1][0] - jets[0][0],
                AIM * self.tolerance * (1.0 + m * m).sqrt(),
            );
            let (a, b) = (0.5 * (k[0] + k[1]), across[0] - k[0] * s[0] - k[1] * s[1]);
            let c = 0.5 * (k[0] * s[0] * s[0] + k[1] * s[1] * s[1])
                - sign * across[1]
                - bulges * height;
            let (before, root) = (m, (b * b - 4.0 * a * c).max(0.0).sqrt());
            m = if b > 0.0 {
                -2.0 * c / (b + root)
            } else {
                (root - b) / (2.0 * a)
            };
            let mut is_settled = root > 0.0 && (m * m - before * before).abs() < 1.0 - AIM;
            let mut tops = [Point::ZERO; 2];
            for side in free() {
                let (outward, [point, first, _]) = (2.0 * side as f64 - 1.0, jets[side]);
                let (way, step) = (
                    (t[side] - range[side]).abs(),
                    k[side] * (m - s[side]) / first[0],
                );
                is_settled &= step.abs() <= SETTLED * way;
                tops[side] = point + first * (outward * step);
                tops[side][1] =
                    sign * tops[side][1] + 0.5 * outward * k[side] * (m - s[side]).powi(2);
                let next = range[side] + outward * (way + step).max(0.25 * way).min(4.0 * way);
                if (room[side] - next) * outward > 0.0 {
                    t[side] = next;
                } else if pressed[side] == 2 {
                    return Err(Miss::Room(side));
                } else {
                    (t[side], is_settled) = (room[side] + 0.1 * (t[side] - room[side]), false);
                    pressed[side] += 1;
                }
            }
            if !is_settled {
                continue;
            }
            // Beyond a bulge the curve leaves its tangent as a parabola does, so the root of the gap is nearly linear.
            for side in free() {
                let outward = 2.0 * side as f64 - 1.0;
                let (top, mut step) = (
                    t[side],
                    outward * (2.0 * height * k[side]).sqrt() / jets[side][1][0],
                );
                let mut steps = 0..STEPS;
                while step.abs() > 0.5 * SETTLED * (t[side] - top).abs() {
                    steps.next().ok_or(Miss::Unsettled)?;
                    if t[side] == room[side] && step * outward > 0.0 {
                        return Err(Miss::Room(side));
                    }
                    t[side] = (t[side] + step).max(room[0]).min(room[1]);
                    let [point, first, _] = framed(t[side]);
                    let gap = outward
                        * (sign * point[1] - tops[side][1] - m * (point[0] - tops[side][0]));
                    step = 2.0 * ((height * gap).sqrt() - gap)
                        / (outward * (sign * first[1] - m * first[0]));
                }
                if step.is_nan() {
                    return Err(Miss::Unsettled);
                }
                t[side] = (t[side] + step).max(room[0]).min(room[1]);
            }
            return Ok(t);
        }
        Err(Miss::Unsettled)
    }
}
