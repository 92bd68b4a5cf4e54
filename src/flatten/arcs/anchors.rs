//! The lines and circular arcs of the input that are kept as they are.

use std::f64::consts::TAU;

use super::geometry::{SMOOTH, turn};
use super::legs::Leg;
use crate::Point;

/// A line is a facet of a polyline that stands for a curve, unless it is this many times as long as the next line...
pub(super) const DOMINANT: f64 = 8.0;

/// ...and this many tolerances long, which a gap in noisy points seldom is.
const LONG: f64 = 50.0;

/// Beside a free curve, a line or an arc of fewer tolerances than this is not worth a piece.
const SHORT: f64 = 8.0;

/// The most that a rounded kink takes from a line or an arc: in tolerances, and as a share of its length.
const MOST_TRIM: f64 = 16.0;
const MOST_SHARE: f64 = 0.45;

/// A free curve takes up a kink under this angle by itself, and leaves its neighbour whole.
const SLIGHT: f64 = 0.03;

/// Lines whose joints are within this share of the tolerance of one line are that line, with rounded coordinates.
const ROUNDED: f64 = 0.1;

/// Fewer lines in a row than this stand for no curve.
const FACETS: usize = 4;

/// Legs on one line or circle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    /// All of them as one.
    pub whole: Leg,
    /// The lengths that the rounding of kinks takes from both ends.
    pub trims: [f64; 2],
}

/// An arc that meets a chord of this length at half of `kink` at both ends bulges by this much.
pub(super) fn bulge(length: f64, kink: f64) -> f64 {
    length * kink / 8.0
}

/// Joins the legs that lie on one line, or on one turn of a circle.
fn runs(legs: &[Leg], tolerance: f64) -> Vec<Leg> {
    let mut runs: Vec<Leg> = Vec::with_capacity(legs.len());
    // A bound on how far the joints within the last run are from its chord.
    let mut width = 0.0;
    for leg in legs {
        let strays = |run: &Leg| {
            let joint = leg.ends[0].point;
            width + joint.distance_to_segment(run.ends[0].point, leg.ends[1].point)
        };
        let continues = |run: &Leg| match (run.curvature, leg.curvature) {
            (Some(0.0), Some(0.0)) if run.length.min(leg.length) > SHORT * tolerance => {
                leg.kinks[0] < SLIGHT && strays(run) < ROUNDED * tolerance
            }
            (Some(a), Some(b)) => {
                run.ends[1].is_along(leg.ends[0])
                    && (a - b).abs() <= SMOOTH * a.abs()
                    && (run.sweep() + leg.sweep()).abs() < TAU + SMOOTH
            }
            (a, b) => a == b,
        };
        match runs.last_mut() {
            Some(run) if continues(run) => {
                width = strays(run);
                (run.t[1], run.kinks[1], run.ends[1]) = (leg.t[1], leg.kinks[1], leg.ends[1]);
                run.length += leg.length;
                if run.is_line() {
                    let along = (run.ends[1].point - run.ends[0].point).unit();
                    run.ends.iter_mut().for_each(|end| end.tangent = along);
                }
            }
            _ => {
                runs.push(*leg);
                width = 0.0;
            }
        }
    }
    for i in 1..runs.len() {
        let kink = turn(runs[i - 1].ends[1].tangent, runs[i].ends[0].tangent).abs();
        (runs[i - 1].kinks[1], runs[i].kinks[0]) = (kink, kink);
    }
    runs
}

/// Whether a run is kept, given the runs before and after it, and the number of lines in its row.
fn is_kept(run: &Leg, neighbours: [Option<&Leg>; 2], row: usize, tolerance: f64) -> bool {
    let kinked = |end: usize| run.kinks[end] > SMOOTH;
    let is_free = |end: usize| neighbours[end].is_some_and(|other| other.curvature.is_none());
    let bulges = run.kinks.map(|kink| bulge(run.length, kink) / tolerance);
    if run.curvature.is_none() {
        return false;
    }
    // No one arc could take the place of this line: the tube is two tolerances wide.
    if run.is_line() && bulges[0].max(bulges[1]) > 2.0 {
        return true;
    }
    let gives_way = |end: usize| match neighbours[end] {
        _ if !run.is_line() => kinked(end) && !is_free(end) && bulges[end] < 0.5,
        Some(other) if other.is_line() => {
            run.length < LONG * tolerance || row >= FACETS && run.length < DOMINANT * other.length
        }
        _ => false,
    };
    let is_exact = (0..2).all(|end| !kinked(end) && !is_free(end));
    !gives_way(0) && !gives_way(1) && (is_exact || run.length > SHORT * tolerance)
}

/// The anchors among the legs of a section. Its ends have these directions, or are corners.
pub(super) fn find(legs: &[Leg], tangents: [Option<Point<2>>; 2], tolerance: f64) -> Vec<Anchor> {
    let mut runs = runs(legs, tolerance);
    let count = runs.len();
    for (end, run) in [0, count - 1].into_iter().enumerate() {
        let own = runs[run].ends[end].tangent;
        runs[run].kinks[end] = tangents[end].map_or(0.0, |tangent| turn(tangent, own).abs());
    }
    let ring = tangents.iter().all(Option::is_some);
    let beside = |i: usize| [i.checked_sub(1), Some(i + 1).filter(|next| *next < count)];
    let rows = runs.chunk_by(|a, b| a.is_line() && b.is_line());
    let kept: Vec<bool> = (rows
        .flat_map(|row| row.iter().map(|_| row.len()))
        .enumerate())
    .map(|(i, row)| {
        let across = [count - 1, 0].map(|other| ring.then_some(other));
        let neighbours = [0, 1].map(|end| beside(i)[end].or(across[end]).map(|j| &runs[j]));
        is_kept(&runs[i], neighbours, row, tolerance)
    })
    .collect();
    // A fillet that takes d from both sides of a kink θ misses its vertex by d·tan(θ/4).
    let trim = |i: usize, end: usize| {
        let (kink, own) = (runs[i].kinks[end], MOST_SHARE * runs[i].length);
        let most = own.min(MOST_TRIM * tolerance);
        match beside(i)[end] {
            _ if kink <= SMOOTH => 0.0,
            Some(j) if kept[j] => {
                (most.min(MOST_SHARE * runs[j].length)).min(0.9 * tolerance / (kink / 4.0).tan())
            }
            Some(_) if kink < SLIGHT => 0.0,
            _ => most.min(3.0 * tolerance / kink),
        }
    };
    let anchor = |i: usize| Anchor {
        whole: runs[i],
        trims: [trim(i, 0), trim(i, 1)],
    };
    (0..count).filter(|i| kept[*i]).map(anchor).collect()
}
