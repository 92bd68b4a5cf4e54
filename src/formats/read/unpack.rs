//! Takes a file's content out of its wrapping: gzip, or a workbook.

use std::borrow::Cow;
use std::io::Read;

use flate2::read::MultiGzDecoder;

use super::error::ReadError;
use super::options::ReadOptions;
use super::size_limits::{MAX_BYTES, expands_too_far};
use super::workbook::Workbook;
use crate::document::Fault;
use crate::message::Message;

const GZIP: [u8; 2] = [0x1f, 0x8b];
/// A download may compress a compressed file once more.
const GZIP_LAYERS: usize = 2;

/// A file's content as the readers take it.
#[derive(Debug)]
pub(crate) struct Unpacked<'a> {
    /// The file itself, what it holds if it is compressed, or a workbook's sheet as a table with a line for each row.
    pub bytes: Cow<'a, [u8]>,
    /// The names of a workbook's sheets.
    pub sheets: Vec<String>,
    /// The index of the sheet that `bytes` holds.
    pub sheet: Option<usize>,
    /// The options under which `bytes` is read.
    pub options: ReadOptions,
    pub warnings: Vec<Message>,
}

/// Unpacks the content of the file called `name`. A plain file is lent back as it is.
pub(crate) fn unpack<'a>(
    bytes: &'a [u8],
    name: &str,
    options: &ReadOptions,
) -> Result<Unpacked<'a>, ReadError> {
    let refused = |fault| ReadError::of(name, fault);
    let bytes = gunzip(bytes).map_err(refused)?;
    let Some(workbook) = Workbook::open(&bytes, options).map_err(refused)? else {
        let unused = "the file is not a workbook, so it has no sheet to choose";
        return Ok(Unpacked {
            bytes,
            sheets: Vec::new(),
            sheet: None,
            options: options.clone(),
            warnings: Vec::from_iter(options.sheet.as_ref().map(|_| unused.to_owned().into())),
        });
    };
    let sheets = workbook.names();
    let (index, table) = workbook.choose(options).map_err(refused)?;
    Ok(Unpacked {
        bytes: table.text.into_bytes().into(),
        sheets,
        sheet: Some(index),
        options: table.options,
        warnings: table.warnings,
    })
}

fn gunzip(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Fault> {
    let mut bytes = Cow::Borrowed(bytes);
    for _ in 0..GZIP_LAYERS {
        if !bytes.starts_with(&GZIP) {
            break;
        }
        let mut content = Vec::new();
        MultiGzDecoder::new(&bytes[..])
            .take(MAX_BYTES + 1)
            .read_to_end(&mut content)
            .map_err(|error| {
                Fault::new(format!(
                    "the file is compressed with gzip, and is damaged or cut short ({error})"
                ))
            })?;
        if content.len() as u64 > MAX_BYTES {
            return Err(expands_too_far());
        }
        bytes = content.into();
    }
    if bytes.starts_with(&GZIP) {
        return Err(Fault::new(format!(
            "the file passes the limit of {GZIP_LAYERS} layers of gzip"
        )));
    }
    Ok(bytes)
}
