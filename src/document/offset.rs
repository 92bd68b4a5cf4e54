//! An entry's offset, as paths.

use super::{Definition, Entry, Segment};
use crate::curve::{AnyCurve, Curve};
use crate::offset::{OffsetError, offset_arcs};
use crate::{Control, Point};

impl Entry {
    /// The paths at `distance` from `curve`, which is built from this entry. A level curve in space keeps its height.
    pub fn offset_paths(
        &self,
        curve: &AnyCurve,
        distance: f64,
        control: &Control,
    ) -> Result<Vec<Definition>, OffsetError> {
        let (shape, height) = match curve {
            AnyCurve::Plane(shape) => (shape.clone(), 0.0),
            AnyCurve::Space(shape) => match shape.bounds() {
                [low, high] if low[2] == high[2] => (shape.resized::<2>()?, low[2]),
                _ => return Err(OffsetError::InSpace),
            },
        };
        let shape = (self.start.and_then(|t| shape.starting_at(t))).unwrap_or(shape);
        let placed = |Point([x, y]): Point<2>| Point([x, y, height]);
        let splines = offset_arcs(&shape, distance, control)?;
        let paths = splines.iter().map(|arcs| {
            let segments = arcs.sweeps.iter().enumerate().map(|(piece, sweep)| {
                let [via, to] = [0.5, 1.0].map(|share| placed(arcs.point(piece, share)));
                match sweep.abs() {
                    0.0 => Segment::Line { to },
                    sweep => Segment::Arc { via, to, sweep },
                }
            });
            Definition::path(
                placed(arcs.points[0]),
                segments.collect(),
                shape.is_closed(),
            )
        });
        Ok(paths.collect())
    }
}
