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
    /// How far apart two ends may be for `join`.
    pub join_gap: Option<f64>,
    pub blank_rows: Option<BlankRows>,
    /// A workbook's sheet: its name, or its number from 1.
    pub sheet: Option<String>,
    /// Whether the table comes from a workbook, so that its lines are a sheet's rows. Unpacking sets this.
    pub is_sheet: bool,
    pub invisible: Invisible,
    /// How many of an SVG's pixels make an inch.
    pub pixels_per_inch: Option<f64>,
    /// Whether an SVG page in `px` that is stretched more one way than the other has its curves stretched too,
    /// which a physical size needs. Giving `pixels_per_inch` asks for the same.
    pub true_shape: bool,
}

impl ReadOptions {
    /// What a message calls a table's lines.
    pub(super) fn line_noun(&self) -> &'static str {
        if self.is_sheet { "row" } else { "line" }
    }
}

/// What an empty row in a table means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum BlankRows {
    /// The curve goes on after it.
    Skip,
    /// Another curve begins after it.
    Split,
}

/// What becomes of an SVG shape with neither fill nor stroke.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Invisible {
    /// It is read like any other, with a warning.
    #[default]
    Keep,
    Omit,
    /// It is read as a hidden curve.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    Hide,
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
