//! Splitting a chain into monotone parts, where its adjacent circles stop growing or shrinking.
//!
//! The curvature of the circle through three points is a mean of the curve's own between them. So the curve
//! has at least as many extrema as those circles have, and that pattern is tried first.

use super::chain::{ANGLE, Chain, Knot};
use super::spiral::{direction, wrapped};

/// An extremum this far from both ends of its span gets a knot of its own.
const INSIDE: f64 = 0.15;

/// The places at which a span is searched for its extremum.
const SAMPLES: usize = 32;

/// A bump under this many times the noise is not worth a knot.
const WORTH_A_KNOT: f64 = 1e3;

/// The angle of the circle through a knot and its neighbours from the chord that arrives, and its curvature.
pub(super) fn adjacent_circle(before: crate::Point<2>, after: crate::Point<2>) -> (f64, f64) {
    let (sin, cos) = wrapped(direction(after) - direction(before)).sin_cos();
    let angle = (before.length() * sin).atan2(after.length() + before.length() * cos);
    (angle, 2.0 * angle.sin() / before.length())
}

/// A mean of the curvature round a knot.
#[derive(Clone, Copy)]
struct Mean {
    knot: usize,
    value: f64,
    noise: f64,
}

/// Sets each span's trend, and adds the knots that extrema and pinned tangents need.
pub(super) fn split(chain: &mut Chain) {
    let means = means(chain);
    let Some(first) = means.first() else { return };
    let note = |knot: &mut Knot, mean: &Mean| {
        (knot.mean, knot.keeps_sign) = (mean.value, [mean.value >= -mean.noise, mean.value <= mean.noise]);
    };
    for mean in &means {
        note(&mut chain.knots[mean.knot], mean);
    }
    if !chain.ring {
        let last = chain.knots.len() - 1;
        note(&mut chain.knots[0], first);
        note(&mut chain.knots[last], &means[means.len() - 1]);
    }
    set_trends(chain, &means);
    add_extrema(chain);
    chain.set_noise();
}

/// The adjacent circles' curvatures. A pinned tangent has a circle on either side instead, and each of those
/// gets a knot in the middle of its span, since there may be an extremum on both sides.
fn means(chain: &mut Chain) -> Vec<Mean> {
    let (mut knots, mut means) = (Vec::new(), Vec::new());
    for (i, knot) in chain.knots.iter().enumerate() {
        let (before, has_next) = (chain.span_after(i, -1), i < chain.spans());
        let noise = |span: usize| 0.25 * chain.knots[span].noise / chain.chord(span).length();
        if let Some(before) = before.filter(|_| has_next && knot.free[ANGLE]) {
            let value = adjacent_circle(chain.chord(before), chain.chord(i)).1;
            means.push(Mean { knot: knots.len(), value, noise: noise(before).min(noise(i)) });
        }
        knots.push(*knot);
        if has_next {
            let pinned = [knot, &chain.knots[chain.far(i)]].map(|end| !end.free[ANGLE]);
            let both = pinned == [true; 2];
            for end in (0..2).filter(|end| pinned[*end]) {
                let spiral = chain.spiral(i);
                let value = [-2.0, 2.0][end] * spiral.angles[end].sin() / spiral.length;
                means.push(Mean { knot: knots.len(), value, noise: noise(i) });
                knots.push(Knot::new(&spiral.estimate(if both { (1 + end) as f64 / 3.0 } else { 0.5 }), f64::INFINITY));
            }
        }
    }
    chain.knots = knots;
    chain.set_noise();
    means
}

/// Follows the means, and turns at each extremum that stands out from the noise.
fn set_trends(chain: &mut Chain, means: &[Mean]) {
    let highest = (0..means.len()).max_by(|a, b| means[*a].value.total_cmp(&means[*b].value)).unwrap_or(0);
    let start = if chain.ring { highest } else { 0 };
    let order = (1..means.len() + usize::from(chain.ring)).map(|step| means[(start + step) % means.len()]);
    // The knots at which parts begin, each with its trend.
    let mut parts = vec![(if chain.ring { means[start].knot } else { 0 }, if chain.ring { -1.0 } else { 0.0 })];
    let mut extreme = means[start];
    for mean in order {
        let (last, change) = (parts.len() - 1, mean.value - extreme.value);
        let clear = change.abs() > mean.noise + extreme.noise;
        if parts[last].1 == 0.0 && clear {
            parts[last].1 = change.signum();
        }
        if change * parts[last].1 > 0.0 {
            extreme = mean;
        } else if clear {
            parts.push((extreme.knot, -parts[last].1));
            extreme = mean;
        }
    }
    let (spans, mut next, mut trend) = (chain.spans(), 0, 1.0);
    for span in (0..spans).map(|step| (parts[0].0 + step) % spans) {
        if let Some((_, new)) = parts.get(next).filter(|(knot, _)| *knot == span) {
            (next, trend) = (next + 1, if *new < 0.0 { -1.0 } else { 1.0 });
        }
        chain.knots[span].trend = trend;
    }
}

/// Where the smoothest curve has an extremum well inside a span next to the end of a part, ends the part there.
fn add_extrema(chain: &mut Chain) {
    let mut knots = Vec::with_capacity(chain.knots.len());
    // Whether the extremum at each knot has been moved.
    let mut moved = vec![false; chain.knots.len()];
    for (span, knot) in chain.knots.iter().enumerate() {
        knots.push(*knot);
        if span == chain.spans() {
            break;
        }
        let far = chain.far(span);
        let turns = |steps| chain.span_after(span, steps).is_some_and(|other| chain.knots[other].trend != knot.trend);
        for (end, arriving) in [(span, -knot.trend), (far, knot.trend)] {
            if !turns(if end == span { -1 } else { 1 }) || moved[end] || chain.knots[end].given.is_none() {
                continue;
            }
            let spiral = chain.spiral(span);
            let height = |x: f64| arriving * spiral.estimate(x).curvature * spiral.length;
            let samples = (0..=SAMPLES).map(|i| i as f64 / SAMPLES as f64).map(|x| (x, height(x)));
            let (x, top) = samples.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
            if (INSIDE..=1.0 - INSIDE).contains(&x) && top - height(0.0).max(height(1.0)) > WORTH_A_KNOT * knot.noise {
                let mut extremum = Knot::new(&spiral.estimate(x), f64::INFINITY);
                (extremum.trend, extremum.keeps_sign) = (-arriving, chain.knots[end].keeps_sign);
                extremum.mean = chain.knots[end].mean;
                knots.last_mut().into_iter().for_each(|near| near.trend = arriving);
                knots.push(extremum);
                moved[end] = true;
                break;
            }
        }
    }
    chain.knots = knots;
}
