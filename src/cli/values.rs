//! Parsers for the values of options.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::choice::NamedChoice;

/// Parses the name of one of `choices`, which the help lists in this order.
pub(super) fn one_of<T: NamedChoice>(
    choices: impl IntoIterator<Item = T>,
) -> impl TypedValueParser<Value = T> {
    let choices = Vec::from_iter(choices);
    let values = choices
        .iter()
        .map(|choice| PossibleValue::new(choice.name()).help(choice.about()));
    PossibleValuesParser::new(values).try_map(move |name| {
        let found = choices.iter().copied().find(|choice| choice.name() == name);
        found.ok_or("it is not one of the choices")
    })
}

/// Parses a whole number from 1 up.
pub(super) fn counting_number(text: &str) -> Result<usize, String> {
    match text.trim().parse::<usize>() {
        Ok(number @ 1..) => Ok(number),
        Err(error) if *error.kind() == std::num::IntErrorKind::PosOverflow => {
            Err("it is far past the limit".into())
        }
        _ => Err("it must be a whole number, 1 or more".into()),
    }
}

pub(super) fn finite_number(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
        .ok_or_else(|| "it must be a number".into())
}

pub(super) fn positive_number(text: &str) -> Result<f64, String> {
    finite_number(text)
        .ok()
        .filter(|value| *value > 0.0)
        .ok_or_else(|| "it must be a number above 0".into())
}
