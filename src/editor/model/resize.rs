//! The true size of some curves, and giving them another size or place.

use std::collections::BTreeSet;

use super::edit::{AffineMap, TransformSource};
use crate::curve::AnyCurve;
use crate::document::{Definition, Entry, Page};
use crate::formats::Unit;
use crate::{Control, Point};

/// A size below this share of the largest is what rounding leaves of none.
const FLAT: f64 = 1e-12;
/// A stretched series is corrected until its size is this close, which is past the digits that a field shows.
const CLOSE: f64 = 1e-9;
/// Each correction gains a digit or so, as the curve keeps near its points.
const CORRECTIONS: usize = 16;

/// The box and the length of curves themselves, whatever their control points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Measure {
    pub bounds: [Point<3>; 2],
    pub length: f64,
}

impl Measure {
    pub fn of(curve: &AnyCurve) -> Self {
        Self {
            bounds: curve.bounds(),
            length: curve.length(),
        }
    }

    pub fn with(self, other: Self) -> Self {
        Self {
            bounds: [
                self.bounds[0].zip(other.bounds[0], f64::min),
                self.bounds[1].zip(other.bounds[1], f64::max),
            ],
            length: self.length + other.length,
        }
    }

    pub fn size(&self) -> Point<3> {
        self.bounds[1] - self.bounds[0]
    }

    /// The greatest coordinate, by its size.
    pub fn magnitude(&self) -> f64 {
        self.bounds[0].magnitude().max(self.bounds[1].magnitude())
    }
}

/// The place that a typed position is of, and that stays still while the size changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Anchor {
    /// These shares of the way across the box and up it, at its least z.
    Box([f64; 2]),
    /// A point that is given, such as a curve's start.
    At(Point<3>),
}

impl Anchor {
    pub fn place(self, measure: &Measure) -> Point<3> {
        let [low, high] = measure.bounds;
        match self {
            Self::Box([across, up]) => {
                Point([low.lerp(high, across)[0], low.lerp(high, up)[1], low[2]])
            }
            Self::At(point) => point,
        }
    }
}

/// What can be typed. An index is that of an axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Dimension {
    Position(usize),
    Size(usize),
    Length,
}

/// A request that a dimension have a value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Resize {
    pub dimension: Dimension,
    pub value: f64,
    /// The unit that the document is then to have, if it has had no physical one.
    pub unit: Option<Unit>,
    pub anchor: Anchor,
    /// Whether the other sizes follow. They always follow a length.
    pub in_proportion: bool,
}

/// Why the curves were left as they were.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum ResizeError {
    #[error("A size must be more than 0.")]
    NotPositive,
    #[error("The selection is flat that way, so no scaling can give it that size.")]
    Flat,
    #[error("That would take the curves too far out, so nothing was changed.")]
    TooFar,
    #[error("That would not be a curve, so nothing was changed: {0}")]
    Faulty(String),
    #[error("The change of size was cancelled.")]
    Cancelled,
}

/// A scaling along the axes about `pivot`, and then a shift.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pivot: Point<3>,
    pub factors: [f64; 3],
    pub shift: Point<3>,
}

impl Stretch {
    fn entry(&self, entry: &Entry) -> Result<Entry, ResizeError> {
        let mapped = |entry: &Entry, map| {
            TransformSource::new(entry, &BTreeSet::new())
                .mapped(&map)
                .ok_or(ResizeError::TooFar)
        };
        let [x, y, z] = self.factors;
        let mut entry = entry.clone();
        if [x, y] != [1.0; 2] {
            entry.definition = mapped(&entry, AffineMap::scale([0, 1], self.pivot, [x, y]))?;
        }
        if z != 1.0 && entry.spatial {
            entry.definition = mapped(&entry, AffineMap::scale([2, 0], self.pivot, [z, 1.0]))?;
        }
        if self.shift != Point::ZERO {
            entry.definition = mapped(&entry, AffineMap::shift(self.shift))?;
        }
        for pin in &mut entry.pins {
            let depth = if entry.spatial { z } else { 1.0 };
            let scaled = (*pin - self.pivot).zip(Point([x, y, depth]), |a, b| a * b);
            *pin = self.pivot + scaled + self.shift;
        }
        Ok(entry)
    }

    /// Takes a page along with the whole drawing on it. A unit keeps its physical size.
    pub fn page(&self, page: &mut Page) {
        for axis in 0..2 {
            let (pivot, factor) = (self.pivot[axis], self.factors[axis]);
            page.min[axis] = pivot + (page.min[axis] - pivot) * factor + self.shift[axis];
            page.size[axis] *= factor;
            page.shown
                .iter_mut()
                .for_each(|shown| shown[axis] *= factor);
        }
    }
}

impl Resize {
    /// The entries as asked, and the map that made them. It builds their curves, so it is no work for the UI thread.
    pub fn apply(
        &self,
        entries: &[Entry],
        control: &Control,
    ) -> Result<(Vec<Entry>, Stretch), ResizeError> {
        let before = measure(entries, control)?;
        let mut stretch = self.stretch(&before)?;
        let map = |stretch: &Stretch| -> Result<Vec<Entry>, ResizeError> {
            entries.iter().map(|entry| stretch.entry(entry)).collect()
        };
        // The curve through stretched points is not quite the stretched curve, so it is measured and corrected.
        let is_fitted = |entry: &Entry| matches!(entry.definition, Definition::Series { .. });
        let is_even = stretch.factors == [stretch.factors[0]; 3];
        if !is_even && entries.iter().any(is_fitted) {
            let wanted = before.size().zip(Point(stretch.factors), |a, b| a * b);
            let (mut trial, mut least) = (stretch, f64::INFINITY);
            for _ in 0..CORRECTIONS {
                let after = measure(&map(&trial)?, control)?;
                let ratios = wanted.zip(after.size(), |wanted, found| {
                    Some(wanted / found)
                        .filter(|ratio| ratio.is_normal())
                        .unwrap_or(1.0)
                });
                let miss = (ratios - Point([1.0; 3])).magnitude();
                if miss < least {
                    let shift = trial.pivot - self.anchor.place(&after);
                    (stretch, least) = (Stretch { shift, ..trial }, miss);
                }
                if miss <= CLOSE {
                    break;
                }
                trial.factors = Point(trial.factors).zip(ratios, |a, b| a * b).0;
            }
        }
        let mapped = map(&stretch)?;
        measure(&mapped, control)?;
        Ok((mapped, stretch))
    }

    fn stretch(&self, measure: &Measure) -> Result<Stretch, ResizeError> {
        let mut stretch = Stretch {
            pivot: self.anchor.place(measure),
            factors: [1.0; 3],
            shift: Point::ZERO,
        };
        let factor = |from: f64| {
            if self.value <= 0.0 {
                Err(ResizeError::NotPositive)
            } else if from <= FLAT * measure.size().magnitude() {
                Err(ResizeError::Flat)
            } else {
                Ok(self.value / from)
            }
        };
        match self.dimension {
            Dimension::Position(axis) => stretch.shift[axis] = self.value - stretch.pivot[axis],
            Dimension::Size(axis) if !self.in_proportion => {
                stretch.factors[axis] = factor(measure.size()[axis])?
            }
            Dimension::Size(axis) => stretch.factors = [factor(measure.size()[axis])?; 3],
            Dimension::Length => stretch.factors = [factor(measure.length)?; 3],
        }
        Ok(stretch)
    }
}

fn measure(entries: &[Entry], control: &Control) -> Result<Measure, ResizeError> {
    let mut whole: Option<Measure> = None;
    for entry in entries {
        if control.is_cancelled() {
            return Err(ResizeError::Cancelled);
        }
        let curve = entry
            .build()
            .map_err(|error| ResizeError::Faulty(error.to_string()))?;
        let own = Measure::of(&curve);
        whole = Some(whole.map_or(own, |whole| whole.with(own)));
    }
    whole.ok_or(ResizeError::Flat)
}
