//! The contour of continuous curvature: a B-spline whose curvature is monotone wherever that of the nodes is.
//!
//! Steps of curvature first become ramps. One [`Hermite`] piece is then tried between each two fitted nodes. It stands
//! if it is measured to be near the middle curve and monotone in curvature, and otherwise it is split at a node.
//! Between two neighbouring nodes the pieces follow a [`Guide`], to which they converge with their curvature.

use std::iter::repeat_n;

use super::guide::{Guide, knots};
use super::hermite::{Hermite, blossom};
use super::middle::{Middle, QUARTER_TURN, stretches};
use super::ramp::{Passage, Precision, Side, sides};
use super::wiggle::{RIPPLE, interval_values, swing};
use super::{Contour, Form};
use crate::Control;
use crate::curve::spline::Spline;
use crate::interpolate::spiral::{Spiral, wrapped};
use crate::interpolate::{Interpolation, Node};

/// A piece's curvature may swing by this share of the greatest between the same two fitted nodes.
/// The rest of [`RIPPLE`] is for rounding, and for the drift beside a ramp.
const SWING: f64 = 0.8 * RIPPLE;

/// Of that swing, this share may be across zero, where the nodes turn one way.
const WRONG_WAY: f64 = 0.02;

/// One rounding of the control points changes the curvature by up to about this many over the length squared.
const ROUNDINGS: f64 = 32.0;

/// The numbers of equal pieces that are tried on a clothoid. The last is enough for a cubic on most of a circle.
const COUNTS: [usize; 16] = [1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 21, 28, 38, 56, 96, 192];

/// A guide leaves the rest of the tolerance to the pieces that follow it.
const GUIDE_SHARE: f64 = 0.9;

/// Probes to tell whether a guide is worth following. The pieces that follow it are measured in full.
const GUIDE_PROBES: u8 = 16;

/// Halving cuts the gap at least fourfold, even at a step in curvature, so this covers every digit there is.
const MAX_DEPTH: u32 = 26;

/// The most times that a guide is drawn halfway to the middle curve.
const PULLS: i32 = 10;

/// A node that a piece may end at, and the spans of the middle curve that it lies between or in.
#[derive(Clone, Copy)]
struct Station {
    node: Node,
    /// The number of spans that start before it.
    started: usize,
    /// The number of spans that end at it or before.
    ended: usize,
    /// The length along the middle curve.
    along: f64,
    /// That length from the start of the span that goes on from it.
    offset: f64,
}

/// Covers the stretch between two fitted nodes.
struct Cover<'a> {
    degree: usize,
    precision: Precision,
    /// The greatest curvature on the stretch.
    scale: f64,
    control: &'a Control,
    pieces: &'a mut Vec<Hermite>,
    distance: &'a mut f64,
}

impl Cover<'_> {
    fn slack(&self, length: f64) -> f64 {
        self.precision.slack(self.scale, length)
    }

    fn piece(&self, ends: [Node; 2], length: f64) -> Hermite {
        let placed = || {
            knots(
                Spiral::between(&ends[0], &ends[1]).moments,
                self.slack(length) * length,
            )
        };
        Hermite {
            ends,
            length,
            knots: (self.degree == 3).then(placed),
        }
    }

    /// The piece's distance from the middle curve, if that and its curvature are as they should be.
    fn passes(&self, piece: &Hermite, middles: &[Middle]) -> Option<f64> {
        let (found, [from, to]) = (piece.curvatures(), piece.ends.map(|node| node.curvature));
        let noise = ROUNDINGS * self.precision.rounding / piece.length.powi(2);
        let wrong_way = WRONG_WAY * SWING * self.scale + noise;
        let keeps_side = |k: &f64| {
            (from.min(to) < -wrong_way || *k >= -wrong_way)
                && (from.max(to) > wrong_way || *k <= wrong_way)
        };
        let is_monotone =
            swing(&found) <= (SWING * self.scale).max(noise) && found.iter().all(keeps_side);
        is_monotone
            .then(|| piece.distance(middles))
            .filter(|distance| *distance <= self.precision.tolerance)
    }

    /// Adds the pieces if they all pass.
    fn offer(
        &mut self,
        pieces: impl Iterator<Item = (Node, Node, f64)>,
        middles: &[Middle],
    ) -> bool {
        let (count, mut distance) = (self.pieces.len(), *self.distance);
        for (from, to, length) in pieces {
            let piece = self.piece([from, to], length);
            let Some(found) = self.passes(&piece, middles) else {
                self.pieces.truncate(count);
                return false;
            };
            distance = distance.max(found);
            self.pieces.push(piece);
        }
        *self.distance = distance;
        true
    }

    /// Adds a piece that nothing better was found for. The contour's figures then tell what it costs.
    fn concede(&mut self, ends: [Node; 2], length: f64, middles: &[Middle]) {
        let piece = self.piece(ends, length);
        *self.distance = self.distance.max(piece.distance(middles));
        self.pieces.push(piece);
    }

    fn stations(&mut self, stations: &[Station], all: &[Middle]) {
        let (from, to) = (stations[0], stations[stations.len() - 1]);
        let middles = &all[from.ended..to.started];
        let turn: f64 = middles
            .iter()
            .flat_map(Middle::arcs)
            .map(|arc| arc.sweep.abs())
            .sum();
        let whole = std::iter::once((from.node, to.node, to.along - from.along));
        if self.control.is_cancelled()
            || (middles.len() == 1 || turn <= QUARTER_TURN) && self.offer(whole, middles)
        {
            return;
        }
        // The earliest node of densification is the same from either end, and the curve is smoothest between those.
        let centre = from.along.midpoint(to.along);
        let rank = |i: &usize| {
            (
                stations[*i].node.level,
                (stations[*i].along - centre).abs().to_bits(),
            )
        };
        match (1..stations.len() - 1).min_by_key(rank) {
            Some(i) => [&stations[..=i], &stations[i..]]
                .into_iter()
                .for_each(|part| self.stations(part, all)),
            None => self.span([from, to], middles),
        }
    }

    /// Covers the way between two neighbouring stations, which lie on one span.
    fn span(&mut self, [from, to]: [Station; 2], middles: &[Middle]) {
        let (middle, length) = (&middles[0], to.along - from.along);
        let (slack, near) = (self.slack(length), GUIDE_SHARE * self.precision.tolerance);
        let guide = |from: &Node, to: &Node| Guide::between(from, to, slack);
        let is_near = |guide: &Guide| {
            let probe = |i: u8| {
                guide
                    .at(guide.length() * f64::from(i) / f64::from(GUIDE_PROBES))
                    .point
            };
            (1..GUIDE_PROBES).all(|i| middle.distance(probe(i)) <= near)
        };
        let whole = guide(&from.node, &to.node);
        if whole
            .filter(is_near)
            .is_some_and(|whole| self.follow(&[whole], middles))
        {
            return;
        }
        // The region is wider than the span's own tolerance. Curves of monotone curvature form a nearly convex set,
        // so one passes through any node between the guide and the joint of the middle curve.
        let second = middle.second.unwrap_or(middle.first);
        let joint_at =
            Some((middle.first.length - from.offset) / length).filter(|at| 0.0 < *at && *at < 1.0);
        let joint_at = joint_at.filter(|_| middle.second.is_some()).unwrap_or(0.5);
        let joint = middle.at(from.offset + joint_at * length);
        let joint = Node {
            curvature: middle.first.from.curvature.midpoint(second.from.curvature),
            ..joint
        };
        let beside = whole.map_or(joint, |whole| whole.at(joint_at * whole.length()));
        for share in (1..=PULLS).map(|pull| 0.5_f64.powi(pull)) {
            let angle = joint.angle + share * wrapped(beside.angle - joint.angle);
            let curvature = joint.curvature + share * (beside.curvature - joint.curvature);
            let node = Node::new(joint.point.lerp(beside.point, share), angle, curvature);
            if let (Some(first), Some(second)) = (
                guide(&from.node, &node).filter(is_near),
                guide(&node, &to.node).filter(is_near),
            ) && self.follow(&[first, second], middles)
            {
                return;
            }
        }
        self.trace(
            [from.node, to.node],
            [from.offset, from.offset + length],
            middles,
            0,
        );
    }

    /// The last resort, which keeps the tolerance but not the curvature: halves the span at nodes of the middle curve.
    fn trace(&mut self, ends: [Node; 2], [from, to]: [f64; 2], middles: &[Middle], depth: u32) {
        // Halving cannot bring a piece nearer than its own ends are.
        let least = ends
            .iter()
            .map(|end| 2.0 * middles[0].distance(end.point))
            .fold(self.precision.tolerance, f64::max);
        let is_last = depth == MAX_DEPTH || to - from <= least || self.control.is_cancelled();
        if is_last || self.piece(ends, to - from).distance(middles) <= least {
            return self.concede(ends, to - from, middles);
        }
        let (half, node) = (from.midpoint(to), middles[0].at(from.midpoint(to)));
        self.trace([ends[0], node], [from, half], middles, depth + 1);
        self.trace([node, ends[1]], [half, to], middles, depth + 1);
    }

    /// Covers some guides, unless that would miss the tolerance.
    fn follow(&mut self, guides: &[Guide], middles: &[Middle]) -> bool {
        let (count, before) = (self.pieces.len(), std::mem::take(self.distance));
        guides.iter().for_each(|guide| self.guide(guide, middles));
        let is_near = *self.distance <= self.precision.tolerance;
        if !is_near {
            self.pieces.truncate(count);
        }
        *self.distance = if is_near {
            before.max(*self.distance)
        } else {
            before
        };
        is_near
    }

    /// Covers a guide with a piece or two, or else each of its clothoids with as few equal pieces as pass.
    fn guide(&mut self, guide: &Guide, middles: &[Middle]) {
        let equal = |[from, to]: [f64; 2], count: usize| {
            let step = (to - from) / count as f64;
            let node = move |i: usize| {
                guide.at(if i == count {
                    to
                } else {
                    from + step * i as f64
                })
            };
            (0..count).map(move |i| (node(i), node(i + 1), step))
        };
        if [1, 2]
            .into_iter()
            .any(|count| self.offer(equal([0.0, guide.length()], count), middles))
        {
            return;
        }
        for i in 0..3 {
            let range = [guide.along[i], guide.along[i + 1]];
            if !COUNTS
                .into_iter()
                .any(|count| self.offer(equal(range, count), middles))
            {
                self.concede(
                    [guide.nodes[i], guide.nodes[i + 1]],
                    range[1] - range[0],
                    middles,
                );
            }
        }
    }
}

/// The stations of a stretch, given how the spline passes each of its nodes.
fn stations(middles: &[Middle], passages: &[Passage]) -> Vec<Station> {
    let (mut found, mut along) = (Vec::new(), 0.0);
    for (i, passage) in passages.iter().enumerate() {
        let reach = |end: &Node| end.point.distance(passage.node.point);
        if let Some([node, _]) = passage.ramp.filter(|_| i > 0) {
            let offset = middles[i - 1].length() - reach(&node);
            found.push(Station {
                node,
                started: i,
                ended: i - 1,
                along: along - reach(&node),
                offset,
            });
        }
        found.push(Station {
            node: passage.node,
            started: i,
            ended: i,
            along,
            offset: 0.0,
        });
        if let Some([_, node]) = passage.ramp.filter(|_| i < middles.len()) {
            found.push(Station {
                node,
                started: i + 1,
                ended: i,
                along: along + reach(&node),
                offset: reach(&node),
            });
        }
        along += middles.get(i).map_or(0.0, Middle::length);
    }
    found
}

/// Adds the knots and control points of a smooth run. A quintic has a triple knot at each joint, and a cubic a simple one.
fn append(spline: &mut Spline<2>, pieces: &[Hermite]) {
    let (degree, mut before) = (spline.degree, 0.0);
    let mut knot = spline.knots[spline.knots.len() - 1];
    for &Hermite {
        ends: [from, to],
        length,
        knots,
    } in pieces
    {
        let start = knot;
        let [x, y, end] = match knots {
            Some([x, y]) => [x, y, 1.0].map(|share| {
                knot = (start + share * length).max(knot.next_up());
                knot
            }),
            None => [(start + length).max(start.next_up()); 3],
        };
        // The knots that shape the way out of the first node, and the way into the second.
        let (leaving, arriving) = if degree == 3 {
            ([x, y], [y, x])
        } else {
            ([end; 2], [start; 2])
        };
        spline.points.extend([
            from.point + blossom(&from, degree, before, leaving[0] - start),
            from.point + blossom(&from, degree, leaving[0] - start, leaving[1] - start),
            to.point + blossom(&to, degree, arriving[0] - end, arriving[1] - end),
        ]);
        spline.knots.extend([x, y, end]);
        (knot, before) = (end, arriving[0] - end);
    }
    if let Some(Hermite {
        ends: [_, last], ..
    }) = pieces.last()
    {
        spline
            .points
            .extend([last.point + blossom(last, degree, before, 0.0), last.point]);
        spline.knots.extend(repeat_n(knot, 2));
    }
}

/// The spline of degree 3 or 5.
pub(super) fn contour(
    fit: &Interpolation,
    degree: usize,
    tolerance: f64,
    control: &Control,
) -> Option<Contour> {
    let (rounding, runs) = (
        fit.coordinate_epsilon(),
        fit.smooth_runs().collect::<Vec<_>>(),
    );
    let points = fit
        .nodes
        .first()
        .map(|node| node.point)
        .into_iter()
        .collect();
    let (mut spline, mut distance) = (
        Spline {
            degree,
            knots: vec![0.0; degree + 1],
            points,
        },
        0.0,
    );
    let precision = Precision {
        tolerance,
        rounding,
    };
    let side = |pair: &[Node], end: usize| sides(&pair[0], &pair[1], precision)[end];
    let seam = runs.first().zip(runs.last()).filter(|_| fit.is_seamless());
    let seam: Option<[Side; 2]> =
        seam.map(|(first, last)| [side(&last[last.len() - 2..], 1), side(first, 0)]);
    let (mut measured, mut pieces) = (Vec::new(), Vec::new());
    for (index, run) in runs.iter().enumerate() {
        let passage = |i: usize| {
            let before = (i > 0).then(|| side(&run[i - 1..], 1));
            let after = (i + 1 < run.len()).then(|| side(&run[i..], 0));
            let before = before.or(seam.filter(|_| index == 0).map(|seam| seam[0]));
            let after = after.or(seam.filter(|_| index + 1 == runs.len()).map(|seam| seam[1]));
            Passage::new(&run[i], before, after, precision)
        };
        let mut first = 0;
        for middles in stretches(run, rounding) {
            let stations = stations(
                &middles,
                &(first..=first + middles.len())
                    .map(passage)
                    .collect::<Vec<_>>(),
            );
            let scale = stations
                .iter()
                .map(|station| station.node.curvature.abs())
                .fold(0.0, f64::max);
            let precision = Precision {
                tolerance: middles[0].allowed(tolerance),
                rounding,
            };
            Cover {
                degree,
                precision,
                scale,
                control,
                pieces: &mut pieces,
                distance: &mut distance,
            }
            .stations(&stations, &middles);
            if control.is_cancelled() {
                return None;
            }
            first += middles.len();
        }
        let start = spline.knots.len() - 1;
        append(&mut spline, &pieces);
        pieces.clear();
        measured.push(start..spline.knots.len() - 1);
    }
    spline.knots.push(spline.knots[spline.knots.len() - 1]);
    let turning = |knots: std::ops::Range<usize>| {
        let intervals =
            knots.filter(|i| spline.knots[*i] < spline.knots[i + 1] && !control.is_cancelled());
        let mut values = Vec::new();
        intervals.for_each(|i| interval_values(&spline, i, &mut values));
        values
    };
    let runs: Vec<Vec<f64>> = measured.into_iter().map(turning).collect();
    // On a straight line the greatest curvature is itself rounding, so the whole length sets a floor.
    let floor = 1.0 / spline.knots[spline.knots.len() - 1];
    let greatest = runs
        .iter()
        .flatten()
        .fold(RIPPLE * floor, |greatest, value| value.abs().max(greatest));
    let extrema = (!control.is_cancelled()).then(|| fit.extrema_among(runs, RIPPLE * greatest))?;
    Some(Contour {
        form: Form::Spline(spline),
        distance,
        extrema,
    })
}
