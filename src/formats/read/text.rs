//! Turns a file's bytes into text, in whichever encoding it was saved.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::message::{Message, Remedy};

/// An XML declaration, or a sign that a file is binary, comes within this many bytes.
const HEAD: usize = 1024;
/// Guessing a code page is slow, and this many bytes are plenty for it.
const SAMPLE: usize = 1 << 16;

/// The text, and a warning if its encoding had to be guessed. Only a byte-order mark overrules the `chosen` encoding.
pub(crate) fn decode<'a>(
    bytes: &'a [u8],
    chosen: Option<&'static Encoding>,
) -> Result<(Cow<'a, str>, Option<Message>), &'static str> {
    let head = &bytes[..bytes.len().min(HEAD)];
    if let Some(text) =
        utf32(bytes, u32::from_le_bytes).or_else(|| utf32(bytes, u32::from_be_bytes))
    {
        return Ok((text.into(), None));
    }
    let known = Encoding::for_bom(head)
        .map(|(encoding, _)| encoding)
        .or(chosen)
        .or_else(|| unmarked_utf16(head));
    if known.is_none() && head.contains(&0) {
        return Err("the file is not text, so it is not in a format that Chordline reads");
    }
    let Some(encoding) = known
        .or_else(|| declared(head))
        .or_else(|| is_utf8(bytes).then_some(UTF_8))
    else {
        let encoding = code_page(bytes);
        let name = encoding.name();
        let warning =
            format!("the file is not in UTF-8 and was read as {name}: if names look wrong, ");
        return Ok((
            encoding.decode_without_bom_handling(bytes).0,
            Some(Message::with_remedy(warning, Remedy::ChooseEncoding)),
        ));
    };
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    Ok((
        text,
        damaged.then(|| {
            format!(
                "some characters are not valid {} and were replaced",
                encoding.name()
            )
            .into()
        }),
    ))
}

/// Text in any other encoding has groups of four bytes that are no character, so UTF-32 needs no mark.
fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else {
        return None;
    };
    let mut text: String = units
        .iter()
        .map(|&four| char::from_u32(unit(four)).filter(|&c| c != '\0'))
        .collect::<Option<_>>()?;
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    Some(text)
}

/// UTF-16 shows by the zero halves of its digits and punctuation, which are all on one side.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = head.as_chunks::<2>();
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    let shows = |side: usize| 4 * zeros(side) > units.len() && zeros(side) > 8 * zeros(1 - side);
    [UTF_16BE, UTF_16LE]
        .into_iter()
        .enumerate()
        .find(|&(side, _)| shows(side))
        .map(|(_, encoding)| encoding)
}

/// The likeliest legacy encoding, going by the text around the first byte that is not ASCII.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let rest = &bytes[Encoding::ascii_valid_up_to(bytes).saturating_sub(HEAD)..];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&rest[..rest.len().min(SAMPLE)], rest.len() <= SAMPLE);
    detector.guess(None, Utf8Detection::Deny)
}

/// A file that is cut off inside its last character is still UTF-8, and so is one with a few stray bytes: text in a
/// legacy code page seldom forms valid sequences by chance.
fn is_utf8(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes)
        .err()
        .is_none_or(|error| error.error_len().is_none())
    {
        return true;
    }
    let sound: usize = bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count())
        .sum();
    sound > bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}

/// The encoding that `<?xml … encoding="…"?>` names.
fn declared(head: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(head);
    let (declaration, _) = head.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)?;
    // A declaration that reads as ASCII is not in UTF-16, whatever it says; `output_encoding` makes that UTF-8.
    Encoding::for_label(label.as_bytes()).map(Encoding::output_encoding)
}
