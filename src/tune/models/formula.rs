//! A formula as a function of its parameters.
//!
//! Parameters have no common unit, so each is measured by how far it moves the curve: an unknown of 1 moves it by 1,
//! as a root mean square. Only those are free that leave the ends of an open curve in place, or a closed curve closed.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::EntryModel;
use crate::Point;
use crate::curve::{Curve, CurveError, Shape};
use crate::document::{Definition, Entry};
use crate::tune::{Model, TuneError};

/// A parameter is tried with a change of this share of its value, or of 1 if it is 0.
const TRIAL: f64 = 1e-3;

/// The step of a central difference moves the curve by this share of its size, near the cube root of the rounding.
const STEP: f64 = 1e-5;

/// The curve is compared at this many parameters, which lie off the simple fractions where a wave has its nodes.
const SAMPLES: usize = 61;

/// A move under this share of the size, or a turn under this many radians, is only rounding.
const STILL: f64 = 1e-12;
const NO_TURN: f64 = 1e-9;

struct Parameter {
    name: String,
    /// How far the curve moves as the parameter grows by 1.
    reach: f64,
}

pub(super) struct FormulaModel<'a, const D: usize> {
    entry: &'a Entry,
    free: Vec<Parameter>,
    step: f64,
    /// The curves a step to either side of the last x in each unknown, since every stretch asks for the same ones.
    beside: RefCell<(Vec<f64>, Vec<[Shape<D>; 2]>)>,
}

fn values(entry: &Entry) -> BTreeMap<String, f64> {
    match &entry.definition {
        Definition::Formula { parameters, .. } => parameters.clone(),
        _ => BTreeMap::new(),
    }
}

fn changed<'a>(entry: &Entry, changes: impl IntoIterator<Item = (&'a String, f64)>) -> Entry {
    let mut entry = entry.clone();
    if let Definition::Formula { parameters, .. } = &mut entry.definition {
        for (name, change) in changes {
            *parameters.entry(name.clone()).or_default() += change;
        }
    }
    entry
}

impl<'a, const D: usize> FormulaModel<'a, D> {
    pub fn new(entry: &'a Entry) -> Result<Self, TuneError> {
        let own = entry.shape::<D>(&mut Vec::new())?;
        let [low, high] = own.domain();
        let still = STILL * own.size() + 4.0 * own.coordinate_epsilon();
        let is_smooth = |shape: &Shape<D>| {
            shape
                .derivative(low)
                .unit()
                .distance(shape.derivative(high).unit())
                < NO_TURN
        };
        let (mut free, mut error) = (Vec::new(), TuneError::NoParameters);
        for (name, value) in values(entry) {
            let change = TRIAL * if value == 0.0 { 1.0 } else { value.abs() };
            let tried = |change: f64| changed(entry, [(&name, change)]).shape::<D>(&mut Vec::new());
            let Ok(other) = tried(change).or_else(|_| tried(-change)) else {
                continue;
            };
            let apart = |t: f64| own.point(t).distance(other.point(t));
            let samples =
                (0..SAMPLES).map(|k| low + (high - low) * (k as f64 + 0.5) / SAMPLES as f64);
            let moved = (samples.map(|t| apart(t).powi(2)).sum::<f64>() / SAMPLES as f64).sqrt();
            let keeps_ends = if own.is_closed() {
                other.is_closed() && (is_smooth(&other) || !is_smooth(&own))
            } else {
                apart(low).max(apart(high)) <= still
            };
            if moved > still && keeps_ends {
                let reach = moved / change;
                free.push(Parameter { name, reach });
            } else if moved > still {
                error = TuneError::ParametersMoveEnds;
            }
        }
        if free.is_empty() {
            return Err(error);
        }
        Ok(Self {
            entry,
            free,
            step: STEP * own.size(),
            beside: RefCell::default(),
        })
    }
}

impl<const D: usize> Model<D> for FormulaModel<'_, D> {
    fn unknowns(&self) -> Vec<f64> {
        vec![0.0; self.free.len()]
    }

    fn shape(&self, x: &[f64]) -> Result<Shape<D>, CurveError> {
        self.entry(x).shape(&mut Vec::new())
    }

    fn pull_back(&self, x: &[f64], shape: &Shape<D>, loads: &[(f64, Point<D>)]) -> Vec<f64> {
        let mut beside = self.beside.borrow_mut();
        if beside.0 != x {
            let pair = |unknown: usize| {
                [-self.step, self.step].map(|step| {
                    let mut x = x.to_vec();
                    x[unknown] += step;
                    // At the edge of a parameter's range half the slope still points the way.
                    self.shape(&x).unwrap_or_else(|_| shape.clone())
                })
            };
            *beside = (x.to_vec(), (0..x.len()).map(pair).collect());
        }
        let slope = |[before, after]: &[Shape<D>; 2]| {
            let work = |(t, force): &(f64, Point<D>)| force.dot(after.point(*t) - before.point(*t));
            loads.iter().map(work).sum::<f64>() / (2.0 * self.step)
        };
        beside.1.iter().map(slope).collect()
    }
}

impl<const D: usize> EntryModel<D> for FormulaModel<'_, D> {
    fn entry(&self, x: &[f64]) -> Entry {
        let changes = self.free.iter().zip(x);
        changed(
            self.entry,
            changes.map(|(free, x)| (&free.name, x / free.reach)),
        )
    }

    fn unknowns_of(&self, other: &Entry) -> Vec<f64> {
        let (own, other) = (values(self.entry), values(other));
        let change =
            |free: &Parameter| Some((other.get(&free.name)? - own.get(&free.name)?) * free.reach);
        self.free
            .iter()
            .map(|free| change(free).unwrap_or(0.0))
            .collect()
    }
}
