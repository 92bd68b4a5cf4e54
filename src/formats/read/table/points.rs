//! Reads the rows of data as points.

use super::layout::SAMPLE;
use super::notation;
use super::number::{Decimal, Evidence, is_meant_as_number, is_number, is_whole};
use super::rows::{Cells, Row, Separator};
use super::{QUOTE_LIMIT, Table};
use crate::Point;
use crate::document::Fault;
use crate::document::excerpt;
use crate::formats::read::size_limits::MAX_CURVES;
use crate::message::{Message, Remedy};

/// A row below the data that starts with one of these sums them up.
const SUMMARIES: [&str; 9] = [
    "total",
    "sum",
    "summe",
    "mean",
    "average",
    "count",
    "min",
    "max",
    "итого",
];

/// The points of one curve, or of one block of it.
#[derive(Default)]
pub(super) struct Run {
    pub name: String,
    pub closed: bool,
    pub points: Vec<Point<3>>,
    /// What parts it from the run before, unless a column says that it is another curve.
    pub after: Option<Break>,
    /// The line of the title that names it.
    pub title_line: Option<usize>,
}

/// What parts a block from the one before it, in the same curve's rows.
#[derive(Clone, Copy)]
pub(super) struct Break {
    /// The line of the block's first point.
    pub line: usize,
    /// Whether a title stands there, and not only empty rows, comments and the header.
    pub titled: bool,
}

/// What has come since the last point.
#[derive(Default)]
struct Between<'a> {
    /// An empty row, or the header again.
    parted: bool,
    /// Why the first row of text is no point. That is a fault only if points follow, and it heads no block.
    fault: Option<Fault>,
    /// Whether some text cannot head a block.
    stray: bool,
    /// The last title or comment.
    title: Option<(Row<'a>, String)>,
    titled: bool,
}

impl<'a> Table<'a> {
    /// The runs of points, and the rows among and below them that hold none.
    pub(super) fn runs(
        &self,
        columns: &[usize],
        decimal: Decimal,
    ) -> Result<(Vec<Run>, Vec<Row<'a>>), Fault> {
        let keys = self.key_columns();
        let own = |name| self.column_called(name).filter(|_| self.is_export());
        let (name, closed, kind) = (own("name"), own("closed"), own("type"));
        let (mut runs, mut others, mut previous) = (Vec::<Run>::new(), Vec::new(), Cells::new());
        let (mut between, mut last_line) = (Between::default(), 0);
        let (usual_blanks, mut header_repeats) = (self.usual_blanks(), false);
        for row in &self.rows[self.layout.start..] {
            between.parted |= row.blanks > usual_blanks;
            let comment = row.comment(self.layout.separator).is_some();
            if self.repeats_header(row) {
                (between.parted, header_repeats) = (true, true);
                continue;
            } else if comment {
                if !between.titled {
                    between.title = self.title(row).map(|title| (*row, title)).or(between.title);
                }
                continue;
            }
            let cells = self.layout.separator.split(row.text);
            let text = |column: Option<usize>| column.map_or("", |column| cell(&cells, column));
            if text(kind) == "formula" {
                others.push(*row);
                continue;
            }
            // Notes set apart from the data may quote numbers, among more words than the table has columns.
            let wordy = cells.len() > previous.len() && !cells.iter().all(|cell| is_number(cell));
            let apart = self.layout.separator != Separator::Mark(',')
                && !runs.is_empty()
                && row.line > last_line + 1;
            let point = match self.point(row, &cells, columns, decimal) {
                Ok(_)
                    if !runs.is_empty()
                        && keys.is_empty()
                        && is_total(&cells)
                        && !is_total(&previous) =>
                {
                    others.push(*row);
                    continue;
                }
                Ok(_)
                    if wordy
                        && apart
                        && between.fault.is_some()
                        && !is_number(cell(&cells, previous.len())) =>
                {
                    between.stray = true;
                    others.push(*row);
                    continue;
                }
                Ok(point) => point,
                Err(fault) if (wordy && apart) || self.is_note(&cells, columns) => {
                    between.fault.get_or_insert(fault);
                    between.stray |= !self.may_head_block(row, columns);
                    if let Some(title) = self.title(row) {
                        (between.title, between.titled) = (Some((*row, title)), true);
                    }
                    others.push(*row);
                    continue;
                }
                Err(fault) => return Err(between.fault.unwrap_or(fault)),
            };
            let Between {
                parted,
                fault,
                stray,
                title,
                titled,
            } = std::mem::take(&mut between);
            if let Some(fault) = fault.filter(|_| stray || !parted) {
                return Err(fault);
            }
            let another = runs.is_empty()
                || keys
                    .iter()
                    .any(|&key| cell(&cells, key) != cell(&previous, key));
            // Where a column tells the curves apart, empty rows need not.
            let parted = parted && (keys.is_empty() || self.options.blank_rows.is_some());
            if another || parted {
                let title = title.filter(|_| name.is_none() && parted);
                if runs.len() == MAX_CURVES {
                    return Err(Fault::new(format!(
                        "the table has more curves than the limit of {MAX_CURVES}"
                    )));
                }
                let closed = text(kind) == "series" && text(closed) == "true";
                runs.push(Run {
                    title_line: title.as_ref().map(|(row, _)| row.line),
                    name: title.map_or_else(|| plain_name(text(name)), |(_, title)| title),
                    after: (!another).then_some(Break {
                        line: row.line,
                        titled,
                    }),
                    closed,
                    points: Vec::new(),
                });
            }
            if let Some(run) = runs.last_mut() {
                run.points.push(point);
            }
            (previous, last_line) = (cells, row.line);
        }
        if runs.iter().skip(1).any(|run| run.title_line.is_some())
            && runs[0].title_line.is_none()
            && let Some((row, title)) = self.first_title(header_repeats)
        {
            (runs[0].name, runs[0].title_line) = (title, Some(row.line));
        }
        between
            .fault
            .filter(|_| runs.is_empty())
            .map_or(Ok((runs, others)), Err)
    }

    /// The columns in which a change starts another series. Fractions under `curve` are a measure, not a label.
    pub(super) fn key_columns(&self) -> Vec<usize> {
        let rows = self.first_rows(SAMPLE);
        let labels = |&column: &usize| {
            rows.iter().all(|row| {
                row.get(column)
                    .is_some_and(|cell| is_whole(cell) || !is_meant_as_number(cell))
            })
        };
        let names: &[&str] = if self.is_export() {
            &["curve", "solution", "tree"]
        } else {
            &["curve"]
        };
        names
            .iter()
            .filter_map(|name| self.column_called(name))
            .filter(labels)
            .collect()
    }

    fn point(
        &self,
        row: &Row,
        cells: &Cells,
        columns: &[usize],
        decimal: Decimal,
    ) -> Result<Point<3>, Fault> {
        let mut point = [0.0; 3];
        for (coordinate, &column) in point.iter_mut().zip(columns) {
            let text = cell(cells, column);
            *coordinate = decimal.parse(text).ok_or_else(|| {
                let quoted = excerpt(text, QUOTE_LIMIT);
                let label = if self.layout.header_may_be_title() {
                    (column + 1).to_string()
                } else {
                    self.label(column)
                };
                let fault = |message: String| Fault::at(row.line, message);
                if text.is_empty() {
                    fault(format!("a number is missing (column {label})"))
                } else if is_number(text) {
                    let mark = if decimal == Decimal::Point {
                        "point"
                    } else {
                        "comma"
                    };
                    fault(format!(
                        "\"{quoted}\" is not a number with a decimal {mark} (column {label}): \
                         use one mark throughout, or "
                    ))
                    .with_remedy(Remedy::ChooseDecimalMark)
                } else if let Some(cause) = notation::explain(text) {
                    fault(format!("\"{quoted}\" (column {label}) {cause}"))
                } else {
                    fault(format!("\"{quoted}\" is not a number (column {label})"))
                }
            })?;
        }
        // Spaces cut a number like `1 3/4` in two.
        for &column in columns
            .iter()
            .filter(|_| self.layout.separator == Separator::Spaces)
        {
            let (whole, part) = (cell(cells, column), cell(cells, column + 1));
            if notation::is_fraction(part) && is_whole(whole) {
                let mixed = format!("{whole} {}", part.trim_end_matches([',', ';']));
                if let Some(cause) = notation::explain(&mixed) {
                    let quoted = excerpt(&mixed, QUOTE_LIMIT);
                    return Err(Fault::at(row.line, format!("\"{quoted}\" {cause}")));
                }
            }
        }
        // A cell too many or too few may have moved the others out of their columns.
        let found = cells
            .iter()
            .rposition(|cell| is_number(cell))
            .map_or(0, |last| last + 1);
        let spaced = self.layout.separator == Separator::Spaces;
        let room = if self.layout.headings.is_empty() {
            self.layout.width()
        } else {
            self.layout.headings.len()
        };
        let long = found > room && (!spaced || is_number(&cells[room]));
        let short = spaced && cells.len() < self.layout.width();
        if !(long || short) || self.options.columns.is_some() {
            return Ok(Point(point));
        }
        let expected = if long { room } else { self.layout.width() };
        let message = format!(
            "the row has {} cells where the table has {expected} columns: mend it, or ",
            cells.len()
        );
        Err(Fault::at(row.line, message).with_remedy(Remedy::ConfirmColumns))
    }

    /// Whether a row that holds no point is a remark, and not a damaged point.
    fn is_note(&self, cells: &Cells, columns: &[usize]) -> bool {
        let first = cell(cells, 0).to_lowercase();
        let label = cells.iter().find(|cell| !cell.is_empty());
        let label = label.map(|cell| cell.to_lowercase()).unwrap_or_default();
        if label.ends_with([':', '=']) || SUMMARIES.contains(&label.as_str()) {
            return true;
        }
        let chosen = || columns.iter().map(|&column| cell(cells, column));
        let all_meant = chosen().all(is_meant_as_number)
            && (is_number(&first) || chosen().any(|cell| !cell.is_empty()));
        if matches!(
            self.layout.separator,
            Separator::Spaces | Separator::Mark('\t')
        ) && self.layout.headings.len() < 3
        {
            // Prose falls into cells too, and some of them are numbers.
            let numbers = chosen().all(is_number)
                || (is_number(&first) && cells.len() <= self.layout.width());
            return !(numbers || (all_meant && (cells.len() > 1 || is_number(&first))));
        }
        !(chosen().any(is_number) || (all_meant && cells.len() > 1))
    }

    /// The decimal mark, and a warning if it rests on custom alone.
    pub(super) fn decimal(&self, columns: &[usize]) -> Result<(Decimal, Option<Message>), Fault> {
        if let Some(decimal) = self.options.decimal {
            return Ok((decimal, None));
        }
        let gather = |columns: &[usize]| {
            let mut evidence = Evidence::default();
            for (index, row) in self.data().enumerate() {
                if index >= SAMPLE && evidence.verdict().is_some() {
                    break;
                }
                let cells = self.layout.separator.split(row.text);
                columns
                    .iter()
                    .take(cells.len())
                    .for_each(|&column| evidence.add(row.line, cell(&cells, column)));
            }
            evidence
        };
        let evidence = gather(columns);
        let settled = evidence
            .verdict()
            .or_else(|| (evidence.doubts == [None, None]).then_some(Decimal::Point));
        if let Some(decimal) = settled.or_else(|| gather(&self.layout.numeric).verdict()) {
            return Ok((decimal, None));
        }
        let semicolons = self.layout.separator == Separator::Mark(';');
        let assume = |decimal, (line, text): &(usize, String)| {
            let warning =
                format!("\"{text}\" (line {line}) was read as a fraction: if it is thousands, ");
            Ok((
                decimal,
                Some(Message::with_remedy(warning, Remedy::ChooseDecimalMark)),
            ))
        };
        match &evidence.doubts {
            [None, Some(doubt)] if semicolons => assume(Decimal::Comma, doubt),
            [Some(doubt), None] if semicolons && !evidence.whole => assume(Decimal::Point, doubt),
            [_, None] if !semicolons => Ok((Decimal::Point, None)),
            [_, Some((line, text))] | [Some((line, text)), None] => Err(Fault::at(
                *line,
                format!("\"{text}\" may be a fraction or thousands: "),
            )
            .with_remedy(Remedy::ChoosePointOrComma)),
            [None, None] => Ok((Decimal::Point, None)),
        }
    }
}

/// Whether a row sums up the others, though it has numbers where they do. A point may well be called `max`.
fn is_total(cells: &Cells) -> bool {
    let label = cells.iter().find(|cell| !cell.is_empty());
    label
        .filter(|label| label.starts_with(char::is_alphabetic))
        .is_some_and(|label| {
            let label = label.trim_end_matches(':').to_lowercase();
            SUMMARIES.contains(&label.as_str()) && !matches!(label.as_str(), "min" | "max")
        })
}

fn cell<'c>(cells: &'c Cells, column: usize) -> &'c str {
    cells.get(column).map_or("", |cell| cell)
}

/// A name without the apostrophe that kept it from being a formula.
fn plain_name(cell: &str) -> String {
    cell.strip_prefix('\'')
        .filter(|rest| rest.starts_with(['=', '+', '-', '@']))
        .unwrap_or(cell)
        .into()
}
