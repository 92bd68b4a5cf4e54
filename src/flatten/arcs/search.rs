//! A beam search for few tangent arcs along a stretch.
//!
//! The best arcs with free joints miss a smooth curve by a cubic Bernoulli polynomial, which is zero at the joints.
//! So little is lost by keeping most joints on the curve, as long as their *directions* are free. A state is then a
//! station and a direction, and each further station that an arc can reach gives a new one. The longest arc often
//! leaves a bad direction, so each round keeps several states: those from which the next arc reaches furthest.

use super::biarc::joint_sweep;
use super::chain::{Chain, Piece};
use super::gauge::ArcGauge;
use super::geometry::{Circle, Pose, rotated};
use super::stations::Station;
use super::wedge::{Wedge, walk};
use crate::Point;
use crate::flatten::FlattenError;

/// The states that a round keeps.
const BEAM: usize = 4;

/// An arc to try from a state.
#[derive(Clone, Copy)]
struct Move {
    /// As a share of the longest that any curvature allows.
    length: f64,
    /// How far its end lies from the curve towards the left wall of the wedge, or the right one if negative.
    side: f64,
}

/// Arcs that end on the curve hand a bad direction on undiminished, so some end beside it. The shortest gets out of
/// tight places. These were chosen on real outlines, where a wider beam gains under 1%.
const MOVES: [Move; 11] = {
    const fn by(length: f64, side: f64) -> Move {
        Move { length, side }
    }
    [
        by(1.0, 0.0),
        by(0.93, 0.0),
        by(0.86, 0.0),
        by(0.78, 0.0),
        by(0.7, 0.8),
        by(0.7, -0.8),
        by(0.68, 0.0),
        by(0.5, 0.0),
        by(0.35, 0.7),
        by(0.35, -0.7),
        by(0.15, 0.0),
    ]
};

/// An arc that cannot end on the curve keeps this share of the wedge from its wall.
const INSET: f64 = 0.05;

/// From a corner, the best direction found so far is also turned by these angles, in tolerances per length of arc.
const FAN: [f64; 6] = [-5.0, -2.5, -1.0, 1.0, 2.5, 5.0];

/// How a stretch must end.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// At its last station, in any direction.
    Corner,
    /// On this circle and along it, at most `slide` from its pose, and before the parameter `until`.
    Tangent {
        circle: Circle,
        slide: f64,
        until: f64,
    },
}

#[derive(Clone, Copy)]
struct State {
    pose: Pose,
    station: usize,
    parent: Option<usize>,
    /// The last station on which an arc from here can end.
    reach: usize,
    /// The reach, and a fraction for how easily it is reached.
    score: f64,
}

/// Arcs that passed every station, but are not yet measured.
#[derive(Default)]
pub(super) struct Route {
    /// Each piece with the station at or after its end.
    pub pieces: Vec<(Piece, usize)>,
    /// How many of the last pieces lead to the goal, and stand or fall together.
    pub closing: usize,
}

/// The search's memory, which is kept from one stretch to the next.
#[derive(Default)]
pub(super) struct Search {
    kept: Vec<State>,
    candidates: Vec<State>,
    /// The arcs from one state, as they come to each station.
    wedges: Vec<Wedge>,
    /// The arcs that lead into the goal, from each station backwards.
    homeward: Vec<Wedge>,
}

fn state(stations: &[Station], pose: Pose, station: usize, parent: Option<usize>) -> State {
    let (mut reach, mut ease) = (station, 0.0);
    walk(pose, stations[station + 1..].iter(), |sight| {
        if let Some(margin) = sight.margin() {
            (reach, ease) = (station + 1 + sight.passed, margin);
        }
    });
    let score = reach as f64 + 0.99 * ease;
    State {
        pose,
        station,
        parent,
        reach,
        score,
    }
}

impl Search {
    /// Searches from the first station, which is the chain's end, for at most `rounds` arcs.
    pub fn run(
        &mut self,
        stations: &[Station],
        goal: Goal,
        rounds: usize,
        chain: &Chain,
    ) -> Result<Route, FlattenError> {
        let last = stations.len() - 1;
        self.kept.clear();
        self.candidates.clear();
        self.homeward.clear();
        match chain.tangent {
            Some(tangent) => {
                let pose = Pose::new(stations[0].point, tangent);
                self.candidates.push(state(stations, pose, 0, None));
            }
            None => self.fan(stations),
        }
        if let Goal::Tangent { circle, .. } = goal {
            let behind = stations[..last].iter().rev();
            walk(circle.pose.reversed(), behind, |sight| {
                self.homeward.push(sight.wedge)
            });
        }
        let mut best = None;
        for _ in 0..rounds {
            chain.check()?;
            self.candidates
                .sort_unstable_by(|a, b| b.score.total_cmp(&a.score));
            if let Some(route) = self.finish(stations, goal, &chain.gauge) {
                return Ok(route);
            }
            let first = self.kept.len();
            for candidate in &self.candidates {
                let beam = &self.kept[first..];
                let alike = beam
                    .iter()
                    .filter(|other| other.station == candidate.station);
                if beam.len() < BEAM && candidate.reach > candidate.station && alike.count() < 2 {
                    self.kept.push(*candidate);
                }
            }
            if self.kept.len() == first {
                break;
            }
            best = Some(self.kept[first]);
            self.candidates.clear();
            for parent in first..self.kept.len() {
                self.branch(stations, parent);
            }
        }
        Ok(best.map_or_else(Route::default, |state| self.route(stations, state, &[])))
    }

    /// Directions in which to leave a corner: those of arcs through three stations, and some beside the best.
    fn fan(&mut self, stations: &[Station]) {
        let (last, start) = (stations.len() - 1, stations[0].point);
        let towards = |end: usize| {
            let pose = match end.min(last) {
                0 | 1 => Pose::new(start, (stations[1].point - start).unit()),
                end => Pose::through([start, stations[end / 2].point, stations[end].point]),
            };
            state(stations, pose, 0, None)
        };
        let (mut best, mut end) = (towards(4), 4);
        self.candidates.push(best);
        while end < last && end < 2 * best.reach.max(4) {
            end = (end + end / 2).max(best.reach);
            let next = towards(end);
            self.candidates.push(next);
            if next.score > best.score {
                best = next;
            }
        }
        let unit = stations[0].room / start.distance(stations[best.reach].point);
        for angle in FAN
            .map(|share| share * unit)
            .into_iter()
            .filter(|angle| angle.abs() < 0.5)
        {
            let pose = Pose::new(start, rotated(best.pose.tangent, angle));
            self.candidates.push(state(stations, pose, 0, None));
        }
        self.candidates
            .retain(|state| state.pose.tangent != Point::ZERO);
    }

    /// Adds the states that one more arc from a kept one leads to.
    fn branch(&mut self, stations: &[Station], parent: usize) {
        let from = self.kept[parent];
        self.wedges.clear();
        walk(from.pose, stations[from.station + 1..].iter(), |sight| {
            self.wedges.push(sight.wedge);
        });
        let longest = self.wedges.len() - 1;
        let mut tried = [(0, 0.0); MOVES.len()];
        for (i, Move { length, side }) in MOVES.into_iter().enumerate() {
            let steps = (length * longest as f64).ceil() as usize;
            if steps == 0 || tried[..i].contains(&(steps, side)) {
                continue;
            }
            tried[i] = (steps, side);
            let (station, Wedge { low, high }) = (from.station + steps, self.wedges[steps]);
            let point = stations[station].point;
            if point == from.pose.point || low == f64::NEG_INFINITY {
                continue;
            }
            let inset = INSET * (high - low);
            let direct = from
                .pose
                .curvature_to(point)
                .max(low + inset)
                .min(high - inset);
            let curvature = direct + side.abs() * (if side > 0.0 { high } else { low } - direct);
            let joint = Circle {
                pose: from.pose,
                curvature,
            }
            .foot(point);
            let Point([x, y]) = from.pose.frame(joint);
            // Nothing has been seen of the way to the first station, unless it is very short.
            if steps > 1 && (x > 0.0 || y.abs() > -0.5 * x)
                || x > 0.0 && y.abs() < stations[station].room
            {
                self.candidates.push(state(
                    stations,
                    from.pose.arrival(joint),
                    station,
                    Some(parent),
                ));
            }
        }
    }

    /// The route to the goal from a candidate, by one arc if any can, and else by two.
    fn finish(&self, stations: &[Station], goal: Goal, gauge: &ArcGauge) -> Option<Route> {
        let last = stations.len() - 1;
        let mut arrived = self
            .candidates
            .iter()
            .take_while(|state| state.reach == last);
        let Goal::Tangent {
            circle,
            slide,
            until,
        } = goal
        else {
            // The last two arcs are made alike, so that neither is a stub.
            let unevenness = |state: &&State| {
                let before = |parent: usize| state.station - self.kept[parent].station;
                state
                    .parent
                    .map(|parent| before(parent).abs_diff(last - state.station))
            };
            let state = arrived.min_by_key(unevenness)?;
            let piece = Piece::leaving(state.pose, stations[last].point, stations[last].t);
            return Some(self.route(stations, *state, &[piece]));
        };
        let by_one = |state: &State| {
            let (mut to, mut t) = (circle.pose, stations[last].t);
            if !state.pose.arrival(to.point).is_along(to) {
                to = circle
                    .landing(state.pose)
                    .filter(|pose| pose.point.distance(to.point) <= slide)?;
                let mut wedge = None;
                walk(state.pose, stations[state.station + 1..].iter(), |sight| {
                    wedge = Some(sight.wedge)
                });
                wedge.filter(|wedge| wedge.holds(state.pose.curvature_to(to.point)))?;
                t = gauge.beside(to, [stations[state.station.midpoint(last)].t, until]);
            }
            Some(self.route(stations, *state, &[Piece::leaving(state.pose, to.point, t)]))
        };
        arrived.find_map(by_one).or_else(|| {
            let near = self
                .candidates
                .iter()
                .filter(|state| state.reach + self.homeward.len() >= last);
            let biarcs = near
                .take(3 * BEAM)
                .filter_map(|state| self.biarc(stations, state, circle.pose));
            let biarc = biarcs.max_by(|a, b| a.shortest.total_cmp(&b.shortest))?;
            let joint = biarc.from.pose.arrival(biarc.joint);
            let t = gauge.beside(
                joint,
                [biarc.station - 1, biarc.station + 1].map(|i| stations[i].t),
            );
            let pieces = [
                Piece::leaving(biarc.from.pose, joint.point, t),
                Piece::leaving(joint, circle.pose.point, stations[last].t),
            ];
            Some(self.route(stations, biarc.from, &pieces))
        })
    }

    /// The most even biarc to the goal whose joint is beside a station, and whose arcs lie in their wedges.
    fn biarc(&self, stations: &[Station], from: &State, to: Pose) -> Option<Biarc> {
        let (last, start) = (stations.len() - 1, from.pose.point);
        let leaves = rotated((to.point - start).unit(), -joint_sweep(from.pose, to) / 2.0);
        let pose = Pose::new(start, leaves);
        let joints = Circle {
            pose,
            curvature: pose.curvature_to(to.point),
        };
        let mut best: Option<Biarc> = None;
        walk(
            from.pose,
            stations[from.station + 1..last].iter(),
            |sight| {
                let station = from.station + 1 + sight.passed;
                let Some(homeward) = self.homeward.get(last - 1 - station) else {
                    return;
                };
                let joint = joints.foot(stations[station].point);
                let mut shortest = joint.distance(start).min(joint.distance(to.point));
                if let Some(parent) = from.parent {
                    shortest = shortest
                        .min(start.distance(self.kept[parent].pose.point) + 1e-3 * shortest);
                }
                if joint.distance(stations[station].point) <= stations[station].room
                    && best.as_ref().is_none_or(|best| shortest > best.shortest)
                    && sight.passed > 0
                    && station + 1 < last
                    && sight.wedge.holds(from.pose.curvature_to(joint))
                    && homeward.holds(to.reversed().curvature_to(joint))
                    && from.pose.arrival(joint).arrival(to.point).is_along(to)
                {
                    best = Some(Biarc {
                        from: *from,
                        joint,
                        station,
                        shortest,
                    });
                }
            },
        );
        best
    }

    /// The arcs that lead to a state, and then the `closing` ones.
    fn route(&self, stations: &[Station], mut state: State, closing: &[Piece]) -> Route {
        let last = stations.len() - 1;
        let mut pieces: Vec<_> = closing.iter().rev().map(|piece| (*piece, last)).collect();
        while let Some(parent) = state.parent.map(|parent| self.kept[parent]) {
            let piece = Piece::leaving(parent.pose, state.pose.point, stations[state.station].t);
            pieces.push((piece, state.station));
            state = parent;
        }
        pieces.reverse();
        Route {
            pieces,
            closing: closing.len(),
        }
    }
}

struct Biarc {
    from: State,
    joint: Point<2>,
    station: usize,
    /// The shortest chord of its arcs and the one before them.
    shortest: f64,
}
