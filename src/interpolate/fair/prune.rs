//! Taking out the slight monotone parts, and the slight dips across zero, that stiffening has left.
//!
//! Each try is a solve, so a test on three or four of the points first rules out those that are too deep.

use std::collections::HashSet;

use crate::Point;
use crate::interpolate::barrier::Newton;
use crate::interpolate::chain::{CURVATURE, Chain, Stretch};
use crate::interpolate::conform::{attempt, in_groups};
use crate::interpolate::polygon::index_after;

/// On either side of a part, this many spans and twice its own may change with it, up to the most.
const LEAST_MARGIN: usize = 8;
const MOST_MARGIN: usize = 200;

/// Passes over all the parts. Taking one out makes new ones of its neighbours.
const PASSES: usize = 4;

pub(in crate::interpolate) fn prune(chain: &mut Chain, newton: &mut Newton) {
    let mut tried = HashSet::new();
    for _ in 0..PASSES {
        let all = parts(chain);
        let beside = |i: usize, steps| {
            index_after(i, steps, all.len(), chain.ring).map_or(0, |other| all[other].count)
        };
        let slight = all.iter().enumerate().filter_map(|(i, part)| {
            let room = [beside(i, -1), beside(i, 1)];
            let is_new = all.len() > 1 && tried.insert((part.first, part.count, room));
            (is_new && least_move(chain, *part, room) < 1.0).then(|| (depth(chain, *part), *part))
        });
        let groups = in_groups(slight.collect());
        let count = groups.len();
        for (done, mut group) in groups.into_iter().enumerate() {
            if newton.control.is_cancelled() {
                return;
            }
            newton.control.report(done as f64 / count as f64);
            group.retain(|part| is_part(chain, *part));
            // Reversing a part joins it to both its neighbours.
            attempt(
                chain,
                group.iter().map(|part| extent(chain, *part)).collect(),
                newton,
                |chain| {
                    let spans = chain.spans();
                    for span in group
                        .iter()
                        .flat_map(|part| part.first..part.first + part.count)
                    {
                        chain.knots[span % spans].trend *= -1.0;
                    }
                },
            );
        }
    }
    level_dips(chain, newton);
}

/// The monotone parts.
fn parts(chain: &Chain) -> Vec<Stretch> {
    let spans = chain.spans();
    let begins = |span: &usize| {
        chain
            .span_after(*span, -1)
            .is_none_or(|i| chain.knots[i].trend != chain.knots[*span].trend)
    };
    let starts: Vec<usize> = (0..spans).filter(begins).collect();
    let ends = starts
        .iter()
        .skip(1)
        .copied()
        .chain(starts.first().map(|first| first + spans));
    starts
        .iter()
        .zip(ends)
        .map(|(start, end)| Stretch {
            first: *start,
            count: end - start,
        })
        .collect()
}

/// Whether a part has not been joined to its neighbours in the meantime.
fn is_part(chain: &Chain, part: Stretch) -> bool {
    let trend = |steps: isize| {
        chain
            .span_after(part.first, steps)
            .map(|span| chain.knots[span].trend)
    };
    let neighbours = [trend(-1), trend(part.count as isize)];
    !neighbours.contains(&trend(0)) && neighbours != [None; 2]
}

fn extent(chain: &Chain, part: Stretch) -> Stretch {
    chain.widened(part, [(LEAST_MARGIN + 2 * part.count).min(MOST_MARGIN); 2])
}

/// A part's change of curvature times the square of its length, which is in proportion to how far it bends the curve.
fn depth(chain: &Chain, Stretch { first, count }: Stretch) -> f64 {
    let curvature = |knot: usize| chain.knots[knot % chain.knots.len()].values[CURVATURE];
    let length: f64 = (first..first + count)
        .map(|span| chain.chord(span % chain.spans()).length())
        .sum();
    (curvature(first + count) - curvature(first)).abs() * length * length
}

/// The knots these many steps after `first`, unless two coincide: each one's place before fairing, and its reach.
fn points<const N: usize>(
    chain: &Chain,
    first: usize,
    steps: [isize; N],
) -> Option<[(Point<2>, f64); N]> {
    let knots = steps.map(|steps| {
        index_after(first, steps, chain.knots.len(), chain.ring).map(|i| &chain.knots[i])
    });
    let reach = knots
        .iter()
        .flatten()
        .map(|knot| knot.reach)
        .filter(|reach| reach.is_finite())
        .fold(0.0, f64::max);
    let is_sound = steps.is_sorted_by(|a, b| a < b) && knots.iter().all(Option::is_some);
    is_sound.then(|| {
        knots.map(|knot| {
            knot.map_or((Point::ZERO, 0.0), |knot| {
                (knot.base, knot.reach.min(reach))
            })
        })
    })
}

/// The curvature of the circle through three points, and how much it changes when each moves by its reach to the left.
fn circle([a, b, c]: [(Point<2>, f64); 3]) -> (f64, [f64; 3]) {
    let [ab, bc, ac] = [a.0.distance(b.0), b.0.distance(c.0), a.0.distance(c.0)];
    let curvature = 2.0 * (b.0 - a.0).cross(c.0 - b.0) / (ab * bc * ac);
    (
        curvature,
        [
            2.0 * a.1 / (ab * ac),
            -2.0 * b.1 / (ab * bc),
            2.0 * c.1 / (bc * ac),
        ],
    )
}

/// About the least share of their reach that the points must move by for a part to be reversed. Along a monotone part the
/// circles through any four points, three at a time, have its trend. `room` is the spans of the parts on either side.
fn least_move(chain: &Chain, Stretch { first, count }: Stretch, room: [usize; 2]) -> f64 {
    let share = |(inward, outward): (usize, usize)| {
        let [before, after] = room.map(|room| room.min(outward) as isize);
        let (inward, count) = (inward as isize, count as isize);
        let [a, b, c, d] = points(
            chain,
            first,
            [-before, inward, count - inward, count + after],
        )?;
        let ((near, [a, b1, c1]), (far, [b2, c2, d])) = (circle([a, b, c]), circle([b, c, d]));
        Some(chain.knots[first].trend * (far - near) / (a + (b2 - b1) + (c1 - c2) + d))
    };
    let choices = [
        (count / 4, 0),
        (count / 4, count / 4),
        (count / 6, count / 3),
        (0, count.div_ceil(2)),
    ];
    choices.into_iter().filter_map(share).fold(0.0, f64::max)
}

/// Tries to bring each extremum that only just crosses zero back, which saves its inflections.
fn level_dips(chain: &mut Chain, newton: &mut Newton) {
    let (all, count) = (parts(chain), chain.knots.len());
    let starts = all
        .iter()
        .map(|part| (part.first, chain.knots[part.first].trend));
    let end = (!chain.ring).then(|| (count - 1, -chain.knots[count - 2].trend));
    let dip = |(knot, sign): (usize, f64)| {
        let is_over = |i: &usize| sign * chain.knots[*i].values[CURVATURE] < 0.0;
        let [before, after] = [-1, 1].map(|way| {
            let others = (1..=MOST_MARGIN.min(count) as isize)
                .map_while(|steps| index_after(knot, way * steps, count, chain.ring));
            others.take_while(is_over).count()
        });
        let stretch = Stretch {
            first: (knot + count - before) % count,
            count: before + after,
        };
        // A dip is too deep if the circle through its ends and its middle cannot be straightened.
        let (half, whole) = (stretch.count as isize / 2, stretch.count as isize);
        let shares = [half, whole - half].map(|middle| {
            let (curvature, [a, b, c]) = circle(points(chain, stretch.first, [0, middle, whole])?);
            Some(-sign * curvature / (a - b + c))
        });
        let is_slight = is_over(&knot)
            && stretch.count + 1 < count
            && shares.into_iter().flatten().all(|share| share < 1.0);
        let depth = chain.knots[knot].values[CURVATURE].abs();
        is_slight.then_some((depth, (knot, sign, stretch)))
    };
    for mut group in in_groups(starts.chain(end).filter_map(dip).collect()) {
        if newton.control.is_cancelled() {
            return;
        }
        group.retain(|(knot, sign, _)| sign * chain.knots[*knot].values[CURVATURE] < 0.0);
        attempt(
            chain,
            group
                .iter()
                .map(|(.., stretch)| extent(chain, *stretch))
                .collect(),
            newton,
            |chain| {
                group.iter().for_each(|(knot, sign, _)| {
                    chain.knots[*knot].keeps_sign[usize::from(*sign < 0.0)] = true
                });
            },
        );
    }
}
