//! Few segments: each as long as the tolerance allows, and then the errors evened out.
//!
//! This greedy walk gives the fewest segments wherever any part of a segment that fits would fit too, as on a gently
//! turning convex stretch: by induction no other polyline's k-th node is further along than its own. The
//! [survey](super::survey) finds where that fails.
//!
//! A short arc of length l and curvature κ is κ·l²/8 from its chord. So the square root of the error is nearly linear in
//! the segment's end, and a secant step on it lands almost on the answer. With the guess carried on from the segments
//! before, one or two measurements place a node. For the same reason, equal shares of the summed square roots of the
//! errors give nearly equal errors, which is how they are evened out.
//!
//! The constants affect only the count and the time. Every segment that is kept has been measured to fit.

use super::piece::{greater, lesser};
use super::section::{Nodes, Section};
use super::shortcut::Shortcut;
use super::{FlattenError, MAX_SEGMENTS};
use crate::Control;

/// A segment is long enough when its error is within this share of the tolerance. On a long polyline it is less,
/// so that all the shortfalls together stay far under one segment.
const SHORTFALL: f64 = 2e-5;

/// While no segment is known to be too long, the next guess is at most this many times longer.
const GROWTH: f64 = 8.0;

/// Errors that agree to this share of the tolerance are even.
pub(super) const EVEN: f64 = 0.03;

/// The most passes of evening over one stretch.
const PASSES: usize = 5;

/// Once a pass has been kept, the next must cut the spread of the errors to this share, or it is the last.
const PROGRESS: f64 = 0.6;

/// Segments between looks at the cancel flag.
const BATCH: usize = 1024;

/// The trend of the widths is carried on to the next guess only while it changes by under a tenth.
const STEADY: std::ops::Range<f64> = 0.9..1.1;

/// The end of a segment, and its error.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub t: f64,
    pub error: f64,
}

/// A place on the curve, and the power of a segment's length by which its error grows there.
#[derive(Clone, Copy)]
struct Estimate<T> {
    end: T,
    power: f64,
}

/// One section's greedy walk.
pub(super) struct Greedy<'a> {
    pub tolerance: f64,
    /// The rounding of a measured error.
    pub noise: f64,
    /// It gives up when there are more segments than this.
    pub most: usize,
    pub control: &'a Control,
    /// The curve's whole domain, for the progress.
    pub domain: [f64; 2],
}

impl Greedy<'_> {
    /// The error for a walk that needs more segments than it may have.
    pub fn too_many(&self) -> FlattenError {
        FlattenError::Tolerance {
            least: 4.0 * self.tolerance,
        }
    }

    /// Adds segments to `nodes` from its last node up to `end`. `guess` is about the width of the first.
    pub fn walk<const D: usize>(
        &self,
        section: &mut impl Section<D>,
        end: f64,
        guess: f64,
        nodes: &mut Nodes,
    ) -> Result<(), FlattenError> {
        self.walk_past(section, [end; 2], guess, &[], nodes)
    }

    /// Walks towards `end` until it is at or past `goal`, and takes the shortcuts that get further.
    pub fn walk_past<const D: usize>(
        &self,
        section: &mut impl Section<D>,
        [goal, end]: [f64; 2],
        guess: f64,
        shortcuts: &[Shortcut],
        nodes: &mut Nodes,
    ) -> Result<(), FlattenError> {
        let (mut from, mut guess, mut widths) = (nodes.end(), guess, [0.0; 2]);
        let mut shortcuts = &shortcuts[shortcuts.partition_point(|shortcut| shortcut.to <= from)..];
        let mut power = 2.0;
        while from < goal {
            let count = nodes.values.len();
            if count % BATCH == BATCH - 1 {
                self.control
                    .report((from - self.domain[0]) / (self.domain[1] - self.domain[0]));
                if self.control.is_cancelled() {
                    return Err(FlattenError::Cancelled);
                }
            }
            let window = (SHORTFALL * self.tolerance / (1.0 + 0.01 * count as f64)).max(self.noise);
            let mut next = self.reach(section, [from, end], guess, window, &mut power);
            while let [shortcut, rest @ ..] = shortcuts
                && shortcut.from <= from
            {
                shortcuts = rest;
                if shortcut.to > next.t && self.step_back(section, shortcut.from, nodes) {
                    (from, next) = (
                        shortcut.from,
                        End {
                            t: shortcut.to,
                            error: shortcut.error,
                        },
                    );
                }
            }
            let End { t: to, error } = next;
            if to <= from || count >= self.most.min(MAX_SEGMENTS) {
                return Err(self.too_many());
            }
            nodes.push(to, error);
            // The ratio of neighbouring widths changes slowly, so it is carried on.
            let width = to - from;
            let trend = if widths[0] > 0.0 {
                width * widths[0] / (widths[1] * widths[1])
            } else {
                1.0
            };
            let ratio = if widths[1] > 0.0 {
                width / widths[1]
            } else {
                1.0
            };
            guess = width
                * if STEADY.contains(&trend) {
                    ratio * trend
                } else {
                    1.0
                };
            (from, widths) = (to, [widths[1], width]);
        }
        Ok(())
    }

    /// Moves the last node back to `to`, if its segment still fits.
    fn step_back<const D: usize>(
        &self,
        section: &mut impl Section<D>,
        to: f64,
        nodes: &mut Nodes,
    ) -> bool {
        let [.., from, last] = nodes.t[..] else {
            return nodes.end() == to;
        };
        if to == last || to <= from {
            return to == last;
        }
        let error = section.error(from, to);
        if error <= self.tolerance {
            nodes.pop();
            nodes.push(to, error);
        }
        error <= self.tolerance
    }

    /// Moves the end of a segment that fits on to where it no longer would, which is about `step` further.
    pub fn extend<const D: usize>(
        &self,
        section: &mut impl Section<D>,
        range: [f64; 2],
        fits: End,
        step: f64,
    ) -> f64 {
        let guess = Estimate {
            end: fits.t + step,
            power: 2.0,
        };
        let window = (SHORTFALL * self.tolerance).max(self.noise);
        self.search(section, range, fits, guess, window).end.t
    }

    /// The farthest end for a segment that starts at `from`, and its error. `power` is carried from one to the next.
    #[inline(always)]
    fn reach<const D: usize>(
        &self,
        section: &mut impl Section<D>,
        [from, end]: [f64; 2],
        guess: f64,
        window: f64,
        power: &mut f64,
    ) -> End {
        let start = End {
            t: from,
            error: 0.0,
        };
        let first = Estimate {
            end: from + guess,
            power: *power,
        };
        let found = self.search(section, [from, end], start, first, window);
        *power = if (1.0..3.0).contains(&found.power) {
            found.power
        } else {
            2.0
        };
        found.end
    }

    /// Finds where the error reaches the tolerance beyond `fits`, by secants of its square root inside a bracket.
    /// Also gives the power of the length by which the error grows there, of which it takes a guess.
    #[inline(always)]
    fn search<const D: usize>(
        &self,
        section: &mut impl Section<D>,
        [from, end]: [f64; 2],
        mut fits: End,
        Estimate { end: guess, power }: Estimate<f64>,
        window: f64,
    ) -> Estimate<End> {
        let target = (self.tolerance - 0.5 * window).sqrt();
        let (mut too_far, mut last, mut to) = (
            f64::INFINITY,
            (fits.t, fits.error.sqrt()),
            guess.max(from.next_up()).min(end),
        );
        for round in 0.. {
            let error = section.error(from, to);
            let root = error.sqrt();
            // The change of the end for each unit of the root. The first step has only the power to go by.
            let run = if last.0 == from {
                2.0 * (to - from) / (power * root)
            } else {
                (to - last.0) / (root - last.1)
            };
            if error <= self.tolerance {
                fits = End { t: to, error };
                if to >= end || error >= self.tolerance - window {
                    return Estimate {
                        end: fits,
                        power: 2.0 * (to - from) / (run * root),
                    };
                }
            } else {
                too_far = to;
            }
            let secant = to + (target - root) * run;
            last = (to, root);
            // Secants that have not settled in a few rounds are at a kink, and halving takes every other turn.
            to = if fits.t < secant && secant < too_far && (round < 6 || round % 2 == 0) {
                secant.min(from + GROWTH * (to - from)).min(end)
            } else if too_far.is_finite() {
                fits.t.midpoint(too_far)
            } else {
                (from + 2.0 * (to - from)).min(end)
            };
            if to <= fits.t || to >= too_far || too_far - fits.t < 1e-9 * (fits.t - from) {
                break;
            }
        }
        Estimate {
            end: fits,
            power: 2.0,
        }
    }
}

/// The least and the greatest of some errors.
#[inline]
pub(super) fn extremes(errors: &[f64]) -> [f64; 2] {
    errors.iter().fold([f64::MAX, 0.0], |[least, most], error| {
        [lesser(*error, least), greater(*error, most)]
    })
}

/// Moves the nodes past `from` so that the errors are more nearly equal and the last segment is no stub.
/// A set of nodes is kept only if all its errors have been measured to be within the tolerance.
pub(super) fn even_out<const D: usize>(
    section: &mut impl Section<D>,
    tolerance: f64,
    from: f64,
    nodes: &mut Nodes,
    scratch: &mut [Nodes; 2],
) {
    let count = nodes.values.len();
    // Where the whole section will not settle under the tolerance, a shorter tail shares the slack.
    let mut tail = count
        - nodes
            .t
            .partition_point(|t| *t < from)
            .min(count.saturating_sub(2));
    while tail >= 2 && !even_tail(section, tolerance, nodes, count - tail, scratch) {
        tail = if tail == 2 { 0 } else { (tail / 3).max(2) };
    }
}

/// Evens out the segments from `first` on, and returns whether that worked.
pub(super) fn even_tail<const D: usize>(
    section: &mut impl Section<D>,
    tolerance: f64,
    nodes: &mut Nodes,
    first: usize,
    [trial, table]: &mut [Nodes; 2],
) -> bool {
    let count = nodes.values.len() - first;
    trial.start_at(nodes.t[first]);
    trial.append(nodes, first..first + count);
    let [least, most] = extremes(&trial.values);
    let (mut spread, mut improved) = (most - least, false);
    for _ in 0..PASSES {
        if spread <= EVEN * tolerance {
            return true;
        }
        std::mem::swap(trial, table);
        let total = table.weigh();
        if !total.is_finite() {
            break;
        }
        trial.share_out(table, total, count);
        section.measure(trial);
        let [least, most] = extremes(&trial.values);
        let has_stalled = improved && most - least > PROGRESS * spread;
        if most <= tolerance && most - least < spread {
            nodes.t[first..].copy_from_slice(&trial.t);
            nodes.values[first..].copy_from_slice(&trial.values);
            (spread, improved) = (most - least, true);
        }
        if has_stalled {
            break;
        }
    }
    improved
}
