//! How to read a file.

use encoding_rs::Encoding;

/// The user's choices about what a file does not say. Whatever is `None` is found from the content.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ReadOptions {
    /// A table's columns for x, y and perhaps z: headings, or numbers from 1.
    pub columns: Option<Vec<String>>,
    pub separator: Option<Separator>,
    pub decimal: Option<Decimal>,
    /// A byte-order mark overrules this.
    pub encoding: Option<&'static Encoding>,
    /// Whether pieces that meet end to end become one curve.
    pub join: bool,
}

/// What separates the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    Mark(char),
    /// Any run of spaces and tabs.
    Spaces,
}

/// The mark between a number's whole part and its fraction. The other one may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decimal {
    Point,
    Comma,
}
