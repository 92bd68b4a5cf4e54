//! Lays a document's JSON out for people and for version control: a field, a point or a segment to a line.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::Formatter;

/// Objects down to this depth have a field to a line: the document, and a curve in its list.
const FIELD_DEPTH: usize = 3;
/// Lists down to this depth have an item to a line, unless they hold plain numbers: a curve's points or segments.
const ITEM_DEPTH: usize = 4;
/// Whole numbers below this are exact as integers, and short enough to be written out.
const WHOLE_LIMIT: f64 = 1e15;

pub(super) fn to_string(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    let written = value.serialize(&mut serde_json::Serializer::with_formatter(
        &mut bytes,
        Layout::default(),
    ));
    debug_assert!(
        written.is_ok(),
        "a document has only text keys, and memory takes every write"
    );
    bytes.push(b'\n');
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The number as an integer, if it is written as one.
pub(super) fn as_whole(value: f64) -> Option<i64> {
    let negative_zero = value == 0.0 && value.is_sign_negative();
    (value.fract() == 0.0 && value.abs() < WHOLE_LIMIT && !negative_zero).then_some(value as i64)
}

#[derive(Default)]
struct Layout {
    /// For each open list or object, whether it is spread over lines.
    spread: Vec<bool>,
    /// Whether the next value is the first of a list, which shows what the list holds.
    at_first_item: bool,
}

impl Layout {
    fn new_line<W: Write + ?Sized>(&self, out: &mut W) -> io::Result<()> {
        write!(out, "\n{:1$}", "", 2 * self.spread.len())
    }

    fn open<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        bracket: &[u8],
        spread: bool,
    ) -> io::Result<()> {
        if std::mem::take(&mut self.at_first_item)
            && self.spread.len() <= ITEM_DEPTH
            && let Some(list) = self.spread.last_mut()
        {
            *list = true;
            self.new_line(out)?;
        }
        self.spread.push(spread);
        out.write_all(bracket)
    }

    fn separate<W: Write + ?Sized>(&self, out: &mut W, first: bool) -> io::Result<()> {
        if !first {
            out.write_all(b",")?;
        }
        match self.spread.last() {
            Some(true) => self.new_line(out),
            _ if first => Ok(()),
            _ => out.write_all(b" "),
        }
    }

    fn close<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        if self.spread.pop() == Some(true) {
            self.new_line(out)?;
        }
        out.write_all(bracket)
    }
}

impl Formatter for Layout {
    fn write_f64<W: Write + ?Sized>(&mut self, out: &mut W, value: f64) -> io::Result<()> {
        match as_whole(value) {
            Some(whole) => self.write_i64(out, whole),
            None => serde_json::ser::CompactFormatter.write_f64(out, value),
        }
    }

    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[", false)
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.at_first_item = first;
        self.separate(out, first)
    }

    fn end_array_value<W: Write + ?Sized>(&mut self, _: &mut W) -> io::Result<()> {
        self.at_first_item = false;
        Ok(())
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{", self.spread.len() < FIELD_DEPTH)
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.separate(out, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }
}
