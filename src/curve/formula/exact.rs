//! A curve's compiled formulas, with all that has been done to the curve since they were written.

use std::sync::Arc;

use nalgebra::{SMatrix, SVector};

use super::dual::Program;
use crate::Point;

/// One step from a curve's parameter back towards the `t` of its formulas.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Substitution {
    Negate,
    /// Past the end of this range, begin again at its start.
    Wrap([f64; 2]),
}

#[derive(Clone, Debug)]
pub(in crate::curve) struct Exact<const D: usize> {
    programs: Arc<[Program]>,
    /// The last is applied first.
    substitutions: Vec<Substitution>,
    /// Whether the last substitution already wraps round the whole curve.
    repeats: bool,
    /// The linear part and the shift of an affine map of the formulas' values.
    map: Option<(SMatrix<f64, D, D>, Point<D>)>,
    /// The size of the coordinates at which the formulas were fitted and are rounded, in the curve's present scale.
    /// Cutting the curve short or moving it to the origin does not make it more accurate.
    pub inherited_magnitude: f64,
}

impl<const D: usize> Exact<D> {
    pub(super) fn new(programs: Arc<[Program]>) -> Self {
        Self {
            programs,
            substitutions: Vec::new(),
            repeats: false,
            map: None,
            inherited_magnitude: 0.0,
        }
    }

    /// How many steps one evaluation takes.
    pub(super) fn steps(&self) -> usize {
        self.programs.iter().map(|program| program.0.len()).sum()
    }

    /// The same closed curve, which begins again past the end of its `domain`.
    pub fn repeating(&self, domain: [f64; 2]) -> Self {
        let mut result = Self {
            repeats: true,
            ..self.clone()
        };
        if !self.repeats {
            result.substitutions.push(Substitution::Wrap(domain));
        }
        result
    }

    /// The same formulas in −t.
    pub fn reversed(&self) -> Self {
        let mut result = Self {
            repeats: false,
            ..self.clone()
        };
        if result
            .substitutions
            .pop_if(|last| *last == Substitution::Negate)
            .is_none()
        {
            result.substitutions.push(Substitution::Negate);
        }
        result
    }

    /// The formulas for a part of a curve whose largest coordinate is `magnitude`.
    pub fn part(&self, magnitude: f64) -> Self {
        Self {
            repeats: false,
            inherited_magnitude: magnitude,
            ..self.clone()
        }
    }

    /// The formulas for an affine image of a curve whose largest coordinate is `magnitude`.
    pub fn image(&self, linear: SMatrix<f64, D, D>, shift: Point<D>, magnitude: f64) -> Self {
        let map = self.map.map_or((linear, shift), |(first, first_shift)| {
            (
                linear * first,
                Point::from(linear * SVector::from(first_shift)) + shift,
            )
        });
        Self {
            map: Some(map),
            inherited_magnitude: magnitude * linear.amax(),
            ..self.clone()
        }
    }

    /// The point and the first two derivatives at `t`.
    pub fn jet(&self, mut t: f64) -> [Point<D>; 3] {
        let mut backwards = false;
        for substitution in self.substitutions.iter().rev() {
            match *substitution {
                Substitution::Negate => (t, backwards) = (0.0 - t, !backwards),
                Substitution::Wrap([start, end]) if t > end => {
                    t = start + (t - start) % (end - start)
                }
                Substitution::Wrap(_) => {}
            }
        }
        let values: [[f64; 3]; D] = std::array::from_fn(|axis| self.programs[axis].run(t));
        let mut jet: [Point<D>; 3] =
            std::array::from_fn(|order| Point(values.map(|value| value[order])));
        if backwards {
            jet[1] = -jet[1];
        }
        if let Some((linear, shift)) = &self.map {
            jet = jet.map(|part| (linear * SVector::from(part)).into());
            jet[0] += *shift;
        }
        jet
    }
}
