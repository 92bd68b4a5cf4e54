//! Moving an extremum, or adding one at an open end, so that a loose span can keep to a trend after all.
//!
//! A span that stays loose gets extrema of its own inside it, and as a rule that costs two.

use super::barrier::{Newton, strain};
use super::chain::{Chain, Stretch, Window};
use super::conform::{TIE, attempt, in_groups, try_solve};

/// An extremum or an end within this many spans of a loose one may be its cause.
const NEARBY: isize = 3;

/// The spans on either side of a loose one that may change with it.
const MARGIN: usize = 8;

/// Spans whose trend is reversed: `count` of them, beginning `from` spans after the loose one.
#[derive(Clone, Copy)]
struct Flip {
    from: isize,
    count: isize,
}

impl Flip {
    fn spans(self, chain: &Chain, span: usize) -> Vec<usize> {
        (self.from..self.from + self.count)
            .filter_map(|steps| chain.span_after(span, steps))
            .collect()
    }
}

pub(super) fn relabel(chain: &mut Chain, newton: &mut Newton) {
    let loose = (0..chain.spans()).filter(|span| chain.knots[*span].loose);
    let groups = in_groups(
        loose
            .map(|span| (chain.knots[span].pull.weight, span))
            .collect(),
    );
    for (done, group) in groups.iter().enumerate() {
        if newton.control.is_cancelled() {
            return;
        }
        newton.control.report(done as f64 / groups.len() as f64);
        let cures: Vec<_> = group
            .iter()
            .flat_map(|span| cures(chain, *span, newton))
            .collect();
        if let [cure] = &cures[..] {
            chain.adopt(&cure.solved);
            continue;
        }
        let flips = cures
            .iter()
            .flat_map(|cure| cure.flip.spans(chain, cure.span));
        let trends: Vec<_> = flips.map(|span| (span, -chain.knots[span].trend)).collect();
        attempt(
            chain,
            cures.iter().map(|cure| extent(chain, cure.span)).collect(),
            newton,
            |chain| {
                trends
                    .into_iter()
                    .for_each(|(span, trend)| chain.knots[span].trend = trend);
                cures
                    .iter()
                    .for_each(|cure| chain.knots[cure.span].loose = false);
            },
        );
    }
}

fn extent(chain: &Chain, span: usize) -> Stretch {
    chain.widened(
        Stretch {
            first: span,
            count: 1,
        },
        [MARGIN; 2],
    )
}

struct Cure {
    span: usize,
    flip: Flip,
    solved: Window,
    strain: f64,
}

/// The cheapest change that brings a loose span inside, with those that tie with it.
fn cures(chain: &Chain, span: usize, newton: &mut Newton) -> Vec<Cure> {
    let trend = |steps: isize| {
        chain
            .span_after(span, steps)
            .map(|other| chain.knots[other].trend)
    };
    // An extremum lies at the start of the span that is this many steps away.
    let is_extremum = |steps: &isize| {
        trend(steps - 1)
            .zip(trend(*steps))
            .is_some_and(|(before, after)| before != after)
    };
    let nearest = [
        (1 - NEARBY..=0).rfind(is_extremum),
        (1..=NEARBY).find(is_extremum),
    ];
    let shifts = |count: isize| -> Vec<Flip> {
        nearest
            .into_iter()
            .flatten()
            .flat_map(|at| [at, at - count])
            .map(|from| Flip { from, count })
            .collect()
    };
    let is_end = |steps: &isize| {
        trend(*steps).is_some() && (trend(steps - 1).is_none() || trend(steps + 1).is_none())
    };
    let ends = (-NEARBY..=NEARBY)
        .filter(is_end)
        .map(|from| Flip { from, count: 1 })
        .collect();

    let mut try_flip = |flip: Flip| {
        let mut window = chain.window(extent(chain, span));
        let (middle, local) = (chain.place_in(&window, span), &mut window.chain);
        local.knots[middle].loose = false;
        flip.spans(local, middle)
            .into_iter()
            .for_each(|i| local.knots[i].trend *= -1.0);
        if contradicts_means(local) {
            return None;
        }
        let is_solved = try_solve(local, newton);
        let strain = (0..local.spans()).map(|i| strain(local, i)).sum();
        is_solved.then_some(Cure {
            span,
            flip,
            solved: window,
            strain,
        })
    };
    for flips in [shifts(1), shifts(2), ends] {
        let mut cures: Vec<Cure> = flips.into_iter().filter_map(&mut try_flip).collect();
        if let Some(least) = cures.iter().map(|cure| cure.strain).reduce(f64::min) {
            cures.retain(|cure| cure.strain <= (1.0 + TIE) * least);
            return cures;
        }
    }
    Vec::new()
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
            && !knot.is_pinned
            && before.given.is_some()
            && chain.knots[chain.far(i)].given.is_some();
        let earlier = std::mem::replace(&mut last, is_known.then_some(knot.mean));
        let noise = knot.noise / chain.chord(i).length();
        is_known && earlier.is_some_and(|earlier| (knot.mean - earlier) * knot.trend < -noise)
    })
}
