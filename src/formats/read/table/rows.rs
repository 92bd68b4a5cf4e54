//! Cuts a table's text into rows, and rows into cells.

use std::borrow::Cow;

use super::number::{is_fixed_space, is_number, is_spreadsheet_error};
use crate::document::Fault;
pub(super) use crate::formats::read::options::Separator;

/// Rows and their points then take under a gigabyte.
pub(super) const ROW_LIMIT: usize = 10_000_000;
/// As in a spreadsheet. A row is not split further.
pub(super) const COLUMN_LIMIT: usize = 16_384;
/// A quote that stays open for more lines than this is a stray one, not a cell with line breaks.
const CELL_LINES: usize = 20;
/// The marks that can part cells, the least likely to mean something else first.
pub(super) const DELIMITERS: [char; 4] = [';', '|', '\t', ','];
const COMMENT_MARKS: [&str; 4] = ["#", "//", "%", "!"];

pub(super) type Cells<'a> = Vec<Cow<'a, str>>;

/// A line that is not empty.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    /// Counted from 1.
    pub line: usize,
    pub text: &'a str,
    /// How many rows right above it are empty, or hold only separators.
    pub blanks: u32,
}

impl<'a> Row<'a> {
    /// The text behind the comment mark, if the row is a comment.
    pub fn comment(&self, separator: Separator) -> Option<&'a str> {
        let text = self.text.trim_start();
        if text.starts_with(';') && separator != Separator::Mark(';') {
            return Some(text.trim_start_matches(';'));
        }
        let mark = COMMENT_MARKS.iter().find(|mark| text.starts_with(**mark))?;
        let first = text
            .split(|c| DELIMITERS.contains(&c) || c == ' ')
            .next()
            .unwrap_or_default();
        (!is_spreadsheet_error(first)).then(|| text.trim_start_matches(mark))
    }
}

/// The rows of a text with any line ends, without those that hold only separators or a ruled line.
pub(super) fn rows(text: &str) -> Result<Vec<Row<'_>>, Fault> {
    let (mut rows, mut start, mut line) = (Vec::new(), 0, 1);
    let mut blanks = 0_u32;
    while start < text.len() {
        let rest = &text[start..];
        let (mut end, mut next) = line_end(rest, 0);
        let mut lines = 1;
        if opens_quote(&rest[..end])
            && let Some(closed) = closing_line(rest, next)
        {
            (end, next, lines) = closed;
        }
        // Joined files keep their byte-order marks, and DOS ended a file with Ctrl-Z.
        let content = rest[..end].trim_matches(['\u{feff}', '\u{1a}', '\0']);
        if !is_empty(content) {
            if rows.len() == ROW_LIMIT {
                return Err(Fault::new(format!(
                    "the table has more rows than the limit of {ROW_LIMIT}"
                )));
            }
            rows.push(Row {
                line,
                text: content,
                blanks: std::mem::take(&mut blanks),
            });
        } else if !content.contains(['-', '=']) {
            blanks += 1;
        }
        (start, line) = (start + next, line + lines);
    }
    Ok(rows)
}

fn is_empty(line: &str) -> bool {
    let blank = |c: char| c.is_whitespace() || DELIMITERS.contains(&c) || c == '"';
    let ruled = || line.contains("---") || line.contains("===");
    line.chars().all(blank) || (line.chars().all(|c| blank(c) || "-=+:".contains(c)) && ruled())
}

/// Where the line that starts at `from` ends, and where the next starts.
fn line_end(text: &str, from: usize) -> (usize, usize) {
    let Some(length) = text[from..].find(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']) else {
        return (text.len(), text.len());
    };
    let (end, rest) = (from + length, &text[from + length..]);
    // Windows doubles the carriage return when CSV is written in text mode.
    let pair = ["\r\r\n", "\r\n"]
        .into_iter()
        .find(|ending| rest.starts_with(ending));
    (
        end,
        end + pair.map_or(rest.chars().next().map_or(1, char::len_utf8), str::len),
    )
}

fn has_odd_quotes(line: &str) -> bool {
    line.bytes().filter(|&byte| byte == b'"').count() % 2 == 1
}

fn opens_quote(line: &str) -> bool {
    let opens = |(at, _): (usize, &str)| at == 0 || line[..at].ends_with(DELIMITERS);
    has_odd_quotes(line) && line.match_indices('"').any(opens)
}

/// The end of the line that closes an open quote, the start of the next, and the number of lines in the row.
fn closing_line(text: &str, mut from: usize) -> Option<(usize, usize, usize)> {
    for lines in 2..=CELL_LINES {
        let (end, next) = line_end(text, from);
        let line = &text[from..end];
        if has_odd_quotes(line) {
            let unescaped = line.replace("\"\"", "");
            let (before, after) = unescaped.split_once('"')?;
            let closes = !before.ends_with(DELIMITERS)
                && (after.is_empty() || after.starts_with(DELIMITERS));
            return closes.then_some((end, next, lines));
        }
        from = next;
    }
    None
}

impl Separator {
    /// A row's cells, trimmed and unquoted, without empty ones or a comment at the end.
    pub(super) fn split(self, row: &str) -> Cells<'_> {
        let mut rest = unbracket(row);
        // Files that were edited by hand mix rows with tabs and rows with spaces.
        let by = if self == Self::Mark('\t') && !rest.trim_end().contains('\t') {
            Self::Spaces
        } else {
            self
        };
        let mut cells = Cells::new();
        while !rest.is_empty() && cells.len() < COLUMN_LIMIT {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() && by != Self::Mark(c));
            let (cell, after) = by.quoted(rest).unwrap_or_else(|| {
                let (cell, after) = by.cut(rest);
                (cell.trim_end().into(), after)
            });
            if by == Self::Spaces
                && cells.len() >= 2
                && COMMENT_MARKS.iter().any(|mark| rest.starts_with(mark))
            {
                break;
            }
            if let Cow::Borrowed(text) = cell
                && let Some(number) = before_comment(text)
            {
                cells.push(number.into());
                break;
            }
            cells.push(cell);
            rest = after;
        }
        while cells.last().is_some_and(|cell| cell.is_empty()) {
            cells.pop();
        }
        cells
    }

    /// The text before the first separator, and the text after it.
    fn cut(self, text: &str) -> (&str, &str) {
        let Self::Mark(mark) = self else {
            let groups = |at: usize, space: char| {
                let digits = text[at + space.len_utf8()..]
                    .bytes()
                    .take_while(u8::is_ascii_digit)
                    .count();
                is_fixed_space(space)
                    && digits == 3
                    && text[..at].bytes().rev().take(1).any(|b| b.is_ascii_digit())
            };
            let gap = text
                .char_indices()
                .find(|&(at, c)| c.is_whitespace() && !groups(at, c));
            return text.split_at(gap.map_or(text.len(), |(at, _)| at));
        };
        text.split_once(mark).unwrap_or((text, ""))
    }

    /// The quoted cell that the text starts with, and the text after its separator.
    fn quoted(self, text: &str) -> Option<(Cow<'_, str>, &str)> {
        let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
        let (inner, mut end) = (&text[1..], 0);
        loop {
            end += inner[end..].find(quote)?;
            if !inner[end + 1..].starts_with(quote) {
                break;
            }
            end += 2;
        }
        let (stray, after) = self.cut(&inner[end + 1..]);
        let cell = inner[..end].trim();
        let cell = if cell.contains("\"\"") {
            cell.replace("\"\"", "\"").into()
        } else {
            cell.into()
        };
        stray.trim().is_empty().then_some((cell, after))
    }
}

/// The number in a cell like `2.5 # the nose`.
fn before_comment(cell: &str) -> Option<&str> {
    let (number, rest) = cell.split_at(cell.find(['#', '/', '!'])?);
    let commented =
        number.ends_with([' ', '\t']) && COMMENT_MARKS.iter().any(|mark| rest.starts_with(mark));
    Some(number.trim_end()).filter(|number| commented && is_number(number))
}

/// The inside of a row like `(1, 2),`.
fn unbracket(row: &str) -> &str {
    let inside = row.trim_start().strip_prefix(['(', '[']).and_then(|rest| {
        rest.trim_end()
            .trim_end_matches(',')
            .strip_suffix([')', ']'])
            .filter(|inside| !inside.contains([')', ']']))
    });
    inside.unwrap_or(row)
}
