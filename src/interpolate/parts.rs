//! Splitting a chain into monotone parts, where its adjacent circles stop growing or shrinking.
//!
//! The curvature of the circle through three points is a mean of the curve's own between them. So the curve
//! has at least as many extrema as those circles have, and that pattern is tried first.

use super::chain::{CURVATURE, Chain, Knot};
use super::conform::TIE;
use super::polygon::{Polygon, index_after};
use super::spiral::Spiral;

/// An extremum this far from both ends of its span gets a knot of its own.
const INSIDE: f64 = 0.15;

/// A bump under this many times the noise is not worth a knot.
const WORTH_A_KNOT: f64 = 1e3;

/// A mean of the curvature round a knot.
#[derive(Clone, Copy)]
struct Mean {
    knot: usize,
    value: f64,
    noise: f64,
}

impl Mean {
    fn differs_from(&self, other: &Self) -> bool {
        (self.value - other.value).abs() > self.noise + other.noise
    }
}

/// The place where a part ends: at a knot, or halfway along the span that leaves it.
#[derive(Clone, Copy)]
struct Extremum {
    knot: usize,
    is_halfway: bool,
    /// The trend of the part that begins here.
    leaving: f64,
}

/// Sets each span's trend, and adds the knots that extrema and pinned tangents need.
pub(super) fn split(chain: &mut Chain, polygon: &Polygon) {
    let means = means(chain, polygon);
    let Some(first) = means.first() else { return };
    let note = |knot: &mut Knot, mean: &Mean| {
        (knot.mean, knot.keeps_sign) = (
            mean.value,
            [mean.value >= -mean.noise, mean.value <= mean.noise],
        );
    };
    for mean in &means {
        note(&mut chain.knots[mean.knot], mean);
    }
    if !chain.ring {
        let last = chain.knots.len() - 1;
        note(&mut chain.knots[0], first);
        note(&mut chain.knots[last], &means[means.len() - 1]);
    }
    let (mut trend, mut extrema) = find_extrema(chain, &means);
    extrema.sort_by_key(|extremum| extremum.knot);
    trend = extrema.first().map_or(trend, |first| -first.leaving);
    let mut waiting = extrema.iter().peekable();
    for (i, knot) in chain.knots.iter_mut().enumerate() {
        while let Some(extremum) = waiting.next_if(|extremum| extremum.knot == i) {
            trend = extremum.leaving;
        }
        knot.trend = trend;
    }
    add_knots(chain, &extrema);
    chain.set_noise();
}

/// A knot that is free to move, a share `x` of the way along a span.
fn inner_knot(spiral: &Spiral, x: f64, start: &Knot) -> Knot {
    let Knot {
        primitive,
        is_circular,
        ..
    } = *start;
    Knot {
        primitive,
        is_circular,
        ..Knot::new(&spiral.estimate(x), f64::INFINITY)
    }
}

/// The adjacent circles' curvatures. A pinned tangent has a circle on either side instead, and each of those
/// gets a knot in the middle of its span, since there may be an extremum on both sides.
fn means(chain: &mut Chain, polygon: &Polygon) -> Vec<Mean> {
    let (mut knots, mut means) = (Vec::with_capacity(chain.knots.len()), Vec::new());
    let noise = |span: usize| 0.25 * polygon.noise[span] / polygon.lengths[span];
    for (i, knot) in chain.knots.iter().enumerate() {
        let [before, after] = polygon.spans_at(i);
        if let Some(before) = before.filter(|_| after.is_some() && !knot.is_pinned) {
            means.push(Mean {
                knot: knots.len(),
                value: polygon.mean_curvature(i),
                noise: noise(before).min(noise(i)),
            });
        }
        knots.push(*knot);
        let pinned = polygon
            .ends(i)
            .map(|end| after.is_some() && polygon.pins[end].is_some());
        for end in (0..2).filter(|end| pinned[*end]) {
            let value = polygon.curvature(i, polygon.suggested(i, end).unwrap_or(0.0));
            means.push(Mean {
                knot: knots.len(),
                value,
                noise: noise(i),
            });
            let x = if pinned == [true; 2] {
                (1 + end) as f64 / 3.0
            } else {
                0.5
            };
            knots.push(inner_knot(&chain.spiral(i), x, knot));
        }
    }
    chain.knots = knots;
    chain.set_noise();
    means
}

/// The trend of the first part, and each extremum of the means that stands out from the noise.
fn find_extrema(chain: &Chain, means: &[Mean]) -> (f64, Vec<Extremum>) {
    let count = means.len();
    let highest = (0..count)
        .max_by(|a, b| means[*a].value.total_cmp(&means[*b].value))
        .unwrap_or(0);
    let (start, mut trend) = if chain.ring {
        (highest, -1.0)
    } else {
        (0, 0.0)
    };
    let (mut extreme, mut extrema) = (start, Vec::new());
    // An extremum lies in the middle of the means that tie with it.
    let centred = |extreme: usize, leaving: f64| {
        let [first, last] = [-1, 1].map(|way| {
            let others = (1..count as isize)
                .map_while(|steps| index_after(extreme, way * steps, count, chain.ring));
            means[others
                .take_while(|i| !means[*i].differs_from(&means[extreme]))
                .last()
                .unwrap_or(extreme)]
            .knot
        });
        let spans = (last + chain.knots.len() - first) % chain.knots.len();
        Extremum {
            knot: (first + spans / 2) % chain.knots.len(),
            is_halfway: spans % 2 == 1,
            leaving,
        }
    };
    for i in (1..count + usize::from(chain.ring)).map(|step| (start + step) % count) {
        let (change, is_clear) = (
            means[i].value - means[extreme].value,
            means[i].differs_from(&means[extreme]),
        );
        if trend == 0.0 && is_clear {
            trend = change.signum();
        }
        if change * trend > 0.0 {
            extreme = i;
        } else if is_clear {
            extrema.push(centred(extreme, -trend));
            (extreme, trend) = (i, -trend);
        }
    }
    if chain.ring && trend > 0.0 {
        extrema.push(centred(highest, -1.0));
    }
    (if trend < 0.0 { -1.0 } else { 1.0 }, extrema)
}

/// Where the smoothest curve has an extremum well inside a span next to the end of a part, ends the part there.
fn add_knots(chain: &mut Chain, extrema: &[Extremum]) {
    // The span, the share of it, and the extremum that moves there.
    let mut moves: Vec<(usize, f64, Extremum)> = Vec::new();
    for extremum in extrema {
        let is_held = |span: usize| {
            [span, chain.far(span)]
                .iter()
                .all(|i| !chain.knots[*i].free[CURVATURE])
        };
        if extremum.is_halfway {
            moves.extend((!is_held(extremum.knot)).then_some((extremum.knot, 0.5, *extremum)));
            continue;
        }
        let peak = |steps: isize| {
            let span = chain
                .span_after(extremum.knot, steps)
                .filter(|span| chain.knots[*span].primitive.is_none())?;
            let spiral = chain.spiral(span);
            let height = |x: f64| -extremum.leaving * spiral.smoothest_curvature(x);
            let least = height(0.0).max(height(1.0)) + WORTH_A_KNOT * chain.knots[span].noise;
            let x = spiral
                .smoothest_extrema()
                .find(|x| (INSIDE..=1.0 - INSIDE).contains(x) && height(*x) > least)?;
            Some((span, x, height(x) / spiral.length))
        };
        let best = match [-1, 0].map(peak) {
            _ if chain.knots[extremum.knot].given.is_none() => None,
            [Some(a), Some(b)] if (a.2 - b.2).abs() <= TIE * a.2.abs() => None,
            [Some(a), Some(b)] => Some(if a.2 > b.2 { a } else { b }),
            [a, b] => a.or(b),
        };
        moves.extend(best.map(|(span, x, _)| (span, x, *extremum)));
    }
    moves.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));

    let mut knots = Vec::with_capacity(chain.knots.len() + moves.len());
    let mut groups = moves.chunk_by(|a, b| a.0 == b.0).peekable();
    for (span, knot) in chain.knots.iter().enumerate() {
        knots.push(*knot);
        // Two extrema in one span must keep their order, and some distance.
        let is_sound = |moves: &&[(usize, f64, Extremum)]| match moves {
            [first, second] => first.2.knot == span && second.1 - first.1 >= INSIDE,
            moves => moves.len() == 1,
        };
        for (_, x, extremum) in groups
            .next_if(|moves| moves[0].0 == span)
            .filter(is_sound)
            .unwrap_or_default()
        {
            let Knot {
                keeps_sign, mean, ..
            } = chain.knots[extremum.knot];
            knots
                .last_mut()
                .into_iter()
                .for_each(|near| near.trend = -extremum.leaving);
            knots.push(Knot {
                trend: extremum.leaving,
                keeps_sign,
                mean,
                ..inner_knot(&chain.spiral(span), *x, knot)
            });
        }
    }
    chain.knots = knots;
}
