//! Making lines of nearly straight arcs, whose huge radii trouble a machine's control.

use super::anchors::bulge;
use super::chain::{Chain, Piece};
use super::geometry::{Circle, Pose, rotated};
use crate::Point;

/// An arc that sweeps less than this, in radians, becomes a line if that fits.
pub(super) const SHALLOW: f64 = 0.05;

/// An arc whose error is under this share of the tolerance is one of the input's, and stays.
const EXACT: f64 = 1e-6;

/// A piece that has been measured, with its start.
#[derive(Clone, Copy)]
struct Placed {
    from: Point<2>,
    start: f64,
    piece: Piece,
    error: f64,
}

impl Placed {
    fn of(chain: &Chain, i: usize) -> Self {
        let spline = &chain.spline;
        Self {
            from: spline.points[i],
            start: spline.t[i],
            piece: Piece {
                to: spline.points[i + 1],
                sweep: spline.sweeps[i],
                t: spline.t[i + 1],
            },
            error: spline.errors[i],
        }
    }

    fn is_line(&self) -> bool {
        self.piece.sweep == 0.0
    }

    fn poses(&self) -> [Pose; 2] {
        let (along, half) = ((self.piece.to - self.from).unit(), self.piece.sweep / 2.0);
        [
            Pose::new(self.from, rotated(along, -half)),
            Pose::new(self.piece.to, rotated(along, half)),
        ]
    }
}

/// Goes over the section that starts with piece `first`. Where `fixed`, an end of it must keep its direction.
pub(super) fn section(chain: &mut Chain, first: usize, fixed: [bool; 2]) {
    if chain.len() < first + 2 {
        return;
    }
    let old: Vec<_> = (first..chain.len()).map(|i| Placed::of(chain, i)).collect();
    chain.truncate(first);
    let tolerance = chain.tolerance;
    for (i, placed) in old.iter().enumerate() {
        // The piece before may have replaced this one.
        if chain.t() < placed.piece.t {
            chain.push(placed.piece, placed.error);
        }
        let at = chain.len() - 1;
        let (arc, after) = (Placed::of(chain, at), old.get(i + 1).copied());
        let before = (at > first).then(|| Placed::of(chain, at - 1));
        let sweep = arc.piece.sweep.abs();
        let is_flat =
            sweep < SHALLOW && bulge(arc.from.distance(arc.piece.to), sweep) < 2.0 * tolerance;
        // The seam cannot slide to meet an arc, so the search may have spent two where the line before them can.
        let is_spare =
            fixed[1] && i + 2 == old.len() && before.is_some_and(|before| before.is_line());
        let may_change = |placed: &Placed| placed.is_line() || placed.error > EXACT * tolerance;
        if !arc.is_line()
            && (is_flat || is_spare)
            && may_change(&arc)
            && before.as_ref().map_or(!fixed[0], may_change)
            && after.as_ref().map_or(!fixed[1], may_change)
            && let Some(pieces) = with_line(chain, before, arc, after)
        {
            chain.truncate(at - usize::from(before.is_some()));
            if !chain.add(&pieces) {
                for placed in before.iter().chain([&arc]) {
                    chain.push(placed.piece, placed.error);
                }
            }
        }
    }
}

/// The three pieces with a line for `arc`: its chord, or a neighbouring line made longer. The arcs beside it keep
/// their far ends, and bend a little more or less to touch it.
fn with_line(
    chain: &Chain,
    before: Option<Placed>,
    arc: Placed,
    after: Option<Placed>,
) -> Option<Vec<Piece>> {
    let pose = match [before, after].map(|side| side.filter(Placed::is_line)) {
        [None, None] => Pose::new(arc.from, (arc.piece.to - arc.from).unit()),
        [Some(line), None] if after.is_some() => line.poses()[1],
        [None, Some(line)] if before.is_some() => line.poses()[0],
        _ => return None,
    };
    let line = |pose| Circle {
        pose,
        curvature: 0.0,
    };
    let (mut pieces, mut from, mut start) = (Vec::new(), arc.from, arc.start);
    let end = after.unwrap_or(arc).piece;
    if let Some(before) = before {
        (from, start) = (before.from, before.start);
        if !before.is_line() {
            let landing = line(pose).landing(before.poses()[0])?;
            (from, start) = (landing.point, chain.gauge.beside(landing, [start, end.t]));
            pieces.push(Piece::leaving(before.poses()[0], from, start));
        }
    }
    let mut straight = Piece { sweep: 0.0, ..end };
    let mut last = None;
    if let Some(after) = after.filter(|after| !after.is_line()) {
        let leaving = line(pose.reversed())
            .landing(after.poses()[1].reversed())?
            .reversed();
        (straight.to, straight.t) = (leaving.point, chain.gauge.beside(leaving, [start, end.t]));
        last = Some(Piece::leaving(leaving, end.to, end.t));
    }
    pieces.extend([straight].into_iter().chain(last));
    ((straight.to - from).dot(pose.tangent) > chain.tolerance).then_some(pieces)
}
