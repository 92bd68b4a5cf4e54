//! Reads workbooks, and hands one sheet to the table reader as text.

mod archive;
mod ods;
mod sheet;
mod xlsx;

use super::options::ReadOptions;
use super::table;
use crate::document::{Fault, excerpt};
use crate::message::{Message, Remedy};
use archive::Kind;
use sheet::{Sheet, SheetTable};

/// A message lists this many characters of sheets' names.
const LIST_LIMIT: usize = 120;

/// The sheets in their order. Where the user names one, the others may be left without their cells.
pub(super) struct Workbook(Vec<Sheet>);

impl Workbook {
    /// `None` if the file is neither a workbook nor an archive.
    pub fn open(bytes: &[u8], options: &ReadOptions) -> Result<Option<Self>, Fault> {
        let sheets = match archive::identify(bytes)? {
            None => return Ok(None),
            Some(Kind::Xlsx) => xlsx::read(bytes, options.sheet.as_deref())?,
            Some(Kind::Ods(content)) => ods::read(&content)?,
        };
        Ok(Some(Self(sheets)))
    }

    pub fn names(&self) -> Vec<String> {
        self.0.iter().map(|sheet| sheet.name.clone()).collect()
    }

    /// The index and the table of the sheet that the user names, or else of the first visible one with points.
    pub fn choose(&self, options: &ReadOptions) -> Result<(usize, SheetTable), Fault> {
        let all = 0..self.0.len();
        if let Some(asked) = &options.sheet {
            let index = sheet::find(&self.names(), asked).ok_or_else(|| {
                Fault::new(format!(
                    "there is no sheet \"{}\": the sheets are {}",
                    excerpt(asked, LIST_LIMIT),
                    self.list(all)
                ))
            })?;
            return Ok((index, self.0[index].table(options)));
        }
        let mut candidates = Vec::new();
        for index in all.filter(|&index| !self.0[index].is_empty()) {
            let SheetTable { text, options, .. } = self.0[index].table(options);
            candidates.push((index, table::promise(&text, &options)));
        }
        let rank = |&&(index, promise): &&(usize, table::Promise)| {
            (
                promise == table::Promise::Nothing,
                self.0[index].hidden,
                promise,
            )
        };
        let &(index, _) = candidates
            .iter()
            .min_by_key(rank)
            .ok_or_else(|| Fault::new("the workbook is empty"))?;
        let mut table = self.0[index].table(options);
        let others: Vec<usize> = candidates
            .iter()
            .filter(|&&(other, promise)| {
                other != index && promise != table::Promise::Nothing && !self.0[other].hidden
            })
            .map(|&(other, _)| other)
            .collect();
        let name = self.list([index]);
        if !others.is_empty() {
            table.warnings.push(Message::with_remedy(
                format!(
                    "sheet {name} was read, and there are also rows of numbers in {}: ",
                    self.list(others)
                ),
                Remedy::ChooseSheet,
            ));
        } else if self.0[index].hidden {
            let note = format!("the hidden sheet {name} was read, since no other holds points");
            table.warnings.push(note.into());
        }
        Ok((index, table))
    }

    fn list(&self, indices: impl IntoIterator<Item = usize>) -> String {
        let quoted = |index: usize| format!("\"{}\"", self.0[index].name);
        let names: Vec<_> = indices.into_iter().map(quoted).collect();
        excerpt(&names.join(", "), LIST_LIMIT)
    }
}
