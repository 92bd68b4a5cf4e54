//! The parts that the JSON records of several answers share.

use serde::{Serialize, Serializer};

use super::details::Detail;
use super::solution_parts::ListedSolution;
use crate::Point;

/// What an answer's record needs to know of its curve and of the options for writing.
#[derive(Clone, Copy)]
pub(crate) struct RecordStyle<'a> {
    pub closed: bool,
    pub dimension: usize,
    pub details: bool,
    /// The cut list of each solution that is written, or none.
    pub parts: &'a [ListedSolution],
}

impl RecordStyle<'_> {
    pub(super) fn points(self, points: &[Point<3>]) -> Points<'_> {
        Points {
            points,
            dimension: self.dimension,
        }
    }

    /// `None` unless the details are to be written.
    pub(super) fn details(self, details: &[Detail]) -> Option<Details<'_>> {
        self.details.then_some(Details {
            details,
            dimension: self.dimension,
        })
    }
}

pub(super) struct Details<'a> {
    details: &'a [Detail],
    dimension: usize,
}

impl Serialize for Details<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Record<'a> {
            tangent: &'a [f64],
            curvature: Option<f64>,
            turn_degrees: Option<f64>,
        }
        serializer.collect_seq(self.details.iter().map(|detail| Record {
            tangent: &detail.tangent.0[..self.dimension],
            curvature: detail.curvature,
            turn_degrees: detail.turn.map(f64::to_degrees),
        }))
    }
}

/// Points with only as many coordinates as their curve has.
pub(super) struct Points<'a> {
    points: &'a [Point<3>],
    dimension: usize,
}

impl Serialize for Points<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.points.iter().map(|point| &point.0[..self.dimension]))
    }
}
