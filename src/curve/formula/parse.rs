//! Reading a formula, by precedence climbing.

use std::f64::consts::{E, PI, TAU};

use super::dual::{self, Program, STACK, Step};

/// The most characters in one formula.
const MAX_LENGTH: usize = 10_000;

/// The deepest nesting. Each level holds at most one value while the next is worked out.
const MAX_DEPTH: usize = STACK - 2;

/// A sign binds more tightly than a product and less than a power, so that -t^2 is -(t^2).
const SIGN: u8 = 3;

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Number(&'a str),
    Name(&'a str),
    Symbol(char),
    End,
}

/// The first token of `text`, and the rest.
fn token(text: &str) -> (Token<'_>, &str) {
    let Some(first) = text.chars().next() else {
        return (Token::End, text);
    };
    let run = |from: usize, belongs: fn(char) -> bool| {
        text[from..]
            .find(|c| !belongs(c))
            .map_or(text.len(), |i| from + i)
    };
    if first.is_ascii_digit() || first == '.' {
        let mut end = run(0, |c| c.is_ascii_digit() || c == '.');
        if let Some(rest) = text[end..].strip_prefix(['e', 'E']) {
            let digits = rest.strip_prefix(['+', '-']).unwrap_or(rest);
            if digits.starts_with(|c: char| c.is_ascii_digit()) {
                end = run(text.len() - digits.len(), |c| c.is_ascii_digit());
            }
        }
        return (Token::Number(&text[..end]), &text[end..]);
    }
    if first.is_alphabetic() || first == '_' {
        let (name, rest) = text.split_at(run(0, |c| {
            c.is_alphabetic() || c.is_ascii_digit() || c == '_'
        }));
        return (Token::Name(name), rest);
    }
    if let Some(rest) = text.strip_prefix("**") {
        return (Token::Symbol('^'), rest);
    }
    let symbol = match first {
        '−' => '-',
        '·' | '×' => '*',
        other => other,
    };
    (Token::Symbol(symbol), &text[first.len_utf8()..])
}

fn constant(name: &str) -> Option<f64> {
    match name {
        "pi" | "π" => Some(PI),
        "tau" => Some(TAU),
        "e" => Some(E),
        _ => None,
    }
}

/// The names in a formula that stand for parameters, each once, in order.
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub(crate) fn parameter_names(mut text: &str) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    loop {
        let (next, rest) = token(text.trim_start());
        text = rest.trim_start();
        match next {
            Token::End => return names,
            Token::Name(name) if name != "t" => {
                // `a(1 + t)` is a product, but `sine(t)` is a misspelt function.
                if text.starts_with('(') && name.chars().count() > 1 {
                    continue;
                }
                let known = constant(name).is_some() || dual::function(name).is_some();
                if !known && !names.iter().any(|seen| seen == name) {
                    names.push(name.to_owned());
                }
            }
            _ => {}
        }
    }
}

/// The formula with `replacement` wherever it has the variable `t`.
pub(crate) fn with_t_replaced(mut text: &str, replacement: &str) -> String {
    let mut replaced = String::new();
    while !text.is_empty() {
        let (next, rest) = token(text);
        replaced += match next {
            Token::Name("t") => replacement,
            _ => &text[..text.len() - rest.len()],
        };
        text = rest;
    }
    replaced
}

/// The value of a formula that has no `t` and no parameters.
#[cfg(feature = "gui")]
pub(crate) fn constant_value(text: &str) -> Option<f64> {
    Some(compile(text, &[]).ok()?.run(f64::NAN)[0])
}

pub(super) fn compile(text: &str, parameters: &[(&str, f64)]) -> Result<Program, String> {
    if text.chars().count() > MAX_LENGTH {
        return Err(format!("it is past the limit of {MAX_LENGTH} characters"));
    }
    if text.trim().is_empty() {
        return Err("it is empty".to_owned());
    }
    let mut parser = Parser {
        text,
        rest: text.trim_start(),
        parameters,
        steps: Vec::new(),
    };
    parser.expression(0, 0)?;
    match parser.peek() {
        Token::End => Ok(Program(parser.steps)),
        _ => Err(parser.expected("an operator such as * or +")),
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    parameters: &'a [(&'a str, f64)],
    steps: Vec<Step>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        token(self.rest).0
    }

    fn advance(&mut self) {
        self.rest = token(self.rest).1.trim_start();
    }

    /// The next token in quotes, and where it stands.
    fn quoted(&self) -> String {
        let found: String = self.rest[..self.rest.len() - token(self.rest).1.len()]
            .chars()
            .take(40)
            .collect();
        format!(
            "{found:?} at character {}",
            self.text[..self.text.len() - self.rest.len()]
                .chars()
                .count()
                + 1
        )
    }

    fn expected(&self, what: &str) -> String {
        match self.peek() {
            Token::End => format!("it ends where {what} should follow"),
            _ => format!("found {}, where {what} should be", self.quoted()),
        }
    }

    fn require(&mut self, symbol: char) -> Result<(), String> {
        if self.peek() != Token::Symbol(symbol) {
            return Err(self.expected(&format!("\"{symbol}\"")));
        }
        self.advance();
        Ok(())
    }

    /// Reads operands joined by operators that bind more tightly than `weakest`.
    fn expression(&mut self, weakest: u8, depth: usize) -> Result<(), String> {
        if depth > MAX_DEPTH {
            return Err(format!("it is nested past the limit of {MAX_DEPTH} levels"));
        }
        self.operand(depth)?;
        loop {
            let (binding, right, step) = match self.peek() {
                Token::Symbol('+') => (1, 1, Step::Binary(dual::add)),
                Token::Symbol('-') => (1, 1, Step::Binary(dual::subtract)),
                Token::Symbol('*') => (2, 2, Step::Binary(dual::multiply)),
                Token::Symbol('/') => (2, 2, Step::Binary(dual::divide)),
                Token::Symbol('^') => (4, SIGN, Step::Binary(dual::power)),
                // `b sin(2t)` is a product. `2 3` is more likely a slip, so a number cannot come second.
                Token::Name(_) | Token::Symbol('(') => (2, 2, Step::Binary(dual::multiply)),
                _ => return Ok(()),
            };
            if binding <= weakest {
                return Ok(());
            }
            if !matches!(self.peek(), Token::Name(_) | Token::Symbol('(')) {
                self.advance();
            }
            self.expression(right, depth + 1)?;
            self.steps.push(step);
        }
    }

    fn operand(&mut self, depth: usize) -> Result<(), String> {
        match self.peek() {
            Token::Number(digits) => {
                let value = digits
                    .parse()
                    .map_err(|_| format!("{} is not a number", self.quoted()))?;
                self.steps.push(Step::Number(value));
                self.advance();
            }
            Token::Symbol(sign @ ('-' | '+')) => {
                self.advance();
                self.expression(SIGN, depth + 1)?;
                self.steps
                    .extend((sign == '-').then_some(Step::Unary(dual::negate)));
            }
            Token::Symbol('(') => {
                self.advance();
                self.expression(0, depth + 1)?;
                self.require(')')?;
            }
            Token::Name(name) => return self.named(name, depth),
            _ => return Err(self.expected("a number, a name or \"(\"")),
        }
        Ok(())
    }

    fn named(&mut self, name: &str, depth: usize) -> Result<(), String> {
        let value = self
            .parameters
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, value)| *value);
        let step = match name {
            "t" => Some(Step::Parameter),
            _ => dual::function(name).or(value.or(constant(name)).map(Step::Number)),
        };
        let step = step.ok_or_else(|| {
            format!(
                "{} is not t, a function, a constant or a parameter",
                self.quoted()
            )
        })?;
        self.advance();
        if matches!(step, Step::Unary(_) | Step::Binary(_)) {
            self.require('(')?;
            self.expression(0, depth + 1)?;
            if matches!(step, Step::Binary(_)) {
                self.require(',')?;
                self.expression(0, depth + 1)?;
            }
            self.require(')')?;
        }
        self.steps.push(step);
        Ok(())
    }
}
