//! From a curve to the lines and arcs that are offset, and back to the curve's coordinates.

use std::f64::consts::PI;

use cavalier_contours::polyline::{PlineSource, PlineSourceMut};

use super::contour::{Contour, FIT, SAME, SIZE, point};
use super::{MAX_PIECES, OffsetError};
use crate::curve::{Curve, Shape};
use crate::flatten::{ArcSpline, FlattenError, FlattenOptions, flatten_to_arcs};
use crate::{Control, Point};

/// The move and the scale that centre a curve on the origin and give it the size [`SIZE`].
#[derive(Clone, Copy)]
pub(super) struct Frame {
    centre: Point<2>,
    pub size: f64,
    pub scale: f64,
}

impl Frame {
    pub fn of(shape: &Shape<2>) -> Self {
        let [low, high] = shape.bounds();
        let size = low.distance(high);
        Self {
            centre: low.lerp(high, 0.5),
            size,
            scale: SIZE / size,
        }
    }

    pub fn to_world(self, local: Point<2>) -> Point<2> {
        local / self.scale + self.centre
    }

    /// The lines and arcs that stand for `shape`. Every kink is a corner, so a polygon keeps its sides.
    pub fn fit(self, shape: &Shape<2>, control: &Control) -> Result<Contour, OffsetError> {
        if shape.spans().len() > MAX_PIECES {
            return Err(OffsetError::TooManyPieces);
        }
        let options = FlattenOptions {
            corner_angle: Some(0.0),
            control: control.part(),
            ..FlattenOptions::default()
        };
        let placed = shape.translated(-self.centre)?.scaled(self.scale)?;
        let arcs = flatten_to_arcs(&placed, FIT, &options).map_err(|error| match error {
            FlattenError::Cancelled => OffsetError::Cancelled,
            _ => OffsetError::TooManyPieces,
        })?;
        if arcs.sweeps.len() > MAX_PIECES {
            return Err(OffsetError::TooManyPieces);
        }
        let mut contour = Contour::new();
        let mut add = |at: Point<2>, sweep: f64| {
            contour.add_or_replace(at[0], at[1], (sweep / 4.0).tan(), SAME);
        };
        for (piece, &sweep) in arcs.sweeps.iter().enumerate() {
            let (from, to) = (arcs.points[piece], arcs.points[piece + 1]);
            if sweep.abs() > PI {
                // The trimming takes half a turn at the most.
                add(from, sweep / 2.0);
                add(arcs.point(piece, 0.5), sweep / 2.0);
            } else {
                // An arc rises by an eighth of its chord times its sweep. A flatter one's centre is too far to work with.
                let is_straight =
                    from.distance(to) * sweep.abs() < 8.0 * SAME && sweep.abs() < 1e-5;
                add(from, if is_straight { 0.0 } else { sweep });
            }
        }
        if let Some(end) = arcs.points.last().filter(|_| !shape.is_closed()) {
            add(*end, 0.0);
        }
        contour.set_is_closed(shape.is_closed());
        Ok(contour)
    }

    /// The joints and sweeps of `contour`, in the curve's coordinates.
    pub fn spline(self, contour: &Contour) -> ArcSpline {
        let mut spline = ArcSpline::default();
        let placed =
            |vertex: cavalier_contours::polyline::PlineVertex| self.to_world(point(vertex.pos()));
        spline.points.extend(contour.get(0).map(placed));
        for (from, to) in contour.iter_segments() {
            spline.points.push(placed(to));
            spline.sweeps.push(4.0 * from.bulge.atan());
        }
        spline
    }
}
