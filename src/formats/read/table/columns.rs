//! Chooses the columns that hold x, y and z.

use super::header::{Heading, Match};
use super::layout::SAMPLE;
use super::number::{is_number, is_whole, value};
use super::rows::Separator;
use super::{QUOTE_LIMIT, Table};
use crate::document::Fault;
use crate::document::excerpt;
use crate::message::Remedy;

/// A message lists this many characters of column names.
const LIST_LIMIT: usize = 120;
/// At most this many columns of numbers and times come before x.
const LABEL_COLUMNS: usize = 8;

impl Table<'_> {
    /// The columns, from 0, that the user calls by these names or by these numbers from 1.
    pub fn named_columns(&self, names: &[String]) -> Result<Vec<usize>, Fault> {
        let headers = self.headers();
        let find = |name: &String| {
            let matching = |test: &dyn Fn(&Heading) -> bool| -> Vec<usize> {
                let headings = self.layout.headings.iter().enumerate();
                headings
                    .filter(|(_, heading)| test(heading))
                    .map(|(column, _)| column)
                    .collect()
            };
            let found = match (
                name.parse::<usize>(),
                matching(&|heading| heading.text == *name),
            ) {
                (Ok(number), _) => (1..=headers.len())
                    .contains(&number)
                    .then(|| number - 1)
                    .into_iter()
                    .collect(),
                (_, exact) if exact.is_empty() => matching(&|heading| heading.is_called(name)),
                (_, exact) => exact,
            };
            let (name, all) = (excerpt(name, QUOTE_LIMIT), self.list(0..headers.len()));
            match found[..] {
                [column] => Ok(column),
                [] => Err(Fault::new(format!(
                    "there is no column \"{name}\": the columns are {all}"
                ))),
                _ => Err(
                    Fault::new(format!("several columns are called \"{name}\": "))
                        .with_remedy(Remedy::NumberColumns),
                ),
            }
        };
        names.iter().map(find).collect()
    }

    /// The columns, from 0, that hold x, y and perhaps z, going by the table alone.
    pub fn columns(&self) -> Result<Vec<usize>, Fault> {
        self.refuse_doubtful_shapes()?;
        let (headings, numeric) = (&self.layout.headings, &self.layout.numeric);
        if headings.is_empty() {
            let rest = self.after_labels();
            return Ok(rest[..if numeric.len() == 3 { rest.len() } else { 2 }].to_vec());
        }
        // Beside latitude and longitude, columns like `accel_x` are other quantities.
        let placed = |heading: &Heading| {
            heading
                .axis()
                .is_some_and(|(axis, quality)| axis < 2 && quality != Match::Loose)
        };
        if let Some(degrees) = self
            .degree_columns()
            .filter(|_| !headings.iter().any(placed))
        {
            return Ok(degrees.into());
        }
        match [self.axis(0)?, self.axis(1)?, self.axis(2)?] {
            [Some((x, of_x)), Some((y, _)), z] => {
                // Beside plain x and y, a column like `accel_z` is another quantity.
                let z = z.filter(|&(_, of_z)| of_z != Match::Loose || of_x == Match::Loose);
                Ok([x, y].into_iter().chain(z.map(|(z, _)| z)).collect())
            }
            [Some((one, _)), None, Some((other, _))] | [None, Some((one, _)), Some((other, _))] => {
                Ok(vec![one.min(other), one.max(other)])
            }
            _ if self.is_export() => {
                Err(Fault::new("there are no points in it: no column is x or y"))
            }
            _ => Ok(self.after_labels()[..2].to_vec()),
        }
    }

    /// The columns of numbers after those that number the rows or give their times. Two are always left, as a graph.
    fn after_labels(&self) -> &[usize] {
        let (mut rest, mut numbered) = (&self.layout.numeric[..], false);
        for _ in 0..LABEL_COLUMNS.min(rest.len() - 2) {
            let index = !numbered
                && self
                    .layout
                    .headings
                    .get(rest[0])
                    .is_some_and(Heading::is_index);
            if !index && !self.holds_times(rest[0]) {
                break;
            }
            (rest, numbered) = (&rest[1..], numbered || index);
        }
        rest
    }

    /// The column whose heading best names an axis.
    fn axis(&self, axis: usize) -> Result<Option<(usize, Match)>, Fault> {
        let named = self
            .layout
            .headings
            .iter()
            .enumerate()
            .filter_map(|(column, heading)| {
                heading
                    .axis()
                    .filter(|&(found, _)| found == axis)
                    .map(|(_, quality)| (column, quality))
            });
        let Some(best) = named.clone().min_by_key(|&(_, quality)| quality) else {
            return Ok(None);
        };
        let rivals: Vec<usize> = named
            .filter(|found| found.1 == best.1)
            .map(|(column, _)| column)
            .collect();
        match rivals.len() {
            1 => Ok(Some(best)),
            _ if axis == 2 && best.1 == Match::Loose => Ok(None),
            _ => Err(Fault::new(format!(
                "several columns could be {} ({}): ",
                ["x", "y", "z"][axis],
                self.list(rivals.into_iter())
            ))
            .with_remedy(Remedy::ChooseColumns)),
        }
    }

    /// Tables with no header that would read without a fault, and most likely as the wrong points.
    fn refuse_doubtful_shapes(&self) -> Result<(), Fault> {
        let (rows, width) = (self.first_rows(SAMPLE), self.layout.numeric.len());
        if width < 4 || !self.layout.headings.is_empty() {
            return Ok(());
        }
        let halves = |pair: &[String]| {
            pair.iter().all(|cell| is_whole(cell)) && !pair[pair.len() - 1].starts_with('-')
        };
        let paired = |row: &Vec<String>| row.len() == width && row.chunks(2).all(halves);
        let cause = if self.layout.separator == Separator::Mark(',')
            && width % 2 == 0
            && rows.iter().all(paired)
        {
            "commas may be both the separator and the decimal mark: save it with semicolons"
        } else if rows.len() <= 3
            && rows
                .iter()
                .all(|row| row.iter().skip(1).all(|cell| is_number(cell)))
        {
            "the points seem to run along the rows: save it with a row for each point"
        } else {
            return Ok(());
        };
        Err(Fault::new(format!("{cause}, or ")).with_remedy(Remedy::ConfirmColumns))
    }

    /// Whether a column counts the rows, from 0 or 1.
    pub(super) fn counts_rows(&self, column: usize) -> bool {
        let rows = self.first_rows(SAMPLE);
        let counts_from = |first: usize| {
            rows.iter().zip(first..).all(|(row, count)| {
                row.get(column).and_then(|cell| value(cell)) == Some(count as f64)
            })
        };
        counts_from(0) || counts_from(1)
    }

    /// The column with just this heading.
    pub(super) fn column_called(&self, name: &str) -> Option<usize> {
        self.layout
            .headings
            .iter()
            .position(|heading| heading.text.eq_ignore_ascii_case(name))
    }

    /// Whether Chordline wrote the table.
    pub(super) fn is_export(&self) -> bool {
        self.column_called("curve") == Some(0) && self.column_called("name") == Some(1)
    }

    /// A column's heading, or else its number.
    pub(super) fn label(&self, column: usize) -> String {
        let heading = self
            .layout
            .headings
            .get(column)
            .filter(|heading| !heading.text.is_empty());
        heading.map_or((column + 1).to_string(), |heading| {
            excerpt(&heading.text, QUOTE_LIMIT)
        })
    }

    pub(super) fn list(&self, columns: impl Iterator<Item = usize>) -> String {
        excerpt(
            &columns
                .map(|column| self.label(column))
                .collect::<Vec<_>>()
                .join(", "),
            LIST_LIMIT,
        )
    }
}
