//! What a curve is: its kind, length, box and points.

use super::work::Work;
use crate::Point;

#[derive(Clone, Debug)]
pub(crate) struct Info {
    pub kind: &'static str,
    pub length: f64,
    pub bounds: [Point<3>; 2],
    /// The control points or given points.
    pub points: Vec<Point<3>>,
}

pub(super) fn run(work: &Work) -> Info {
    Info {
        kind: work.entry.kind(),
        length: work.curve.length(),
        bounds: work.curve.bounds(),
        points: work.entry.points(),
    }
}
