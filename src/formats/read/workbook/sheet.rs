//! A sheet's filled cells, and the table that they make.

use std::iter::repeat_n;

use crate::document::Fault;
use crate::formats::read::options::{Decimal, ReadOptions, Separator};
use crate::formats::read::size_limits::{MAX_BYTES, expands_too_far};
use crate::formats::read::table::Evidence;
use crate::message::{Message, Remedy};

pub(super) const MAX_SHEETS: usize = 1000;
/// A cell takes 32 bytes, besides its text.
const MAX_CELLS: usize = 8_000_000;
/// The size of a sheet in LibreOffice, at its largest.
const MAX_ROWS: u32 = 1 << 24;
const MAX_COLUMNS: u32 = 1 << 14;

#[derive(Clone)]
pub(super) enum Value {
    Number(f64),
    Text(String),
}

/// A cell's place, counted from 0.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub row: u32,
    pub column: u32,
}

/// Cells that are merged down a column.
pub(super) struct Merge {
    pub top: Place,
    pub last_row: u32,
}

/// What the sheets of a workbook have used of its limits.
#[derive(Default)]
pub(super) struct Usage {
    cells: usize,
    bytes: u64,
}

pub(super) fn exceeded(limit: impl std::fmt::Display, what: &str) -> Fault {
    Fault::new(format!("the workbook passes the limit of {limit} {what}"))
}

/// The index of the sheet with this name, or else with this number from 1.
pub(super) fn find(names: &[String], asked: &str) -> Option<usize> {
    let plain = |name: &str| name.trim().to_lowercase();
    let exact = names.iter().position(|name| name == asked);
    exact
        .or_else(|| names.iter().position(|name| plain(name) == plain(asked)))
        .or_else(|| asked.trim().parse::<usize>().ok()?.checked_sub(1))
        .filter(|&index| index < names.len())
}

#[derive(Default)]
pub(super) struct Sheet {
    pub name: String,
    pub hidden: bool,
    /// In the order of reading, once the sheet is finished.
    cells: Vec<(Place, Value)>,
}

/// A sheet as the table reader takes it: a line for each row, with semicolons between the cells.
pub(in crate::formats::read) struct SheetTable {
    pub text: String,
    pub options: ReadOptions,
    pub warnings: Vec<Message>,
}

impl Sheet {
    pub fn new(name: String, hidden: bool) -> Self {
        Self {
            name,
            hidden,
            cells: Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    pub fn put(&mut self, place: Place, value: Value, usage: &mut Usage) -> Result<(), Fault> {
        usage.cells += 1;
        if let Value::Text(text) = &value {
            usage.bytes += text.len() as u64;
        }
        if usage.cells > MAX_CELLS {
            return Err(exceeded(MAX_CELLS, "filled cells"));
        } else if usage.bytes > MAX_BYTES {
            return Err(expands_too_far());
        } else if place.row >= MAX_ROWS {
            return Err(exceeded(MAX_ROWS, "rows"));
        } else if place.column >= MAX_COLUMNS {
            return Err(exceeded(MAX_COLUMNS, "columns"));
        }
        self.cells.push((place, value));
        Ok(())
    }

    /// Puts the cells in order. A cell that is merged down a column gives its value to each filled row beside it.
    pub fn finish(&mut self, merges: &[Merge], usage: &mut Usage) -> Result<(), Fault> {
        self.sort();
        let mut rows: Vec<u32> = self.cells.iter().map(|(place, _)| place.row).collect();
        rows.dedup();
        let count = self.cells.len();
        for &Merge { top, last_row } in merges {
            let Ok(source) = self.cells[..count].binary_search_by_key(&top, |cell| cell.0) else {
                continue;
            };
            let below = &rows[rows.partition_point(|&row| row <= top.row)..];
            for &row in below.iter().take_while(|&&row| row <= last_row) {
                self.put(Place { row, ..top }, self.cells[source].1.clone(), usage)?;
            }
        }
        self.sort();
        // The empty rows and cells between the filled ones take room in the table's text.
        let rows = self.cells.chunk_by(|one, next| one.0.row == next.0.row);
        let ends = rows.filter_map(<[_]>::last).map(|cell| cell.0);
        usage.bytes += ends.map(|end| u64::from(end.column)).sum::<u64>();
        usage.bytes += self.cells.last().map_or(0, |cell| u64::from(cell.0.row));
        if usage.bytes > MAX_BYTES {
            return Err(expands_too_far());
        }
        Ok(())
    }

    fn sort(&mut self) {
        self.cells.sort_by_key(|cell| cell.0);
        self.cells.dedup_by_key(|cell| cell.0);
    }

    pub fn table(&self, options: &ReadOptions) -> SheetTable {
        let (decimal, doubt) = options
            .decimal
            .map_or_else(|| self.decimal(), |chosen| (chosen, None));
        let (mut text, mut at, mut digits) = (String::new(), Place::default(), zmij::Buffer::new());
        for (place, value) in &self.cells {
            if place.row > at.row {
                text.extend(repeat_n('\n', (place.row - at.row) as usize));
                at.column = 0;
            }
            text.extend(repeat_n(';', (place.column - at.column) as usize));
            at = *place;
            match value {
                Value::Number(number) => {
                    let number = digits.format(*number);
                    let number = number.strip_suffix(".0").unwrap_or(number);
                    match decimal {
                        Decimal::Point => text += number,
                        Decimal::Comma => text += &number.replace('.', ","),
                    }
                }
                Value::Text(words) => push_text(&mut text, words),
            }
        }
        SheetTable {
            text,
            options: ReadOptions {
                separator: Some(Separator::Mark(';')),
                decimal: Some(decimal),
                encoding: Some(encoding_rs::UTF_8),
                is_sheet: true,
                ..options.clone()
            },
            warnings: Vec::from_iter(doubt),
        }
    }

    /// The mark of the numbers that are stored as text, and a warning if it rests on custom alone.
    fn decimal(&self) -> (Decimal, Option<Message>) {
        let mut evidence = Evidence::default();
        for (place, value) in &self.cells {
            if let Value::Text(text) = value {
                evidence.add(place.row as usize + 1, text.trim());
            }
        }
        match (evidence.verdict(), &evidence.doubts) {
            (Some(decimal), _) => (decimal, None),
            (None, [_, None]) => (Decimal::Point, None),
            (None, [_, Some((row, text))]) => {
                let doubt = format!(
                    "the text \"{text}\" (row {row}) was read as a fraction: if it is thousands, "
                );
                let warning = Message::with_remedy(doubt, Remedy::ChooseDecimalMark);
                (Decimal::Comma, Some(warning))
            }
        }
    }
}

/// Adds a cell on one line, in quotes if it could be taken for more or less than a cell.
fn push_text(text: &mut String, cell: &str) {
    let breaks = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    let cell = cell.trim().replace(breaks, " ");
    if cell.contains([';', '"']) || cell.starts_with(['\'', '(', '[']) {
        *text += &format!("\"{}\"", cell.replace('"', "\"\""));
    } else {
        *text += &cell;
    }
}
