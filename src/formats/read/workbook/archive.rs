//! Finds out what an archive holds, and that it stays within the limits when it is expanded.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use crate::document::Fault;
use crate::formats::read::size_limits::{MAX_BYTES, expands_too_far};

const MAX_PARTS: usize = 20_000;
/// A style takes far more room in memory than in its part of the archive.
const MAX_STYLE_BYTES: u64 = 16 << 20;
/// A flat OpenDocument file names its type within this many bytes, after its namespaces.
const HEAD: usize = 8192;
const ODS_TYPE: &str = "application/vnd.oasis.opendocument.spreadsheet";
const LOCKED: &str = "the file is protected by a password: save a copy without one";

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) enum Kind<'a> {
    Xlsx,
    /// With the XML that holds the sheets.
    Ods(Cow<'a, [u8]>),
}

pub(super) fn damaged(cause: impl Display) -> Fault {
    Fault::new(format!(
        "the workbook or archive is damaged or cut short ({cause})"
    ))
}

/// The kind of workbook, or `None` for a file that is no archive. Any other archive is refused.
pub(super) fn identify(bytes: &[u8]) -> Result<Option<Kind<'_>>, Fault> {
    match bytes {
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => identify_zip(bytes).map(Some),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Err(Fault::new(compound_file(bytes))),
        _ => {
            let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD)]);
            let flat = head.contains("<office:document ") && head.contains(ODS_TYPE);
            Ok(flat.then_some(Kind::Ods(bytes.into())))
        }
    }
}

/// Why one of Office's compound files cannot be read, going by the names of its streams, which are in UTF-16.
fn compound_file(bytes: &[u8]) -> &'static str {
    // The directory's entries are 128 bytes long, and start with their names.
    let has = |stream: &str| {
        let name: Vec<u8> = stream.bytes().chain([0]).flat_map(|c| [c, 0]).collect();
        bytes.chunks(128).any(|entry| entry.starts_with(&name))
    };
    if has("EncryptedPackage") {
        LOCKED
    } else if has("Workbook") || has("Book") {
        "the file is a workbook in the old Excel format (.xls): save it as .xlsx, .ods or CSV"
    } else {
        "the file is a binary Office or CAD document: save its points as .xlsx or CSV, or its curves as DXF"
    }
}

fn identify_zip(bytes: &[u8]) -> Result<Kind<'_>, Fault> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.len() > MAX_PARTS {
        return Err(Fault::new(format!(
            "the archive passes the limit of {MAX_PARTS} parts"
        )));
    }
    let names: Vec<String> = archive
        .file_names_raw()
        .map(|name| {
            String::from_utf8_lossy(name)
                .to_lowercase()
                .replace('\\', "/")
        })
        .collect();
    let has = |ending: &str| names.iter().any(|name| name.ends_with(ending));
    if has("workbook.xml") {
        check_expansion(&mut archive, &names)?;
        return Ok(Kind::Xlsx);
    }
    if has("meta-inf/manifest.xml") {
        check_expansion(&mut archive, &names)?;
        let mut part = |name| part(&mut archive, name);
        if contains(&part("META-INF/manifest.xml")?, "encryption-data") {
            return Err(Fault::new(LOCKED));
        }
        let content = part("content.xml")?;
        if contains(&part("mimetype")?, ODS_TYPE) || contains(&content, "<office:spreadsheet") {
            return Ok(Kind::Ods(content.into()));
        }
    }
    Err(Fault::new(if has("workbook.bin") {
        "the file is a binary Excel workbook (.xlsb): save it as .xlsx, .ods or CSV"
    } else if has(".iwa") || has("index.zip") {
        "the file is from Apple's Numbers, Pages or Keynote: export the table to Excel or CSV"
    } else if has("word/document.xml") {
        "the file is a Word document: copy its table into a workbook, or save it as plain text"
    } else if has("ppt/presentation.xml") {
        "the file is a PowerPoint presentation: save its shapes as SVG"
    } else if has("meta-inf/manifest.xml") && has("content.xml") {
        "the file is an OpenDocument text or drawing, not a spreadsheet: \
         copy its table into a workbook, or export it as SVG"
    } else if has(".kml") {
        "the file is a KMZ map, in degrees of latitude and longitude: \
         project it to metres in a GIS program, and save it as CSV or DXF"
    } else {
        "the file is a zip archive, not a workbook: unpack it, and open the file inside"
    }))
}

fn contains(bytes: &[u8], text: &str) -> bool {
    String::from_utf8_lossy(bytes).contains(text)
}

/// A part's content, which is empty if there is no such part.
fn part(archive: &mut Archive, name: &str) -> Result<Vec<u8>, Fault> {
    let mut content = Vec::new();
    if let Ok(mut part) = archive.by_name(name) {
        part.read_to_end(&mut content).map_err(damaged)?;
    }
    Ok(content)
}

/// The declared sizes give a quick refusal. They may be false, so each part is then expanded and counted.
fn check_expansion(archive: &mut Archive, names: &[String]) -> Result<(), Fault> {
    if archive.decompressed_size() > Some(MAX_BYTES.into()) {
        return Err(expands_too_far());
    }
    let mut room = MAX_BYTES;
    for (index, name) in names.iter().enumerate() {
        if archive.by_index_raw(index).map_err(damaged)?.encrypted() {
            return Err(Fault::new(LOCKED));
        }
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(expands_too_far)?;
        if name.ends_with("styles.xml") && size > MAX_STYLE_BYTES {
            return Err(Fault::new(format!(
                "the workbook passes the limit of {} MiB of styles",
                MAX_STYLE_BYTES >> 20
            )));
        }
    }
    Ok(())
}
