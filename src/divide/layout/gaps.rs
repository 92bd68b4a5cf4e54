//! Parts and gaps in turn along one stretch.
//!
//! Link k joins points k and k + 1. An even link is a part, of the unknown length c, and an odd one is a gap. With xₖ
//! the move of point k along the curve, and nearₖ and farₖ the cosines between the link and the curve at its ends,
//! Newton's step solves farₖ·xₖ₊₁ − nearₖ·xₖ = wanted − length, plus the change of c if the link is a part. From
//! x₀ = 0 that gives each xₖ as a constant plus a multiple of the change, and the last, which is 0, gives the change.
//!
//! It starts from arcs in proportion. At corners it starts from walks from both ends, joined where they fit best.
//! The constants are budgets, chosen by trial. They have no effect on accuracy, as every result is measured.

use std::ops::ControlFlow;

use crate::curve::{Curve, Shape, Trace};
use crate::divide::crossings::{Way, crossings};
use crate::divide::partition::{AGREEMENT, ROUNDINGS, grain};
use crate::divide::{DivideOptions, Partition};

const MAX_STEPS: usize = 40;
const MAX_HALVINGS: usize = 6;

/// Newton's method stops once every link is right to this share of the shorter of a part and a gap.
const POLISHED: f64 = 1e-12;

/// One step closes at most this share of the way between neighbours, so that they stay in order.
const CLOSING: f64 = 0.8;

/// A part under this share of the mean arc is no part.
const COLLAPSED: f64 = 1e-6;

/// The lengths of a part that are tried by halving, those sampled after that, and the most links in all their walks.
const HALVINGS: usize = 24;
const SAMPLES: usize = 200;
const MAX_WALKED: usize = 4_000_000;

/// Multiples of the golden ratio's fraction spread evenly over [0, 1).
const SPREAD: f64 = 0.618_033_988_75;

/// A stretch, and the number of parts and gaps together that it is to have.
pub(crate) struct Gapped<'a, const D: usize> {
    shape: &'a Shape<D>,
    links: usize,
    gap: f64,
    options: &'a DivideOptions,
    trace: Trace<D>,
}

/// A chain, measured.
struct Measured {
    t: Vec<f64>,
    /// For each link, what it lacks of its length, and its `near` and `far`.
    rows: Vec<[f64; 3]>,
    /// The mean of the parts.
    chord: f64,
    squares: f64,
    worst: f64,
    /// One rounding of a link.
    noise: f64,
}

impl<'a, const D: usize> Gapped<'a, D> {
    pub fn new(shape: &'a Shape<D>, links: usize, gap: f64, options: &'a DivideOptions) -> Self {
        Self {
            shape,
            links,
            gap,
            options,
            trace: Trace::rough(shape, (2 * links).clamp(64, 1 << 16)),
        }
    }

    /// The parts and gaps that Newton's method reaches from the parameters `t`. Its `chord` is that of the parts.
    pub fn near(&self, t: &[f64]) -> Option<Partition<D>> {
        (t.len() == self.links + 1)
            .then(|| self.polish(t.iter().map(|t| self.trace.length_at(*t)).collect()))?
    }

    /// The partition that Newton's method reaches from arcs in the proportion of the parts and gaps.
    pub fn in_proportion(&self) -> Option<Partition<D>> {
        let part = self.longest_part();
        let place = |k: usize| k.div_ceil(2) as f64 * part + (k / 2) as f64 * self.gap;
        (part > 0.0).then(|| self.polish((0..=self.links).map(place).collect()))?
    }

    /// The first partition found that `is_good`, or else the one with the longest parts.
    pub fn solve(&self, is_good: impl Fn(&Partition<D>) -> bool) -> Option<Partition<D>> {
        let mut best = self.in_proportion();
        if best.as_ref().is_some_and(&is_good) {
            return best;
        }
        let (mut low, mut high) = (0.0_f64, 1.01 * self.longest_part());
        for round in 0..(HALVINGS + SAMPLES).min(MAX_WALKED / self.links) {
            if high <= 0.0 || self.options.control.is_cancelled() {
                break;
            }
            let mut part = low.midpoint(high);
            if let Some(sample) = round.checked_sub(HALVINGS).map(|sample| sample as f64) {
                // The window moves the end of a walk by a few parts, and widens slowly.
                let parts = (2.0 + sample.sqrt()) * ((sample * SPREAD).fract() - 0.5);
                part *= (2.0 * parts / self.links as f64).exp();
            }
            let forward = self.walk(part, Way::Forward);
            if round < HALVINGS {
                *(if forward.len() > self.links {
                    &mut low
                } else {
                    &mut high
                }) = part;
            }
            let joined = self.joined(&forward, &self.walk(part, Way::Backward), part);
            let Some(found) = joined.and_then(|t| self.near(&t)) else {
                continue;
            };
            if is_good(&found) {
                return Some(found);
            }
            if best.as_ref().is_none_or(|best| found.chord > best.chord) {
                best = Some(found);
            }
        }
        best
    }

    /// What the gaps leave of the stretch for each part.
    fn longest_part(&self) -> f64 {
        (self.trace.length() - (self.links / 2) as f64 * self.gap) / self.links.div_ceil(2) as f64
    }

    fn wanted(&self, link: usize, part: f64) -> f64 {
        if link.is_multiple_of(2) {
            part
        } else {
            self.gap
        }
    }

    /// Lays off the links from one end, each to the nearest crossing, as far as they fit.
    fn walk(&self, part: f64, way: Way) -> Vec<f64> {
        let forward = way == Way::Forward;
        let mut t = vec![self.shape.domain()[usize::from(!forward)]];
        for step in 0..self.links {
            let link = if forward { step } else { self.links - 1 - step };
            let reached = crossings(
                self.shape,
                t[step],
                self.wanted(link, part),
                way,
                &mut |next| {
                    t.push(next);
                    ControlFlow::Break(())
                },
            );
            if reached.is_continue() {
                break;
            }
        }
        t
    }

    /// The start of one walk and the rest of the other, with the link between them as near to its length as can be.
    fn joined(&self, forward: &[f64], backward: &[f64], part: f64) -> Option<Vec<f64>> {
        let misfit = |link: usize| {
            let (from, to) = (*forward.get(link)?, *backward.get(self.links - 1 - link)?);
            let length = self.shape.local(from).distance(self.shape.local(to));
            (from < to).then(|| (link, (length - self.wanted(link, part)).abs()))
        };
        let misfits = (0..self.links).filter_map(misfit);
        let (link, _) = misfits.min_by(|a, b| a.1.total_cmp(&b.1))?;
        let rest = backward[..self.links - link].iter().rev();
        Some(forward[..=link].iter().chain(rest).copied().collect())
    }

    /// Newton's method from these lengths along the trace.
    fn polish(&self, mut s: Vec<f64>) -> Option<Partition<D>> {
        (s[0], s[self.links]) = (0.0, self.trace.length());
        let mut now = self.measure(&s);
        for _ in 0..MAX_STEPS {
            let polished = now.worst <= POLISHED * now.chord.min(self.gap) + now.noise;
            if polished || self.options.control.is_cancelled() {
                break;
            }
            let moves = newton_step(&now.rows);
            let mut share: f64 = 1.0;
            for (s, moves) in s.windows(2).zip(moves.windows(2)) {
                let (room, closing) = (CLOSING * (s[1] - s[0]), moves[0] - moves[1]);
                if closing * share > room {
                    share = room / closing;
                }
            }
            if !moves.iter().sum::<f64>().is_finite() || !(0.0..=1.0).contains(&share) {
                break;
            }
            let better = (0..=MAX_HALVINGS).find_map(|halvings| {
                let share = share / f64::from(1 << halvings);
                let moved: Vec<f64> = s.iter().zip(&moves).map(|(s, x)| s + share * x).collect();
                let then = self.measure(&moved);
                (then.squares < now.squares).then_some((moved, then))
            });
            let Some(better) = better else { break };
            (s, now) = better;
        }
        let rounding = ROUNDINGS * (self.shape.coordinate_epsilon() + now.noise);
        let agreement = AGREEMENT * now.chord.min(self.gap) + rounding;
        let is_sound = 2.0 * now.worst <= self.options.tolerance.unwrap_or(agreement)
            && now.chord > rounding.max(COLLAPSED * self.trace.length() / self.links as f64)
            && now.t.windows(2).all(|pair| pair[0] < pair[1]);
        is_sound.then(|| Partition {
            chord: now.chord,
            ..Partition::at(self.shape, now.t)
        })
    }

    fn measure(&self, s: &[f64]) -> Measured {
        let [start, end] = self.shape.domain();
        let (mut t, mut rows) = (vec![start], Vec::with_capacity(self.links));
        let ([mut from, mut leaving], mut step) = (self.shape.point_and_derivative(start), 0);
        let mut speed: f64 = 0.0;
        for (link, s) in s[1..].iter().enumerate() {
            step = self.trace.step_at(*s, step);
            let (at, rate) = self.trace.parameter(step, *s);
            t.push(if link + 1 == self.links { end } else { at });
            let [to, velocity] = self.shape.point_and_derivative(t[link + 1]);
            let (along, arriving) = ((to - from).unit(), velocity * rate);
            rows.push([from.distance(to), along.dot(leaving), along.dot(arriving)]);
            (from, leaving, speed) = (to, arriving, speed.max(velocity.length()));
        }
        // Summed as differences from the first, so that their small errors keep their digits.
        let first = rows[0][0];
        let excess: f64 = rows.iter().step_by(2).map(|row| row[0] - first).sum();
        let chord = first + excess / self.links.div_ceil(2) as f64;
        let (mut squares, mut worst) = (0.0, 0.0);
        for (link, row) in rows.iter_mut().enumerate() {
            row[0] = self.wanted(link, chord) - row[0];
            (squares, worst) = (squares + row[0] * row[0], row[0].abs().max(worst));
        }
        Measured {
            t,
            rows,
            chord,
            squares,
            worst,
            noise: self.shape.local_rounding() + grain(self.shape, speed),
        }
    }
}

/// The move of each point.
fn newton_step(rows: &[[f64; 3]]) -> Vec<f64> {
    let mut terms = vec![[0.0; 2]];
    for (link, &[missing, near, far]) in rows.iter().enumerate() {
        let [constant, multiple] = terms[link];
        // The last point stays, so its `far`, which is 0 where the curve stops, cancels.
        let far = if link + 1 == rows.len() { 1.0 } else { far };
        let of_change = if link.is_multiple_of(2) { 1.0 } else { 0.0 };
        terms.push([missing + near * constant, of_change + near * multiple].map(|term| term / far));
    }
    let [constant, multiple] = std::mem::take(&mut terms[rows.len()]);
    let change = -constant / multiple;
    terms
        .iter()
        .map(|[constant, multiple]| constant + multiple * change)
        .collect()
}
