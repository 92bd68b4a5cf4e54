//! Splits CSS into rules and declarations.
//!
//! `simplecss` gives up on a block at the first declaration that it does not know, such as
//! `font: 12px/1.5 serif`, and would lose a `display: none` behind it. It is used for selectors alone.

/// `name: value`, without its `!important`.
#[derive(Clone, Copy)]
pub(super) struct Declaration<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub important: bool,
}

/// The declarations of a block or of a `style` attribute.
pub(super) fn declarations(block: &str) -> impl Iterator<Item = Declaration<'_>> {
    split(block, b';').filter_map(|declaration| {
        let (name, value) = trim(declaration).split_once(':')?;
        let flagged = value
            .rsplit_once('!')
            .filter(|(_, flag)| trim(flag).eq_ignore_ascii_case("important"));
        let value = trim(flagged.map_or(value, |(value, _)| value));
        (!value.is_empty()).then_some(Declaration {
            name: trim(name),
            value,
            important: flagged.is_some(),
        })
    })
}

/// Each rule's head and block. A statement such as `@import …;` has an empty block.
pub(super) fn rules(mut sheet: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let (head, rest) = sheet.split_at(find(sheet, b"{;")?);
        let end = rest
            .strip_prefix('{')
            .map_or(0, |block| find(block, b"}").map_or(rest.len(), |at| at + 1));
        sheet = rest.get(end + 1..).unwrap_or("");
        Some((trim(head), rest.get(1..end).unwrap_or("")))
    })
}

/// The parts of `text` between separators that stand outside strings, comments and brackets.
pub(super) fn split(text: &str, separator: u8) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = find(text, &[separator]);
        rest = end.map(|end| &text[end + 1..]);
        Some(&text[..end.unwrap_or(text.len())])
    })
}

/// Without the spaces and comments at both ends.
pub(super) fn trim(mut text: &str) -> &str {
    loop {
        text = text.trim();
        if let Some(comment) = text.strip_prefix("/*") {
            text = comment.split_once("*/").map_or("", |(_, rest)| rest);
        } else if let Some((rest, _)) = text
            .strip_suffix("*/")
            .and_then(|text| text.rsplit_once("/*"))
        {
            text = rest;
        } else {
            return text;
        }
    }
}

/// The first of the `wanted` bytes outside strings, comments and brackets.
fn find(text: &str, wanted: &[u8]) -> Option<usize> {
    let (bytes, mut at, mut depth, mut quote) = (text.as_bytes(), 0, 0usize, None);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' => at += 1,
            _ if quote.is_some() => quote = quote.filter(|&quote| quote != byte),
            _ if depth == 0 && wanted.contains(&byte) => return Some(at),
            b'"' | b'\'' => quote = Some(byte),
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            b'/' if bytes.get(at + 1) == Some(&b'*') => at += 3 + text[at + 2..].find("*/")?,
            _ => {}
        }
        at += 1;
    }
    None
}
