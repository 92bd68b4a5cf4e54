//! Fairing: moving points along their normals, by no more than their reach, to be rid of extrema that are noise.

use super::InterpolateError;
use super::barrier::{Newton, Pull, energy};
use super::chain::{CURVATURE, Chain, OFFSET};
use super::conform::try_window;
use crate::Control;

/// The stiffness of the curve rises by this factor in each stage, for at most this many stages.
const RISE: f64 = 4.0;
const STAGES: usize = 30;

/// The stiffness stops rising where the points of a neighbourhood have used this share of their reach, as a mean
/// square, or one of them has used this share.
const USED: [f64; 2] = [0.4, 0.9];

/// The knots on either side of a span that make its neighbourhood.
const NEIGHBOURS: isize = 3;

/// Taking out a part that changes the curvature by Δ over a length L moves points by at least about ΔL² over this.
const EASE: f64 = 300.0;

/// The fewest and the most spans on either side of a part that may change with it.
const MARGINS: [usize; 2] = [8, 200];

/// Passes over all the parts. Taking one out can make room for another.
const PASSES: usize = 3;

/// Stiffens the curve, everywhere as far as the points nearby can follow.
pub(super) fn smooth(chain: &mut Chain, reach: f64, control: &Control) -> Result<(), InterpolateError> {
    let mut newton = Newton::default();
    let around = |chain: &Chain, span: usize| -> Vec<usize> {
        (-NEIGHBOURS..=NEIGHBOURS).filter_map(|steps| chain.span_after(span, steps)).collect()
    };
    let spirals: Vec<_> = (0..chain.spans()).map(|span| chain.spiral(span)).collect();
    for (span, spiral) in spirals.iter().enumerate() {
        let nearby = around(chain, span);
        let mean = |value: &dyn Fn(usize) -> f64| nearby.iter().map(|i| value(*i)).sum::<f64>() / nearby.len() as f64;
        let length = mean(&|i| spirals[i].length);
        let (freedom, change) = (reach / length, mean(&|i| energy(spirals[i].moments)).sqrt());
        let weight = 1e-3 / (freedom * (freedom + change)) * (length / spiral.length).powi(3);
        newton.pulls.push(Pull { towards: [0.0; 3], weight });
    }
    let mut levels = vec![0; chain.spans()];
    for stage in 0..STAGES {
        if control.is_cancelled() {
            return Err(InterpolateError::Cancelled);
        }
        control.report(stage as f64 / STAGES as f64);
        newton.minimise(chain, 12, 0.02 * chain.spans() as f64, 0.0);
        let used = |i: usize| (chain.knots[i].values[OFFSET] / reach).powi(2);
        let can_rise = |span: &usize| {
            let nearby = around(chain, *span);
            let shares = || nearby.iter().map(|i| used(*i).max(used(chain.far(*i))));
            // A sudden change of stiffness would show as a kink in the curvature.
            let in_step =
                [-1, 1].iter().filter_map(|steps| chain.span_after(*span, *steps)).all(|i| levels[i] >= levels[*span]);
            let mean = nearby.iter().map(|i| used(*i)).sum::<f64>() / nearby.len() as f64;
            in_step && mean < USED[0] && shares().all(|share| share < USED[1] * USED[1])
        };
        let rising: Vec<usize> = (0..chain.spans()).filter(can_rise).collect();
        if rising.is_empty() {
            break;
        }
        for span in rising {
            levels[span] += 1;
            newton.pulls[span].weight *= RISE;
        }
    }
    Ok(())
}

/// A monotone part: its first span and the number of its spans.
type Part = (usize, usize);

fn parts(chain: &Chain) -> Vec<Part> {
    let spans = chain.spans();
    let begins =
        |span: &usize| chain.span_after(*span, -1).is_none_or(|i| chain.knots[i].trend != chain.knots[*span].trend);
    let starts: Vec<usize> = (0..spans).filter(begins).collect();
    let ends = starts.iter().skip(1).copied().chain(starts.first().map(|first| first + spans));
    starts.iter().zip(ends).map(|(start, end)| (*start, end - start)).collect()
}

/// Tries to reverse each slight part, the slightest first, which joins it to both its neighbours.
/// Then tries to keep each slight dip from crossing zero.
pub(super) fn prune(chain: &mut Chain, reach: f64, control: &Control) -> Result<(), InterpolateError> {
    let mut newton = Newton::default();
    for pass in 0..PASSES {
        let (count, all) = (chain.knots.len(), parts(chain));
        let curvature = |knot: usize| chain.knots[knot % count].mean;
        let cost = |(first, spans): Part| {
            let length: f64 = (first..first + spans).map(|span| chain.chord(span % count).length()).sum();
            (curvature(first + spans) - curvature(first)).abs() * length * length / EASE
        };
        let mut slight: Vec<(f64, Part)> =
            all.iter().map(|part| (cost(*part), *part)).filter(|(cost, _)| *cost < reach).collect();
        slight.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (done, (_, (first, spans))) in slight.iter().copied().enumerate() {
            if control.is_cancelled() {
                return Err(InterpolateError::Cancelled);
            }
            control.report(done as f64 / slight.len() as f64);
            let trend = |steps: isize| chain.span_after(first, steps).map(|span| chain.knots[span].trend);
            let neighbours = [trend(-1), trend(spans as isize)];
            if neighbours.contains(&trend(0)) || neighbours == [None; 2] {
                continue;
            }
            let mut window = chain.window(first, spans, ((pass + 1) * (MARGINS[0] + spans)).min(MARGINS[1]));
            for span in (first..first + spans).map(|span| chain.place_in(&window, span % count)).collect::<Vec<_>>() {
                window.chain.knots[span].trend *= -1.0;
            }
            if try_window(chain, window.clone(), &mut newton) {
                continue;
            }
            // The extrema that are left may be in the way only because they keep their sign.
            if (0..window.chain.spans()).any(|span| window.chain.signed_end(span).is_some()) && pass + 1 == PASSES {
                window.chain.knots.iter_mut().for_each(|knot| knot.keeps_sign = [false; 2]);
                try_window(chain, window, &mut newton);
            }
        }
        if slight.is_empty() {
            break;
        }
    }
    for (first, spans) in parts(chain) {
        for (span, knot, side) in [(first, first, 1.0), (first + spans - 1, first + spans, -1.0)] {
            if control.is_cancelled() {
                return Err(InterpolateError::Cancelled);
            }
            let count = chain.knots.len();
            // An inner extremum is the start of the next part, and is tried there.
            if side > 0.0 || (!chain.ring && knot + 1 == count) {
                keep_sign(chain, span % count, knot % count, side, reach, &mut newton);
            }
        }
    }
    Ok(())
}

/// Tries to bring the extremum at one end of a span back across zero. `side` is 1 for its near end and −1 for its far one.
fn keep_sign(chain: &mut Chain, span: usize, knot: usize, side: f64, reach: f64, newton: &mut Newton) {
    let sign = side * chain.knots[span].trend;
    let is_over = |i: &usize| sign * chain.knots[*i].values[CURVATURE] < 0.0;
    let dip = |way: isize| {
        (1..=MARGINS[1] as isize).map_while(|steps| chain.span_after(knot, way * steps).filter(is_over)).count()
    };
    let (spans, mean) = (1 + dip(-1) + dip(1), chain.knots[knot].mean);
    let length = spans as f64 * chain.chord(span).length();
    if is_over(&knot) && -sign * mean * length * length / EASE < reach {
        let mut window = chain.window(span, 1, (MARGINS[0] + 2 * spans).min(MARGINS[1]));
        let place = chain.place_in(&window, knot);
        window.chain.knots[place].keeps_sign[usize::from(sign < 0.0)] = true;
        try_window(chain, window, newton);
    }
}
