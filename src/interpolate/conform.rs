//! Bringing every span into its cone, and adding the fewest extrema where that cannot be done.
//!
//! The smoothest curve already suits most spans, so only windows round the others are solved.

use super::InterpolateError;
use super::barrier::{Newton, Pull, energy, violation};
use super::chain::{ANGLE, Chain, Window};
use crate::Control;

/// The spans on either side of a trouble spot that may change: at first, and if that is not enough.
const MARGINS: [usize; 2] = [5, 20];

/// The most troubled spans in one window.
const WINDOW: usize = 24;

/// How strongly a span is held to its first shape, relative to its own change of curvature, against barriers of 1.
const HOLD: f64 = 3.0;

/// The price of slack rises by this factor from stage to stage, for at most this many stages.
const RISE: f64 = 10.0;
const STAGES: usize = 18;

/// Newton steps in one stage.
const STEPS: usize = 25;

/// At the best slack, its cost is within 5 for each span, and a little for the energy, of the least possible.
/// A cost far above that cannot be brought to zero.
const HOPELESS: [f64; 2] = [12.0, 3.0];

/// An energy of this for each span is a spike of curvature, which is worse than one more extremum.
const SPIKE: f64 = 100.0;

/// An extremum or an end within this many spans of a failing one may be its cause.
const NEARBY: isize = 3;

fn fails(chain: &Chain, span: usize) -> bool {
    !chain.knots[span].loose && violation(chain, span) > chain.knots[span].noise
}

/// Tries to bring every span that is not loose into its cone, changing the chain as little as it can.
pub(super) fn solve(chain: &mut Chain, newton: &mut Newton) -> bool {
    let (spans, count) = (0..chain.spans(), chain.spans() as f64);
    let moments: Vec<[f64; 3]> = spans.clone().map(|span| chain.spiral(span).moments).collect();
    let misses = |chain: &Chain| -> Vec<f64> {
        spans.clone().map(|span| if fails(chain, span) { violation(chain, span) } else { 0.0 }).collect()
    };
    let worst = misses(chain).into_iter().fold(0.0, f64::max);
    if worst == 0.0 {
        return true;
    }
    newton.pulls.clear();
    newton.pulls.extend(spans.clone().map(|span| {
        let nearby = (-2..=2isize).filter_map(|steps| Some((steps, chain.span_after(span, steps)?)));
        let scale: f64 = nearby.map(|(steps, other)| energy(moments[other]) * 0.1f64.powi(steps.abs() as i32)).sum();
        Pull { towards: moments[span], weight: HOLD / (scale + (1e-4 * worst + chain.knots[span].noise).powi(2)) }
    }));
    newton.price = 3.0 / worst;
    let mut inside = false;
    for _ in 0..STAGES {
        newton.minimise(chain, STEPS, 0.2 + 0.02 * count, 0.0);
        let missed: f64 = misses(chain).into_iter().sum();
        // One stage more than is needed moves the spans away from their walls.
        if missed == 0.0 && inside {
            break;
        }
        inside = missed == 0.0;
        let strain = newton.strain(chain);
        if !inside && (newton.price * missed > HOPELESS[0] * count + HOPELESS[1] * strain || strain > SPIKE * count) {
            break;
        }
        newton.price *= RISE;
    }
    inside
}

/// Solves a window, and adopts it if all its spans come inside.
pub(super) fn try_window(chain: &mut Chain, mut window: Window, newton: &mut Newton) -> bool {
    let solved = solve(&mut window.chain, newton);
    if solved {
        chain.adopt(&window);
    }
    solved
}

/// Afterwards every span is in its cone, or is loose.
pub(super) fn conform(chain: &mut Chain, control: &Control) -> Result<(), InterpolateError> {
    let (mut newton, mut span) = (Newton::default(), 0);
    let failing: Vec<bool> = (0..chain.spans()).map(|span| fails(chain, span)).collect();
    // Trouble that has not been reached yet must not spoil a window.
    chain.knots.iter_mut().zip(&failing).for_each(|(knot, fails)| knot.loose = *fails);
    while let Some(first) = (span..chain.spans()).find(|span| failing[*span]) {
        if control.is_cancelled() {
            return Err(InterpolateError::Cancelled);
        }
        control.report(first as f64 / chain.spans() as f64);
        span = first + 1;
        while let Some(next) =
            (span..(span + 2 * MARGINS[0]).min(first + WINDOW).min(failing.len())).find(|i| failing[*i])
        {
            span = next + 1;
        }
        chain.knots[first..span].iter_mut().for_each(|knot| knot.loose = false);
        settle(chain, first, span - first, &mut newton);
    }
    for span in 0..chain.spans() {
        if control.is_cancelled() {
            return Err(InterpolateError::Cancelled);
        }
        if chain.knots[span].loose {
            relabel(chain, span, &mut newton);
        }
    }
    Ok(())
}

/// Solves round a stretch of spans, excusing the worst until the rest can be solved.
fn settle(chain: &mut Chain, first: usize, count: usize, newton: &mut Newton) {
    let mut window = chain.window(first, count, MARGINS[0]);
    loop {
        let mut trial = window.clone();
        if solve(&mut trial.chain, newton) {
            return chain.adopt(&trial);
        }
        let solved = &trial.chain;
        let miss = |span: usize| if fails(solved, span) { violation(solved, span) } else { 0.0 };
        let misses: Vec<f64> = (0..solved.spans()).map(miss).collect();
        let worst = misses.iter().copied().fold(0.0, f64::max);
        for (span, miss) in misses.iter().enumerate() {
            let is_peak =
                (-2..=2).filter_map(|steps| solved.span_after(span, steps)).all(|other| misses[other] <= *miss);
            window.chain.knots[span].loose |= is_peak && *miss >= 0.03 * worst;
        }
    }
}

/// A change to what is asked of the spans near a failing one, which are counted from it.
#[derive(Clone, Copy)]
enum Change {
    None,
    /// Reverses the trend of this many spans from this one on.
    Flip(isize, isize),
    /// Allows inflections.
    Waive,
}

/// Tries changes that add no extremum, then one, then two, until the loose span can be brought inside.
fn relabel(chain: &mut Chain, span: usize, newton: &mut Newton) {
    let trend = |steps: isize| chain.span_after(span, steps).map(|other| chain.knots[other].trend);
    // An extremum frees the curvature, so a wider window helps only along an unbroken part.
    let unbroken = |way: isize| (1..=MARGINS[0] as isize).all(|steps| trend(way * steps) == trend(0));
    let mut changes = vec![(MARGINS[usize::from(unbroken(-1) || unbroken(1))], Change::None)];
    let turns =
        (1 - NEARBY..=NEARBY).filter(|i| trend(i - 1).zip(trend(*i)).is_some_and(|(before, after)| before != after));
    let mut shifts: Vec<Change> = Vec::new();
    for turn in turns {
        shifts.extend(
            [1, 2].into_iter().flat_map(|count| [Change::Flip(turn, count), Change::Flip(turn - count, count)]),
        );
    }
    let ends = (-NEARBY..=NEARBY).filter(|i| trend(*i).is_some() && (trend(i - 1).is_none() || trend(i + 1).is_none()));
    let wiggles =
        [Change::Flip(0, 1), Change::Flip(-1, 1), Change::Flip(1, 1), Change::Flip(-1, 2), Change::Flip(0, 2)];
    let others = shifts.into_iter().chain([Change::Waive]).chain(ends.map(|end| Change::Flip(end, 1))).chain(wiggles);
    changes.extend(others.map(|change| (MARGINS[0] + 2, change)));

    for (margin, change) in changes {
        let mut window = chain.window(span, 1, margin);
        let (middle, local) = (chain.place_in(&window, span), &mut window.chain);
        local.knots[middle].loose = false;
        let spans = |local: &Chain, from: isize, count: isize| -> Vec<usize> {
            (from..from + count).filter_map(|steps| local.span_after(middle, steps)).collect()
        };
        match change {
            Change::None => {}
            Change::Flip(from, count) => {
                spans(local, from, count).into_iter().for_each(|i| local.knots[i].trend *= -1.0)
            }
            Change::Waive => {
                let signed =
                    spans(local, -NEARBY, 2 * NEARBY + 1).into_iter().filter(|i| local.signed_end(*i).is_some());
                let knots: Vec<usize> = signed.flat_map(|i| [i, local.far(i)]).collect();
                if knots.is_empty() {
                    continue;
                }
                knots.into_iter().for_each(|i| local.knots[i].keeps_sign = [false; 2]);
            }
        }
        if !contradicts_means(local) && try_window(chain, window, newton) {
            return;
        }
    }
}

/// Whether three spans in a row have a trend that the adjacent circles between them rule out, so that
/// there is no need to try. That is known only of points that cannot move.
fn contradicts_means(chain: &Chain) -> bool {
    let (mut first, mut last) = (0, None);
    (1..chain.spans()).any(|i| {
        let (before, knot) = (&chain.knots[i - 1], &chain.knots[i]);
        if before.trend != knot.trend || before.loose || knot.loose {
            (first, last) = (i, None);
        }
        if first == i || knot.given.is_none() {
            return false;
        }
        let is_known = knot.reach == 0.0
            && knot.free[ANGLE]
            && before.given.is_some()
            && chain.knots[chain.far(i)].given.is_some();
        let earlier = std::mem::replace(&mut last, is_known.then_some(knot.mean));
        let noise = knot.noise / chain.chord(i).length();
        is_known && earlier.is_some_and(|earlier| (knot.mean - earlier) * knot.trend < -noise)
    })
}
