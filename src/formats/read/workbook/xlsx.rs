//! Reads Excel's workbooks cell by cell, so that empty cells take no room.

use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::panic::catch_unwind;

use calamine::{
    DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx, XlsxFormulaMetadata,
};

use super::archive::damaged;
use super::sheet::{self, MAX_SHEETS, Merge, Place, Sheet, Usage, Value, exceeded};
use crate::document::Fault;

/// A sheet is read twice, for its cells and for its merges. The rest is room for the archive's directory.
const PASSES: usize = 6;

/// The sheets. If one is `asked` for, only that has its cells.
pub(super) fn read(bytes: &[u8], asked: Option<&str>) -> Result<Vec<Sheet>, Fault> {
    catch_unwind(|| sheets(bytes, asked))
        .unwrap_or_else(|_| Err(damaged("its parts do not fit together")))
}

fn sheets(bytes: &[u8], asked: Option<&str>) -> Result<Vec<Sheet>, Fault> {
    let mut book = Xlsx::new(Rationed {
        bytes: Cursor::new(bytes),
        left: PASSES * bytes.len() + (1 << 16),
    })
    .map_err(damaged)?;
    let listed = book.sheets_metadata().to_vec();
    if listed.len() > MAX_SHEETS {
        return Err(exceeded(MAX_SHEETS, "sheets"));
    }
    let wanted = asked.map(|asked| sheet::find(&book.sheet_names(), asked));
    let (mut sheets, mut usage) = (Vec::new(), Usage::default());
    for (index, about) in listed.into_iter().enumerate() {
        let mut sheet = Sheet::new(about.name, about.visible != SheetVisible::Visible);
        if about.typ == SheetType::WorkSheet && wanted.is_none_or(|wanted| wanted == Some(index)) {
            fill(&mut sheet, &mut book, &mut usage)?;
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

fn fill(sheet: &mut Sheet, book: &mut Xlsx<Rationed>, usage: &mut Usage) -> Result<(), Fault> {
    let place = |(row, column)| Place { row, column };
    let mut cells = book.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        if let Some(value) = value(cell.value, cell.formula) {
            sheet.put(place(cell.pos), value, usage)?;
        }
    }
    drop(cells);
    let areas = book.merge_cells_by_sheet_name(&sheet.name);
    let merges: Vec<_> = (areas.map_err(damaged)?.iter())
        .map(|area| Merge {
            top: place(area.start),
            last_row: area.end.0,
        })
        .collect();
    sheet.finish(&merges, usage)
}

/// A formula stands for its saved value, or for itself if it has none.
fn value(data: DataRef, formula: Option<XlsxFormulaMetadata>) -> Option<Value> {
    let text = match data {
        DataRef::Float(number) => return Some(Value::Number(number)),
        DataRef::Int(number) => number.to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text,
        DataRef::SharedString(text) => text.into(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(time) => moment(&time),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => match formula? {
            XlsxFormulaMetadata::Normal { formula }
            | XlsxFormulaMetadata::Shared { formula, .. } => format!("={formula}"),
            _ => "=…".into(),
        },
    };
    (!text.is_empty()).then_some(Value::Text(text))
}

/// A date or a time, which a workbook holds as a number of days.
fn moment(time: &ExcelDateTime) -> String {
    if time.is_duration() || time.as_f64() < 1.0 {
        let seconds = (time.as_f64().abs() * 86_400.0).round() as u64;
        let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
        return format!("{hours:02}:{minutes:02}:{:02}", seconds % 60);
    }
    match time.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
        }
    }
}

/// A file that can be read only so often. Otherwise many sheets could name one large part, and each expand it anew.
struct Rationed<'a> {
    bytes: Cursor<&'a [u8]>,
    left: usize,
}

impl Read for Rationed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.left = (self.left.checked_sub(count))
            .ok_or_else(|| io::Error::other("several sheets share one part"))?;
        Ok(count)
    }
}

impl Seek for Rationed<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}
