//! The options that say how to read the input.

use clap::Args;
use encoding_rs::Encoding;

use super::values::positive_number;
use crate::formats::ReadOptions;
use crate::formats::read::table::{Decimal, Separator};
use crate::formats::read::{BlankRows, Invisible};

#[derive(Args)]
pub(super) struct ReadArguments {
    /// A table's columns, by heading or by number from 1 [default: x, y and z, else the first two]
    #[arg(long, value_name = "X,Y[,Z]", value_parser = columns, help_heading = "Reading")]
    columns: Option<Columns>,
    /// The separator between a table's cells: comma, semicolon, tab, pipe, space, or one character [default: detected from the content]
    #[arg(long, value_name = "S", value_parser = separator, help_heading = "Reading")]
    in_separator: Option<Separator>,
    /// A table's decimal mark: point or comma [default: detected from the content]
    #[arg(long, value_name = "MARK", value_parser = decimal, help_heading = "Reading")]
    in_decimal: Option<Decimal>,
    /// The input's encoding, such as windows-1251 [default: detected from the content]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = "Reading")]
    in_encoding: Option<&'static Encoding>,
    /// Join pieces that meet end to end, so that an outline of lines and arcs is one curve
    #[arg(long, help_heading = "Reading")]
    join: bool,
    /// How far apart two ends may be for --join, which this implies
    #[arg(long, value_name = "G", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(help_heading = "Reading")]
    join_gap: Option<f64>,
    /// Whether empty rows in a table separate curves [default: if the blocks do not continue one another]
    #[arg(long, value_name = "HOW", ignore_case = true, help_heading = "Reading")]
    blank_rows: Option<BlankRows>,
    /// A workbook's sheet, by name or by number from 1 [default: the first that holds points]
    #[arg(long, value_name = "SHEET", help_heading = "Reading")]
    sheet: Option<String>,
    /// Leave out SVG shapes that have neither fill nor stroke
    #[arg(long, help_heading = "Reading")]
    visible_only: bool,
    /// How many of an SVG's pixels make an inch [default: 96, or 72 in a file from Illustrator]
    #[arg(long, value_name = "N", value_parser = positive_number, allow_negative_numbers = true)]
    #[arg(help_heading = "Reading")]
    dpi: Option<f64>,
}

/// The alias makes clap parse the list from one value, rather than expect the option to repeat.
type Columns = Vec<String>;

impl ReadArguments {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            columns: self.columns.clone(),
            separator: self.in_separator,
            decimal: self.in_decimal,
            encoding: self.in_encoding,
            join: self.join || self.join_gap.is_some(),
            join_gap: self.join_gap,
            blank_rows: self.blank_rows,
            sheet: self.sheet.clone(),
            is_sheet: false,
            invisible: if self.visible_only {
                Invisible::Omit
            } else {
                Invisible::Keep
            },
            pixels_per_inch: self.dpi,
            true_shape: false,
        }
    }
}

fn columns(text: &str) -> Result<Columns, &'static str> {
    let names: Columns = text.split(',').map(|name| name.trim().to_owned()).collect();
    let sound =
        (2..=3).contains(&names.len()) && !names.iter().any(|name| name.is_empty() || name == "0");
    sound
        .then_some(names)
        .ok_or("give two or three headings or numbers from 1, such as x,y or 2,3")
}

fn separator(text: &str) -> Result<Separator, &'static str> {
    Ok(match text.to_ascii_lowercase().as_str() {
        "comma" => Separator::Mark(','),
        "semicolon" => Separator::Mark(';'),
        "tab" | "\\t" => Separator::Mark('\t'),
        "pipe" => Separator::Mark('|'),
        "space" | "spaces" | " " => Separator::Spaces,
        _ => Separator::Mark(
            text.parse()
                .map_err(|_| "give comma, semicolon, tab, pipe, space, or one character")?,
        ),
    })
}

pub(super) fn decimal(text: &str) -> Result<Decimal, &'static str> {
    match text.to_ascii_lowercase().as_str() {
        "point" | "dot" | "." => Ok(Decimal::Point),
        "comma" | "," => Ok(Decimal::Comma),
        _ => Err("give point or comma"),
    }
}

fn encoding(text: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(text.as_bytes())
        .ok_or("give a name such as utf-8, utf-16le, windows-1251 or shift_jis")
}
