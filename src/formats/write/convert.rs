//! Names an outcome's unit, and converts its lengths to another.

use std::borrow::Cow;

use super::error::WriteError;
use super::options::WriteOptions;
use crate::document::excerpt;
use crate::formats::units::Unit;
use crate::job::{Outcome, Scale};

/// The name of the unit that a file's numbers are in, taking the options into account.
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
        let [from_size, to_size] = [from, to].map(|unit| unit.convert(1.0, Unit::MM));
        let scale = Scale::new(from_size, to_size);
        let Outcome { page, curves, .. } = result.to_mut();
        page.iter_mut()
            .for_each(|page| scale.lengths(page.min.iter_mut().chain(&mut page.size)));
        curves
            .iter_mut()
            .filter_map(|curve| curve.answer.as_mut().ok())
            .for_each(|answer| answer.scale(&scale));
        if scale.overflowed() {
            return Err(WriteError::Overflow(to));
        }
    }
    Ok(result)
}
