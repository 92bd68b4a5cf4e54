//! One way of reading a file or the clipboard, with all that the dialog shows of it. It is made off the UI thread.

use std::path::{Path, PathBuf};

use crate::document::{self, Document};
use crate::editor::chooser::file_name;
use crate::editor::files::sketch::Sketch;
use crate::editor::widgets::number::counted;
use crate::editor::widgets::wording::worded;
use crate::formats::read::table::Table;
use crate::formats::read::{Unpacked, unpack};
use crate::formats::{self, Import, ReadOptions};
use crate::message::Remedy;

/// The preview holds this many rows and columns of a table.
const ROWS: usize = 50;
const COLUMNS: usize = 200;

/// What is being read.
pub struct Input {
    pub name: String,
    /// `None` for the clipboard.
    pub path: Option<PathBuf>,
    pub bytes: Vec<u8>,
    /// Whether the unit and the page that the reader finds mean nothing, as for bare path data.
    pub bare: bool,
}

impl Input {
    pub fn load(path: &Path) -> Result<Self, String> {
        let bytes = formats::read_bytes(path).map_err(|error| error.to_string())?;
        let whole = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        Ok(Self {
            name: file_name(path),
            path: Some(whole),
            bytes,
            bare: false,
        })
    }
}

/// The top of a table.
#[derive(Default)]
pub struct Sheet {
    pub headers: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The columns of x, y and z, from 0, as far as they are known.
    pub columns: [Option<usize>; 3],
}

impl Sheet {
    /// `None` unless the input is a table.
    fn of(name: &str, unpacked: &Unpacked) -> Option<Self> {
        let options = &unpacked.options;
        let (text, _) = formats::read::text::decode(&unpacked.bytes, options.encoding).ok()?;
        if unpacked.sheet.is_none() && !formats::holds_table(&text, name, options) {
            return None;
        }
        let Ok(table) = Table::scan(&text, options) else {
            // With no layout, the lines as they are still help to choose a separator.
            let rows = text
                .lines()
                .take(ROWS)
                .map(|line| vec![line.to_owned()])
                .collect();
            return Some(Self {
                rows,
                ..Self::default()
            });
        };
        let columns = options
            .columns
            .as_ref()
            .map_or_else(|| table.columns(), |names| table.named_columns(names));
        let (columns, mut headers) = (columns.unwrap_or_default(), table.headers());
        headers.truncate(COLUMNS);
        let columns = std::array::from_fn(|axis| columns.get(axis).copied());
        Some(Self {
            headers,
            rows: table.first_rows(ROWS),
            columns,
        })
    }

    fn names_x(&self) -> bool {
        self.columns[0]
            .and_then(|column| self.headers.get(column))
            .is_some_and(|name| name.starts_with(['x', 'X']))
    }
}

pub struct Draft {
    pub import: Result<Import, String>,
    pub sheet: Option<Sheet>,
    /// The names of a workbook's sheets, and which of them was read.
    pub sheets: Vec<String>,
    pub sheet_index: Option<usize>,
    /// The gap at which ends that nearly meet would all be joined.
    pub closing_gap: Option<f64>,
    /// Whether the file may have been meant otherwise.
    pub doubtful: bool,
    /// How many curves would be left if the pieces of a drawing were joined, if that is fewer.
    pub joined: Option<usize>,
    pub sketch: Sketch,
    pub summary: String,
}

impl Draft {
    pub fn read(input: &Input, options: &ReadOptions) -> Self {
        let unpacked = unpack(&input.bytes, &input.name, options).ok();
        let sheet = unpacked
            .as_ref()
            .and_then(|unpacked| Sheet::of(&input.name, unpacked));
        let (sheets, sheet_index) = unpacked
            .map(|unpacked| (unpacked.sheets, unpacked.sheet))
            .unwrap_or_default();
        let import =
            formats::read(&input.bytes, &input.name, options).map_err(|error| worded(&error));
        let mut draft = Self {
            import,
            sheet,
            sheets,
            sheet_index,
            closing_gap: None,
            doubtful: true,
            joined: None,
            sketch: Sketch::default(),
            summary: String::new(),
        };
        let Ok(Import {
            document,
            warnings,
            native,
            ..
        }) = &mut draft.import
        else {
            return draft;
        };
        if input.bare {
            (document.units, document.page) = (None, None);
        }
        // The reader gives the remedy that would settle each of its guesses.
        let by_place = draft.sheet.as_ref().is_some_and(|sheet| !sheet.names_x());
        draft.doubtful = warnings
            .iter()
            .filter_map(|warning| warning.remedy)
            .any(|remedy| {
                remedy.concerns_decimal_mark()
                    || (by_place && remedy.concerns_columns())
                    || matches!(
                        remedy,
                        Remedy::ChoosePixelsPerInch
                            | Remedy::NameUnit
                            | Remedy::ChooseSheet
                            | Remedy::SplitAtBlankRows
                    )
            });
        if *native {
            return draft;
        }
        draft.summary = counted(document.curves.len(), "curve");
        draft.sketch = Sketch::of_document(document);
        if draft.sheet.is_some() {
            let points = document
                .curves
                .iter()
                .map(|entry| entry.points().len())
                .sum();
            draft.summary += &format!(" through {}", counted(points, "point"));
            return draft;
        }
        if let hidden @ 1.. = document.curves.iter().filter(|entry| entry.hidden).count() {
            draft.summary += &format!(" ({hidden} hidden)");
        }
        let joined = (!options.join).then(|| joined(document)).flatten();
        let open = document::open_ends(joined.as_ref().unwrap_or(document));
        draft.joined = joined.map(|document| document.curves.len());
        draft.closing_gap = document::closing_gap(&open);
        draft.sketch.mark(open.iter().map(|ends| ends.points[0]));
        draft
    }
}

/// The document with its touching curves joined, if it has any.
pub fn joined(document: &Document) -> Option<Document> {
    let mut joined = document.clone();
    document::join(&mut joined);
    (joined.curves.len() < document.curves.len()).then_some(joined)
}
