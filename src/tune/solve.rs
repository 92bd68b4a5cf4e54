//! From a goal to a checked fit, or to a refusal that says what can be reached.

use nalgebra::DVector;

use super::chain::{Chain, own};
use super::check::distance;
use super::descent::Effort;
use super::fit::FitStretch;
use super::least_norm::LeastNorm;
use super::problem::{Problem, State};
use super::{Fit, Goal, MAX_EQUATIONS, MAX_PARTS, MAX_UNKNOWNS, Model, TuneError, TuneWarning};
use crate::curve::{Curve, Shape};
use crate::divide::{Amount, DivideError, Layout, LayoutOptions, lay_out};
use crate::number::significant;

/// Partitions whose points all agree to this share of the chord are one.
const SAME: f64 = 1e-4;

/// The longest chord or length, which is the largest coordinate of a curve.
const MAX_TARGET: f64 = 1e30;

/// How often tuning begins again from the partition that dividing its result gives.
const MAX_RESTARTS: usize = 2;

/// The shares of the way back, from where the iteration stuck to where it began, at which a value to offer is sought.
const RETREATS: [f64; 4] = [1e-3, 0.03, 0.3, 1.0];

/// Moves the unknowns of `model` least so that it meets `goal`. `options` holds the kept points, the gap, the start
/// and the handle for cancellation. With `warm` it follows that fit's partition, and never searches.
///
/// Kept points and the start keep their parameters, so pins must be moved with the curve.
pub(crate) fn solve<const D: usize>(
    model: &dyn Model<D>,
    goal: Goal,
    options: &LayoutOptions<D>,
    warm: Option<&Fit>,
) -> Result<Fit, TuneError> {
    run(model, goal, options, |problem| match warm {
        Some(warm) => follow(problem, warm).ok_or(TuneError::Lost),
        None => afresh(problem, options, |start, stuck| {
            refusal(problem, options, start, stuck)
        }),
    })
}

/// As [`solve`] with no earlier fit, but a goal that is out of reach is [`TuneError::Lost`] at once, with no search for
/// what to offer instead.
pub(super) fn attempt<const D: usize>(
    model: &dyn Model<D>,
    goal: Goal,
    options: &LayoutOptions<D>,
) -> Result<Fit, TuneError> {
    run(model, goal, options, |problem| {
        afresh(problem, options, |_, _| TuneError::Lost)
    })
}

fn run<const D: usize>(
    model: &dyn Model<D>,
    goal: Goal,
    options: &LayoutOptions<D>,
    method: impl FnOnce(&Problem<D>) -> Result<Fit, TuneError>,
) -> Result<Fit, TuneError> {
    if !(goal.target() > 0.0 && goal.target() <= MAX_TARGET) {
        return Err(TuneError::Target(goal.target()));
    }
    let problem = Problem::new(model, goal, options.gap, &options.solver)?;
    problem.proceed()?;
    within(problem.origin.len(), MAX_UNKNOWNS, "free coordinates")?;
    let result = method(&problem);
    problem.proceed().and(result)
}

fn within(found: usize, limit: usize, what: &'static str) -> Result<(), TuneError> {
    if found > limit {
        return Err(TuneError::TooLarge { what, found, limit });
    }
    Ok(())
}

/// A step of a drag. It starts from the curve as it is or from the last fit's unknowns, whichever fits better.
fn follow<const D: usize>(problem: &Problem<D>, warm: &Fit) -> Option<Fit> {
    let stretches = match problem.goal {
        Goal::Length(_) => Vec::new(),
        Goal::Chords { .. } if warm.stretches.is_empty() => return None,
        Goal::Chords { .. } => warm.stretches_on(problem.original.domain()),
    };
    let last = DVector::from_column_slice(&warm.x);
    let last = (last.len() == problem.origin.len() && last != problem.origin).then_some(last);
    let mut starts: Vec<State<D>> = (last.into_iter().chain([problem.origin.clone()]))
        .filter_map(|x| problem.state(x, &stretches))
        .filter(|state| state.rows.len() <= MAX_EQUATIONS)
        .collect();
    starts.sort_by(|a, b| a.misfit().total_cmp(&b.misfit()));
    let state = (starts.iter()).find_map(|start| reach(problem, start, Effort::DRAG).ok())?;
    let curve_moved = distance(&state.shape, &problem.original, 32, 2);
    Some(fit_of(problem, state, curve_moved))
}

fn afresh<const D: usize>(
    problem: &Problem<D>,
    options: &LayoutOptions<D>,
    refuse: impl FnOnce(&State<D>, &State<D>) -> TuneError,
) -> Result<Fit, TuneError> {
    let start = start(problem, options)?;
    options.solver.control.report(0.3);
    let mut state = reach(problem, &start, Effort::FULL).map_err(|stuck| refuse(&start, &stuck))?;
    options.solver.control.report(0.7);
    let mut doubts = Vec::new();
    if !state.stretches.is_empty() {
        (state, doubts) = as_divided(problem, options, state);
    }
    let (shape, original) = (&state.shape, &problem.original);
    let moved = distance(shape, original, 1024, 8).max(distance(original, shape, 1024, 8));
    let change = start.rows.iter().map(|row| row.value.abs()).sum();
    let is_default = doubts.iter().all(|doubt| *doubt == TuneWarning::Skips);
    let warnings = [problem.oddities(shape, moved, change), doubts].concat();
    Ok(Fit {
        is_default,
        warnings,
        ..fit_of(problem, state, moved)
    })
}

fn fit_of<const D: usize>(problem: &Problem<D>, state: State<D>, curve_moved: f64) -> Fit {
    Fit {
        moved: (&state.x - &problem.origin).norm(),
        x: state.x.data.into(),
        range: state.shape.domain(),
        stretches: state.stretches,
        curve_moved,
        is_default: false,
        warnings: Vec::new(),
    }
}

fn amount(goal: Goal) -> Option<Amount> {
    match goal {
        Goal::Chords { chord, count } => Some(count.map_or(Amount::About(chord), Amount::Count)),
        Goal::Length(_) => None,
    }
}

/// The curve as it is, with its default partition.
pub(super) fn start<const D: usize>(
    problem: &Problem<D>,
    options: &LayoutOptions<D>,
) -> Result<State<D>, TuneError> {
    let (shape, mut stretches) = (&problem.original, Vec::new());
    if let (Goal::Chords { chord, count }, Some(amount)) = (problem.goal, amount(problem.goal)) {
        let about = || (shape.length() / (chord + options.gap.max(0.0))) as usize;
        within(count.unwrap_or_else(about), MAX_PARTS, "parts")?;
        let mut options = options.clone();
        options.solver.control = options.solver.control.part();
        stretches = stretches_of(shape, &lay_out(shape, amount, &options)?);
    }
    let conditions = problem.model.conditions(problem.origin.as_slice()).len();
    let equations = stretches.len().max(1) + conditions;
    within(equations, MAX_EQUATIONS, "stretches and conditions")?;
    let count = stretches.iter().map(|stretch| stretch.count).sum();
    let state = problem.state(problem.origin.clone(), &stretches);
    state.ok_or(DivideError::NotFound { count }.into())
}

fn stretches_of<const D: usize>(shape: &Shape<D>, layout: &Layout<D>) -> Vec<FitStretch> {
    let [low, high] = shape.domain();
    let stretches = layout.stretches.iter().map(|stretch| {
        let mut t = layout.t[stretch.from..=stretch.to].to_vec();
        if t[0] >= high {
            t[0] = low;
        }
        let seam = (1..t.len()).find(|i| t[*i] <= t[i - 1]).unwrap_or(t.len());
        t[seam..].iter_mut().for_each(|t| *t = high + (*t - low));
        FitStretch {
            count: stretch.part_starts(layout.gap).len(),
            branch: Chain::at(shape, t.clone(), layout.gap).branch(),
            t,
        }
    });
    stretches.collect()
}

/// The nearest state that fits, checked, or else the one at which the iteration stuck.
fn reach<const D: usize>(
    problem: &Problem<D>,
    start: &State<D>,
    effort: Effort,
) -> Result<State<D>, Box<State<D>>> {
    let mut state = start.clone();
    if !problem.fit(&mut state, effort.steps) {
        let Some(mut bowed) = problem.bowed(start) else {
            return Err(state.into());
        };
        if !problem.fit(&mut bowed, effort.steps) {
            return Err(state.into());
        }
        state = bowed;
    }
    problem.settle(&mut state, effort);
    if problem.is_met(&state) {
        Ok(state)
    } else {
        Err(state.into())
    }
}

/// A state whose partition is the one that dividing its curve gives, if one is found. Otherwise `first`, with a warning.
fn as_divided<const D: usize>(
    problem: &Problem<D>,
    options: &LayoutOptions<D>,
    first: State<D>,
) -> (State<D>, Vec<TuneWarning>) {
    let (mut state, mut warning) = (first.clone(), TuneWarning::MustBeChosen);
    for restarts in 0..=MAX_RESTARTS {
        let (shape, mut options) = (&state.shape, options.clone());
        for pin in &mut options.pins {
            if let Ok(nearest) = problem.original.nearest(*pin) {
                *pin = shape.point(nearest.t);
            }
        }
        (options.start, options.best_start) = (Some(state.stretches[0].t[0]), false);
        options.solver.control = options.solver.control.part();
        let Some(Ok(layout)) = amount(problem.goal).map(|all| lay_out(shape, all, &options)) else {
            break;
        };
        let theirs = stretches_of(shape, &layout);
        if theirs.len() != state.stretches.len() {
            if restarts == 0 {
                warning = TuneWarning::CornersChanged;
            }
            break;
        }
        let place = |t: &f64| shape.local(own(shape.domain(), *t));
        let is_near = |(a, b)| place(a).distance(place(b)) <= SAME * problem.goal.target();
        // A pin at the start may come back a rounding before it, which puts its stretch last.
        let is_same = |turn: usize| {
            let mut pairs = state.stretches.iter().zip(theirs.iter().cycle().skip(turn));
            pairs.all(|(a, b)| a.count == b.count && a.t.iter().zip(&b.t).all(is_near))
        };
        if is_same(0) || is_same(theirs.len() - 1) {
            let skips = (!layout.skipped.is_empty()).then_some(TuneWarning::Skips);
            return (state, Vec::from_iter(skips));
        }
        let mut pairs = state.stretches.iter().zip(&theirs);
        if restarts == MAX_RESTARTS || pairs.any(|(a, b)| a.count != b.count) {
            break;
        }
        let again = problem.state(state.x.clone(), &theirs);
        match again.map(|start| reach(problem, &start, Effort::FULL)) {
            Some(Ok(next)) => state = next,
            _ => break,
        }
    }
    (first, vec![warning])
}

/// Says what is in the way. The length, chord or number that it offers has been reached by tuning to it.
fn refusal<const D: usize>(
    problem: &Problem<D>,
    options: &LayoutOptions<D>,
    start: &State<D>,
    stuck: &State<D>,
) -> TuneError {
    let strains = LeastNorm::new(&stuck.rows, stuck.x.len()).map(|all| all.strains(&stuck.rows));
    let strain = |row: &usize| strains.as_ref().map_or(0.0, |all| all[*row]);
    let row = (0..stuck.reached.len())
        .filter(|row| problem.excess(stuck, *row) > 1.0)
        .max_by(|a, b| strain(a).total_cmp(&strain(b)))
        .unwrap_or(0);
    let can_reach = |goal: Goal, stretches: Option<&[FitStretch]>| {
        let other = problem.with_goal(goal);
        let start = match stretches {
            Some(known) => other.state(other.origin.clone(), known),
            None => self::start(&other, options).ok(),
        };
        let effort = Effort {
            rounds: 0,
            ..Effort::FULL
        };
        start.is_some_and(|start| reach(&other, &start, effort).is_ok())
    };
    let (from, to) = (stuck.reached[row], start.reached[row]);
    let mut values = RETREATS.map(|share| from + share * (to - from)).to_vec();
    values.dedup();
    let nearest = values.into_iter().find_map(|value| {
        // A value that reads as it is can be typed in again.
        let shown = significant(value, 6).parse().unwrap_or(value);
        let is_within = |value: &f64| {
            let goal = problem.goal.with_target(*value);
            can_reach(goal, Some(&start.stretches))
        };
        [shown, value].into_iter().find(is_within)
    });
    let Goal::Chords { chord, .. } = problem.goal else {
        return TuneError::Length {
            length: problem.goal.target(),
            nearest: nearest.unwrap_or(to),
        };
    };
    let total: usize = start.stretches.iter().map(|stretch| stretch.count).sum();
    let step = options.multiple_of.max(1);
    let pitch = |row: usize| start.count(row) * (stuck.reached[row] + problem.gap);
    let room: f64 = (0..start.stretches.len()).map(pitch).sum();
    let fitting = room / (chord + problem.gap) / step as f64;
    let mut counts = [fitting.floor(), fitting.ceil(), fitting.ceil() + 1.0]
        .map(|multiples| (multiples as usize).saturating_mul(step))
        .to_vec();
    counts.dedup();
    counts.sort_by_key(|count| count.abs_diff(total));
    let nearest_count = counts.into_iter().find(|other| {
        let count = Some(*other);
        *other != total && can_reach(Goal::Chords { chord, count }, None)
    });
    let (shape, stretch) = (&problem.original, &start.stretches[row]);
    let end = |i: usize| shape.point(own(shape.domain(), stretch.t[i])).0.to_vec();
    TuneError::Chords {
        chord,
        count: stretch.count,
        stretch: (start.stretches.len() > 1).then(|| [end(0), end(stretch.t.len() - 1)]),
        nearest_chord: nearest,
        nearest_count,
    }
}
