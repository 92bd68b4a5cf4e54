//! The arcs from one pose that pass near every station so far.
//!
//! In the frame of the pose, the circle of curvature κ passes within e of (x, y) if κ lies between
//! 2(y − e)/(x² + y² − e²) and 2(y + e)/(x² + y² − e²). So the curvatures that are left form an interval, which each
//! station narrows. It is for arcs what the cone of directions is for segments.

use super::geometry::Pose;
use super::stations::Station;
use crate::Point;

/// An arc sweeps at most 300°: its chord then points this many times as far back as sideways.
const BEHIND: f64 = 1.73;

#[derive(Clone, Copy, Debug)]
pub(super) struct Wedge {
    pub low: f64,
    pub high: f64,
}

impl Wedge {
    pub fn holds(self, curvature: f64) -> bool {
        self.low <= curvature && curvature <= self.high
    }
}

/// A station as an arc comes to it.
pub(super) struct Sight {
    /// How many stations came before it.
    pub passed: usize,
    /// The arcs that pass near those.
    pub wedge: Wedge,
    /// In the frame of the pose.
    point: Point<2>,
    room: f64,
}

impl Sight {
    /// How far the station lies inside the wedge, in rooms, if an arc can end on it.
    #[inline(always)]
    pub fn margin(&self) -> Option<f64> {
        let (half, y) = (0.5 * self.point.dot(self.point), self.point[1]);
        let margin = (y - self.wedge.low * half).min(self.wedge.high * half - y);
        // Nothing has been seen of the way to the first station, unless it is very short.
        let is_seen = self.passed > 0 || (self.point[0] > 0.0 && y.abs() < self.room);
        (margin >= 0.0 && is_seen && half > 0.0).then(|| margin.min(self.room) / self.room)
    }
}

/// Shows `visit` each station until no arc is left, or the stations turn back along the arcs.
#[inline(always)]
pub(super) fn walk<'a>(
    pose: Pose,
    stations: impl Iterator<Item = &'a Station>,
    mut visit: impl FnMut(&Sight),
) {
    let (mut low, mut high, mut furthest) = (f64::NEG_INFINITY, f64::INFINITY, 0.0);
    for (passed, station) in stations.enumerate() {
        let (point, room) = (pose.frame(station.point), station.room);
        let (Point([x, y]), squared) = (point, point.dot(point));
        let outside = squared - room * room;
        if squared > furthest {
            furthest = squared;
        } else if x > 0.0 && (furthest - squared).powi(2) > 4.0 * room * room * furthest {
            return;
        }
        if x < -BEHIND * y.abs() && outside > 0.0 {
            return;
        }
        let wedge = Wedge { low, high };
        visit(&Sight {
            passed,
            wedge,
            point,
            room,
        });
        if outside > 0.0 {
            let scale = 2.0 / outside;
            let (least, most) = ((y - room) * scale, (y + room) * scale);
            // Plain comparisons are quicker than `max` and `min`, which look for NaN.
            low = if least > low { least } else { low };
            high = if most < high { most } else { high };
            if low > high {
                return;
            }
        }
    }
}
