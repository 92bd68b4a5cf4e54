//! The iteration: first to a curve that fits, and then along such curves to the nearest.
//!
//! The first is Newton's method with the shortest step. The move x − x₀ from the original is least when it has no part
//! along the curves that fit, so the second takes that part away and fits again. Where those curves bend sharply in x,
//! as they do near a straight one, that alone would crawl or overshoot, so the step is shaped by limited-memory BFGS
//! (Nocedal and Wright, Numerical Optimization, algorithm 7.4).
//!
//! The constants are budgets, chosen by trial. None affects how well the parts fit, as every result is measured.

use std::f64::consts::PI;

use nalgebra::DVector;

use super::chain::own;
use super::least_norm::LeastNorm;
use super::problem::{Problem, State, samples};
use crate::Point;
use crate::curve::Curve;

/// One step changes the length of a stretch by at most this share, so that a large change is followed in stages.
const STRIDE: f64 = 0.1;

/// The least share of a step that is tried. The step from a nearly straight curve is very much too long.
const LEAST_SHARE: f64 = 1e-10;

/// Fitting stops at this share of the error that is allowed, or where rounding stops it within that error.
const POLISHED: f64 = 0.02;

/// After this many steps in a row that gain under this share, the goal is out of reach.
const MAX_CRAWLS: usize = 6;
const CRAWL: f64 = 1e-3;

/// The steps that fitting may take after a move along the curves that fit, and how often that move is shortened.
const REFITTING_STEPS: usize = 12;
const MAX_RETREATS: usize = 8;

/// The steps that BFGS remembers.
const MEMORY: usize = 8;

/// A stretch is straight if it is within this share of its length of the line through its ends.
const STRAIGHT: f64 = 1e-3;

/// How long the iteration goes on.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The most steps to a curve that fits.
    pub steps: usize,
    /// The most moves along such curves.
    pub rounds: usize,
    /// They end once this share of the move is left along them. The move is then too long by about half its square.
    pub slant: f64,
}

impl Effort {
    pub const FULL: Self = Self {
        steps: 200,
        rounds: 60,
        slant: 1e-4,
    };
    pub const DRAG: Self = Self {
        steps: 40,
        rounds: 12,
        slant: 1e-2,
    };
}

impl<const D: usize> Problem<'_, D> {
    /// Moves `state` until it fits, and says whether it does. Otherwise it is left as near as it came.
    pub fn fit(&self, state: &mut State<D>, steps: usize) -> bool {
        let (mut last_share, mut crawls) = (1.0_f64, 0);
        for _ in 0..steps {
            let (worst, misfit) = (self.worst(state), state.misfit());
            if worst <= POLISHED || crawls == MAX_CRAWLS {
                break;
            }
            let Some(solver) = LeastNorm::new(&state.rows, state.x.len()) else {
                break;
            };
            let step = solver.step(&state.rows);
            let mut share = (state.reached.iter())
                .map(|now| STRIDE * now / (now - self.goal.target()).abs())
                .fold((64.0 * last_share).min(1.0), f64::min);
            let better = loop {
                if share < LEAST_SHARE || step.amax() == 0.0 || self.proceed().is_err() {
                    break None;
                }
                match self.state(&state.x + &step * share, &state.stretches) {
                    Some(next) if next.misfit() < (1.0 - 0.1 * share) * misfit => break Some(next),
                    _ if worst <= 1.0 => break None,
                    _ => share /= 3.0,
                }
            };
            let Some(better) = better else { break };
            let is_crawl = better.misfit() > (1.0 - CRAWL) * misfit;
            crawls = if is_crawl { crawls + 1 } else { 0 };
            (*state, last_share) = (better, share);
        }
        self.worst(state) <= 1.0
    }

    /// Moves a state that fits to the nearest one that does.
    pub fn settle(&self, state: &mut State<D>, effort: Effort) {
        let mut memory: Vec<[DVector<f64>; 2]> = Vec::new();
        let mut last: Option<[DVector<f64>; 2]> = None;
        for _ in 0..effort.rounds {
            let Some(solver) = LeastNorm::new(&state.rows, state.x.len()) else {
                return;
            };
            let moved = &state.x - &self.origin;
            let (slant, distance) = (solver.tangent(&moved), moved.norm());
            if slant.norm() <= effort.slant * distance {
                return;
            }
            if let Some([x, earlier]) = last.take() {
                let [step, change] = [&state.x - x, &slant - earlier];
                if step.dot(&change) > 1e-6 * step.norm_squared() {
                    memory.drain(..memory.len().saturating_sub(MEMORY - 1));
                    memory.push([step, change]);
                }
            }
            let mut step = -solver.tangent(&shaped(&slant, &memory));
            step *= (0.5 * distance / step.norm()).min(1.0);
            let nearer = (0..MAX_RETREATS).find_map(|retreats| {
                self.proceed().ok()?;
                let x = &state.x + &step * 0.3_f64.powi(retreats as i32);
                let mut next = self.state(x, &state.stretches)?;
                let fits = self.fit(&mut next, REFITTING_STEPS);
                let gain = distance - (&next.x - &self.origin).norm();
                (fits && gain > 0.0).then_some((next, gain))
            });
            let Some((next, gain)) = nearer else { return };
            last = Some([std::mem::replace(state, next).x, slant]);
            if gain < 0.1 * effort.slant.powi(2) * distance {
                return;
            }
        }
    }

    /// `state` with a bow in each straight stretch that must grow, whose length has no gradient until it has one.
    /// Half a sine wave of height a adds π²a²/4L to the length L.
    pub fn bowed(&self, state: &State<D>) -> Option<State<D>> {
        let (shape, goals) = (&state.shape, state.reached.len());
        let conditions = LeastNorm::new(&state.rows[goals..], state.x.len())?;
        let mut x = state.x.clone();
        for row in (0..goals).filter(|row| state.rows[*row].value < 0.0) {
            let t = match state.stretches.get(row) {
                Some(stretch) => stretch.t.clone(),
                None => samples(shape, 32),
            };
            let place = |t: &f64| shape.local(own(shape.domain(), *t));
            let (from, to) = (place(&t[0]), place(&t[t.len() - 1]));
            let (length, along) = (from.distance(to), (to - from).unit());
            let strays = |t: &f64| place(t).distance_to_segment(from, to) > STRAIGHT * length;
            if t.len() < 3 || t.iter().any(strays) {
                continue;
            }
            let axis = (0..D).min_by(|a, b| along[*a].abs().total_cmp(&along[*b].abs()))?;
            let mut across = along * -along[axis];
            across[axis] += 1.0;
            let load = |t: &f64| {
                let wave = (PI * place(t).distance(from) / length).sin();
                (own(shape.domain(), *t), across.unit() * wave)
            };
            let loads: Vec<(f64, Point<D>)> = t[1..t.len() - 1].iter().map(load).collect();
            let push = DVector::from(self.model.pull_back(state.x.as_slice(), shape, &loads));
            let free = conditions.tangent(&push);
            if free.norm() > 1e-6 * push.norm() {
                let height = 2.0 / PI * (-state.rows[row].value * length).sqrt();
                let squares: f64 = loads.iter().map(|load| load.1.dot(load.1)).sum();
                x += &free * (height.min(STRIDE * length) * squares / free.norm_squared());
            }
        }
        (x != state.x).then(|| self.state(x, &state.stretches))?
    }
}

/// `gradient` over the Hessian that the remembered steps, and the changes of the gradient in them, suggest.
fn shaped(gradient: &DVector<f64>, memory: &[[DVector<f64>; 2]]) -> DVector<f64> {
    let (mut result, mut shares) = (gradient.clone(), Vec::new());
    for [step, change] in memory.iter().rev() {
        let share = step.dot(&result) / step.dot(change);
        result -= change * share;
        shares.push(share);
    }
    if let Some([step, change]) = memory.last() {
        result *= step.dot(change) / change.norm_squared();
    }
    for ([step, change], share) in memory.iter().zip(shares.iter().rev()) {
        result += step * (share - change.dot(&result) / step.dot(change));
    }
    result
}
