//! What the words above a column say: its axis and its unit.

use super::rows::Separator;
use crate::formats::units::Unit;

/// Words that may stand beside an axis without making it another quantity, as `vel` would.
const PLACE_WORDS: &str = "pos position coord coords coordinate coordinates koordinate koord координата coordonnée \
    coordenada value values wert axis achse point points location loc c in";
const INDEX_WORDS: &str =
    "# № n no nr num number id idx index i k point pt punkt row node точка номер п unnamed 0";

pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// Only the common units count, since a heading may well mean something else by `pt` or `mi`.
fn unit(word: &str) -> Option<Unit> {
    Unit::named(word.trim_matches(|c: char| !c.is_alphabetic()))
        .filter(|unit| Unit::COMMON.contains(unit))
}

/// Whether a cell holds a unit and nothing else.
pub(super) fn is_unit(cell: &str) -> bool {
    unit(cell).is_some() || (cell.starts_with(['(', '[']) && cell.ends_with([')', ']']))
}

/// How surely a heading names an axis, the surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Match {
    /// `X (mm)`
    Exact,
    /// `Position X`
    Place,
    /// `x_ref`
    Loose,
}

pub(super) struct Heading {
    pub text: String,
    /// In lower case, without the unit.
    pub words: Vec<String>,
    pub unit: Option<Unit>,
}

impl Heading {
    pub fn new(text: String) -> Self {
        let lower = text.to_lowercase();
        let (name, bracket) = lower.split_once(['(', '[']).unwrap_or((&lower, ""));
        let parts = name.split(|c: char| !c.is_alphanumeric() && c != '№');
        let mut words: Vec<String> = parts
            .filter(|word| !word.is_empty())
            .map(Into::into)
            .collect();
        let mut found = unit(bracket);
        if found.is_none() && words.len() > 1 {
            found = words.last().and_then(|word| unit(word));
            words.truncate(words.len() - usize::from(found.is_some()));
        }
        Self {
            text,
            words,
            unit: found,
        }
    }

    pub fn set_unit(&mut self, cell: &str) {
        self.unit = self.unit.or(unit(cell));
    }

    /// Whether the user means this column by `name`: its whole text, or that without its unit.
    pub fn is_called(&self, name: &str) -> bool {
        let asked = Self::new(name.into());
        !self.words.is_empty()
            && asked.words == self.words
            && asked.unit.is_none_or(|unit| Some(unit) == self.unit)
    }

    pub fn is_index(&self) -> bool {
        self.words.iter().all(|word| is_among(word, INDEX_WORDS))
    }

    /// The axis, from 0, that the heading names.
    pub fn axis(&self) -> Option<(usize, Match)> {
        // The Cyrillic letters look the same as the Latin ones.
        let axis = |word: &str| {
            ["x х easting", "y у northing", "z"]
                .iter()
                .position(|names| is_among(word, names))
        };
        let joined = |word: &str| {
            let bare = PLACE_WORDS.split(' ').filter(|place| place.len() > 2);
            bare.filter_map(|place| word.strip_prefix(place).or(word.strip_suffix(place)))
                .find_map(axis)
        };
        let mut named = self
            .words
            .iter()
            .filter_map(|word| axis(word).or_else(|| joined(word)));
        let (found, None) = (named.next()?, named.next()) else {
            return None;
        };
        let others = self
            .words
            .iter()
            .filter(|word| !is_among(word, PLACE_WORDS))
            .count();
        let quality = match self.words.as_slice() {
            [word] if word.chars().count() == 1 => Match::Exact,
            _ if others == 1 => Match::Place,
            _ => Match::Loose,
        };
        Some((found, quality))
    }
}

/// Whether the headings name two axes or more.
pub(super) fn names_axes(headings: &[Heading]) -> bool {
    let named = |axis| {
        headings
            .iter()
            .any(|heading| heading.axis().is_some_and(|(found, _)| found == axis))
    };
    (0..3).filter(|&axis| named(axis)).count() >= 2
}

/// A header's cells. Between spaces, a unit belongs to the name before it.
pub(super) fn names(text: &str, separator: Separator) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for cell in separator.split(text) {
        match names.last_mut() {
            Some(last)
                if separator == Separator::Spaces
                    && is_unit(&cell)
                    && !is_unit(last)
                    && !last.contains(' ') =>
            {
                *last += &format!(" {cell}");
            }
            _ => names.push(cell.into_owned()),
        }
    }
    names
}

/// The names in a header that has single spaces within them and more between them.
pub(super) fn aligned_names(text: &str) -> Vec<String> {
    text.split("  ")
        .map(str::trim)
        .filter(|name| !name.is_empty())
        .map(Into::into)
        .collect()
}
