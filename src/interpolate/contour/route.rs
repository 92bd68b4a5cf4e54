//! Choosing the ellipses of a contour: the fewest extrema of curvature first, and then the fewest pieces.
//!
//! An ellipse between two nodes has one freedom, its weight, which scales the curvature at both ends alike. So the
//! curvature must step at some joints, and a step against the trend adds two extrema. This is a shortest path over the
//! nodes, in which each step is an ellipse with one of a few weights, or the arcs of one span. The arcs alone add no
//! extremum, so a path that adds none exists. Few paths are kept at each node, so the pieces may not be the fewest.

use super::ellipse::Ellipse;
use super::middle::{Middle, stretches};
use crate::Control;
use crate::interpolate::Node;

/// The paths that are kept at a node, for each way that the curvature may be going.
const KEPT: usize = 4;

/// A change of curvature under this share of it is rounding.
const NOISE: f64 = 1e-10;

/// The share of the unused tolerance that a change of weight may take. Its effect is only estimated.
const ROOM: f64 = 0.9;

/// Some spans, and the weight of the ellipse that covers them. With no weight they stay arcs.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub spans: usize,
    pub weight: Option<f64>,
}

impl Leg {
    pub const ARCS: Self = Self {
        spans: 1,
        weight: None,
    };
}

/// A contour as far as some node.
#[derive(Clone, Copy)]
struct Path {
    extrema: usize,
    pieces: usize,
    curvature: Option<f64>,
    /// 1 if the curvature last rose, −1 if it fell, and 0 until it has changed.
    trend: i8,
    /// Its last leg, and the index of the link before that.
    link: Option<(Leg, usize)>,
}

impl Path {
    fn through(mut self, curvatures: impl IntoIterator<Item = f64>) -> Self {
        for curvature in curvatures {
            let change = curvature - *self.curvature.get_or_insert(curvature);
            if change.abs() > NOISE * curvature.abs() {
                let trend = if change > 0.0 { 1 } else { -1 };
                self.extrema += usize::from(trend == -self.trend);
                (self.trend, self.curvature) = (trend, Some(curvature));
            }
        }
        self
    }

    /// How far the curvature has gone with its trend. The less, the more ways there are to go on.
    fn spent(&self) -> f64 {
        f64::from(self.trend) * self.curvature.unwrap_or(0.0)
    }
}

/// Keeps, for each trend, the paths with the fewest extrema that no other beats in both pieces and curvature spent.
fn prune(mut paths: Vec<Path>) -> Vec<Path> {
    let rank = |path: &Path| (path.trend, path.extrema, path.pieces);
    paths.sort_unstable_by(|a, b| rank(a).cmp(&rank(b)).then(a.spent().total_cmp(&b.spent())));
    let fewest = paths.iter().map(|path| path.extrema).min().unwrap_or(0);
    let mut kept: Vec<Path> = Vec::new();
    for alike in paths.chunk_by(|a, b| a.trend == b.trend) {
        let first = kept.len();
        for path in alike.iter().filter(|path| path.extrema <= fewest + 2) {
            if kept[first..]
                .last()
                .is_none_or(|last| path.spent() < last.spent())
            {
                // The last place goes to the path that has spent least, which can always go on by arcs.
                let same = kept[first..]
                    .iter()
                    .filter(|other| other.extrema == path.extrema)
                    .count();
                kept.truncate(kept.len() - usize::from(same == KEPT));
                kept.push(*path);
            }
        }
    }
    kept
}

/// The numbers of spans that an ellipse from span `i` may cover: 1, 2, 3, 4, 6, 8, 12 and so on. The longer ones start
/// at ever fewer places, so each span is measured a number of times that grows only with the logarithm.
fn reaches(i: usize, left: usize) -> impl Iterator<Item = usize> {
    let strides = (0..usize::BITS - 2)
        .map(|power| 1 << power)
        .take_while(move |stride| i.is_multiple_of(*stride));
    let mut last = 0;
    std::iter::once(1)
        .chain(strides.flat_map(|stride| [2 * stride, 3 * stride]))
        .map(move |reach| reach.min(left))
        .take_while(move |reach| std::mem::replace(&mut last, *reach) < *reach)
}

/// Adds the ways to continue `path` by an ellipse like `best`, with a weight from `least` to `most`.
fn extend(
    path: Path,
    best: &Ellipse,
    [least, most]: [f64; 2],
    spans: &[Middle],
    out: &mut Vec<Path>,
) {
    let [low, high] = best.monotone_weights();
    let joined = path
        .curvature
        .map_or(f64::NAN, |curvature| best.weight_for(0, curvature));
    let arriving = best.weight_for(1, spans[spans.len() - 1].ends[1].curvature);
    for weight in [best.weight, joined, arriving, low, high, least, most]
        .into_iter()
        .filter(|weight| !weight.is_nan())
    {
        let mut ellipse = *best;
        ellipse.weight = weight.min(most).max(least);
        let link = path.link.map(|(_, before)| {
            (
                Leg {
                    spans: spans.len(),
                    weight: Some(ellipse.weight),
                },
                before,
            )
        });
        out.push(
            Path {
                pieces: path.pieces + 1,
                link,
                ..path
            }
            .through(ellipse.curvatures()),
        );
    }
}

/// The legs of a smooth run, in order. None crosses a fitted node. It gives nothing if it is cancelled.
///
/// If the curve is `seamless`, an end of the run may meet another, so it must fit the node's curvature and trend there.
pub(super) fn route(
    run: &[Node],
    seamless: bool,
    tolerance: f64,
    rounding: f64,
    control: &Control,
) -> Option<Vec<Leg>> {
    let blank = Path {
        extrema: 0,
        pieces: 0,
        curvature: None,
        trend: 0,
        link: None,
    };
    let trend_of = |nodes: &mut dyn Iterator<Item = &Node>| {
        let first = blank.through(nodes.next().map(|node| node.curvature));
        nodes
            .map(|node| first.through([node.curvature]).trend)
            .find(|trend| *trend != 0)
            .unwrap_or(0)
    };
    let start = Path {
        curvature: Some(run[0].curvature),
        trend: trend_of(&mut run.iter()),
        ..blank
    };
    let (mut arrived, mut links) = (vec![if seamless { start } else { blank }], Vec::new());
    for stretch in stretches(run, rounding) {
        let allowed = stretch[0].allowed(tolerance);
        let mut waiting = vec![Vec::new(); stretch.len() + 1];
        waiting[0] = arrived;
        for (i, span) in stretch.iter().enumerate() {
            if control.is_cancelled() {
                return None;
            }
            let mut paths = prune(std::mem::take(&mut waiting[i]));
            for path in &mut paths {
                links.push(path.link.replace((Leg::ARCS, links.len())));
                let arcs = Path {
                    pieces: path.pieces + span.arcs().count(),
                    ..*path
                };
                waiting[i + 1].push(arcs.through(span.arcs().map(|arc| arc.from.curvature)));
            }
            for reach in reaches(i, stretch.len() - i) {
                let spans = &stretch[i..i + reach];
                let is_circular = spans.iter().all(|span| span.second.is_none());
                let Some(best) = Ellipse::along(spans).filter(|_| !is_circular) else {
                    continue;
                };
                let room = allowed - best.distance(spans);
                if room >= 0.0 {
                    let weights = best.weights_within(ROOM * room);
                    paths.iter().for_each(|path| {
                        extend(*path, &best, weights, spans, &mut waiting[i + reach])
                    });
                } else if reach > 1 {
                    break;
                }
            }
        }
        arrived = waiting.pop().unwrap_or_default();
    }
    let (last, trend) = (
        run[run.len() - 1].curvature,
        -trend_of(&mut run.iter().rev()),
    );
    let cost = |path: &&Path| {
        let end = if seamless {
            path.through([last])
        } else {
            **path
        };
        (
            end.extrema + usize::from(seamless && end.trend == -trend),
            end.pieces,
        )
    };
    let best = arrived.iter().min_by_key(cost)?;
    let mut legs: Vec<Leg> = std::iter::successors(best.link, |(_, before)| links[*before])
        .map(|(leg, _)| leg)
        .collect();
    legs.reverse();
    Some(legs)
}
