//! Writes rows of cells. All of Chordline's CSV goes through here.

use std::io::{self, Write};

use csv::{ByteRecord, QuoteStyle, WriterBuilder};

use super::options::Separator;
use crate::divide::cut_list::fixed;

/// Builds one row at a time, in a record that is used again for the next.
pub(super) struct CsvWriter<W: Write> {
    writer: csv::Writer<W>,
    record: ByteRecord,
    decimal_comma: bool,
}

impl<W: Write> CsvWriter<W> {
    pub fn new(out: W, separator: Separator, decimal_comma: bool) -> Self {
        // The crate would quote only a cell that holds this file's separator. A spreadsheet may
        // expect another one, so `text_cell` decides what is quoted.
        let writer = WriterBuilder::new()
            .delimiter(separator.character())
            .quote_style(QuoteStyle::Never)
            .from_writer(out);
        Self {
            writer,
            record: ByteRecord::new(),
            decimal_comma,
        }
    }

    /// Adds a cell as it is. It is for headings and formatted numbers, never for a user's text.
    pub fn verbatim(&mut self, cell: &str) {
        self.record.push_field(cell.as_bytes());
    }

    /// Adds any text, guarded so that it stays text.
    pub fn text(&mut self, text: &str) {
        self.verbatim(&text_cell(text));
    }

    pub fn count(&mut self, count: usize) {
        self.verbatim(itoa::Buffer::new().format(count));
    }

    /// Adds the shortest text that reads back as `value`, or an empty cell for `None`.
    pub fn number(&mut self, value: Option<f64>) {
        let mut buffer = zmij::Buffer::new();
        self.decimal(value.map_or("", |value| buffer.format(value)));
    }

    /// Adds `value` with this many decimals, or an empty cell for `None`.
    pub fn fixed(&mut self, value: Option<f64>, decimals: usize) {
        self.decimal(&value.map_or(String::new(), |value| fixed(value, decimals)));
    }

    fn decimal(&mut self, text: &str) {
        if self.decimal_comma {
            self.verbatim(&text.replace('.', ","));
        } else {
            self.verbatim(text);
        }
    }

    /// The number of cells in the row so far.
    pub fn width(&self) -> usize {
        self.record.len()
    }

    /// Drops all but the first `width` cells of the row.
    pub fn truncate(&mut self, width: usize) {
        self.record.truncate(width);
    }

    /// Writes the row, and keeps its first `kept` cells to begin the next.
    pub fn end_row(&mut self, kept: usize) -> io::Result<()> {
        let written = self.writer.write_byte_record(&self.record);
        self.truncate(kept);
        // The crate's own conversion loses the kind of error, by which a closed pipe is known.
        written.map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    }

    /// Adds the cells as they are, and writes the row.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
        cells
            .into_iter()
            .for_each(|cell| self.verbatim(cell.as_ref()));
        self.end_row(0)
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// The table that `fill` writes, as text.
pub(super) fn to_string(
    separator: Separator,
    decimal_comma: bool,
    fill: impl FnOnce(&mut CsvWriter<&mut Vec<u8>>) -> io::Result<()>,
) -> String {
    let mut bytes = Vec::new();
    let mut writer = CsvWriter::new(&mut bytes, separator, decimal_comma);
    let written = fill(&mut writer).and_then(|()| writer.finish());
    // Memory takes every write, so only rows of unequal length can fail.
    debug_assert!(written.is_ok(), "{written:?}");
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Text as a cell on one line that no spreadsheet takes for a formula.
///
/// An apostrophe goes before a formula's first sign at the start of the cell, and also after a semicolon or a comma,
/// where a spreadsheet that expects another separator starts a new cell.
fn text_cell(text: &str) -> String {
    let mut cell = String::new();
    let mut at_start = true;
    for character in text.chars().map(|c| if c.is_control() { ' ' } else { c }) {
        if at_start && matches!(character, '=' | '+' | '-' | '@') {
            cell.push('\'');
        }
        cell.push(character);
        at_start = matches!(character, ';' | ',')
            || (at_start && (character.is_whitespace() || character == '"'));
    }
    if cell.contains([',', ';', '"']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}
