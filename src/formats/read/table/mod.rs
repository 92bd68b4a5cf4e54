//! Reads tables of points, as people save them.
//!
//! [`Table::scan`] finds the layout, which is enough for a preview, and [`Table::read`] then takes the points from the
//! chosen columns. What can be read in two ways is an error or a warning that carries the remedy that settles it.

mod airfoil;
mod blocks;
mod columns;
mod header;
mod layout;
mod notation;
mod number;
mod points;
mod quantities;
mod rows;
#[cfg(test)]
mod tests;
mod titles;

pub(crate) use super::options::{Decimal, Separator};
pub(crate) use number::Evidence;

use std::collections::HashSet;

use crate::document::{Definition, Document, Entry, Fault, Marks, excerpt};
use crate::formats::read::options::ReadOptions;
use crate::message::{Message, Remedy};
use crate::number::counted;
use layout::Layout;
use points::Run;
use rows::Row;

pub(crate) const EXTENSIONS: [&str; 5] = ["csv", "tsv", "txt", "dat", "xyz"];
/// A message quotes this many characters of a cell or a row.
const QUOTE_LIMIT: usize = 40;
/// A title is cut to this many characters when it names a curve.
const NAME_LIMIT: usize = 80;

/// The series in a table's text, and warnings of what was left out or guessed.
pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<(Document, Vec<Message>), Fault> {
    let table = Table::scan(text, options)?;
    let columns = options
        .columns
        .as_ref()
        .map_or_else(|| table.columns(), |names| table.named_columns(names))?;
    table.read(&columns)
}

/// Whether a text of unknown format has rows of numbers.
pub(crate) fn is_table(text: &str, options: &ReadOptions) -> bool {
    options.separator.is_some()
        || rows::rows(text).map_or(true, |rows| {
            layout::guess_separator(&rows).is_some() || layout::unread_notation(&rows).is_some()
        })
}

/// How likely a text is to be the table of points that the user means, the likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Promise {
    /// Two rows or more have numbers in the same columns, and they outnumber the rest or have a header.
    Points,
    /// Some row has two numbers, as on a sheet of notes.
    Numbers,
    Nothing,
}

pub(crate) fn promise(text: &str, options: &ReadOptions) -> Promise {
    let Ok(table) = Table::scan(text, options) else {
        return Promise::Nothing;
    };
    let sample = || table.data().take(layout::SAMPLE);
    let points = sample().filter(|row| table.layout.is_data(row)).count();
    if points >= 2 && (2 * points > sample().count() || !table.layout.headings.is_empty()) {
        Promise::Points
    } else {
        Promise::Numbers
    }
}

/// A table whose layout is known, from a file or from the clipboard.
pub(crate) struct Table<'a> {
    rows: Vec<Row<'a>>,
    layout: Layout,
    options: &'a ReadOptions,
}

impl<'a> Table<'a> {
    pub fn scan(text: &'a str, options: &'a ReadOptions) -> Result<Self, Fault> {
        let mut rows = rows::rows(text)?;
        let declared = rows.first().and_then(layout::declared_separator);
        rows.drain(..usize::from(declared.is_some()));
        let separator = options
            .separator
            .or(declared)
            .or_else(|| layout::guess_separator(&rows));
        let layout = separator.and_then(|separator| Layout::find(&rows, separator));
        let layout = layout.ok_or_else(|| layout::no_points(&rows))?;
        Ok(Self {
            rows,
            layout,
            options,
        })
    }

    /// A heading for each column: its number, from 1, where the table gives none.
    pub fn headers(&self) -> Vec<String> {
        let widest = self
            .first_rows(layout::SAMPLE)
            .iter()
            .map(Vec::len)
            .max()
            .unwrap_or(0);
        (0..widest.max(self.layout.headings.len()))
            .map(|column| self.label(column))
            .collect()
    }

    /// The cells of the first rows of data.
    pub fn first_rows(&self, count: usize) -> Vec<Vec<String>> {
        let cells = |row: &Row| {
            self.layout
                .separator
                .split(row.text)
                .into_iter()
                .map(Into::into)
                .collect()
        };
        self.data().take(count).map(cells).collect()
    }

    /// The series whose x, y and perhaps z are in these columns, counted from 0, and the warnings.
    pub fn read(&self, columns: &[usize]) -> Result<(Document, Vec<Message>), Fault> {
        if !(2..=3).contains(&columns.len())
            || (1..columns.len()).any(|i| columns[..i].contains(&columns[i]))
        {
            return Err(Fault::new("the points need two or three different columns"));
        }
        let (decimal, guess) = self.decimal(columns)?;
        let (blocks, notes) = self.runs(columns, decimal)?;
        let mut warnings = Vec::from_iter(guess);
        let mut runs = blocks::assemble(blocks, self.options, &mut warnings);
        warnings.extend(self.degree_warning(columns, &runs));
        let units = self.unify_units(columns, &mut runs, &mut warnings)?;
        let mut others: Vec<Row> = self.rows_outside_data().chain(notes).collect();
        if runs.len() > 1 {
            let titles: HashSet<usize> = runs.iter().filter_map(|run| run.title_line).collect();
            others.retain(|row| !titles.contains(&row.line));
        } else if runs.first().is_some_and(|run| run.title_line.is_some()) {
            runs[0].name.clear();
        }
        if runs.len() == 1 && !self.is_export() {
            runs = self.airfoils(runs.remove(0), &mut others, &mut warnings);
        }
        let curves = series(runs, &mut warnings)?;
        if let Some(first) = others.iter().min_by_key(|row| row.line) {
            let (lines, text) = (
                left_out(others.len(), self.options.line_noun(), " of text"),
                excerpt(
                    first
                        .text
                        .trim()
                        .trim_start_matches(if self.options.is_sheet { ";" } else { " " }),
                    QUOTE_LIMIT,
                ),
            );
            warnings.push(
                format!(
                    "{lines} ({} {}: \"{text}\"{})",
                    self.options.line_noun(),
                    first.line,
                    if others.len() > 1 { ", …" } else { "" }
                )
                .into(),
            );
        }
        warnings.extend(self.column_warnings(columns));
        Ok((
            Document {
                units,
                curves,
                ..Document::default()
            },
            warnings,
        ))
    }

    fn data(&self) -> impl Iterator<Item = &Row<'a>> {
        self.rows[self.layout.start..]
            .iter()
            .filter(|row| row.comment(self.layout.separator).is_none())
    }

    /// Titles and comments.
    fn rows_outside_data(&self) -> impl Iterator<Item = Row<'a>> {
        let Layout {
            start,
            separator,
            header_rows,
            ..
        } = &self.layout;
        let outside = move |(index, row): &(usize, &Row)| {
            !header_rows.contains(index) && (index < start || row.comment(*separator).is_some())
        };
        self.rows
            .iter()
            .enumerate()
            .filter(outside)
            .map(|(_, row)| *row)
    }

    /// The unit of the first column that has one. Columns in another unit are converted to it.
    fn unify_units(
        &self,
        columns: &[usize],
        runs: &mut [Run],
        warnings: &mut Vec<Message>,
    ) -> Result<Option<String>, Fault> {
        let unit = |column: usize| self.layout.headings.get(column)?.unit;
        let Some(common) = columns.iter().find_map(|&column| unit(column)) else {
            return Ok(None);
        };
        for (axis, &column) in columns.iter().enumerate() {
            let (label, symbol) = (self.label(column), common.symbol());
            match unit(column)
                .map(|own| (own == common, own.millimetres().zip(common.millimetres())))
            {
                Some((true, _)) => {}
                Some((false, Some((from, to)))) => {
                    for point in runs.iter_mut().flat_map(|run| &mut run.points) {
                        point.0[axis] = point[axis] * from / to;
                        if !point[axis].is_finite() {
                            return Err(Fault::new(format!(
                                "column {label} is too large to convert to {symbol}"
                            )));
                        }
                    }
                    warnings.push(format!("column {label} was converted to {symbol}").into());
                }
                _ => warnings.push(format!("column {label} was taken to be in {symbol}").into()),
            }
        }
        Ok(Some(common.symbol().into()))
    }

    /// The run in Selig order and named by its first line if it is an airfoil, or else as it is.
    fn airfoils(&self, run: Run, others: &mut Vec<Row>, warnings: &mut Vec<Message>) -> Vec<Run> {
        let mut elements = airfoil::elements(run.points);
        warnings.extend(
            elements
                .iter_mut()
                .filter_map(airfoil::arrange)
                .map(|text| Message::from(String::from(text))),
        );
        let Layout {
            start,
            separator,
            headings,
            ..
        } = &self.layout;
        let titled = *start > 0
            && *separator != Separator::Mark(',')
            && self.rows[0].comment(*separator).is_none();
        let plain = headings.is_empty() || self.layout.header_may_be_title();
        let mut name = run.name;
        if titled && plain && elements.iter().all(|element| airfoil::is_loop(element)) {
            name = excerpt(self.rows[0].text.trim(), NAME_LIMIT);
            others.retain(|row| row.line != self.rows[0].line);
        }
        elements
            .into_iter()
            .map(|points| Run {
                name: name.clone(),
                points,
                ..Run::default()
            })
            .collect()
    }

    /// Columns that the user passed over, and those of Chordline's own results, call for no warning.
    fn column_warnings(&self, columns: &[usize]) -> Vec<Message> {
        let mut warnings = Vec::new();
        if self.options.columns.is_some() || self.is_export() {
            return warnings;
        }
        let (rows, keys) = (self.first_rows(layout::SAMPLE), self.key_columns());
        let widest = rows.iter().map(Vec::len).max().unwrap_or(0);
        let is_point = |row: &&Vec<String>| {
            columns
                .iter()
                .all(|&at| row.get(at).is_some_and(|cell| number::is_number(cell)))
        };
        let points: Vec<_> = rows.iter().filter(is_point).collect();
        let filled = |&column: &usize| {
            points
                .iter()
                .any(|row| row.get(column).is_some_and(|cell| !cell.is_empty()))
        };
        let unused =
            (0..widest).filter(|column| !columns.contains(column) && !keys.contains(column));
        let unused: Vec<usize> = unused.filter(filled).collect();
        if !unused.is_empty() {
            let (count, used) = (
                left_out(unused.len(), "column", ""),
                self.list(columns.iter().copied()),
            );
            warnings.push(Message::with_remedy(
                format!(
                    "{count} ({}): the points are in columns {used}",
                    self.list(unused.into_iter())
                ),
                Remedy::OtherColumns,
            ));
        }
        if self.layout.headings.is_empty()
            && self.layout.numeric.len() > 2
            && self.counts_rows(columns[0])
        {
            let [x, y] = [1, 2].map(|axis| self.layout.numeric[axis] + 1);
            warnings.push(Message::with_remedy(
                format!(
                    "column {} was read as x: if it only numbers the rows, ",
                    columns[0] + 1
                ),
                Remedy::UseColumns { x, y },
            ));
        }
        warnings
    }
}

/// A series for each run that has two different points.
fn series(mut runs: Vec<Run>, warnings: &mut Vec<Message>) -> Result<Vec<Entry>, Fault> {
    let mut repeats = 0;
    for run in &mut runs {
        let count = run.points.len();
        run.points.dedup();
        repeats += count - run.points.len();
    }
    let count = runs.len();
    runs.retain(|run| run.points.len() >= 2);
    if runs.is_empty() {
        return Err(Fault::new("a curve needs at least two different points"));
    }
    if repeats > 0 {
        warnings.push(left_out(repeats, "repeated point", "").into());
    }
    if count > runs.len() {
        warnings.push(left_out(count - runs.len(), "curve", " of a single point").into());
    }
    let entry = |Run {
                     name,
                     closed,
                     points,
                     ..
                 }| {
        let closed = closed && points.first() != points.last();
        Entry::new(
            name,
            Definition::Series {
                points,
                closed,
                marks: Marks::default(),
            },
        )
    };
    Ok(runs.into_iter().map(entry).collect())
}

fn left_out(count: usize, noun: &str, detail: &str) -> String {
    format!(
        "{}{detail} {} left out",
        counted(count, noun),
        if count == 1 { "was" } else { "were" }
    )
}
