//! What is typed into a numeric field: a number or a sum, with units of length or without.
//!
//! The text is rewritten for the formula parser. A unit becomes a factor on the product that it ends, so `3/4 in` is
//! three quarters of an inch. Lengths side by side, as in `3' 6"`, and mixed numbers become sums in brackets.

use crate::curve::{constant_value, parameter_names};
use crate::formats::Unit;

/// The most characters in a field's text.
const MAX_LENGTH: usize = 500;

/// What a field holds.
#[derive(Clone, Copy)]
pub(crate) enum Kind<'a> {
    Number,
    /// A length in the document's unit, whose name is empty if there is none.
    Length(&'a str),
    /// A length that may give a drawing its physical size. See [`new_unit`].
    Size(&'a str),
}

/// Why a text has no value.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Unreadable {
    #[error("Not a number. Type one, or a sum such as 90/16.")]
    Nonsense,
    #[error("Not a number: \"{0}\" is no unit or function.")]
    UnknownWord(String),
    #[error("That is past the limit of {MAX_LENGTH} characters.")]
    TooLong,
    #[error("That has no finite value.")]
    NotFinite,
    #[error("{0} could be thousands or a decimal. Leave the comma out, or type a point.")]
    Comma(String),
    #[error("This is not a length, so it takes no unit such as {0}.")]
    NotALength(Unit),
    #[error("The document has no unit to convert {0} to. Choose one at the top of the window.")]
    NoUnit(Unit),
    #[error(
        "One {0} is no fixed number of {1}. Change the document's unit at the top of the window."
    )]
    Unrelated(Unit, String),
    #[error("A length times a length, or over one, is not a length.")]
    TwoUnits,
}

#[derive(Clone, PartialEq)]
enum Token {
    Number(String),
    Unit(Unit),
    Name(String),
    Symbol(char),
}

/// The first physical unit in `text`, if that is a size in a document that is in pixels or has no unit.
pub(crate) fn new_unit(text: &str, kind: Kind) -> Option<Unit> {
    let Kind::Size(own) = kind else { return None };
    if !own.trim().is_empty() && Unit::named(own) != Some(Unit::PX) {
        return None;
    }
    tokens(text).ok()?.iter().find_map(|token| match token {
        Token::Unit(unit) => unit.millimetres().map(|_| *unit),
        _ => None,
    })
}

/// The value of `text`, in its [`new_unit`] or else in the unit of `kind`.
pub(crate) fn evaluate(text: &str, kind: Kind) -> Result<f64, Unreadable> {
    if text.chars().count() > MAX_LENGTH {
        return Err(Unreadable::TooLong);
    }
    let kind = match kind {
        Kind::Size(own) => Kind::Length(new_unit(text, kind).map_or(own, |unit| unit.symbol())),
        _ => kind,
    };
    let tokens = tokens(text)?;
    let value = constant_value(&formula(&tokens, kind)?).ok_or(Unreadable::Nonsense)?;
    if !value.is_finite() {
        return Err(Unreadable::NotFinite);
    }
    // A double holds 15 decimal digits, so this takes the rounding out of a conversion: 3 in is 76.2 mm.
    let converted = |token: &Token| match (token, kind) {
        (Token::Unit(unit), Kind::Length(own)) => Unit::named(own) != Some(*unit),
        _ => false,
    };
    Ok(if tokens.iter().any(converted) {
        format!("{value:.14e}").parse().unwrap_or(value)
    } else {
        value
    })
}

fn tokens(text: &str) -> Result<Vec<Token>, Unreadable> {
    let text = text.replace('−', "-").replace("''", "\"");
    let (mut tokens, mut rest) = (Vec::new(), text.trim());
    while let Some(first) = rest.chars().next() {
        let length;
        if first.is_ascii_digit() || first == '.' {
            length = number_length(rest);
            tokens.push(Token::Number(decimal(&rest[..length])?));
        } else if first.is_alphabetic() {
            let end = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
            // A digit ends a unit, as in `3ft6in`, but not a function such as `log10`.
            let unit = Unit::named(&rest[..end(char::is_alphabetic)]);
            length = end(unit.map_or(char::is_alphanumeric, |_| char::is_alphabetic));
            let word = &rest[..length];
            if unit.is_none() && (word == "t" || !parameter_names(word).is_empty()) {
                return Err(Unreadable::UnknownWord(word.chars().take(20).collect()));
            }
            tokens.push(unit.map_or_else(|| Token::Name(word.to_owned()), Token::Unit));
        } else {
            length = first.len_utf8();
            // Builders write 3'-6" for three feet and six inches.
            let is_hyphen = first == '-'
                && text[..text.trim_end().len() - rest.len()].ends_with(['\'', '′', '’'])
                && rest[1..].starts_with(|c: char| c.is_ascii_digit());
            tokens.extend(match first {
                '\'' | '′' | '’' => Some(Token::Unit(Unit::FT)),
                '"' | '″' | '”' => Some(Token::Unit(Unit::IN)),
                '÷' => Some(Token::Symbol('/')),
                _ => (!is_hyphen).then_some(Token::Symbol(first)),
            });
        }
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// The length of the number that `text` begins with. A comma belongs to it if a digit follows.
fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let mut end = 0;
    loop {
        end += match bytes.get(end) {
            Some(b'0'..=b'9' | b'.') => 1,
            Some(b',' | b'e' | b'E') if is_digit(end + 1) => 1,
            Some(b'e' | b'E') if is_digit(end + 2) && b"+-".contains(&bytes[end + 1]) => 2,
            _ => return end,
        };
    }
}

/// A number with a decimal point for its comma, unless that comma may as well set off thousands.
fn decimal(number: &str) -> Result<String, Unreadable> {
    match number.split_once(',') {
        Some((whole, part)) if whole.len() <= 3 && !whole.starts_with('0') && part.len() == 3 => {
            Err(Unreadable::Comma(number.to_owned()))
        }
        _ => Ok(number.replace(',', ".")),
    }
}

/// The tokens as a formula's text.
fn formula(mut tokens: &[Token], kind: Kind) -> Result<String, Unreadable> {
    let mut text = String::new();
    // For each open bracket: whether the product in hand has a unit, and whether any product there has had one.
    let mut levels = vec![[false; 2]];
    let mut after_operand = false;
    while let [first, after @ ..] = tokens {
        let (mut rest, mut has_unit) = (after, false);
        match first {
            Token::Number(digits) => match side_by_side(tokens, kind)? {
                Some((sum, after)) => (text, rest, has_unit) = (text + &sum, after, true),
                None => match mixed_number(tokens) {
                    // The formula parser would take `2 (3 + 1/2)` for a product.
                    Some((sum, after)) if !after_operand => (text, rest) = (text + &sum, after),
                    _ => text = text + " " + digits,
                },
            },
            Token::Unit(unit) => {
                (text, has_unit) = (text + &factor(*unit, kind)?, true);
            }
            Token::Name(name) => text = text + " " + name,
            Token::Symbol(symbol) => {
                text.push(*symbol);
                match symbol {
                    '(' => levels.push([false; 2]),
                    ')' => has_unit = levels.pop().is_some_and(|[_, any]| any),
                    '+' | '-' | ',' if after_operand => {
                        levels.last_mut().ok_or(Unreadable::Nonsense)?[0] = false
                    }
                    _ => {}
                }
            }
        }
        let level = levels.last_mut().ok_or(Unreadable::Nonsense)?;
        if has_unit && std::mem::replace(level, [true; 2])[0] {
            return Err(Unreadable::TwoUnits);
        }
        after_operand = !matches!(first, Token::Symbol(symbol) if *symbol != ')');
        tokens = rest;
    }
    Ok(text)
}

/// A whole number and a fraction, as in `3 1/2`, and the tokens after them.
fn mixed_number(tokens: &[Token]) -> Option<(String, &[Token])> {
    use Token::{Number, Symbol};
    let [
        Number(whole),
        Number(above),
        Symbol('/'),
        Number(below),
        rest @ ..,
    ] = tokens
    else {
        return None;
    };
    let [_, top, bottom] = [whole, above, below].map(|digits| digits.parse::<u32>().ok());
    (whole.parse::<u32>().is_ok() && top? < bottom?)
        .then(|| (format!("({whole}+{above}/{below})"), rest))
}

/// Two or more lengths in ever smaller units, as one sum, and the tokens after them. Inches follow feet unnamed.
fn side_by_side<'a>(
    mut tokens: &'a [Token],
    kind: Kind,
) -> Result<Option<(String, &'a [Token])>, Unreadable> {
    use Token::{Number, Symbol};
    let (mut terms, mut last) = (Vec::new(), None::<Unit>);
    loop {
        let (amount, rest) = match (mixed_number(tokens), tokens) {
            (Some(mixed), _) => mixed,
            (_, [Number(above), Symbol('/'), Number(below), rest @ ..])
                if last.is_some() && matches!(rest.first(), Some(Token::Unit(_))) =>
            {
                (format!("{above}/{below}"), rest)
            }
            (_, [Number(digits), rest @ ..]) => (digits.clone(), rest),
            _ => break,
        };
        let (unit, rest) = match rest {
            [Token::Unit(unit), rest @ ..] => (*unit, rest),
            _ if last == Some(Unit::FT) => (Unit::IN, rest),
            _ => break,
        };
        if last.is_some_and(|last| last.convert(1.0, unit) <= 1.0) {
            return Err(Unreadable::Nonsense);
        }
        terms.push(amount + &factor(unit, kind)?);
        (tokens, last) = (rest, Some(unit));
    }
    Ok((terms.len() > 1).then(|| (format!("({})", terms.join("+")), tokens)))
}

/// The text that converts what stands before it from `unit` to the field's.
fn factor(unit: Unit, kind: Kind) -> Result<String, Unreadable> {
    let Kind::Length(name) = kind else {
        return Err(Unreadable::NotALength(unit));
    };
    let own = Unit::named(name);
    match (unit.millimetres(), own.and_then(Unit::millimetres)) {
        _ if own == Some(unit) => Ok("*1".to_owned()),
        (Some(from), Some(to)) => Ok(format!("*{from:e}/{to:e}")),
        _ if name.trim().is_empty() => Err(Unreadable::NoUnit(unit)),
        _ => Err(Unreadable::Unrelated(unit, name.to_owned())),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn sums_and_units_come_out_in_the_documents_unit() {
        for (text, unit, value) in [
            ("90/16", "", 5.625),
            ("2 ft", "mm", 609.6),
            ("3'6\"", "mm", 1066.8),
            ("-3'-6\"", "in", -42.0),
            ("3' - 6\"", "in", 30.0),
            ("3'6", "in", 42.0),
            ("3ft6in / 2", "in", 21.0),
            ("3' 6 1/2\"", "in", 42.5),
            ("3' 1/2\"", "in", 36.5),
            ("1 m + 20 mm", "cm", 102.0),
            ("1 m - 20", "mm", 980.0),
            ("3 1/2 in", "mm", 88.9),
            ("3/4\"", "mm", 19.05),
            ("(1 + 2) in", "mm", 76.2),
            ("6 m / 10", "mm", 600.0),
            ("1,5 m", "mm", 1500.0),
            ("0,125", "", 0.125),
            ("1e-3m", "mm", 1.0),
            ("2 sqrt(9) + log10(100)", "", 8.0),
            ("12 px", "px", 12.0),
        ] {
            assert_eq!(evaluate(text, Kind::Length(unit)), Ok(value), "{text}");
        }
    }

    #[test]
    fn each_refusal_has_its_reason() {
        use Unreadable::*;
        let mm = Kind::Length("mm");
        for (text, kind, reason) in [
            ("2 +", mm, Nonsense),
            ("2 3", mm, Nonsense),
            ("2 mm 3 m", mm, Nonsense),
            ("mm", mm, Nonsense),
            ("1)", mm, Nonsense),
            ("2 rods", mm, UnknownWord("rods".into())),
            ("2t", mm, UnknownWord("t".into())),
            ("1/0", mm, NotFinite),
            ("1,200", mm, Comma("1,200".into())),
            ("6 m / 2 mm", mm, TwoUnits),
            ("(1 m + 2) * -3 m", mm, TwoUnits),
            ("2 mm", Kind::Number, NotALength(Unit::MM)),
            ("2 mm", Kind::Length(""), NoUnit(Unit::MM)),
            ("2 mm", Kind::Length("px"), Unrelated(Unit::MM, "px".into())),
            (&"1".repeat(501), mm, TooLong),
        ] {
            assert_eq!(evaluate(text, kind), Err(reason), "{text}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_text_is_finite_or_refused(text in "([-+*/^()0-9.,e '\"′−µ]|mm|ft|pi){0,14}") {
            prop_assert!(evaluate(&text, Kind::Length("mm")).ok().is_none_or(f64::is_finite));
        }
    }
}
