//! Fitting one section: its anchors as they are, and the stretches between them by search.

use std::f64::consts::{PI, TAU};

use super::anchors::{self, Anchor, bulge};
use super::biarc;
use super::chain::{Chain, Piece};
use super::geometry::{Circle, Pose, turn};
use super::legs::{self, Leg};
use super::search::{Goal, Search};
use super::stations::{self, Station};
use super::straighten::SHALLOW;
use crate::Point;
use crate::flatten::FlattenError;

/// The most arcs in one search, and the fewest, which follows a failure. Bounding them keeps the cost linear.
const ROUNDS: [usize; 2] = [8, 48];

/// The last arcs of a search that has not reached its goal are dropped: they were chosen with too little foresight.
const FORESIGHT: usize = 3;

/// An arc that passed its stations but is over the tolerance leaves them this share of their room.
const TIGHTER: f64 = 0.85;

/// After this many failures in one place, biarcs bridge it.
const ATTEMPTS: usize = 4;

/// An arc may join an anchor this many tolerances from its end, if that saves a piece.
const SLIDE: f64 = 4.0;

pub(super) struct Fitter<'a> {
    pub chain: Chain<'a>,
    legs: Vec<Leg>,
    stations: Vec<Station>,
    search: Search,
}

impl<'a> Fitter<'a> {
    pub fn new(chain: Chain<'a>) -> Self {
        Self {
            chain,
            legs: Vec::new(),
            stations: Vec::new(),
            search: Search::default(),
        }
    }

    /// The direction at the seam of a closed curve: that of a line or an arc which is worth keeping, or else the mean.
    pub fn seam_tangent(&mut self) -> Point<2> {
        let (course, tolerance) = (self.chain.course, self.chain.tolerance);
        let breaks = course.shape.breaks();
        let [start, end] = [breaks[0], breaks[breaks.len() - 1]];
        let after = breaks[course.shape.span_at(course.past_specks(start, end)) + 1];
        let before = breaks[course
            .shape
            .span_at(course.past_specks(end, start).next_down())];
        let [first, last] = [[start, after], [before, end]].map(|range| {
            legs::find(course, range, tolerance, &mut self.legs);
            self.legs[0]
        });
        let (leaves, arrives) = (first.ends[0].tangent, last.ends[1].tangent);
        let (shorter, longer) = (first.length.min(last.length), first.length.max(last.length));
        let are_facets = first.is_line()
            && last.is_line()
            && longer < anchors::DOMINANT * shorter
            && bulge(longer, turn(arrives, leaves).abs()) <= 2.0 * tolerance;
        let claim = |leg: &Leg| (leg.is_line(), leg.curvature.map(|_| leg.length));
        if are_facets || claim(&first) == (false, None) && claim(&last) == (false, None) {
            (leaves + arrives).unit()
        } else if claim(&first) >= claim(&last) {
            leaves
        } else {
            arrives
        }
    }

    /// Fits the section over `range`, whose ends have the given directions, or are corners.
    pub fn section(
        &mut self,
        range: [f64; 2],
        tangents: [Option<Point<2>>; 2],
    ) -> Result<(), FlattenError> {
        let (course, tolerance) = (self.chain.course, self.chain.tolerance);
        self.chain.check()?;
        self.chain.begin(tangents[0]);
        legs::find(course, range, tolerance, &mut self.legs);
        for (end, leg) in [0, self.legs.len() - 1].into_iter().enumerate() {
            let leg = &mut self.legs[leg];
            leg.kinks[end] =
                tangents[end].map_or(0.0, |tangent| turn(tangent, leg.ends[end].tangent).abs());
        }
        let (to, t) = (self.legs[self.legs.len() - 1].ends[1].point, range[1]);
        let ring = tangents.iter().all(Option::is_some);
        if tangents == [None; 2] {
            let is_round = self.legs.iter().all(|leg| leg.sweep() != 0.0)
                && self.legs.iter().map(Leg::sweep).sum::<f64>().abs() > SHALLOW;
            if !is_round && self.chain.add(&[Piece { to, sweep: 0.0, t }]) {
                return Ok(());
            }
        }
        let anchors = anchors::find(&self.legs, tangents, tolerance);
        if anchors.is_empty()
            && (ring && self.circle(range) || tangents == [None; 2] && self.one_arc(to, range))
        {
            return Ok(());
        }
        let closing = tangents[1].map(|tangent| Pose::new(to, tangent));
        for anchor in &anchors {
            self.anchor(
                anchor,
                closing.filter(|_| anchor.whole.t[1] == t && anchor.trims[1] == 0.0),
            )?;
        }
        let goal = closing.map_or(Goal::Corner, |pose| Goal::Tangent {
            circle: Circle {
                pose,
                curvature: 0.0,
            },
            slide: 0.0,
            until: t,
        });
        self.stretch(to, t, goal)
    }

    /// Tries the arc through both ends and the middle.
    fn one_arc(&mut self, to: Point<2>, [start, end]: [f64; 2]) -> bool {
        let (shape, from) = (self.chain.shape, self.chain.point());
        let bisector = Pose::new(from.lerp(to, 0.5), (to - from).unit());
        let via = shape.local(self.chain.gauge.beside(bisector, [start, end]));
        from != to
            && self
                .chain
                .add(&[Piece::leaving(Pose::through([from, via, to]), to, end)])
    }

    /// Tries two halves of a circle for a whole closed curve.
    fn circle(&mut self, [start, end]: [f64; 2]) -> bool {
        let (shape, from) = (self.chain.shape, self.chain.point());
        let at = |share: f64| start + (end - start) * share;
        [[0.25, 0.5], [0.375, 0.625]].into_iter().any(|shares| {
            let [a, b] = shares.map(|share| shape.local(at(share)));
            let pose = Pose::through([from, a, b]);
            let curvature = pose.curvature_to(b);
            let opposite = Pose::new(
                from + pose.tangent.left() * (2.0 / curvature),
                -pose.tangent,
            );
            let t = self.chain.gauge.beside(opposite, [at(0.1), at(0.9)]);
            let half = |to, t| Piece {
                to,
                sweep: PI.copysign(curvature),
                t,
            };
            self.chain.add(&[half(opposite.point, t), half(from, end)])
        })
    }

    /// Fits the stretch up to an anchor, and adds the anchor. It must end in the pose `closing`, if there is one.
    fn anchor(&mut self, anchor: &Anchor, closing: Option<Pose>) -> Result<(), FlattenError> {
        let Anchor { whole, trims } = *anchor;
        let curvature = whole.curvature.unwrap_or(0.0);
        let (circle, gauge) = (
            Circle {
                pose: whole.ends[0],
                curvature,
            },
            &self.chain.gauge,
        );
        // The ends of a full circle are on the normal at its middle too.
        let (middle, inset) = (
            circle.at(whole.length / 2.0),
            1e-6 * (whole.t[1] - whole.t[0]),
        );
        let halfway = gauge.beside(middle, [whole.t[0] + inset, whole.t[1] - inset]);
        let trimmed = |end: usize, length: f64, range: [f64; 2]| match trims[end] {
            0.0 => (whole.ends[end], whole.t[end]),
            _ => (circle.at(length), gauge.beside(circle.at(length), range)),
        };
        let (pose, start) = trimmed(0, trims[0], [whole.t[0], halfway]);
        let (to, end) = trimmed(1, whole.length - trims[1], [halfway, whole.t[1]]);
        let slide = (SLIDE * self.chain.tolerance + trims[0] / 2.0)
            .min(0.5 * (whole.length / 2.0 - trims[0]));
        let circle = Circle { pose, curvature };
        self.stretch(
            pose.point,
            start,
            Goal::Tangent {
                circle,
                slide,
                until: halfway,
            },
        )?;
        let from = Pose::new(
            self.chain.point(),
            self.chain.tangent.unwrap_or(pose.tangent),
        );
        let mut last = from;
        // The ends of nearly a full turn say little about its centre.
        if whole.sweep().abs() > 0.95 * TAU
            && self
                .chain
                .add(&[Piece::leaving(from, middle.point, halfway)])
        {
            last = from.arrival(middle.point);
        }
        let closes = closing.is_none_or(|closing| last.arrival(to.point).is_along(closing));
        if closes && self.chain.add(&[Piece::leaving(last, to.point, end)]) {
            return Ok(());
        }
        biarc::bridge(&mut self.chain, last, closing.unwrap_or(to), end)
    }

    /// Fits the stretch from the last joint to the point `to` at the parameter `end`, if there is one.
    fn stretch(&mut self, to: Point<2>, end: f64, goal: Goal) -> Result<(), FlattenError> {
        let (chain, stations) = (&mut self.chain, &mut self.stations);
        if chain.t() >= end {
            return Ok(());
        }
        if let (Some(tangent), Goal::Tangent { circle, .. }) = (chain.tangent, goal) {
            let from = Pose::new(chain.point(), tangent);
            if from.arrival(to).is_along(circle.pose) && chain.add(&[Piece::leaving(from, to, end)])
            {
                return Ok(());
            }
        }
        let station = |point, t| Station {
            point,
            t,
            room: chain.tolerance,
        };
        let ends = [station(chain.point(), chain.t()), station(to, end)];
        stations::place(chain.course, &self.legs, ends, stations);
        let (last, mut at, mut failures, mut rounds) = (stations.len() - 1, 0, 0, ROUNDS[1]);
        while at < last {
            chain.check()?;
            let start = at;
            stations[at].point = chain.point();
            let route = self.search.run(&stations[at..], goal, rounds, chain)?;
            let (open, closing) = route.pieces.split_at(route.pieces.len() - route.closing);
            let dropped = if closing.is_empty() { FORESIGHT } else { 0 };
            let sure = &open[..open.len().saturating_sub(dropped).max(open.len().min(1))];
            let mut failed = route.pieces.is_empty().then_some(at + 4);
            for group in sure.chunks(1).chain(closing.chunks(2)) {
                let (pieces, station) =
                    ([0, group.len() - 1].map(|i| group[i].0), start + group[0].1);
                if !chain.add(&pieces[..group.len()]) {
                    failed = Some(station);
                    break;
                }
                (at, failures) = (station, 0);
            }
            let Some(failed) = failed.map(|station| station.min(last)) else {
                rounds = ROUNDS[1].min(2 * rounds);
                continue;
            };
            (failures, rounds) = (failures + 1, ROUNDS[0]);
            if failures < ATTEMPTS && !route.pieces.is_empty() {
                stations[at..=failed]
                    .iter_mut()
                    .for_each(|station| station.room *= TIGHTER);
                continue;
            }
            let (course, t) = (chain.course, stations[failed].t);
            let tangent = chain
                .tangent
                .unwrap_or_else(|| course.pose(chain.t(), t).tangent);
            let to = match goal {
                Goal::Tangent { circle, .. } if failed == last => circle.pose,
                _ => Pose::new(stations[failed].point, course.pose(t, chain.t()).tangent),
            };
            biarc::bridge(chain, Pose::new(chain.point(), tangent), to, t)?;
            (at, failures) = (failed, 0);
        }
        Ok(())
    }
}
