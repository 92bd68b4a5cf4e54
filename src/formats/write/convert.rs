//! Names an outcome's unit, and converts its lengths to another.

use std::borrow::Cow;

use super::error::WriteError;
use super::options::WriteOptions;
use crate::document::excerpt;
use crate::formats::{Unit, millimetres_per_unit};
use crate::job::{Outcome, Scale};
use crate::message::Message;

/// The name of the unit that a file's numbers are in, taking the options into account.
pub(crate) fn source_unit<'a>(
    own: Option<&'a str>,
    options: &WriteOptions,
) -> Result<Option<&'a str>, WriteError> {
    let own = own.filter(|name| !name.trim().is_empty());
    let name = options.source_units.map(Unit::symbol).or(own);
    match (name, options.units) {
        (None, Some(to)) => Err(WriteError::NoUnit(to)),
        (Some(name), Some(_)) if Unit::named(name).is_none() => {
            Err(WriteError::UnknownUnit(excerpt(name, 20)))
        }
        _ => Ok(name),
    }
}

/// Says so if the options overrule the unit that a file names.
///
/// A pixel has no size of its own, so naming another unit in its place is no contradiction.
pub(crate) fn unit_warning(own: Option<&str>, options: &WriteOptions) -> Option<Message> {
    let own = own.filter(|name| !name.trim().is_empty())?;
    let named = options.source_units?;
    Unit::named(own)
        .is_none_or(|unit| unit != named && unit != Unit::PX)
        .then(|| {
            let own = excerpt(own, 20);
            format!("the file's unit is \"{own}\", but its numbers are taken as {named}, as asked")
                .into()
        })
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
    let from = source.and_then(Unit::named);
    if let Some(to) = options.units.filter(|to| from != Some(*to)) {
        let from_size =
            millimetres_per_unit(source, outcome.page.as_ref()).ok_or(WriteError::Stretched(to))?;
        let scale = Scale::new(from_size, to.convert(1.0, Unit::MM));
        let Outcome { page, curves, .. } = result.to_mut();
        if let Some(page) = page {
            page.shown = page.shown.filter(|_| from == Some(Unit::PX));
            *page = page.viewport();
            scale.lengths(page.min.iter_mut().chain(&mut page.size));
        }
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
