//! Finds a table's separator, its header and its first row of data.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::QUOTE_LIMIT;
use super::header::{self, Heading};
use super::notation;
use super::number::{is_meant_as_number, is_number, is_whole, value};
use super::rows::{Cells, DELIMITERS, Row, Separator};
use crate::document::Fault;
use crate::document::excerpt;
use crate::message::Remedy;

/// The layout is judged by this many rows, which is more than any preamble has.
pub(super) const SAMPLE: usize = 2000;

/// The separator that Excel's `sep=;` line names.
pub(super) fn declared_separator(row: &Row) -> Option<Separator> {
    let (key, rest) = row.text.trim_start_matches('"').split_at_checked(4)?;
    let mark = rest
        .chars()
        .next()
        .filter(|_| key.eq_ignore_ascii_case("sep="))?;
    Some(if mark == ' ' {
        Separator::Spaces
    } else {
        Separator::Mark(mark)
    })
}

fn numeric_columns(cells: &Cells) -> Vec<usize> {
    (0..cells.len())
        .filter(|&column| is_number(&cells[column]))
        .collect()
}

/// The first rows that have two numbers or more.
fn numeric_rows<'a>(rows: &[Row<'a>], separator: Separator) -> impl Iterator<Item = Cells<'a>> {
    let data = rows
        .iter()
        .filter(move |row| row.comment(separator).is_none())
        .take(SAMPLE);
    data.map(move |row| separator.split(row.text))
        .filter(|cells| numeric_columns(cells).len() >= 2)
}

/// The separator that makes most rows of numbers, if any makes one.
pub(super) fn guess_separator(rows: &[Row]) -> Option<Separator> {
    let score = |separator| {
        let marked =
            |row: &&Row| !matches!(separator, Separator::Mark(mark) if !row.text.contains(mark));
        let data = rows
            .iter()
            .filter(|row| row.comment(separator).is_none())
            .take(SAMPLE);
        let sample: Vec<Row> = data.filter(marked).copied().collect();
        let words = numeric_rows(&sample, separator)
            .map(|cells| cells.len() - numeric_columns(&cells).len());
        let (count, words) = words.fold((0, 0), |(count, sum), words| (count + 1, sum + words));
        (count, Reverse(words))
    };
    let (scores, spaces) = (
        DELIMITERS.map(|mark| score(Separator::Mark(mark))),
        score(Separator::Spaces),
    );
    let best = scores
        .iter()
        .fold(spaces.0, |best, score| best.max(score.0));
    // Commas and spaces occur inside numbers and names too, so the other marks win even with fewer rows.
    let sure = DELIMITERS
        .into_iter()
        .zip(scores)
        .find(|&(mark, score)| mark != ',' && 2 * score.0 > best);
    (best > 0).then(|| match sure {
        Some(('\t', _)) if tabs_only_align(rows) => Separator::Spaces,
        Some((mark, _)) => Separator::Mark(mark),
        None if scores[DELIMITERS.len() - 1] >= spaces => Separator::Mark(','),
        None => Separator::Spaces,
    })
}

/// Whether every row has as many numbers, but after more tabs or fewer.
fn tabs_only_align(rows: &[Row]) -> bool {
    let (mut counts, mut widths) = (Vec::new(), Vec::new());
    for cells in numeric_rows(rows, Separator::Mark('\t')) {
        if !cells
            .iter()
            .all(|cell| cell.is_empty() || (is_number(cell) && !cell.contains(' ')))
        {
            return false;
        }
        counts.push(numeric_columns(&cells).len());
        widths.push(cells.len());
    }
    counts.iter().min() == counts.iter().max() && widths.iter().min() != widths.iter().max()
}

pub(super) struct Layout {
    pub separator: Separator,
    /// The columns in which most rows have numbers: two or more, in order.
    pub numeric: Vec<usize>,
    /// Empty if there is no header.
    pub headings: Vec<Heading>,
    /// The indices of the header's row and of its row of units.
    pub header_rows: Vec<usize>,
    /// The index of the first row of data.
    pub start: usize,
}

impl Layout {
    pub fn find(rows: &[Row], separator: Separator) -> Option<Self> {
        let mut shapes = BTreeMap::new();
        for (position, cells) in numeric_rows(rows, separator).enumerate() {
            let (count, last) = shapes.entry(numeric_columns(&cells)).or_insert((0, 0));
            (*count, *last) = (*count + 1, position);
        }
        let (numeric, _) = shapes.into_iter().max_by_key(|&(_, rank)| rank)?;
        let mut layout = Self {
            separator,
            numeric,
            headings: Vec::new(),
            header_rows: Vec::new(),
            start: 0,
        };
        layout.start = rows.iter().position(|row| layout.is_data(row))?;
        if let Some((index, headings)) = layout
            .header_with_axes(rows)
            .or_else(|| layout.other_header(rows))
        {
            (layout.headings, layout.header_rows, layout.start) =
                (headings, vec![index], index + 1);
            if let Some(units) = rows.get(index + 1).and_then(|row| layout.units(row)) {
                layout
                    .headings
                    .iter_mut()
                    .zip(units)
                    .for_each(|(heading, unit)| heading.set_unit(&unit));
                layout.header_rows.push(index + 1);
                layout.start += 1;
            }
            // Below a header that is a comment, a title may still come before the data.
            let commented = rows[index].comment(separator).is_some();
            let skipped = |row: &&Row| {
                row.comment(separator).is_some() || (commented && layout.is_title(row))
            };
            layout.start += rows[layout.start..].iter().take_while(skipped).count();
        } else {
            layout.start = rows
                .iter()
                .position(|row| row.comment(separator).is_none() && !layout.is_title(row))?;
        }
        Some(layout)
    }

    /// The number of columns up to the last that holds numbers.
    pub fn width(&self) -> usize {
        self.numeric.last().map_or(0, |last| last + 1)
    }

    /// Between spaces, a title like `Clark Y` cannot be told from a header that names no axes.
    pub fn header_may_be_title(&self) -> bool {
        self.separator == Separator::Spaces && !header::names_axes(&self.headings)
    }

    pub fn is_data(&self, row: &Row) -> bool {
        row.comment(self.separator).is_none()
            && numeric_columns(&self.separator.split(row.text)) == self.numeric
    }

    /// Whether a row above the data is something other than a point, sound or damaged.
    fn is_title(&self, row: &Row) -> bool {
        let cells = self.separator.split(row.text);
        let cell = |column: usize| cells.get(self.numeric[column]).map_or("", |cell| cell);
        if cells.len() == 1 {
            // A count of points, or a name like 4412. With a separator after it, it is a point that lacks its y.
            return !is_number(&cells[0])
                || (is_whole(&cells[0]) && !row.text.contains([',', ';']));
        }
        let spaced =
            self.separator == Separator::Spaces || row.text.split(DELIMITERS).nth(1).is_none();
        if spaced && self.width() == 2 && is_domain(&cells) {
            return true;
        }
        let damaged = match (is_number(cell(0)), is_number(cell(1))) {
            (true, true) => true,
            (true, false) => !spaced || is_meant_as_number(cell(1)),
            (false, true) => is_meant_as_number(cell(0)),
            (false, false) => {
                !spaced
                    && (0..2)
                        .all(|column| !cell(column).is_empty() && is_meant_as_number(cell(column)))
            }
        };
        !damaged
    }

    /// The row as a header, if it can be one.
    fn headings(&self, row: &Row, first: &Row) -> Option<Vec<Heading>> {
        let comment = row.comment(self.separator);
        let text = comment.unwrap_or(row.text);
        let text = comment
            .and_then(|text| text.split_once(':'))
            .map_or(text, |(_, names)| names);
        let data = self.separator.split(first.text);
        let fits = |names: &Vec<String>| (self.width()..=data.len()).contains(&names.len());
        let own = header::names(text, self.separator);
        // A header that was typed by hand need not have the data's separator.
        let mut others = DELIMITERS
            .into_iter()
            .map(Separator::Mark)
            .chain([Separator::Spaces]);
        let mut retyped = || others.find_map(|by| Some(header::names(text, by)).filter(fits));
        let unsplit =
            own.len() < 2 || (self.separator == Separator::Spaces && text.contains(DELIMITERS));
        let mut names = if unsplit {
            retyped().unwrap_or(own)
        } else {
            own
        };
        // A heading like `CM` is no unit if the columns need it.
        if self.separator == Separator::Spaces && names.len() < self.width() {
            let words = self.separator.split(text);
            if words.len() == data.len() && !text.contains(['(', '[']) {
                names = words.into_iter().map(Into::into).collect();
            }
        }
        if self.separator == Separator::Spaces && names.len() > data.len() {
            names = Some(header::aligned_names(text)).filter(fits)?;
        }
        // R gives no heading to its column of row names, and a `#` may be the heading of the rows' numbers.
        let labelled = data
            .first()
            .is_some_and(|cell| !is_number(cell) || cell == "1");
        if names.len() + 1 == data.len() && labelled && (self.width() == data.len()) {
            let marked = first.text.starts_with('"')
                || self.numeric[0] > 0
                || self.separator == Separator::Spaces;
            names.splice(..0, marked.then(String::new));
        }
        Some(names.into_iter().map(Heading::new).collect())
    }

    /// The header that names two axes. Rows like `Origin, 0, 0` may come before it.
    fn header_with_axes(&self, rows: &[Row]) -> Option<(usize, Vec<Heading>)> {
        let (first, mut found) = (&rows[self.start], None);
        for (index, row) in rows.iter().enumerate().take(self.start + SAMPLE) {
            if self.is_data(row) {
                if found.is_some() || self.numeric[0] == 0 {
                    break;
                }
            } else if index + SAMPLE > self.start
                && let Some(headings) = self.headings(row, first)
                && header::names_axes(&headings)
                && !headings
                    .iter()
                    .any(|heading| is_number(&heading.text) && self.separator == Separator::Spaces)
            {
                // A comment below the real header does not replace it.
                let is_comment = |index: usize| rows[index].comment(self.separator).is_some();
                if !is_comment(index)
                    || found
                        .as_ref()
                        .is_none_or(|&(earlier, _)| is_comment(earlier))
                {
                    found = Some((index, headings));
                }
            }
        }
        found
    }

    /// The row of words, one for each column, that stands right above the data.
    fn other_header(&self, rows: &[Row]) -> Option<(usize, Vec<Heading>)> {
        let above = self.start.checked_sub(1)?;
        let index = if above > 0 && self.units(&rows[above]).is_some() {
            above - 1
        } else {
            above
        };
        let written = rows[..index]
            .iter()
            .rposition(|row| row.comment(self.separator).is_none());
        let behind_comments = written.filter(|_| rows[index].comment(self.separator).is_some());
        behind_comments
            .into_iter()
            .chain([index, above])
            .find_map(|index| {
                let headings = self.headings(&rows[index], &rows[self.start])?;
                let name =
                    |column: usize| headings.get(column).map(|heading| heading.text.as_str());
                let word = |column| {
                    name(column).is_some_and(|name| {
                        (column == 0 && name.is_empty()) || !is_meant_as_number(name)
                    })
                };
                // pandas numbers the columns that have no names.
                let numbered = name(0) == Some("")
                    && headings.len() > 2
                    && (1..headings.len())
                        .all(|column| name(column) == Some(&(column - 1).to_string()));
                // A title of several words must not pass for a header where the data have another separator.
                let parted = match self.separator {
                    Separator::Mark(mark) => rows[index].text.contains(mark),
                    Separator::Spaces => true,
                };
                let named = self.numeric.iter().filter(|&&column| word(column)).count()
                    == self.numeric.len();
                (parted && (numbered || named)).then_some((index, headings))
            })
    }

    /// The cells of a row like `mm, mm` or `[m] [m] [rad]`. A dash stands for a quantity with no unit.
    fn units(&self, row: &Row) -> Option<Vec<String>> {
        let names = header::names(
            row.comment(self.separator).unwrap_or(row.text),
            self.separator,
        );
        let units = names
            .iter()
            .filter(|name| header::is_unit(name) || matches!(name.as_str(), "-" | "–" | "—"))
            .count();
        (units >= 2 && !names.iter().any(|name| is_number(name))).then_some(names)
    }
}

/// The line of an airfoil for ISES or MSES that gives the least and greatest x and y of its grid.
fn is_domain(cells: &Cells) -> bool {
    let limits: Option<Vec<f64>> = cells.iter().map(|cell| value(cell)).collect();
    matches!(limits.as_deref(), Some([left, right, low, high] | [left, right, low, high, _]) if left < right && low < high)
}

/// The first cell that is written in a way that is not read, in a row that would otherwise be a point.
pub(super) fn unread_notation(rows: &[Row]) -> Option<Fault> {
    let data = rows
        .iter()
        .filter(|row| row.comment(Separator::Spaces).is_none());
    data.take(SAMPLE).find_map(|row| {
        let mark = DELIMITERS.into_iter().find(|&mark| row.text.contains(mark));
        let cells = mark
            .map_or(Separator::Spaces, Separator::Mark)
            .split(row.text);
        let mut unread = cells
            .iter()
            .filter_map(|cell| Some((cell, notation::explain(cell)?)));
        let (cell, cause) = unread.next()?;
        let more = unread.next().is_some() || cells.iter().any(|cell| is_number(cell));
        more.then(|| {
            Fault::at(
                row.line,
                format!("\"{}\" {cause}", excerpt(cell, QUOTE_LIMIT)),
            )
        })
    })
}

/// Why a table with no row of two numbers cannot be read.
pub(super) fn no_points(rows: &[Row]) -> Fault {
    if let Some(fault) = unread_notation(rows) {
        return fault;
    }
    let message = "there are no points in it: no row has two numbers";
    match rows
        .iter()
        .find(|row| row.comment(Separator::Spaces).is_none() && is_meant_as_number(row.text.trim()))
    {
        Some(row) => {
            let text = excerpt(row.text, QUOTE_LIMIT);
            if is_number(
                row.text
                    .trim_matches(|c: char| c.is_whitespace() || DELIMITERS.contains(&c)),
            ) {
                return Fault::at(row.line, format!("{message}, and \"{text}\" has only one"));
            }
            Fault::at(row.line, format!("{message}; if \"{text}\" does, "))
                .with_remedy(Remedy::ChooseSeparator)
        }
        None => Fault::new(message),
    }
}
