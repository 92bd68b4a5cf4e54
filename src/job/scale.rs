//! Converts the numbers of an answer to another unit.

use std::cell::Cell;

use crate::Point;
use crate::interpolate::contour::{Contour, Form, Piece};

/// A change of unit, which notes whether any number overflows.
pub(crate) struct Scale {
    from: f64,
    to: f64,
    overflowed: Cell<bool>,
}

impl Scale {
    /// `from` and `to` are the sizes of the two units. Their ratio is not formed, because dividing
    /// last keeps round lengths round.
    pub fn new(from: f64, to: f64) -> Self {
        Self {
            from,
            to,
            overflowed: Cell::new(false),
        }
    }

    pub fn overflowed(&self) -> bool {
        self.overflowed.get()
    }

    fn set(&self, value: &mut f64, converted: f64) {
        self.overflowed
            .set(self.overflowed.get() || (value.is_finite() && !converted.is_finite()));
        *value = converted;
    }

    pub fn lengths<'a>(&self, lengths: impl IntoIterator<Item = &'a mut f64>) {
        lengths
            .into_iter()
            .for_each(|length| self.set(length, *length * self.from / self.to));
    }

    pub fn curvatures<'a>(&self, curvatures: impl IntoIterator<Item = &'a mut f64>) {
        curvatures
            .into_iter()
            .for_each(|curvature| self.set(curvature, *curvature * self.to / self.from));
    }

    pub fn contour(&self, Contour { form, distance, .. }: &mut Contour) {
        self.lengths([distance]);
        match form {
            Form::Spline(spline) => self.points(&mut spline.points),
            Form::Pieces { start, pieces } => {
                self.points([start]);
                pieces.iter_mut().for_each(|piece| match piece {
                    Piece::Line { to } => self.points([to]),
                    Piece::Arc { via, to, .. } | Piece::Ellipse { via, to, .. } => {
                        self.points([via, to])
                    }
                });
            }
        }
    }

    pub fn points<'a, const D: usize>(&self, points: impl IntoIterator<Item = &'a mut Point<D>>) {
        self.lengths(points.into_iter().flat_map(|point| &mut point.0));
    }
}
