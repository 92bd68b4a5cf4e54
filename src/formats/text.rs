//! Turns a file's bytes into text, in whichever encoding it was saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// An XML declaration, or a sign that a file is binary, comes within this many bytes.
const HEAD: usize = 1024;

/// The text, and a warning if its encoding had to be guessed.
pub(super) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<String>), &'static str> {
    let head = &bytes[..bytes.len().min(HEAD)];
    let marked = match head {
        [0x1f, 0x8b, ..] => return Err("the file is compressed with gzip: unpack it first, or save it as plain SVG"),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err("the file is in UTF-32: save it as UTF-8"),
        // With no byte-order mark, UTF-16 shows by the zero halves of its first two, ASCII, characters.
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => Encoding::for_bom(head).map(|(encoding, _)| encoding),
    };
    if marked.is_none() && head.contains(&0) {
        return Err("the file is not text, so it is not in a format that Chordline reads");
    }
    let Some(encoding) = marked.or_else(|| declared(head)).or_else(|| is_utf8(bytes).then_some(UTF_8)) else {
        let warning = "the file is not in UTF-8 and was read as Windows-1252: if names look wrong, save it as UTF-8";
        return Ok((WINDOWS_1252.decode_without_bom_handling(bytes).0, Some(warning.into())));
    };
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    Ok((text, damaged.then(|| format!("some characters are not valid {} and were replaced", encoding.name()))))
}

/// A file that is cut off inside its last character is still UTF-8, and so is one with a few stray bytes: text in a
/// legacy code page seldom forms valid sequences by chance.
fn is_utf8(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).err().is_none_or(|error| error.error_len().is_none()) {
        return true;
    }
    let sound: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    sound > bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}

/// The encoding that `<?xml … encoding="…"?>` names.
fn declared(head: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(head);
    let (declaration, _) = head.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // A declaration that reads as ASCII is not in UTF-16, whatever it says; `output_encoding` makes that UTF-8.
    Encoding::for_label(label.as_bytes()).map(Encoding::output_encoding)
}
