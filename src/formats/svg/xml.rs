//! From text to a tree of elements, and how to ask that tree about SVG.

use std::borrow::Cow;
use std::collections::HashMap;

use roxmltree::{Attribute, Document, Error, Node, ParsingOptions};

use super::SvgError;
use super::limits::{MAX_ATTRIBUTES, MAX_ENTITIES, MAX_ENTITY_BYTES, MAX_NODES, exceeded};

const SVG: &str = "http://www.w3.org/2000/svg";
/// The XML parser follows entities this deep, and no deeper.
const ENTITY_DEPTH: usize = 10;
/// The XML parser searches its list of entities at each reference. This many comparisons take seconds.
const MAX_ENTITY_LOOKUPS: usize = 1_000_000_000;
/// Each repair parses the file again, and editors use only a handful of prefixes.
const MAX_REPAIRS: usize = 8;
/// Enough of a value to recognise it in a message.
const QUOTED_CHARACTERS: usize = 40;
/// The parser's messages repeat names from the file, which can have any length.
const MESSAGE_CHARACTERS: usize = 160;

/// Parses `text` and hands its `<svg>` element to `read`. External entities are never resolved.
pub(super) fn with_root<T>(text: &str, read: impl FnOnce(Node) -> Result<T, SvgError>) -> Result<T, SvgError> {
    let mut text = tidy(text);
    if text.is_empty() {
        return Err(SvgError::new("the file is empty"));
    }
    if text.bytes().filter(|&byte| byte == b'=').count() > MAX_ATTRIBUTES {
        return Err(exceeded(MAX_ATTRIBUTES, "attributes"));
    }
    check_entities(&text)?;
    let mut repairs = 0;
    loop {
        let options = ParsingOptions { allow_dtd: true, nodes_limit: MAX_NODES, ..ParsingOptions::default() };
        let error = match Document::parse_with_options(&text, options) {
            Ok(tree) => return read(svg_root(&tree)?),
            Err(error) => error,
        };
        // Markup cut from a web page uses prefixes such as `xlink:` without declaring them.
        match (&error, text.find("<svg")) {
            (Error::UnknownNamespace(prefix, _), Some(start)) if repairs < MAX_REPAIRS => {
                let name = text[start..].find(|c: char| c.is_whitespace() || c == '>').unwrap_or(0);
                let namespace = if prefix == "svg" { SVG } else { prefix };
                text.to_mut().insert_str(start + name, &format!(" xmlns:{prefix}=\"{namespace}\""));
                repairs += 1;
            }
            _ => return Err(explain(&error, &text)),
        }
    }
}

/// Drops what copying and saving leave around the markup. Line numbers stay as they are.
fn tidy(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}');
    let text = text.trim_end_matches(|c: char| c.is_whitespace() || c == '\0' || c == '\u{1a}');
    let markup = text.trim_start();
    match markup.find("?>") {
        Some(end) if markup.starts_with("<?xml") && (markup.len() < text.len() || !markup.starts_with("<?xml ")) => {
            let (head, rest) = text.split_at(text.len() - markup.len() + end + 2);
            Cow::Owned("\n".repeat(head.matches('\n').count()) + rest)
        }
        _ => Cow::Borrowed(text),
    }
}

fn svg_root<'a>(tree: &'a Document) -> Result<Node<'a, 'a>, SvgError> {
    let root = tree.root_element();
    match root.tag_name().name() {
        "svg" => Ok(root),
        other => {
            Err(SvgError::new(format!("not an SVG drawing: it starts with {}, not <svg>", quoted(other))).at(root))
        }
    }
}

fn explain(error: &Error, text: &str) -> SvgError {
    let (line, message) = match error {
        Error::NodesLimitReached => return exceeded(MAX_NODES as usize, "XML nodes"),
        Error::AttributesLimitReached => return exceeded(u16::MAX.into(), "attributes in one element"),
        Error::NamespacesLimitReached => return exceeded(usize::from(u16::MAX) + 1, "namespaces"),
        Error::NoRootNode => (None, "not an SVG drawing: it has no <svg> element".to_owned()),
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
            (u32::try_from(text.lines().count()).ok(), "the file is cut off: it ends before </svg>".to_owned())
        }
        Error::EntityReferenceLoop(at) => {
            (Some(at.row), format!("entities nest past the limit of {ENTITY_DEPTH} levels or 255 references"))
        }
        Error::UnknownEntityReference(name, at) => {
            (Some(at.row), format!("the entity {} is not defined in this file, and no other is opened", quoted(name)))
        }
        _ => (Some(error.pos().row), format!("not valid XML: {}", shortened(&error.to_string(), MESSAGE_CHARACTERS))),
    };
    SvgError { line, message }
}

/// Bounds what entities expand to, before the parser spends the memory.
fn check_entities(text: &str) -> Result<(), SvgError> {
    let declared: Vec<_> =
        text.match_indices("<!ENTITY").take(MAX_ENTITIES + 1).map(|(at, word)| &text[at + word.len()..]).collect();
    if declared.len() > MAX_ENTITIES {
        return Err(exceeded(MAX_ENTITIES, "entities"));
    }
    let entities: Vec<_> = declared.into_iter().filter_map(declaration).collect();
    if entities.is_empty() {
        return Ok(());
    }
    let mut sizes: HashMap<&str, usize> = HashMap::new();
    for _ in 0..ENTITY_DEPTH {
        for &(name, value) in &entities {
            let size = expansion(value, &sizes).saturating_add(value.len());
            sizes.entry(name).and_modify(|known| *known = size.max(*known)).or_insert(size);
        }
    }
    if expansion(text, &sizes) > MAX_ENTITY_BYTES {
        return Err(exceeded(MAX_ENTITY_BYTES, "bytes of expanded entities"));
    }
    let allowed = MAX_ENTITY_LOOKUPS / entities.len();
    if references(text).count() > allowed {
        return Err(exceeded(allowed, "references for so many entities"));
    }
    Ok(())
}

/// The name and value at the start of `text`, which follows `<!ENTITY`.
fn declaration(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.split_at(text.find(['"', '\'', '<'])?);
    let quote = rest.chars().next().filter(|&c| c != '<')?;
    Some((name.trim(), rest[1..].split(quote).next()?))
}

fn references(text: &str) -> impl Iterator<Item = &str> {
    text.split('&').skip(1).filter_map(|rest| Some(rest.split_once(';')?.0))
}

fn expansion(text: &str, sizes: &HashMap<&str, usize>) -> usize {
    references(text).filter_map(|name| sizes.get(name)).fold(0, |sum, &size| size.saturating_add(sum))
}

/// The name of an SVG element. Drawings that lack or misspell the namespace count as SVG too.
pub(super) fn tag<'a>(node: Node<'a, 'a>) -> Option<&'a str> {
    let name = node.is_element().then(|| node.tag_name())?;
    let of_root = || node.document().root_element().tag_name().namespace();
    (matches!(name.namespace(), None | Some("" | SVG)) || name.namespace() == of_root()).then(|| name.name())
}

/// An attribute with no prefix. The parser's own look-up would take `sodipodi:cx` for `cx`.
pub(super) fn attribute_node<'a>(node: Node<'a, 'a>, name: &str) -> Option<Attribute<'a, 'a>> {
    node.attributes().find(|attribute| attribute.name() == name && attribute.namespace().is_none())
}

pub(super) fn attribute<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    attribute_node(node, name).map(|attribute| attribute.value())
}

/// An attribute with any prefix or none, the plain one first: `href` and `xlink:href`.
pub(super) fn any_attribute<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    attribute(node, name).or_else(|| node.attributes().find(|found| found.name() == name).map(|found| found.value()))
}

/// The line of a byte in the file that holds `node`. This reads the file up to there.
pub(super) fn line_at(node: Node, byte: usize) -> u32 {
    let breaks = node.document().input_text().bytes().take(byte).filter(|&byte| byte == b'\n').count();
    u32::try_from(breaks + 1).unwrap_or(u32::MAX)
}

/// The start of `text` on one line.
pub(super) fn shortened(text: &str, characters: usize) -> String {
    let end = text.char_indices().nth(characters).map_or(text.len(), |(at, _)| at);
    let words: Vec<_> =
        text[..end].split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()).collect();
    words.join(" ") + if end < text.len() { "…" } else { "" }
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text.trim(), QUOTED_CHARACTERS))
}
