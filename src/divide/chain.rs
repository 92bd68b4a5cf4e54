//! A chain of points on a curve, and Newton's method to make its chords equal.
//!
//! The unknowns are lengths along a polyline near the curve, not parameters, so that a step
//! means the same where the curve is fast, where it is slow and where it stops.

use super::DivideOptions;
use super::elimination::{Elimination, damped_step};
use super::links::{self, Lengths, Link};
use super::partition::{AGREEMENT, Partition, ROUNDINGS, grain};
use crate::curve::{Curve, Shape, Trace};

/// Newton's method goes on until the chords agree to this share, times their number up to 100. That is well inside
/// the promise, and makes the figures for a few chords come out round.
const POLISHED: f64 = 2e-12;

/// Enough steps for the slow convergence at a double root.
const MAX_STEPS: usize = 48;

/// A step is halved at most this often before the method gives up.
const MAX_HALVINGS: usize = 6;

/// After this many steps that gain under a tenth, the chain is stuck away from any partition.
const MAX_CRAWLS: usize = 4;

/// One step closes at most this share of the gap between neighbours, so that they stay in order.
const CLOSING: f64 = 0.8;

/// A chain with chords under this share of the mean arc has shrunk into the meeting ends of a closed curve.
const COLLAPSED: f64 = 1e-7;

/// Where Newton's method sticks with chords that agree to this share, it may be at a singular partition, such as
/// one with points on right-angled corners, and damped steps take over.
const NEARLY: f64 = 0.01;

/// The first and the least damping. Less would be lost in the rounding of the normal equations.
const DAMPING: [f64; 2] = [1e-3, 1e-12];

/// How long Newton's method goes on where its steps gain little.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Patience {
    /// For a start that is one of many: another is cheaper than a struggle with this one.
    Little,
    Much,
}

pub(super) struct Chain<'a, const D: usize> {
    pub shape: &'a Shape<D>,
    pub trace: &'a Trace<D>,
    pub options: &'a DivideOptions,
    /// Each point's length along the trace.
    pub s: Vec<f64>,
    /// The mean chord.
    pub chord: f64,
    /// Newton steps so far.
    pub iterations: usize,
    t: Vec<f64>,
    /// The step of the trace that each point but the first was last on. It seldom changes.
    steps: Vec<u32>,
    links: Vec<Link>,
    elimination: Elimination,
    moves: Vec<f64>,
    /// The longest chord minus the shortest.
    spread: f64,
    /// The sum of the squared relative errors of the chords.
    merit: f64,
    /// One rounding of a chord.
    noise: f64,
}

impl<'a, const D: usize> Chain<'a, D> {
    /// `count` chords at equal lengths along the trace.
    pub fn new(
        shape: &'a Shape<D>,
        trace: &'a Trace<D>,
        count: usize,
        options: &'a DivideOptions,
    ) -> Self {
        Self {
            shape,
            trace,
            options,
            s: (0..=count)
                .map(|k| trace.length() * (k as f64 / count as f64))
                .collect(),
            chord: 0.0,
            iterations: 0,
            t: vec![0.0; count + 1],
            steps: vec![0; count],
            links: vec![Link::default(); count],
            elimination: Elimination::default(),
            moves: Vec::new(),
            spread: 0.0,
            merit: 0.0,
            noise: 0.0,
        }
    }

    pub fn count(&self) -> usize {
        self.links.len()
    }

    /// Measures lengths along another trace of the same curve from now on.
    pub fn change_trace(&mut self, trace: &'a Trace<D>) {
        if !std::ptr::eq(self.trace, trace) {
            self.trace = trace;
            self.steps.fill(0);
        }
    }

    /// Puts the points at these parameters.
    pub fn place(&mut self, t: impl IntoIterator<Item = f64>) {
        self.s
            .iter_mut()
            .zip(t)
            .for_each(|(s, t)| *s = self.trace.length_at(t));
    }

    /// Measures the chords where the points now are.
    pub fn measure(&mut self) {
        let (trace, mut step, mut slowest_rate) = (self.trace, 0, f64::MAX);
        // A link's `far` holds the rate of its far end's parameter until it is measured.
        for (((s, t), link), known) in self.s[1..]
            .iter()
            .zip(&mut self.t[1..])
            .zip(&mut self.links)
            .zip(&mut self.steps)
        {
            step = trace.step_at(*s, step.max(*known as usize));
            *known = step as u32;
            (*t, link.far) = trace.parameter(step, *s);
            // A step of no length, as where a path is closed by a segment of one rounding, has no rate.
            slowest_rate = if 0.0 < link.far && link.far < slowest_rate {
                link.far
            } else {
                slowest_rate
            };
        }
        let ([start, end], count) = (self.shape.domain(), self.count());
        self.t[0] = start;
        if self.s[count] >= trace.length() {
            self.t[count] = end;
        }
        let Lengths {
            mean,
            spread,
            merit,
        } = links::measure(self.shape, &self.t, &mut self.links);
        (self.chord, self.spread, self.merit) = (mean, spread, merit);
        self.noise = self.shape.local_rounding() + grain(self.shape, 1.0 / slowest_rate);
    }

    /// Makes the chords equal from end to end, and returns the partition if it passes the check.
    pub fn finish(&mut self) -> Option<Partition<D>> {
        self.finish_with(Patience::Much)
    }

    pub fn finish_with(&mut self, patience: Patience) -> Option<Partition<D>> {
        let count = self.count();
        self.s[count] = self.trace.length();
        let solved = self.solve(count, POLISHED * count.min(100) as f64, MAX_STEPS, patience)
            || (patience == Patience::Much
                && self.spread < NEARLY * self.chord
                && self.solve_damped());
        solved
            .then(|| Partition::checked(self.shape, self.t.clone(), self.options.tolerance))
            .flatten()
    }

    /// Runs Newton's method with point `held` fixed until the chords agree to `share`, or to rounding.
    pub fn solve(&mut self, held: usize, share: f64, max_steps: usize, patience: Patience) -> bool {
        let (max_halvings, max_crawls) = match patience {
            Patience::Little => (1, 1),
            Patience::Much => (MAX_HALVINGS, MAX_CRAWLS),
        };
        self.measure();
        let mut crawls = 0;
        for _ in 0..max_steps {
            if self.chord < COLLAPSED * self.trace.length() / self.count() as f64 {
                return false;
            }
            let asked = self
                .options
                .tolerance
                .map(|tolerance| (0.5 * tolerance).min(1e-3 * self.chord));
            if self.spread <= asked.unwrap_or(share * self.chord + self.noise) {
                return true;
            }
            if crawls == max_crawls || self.options.control.is_cancelled() {
                break;
            }
            let (before, good_enough) = (self.merit, self.is_good_enough());
            self.iterations += 1;
            self.elimination.factor(&self.links, self.chord);
            self.elimination.step(held, &mut self.moves);
            // Once only rounding is left, a step gains little or nothing, and more would be wasted.
            if !self.advance(if good_enough { 0 } else { max_halvings })
                || (good_enough && self.merit > 0.25 * before)
            {
                break;
            }
            crawls += usize::from(self.merit > 0.9 * before);
        }
        self.is_good_enough()
    }

    fn solve_damped(&mut self) -> bool {
        let (mut damping, mut crawls) = (DAMPING[0], 0);
        for _ in 0..2 * MAX_STEPS {
            let polished = self.spread <= POLISHED * self.chord + self.noise;
            if polished || crawls == 3 * MAX_CRAWLS || self.options.control.is_cancelled() {
                break;
            }
            let before = self.merit;
            self.iterations += 1;
            damped_step(&self.links, self.chord, damping, &mut self.moves);
            damping = if self.advance(1) {
                (damping / 8.0).max(DAMPING[1])
            } else {
                damping * 32.0
            };
            crawls = if self.merit > 0.9 * before {
                crawls + 1
            } else {
                0
            };
        }
        self.is_good_enough()
    }

    fn is_good_enough(&self) -> bool {
        self.spread <= AGREEMENT * self.chord + ROUNDINGS * self.noise
    }

    /// Takes as much of the step as lessens the error, or leaves the chain where it was.
    fn advance(&mut self, halvings: usize) -> bool {
        let count = self.count();
        let mut share: f64 = 1.0;
        for (s, moves) in self.s.windows(2).zip(self.moves.windows(2)) {
            let (room, closing) = (CLOSING * (s[1] - s[0]), moves[0] - moves[1]);
            if closing * share > room {
                share = room / closing;
            }
        }
        if self.moves[count] > 0.0 {
            share = share.min((self.trace.length() - self.s[count]) / self.moves[count]);
        }
        if !self.moves.iter().sum::<f64>().is_finite() || share <= 0.0 {
            return false;
        }
        let (before, mut taken) = (self.merit, 0.0);
        for _ in 0..=halvings {
            self.shift(share - taken);
            if self.merit < before {
                return true;
            }
            (taken, share) = (share, share / 2.0);
        }
        self.shift(-taken);
        false
    }

    fn shift(&mut self, share: f64) {
        self.s
            .iter_mut()
            .zip(&self.moves)
            .for_each(|(s, step)| *s += share * step);
        self.measure();
    }

    /// The way that the points move when the last is free and the chords stay equal.
    pub fn tangent(&mut self) -> Vec<f64> {
        self.elimination.factor(&self.links, self.chord);
        self.elimination.tangent()
    }

    /// Whether the partition that the chain holds is one of a continuous family: pushed along the
    /// tangent, it settles where it was put instead of coming back. The chain is left disturbed.
    pub fn is_one_of_a_family(&mut self) -> bool {
        let (tangent, home) = (self.tangent(), self.s.clone());
        let push = 0.02 * self.chord;
        // At an isolated simple root the last point must move for the others to.
        tangent[self.count()].abs() < 1e-3
            && [push, -push].into_iter().any(|push| {
                self.s = home
                    .iter()
                    .zip(&tangent)
                    .map(|(s, along)| s + push * along)
                    .collect();
                self.finish().is_some()
                    && (0.5..2.0).contains(&(largest_difference(&self.s, &home) / push.abs()))
            })
    }
}

pub(super) fn largest_difference(a: &[f64], b: &[f64]) -> f64 {
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - b).abs())
        .fold(0.0, f64::max)
}
