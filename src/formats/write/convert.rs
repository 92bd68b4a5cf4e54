//! Names an outcome's unit, and converts its lengths to another.

use std::borrow::Cow;
use std::cell::Cell;
use std::sync::Arc;

use crate::Point;
use crate::document::excerpt;
use crate::formats::{Unit, WriteError, WriteOptions};
use crate::interpolate::contour::{Contour, Form, Piece};
use crate::job::{Answer, Interpolated, Outcome};

/// The name of the unit that a file's numbers are in, once the user has had their say.
///
/// A pixel has no size of its own, so naming another unit in its place is no contradiction.
pub(crate) fn source_unit<'a>(
    own: Option<&'a str>,
    options: &WriteOptions,
) -> Result<Option<&'a str>, WriteError> {
    let own = own.filter(|name| !name.trim().is_empty());
    let name = match (own, options.source_units) {
        (Some(own), Some(named))
            if Unit::named(own).is_none_or(|unit| unit != named && unit != Unit::PX) =>
        {
            return Err(WriteError::OtherUnit {
                own: excerpt(own, 20),
                named,
            });
        }
        (_, named) => named.map(Unit::symbol).or(own),
    };
    match (name, options.units) {
        (None, Some(to)) => Err(WriteError::NoUnit(to)),
        (Some(name), Some(_)) if Unit::named(name).is_none() => {
            Err(WriteError::UnknownUnit(excerpt(name, 20)))
        }
        _ => Ok(name),
    }
}

/// The outcome in the unit that `options` ask for. It is copied only if something changes.
pub(crate) fn in_units<'a>(
    outcome: &'a Outcome,
    options: &WriteOptions,
) -> Result<Cow<'a, Outcome>, WriteError> {
    let source = source_unit(outcome.units.as_deref(), options)?;
    let name = options.units.map(Unit::symbol).or(source);
    let mut result = Cow::Borrowed(outcome);
    if name != outcome.units.as_deref() {
        result.to_mut().units = name.map(String::from);
    }
    if let Some((from, to)) = source
        .and_then(Unit::named)
        .zip(options.units)
        .filter(|(from, to)| from != to)
    {
        let scale = Scale {
            from,
            to,
            overflowed: Cell::new(false),
        };
        let Outcome { page, curves, .. } = result.to_mut();
        page.iter_mut()
            .for_each(|page| scale.lengths(page.min.iter_mut().chain(&mut page.size)));
        curves
            .iter_mut()
            .filter_map(|curve| curve.answer.as_mut().ok())
            .for_each(|answer| scale.answer(answer));
        if scale.overflowed.get() {
            return Err(WriteError::Overflow(to));
        }
    }
    Ok(result)
}

struct Scale {
    from: Unit,
    to: Unit,
    overflowed: Cell<bool>,
}

impl Scale {
    fn set(&self, value: &mut f64, converted: f64) {
        self.overflowed
            .set(self.overflowed.get() || (value.is_finite() && !converted.is_finite()));
        *value = converted;
    }

    fn lengths<'a>(&self, lengths: impl IntoIterator<Item = &'a mut f64>) {
        lengths
            .into_iter()
            .for_each(|length| self.set(length, self.from.convert(*length, self.to)));
    }

    fn curvatures<'a>(&self, curvatures: impl IntoIterator<Item = &'a mut f64>) {
        curvatures
            .into_iter()
            .for_each(|curvature| self.set(curvature, self.to.convert(*curvature, self.from)));
    }

    fn points<'a, const D: usize>(&self, points: impl IntoIterator<Item = &'a mut Point<D>>) {
        self.lengths(points.into_iter().flat_map(|point| &mut point.0));
    }

    fn answer(&self, answer: &mut Answer) {
        match answer {
            Answer::Info(info) => {
                self.lengths([&mut info.length]);
                self.points(info.bounds.iter_mut().chain(&mut info.points));
            }
            Answer::Divide(division) => {
                self.lengths(&mut division.remainder);
                for solution in &mut division.solutions {
                    self.lengths(
                        [&mut solution.chord]
                            .into_iter()
                            .chain(&mut solution.deviation),
                    );
                    self.lengths(solution.chord_range.iter_mut().flatten());
                    self.points(&mut solution.points);
                    self.curvatures(
                        solution
                            .details
                            .iter_mut()
                            .flat_map(|detail| &mut detail.curvature),
                    );
                }
            }
            Answer::Flatten(flattening) => {
                self.lengths(
                    flattening
                        .errors
                        .iter_mut()
                        .chain([&mut flattening.tolerance]),
                );
                self.points(&mut flattening.points);
                self.curvatures(
                    flattening
                        .details
                        .iter_mut()
                        .flat_map(|detail| &mut detail.curvature),
                );
            }
            Answer::Length(found) => {
                self.lengths([&mut found.length.value, &mut found.length.tolerance]);
                self.lengths(&mut found.shortfall);
            }
            Answer::Interpolate(found) => self.interpolation(found),
            Answer::Trees(trees) => {
                self.lengths([&mut trees.radius].into_iter().chain(&mut trees.residual));
                let nodes = trees
                    .forward
                    .nodes
                    .iter_mut()
                    .chain(&mut trees.backward.nodes);
                self.points(nodes.map(|node| &mut node.point));
            }
        }
    }

    fn interpolation(&self, found: &mut Interpolated) {
        let fit = Arc::make_mut(&mut found.fit);
        self.lengths([&mut found.tolerance, &mut fit.error_bound, &mut fit.moved]);
        self.points(fit.nodes.iter_mut().map(|node| &mut node.point));
        self.curvatures(fit.nodes.iter_mut().map(|node| &mut node.curvature));
        self.points(
            found
                .typos
                .iter_mut()
                .flat_map(|typo| [&mut typo.given, &mut typo.suggested]),
        );
        let Some(Contour { form, distance, .. }) = found.contour.as_mut().map(Arc::make_mut) else {
            return;
        };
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
}
