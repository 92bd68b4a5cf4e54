//! What stands between a table's blocks of points: empty rows, titles and repeated headers.

use super::header::{self, Heading};
use super::layout::SAMPLE;
use super::number::is_number;
use super::rows::{Row, Separator};
use super::{NAME_LIMIT, Table};
use crate::document::excerpt;

impl<'a> Table<'a> {
    /// The number of empty rows that come with every row, as where line ends were doubled.
    pub(super) fn usual_blanks(&self) -> u32 {
        let mut counts: Vec<u32> = self
            .data()
            .skip(1)
            .take(SAMPLE)
            .map(|row| row.blanks)
            .collect();
        counts.sort_unstable();
        // Blocks of two points have an empty row before half of their rows.
        counts.get(counts.len() / 3).copied().unwrap_or(0)
    }

    pub(super) fn repeats_header(&self, row: &Row) -> bool {
        let same = |&index: &usize| self.rows[index].text.trim() == row.text.trim();
        self.layout.header_rows.iter().any(same)
    }

    /// Whether a row of text may stand above a block. A damaged point may not, nor a header that moves the axes or
    /// changes their unit.
    pub(super) fn may_head_block(&self, row: &Row, columns: &[usize]) -> bool {
        let names = header::names(row.text, self.layout.separator);
        let headings: Vec<Heading> = names.into_iter().map(Heading::new).collect();
        let axis = |heading: &Heading| heading.axis().map(|(axis, _)| axis);
        let keeps = |(position, &column): (usize, &usize)| {
            let (own, first) = (headings.get(column), self.layout.headings.get(column));
            let unit = own.and_then(|heading| heading.unit);
            (unit.is_none() || unit == first.and_then(|heading| heading.unit))
                && (!header::names_axes(&headings)
                    || own.and_then(axis) == first.and_then(axis).or(Some(position)))
        };
        let first = headings.iter().find(|heading| !heading.text.is_empty());
        !first.is_some_and(|heading| is_number(&heading.text))
            && (headings.len() < 2 || columns.iter().enumerate().all(keeps))
    }

    /// The row as a curve's name, unless it is a header.
    pub(super) fn title(&self, row: &Row) -> Option<String> {
        let separator = self.layout.separator;
        let text = row.comment(separator).unwrap_or(row.text);
        let mut cells = separator.split(text);
        cells.retain(|cell| !cell.is_empty());
        let headings: Vec<Heading> = cells
            .iter()
            .map(|cell| Heading::new(cell.to_string()))
            .collect();
        (!cells.is_empty() && !header::names_axes(&headings))
            .then(|| excerpt(&cells.join(" "), NAME_LIMIT))
    }

    /// The title above the first block. Between spaces, it may have been taken for a header.
    pub(super) fn first_title(&self, header_repeats: bool) -> Option<(Row<'a>, String)> {
        let doubtful = self.layout.separator == Separator::Spaces && !header_repeats;
        let above = self.rows[..self.layout.start].iter().enumerate().rev();
        above
            .filter(|(index, _)| doubtful || !self.layout.header_rows.contains(index))
            .find_map(|(_, row)| Some((*row, self.title(row)?)))
    }
}
